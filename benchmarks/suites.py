"""The default algorithm. Each suite prints a table of its runs, and yields its targets."""

import json
import math
import time
from fractions import Fraction
from pathlib import Path
from statistics import mean, median

import twct
from benchmarks import rivals
from benchmarks.measure import (
    HANDICAP,
    LEAST_TIME,
    Targets,
    apart,
    checking_time,
    header,
    listed,
    peak_megabytes,
    row,
    short_name,
    timed,
    warm_up,
)
from twct.chance import generator
from twct.examples import random_graph, random_unrelated
from twct.io.certificates import parse, to_json
from twct.relax.time_indexed import solve_lp

SPEEDS = [1, 1, 2, 4]


def _race(instance: twct.Instance) -> tuple[twct.Result, rivals.Answer, list[str]]:
    """Our result, CP-SAT's, and the cells that compare them."""
    ours, seconds = timed(instance)
    theirs = rivals.cp_sat(instance, HANDICAP * max(seconds, LEAST_TIME))
    if theirs.bound > ours.objective or (theirs.cost or math.inf) < ours.lower_bound:
        raise AssertionError(f"a bound is above a schedule's cost: {theirs}, against\n{ours}")
    cost = f"{float(theirs.cost / ours.objective):.4f}" if theirs.cost else "no schedule"
    bound = f"{float(theirs.bound / ours.lower_bound):.4f}"
    return ours, theirs, [str(instance.n), f"{seconds:.1f}", f"{ours.gap:.2%}", cost, bound]


RACE = "jobs", "our seconds", "our gap", "CP-SAT's cost / ours", "CP-SAT's bound / ours"


def graphs(folder: Path) -> Targets:
    """Task graphs on identical machines"""
    header("instance, machines", *RACE)
    gaps, costs, bounds = [], 0, 0
    for entry in listed(folder / "benchmark.csv"):
        instance = twct.read(folder / entry["file"], machines=int(entry["machines"]))
        ours, theirs, cells = _race(instance)
        row(f"{short_name(entry['file'])}, {instance.m}", *cells)
        gaps.append(ours.gap)
        costs += ours.objective <= (theirs.cost or math.inf)
        bounds += ours.lower_bound >= theirs.bound
    n = len(gaps)
    yield "task graphs: cost no higher than CP-SAT's on all", f"{costs} of {n}", costs == n
    yield "task graphs: bound no lower on nine in ten", f"{bounds} of {n}", bounds >= 0.9 * n
    yield "task graphs: median gap ≤ 0.6%", f"{median(gaps):.2%}", median(gaps) <= 0.006
    yield "task graphs: worst gap ≤ 8%", f"{max(gaps):.2%}", max(gaps) <= 0.08


def _mixed(name: str, instances: dict[str, twct.Instance], spans_needed: float) -> Targets:
    header("instance", *RACE[1:], "makespan's gap", "HEFT's makespan / ours")
    n, costs, spans = len(instances), 0, 0
    for file, instance in instances.items():
        ours, theirs, cells = _race(instance)
        span, heft = twct.solve(instance, objective="makespan"), rivals.heft(instance)
        makespan = f"{span.gap:.2%}", f"{float(heft / span.objective):.4f}"
        # The first table has each graph's folder and size, which would not fit a printed page here.
        row(Path(short_name(file)).name, *cells[1:], *makespan)
        costs += ours.objective <= (theirs.cost or math.inf)
        spans += span.objective <= heft
    target = f"{name}: cost no higher than CP-SAT's on nine in ten"
    yield target, f"{costs} of {n}", costs >= 0.9 * n
    target = f"{name}: makespan no higher than HEFT's on {spans_needed:.0%}"
    yield target, f"{spans} of {n}", spans >= spans_needed * n


def speeds(folder: Path) -> Targets:
    """The same graphs on speeds 1, 1, 2, 4"""
    files = [entry["file"] for entry in listed(folder / "benchmark.csv")]
    return _mixed("speeds", {file: twct.read(folder / file, speeds=SPEEDS) for file in files}, 0.9)


def on_unrelated_machines(graph: twct.Instance, seed: int) -> twct.Instance:
    """Each job's duration on each of four machines is its own times a whole number from 1 to 4."""
    factors = generator(seed).integers(1, 5, (graph.n, 4)).tolist()
    durations = [[p * factor for factor in row] for p, row in zip(graph.p, factors)]
    return twct.Instance(durations, graph.w, graph.edges)


def unrelated(folder: Path) -> Targets:
    """The same graphs on four unrelated machines"""
    files = [entry["file"] for entry in listed(folder / "benchmark.csv")]
    instances = {
        file: on_unrelated_machines(twct.read(folder / file, machines=1), seed)
        for seed, file in enumerate(files)
    }
    return _mixed("unrelated graphs", instances, 1)


def hard(folder: Path) -> Targets:
    """Graphs on which the gap is wide"""
    header("instance", "jobs", "seconds", "gap")
    gaps = []
    for entry in listed(folder / "hard.csv"):
        machines = int(entry["machines"]) if entry["machines"] else None
        speeds = entry["speeds"].split(",") if entry["speeds"] else None
        result, seconds = timed(instance := twct.read(folder / entry["file"], machines, speeds))
        gaps.append(result.gap)
        row(short_name(entry["file"]), instance.n, f"{seconds:.1f}", f"{result.gap:.2%}")
    yield "hard graphs: mean gap ≤ 3.5%", f"{mean(gaps):.2%}", mean(gaps) <= 0.035


def certificates(folder: Path) -> Targets:
    """Certificates"""
    header("instance", "argument", "kB", "checking / all else, in time")
    instances = {
        short_name(entry["file"]): twct.read(folder / entry["file"], int(entry["machines"]))
        for entry in listed(folder / "benchmark.csv")
    }
    instances |= {f"graph of {n:,}": random_graph(n, 16, seed=0) for n in (1000, 10**4, 10**5)}
    instances["10,000 on 32 unrelated"] = random_unrelated(10**4, 32, seed=0, max_duration=100)
    shares, confirmed = [], 0
    for name, instance in instances.items():
        with checking_time() as steps:
            result, seconds = timed(instance)
        text = to_json(result.certificate)
        checked = twct.check(result.schedule, parse(json.loads(text)))
        confirmed += checked.lower_bound == result.lower_bound
        shares.append(sum(steps) / max(seconds - sum(steps), LEAST_TIME))
        kind = type(result.certificate.argument).__name__.lower()
        row(name, kind, f"{len(text) / 1000:,.0f}", f"{shares[-1]:.0%}")
    n = len(instances)
    yield "certificates: each proves the whole bound", f"{confirmed} of {n}", confirmed == n
    yield "certificates: checking adds ≤ 25%", f"at most {max(shares):.0%}", max(shares) <= 0.25


def optima(folder: Path) -> Targets:
    """Published optima, and independent jobs on identical machines"""
    excess: dict[str, list[float]] = {}
    gaps: dict[str, list[float]] = {}
    for entry in listed(folder / "optima.csv"):
        family, optimum = entry["file"].split("/")[0], Fraction(entry["optimum"])
        machines = None if family == "unrelated" else int(entry["machines"])
        instance = twct.read(folder / entry["file"], machines=machines)
        result, _ = timed(instance, objective=entry["objective"])
        if not result.lower_bound <= optimum <= result.objective:
            raise AssertionError(f"{entry['file']} has the optimum {optimum}, against\n{result}")
        excess.setdefault(family, []).append(float(result.objective / optimum - 1))
        gaps.setdefault(family, []).append(result.gap)
    files = sorted((folder / "identical").glob("*.csv"))
    gaps["identical"] = [twct.solve(twct.read(file, machines=12)).gap for file in files]
    header("set", "instances", "optima found", "mean excess", "mean gap", "worst gap")
    for family, own in gaps.items():
        over = excess.get(family)
        known = (over.count(0), f"{mean(over):.3%}") if over else ("–", "–")
        row(family, len(own), *known, f"{mean(own):.2%}", f"{max(own):.2%}")
    for target, values, limit in [
        ("unrelated: mean excess", excess["unrelated"], 0.001),
        ("unrelated: mean gap", gaps["unrelated"], 0.01),
        ("identical: mean gap", gaps["identical"], 0.003),
        ("STG makespans: mean excess", excess["stg"], 0.005),
    ]:
        yield f"{target} ≤ {limit:.1%}", f"{mean(values):.3%}", mean(values) <= limit
    over = excess["single-machine"]
    yield "single machine: all optima found", f"{over.count(0)} of {len(over)}", not any(over)


def _large(n: int, unrelated: bool) -> tuple[float, float, float]:
    warm_up()
    if unrelated:
        result, seconds = timed(random_unrelated(n, 32, seed=0, max_duration=100))
    else:
        result, seconds = timed(random_graph(n, 16, seed=0))
    return result.gap, seconds, peak_megabytes()


def scale(folder: Path) -> Targets:
    """Large random instances"""
    header("instance", "jobs", "gap", "seconds", "peak MB")
    runs = []
    for n, unrelated in (1000, False), (10_000, False), (100_000, False), (10_000, True):
        runs.append(run := apart(_large, n, unrelated))
        name = "32 unrelated machines" if unrelated else "graph, 16 machines"
        row(name, f"{n:,}", f"{run[0]:.3%}", f"{run[1]:.1f}", f"{run[2]:.0f}")
    gaps, seconds, memory = zip(*runs[:3], strict=True)
    growth = max(seconds[1] / seconds[0], seconds[2] / seconds[1])
    yield "random graphs: gap ≤ 0.5%", f"{max(gaps):.3%}", max(gaps) <= 0.005
    yield "random graphs: 10 × the jobs, ≤ 15 × the time", f"{growth:.1f} ×", growth <= 15
    yield "random graphs: ≤ 1000 MB", f"{max(memory):.0f} MB", max(memory) <= 1000
    yield "10,000 jobs, unrelated: gap ≤ 0.5%", f"{runs[3][0]:.3%}", runs[3][0] <= 0.005


def lp(folder: Path) -> Targets:
    """The time-indexed LP, for 50 jobs on 4 machines"""
    header("seed", "value", "printed form on CBC / compact form on HiGHS, in time")
    ratios = []
    for seed in range(3):
        instance, began = random_graph(50, 4, seed=seed), time.perf_counter()
        value, seconds = float(solve_lp(instance).value), time.perf_counter() - began
        printed, printed_seconds = apart(rivals.printed_lp, instance)
        if not math.isclose(value, printed, rel_tol=1e-6):
            raise AssertionError(f"the compact LP has the value {value}, the printed {printed}")
        ratios.append(printed_seconds / seconds)
        row(seed, f"{value:.2f}", f"{ratios[-1]:.0f}")
    yield "compact LP: ≥ 20 × as fast", f"at least {min(ratios):.0f} ×", min(ratios) >= 20
