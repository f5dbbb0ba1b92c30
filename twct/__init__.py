"""Scheduling to minimise total weighted completion time, with a proved bound for every answer."""

import importlib
from types import ModuleType

from twct import _display, _pandas
from twct.batch import solve_many
from twct.errors import (
    InfeasibleError,
    InputError,
    InputWarning,
    LimitError,
    SolverError,
    TwctError,
    UnsupportedError,
)
from twct.instance import Instance
from twct.io import read, read_certificate, read_schedule, write
from twct.io.lp import write_lp
from twct.io.objects import from_dataframe, from_networkx
from twct.proof.certificate import Certificate
from twct.result import Result, check
from twct.schedule import Schedule
from twct.solve import solve

__version__ = "0.3.0"
__all__ = [
    "Certificate",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "LimitError",
    "Result",
    "Schedule",
    "SolverError",
    "TwctError",
    "UnsupportedError",
    "check",
    "from_dataframe",
    "from_networkx",
    "read",
    "read_certificate",
    "read_schedule",
    "solve",
    "solve_many",
    "write",
    "write_lp",
]

# The core knows nothing of notebooks or of pandas. This is where its classes learn of them.
Instance._repr_html_ = _display.instance_html  # type: ignore[attr-defined]
Schedule._repr_html_ = _display.schedule_html  # type: ignore[attr-defined]
Instance.__init__ = _pandas.accepting_series(Instance.__init__)  # type: ignore[method-assign]


def __getattr__(name: str) -> ModuleType:
    """Import these only for those who use them, since Matplotlib is slow to load."""
    if name in ("plot", "examples", "listing"):
        return importlib.import_module(f"twct.{name}")
    raise AttributeError(f"module 'twct' has no attribute {name!r}")
