"""Let Cosmic Ray try a seeded sample of mutants of the core and the checker, in a scratch copy."""

import argparse
import ast
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import WorkerOutcome, WorkItem, WorkResult

from scripts.notebooks import ROOT

COPY = ROOT / "_build" / "mutants"
SEED = 2017
SETTINGS = """
[cosmic-ray]
module-path = [
    "twct/instance.py", "twct/schedule.py", "twct/listing.py", "twct/graph.py", "twct/numbers.py",
    "twct/pools.py", "twct/milestone.py", "twct/relax", "twct/rounding", "twct/proof",
    "twct/knapsack.py",
]
timeout = 600.0  # seconds: several times what the tests take, so only an endless loop meets it
distributor.name = "local"
test-command = '''python -m pytest --exitfirst tests/test_instance.py tests/test_schedule.py
    tests/test_listing.py tests/test_helpers.py tests/proof tests/rounding tests/relax
    tests/algorithms tests/engine'''
"""


def run(*command: str) -> None:
    programs = Path(sys.executable).parent
    environment = os.environ | {
        "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(COPY),
    }
    subprocess.run(command, cwd=COPY, env=environment, check=True)


def changes_behaviour(mutant: WorkItem) -> bool:
    """A mutant of a type annotation, such as `int + None`, would be a kill for nothing."""
    (change,) = mutant.mutations
    tree = ast.parse((COPY / change.module_path).read_text("utf-8"))
    for node in ast.walk(tree):
        if hint := getattr(node, "annotation", None) or getattr(node, "returns", None):
            start, end = (hint.lineno, hint.col_offset), (hint.end_lineno, hint.end_col_offset)
            if start <= tuple(change.start_pos) < end:
                return False
    return True


def keep_sample(size: int) -> None:
    with use_db(COPY / "session.sqlite") as session:
        mutants = sorted(session.work_items, key=lambda mutant: repr(mutant.mutations))
        random.Random(SEED).shuffle(mutants)
        skipped = []
        for mutant in mutants:
            if size > 0 and changes_behaviour(mutant):
                size -= 1
            else:
                skipped.append(mutant.job_id)
        session.set_multiple_results(skipped, WorkResult(WorkerOutcome.SKIPPED))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=200, help="how many mutants to try")
    size = parser.parse_args().size
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in ["twct", "tests", "book", "examples"]:
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", COPY)
    (COPY / "settings.toml").write_text(SETTINGS)
    run("cosmic-ray", "baseline", "settings.toml")  # the tests must pass without a mutant
    run("cosmic-ray", "init", "settings.toml", "session.sqlite")
    keep_sample(size)
    run("cosmic-ray", "exec", "settings.toml", "session.sqlite")
    with use_db(COPY / "session.sqlite") as session:
        tried = [result for _, result in session.results if result.test_outcome]
    survivors = [result for result in tried if not result.is_killed]
    for result in survivors:
        print(result.diff)
    print(f"The tests killed {len(tried) - len(survivors)} of {len(tried)} mutants.")


if __name__ == "__main__":
    main()
