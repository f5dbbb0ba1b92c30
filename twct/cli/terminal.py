"""Messages, progress and Ctrl-C. Only results go to standard output."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from twct._display import printable

DONE, VIOLATED, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 0, 1, 2, 130, 141  # exit statuses


def out(result: object) -> None:
    status("")
    print(result, flush=True)


def say(kind: str, message: object) -> None:
    status("")
    print(f"twct: {kind}: {printable(str(message))}", file=sys.stderr)


def status(text: str) -> None:
    """A line that the next one overwrites, or a blank one clears. Only a terminal gets it."""
    if sys.stderr.isatty():
        print(f"\r{text:79.79}\r", end="", file=sys.stderr, flush=True)


class Progress:
    """Shows the best objective and bound so far, once a run has lasted a second."""

    def __init__(self) -> None:
        self.began = time.monotonic()
        self.due = self.began + 1

    def __call__(self, objective: float, bound: float) -> None:
        now = time.monotonic()
        if now >= self.due:
            self.due = now + 0.2
            gap = f", gap {objective / bound - 1:.2%}" if bound > 0 else ""
            elapsed = f"{now - self.began:.0f} s"
            status(f"{elapsed}: best {objective:.7g}, bound {bound:.7g}{gap} (Ctrl-C keeps it)")


@contextmanager
def stopping_at_once() -> Iterator[None]:
    """Let Ctrl-C end the process. Python's own handler would wait for HiGHS to return."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    ours = in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
