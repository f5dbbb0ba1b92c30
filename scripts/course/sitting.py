"""The IPython shell in which a student's cells run. Importing this file starts it."""

import io
import json
import os
import sys
from collections import deque
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from nbformat.v4 import new_output
from traitlets.config import Config

MAX_OUTPUTS = 100  # the last that are kept of a cell's
shown: deque[Any] = deque(maxlen=MAX_OUTPUTS)


class Shell(InteractiveShell):
    kernel = None  # by which libraries know a notebook

    async def run_code(self, *arguments: Any, **named: Any) -> bool:
        """Let a cell go on after a statement fails, such as an import that only Colab has."""
        await super().run_code(*arguments, **named)  # type: ignore[no-untyped-call]
        return False

    def _showtraceback(self, kind: Any, error: Any, lines: Any) -> None:
        shown.append(new_output("error", ename=kind.__name__, evalue=str(error), traceback=lines))

    def ask_exit(self, *_: object) -> None:
        """`exit()` ends nothing, and `%matplotlib` needs no event loop."""

    enable_gui = ask_exit


def publish(data: dict[str, Any], metadata: dict[str, Any] | None = None, **_: object) -> None:
    shown.append(new_output("display_data", data, metadata=metadata or {}))


shell: Any = Shell.instance(
    config=Config(HistoryManager={"enabled": False}), ast_node_interactivity="none"
)
shell.display_pub.publish = publish

from twct.notebook.watch import Capped  # noqa: E402 (twct.notebook looks for the shell)

shell.enable_matplotlib("inline")


def sit(cells: list[str], desk: str, pipe: Any) -> None:
    """Send an empty list at the start, and then each cell's outputs."""
    os.chdir(desk)
    sys.path.insert(0, desk)
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for a solver's log
    pipe.send_bytes(b"[]")
    for cell in cells:
        shown.clear()
        printed = io.StringIO()
        with redirect_stdout(Capped(printed)), redirect_stderr(sys.stdout):
            shell.run_cell(cell)
        # All on stdout, since nbgrader would take a warning for a failure.
        streams = [new_output("stream", text=printed.getvalue())] if printed.tell() else []
        outputs = json.dumps([*streams, *shown], ensure_ascii=False, default=repr)
        pipe.send_bytes(outputs.encode(errors="replace"))
