"""The midpoint bound: midpoints do no better than on one machine of the total speed."""

from fractions import Fraction

from twct.proof.certificate import Midpoints
from twct.proof.common import moved_weight, require, require_naturals
from twct.whole import Whole, smith_order


def bound(jobs: Whole, head: list[int], argument: Midpoints) -> Fraction:
    """Split the cost into four sums over midpoints M_j, and bound each. All terms are doubled."""
    p, held = jobs.p, argument.held or (0,) * jobs.n
    require(len(held) == jobs.n, "is for another number of jobs")
    require_naturals(held, "held weight")
    gained, handed = moved_weight(jobs, argument.transfers)
    total, left = 0, {}
    for j, weight in enumerate(jobs.w):
        w = weight * argument.denominator
        total += w * p[j]  # C_j - M_j ≥ p_j/2
        total += (gained[j] + handed[j]) * p[j]  # M_k - M_j ≥ (p_j + p_k)/2 if j precedes k
        total += held[j] * (2 * head[j] + p[j])  # M_j ≥ h_j + p_j/2
        rest = w + gained[j] - handed[j] - held[j]
        if rest > 0:
            left[j] = rest
        elif rest < 0:  # a debt is largest if the job is as late as can be
            total += 2 * rest * jobs.horizon

    done = packed = 0
    for j in smith_order({j: p[j] for j in left}, left):
        packed += left[j] * (2 * done + p[j])
        done += p[j]
    total += 2 * min(jobs.r) * sum(left.values())
    return (total + packed / jobs.power) / (2 * argument.denominator)
