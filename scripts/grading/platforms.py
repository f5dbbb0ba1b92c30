"""The roster that a learning platform gives, the names in its download, and the marks for it."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from scripts import BookError
from twct.io.source import Source, blamed
from twct.notebook.variants import normal

MOODLE_FILE = re.compile(r"_(\d+)_assignsubmission_")
CANVAS_FILE = re.compile(r"(?:^|/)[^/]*?_(\d+)_(?:\d+_|text\.html|link\.html)")
CANVAS_COLUMNS = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
LOGINS = ["Email address", "ID number", "SIS Login ID", "SIS User ID", "ID", "id"]
FORMS = (
    "A roster is Moodle's grading worksheet, Canvas's exported gradebook, "
    "or a CSV file with a column `id`."
)


@dataclass(frozen=True)
class Student:
    id: str  # what they type into the notebook
    name: str
    number: str  # by which the platform's download knows them
    row: dict[str, str]


@dataclass(frozen=True)
class Roster:
    platform: str  # "Moodle", "Canvas" or "plain"
    login: str  # the column that holds each student's id
    students: list[Student]

    def owner(self, file: str) -> Student | None:
        """Whose file this is. Without a platform, it or its folder is named by the student's id."""
        if self.platform == "plain":
            parts = file.casefold().split("/")
            names = {*parts, *(part.rpartition(".")[0] for part in parts)}
        else:
            found = (MOODLE_FILE if self.platform == "Moodle" else CANVAS_FILE).search(file)
            names = {found[1]} if found else set()
        return next((student for student in self.students if student.number in names), None)


def read_roster(path: Path) -> Roster:
    rows = _rows(path)
    columns = set(rows[0]) if rows else set()
    if {"Identifier", "Grade"} <= columns:
        platform, number, name = "Moodle", "Identifier", "Full name"
    elif {"Student", "ID"} <= columns:
        platform, number, name = "Canvas", "ID", "Student"
        rows = [row for row in rows if row["ID"]]  # the others give points and posting policies
    else:
        platform, number, name = "plain", "id", "name"
        rows = [{column.lower(): cell for column, cell in row.items()} for row in rows]
    if not rows or number not in rows[0]:
        raise BookError(f"{path} lists no students. {FORMS}")
    login = next((c for c in LOGINS if c in rows[0] and all(normal(r[c]) for r in rows)), None)
    if login is None:
        raise BookError(f"{path} needs an email address or an id for every student")
    students = [
        Student(normal(row[login]), row.get(name, ""), _number(row[number]), row) for row in rows
    ]
    ids = [student.id for student in students]
    if twice := [id for id in ids if ids.count(id) > 1]:
        raise BookError(f"{path} lists {twice[0]} twice")
    return Roster(platform, login, students)


def _number(text: str) -> str:
    return text.removeprefix("Participant ").strip().casefold()


def _rows(path: Path) -> list[dict[str, str]]:
    with blamed(path):
        text = Source(path).text.strip()
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    header, *lines = csv.reader(io.StringIO(text), delimiter=delimiter)
    lines = [line for line in lines if "".join(line).strip()]
    header = [column.strip() for column in header]
    return [dict(zip(header, line + [""] * len(header))) for line in lines]


def marks_table(
    roster: Roster, title: str, total: float, scores: dict[str, float | None]
) -> list[list[str]]:
    """The rows that the platform imports. A score of None is left blank, and changes nothing."""

    def mark(student: Student, out_of: float) -> str:
        score = scores[student.id]
        return "" if score is None else f"{round(score * out_of / (total or 1), 2):g}"

    if roster.platform == "Moodle":
        rows = [
            {**s.row, "Grade": mark(s, _decimal(s.row.get("Maximum Grade")) or total)}
            for s in roster.students
        ]
        return [list(rows[0]), *(list(row.values()) for row in rows)]
    first = roster.students[0].row
    if roster.platform == "plain":
        return [[*first, title], *([*s.row.values(), mark(s, total)] for s in roster.students)]
    kept = [column for column in first if column in CANVAS_COLUMNS]
    # A column that Canvas already has ends in its number, and any other makes a new assignment.
    known = (column for column in first if re.fullmatch(rf"{re.escape(title)} \(\d+\)", column))
    points = ["    Points Possible", *[""] * (len(kept) - 1), f"{total:g}"]
    marks = ([*(s.row[column] for column in kept), mark(s, total)] for s in roster.students)
    return [[*kept, next(known, title)], points, *marks]


def _decimal(text: str | None) -> float:
    try:
        return float((text or "0").replace(",", "."))
    except ValueError:
        raise BookError(f"Moodle's activity must be graded in points, not as {text!r}") from None


def feedback_name(roster: Roster, student: Student) -> str:
    """Where a student's page goes in the zip of feedback. Moodle reads its own names back."""
    if roster.platform == "Moodle":
        name = re.sub(r"[_/\\]", " ", student.name or "Participant")
        return f"{name}_{student.number}_assignsubmission_file_/feedback.html"
    return f"{student.id}.html"
