"""Check a reader's answer to an exercise, and say what is wrong without giving the solution."""

from __future__ import annotations

import inspect
import re
import traceback
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from twct.errors import InputError
from twct.notebook import checks
from twct.notebook.display import emit, show
from twct.notebook.variants import can_vary, variant
from twct.notebook.watch import Call, Endless, Watch

if TYPE_CHECKING:  # a browser fetches Matplotlib only when something is drawn
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Check = TypeVar("Check", bound=Callable[..., None])

CHECKS: dict[str, Callable[..., None]] = {}


class Wrong(Exception):
    """Why an answer is wrong, and perhaps a picture of the counterexample."""

    def __init__(self, reason: str, picture: Figure | Axes | None = None) -> None:
        super().__init__(reason)
        self.picture = picture


class Verdict(int):
    """True or false, but not shown when it ends a cell: the check has already spoken."""

    def __repr__(self) -> str:
        return repr(bool(self))

    def _ipython_display_(self) -> None:
        pass


def exercise(number: str) -> Callable[[Check], Check]:
    """Register a function that takes the answers to this exercise, and raises `Wrong` or not."""

    def register(function: Check) -> Check:
        CHECKS[number] = function
        return function

    return register


def check(number: str, *answers: Any, seed: int | None = None) -> Verdict:
    """Say whether these answers are right. No answer, however wrong, stops the notebook.

    `number` is as in "3.1", or "L2.1" for a lab's step. An answer that is still `...`, or a
    function that still raises `NotImplementedError`, counts as not given. With a `seed`, the
    answers are held against the instance that `question` shows for that seed, and an answer that
    is a function meets other cases. A function that seems never to return is stopped.
    """
    judge = _find(number)
    given = {} if seed is None else _given(number, seed)
    name, watch, picture = title(number), Watch(answers), None
    try:
        if any(map(_is_blank, answers)):
            raise NotImplementedError
        with watch.watching():
            judge(*watch.answers, **given)
        verdict, text = "right", f"✓ {name}: right."
    except NotImplementedError as gap:
        verdict, text = "unanswered", f"○ {name}: not answered yet."
        if place := _readers_line(gap):  # in a lab, this may be the function of an earlier step
            text += f" `{place.name}` is still to be written."
    except Wrong as wrong:
        verdict, picture = "wrong", wrong.picture
        text = f"✗ {name}: {wrong}{_last_call(watch.last, str(wrong))}"
    except (Exception, SystemExit, Endless) as error:
        verdict, text = "wrong", f"✗ {name}: {_accident(error)}{_last_call(watch.last)}"
    emit(text, {"text/markdown": text}, answer={"exercise": number, "verdict": verdict})
    if picture is not None:
        show(picture, "The case on which the answer fails.")
    return Verdict(verdict == "right")


def title(number: str) -> str:
    """As in "Exercise 3.1", or "Lab 2, step 1" for "L2.1"."""
    lab, _, step = number[1:].partition(".")
    return f"Lab {lab}, step {step}" if number.startswith("L") else f"Exercise {number}"


def brief(answer: object) -> str:
    """An answer as code, cut to fit in a sentence."""
    text = " ".join(repr(answer).split())
    text = re.sub(r"Fraction\((-?\d+), (\d+)\)", lambda x: str(Fraction(f"{x[1]}/{x[2]}")), text)
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def takes_seed(number: str) -> bool:
    """Whether this exercise's check draws its own cases from a keyword argument `seed`."""
    return "seed" in inspect.signature(_find(number)).parameters


def _given(number: str, seed: int) -> dict[str, Any]:
    """The keyword arguments that make a check judge the instance, or the cases, of this seed."""
    if can_vary(number):
        return variant(number, seed).given
    return {"seed": seed} if takes_seed(number) else {}


def _accident(error: BaseException) -> str:
    """What happened, if the reader's answer never reached a verdict."""
    if isinstance(error, Endless):
        where = f"in `{error.place.name}`{_at(error.place)}"
        return f"your answer ran for too long, and was stopped. Look for an endless loop {where}."
    if isinstance(error, MemoryError):
        traceback.clear_frames(error.__traceback__)  # to have the memory back
        return f"your answer ran out of memory{_at(_readers_line(error))}."
    problem = type(error).__name__ + (f": `{error}`" if str(error) else "")
    return f"trying your answer raised {problem}{_at(_readers_line(error))}."


def _at(place: traceback.FrameSummary | None) -> str:
    if place is None:
        return ""
    return f" at `{place.line}`" if place.line else f" at line {place.lineno}"


def _last_call(call: Call | None, said: str = "") -> str:
    """What the reader's function returned, unless that has been said."""
    if call is None:
        return ""
    if call.returned is None:  # which is right for some steps
        hint = f" `{call.name}` printed something, but a check sees only what you `return`."
        return hint if call.printed else ""
    returned = brief(call.returned)
    if returned in said or returned.startswith("`<"):  # such as <Schedule>, which tells nothing
        return ""
    return f" The last call of `{call.name}` returned {returned}."


def _readers_line(error: BaseException) -> traceback.FrameSummary | None:
    """The last line of the notebook's own code that ran before the error."""
    steps = traceback.walk_tb(error.__traceback__)
    own = [(frame, line) for frame, line in steps if frame.f_globals.get("__name__") == "__main__"]
    return traceback.StackSummary.extract(iter(own))[-1] if own else None


def _is_blank(answer: object) -> bool:
    """Whether the answer is `...`, or a list or a table of answers that still holds one."""
    if isinstance(answer, dict):
        answer = list(answer.values())
    parts = answer if isinstance(answer, list | tuple | set) else [answer]
    return any(part is ... for part in parts)


def _find(number: str) -> Callable[..., None]:
    checks.load(number)
    if number not in CHECKS:
        raise InputError(f'there is no check for {number!r}; give a number such as "3.1"')
    return CHECKS[number]
