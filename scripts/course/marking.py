"""The quick way to mark: run returned notebooks again, and count what their checks say."""

import re
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from scripts import BookError
from scripts.course import returned
from scripts.course.running import WARNING, run_cells
from scripts.exercises import CHECK
from scripts.notebooks import chapters, labs
from twct._display import as_text

SIGNS = {"right": "✓", "wrong": "✗", "unanswered": "○", "failed": "!", "missing": "?"}
KEY = "✓ right   ✗ wrong   ○ unanswered   ! its cell failed   ? its check never ran"
ALL_COUNT = 'Every exercise of a chapter counts. For a few of them, add EXERCISES="4.3 7.2".'


@dataclass
class Marks:
    """One notebook's marks on one sheet: a chapter, a lab, or the exercises that were set."""

    name: str
    verdicts: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    explanations: dict[str, str] = field(default_factory=dict)

    @property
    def score(self) -> int:
        return sum(verdict == "right" for verdict in self.verdicts.values())

    def on(self, sheet: list[str]) -> "Marks":
        return replace(self, verdicts={n: self.verdicts.get(n, "missing") for n in sheet})


def mark_all(place: Path, csv: Path, seconds: float, numbers: list[str]) -> None:
    if wrong := [number for number in numbers if not re.fullmatch(r"L?\d+\.\d+", number)]:
        raise BookError(f"{wrong[0]!r} is not the number of an exercise, such as 4.3 or L2.1")
    files = [file for file in returned.files(place) if (place / file.name) != csv]
    print(WARNING, file=sys.stderr)
    results = []
    for count, file in enumerate(files, 1):
        print(f"Marking {count} of {len(files)}: {file.name}", file=sys.stderr)
        results += mark(file, seconds, numbers)
        returned.write_csv(_rows(results), csv)  # each time, so that Ctrl-C loses no marks
    for sheet in dict.fromkeys(tuple(marks.verdicts) for marks in results):
        rows = [_signs(marks) for marks in results if tuple(marks.verdicts) == sheet]
        print("", as_text([["notebook", *sheet, "score", ""], *rows]), sep="\n")
    print("", KEY, *([] if numbers else [ALL_COUNT]), f"Wrote {csv}", sep="\n")


def mark(file: returned.Returned, seconds: float, numbers: list[str]) -> list[Marks]:
    """Without `numbers`, each chapter or lab whose checks ran gets a score of its own."""
    cells = {k: cell.source for k, cell in enumerate(file.cells, 1) if cell.is_code}
    marks = Marks(file.name)
    if not any(map(_checked_in, cells.values())):
        marks.notes.append(file.problem or "checks no exercise, so it was not run")
        return [marks.on(numbers)]
    for (place, cell), outcome in zip(cells.items(), run_cells(list(cells.values()), seconds)):
        if outcome.problem:
            marks.notes.append(f"cell {place} {outcome.problem}")
            marks.verdicts = dict.fromkeys(_checked_in(cell), "failed") | marks.verdicts
        for number, verdict, explanation in outcome.answers:  # of several, the last counts
            if verdict == "unanswered" and marks.verdicts.get(number) in ("right", "wrong"):
                marks.notes.append(f"cell {place} is a blank copy of {number}, and was passed over")
            else:
                marks.verdicts[number], marks.explanations[number] = verdict, explanation
    if not marks.verdicts:
        marks.notes.append("none of its checks ran")
    return [marks.on(sheet) for sheet in ([numbers] if numbers else _sheets(marks))] or [marks]


def _checked_in(cell: str) -> list[str]:
    return CHECK.findall(re.sub(r"^\s*#.*", "", cell, flags=re.MULTILINE))


def _sheets(marks: Marks) -> list[list[str]]:
    """A sheet has the book's checked exercises, and those that a lecturer added to the notebook."""
    known = dict.fromkeys([*_in_the_book(), *marks.verdicts])
    heads = dict.fromkeys(number.partition(".")[0] for number in marks.verdicts)
    return [[number for number in known if number.startswith(f"{head}.")] for head in heads]


def _in_the_book() -> list[str]:
    return [n for script in [*chapters(), *labs()] for n in _checked_in(script.read_text("utf-8"))]


def _signs(marks: Marks) -> list[str]:
    signs = [SIGNS[verdict].center(len(number)) for number, verdict in marks.verdicts.items()]
    score = f"{marks.score}/{len(signs)}" if signs else "–"
    return [marks.name, *signs, score.rjust(len("score")), "; ".join(marks.notes)]


def _rows(results: list[Marks]) -> list[list[str]]:
    numbers = list(dict.fromkeys(number for marks in results for number in marks.verdicts))
    rows = [["notebook", "score", "out of", *numbers, "notes", "feedback"]]
    for marks in results:
        score = [str(marks.score), str(len(marks.verdicts))]
        verdicts = [marks.verdicts.get(number, "") for number in numbers]
        feedback = [marks.explanations[n] for n in numbers if marks.verdicts.get(n) == "wrong"]
        rows.append([marks.name, *score, *verdicts, "; ".join(marks.notes), "\n".join(feedback)])
    return rows
