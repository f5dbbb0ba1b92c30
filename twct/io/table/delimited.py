"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import product

from twct.errors import InputError
from twct.io.cells import clean
from twct.io.source import Source, check_rows
from twct.io.table import Grid, Headers, Row
from twct.limits import MAX_FILE_BYTES, MAX_TITLE_ROWS

SEARCHED = 100_000  # characters of a line that are searched for a header


def read(source: Source, headers: Headers) -> Grid:
    """The header's line and the separator are those that make the best header."""
    lines = source.lines()
    separators = ",;\t| "
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE):
        separators, lines[0] = declared[1].replace('"', ","), ""
    starts = range(min(len(lines), MAX_TITLE_ROWS + 1))
    first, separator = max(
        product(starts, separators), key=lambda pair: _merit(headers, lines[pair[0]], pair[1])
    )
    check_rows(sum(map(bool, lines[first + 1 :])))
    above = [(k, _roughly(line, separator)) for k, line in enumerate(lines[:first], 1)]
    return Grid(list(_parse(lines, first, separator)), above, separator, "line")


def _merit(headers: Headers, line: str, separator: str) -> tuple[int, ...]:
    """How well a line does as the header, with this separator. Earlier entries count for more."""
    named, *otherwise = headers.merit(_roughly(line, separator))
    # Jobs called j, p and w must not make a header of the row that lists them. Nor must a title
    # such as "Job time plan" pass for a header separated by spaces.
    is_wordy = named > 0 and not re.search(r"[,;\t|] *\d", line[:SEARCHED])
    return named > 0, separator != " ", is_wordy, named, *otherwise


def _roughly(line: str, separator: str) -> list[str]:
    """The cells of a line that need not be well quoted."""
    return [clean(cell).strip('"') for cell in line[:SEARCHED].split(separator)]


def _parse(lines: list[str], first: int, separator: str) -> Iterator[Row]:
    """The rows from the header down, each with its first line. A quoted cell may span lines."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    # A strict reader finds stray quotes, but also objects to padding after a closing one.
    padding = re.compile(rf'("(?:[^"]|"")*+")(?: +(?={re.escape(separator)}|$))?')

    def tidy(line: str) -> str:
        if separator == " ":
            return line.replace("\t", " ").strip()
        return (padding.sub(r"\1", line) if '" ' in line else line) + "\n"

    reader = csv.reader(
        map(tidy, lines[first:]), delimiter=separator, skipinitialspace=True, strict=True
    )
    line = first + 1
    try:
        for cells in reader:
            yield line, [clean(cell) for cell in cells]
            line = first + reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line}: a quote is not closed at its cell's end; mend it") from None
