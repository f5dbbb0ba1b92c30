"""Many instances, one after another or on any executor."""

import os
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, as_completed
from contextlib import closing, suppress
from functools import partial
from typing import Any

from twct._workers import POLL, in_processes
from twct.errors import InputError, SolverError, TwctError
from twct.instance import Instance, Objective
from twct.io import load
from twct.io.source import File, Source, warn
from twct.result import Result
from twct.solve import check_options, solve

READING = ("machines", "speeds", "columns", "sheet", "decimal", "encoding")  # as for `read`

Answer = Result | TwctError
Reply = tuple[Answer, list[str]]  # with the reader's notes, which a worker cannot show
Task = Callable[[], Reply]


def solve_many(
    instances: Iterable[Instance | File],
    algorithm: str = "auto",
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    objective: Objective = "weighted-completion",
    seed: int = 0,
    time_limit: float | None = None,
    on_done: Callable[[int, Answer], None] | None = None,
    **reading: Any,
) -> list[Answer]:
    """Solve many instances or files, one after another, in local processes or on a cluster.

    Where one fails, its error takes the place of its result, and no other is lost. After Ctrl-C
    the finished results are returned, and errors for the rest. Without a time limit the results do
    not depend on where they were computed.

    Parameters
    ----------
    instances
        Instances, or the paths of files to `read`.
    algorithm, objective, seed, time_limit
        As for `solve`. The time limit is for each instance.
    executor
        Any `concurrent.futures` executor, such as a Dask client's `get_executor()`. Its workers
        must see the files, and run one task per process, as Dask's do with `--nthreads 1`.
    jobs
        Instead of an executor, a number of local processes. One that dies loses only its own
        instance.
    on_done
        It is called as `on_done(position, answer)` when each instance is finished.
    **reading
        `machines`, `speeds` and the other arguments of `read`, for the files.

    Returns
    -------
    list
        For each instance, in the given order, a `Result` or a `TwctError`.

    Examples
    --------
    >>> shelf = twct.Instance([3, 0.5], machines=1)
    >>> answers = twct.solve_many(["jobs.csv", "absent.csv", shelf], machines=2)
    >>> [type(answer).__name__ for answer in answers]
    ['Result', 'InputError', 'Result']
    """
    check_options(algorithm, objective, seed, time_limit)
    if isinstance(instances, str | os.PathLike | Instance):
        raise InputError("solve_many takes a list of instances or files; put this one in a list")
    if jobs is not None and (executor is not None or not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"jobs is {jobs!r}; give a whole number from 1 up, or else an executor")
    if unknown := reading.keys() - READING:
        raise InputError(f"solve_many has no argument {min(unknown)!r}; check its spelling")
    solver = partial(
        solve, algorithm=algorithm, objective=objective, seed=seed, time_limit=time_limit
    )
    tasks: list[Task] = [partial(_attempt, item, solver, **reading) for item in instances]
    answers: list[Answer] = [TwctError("interrupted before it was solved") for _ in tasks]
    with suppress(KeyboardInterrupt), closing(_run(tasks, executor, jobs)) as replies:
        for k, reply in replies:
            answer, notes = _received(reply)
            answers[k] = answer
            warn(notes)
            if on_done:
                on_done(k, answer)
            if isinstance(answer, Result) and answer.interrupted:
                break
    return answers


def _attempt(
    item: Instance | File,
    solver: Callable[[Instance], Result],
    machines: Any = None,
    speeds: Any = None,
    **options: Any,
) -> Reply:
    source = Source("" if isinstance(item, Instance) else item, **options)
    try:
        instance = item if isinstance(item, Instance) else load(source, machines, speeds)
        return solver(instance), source.notes
    except TwctError as error:
        return error, source.notes


def _received(reply: Task) -> Reply:
    """Neither a bug nor the death of a worker may lose the other instances."""
    try:
        return reply()
    except Exception as error:
        answer = SolverError(f"the run failed with {error!r}; solve this instance alone to see why")
        answer.__cause__ = error
        return answer, []


def _run(
    tasks: list[Task], executor: Executor | None, jobs: int | None
) -> Generator[tuple[int, Task], None, None]:
    """Yield each task's position, and a function that gives its reply."""
    if executor is None and jobs is None:
        yield from enumerate(tasks)
        return
    futures = in_processes(tasks, jobs or 1) if executor is None else _on_executor(tasks, executor)
    with closing(futures):
        for k, future in futures:
            yield k, future.result


def _on_executor(
    tasks: list[Task], executor: Executor
) -> Generator[tuple[int, Future[Reply]], None, None]:
    """As `in_processes`, but the workers are the executor's."""
    position = {}
    try:
        for k, task in enumerate(tasks):
            try:
                future = executor.submit(task)
            except RuntimeError as error:  # the executor is broken or shut down
                future = Future()
                future.set_exception(error)
            position[future] = k
        while position:
            with suppress(TimeoutError):
                for future in as_completed(position, POLL):
                    yield position.pop(future), future
    finally:
        for future in position:
            future.cancel()
