"""Standard Task Graph files: the number of tasks, then rows `id time count predecessors...`."""

from twct.errors import InputError
from twct.io.jobs import Jobs
from twct.io.source import Source
from twct.limits import MAX_DIGITS


def parse(source: Source) -> Jobs:
    rows = []
    for line, text in enumerate(source.lines(), 1):
        words = text.partition("#")[0].split()
        for word in words:
            if not word.isdecimal() or len(word) > MAX_DIGITS:
                raise InputError(f"line {line}: {word[:40]!r} should be a whole number from 0 up")
        if words:
            rows.append((line, list(map(int, words))))
    if not rows or len(rows[0][1]) > 2:
        raise InputError("an STG file starts with a line that gives the number of tasks; add it")
    (_, (n, *extra)), *rows = rows
    for line, row in rows:
        if len(row) < 3 or len(row) != 3 + row[2]:
            raise InputError(
                f"line {line}: give an id, a time, a count, and that many predecessors "
                "(communication costs are not supported)"
            )
    # The prototype set has a second number after n, and its tasks start at 1, with no dummy first.
    is_prototype = bool(extra and rows and rows[0][1][0] == 1)
    if extra:
        source.note(f"the {extra[0]} after the number of tasks is not used")
    padded = [(0, [0, 0, 0]), *rows] if is_prototype else rows
    counts = (n + 2,) if is_prototype else (n + 2, n)  # some files count the two dummies in n
    # The first dummy has no time and no predecessors, and the last has no time.
    has_dummies = len(padded) >= 2 and padded[0][1][1:] == [0, 0] and padded[-1][1][1] == 0
    if len(padded) not in counts or not has_dummies:
        ends = "the last must be a dummy" if is_prototype else "the first and last must be dummies"
        raise InputError(
            f"announces {n} tasks and has {len(rows)} rows, of which {ends} of time 0; "
            "check the number, and that the file is not cut off"
        )
    (_, (first, *_)), *tasks, _ = padded
    return Jobs(
        names=[str(row[0]) for _, row in tasks],
        durations=[row[1] for _, row in tasks],
        links=[(str(a), str(row[0])) for _, row in tasks for a in row[3:] if a != first],
        lines=[line for line, _ in tasks],
    )
