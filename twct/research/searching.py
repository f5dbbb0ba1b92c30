"""Search for the instance on which a rule does worst, and shrink it."""

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from numpy.random import Generator

from twct._validate import require_at_least
from twct.chance import Seed, generator
from twct.errors import InputError
from twct.instance import Instance
from twct.io import output, write
from twct.io.source import File
from twct.numbers import Number
from twct.research.rules import Rule, Score, Solution, measure, papers_lp
from twct.research.running import Runner, Task

MEAN_CHANGES = 2  # to an instance in one step: a single change seldom moves the LP's solution
WEIGHTLESS = 1 / 2  # the chance that a new weight is 0: hard instances weigh on few jobs
CONFIRMATION = 20  # times as many draws for the last measurement, whose error is then a fifth

BY_RATIO = operator.attrgetter("ratio")


def worst_case(
    rule: Rule,
    starts: Iterable[Instance],
    path: File | None = None,
    *,
    steps: int = 200,
    batch: int = 4,
    shrink: bool = True,
    draws: int = 100,
    seed: Seed = 0,
    relax: Callable[[Instance], Solution] = papers_lp,
    executor: Executor | None = None,
    cache: File | None = None,
    progress: bool = True,
) -> Score:
    """Climb from the worst of some instances to one on which the rule does worse still.

    A step changes a few durations, weights or precedences, and solves the LP again. An
    infeasible schedule is the worst case of all, and ends the climb.

    Parameters
    ----------
    rule
        As for `compare`.
    starts
        Small instances to start from. New durations and weights are drawn from theirs, though a
        weight may also become 0, and precedences change only if they have some. So unit jobs stay
        unit jobs, and independent ones stay independent.
    path
        Where to save the instance as a job table, such as `"worst.csv"`. For identical machines
        a table does not hold their number, so give it to `twct.read`.
    steps
        How many changed instances to try.
    batch
        How many of them to try at once. Raise it, and `steps`, to keep more workers busy.
    shrink
        Whether then to remove jobs, precedences and machines, and lower numbers, while the ratio
        does not fall. A sampled ratio may fall by its standard error.
    draws, seed, relax, executor, cache, progress
        As for `compare`.

    Returns
    -------
    Score
        The instance, with its LP solution and its ratio. A search favours unlucky draws, so a
        sampled ratio is measured again, with 20 times as many fresh ones.

    Examples
    --------
    >>> from twct.examples import six_jobs
    >>> def latest_first(lp, rng):
    ...     return [-c for c in lp.C]
    >>> worst_case(latest_first, [six_jobs()]).instance
    <Instance: 2 jobs, 1 precedence, 1 identical machine>
    """
    require_at_least(0, steps=steps)
    require_at_least(1, batch=batch)
    require_at_least(2, draws=draws)
    starts = list(starts) if isinstance(starts, Iterable) else []
    if not starts or not all(isinstance(start, Instance) for start in starts):
        raise InputError("give a list of small instances to start from, and no LP solutions")
    if path is not None:
        output.check_target(path, output.TABLES)
    rng, runner = generator(seed), Runner(executor, cache, progress)
    base = int(rng.integers(2**31))

    def score(instances: Sequence[Instance], draws: int = draws, name: str = "") -> list[Score]:
        lps = runner.run({k: Task(repr(x), relax, (x,)) for k, x in enumerate(instances)}, name)
        trials = {
            k: Task(repr(lp.instance), measure, (rule, lp, draws, (base, draws)))
            for k, lp in lps.items()
        }
        return [Score(lps[k], *found) for k, found in runner.run(trials, name).items()]

    worst = max(score(starts, name="starting"), key=BY_RATIO)
    for done in runner.shown(range(0, steps, batch), "searching"):
        if worst.violation:
            break
        changed = [_changed(worst.instance, starts, rng) for _ in range(min(batch, steps - done))]
        worst = max([*score(changed), worst], key=BY_RATIO)  # ties move on, across plateaus

    enough: Any = 0
    for _ in runner.shown(itertools.count(), "shrinking") if shrink else ():
        enough = max(enough, worst.ratio - (worst.error or 0))
        smaller = list(_smaller(worst.instance, starts))
        tried = (x for k in range(0, len(smaller), batch) for x in score(smaller[k : k + batch]))
        if not (found := next((x for x in tried if x.ratio >= enough), None)):
            break
        worst = found

    if worst.error is not None:
        [worst] = score([worst.instance], CONFIRMATION * draws)
    if path is not None:
        write(worst.instance, path)
    return worst


def _changed(instance: Instance, starts: Sequence[Instance], rng: Generator) -> Instance:
    def any_of(values: Sequence[Any]) -> Any:
        return values[int(rng.integers(len(values)))]

    durations, weights = _values(starts)
    kinds = ["weight"]
    if len(durations) > 1:
        kinds.append("duration")
    if instance.n > 1 and any(start.edges for start in starts):
        kinds.append("precedence")
    for _ in range(rng.geometric(1 / MEAN_CHANGES)):
        kind, j = any_of(kinds), any_of(range(instance.n))
        if kind == "weight":
            instance = _edited(instance, w={j: 0 if rng.random() < WEIGHTLESS else any_of(weights)})
        elif kind == "duration":
            i = any_of(range(instance.m)) if instance.times else 0
            instance = _edited(instance, p={(j, i): any_of(durations)})
        else:  # along a topological order, so that no cycle can form
            edge = any_of(list(itertools.combinations(instance.order, 2)))
            instance = _edited(instance, edges=set(instance.edges) ^ {edge})
    return instance


def _smaller(instance: Instance, starts: Sequence[Instance]) -> Iterator[Instance]:
    """Each way to take one thing out of the instance, or to lower one number."""
    edges = set(instance.edges)
    durations, weights = _values(starts)
    for j in range(instance.n) if instance.n > 1 else ():
        bridges = itertools.product(instance.preds[j], instance.succs[j])
        yield _edited(instance, without=j, edges=edges.union(bridges))
    if instance.kind == "identical" and instance.m > 1:
        yield _edited(instance, m=instance.m - 1)
    for edge in instance.edges:
        yield _edited(instance, edges=edges - {edge})
    for j, row in enumerate(_rows(instance)):
        for w in _lower(instance.w[j], [0, *weights]):
            yield _edited(instance, w={j: w})
        for i, old in enumerate(row):
            for p in _lower(old or 0, durations):
                yield _edited(instance, p={(j, i): p})


def _edited(
    old: Instance,
    p: Mapping[tuple[int, int], Number] = {},
    w: Mapping[int, Number] = {},
    edges: set[tuple[int, int]] | None = None,
    m: int | None = None,
    without: int | None = None,
) -> Instance:
    """A copy with some new durations or weights, with other edges or machines, or without a job."""
    jobs = [j for j in range(old.n) if j != without]
    rows = [[p.get((j, i), time) for i, time in enumerate(_rows(old)[j])] for j in jobs]
    pairs = sorted(old.edges if edges is None else edges)
    return Instance(
        rows if old.times else [time for [time] in rows],
        [w.get(j, old.w[j]) for j in jobs],
        [(old.jobs[a], old.jobs[b]) for a, b in pairs if without not in (a, b)],
        machines=m or old.m,
        speeds=old.speeds,
        releases=[old.r[j] for j in jobs],
        jobs=[old.jobs[j] for j in jobs],
    )


def _rows(instance: Instance) -> Sequence[Sequence[Number | None]]:
    """Each job's durations, of which it has only one unless the machines are unrelated."""
    return instance.times or [[p] for p in instance.p]


def _values(starts: Sequence[Instance]) -> tuple[list[Number], list[Number]]:
    """The durations and the weights that occur, in order."""
    durations = {p for x in starts for row in _rows(x) for p in row if p is not None}
    return sorted(durations), sorted({w for x in starts for w in x.w})


def _lower(value: Number, choices: list[Number]) -> list[Number]:
    """The least of the choices below this value, and the greatest."""
    below = [choice for choice in choices if choice < value]
    return sorted({*below[:1], *below[-1:]})
