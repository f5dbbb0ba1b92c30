"""Lets `Instance` take pandas Series, so that the core need know nothing of them.

`twct/__init__.py` puts this in front of the constructor. It does not import pandas.
"""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

from twct import _validate
from twct.errors import InputError


def accepting_series(construct: Callable[..., None]) -> Callable[..., None]:
    """Wrap `Instance.__init__`, so that each Series reaches it as a list or a dict."""

    @wraps(construct)
    def __init__(
        self: object, durations: Any, weights: Any = None, precedence: Any = (), **options: Any
    ) -> None:
        given = {"durations": durations, "weights": weights, "precedence": precedence, **options}
        for what, value in given.items():
            # Iterating over a frame would give its headers, and over a Series of links no jobs.
            if hasattr(value, "columns") or (what == "precedence" and _is_series(value)):
                raise InputError(
                    f"{what} cannot be a {type(value).__name__}; "
                    "use twct.from_dataframe, or give a list, a dict or an array"
                )
        if any(map(_is_series, given.values())):
            jobs = options.get("jobs")
            given["jobs"], given["durations"] = _jobs_and_durations(durations, jobs)
            for what in ("weights", "releases"):
                given[what] = _aligned(given.get(what), given["jobs"], jobs)
        construct(self, **given)

    return __init__


def _is_series(value: object) -> bool:
    return hasattr(value, "iloc")


def _jobs_and_durations(durations: Any, jobs: Any) -> tuple[tuple[str, ...], list[Any]]:
    """The jobs' names, and their durations in that order."""
    if not _is_series(durations):
        return _validate.jobs_and_durations(durations, jobs)
    names = _validate.names(durations.index if jobs is None else jobs, "job")
    durations = _aligned(durations, names, jobs)
    if isinstance(durations, Mapping):
        if durations.keys() != set(names):
            raise InputError("the index of durations names other jobs; leave out jobs=")
        durations = [durations[name] for name in names]
    return names, durations


def _aligned(given: Any, names: tuple[str, ...], jobs: Any) -> Any:
    """A Series as a list or as a dict by job name, whichever its index means."""
    if not _is_series(given):
        return given
    labels = tuple(map(str, given.index))
    if labels == names or (_is_series(jobs) and given.index.equals(jobs.index)):
        return list(given.array)
    if labels != tuple(map(str, range(len(labels)))):
        return dict(zip(_validate.names(labels, "job"), given.array, strict=True))
    if set(labels) == set(names):
        raise InputError(
            "a Series has the index 0, 1, 2, ... and the jobs have those names in another order; "
            "give its .to_dict() to go by name, or its .tolist() to go by position"
        )
    return list(given.array)
