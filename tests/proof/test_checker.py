"""The checker proves nothing false, whatever it is given, and proves just what it should."""

import random
from dataclasses import fields, replace
from fractions import Fraction

import pytest

import twct
from strategies import awkward, brute_force
from twct import InputError, Instance
from twct.proof.certificate import (
    Certificate,
    Join,
    Load,
    Midpoints,
    Piece,
    Prices,
    Ramp,
    Rewards,
    Share,
    Tangent,
    Tariff,
    Transfer,
    Wait,
)
from twct.proof.checker import Checker, proved
from twct.proof.heads import Ancestry
from twct.proof.prices import LagrangianCost, Slots
from twct.whole import Whole, smith_order

KINDS = ["identical", "related", "unrelated"]
WEIGHTED = "weighted-completion"


def value(instance, argument, waits=(), deep=False):
    objective = "makespan" if isinstance(argument, Load) else WEIGHTED
    checker = Checker(Whole(instance), objective)
    return checker.value(argument, waits, deep) * checker.unit


def tariff(*prices, pools=(0,)):
    return Tariff(pools, tuple(Piece(1, price, 0) for price in prices))


THREE = Instance([1, 1, 1], machines=1)
BLOCK = Instance([3, 1, 1], [0, 2, 1], [(0, 1)], machines=1)
FAN = Instance([1] * 7, [0] * 6 + [1], [(j, 6) for j in range(6)], machines=2)
CROSSED = Instance([[2, 6], [6, 2], [3, None]], [1, 1, 2])


@pytest.mark.parametrize(
    ("instance", "argument", "expected"),
    [
        (THREE, Midpoints(), 6),
        (THREE, Midpoints(2, (), (2, 2, 2)), 3),
        (THREE, Midpoints(1, (), (2, 0, 0)), Fraction(3, 2)),  # a debt of 1, at the horizon 3
        (Instance([1, 1, 1], machines=1, releases=[4, 4, 5]), Midpoints(), 18),
        (Instance([2, 2, 2], speeds=[1, 2]), Midpoints(), Fraction(9, 2)),
        (BLOCK, Midpoints(2, (Transfer(0, 1, 3),)), 11),
        (THREE, Prices(1, (), (), (tariff(),)), 3),
        (THREE, Prices(1, (), (), (tariff(2, 1),)), 6),
        (THREE, Prices(3, (), (), (Tariff((0,), (Piece(2, 6, -3),)),)), 6),
        (BLOCK, Prices(2, (Transfer(0, 1, 4),), (), (tariff(),)), 9),
        (FAN, Prices(12, (), (Join(6, tuple(range(6)), 1),), (tariff(),)), 3),
        (CROSSED, Prices(1, (), (), (tariff(1, pools=(0, 1)),)), 11),
        # Job 0 pays 10. Job 1 pays 10 less 17 by starting at 4, and job 2 pays 1.
        (BLOCK, Prices(1, (), (), (tariff(0, 0, 0, 0),), (Ramp(0, 1, (5, 5, 0, 7)),)), 4),
        (CROSSED, Tangent(1, ()), 5),
        (CROSSED, Tangent(1, (Share(0, 0, 1), Share(1, 1, 1), Share(0, 2, 1))), 12),
        (Instance([1] * 4, machines=2), Tangent(2, tuple(Share(0, j, 2) for j in range(4))), 6),
        (CROSSED, Rewards(1, (5, 2, 9)), 13),
        (Instance([1] * 4, machines=2), Rewards(2, (4,) * 4), 6),
        (FAN, Load(()), 2),
        (FAN, Load(tuple(range(6))), 4),
        (CROSSED, Load((0, 1, 2), (), (3, 1)), Fraction(17, 4)),
    ],
)
def test_bounds_worked_by_hand(instance, argument, expected):
    assert value(instance, argument) == expected


def test_a_job_waits_for_a_sets_head_load_and_lag():
    # Five jobs of 1 are released at 2, and lead through a job of 4 to the last.
    edges = [*((j, 5) for j in range(5)), (5, 6)]
    jobs = Whole(Instance([1] * 5 + [4, 1], None, edges, machines=2, releases=[2] * 5 + [0, 0]))
    assert Ancestry(jobs, deep=False).heads(())[5:] == [3, 7]
    assert Ancestry(jobs, deep=False).heads([Wait(5, 0, 0)])[5:] == [5, 9]
    assert Ancestry(jobs, deep=True).heads([Wait(6, 0, 0)])[5:] == [3, 9]
    assert Ancestry(jobs, deep=True).heads([Wait(6, 0, 5)])[5:] == [3, 7]
    assert Ancestry(jobs, deep=True).heads([Wait(6, 5, 0)])[5:] == [3, 7]  # the set is empty
    assert Ancestry(jobs, deep=True, backwards=True).heads(()) == [5] * 5 + [1, 0]


def test_lags_too_long_for_a_machine_word_are_only_shortened():
    jobs = Whole(Instance([1, 2**80 + 1, 1], None, [(0, 1), (1, 2)], machines=1))
    assert Ancestry(jobs, deep=True).lags(2) == {0: 2**80, 1: 0}


def test_smiths_keys_tell_the_closest_ratios_apart():
    B = 10**30
    assert smith_order({0: B + 1, 1: B + 2}, [B, B + 1]) == [1, 0]


def random_pieces(rng):
    pieces = []
    for _ in range(rng.randint(0, 4)):
        length, price = rng.randint(1, 9), rng.randint(0, 30)
        pieces.append(Piece(length, price, rng.randint(-(price // length), 5)))
    return tuple(pieces)


def test_the_least_bill_is_that_of_trying_every_start():
    rng = random.Random(0)
    for _ in range(2000):
        pieces = random_pieces(rng)
        prices = [price + slope * k for length, price, slope in pieces for k in range(length)]
        rate, p, head = rng.randint(-2, 6), rng.randint(0, 12), rng.randint(0, 9)
        horizon, so_far = head + rng.randint(0, 40), rng.choice([60, 10**9])
        more, back = ([rng.choice([0, rng.randint(0, 9)]) for _ in pieces] for _ in range(2))
        pays, gets = (
            [amount for amount, piece in zip(amounts, pieces) for _ in range(piece.length)]
            for amounts in (more, back)
        )
        bills = [
            7 + rate * s + sum(prices[s : s + p]) + sum(pays[: s + p]) - sum(gets[:s])
            for s in range(head, horizon + 1)
        ]
        slots = Slots(pieces)
        bill = LagrangianCost(7, rate, p, slots.dearer(more), slots.dearer(back), sum(gets))
        assert bill.least(head, horizon, so_far) == min(so_far, *bills)


def small(seed, kind):
    rng = random.Random(seed)
    shape = awkward(seed, kind, orders=0)
    speeds = shape.speeds and [rng.randint(1, 2) for _ in shape.speeds]
    durations = shape.times or shape.p
    return Instance(
        durations, shape.w, shape.edges, machines=shape.m, speeds=speeds, releases=shape.r
    )


def edited(value, rng):
    """With about one in six of its numbers changed, and some of its entries dropped or doubled."""
    if isinstance(value, int):
        changes = [0, -1, value + 1, 2 * value, -value, value * 11 // 10]
        return rng.choice(changes) if rng.random() < 1 / 6 else value
    parts = [edited(part, rng) for part in value]
    if hasattr(value, "_fields"):
        return type(value)(*parts)
    return tuple(rng.choice([parts] * 6 + [parts[:-1], parts + parts[:1]]))


@pytest.mark.parametrize("objective", [WEIGHTED, "makespan"])
@pytest.mark.parametrize("kind", KINDS)
def test_an_edited_or_foreign_certificate_is_refused_or_still_true(kind, objective):
    rng, accepted = random.Random(0), 0
    instances = [small(seed, kind) for seed in range(15)]
    for instance in instances:
        real = twct.solve(instance, objective=objective).certificate
        real = replace(real, claim=10**99)
        trials = [(real, other) for other in instances]
        for part in [*fields(real.argument)] * 8:
            change = {part.name: edited(getattr(real.argument, part.name), rng)}
            argument = replace(real.argument, **change)
            trials.append(
                (replace(real, argument=argument, heads=edited(real.heads, rng)), instance)
            )
        for certificate, jobs in trials:
            try:
                bound = proved(certificate, jobs)
            except InputError:
                continue
            assert bound <= brute_force(jobs, objective)
            accepted += 1
    assert accepted > 100


NO_PRICES = (tariff(),)


@pytest.mark.parametrize(
    ("argument", "complaint"),
    [
        (Midpoints(0), "denominator"),
        (Midpoints(1.0), "denominator"),
        (Midpoints(1, (Transfer(1, 0, 1),)), "no precedence"),
        (Midpoints(1, (Transfer(0, 1, -1),)), "transfer"),
        (Midpoints(1, (Transfer(0, 1, float("nan")),)), "transfer"),
        (Midpoints(1, (), (0, -1, 0)), "held"),
        (Midpoints(1, (), (0, 0)), "number of jobs"),
        (Prices(1, (), (), ()), "each pool once"),
        (Prices(1, (), (), NO_PRICES * 2), "each pool once"),
        (Prices(1, (), (), (tariff(0, 0, 0, 0, 0, 0, -100),)), "price"),
        (Prices(1, (), (), (Tariff((0,), (Piece(9, 7, -1),)),)), "price"),
        (Prices(1, (), (), (Tariff((0,), (Piece(0, 7, 0),)),)), "price"),
        (Prices(1, (), (Join(1, (2,), 1),), NO_PRICES), "need not"),
        (Prices(1, (), (Join(1, (), 1),), NO_PRICES), "need not"),
        (Prices(1, (), (Join(1, (0,), -1),), NO_PRICES), "multiplier"),
        (Prices(1, (), (Join(3, (0,), 1),), NO_PRICES), "does not exist"),
        (Prices(1, (), (), (tariff(0),), (Ramp(0, 1, (-1,)),)), "ramp"),
        (Prices(1, (), (), (tariff(0),), (Ramp(0, 2, (1,)),)), "no precedence"),
        (Prices(1, (), (), (tariff(0),), (Ramp(0, 1, (1, 1)),)), "do not fit"),
        (Tangent(1, (Share(1, 0, 1),)), "pool that does not exist"),
        (Tangent(1, (Share(0, -1, 1),)), "job"),
        (Tangent(1, (Share(0, 0, 0.5),)), "share"),
        (Rewards(1, (1, 1, 1, 99)), "number of jobs"),
        (Rewards(1, (1, 1, -1)), "reward"),
        (Load((0,)), "another objective"),
    ],
)
def test_what_would_break_a_proof_is_refused(argument, complaint):
    with pytest.raises(InputError, match=complaint):
        proved(Certificate(WEIGHTED, 99, argument), BLOCK)


@pytest.mark.parametrize(
    ("certificate", "complaint"),
    [
        (Certificate("makespan", 9, Midpoints()), "another objective"),
        (Certificate("lateness", 9, Midpoints()), "unknown objective"),
        (Certificate("makespan", 9, Load((3,))), "does not exist"),
        (Certificate("makespan", 9, Load((0,), (), (0,))), "rate each pool"),
        (Certificate("makespan", 9, Load((0,), (), (1, 1))), "rate each pool"),
        (Certificate("makespan", 9, Load((0,), (), (-1,))), "rate"),
        (Certificate("makespan", 9, Load((0,), (Wait(1, 0, 0),))), "need not"),
        (Certificate(WEIGHTED, 9, Midpoints(), (Wait(1, 0, 2),), True), "need not"),
        (Certificate(WEIGHTED, 9, Midpoints(), (Wait(1, 2, 0),), True), "need not"),
        (Certificate(WEIGHTED, 9, Midpoints(), (Wait(5, 0, 0),)), "does not exist"),
    ],
)
def test_a_certificate_that_does_not_fit_is_refused(certificate, complaint):
    with pytest.raises(InputError, match=complaint):
        proved(certificate, BLOCK)


def test_a_bound_is_rounded_up_to_a_whole_unit_and_never_exceeds_the_claim():
    instance = Instance([0.5] * 3, [0.2] * 3, machines=2)  # the midpoints give 0.375
    assert Checker(Whole(instance), WEIGHTED).simplest().claim == Fraction("0.4")
    assert proved(Certificate(WEIGHTED, Fraction("0.35"), Midpoints()), instance) == Fraction(
        "0.35"
    )


def test_a_poor_argument_still_proves_the_chains():
    assert proved(Certificate(WEIGHTED, 99, Tangent(1, ())), BLOCK) == 9
