"""Two bounds that ignore precedence and release dates, so that only the machines are to choose."""

import math
from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate

from twct.knapsack import cheapest_sets, items_of
from twct.proof import work
from twct.proof.certificate import Rewards, Tangent
from twct.proof.common import require, require_indices, require_naturals
from twct.whole import Whole, smith_shift


def tangent_bound(jobs: Whole, argument: Tangent) -> Fraction:
    """The least value of the cost's tangent plane at the shares y.

    A pool of k machines with the jobs x costs at least Σ w_j p_j x_j/2 + x·Dx/2k, where
    D_jl = min(w_j p_l, w_l p_j). D is positive semidefinite, so x·Dx ≥ 2 x·Dy - y·Dy for any y.
    """
    require_indices([share[0] for share in argument.shares], len(jobs.pools), "pool")
    require_indices([share[1] for share in argument.shares], jobs.n, "job")
    require_naturals((share[2] for share in argument.shares), "share")
    shares: list[dict[int, int]] = [{} for _ in jobs.pools]
    for c, j, amount in argument.shares:
        shares[c][j] = amount

    w, one, common = jobs.w, argument.denominator, math.lcm(*jobs.sizes)
    shift = smith_shift(w)
    least: list[int | float] = [math.inf] * jobs.n  # in units of 1 / (2 × one × common)
    crowding = 0
    for c, y in enumerate(shares):
        p, per_machine = jobs.times(c), common // jobs.sizes[c]
        # The jobs that have a share, in Smith's order, as (key, job, duration).
        held = sorted(((t << shift) // w[j], j, t) for j in y if w[j] and (t := p[j]))
        keys = [key for key, _, _ in held]
        # For each place in that order: the work before it, and the weight from it on.
        ahead = list(accumulate((t * y[j] for _, j, t in held), initial=0))
        behind = list(accumulate((w[j] * y[j] for _, j, _ in reversed(held)), initial=0))[::-1]
        for k, (_, j, t) in enumerate(held):
            crowding += y[j] * (w[j] * ahead[k] + t * behind[k]) * per_machine
        # A job's slope is w_j p_j/2 + (Dy)_j/k. Gather its factors of w_j and of p_j.
        on_w = [2 * per_machine * total for total in ahead]
        on_p = [2 * per_machine * total for total in behind]
        alone = one * common
        for j, (time, weight) in enumerate(zip(p, w)):
            if time is not None and weight:
                k = bisect_right(keys, (time << shift) // weight)
                slope = weight * (on_w[k] + time * alone) + time * on_p[k]
                if slope < least[j]:
                    least[j] = slope
    total = sum(int(slope) for slope, weight in zip(least, w) if weight)
    return Fraction(total * one - crowding, 2 * one * one * common)


def reward_bound(jobs: Whole, argument: Rewards) -> Fraction:
    """All the rewards, plus for each machine the least of a set's cost less its rewards."""
    u, one = argument.rewards, argument.denominator
    require(len(u) == jobs.n, "is for another number of jobs")
    require_naturals(u, "reward")
    total = sum(reward for reward, w in zip(u, jobs.w) if w)
    steps_left = work.knapsack_steps(jobs, argument) - jobs.n * len(jobs.pools)
    for c, size in enumerate(jobs.sizes):
        for sets in cheapest_sets(items_of(jobs, c, one), u):
            steps_left -= len(sets)
            work.check_knapsack(len(sets), steps_left)
        _, least_price, _ = sets[-1]
        total += size * least_price
    return Fraction(total, one)
