"""What every exercise that varies keeps to, over the seeds of a class."""

import ast
import math
import re
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import permutations

import pytest
import sympy

import twct
from scripts.exercises import exercises
from scripts.notebooks import chapters, notebook
from twct.notebook import check
from twct.notebook.answers import CHECKS, Wrong
from twct.notebook.variants import can_vary, variant

CLASS = range(60)
COPIES_THAT_PASS = 0.02  # at most, of all pairs of classmates
NEIGHBOURS = 15  # each student's answers are copied by this many others
IMPORTS = {"Fraction": Fraction, "F": Fraction, "math": math, "sympy": sympy, "twct": twct}

EXERCISES = {e.number: e for script in chapters() for e in exercises(notebook(script).cells)}
each_that_varies = pytest.mark.parametrize("number", list(filter(can_vary, EXERCISES)))
pytestmark = pytest.mark.usefixtures("no_pictures")


def answer_names(number):
    """The variables that the starter passes to `check`."""
    (starter,) = EXERCISES[number].starters
    return [name.id for name in ast.parse(starter.source).body[-1].value.args[1:]]


@cache
def printed_solution(number):
    """The book's answers, from those lines of the solution that need nothing of the chapter."""
    known = dict(IMPORTS)
    code = "\n".join(c.source for c in EXERCISES[number].solution if c.cell_type == "code")
    for line in ast.parse(code).body:
        with suppress(NameError):
            exec(ast.unparse(line), known)
    return [known[name] for name in answer_names(number)]


def accepts(number, answers, seed):
    try:
        CHECKS[number](*answers, **variant(number, seed).given)
    except Wrong:
        return False
    return True


@each_that_varies
def test_a_students_key_is_right_and_the_books_and_the_classmates_are_not(number):
    assert check(number, *printed_solution(number))
    for seed in CLASS:
        key = eval(repr(variant(number, seed).key), dict(IMPORTS))  # as an answer key prints it
        assert check(number, *key, seed=seed)
        assert not accepts(number, printed_solution(number), seed)
    pairs = [(a, b) for a, b in permutations(CLASS, 2) if (a - b) % len(CLASS) <= NEIGHBOURS]
    passed = sum(accepts(number, variant(number, a).key, b) for a, b in pairs)
    assert passed <= COPIES_THAT_PASS * len(pairs)


@each_that_varies
def test_the_question_names_the_starters_variables(number):
    assert re.findall(r"`(\w+)`", variant(number, 0).question) == answer_names(number)


def test_every_hand_exercise_that_has_a_check_varies():
    by_hand = [n for n, e in EXERCISES.items() if e.starters and e.by_hand]
    assert [number for number in by_hand if not can_vary(number)] == []


@pytest.mark.slow
def test_another_process_draws_the_same_and_needs_no_scipy():
    numbers = list(filter(can_vary, EXERCISES))
    script = (
        "import sys; sys.modules['scipy'] = None; from twct.notebook.variants import variant; "
        f"print(ascii([variant(number, 7).question for number in {numbers}]))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ast.literal_eval(run.stdout) == [variant(number, 7).question for number in numbers]
