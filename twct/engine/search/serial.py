"""The serial scheme: take the jobs in order, and give each the first gap that holds it.

On identical machines this is the paper's Algorithm 1. Here it runs on any machines, and backwards
too. It works in whole numbers, and is written for speed.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from twct.engine.problem import Problem
from twct.graph import Adjacency, earliest_starts
from twct.listing import Profile, in_sequence, order_by
from twct.schedule import Schedule
from twct.whole import Whole


def serial(
    whole: Whole, order: Sequence[int], preds: Adjacency, release: Sequence[int]
) -> tuple[list[int], list[int]]:
    """Each job's end and pool, if each in turn goes where it ends first."""
    profiles: list[Profile[int]] = [Profile(size) for size in whole.sizes]
    end, pool = list(release), [0] * whole.n
    for j in order:
        for a in preds[j]:
            if end[a] > end[j]:
                end[j] = end[a]
        if whole.p[j]:
            gaps = [(profiles[c].first_gap(end[j], p) + p, c, p) for c, p in whole.options[j]]
            end[j], pool[j], p = min(gaps)
            profiles[pool[j]].book(end[j] - p, end[j])
    return end, pool


def on_machines(whole: Whole, end: Mapping[int, int], pool: Mapping[int, int]) -> Schedule:
    """Give each job, by start time, the first free machine of its pool. Any others go last."""
    instance, length = whole.instance, [dict(options) for options in whole.options]
    start = {j: end[j] - length[j].get(pool[j], 0) for j in end}
    order = order_by(instance, [start.get(j, math.inf) for j in range(whole.n)])
    free = {i: 0 for machines in whole.pools for i in machines}
    machine: list[int | None] = [None] * whole.n
    for j in order:
        if whole.p[j]:
            c = pool.get(j, min(length[j]))
            machine[j] = i = min(whole.pools[c], key=free.__getitem__)
            free[i] = end.get(j, free[i] + length[j][c])
    return in_sequence(instance, order, machine)


def heft(problem: Problem) -> Schedule:
    """HEFT (Topcuoglu, Hariri and Wu): the longest remaining chain of mean durations goes first."""
    whole, instance = problem.whole, problem.instance
    mean = np.ma.masked_invalid(problem.durations).mean(axis=1).data
    tails = earliest_starts(problem.succs, instance.order[::-1], mean.tolist(), [0.0] * whole.n)
    end, pool = serial(whole, order_by(instance, (-mean - tails).tolist()), problem.preds, whole.r)
    return on_machines(whole, dict(enumerate(end)), dict(enumerate(pool)))
