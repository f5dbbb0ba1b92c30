"""Where the table is in a file: its header, the rows that belong to it, and what lies around it."""

import re
from itertools import pairwise

from twct.errors import InputError, LimitError
from twct.io.cells import is_number
from twct.io.source import Source, places
from twct.io.table import Column, Grid, Headers, Table, delimited, key, workbook
from twct.limits import MAX_TITLE_ROWS

RESOURCES = re.compile("(ress?ource|machine|worker|role)s?(id|name)?")  # what second tables list
ANOTHER_TABLE = "another table of jobs starts here; join the two, or remove one"


def find(source: Source, headers: Headers, grid: Grid | None = None) -> Table:
    """The table in the grid, or else in the file."""
    if source.decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is {source.decimal!r}; give . or ,")
    grid = grid or (workbook if source.is_workbook else delimited).read(source, headers)
    (_, header), *below = grid.rows
    body = {line: cells for line, cells in below if any(cells) and not _is_comment(cells)}
    if grid.sheets:  # a row of a sheet ends at its last filled cell
        header = header + [""] * (max(map(len, body.values()), default=0) - len(header))
    titles = [" ".join(text.split()) or f"column {k}" for k, text in enumerate(header, 1)]
    table = Table(source, headers, grid, columns=[], lines=list(body))
    for k, role in enumerate(headers.roles(titles)):
        cells = [row[k] if k < len(row) else "" for row in body.values()]
        table.columns.append(Column(header[k], titles[k], role, cells))
    _check_header(table, header)
    if headers.score(header):  # if not, what the header lacks is the thing to say
        _check_above(table)
        _drop_other_matter(table, _filled(header), list(body.values()))
    _check_widths(table, header, [body[line] for line in table.lines])
    if table.all("job"):  # as where a list at the side is longer than the table
        used = zip(*(c.cells for c in table.columns if c.role not in (None, "ignore")))
        asides = [j for j, cells in enumerate(used) if not any(cells)]
        table.drop(asides, "with nothing in the columns that are read")
    if not table.lines:
        raise InputError("there are no jobs below the header; add some")
    return table


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _is_comment(cells: list[str]) -> bool:
    """Whether the row is a comment, or the fence round a table that was copied from Markdown."""
    first, *rest = _filled(cells)
    return not rest and first.startswith(("# " if len(cells) > 1 else "#", "```"))


def _check_header(table: Table, header: list[str]) -> None:
    """Refuse a first row that is no header, and a header that looks misspelt."""
    if not table.all(*table.headers.numeric):  # the search for a header may have met its limit
        for line, cells in table.grid.rows[: 100 * MAX_TITLE_ROWS]:
            words = re.split("[,;\t|]", ",".join(cells))  # whatever separator was guessed
            if line > MAX_TITLE_ROWS + 1 and table.headers.score(words):
                raise LimitError(
                    f"{table.grid.row_word} {line}: the header has over {MAX_TITLE_ROWS} lines "
                    "above it, the limit; remove them"
                )
    roles = [column.role for column in table.columns]
    words = header[0].split() if len(header) == 1 else header
    if not any(roles) and (any(map(is_number, words)) or not any(words)):
        raise InputError(
            "there is no header row; add one that names the columns, "
            f"such as {table.headers.example}"
        )
    for column in table.all(None):
        word, role = table.headers.resembled(column.header, roles)
        # A header that is like "dependency" or "parents" may point either way: see `unused`.
        if role and (word[:4] == role[:4] or not role.endswith("cessors")):
            options = (
                f"{column.option(role)} to use it, or {column.option('ignore')} to leave it out"
            )
            raise InputError(
                f"is the column {column.header!r} meant to be {role!r}? "
                f"Rename it{table.headers.offer(options)}"
            )


def _check_above(table: Table) -> None:
    """A title is passed over in silence, but not another table."""
    wide = {line: cells for line, cells in table.grid.above if len(_filled(cells)) > 1}
    if len(wide) > 1 and table.grid.separator != " ":
        for line, below in pairwise(wide):
            if table.headers.score(wide[line]) and any(map(is_number, wide[below])):
                raise InputError(f"{table.grid.row_word} {line}: {ANOTHER_TABLE}")
        table.source.note(f"ignored {places(table.grid.row_word, list(wide))}, above the header")


def _drop_other_matter(table: Table, header: list[str], rows: list[list[str]]) -> None:
    """Drop a second table or a footnote that follows a blank row, and any repeated header."""
    for j, (above, line) in enumerate(pairwise(table.lines), 1):
        if line > above + 1 and (what := _other_matter(table, header, rows, j)):
            table.drop(range(j, len(rows)), f"as {what}")
            break
    repeats = [j for j, row in enumerate(rows[: len(table.lines)]) if _filled(row) == header]
    table.drop(repeats, "as a repeated header")


def _other_matter(table: Table, header: list[str], rows: list[list[str]], first: int) -> str | None:
    """What starts at the row `first`, if that is not more of the table."""
    for j, row in enumerate(rows[first : first + MAX_TITLE_ROWS], first):
        if len(filled := _filled(row)) > 1:
            if filled == header or not _is_header(table, filled):
                return None
            if table.headers.score(row):
                table.refuse([j], ANOTHER_TABLE)
            return "a second table"
    texts = map(" ".join, rows[first:])
    return "remarks" if all(":" in text or len(text.split()) > 2 for text in texts) else None


def _is_header(table: Table, filled: list[str]) -> bool:
    """Whether the row heads another table.

    A job whose duration is "tbd" must not end the table, so the first cell must be a known header.
    """
    first = filled[0]
    has_role = len(first) > 1 and any(table.headers.roles([first]))
    is_known = has_role or bool(RESOURCES.fullmatch(key(first)))
    return is_known and not any(cell[0].isdigit() for cell in filled)


def _check_widths(table: Table, header: list[str], rows: list[list[str]]) -> None:
    """Refuse rows whose number of cells shows that they were split wrongly, or cut off."""
    separator = table.grid.separator
    # The number of columns, up to the last that has a header.
    named = max((k for k, text in enumerate(header, 1) if text), default=0)
    short = [j for j, row in enumerate(rows) if len(row) < named]
    if separator == " ":
        table.refuse(short, "a cell is missing; write - for an empty one")
    if separator and short == [len(rows) - 1] and not table.source.text.endswith("\n"):
        table.refuse(short, "the file seems cut off; if it is not, end it with a line break")
    # Under a blank header a remark is harmless, but digits may be the rest of 1,5.
    long = [
        j
        for j, row in enumerate(rows)
        if any(row[len(header) :]) or (separator and len(row) > named and row[named].isdecimal())
    ]
    table.refuse(
        long,
        "there are more cells than headers; name every column, "
        "and quote a cell that holds the separator",
    )
