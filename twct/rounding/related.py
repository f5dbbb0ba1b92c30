"""Theorem 1.3: group the machines by speed, give each job a group, and list-schedule.

Speeds within a group differ by less than a factor γ, and K groups have machines. The makespan is
at most 2(γ + K + 1) times the LP's. Batches of doubling length carry that over to Σ w_j C_j.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate

from twct.errors import InputError
from twct.instance import Instance
from twct.listing import Keys, earliest_finish, machine_driven, order_by
from twct.numbers import Number, to_number
from twct.pools import machine_pools, usable_machines
from twct.relax.intervals import Intervals
from twct.relax.related import Assignment, speed_counts
from twct.schedule import Schedule

Parts = Mapping[Number, Fraction]  # one job's part at each speed


def gamma(m: int) -> Number:
    """Return the paper's γ = ln m / ln ln m.

    Below m = 16, where that formula misbehaves, return its least value, e.

    Parameters
    ----------
    m
        The number of machines.
    """
    return to_number(math.log(m) / math.log(math.log(m)) if m >= 16 else math.e, "γ")


def group_count(m: int, gamma: Number) -> int:
    """Return K, the least whole number from 1 up with γ^K ≥ m.

    Parameters
    ----------
    m
        The number of machines.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    if gamma <= 1:
        raise InputError(f"γ is {gamma}; give a value above 1")
    K, power = 1, gamma
    while power < m:
        K, power = K + 1, power * gamma
    return K


@dataclass(frozen=True)
class Loss:
    """The guarantee of a rounding for makespan, in two parts.

    Attributes
    ----------
    chain, load
        The makespan is at most `chain` times the LP's largest C_j, plus `load` times its largest
        load.
    """

    chain: float
    load: float

    @property
    def makespan(self) -> float:
        """The ratio for makespan."""
        return self.chain + self.load

    @property
    def weighted(self) -> float:
        """The ratio for Σ w_j C_j. It is a little below the 16 × `makespan` of Theorem 4.1."""
        return 8 * (self.chain + 2 * self.load)


def _loss(gamma: Number, K: int) -> Loss:
    """Claims 4.2 and 4.3."""
    return Loss(float(2 * gamma), 2 * (K + 1))


def loss(instance: Instance, gamma: Number) -> Loss:
    """Return the guarantee on these very machines, where an empty group costs nothing.

    Parameters
    ----------
    instance
        Jobs on identical or related machines.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    return _loss(gamma, speed_groups(instance, gamma).occupied)


def makespan_ratio(m: int, gamma: Number) -> float:
    """Return the ratio for makespan on any m machines, whatever their speeds.

    Parameters
    ----------
    m
        The number of machines.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    return _loss(gamma, group_count(m, gamma)).makespan


def weighted_ratio(m: int, gamma: Number) -> float:
    """Return the ratio for Σ w_j C_j on any m machines, whatever their speeds.

    Parameters
    ----------
    m
        The number of machines.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    return _loss(gamma, group_count(m, gamma)).weighted


@dataclass(frozen=True)
class Groups:
    """The paper's groups of machines M_1, ..., M_K, numbered from 0. Some may be empty.

    Attributes
    ----------
    of_speed
        The group of each speed that is not discarded.
    total_speed
        Each group's total speed, s(M_k).
    machines
        Each group's machines.
    """

    of_speed: dict[Number, int]
    total_speed: tuple[Number, ...]
    machines: tuple[tuple[int, ...], ...]

    @property
    def occupied(self) -> int:
        """How many groups have machines."""
        return len(set(self.of_speed.values()))

    def shares(self, parts: Parts) -> list[Fraction]:
        """Return a job's part in each group. The fastest takes over from discarded machines.

        Parameters
        ----------
        parts
            The job's part at each speed.
        """
        shares, top = [Fraction(0)] * len(self.machines), max(self.of_speed.values())
        for s, part in parts.items():
            shares[self.of_speed.get(s, top)] += part
        return shares

    def choose(self, parts: Parts) -> int:
        """Return k_j, the group of greatest total speed from the job's median group ℓ_j up.

        Parameters
        ----------
        parts
            The job's part at each speed.
        """
        shares, K = self.shares(parts), len(self.machines)
        from_the_top = zip(reversed(range(K)), accumulate(reversed(shares)), strict=True)
        median = next((l for l, above in from_the_top if 2 * above >= 1), 0)
        return max(range(median, K), key=self.total_speed.__getitem__)


def speed_groups(instance: Instance, gamma: Number) -> Groups:
    """Discard the machines that are m times slower than the fastest, and group the others.

    Parameters
    ----------
    instance
        Jobs on identical or related machines.
    gamma
        The ratio γ > 1 of speeds that one group spans.

    Examples
    --------
    >>> speed_groups(twct.Instance([1], speeds=[1, 4, 5, 12]), gamma=2).machines
    ((1, 2), (3,))
    """
    counts, K = speed_counts(instance), group_count(instance.m, gamma)
    fastest = max(counts)
    kept = [s for s in counts if s == fastest or s * instance.m > fastest]
    of_speed = {s: max(k for k in range(K) if kept[0] * gamma**k <= s) for s in kept}
    total_speed: list[Number] = [0] * K
    for s, k in of_speed.items():
        total_speed[k] += s * counts[s]
    machines: list[list[int]] = [[] for _ in range(K)]
    for i in usable_machines(instance):
        if instance.speed(i) in of_speed:
            machines[of_speed[instance.speed(i)]].append(i)
    return Groups(of_speed, tuple(total_speed), tuple(map(tuple, machines)))


def longest_chain_first(instance: Instance) -> Keys:
    """Return keys that put first the jobs that head the longest chains.

    The proofs allow any priority among available jobs, and this one is good for makespan.

    Parameters
    ----------
    instance
        Jobs on identical or related machines.
    """
    return [-time - tail for time, tail in zip(instance.shortest, instance.tails, strict=True)]


def round_makespan(lp: Assignment, gamma: Number) -> Schedule:
    """Theorem 1.3 for makespan: give each job a group, and list-schedule.

    The makespan is at most 2γ times the LP's largest C_j, plus 2(K + 1) times its largest load.

    Parameters
    ----------
    lp
        A solution of the makespan LP.
    gamma
        The ratio γ > 1 of speeds that one group spans.

    Examples
    --------
    >>> from twct.relax.related import solve_lp
    >>> lp = solve_lp(twct.Instance([3, 3, 3], speeds=[1, 2]))
    >>> round_makespan(lp, gamma(2)).makespan <= makespan_ratio(2, gamma(2)) * lp.D
    True
    """
    return _list_schedule(speed_groups(lp.instance, gamma), lp, longest_chain_first(lp.instance))


def _list_schedule(groups: Groups, lp: Assignment, keys: Keys) -> Schedule:
    return machine_driven(lp.instance, keys, groups.machines, [groups.choose(xj) for xj in lp.x])


def batches(lp: Intervals) -> dict[int, list[int]]:
    """Return the jobs of each batch b, by increasing b. Job j's is the least with τ_b ≥ 2 C_j.

    Parameters
    ----------
    lp
        A solution of the interval LP.
    """
    found = defaultdict(list)
    for j, C in enumerate(lp.C):
        b = 0
        while lp.tau[0] * 2**b < 2 * C:  # b may pass the LP's last interval
            b += 1
        found[b].append(j)
    return dict(sorted(found.items()))


def early_parts(lp: Intervals, j: int, b: int) -> dict[Number, Fraction]:
    """Return the parts of a job that the LP completes by τ_b, scaled up to a whole job.

    Parameters
    ----------
    lp
        A solution of the interval LP.
    j, b
        The job and its batch. These parts are at least half of the job.
    """
    early: dict[Number, Fraction] = defaultdict(Fraction)
    for (s, l), part in lp.x[j].items():
        if l <= b:
            early[s] += part
    return {s: part / sum(early.values()) for s, part in early.items()}


def round_weighted(lp: Intervals, gamma: Number) -> Schedule:
    """Theorem 1.3 for Σ w_j C_j: run the batches of Theorem 4.1, and close the gaps.

    Every job completes by (16γ + 32(K + 1)) C_j.

    Parameters
    ----------
    lp
        A solution of the interval LP.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    return close_gaps(run_batches(lp, gamma))


def run_batches(lp: Intervals, gamma: Number) -> Schedule:
    """Schedule each batch by speed groups, and run the batches one after another.

    Parameters
    ----------
    lp
        A solution of the interval LP.
    gamma
        The ratio γ > 1 of speeds that one group spans.
    """
    return in_batches(lp, partial(_list_schedule, speed_groups(lp.instance, gamma)))


def in_batches(lp: Intervals, rounding: Callable[[Assignment, Keys], Schedule]) -> Schedule:
    """Round each batch for makespan. It starts when it is released and the one before is done.

    Parameters
    ----------
    lp
        A solution of the interval LP.
    rounding
        A function from a batch's `Assignment` and its jobs' keys to a schedule.
    """
    instance = lp.instance
    start: list[Number] = [0] * instance.n
    machine: list[int | None] = [None] * instance.n
    now: Number = 0
    for b, jobs in batches(lp).items():
        x = tuple(early_parts(lp, j, b) for j in jobs)
        batch = rounding(Assignment(_restricted(instance, jobs), x), [lp.C[j] for j in jobs])
        now = max(now, *(instance.r[j] for j in jobs))
        for j, s, i in zip(jobs, batch.start, batch.machine, strict=True):
            start[j], machine[j] = now + s, i
        now += batch.makespan
    return Schedule(instance, start, machine)


def _restricted(instance: Instance, jobs: list[int]) -> Instance:
    """These jobs alone, all released at once, with the precedences among them."""
    p = {j: instance.p[j] for j in jobs}
    preds = {j: [a for a in instance.preds[j] if a in p] for j in jobs}
    return Instance(p, precedence=preds, machines=instance.m, speeds=instance.speeds)


def close_gaps(schedule: Schedule) -> Schedule:
    """Move each job, by start time, to the first free machine of its speed. None ends later.

    Parameters
    ----------
    schedule
        A feasible schedule on identical or related machines.
    """
    instance, pools = schedule.instance, machine_pools(schedule.instance)
    by_speed = {instance.speed(pool[0]): c for c, pool in enumerate(pools)}
    placed = [(j, i) for j, i in enumerate(schedule.machine) if i is not None]
    pool_of = {j: by_speed[instance.speed(i)] for j, i in placed}
    return earliest_finish(instance, order_by(instance, schedule.start), pools, pool_of)
