"""Runs in a chapter's kernel, ahead of the chapter, and notes which files the chapter reads."""

import importlib.util
import json
import os
import sys
from pathlib import Path
from typing import Any

opened: set[str] = set()
events: set[str] = set()


def note(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and not isinstance(arguments[0], int):
        opened.add(os.path.abspath(os.fsdecode(arguments[0])))
    elif event == "os.fork" or (event == "subprocess.Popen" and is_python(arguments[1])):
        events.add(event)


def is_python(command: Any) -> bool:
    return "python" in str(command).lower()


def report() -> None:
    """Print the files that were read. There is no seeing what another process imports."""
    paths = {source_of(path) for path in opened}
    if events:
        paths.update(map(str, (Path(__file__).parents[2] / "twct").rglob("*.py")))
    print(json.dumps(sorted(os.path.realpath(path) for path in paths)))


def source_of(path: str) -> str:
    try:
        return importlib.util.source_from_cache(path)
    except ValueError:
        return path


sys.addaudithook(note)
