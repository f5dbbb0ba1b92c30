"""Find the notebooks among the files that students hand in, and write tables about them."""

import csv
import io
import json
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import filterfalse
from pathlib import Path
from typing import IO, Any

import jupytext

from scripts import BookError

MAX_BYTES = 50 * 10**6  # ten times the largest chapter with all its figures
MAX_DEPTH = 2  # the platform's zip, and a student's own inside it
HIDDEN = re.compile(r"(^|/)(\.[^/]|__MACOSX)")


@dataclass(frozen=True)
class Cell:
    """What a student wrote. Stored outputs are never read."""

    is_code: bool
    source: str
    names: list[str]  # by which nbgrader, Colab and Jupyter know the cell


@dataclass(frozen=True)
class Returned:
    """A file, with its cells if it is a notebook, and otherwise the reason why it is not."""

    name: str
    cells: list[Cell] = field(default_factory=list)
    problem: str = ""


def files(place: Path) -> list[Returned]:
    """Every file in a folder or a zip, and in the zips inside it, but for the hidden ones."""
    if not (place.is_dir() or zipfile.is_zipfile(place)):
        raise BookError(f"{place} is neither a folder nor a zip file")
    found = _in_folder(place) if place.is_dir() else _in_zip("", place, 1)
    if visible := [file for file in found if not HIDDEN.search(file.name)]:
        return visible
    raise BookError(f"there is no file in {place}")


def _in_folder(folder: Path) -> Iterator[Returned]:
    for path in filter(Path.is_file, sorted(folder.rglob("*"))):
        yield from _read(path.relative_to(folder).as_posix(), path.open("rb"), 0)


def _in_zip(prefix: str, source: Path | io.BytesIO, depth: int) -> Iterator[Returned]:
    with zipfile.ZipFile(source) as archive:
        for entry in filterfalse(zipfile.ZipInfo.is_dir, archive.infolist()):
            yield from _read(prefix + entry.filename, archive.open(entry), depth)


def _read(name: str, file: IO[bytes], depth: int) -> list[Returned]:
    try:
        with file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            return [Returned(name, problem=f"larger than {MAX_BYTES // 10**6} MB")]
        if name.lower().endswith(".zip") and depth < MAX_DEPTH:
            inside = list(_in_zip(f"{name}/", io.BytesIO(content), depth + 1))
            return inside or [Returned(name, problem="an empty zip file")]
        if name.lower().endswith(".py"):
            cells = jupytext.reads(content.decode("utf-8-sig"), "py").cells
        else:
            cells = json.loads(content)["cells"]  # one that only breaks the schema is still read
        return [Returned(name, [_plain(cell) for cell in cells])]
    except Exception:  # no file, however broken, may stop the marking of the others
        return [Returned(name, problem="not a readable notebook")]


def _plain(cell: dict[str, Any]) -> Cell:
    metadata = cell.get("metadata", {})
    names = [metadata.get("nbgrader", {}).get("grade_id"), metadata.get("id"), cell.get("id")]
    source = "".join(cell["source"]).encode(errors="replace").decode()
    return Cell(cell["cell_type"] == "code", source, [n for n in names if isinstance(n, str)])


def write_csv(rows: list[list[str]], path: Path) -> None:
    # The mark at the start tells Excel the encoding, for the sake of the students' names.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)
