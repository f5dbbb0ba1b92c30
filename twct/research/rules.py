"""What a rounding rule is, and how one is measured on one LP solution."""

import math
import reprlib
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any

from numpy import ndarray
from numpy.random import Generator, default_rng

from twct.errors import InfeasibleError, InputError, UnsupportedError
from twct.instance import Instance
from twct.listing import Keys, job_driven
from twct.numbers import Number
from twct.relax import time_indexed, unrelated
from twct.relax.time_indexed import Rectangles
from twct.rounding import identical, unit
from twct.schedule import Schedule

Solution = Any  # of any relaxation: it has an `instance` and a `value`
Rule = Callable[[Solution, Generator], Keys | Schedule]
Measurement = tuple[Fraction | float, float | None, str | None]  # a Score's ratio, error, violation

SLACK = 1e-9  # by which a distribution function in floating point may fall, or miss 1


@dataclass(frozen=True)
class RandomTheta:
    """The paper's rule with any distribution of θ. Its mean is found exactly, and not sampled.

    At a θ where the list changes, the jobs keep the order that they have just below it.

    Parameters
    ----------
    cdf
        The probability that θ ≤ t, as a function of t. It is given fractions, and if it returns
        fractions the mean has no rounding error.
    points
        By default the keys are those of Theorem 1.1, and θ lies in (0, 1/2]. If true they are
        the θ-points of Theorem 1.2, and θ lies in (0, 1].

    Examples
    --------
    >>> from twct.research import compare, hogs
    >>> rules = {"uniform": RandomTheta(lambda t: 2 * t)}
    >>> [score] = compare(rules, {"hogs": [hogs(4, 4, 15)]}).scores["hogs", "uniform"]
    >>> score.ratio
    Fraction(261, 140)
    """

    cdf: Callable[[Any], Any]
    points: bool = False

    def __call__(self, lp: Rectangles, rng: Generator) -> Keys:
        thetas, chances = zip(*self._pieces(lp), strict=True)
        return self._keys(lp, thetas[rng.choice(len(thetas), p=list(map(float, chances)))])

    def _keys(self, lp: Rectangles, theta: Fraction) -> Keys:
        return unit.keys(lp, theta) if self.points else identical.keys(lp.instance, lp.C, theta)

    def _pieces(self, lp: Rectangles) -> list[tuple[Fraction, Fraction]]:
        """One θ from each range on which the list stays the same, and the range's probability."""
        if not isinstance(lp, Rectangles):
            raise InputError("a RandomTheta rounds only solutions of the LP for identical machines")
        cuts = unit.breakpoints(lp) if self.points else identical.breakpoints(lp.instance, lp.C)
        below = [Fraction(0), *map(self._up_to, cuts[1:])]
        chances = [b - a for a, b in pairwise(below)]
        advice = f"give the probability that θ ≤ t, which rises to 1 at t = {cuts[-1]}"
        if min(chances) < -SLACK:
            raise InputError(f"the distribution function falls; {advice}")
        if abs(below[-1] - 1) > SLACK:
            raise InputError(f"the distribution function reaches {float(below[-1]):g}; {advice}")
        middles = [(a + b) / 2 for a, b in pairwise(cuts)]
        return [(theta, chance) for theta, chance in zip(middles, chances) if chance > 0]

    def _up_to(self, t: Fraction) -> Fraction:
        try:
            chance = self.cdf(t)
        except TypeError:  # NumPy's and SciPy's functions take no fractions
            chance = self.cdf(float(t))
        return chance if isinstance(chance, Fraction) else Fraction(float(chance))


@dataclass(frozen=True, repr=False)
class Score:
    """How one rule did on one instance.

    Attributes
    ----------
    lp
        The LP solution that the rule was given.
    ratio
        The rule's mean cost over the value of `lp`. It is infinite if there is a `violation`.
    error
        The standard error of `ratio`, or None if that is exact.
    violation
        What was wrong with a schedule of the rule, if anything.
    """

    lp: Solution
    ratio: Fraction | float
    error: float | None
    violation: str | None

    @property
    def instance(self) -> Instance:
        """The instance of `lp`."""
        instance: Instance = self.lp.instance
        return instance

    def __repr__(self) -> str:
        if self.violation:
            return f"infeasible on {self.instance!r}: {self.violation}"
        margin = "(exact)" if self.error is None else f"± {self.error:.4f}"
        return f"ratio {float(self.ratio):.4f} {margin} on {self.instance!r}"


def papers_lp(instance: Instance) -> Solution:
    """The solver's solution of the time-indexed LP that the paper uses for such machines."""
    if instance.kind == "identical":
        return time_indexed.solve_lp(instance)
    return unrelated.solve_lp(instance)


def measure(rule: Rule, lp: Solution, draws: int, seed: Sequence[int]) -> Measurement:
    if not callable(rule):
        raise InputError("a rule must be a function of an LP solution and a generator")
    try:
        if isinstance(rule, RandomTheta):
            pieces = rule._pieces(lp)
            mean = sum(chance * _cost(lp, rule._keys(lp, theta)) for theta, chance in pieces)
            return _ratio(mean, lp), None, None
        rng = default_rng(seed)
        first, second = rule(lp, rng), rule(lp, rng)
        costs = [_cost(lp, first)]
        if _position(rng) == _position(default_rng(seed)):
            if _contents(first) != _contents(second):
                raise InputError(
                    "the rule gave two different answers without using its generator; draw "
                    "every random number from its second argument"
                )
            return _ratio(costs[0], lp), None, None
        costs += [_cost(lp, second), *(_cost(lp, rule(lp, rng)) for _ in range(draws - 2))]
    except InfeasibleError as error:
        return math.inf, None, str(error)
    ratios = [float(_ratio(cost, lp)) for cost in costs]
    return statistics.fmean(ratios), statistics.stdev(ratios) / math.sqrt(draws), None


def _cost(lp: Solution, answer: Any) -> Number:
    """The cost of what a rule returned. Raises `InfeasibleError` if it breaks a constraint."""
    if isinstance(answer, Schedule):
        if answer.instance != lp.instance:
            raise InfeasibleError("the schedule is for another instance than lp.instance")
        return answer.check().cost
    keys = _contents(answer)
    if len(keys) != lp.instance.n or not all(isinstance(k, Real) and k == k for k in keys):
        raise InputError(
            f"the rule returned {reprlib.repr(answer)}; return a Schedule, or a list of "
            f"{lp.instance.n} numbers, one key for each job"
        )
    try:
        return job_driven(lp.instance, keys).cost
    except UnsupportedError:
        raise InputError("keys cannot choose among unequal machines; return a Schedule") from None
    except InputError as error:  # the keys put a job before its predecessor
        raise InfeasibleError(str(error)) from None


def _contents(answer: Any) -> list[Any]:
    """Keys as a list, even if they came as an array, and anything else as a list of one."""
    return list(answer) if isinstance(answer, Sequence | ndarray) else [answer]


def _ratio(cost: Number, lp: Solution) -> Fraction:
    if cost and not lp.value:
        raise InputError("the LP's value is 0, so the rule's cost has no ratio to it")
    return cost / Fraction(lp.value) if lp.value else Fraction(1)


def _position(rng: Any) -> object:
    """Whatever changes when a generator is used, or spawns another."""
    return rng.bit_generator.state, rng.bit_generator.seed_seq.n_children_spawned
