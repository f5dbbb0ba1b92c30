import csv
import json
import os
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import pytest

import twct
from files import ROWS, STG, UNRELATED_ROWS, delimited
from twct.cli import main
from twct.relax.solver import new_model

TWCT = [sys.executable, "-m", "twct"]
JOBS = "job,duration,weight,predecessors,release\na,2,1,,0\nb,3,5,,0\nc,1,2,a,3\ndone,0,1,b;c,0\n"
PLAN = "job,machine,start,end\na,M1,0,2\nb,M2,0,3\nc,M1,3,4\ndone,,4,4\n"  # optimal, at 29
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(twct.__file__).parents[1]))
    save("jobs.csv", JOBS)
    save("plan.csv", PLAN)


def save(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.fixture
def run(capfd):
    def command(line, status=0):
        returned = main(shlex.split(line))
        printed = capfd.readouterr()
        assert returned == status, printed.err
        return printed

    return command


def process(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_json_is_one_object_and_nothing_else(run):
    save("jobs.csv", JOBS.replace("release", "release,owner"))
    out, err = run("solve jobs.csv --machines 2 --algorithm li-identical --json")
    answer = json.loads(out)
    assert " ".join(answer) == "problem algorithm objective lower_bound gap guarantee schedule"
    assert (answer["problem"], answer["algorithm"]) == ("P|prec,r_j|ΣwC", "li-identical")
    assert answer["gap"] == pytest.approx(answer["objective"] / answer["lower_bound"] - 1)
    assert answer["schedule"][3] == {"job": "done", "machine": None, "start": 4, "end": 4}
    assert err == "twct: note: jobs.csv: ignored the column 'owner'\n"


@pytest.mark.parametrize(
    ("rows", "optimum"),
    [
        ("a,8,1,,0\nm,0,3,,5", "23"),
        ("a,1,1,,0\nb,100000,1,,0\nc,10000000000,1,,0", "10000200003"),
        (f"a,{10**15 + 1},{10**9 + 9},,0\nb,2,1,a,0", str((10**15 + 1) * (10**9 + 10) + 2)),
        ("a,0.1,1,,0\nb,0.7,1,a,0\nc,0.3,1,b,0", "2"),
        ("a,0.1,1,,0\nb,0.1,1,a,0", "0.3"),
    ],
    ids=["milestone", "wide", "huge", "whole", "decimal"],
)
def test_objectives_are_exact(run, rows, optimum):
    save("a.csv", f"job,duration,weight,predecessors,release\n{rows}\n")
    assert f"cost         {optimum}\n" in run("solve a.csv --machines 1").out
    assert f'"objective": {optimum},' in run("solve a.csv --machines 1 --json").out


@pytest.mark.parametrize("output", ["out.csv", "out.tsv", "out.json"])
@pytest.mark.parametrize(
    "instance",
    ["jobs.csv --speeds 0.7,3", "shop.csv", "east.csv --machines 2 --encoding cp1250 --decimal ,"],
)
def test_check_accepts_what_solve_writes(run, instance, output):
    save("shop.csv", delimited(UNRELATED_ROWS))
    save("east.csv", "job;duration\nřez;1,125\nlak;2,5\n", "cp1250")
    cost = json.loads(run(f"solve {instance} --json --output {output}").out)["objective"]
    out, err = run(f"check {instance} {output} --json")
    assert (json.loads(out)["cost"], err) == (cost, "")


@pytest.mark.parametrize(
    ("old", "new", "violation"),
    [
        ("b,M2", "b,M1", "jobs 'a' and 'b' overlap on M1 from time 0"),
        ("c,M1,3,4", "c,M1,2,3", "job 'c' starts at 2, before its release at 3"),
        ("a,M1,0,2", "a,M1,-1,1", "job 'a' starts at -1, before its release at 0"),
        ("done,,4,4", "done,,3,3", "job 'done' starts at 3, before its predecessor 'c' ends at 4"),
        ("b,M2,0,3", "b,M2,0,2", "job 'b' starts at 0 and so ends at 3, not at 2"),
        ("b,M2", "b,M3", "job 'b' is on 'M3', but the machines are 'M1' to 'M2'"),
        ("b,M2", "b,", "job 'b' has no machine"),
        ("b,M2,0,3\n", "", "job 'b' is missing"),
        ("done", "b,M2,5,8\ndone", "job 'b' is listed 2 times"),
        ("done", "x,M2,5,8\ndone", "job 'x' is not in the instance"),
    ],
)
def test_check_finds_each_kind_of_violation(run, old, new, violation):
    command = "check jobs.csv plan.csv --machines 2"
    assert run(command).out.split() == ["feasible", "cost", "29", "makespan", "4"]
    save("plan.csv", PLAN.replace(old, new))
    assert run(command, 1).out == f"not feasible: 1 violation\n  {violation}\n"
    answer = json.loads(run(f"{command} --json", 1).out)
    assert (answer["feasible"], answer["violations"]) == (False, [violation])


def test_check_finds_a_forbidden_machine(run):
    save("shop.csv", delimited(UNRELATED_ROWS))
    save("plan.csv", "job,machine,start\nshaft,fräse,0\n007,lathe,0\n")
    assert "job 'shaft' cannot run on fräse" in run("check shop.csv plan.csv", 1).out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "see `twct --help`"),
        ("solve", "see `twct solve --help`"),
        ("solve jobs.csv", "jobs.csv: does not say how many machines"),
        ("solve absent.csv --machines 2", "absent.csv: cannot be read"),
        ("solve . --machines 2", "cannot be read"),
        ("solve cycle.csv --machines 2 --output plan.csv --gantt new.png", "cycle.csv: line 2"),
        ("solve jobs.csv --machines 0", "from 1 up"),
        ("solve jobs.csv --machines two", "'two'"),
        ("solve jobs.csv --machines 2 --speeds 1,2", "not allowed with"),
        ("solve jobs.csv --speeds 1,fast", "speed of machine 2"),
        ("solve jobs.csv --machines 2 --algorithm best", "choose auto, li-identical"),
        ("solve jobs.csv --machines 2 --objective flow", "or makespan"),
        ("solve jobs.csv --machines 2 --time-limit nan", "seconds above 0"),
        ("solve jobs.csv --machines 2 --seed -1", "from 0 up"),
        ("solve jobs.csv --machines 2 --jobs 0", "from 1 up"),
        ("solve jobs.csv --machines 2 --column hours", "ROLE=NAME"),
        ("solve a --column duration=x --column duration=y", "rename them duration:x, duration:y"),
        ("solve jobs.csv --column job=x --column job=y", "gives the job 2 columns"),
        ("solve jobs.csv --column job=weight --column duration=weight", "two roles"),
        ("solve jobs.csv --speeds 1,2 --algorithm mqs --output plan.csv", "jobs.csv: mqs does not"),
        ("solve jobs.csv --machines 2 --output ./jobs.csv", "is also an input"),
        ("solve jobs.csv --machines 2 --output plan.csv --gantt a.bmp", ".png, .svg, .pdf"),
        ("solve jobs.csv --machines 2 --output plan.csv --gantt no/a.png", "folder does not exist"),
        ("solve jobs.csv cycle.csv --machines 2 --gantt a.png", "give one file"),
        ("solve jobs.csv cycle.csv --machines 2 --output cycle.csv", "is also an input"),
        ("lp jobs.csv --machines 2", "required: --output"),
        ("lp jobs.csv --machines 2 --output plan.csv", "end the name in .mps, .lp"),
        ("lp jobs.csv --machines 2 --output a.lp --objective flow", "or makespan"),
        ("lp long.csv --machines 2 --output a.lp", "limit"),
        ("check jobs.csv absent.csv --machines 2", "absent.csv: cannot be read"),
        ("check plan.csv jobs.csv --machines 2", "plan.csv: there is no duration column"),
    ],
)
def test_bad_input_gets_one_message_and_changes_no_file(run, line, cause):
    save("cycle.csv", "job,duration,after\na,1,a\n")
    save("long.csv", "job,duration\na,1\nb,100000000\n")
    before = contents()
    out, err = run(line, 2)
    assert (out, err[:13], err.count("\n")) == ("", "twct: error: ", 1)
    assert cause in err
    assert contents() == before


def test_the_answer_is_printed_even_if_it_cannot_be_saved(run, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    before = contents()
    out, err = run("solve jobs.csv --machines 2 --json --output plan.csv", 2)
    assert json.loads(out)["objective"] == 29
    assert "No space left" in err
    assert contents() == before


@pytest.mark.parametrize(
    ("name", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_names_stay_text(run, name, mark):
    save("a.csv", "job,duration\n=2*3,2\n$\\frac{$,3\n\x1b[2J,3\n塗装,3\n")
    out, err = run(f"solve a.csv --machines 1 --gantt a.{name}")
    assert {"=2*3", "$\\frac{$", "\\x1b[2J", "塗装"} <= set(out.split())
    assert err == ""
    assert Path(f"a.{name}").read_bytes().startswith(mark)


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_the_lp_that_is_written_has_its_true_value(run, name):
    twct.write(twct.examples.six_jobs(), "six.csv")
    assert "the time-indexed LP" in run(f"lp six.csv --machines 2 --output {name}").out
    model = new_model()
    model.read(name)
    model.optimize()
    assert model.objective_value == pytest.approx(204.5)


def test_the_lp_goes_by_the_machines_and_the_objective(run):
    run("lp jobs.csv --speeds 1,2 --objective makespan --output command.lp")
    twct.write_lp(twct.read("jobs.csv", speeds=[1, 2]), "call.lp", objective="makespan")
    assert Path("command.lp").read_text() == Path("call.lp").read_text()


def test_a_flag_chooses_a_column(run):
    save("a.csv", "job,low,likely\na,1,7\n")
    assert "cost         7\n" in run("solve a.csv --machines 1 --column Duration=likely").out


def test_several_files_give_a_row_each(run):
    save("a.stg", STG)
    save("b.csv", delimited(ROWS))
    line = "solve jobs.csv absent.csv a.stg b.csv --machines 2 --algorithm graham"
    out, err = run(f"{line} --objective makespan --json --jobs 2 --output rows.csv", 2)
    answers = [json.loads(row) for row in out.splitlines()]
    assert [(row["file"], row.get("objective")) for row in answers] == [
        ("jobs.csv", 4),
        ("absent.csv", None),
        ("a.stg", 9),
        ("b.csv", 1253),
    ]
    assert err == f"twct: error: absent.csv: {answers[1]['error']}\n"
    rows = list(csv.DictReader(Path("rows.csv").read_text("utf-8").splitlines()))
    assert [row["objective"] for row in rows] == ["4", "", "9", "1253"]


@pytest.mark.slow
def test_the_same_input_gives_the_same_output():
    twct.write(twct.examples.random_graph(20, 2, seed=0), "a.csv")
    command = [*TWCT, "solve", "a.csv", "--machines", "2", "--json"]
    first, second = (process(*command, PYTHONHASHSEED=seed).stdout for seed in "12")
    assert first == second != ""


def test_help_and_version_import_nothing_heavy():
    assert process(*TWCT, "--version").stdout == f"twct {twct.__version__}\n"
    done = process(sys.executable, "-X", "importtime", "-m", "twct", "solve", "--help")
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "examples:" in done.stdout
    assert "twct" in imported
    assert not imported & {"numpy", "scipy", "mip", "matplotlib", "openpyxl", "pandas", "psplib"}


def test_a_console_without_greek_letters():
    done = process(*TWCT, "solve", "jobs.csv", "--machines", "2", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_solver_that_fails_to_load():
    twct.write(twct.examples.random_graph(20, 2, seed=0), "a.csv")
    command = [*TWCT, "solve", "a.csv", "--machines", "2", "--json"]
    done = process(*command, "--algorithm", "li-identical", PMIP_HIGHS_LIBRARY="absent.so")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    assert "failed to load" in done.stderr
    done = process(*command, PMIP_HIGHS_LIBRARY="absent.so")
    assert (done.returncode, done.stderr) == (0, "")  # auto manages without it


@contextmanager
def on_a_terminal(line):
    """Start a long run. Gives a function that presses Ctrl-C once some text has been shown."""
    import pty
    import select

    twct.write(twct.examples.random_graph(200, 4, seed=0), "long.csv")
    screen, terminal = pty.openpty()
    with open("out.txt", "w") as out:
        child = subprocess.Popen(
            [*TWCT, *line.split()],
            stdout=out,
            stderr=terminal,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def interrupt(after):
        shown = b""
        while after.encode() not in shown:
            assert select.select([screen], [], [], 120)[0], shown
            shown += os.read(screen, 4096)
        os.killpg(child.pid, signal.SIGINT)
        status = child.wait(120)
        while select.select([screen], [], [], 0)[0]:
            shown += os.read(screen, 4096)
        assert b"Traceback" not in shown
        return status, shown.decode(), Path("out.txt").read_text()

    try:
        yield interrupt
    finally:
        child.kill()
        os.close(screen)
        os.close(terminal)


@posix
@pytest.mark.slow
def test_progress_is_shown_and_ctrl_c_keeps_the_best_so_far():
    line = "solve long.csv --machines 4 --time-limit 600 --json --output best.csv"
    with on_a_terminal(line) as interrupt:
        status, shown, out = interrupt(after="Ctrl-C keeps it")
    assert status == 0
    assert "interrupted; this is the best" in shown
    schedule = twct.read_schedule("best.csv", twct.read("long.csv", 4))
    assert schedule.cost == json.loads(out, parse_float=Fraction)["objective"]


@posix
@pytest.mark.slow
def test_ctrl_c_keeps_the_rows_of_finished_files():
    line = "solve long.csv jobs.csv --machines 4 --time-limit 600 --json --jobs 2"
    with on_a_terminal(line) as interrupt:
        status, _, out = interrupt(after="1 of 2 files done")
    assert (status, json.loads(out)["file"]) == (130, "jobs.csv")
