"""Find the exercises of a chapter, or the steps of a lab, among its cells."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from scripts import BookError
from scripts.notebooks import HINT, SOLUTION, headings

TITLE = re.compile(r"### (?:Exercise (\d+\.\d+)|Lab (\d+), step (\d+))\b.*")
CHECK = re.compile(r"""\bcheck\(\s*["'](L?\d+\.\d+)["']""")


@dataclass
class Exercise:
    """The `hint` and the `solution` each start with the cell that holds their heading."""

    number: str  # as `check` takes it: "3.1", or "L2.1" for a lab's step
    heading: str
    question: list[NotebookNode]
    hint: list[NotebookNode] = field(default_factory=list)
    solution: list[NotebookNode] = field(default_factory=list)

    @property
    def by_hand(self) -> bool:
        return self.heading.endswith("hand)")

    @property
    def starters(self) -> list[NotebookNode]:
        return [cell for cell in self.question if is_starter(cell)]


def is_starter(cell: NotebookNode) -> bool:
    return "starter" in cell.metadata.get("tags", [])


def exercises(cells: list[NotebookNode]) -> list[Exercise]:
    found: list[Exercise] = []
    part: list[NotebookNode] | None = None  # the part of the last exercise that is being read
    for cell in cells:
        titles = headings(cell)
        in_solution = part is not None and part is found[-1].solution
        if titles and in_solution and not cell.source.startswith(titles[0]):
            raise BookError(f"start a new cell at '{titles[0]}', or the solution leaks into it")
        if titles and (match := TITLE.fullmatch(titles[-1])):
            number = match[1] or f"L{match[2]}.{match[3]}"
            found.append(Exercise(number, titles[-1], []))
            part = found[-1].question
        elif titles in ([HINT], [SOLUTION]):
            if part is None:
                raise BookError(f"'{titles[0]}' follows no exercise")
            part = found[-1].hint if titles == [HINT] else found[-1].solution
        elif titles:
            part = None
        elif part is not None and part is found[-1].hint and len(part) == 2:
            part = found[-1].question  # a hint is one cell long
        if part is not None:
            part.append(cell)
    return found


def without_solutions(cells: list[NotebookNode]) -> list[NotebookNode]:
    hidden = {cell.id for exercise in exercises(cells) for cell in exercise.solution}
    return [cell for cell in cells if cell.id not in hidden]
