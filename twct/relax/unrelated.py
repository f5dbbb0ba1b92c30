"""The time-indexed LP of Theorem 1.4, for unrelated machines, in a compact form of equal value.

The capacity of slot (t - 1, t] counts the starts t - p ≤ s < t, and no job starts before its
release date. Only the starts before a short horizon are modelled. Mass may start at the horizon,
free of capacity and on its best machine. That is a relaxation of the full LP, and has the same
value as soon as no mass does so.
"""

from twct.instance import Instance
from twct.limits import MAX_LP_SIZE
from twct.relax.solver import check_size
from twct.relax.unrelated_flow import Fractional, costly_jobs, durations, greedy, solve_flow
from twct.whole import Whole

__all__ = ["Fractional", "solve_lp"]

NAME = "the time-indexed LP"


def solve_lp(
    instance: Instance, deadline: float | None = None, max_size: int = MAX_LP_SIZE
) -> Fractional:
    """Solve the time-indexed LP of Section 5, whose value is at most the optimum.

    Its size grows with the horizon, counted in ticks.

    Parameters
    ----------
    instance
        Jobs without precedence, on machines of any kind.
    deadline
        A reading of `time.monotonic` at which to give up, with `LimitError`.
    max_size
        The most rows and columns to build. A larger LP raises `SizeError`.

    Returns
    -------
    Fractional
        An optimal solution.

    Examples
    --------
    >>> lp = solve_lp(twct.Instance([[1, 4], [2, 2], [3, None]]))
    >>> lp.value, lp.y
    (7, {(0, 0): 1, (0, 2): 1, (1, 1): 1})
    """
    whole = Whole(instance)
    p, jobs = durations(whole, NAME, max_size), costly_jobs(whole)
    longest = [max(times.get(j, 0) for times in p.values()) for j in jobs]
    T = max((whole.r[j] for j in jobs), default=0) + sum(longest)
    end = greedy(whole, p).end
    horizon = max((int(end[j]) for j in jobs), default=1)
    while True:  # try longer horizons, until no part of a job overflows
        # A rectangle that ends no sooner than the overflow would is never needed.
        last_end = {j: min(horizon + whole.p[j] - 1, T) for j in jobs}
        windows = {c: {j: range(whole.r[j], last_end[j] - p[c][j] + 1) for j in p[c]} for c in p}
        # A window may be too long to have a `len`.
        starts = sum(max(0, w.stop - w.start) for c in p for w in windows[c].values())
        check_size(2 * horizon * len(p) + starts, NAME, max_size)
        overflow = {j: horizon for j in jobs if horizon + whole.p[j] <= T}
        grids = dict.fromkeys(p, range(horizon))
        if solution := solve_flow(whole, p, grids, windows, deadline, overflow=overflow):
            return solution
        horizon += horizon // 4 + 1
