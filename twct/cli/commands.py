"""`twct solve`, `twct check` and `twct lp`. Each returns its exit status."""

import io
from argparse import Namespace
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import twct
from twct._display import SHOWN, as_text, head, printable
from twct.batch import Answer
from twct.cli import terminal
from twct.cli.arguments import reading
from twct.io import output, schedules
from twct.io.cells import Typed
from twct.io.lp import LAST_LINES
from twct.io.source import blamed
from twct.numbers import count, show
from twct.solve import check_options

ROW = ["file", "problem", "algorithm", "objective", "lower_bound", "gap", "guarantee", "error"]


def lp(args: Namespace) -> int:
    output.check_target(args.output, LAST_LINES, [args.file])
    instance = twct.read(args.file, **reading(args))
    terminal.out(f"wrote {twct.write_lp(instance, args.output, objective=args.objective)}")
    return terminal.DONE


def solve(args: Namespace) -> int:
    options = {
        name: getattr(args, name) for name in ("algorithm", "objective", "seed", "time_limit")
    }
    check_options(**options)
    if args.jobs < 1:
        raise twct.InputError(f"--jobs is {args.jobs}; give a whole number from 1 up")
    several = len(args.files) > 1
    if several and (args.gantt is not None or args.certificate is not None):
        raise twct.InputError("--gantt and --certificate are for one schedule; give one file")
    taken = list(args.files)
    for path, suffixes in [
        (args.output, output.TABLES if several else (*output.TABLES, ".json")),
        (args.gantt, (".png", ".svg", ".pdf")),
        (args.certificate, (".json",)),
    ]:
        if path is not None:  # before the work, so that a slip does not waste it
            output.check_target(path, suffixes, taken)
            taken.append(path)
    return _solve_several(args, options) if several else _solve_one(args, options)


def _solve_one(args: Namespace, options: dict[str, Any]) -> int:
    instance = twct.read(args.files[0], **reading(args))
    keeps_its_best = args.algorithm in ("auto", "exact")
    with blamed(args.files[0]), nullcontext() if keeps_its_best else terminal.stopping_at_once():
        result = twct.solve(instance, **options, progress=terminal.Progress())
    if result.interrupted:
        terminal.say("note", "interrupted; this is the best schedule found so far")
    try:
        if args.output:
            twct.write(result, args.output)
        if args.certificate and result.certificate:
            twct.write(result.certificate, args.certificate)
        if args.gantt:
            _draw(result.schedule, args.gantt)
    finally:  # a full disk must not lose the answer
        terminal.out(schedules.to_json(result) if args.json else result)
    if args.certificate and args.json and (short := result.summary().get("certificate")):
        terminal.say("note", f"the certificate {short}")
    if not args.json and not args.output:
        few = instance.n <= SHOWN
        terminal.out(
            "\n" + (as_text(head(result.schedule)) if few else "--output saves the schedule.")
        )
    return terminal.DONE


def _draw(schedule: twct.Schedule, path: str) -> None:
    import matplotlib.pyplot as plt

    plt.switch_backend("Agg")
    picture = io.BytesIO()
    twct.plot.gantt(schedule)
    plt.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=150)
    plt.close()
    output.save(path, picture.getvalue())


def _solve_several(args: Namespace, options: dict[str, Any]) -> int:
    """A row for each file, in the order given, each printed as soon as those before it are."""
    files: list[str] = args.files
    width = max(len(printable(file)) for file in files)
    labels = ["makespan" if args.objective == "makespan" else "cost", "lower bound", "gap"]
    done: dict[int, Answer] = {}  # by the file's position
    unprinted = list(range(len(files)))

    def columns(file: str, cells: list[str]) -> str:
        return f"{printable(file):{width}}" + "".join(f"  {cell:>14}" for cell in cells)

    def print_row(file: str, answer: Answer) -> None:
        if isinstance(answer, twct.Result):
            cells = [answer.summary()[label] for label in labels]
            terminal.out(
                schedules.to_json(answer, file=file) if args.json else columns(file, cells)
            )
        else:
            failure = _facts(file, answer)
            terminal.say("error", f"{file}: {failure['error']}")
            terminal.out(schedules.dumps(failure) if args.json else columns(file, ["failed"]))

    def on_done(k: int, answer: Answer) -> None:
        done[k] = answer
        while unprinted and unprinted[0] in done:
            first = unprinted.pop(0)
            print_row(files[first], done[first])
        terminal.status(f"{len(done)} of {len(files)} files done" if unprinted else "")

    if not args.json:
        terminal.out(columns("file", labels))
    answers = twct.solve_many(files, jobs=args.jobs, on_done=on_done, **options, **reading(args))
    for k in sorted(done.keys() & unprinted):  # after Ctrl-C, some rows before these never come
        print_row(files[k], done[k])
    if args.output:
        rows = (
            [schedules.cell(facts.get(key)) for key in ROW] for facts in map(_facts, files, answers)
        )
        output.save_table(args.output, [ROW, *rows])
    if unprinted:
        terminal.say("note", f"interrupted after {len(done)} of {len(files)} files")
        return terminal.INTERRUPTED
    all_solved = all(isinstance(answer, twct.Result) for answer in answers)
    return terminal.DONE if all_solved else terminal.BAD_INPUT


def _facts(file: str, answer: Answer) -> dict[str, Any]:
    if isinstance(answer, twct.Result):
        return {"file": file, **schedules.facts(answer)}
    return {"file": file, "error": str(answer).removeprefix(f"{file}: ")}


def check(args: Namespace) -> int:
    instance = twct.read(args.file, **reading(args))
    try:
        schedule = twct.read_schedule(args.schedule, instance)
    except twct.InfeasibleError as error:
        terminal.out(_violations(list(error.violations), args.json))
        return terminal.VIOLATED
    values = {"cost": schedule.cost, "makespan": schedule.makespan}
    fields: dict[str, object] = {name: Typed(show(value)) for name, value in values.items()}
    rows = [(name, show(value, 10)) for name, value in values.items()]
    if args.certificate is not None:
        result = _certified(schedule, args.certificate)
        facts, summary = schedules.facts(result) | {"criterion": result.criterion}, result.summary()
        fields |= {key: facts[key] for key in ("criterion", "lower_bound", "gap")}
        of = " (of the makespan)" if result.criterion == "makespan" else ""
        rows += [("lower bound", summary["lower bound"] + of), ("gap", summary["gap"])]
    document = {"feasible": True, **fields, "violations": []}
    terminal.out(schedules.dumps(document) if args.json else f"feasible\n{as_text(rows)}")
    return terminal.DONE


def _certified(schedule: twct.Schedule, path: str) -> twct.Result:
    certificate = twct.read_certificate(path)
    with blamed(path):
        result = twct.check(schedule, certificate)
    if result.lower_bound < certificate.claim:
        terminal.say(
            "note",
            f"{path}: proves less than the {show(certificate.claim, 10)} that it claims; "
            "it has been edited, or is for other jobs or machines",
        )
    return result


def _violations(found: list[str], as_json: bool) -> str:
    if as_json:
        unknown = {"cost": None, "makespan": None}
        return schedules.dumps({"feasible": False, **unknown, "violations": found})
    listed = as_text(["", line] for line in found[:SHOWN])
    more = f"\n  and {len(found) - SHOWN:,} more; --json lists all" if found[SHOWN:] else ""
    return f"not feasible: {count(len(found), 'violation')}\n{listed}{more}"
