"""Keep a study's results in joblib's cache, under keys that change when a rule is edited.

Joblib alone would miss an edit to a rule's helpers, or to a variable that it reads. Cloudpickle
sends these along with a function of a script or a notebook, so the key is a digest of its bytes.
"""

import hashlib
import io
import pickle
from collections.abc import Callable
from dataclasses import fields
from types import CodeType, FunctionType
from typing import Any

import cloudpickle
from joblib import Memory

import twct
from twct.io.source import File
from twct.relax.time_indexed import Rectangles


def remembered(folder: File, code: Callable[..., Any], data: tuple[Any, ...]) -> Any:
    """`code(*data)`, from the folder if it is there."""
    stored = Memory(folder, verbose=0).cache(_call, ignore=["code", "data"])
    return stored(fingerprint([twct.__version__, code, data]), code, data)


def _call(key: str, code: Callable[..., Any], data: tuple[Any, ...]) -> Any:
    return code(*data)


def fingerprint(thing: object) -> str:
    file = io.BytesIO()
    try:
        _Describer(file).dump(thing)
    except (pickle.PicklingError, TypeError, ValueError) as error:
        raise twct.InputError(
            f"the cache cannot tell whether a rule has changed ({error}); keep that out of the "
            "rule and its helpers, or give no cache"
        ) from error
    return hashlib.sha256(file.getvalue()).hexdigest()


class _Describer(cloudpickle.Pickler):
    """Leaves out of a pickle what differs from one run of a program to the next."""

    def persistent_id(self, x: Any) -> object:
        match x:
            case str():  # equal strings may or may not be one object
                return x.encode(errors="surrogatepass")
            case set() | frozenset():
                return sorted(map(fingerprint, x))
            case CodeType():  # without its file and its lines
                return x.co_code, x.co_consts, x.co_names, x.co_varnames, x.co_exceptiontable
            case twct.Instance() | Rectangles():  # without their cached properties
                return [getattr(x, field.name) for field in fields(x)]
        return None

    def reducer_override(self, x: Any) -> Any:
        reduced = super().reducer_override(x)
        by_name = reduced is NotImplemented
        if by_name and isinstance(x, FunctionType):
            return tuple, ([x.__module__, x.__qualname__, x.__code__, x.__defaults__],)
        if by_name and callable(x) and "__wrapped__" in getattr(x, "__dict__", ()):
            return tuple, (), vars(x)  # as by functools.cache
        if not by_name and isinstance(x, type):
            make, arguments, *members = reduced
            return make, arguments[:-2], *members  # the last but one is a random id
        return reduced
