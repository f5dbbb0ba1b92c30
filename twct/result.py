"""What `solve` returns."""

import math
import sys
from dataclasses import dataclass, field, replace
from fractions import Fraction

from twct._display import as_html, as_text
from twct.errors import InputError
from twct.instance import Objective
from twct.numbers import Number, count, show
from twct.proof.certificate import Certificate
from twct.proof.checker import proved
from twct.schedule import Schedule

CERTIFICATE = "the certificate"  # the source of a bound that has passed the checker
LARGEST_FLOAT = int(sys.float_info.max) // 10**6  # with room to round it


@dataclass(frozen=True, repr=False)
class Result:
    """A checked schedule, and what is known about its distance from the optimum.

    A result never changes, compares by value, and shows as a table.

    Attributes
    ----------
    schedule
        A schedule that has passed the check.
    criterion
        The name of the objective that was minimised.
    algorithm
        The name of the algorithm that was asked for.
    lower_bound
        A number that is at most the optimum.
    guarantee
        The ratio to the optimum that is proved for what ran, or `None`.
    method
        A few words on what ran.
    interrupted
        Whether Ctrl-C cut `"auto"` or `"exact"` short.
    certificate
        The `Certificate` of the best bound that has one. Its `claim` is that bound.
    bound_source
        What `lower_bound` rests on: `"the certificate"`, or else `"an exhaustive search"`,
        `"an LP"` or `"an integer program"`. Those three leave no proof for `check` to verify.

    Examples
    --------
    Here a search showed that the schedule is optimal, and the certificate proves a little less.

    >>> result = twct.solve(twct.examples.six_jobs())
    >>> result.objective, result.lower_bound, result.gap
    (207, 207, 0.0)
    >>> result.checked, result.certificate.claim, result.bound_source
    (False, 205, 'an exhaustive search')
    """

    schedule: Schedule
    criterion: Objective
    algorithm: str
    lower_bound: Number
    guarantee: float | None
    method: str = ""
    interrupted: bool = False
    certificate: Certificate | None = field(default=None, compare=False)
    bound_source: str = field(default="an unknown source", compare=False)

    @property
    def objective(self) -> Number:
        """The schedule's cost, or its makespan if that was minimised."""
        return self.schedule.value(self.criterion)

    @property
    def problem(self) -> str:
        """The problem in three-field notation, such as `"P|prec|ΣwC"`."""
        return self.schedule.instance.notation(self.criterion)

    @property
    def checked(self) -> bool:
        """Whether the exact checker derived the whole of `lower_bound` from the certificate."""
        return self.certificate is not None and self.certificate.claim >= self.lower_bound

    @property
    def gap(self) -> float:
        """How far above the optimum the schedule can be, as `objective / lower_bound - 1`."""
        if self.objective == self.lower_bound:
            return 0.0
        if self.objective > self.lower_bound * LARGEST_FLOAT:
            return math.inf
        return float(Fraction(self.objective, self.lower_bound) - 1)

    def summary(self) -> dict[str, str]:
        """Return the facts that a result shows, as texts by their labels."""
        instance = self.schedule.instance
        gap = f"{_rounded_up(self.gap):.2%}" if self.gap >= 1e-4 else "below 0.01%"
        if math.isinf(self.gap):
            gap = "unbounded"
        jobs, machines = count(instance.n, "job"), count(instance.m, "machine")
        facts = {
            "problem": f"{self.problem}, {jobs} on {machines}",
            "algorithm": f"{self.algorithm}: {self.method}" if self.method else self.algorithm,
            "makespan" if self.criterion == "makespan" else "cost": show(self.objective, 10),
            "lower bound": show(self.lower_bound, 10, down=True),
            "gap": gap if self.gap else "0 (optimal)",
            "guarantee": f"{_rounded_up(self.guarantee):.12g} × optimum"
            if self.guarantee
            else "none",
        }
        if self.certificate and not self.checked:
            part = show(self.certificate.claim, 10, down=True)
            facts["certificate"] = (
                f"proves {part}; the rest comes from {self.bound_source}, and is unchecked"
            )
        return facts

    def __repr__(self) -> str:
        return as_text(self.summary().items())

    def _repr_html_(self) -> str:
        return as_html(self.summary().items(), header=False)


def check(schedule: Schedule, certificate: Certificate) -> Result:
    """Check a schedule, and derive a lower bound from a certificate.

    Both are done in exact arithmetic, and with no solver. A certificate that was edited, or is for
    another instance, is refused or proves less. It never proves anything false.

    Parameters
    ----------
    schedule
        Any schedule of the instance.
    certificate
        A proof about that instance, from a `Result` or from `read_certificate`.

    Returns
    -------
    Result
        Its `lower_bound` is as much of the certificate's claim as the certificate proves.

    Raises
    ------
    InfeasibleError
        If the schedule breaks a rule.
    InputError
        If the certificate does not fit the instance.

    Examples
    --------
    >>> result = twct.solve(twct.examples.six_jobs())
    >>> twct.check(result.schedule, result.certificate).lower_bound
    205
    """
    if not isinstance(schedule, Schedule) or not isinstance(certificate, Certificate):
        raise InputError("check takes a Schedule and a Certificate; a Result has both")
    bound = proved(certificate, schedule.check().instance)
    return Result(
        schedule,
        certificate.objective,
        "check",
        bound,
        guarantee=None,
        method="from a certificate",
        certificate=replace(certificate, claim=bound),
        bound_source=CERTIFICATE,
    )


def _rounded_up(x: float) -> float:
    """To four decimals, upwards, so that what is shown stays true."""
    return math.ceil(round(x * 10**4, 6)) / 10**4 if math.isfinite(x) else x
