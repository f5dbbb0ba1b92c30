"""Theorems 1.1 and 1.2, and the sweep over θ that they share."""

from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strategies import SMALL, UNIT, instances
from twct import InputError, Instance, Schedule, examples
from twct.relax.time_indexed import Rectangles, solve_lp
from twct.rounding import identical, unit
from twct.rounding.sweep import Sweep

INSIDE = st.integers(1, 999).map(lambda k: Fraction(k, 1000))


@st.composite
def solutions(draw, sizes):
    """Optimal solutions, and averages of schedules, which are far more fractional."""
    instance = draw(instances(sizes=sizes, max_jobs=8))
    if count := draw(st.integers(0, 5)):
        return Rectangles.average(examples.random_schedules(instance, count, seed=count))
    return solve_lp(instance)


@given(solutions(SMALL))
def test_theorem_1_1_holds_for_each_job_in_exact_expectation(lp):
    sweep = identical.sweep(lp.instance, lp.C)
    assert all(piece.schedule.violations() == [] for piece in sweep.pieces)
    for expected, C in zip(sweep.expected_completion, lp.C):
        assert expected <= Fraction(3386, 1000) * C
    assert sweep.best.cost <= sweep.expected_cost


@given(solutions(SMALL), INSIDE)
def test_a_fixed_theta_keeps_its_own_ratio(lp, fraction):
    theta = fraction / 2
    schedule = identical.round_at(lp.instance, lp.C, theta)
    assert all(end <= C / theta + C / (1 - theta) for end, C in zip(schedule.end, lp.C))


@given(solutions(UNIT))
def test_theorem_1_2_holds_for_each_job_in_exact_expectation(lp):
    sweep = unit.sweep(lp)
    assert all(piece.schedule.violations() == [] for piece in sweep.pieces)
    for expected, C in zip(sweep.expected_completion, lp.C):
        assert expected <= Fraction(2414, 1000) * C


@given(solutions(UNIT))
def test_the_mean_theta_point_is_the_completion_time(lp):
    parts = [(piece.high - piece.low, unit.keys(lp, piece.high)) for piece in unit.sweep(lp).pieces]
    assert [sum(chance * M[j] for chance, M in parts) for j in range(lp.instance.n)] == list(lp.C)


@given(solutions(SMALL), INSIDE)
def test_the_order_is_fixed_within_a_piece(lp, fraction):
    for piece in identical.sweep(lp.instance, lp.C).pieces:
        theta = piece.low + fraction * (piece.high - piece.low)
        assert identical.round_at(lp.instance, lp.C, theta) == piece.schedule


@given(solutions(UNIT), INSIDE)
def test_the_theta_points_are_fixed_within_a_piece(lp, fraction):
    for piece in unit.sweep(lp).pieces:
        assert unit.round_at(lp, piece.low + fraction * (piece.high - piece.low)) == piece.schedule


def test_keys_by_hand():
    instance = Instance([2, 8], machines=1)
    assert identical.keys(instance, [5, 10], 0.25) == [Fraction(7, 2), 4]
    assert identical.breakpoints(instance, [5, 10]) == [0, Fraction(1, 6), Fraction(1, 2)]
    lp = solve_lp(examples.seven_unit_jobs())
    assert unit.keys(lp, 0.5) == [4, 1, 1, 1, 2, 2, 3]
    assert unit.keys(lp, 0.51) == [4, 2, 2, 1, 3, 2, 3]


def test_a_sweep_weighs_each_piece_by_its_length():
    instance = Instance([1], [2], machines=1)
    cuts = [Fraction(0), Fraction(1, 8), Fraction(1, 2)]
    sweep = Sweep.over(cuts, lambda theta: Schedule(instance, [4 * (theta < cuts[1])], [0]))
    assert (sweep.expected_completion, sweep.expected_cost, sweep.best.cost) == ([2], 4, 2)


def six():
    lp = solve_lp(examples.six_jobs())
    return partial(identical.round_at, lp.instance, lp.C), 0.5, identical.sweep(lp.instance, lp.C)


def seven():
    lp = solve_lp(examples.seven_unit_jobs())
    return partial(unit.round_at, lp), 1, unit.sweep(lp)


@pytest.mark.parametrize("example", [six, seven])
def test_a_random_theta_follows_the_sweep(example):
    (round_at, top, sweep), rng = example(), np.random.default_rng(0)
    counts = Counter(round_at(top * (1 - rng.random())).cost for _ in range(1000))
    assert len(counts) == len(sweep.pieces) > 1
    for cost, count in counts.items():
        chance = sweep.mean(lambda schedule, cost=cost: schedule.cost == cost)
        assert abs(count / 1000 - chance) < 0.064  # four standard errors


@pytest.mark.parametrize("theta", [-0.1, 1.1, float("nan")])
def test_a_theta_out_of_range_is_refused(theta):
    lp = Rectangles(Instance([1], machines=1), ({1: Fraction(1)},))
    for call in (
        lambda: identical.round_at(lp.instance, lp.C, theta / 2),
        lambda: unit.round_at(lp, theta),
    ):
        with pytest.raises(InputError, match="θ"):
            call()
