"""Cells that list jobs, such as "a;b", "['a', 'b']" or "3FS, 4".

A job's name may hold any character, so each step asks first whether its text is a name as it
stands, and only then takes it apart.
"""

import re
from collections.abc import Collection, Iterator

from twct.io.cells import NOTHING, QUOTED, read_name
from twct.io.jobs import Link
from twct.io.table import Column, Table

NO_JOB = NOTHING | {"nan", "<na>", "nil", "set()", "keine", "aucun", "aucune", "ninguna", "ninguno"}
ITEM = re.compile(rf"\s*({QUOTED.pattern})\s*(?:[;,\n]|$)|([^;\n]+)")  # in quotes, or up to a ;
BRACKETS = re.compile(r"\[.*\]|\(.*\)|\{.*\}", re.DOTALL)
LITERAL = re.compile(rf"""({QUOTED.pattern})|'([^']*)'|([^,;'"]+)""")  # an item of a Python list
NUMPY = re.compile(r"np\.\w+\(([^()]*)\)")  # np.int64(3)
# Finish-to-start and the other kinds of link, as planning tools write them after a job. Those in
# other languages than English count only after a digit, since they could end a name.
FINISH_TO_START = ("FS", "EA", "FD", "FC", "TI", "FI", "ОН")
KIND = (
    rf"(?i:FS|SS|FF|SF)|(?<=\d)(?:{'|'.join(FINISH_TO_START)}|"
    r"AA|EE|AE|DD|DF|CC|CF|II|TT|IT|IF|НН|ОО|НО)"
)
LAG = r"[-+=>: ]+P?T?\d[\d.,]* ?[^\W\d]*[.%?]*"  # +2 days, or =P2D
WITH_KIND = re.compile(rf"(?P<job>.+?)[-:( ]*(?P<kind>{KIND})\)?(?P<lag>{LAG}|)\)?")  # 3SS+2
WITH_LAG = re.compile(  # 3+2 days
    r"(?P<job>.+?) ?(?P<kind>)(?P<lag>\+ ?\d[\d.,]* ?[^\W\d]*%?|- ?\d[\d.,]* ?(?:[^\W\d]+|%))"
)
RANGE = re.compile(r"\s*(?:[-–:]|\.\.+|\bto\b)\s*")
JOINER = re.compile(r"\s*(?:[&/+.]|\band\b)\s*")
LONGEST_LINK = 200  # characters; a longer item is not searched for a kind of link


def links(table: Table, column: Column, by: Column) -> Iterator[Link]:
    """The precedences in a column, whose cells refer to the jobs by the column `by`."""
    names = table.names()
    name_of = {cell: name for cell, name in zip(by.names(), names) if cell}
    for j, (cell, name) in enumerate(zip(column.cells, names)):
        for item in split(cell, name_of):
            if fault := _fault(item, cell, name_of):
                table.refuse([j], f"job {name!r} {fault}", name)
            other = name_of.get(item, item)  # `Instance` reports one that is not a job
            yield (other, name) if column.role == "predecessors" else (name, other)


def cited(cell: str, jobs: Collection[str]) -> list[str | None]:
    """The job that each item of a list refers to, by a link of any kind, or None."""
    return [
        item if item in jobs else link["job"] if (link := _link(item, jobs)) else None
        for item in split(cell, jobs)
    ]


def split(cell: str, jobs: Collection[str]) -> list[str]:
    """The items of a list. A separator that is part of a job's name does not separate."""
    if cell in jobs and '"' not in cell and cell[0] != "'":
        return [cell]
    if not cell or (cell in ("0", "0.0", "-1") and not named(cell, jobs)):
        return []
    items = list(_items(cell, jobs))
    if all(item in jobs for item in items) or not BRACKETS.fullmatch(cell):
        return items
    # A list, tuple, set or array, as pandas writes it.
    literals = LITERAL.findall(NUMPY.sub(r"\1", cell[1:-1]))
    texts = [read_name(double) or single or bare.strip() for double, single, bare in literals]
    return [item for text in texts for item in _loose(text, jobs)]


def _items(cell: str, jobs: Collection[str]) -> Iterator[str]:
    """Split at semicolons and line breaks, and then at commas where that gives no job."""
    for quoted, plain in ITEM.findall(cell):
        name = read_name(quoted or plain.strip())
        if quoted or name in jobs:
            yield name
        else:
            for part in plain.split(","):
                yield from _loose(read_name(part.strip()), jobs)


def _loose(text: str, jobs: Collection[str]) -> list[str]:
    """What is meant by an item that may be no name as it stands: "none", "a b" or "3FS"."""
    if job := named(text, jobs):
        return [job]
    if text.casefold() in NO_JOB:
        return []
    for words in (re.split(r"\s*\|\s*", text), text.split()):
        if words and all(word in jobs for word in words):
            return words
    link = _link(text, jobs)
    if link and link["kind"].upper() in FINISH_TO_START and not re.search("[1-9]", link["lag"]):
        return [link["job"]]
    return [text]


def named(text: str, jobs: Collection[str]) -> str | None:
    """The job of this name, or else 2 for 2.0 or 2.0 for 2, as pandas may write ids as floats."""
    spellings = text, text.removesuffix(".0"), f"{text}.0"
    return next((name for name in spellings if name in jobs), None)


def _link(text: str, jobs: Collection[str]) -> re.Match[str] | None:
    """The job, the kind of link and the lag in an item such as 3SS+2."""
    matches = (form.fullmatch(text) for form in (WITH_KIND, WITH_LAG) if len(text) <= LONGEST_LINK)
    return next((match for match in matches if match and match["job"] in jobs), None)


def _fault(item: str, cell: str, jobs: Collection[str]) -> str | None:
    """What is wrong with an item, where "did you mean" would be the wrong advice."""
    if item in jobs:
        parts = re.split(r"\s*[;,]\s*", item) if "," in item or ";" in item else []
        if parts and '"' not in cell and all(part in jobs for part in parts):
            return f"lists {item!r}, which is both one job and several; rename that job"
        return None
    if _link(item, jobs):
        return (
            f"has the link {item!r}, but start-to-start links, finish-to-finish links and lags "
            "are not supported; list only jobs that must end before it starts"
        )
    ends = RANGE.split(item)
    if len(ends) == 2 and all(end in jobs for end in ends):
        return f"lists {item!r}; ranges are not read, so name every job, with ; between them"
    joined, numbered, letters = JOINER.split(item), re.findall(r"\D\d*", item), list(item)
    for parts in joined, numbered, letters:  # as in "A and B", "A1A2" and "AB"
        if len(set(parts)) > 1 and all(part in jobs for part in parts) and item[0] in parts[0]:
            return f"lists {item!r}, which is not a job; for several, write {';'.join(parts)}"
    if item.isdecimal():
        return (
            f"lists {item!r}, which is not a job; correct it, or say --column job= "
            "if the links give row numbers"
        )
    return None
