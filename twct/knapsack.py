"""The set of jobs that one machine likes best, when job j pays u_j for being run.

A set's price is its cost in Smith's order, less what its jobs pay. All numbers are whole, so the
least price is exact. The checker rests a bound on it, and the configuration LP its columns.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from twct.whole import Whole, smith_order

# A set's length, its price, and its jobs: () if it has none, and otherwise (the last, the others).
State = tuple[int, int, tuple[Any, ...]]


class Item(NamedTuple):
    """A job as one machine sees it.

    Attributes
    ----------
    job
        Its number.
    p, w
        Its duration on that machine and its weight, both whole.
    """

    job: int
    p: int
    w: int


def items_of(whole: Whole, c: int, denominator: int) -> list[Item]:
    """List the jobs that have a weight and can run in a pool, in Smith's order there.

    Parameters
    ----------
    whole, c
        The instance in whole numbers, and the pool.
    denominator
        That of the payments. The weights are multiplied by it.
    """
    p = {j: time for j, time in enumerate(whole.times(c)) if time is not None and whole.w[j]}
    return [Item(j, p[j], whole.w[j] * denominator) for j in smith_order(p, whole.w)]


def cheapest_sets(items: Iterable[Item], u: Sequence[int]) -> Iterator[list[State]]:
    """Add the jobs one by one, and each time yield the sets from which the cheapest may still grow.

    Whatever jobs follow a set, they cost their total weight W times its length, plus a constant. So
    a set is kept only if it has the least price + W × length for some W ≥ 0. There is no table over
    time, and durations may be as long as they like, but at worst exponentially many sets are kept.

    Parameters
    ----------
    items
        The jobs that the machine can run, in Smith's order.
    u
        What each job pays for being run.

    Yields
    ------
    list
        The sets as `(length, price, jobs)`, each longer and cheaper than the one before.
    """
    states: list[State] = [(0, 0, ())]
    yield states
    for j, p, w in items:
        pay = u[j]
        if w * p < pay:  # or else it adds to the price of every set
            longer = [
                (length + p, price + extra, (j, jobs))
                for length, price, jobs in states
                if (extra := w * (length + p) - pay) < 0
            ]
            states = _lower_hull(states + longer)
            yield states


def _lower_hull(states: list[State]) -> list[State]:
    """The corners of the lower convex hull of the points (length, price), as far as it falls."""
    hull: list[State] = []
    for state in sorted(states):
        x, y, _ = state
        if hull and y >= hull[-1][1]:
            continue
        while len(hull) > 1:
            (x0, y0, _), (x1, y1, _) = hull[-2], hull[-1]
            if (y1 - y0) * (x - x0) < (y - y0) * (x1 - x0):  # the last corner is below the chord
                break
            hull.pop()
        hull.append(state)
    return hull


def members(state: State) -> tuple[int, ...]:
    """List a set's jobs in Smith's order.

    Parameters
    ----------
    state
        A set from `cheapest_sets`.
    """
    jobs, rest = [], state[2]
    while rest:
        last, rest = rest
        jobs.append(last)
    return tuple(reversed(jobs))
