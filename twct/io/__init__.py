"""Files in and out. A job table becomes an Instance in these steps:

    source        bytes → text
    formats       which format is it? `stg`, `projects` and `wfcommons` go straight to Jobs
    table/        text or a workbook → Grid (rows of cells) → Table (columns, each with a role)
    job_table/    Table → Jobs (names, numbers and links); its `parse` lists the steps
    jobs          Jobs and the user's machines → Instance

A column's *role* is what it holds, such as "duration". A *link* is a precedence, as the file states
it. A *note* tells the user of something that was ignored or assumed, and becomes a warning.

`cells` spells names and numbers, and `objects` takes DataFrames and graphs. `schedules` with
`rounded`, and `certificates`, read and write answers. `lp` writes the paper's LPs, and `output`
saves any file safely.
"""

from collections.abc import Iterable
from typing import Any

from twct.errors import InputError
from twct.instance import Instance
from twct.io import certificates, formats, job_table, output, schedules
from twct.io.source import Columns, File, Source, blamed, warn
from twct.proof.certificate import Certificate
from twct.result import Result
from twct.schedule import Schedule


def read(
    path: File,
    machines: int | Iterable[str] | None = None,
    speeds: Iterable[Any] | None = None,
    *,
    columns: Columns | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read an instance from a job table, or from an STG, PSPLIB or WfCommons file.

    A job table is delimited text or an `.xlsx` workbook. :doc:`formats` describes each format.
    A row is dropped, or a link is read, only where the file says so. Whatever is ignored or assumed
    gives an `InputWarning`, and what is ambiguous is refused with the argument that settles it.

    Parameters
    ----------
    path
        The file. Its format goes by the name's ending, and failing that by its content.
    machines, speeds
        As for `Instance`. A table with `duration:NAME` columns needs neither.
    columns
        A dict that says which columns hold what, with the roles of the command line's `--column`,
        such as `{"duration": "Most likely", "ignore": ["Owner", "See also"]}`.
        `{"outline": ""}` reads phases as plain jobs.
    sheet
        The name of a workbook's sheet, if several hold a table.
    decimal
        `"."` or `","`, if the table's numbers leave the decimal mark in doubt.
    encoding
        The encoding of text that is not Unicode, such as `"cp1250"`.

    Returns
    -------
    Instance
        The jobs in the order of the file, on the machines given.

    Raises
    ------
    InputError
        If the file is wrong or ambiguous. The message names the place and what to do.
    LimitError
        If the file is too large.

    Examples
    --------
    >>> twct.read("jobs.csv", machines=2)
    <Instance: 7 jobs, 6 precedences, 2 identical machines>
    >>> twct.read("workshop.csv").kind
    'unrelated'
    """
    source = Source(path, columns, sheet, decimal, encoding)
    instance = load(source, machines, speeds)
    warn(source.notes)
    return instance


def read_schedule(
    path: File, instance: Instance, *, decimal: str | None = None, encoding: str | None = None
) -> Schedule:
    """Read a schedule from any source, and check it.

    Parameters
    ----------
    path
        A table with the columns `job`, `machine`, `start` and perhaps `end`, or the JSON that
        `write` saves. :doc:`formats` says how times such as 1/3 may be rounded.
    instance
        The jobs and machines that the schedule is for.
    decimal, encoding
        As for `read`.

    Returns
    -------
    Schedule
        A feasible schedule, with exact times.

    Raises
    ------
    InfeasibleError
        If the schedule breaks rules of the instance. Its `violations` list them.
    InputError
        If the file cannot be read as a schedule.

    Examples
    --------
    >>> instance = twct.read("jobs.csv", machines=2)
    >>> twct.write(twct.solve(instance, "smith"), "plan.csv")
    >>> twct.read_schedule("plan.csv", instance).cost
    99
    """
    if not isinstance(instance, Instance):
        raise InputError("read_schedule takes a path and an Instance; make one with twct.read")
    source = Source(path, decimal=decimal, encoding=encoding)
    try:
        return schedules.load(source, instance)
    finally:  # a wrong guess at the encoding may be why jobs seem to be missing
        warn(source.notes)


def read_certificate(path: File) -> Certificate:
    """Read the proof of a lower bound. It is not believed until `check` has passed it.

    Parameters
    ----------
    path
        A `.json` file, as `write` or `twct solve --certificate` saves it.

    Returns
    -------
    Certificate
        What the file claims, and its argument.

    Raises
    ------
    InputError
        If the file is no certificate, is damaged, or has a later version.

    Examples
    --------
    >>> result = twct.solve(twct.read("workshop.csv"))
    >>> twct.write(result.certificate, "proof.json")
    >>> proof = twct.read_certificate("proof.json")
    >>> twct.check(result.schedule, proof).lower_bound == proof.claim
    True
    """
    with blamed(path):
        return certificates.parse(Source(path).json())


def write(what: Instance | Schedule | Result | Certificate, path: File) -> None:
    """Save an instance, a schedule, a result or a certificate, whole or not at all.

    Parameters
    ----------
    what
        An `Instance` is saved as a job table, a `Certificate` as JSON, and a `Schedule` or a
        `Result` as either. A job table does not record identical or related machines, so give them
        again when reading it.
    path
        A name that ends in `.csv`, `.tsv` or `.json`.

    Raises
    ------
    InputError
        If the file cannot be written. An older file of that name is then left as it was.

    Examples
    --------
    >>> shelf = twct.Instance({"cut": 3, "sand": 0.5}, {"sand": 4}, [("cut", "sand")], machines=1)
    >>> twct.write(shelf, "shelf.csv")
    >>> twct.read("shelf.csv", machines=1) == shelf
    True
    """
    if isinstance(what, Certificate):
        output.check_target(path, (".json",))
        output.save(path, certificates.to_json(what).encode())
    elif isinstance(what, Instance):
        output.check_target(path, output.TABLES)
        output.save_table(path, job_table.rows(what))
    elif not isinstance(what, Schedule | Result):
        raise InputError(
            "write takes an Instance, a Schedule, a Result or a Certificate, and then a path"
        )
    elif output.check_target(path, (*output.TABLES, ".json")) == ".json":
        output.save(path, f"{schedules.to_json(what)}\n".encode())
    else:
        output.save_table(path, schedules.rows(what.schedule if isinstance(what, Result) else what))


def load(source: Source, machines: Any = None, speeds: Any = None) -> Instance:
    """`read`, leaving the warnings in `source.notes`."""
    with blamed(source.path):
        return formats.parse(source).instance(machines, speeds)
