"""Schedules and results as tables and as JSON."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from twct.errors import InfeasibleError, InputError
from twct.instance import Instance
from twct.io import rounded
from twct.io.cells import NOTHING, Typed, clean, mentions_total, read_name, write_name
from twct.io.job_table import vocabulary
from twct.io.source import Source, blamed
from twct.io.table import Grid, Headers, Row, layout
from twct.numbers import show
from twct.result import Result
from twct.schedule import Schedule

FIELDS = ["job", "machine", "start", "end"]
HEADERS = {
    "job": vocabulary.HEADERS["job"],
    "start": ["start", "start time", "begin", "s"],
    "machine": ["machine", "machine id", "processor", "resource", "worker"],
    "end": ["end", "end time", "finish", "finish time", "completion", "completion time", "c"],
}


def _entries(schedule: Schedule) -> Iterator[tuple[str, str | None, str, str]]:
    """Each job's FIELDS, with enough digits for `rounded` to find the exact times again."""
    instance = schedule.instance
    digits = rounded.Precision(instance).digits(schedule.makespan)
    for job, i, start, end in zip(instance.jobs, schedule.machine, schedule.start, schedule.end):
        machine = None if i is None else instance.machine_name(i)
        yield job, machine, Typed(show(start, digits)), Typed(show(end, digits))


def rows(schedule: Schedule) -> list[list[str]]:
    return [FIELDS] + [
        [write_name(job), write_name(machine) if machine else "", start, end]
        for job, machine, start, end in _entries(schedule)
    ]


def facts(result: Result) -> dict[str, Any]:
    """What is saved of a result besides its schedule."""
    return {
        "problem": result.problem,
        "algorithm": result.algorithm,
        "objective": Typed(show(result.objective)),
        "lower_bound": Typed(show(result.lower_bound, down=True)),
        "gap": result.gap if math.isfinite(result.gap) else None,
        "guarantee": result.guarantee,
    }


def to_json(answer: Result | Schedule, **first: Any) -> str:
    """One object on one line, which starts with the keys given."""
    if isinstance(answer, Result):
        return to_json(answer.schedule, **first, **facts(answer))
    return dumps(first | {"schedule": [dict(zip(FIELDS, entry)) for entry in _entries(answer)]})


def dumps(value: object) -> str:
    """As `json.dumps`, but a `Typed` number keeps all its digits."""
    match value:
        case Typed():
            return value
        case dict():
            return "{" + ", ".join([f'"{key}": {dumps(x)}' for key, x in value.items()]) + "}"
        case list():
            return "[" + ", ".join(map(dumps, value)) + "]"
    return json.dumps(value)


def load(source: Source, instance: Instance) -> Schedule:
    """The feasible schedule in a file. `InfeasibleError` lists what is wrong with any other."""
    index = _index(instance.jobs)
    with blamed(source.path):
        is_json = not source.is_workbook and source.text.lstrip()[0] in "{["
        grid = Grid(_json_rows(source)) if is_json else None
        headers = Headers(HEADERS, vocabulary.rarer_role, ["start", "end"], "job,machine,start")
        table = layout.find(source, headers, grid)
        job, start, machine = map(table.needed, ["job", "start", "machine"])
        totals = [
            j
            for j, (name, place) in enumerate(zip(job.cells, machine.cells))
            if read_name(name) not in index and mentions_total(name or place)
        ]
        table.drop(totals, "as a total")
        end = table.one("end")
        names = table.names()
        starts = table.numbers(start, table.number, blank=())
        ends = table.numbers(end, table.number) if end else [None] * len(names)
    table.note_ignored()
    # The table is sound. What is wrong from here on is a fault of the schedule.
    jobs = [index.get(name, index.get(clean(name))) for name in names]
    counts = Counter(jobs)
    found = [f"job {name!r} is not in the instance" for name, j in zip(names, jobs) if j is None]
    found += [
        f"job {name!r} is listed {counts[j]} times" if counts[j] else f"job {name!r} is missing"
        for j, name in enumerate(instance.jobs)
        if counts[j] != 1
    ]
    machines, unknown = _machines(instance, names, machine.names())
    if found or unknown:
        raise InfeasibleError.listing(found + unknown)
    row_of = sorted(range(instance.n), key=lambda row: jobs[row] or 0)  # by job
    written = Schedule(instance, [starts[k] or 0 for k in row_of], [machines[k] for k in row_of])
    schedule, were_rounded = rounded.meant(written, [ends[k] for k in row_of])
    if were_rounded:
        source.note("rounded times were taken as the exact times next to them")
    return schedule


def _index(names: Sequence[str]) -> dict[str, int]:
    """Positions by name, and by what is left of the name in a table's cell."""
    return {spell(name): k for spell in (clean, str) for k, name in enumerate(names)}


def _machines(
    instance: Instance, jobs: list[str], names: list[str]
) -> tuple[list[int | None], list[str]]:
    """Each row's machine, and a violation for each that does not exist."""
    own = _index(instance._machine_names or ())
    machines, found = [], []
    for job, name in zip(jobs, names, strict=True):
        numbered = None if own else re.fullmatch(r"[Mm]?([1-9]\d{0,200})", name)
        i = int(numbered[1]) - 1 if numbered else own.get(name, own.get(clean(name)))
        if name.casefold() not in NOTHING and (i is None or i >= instance.m):
            span = f"{instance.machine_name(0)!r} to {instance.machine_name(instance.m - 1)!r}"
            found.append(f"job {job!r} is on {name!r}, but the machines are {span}")
        machines.append(i)
    return machines, found


def _json_rows(source: Source) -> list[Row]:
    """A schedule in JSON as a table's rows, so that both are read in one way."""
    match source.json():
        case {"schedule": [*entries]} | [*entries] if all(isinstance(x, dict) for x in entries):
            body = [[cell(entry.get(field)) for field in FIELDS] for entry in entries]
            return list(enumerate([FIELDS, *body]))
    raise InputError("has no `schedule`; give a list of {job, machine, start, end}")


def cell(value: object) -> str:
    """A value of JSON as a table's cell."""
    if isinstance(value, list | dict):
        raise InputError("a job, machine, start or end is a list or an object; give one value")
    if isinstance(value, Decimal):
        return Typed(value)
    return "" if value in (None, "") else write_name(str(value))
