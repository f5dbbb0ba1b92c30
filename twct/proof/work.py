"""How much work a certificate may ask for, since it may come from anyone.

Most of a check takes one pass over the certificate and one over the instance. These are the limits
on all that does not. `book/reference/limits.md` states them.
"""

import math
from collections.abc import Iterator
from dataclasses import fields

from twct.errors import LimitError
from twct.limits import MAX_CHECK_STEPS, MAX_DIGITS, MAX_KNAPSACK_SETS, MAX_TRIAL_STEPS
from twct.proof.certificate import Argument, Load, Prices, Rewards, Tangent
from twct.whole import Whole


def check_lengths(jobs: Whole, argument: Argument) -> None:
    """Refuse very long numbers, whose products and quotients take more than linear time.

    The engine's multipliers are floats, times the horizon squared, times a weight. They are below
    the limit by hundreds of digits.
    """
    largest = 10**MAX_DIGITS * (1 + jobs.horizon) ** 2 * (1 + sum(jobs.w))
    parts = tuple(getattr(argument, part.name) for part in fields(argument))
    if any(abs(number) > largest for number in _numbers(parts)):
        raise LimitError(
            f"the certificate has a number above the limit, which is 10^{MAX_DIGITS} times "
            "the total weight times the square of the horizon"
        )


def _numbers(part: object) -> Iterator[int]:
    if isinstance(part, int):
        yield part
    elif isinstance(part, tuple | list):
        for entry in part:
            yield from _numbers(entry)


def check_steps(jobs: Whole, argument: Argument) -> None:
    """Refuse an argument that would look at each job too many times."""
    match argument:
        case Prices():
            looks = sum(len(pieces) + 1 for _, pieces in argument.tariffs)
            what = "pieces of its tariffs"
        case Tangent() | Rewards() | Load(rates=[_, *_]) if not jobs.instance.times:
            looks, what = len(jobs.pools), "speeds"  # a table of times is itself that large
        case _:
            return
    if jobs.n * looks > MAX_CHECK_STEPS:
        raise LimitError(
            f"the certificate needs a step for each of {jobs.n:,} jobs and {looks:,} {what}, "
            f"and the limit is {MAX_CHECK_STEPS:,} steps"
        )


def knapsack_steps(jobs: Whole, argument: Rewards) -> float:
    """How many steps the knapsacks get: all that they need, if that is sure to be within limits.

    The sets that are kept differ in length, and no job ends in one later than its reward pays for.
    Where that proves too little, only trying shows the size. The trial is short, so that a refusal
    is quick.
    """
    paid_for = (u // (w * argument.denominator) for u, w in zip(argument.rewards, jobs.w) if w)
    sets = 1 + min(jobs.horizon, max(paid_for, default=0))
    sure = sets <= MAX_KNAPSACK_SETS and sets * jobs.n * len(jobs.pools) <= MAX_CHECK_STEPS
    return math.inf if sure else MAX_TRIAL_STEPS


def check_knapsack(sets: int, steps_left: float) -> None:
    """Refuse a knapsack that has grown too large, or has used up its trial."""
    if sets > MAX_KNAPSACK_SETS or steps_left < 0:
        raise LimitError(
            "the certificate's rewards make too large a knapsack; the limit is "
            f"{MAX_KNAPSACK_SETS:,} sets at one time, and {MAX_TRIAL_STEPS:,} steps in all"
        )
