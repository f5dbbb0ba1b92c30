"""Section 6 for unrelated machines: an LP of polynomial size, whatever the durations.

Jobs may start only on a geometric grid, or at release dates. Delaying an optimal schedule onto
these multiplies each start by at most 1 + ε, and the objective divides that out, so the LP bounds
the optimum. Its solution is feasible for the time-indexed LP, where it costs at most 1 + ε times as
much.
"""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from itertools import accumulate

from twct.instance import Instance
from twct.limits import MAX_LP_SIZE
from twct.numbers import Number, to_share
from twct.relax.solver import check_size
from twct.relax.unrelated_flow import Fractional, costly_jobs, durations, greedy, solve_flow
from twct.whole import Whole

NAME = "the long-horizon LP"


def growth(n: int, epsilon: Number) -> Fraction:
    """Return a fraction δ with (1 + δ)^(n - 1) ≤ 1 + ε.

    It follows from ln(1 + ε) ≥ 2ε / (2 + ε).

    Parameters
    ----------
    n
        The number of jobs.
    epsilon
        The loss that is allowed in all.
    """
    return Fraction(2 * epsilon, (2 + epsilon) * max(1, n - 1))


def grid(first: int, last: Number, delta: Fraction, max_size: int = MAX_LP_SIZE) -> list[int]:
    """List whole start times that grow geometrically, after a first one at 0.

    Parameters
    ----------
    first, last
        The first positive time, and a time that none may pass.
    delta
        Each step is the longest within a factor 1 + δ, but at least 1.
    max_size
        The most times to list. More raise `SizeError`.

    Examples
    --------
    >>> grid(2, 20, Fraction(1, 2))
    [0, 2, 3, 4, 6, 9, 13, 19]
    """
    points, g = [0], first
    while g <= last:
        points.append(g)
        check_size(len(points), NAME, max_size)
        g += max(1, g * delta.numerator // delta.denominator)
    return points


def solve_lp(
    instance: Instance,
    epsilon: Number | float = Fraction(1, 10),
    deadline: float | None = None,
    max_size: int = MAX_LP_SIZE,
) -> Fractional:
    """Solve the LP on a geometric grid, whose size is polynomial whatever the durations.

    Parameters
    ----------
    instance
        Jobs without precedence, on machines of any kind.
    epsilon
        The loss that is allowed, above 0 and at most 1.
    deadline
        A reading of `time.monotonic` at which to give up, with `LimitError`.
    max_size
        The most rows and columns to build. A larger LP raises `SizeError`.

    Returns
    -------
    Fractional
        A solution of Section 5's LP, whose value is at most 1 + ε times its bound.

    Examples
    --------
    >>> lp = solve_lp(twct.Instance([[10**9, 3 * 10**9], [10**9 + 1, None]]), epsilon=0.5)
    >>> lp.bound <= 3 * 10**9 + 1 <= 1.5 * lp.bound  # the optimum
    True
    """
    epsilon, whole = to_share(epsilon, "ε"), Whole(instance)
    times, w = durations(whole, NAME, max_size), whole.w
    r = {j: whole.r[j] for j in costly_jobs(whole)}
    delta, end = growth(len(r), epsilon), greedy(whole, times).end
    greedy_cost = sum(w[j] * int(end[j]) for j in r)
    grids, windows, size = {}, {}, 0
    for c in times:
        # No optimal schedule has a job that alone costs more than a whole greedy schedule.
        # Without such columns the costs stay within a range that the solver can tell apart.
        p = {j: time for j, time in times[c].items() if w[j] * (r[j] + time) <= greedy_cost}
        if any(r.values()):  # Smith's rule fails, but no machine idles after the last release
            T = max(r.values()) + sum(p.values())
            ahead = {j: min(T, greedy_cost // w[j]) - p[j] for j in p}
        else:
            ahead = _work_ahead(p, w)
        latest_start = {j: (1 + epsilon) * ahead[j] for j in p}
        first = min((r[j] + p[j] for j in p), default=1)
        last = max(latest_start.values(), default=0)
        grids[c] = points = sorted({*grid(first, last, delta, max_size), *(r[j] for j in p)})
        windows[c] = {
            j: range(bisect_left(points, r[j]), bisect_right(points, latest_start[j])) for j in p
        }
        size += 2 * len(points) + sum(map(len, windows[c].values()))
        check_size(size, NAME, max_size)
    solution = solve_flow(whole, times, grids, windows, deadline, overflow={}, epsilon=epsilon)
    assert solution is not None  # there is no overflow to take
    return solution


def _work_ahead(p: dict[int, int], w: list[int]) -> dict[int, int]:
    """For each job, the total duration of the others that Smith's rule may put before it."""
    ratio = {j: Fraction(p[j], w[j]) for j in p}
    order = sorted(p, key=ratio.__getitem__)
    # Where ratios tie, the dict keeps the last total, which counts all the tied jobs.
    total_up_to = dict(zip((ratio[j] for j in order), accumulate(p[j] for j in order)))
    return {j: total_up_to[ratio[j]] - p[j] for j in p}
