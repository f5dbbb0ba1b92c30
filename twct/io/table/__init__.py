"""Tables of any kind, whether of jobs or of a schedule.

`delimited` and `workbook` make a Grid of a file. `layout` finds the Table in it, and `headers` says
what each column's header means.
"""

import heapq
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from twct.errors import InputError
from twct.io.cells import NOTHING, Typed, read_name, readings, terms
from twct.io.source import Source, places
from twct.io.table.headers import PER_MACHINE, UNIT, Headers, key, same
from twct.limits import MAX_DIGITS
from twct.numbers import Number

__all__ = ["PER_MACHINE", "UNIT", "Column", "Grid", "Headers", "Row", "Table", "key", "same"]

Row = tuple[int, list[str]]  # a line number and the cells
SAMPLE = 1000  # cells by which a column is judged, which keeps a long table quick


@dataclass
class Grid:
    """A file's rows from the header down, and what else the file holds."""

    rows: list[Row]
    above: list[Row] = field(default_factory=list)  # the rows before the header, such as a title
    separator: str = ""  # of delimited text
    row_word: str = "row"  # what a message calls one; in text it is a "line"
    sheets: dict[str, list[Row]] = field(default_factory=dict)  # a workbook's, by their first rows
    groups: dict[int, int] = field(default_factory=dict)  # how deep a sheet's row is in row groups
    groups_are_phases: bool = False  # whether the sheet lays those groups out as an outline


@dataclass(eq=False)
class Column:
    """A header and the cells below it. Two columns are equal only if they are the same one."""

    header: str
    title: str  # what messages and options call it, even if it has no header
    role: str | None  # what it holds, such as "duration", or None if it is not used
    cells: list[str]

    @property
    def key(self) -> str:
        """The header without case, spacing, punctuation or a unit."""
        return key(self.header)

    def names(self) -> list[str]:
        """The cells as names of jobs."""
        return list(map(read_name, self.cells))

    def sample(self) -> list[str]:
        """Some filled cells, which are the same in whatever order the rows come."""
        return heapq.nsmallest(SAMPLE, set(self.cells) - {""})

    def option(self, role: str) -> str:
        """The option that gives this column the role, quoted for a shell."""
        escaped = re.sub(r'(["`]|\$(?=[\w({]))', r"\\\1", self.title)
        return f'--column {role}="{escaped}"'


@dataclass
class Table:
    """The columns of a table. Its rows count from 0, and row j is on `lines[j]` of the file."""

    source: Source
    headers: Headers
    grid: Grid
    columns: list[Column]
    lines: list[int]

    def at(self, rows: Collection[int]) -> str:
        """Where these rows are in the file."""
        return places(self.grid.row_word, [self.lines[j] for j in sorted(rows)])

    def note(self, rows: Collection[int], text: str) -> None:
        """Tell the user something about these rows, if there are any."""
        if rows:
            self.source.note(f"{self.at(rows)}: {text}")

    def refuse(self, rows: Collection[int], text: str, job: str = "") -> None:
        """Stop at these rows, if there are any. The error blames the job, if one is named."""
        if rows:
            raise InputError(f"{self.at(rows)}: {text}", [job] if job else []) from None

    def drop(self, rows: Collection[int], why: str) -> None:
        """Leave these rows out, and say so."""
        self.note(rows, f"ignored, {why}")
        kept = sorted(set(range(len(self.lines))).difference(rows))
        self.lines = [self.lines[j] for j in kept]
        for column in self.columns:
            column.cells = [column.cells[j] for j in kept]

    def all(self, *roles: str | None) -> list[Column]:
        """The columns that hold any of the roles. Those with the role None are not used."""
        return [column for column in self.columns if column.role in roles]

    def unused(self, header: re.Pattern[str]) -> list[Column]:
        """The columns with no role whose keys match the pattern."""
        return [column for column in self.all(None) if header.fullmatch(column.key)]

    def one(self, role: str) -> Column | None:
        """The column that holds the role, if any. The role's own name beats its synonyms."""
        found = self.all(role)
        best = [column for column in found if same(column.header, role)] or found
        if len(best) > 1:
            a, b = best[0].header, best[1].header
            option = "" if same(a, b) else self.headers.offer(f"--column {role}=NAME")
            raise InputError(
                f"the columns {a!r} and {b!r} could both be the {role}; rename one{option}"
            )
        return self.keep(role, best[0]) if best else None

    def needed(self, role: str, more_advice: str = "") -> Column:
        """As `one`, but a table with no such column is refused."""
        if column := self.one(role):
            return column
        option = self.headers.offer(f"--column {role}=NAME to choose one (in Python, columns=)")
        raise InputError(
            f"there is no {role} column among {self.listed()}; "
            f"name one {role!r}{option}{more_advice}"
        )

    def listed(self) -> str:
        """The first few headers, for a message."""
        return ", ".join([repr(c.header[:40]) for c in self.columns if c.header][:20])

    def keep(self, role: str, column: Column) -> Column:
        """Give the role to this column alone."""
        for other in self.all(role):
            other.role = None
        column.role = role
        return column

    def names(self) -> list[str]:
        """The jobs' names."""
        names = self.needed("job").names()
        nameless = [j for j, name in enumerate(names) if not name]
        self.refuse(nameless, "the job has no name; give it one, or delete the row")
        return names

    def numbers(
        self, column: Column, read: Callable[[str], Number], blank: Collection[str] = NOTHING
    ) -> list[Number | None]:
        """The number that `read` finds in each cell, or None for a blank."""
        read = lru_cache(maxsize=None, typed=True)(read)
        numbers: list[Number | None] = []
        for j, cell in enumerate(column.cells):
            try:
                numbers.append(None if cell.casefold() in blank else read(cell))
            except InputError as error:
                job = self.names()[j]
                self.refuse([j], f"the {column.role} of job {job!r} is {cell[:40]!r}; {error}", job)
        return numbers

    def number(self, cell: str) -> Number:
        """The number in a cell. The table's other numbers decide whether 1,250 is a decimal."""
        found = readings(cell, "." if isinstance(cell, Typed) else self.source.decimal or ".,")
        if not found:
            limit = f"; the limit is {MAX_DIGITS:,} digits" if len(cell) > MAX_DIGITS else ""
            raise InputError(f"give a finite number{limit}")
        if len(set(found.values())) == 1:  # as for 12 or 0,5
            return min(found.values())
        if len(self._marks) == 1:
            return found[min(self._marks)]
        # Nothing shows the mark. A point is then decimal, but semicolons suggest decimal commas.
        if self._marks or "." not in cell or self.grid.separator == ";":
            raise InputError(
                "that could be a decimal or thousands; write 1250 or 1.2500"
                + self.headers.offer("--decimal . or --decimal ,")
            )
        if self.headers.has_options and self.grid.separator != ",":
            self.source.note("points are read as decimal points; if they are not, say --decimal ,")
        return found["."]

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks shown by cells that can be read in only one way, such as 0,5."""
        cells = (cell for column in self.all(*self.headers.numeric) for cell in column.cells)
        texts = {cell for cell in cells if not isinstance(cell, Typed) and re.search("[.,]", cell)}
        possible = [readings(number) for text in texts for number, _ in terms(text)]
        return {min(marks) for marks in possible if len(marks) == 1}

    def note_ignored(self) -> None:
        """Tell the user which columns are still without a role."""
        if ignored := [repr(c.title) for c in self.all(None) if c.header or any(c.cells)]:
            columns = "columns" if len(ignored) > 1 else "column"
            self.source.note(f"ignored the {columns} {', '.join(ignored)}")
