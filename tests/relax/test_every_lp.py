"""What all the LPs keep to: they know their size beforehand, and the units do not matter."""

from fractions import Fraction
from itertools import pairwise
from unittest import mock

import pytest

from twct import Instance
from twct.errors import SizeError
from twct.examples import random_graph, random_unrelated
from twct.relax import (
    configuration,
    intervals,
    related,
    start_times,
    time_indexed,
    unrelated,
    unrelated_grid,
)
from twct.relax.solver import LinearProgram
from twct.relax.unrelated_flow import Fractional, durations
from twct.whole import Whole

SPEEDS = [1, 2, 3, 5, 8, 13]
CASES = {
    "time_indexed": (time_indexed, random_graph(10, 2, seed=0, links=1)),
    "start_times": (start_times, random_graph(10, 2, seed=0, links=0.5)),
    "related": (related, random_graph(10, speeds=SPEEDS, seed=0, links=1)),
    "intervals": (intervals, random_graph(10, speeds=SPEEDS, seed=0, links=1)),
    "intervals, no precedence": (intervals, random_graph(10, speeds=SPEEDS, seed=0, links=0)),
    "unrelated": (unrelated, random_unrelated(8, 3, seed=0)),
    "unrelated_grid": (unrelated_grid, random_unrelated(8, 3, seed=0)),
}
ALL_CASES = CASES | {"configuration": (configuration, random_unrelated(8, 3, seed=0))}


def sizes(module, instance):
    """Each size that was checked, and the rows plus columns of the last LP that was solved."""
    minimise = LinearProgram.minimise
    with (
        mock.patch.object(module, "check_size", wraps=module.check_size) as check,
        mock.patch.object(LinearProgram, "minimise", autospec=True, side_effect=minimise) as spy,
    ):
        module.solve_lp(instance)
    model = spy.call_args.args[0].model
    return [call.args[0] for call in check.call_args_list], model.num_rows + model.num_cols


@pytest.mark.parametrize("name", CASES)
def test_the_size_checked_is_within_a_factor_2_of_the_size_built(name):
    checked, built = sizes(*CASES[name])
    assert built / 2 <= max(checked) <= 2 * built


def test_the_table_of_durations_is_refused_before_it_is_made():
    whole = Whole(Instance([[1, 2, 3]] * 4))
    assert len(durations(whole, "an LP", 12)) == 3
    with pytest.raises(SizeError):
        durations(whole, "an LP", 11)


def test_a_horizon_that_is_too_short_grows_in_small_steps():
    """Or an LP that fits would be refused. The LP keeps the light jobs for last, unlike greedy."""
    layers = [[f"{d}.{i}" for i in range(1 + d % 2)] for d in range(20)]
    preds = {job: before for before, layer in pairwise(layers) for job in layer}
    heavy = {job: 1 for layer in layers for job in layer}
    light = {f"light {i}": 2 for i in range(10)}
    instance = Instance(heavy | light, dict.fromkeys(heavy, 10), preds, machines=2)
    (_, *rounds), _ = sizes(time_indexed, instance)
    assert len(rounds) > 1
    assert all(size < following < 1.5 * size for size, following in pairwise(rounds))


@pytest.mark.parametrize("unit", [Fraction(1, 1000), 1000])
@pytest.mark.parametrize("name", ALL_CASES)
def test_the_bound_follows_the_units_of_time_and_weight(name, unit):
    module, jobs = ALL_CASES[name]
    durations = [p * unit for p in jobs.p]
    if jobs.times:
        durations = [[p and p * unit for p in row] for row in jobs.times]
    weights = [7 * w for w in jobs.w]
    scaled = Instance(durations, weights, jobs.edges, machines=jobs.m, speeds=jobs.speeds)
    factor = unit if module is related else 7 * unit  # a makespan has no weights
    expected = float(module.solve_lp(jobs).bound * factor)
    assert float(module.solve_lp(scaled).bound) == pytest.approx(expected)


def test_a_scale_of_the_start_time_lp_leaves_out_the_jobs_far_below_it():
    """So a job takes part in few scales above its own size."""
    p = dict(enumerate([1.0, 30.0, 900.0, 900.0, 900.0]))
    scales = list(start_times._scales(p, dict.fromkeys(p, 0.0), 1, 0.5))
    assert {len(room) for _, room in scales} == {3, 4, 5}
    for u, room in scales:
        assert set(room) == {j for j in p if p[j] >= 0.5 * u / (4 * len(p))}


def test_the_boxes_of_a_machine_are_its_own_rectangles():
    half = Fraction(1, 2)
    lp = Fractional(Instance([[2, 3], [4, 5]]), {(0, 0, 0): half, (1, 0, 5): half, (1, 1, 0): 1})
    assert lp.boxes(0) == [(0, 0, 2, half)]
    assert lp.boxes(1) == [(0, 5, 8, half), (1, 0, 5, 1)]
