"""An .xlsx workbook as rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from twct.errors import InputError, TwctError
from twct.io.cells import Typed, as_cell
from twct.io.source import Source, check_rows, check_size, places
from twct.io.table import Grid, Headers, Row
from twct.limits import MAX_TITLE_ROWS

# In the mode that copes with large sheets, openpyxl reports none of these.
MERGED = re.compile(r"""<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
HIDDEN = re.compile(r"""<(?:\w+:)?row(?=[^>]*\shidden=["'][1t])[^>]*\sr=["'](\d+)""")
GROUPED = re.compile(r"""<(?:\w+:)?row(?=[^>]*\soutlineLevel=["']([1-7]))[^>]*\sr=["'](\d+)""")
SUMMARY_ABOVE = re.compile(r"""<(?:\w+:)?outlinePr[^>]*\ssummaryBelow=["'][0f]""")


def read(source: Source, headers: Headers) -> Grid:
    """The sheet asked for, or the only one with a header."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _read(source, headers)
    except TwctError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise
        raise InputError("is damaged, or not an .xlsx workbook; save it as .xlsx or CSV") from error


def _read(source: Source, headers: Headers) -> Grid:
    import openpyxl

    check_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(source.data)).filelist))
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    tops = {}  # each sheet's first filled rows, among which any header must be
    for sheet in values.worksheets:
        filled = (row for row in _rows(sheet, formulas[sheet.title]) if any(row[1]))
        tops[sheet.title] = list(islice(filled, MAX_TITLE_ROWS + 1))
    name = _choose(source, headers, tops)
    header, _ = max(tops[name], key=lambda row: headers.merit(row[1]))
    rows = list(_rows(values[name], formulas[name]))
    grid = Grid(rows[header - 1 :], above=rows[: header - 1], sheets=tops)
    # Merged cells, hidden rows and row groups come from the sheet's own XML.
    with values[name]._get_source() as part:
        xml = part.read().decode(errors="replace")
    if merged := [area for area in MERGED.findall(xml) if _spread(area, rows, header)]:
        source.note(f"a merged cell holds for all the cells that it covers, as in {merged[0]}")
    body = {line for line, cells in rows[header:] if any(cells)}
    if hidden := sorted(body.intersection(map(int, HIDDEN.findall(xml)))):
        source.note(f"read the hidden {places('row', hidden)} too; delete what is not wanted")
    grid.groups = {int(line): int(depth) for depth, line in GROUPED.findall(xml)}
    # Rows are also grouped just to fold them away. An outline indents them under a summary row.
    grid.groups_are_phases = bool(grid.groups and SUMMARY_ABOVE.search(xml)) and all(
        any(cell.alignment and cell.alignment.indent for cell in cells)
        for line, cells in enumerate(values[name].rows, 1)
        if line in grid.groups and line in body
    )
    return grid


def _choose(source: Source, headers: Headers, tops: dict[str, list[Row]]) -> str:
    """The name of the sheet to read, going by the first rows of each."""
    if source.sheet not in (None, *tops):
        raise InputError(f"has no sheet {source.sheet!r}; choose from {list(tops)}")
    filled = [name for name in tops if tops[name] and source.sheet in (None, name)]
    if not filled:
        raise InputError("is empty; check that it was saved")
    tables = [name for name in filled if any(headers.score(cells) for _, cells in tops[name])]
    if len(tables) > 1:
        raise InputError(f"has tables on the sheets {tables}; choose one with --sheet")
    name = (tables or filled)[0]
    if len(filled) > 1:
        source.note(f"read the sheet {name!r} and ignored the others")
    return name


def _spread(area: str, rows: list[Row], header: int) -> bool:
    """Copy a merged cell down, and a number across too. Says whether it covers others."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(area)  # these count from 1, as `header` does
    if not header < top <= len(rows) or len(rows[top - 1][1]) < left:
        return False
    titles, value = rows[header - 1][1], rows[top - 1][1][left - 1]
    across = range(left, min(right, len(titles))) if isinstance(value, Typed) else ()
    covered = [cells for _, cells in rows[top - 1 : bottom] if any(cells)]
    for k, cells in product([left - 1, *(k for k in across if titles[k])], covered):
        cells += [""] * (k + 1 - len(cells))
        cells[k] = value
    return len(covered) > 1 or bool(across)


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    """The rows of a sheet, which is given once with its values and once with its formulas."""
    values.reset_dimensions()  # some programs record a wrong size
    formulas.reset_dimensions()
    for line, (cells, entries) in enumerate(zip(values.rows, formulas.values, strict=True), 1):
        check_rows(line)
        yield line, [_shown(cell, entry) for cell, entry in zip(cells, entries, strict=True)]


def _shown(cell: Any, entry: object) -> str:
    """A cell as its author sees it. The entry is what they typed, which may be a formula."""
    if cell.value is None:
        # A formula that was never calculated must not pass for a blank.
        return "" if entry is None or cell.data_type == "str" else f"{entry} (not calculated)"
    if isinstance(cell.value, int | float) and re.fullmatch(r"0+(\.0+)?", cell.number_format):
        decimals = len(cell.number_format.partition(".")[2])
        padded = f"{cell.value:0{len(cell.number_format)}.{decimals}f}"  # ids such as 007 or 1.10
        if float(padded) == cell.value:
            return Typed(padded)
    if isinstance(cell.value, float):
        return as_cell(float(f"{cell.value:.15g}"))  # a spreadsheet's own precision
    return as_cell(cell.value)
