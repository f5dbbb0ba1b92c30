"""The interval LP behind Theorem 4.1: weighted completion time on related machines.

Time is cut at τ_l = 2^l p_min/s_max, and x[j][s, l] is the part of job j that runs at speed s and
completes between τ_(l-1) and τ_l. With t_j = Σ x p_j/s, minimise Σ w_j C_j subject to

    r_j + t_j ≤ C_j,   C_a + t_j ≤ C_j if a precedes j,   Σ τ_(l-1) x ≤ C_j,

and no machine being given more than τ_l of work to complete by τ_l. The paper cites Chudak and
Shmoys for this step; the details here are ours, and Chapter 5 of the book proves them.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from mip import LinExpr, xsum

from twct.graph import without_shortcuts
from twct.instance import Instance
from twct.listing import ready_time
from twct.numbers import Number, divide, simplify
from twct.relax.latest import earliest_cost, latest_completions
from twct.relax.related import in_units, read_parts, speed_counts
from twct.relax.solver import SLOW_SIZE, LinearProgram, check_load, check_size, check_time

NAME = "the interval LP"


@dataclass(frozen=True)
class Intervals:
    """A solution of the interval LP.

    The load rows hold to the solver's tolerance, and all others exactly.

    Attributes
    ----------
    instance
        The instance that it is for.
    x
        `x[j][s, l]` is the part of job j that runs at speed s, and completes in the interval that
        ends at τ_l.
    bound
        A number that is proved to be at most the optimum, and is close to `value`.
    """

    instance: Instance
    x: tuple[dict[tuple[Number, int], Fraction], ...]
    bound: Number = 0

    @cached_property
    def tau(self) -> list[Number]:
        """The ends of the intervals, τ_0, ..., τ_L."""
        return interval_ends(self.instance)

    @cached_property
    def C(self) -> tuple[Number, ...]:
        """The least completion times that x allows."""
        instance, C = self.instance, list(self.instance.r)
        for j in instance.order:
            ready = ready_time(instance, j, C)
            t = sum(part * instance.p[j] / s for (s, _), part in self.x[j].items())
            mean = sum(part * self.tau[l - 1] for (_, l), part in self.x[j].items())
            C[j] = simplify(max(ready + t, mean))
        return tuple(C)

    @property
    def value(self) -> Number:
        """The LP's cost, Σ w_j C_j."""
        return simplify(sum(w * c for w, c in zip(self.instance.w, self.C, strict=True)))


def interval_ends(instance: Instance) -> list[Number]:
    """Return τ_0, ..., τ_L, which double from the shortest running time on.

    L is at least 1, and no schedule without needless waits runs past τ_L.

    Parameters
    ----------
    instance
        Jobs on identical or related machines.
    """
    horizon = max(instance.r) + divide(sum(instance.p), min(speed_counts(instance)))
    tau = [min((time for time in instance.shortest if time), default=1)]
    while len(tau) < 2 or tau[-1] < horizon:
        tau.append(2 * tau[-1])
    return tau


def solve_lp(instance: Instance, deadline: float | None = None) -> Intervals:
    """Solve the interval LP of Theorem 4.1, whose value is at most the optimum.

    Machines of equal speed share their variables, as in the makespan LP.

    Parameters
    ----------
    instance
        Jobs on identical or related machines.
    deadline
        A reading of `time.monotonic` at which to give up, with `LimitError`.

    Returns
    -------
    Intervals
        An optimal solution.

    Examples
    --------
    >>> lp = solve_lp(twct.Instance([2, 2, 4], speeds=[1, 2]))
    >>> lp.tau, lp.bound <= 6  # the optimum
    ([1, 2, 4, 8], True)
    """
    counts, tau = speed_counts(instance), interval_ends(instance)
    earliest = earliest_cost(instance)
    latest = latest_completions(instance) if earliest else {}
    check_size(len(latest) * len(counts), NAME, SLOW_SIZE)  # before the exact count

    def intervals(j: int, s: Number) -> range:
        """The intervals in which an optimal schedule might complete job j at speed s."""
        if not instance.p[j]:
            return range(0)
        first = bisect_left(tau, instance.r[j] + divide(instance.p[j], s), lo=1)
        return range(first, min(bisect_right(tau, latest[j]) + 1, len(tau)))

    preds = without_shortcuts(instance.preds, instance.order)
    size = sum(6 + len(preds[j]) + sum(len(intervals(j, s)) for s in counts) for j in latest)
    check_size(size + 2 * len(counts) * len(tau), NAME, SLOW_SIZE)

    # Each job has its own unit of time, which is its latest completion over `units`. A unit's
    # delay then costs all jobs about the same.
    units = 16 * instance.n**2
    lp = LinearProgram()
    C: dict[int, Any] = {}
    parts: dict[int, dict[tuple[Number, int], Any]] = {}
    work: dict[tuple[Number, int], dict[Any, float]] = defaultdict(dict)
    for j in latest:
        check_time(deadline)
        unit, p = latest[j] / units, instance.p[j]
        parts[j] = xj = {(s, l): lp.variable() for s in counts for l in intervals(j, s)}
        upper = float(min(latest[j], 2 * tau[-1]) / unit)
        C[j], start = lp.variable(upper), lp.variable(upper)
        lp.require(start >= float(instance.r[j] / unit))
        for a in preds[j]:
            lp.require(float(latest[a] / latest[j]) * C[a] <= start)
        time = LinExpr(expr={v: in_units(p, s, unit) for (s, _), v in xj.items()})
        lp.require(start + time <= C[j])
        if p:
            lp.require(xsum(xj.values()) == 1)
            mean = LinExpr(expr={v: in_units(tau[l - 1], 1, unit) for (_, l), v in xj.items()})
            lp.require(mean <= C[j])
        for (s, l), v in xj.items():
            work[s, l][v] = in_units(p, s * counts[s], tau[l])
    for s in counts:
        load = 0.0  # the work done by τ_l, as a part of τ_l, which doubles at each step
        for l in range(1, len(tau)):
            before, load = load, lp.variable()
            lp.require(before / 2 + LinExpr(expr=work[s, l]) <= load)
    # Costs are counted in units of `earliest`, so the optimum is at least 1.
    costs = xsum(float(instance.w[j] * latest[j] / earliest / units) * C[j] for j in latest)
    bound = max(lp.minimise(costs, deadline, "DUAL"), Fraction(1)) * earliest
    # Jobs whose delay is free go last, where there is room for everything.
    x = [{(max(counts), len(tau) - 1): Fraction(1)} if p else {} for p in instance.p]
    for j, xj in parts.items():
        x[j] = read_parts(xj)
    solution = Intervals(instance, tuple(x), bound)
    _check_loads(solution)
    return solution


def _check_loads(lp: Intervals) -> None:
    for s, count in speed_counts(lp.instance).items():
        done: Number = 0
        for l, tau in enumerate(lp.tau):
            done += sum(p * xj[s, l] for p, xj in zip(lp.instance.p, lp.x) if (s, l) in xj)
            check_load(done, s * count * tau)
