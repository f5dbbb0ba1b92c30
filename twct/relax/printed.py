"""The paper's LPs row by row, in the user's units and with readable names, for other solvers.

The other files of this folder solve smaller forms of these LPs, in units that suit the solver.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

from mip import xsum

from twct.errors import LimitError, SizeError, UnsupportedError
from twct.instance import Instance, Objective
from twct.numbers import Number, show
from twct.pools import usable_machines
from twct.relax.intervals import interval_ends
from twct.relax.solver import check_size, new_model
from twct.relax.unrelated_flow import check_independent
from twct.whole import Whole

MAX_ENTRIES = 10_000_000  # of the matrix; the file then takes some hundreds of megabytes
SMALLEST, LARGEST = 1e-9, 1e15  # HiGHS drops a coefficient up to the one, and refuses the other
LABEL_LENGTH = 22  # so that a name of three labels stays within CBC's 100 characters


def build(instance: Instance, objective: Objective = "weighted-completion") -> tuple[Any, str]:
    """Build the paper's LP for this instance's machines, without solving it.

    Parameters
    ----------
    instance
        The jobs and machines. Unrelated machines may have no precedence.
    objective
        `"weighted-completion"`, or `"makespan"` for identical or related machines.

    Returns
    -------
    tuple
        The python-mip model, and a few words that say which LP it is.

    Examples
    --------
    >>> model, name = build(twct.examples.six_jobs())
    >>> name
    'the time-indexed LP of Section 2'
    >>> model.optimize().name, round(model.objective_value, 6)
    ('OPTIMAL', 204.5)
    """
    lp = _NamedLP(instance)
    if objective == "makespan":
        _makespan(instance, lp)
        return lp.model, "the makespan LP of Section 4"
    if instance.kind == "related":
        _intervals(instance, lp)
        return lp.model, "the interval LP of Theorem 4.1"
    _time_indexed(instance, lp)
    return lp.model, f"the time-indexed LP of Section {5 if instance.times else 2}"


class _NamedLP:
    """A minimisation LP over variables from 0 up, with labels for its jobs and machines."""

    def __init__(self, instance: Instance) -> None:
        self.model = new_model()
        self.job = _labels(instance.jobs)
        self.machine = _labels([instance.machine_name(i) for i in usable_machines(instance)])

    def variable(self, name: str, cost: Number = 0) -> Any:
        return self.model.add_var(name, obj=_to_float(cost))

    def require(self, name: str, row: Any) -> None:
        if row.expr:
            self.model.add_constr(row, name)


def _time_indexed(instance: Instance, lp: _NamedLP) -> None:
    """x(i,j,s) is the height of job j's rectangle over (s, s + p_ij] on machine i.

    Identical machines are one machine of capacity m, and there x(j,t) is named by its end.
    """
    whole, job, apart = Whole(instance), lp.job, instance.kind == "unrelated"
    if apart:
        check_independent(instance)
    machines, capacity = (range(instance.m), 1) if apart else ([0], len(lp.machine))
    p = [
        {i: instance.time(i, j) // instance.tick for i in machines if instance.can_run(i, j)}
        for j in range(instance.n)
    ]
    first, T = min(whole.r), max(whole.r) + sum(max(pj.values()) for pj in p)
    times, links = T - first + 1, len(instance.edges)
    pairs, work = sum(map(len, p)), sum(sum(pj.values()) for pj in p)
    _check_size(times * (pairs + links + len(machines)), times * (pairs + work + links * times))
    ticks = range(first, T + 1)
    at = dict(zip(ticks, _labels([show(t * instance.tick, 10) for t in ticks])))

    x: list[dict[tuple[int, int], Any]] = [{} for _ in p]  # by job, and then by machine and start
    covering = defaultdict(list)  # by machine and by the end of the slot
    for j, w in enumerate(instance.w):
        for i, pij in p[j].items():
            for s in range(whole.r[j], T - pij + 1):
                name = f"{lp.machine[i]},{job[j]},{at[s]}" if apart else f"{job[j]},{at[s + pij]}"
                x[j][i, s] = lp.variable(f"x({name})", w * (s + pij) * instance.tick)
                for t in range(s + 1, s + pij + 1):
                    covering[i, t].append(x[j][i, s])
        lp.require(f"whole({job[j]})", xsum(x[j].values()) == 1)
    for i, t in sorted(covering):
        name = f"{lp.machine[i]},{at[t]}" if apart else at[t]
        lp.require(f"capacity({name})", xsum(covering[i, t]) <= capacity)
    for j, k in instance.edges:
        for _, t in x[k]:
            started = xsum(x[k][i, s] for i, s in x[k] if s <= t)
            finished = xsum(x[j][i, s] for i, s in x[j] if s + p[j][i] <= t)
            lp.require(f"before({job[j]},{job[k]},{at[t + whole.p[k]]})", started <= finished)


def _makespan(instance: Instance, lp: _NamedLP) -> None:
    """x(i,j) is the part of job j on machine i, and D is the makespan."""
    if instance.kind == "unrelated":
        raise UnsupportedError("the paper has no LP for makespan on unrelated machines")
    _check_assignment_size(instance, len(lp.machine), 1)
    D = lp.variable("D", 1)
    C = [lp.variable(f"C({job})") for job in lp.job]
    work = []  # by job, and then by machine
    for j, job in enumerate(lp.job):
        x = [lp.variable(f"x({machine},{job})") for machine in lp.machine]
        work.append([_to_float(instance.time(i, j)) * part for i, part in enumerate(x)])
        _add_job_rows(instance, lp, j, xsum(x), xsum(work[j]), C)
        lp.require(f"makespan({job})", C[j] <= D)
    for machine, terms in zip(lp.machine, zip(*work)):
        lp.require(f"load({machine})", xsum(terms) <= D)


def _intervals(instance: Instance, lp: _NamedLP) -> None:
    """x(i,j,τ) is the part of job j that runs on machine i and ends in the interval up to τ."""
    tau = interval_ends(instance)
    _check_assignment_size(instance, instance.m, len(tau) - 1)
    cells = list(product(range(instance.m), range(1, len(tau))))
    at = _labels([show(time, 10) for time in tau])
    C = [lp.variable(f"C({job})", w) for job, w in zip(lp.job, instance.w)]
    work = []  # by job, and then by machine and interval
    for j, (job, p, r) in enumerate(zip(lp.job, instance.p, instance.r)):
        able = [(i, l) for i, l in cells if p and r + instance.time(i, j) <= tau[l]]
        x = {(i, l): lp.variable(f"x({lp.machine[i]},{job},{at[l]})") for i, l in able}
        work.append({(i, l): _to_float(instance.time(i, j)) * x[i, l] for i, l in x})
        _add_job_rows(instance, lp, j, xsum(x.values()), xsum(work[j].values()), C)
        lp.require(f"interval({job})", xsum(_to_float(tau[l - 1]) * x[i, l] for i, l in x) <= C[j])
    for i, l in cells:
        due = xsum(own[i, u] for own in work for u in range(1, l + 1) if (i, u) in own)
        lp.require(f"load({lp.machine[i]},{at[l]})", due <= _to_float(tau[l]))


def _add_job_rows(
    instance: Instance, lp: _NamedLP, j: int, parts: Any, time: Any, C: list[Any]
) -> None:
    """Job j's parts make a whole, and its time follows its release and its predecessors."""
    lp.require(f"whole({lp.job[j]})", parts == 1)
    lp.require(f"release({lp.job[j]})", time + _to_float(instance.r[j]) <= C[j])
    for a in instance.preds[j]:
        lp.require(f"before({lp.job[a]},{lp.job[j]})", time + C[a] <= C[j])


def _check_assignment_size(instance: Instance, machines: int, intervals: int) -> None:
    n, links, parts = instance.n, len(instance.edges), machines * intervals
    _check_size((n + 1) * (parts + 4) + links, (parts + 2) * (n * (3 + intervals) + links))


def _check_size(size: int, entries: int) -> None:
    check_size(size, "the LP")
    if entries > MAX_ENTRIES:
        raise SizeError(
            f"the LP would have about {entries:,} entries, and the limit is {MAX_ENTRIES:,}"
        )


def _to_float(number: Number) -> float:
    size = abs(float(number))
    if number and not SMALLEST < size < LARGEST:
        raise LimitError(
            f"the LP would hold the number {size:.3g}, and solvers take only those "
            f"between {SMALLEST:g} and {LARGEST:g}; choose other units of time or weight"
        )
    return float(number)


def _labels(names: Sequence[str]) -> list[str]:
    """Distinct labels in the characters that every solver reads, as near the names as can be."""
    labels = []
    for name in names:
        letters = unicodedata.normalize("NFKD", name)
        unaccented = "".join(c for c in letters if not unicodedata.combining(c))
        labels.append(re.sub(r"[^A-Za-z0-9.]+", "_", unaccented)[:LABEL_LENGTH])
    uses = Counter(labels)
    return [
        label if uses[label] == 1 and label != "_" else f"{label}#{position}"
        for position, label in enumerate(labels, 1)
    ]
