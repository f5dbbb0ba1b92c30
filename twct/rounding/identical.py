"""Theorem 1.1: list-schedule by C_j - (1 - θ) p_j, with θ uniform in (0, 1/2].

With C from the time-indexed LP, each job's expected completion time is at most (2 + 2 ln 2) C_j.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from twct.errors import InputError
from twct.instance import Instance
from twct.listing import job_driven
from twct.numbers import Number, to_parameter
from twct.rounding.sweep import Sweep
from twct.schedule import Schedule

#: The ratio of Theorem 1.1.
RATIO = 2 + 2 * math.log(2)
HALF = Fraction(1, 2)


def keys(instance: Instance, C: Sequence[Number], theta: Number | float) -> list[Number]:
    """Return each job's key C_j - (1 - θ) p_j, which the paper calls M^θ_j.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    C
        The LP's completion times.
    theta
        A number from 0 to 1/2.
    """
    theta = to_parameter(theta, "θ")
    if theta > HALF:
        raise InputError(f"θ is {theta}; give a value from 0 to 1/2")
    return [c - (1 - theta) * p for c, p in zip(C, instance.p, strict=True)]


def round_at(instance: Instance, C: Sequence[Number], theta: Number | float) -> Schedule:
    """Run Algorithm 1 on the keys for one θ.

    At θ = 1/2 this is the algorithm of Munier, Queyranne and Schulz.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    C
        The LP's completion times.
    theta
        A number from 0 to 1/2.
    """
    return job_driven(instance, keys(instance, C, theta))


def breakpoints(instance: Instance, C: Sequence[Number]) -> list[Fraction]:
    """List 0, 1/2, and each θ between them at which two keys cross.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    C
        The LP's completion times.
    """
    # A job's key is the line s + θp. It can overtake only keys that start higher and rise slower.
    lines = sorted({(c - p, p) for c, p in zip(C, instance.p, strict=True)})
    cuts = {Fraction(0), HALF}
    for k, (s, p) in enumerate(lines):
        reach = s + HALF * p
        for later_s, later_p in lines[k + 1 :]:
            if later_s >= reach:
                break
            if later_p < p:
                cuts.add(min(HALF, Fraction(later_s - s, p - later_p)))
    return sorted(cuts)


def sweep(instance: Instance, C: Sequence[Number]) -> Sweep:
    """Find every schedule that Theorem 1.1 can return, each with its range of θ.

    The best of them costs at most 2 + 2 ln 2 times the LP's value.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    C
        The LP's completion times.

    Examples
    --------
    >>> from twct.relax.time_indexed import solve_lp
    >>> jobs = twct.examples.six_jobs()
    >>> lp = solve_lp(jobs)
    >>> outcomes = sweep(jobs, lp.C)
    >>> outcomes.best.cost, outcomes.expected_cost <= RATIO * lp.value
    (207, True)
    """
    return Sweep.over(breakpoints(instance, C), lambda theta: round_at(instance, C, theta))
