"""What the two LPs for unrelated machines share: their solutions, and their form as a flow.

One unit of flow runs through the start times of each machine. A rectangle is an arc from its
start to the first start time at or after its end, and free arcs let the flow wait. That says
"height at most 1" with two entries a column. Equal machines form a pool, with one flow of as many
units; the LP's value is the same.
"""

import heapq
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from mip import xsum

from twct.errors import InputError, UnsupportedError
from twct.instance import Edge, Instance
from twct.listing import Keys, earliest_finish, order_by, smith_ranks
from twct.numbers import Number, show, simplify
from twct.pools import best_machine
from twct.relax.latest import earliest_cost
from twct.relax.solver import LinearProgram, check_load, check_size, rational
from twct.schedule import Schedule
from twct.whole import Whole

Durations = dict[int, dict[int, int]]  # in ticks, by pool and then by job
Heights = dict[tuple[int, int, int], Fraction]  # by (pool, job, start in ticks)
TOLERANCE = 1e-7  # the solver's: a smaller height is none


@dataclass(frozen=True, repr=False)
class Fractional:
    """A fractional schedule of independent jobs, which is a solution of Section 5's LP.

    Each job's heights sum to exactly 1. In a solver's solution, capacity holds exactly on small
    instances, and to the solver's tolerance on all. An *edge* is a pair `(i, j)` of a machine and a
    job.

    Attributes
    ----------
    instance
        The instance that it is for.
    x
        `x[i, j, s]` is the height of job j's rectangle over (s, s + p_ij] on machine i. Only
        positive heights are listed, and milestones have none.
    bound
        A number that is proved to be at most the optimum.
    epsilon
        A solver's solution has a `value` of at most about 1 + ε times its `bound`.
    """

    instance: Instance
    x: Mapping[tuple[int, int, Number], Number]
    bound: Number = 0
    epsilon: Number = 0

    def __post_init__(self) -> None:
        instance = self.instance
        check_independent(instance)
        total: list[Number] = [0] * instance.n
        for (i, j, s), height in self.x.items():
            known = 0 <= i < instance.m and 0 <= j < instance.n and instance.can_run(i, j)
            positive = isinstance(height, int | Fraction) and height > 0
            if not (known and positive and s >= instance.r[j]):
                raise InputError(
                    f"x[{i}, {j}, {s}] = {height} is no rectangle; give a machine, a job that can "
                    "run on it, a start from its release date up, and a positive int or Fraction"
                )
            total[j] += height
        for job, p, height in zip(instance.jobs, instance.p, total, strict=True):
            if height != (wanted := int(p > 0)):
                raise InputError(f"job {job!r} has heights summing to {show(height)}, not {wanted}")

    @cached_property
    def starts(self) -> dict[Edge, dict[Number, Number]]:
        """The same heights by edge, as `starts[i, j][s]`."""
        starts: dict[Edge, dict[Number, Number]] = {}
        for (i, j, s), height in sorted(self.x.items()):
            starts.setdefault((i, j), {})[s] = height
        return starts

    @cached_property
    def y(self) -> dict[Edge, Number]:
        """`y[i, j]` is how much of job j is on machine i."""
        return {e: sum(heights.values()) for e, heights in self.starts.items()}

    @cached_property
    def phi(self) -> dict[Edge, Fraction]:
        """`phi[i, j]` is the mean start of job j's rectangles on machine i."""
        return {
            e: Fraction(sum(s * height for s, height in heights.items()), self.y[e])
            for e, heights in self.starts.items()
        }

    @cached_property
    def C(self) -> tuple[Number, ...]:
        """The LP's completion times."""
        C = [0 if p else r for p, r in zip(self.instance.p, self.instance.r, strict=True)]
        for (i, j, s), height in self.x.items():
            C[j] += height * (s + self.instance.time(i, j))
        return tuple(map(simplify, C))

    @property
    def value(self) -> Number:
        """The LP's cost, Σ w_j C_j."""
        return simplify(sum(w * c for w, c in zip(self.instance.w, self.C, strict=True)))

    def boxes(self, machine: int) -> list[tuple[int, Number, Number, Number]]:
        """List one machine's rectangles as `(job, start, end, height)`, ready to be drawn.

        Parameters
        ----------
        machine
            The machine's number.
        """
        time = self.instance.time
        return [(j, s, s + time(i, j), h) for (i, j, s), h in self.x.items() if i == machine]

    def __repr__(self) -> str:
        return f"<Fractional schedule: {len(self.x)} rectangles, value {show(self.value, 10)}>"


def check_independent(instance: Instance) -> None:
    """Raise `UnsupportedError` if any job must precede another.

    Parameters
    ----------
    instance
        The jobs and machines.
    """
    if any(instance.preds):
        raise UnsupportedError(
            "the LPs for unrelated machines cover neither precedence nor makespan, which is "
            "precedence to a last job"
        )


def costly_jobs(whole: Whole) -> list[int]:
    """List the jobs that the flow carries. Milestones need no machine, and weightless jobs go last.

    Parameters
    ----------
    whole
        The instance in whole numbers.
    """
    return [j for j in range(whole.n) if whole.p[j] and whole.w[j]]


def durations(whole: Whole, what: str, max_size: int) -> Durations:
    """Return, for each pool that is worth a flow, the durations of the costly jobs that it can run.

    Parameters
    ----------
    whole
        Jobs without precedence, in whole numbers.
    what, max_size
        What to call the LP in an error, and the most rows and columns that it may have.
    """
    check_independent(whole.instance)
    jobs, pools = costly_jobs(whole), list(range(len(whole.pools)))
    if whole.instance.kind == "related":  # n jobs need only the n fastest kinds of machine
        pools = heapq.nsmallest(whole.n, pools, key=whole.slowness.__getitem__)
    check_size(len(jobs) * len(pools), what, max_size)
    times = {c: whole.times(c) for c in pools}
    return {c: {j: time for j in jobs if (time := times[c][j])} for c in pools}


def greedy(whole: Whole, p: Durations) -> Schedule:
    """Put each job in turn where it finishes first. That tells the LPs how far ahead to look.

    Parameters
    ----------
    whole, p
        The instance in whole numbers, and its `durations`.
    """
    keys: Keys = smith_ranks(whole.p, whole.w)
    if any(whole.r[j] for j in costly_jobs(whole)):
        # Go by earliest possible end, so that no job is over n times late.
        keys = [r + time if w else math.inf for r, time, w in zip(whole.r, whole.p, whole.w)]
    pools = [whole.pools[c] for c in p]
    return earliest_finish(whole.instance, order_by(whole.instance, keys), pools)


def solve_flow(
    whole: Whole,
    p: Durations,
    grids: Mapping[int, Sequence[int]],
    windows: Mapping[int, Mapping[int, range]],
    deadline: float | None,
    *,
    overflow: Mapping[int, int],
    epsilon: Number = 0,
) -> Fractional | None:
    """Solve the LP on the given start times, which are in ticks.

    Parameters
    ----------
    whole, p
        The instance in whole numbers, and its `durations`.
    grids, windows
        Job j may start in pool c at `grids[c][k]`, for each k in `windows[c][j]`.
    deadline
        A reading of `time.monotonic` at which to give up, with `LimitError`.
    overflow
        Job j may also start at `overflow[j]`, free of capacity.
    epsilon
        The objective divides each start by 1 + ε, but not to below the release date.

    Returns
    -------
    Fractional or None
        An optimal solution, or `None` if part of a job overflows.
    """
    r, w, jobs, lp = whole.r, whole.w, costly_jobs(whole), LinearProgram()
    # Costs are counted above Σ w_j (r_j + min_i p_ij), and in units of it, to fit a float.
    base = sum(w[j] * (r[j] + whole.p[j]) for j in jobs)
    up, down = (1 + epsilon).as_integer_ratio()  # 1 + ε = up / down

    def cost(j: int, s: int, time: int) -> float:
        """The cost of job j from s to s + time. Whole numbers are exact and quick."""
        wait = max(0, s * down - r[j] * up)  # up × (s / (1 + ε) - r_j)
        return w[j] * (wait + (time - whole.p[j]) * up) / (base * up)

    overflowing = {j: lp.variable() for j in overflow}  # the part of each job that does so
    costs = {overflowing[j]: cost(j, s, whole.p[j]) for j, s in overflow.items()}
    parts = {j: [overflowing[j]] if j in overflow else [] for j in jobs}
    x: dict[tuple[int, int, int], Any] = {}
    for c, grid in grids.items():
        # Node k is the time grid[k]. The pool's machines enter at node 0, and may idle.
        idle = [lp.variable(whole.sizes[c]) for _ in grid]
        leaving = [[arc] for arc in idle]
        entering = [[arc] for arc in (whole.sizes[c], *idle)]
        for j, window in windows[c].items():
            for k in window:
                x[c, j, grid[k]] = arc = lp.variable()
                costs[arc] = cost(j, grid[k], p[c][j])
                parts[j].append(arc)
                leaving[k].append(arc)
                entering[bisect_left(grid, grid[k] + p[c][j])].append(arc)
        for out, into in zip(leaving, entering, strict=False):  # the last node is the sink
            lp.require(xsum(out) == xsum(into))
    for arcs in parts.values():
        lp.require(xsum(arcs) == 1)
    extra = lp.minimise(xsum(price * arc for arc, price in costs.items()), deadline)
    if any(arc.x > TOLERANCE for arc in overflowing.values()):
        return None
    heights = {key: rational(value) for key, arc in x.items() if (value := arc.x) > TOLERANCE}
    above = base * max(extra, Fraction(0)) * whole.unit("weighted-completion")
    bound = simplify(earliest_cost(whole.original) + above)
    return Fractional(whole.original, _on_machines(whole, p, heights), bound, epsilon)


def _on_machines(
    whole: Whole, p: Durations, heights: Heights
) -> dict[tuple[int, int, Number], Number]:
    """Share each pool's rectangles among its machines, and add the jobs without weight."""
    instance = whole.original
    total: dict[int, Fraction] = defaultdict(Fraction)
    by_pool = defaultdict(list)
    for (_, j, _), height in heights.items():
        total[j] += height
    for (c, j, s), height in heights.items():
        by_pool[c].append((s, s + p[c][j], j, height / total[j]))
    x: dict[tuple[int, int, Number], Number] = defaultdict(int)
    for c, rectangles in by_pool.items():
        for i, j, s, height in _share(rectangles, whole.pools[c]):
            x[i, j, simplify(s * instance.tick)] += simplify(height)
    end = max((s + instance.time(i, j) for i, j, s in x), default=0)
    for j in range(instance.n):
        if instance.p[j] and not instance.w[j]:
            i, start = best_machine(instance, j), max(end, instance.r[j])
            x[i, j, start] = 1
            end = start + instance.shortest[j]
    return dict(x)


def _share(
    rectangles: list[tuple[int, int, int, Fraction]], machines: list[int]
) -> list[tuple[int, int, int, Fraction]]:
    """From left to right, pour each (start, end, job, height) into the emptiest machines."""
    load = dict.fromkeys(machines, Fraction(0))
    emptiest = [(Fraction(0), i) for i in machines]
    running: list[tuple[int, int, Fraction]] = []  # a heap of (end, machine, height)
    pieces = []
    for s, end, j, height in sorted(rectangles, key=lambda r: (r[0], -r[3])):
        while running and running[0][0] <= s:
            _, i, piece = heapq.heappop(running)
            load[i] -= piece
            heapq.heappush(emptiest, (load[i], i))
        while height:
            level, i = heapq.heappop(emptiest)
            if level == load[i]:  # or else the entry is out of date
                # Only the solver's tolerance can leave every machine full.
                piece = min(height, 1 - level) if level < 1 else height
                height -= piece
                load[i] += piece
                check_load(load[i], 1)
                heapq.heappush(emptiest, (load[i], i))
                heapq.heappush(running, (end, i, piece))
                pieces.append((i, j, s, piece))
    return pieces
