"""What each release offered stays where it was. Students' notebooks copy these names."""

import inspect
import pkgutil
import re
import subprocess
import sys
from collections import ChainMap
from fractions import Fraction
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import twct
from twct.fast import certificate, midpoints, prices
from twct.fast.problem import Problem
from twct.notebook.answers import CHECKS, check

ROOT = Path(__file__).parents[1]


def recorded(name):
    """Names with their parameters, taken from a release's manual, chapters and labs."""
    return (ROOT / "tests" / f"released-{name}.txt").read_text("utf-8").splitlines()


def resolve(name):
    """What the name stands for. An attribute that only instances have stands for its type."""
    owner, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(owner)
    if inspect.isclass(owner) and not hasattr(owner, last):
        declared = [inspect.get_annotations(base) for base in owner.__mro__]
        return ChainMap(*declared)[last]
    return getattr(owner, last)


# A release adds lines to these lists, and no line ever changes.
@pytest.mark.parametrize("line", sorted({*recorded("0.1"), *recorded("0.2"), *recorded("0.3")}))
def test_a_name_keeps_its_place_and_its_parameters(line):
    name, _, listed = line.removesuffix(")").partition("(")
    thing = resolve(name)
    if line.endswith(")"):
        old = re.findall(r"\w+", listed)
        now = list(inspect.signature(thing).parameters.values())
        assert [parameter.name for parameter in now[: len(old)]] == old
        assert all(parameter.default is not parameter.empty for parameter in now[len(old) :])


@pytest.mark.parametrize("line", recorded("checks"))
def test_an_exercise_keeps_its_number_and_its_arguments(line):
    number, _, listed = line.partition("(")
    blanks = [...] * len(re.findall(r"\w+", listed))
    assert not check(number, *blanks)
    inspect.signature(CHECKS[number]).bind(*blanks)


def test_the_pages_keep_their_addresses():
    pages = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
    assert set(recorded("pages")) <= set(pages)


def test_the_relaxations_can_still_be_run_one_by_one():
    jobs = twct.examples.six_jobs()
    problem, guide = Problem(jobs), twct.listing.smith(jobs)
    knots = prices.choose_knots(problem, guide, 7)
    columns = prices.on_knots(problem, knots, np.isfinite(problem.durations))
    lp = prices.relax(problem, knots, columns, prices.Edges(problem, guide), [], lambda: False)
    assert lp.certificate.prices[0].shape == knots.shape
    assert lp.certificate.moved.shape == problem.before.shape == problem.after.shape
    assert 195 < problem.exact_cost(certificate.bound(problem, lp.certificate)[0]) <= 207
    *_, (M, moved, held) = islice(midpoints.iterates(problem), 20)
    assert 195 < problem.exact_cost(midpoints.bound(problem, moved, held)) <= 207
    assert len(problem.raised(M - problem.p / 2, problem.p)) == jobs.n
    assert problem.weight_unit * Fraction(problem.w[0]) == jobs.w[0]
    assert problem.tick * problem.time_unit == 1


def test_the_make_targets_remain():
    targets = re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    released = "help book test lint lab pdf handouts sync check-book check-install benchmark"
    released += " requirements clean serve course marks lint-js check-lowest check-wheels mutants"
    released += " chapter assignment grades formgrader test-slow test-all check-checks"
    assert set(released.split()) <= set(targets)


def runs_without(libraries, code):
    blocked = f"import sys; sys.modules.update(dict.fromkeys({libraries}))\n"
    subprocess.run([sys.executable, "-c", blocked + code], check=True)


def test_the_core_imports_without_scipy_or_matplotlib():
    loose = [path.stem for path in (ROOT / "twct").glob("[a-z]*.py")]
    inner = [f"{p.parent.name}.{p.stem}" for p in (ROOT / "twct").glob("r*/[a-z]*.py")]
    assert "relax.time_indexed" in inner and "rounding.dependent" in inner
    runs_without(["scipy", "matplotlib"], "".join(f"import twct.{m}\n" for m in loose + inner))


def test_theorems_1_1_and_1_2_run_without_numpy():
    code = """
import twct
assert twct.solve(twct.examples.six_jobs(), "li-identical").objective == 207
assert twct.solve(twct.examples.seven_unit_jobs(), "li-unit").guarantee
assert "start-time" in twct.solve(twct.Instance([1, 2.5, 1e9], machines=1), "li-identical").method
"""
    runs_without(["numpy", "scipy", "matplotlib"], code)


@pytest.mark.parametrize("file", ["CITATION.cff", "book/intro.md"])
def test_a_citation_gives_this_version(file):
    cited = re.findall(r"(?<!-)version:? (\d[\w.]*\w)", (ROOT / file).read_text("utf-8"))
    assert cited == [twct.__version__]
