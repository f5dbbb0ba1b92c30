"""Names, numbers and units as a table's cells spell them."""

import json
import re
import unicodedata
from contextlib import suppress
from fractions import Fraction

from twct.limits import MAX_DIGITS
from twct.numbers import Number, divide, simplify

NOTHING = {"", "-", "--", "–", "—", "none", "n/a", "na", "null"}  # in lower case
QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"')
FORMULA = re.compile(r"'*[-+=@]")  # what a spreadsheet would evaluate, or our guard before it
PLAIN = str.maketrans("\xa0\u202f\u2009−．，", "   -.,")  # typographers' spaces and signs
# For each decimal mark: a sign, digits that may be grouped in threes, decimals, and an exponent.
NUMBER = {
    mark: re.compile(
        rf"([-+]?)(\d*|[1-9]\d?\d?(?:[{other} '’]\d\d\d)+)(?:[{mark}](\d*))?"
        r"(?:e([-+]?\d\d?\d?))?",
        re.IGNORECASE,
    )
    for mark, other in (".,", ",.")
}
# Each word for a unit of time, with or without a plural s, and the unit's name.
UNITS = {
    word: unit
    for unit, words in {
        "milliseconds": "ms msec millisecond",
        "seconds": "s sec second seconde sekunde sekunden segundo сек 秒",
        "minutes": "m min minute minuten minuto minuti мин 分 分钟",
        "hours": "h hr hour std stunde stunden heure hora ora ore uur godz ч час часа часов "
        "時間 小时",
        "days": "d dy day t tag tage j jr jour día dia g giorno giorni dag dagen dagar dzień dni "
        "dn д дн день дня дней 日 天 个工作日",
        "elapsed days": "ed eday",
        "weeks": "w wk week woche wochen sem semaine semana settimana settimane weken нед 週 周",
        "months": "mo mon month monat monate mois mes mese mesi meses maand maanden мес",
        "years": "y yr year jahr jahre an año ano",
    }.items()
    for singular in words.split()
    for word in (singular + "s", singular)
    if (word, unit) != ("ms", "minutes")
}
# MS Project marks an estimate with ?, and pandas puts a clock after whole days.
WITH_UNIT = re.compile(
    r"(.*[\d.])(\s*)(?:work(?:ing)? ?|business )?([^\W\d_]+)\.?\??(?: 00:00:00)?", re.IGNORECASE
)
WORD = re.compile(r"[^\W\d_]+")
TOTAL = re.compile(
    r"(sub-? ?)?total(s|e|es)?|totaal|totalt|gesamt\w*|(zwischen)?summe|somme|suma|soma|razem|"
    r"итого|всего|合计|合計|总计|小计|小計|합계|sum"
)

# What else a total's label may hold. With any other word it may be a job, as "compute total" is.
SUMMED = re.compile(
    r"sub|grand|overall|project|phase|stage|all|of|the|for|in|work(ing)?|estimated?|planned|"
    r"durations?|time|effort|length|costs?|weights?|jobs|tasks|dauer|durée|duración|général|general"
)
TERM = r"\d[\d.,]* ?(?![eE]\d)[^\W\d_]+"  # the 1m or the 49s of "1m 49s"


class Typed(str):
    """Text that is stored as a number, as in a workbook or JSON. Its point is a decimal point."""


def clean(cell: str) -> str:
    """Without padding or invisible marks, and with one spelling for each accent."""
    return unicodedata.normalize("NFC", cell.replace("\u200b", "").replace("\ufeff", "")).strip()


def as_cell(value: object) -> str:
    """A value from a workbook or a DataFrame as a cell's text."""
    return clean(value) if isinstance(value, str) else Typed(str(value).removesuffix(".0"))


def mentions_total(cell: str) -> bool:
    """Whether the first or last word is one for a total. A quoted name never counts."""
    if not TOTAL.search(text := cell.casefold()) or cell[0] == '"':
        return False
    words = WORD.findall(text)
    return any(map(TOTAL.fullmatch, (words[0], words[-1])))


def is_total(cell: str) -> bool:
    """Whether the cell is only a label, as are "Total hours", "Phase 1 subtotal" and "Summe:"."""
    return mentions_total(cell) and all(
        TOTAL.fullmatch(word) or SUMMED.fullmatch(word) or word in UNITS
        for word in WORD.findall(cell.casefold())
    )


def is_bare_total(cell: str) -> bool:
    """Whether this is one of the few labels that twct puts in quotes if a job has that name."""
    return cell.casefold().rstrip(":") in ("total", "totals", "grand total", "sum")


def terms(cell: str) -> list[tuple[str, str]]:
    """The numbers in a cell, each with its unit or "": [("3", "days")] for "3d"."""
    is_compound = re.fullmatch(f"(?:{TERM} ?){{2,4}}", cell)
    return [_with_unit(term) for term in (re.findall(TERM, cell) if is_compound else [cell])]


def _with_unit(term: str) -> tuple[str, str]:
    """After a space, any word is a unit."""
    if len(term) <= MAX_DIGITS and (match := WITH_UNIT.fullmatch(term)):
        number, space, word = match[1], match[2], match[3].casefold()
        if word in UNITS or space:
            return number, UNITS.get(word, word)
    return term, ""


def is_number(cell: str) -> bool:
    """Whether the cell holds a number, with or without a unit."""
    return bool(readings(terms(cell)[0][0]))


def read_name(cell: str) -> str:
    """The name in a cell, without the apostrophe or the quotes that keep it text in a sheet."""
    if cell[:1] == "'" and FORMULA.match(cell):
        return cell[1:]
    if cell[:1] in '="' and QUOTED.fullmatch(quoted := cell.removeprefix("=")):
        with suppress(ValueError):
            return str(json.loads(quoted))
    return cell


def write_name(name: str, in_list: bool = False) -> str:
    """The inverse of `read_name`. A spreadsheet takes the result for text."""
    if not name.isprintable() or clean(name) != name:
        return json.dumps(name)
    if name[0] == '"' or is_bare_total(name) or (in_list and re.search('[;,"]', name)):
        return json.dumps(name, ensure_ascii=False)
    return "'" + name if FORMULA.match(name) else name


def read_number(cell: str, mark: str) -> Number | None:
    """The number that the cell spells if `mark` is the decimal mark, or None."""
    if len(cell) > MAX_DIGITS:
        return None
    if cell.isdecimal():
        return int(cell)
    cell = cell.translate(PLAIN).removeprefix("'")
    if match := re.fullmatch(r"(-?\d+)/(0*[1-9]\d*)", cell):
        return divide(int(match[1]), int(match[2]))
    match = NUMBER[mark].fullmatch(cell)
    if not match or not (match[2] or match[3]):
        return None
    sign, whole, decimals, exponent = match.groups("")
    digits = re.sub(r"\D", "", whole)
    return simplify(Fraction(f"{sign}0{digits}.{decimals}0e{exponent or 0}"))


def readings(cell: str, marks: str = ".,") -> dict[str, Number]:
    """The number that the cell spells by each decimal mark, where it spells one."""
    return {mark: number for mark in marks if (number := read_number(cell, mark)) is not None}
