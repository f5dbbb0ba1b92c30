"""From an assignment's file to the notebook for the class, and the lecturer's answer key."""

import csv
import shutil
from pathlib import Path

from scripts import BookError
from scripts.course.install import write_wheel
from scripts.course.links import published_address
from scripts.course.returned import write_csv
from scripts.grading import questions, sheet, steps
from scripts.grading.assignment import Assignment, make_secret, seed
from scripts.grading.platforms import Roster, read_roster
from scripts.notebooks import dumps
from twct.notebook.variants import can_vary, variant


def set_assignment(assignment: Assignment, roster_file: Path) -> None:
    roster = read_roster(roster_file)
    parts = questions.gather(assignment)
    if any(assignment.course.glob(f"submitted/*/{assignment.name}")):
        raise BookError(f"{assignment.name} has been marked, so give a new assignment a new name")
    make_secret(assignment.course)
    results = assignment.folder("results")
    for folder in [results, assignment.folder("source")]:
        folder.mkdir(parents=True, exist_ok=True)
    (results / "roster.csv").write_bytes(roster_file.read_bytes())

    wheel = write_wheel(results)
    notebook = sheet.write(assignment, parts, roster, wheel, published_address())
    assignment.notebook("source").write_bytes(dumps(notebook))
    (assignment.course / "nbgrader_config.py").write_text(steps.CONFIG_FILE, "utf-8")
    steps.run("GenerateAssignment", assignment)
    shutil.move(wheel, assignment.folder("release"))
    write_csv(answer_key(assignment, roster), results / "key.csv")
    print(f"For the class: the notebook and the library in {assignment.folder('release')}")
    print(f"For you: {results / 'key.csv'}. Keep {assignment.course / 'secret'} safe.")


def answer_key(assignment: Assignment, roster: Roster) -> list[list[str]]:
    """Each student's own questions and answers. The book has the solutions of the others."""
    rows = [["id", "name", "exercise", "answer", "question"]]
    for student in roster.students:
        own_seed = seed(assignment.course, assignment.name, student.id)
        for number in filter(can_vary, assignment.questions):
            drawn = variant(number, own_seed)
            answer = ", ".join(map(repr, drawn.key))
            rows.append([student.id, student.name, number, answer, drawn.question])
    return rows


def require_same_numbers(assignment: Assignment) -> None:
    """Refuse to grade against other numbers than those that the class was given."""
    results = assignment.folder("results")
    with (results / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        for student, _, number, _, question in list(csv.reader(file))[1:]:
            own_seed = seed(assignment.course, assignment.name, student)
            if variant(number, own_seed).question != question:
                raise BookError(
                    f"{student}'s numbers for {number} are not those in {file.name}. Grade with "
                    "the secret, and the copy of the repository, that set the assignment."
                )
