"""A certificate may come from anyone, so the work of checking it has limits, which are named."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

import twct
from twct import Certificate, Instance, LimitError
from twct.engine.efforts import Efforts
from twct.limits import MAX_CHECK_STEPS, MAX_KNAPSACK_SETS, MAX_TRIAL_STEPS
from twct.proof import assignments, work
from twct.proof.certificate import Join, Load, Midpoints, Piece, Prices, Rewards, Tangent, Tariff
from twct.proof.checker import proved
from twct.proof.heads import Ancestry
from twct.relax.configuration import MAX_STATES
from twct.whole import Whole

FREE = (Tariff((0,), ()),)


def bound(instance, argument, deep=False):
    objective = "makespan" if isinstance(argument, Load) else "weighted-completion"
    return proved(Certificate(objective, 10**99, argument, deep=deep), instance)


def doubling(n, ones=0):
    """Every set of these jobs has a length of its own, and their prices lie on a parabola."""
    p = [2**k for k in range(n)] + [1] * ones
    return Instance(p, p, machines=1), Rewards(
        2, tuple(length * 10**13 + length**2 for length in p)
    )


@pytest.fixture
def steps(monkeypatch):
    """How many sets the checker's knapsacks kept after each job."""
    counts, cheapest_sets = [], assignments.cheapest_sets

    def counting(items, u):
        for sets in cheapest_sets(items, u):
            counts.append(len(sets))
            yield sets

    monkeypatch.setattr(assignments, "cheapest_sets", counting)
    return counts


def test_a_knapsack_may_not_grow_without_end(monkeypatch, steps):
    monkeypatch.setattr(work, "MAX_KNAPSACK_SETS", 1000)
    with pytest.raises(LimitError, match="limit is 1,000 sets at one time, and 2,000,000 steps"):
        bound(*doubling(40))
    assert steps == [2**k for k in range(11)]


def test_a_knapsack_that_stays_small_for_long_is_refused_after_its_trial(monkeypatch, steps):
    monkeypatch.setattr(work, "MAX_TRIAL_STEPS", 10_000)
    monkeypatch.setattr(work, "MAX_CHECK_STEPS", 100_000)
    with pytest.raises(LimitError, match="10,000 steps in all"):
        bound(*doubling(8, ones=300))
    assert sum(steps[:-1]) <= 10_000


@pytest.mark.parametrize("late", [10**12, 100], ids=["by the horizon", "by the rewards"])
def test_a_knapsack_that_is_sure_to_fit_needs_no_trial(monkeypatch, steps, late):
    """So whatever is refused is refused within the trial, and what is not stays within limits."""
    p = [2**k for k in range(7)] + [1] * 20
    instance, rewards = Instance(p, p, machines=1), Rewards(1, tuple(late * w for w in p))
    estimate = len(p) * (1 + min(sum(p), late))
    monkeypatch.setattr(work, "MAX_TRIAL_STEPS", 100)
    monkeypatch.setattr(work, "MAX_CHECK_STEPS", estimate)
    assert bound(instance, rewards) > 0
    assert 100 < sum(steps) <= estimate
    monkeypatch.setattr(work, "MAX_CHECK_STEPS", estimate - 1)
    with pytest.raises(LimitError, match="100 steps in all"):
        bound(instance, rewards)


def test_the_rewards_of_long_jobs_need_little_of_the_trial(steps):
    instance = twct.examples.random_unrelated(100, 1, seed=0, max_duration=10**9, max_weight=100)
    result = twct.solve(instance, "li-iterative")
    assert result.certificate.claim == result.objective
    assert 0 < sum(steps) < MAX_TRIAL_STEPS / 50


def test_the_pieces_times_the_jobs_are_limited():
    tariff = Tariff((0,), (Piece(1, 1, 0),) * 10_000)
    with pytest.raises(LimitError, match=r"3,000 jobs and 10,001 pieces.*30,000,000 steps"):
        bound(Instance([1] * 3000, machines=1), Prices(1, (), (), (tariff,)))


@pytest.mark.parametrize(
    "argument", [Tangent(1, ()), Rewards(1, (0,) * 9), Load((0,), (), (1,) * 3)]
)
def test_the_speeds_times_the_jobs_are_limited(monkeypatch, argument):
    instance = Instance([1] * 9, speeds=[1, 2, 3])
    monkeypatch.setattr(work, "MAX_CHECK_STEPS", 27)
    assert bound(instance, argument) > 0
    monkeypatch.setattr(work, "MAX_CHECK_STEPS", 26)
    with pytest.raises(LimitError, match="9 jobs and 3 speeds, and the limit is 26"):
        bound(instance, argument)


def test_all_ancestors_are_followed_for_few_jobs_only():
    with pytest.raises(LimitError, match="the limit is 3,000 jobs"):
        bound(Instance([1] * 3001, machines=1), Midpoints(), deep=True)


def counted(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda self, k: calls.append(k) or method(self, k))
    return calls


def test_many_joins_take_one_pass_over_each_jobs_ancestors(monkeypatch):
    calls = counted(monkeypatch, Ancestry, "lags")
    joins = (Join(1, (0,), 1), Join(2, (0,), 1)) * 100
    bound(Instance([1] * 3, None, [(0, 1), (0, 2)], machines=1), Prices(1, (), joins, FREE))
    assert calls == [1, 2]


def test_speeds_that_share_a_tariff_take_one_pass_over_the_jobs(monkeypatch):
    calls = counted(monkeypatch, Whole, "times")
    bound(Instance([1, 1], speeds=[2, 3, 1]), Prices(1, (), (), (Tariff((0, 1, 2), ()),)))
    assert calls == [1]


LONG = 10**1010


@pytest.mark.parametrize(
    "argument",
    [
        Midpoints(LONG),
        Prices(1, (), (), (Tariff((0,), (Piece(1, 0, -LONG),)),)),
        Tangent(1, ((0, 0, LONG),)),
        Rewards(1, (1, LONG)),
        Load((0,), (), (LONG,)),
    ],
    ids=lambda argument: type(argument).__name__,
)
def test_numbers_may_be_only_so_much_longer_than_the_instances(argument):
    with pytest.raises(LimitError, match=r"above the limit, which is 10\^1000 times"):
        bound(Instance([1, 2], machines=1), argument)
    assert bound(Instance([1, 10**9], machines=1), argument) > 0


def test_the_limits_are_above_what_solve_writes():
    efforts = Efforts()
    knots = efforts.fewest_knots  # a tariff has up to two pieces more than the knots asked for
    assert efforts.float_table * (knots + 3) / knots < MAX_CHECK_STEPS
    assert MAX_STATES < MAX_KNAPSACK_SETS
    six = twct.examples.six_jobs()
    p, w = ([x + Fraction(1, 10**900) for x in numbers] for numbers in (six.p, six.w))
    result = twct.solve(Instance(p, w, six.edges, machines=2))
    assert result.certificate.argument.denominator > 10**1000
    assert twct.check(result.schedule, result.certificate).lower_bound == result.certificate.claim


@pytest.mark.parametrize("version", ["0x" + "f" * 4000, 10**4000, 0, True], ids=type)
def test_an_absurd_version_is_refused(tmp_path, version):
    (path := tmp_path / "a.json").write_text(
        json.dumps({"format": "twct certificate", "version": version})
    )
    with pytest.raises(twct.InputError, match="'version' is missing or damaged"):
        twct.read_certificate(path)


def test_a_claim_of_0_leaves_the_gap_unbounded():
    result = twct.solve(Instance([1, 2], machines=1))
    checked = twct.check(result.schedule, replace(result.certificate, claim=0))
    assert checked.summary()["gap"] == "unbounded"
