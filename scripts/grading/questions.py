"""Take an assignment's questions from the book, with only the code that they need."""

import ast
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from browser.runtime.statements import Cell, Statement, statements
from scripts import BookError
from scripts.exercises import Exercise, exercises
from scripts.grading.assignment import Assignment
from scripts.notebooks import chapters, headings, labs, notebook
from twct.notebook.variants import can_vary

Part = NotebookNode | Exercise  # a question, or a cell that one needs

IMPORTS = """\
from fractions import Fraction

import twct
from twct.notebook import check, question, seed_of"""
IMPORTED = {"Fraction", "twct", "check"}  # in every assignment


def gather(assignment: Assignment) -> dict[Path, list[Part]]:
    """The parts that come from each script, in the book's order. A lecturer's own come last."""
    found: dict[Path, list[Part]] = {}
    missing = set(assignment.questions)
    own = [assignment.own] if assignment.own else []
    for script in dict.fromkeys([*own, *filter(None, map(_script_of, sorted(missing)))]):
        cells = notebook(script).cells
        if chosen := [exercise for exercise in exercises(cells) if exercise.number in missing]:
            missing -= {exercise.number for exercise in chosen}
            shared = _own(script, cells) if script in own else _needed(script, cells, chosen)
            found[script] = list(_in_order(cells, chosen, shared))
    if missing:
        raise BookError(f"there is no exercise or step {', '.join(sorted(missing))}")
    return {script: found[script] for script in [*chapters(), *labs(), *own] if script in found}


def _script_of(number: str) -> Path | None:
    head = number.partition(".")[0]
    start = f"lab{head[1:]}_" if head.startswith("L") else f"{head:0>2}_"
    return next((s for s in [*chapters(), *labs()] if s.name.startswith(start)), None)


def _own(script: Path, cells: list[NotebookNode]) -> dict[str, NotebookNode]:
    """A lecturer's other cells hold their checks, which are registered here too."""
    homes = _homes(cells)
    if taken := [e.number for e in homes.values() if _script_of(e.number)]:
        raise BookError(f"{script}: {taken[0]} is in the book's own range, so call it 20.1 or so")
    shared = {cell.id: cell for cell in cells if cell.id not in homes}
    code = "\n".join(cell.source for cell in shared.values() if cell.cell_type == "code")
    exec(compile(code, script, "exec"), {"__name__": script.stem})
    return shared


def _needed(
    script: Path, cells: list[NotebookNode], chosen: list[Exercise]
) -> dict[str, NotebookNode]:
    """What to keep of the cells around the questions."""
    is_lab, homes = script in labs(), _homes(cells)
    code = [cell for cell in cells if cell.cell_type == "code"]
    page = [each for cell in code for each in statements(Cell(cell.id, cell.source, "code"))]
    kept: set[Statement] = set()
    for exercise in chosen:
        # A lab's step builds on the earlier ones. A chapter's exercise stands alone.
        visible = [s for s in page if is_lab or homes.get(s.cell.id, exercise) == exercise]
        needed = _definitions(visible, _roots(exercise, page))
        kept |= {statement for statement in needed if statement.cell.id not in homes}
        steps = {homes[s.cell.id].number for s in needed - kept} - {e.number for e in chosen}
        if steps:
            raise BookError(f"{exercise.number} builds on {', '.join(sorted(steps))}: add them too")
    shared = {}
    for cell in code:
        if here := [s for s in page if s in kept and s.cell.id == cell.id]:
            shared[cell.id] = new_code_cell("\n".join(map(_text, here)).strip())
    title = headings(cells[0])[0].removeprefix("# ")
    source = f"## Chapter {title}\n\nThe notation is that of [the chapter]({script.name})."
    # A lab's opening explains its notation.
    shared[cells[0].id] = new_markdown_cell(f"#{cells[0].source}" if is_lab else source)
    return shared


def _roots(exercise: Exercise, page: list[Statement]) -> list[Statement]:
    """The question's code. Code that is asked for may use whatever its solution uses."""
    question = {cell.id for cell in exercise.question}
    roots = [statement for statement in page if statement.cell.id in question]
    if not can_vary(exercise.number) and not exercise.by_hand:
        solution = {cell.id for cell in exercise.solution}
        roots += [s for s in page if s.cell.id in solution and "check" in s.names.reads]
    return roots


def _definitions(page: list[Statement], roots: list[Statement]) -> set[Statement]:
    """The statements that bind the names which the roots read, and so on backwards."""
    found, wanted = set(), set[str]()
    for statement in reversed(page):
        names = statement.names
        if statement in roots or names.binds & wanted - IMPORTED:
            found.add(statement)
            wanted = (wanted | names.later_reads) - names.surely_binds | names.reads
    return found


def _text(statement: Statement) -> str:
    """Its source, with a blank line on each side if it is a definition."""
    node = statement.node
    if isinstance(node, ast.Import | ast.ImportFrom):
        return ast.unparse(node)
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
    text = "\n".join(statement.cell.source.splitlines()[first - 1 : node.end_lineno])
    return f"\n{text}\n" if isinstance(node, ast.FunctionDef | ast.ClassDef) else text


def _homes(cells: list[NotebookNode]) -> dict[str, Exercise]:
    """The exercise that each cell is a part of, if any."""
    return {cell.id: e for e in exercises(cells) for cell in [*e.question, *e.hint, *e.solution]}


def _in_order(
    cells: list[NotebookNode], chosen: list[Exercise], shared: dict[str, NotebookNode]
) -> Iterator[Part]:
    """Neighbouring cells of code become one."""
    starts = {exercise.question[0].id: exercise for exercise in chosen}
    code: list[str] = []
    for cell in cells:
        part = starts.get(cell.id) or shared.get(cell.id)
        if isinstance(part, NotebookNode) and part.cell_type == "code":
            code.append(part.source)
        elif part is not None:
            if code:
                source = "\n\n".join(["# What the next questions need", *code])
                yield new_code_cell(source, metadata={"tags": ["hide-input"]})
            code = []
            yield part
