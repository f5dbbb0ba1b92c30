"""Run tasks in local processes, which unlike a call into HiGHS can be stopped at any time."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

POLL = 0.05  # seconds; on Windows, Ctrl-C cannot interrupt a wait that has no end


def can_start_processes() -> bool:
    """A browser cannot, and a daemonic process, such as a Dask worker, may not."""
    if sys.platform == "emscripten":
        return False
    from multiprocessing import current_process

    return not current_process().daemon


def in_processes(
    tasks: Sequence[Callable[[], T]], count: int, stop: Callable[[], bool] = lambda: False
) -> Generator[tuple[int, Future[T]], None, None]:
    """Yield each task's position and future as it finishes, until `stop` comes true.

    However the generator ends, its processes end with it. A pool fails all its work when one worker
    dies, so each worker has a pool of its own.
    """
    from multiprocessing import Pipe  # a browser has neither of these

    from joblib.externals.loky import ProcessPoolExecutor

    lifeline, held = Pipe(duplex=False)
    waiting = list(enumerate(tasks))[::-1]
    idle: list[ProcessPoolExecutor] = []
    running: dict[Future[T], tuple[int, ProcessPoolExecutor]] = {}
    try:
        while (waiting or running) and not stop():
            while waiting and len(running) < count:
                k, task = waiting.pop()
                pool = (
                    idle.pop()
                    if idle
                    else ProcessPoolExecutor(1, initializer=_obey, initargs=[lifeline])
                )
                running[pool.submit(task)] = k, pool
            for future in wait(running, POLL, FIRST_COMPLETED).done:
                k, pool = running.pop(future)
                if future.exception() is None:
                    idle.append(pool)
                else:
                    pool.shutdown()
                yield k, future
    finally:
        for _, pool in running.values():
            pool.shutdown(kill_workers=True)
        for pool in idle:
            pool.shutdown()
        held.close()


def _obey(lifeline: Any) -> None:
    """Make a worker leave Ctrl-C to its parent, and end if that dies, which closes the pipe."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
