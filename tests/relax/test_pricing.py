"""The configuration LP's knapsack and first multipliers, whose errors later rounds would hide."""

import random
from fractions import Fraction
from itertools import accumulate, combinations

from twct import Instance
from twct.knapsack import Item, cheapest_sets, members
from twct.relax.configuration import solve_lp


def test_the_sets_are_those_that_are_best_before_some_weight():
    rng = random.Random(0)
    for _ in range(300):
        items = [Item(j, rng.randint(1, 4), rng.randint(1, 4)) for j in range(5)]
        items.sort(key=lambda item: Fraction(item.p, item.w))
        # Pay that barely covers a job's own cost, or barely fails to, is the hard case.
        u = {j: w * p + rng.choice([-1, 0, 1, 2, rng.randint(3, 30)]) for j, p, w in items}
        every = {}
        for chosen in (S for size in range(6) for S in combinations(items, size)):
            ends = list(accumulate((item.p for item in chosen), initial=0))
            price = sum(item.w * C - u[item.job] for item, C in zip(chosen, ends[1:]))
            every[tuple(item.job for item in chosen)] = ends[-1], price
        # Lengths are at most 20, so slopes that differ do so by at least 1/400.
        points = set(every.values())
        slopes = {(b - d) / (c - a) for a, b in points for c, d in points if a < c and d < b}
        weights = [0, *(slope + 0.001 for slope in slopes)]
        best = {min(points, key=lambda own: (own[1] + W * own[0], own)) for W in weights}
        *_, states = cheapest_sets(items, u)
        assert [(length, price) for length, price, _ in states] == sorted(best)
        assert all(every[members(state)] == state[:2] for state in states)


def test_on_one_machine_the_first_multipliers_prove_the_optimum():
    # The jobs end at 3, 1 and 6, for a cost of 15. Without each in turn it is 7, 9 and 9.
    lp = solve_lp(Instance([2, 1, 3], [2, 3, 1], machines=1), max_work=0)
    assert lp.u == (8, 6, 6)
    assert lp.bound == lp.value == 15
