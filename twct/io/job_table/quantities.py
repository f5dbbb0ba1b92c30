"""The numbers of a job table, and the unit of its times."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from twct.errors import InputError
from twct.io.cells import NOTHING, UNITS, terms
from twct.io.job_table import columns
from twct.io.job_table.vocabulary import QUANTITIES
from twct.io.jobs import Jobs, Link
from twct.io.table import UNIT, Column, Table, key
from twct.numbers import Number, divide, simplify

TIMES = ("duration", *(role for role, quantity in QUANTITIES.items() if quantity.is_time))
NEVER = NOTHING | {"inf", "∞"}  # how long a job takes on a machine that cannot run it
# The units of fixed length. A day is not one: it may be 8 hours or 24.
SECONDS = {"milliseconds": divide(1, 1000), "seconds": 1, "minutes": 60, "hours": 3600}
NO_UNIT = "no unit"
STEM = 5  # letters that two forms of a unit's name share
CLOCK = re.compile(r"\d:\d\d")


def read(table: Table, links: list[Link]) -> Jobs:
    """The table's jobs, with all their numbers."""
    machines, lengths = columns.machines(table), _lengths_of_units(table)
    jobs = Jobs(table.names(), [], links, table.lines, table.grid.row_word, machines)

    def numbers(column: Column, blank: set[str] = NOTHING) -> list[Any]:
        time = partial(_time, table, lengths, _unit_of_bare_numbers(column))
        return table.numbers(column, time if column.role in TIMES else table.number, blank)

    if machines:
        jobs.durations = list(zip(*(numbers(c, NEVER) for c in table.all("duration"))))
        table.note(
            [j for j, row in enumerate(jobs.durations) if 0 in row and any(row)],
            "a time of 0 makes a job a milestone, which needs no machine; "
            "leave the cell blank if the job cannot run there",
        )
    else:
        jobs.durations = numbers(table.needed("duration"))
    for j, name in enumerate(jobs.names):
        if jobs.durations[j] is None:
            table.refuse([j], f"job {name!r} has no duration; give one, or 0 for a milestone", name)
    for role, quantity in QUANTITIES.items():
        if column := table.one(role):
            values, default = numbers(column), quantity.default
            blanks = [j for j, value in enumerate(values) if value is None]
            table.note(blanks if default else [], f"a blank {role} is taken as {default}")
            jobs.quantities[quantity.argument] = [default if x is None else x for x in values]
    return jobs


def work(table: Table) -> list[Number]:
    """Each row's durations added up, to compare rows by. What is no number counts as 0."""
    cells = [column.cells for column in table.all("duration")]
    amounts = {cell: _amount(table, cell) for column in cells for cell in set(column)}
    return [sum(amounts[cell] for cell in row) for row in zip(*cells)]


def is_timed(table: Table, row: int) -> bool:
    """Whether any of the row's durations is filled in."""
    return any(column.cells[row] for column in table.all("duration"))


def _amount(table: Table, cell: str) -> Number:
    """The time in a cell, roughly, for comparisons. It never refuses."""
    try:
        return _time(table, SECONDS, "", cell)
    except InputError:
        return 0


def _time(table: Table, lengths: Mapping[str, Number], bare: str, cell: str) -> Number:
    """The time in a cell, given the length of each unit, and the unit of a number with none."""
    parts = terms(cell)
    if CLOCK.search(parts[0][0]):
        raise InputError(
            "that is a clock time, and 2:30 may mean hours or minutes; "
            "write 2h 30m or 2m 30s, or a plain number"
        )
    return simplify(sum(table.number(text) * lengths.get(unit or bare, 1) for text, unit in parts))


def _unit_of_bare_numbers(column: Column) -> str:
    """The unit in a header such as "time (h)" or "days", or else ""."""
    header = column.header.partition(":")[0]
    if stated := UNIT.search(header):
        return UNITS.get(stated[1].casefold(), stated[1].casefold().rstrip("s"))
    return UNITS.get(key(header), "")


def _units_used(table: Table) -> dict[str, str]:
    """Each unit of the table's times, and where it is first used.

    A number with no unit has that of its header. Failing that it has NO_UNIT if other cells of its
    column name one, and "" if none does.
    """
    first_use = {}  # by the unit's stem
    for column in table.all(*TIMES):
        units = {cell: [unit for _, unit in terms(cell)] for cell in dict.fromkeys(column.cells)}
        bare = _unit_of_bare_numbers(column) or (NO_UNIT if any(map(any, units.values())) else "")
        for cell in units:
            for unit in (unit or bare for unit in units[cell]):
                if unit[:STEM] not in first_use and _amount(table, cell):  # 0 is 0 in any unit
                    where = table.at([column.cells.index(cell)])
                    first_use[unit[:STEM]] = unit, f"{cell!r} on {where}"
    return dict(first_use.values())


def _lengths_of_units(table: Table) -> dict[str, Number]:
    """How long each unit is, in the one that times are counted in. With one unit, this is empty."""
    used = _units_used(table)
    if len(used.keys() - {""}) <= 1:  # a column that names no unit has that of the others
        return {}
    if used.keys() <= SECONDS.keys():
        counted = min(used.keys() - {"milliseconds"}, key=SECONDS.__getitem__)
        table.source.note(f"all times are counted in {counted}")
        return {unit: divide(length, SECONDS[counted]) for unit, length in SECONDS.items()}
    # Name two units that cannot be converted into one another.
    a = next(unit for unit in used if unit not in SECONDS)
    b = next(unit for unit in used if unit != a and {a, unit} != {"", NO_UNIT})
    raise InputError(
        f"{used[a]} and {used[b]} differ in unit ({a or NO_UNIT} and {b or NO_UNIT}); convert all "
        "times to one unit, since twct does not know how long your working day or week is"
    )
