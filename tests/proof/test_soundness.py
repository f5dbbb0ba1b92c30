"""Make up certificates, edit them towards a higher bound, and hold each against brute force."""

import math
import random
from dataclasses import fields, replace
from itertools import combinations
from pathlib import Path
from types import ModuleType

import pytest

from faults.planting import planted
from strategies import brute_force
from twct import InputError, Instance
from twct.proof import checker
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
from twct.proof.heads import Ancestry
from twct.whole import Whole

CLIMBS = {"unrelated": 40, "identical": 16, "related": 16}  # for each kind of argument
ARGUMENTS = ["midpoints", "prices", "joins", "ramps", "tangent", "rewards", "load"]
STARTS, EDITS = 30, 150  # a climb starts from the best of a few, and then tries edits


def small_instance(rng, kind, machines):
    """Up to four jobs, among them some with no duration or no weight."""
    n, m = rng.randint(2, 4), rng.choice([2, 2, 3] if machines == "unrelated" else [1, 2, 3])
    # An argument comes near the optimum only where the constraints that it uses are what matters.
    density = rng.choice([0, 0, 0.4] if kind in ("prices", "tangent", "rewards") else [0.4, 0.8])
    edges = [pair for pair in combinations(rng.sample(range(n), n), 2) if rng.random() < density]
    w = rng.choices([0, 1, 1, 2, 5], k=n)
    r = rng.choices([0, 1, 3], k=n) if rng.random() < 0.3 else None
    lengths = [0, 1, 1, 1, 2, 2, 3, 4]
    if machines == "unrelated":
        elsewhere = rng.choice(
            [[*lengths, None], [None], [None]]
        )  # a job may be tied to one machine
        rows = [[rng.choice(lengths), *rng.choices(elsewhere, k=m - 1)] for _ in w]
        return Instance([rng.sample(row, m) for row in rows], w, edges, releases=r)
    speeds = rng.choices([1, 2], k=m) if machines == "related" else None
    return Instance(rng.choices(lengths, k=n), w, edges, machines=m, speeds=speeds, releases=r)


def made_up(rng, kind, jobs):
    """Any certificate for these jobs. A wild one has negative numbers and uneven tariffs."""
    deep, one, pools = rng.random() < 0.7, rng.randint(1, 4), range(len(jobs.pools))
    is_wild = rng.random() < 0.5

    def number(most):
        sign = -1 if is_wild and rng.random() < 0.1 else 1
        return sign * rng.choice([0, rng.randint(0, most)])

    def numbers(count, most):
        return tuple(number(most) for _ in range(count))

    def ancestors(backwards=False):
        ancestry = Ancestry(jobs, deep, backwards)
        return [(j, lags) for j in range(jobs.n) if (lags := list(ancestry.lags(j)))]

    def waits(backwards=False):
        return tuple(Wait(j, rng.choice(A), rng.choice(A)) for j, A in ancestors(backwards))

    def piece(length):
        first, last = (number(6) for _ in range(2))
        return Piece(length, first, -((first - last) // max(length - 1, 1)))

    def tariffs(count):
        groups = rng.choice([[tuple(pools)], [(c,) for c in pools], [(c,) for c in pools]])
        lengths = rng.choices([1, 2, 3, 6], k=count)
        tariffs = []
        for group in groups:
            if is_wild:
                lengths = rng.choices([1, 2, 3, 6], k=count)
            tariffs.append(Tariff(group, tuple(map(piece, lengths))))
        return tuple(tariffs)

    edges, count = jobs.instance.edges, rng.randint(1, 3)
    transfers = tuple(Transfer(*edge, number(2)) for edge in edges)
    joins = tuple(Join(j, tuple(A), number(1)) for j, A in ancestors())
    ramps = tuple(Ramp(*edge, numbers(count, 3)) for edge in edges)
    shares = tuple(Share(c, j, number(one)) for c in pools for j in range(jobs.n))
    rates = rng.choice([(), tuple(rng.randint(1, 4) for _ in pools)])
    argument = {
        "midpoints": Midpoints(one, transfers, numbers(jobs.n, 3)),
        "prices": Prices(one, transfers, (), tariffs(count)),
        "joins": Prices(4 * one, transfers, joins, tariffs(count - 1)),
        "ramps": Prices(one, (), (), tariffs(count), ramps),
        "tangent": Tangent(one, shares),
        "rewards": Rewards(one, numbers(jobs.n, 30)),
        "load": Load(tuple(range(jobs.n)), waits(backwards=True), rates),
    }[kind]
    return argument, waits(), deep


def size(part):
    return 1 + sum(map(size, part)) if isinstance(part, tuple) else 1


def edited(rng, part):
    """With one number changed, perhaps to a negative one, or one entry repeated or dropped."""
    if isinstance(part, int):
        return rng.choice([0, part - 1, part + 1, -part, 2 * part, part + rng.randint(-9, 9)])
    if not part:
        return part
    entries, (k,) = list(part), rng.choices(range(len(part)), list(map(size, part)))
    is_record = hasattr(part, "_fields")
    if is_record or rng.random() < 0.8:
        entries[k] = edited(rng, entries[k])
    else:
        entries[k : k + 1] = [entries[k]] * rng.choice([0, 2, 5])
    return type(part)(*entries) if is_record else tuple(entries)


def neighbour(rng, certificate):
    argument = certificate.argument
    parts = {part.name: getattr(argument, part.name) for part in fields(argument)}
    parts["heads"] = certificate.heads
    for name in rng.choices(list(parts), list(map(size, parts.values())), k=rng.randint(1, 2)):
        parts[name] = edited(rng, parts[name])
    return replace(certificate, heads=parts.pop("heads"), argument=type(argument)(**parts))


def climb(rng, kind, instance):
    """The highest bound that is reached by keeping each edit that does no harm, and the optimum."""
    jobs = Whole(instance)
    objective = "makespan" if kind == "load" else "weighted-completion"
    judge, top, height = checker.Checker(jobs, objective), None, -math.inf
    for step in range(STARTS + EDITS):
        is_fresh = top is None or step < STARTS
        other = (
            Certificate(objective, 0, *made_up(rng, kind, jobs))
            if is_fresh
            else neighbour(rng, top)
        )
        try:
            value = judge.value(other.argument, other.heads, other.deep)
        except InputError:
            continue
        if value >= height:
            top, height = other, value
    bound, optimum = height * judge.unit, brute_force(instance, objective)
    claim = judge.certify(top.argument, top.heads, top.deep).claim
    assert bound <= claim <= optimum, f"a false bound from {top.argument} and {top.heads}"
    return bound, optimum


def climbs(kind):
    rng = random.Random(kind)
    models = (machines for machines, count in CLIMBS.items() for _ in range(count))
    return [climb(rng, kind, small_instance(rng, kind, machines)) for machines in models]


@pytest.mark.parametrize("kind", ARGUMENTS)
def test_no_climb_passes_the_optimum(kind):
    near = [0 < 0.9 * optimum <= bound for bound, optimum in climbs(kind)]
    assert sum(near) >= len(near) / 10  # climbs that stayed far below it would show nothing


# One-line edits that make the checker unsound: its file, the old and new code, and the argument.
UNSOUND = {
    "ramps over uneven pieces": ("prices", "piece[0] for piece in", "1 for piece in", "ramps"),
    "a negative first price": ("prices", "1, price, price +", "1, price +", "prices"),
    "an ancestor counted twice": ("prices", "set(ancestors)", "list(ancestors)", "joins"),
    "a negative last price": ("prices", "price, price + slope * (length - 1)]", "price]", "prices"),
    "a job loaded twice": ("makespan", "set(argument.jobs)", "list(argument.jobs)", "load"),
    "a debt forgiven": ("midpoints", "2 * rest * jobs.horizon", "0", "midpoints"),
    "one machine for a pool": ("assignments", "size * least_price", "least_price", "rewards"),
    "crowding left out": ("assignments", "total * one - crowding", "total * one", "tangent"),
}


def plant(monkeypatch, name, old, new):
    path = Path(checker.__file__).with_name(f"{name}.py")
    module = ModuleType(name)
    exec(planted(path.read_text("utf-8"), old, new, path.name), vars(module))
    monkeypatch.setattr(checker, name, module)


@pytest.mark.parametrize("edit", UNSOUND)
def test_the_climbs_notice_an_unsound_checker(monkeypatch, edit):
    name, old, new, kind = UNSOUND[edit]
    plant(monkeypatch, name, old, new)
    with pytest.raises(AssertionError, match="a false bound"):
        climbs(kind)
