"""A file being read: its bytes and its text, the user's options, and the notes for them."""

import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from twct.errors import InputError, InputWarning, LimitError, TwctError
from twct.limits import MAX_FILE_BYTES, MAX_JOBS, MAX_TITLE_ROWS

File = str | os.PathLike[str]
Columns = Mapping[str, str | Sequence[str]]  # the headers that the user gives each role

# Looking behind keeps a long run of returns from being searched again from each of them.
LINE_END = re.compile(r"(?<!\r)\r++\n|\r")
CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1258), 932, 949, 950)] + ["gb18030"]


@dataclass
class Source:
    """A file, how the user says to read it, and what they should be told about the reading."""

    path: File
    columns: Columns | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        """Keep a sentence for the user, once. `warn` shows it when the reading is done."""
        if (note := f"{self.path}: {text}") not in self.notes:
            self.notes.append(note)

    @cached_property
    def data(self) -> bytes:
        try:
            check_size(os.path.getsize(os.fspath(self.path)))
            with open(self.path, "rb") as file:
                data = bytearray()
                while chunk := file.read(1 << 20):  # a pipe does not tell its size
                    data += chunk
                    check_size(len(data))
        except (OSError, ValueError, TypeError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"cannot be read ({reason}); check the path") from None
        return bytes(data)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def text(self) -> str:
        """The decoded file, with \\n for every kind of line end."""
        encoding = self.encoding or self._encoding()
        try:
            text = self.data.decode(encoding)
        except (LookupError, TypeError):
            raise InputError(f"there is no encoding {encoding!r}; try utf-8 or cp1252") from None
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"line {line}: the text is damaged or cut off, or is not {encoding}; "
                "save it as UTF-8, or give --encoding"
            ) from None
        text = LINE_END.sub("\n", text).lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            raise InputError("holds NUL bytes, so is not text; save it as CSV or .xlsx")
        if not text.strip():
            raise InputError("is empty; check that it was saved")
        return text

    def _encoding(self) -> str:
        """UTF-16 or UTF-8 if the bytes show it, and otherwise a guess, which is noted."""
        data, head = self.data, self.data[:400]
        if (marked := json.detect_encoding(data)) in ("utf-8-sig", "utf-16", "utf-32"):
            return marked  # by a byte-order mark
        # In UTF-16 each ASCII letter has a zero byte, always on the same side. An eighth of the
        # bytes is enough, since the rest of the text may be in another script.
        even, odd = head[::2].count(0), head[1::2].count(0)
        if 8 * abs(odd - even) > len(head):
            return "utf-16-le" if odd > even else "utf-16-be"
        if b"\0" in data or _mostly_utf8(data):
            return "utf-8"
        encoding = _code_page(data)
        words = re.findall(r'[^\s,;"]+', data.decode(encoding, "replace"))
        sample = next((word[:30] for word in words if not word.isascii()), "")
        self.note(
            f"read as {encoding}; if {sample!r} is wrong, save it as UTF-8 or give --encoding"
        )
        return encoding

    def lines(self) -> list[str]:
        """For the formats that have a line for each job."""
        check_rows(self.text.count("\n") - MAX_TITLE_ROWS - 1)
        return self.text.split("\n")

    def json(self) -> Any:
        """The file as JSON, with decimals kept exact."""
        try:
            return json.loads(self.text, parse_float=Decimal, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            raise InputError(
                f"line {error.lineno}: the JSON is broken or cut off ({error.msg}); mend it there"
            ) from None
        except RecursionError:
            raise LimitError("the JSON is nested too deeply; flatten it") from None
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            raise InputError("the JSON holds a number too long to read; shorten it") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. `json` itself would keep the last of two values, and say nothing."""
    result = dict(pairs)
    if repeated := [
        key for key, value in pairs if value is not result[key] and value != result[key]
    ]:
        raise InputError(f"a JSON object gives {repeated[0]!r} two values; remove one")
    return result


def _mostly_utf8(data: bytes) -> bool:
    """One stray byte must not turn every accent of a UTF-8 file into two letters."""
    valid = data.decode(errors="ignore")
    accents = len(valid) - len(valid.encode("ascii", "ignore"))
    return accents >= len(data) - len(valid.encode())


def _code_page(data: bytes) -> str:
    """Western European, unless that reads as nonsense. Statistics fail on a few accents."""
    # Another script shows as three accents in a row, or as a sign in place of a letter.
    if not re.search(r"[^\0-\x7f]{3}|[\ufffd³¹¿¾¼£¥]", data.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else "latin-1"


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"holds over {MAX_FILE_BYTES // 10**6} MB, the limit; keep only the columns that "
            "twct reads, or build the Instance in Python"
        )


def check_rows(count: int) -> None:
    if count > MAX_JOBS:
        raise LimitError(f"has over {MAX_JOBS:,} rows, the limit; split the instance")


@contextmanager
def blamed(path: File) -> Iterator[None]:
    """Put the file's name in front of any error."""
    try:
        yield
    except TwctError as error:
        error.args = (f"{path}: {error}",)
        raise


def warn(notes: Iterable[str]) -> None:
    """Issue the notes as warnings, from the line that called the caller."""
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=3)


def places(word: str, numbers: Sequence[int]) -> str:
    """Such as "line 3" or "rows 2, 4 and 5"."""
    *first, last = map(str, numbers)
    listed = f"{', '.join(first[:10])} and {last if len(first) < 10 else 'others'}"
    return f"{word}s {listed}" if first else f"{word} {last}"
