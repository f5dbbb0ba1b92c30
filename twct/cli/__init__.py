"""The `twct` command."""

import io
import logging
import os
import sys
import warnings
from collections.abc import Sequence

from twct.cli import arguments, commands, terminal
from twct.errors import InputWarning, TwctError

COMMANDS = {"solve": commands.solve, "check": commands.check, "lp": commands.lp}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console has Σ
    logging.getLogger("mip").setLevel(logging.CRITICAL)  # it repeats the errors that we explain
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: terminal.say("note", message)
        try:
            args = arguments.parser().parse_args(argv)
            return COMMANDS[args.command](args)
        except MemoryError:
            terminal.say("error", "out of memory; `--algorithm smith` needs the least")
        except KeyboardInterrupt:
            terminal.say("note", "interrupted")
            return terminal.INTERRUPTED
        except BrokenPipeError:  # as in `twct solve ... | head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return terminal.BROKEN_PIPE
        except (TwctError, OSError) as error:  # standard output may be on a full disk
            terminal.say("error", error)
    return terminal.BAD_INPUT
