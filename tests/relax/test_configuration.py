import time
from fractions import Fraction
from itertools import combinations, permutations

import mip
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twct
from strategies import DECIMAL, SMALL, WIDE, brute_force, instances
from twct import InputError, Instance, LimitError, UnsupportedError
from twct.examples import random_unrelated
from twct.relax import configuration
from twct.relax.configuration import Configurations, solve_lp
from twct.relax.mixture import on_machines
from twct.relax.solver import new_model

KINDS = st.sampled_from(["unrelated", "unrelated", "related", "identical"])


def plain(sizes):
    return KINDS.flatmap(lambda kind: instances(kind, sizes, 5, releases=False, precedence=False))


def all_sets(instance, i):
    """Every set of jobs that machine i can run, with its cost in the best of all orders."""
    jobs = [j for j in range(instance.n) if instance.p[j] and instance.can_run(i, j)]

    def cost(order):
        p = [instance.time(i, j) for j in order]
        return sum(instance.w[j] * sum(p[: k + 1]) for k, j in enumerate(order))

    sets = (S for size in range(len(jobs) + 1) for S in combinations(jobs, size))
    return {S: min(map(cost, permutations(S))) for S in sets}


def full_lp(instance):
    costs = {(i, S): c for i in range(instance.m) for S, c in all_sets(instance, i).items()}
    model = new_model()
    y = {column: model.add_var(obj=float(cost)) for column, cost in costs.items()}
    for machine in range(instance.m):
        model += mip.xsum(y[i, S] for i, S in y if i == machine) == 1
    for j in range(instance.n):
        if instance.p[j]:
            model += mip.xsum(y[i, S] for i, S in y if j in S) == 1
    model.optimize()
    return model.objective_value


def bound_from(instance, u):
    def least_price(i):
        return min(cost - sum(u[j] for j in S) for S, cost in all_sets(instance, i).items())

    return sum(u) + sum(map(least_price, range(instance.m)))


@given(plain(SMALL))
def test_the_value_is_that_of_the_lp_with_every_set(instance):
    lp = solve_lp(instance)
    assert lp.finished
    assert float(lp.value) == pytest.approx(full_lp(instance))


@given(plain(SMALL) | plain(DECIMAL) | plain(WIDE))
def test_the_multipliers_prove_a_bound_close_to_the_value(instance):
    lp = solve_lp(instance)
    assert lp.bound <= brute_force(instance)
    assert lp.bound <= lp.value <= lp.bound * (1 + Fraction(1, 10**5))
    if instance.m <= instance.n:  # or else the spare machines are left out
        assert lp.bound == bound_from(instance, lp.u)


def test_an_instance_with_a_gap():
    rows = [[3, 3, None, None], [None, None, 3, 3]]
    rows += [[1 if i in (a, b) else None for i in range(4)] for a in (0, 1) for b in (2, 3)]
    instance = Instance(rows, [3, 3, 1, 1, 1, 1])
    lp = solve_lp(instance)
    assert (lp.value, brute_force(instance)) == (24, 26)
    assert set(lp.z.values()) == {Fraction(1, 2)}


def test_numbers_of_every_size():
    instance = Instance([["1e-40", 1], ["1e90", "2e90"], [3, "1e99"]], ["1e80", "1e-40", 1])
    lp = solve_lp(instance)
    assert lp.bound <= brute_force(instance) <= lp.bound * (1 + Fraction(1, 10**6))


def test_durations_far_too_long_for_a_table():
    lp = solve_lp(random_unrelated(20, 3, seed=0, max_duration=10**15))
    assert lp.finished and lp.value <= lp.bound * (1 + Fraction(1, 10**6))


def test_equal_machines_share_a_pool():
    lp = solve_lp(Instance([3, 1, 4, 0], machines=10**6))
    assert lp.value == lp.bound == 8


@pytest.mark.parametrize("limit", [{"max_work": 0}, {"max_work": 20_000}, {"deadline": 0.0}])
def test_stopping_early_leaves_a_solution_and_a_bound(limit):
    instance = random_unrelated(30, 3, seed=2)
    early, lp = solve_lp(instance, **limit), solve_lp(instance, time.monotonic() + 1000)
    assert lp.finished and not early.finished
    assert 0 < early.bound < lp.value < early.value


def test_earlier_solves_do_not_count_against_the_time_that_is_left(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)  # so the deadline never comes
    instance = twct.examples.random_graph(70, 6, seed=0, links=0)
    assert solve_lp(instance, deadline=0.051).finished


def test_too_many_states_stop_it_too(monkeypatch):
    monkeypatch.setattr(configuration, "MAX_STATES", 3)
    assert not solve_lp(random_unrelated(30, 3, seed=2)).finished


def test_the_solution_is_no_dearer_than_the_start():
    instance = random_unrelated(9, 3, seed=5)
    start = twct.solve(instance, "exact").schedule
    assert solve_lp(instance, max_work=0).value > start.cost
    assert solve_lp(instance, start=start, max_work=0).value == start.cost
    with pytest.raises(InputError, match="another instance"):
        solve_lp(random_unrelated(9, 3, seed=6), start=start)


def test_a_start_may_use_any_of_many_equal_machines():
    instance = Instance([2, 3], machines=9)
    assert solve_lp(instance, start=twct.Schedule(instance, [0, 0], [8, 5])).value == 5


@given(
    st.dictionaries(
        st.tuples(st.integers(0, 1), st.sets(st.integers(0, 2)).map(tuple)), st.fractions(0, 3)
    )
)
def test_any_weights_at_all_are_mended_to_a_feasible_solution(weights):
    instance = Instance([[1, 1, 2], [2, 2, 1], [3, 3, 3]])
    lp = Configurations(instance, on_machines(instance, [[0, 1], [2]], weights))
    assert [sum(z for (_, k), z in lp.z.items() if k == j) for j in range(3)] == [1, 1, 1]


@pytest.mark.parametrize(
    "y",
    [
        {(0, (0,)): 1},
        {(0, (0,)): 1, (0, (1,)): 1},
        {(0, (1,)): 1, (1, (0,)): 1},
        {(0, (0, 1)): 1.0},
        {(0, (0, 0, 1, 1)): Fraction(1, 2)},
    ],
)
def test_a_solution_is_checked(y):
    with pytest.raises(InputError):
        Configurations(Instance([[1, None], [1, 1]]), y)


def test_what_is_not_covered_is_refused():
    with pytest.raises(UnsupportedError, match="release dates"):
        solve_lp(Instance([[1]], releases=[1]))
    with pytest.raises(LimitError, match="1,000 jobs"):
        solve_lp(Instance([1] * 1001, machines=2))
