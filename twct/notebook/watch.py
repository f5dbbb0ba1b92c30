"""Watch a reader's function while a check calls it: what it returns, and whether it ever does.

A trace function looks at the clock between the reader's own lines. That needs no thread and no
signal, so it works the same on every system and in a browser.
"""

import dis
import functools
import inspect
import io
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, TextIO

MAX_SECONDS = 10.0  # of processor time, for one call; the book's own solutions need far less
POLL_SECONDS = 0.01
LONGEST_LINE = 0.5  # seconds: a slower line counts as this, for it may be fetching a package
MAX_PRINTED = 5000  # characters; a check may call a function thousands of times
# Bytes that an answer may add. Importing SciPy reserves a buffer for each processor.
MAX_MEMORY = 2**31 + 2**26 * (os.cpu_count() or 1)


class Endless(BaseException):
    """Stops the reader's code. It is no `Exception`, so that their `except Exception` misses it."""

    def __init__(self, place: traceback.FrameSummary, resume: Callable[[], None]) -> None:
        self.place, self._resume = place, resume

    def __del__(self) -> None:
        self._resume()  # Python stops tracing when this is raised, and a bare `except` may drop it


@dataclass
class Call:
    """A call of the reader's function that has come to an end."""

    name: str
    returned: Any
    printed: bool


class Watch:
    """Give the check `answers` in place of the reader's, and run it under `watching`."""

    def __init__(self, answers: tuple[Any, ...]) -> None:
        functions = list(filter(inspect.isfunction, answers))
        self._modules = {"__main__", *(f.__globals__.get("__name__") for f in functions)}
        self.answers = [self._noted(a) if inspect.isfunction(a) else a for a in answers]
        self.last: Call | None = None
        self._needed, self._active = any(map(callable, answers)), False
        self._output = Capped(sys.stdout)
        self._next_poll = self._clock = self._spent = 0.0
        self._first_lines: dict[FrameType, int] = {}

    @contextmanager
    def watching(self) -> Iterator[None]:
        if not self._needed:
            yield
            return
        debugger, self._clock = sys.gettrace(), time.process_time()
        with redirect_stdout(self._output), _memory_capped():
            try:
                self._active = True
                sys.settrace(self._on_call)
                yield
            finally:
                self._active = False
                sys.settrace(debugger)
                self._first_lines.clear()

    def _noted(self, function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def call(*arguments: Any, **named: Any) -> Any:
            self.last, self._spent, written = None, 0.0, self._output.written
            self._first_lines.clear()
            returned = function(*arguments, **named)
            self.last = Call(function.__name__, returned, self._output.written > written)
            return returned

        return call

    def _on_call(self, frame: FrameType, event: str, value: object) -> Any:
        if frame.f_globals.get("__name__") not in self._modules:
            return None
        if _jumps_on_the_spot(frame.f_code):
            frame.f_trace, frame.f_trace_opcodes = self._on_line, True
        return self._on_line

    def _on_line(self, frame: FrameType, event: str, value: object) -> Any:
        if event in ("line", "opcode") and self._active:
            if frame in self._first_lines:
                self._first_lines[frame] = min(self._first_lines[frame], frame.f_lineno)
            if time.monotonic() > self._next_poll:
                self._poll(frame)
        return self._on_line

    def _poll(self, frame: FrameType) -> None:
        before, self._clock = self._clock, time.process_time()
        self._spent += min(self._clock - before, LONGEST_LINE)
        # The loop is in the innermost function that runs for the whole second half of the time,
        # and begins at the first of the lines that it runs there.
        if self._spent > MAX_SECONDS / 2 and not self._first_lines:
            stack = traceback.walk_stack(frame)
            self._first_lines = {f: line for f, line in stack if f.f_trace == self._on_line}
        if self._spent > MAX_SECONDS:
            stack = traceback.walk_stack(frame)
            loop = next((f for f, _ in stack if f in self._first_lines), frame)
            line, code = self._first_lines.get(loop, frame.f_lineno), loop.f_code
            place = traceback.FrameSummary(code.co_filename, line, code.co_name)
            raise Endless(place, functools.partial(self._resume, frame))
        self._next_poll = time.monotonic() + POLL_SECONDS

    def _resume(self, frame: FrameType) -> None:
        if self._active:
            frame.f_trace = self._on_line
            sys.settrace(self._on_call)


@functools.lru_cache
def _jumps_on_the_spot(code: CodeType) -> bool:
    """Whether it has a loop like `while True: pass`, in which Python begins no new line."""
    return any("JUMP" in op.opname and op.argval == op.offset for op in dis.get_instructions(code))


class Capped(io.StringIO):
    """Passes on the beginning of what is printed."""

    def __init__(self, screen: TextIO) -> None:
        super().__init__()
        self.screen, self.written = screen, 0

    def write(self, text: str) -> int:
        room = MAX_PRINTED - self.written
        if room >= 0:
            self.screen.write(text[:room])
        if 0 <= room < len(text):
            self.screen.write("\n(The rest of what your answer prints is left out.)\n")
        self.written += len(text)
        return len(text)


@contextmanager
def _memory_capped() -> Iterator[None]:
    """Linux kills a process that takes all the memory, unless a limit makes that a MemoryError."""
    status = Path("/proc/self/statm")
    if sys.platform != "linux" or not status.exists():
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    cap = int(status.read_text().split()[5]) * resource.getpagesize() + MAX_MEMORY
    if soft == resource.RLIM_INFINITY or cap < soft:
        resource.setrlimit(resource.RLIMIT_DATA, (cap, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))
