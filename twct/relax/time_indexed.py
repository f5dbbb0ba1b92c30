"""The time-indexed LP of Section 2, for identical machines, in a compact form of equal value.

Its variables are running sums: y[j][k] is the part of job j that has started by the k-th start
time, which leaves two entries in a precedence row. Only the first start times are modelled. Mass
may start after them, free of capacity and priced as if it started at once. That is a relaxation
of the paper's LP, and has the same value as soon as no mass does so.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from operator import mul
from typing import Any

from mip import Var, xsum

from twct.errors import UnsupportedError
from twct.graph import without_shortcuts
from twct.instance import Instance
from twct.limits import MAX_LP_SIZE
from twct.listing import machine_driven, smith
from twct.numbers import Number, gcd, simplify
from twct.relax.solver import LinearProgram, check_load, check_size, rational
from twct.schedule import Schedule
from twct.whole import Whole

NAME = "the time-indexed LP"
NOISE = 1e-9  # a smaller value from the solver means 0
SPARSE = 4  # unit jobs with more ticks than this per job have long waits, which are left out


@dataclass(frozen=True)
class Rectangles:
    """A fractional schedule on identical machines, which is a solution of Section 2's LP.

    The solver's values are read as nearby fractions that keep precedence exactly. Capacity then
    holds exactly on small instances, and to the solver's tolerance on all.

    Attributes
    ----------
    instance
        The instance that it is for.
    x
        `x[j][t]` is the height of job j's rectangle over (t - p_j, t].
    bound
        A number that is proved to be at most the optimum, and is close to `value`.
    """

    instance: Instance
    x: tuple[dict[Number, Fraction], ...]
    bound: Number = 0

    @classmethod
    def average(cls, schedules: Sequence[Schedule]) -> "Rectangles":
        """Lay schedules over each other, with equal heights.

        Parameters
        ----------
        schedules
            Schedules of one instance.
        """
        x = []
        for ends in zip(*(schedule.end for schedule in schedules), strict=True):
            counts = sorted(Counter(ends).items())
            x.append({t: Fraction(count, len(schedules)) for t, count in counts})
        return cls(schedules[0].instance, tuple(x))

    @cached_property
    def C(self) -> tuple[Fraction, ...]:
        """The LP's completion times."""
        return tuple(sum((t * h for t, h in xj.items()), Fraction(0)) for xj in self.x)

    @cached_property
    def value(self) -> Number:
        """The LP's cost, Σ w_j C_j."""
        return simplify(sum(w * c for w, c in zip(self.instance.w, self.C, strict=True)))

    @property
    def boxes(self) -> list[tuple[int, Number, Number, Fraction]]:
        """Each rectangle as `(job, start, end, height)`, ready to be drawn."""
        p = self.instance.p
        return [(j, t - p[j], t, h) for j, xj in enumerate(self.x) for t, h in xj.items()]

    def done(self, j: int, t: Number) -> Fraction:
        """Return the part of a job that is complete by some time.

        Parameters
        ----------
        j, t
            The job and the time.
        """
        return sum((h for end, h in self.x[j].items() if end <= t), Fraction(0))

    def violations(self) -> list[str]:
        """List every row of the paper's LP that x breaks, in words. The arithmetic is exact."""
        instance, found = self.instance, []
        names, p, r = instance.jobs, instance.p, instance.r
        T, step = max(r) + sum(p), gcd([1, instance.tick])
        change: dict[Number, Number] = defaultdict(int)  # of the load, at each time
        for j, s, t, h in self.boxes:
            if h < 0 or s < r[j] or t > T or t % step:
                found.append(f"job {names[j]!r} cannot have height {h} at time {t}")
            change[s] += h
            change[t] -= h
        for name, xj in zip(names, self.x):
            if (total := sum(xj.values())) != 1:
                found.append(f"job {name!r} has total height {total}")
        load: Number = 0
        for t in sorted(change):
            load += change[t]
            if load > instance.m:
                found.append(f"the load is {load} just after time {t}")
        done = cache(self.done)  # a job with many precedences is asked the same many times
        found += [
            f"job {names[k]!r} is ahead of its predecessor {names[j]!r} at time {t}"
            for j, k in instance.edges
            for t in self.x[k]
            if done(k, t) > done(j, t - p[k])
        ]
        return found


def solve_lp(
    instance: Instance, deadline: float | None = None, max_size: int = MAX_LP_SIZE
) -> Rectangles:
    """Solve the time-indexed LP of Section 2, whose value is at most the optimum.

    Its size grows with the horizon, counted in ticks.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    deadline
        A reading of `time.monotonic` at which to give up, with `LimitError`.
    max_size
        The most rows and columns to build. A larger LP raises `SizeError`.

    Returns
    -------
    Rectangles
        An optimal solution.

    Examples
    --------
    >>> lp = solve_lp(twct.examples.six_jobs())
    >>> float(lp.value), lp.violations()
    (204.5, [])
    """
    if instance.kind != "identical":
        raise UnsupportedError("the time-indexed LP of Section 2 needs identical machines")
    whole = Whole(instance)
    ticks = whole.instance  # the same instance, with whole times and weights
    preds = without_shortcuts(ticks.preds, ticks.order)
    # At each start time a job has a variable, a row that keeps it rising, and one per predecessor.
    size_per_start = [2 + len(before) for before in preds]
    check_size(sum(size_per_start), NAME, max_size)
    starts = _start_times(whole)
    longest_tail_first = machine_driven(ticks, [-tail for tail in ticks.tails])
    horizon = max(smith(ticks).makespan, longest_tail_first.makespan) + max(ticks.p)
    while True:  # try longer horizons, until every job has started within one
        horizon = min(horizon, starts[-1])
        counts = [_count_between(starts, head, horizon) for head in ticks.heads]
        check_size(sum(map(mul, size_per_start, counts)), NAME, max_size)
        grid = list(starts[: bisect_right(starts, horizon)])
        y, bound = _solve_on(ticks, preds, grid, starts[-1], deadline)
        if all(yj[-1] == 1 for yj in y):
            break
        horizon = max(horizon + horizon // 4, starts[len(grid)])
    x = []
    for p, yj in zip(ticks.p, y, strict=True):
        heights = [now - before for before, now in pairwise([Fraction(0), *yj])]
        x.append({simplify((s + p) * instance.tick): h for s, h in zip(grid, heights) if h})
    return Rectangles(instance, tuple(x), bound * whole.unit("weighted-completion"))


def _count_between(starts: Sequence[int], first: Number, last: Number) -> int:
    if isinstance(starts, range):  # which may be too long to have a `len`
        return int(last - first) + 1
    return bisect_right(starts, last) - bisect_left(starts, first)


def _start_times(whole: Whole) -> Sequence[int]:
    """All times up to T = r_max + Σp, less the long waits between unit jobs' release dates."""
    heads = list(map(int, whole.instance.heads))
    if max(whole.p) > 1 or SPARSE * whole.n >= whole.horizon:
        return range(min(heads), whole.horizon + 1)
    # An optimal schedule need not work at a time when one eager machine would be done. A fractional
    # one might, so leaving those times out can raise the bound a little.
    times, t = set(heads), 0
    for head in sorted(head for head, p in zip(heads, whole.p, strict=True) if p):
        t = max(t, head) + 1
        times |= {t - 1, t}
    return sorted(times)


def _solve_on(
    ticks: Instance, preds: list[list[int]], grid: list[int], T: int, deadline: float | None
) -> tuple[list[list[Fraction]], Fraction]:
    """The running sums y and the bound, if mass may overflow past the grid's last start time."""
    p, heads, tails, jobs = ticks.p, ticks.heads, ticks.tails, range(ticks.n)
    lp = LinearProgram()
    # No job is put off across a long wait. The price of that would drown all the other costs.
    before_waits = [a for a, b in pairwise(grid) if b > a + 1]
    y: list[list[Any]] = [[] for _ in jobs]
    for j in jobs:
        latest_end = min([T - tails[j], *(t for t in before_waits if t >= heads[j])])
        for s in grid:
            if s < heads[j]:
                y[j].append(0)
            else:
                y[j].append(lp.variable() if s + p[j] < latest_end else 1)

    def started(j: int, s: Number) -> Any:
        """The part of job j that has started by time s."""
        return y[j][bisect_right(grid, s) - 1] if s >= grid[0] else 0

    for k, s in enumerate(grid):
        ready = [j for j in jobs if s >= heads[j]]
        running = [j for j in ready if p[j]]
        if len(running) > ticks.m:  # capacity counts what has started, and not yet ended
            lp.require(xsum(y[j][k] - started(j, s - p[j]) for j in running) <= ticks.m)
        for j in ready:
            if k and isinstance(y[j][k - 1], Var) and isinstance(y[j][k], Var):
                lp.require(y[j][k - 1] <= y[j][k])
            for a in preds[j]:  # no more of j has started than of a has ended
                lp.require(y[j][k] <= started(a, s - p[a]))

    # Waiting is counted from the head on; the rest of the cost is a constant, kept exact.
    steps = [b - a for a, b in zip(grid, [*grid[1:], grid[-1] + 1], strict=True)]
    waiting = xsum(
        float(ticks.w[j] * step) * (1 - y[j][k])
        for j in jobs
        for k, step in enumerate(steps)
        if grid[k] >= heads[j]
    )
    bound = max(lp.minimise(waiting, deadline), Fraction(0))
    bound += sum(ticks.w[j] * (heads[j] + p[j]) for j in jobs)

    # Replace the variables by fractions that rise, and keep precedence, exactly.
    for j in ticks.order:
        so_far = Fraction(0)
        for k, s in enumerate(grid):
            value = y[j][k].x if isinstance(y[j][k], Var) else y[j][k]
            if so_far < 1 and value > NOISE:
                allowed = (started(a, s - p[a]) for a in preds[j])
                so_far = max(so_far, min([Fraction(1), rational(value), *allowed]))
            y[j][k] = so_far
    for s in grid:
        check_load(sum(float(started(j, s)) - float(started(j, s - p[j])) for j in jobs), ticks.m)
    return y, bound
