"""Two later algorithms for unrelated machines: Im and Li's 1.8786, and Li's 1.36."""

from contextlib import suppress
from fractions import Fraction

from twct.algorithms.base import Outcome, Request
from twct.algorithms.unrelated import best_draw
from twct.errors import LimitError
from twct.instance import Instance
from twct.proof.certificate import Rewards
from twct.proof.checker import Checker
from twct.relax import configuration
from twct.relax.solver import LATE, certified
from twct.rounding import iterative, offsets
from twct.whole import Whole

LI_RATIO = 1.36  # the rounding's 1.358, with room for an LP that is not solved exactly
ENOUGH = float(Fraction(LI_RATIO) / iterative.RATIO)  # the most that the LP's value / bound may be


def im_li(instance: Instance, request: Request) -> Outcome:
    """A 1.8786-approximation for R|r_j|ΣwC."""
    name = "Im and Li's offsets"
    return best_draw(instance, request, offsets.round_with_offsets, offsets.RATIO, name)


def li_iterative(instance: Instance, request: Request) -> Outcome:
    """A 1.36-approximation for R||ΣwC, with no randomness."""
    lp = configuration.solve_lp(instance, request.deadline)
    if not lp.finished and lp.value > Fraction(ENOUGH) * lp.bound:
        too_slow = (
            "the configuration LP was not solved within its limits on work and memory; round the "
            "durations to fewer digits, or use the algorithm `auto`"
        )
        raise LimitError(LATE if request.expired() else too_slow)
    schedule = iterative.round_deterministically(instance, lp.z)
    bound, certificate = lp.bound, None
    with suppress(LimitError):  # the rewards would take too long to check
        certificate = Checker(Whole(instance), request.objective).certify(rewards_of(lp))
        bound = certificate.claim
    method = "Li's iterative rounding of the configuration LP"
    guarantee = certified(LI_RATIO, schedule.cost, bound)
    return Outcome(schedule, bound, guarantee, method, certificate=certificate)


def rewards_of(lp: configuration.Configurations) -> Rewards:
    """The LP's multipliers, as a certificate's integers."""
    unit = Fraction(lp.instance.tick * lp.instance.weight_unit, configuration.DENOMINATOR)
    return Rewards(configuration.DENOMINATOR, tuple(u // unit for u in lp.u))
