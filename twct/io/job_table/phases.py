"""Rows of a plan that are not work: the phases of its outline, and tasks that are switched off.

An outline is a tree of rows, in which a phase is the parent of the rows under it. A column gives it
as levels (1, 2, 2, 1), as codes (1, 1.1, 1.2, 2), or by naming each row's phase.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from twct import graph
from twct.errors import InputError, LimitError
from twct.io.cells import NOTHING
from twct.io.job_table import columns, lists, quantities
from twct.io.job_table.vocabulary import ACTIVE, FINISH, LEVEL, OFF, OUTLINE, QUANTITIES, START
from twct.io.jobs import Jobs, Link
from twct.io.table import Column, Table, same
from twct.limits import MAX_JOBS

Parents = dict[int, int]  # for each row that is in a phase, the phase's row
FIRST_IN_PHASE = re.compile(r"\S*\.0*1\b")  # a code such as 2.1
LONGEST_CODE = 200  # characters


def ancestors(parents: Parents, row: int) -> Iterator[int]:
    """The phases that a row is in, from the innermost outwards."""
    while row in parents:
        row = parents[row]
        yield row


def in_cycles(n: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """The rows, of n, that are on or after a cycle of the pairs."""
    preds: list[list[int]] = [[] for _ in range(n)]
    for before, after in pairs:
        preds[after].append(before)
    return sorted(set(range(n)) - set(graph.topological_order(preds, graph.reverse(preds))))


def find(table: Table, links: list[Link]) -> Parents:
    """The outline that the user or the file declares. One that only seems so is asked about."""
    if column := table.one("phase"):
        return _accept(table, column, _by_name(table, column), links)
    chosen = table.headers.chosen.get("outline")
    candidates = table.all("job", None)
    if chosen is not None:
        candidates = [c for c in table.columns if any(same(c.title, title) for title in chosen)]
    declared = [c for c in candidates if chosen or OUTLINE.search(c.key)]
    # Codes come before levels, since they survive a sorting of the rows.
    candidates.sort(key=lambda c: (c not in declared, bool(LEVEL.search(c.key)), c.header))
    for column in candidates:
        parents = _declared(table, column) if column in declared else _resembled(column)
        # Rows with no duration cannot be jobs, which settles a mere resemblance too.
        are_timed = any(quantities.is_timed(table, phase) for phase in parents.values())
        if parents and (column in declared or not are_timed):
            return _accept(table, column, parents, links)
        if parents:
            _ask(table, column, parents, links)
    if chosen is None:
        _note_spanning_dates(table)
    return {}


def _declared(table: Table, column: Column) -> Parents:
    """The outline in a column whose header says that it holds one, as levels or as codes."""
    cells, header = column.cells, column.key
    levels = _levels([cell or "0" for cell in cells] if "indent" in header else cells)
    counts = Counter(cells)
    # Whole numbers are levels if the header says so, or if they repeat, as codes do not.
    if levels and (LEVEL.search(header) or (len(counts) < len(cells) and "wbs" not in header)):
        return _by_level(levels)
    parents = _by_code(cells, "[.,/-]")
    if shared := [cells[phase] for phase in parents.values() if counts[cells[phase]] > 1]:
        table.source.note(
            f"every row is read as a job, since {shared[0]!r} is on several "
            f"rows of the column {column.title!r}; a phase needs a code of its own"
        )
        return {}
    if parents and counts["0"] == 1:  # MS Project's row for the whole project
        project = cells.index("0")
        top = {j: project for j in range(len(cells)) if j not in parents and j != project}
        is_milestone = quantities.is_timed(table, project) and not quantities.work(table)[project]
        if _durations_fit(table, top) and not is_milestone:
            return parents | top
    return parents


def _resembled(column: Column) -> Parents:
    """The outline that a column "Level", or ids such as 1 and 1.1, may or may not mean."""
    cells = column.cells
    if LEVEL.fullmatch(column.key) and (levels := _levels(cells)):
        in_steps = levels[0] == min(levels) and all(b <= a + 1 for a, b in pairwise(levels))
        return _by_level(levels) if in_steps else {}
    if not any(map(FIRST_IN_PHASE.match, cells)) or len(set(cells)) < len(cells):
        return {}
    parents = _by_code(cells, r"\.")
    # Prices have points too, but a 2.5 seldom comes with a 2.
    are_codes = column.role == "job" or 2 * len(parents) > sum("." in cell for cell in cells)
    return parents if are_codes and any(FIRST_IN_PHASE.match(cells[j]) for j in parents) else {}


def _ask(table: Table, column: Column, parents: Parents, links: list[Link]) -> None:
    """Refuse if the rows bear the outline out. A table that twct may have written is just noted."""
    example, option = table.names()[min(parents.values())], column.option("outline")
    advice = f"if the column {column.title!r} marks phases, such as {example!r}, say {option}"
    fits = _durations_fit(table, parents) and not _inner_link(table, parents, links)
    if fits and not columns.may_be_ours(table):
        raise InputError(f"if every row is a job, say --column outline= (with no name); {advice}")
    table.source.note(f"every row is read as a job; {advice}")


def _note_spanning_dates(table: Table) -> None:
    """A phase starts with the row below it, and finishes with a later one. So may a task."""
    for starts, finishes in zip(table.unused(START), table.unused(FINISH)):
        start, finish = starts.cells, finishes.cells
        last_row = {date: j for j, date in enumerate(finish) if date}
        spanning = [
            j
            for j in range(len(start) - 1)
            if start[j] == start[j + 1] and finish[j] != finish[j + 1]
            if last_row.get(finish[j], 0) > j + 1
        ]
        table.note(
            spanning,
            "read as a job, though its dates span the rows below; "
            "if it is a phase, delete it or export the outline level too",
        )


def _durations_fit(table: Table, parents: Parents) -> bool:
    """Whether no phase is shorter than a row in it, or longer than the only row in it."""
    work, size = quantities.work(table), Counter(parents.values())
    return all(
        work[phase] >= work[row] if size[phase] > 1 else work[phase] == work[row]
        for row, phase in parents.items()
        if work[phase] and work[row]
    )


def _levels(cells: list[str]) -> list[int]:
    """The column as depths, such as 2 or "Level 2", if it is that. A blank is at the top."""
    matches = {cell: re.fullmatch(r"[^\d.]*(\d{1,6})(\.0)?", cell) for cell in set(cells) - {""}}
    depth = {cell: int(match[1]) for cell, match in matches.items() if match}
    top = min(depth.values(), default=0)
    return [depth.get(cell, top) for cell in cells] if depth and all(matches.values()) else []


def _by_level(levels: list[int]) -> Parents:
    """Each row is in the nearest row above it that is less deep."""
    parents: Parents = {}
    for j in range(1, len(levels)):
        for above in chain([j - 1], ancestors(parents, j - 1)):
            if levels[above] < levels[j]:
                parents[j] = above
                break
    return parents


def _by_code(cells: list[str], separator: str) -> Parents:
    """1.2.3 is under 1.2, or failing that under 1, which may be written "1.0" or "1. Design"."""
    texts = (cell.split()[0] if cell[:1].isdigit() else cell for cell in cells)
    trimmed = (re.sub(f"({separator}0*)+$", "", text[:LONGEST_CODE]) for text in texts)
    codes = [tuple(re.split(separator, text)) for text in trimmed]
    row_of = {code: j for j, code in enumerate(codes) if cells[j].casefold() not in NOTHING}
    return {  # a longer prefix comes later, and so wins
        j: row_of[code[:depth]]
        for j, code in enumerate(codes)
        for depth in range(1, len(code))
        if code[:depth] in row_of
    }


def _by_name(table: Table, column: Column) -> Parents:
    """The column names the phase that each row is in."""
    ids = columns.referred_to(table, column).names()
    row_of = {name: j for j, name in enumerate(ids) if name}
    parents = {}
    for j, name in enumerate(column.names()):
        if phase := lists.named(name, row_of):
            parents[j] = row_of[phase]
        elif name.casefold() not in NOTHING | {"0"}:
            table.refuse([j], f"the phase {name!r} has no row; add one")
    table.refuse(in_cycles(len(ids), parents.items()), "a phase is part of itself; mend that")
    return parents


def _inner_link(table: Table, parents: Parents, links: list[Link]) -> tuple[int, int] | None:
    """A phase and a row under it that are linked, which no plan allows."""
    row_of = {name: j for j, name in enumerate(table.names())}
    pairs = [(row_of[a], row_of[b]) for a, b in links if a in row_of and b in row_of]
    both_ways = pairs + [(b, a) for a, b in pairs]
    return next(((a, b) for a, b in both_ways if a in ancestors(parents, b)), None)


def _accept(table: Table, column: Column, parents: Parents, links: list[Link]) -> Parents:
    """Check the outline that the column gives, and tell the user of it."""
    way_out = "give no phase column" if column.role == "phase" else "say --column outline="
    if inner := _inner_link(table, parents, links):
        phase, job = (table.names()[j] for j in inner)
        table.refuse(
            [inner[1]],
            f"job {job!r} is linked to {phase!r}, the phase that it is in; "
            f"remove that link, or, to read every row as a job, {way_out}",
        )
    table.note(
        set(parents.values()),
        f"a phase and not work, by the column {column.title!r}. Its links hold for its tasks, "
        f"and any weight is not used; to read every row as a job, {way_out}",
    )
    column.role = column.role or "outline"
    return parents


def set_aside(table: Table, parents: Parents) -> set[int]:
    """The rows that are not work. Their numbers are cleared, but for those that tasks inherit."""
    rows = set(parents.values())
    for column in table.unused(ACTIVE):
        off = [j for j, cell in enumerate(column.cells) if OFF.fullmatch(cell)]
        table.note(
            off,
            f"ignored with its links, as the column {column.title!r} switches it off; "
            f"to read every row, say {column.option('ignore')}",
        )
        rows.update(off)
        column.role = "ignore"
    cleared = [role for role, quantity in QUANTITIES.items() if not quantity.is_inherited]
    for column in table.all("duration", *cleared):
        for j in rows:
            column.cells[j] = "0"
    return rows


def dissolve(table: Table, jobs: Jobs, parents: Parents, not_work: set[int]) -> Jobs:
    """Leave those rows out, and hand each phase's links and release date to its tasks."""
    kept = [j for j in range(len(jobs.names)) if j not in not_work]
    # A link to a phase stands for one to each of its tasks, and one to a dropped task for none.
    stands_for: dict[str, list[str]] = {jobs.names[j]: [] for j in not_work}
    inherited = [jobs.quantities.get(q.argument) for q in QUANTITIES.values() if q.is_inherited]
    for j in kept:
        for phase in ancestors(parents, j):
            stands_for[jobs.names[phase]].append(jobs.names[j])
            for values in filter(None, inherited):
                values[j] = max(values[j], values[phase])
    linked, counts = {name for link in jobs.links for name in link}, Counter(jobs.names)
    for j in sorted(not_work):
        if (name := jobs.names[j]) in linked and counts[name] > 1:
            table.refuse([j], f"another row is called {name!r} too; rename one")
    ends = [(stands_for.get(a, [a]), stands_for.get(b, [b])) for a, b in jobs.links]
    if sum(len(before) * len(after) for before, after in ends) > len(ends) + MAX_JOBS:
        raise LimitError(
            f"the links between phases stand for over {MAX_JOBS:,} between their tasks, the limit; "
            "link the phases through a milestone"
        )
    jobs.links = [(a, b) for before, after in ends for a in before for b in after]
    for values in (jobs.names, jobs.durations, jobs.lines, *jobs.quantities.values()):
        values[:] = [values[j] for j in kept]
    return jobs
