"""The order of `auto`'s stages. Each stage returns at once if there is nothing left to do."""

from contextlib import suppress

from twct.algorithms import classic
from twct.engine.bounds import stages as bounds
from twct.engine.bounds import theorems
from twct.engine.run import Run
from twct.engine.search import stages as search
from twct.errors import LimitError, SolverError
from twct.instance import Instance, Objective
from twct.listing import machine_driven, smith, smith_ranks
from twct.pools import best_machine
from twct.schedule import Schedule


def first_schedule(instance: Instance, objective: Objective) -> tuple[Schedule, float | None]:
    """A list schedule, and its guarantee."""
    if instance.times:
        quickest = [best_machine(instance, j) for j in range(instance.n)]
        alone = [[i] for i in range(instance.m)]
        return machine_driven(instance, smith_ranks(instance.p, instance.w), alone, quickest), None
    if objective == "makespan":
        return machine_driven(instance), classic.graham_guarantee(instance, objective)
    return smith(instance), classic.smith_guarantee(instance, objective)


def all_rounds(run: Run) -> None:
    one_round(run, effort=1)
    until_deadline(run)


def until_deadline(run: Run) -> None:
    effort = 1
    while run.timer.deadline and not run.done():
        effort = min(2 * effort, run.efforts.most_effort)
        one_round(run, effort)


def one_round(run: Run, effort: int) -> None:
    """Relax and round, then improve, and give a few jobs to the exhaustive search."""
    efforts, n = run.efforts, run.problem.n
    roundings: list[Schedule] = []
    if effort <= efforts.most_effort_for_bounds:
        if not run.for_makespan:
            roundings += bounds.first_order(run, effort)
            work = efforts.configuration_work * effort
            if efforts.work_per_cube * n**3 <= work:
                with suppress(LimitError, SolverError):  # the other stages need no solver
                    theorems.configuration_lp(run, work, efforts.stage_time)
            if not run.rewards:  # which prove at least as much as any prices
                roundings += bounds.grid_lp(run, effort)
        elif effort == 1:
            bounds.makespan(run)
        if n <= efforts.few_jobs:
            search.exhaustive(run, efforts.quick_search_work)
        with suppress(LimitError, SolverError):
            theorems.paper_lp(run, effort)
    search.improve(run, roundings, effort)
    if n <= efforts.few_jobs:
        search.exhaustive(run, efforts.search_work * effort)
