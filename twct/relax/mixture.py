"""A solution of the configuration LP: for each machine, a distribution over sets of jobs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from twct.errors import InputError
from twct.instance import Edge, Instance
from twct.listing import smith_ratio
from twct.numbers import Number, show, simplify
from twct.pools import best_machine

Column = tuple[int, tuple[int, ...]]  # a machine or a pool, and a set of jobs


@dataclass(frozen=True, repr=False)
class Configurations:
    """A solution of the configuration LP.

    Each job but a milestone is covered with total probability exactly 1.

    Attributes
    ----------
    instance
        The instance that it is for.
    y
        `y[i, jobs]` is the probability that machine i runs just these jobs. With the rest of its
        probability it runs none.
    bound
        Σu plus each machine's least price, which is at most the optimum.
    u
        The jobs' multipliers.
    finished
        Whether this is the LP's optimum, to the accuracy that was asked for.
    """

    instance: Instance
    y: Mapping[Column, Number]
    bound: Number = 0
    u: tuple[Number, ...] = ()
    finished: bool = False

    def __post_init__(self) -> None:
        instance = self.instance
        load: dict[int, Number] = defaultdict(int)
        cover: list[Number] = [0] * instance.n
        for (i, jobs), y in self.y.items():
            known = 0 <= i < instance.m and len(set(jobs)) == len(jobs)
            known = known and all(0 <= j < instance.n and instance.can_run(i, j) for j in jobs)
            if not (known and isinstance(y, int | Fraction) and y > 0):
                raise InputError(
                    f"y[{i}, {jobs}] = {y} is no configuration; give a machine, distinct jobs that "
                    "can run on it, and a positive int or Fraction"
                )
            load[i] += y
            if load[i] > 1:
                raise InputError(f"the probabilities on {instance.machine_name(i)} exceed 1")
            for j in jobs:
                cover[j] += y
        for job, p, total in zip(instance.jobs, instance.p, cover, strict=True):
            if total != (wanted := int(p > 0)):
                raise InputError(f"job {job!r} is covered {show(total)} times, not {wanted}")

    @cached_property
    def z(self) -> dict[Edge, Number]:
        """`z[i, j]` is how much of job j is on machine i. These are the marginals of y."""
        z: dict[Edge, Number] = defaultdict(int)
        for (i, jobs), y in self.y.items():
            for j in jobs:
                z[i, j] += y
        return {e: simplify(z[e]) for e in sorted(z)}

    def cost_on(self, machine: int) -> Number:
        """Return what the LP pays for one machine.

        Parameters
        ----------
        machine
            The machine's number.
        """
        own = [(jobs, y) for (i, jobs), y in self.y.items() if i == machine]
        return simplify(sum(y * set_cost(self.instance, machine, jobs) for jobs, y in own))

    @cached_property
    def value(self) -> Number:
        """The LP's cost, over all machines."""
        return simplify(sum(y * set_cost(self.instance, *column) for column, y in self.y.items()))

    def __repr__(self) -> str:
        return f"<Configurations: {len(self.y)} sets, value {show(self.value, 10)}>"


def set_cost(instance: Instance, i: int, jobs: Iterable[int]) -> Number:
    """Return Σ w_j C_j of some jobs on one machine, in Smith's order.

    Parameters
    ----------
    instance
        The jobs and machines.
    i, jobs
        The machine, and the jobs that it runs.
    """
    order = sorted(jobs, key=lambda j: smith_ratio(instance.time(i, j), instance.w[j]))
    ends = accumulate(instance.time(i, j) for j in order)
    return sum(instance.w[j] * end for j, end in zip(order, ends, strict=True))


def on_machines(
    instance: Instance, pools: Sequence[Sequence[int]], solution: Mapping[Column, Fraction]
) -> dict[Column, Number]:
    """Turn a solver's solution for pools into a feasible y for single machines.

    Each pool's sets fill its machines one after another. Then each job's cover is mended to be
    exactly 1, which also gives the jobs without weight a machine.

    Parameters
    ----------
    instance
        The jobs and machines.
    pools
        The machines of each pool.
    solution
        The solver's value for each `(pool, jobs)`.
    """
    y: dict[tuple[int, frozenset[int]], Fraction] = defaultdict(Fraction)
    room = {i: Fraction(1) for pool in pools for i in pool}
    for (c, jobs), left in sorted(solution.items(), key=lambda item: -item[1]):
        for i in pools[c]:
            if part := min(left, room[i]):
                y[i, frozenset(jobs)] += part
                room[i] -= part
                left -= part
    for i, rest in room.items():
        y[i, frozenset()] += rest
    for j in range(instance.n):
        if instance.p[j]:
            _cover_once(y, j, best_machine(instance, j))
    return {(i, tuple(sorted(jobs))): simplify(v) for (i, jobs), v in y.items() if jobs and v}


def _cover_once(y: dict[tuple[int, frozenset[int]], Fraction], j: int, fastest: int) -> None:
    """Take job j out of some sets, or put it into some on its fastest machine."""
    excess = sum(v for (_, jobs), v in y.items() if j in jobs) - Fraction(1)
    if excess > 0:
        donors = [(i, jobs) for i, jobs in y if j in jobs]
    else:
        donors = [(i, jobs) for i, jobs in y if j not in jobs and i == fastest]
    left = abs(excess)
    for i, jobs in donors:
        if part := min(left, y[i, jobs]):
            y[i, jobs] -= part
            y[i, jobs ^ {j}] += part
            left -= part
