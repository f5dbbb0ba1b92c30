"""Share out the search for a better schedule."""

from typing import TYPE_CHECKING

import numpy as np

from twct.algorithms.search import BranchAndBound
from twct.engine.run import Run
from twct.engine.search.annealing import Annealer
from twct.engine.search.justification import justify
from twct.engine.search.serial import heft
from twct.listing import machine_driven
from twct.schedule import Schedule

if TYPE_CHECKING:
    from twct.engine.exact.regrets import Regrets


def improve(run: Run, roundings: list[Schedule], effort: int) -> None:
    """Run the local search, from the best schedule and from the given roundings."""
    problem, efforts = run.problem, run.efforts
    work: float = effort * min(efforts.annealing_work, efforts.work_per_pair * problem.n**2)
    work /= max(1, problem.edge_count / problem.n / efforts.preds_per_append)
    if run.for_makespan and effort == 1:
        _longest_chains_first(run)
    if run.done() or problem.table_size > efforts.float_table:
        return
    if run.for_makespan:
        _lower_makespan(run, work)
    # Rounding leaves little to gain on many jobs, or on independent ones.
    elif problem.small and not problem.independent:
        _explore(run, roundings, effort, work)
    elif run.best.gap() >= efforts.gap_worth_search or run.timer.deadline:
        _polish(run, work * efforts.polishing_work)


def _explore(run: Run, roundings: list[Schedule], effort: int, work: float) -> None:
    """Look for the best valley, and then for its bottom."""
    problem, efforts = run.problem, run.efforts
    # Where a few jobs carry the weight, whole projects must move. Justification moves them, but
    # gains nothing where machines differ, since there a job that moves changes its length.
    if len(problem.pools) == 1 and np.median(problem.w) < efforts.light_weight * problem.w.mean():
        justify(run, effort * efforts.justification_work)
        _polish(run, work * efforts.justified_polishing_work)
        return
    # The best rounding need not lie in the best valley, so each gets a short trial.
    for start in {start.cost: start for start in roundings}.values():
        annealer = _hot_annealer(run, start, pinned=False)
        _anneal(run, annealer, work * efforts.trial_work, efforts.trial_time)
    if len(problem.pools) > 1:
        annealer = _hot_annealer(run, run.best.schedule, pinned=True)
        _anneal(run, annealer, work * efforts.exploring_work, efforts.stage_time)
    _polish(run, work * efforts.polishing_work)


def _polish(run: Run, work: float) -> None:
    _anneal(run, Annealer(run.problem, run.best.schedule), work, share=1)


def _hot_annealer(run: Run, start: Schedule, pinned: bool) -> Annealer:
    """Where machines differ, one job's move costs a lot, so start hotter if the gap is wide."""
    annealer = Annealer(run.problem, start, pinned=pinned)
    if len(run.problem.pools) > 1:
        gap = float((run.best.cost - run.best.bound) / run.problem.exact_cost(1.0))
        annealer.heat = max(annealer.heat, run.efforts.gap_heat * gap / run.problem.n)
    return annealer


def _longest_chains_first(run: Run) -> None:
    problem, instance = run.problem, run.problem.instance
    if instance.kind != "unrelated" and not run.done():
        run.best.offer(machine_driven(instance, (-problem.p - problem.tails).tolist()))
    if (
        problem.n <= run.efforts.heft_jobs
        and problem.table_size <= run.efforts.heft_table
        and not run.done()
    ):
        run.best.offer(heft(problem))


def _lower_makespan(run: Run, work: float) -> None:
    """Aim below the best makespan, and lower the total lateness; and so several times."""
    problem, efforts, best = run.problem, run.efforts, run.best
    for left in range(efforts.targets, 0, -1):
        if not run.done():
            target = best.cost - max(1, (best.cost - best.bound) // efforts.ambition)
            due = float(target / problem.time_scale) - problem.tails
            _anneal(run, Annealer(problem, best.schedule, due), work / efforts.targets, 1 / left)


def _anneal(run: Run, annealer: Annealer, work: float, share: float) -> None:
    if run.done():
        return
    # It may stop at a cost that rounds to the bound, or when no job is late.
    enough = 0 if run.for_makespan else (2 * run.best.bound + 1) / run.problem.exact_cost(2.0)
    try:
        annealer.run(work, float(enough), run.rng, run.timer.share(share).used)
    finally:  # Ctrl-C keeps what was found
        run.best.offer(annealer.schedule())


def exhaustive(run: Run, work: float, regrets: "Regrets | None" = None) -> None:
    """Branch and bound, for as long as the work allows. If it ends, the schedule is optimal."""
    if run.done():
        return
    tree = BranchAndBound(run.best.schedule, run.best.objective, run.problem.pools, regrets)
    try:
        finished = tree.run(run.should_stop, work / run.problem.n)
    finally:  # Ctrl-C keeps what was found
        run.best.offer(tree.best)
    if finished:
        run.best.trust(run.best.cost, "an exhaustive search")
