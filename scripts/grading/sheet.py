"""Write an assignment as the notebook from which nbgrader starts, hidden tests and all."""

import ast
import functools
import textwrap
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from scripts import BookError
from scripts.course.export import YOUR_ANSWER, folded, folded_hint
from scripts.course.install import first_cell
from scripts.course.links import Links, references
from scripts.course.prose import plain
from scripts.exercises import Exercise, is_starter
from scripts.grading.assignment import Assignment, Points, seed
from scripts.grading.platforms import Roster
from scripts.grading.questions import IMPORTS, Part
from scripts.notebooks import METADATA, is_folded
from twct.notebook.answers import takes_seed
from twct.notebook.variants import can_vary, disguised

OWN_SEED = "seed=my_seed"  # marking puts the student's true seed in its place
BEGIN_HIDDEN, END_HIDDEN = "### BEGIN HIDDEN TESTS", "### END HIDDEN TESTS"
NOT_MARKED = ("set-up", "your-seed", "hint")  # cells that marking and feedback do without
INSTRUCTIONS = """\
First give your id, if a cell below asks for it, and choose *Run All*. Write each answer in the cell
under its question, in place of the `...` or the `raise NotImplementedError`. The locked cell after
it says whether the answer is right. Marking runs those checks again, and may try your code on more
cases. Hand in this notebook as it is."""


def write(
    assignment: Assignment, parts: dict[Path, list[Part]], roster: Roster, wheel: Path, address: str
) -> NotebookNode:
    heading = f"# {assignment.title}\n\nThere are {assignment.total:g} points. {INSTRUCTIONS}"
    cells = [
        graded(new_markdown_cell(heading), "title"),
        graded(folded(new_code_cell(first_cell(wheel, address))), "set-up"),
        graded(new_code_cell(IMPORTS), "imports"),
    ]
    if any(map(can_vary, assignment.questions)):
        cells += _identity(assignment, roster)
    cited = ""
    for script, found in parts.items():
        for part in found:
            name = f"given-{len(cells)}"
            new = (
                _question(part, assignment) if isinstance(part, Exercise) else [graded(part, name)]
            )
            for cell in new:
                cited += cell.source
                cells.append(_converted(cell, script, Links(address, excerpt=True)))
    if works := references(cited):
        cells.append(graded(new_markdown_cell(works), "references"))
    result: NotebookNode = new_notebook(
        cells=cells, metadata={"kernelspec": METADATA["kernelspec"]}
    )
    return result


def graded(
    cell: NotebookNode, name: str, *, answer: bool = False, points: float | None = None
) -> NotebookNode:
    """Tell nbgrader what the cell is. All but the student's answers are locked."""
    cell.id = cell.metadata["id"] = name = name.replace(".", "-")
    cell.metadata["nbgrader"] = {
        "schema_version": 3,
        "grade_id": name,
        "solution": answer,
        "locked": not answer,
        "grade": points is not None,
        "task": False,
        **({} if points is None else {"points": points}),
    }
    return cell


def _identity(assignment: Assignment, roster: Roster) -> list[NotebookNode]:
    entries = sorted(
        f'"{disguised(student.id)}":{seed(assignment.course, assignment.name, student.id)},'
        for student in roster.students
    )
    table = textwrap.fill(" ".join(entries), 96, initial_indent="    ", subsequent_indent="    ")
    ask = f'# Some questions have numbers of your own. Give your {roster.login}.\nstudent_id = ""'
    find = f"# Find your numbers\nseeds = {{\n{table}\n}}\nmy_seed = seed_of(student_id, seeds)"
    return [
        graded(new_code_cell(ask), "your-id", answer=True),
        graded(folded(new_code_cell(find)), "your-seed"),
    ]


def _converted(cell: NotebookNode, script: Path, links: Links) -> NotebookNode:
    if cell.cell_type == "markdown":
        cell.source = plain(cell.source, {}, functools.partial(links.resolve, script))
    return folded(cell) if is_folded(cell) else cell


def _question(exercise: Exercise, assignment: Assignment) -> Iterator[NotebookNode]:
    number, points = exercise.number, assignment.questions[exercise.number]
    if points.prose and not exercise.starters:
        raise BookError(f"{number} has no check, so give it a plain number of points")
    first, *rest = exercise.question
    text = "" if can_vary(number) else first.source.partition(exercise.heading)[2].strip()
    opening = f"{exercise.heading} · {_in_words(points)}\n\n{text}"
    yield graded(new_markdown_cell(opening, metadata={"question": number}), f"question-{number}")
    if can_vary(number):
        yield graded(new_code_cell(f'question("{number}", {OWN_SEED})'), f"numbers-{number}")
        rest = exercise.starters
    calls = []
    for k, cell in enumerate(rest, 1):
        if is_starter(cell):
            source, checks = _without_checks(cell.source)
            calls += checks
            yield graded(new_code_cell(source), f"answer-{number}-{k}", answer=True)
        else:
            yield graded(cell, f"question-{number}-{k}")
    if calls:
        tests = _tests(number, calls, seed(assignment.course, assignment.name, ""))
        yield graded(new_code_cell(tests), f"check-{number}", points=points.answer)
    if by_hand := points.prose if calls else points.answer:
        yield graded(new_markdown_cell(YOUR_ANSWER), f"prose-{number}", answer=True, points=by_hand)
    if exercise.hint and not can_vary(number):
        yield graded(new_markdown_cell(folded_hint(exercise.hint[1].source)), f"hint-{number}")


def _in_words(points: Points) -> str:
    words = f"{points.answer:g} point{'' if points.answer == 1 else 's'}"
    return words + (f", and {points.prose:g} for your explanation" if points.prose else "")


def _without_checks(starter: str) -> tuple[str, list[str]]:
    """The starter less its calls of `check`, and those calls, each less its closing bracket."""
    statements = (ast.get_source_segment(starter, node) or "" for node in ast.parse(starter).body)
    calls = [statement for statement in statements if statement.startswith("check(")]
    for call in calls:
        starter = starter.replace(call, "")
    return starter.strip(), [call.removesuffix(")").rstrip(", \n") for call in calls]


def _tests(number: str, calls: list[str], hidden_seed: int) -> str:
    seen = [f"{call}, {OWN_SEED})" if can_vary(number) else f"{call})" for call in calls]
    more = [f"{call}, seed={hidden_seed})" for call in calls if takes_seed(number)]
    hidden = [f"assert {call}" for call in [*seen, *more]]
    return "\n".join([*seen, BEGIN_HIDDEN, "from twct.notebook import check", *hidden, END_HIDDEN])
