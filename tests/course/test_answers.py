"""What `check` says, whatever it is given."""

import sys
import time

import pytest
from IPython.core.formatters import DisplayFormatter

from twct.errors import InputError
from twct.notebook import answers, check, display, watch
from twct.notebook.answers import Wrong


@pytest.fixture(autouse=True)
def an_exercise(monkeypatch):
    def gives_one(function):
        if function() != 1:
            raise Wrong("that is not one.")

    monkeypatch.setitem(answers.CHECKS, "0.1", gives_one)


def unwritten():
    raise NotImplementedError


@pytest.mark.parametrize(
    ("answer", "verdict", "text"),
    [
        (lambda: 1, "right", "✓ Exercise 0.1: right."),
        (lambda: 2, "wrong", "that is not one. The last call of `<lambda>` returned `2`."),
        (lambda: 1 / 0, "wrong", "ZeroDivisionError"),
        (sys.exit, "wrong", "SystemExit"),
        (unwritten, "unanswered", "not answered yet"),
        (..., "unanswered", "not answered yet"),
        ({"a": 1, "b": ...}, "unanswered", "not answered yet"),
    ],
)
def test_verdicts(monkeypatch, answer, verdict, text):
    shown = []
    monkeypatch.setattr(display, "_publish", lambda *bundle: shown.append(bundle))
    assert check("0.1", answer) == (verdict == "right")
    [(data, metadata)] = shown
    assert metadata == {"answer": {"exercise": "0.1", "verdict": verdict}}
    assert text in data["text/plain"]


def test_an_error_names_the_readers_own_line(capsys, tmp_path):
    (script := tmp_path / "cell.py").write_text(
        "def early():\n    raise NotImplementedError\ndef wrong():\n    return {}[1]\n"
    )
    cell = {"__name__": "__main__"}
    exec(compile(script.read_text(), script, "exec"), cell)
    check("0.1", lambda: cell["early"]())
    check("0.1", cell["wrong"])
    assert capsys.readouterr().out.splitlines() == [
        "○ Exercise 0.1: not answered yet. `early` is still to be written.",
        "✗ Exercise 0.1: trying your answer raised KeyError: `1` at `return {}[1]`.",
    ]


@pytest.fixture
def written(tmp_path, monkeypatch):
    """Run a reader's cell, and return its function `f`. The check has little patience."""
    monkeypatch.setattr(watch, "MAX_SECONDS", 0.2)

    def run(source):
        (script := tmp_path / "cell.py").write_text(source)
        cell = {"__name__": "__main__"}
        exec(compile(source, script, "exec"), cell)
        return cell["f"]

    return run


INNER_LOOP = """
def fits(s):
    while s < 1000:
        s += 1
def f():
    s = 0
    while not fits(s):
        s + 1
"""
SWALLOWED = """
def f():
    while 1 > 0 or f:
        try:
            sum(k for k in range(1000))
        except:
            pass
"""


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("def f():\n    while True: pass", "while True: pass"),
        (INNER_LOOP, "while not fits(s):"),
        (SWALLOWED, "while 1 > 0 or f:"),
        ("def f():\n    while f: print('again')", "while f: print('again')"),
        ("def f():\n    while f: sorted(range(10**5))", "while f: sorted(range(10**5))"),
    ],
)
def test_an_endless_loop_is_stopped_and_named(capsys, written, source, line):
    tracer = sys.gettrace()
    assert not check("0.1", written(source))
    said = capsys.readouterr().out
    assert said.endswith(f"Look for an endless loop in `f` at `{line}`.\n")
    assert len(said) < 2 * watch.MAX_PRINTED
    assert sys.gettrace() is tracer


def test_waiting_for_a_busy_machine_does_not_count(monkeypatch):
    def patient():
        for _ in range(10):
            time.sleep(0.03)
        return 1

    monkeypatch.setattr(watch, "MAX_SECONDS", 0.1)
    assert check("0.1", patient)


@pytest.mark.skipif(sys.platform != "linux", reason="only there does `check` set a limit")
def test_running_out_of_memory_is_survived(capsys, written, monkeypatch):
    monkeypatch.setattr(watch, "MAX_MEMORY", 2**26)
    assert not check("0.1", written("def f():\n    return len(list(range(10**7)))"))
    assert "ran out of memory at `return len(list(range(10**7)))`." in capsys.readouterr().out
    assert len(bytearray(2**27)) == 2**27  # the limit has been lifted


def test_printing_in_place_of_returning_gets_a_hint(capsys, written):
    check("0.1", written("def f():\n    print(1)"))
    assert capsys.readouterr().out.splitlines() == [
        "1",
        "✗ Exercise 0.1: that is not one. `f` printed something, but a check sees only what you "
        "`return`.",
    ]


def test_a_step_is_named_by_its_lab(capsys):
    check("L5.3", ...)
    assert capsys.readouterr().out == "○ Lab 5, step 3: not answered yet.\n"


def test_a_notebook_shows_no_bare_false_under_the_verdict():
    assert DisplayFormatter().format(check("0.1", ...)) == ({}, {})


def test_an_unknown_number_is_an_error():
    with pytest.raises(InputError, match="no check"):
        check("99.1", 1)
