"""List scheduling, job-driven and machine-driven, and Smith's rule."""

import heapq
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Generic

from twct.errors import InputError, UnsupportedError
from twct.graph import Time
from twct.instance import Instance
from twct.numbers import Number
from twct.pools import machine_pools, usable_machines
from twct.schedule import Schedule

Keys = Sequence[Number | float]


def order_by(instance: Instance, keys: Keys) -> list[int]:
    """List the jobs by non-decreasing key. Ties go to predecessors, then to the given order.

    Parameters
    ----------
    instance
        The jobs and machines.
    keys
        A number per job.
    """
    if len(keys) != instance.n:
        raise InputError(f"there are {len(keys)} keys for {instance.n} jobs")
    return sorted(instance.order, key=keys.__getitem__)


def ready_time(instance: Instance, j: int, end: Sequence[Number] | Mapping[int, Number]) -> Number:
    """Return the time by which a job is released and all its predecessors have ended.

    Parameters
    ----------
    instance
        The jobs and machines.
    j
        The job.
    end
        Completion times by job, for its predecessors at least.
    """
    return max([instance.r[j], *(end[a] for a in instance.preds[j])])


def job_driven(instance: Instance, keys: Keys) -> Schedule:
    """Algorithm 1: take the jobs by key, and start each as early as it fits, even in an old gap.

    It takes O(n²) time, whatever the durations.

    Parameters
    ----------
    instance
        Jobs on identical machines.
    keys
        A number per job. No job's key may be below a predecessor's.

    Examples
    --------
    >>> jobs = twct.Instance([2, 2, 1], releases=[1, 0, 0], machines=1)
    >>> job_driven(jobs, keys=[1, 2, 3]).start  # the last job fits in the gap before the first
    (1, 3, 0)
    """
    if instance.kind != "identical":
        raise UnsupportedError("job-driven list scheduling needs identical machines")
    profile: Profile[Number] = Profile(instance.m)
    end: dict[int, Number] = {}
    for j in order_by(instance, keys):
        if late := [a for a in instance.preds[j] if a not in end]:
            job, before = instance.jobs[j], instance.jobs[late[0]]
            raise InputError(f"the keys put job {job!r} before its predecessor {before!r}", [job])
        start, p = ready_time(instance, j, end), instance.p[j]
        if p:  # a milestone needs no machine
            start = profile.first_gap(start, p)
            profile.book(start, start + p)
        end[j] = start + p
    return assign_machines(instance, [end[j] - instance.p[j] for j in range(instance.n)])


class Profile(Generic[Time]):
    """A step function: `idle[k]` machines are idle from `times[k]` to `times[k + 1]`.

    Parameters
    ----------
    machines
        How many there are. At first all are idle for ever.
    """

    def __init__(self, machines: int) -> None:
        self.times: list[Time] = [0]
        self.idle = [machines]

    def first_gap(self, start: Time, length: Time) -> Time:
        """Return the first time at which a job finds an idle machine throughout.

        Parameters
        ----------
        start, length
            The earliest time to try, and the job's positive duration.
        """
        times, idle = self.times, self.idle
        k = bisect_right(times, start) - 1
        while k < len(times) and times[k] < start + length:
            if not idle[k]:  # all machines are busy, so try again after this step
                start = times[k + 1]
            k += 1
        return start

    def book(self, start: Time, end: Time) -> None:
        """Make one more machine busy for a while.

        Parameters
        ----------
        start, end
            The ends of a gap.
        """
        times, idle = self.times, self.idle
        first, last = self._split(start), self._split(end)
        for k in range(first, last):
            idle[k] -= 1
        for k in last, first:  # join equal steps, so that a full stretch is passed in one
            if k and idle[k] == idle[k - 1]:
                del times[k], idle[k]

    def _split(self, t: Time) -> int:
        """Make a step begin at time t, and return its position."""
        k = bisect_right(self.times, t)
        if self.times[k - 1] == t:
            return k - 1
        self.times.insert(k, t)
        self.idle.insert(k, self.idle[k - 1])
        return k


def assign_machines(instance: Instance, start: Sequence[Number]) -> Schedule:
    """Give jobs with known starts a machine each, using no more machines than ever overlap.

    Parameters
    ----------
    instance
        Jobs on machines of one speed.
    start
        Each job's start time.
    """
    machine: list[int | None] = [None] * instance.n
    running: list[tuple[Number, int]] = []  # a heap of (end, machine)
    idle: list[int] = []
    for j in sorted(range(instance.n), key=start.__getitem__):
        while running and running[0][0] <= start[j]:
            heapq.heappush(idle, heapq.heappop(running)[1])
        if instance.p[j] > 0:
            machine[j] = i = heapq.heappop(idle) if idle else len(running)
            heapq.heappush(running, (start[j] + instance.shortest[j], i))
    return Schedule(instance, start, machine)


def machine_driven(
    instance: Instance,
    keys: Keys | None = None,
    groups: Sequence[Sequence[int]] | None = None,
    group_of: Sequence[int] | None = None,
) -> Schedule:
    """Graham's list scheduling: no machine idles while a job that it may run is available.

    On identical machines the makespan is at most 2 - 1/m times the optimum (Graham 1969).

    Parameters
    ----------
    instance
        The jobs and machines. Unrelated machines need `groups`.
    keys
        A number per job. Available jobs go by least key, to the fastest idle machine. The default
        is the given order.
    groups, group_of
        If given, job j runs only on the machines `groups[group_of[j]]`.

    Examples
    --------
    >>> schedule = machine_driven(twct.Instance([1, 1, 2], machines=2))
    >>> schedule.start, schedule.makespan  # the optimum is 2
    ((0, 0, 1), 3)
    """
    if instance.kind == "unrelated" and not groups:
        raise UnsupportedError("machine-driven list scheduling needs identical or related machines")
    n = instance.n
    keys = range(n) if keys is None else keys
    groups = groups or [usable_machines(instance)]
    group_of = group_of or [0] * n
    # Each group has a heap of its idle machines, and one of its available jobs.
    idle = [sorted((-instance.speed(i), i) for i in group) for group in groups]
    available: list[list[tuple[Number | float, int]]] = [[] for _ in groups]
    waiting = [len(before) for before in instance.preds]
    start: list[Number] = [0] * n
    machine: list[int | None] = [None] * n
    # An event is (time, whether the job completes then or becomes available, job).
    events = sorted((instance.r[j], False, j) for j in range(n) if not waiting[j])
    while events:
        now = events[0][0]
        while events and events[0][0] == now:
            _, completes, j = heapq.heappop(events)
            if not completes and instance.p[j] > 0:
                heapq.heappush(available[group_of[j]], (keys[j], j))
                continue
            if (i := machine[j]) is None:  # a milestone completes as soon as it is available
                start[j] = now
            else:
                heapq.heappush(idle[group_of[j]], (-instance.speed(i), i))
            for k in instance.succs[j]:
                waiting[k] -= 1
                if not waiting[k]:
                    heapq.heappush(events, (max(now, instance.r[k]), False, k))
        for free, jobs in zip(idle, available, strict=True):
            while free and jobs:
                i, j = heapq.heappop(free)[1], heapq.heappop(jobs)[1]
                start[j], machine[j] = now, i
                heapq.heappush(events, (now + instance.time(i, j), True, j))
    return Schedule(instance, start, machine)


def smith_ratio(p: Number, w: Number) -> Number | float:
    """Return p/w, the key of Smith's rule. It is infinite for a job without weight.

    Parameters
    ----------
    p, w
        The job's duration and its weight.
    """
    return Fraction(p, w) if w else float("inf")


def smith_ranks(p: Sequence[Number], w: Sequence[Number]) -> list[int]:
    """Return whole numbers in the order of the ratios p/w, which sort much faster than those.

    Parameters
    ----------
    p, w
        Each job's duration, and its weight.
    """
    ratios = {pair: smith_ratio(*pair) for pair in set(zip(p, w, strict=True))}
    rank = {ratio: k for k, ratio in enumerate(sorted(set(ratios.values())))}
    ranks = {pair: rank[ratio] for pair, ratio in ratios.items()}
    return [ranks[pair] for pair in zip(p, w, strict=True)]


def smith(instance: Instance) -> Schedule:
    """Smith's rule: whenever a machine is idle, start the available job of least p/w.

    It is optimal for independent jobs on one machine, all released at once (Smith 1956).

    Parameters
    ----------
    instance
        Jobs on identical or related machines.

    Examples
    --------
    >>> smith(twct.Instance([3, 1, 2], weights=[1, 1, 4], machines=1)).start
    (3, 2, 0)
    """
    return machine_driven(instance, smith_ranks(instance.p, instance.w))


def smith_on(instance: Instance, machine: Sequence[int | None]) -> Schedule:
    """Run each machine's jobs by Smith's rule, which is their best order if all are released.

    Parameters
    ----------
    instance
        Jobs without precedence.
    machine
        Each job's machine, or `None` for a milestone.
    """
    p = [0 if i is None else instance.time(i, j) for j, i in enumerate(machine)]
    return in_sequence(instance, order_by(instance, smith_ranks(p, instance.w)), machine)


def in_sequence(
    instance: Instance, order: Sequence[int], machine: Sequence[int | None]
) -> Schedule:
    """Run each machine's jobs in a given order, each as early as that order allows.

    Parameters
    ----------
    instance
        The jobs and machines.
    order
        The jobs in a topological order.
    machine
        Each job's machine, or `None` for a milestone.
    """
    free: dict[int, Number] = {}
    start, end = list(instance.r), list(instance.r)
    for j in order:
        start[j] = end[j] = ready_time(instance, j, end)
        if (i := machine[j]) is not None:
            start[j] = max(start[j], free.get(i, 0))
            free[i] = end[j] = start[j] + instance.time(i, j)
    return Schedule(instance, start, machine)


def earliest_finish(
    instance: Instance,
    order: Sequence[int],
    pools: Sequence[Sequence[int]] | None = None,
    pool_of: Mapping[int, int] | None = None,
) -> Schedule:
    """Append each job in turn to the first free machine of the pool in which it finishes first.

    Parameters
    ----------
    instance
        The jobs and machines.
    order
        The jobs in a topological order.
    pools
        Lists of equal machines, each in increasing order. The default is `machine_pools`.
    pool_of
        If given, job j runs only on the machines `pools[pool_of[j]]`.
    """
    pools = pools or machine_pools(instance)
    # Each pool has a heap of its machines, by the time from which they are free.
    free: list[list[tuple[Number, int]]] = [[(0, i) for i in pool] for pool in pools]
    start, end = list(instance.r), list(instance.r)
    machine: list[int | None] = [None] * instance.n
    for j in order:
        start[j] = end[j] = ready = ready_time(instance, j, end)
        if instance.p[j] > 0:
            allowed = [pool_of[j]] if pool_of else range(len(pools))
            options = [(c, *free[c][0]) for c in allowed if instance.can_run(pools[c][0], j)]
            end[j], c, i = min((max(ready, t) + instance.time(i, j), c, i) for c, t, i in options)
            start[j], machine[j] = end[j] - instance.time(i, j), i
            heapq.heapreplace(free[c], (end[j], i))
    return Schedule(instance, start, machine)
