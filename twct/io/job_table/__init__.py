"""The job table, which has a row for each job. `parse` lists the steps of reading one.

They all follow one rule. A row is dropped, or a link is read, only where the file says so: in a
header, in a label, or in a workbook's outline. What merely looks that way, such as a number that is
the sum of the others, stays as it is, and the user gets a note or a question.
"""

from twct.instance import Instance
from twct.io.cells import write_name
from twct.io.job_table import columns, lists, phases, quantities, totals, unused
from twct.io.job_table.vocabulary import HEADERS, LINKS, QUANTITIES, check_columns, rarer_role
from twct.io.jobs import Jobs, Link
from twct.io.source import Source
from twct.io.table import Grid, Headers, layout
from twct.numbers import exact

__all__ = ["HEADERS", "parse", "rows"]


def parse(source: Source, grid: Grid | None = None) -> Jobs:
    """The jobs in the grid, or else in the file. Each step may change roles, or drop rows."""
    headers = Headers(
        HEADERS,
        rarer_role,
        numeric=["duration", *QUANTITIES],
        example="job,duration,predecessors, or job,duration:M1,duration:M2 for a matrix of times",
        chosen=check_columns(source.columns),
        has_options=True,
    )
    table = layout.find(source, headers, grid)

    # Which column holds what? Totals go early, since their blank ids could hide the job column.
    columns.add_implied(table)
    columns.check_chosen(table)
    columns.settle_durations(table)
    totals.drop(table)
    columns.settle_links(table)
    columns.settle_job(table)
    if not columns.may_be_ours(table):
        columns.refuse_error_values(table)

    # What waits for what, and which rows are not work?
    links: list[Link] = []
    for column in table.all(*LINKS):
        links += lists.links(table, column, by=columns.referred_to(table, column))
    parents = phases.find(table, links)
    not_work = phases.set_aside(table, parents)

    # Nothing is ignored before the user has been asked about what may matter.
    unused.question(table, links, parents)
    jobs = quantities.read(table, links)
    table.note_ignored()
    return phases.dissolve(table, jobs, parents, not_work) if not_work else jobs


def rows(instance: Instance) -> list[list[str]]:
    """The header and rows from which `parse` gives the instance back."""
    table = {"job": list(map(write_name, instance.jobs))}
    if instance.times:
        for i, column in enumerate(zip(*instance.times, strict=True)):
            header = f"duration:{write_name(instance.machine_name(i), in_list=True)}"
            table[header] = ["" if p is None else exact(p) for p in column]
    else:
        table["duration"] = list(map(exact, instance.p))
    table["weight"] = list(map(exact, instance.w))  # even if all are 1: see `columns.may_be_ours`
    if any(instance.preds):
        names = [write_name(job, in_list=True) for job in instance.jobs]
        table["predecessors"] = [";".join(names[a] for a in before) for before in instance.preds]
    for role, quantity in QUANTITIES.items():
        values = getattr(instance, quantity.attribute)
        if set(values) != {quantity.default}:
            table[role] = list(map(exact, values))
    return [list(table), *map(list, zip(*table.values(), strict=True))]
