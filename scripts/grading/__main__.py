"""Set an assignment, or grade what the class has handed in."""

import argparse
import sys
from pathlib import Path

from scripts import BookError
from scripts.course.running import SECONDS, WARNING, positive
from scripts.grading import assignment, grading, setting
from scripts.grading.platforms import read_roster
from twct import InputError


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m scripts.grading", description=__doc__)
    parser.add_argument("action", choices=["set", "grade"])
    parser.add_argument("file", type=Path, help="the assignment, a TOML file")
    parser.add_argument("--roster", type=Path, help="the class, as the platform exports it")
    parser.add_argument("--download", type=Path, help="the zip or folder of what was handed in")
    parser.add_argument("--course", type=Path, default="grading", help="nbgrader's folder")
    parser.add_argument("--timeout", type=positive, default=SECONDS, help="seconds for a cell")
    return parser.parse_args(words)


def run(arguments: argparse.Namespace) -> None:
    homework = assignment.read(arguments.file, arguments.course)
    if arguments.action == "set":
        if not arguments.roster:
            raise BookError("name the class's list too, as in ROSTER=class.csv")
        setting.set_assignment(homework, arguments.roster)
        return
    if not homework.notebook("release").exists():
        raise BookError(f"{homework.name} has not been set in {homework.course}")
    kept = homework.folder("results") / "roster.csv"
    roster = read_roster(arguments.roster or kept)
    if arguments.roster:
        kept.write_bytes(arguments.roster.read_bytes())
    if arguments.download:
        print(WARNING, file=sys.stderr)
        grading.grade(homework, roster, arguments.download, arguments.timeout)
    grading.export(homework, roster)


def main(words: list[str] | None = None) -> None:
    try:
        run(parse(words))
    except (BookError, InputError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
