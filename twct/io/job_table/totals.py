"""Rows that sum up others, and so are not jobs."""

import re

from twct.io.cells import is_bare_total, is_total, mentions_total
from twct.io.job_table import columns, lists, quantities
from twct.io.job_table.vocabulary import LINKS
from twct.io.table import Column, Table
from twct.numbers import Number

SUBTOTAL = re.compile(r"sub-? ?total|zwischen|小[计計]", re.IGNORECASE)
DOUBT = "read as a job; if it is a total, delete it"
FEW = 3  # rows; of fewer, the next is often the sum by chance


def drop(table: Table) -> None:
    """Drop each row that says that it is a total, unless its links or its duration deny that.

    A row says so by a name that is only a label, as "Project total" is and "compute total" is not.
    One that lacks an id cannot be a job, so for it any mention of a total will do, or the sum.
    """
    naming = columns.naming(table) or table.all(None)
    names = list(zip(*(column.cells for column in naming)))
    mentioning = {j for j, row in enumerate(names) if any(map(mentions_total, row))}
    nameless = {j for j, row in enumerate(names) if not any(row)}
    # No other row can be a total, and all the sets below are among these.
    suspects = _unlinked(table, mentioning | nameless, naming)
    if not suspects:
        _note_last_row(table, naming)
        return
    # A column of ids is one that every sure job fills.
    jobs = [j for j in range(len(names)) if j not in suspects]
    ids = [column for column in columns.naming(table) if all(column.cells[j] for j in jobs)]
    lacking_id = {j for j in suspects if j in nameless or not all(c.cells[j] for c in ids)}
    is_label = is_bare_total if columns.may_be_ours(table) else is_total
    labelled = {j for j in suspects if any(map(is_label, names[j]))}
    totals = (
        _sums(quantities.work(table), suspects, labelled | lacking_id)
        | {j for j in labelled if any(map(SUBTOTAL.search, names[j]))}
        | {j for j in labelled if not quantities.is_timed(table, j)}
        | (lacking_id & mentioning)
    )
    table.note((suspects & mentioning) - totals, DOUBT)
    if len(totals) < len(names):
        table.drop(totals, "as a total")


def _note_last_row(table: Table, naming: list[Column]) -> None:
    """A last row that is the sum of the others may be labelled in a language that is not known."""
    if len(table.lines) > FEW and not columns.may_be_ours(table):
        *above, last = quantities.work(table)
        if _near(last, sum(above)):
            table.note(_unlinked(table, {len(above)}, naming), DOUBT)


def _sums(work: list[Number], suspects: set[int], candidates: set[int]) -> set[int]:
    """The candidates that hold the sum of the jobs, alone or, as sections' totals, together."""
    sums = set()
    for left_out in (candidates, suspects):  # "Kitchen total" may or may not be counted
        times = [p for j, p in enumerate(work) if j not in left_out]
        total = sum(times) if len(times) > 1 else 0  # to equal one job proves nothing
        grand = {j for j in candidates if _near(work[j], total)}
        of_sections = sum(work[j] for j in candidates - grand)
        sums |= candidates if _near(of_sections, total) else grand
    return sums


def _unlinked(table: Table, rows: set[int], naming: list[Column]) -> set[int]:
    """Those of the rows that list no job, and that no job lists."""
    linking = table.all(*LINKS)
    names = {column.cells[j] for j in rows for column in naming} - {""}
    cells = {cell for column in linking for cell in column.cells} if names else set()
    cited = {job for cell in cells for job in lists.cited(cell, names)}
    return {
        j
        for j in rows
        if not any(lists.split(column.cells[j], ()) for column in linking)
        and not any(column.cells[j] in cited for column in naming)
    }


def _near(shown: Number, total: Number) -> bool:
    """Within 1%, since a sheet may show rounded numbers."""
    return 0 < 99 * shown <= 100 * total <= 101 * shown
