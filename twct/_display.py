"""Small tables, as text for a terminal and as HTML for a notebook.

`twct/__init__.py` hands the last two functions to notebooks, so the core knows nothing of HTML.
"""

import heapq
import html
from collections.abc import Iterable, Sequence

from twct.instance import Instance
from twct.numbers import count, show
from twct.schedule import Schedule

SHOWN = 20  # rows of a table
LISTED = 8  # names or numbers in one cell


def printable(text: str) -> str:
    """With control characters spelt out, so that a name cannot command the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def as_text(rows: Iterable[Sequence[str]]) -> str:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def as_html(rows: Iterable[Sequence[str]], caption: str = "", *, header: bool = True) -> str:
    def tag(name: str, text: str) -> str:
        # A span around each $ keeps MathJax from reading names as formulas.
        safe = html.escape(printable(text)).replace("$", "<span>$</span>")
        return f'<{name} style="text-align: left; padding: 0.1em 0.8em">{safe}</{name}>'

    body = ""
    for r, row in enumerate(rows):
        is_heading = [r == 0 if header else c == 0 for c in range(len(row))]
        cells = [tag("th" if heading else "td", text) for heading, text in zip(is_heading, row)]
        body += f"<tr>{''.join(cells)}</tr>"
    return f"<table>{tag('caption', caption) if caption else ''}{body}</table>"


def head(schedule: Schedule) -> list[list[str]]:
    """A header and the earliest jobs, for a person to read."""
    instance, start, end = schedule.instance, schedule.start, schedule.end
    rows = [["job", "machine", "start", "end"]]
    for j in heapq.nsmallest(SHOWN, range(instance.n), key=start.__getitem__):
        i = schedule.machine[j]
        machine = "-" if i is None else instance.machine_name(i)
        rows.append([instance.jobs[j], machine, show(start[j], 6), show(end[j], 6)])
    return rows


def _some(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= LISTED else [*texts[:LISTED], "..."])


def _showing(n: int) -> str:
    return f" (showing {SHOWN} jobs)" if n > SHOWN else ""


def instance_html(instance: Instance) -> str:
    """The table of jobs that a notebook shows."""
    duration = "duration"
    if instance.times:
        duration += " on " + _some([instance.machine_name(i) for i in range(instance.m)])
    rows = [["job", duration, "weight", "release", "predecessors"]]
    for j, job in enumerate(instance.jobs[:SHOWN]):
        times = instance.times[j] if instance.times else [instance.p[j]]
        durations = _some(["-" if p is None else show(p, 6) for p in times])
        before = _some([instance.jobs[a] for a in instance.preds[j]])
        rows.append([job, durations, show(instance.w[j], 6), show(instance.r[j], 6), before])
    caption = instance._size()
    if instance.speeds:
        caption += " of speeds " + _some([show(s, 6) for s in instance.speeds])
    return as_html(rows, caption + _showing(instance.n))


def schedule_html(schedule: Schedule) -> str | None:
    """The table that a notebook shows, or None if some job has no completion time."""
    if schedule.misplaced():
        return None
    n = schedule.instance.n
    values = f"cost {show(schedule.cost, 10)}, makespan {show(schedule.makespan, 10)}"
    return as_html(head(schedule), f"{count(n, 'job')}{_showing(n)}, {values}")
