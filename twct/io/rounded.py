"""From times written in decimals back to exact ones.

On a machine of speed 3 a job may end at 1/3, which a file can only approximate. No check is ever
relaxed for that: we look for exact times that the written ones stand for, and check those.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction

from twct import graph
from twct.errors import InfeasibleError
from twct.instance import Instance
from twct.numbers import Number, gcd, show, simplify, terminates
from twct.schedule import Schedule

Ends = Sequence[Number | None]  # as the file states them, if it does
Reading = Callable[[Number, Number], bool]  # whether a written time may stand for an exact one


def meant(written: Schedule, ends: Ends) -> tuple[Schedule, bool]:
    """The feasible schedule that the times stand for, read as strictly as possible.

    The flag says whether they had been rounded, by more than floating point would.
    """
    if not (found := _violations(written, ends, operator.eq)):
        return written, False
    if not written.misplaced():
        precision = Precision(written.instance)
        for reading in (precision.is_noise, precision.is_rounded):
            schedule = _restore(written, ends, reading)
            if not (found := _violations(schedule, ends, reading)):
                return schedule, not all(map(precision.is_noise, written.start, schedule.start))
    raise InfeasibleError.listing(found)


def _violations(schedule: Schedule, ends: Ends, reading: Reading) -> list[str]:
    """The broken rules, among them each stated end that cannot stand for the real one."""
    return schedule.misplaced() or schedule.violations() + [
        f"job {job!r} starts at {show(start)} and so ends at {show(end)}, not at {show(stated)}"
        for job, start, end, stated in zip(
            schedule.instance.jobs, schedule.start, schedule.end, ends, strict=True
        )
        if stated is not None and not reading(stated, end)
    ]


def _restore(written: Schedule, ends: Ends, reading: Reading) -> Schedule:
    """Move each start to when the job becomes ready, or else to a tick, if it can mean that."""
    instance = written.instance
    start, end = list(written.start), list(written.end)
    # Jobs take their turns by written start, but never before a predecessor.
    turn = graph.earliest_starts(instance.preds, instance.order, [0] * instance.n, start)
    free: dict[int | None, Number] = {}  # when each machine's last job ends
    for j in sorted(instance.order, key=turn.__getitem__):
        time, length, stated = start[j], end[j] - start[j], ends[j]
        i = written.machine[j] if length else None
        ready = max([instance.r[j], free.get(i, 0), *(end[a] for a in instance.preds[j])])
        nearest_tick = round(Fraction(time, instance.tick)) * instance.tick
        for s in (ready, nearest_tick):
            if s >= ready and reading(time, s) and (stated is None or reading(stated, s + length)):
                start[j], end[j] = simplify(s), simplify(s + length)
                break
        if i is not None:
            free[i] = end[j]
    return Schedule(instance, start, written.machine)


class Precision:
    """How near to an exact time of this instance a written time must be, to stand for it."""

    def __init__(self, instance: Instance) -> None:
        given = {p for row in instance.times or [instance.p] for p in row if p} | {1, *instance.r}
        self.unit = gcd(filter(terminates, given))  # all the instance's decimals are multiples
        self.tick, self.shortest = instance.tick, min(filter(None, instance.shortest), default=1)
        self.step = min(self.unit, self.shortest)

    def is_noise(self, time: Number, exact: Number) -> bool:
        """Whether they agree to 13 digits, as floats do, and to 1/10,000 of a step."""
        return abs(Fraction(time) - exact) * 10**13 <= min(exact, self.step * 10**9)

    def is_rounded(self, time: Number, exact: Number) -> bool:
        """Only a time with more decimals than the instance's own numbers may have been rounded."""
        is_long = not terminates(exact) or (exact % self.tick == 0 and exact % self.unit)
        slack = min(_half_last_place(time), Fraction(self.shortest, 10)) if is_long else 0
        return self.is_noise(time, exact) or -slack <= time - exact <= slack

    def digits(self, makespan: Number) -> int:
        """Significant digits enough for a rounding to count as noise."""
        return max(17, len(str(makespan // self.step)) + 7)


def _half_last_place(time: Number) -> Number:
    """Half a unit in the last decimal, counting at least two. A fraction such as 1/3 is exact."""
    decimals = len(show(time).partition(".")[2])
    return Fraction(1, 2 * 10 ** max(2, decimals)) if terminates(time) else 0
