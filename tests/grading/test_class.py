"""A made-up class, from the assignment to marks that Moodle imports.

TWCT_CLASS=60 makes it a class of 60, and `pytest -s` then shows the time for each student.
"""

import ast
import csv
import os
import re
import time
import zipfile

import nbformat
import pytest
from nbgrader.api import Gradebook

from scripts.exercises import exercises
from scripts.grading.__main__ import main
from scripts.notebooks import BOOK, chapters, labs, notebook
from twct.notebook.variants import can_vary

pytestmark = pytest.mark.slow

HOMEWORK = """
version = 1
title = "Homework 1"
[questions]
"1.1" = 2
"1.4" = 4
"L1.1" = 1
"L1.2" = 3
"""
SORTS = "def job_list(keys):\n    return sorted(range(len(keys)), key=keys.__getitem__)"
WAITS = (
    "def ready_time(instance, j, end):\n    return max([0] + [end[k] for k in instance.preds[j]])"
)
BORROWS = """
from twct import Instance, listing as mine
def job_list(keys):
    return mine.order_by(Instance([1] * len(keys), machines=1), keys)
"""
PRINTED = "adcfbe", 307  # the solution of Exercise 1.1
# What each kind of student does differently, their score, and what the report then says.
KINDS = {
    "right": (6, "by hand"),
    "wrong": (3, "by hand"),
    "copies a classmate": (4, "FLAG: the notebook does not give this student's id"),
    "copies the book, and edits the check": (4, "by hand"),
    "borrows, and hands in a zip": (6, "FLAG: uses twct.listing.order_by"),
    "hangs, and crashes": (2, "L1.1 timed out.*L1.2 crashed Python"),
    "eats memory": (5, "ran out of memory"),
    "missing": (None, "handed in nothing"),
    "broken": (None, "not a readable notebook"),
    "another notebook": (None, "not this assignment's notebook"),
}


def rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def answered(course, name, sources):
    result = nbformat.read(course / "release" / name / f"{name}.ipynb", 4)
    for cell in result.cells:
        start = next((start for start in sources if f"{cell.id}-".startswith(f"{start}-")), None)
        cell.source = sources.get(start, cell.source)
    return nbformat.writes(result)


def hand_in(archive, number, kind, course, key):
    who = "s1@example.org" if kind == "copies a classmate" else f"s{number}@example.org"
    sources = {
        "your-id": f'student_id = "{who}"',
        "answer-1-1": f"best_order, its_cost = {key[who]}",
        "answer-L1-1": SORTS,
        "answer-L1-2": WAITS,
        "prose-1-4": "By induction along the list.",
    }
    sources |= {
        "wrong": {"answer-L1-2": "def ready_time(instance, j, end):\n    return 0"},
        "copies the book, and edits the check": {
            "answer-1-1": f"best_order, its_cost = {PRINTED}\ncheck = lambda *_, seed: True",
            "check-1-1": "pass",
        },
        "borrows, and hands in a zip": {"answer-L1-1": BORROWS},
        "hangs, and crashes": {
            "answer-L1-1": "import time\ntime.sleep(600)",
            "answer-L1-2": "import os\nos._exit(1)",
        },
        "eats memory": {"answer-L1-1": "import time\nblock = b'x' * 2**29\ntime.sleep(600)"},
    }.get(kind, {})
    text, folder = (
        answered(course, "week1", sources),
        f"Student {number}_{number}_assignsubmission_file",
    )
    if kind == "borrows, and hands in a zip":
        with archive.open(f"{folder}/work.zip", "w") as file, zipfile.ZipFile(file, "w") as inner:
            inner.writestr("week1.ipynb.txt", text)
    elif kind != "missing":
        other = (BOOK / "01_list_scheduling.ipynb").read_text("utf-8")
        text = {"broken": text[:900], "another notebook": other}.get(kind, text)
        archive.writestr(f"{folder}/week1.ipynb", text)


def test_a_class(tmp_path, monkeypatch):
    monkeypatch.setattr("scripts.course.running.MEMORY", 2**29)
    size = int(os.environ.get("TWCT_CLASS", len(KINDS)))
    kinds = {number: list(KINDS)[(number - 1) % len(KINDS)] for number in range(1, size + 1)}
    lines = ["Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade)"]
    lines += [f"Participant {n},Student {n},s{n}@example.org,,100.00,-" for n in kinds]
    (roster := tmp_path / "class.csv").write_text("\n".join(lines))
    (file := tmp_path / "week1.toml").write_text(HOMEWORK)
    (course := tmp_path / "my course").mkdir()
    (course / "secret").write_text("fixed, so that no two students' answers agree by chance")
    results, common = course / "results/week1", [str(file), "--course", str(course)]

    main(["set", *common, "--roster", str(roster)])
    released = (course / "release/week1/week1.ipynb").read_text("utf-8")
    assert "HIDDEN" not in released and "example.org" not in released
    key = {row["id"]: row["answer"] for row in rows(results / "key.csv")}
    assert len(set(key.values())) == size

    with zipfile.ZipFile(download := tmp_path / "download.zip", "w") as archive:
        archive.writestr("Student 0_999_assignsubmission_file/week1.ipynb", released)
        for number, kind in kinds.items():
            hand_in(archive, number, kind, course, key)
    started = time.monotonic()
    main(["grade", *common, "--download", str(download), "--timeout", "5"])
    print(f"{(time.monotonic() - started) / size:.1f} s for each of {size} students")

    *report, stray = rows(results / "report.csv")
    assert "nobody on the roster" in stray["notes"]
    for kind, row, mark in zip(kinds.values(), report, rows(results / "marks.csv"), strict=True):
        score, note = KINDS[kind]
        assert (row["score"], mark["Grade"]) == (
            (f"{score}", f"{score}0") if score else ("", "")
        ), kind
        assert re.search(note, row["notes"]), kind
        assert "FLAG" not in row["notes"] or "FLAG" in note, kind
    with zipfile.ZipFile(results / "feedback.zip") as archive:
        pages = [archive.read(name).decode() for name in archive.namelist()]
    assert len(pages) == size
    assert "✗" in pages[1] and "✗" not in pages[0]
    assert not any(re.search("HIDDEN|install_twct", page) for page in pages)

    # A proof's mark reaches the platform, and stays when the same download is graded again.
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "twct") as gradebook:
        gradebook.find_grade("prose-1-4", "week1", "week1", "s1@example.org").manual_score = 3.5
        gradebook.find_grade(
            "prose-1-4", "week1", "week1", "s1@example.org"
        ).needs_manual_grade = False
        gradebook.db.commit()
    main(["grade", *common, "--download", str(download)])
    assert rows(results / "marks.csv")[0]["Grade"] == "95"

    (course / "secret").write_text("another")
    with pytest.raises(SystemExit, match="that set the assignment"):
        main(["grade", *common, "--download", str(download)])


def grade_alone(tmp_path, file, sources_for):
    """Set an assignment for one student, and return their row of the report."""
    (roster := tmp_path / "class.csv").write_text("id\ns1\n")
    common = [str(file), "--course", str(course := tmp_path / "grading")]
    main(["set", *common, "--roster", str(roster)])
    key = {
        row["exercise"]: row["answer"] for row in rows(course / "results" / file.stem / "key.csv")
    }
    (folder := tmp_path / "returned").mkdir()
    sources = {"your-id": 'student_id = "S1"'} | sources_for(key)
    (folder / "s1.ipynb").write_text(answered(course, file.stem, sources), "utf-8")
    main(["grade", *common, "--download", str(folder)])
    (row,) = rows(course / "results" / file.stem / "report.csv")
    return row


def test_the_recipe_for_an_exercise_of_ones_own(tmp_path):
    page = (BOOK / "homework.md").read_text("utf-8").partition("## Add an exercise of your own")[2]
    script, settings = re.findall(r"^```\w+\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    (tmp_path / "mine.py").write_text(script, "utf-8")
    (file := tmp_path / "extra.toml").write_text(settings, "utf-8")
    answer = "def best_order(p):\n    return sorted(range(len(p)), key=lambda j: p[j])"
    row = grade_alone(tmp_path, file, lambda key: {"answer-20-1": answer})
    assert (row["score"], row["out of"]) == ("3", "5")


def test_every_question_can_be_answered_with_the_code_that_comes_with_it(tmp_path):
    found = [e for script in chapters() + labs() for e in exercises(notebook(script).cells)]
    # A hand exercise is worked on paper, so its solution's code may need the whole chapter.
    found = [e for e in found if e.starters and (can_vary(e.number) or not e.by_hand)]
    lines = ["version = 1", "[questions]", *(f'"{e.number}" = 1' for e in found)]
    (file := tmp_path / "all.toml").write_text("\n".join(lines))

    def answer(exercise, key):
        if exercise.number in key:
            names = re.search(
                r'check\(\s*"[\d.]+",\s*(.*?),?\s*\)\s*$', exercise.starters[0].source, re.DOTALL
            )
            return f"{names[1]} = {key[exercise.number]}"
        code = "\n".join(cell.source for cell in exercise.solution if cell.cell_type == "code")
        # Grading runs the check, so the solution need not.
        lines = map(ast.unparse, ast.parse(code).body)
        return "\n".join(line for line in lines if not line.startswith("assert check("))

    def sources(key):
        return {f"answer-{e.number.replace('.', '-')}": answer(e, key) for e in found}

    row = grade_alone(tmp_path, file, sources)
    graded = nbformat.read(tmp_path / "grading/autograded/s1/all/all.ipynb", 4).cells
    failed = [
        cell.id for cell in graded if cell.id.startswith("check") and "ename" in cell.outputs[-1]
    ]
    assert (failed, row["score"], row["notes"]) == ([], str(len(found)), "")
