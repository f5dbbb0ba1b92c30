"""Run a study's tasks here or on an executor, with a cache and a progress bar.

Each library for these is imported only when it is asked for, because a browser has none of them.
"""

import os
import pickle
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

from twct.errors import InputError
from twct.io.source import File

QUIET_SECONDS = 1  # work that ends sooner shows no progress bar


class Task(NamedTuple):
    label: str  # for the message of an error
    code: Callable[..., Any]
    data: tuple[Any, ...]

    def run(self, cache: File | None) -> Any:
        try:
            if cache is None:
                return self.code(*self.data)
            from twct.research.caching import remembered

            return remembered(cache, self.code, self.data)
        except Exception as error:
            error.add_note(f"This happened with {self.label}.")
            raise


class Runner:
    def __init__(self, executor: Executor | None, cache: File | None, progress: bool) -> None:
        if executor is not None and not isinstance(executor, Executor):
            raise InputError("give an Executor, such as a Dask client's get_executor()")
        self.executor, self.progress = executor, progress
        self.cache = None if cache is None else os.path.abspath(cache)

    def shown(self, steps: Iterable[Any], name: str, total: int | None = None) -> Iterable[Any]:
        """The same steps, under a progress bar that is erased at the end."""
        if not (self.progress and name and find_spec("tqdm")):
            return steps
        from tqdm import tqdm

        bar: Iterable[Any] = tqdm(steps, name, total, leave=False, delay=QUIET_SECONDS)
        return bar

    def run(self, tasks: Mapping[Any, Task], name: str) -> dict[Any, Any]:
        """Each task's result, under the task's key."""
        results: Iterable[Any] = (task.run(self.cache) for task in tasks.values())
        if self.executor and tasks:
            import cloudpickle  # unlike pickle, it sends lambdas and a notebook's functions

            sent = [cloudpickle.dumps(task) for task in tasks.values()]
            results = self.executor.map(partial(_work, self.cache), sent)
        return dict(zip(tasks, self.shown(results, name, len(tasks)), strict=True))


def _work(cache: File | None, sent: bytes) -> Any:
    return pickle.loads(sent).run(cache)
