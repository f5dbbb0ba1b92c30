"""Columns and sheets that would be ignored, but whose cells may change the problem."""

import re
from collections import Counter

from twct.errors import InputError
from twct.io.cells import NOTHING, UNITS, read_name
from twct.io.job_table import columns, lists
from twct.io.job_table.phases import Parents, ancestors, in_cycles
from twct.io.job_table.vocabulary import AMOUNT, LINKLIKE, LINKS
from twct.io.jobs import Link
from twct.io.table import Column, Table, key

Pair = tuple[int, int]  # a row that a cell names, and the cell's own row
KIND_OF_LINK = re.compile(r"fs|ss|ff|sf|(start|finish)\W*(to)?\W*(start|finish)")
LAG = re.compile("lags?(time|days)?|.*(link|predecessor)lags?")
EDGE_LIST = [("from", "to"), ("source", "target"), ("before", "after")]  # its usual headers


def question(table: Table, links: list[Link], parents: Parents) -> None:
    """Refuse, or where the likeness may be chance give a note, saying how to settle it."""
    chosen = table.headers.chosen
    wants_links = not any(chosen.get(role) == [] for role in LINKS)
    if wants_links and not links:
        _refuse_sheet_of_links(table)
    ids = columns.identifying(table)
    for column in table.all(None):
        if table.headers.meaning(column.header) in chosen:  # the user has chosen another
            continue
        if problem := _unsupported(table, column, parents):
            raise InputError(
                f"the column {column.title!r} {problem}, or say {column.option('ignore')}"
            )
        # The links that the column would state, by whichever ids it cites most.
        pairs = max((_pairs(column, by) for by in ids if by is not column), key=len)
        if wants_links and not (pairs and _is_known(table, pairs, links, parents)):
            _ask_about_links(table, column, pairs)


def _refuse_sheet_of_links(table: Table) -> None:
    """Primavera, for one, keeps the links on a sheet of their own, which has no durations."""
    for sheet, rows in table.grid.sheets.items():
        cells = {cell for _, row in rows for cell in row}
        roles = set(map(table.headers.meaning, cells))
        is_edge_list = any({a, b} <= set(map(key, cells)) for a, b in EDGE_LIST)
        has_links = (roles & set(LINKS) or is_edge_list) and "duration" not in roles
        if has_links and table.grid.rows[0] not in rows and cells & set(table.names()):
            raise InputError(
                f"the sheet {sheet!r} seems to link these jobs, and links are read only beside "
                "their jobs; list them in a column 'predecessors', or say --column predecessors= "
                "to do without them"
            )


def _unsupported(table: Table, column: Column, parents: Parents) -> str | None:
    """What the column holds that twct cannot model, if anything, and what to do about it."""
    cells = {cell.casefold() for cell in column.cells} - NOTHING
    if table.all(*LINKS):
        if LAG.fullmatch(column.key) and any(re.search("[1-9]", cell) for cell in cells):
            return "holds lags, which are not supported; remove them"
        are_kinds = all(KIND_OF_LINK.fullmatch(cell) for cell in cells)
        if are_kinds and not all(re.fullmatch("fs|finish.*start", cell) for cell in cells):
            return "holds links other than finish-to-start, which are not supported; remove them"
    are_units = cells <= UNITS.keys() and any(len(cell) > 2 for cell in cells)  # not initials
    if are_units and len({UNITS[cell] for cell in cells}) > 1:
        return "gives the times several units; convert them to one"
    is_flag = column.key == "summary" and "yes" in cells and cells <= {"yes", "no"}
    is_type = "task" in cells and cells & {"summary", "summary task", "phase", "group"}
    if (is_flag or is_type) and not parents and "outline" not in table.headers.chosen:
        return "marks phases, but not what is in them; export the outline level too"
    return None


def _pairs(column: Column, by: Column) -> list[Pair]:
    """The rows that the column's cells name, by their cells in the column `by`."""
    counts = Counter(by.cells)
    row_of = {read_name(cell): j for j, cell in enumerate(by.cells) if cell and counts[cell] == 1}
    if not any(any(lists.cited(cell, row_of)) for cell in column.sample()):
        return []
    cited = {cell: lists.cited(cell, row_of) for cell in set(column.cells)}
    return [
        (row_of[job], j)
        for j, cell in enumerate(column.cells)
        for job in cited[cell]
        if job and None not in cited[cell]
    ]


def _is_known(table: Table, pairs: list[Pair], links: list[Link], parents: Parents) -> bool:
    """Whether a column only repeats the jobs' names, their links or their phases."""
    names, known = table.names(), set(links)
    named = {(names[a], names[b]) for a, b in pairs if a != b}
    return (
        named <= known
        or {(b, a) for a, b in named} <= known
        or all(a in ancestors(parents, b) for a, b in pairs)
    )


def _ask_about_links(table: Table, column: Column, pairs: list[Pair]) -> None:
    """Refuse a column that likely holds links, and note one that may."""
    _, resembled = table.headers.resembled(column.header, [c.role for c in table.columns])
    if resembled in LINKS:
        is_possible, is_likely = True, bool(pairs) or not table.all(*LINKS)
    else:
        is_possible, is_likely = _judge(table, column, pairs) if pairs else (False, False)
    # Choosing one column for a role sets the others aside, so the advice keeps them.
    before, after = (" ".join(c.option(role) for c in [*table.all(role), column]) for role in LINKS)
    question = (
        f"the column {column.title!r} link jobs? Say {before} if it lists the jobs that must end "
        f"first, {after} if it lists those that must wait, {column.option('phase')} if it names "
        f"the phase that a job is in, or else {column.option('ignore')}"
    )
    if is_likely:
        raise InputError(f"does {question}")
    if is_possible:
        table.source.note(f"might {question}")


def _judge(table: Table, column: Column, pairs: list[Pair]) -> tuple[bool, bool]:
    """Whether it is possible, and whether it is likely, that cells which name jobs are links."""
    header_hints = bool(LINKLIKE.search(column.key)) and not AMOUNT.search(column.key)
    is_acyclic = not in_cycles(len(column.cells), pairs)
    filled = [cell for cell in column.cells if cell.casefold() not in NOTHING]
    with_items = sum(bool(lists.split(cell, ())) for cell in filled)
    with_jobs = len({j for _, j in pairs})
    number = r"-?\d*(\.\d+)?" if table.grid.separator == "," else r"-?\d*([.,]\d+)?"
    if not all(re.fullmatch(number, cell) for cell in set(filled)):
        # Words are seldom jobs' names by chance, so half of the cells are enough.
        return True, header_hints or (is_acyclic and 2 * with_jobs >= with_items)
    # Small numbers, such as priorities, are jobs' ids by chance, so it takes more.
    if with_jobs < with_items or not is_acyclic:
        return header_hints, False
    rank = [(len(name), name) for name in table.names()]  # so that 9 comes before 10
    is_one_way = len({rank[a] < rank[b] for a, b in pairs}) == 1
    has_blanks = len(filled) < len(column.cells)
    return True, header_hints or (is_one_way and has_blanks and not table.all(*LINKS))
