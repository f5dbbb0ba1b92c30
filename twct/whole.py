"""An instance in whole numbers, which is the form that the LPs, the checker and the engine use."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import cast

from twct.instance import Instance, Objective
from twct.numbers import Number, divide
from twct.pools import machine_pools
from twct.schedule import Schedule


class Whole:
    """The same problem in its plainest form, so that no answer depends on the choice of units.

    Time is counted in *ticks*, the largest time that divides every duration and release date, and
    weight in the largest unit that divides every weight. Some optimal schedule then has whole
    starts and a whole cost. A *pool* is a set of machines that no job can tell apart.

    Attributes
    ----------
    original
        The instance as it was given.
    instance
        That instance in these units. If there is only one pool, its machines are identical.
    p, r, w
        Each job's duration on the machine that suits it best, its release date and its weight.
    pools, sizes
        The machines of each pool, and how many they are.
    power
        The most work, measured by `p`, that all the machines together do in one tick.
    """

    def __init__(self, original: Instance) -> None:
        instance = original.in_ticks()
        if original.weight_unit != 1:
            instance = instance._with(w=tuple(w // original.weight_unit for w in instance.w))
        self.pools = machine_pools(instance)
        if instance.kind != "identical" and len(self.pools) == 1:
            instance = instance._with(p=instance.shortest, speeds=None, times=None)
        self.original, self.instance, self.n = original, instance, instance.n
        self.p = list(map(int, instance.shortest))
        self.r = list(map(int, instance.r))
        self.w = list(map(int, instance.w))
        self.sizes = list(map(len, self.pools))
        fastest = max(instance.speeds or [1])
        self.slowness = [Fraction(fastest, instance.speed(pool[0])) for pool in self.pools]
        self.power = sum((k / slow for k, slow in zip(self.sizes, self.slowness)), Fraction(0))

    def unit(self, objective: Objective) -> Number:
        """What one unit of the objective is worth in the original instance."""
        return self.original.tick * (1 if objective == "makespan" else self.original.weight_unit)

    def converted(self, schedule: Schedule) -> Schedule:
        """A schedule of the original instance, in ticks."""
        start = [divide(s, self.original.tick) for s in schedule.start]
        return Schedule(self.instance, start, schedule.machine)

    def restored(self, schedule: Schedule) -> Schedule:
        """A schedule in ticks, as one of the original instance."""
        start = [s * self.original.tick for s in schedule.start]
        return Schedule(self.original, start, schedule.machine)

    def times(self, c: int) -> list[int | None]:
        """Each job's duration in pool c: None if it cannot run there, and 0 for a milestone."""
        if self.instance.times:
            column = [row[self.pools[c][0]] for row in self.instance.times]
            return cast(list[int | None], [time if p else 0 for p, time in zip(self.p, column)])
        top, bottom = self.slowness[c].as_integer_ratio()
        return [p * top // bottom for p in self.p]

    @cached_property
    def options(self) -> list[list[tuple[int, int]]]:
        """For each job but a milestone, the pools that can run it, with its duration there."""
        by_job = zip(*map(self.times, range(len(self.pools))))
        return [[(c, time) for c, time in enumerate(times) if time] for times in by_job]

    def load(self, work: int) -> int:
        """The least number of ticks in which the machines can do so much work."""
        return -(-work * self.power.denominator // self.power.numerator)

    @cached_property
    def horizon(self) -> int:
        """Some optimal schedule ends by then: after the last release it never stops altogether."""
        if self.instance.times:
            work = sum(max(time or 0 for time in row) for row in self.instance.times)
        else:
            work = sum(self.p) * max(self.slowness)
        return max(self.r) + int(work)


def smith_shift(w: Iterable[int]) -> int:
    """Ratios p/w that differ do so by at least 1/max(w)², which this shift makes at least 1."""
    return 2 * max(w, default=0).bit_length()


def smith_order(p: dict[int, int], w: Sequence[int] | dict[int, int]) -> list[int]:
    """The jobs that have a duration in p, by increasing p/w exactly. Their weights are positive."""
    shift = smith_shift(w[j] for j in p)
    return sorted(p, key=lambda j: (p[j] << shift) // w[j])
