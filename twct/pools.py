"""Machines that no job can tell apart."""

from collections import defaultdict
from operator import itemgetter

from twct.instance import Instance


def usable_machines(instance: Instance) -> range:
    """Return the machines that may get work. Of identical ones, n are always enough.

    Parameters
    ----------
    instance
        The jobs and machines.
    """
    return range(min(instance.m, instance.n) if instance.kind == "identical" else instance.m)


def best_machine(instance: Instance, j: int) -> int:
    """Return the first of the machines that run a job in the least time.

    Parameters
    ----------
    instance
        The jobs and machines.
    j
        The job.
    """
    if instance.times:
        return instance.times[j].index(instance.p[j])
    return instance.speeds.index(max(instance.speeds)) if instance.speeds else 0


def machine_kind(instance: Instance, i: int) -> object:
    """Return all that jobs can tell of a machine: its speed, or its column of durations.

    Parameters
    ----------
    instance
        The jobs and machines.
    i
        The machine.
    """
    return tuple(map(itemgetter(i), instance.times)) if instance.times else instance.speed(i)


def machine_pools(instance: Instance) -> list[list[int]]:
    """Group the machines into pools, within which every job takes the same time on each.

    No pool lists more than n machines.

    Parameters
    ----------
    instance
        The jobs and machines.

    Examples
    --------
    >>> machine_pools(twct.Instance([3, 4], speeds=[1, 2, 1]))
    [[0, 2], [1]]
    """
    if instance.kind == "identical":
        return [list(usable_machines(instance))]
    pools = defaultdict(list)
    for i in range(instance.m):
        pools[machine_kind(instance, i)].append(i)
    return [pool[: instance.n] for pool in pools.values()]
