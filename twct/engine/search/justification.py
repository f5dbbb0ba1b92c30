"""Justification, the standard move of project scheduling. It shifts a whole project at once.

Each job with weight gets a deadline a little after its end. The jobs are scheduled backwards, each
as late as it fits, and then forwards in the order of those starts. Work that no deadline needs soon
so makes way for work that one does.
"""

from operator import mul

import numpy as np

from twct.engine.arrays import whole_numbers
from twct.engine.run import Run
from twct.engine.search.serial import on_machines, serial
from twct.listing import order_by


def justify(run: Run, work: int) -> None:
    """Justify the best schedule again and again, with random deadlines.

    As in annealing, a slightly dearer schedule may be taken up, but less and less often.
    """
    problem, whole, instance = run.problem, run.problem.whole, run.problem.instance
    end, cost = list(map(int, run.best.schedule.end)), run.best.cost
    timer = run.timer.share(run.efforts.stage_time)
    passes = work // (problem.n + run.efforts.pass_work)
    for heat in np.linspace(run.efforts.justification_heat, 0, passes):
        if timer.expired() or run.done():
            break
        latest_first = order_by(instance, end)[::-1]
        mirrored, _ = serial(whole, latest_first, problem.succs, _mirrored_deadlines(run, end))
        order = order_by(instance, [-t for t in mirrored])
        new_end, pool = serial(whole, order, problem.preds, whole.r)
        new_cost = sum(map(mul, whole.w, new_end))
        if new_cost < run.best.cost:
            run.best.offer(on_machines(whole, dict(enumerate(new_end)), dict(enumerate(pool))))
        if new_cost / cost <= 1 + heat * run.rng.exponential():
            end, cost = new_end, new_cost


def _mirrored_deadlines(run: Run, end: list[int]) -> list[int]:
    """How long before the last deadline each job's own lies. A lighter job gives way more."""
    problem, rng = run.problem, run.rng
    noise = np.exp(rng.uniform(*np.log(run.efforts.deadline_noise)))
    slack = noise * problem.p.mean() * rng.exponential(size=problem.n)
    weighted, before_last = problem.w > 0, np.zeros(problem.n)
    w = problem.w[weighted]
    deadline = problem.times(end)[weighted] + slack[weighted] * w.mean() / w
    before_last[weighted] = deadline.max() - deadline
    return whole_numbers(before_last, problem.time_scale)
