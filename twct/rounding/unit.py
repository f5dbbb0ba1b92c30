"""Theorem 1.2: list-schedule unit jobs by their θ-points, with θ uniform in (0, 1].

Each job's expected completion time is at most (1 + √2) C_j.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from twct.listing import job_driven
from twct.numbers import Number, to_share
from twct.relax.time_indexed import Rectangles
from twct.rounding.sweep import Sweep
from twct.schedule import Schedule

#: The ratio of Theorem 1.2.
RATIO = 1 + math.sqrt(2)


def _progress(xj: dict[Number, Fraction]) -> Iterator[tuple[Number, Fraction]]:
    """Pairs (t, the part of the job that is complete by t)."""
    times = sorted(xj)
    return zip(times, accumulate(xj[t] for t in times), strict=True)


def keys(lp: Rectangles, theta: Number | float) -> list[Number]:
    """Return the θ-points: the first time by which the LP has completed a part θ of each job.

    Parameters
    ----------
    lp
        A solution of the time-indexed LP, for unit jobs.
    theta
        A number above 0 and at most 1.
    """
    theta = to_share(theta, "θ")
    return [next(t for t, done in _progress(xj) if done >= theta) for xj in lp.x]


def round_at(lp: Rectangles, theta: Number | float) -> Schedule:
    """Run Algorithm 1 on the θ-points for one θ.

    Parameters
    ----------
    lp
        A solution of the time-indexed LP, for unit jobs.
    theta
        A number above 0 and at most 1.
    """
    return job_driven(lp.instance, keys(lp, theta))


def breakpoints(lp: Rectangles) -> list[Fraction]:
    """List 0, 1, and each θ between them at which a θ-point jumps.

    Parameters
    ----------
    lp
        A solution of the time-indexed LP, for unit jobs.
    """
    return sorted({Fraction(0), *(done for xj in lp.x for _, done in _progress(xj))})


def sweep(lp: Rectangles) -> Sweep:
    """Find every schedule that Theorem 1.2 can return, each with its range of θ.

    The best of them costs at most 1 + √2 times the LP's value.

    Parameters
    ----------
    lp
        A solution of the time-indexed LP, for unit jobs.

    Examples
    --------
    >>> from twct.relax.time_indexed import solve_lp
    >>> lp = solve_lp(twct.examples.seven_unit_jobs())
    >>> len(sweep(lp).pieces)
    4
    """
    return Sweep.over(breakpoints(lp), lambda theta: round_at(lp, theta))
