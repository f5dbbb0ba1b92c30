"""Run a student's code in a process of its own, so that a bad cell costs only that cell.

This guards against accidents. It is no sandbox: the code can do whatever its user can.
"""

import json
import multiprocessing
import pkgutil
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import psutil
from nbformat import NotebookNode

from scripts import BookError

SECONDS = 60  # for a cell: several times what the slowest cell of the book takes
MEMORY = 2 * 2**30  # bytes: several times what any chapter takes
POLL = 0.1  # seconds
WARNING = (
    "This RUNS THE STUDENTS' CODE, with your rights and no sandbox. "
    "Use a container or an account that holds nothing of value."
)
SITTING = "scripts.course.sitting"
# Importing the libraries takes longer than most homework. Where forking is safe, it is done once.
PROCESSES: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")


@dataclass(frozen=True)
class Outcome:
    """What one cell showed, and why it had to be stopped, if it had."""

    outputs: list[NotebookNode] = field(default_factory=list)
    stopped: str = ""

    @property
    def answers(self) -> list[tuple[str, str, str]]:
        """The exercise, the verdict and the explanation of each check that ran."""
        records = [(o.get("metadata", {}).get("answer"), o) for o in self.outputs]
        return [(r["exercise"], r["verdict"], o.data["text/plain"]) for r, o in records if r]

    @property
    def problem(self) -> str:
        errors = (output for output in self.outputs if output.output_type == "error")
        raised = (f"raised {error.ename}: {error.evalue[:100]}" for error in errors)
        return self.stopped or next(raised, "").removesuffix(": ")


def positive(seconds: str) -> float:
    """Read a time limit from the command line."""
    if not float(seconds) > 0:
        raise ValueError(seconds)
    return float(seconds)


def run_cells(cells: list[str], seconds: float = SECONDS) -> list[Outcome]:
    """If a cell has to be stopped, or ends its process, then the others run again without it."""
    PROCESSES.set_forkserver_preload([__name__, SITTING])
    ours, theirs = PROCESSES.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as desk:
        student = PROCESSES.Process(target=_sit, args=[cells, desk, theirs])
        student.start()
        theirs.close()
        process = psutil.Process(student.pid)
        outcomes: list[Outcome] = []
        try:
            if _next(ours, process, SECONDS).stopped:
                raise BookError("Python could not import twct")
            for _ in cells:
                outcomes.append(_next(ours, process, seconds))
                if outcomes[-1].stopped:
                    break
            else:
                return outcomes
        finally:
            for member in _family(process):
                with suppress(psutil.Error):
                    member.kill()
    bad = len(outcomes) - 1
    others = run_cells(cells[:bad] + cells[bad + 1 :], seconds)
    return [*others[:bad], outcomes[bad], *others[bad:]]


def _sit(*arguments: Any) -> None:
    pkgutil.resolve_name(SITTING).sit(*arguments)  # the lecturer's process must not import it


def _next(pipe: Any, process: psutil.Process, seconds: float) -> Outcome:
    """Wait for the cell that is running."""
    deadline = time.monotonic() + seconds
    try:
        while not pipe.poll(POLL):
            if time.monotonic() > deadline:
                return Outcome(stopped="timed out")
            with suppress(psutil.Error):  # a process may end at any moment
                if sum(member.memory_info().rss for member in _family(process)) > MEMORY:
                    return Outcome(stopped="ran out of memory")
        return Outcome(json.loads(pipe.recv_bytes(), object_hook=NotebookNode))
    except (EOFError, OSError):
        return Outcome(stopped="crashed Python")


def _family(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return [process, *process.children(recursive=True)]
    return []
