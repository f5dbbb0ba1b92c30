"""Every public name says what it does and what it takes, and every example runs."""

import dataclasses
import doctest
import importlib
import inspect
import pkgutil
import re
import shutil
from functools import cached_property
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import twct
import twct.plot
import twct.research

ROOT = Path(__file__).parents[1]
MODULES = [module.name for module in pkgutil.walk_packages(twct.__path__, "twct.")]
EXPORTING = [twct, twct.plot, twct.research]
PARTS = "instance schedule listing examples relax rounding"
HELPERS = "chance errors graph knapsack milestone numbers pools"
CORE = [name for name in MODULES if name.split(".")[1] in f"{PARTS} {HELPERS}".split()]


def source(module):
    return Path(importlib.util.find_spec(module).origin).read_text("utf-8")


def public_names():
    """The exported functions and classes, and all those that the core defines, by name."""
    things = [getattr(package, name) for package in EXPORTING for name in package.__all__]
    for module in map(importlib.import_module, CORE):
        own = (x for x in vars(module).values() if getattr(x, "__module__", "") == module.__name__)
        things += own
    return {
        f"{thing.__module__}.{thing.__name__}": thing
        for thing in things
        if (inspect.isfunction(thing) or inspect.isclass(thing)) and thing.__name__[0] != "_"
    }


def described(docstring):
    """The names that have an entry, with some text, under Parameters or Attributes."""
    sections = re.findall(r"^(?:Parameters|Attributes)\n-+\n((?:.+\n?)*)", docstring, re.MULTILINE)
    entries = re.findall(r"^([^\s:][^:\n]*).*\n +\S", "\n".join(sections), re.MULTILINE)
    return {name for entry in entries for name in re.findall(r"\w+", entry)}


def omissions(name, thing):
    """What the docstrings of a function, a property or a whole class leave out, in words."""
    docstring = inspect.cleandoc(thing.__doc__ or "")
    if not docstring or docstring.startswith(f"{name}("):  # dataclasses make one up
        return [f"{name} has no docstring"]
    if isinstance(thing, property | cached_property):
        return []
    takes_arguments = inspect.isfunction(thing) or {"__init__", "_fields"} & set(vars(thing))
    arguments = set(inspect.signature(thing).parameters if takes_arguments else ())
    if dataclasses.is_dataclass(thing):
        arguments |= {field.name for field in dataclasses.fields(thing) if field.name[0] != "_"}
    missing = arguments - {"self", "cls"} - described(docstring)
    found = [f"{name} does not describe {argument}" for argument in sorted(missing)]
    for key, member in vars(thing).items() if inspect.isclass(thing) else ():
        member = getattr(member, "__func__", member)
        is_code = inspect.isfunction(member) or isinstance(member, property | cached_property)
        if is_code and key[0] != "_":
            found += omissions(f"{name}.{key}", member)
    return found


@pytest.mark.parametrize("name", public := public_names())
def test_a_public_name_is_documented(name):
    assert omissions(public[name].__name__, public[name]) == []


def test_the_reference_lists_every_exported_name_under_its_released_headings():
    api, research = (
        (ROOT / "book" / "reference" / f"{page}.md").read_text("utf-8")
        for page in ("api", "research")
    )
    assert set(re.findall(r":: twct\.(\w+)$", api, re.MULTILINE)) == {*twct.__all__, "plot"}
    assert set(re.findall(r":: twct\.research\.(\w+)$", research, re.MULTILINE)) == {
        *twct.research.__all__
    }
    released = ["Instances", "From pandas", "From NetworkX", "Solving", "Schedules", "Files"]
    released += ["Many instances", "Errors", "The Python interface"]
    assert set(released) <= set(re.findall(r"^#+ (.+)", api, re.MULTILINE))


def test_omissions_are_found():
    @dataclasses.dataclass
    class Bare:
        x: int

    class Patchy:
        """Something.

        Parameters
        ----------
        a, b
            Two of three.
        c
        """

        def __init__(self, a, b, c): ...

        def method(self, d):
            """It mentions `d` only in passing."""

        @property
        def silent(self): ...

    assert omissions("Bare", Bare) == ["Bare has no docstring"]
    assert omissions("Patchy", Patchy) == [
        "Patchy does not describe c",
        "Patchy.method does not describe d",
        "Patchy.silent has no docstring",
    ]


@pytest.mark.parametrize("module", [name for name in MODULES if ">>> " in source(name)])
def test_examples(module, tmp_path, monkeypatch):
    """They run in a copy of examples/, and may use `twct` and the names of their own module."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(
        importlib.import_module(module),
        verbose=False,
        extraglobs={"twct": twct},
        optionflags=doctest.ELLIPSIS,
    )
    plt.close("all")
    assert attempted and not failed


@pytest.mark.parametrize("module", [*CORE, "twct._validate"])
def test_the_core_knows_nothing_of_the_tools_around_it(module):
    assert re.findall(r"(?i)pandas|dataframe|\biloc|html|matplotlib", source(module)) == []
