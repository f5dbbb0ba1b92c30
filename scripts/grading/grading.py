"""From the platform's download to marks that it imports, and a page of feedback for each."""

import html
import json
import shutil
import sys
import zipfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from scripts import BookError
from scripts.course import returned
from scripts.exercises import Exercise
from scripts.grading import collecting, flags, questions, setting, steps
from scripts.grading.assignment import Assignment
from scripts.grading.platforms import Roster, Student, feedback_name, marks_table
from scripts.notebooks import dumps
from twct._display import as_text
from twct.notebook.variants import normal

NOTES = ".notes.json"
NOTHING = "handed in nothing"
BY_HAND = "has answers to be marked by hand"
NO_FEEDBACK = "<!doctype html><meta charset=utf-8><title>{0}</title><h1>{0}</h1><p>No marks: {1}."


def grade(assignment: Assignment, roster: Roster, download: Path, seconds: float) -> None:
    """Run each student's notebook, unless that same notebook has been graded already."""
    solutions = _solutions(assignment)  # this also registers a lecturer's own draws
    setting.require_same_numbers(assignment)
    released = nbformat.read(assignment.notebook("release"), 4)
    handed_in: dict[str, list[returned.Returned]] = {}
    notes = _notes(assignment)
    for file in returned.files(download):
        if student := roster.owner(file.name):
            handed_in.setdefault(student.id, []).append(file)
        else:
            notes[file.name] = ["this file belongs to nobody on the roster"]
    if not handed_in:
        raise BookError(
            f"no file in {download} is named for a student of this {roster.platform} roster"
        )
    for count, (student_id, files) in enumerate(handed_in.items(), 1):
        print(f"Grading {count} of {len(handed_in)}: {student_id}", file=sys.stderr)
        copies = [file for file in reversed(files) if collecting.answers_in(file, released)]
        best = max(copies, key=lambda file: collecting.answers_in(file, released), default=None)
        notes[student_id] = [_passed_over(file, released) for file in files if file is not best]
        if best:
            notebook = collecting.filled_in(released, best)
            notes[student_id] += _mark(assignment, student_id, notebook, seconds)
            notes[student_id] += _suspicions(notebook, student_id, solutions)
        (assignment.folder("results") / NOTES).write_text(json.dumps(notes), "utf-8")


def _passed_over(file: returned.Returned, released: NotebookNode) -> str:
    is_copy = collecting.answers_in(file, released)
    reason = "another copy was marked" if is_copy else "not this assignment's notebook"
    return f"{Path(file.name).name}: {file.problem or reason}"


def _mark(
    assignment: Assignment, student: str, notebook: NotebookNode, seconds: float
) -> list[str]:
    submitted = assignment.notebook("submitted", student)
    graded = assignment.notebook("autograded", student)
    if not (graded.exists() and submitted.read_bytes() == dumps(notebook)):
        shutil.rmtree(graded.parent, ignore_errors=True)
        submitted.parent.mkdir(parents=True, exist_ok=True)
        submitted.write_bytes(dumps(notebook))
        try:
            steps.run("Autograde", assignment, student, seconds)
        except BookError as error:
            return [str(error)]
    notes, question = [], "the top"
    for cell in nbformat.read(graded, 4).cells:
        question = cell.metadata.get("question", question)
        if "stopped" in cell.metadata:
            notes.append(f"a cell at {question} {cell.metadata.stopped}")
    return notes


def _solutions(assignment: Assignment) -> list[str]:
    parts = [part for found in questions.gather(assignment).values() for part in found]
    cells = [c for e in parts if isinstance(e, Exercise) for c in [*e.starters, *e.solution]]
    return [cell.source for cell in cells if cell.cell_type == "code"]


def _suspicions(notebook: NotebookNode, student: str, solutions: list[str]) -> list[str]:
    notes = [f"FLAG: uses {name}" for name in flags.borrowed(notebook, solutions)]
    for cell in notebook.cells:
        if cell.id == "your-id" and student not in normal(cell.source):
            notes.append("FLAG: the notebook does not give this student's id")
    return notes


def export(assignment: Assignment, roster: Roster) -> None:
    """Write the marks as they stand in the gradebook, with any that were given by hand."""
    marked = [s.id for s in roster.students if assignment.notebook("autograded", s.id).exists()]
    if marked:
        steps.run("GenerateFeedback", assignment)
    notes, scores = _notes(assignment), dict.fromkeys(s.id for s in roster.students)
    with Gradebook(f"sqlite:///{assignment.course / 'gradebook.db'}", "twct") as gradebook:
        for student_id in marked:
            submission = gradebook.find_submission(assignment.name, student_id)
            scores[student_id] = submission.score
            if submission.needs_manual_grade:
                notes.setdefault(student_id, []).append(BY_HAND)

    results = assignment.folder("results")
    report = [["id", "name", "score", "out of", "notes"]]
    with zipfile.ZipFile(results / "feedback.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for student in roster.students:
            score, remarks = scores[student.id], "; ".join(notes.pop(student.id, [NOTHING]))
            points = "" if score is None else f"{score:g}"
            report.append([student.id, student.name, points, f"{assignment.total:g}", remarks])
            archive.writestr(feedback_name(roster, student), _page(assignment, student, remarks))
    report += [["", name, "", "", "; ".join(remarks)] for name, remarks in notes.items()]
    returned.write_csv(report, results / "report.csv")
    returned.write_csv(
        marks_table(roster, assignment.title, assignment.total, scores), results / "marks.csv"
    )

    print(as_text(report))
    print(f"\nWrote marks.csv, report.csv and feedback.zip in {results}")
    if waiting := sum(BY_HAND in row[-1] for row in report):
        print(f"{waiting} have answers to be marked by hand: `make formgrader`, then this again.")


def _page(assignment: Assignment, student: Student, remarks: str) -> str:
    if assignment.notebook("autograded", student.id).exists():
        return assignment.notebook("feedback", student.id).with_suffix(".html").read_text("utf-8")
    return NO_FEEDBACK.format(html.escape(assignment.title), html.escape(remarks))


def _notes(assignment: Assignment) -> dict[str, list[str]]:
    """What was noticed in the downloads so far, by student, or by file if it was nobody's."""
    path = assignment.folder("results") / NOTES
    return json.loads(path.read_text("utf-8")) if path.exists() else {}
