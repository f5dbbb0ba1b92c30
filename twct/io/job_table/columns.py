"""Which columns hold the durations, the links and the jobs. Their order never matters.

An export often has several columns that could name the jobs, such as ID, WBS and Name. The links
decide among them: the jobs are named by the column whose cells the links *cite* most.
"""

import re

from twct.errors import InputError
from twct.io.cells import is_number, read_name
from twct.io.job_table import lists
from twct.io.job_table.vocabulary import HEADERS, LINKS, QUANTITIES, per_machine, rarer_role
from twct.io.table import PER_MACHINE, Column, Table, key, same

# What a spreadsheet shows for a formula that failed, in any language, or that was never run.
ERROR_VALUE = re.compile(r"#[¡¿]?[A-ZА-Я][A-ZА-Я/0_]*[!?]|#N/?[AVD]|Err:\d+|=.*\(not calculated\)")
ID = re.compile(r"(\b|_)(u?id|wbs)\b", re.IGNORECASE)


def may_be_ours(table: Table) -> bool:
    """Whether twct could have written these columns. If so, any name is just a name."""
    headers = {column.header.partition(":")[0] for column in table.columns}
    return (
        {"job", "duration", "weight"} <= headers <= {"job", "duration", "predecessors", *QUANTITIES}
        and not table.grid.sheets
        and all(all(column.cells) for column in table.all("weight"))
    )


def add_implied(table: Table) -> None:
    """Make columns of a workbook's row groups, and of the rows' numbers if they name the jobs."""
    if table.grid.groups.keys() & table.lines:
        header = "outline level" if table.grid.groups_are_phases else "level"
        levels = [f"level {table.grid.groups.get(line, 0)}" for line in table.lines]
        (role,) = table.headers.roles(["row groups"])
        table.columns.append(Column(header, "row groups", role, levels))
    if table.headers.chosen.get("job") == []:
        table.columns.append(Column("row number", "row number", "job", _row_numbers(table)))


def _row_numbers(table: Table) -> list[str]:
    """They count from 1 below the header, and a blank row has one too."""
    number_of = {line: number for number, (line, _) in enumerate(table.grid.rows)}
    return [str(number_of[line]) for line in table.lines]


def check_chosen(table: Table) -> None:
    """Refuse a --column that names no column, or gives one column two roles."""
    for role, titles in table.headers.chosen.items():
        for title in titles:
            roles = [column.role for column in table.columns if same(column.title, title)]
            if not roles:
                raise InputError(f"there is no column {title!r} among {table.listed()}; choose one")
            if role not in (*roles, "outline"):
                raise InputError(f"--column gives the column {title!r} two roles; give it one")


def machines(table: Table) -> list[str]:
    """The NAME of each column duration:NAME."""
    if "duration" in table.headers.chosen:
        return []
    matches = [PER_MACHINE.fullmatch(column.header) for column in table.all("duration")]
    return [read_name(match[2]) for match in matches if match]


def settle_durations(table: Table) -> None:
    """Leave one column of durations, or one for each machine."""
    unused = table.all(None)
    if named := machines(table):
        if len(named) < len(table.all("duration")):
            raise InputError(
                "has both a duration column and duration:NAME columns; remove one kind"
            )
        for column in unused:  # a slip in one header must not lose a machine
            first, colon, machine = column.header.partition(":")
            if colon and table.headers.resembled(first, taken=[])[1] == "duration":
                raise InputError(
                    f"is the column {column.header!r} meant to be 'duration:{machine}'? "
                    f"Rename it, or say {column.option('ignore')}"
                )
        return
    numeric = [c.title for c in unused if c.header and any(map(is_number, c.sample()))]
    may_be_matrix = len(numeric) > 1 and not table.all(*LINKS)
    column = table.needed("duration", per_machine(numeric) if may_be_matrix else "")
    # PERT's three estimates are headed O, M and P, and that P is not our p.
    optimistic = any(re.fullmatch("o|opt|optimist.*", c.key) for c in unused)
    if optimistic and column.key == "p" and "duration" not in table.headers.chosen:
        raise InputError(
            f"the column {column.header!r} may be the pessimistic one of several estimates; "
            f"choose among {table.listed()} with --column duration=NAME"
        )


def naming(table: Table) -> list[Column]:
    """The columns whose headers say that they name jobs."""
    return table.all("job") + [
        column
        for column in table.all(None)
        if table.headers.meaning(column.header) == "job" or ID.search(column.header)
    ]


def identifying(table: Table) -> list[Column]:
    """The columns by which links might refer to jobs: those, and any others that look like ids."""
    headed = naming(table)
    return headed + [c for c in table.all(None) if c not in headed and _looks_like_ids(c.cells)]


def _looks_like_ids(cells: list[str]) -> bool:
    """Whether each row has a text or a serial number of its own."""
    distinct = set(cells) - {""}
    return len(distinct) == len(cells) and (
        distinct <= set(map(str, range(len(cells) + 1))) or not any(map(is_number, cells))
    )


def _citations(linking: list[Column], by: Column) -> int:
    """How many of the cells of the column `by` the links refer to."""
    jobs = set(by.names()) - {""}
    cells = {cell for column in linking for cell in column.sample()}
    found = {job for cell in cells for job in lists.cited(cell, jobs) if job}
    return len(found - {"0"} or found)  # beside other ids, 0 may mean no job


def _could_name(linking: list[Column], by: Column) -> bool:
    """Whether the column `by` has another name for every row, and no row then refers to itself."""
    names = by.names()
    jobs = set(names) - {""}
    return len(jobs) == len(names) and not any(
        name in cell and name in lists.cited(cell, jobs)
        for column in linking
        for name, cell in zip(names, column.cells)
    )


def settle_links(table: Table) -> None:
    """Links may fill many columns. Beside one with the role's own name, others must cite jobs."""
    for role in set(LINKS) - table.headers.chosen.keys():
        own = [column for column in table.all(role) if same(column.header, role)]
        doubtful = [column for column in table.all(role) if own and column not in own]
        doubtful += [column for column in table.all(None) if rarer_role(column.header) == role]
        for column in doubtful:
            cites = any(_citations([column], by) for by in identifying(table) if by is not column)
            column.role = role if cites else None


def settle_job(table: Table) -> None:
    """Leave one column of jobs. It is the one that the links refer to, whatever its header."""
    headed, linking = table.all("job"), table.all(*LINKS)
    # Columns headed "predecessors" or "successors" outweigh those with other headers.
    main = [column for column in linking if column.header.casefold() in LINKS] or linking
    is_repeated = len({column.key for column in headed}) < len(headed)  # which is refused below
    if "job" not in table.headers.chosen and not is_repeated and (job := _most_cited(table, main)):
        table.keep("job", job)
        if job not in headed:
            table.source.note(f"the jobs are named by the column {job.title!r}")
        if job not in headed or table.all(None):
            _ask_about_row_numbers(table, main, job)
    table.needed("job")


def _most_cited(table: Table, linking: list[Column]) -> Column | None:
    """The best column to name the jobs, by `merit` below. The user is asked about a tie.

    The candidates are those headed as jobs, and their rivals: unused columns that could name the
    jobs, and that look like ids or are cited more.
    """
    headed, unused = table.all("job"), table.all(None)
    citations = {column: _citations(linking, column) for column in headed + unused}
    to_beat = max((citations[column] for column in headed), default=0)
    # These may be ids by a rarer header, or by none, which is how pandas writes its index.
    ids = [c for c in unused if rarer_role(c.header) == "job" or not (c.header or headed)]
    rivals = [c for c in unused if (c in ids or citations[c] > to_beat) and _could_name(linking, c)]
    rank = {key(header): rank for rank, header in enumerate(HEADERS["job"])}

    def merit(column: Column) -> tuple[int | str, ...]:
        return (
            citations[column],
            len(set(column.cells) - {""}),  # ids differ, where names may repeat
            column in headed,
            column in ids,
            -rank.get(column.key, 0),  # "job" before "id", and that before "name"
            column.header,  # so that the order of the columns decides nothing
        )

    best = max(headed + rivals, key=merit, default=None)
    # Unless its header calls it an id, the best must be the only reading of the links.
    if best and citations[best] and not best.key.endswith("id"):
        for rival in (c for c in rivals if c in ids or best not in ids):
            if citations[rival] == citations[best] and rival.cells != best.cells:
                raise InputError(
                    f"the links could refer to the column {best.title!r} or {rival.title!r}; "
                    f"say {best.option('job')} or {rival.option('job')}"
                )
    return best


def _ask_about_row_numbers(table: Table, linking: list[Column], job: Column) -> None:
    """Smartsheet's links are row numbers, whatever ids a sheet has beside its tasks' names."""
    number_of = dict(zip(job.names(), _row_numbers(table)))
    cells = (cell for column in linking for cell in column.sample())
    cited = {name for cell in cells for name in lists.cited(cell, number_of)}
    are_row_numbers = cited <= set(number_of.values())
    if are_row_numbers and any(name and number_of[name] != name for name in cited):
        question = (
            f"do the links give row numbers, or the column {job.title!r}? "
            f"Say {job.option('job')} for the column, or --column job= for row numbers"
        )
        # A plan that is exported without its ids links by row number, and 2 is a WBS code too.
        are_codes = not table.headers.meaning(job.header) and any("." in c for c in job.cells)
        if are_codes or table.grid.groups_are_phases:
            raise InputError(question)
        table.source.note(f"{question}. The column is assumed")


def referred_to(table: Table, column: Column) -> Column:
    """The column whose cells this one lists: the jobs' own, unless another fits better."""
    job = table.needed("job")
    others = sorted(
        (c for c in identifying(table) if c is not job and _could_name([column], c)),
        key=lambda c: c.header,
    )
    best = max([job, *others], key=lambda by: _citations([column], by)) if others else job
    if best is not job:
        table.source.note(f"the column {column.title!r} refers to jobs by {best.title!r}")
    return best


def refuse_error_values(table: Table) -> None:
    """Refuse a cell such as #REF!, which would otherwise pass for a job's name."""
    for column in table.all(*HEADERS, "phase"):
        for j, cell in enumerate(column.cells):
            if ERROR_VALUE.fullmatch(cell):
                advice = "calculate and save the workbook" if cell[0] == "=" else "mend its formula"
                table.refuse([j], f"the cell under {column.title!r} holds {cell[:40]!r}; {advice}")
