"""Marks come from the checks that really ran, and a bad cell costs only its own answer."""

import csv
import zipfile
from multiprocessing import get_context

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from scripts import BookError
from scripts.course import marking, returned, running
from scripts.exercises import exercises
from scripts.notebooks import chapters, labs, notebook

SET_UP = """
from twct.notebook import check
from twct.notebook.answers import exercise
for number in ["0.1", "0.2", "0.3"]:
    @exercise(number)
    def gives_one(answer):
        assert answer() == 1
"""
FIRST, LAST = 'check("0.1", lambda: 1)', 'check("0.3", lambda: 1)'


@pytest.fixture(autouse=True)
def three_exercises(monkeypatch):
    monkeypatch.setattr(marking, "_in_the_book", lambda: ["0.1", "0.2", "0.3", "3.1", "3.2"])


def hand_in(path, *sources, outputs=()):
    cells = [new_code_cell(source, outputs=list(outputs)) for source in [SET_UP, *sources]]
    path.parent.mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=cells), path)
    return path


def marks_of(folder, *sources, seconds=60, numbers=()):
    hand_in(folder / "a.ipynb", *sources)
    (file,) = returned.files(folder)
    return marking.mark(file, seconds, list(numbers))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("import time\n    while True: print('more' * 10**4); time.sleep(0.01)", "timed out"),
        ("import os; os._exit(0)", "crashed Python"),
        ("return (", "raised SyntaxError"),
    ],
)
def test_a_bad_answer_costs_no_other(tmp_path, body, problem):
    bad = f'def answer():\n    {body}\ncheck("0.2", answer)'
    (marks,) = marks_of(tmp_path, FIRST, bad, LAST, seconds=3)
    assert marks.verdicts == {"0.1": "right", "0.2": "failed", "0.3": "right"}
    (note,) = marks.notes
    assert note.startswith(f"cell 3 {problem}")


@pytest.mark.slow
def test_a_cell_that_eats_memory_is_stopped(monkeypatch):
    monkeypatch.setattr(running, "MEMORY", 400 * 2**20)
    greedy = "import time; block = b'x' * 500 * 2**20; time.sleep(50)"
    outcomes = running.run_cells(["x = 1", greedy, "assert x == 1"], seconds=60)
    assert [outcome.problem for outcome in outcomes] == ["", "ran out of memory", ""]


def test_what_a_student_does_by_mistake_costs_no_mark(tmp_path):
    colab = f"from google.colab import drive\nimport math\n{FIRST}"
    blank_copy, comment = 'check("0.1", ...)', '# check("3.1", ...)\nmath.pi'
    own = 'exercise("0.9")(print); check("0.9", 1)'
    (marks,) = marks_of(tmp_path, colab, blank_copy, comment, "exit()", own, LAST)
    assert marks.verdicts == {"0.1": "right", "0.2": "missing", "0.3": "right", "0.9": "right"}
    assert marks.notes == [
        "cell 2 raised ModuleNotFoundError: No module named 'google'",
        "cell 3 is a blank copy of 0.1, and was passed over",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("processes", [running.PROCESSES, get_context("spawn")])
def test_cells_run_as_in_a_notebook_and_leave_nothing_to_the_next(monkeypatch, processes):
    monkeypatch.setattr(running, "PROCESSES", processes)
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])"
    prints = "import helper\nprint('\\ud800', helper.x)\nprint('more' * 10**6)"
    _, printed, drawn = running.run_cells(["%%writefile helper.py\nx = 7", prints, plot])
    [stream], [picture] = printed.outputs, drawn.outputs
    assert stream.text.startswith("? 7\nmore") and stream.text.endswith("left out.)\n")
    assert "image/png" in picture.data
    problems = [outcome.problem for outcome in running.run_cells(["plt", "import helper"])]
    assert problems[0].startswith("raised NameError") and "No module" in problems[1]


def test_the_books_sheets_are_its_checked_exercises(monkeypatch):
    monkeypatch.undo()
    found = [e for script in chapters() + labs() for e in exercises(notebook(script).cells)]
    assert list(dict.fromkeys(marking._in_the_book())) == [e.number for e in found if e.starters]


@pytest.mark.slow
def test_the_lecturer_decides_what_counts(tmp_path):
    cells = FIRST, 'check("3.1", ...)', LAST
    assert [(m.score, len(m.verdicts)) for m in marks_of(tmp_path, *cells)] == [(2, 3), (0, 2)]
    (marks,) = marks_of(tmp_path, *cells, numbers=["0.1", "0.3"])
    assert marks.verdicts == {"0.1": "right", "0.3": "right"}


def test_a_notebook_is_found_whatever_its_name(tmp_path):
    names = ["a.IPYNB", "b.ipynb.json", "c.ipynb.txt"]
    for name in names:
        path = hand_in(tmp_path / name, FIRST)
    (tmp_path / "d.py").write_text(FIRST)
    with zipfile.ZipFile(tmp_path / "e.zip", "w") as archive:
        archive.write(path, "lab/e.ipynb")
        archive.writestr("__MACOSX/._e.ipynb", "")
    (tmp_path / "f.zip").write_text("cut short")
    found = {file.name: file.problem or file.cells[-1].source for file in returned.files(tmp_path)}
    read = dict.fromkeys([*names, "d.py", "e.zip/lab/e.ipynb"], FIRST)
    assert found == read | {"f.zip": "not a readable notebook"}


@pytest.mark.slow
def test_a_folder_gives_a_table_and_shown_ticks_count_for_nothing(tmp_path, capsys):
    right = {"answer": {"exercise": "0.2", "verdict": "right"}}
    tick = new_output("display_data", {"text/plain": "✓ Exercise 0.2: right."}, metadata=right)
    hand_in(tmp_path / "é/lab.ipynb", "%matplotlib inline\n" + FIRST, "input()", LAST)
    hand_in(
        tmp_path / "b.ipynb",
        FIRST,
        'check("0.1", lambda: 2); check("0.2", ...); print("✓ Exercise 0.2: right.")',
        f"check = print\n{LAST}",
        outputs=[tick],
    )
    hand_in(tmp_path / ".ipynb_checkpoints/b.ipynb", FIRST)
    hand_in(tmp_path / "c.ipynb", "1 / 0")
    (tmp_path / "d.ipynb").write_text("{")
    (table := tmp_path / "marks.csv").write_text("from the last time")

    marking.mark_all(tmp_path, table, 60, [])
    with table.open(encoding="utf-8-sig") as file:
        header, b, *rows, last = csv.reader(file)
    assert header == ["notebook", "score", "out of", "0.1", "0.2", "0.3", "notes", "feedback"]
    assert b[:-1] == ["b.ipynb", "0", "3", "wrong", "unanswered", "missing", ""]
    assert b[-1].startswith("✗ Exercise 0.1: ")
    assert rows == [
        ["c.ipynb", "0", "0", "", "", "", "checks no exercise, so it was not run", ""],
        ["d.ipynb", "0", "0", "", "", "", "not a readable notebook", ""],
    ]
    assert last[:6] == ["é/lab.ipynb", "2", "3", "right", "missing", "right"]
    shown = capsys.readouterr()
    assert "RUNS THE STUDENTS' CODE" in shown.err
    assert "é/lab.ipynb   ✓    ?    ✓     2/3  cell 3 raised EOFError" in shown.out


def test_a_folder_with_no_notebooks_is_an_error(tmp_path):
    for folder in [tmp_path, tmp_path / "absent"]:
        with pytest.raises(BookError):
            marking.mark_all(folder, tmp_path / "marks.csv", 60, [])
