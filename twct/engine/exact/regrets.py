"""What each start costs beyond a proved bound, so that most starts can be ruled out.

Under any prices, a schedule's cost is at least their bound, plus each job's *regret* (its reduced
cost), plus the price of idle slots, plus each transfer times the slack in its precedence. None of
these is negative. So in a schedule cheaper than the best one known, none exceeds the gap. All
numbers are whole multiples of 1/`regret_denominator`, rounded down.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from twct.engine.problem import Problem
from twct.numbers import Number
from twct.proof import prices
from twct.proof.certificate import Prices, Rewards
from twct.proof.heads import Ancestry
from twct.whole import Whole, smith_order

NEVER = 2**61  # the regret of an impossible start; two of them still fit 64 bits
Starts = dict[tuple[int, int], list[int]]  # for a job and a pool, the starts that are left


class Regrets:
    """For an instance in whole numbers, and schedules below `cost` that end by the `horizon`."""

    def __init__(
        self, problem: Problem, jobs: Whole, argument: Prices, cost: Number, horizon: int
    ) -> None:
        self.efforts, self.horizon = problem.efforts, horizon
        self.jobs, self.times = jobs, [jobs.times(c) for c in range(len(jobs.pools))]
        one, fine = argument.denominator, self.efforts.regret_denominator
        ancestry = Ancestry(jobs, problem.deep)
        head = ancestry.heads(problem.forwards.waits)
        on_start, on_end, total = prices.linear_terms(jobs, ancestry, argument)

        time = np.arange(horizon + 1).astype(object)
        costs = np.full((jobs.n, len(jobs.pools), len(time)), math.inf, dtype=object)
        self.paid: list[list[int]] = [[] for _ in jobs.pools]  # the price of the slots before t
        for pools, pieces in argument.tariffs:
            slots = prices.Slots(pieces)
            paid = np.array([slots.at(t)[0] for t in time], dtype=object)
            for c in pools:
                total -= jobs.sizes[c] * slots.total
                self.paid[c] = [0, *np.cumsum(np.diff(paid) * fine // one).tolist()]
                for j, p in enumerate(self.times[c]):
                    if p is not None and head[j] + p <= horizon:
                        s, C = slice(head[j], len(time) - p), slice(head[j] + p, None)
                        timing = on_start[j] * time[s] + on_end[j] * time[C]
                        costs[j, c, s] = timing + paid[C] - paid[s]
        least = costs.min(axis=(1, 2), keepdims=True)
        self.bound = Fraction(total + least.sum(), one)
        ceiling = (max(self.room(cost), 0) + 2) * one // fine + 1  # more than this is all the same
        regrets = (np.minimum(costs, least + ceiling) - least) * fine // one
        self.table = regrets.astype(np.int64)
        self.transfers = {(a, j): amount * fine // one for a, j, amount in argument.transfers}
        # The least regret of a start at t or later.
        later = np.minimum.accumulate(self.table.min(axis=1)[:, ::-1], axis=1)[:, ::-1]
        self._from, self._at = later.tolist(), self.table.tolist()

    def room(self, cost: Number) -> int:
        """How much regret a schedule that is cheaper than this can have in all."""
        return math.floor((cost - 1 - self.bound) * self.efforts.regret_denominator)

    def of_placing(self, j: int, c: int, free: int, s: int, end: Mapping[int, int]) -> int:
        """What it adds to start job j at s, on a machine of pool c that is idle from `free`."""
        if s > self.horizon:
            return NEVER
        regret = self._at[j][c][s] + self.paid[c][s] - self.paid[c][free]
        for a in self.jobs.instance.preds[j]:
            regret += self.transfers.get((a, j), 0) * (s - end[a])
        return int(regret)

    def to_come(self, ready: Mapping[int, int], now: int, free: Sequence[Sequence[int]]) -> int:
        """The least that is still to be added, if no job starts before it is ready."""
        if max(ready.values(), default=0) > self.horizon:
            return NEVER
        regret = sum(self._from[j][t] for j, t in ready.items())
        for paid, times in zip(self.paid, free):
            regret += sum(paid[now] - paid[t] for t in times if t < now)
        return int(regret)

    def starts(self, cost: Number) -> Starts:
        """The starts whose regret leaves room for a schedule that is cheaper than this."""
        fits = self.table <= self.room(cost)
        return {
            (j, c): np.flatnonzero(fits[j, c]).tolist()
            for c, times in enumerate(self.times)
            for j, p in enumerate(times)
            if p or (p == 0 and c == 0)  # a milestone is the same in any pool
        }


def starts_by_rewards(jobs: Whole, argument: Rewards, room: int) -> Starts:
    """For independent jobs: the starts in some set whose price is within `room` of its machine's
    least. A knapsack from the front and one from the back find each start's cheapest set."""
    u, w = argument.rewards, [weight * argument.denominator for weight in jobs.w]
    left: Starts = {}
    for c in range(len(jobs.pools)):
        p = {j: time for j, time in enumerate(jobs.times(c)) if time and w[j]}
        # A job that ends later than this makes its set dearer by more than the room.
        due = {j: (u[j] + room) // w[j] for j in p}
        order = smith_order({j: p[j] for j in p if p[j] <= due[j]}, w)
        time = np.arange(max(due.values(), default=0) + 1, dtype=np.int64)
        price = {j: w[j] * time[p[j] : due[j] + 1] - u[j] for j in order}  # by start
        front = [np.where(time == 0, time, NEVER)]  # the cheapest set of each length, so far
        for j in order:
            front.append(now := front[-1].copy())
            ends = slice(p[j], due[j] + 1)
            now[ends] = np.minimum(now[ends], front[-2][: len(price[j])] + price[j])
        least = front.pop().min()
        back = np.zeros_like(time)  # the cheapest set of later jobs, from each time
        for j in reversed(order):
            count = len(price[j])
            taking = price[j] + back[p[j] : due[j] + 1]
            left[j, c] = np.flatnonzero(front.pop()[:count] + taking <= least + room).tolist()
            back[:count] = np.minimum(back[:count], taking)
    return left
