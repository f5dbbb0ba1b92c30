"""The configuration LP for independent jobs, by column generation.

Each machine takes a probability distribution over sets of jobs, and pays their cost in Smith's
order. Every job is covered with total probability 1. The master LP knows only a few of the sets.
Its duals u say what each job would pay to be run, and a knapsack finds the sets that profit most.

Whatever u is, a schedule costs Σu plus the prices of its machines' sets. So Σu plus each machine's
least price is a lower bound, and no solver is trusted for it.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

import mip

from twct.errors import InputError, LimitError, SizeError, UnsupportedError
from twct.instance import Instance
from twct.knapsack import cheapest_sets, items_of, members
from twct.listing import earliest_finish, order_by, smith_ranks
from twct.numbers import simplify
from twct.pools import machine_kind
from twct.relax.mixture import Column, Configurations, on_machines
from twct.relax.solver import check_size, check_time, choose_method, new_model, rational, run
from twct.schedule import Schedule
from twct.whole import Whole

__all__ = ["Configurations", "solve_lp"]

NAME = "the configuration LP"
MAX_JOBS = 1_000  # past this, the work runs out long before the LP is solved
MAX_WORK = 200_000_000  # in states of the knapsack; about a minute
MAX_STATES = 200_000  # of the knapsack at one time, which take about 100 MB
WORK_PER_STATE = 4  # for each that it keeps, the knapsack makes two and compares them twice
ENTRIES_PER_STATE = 4  # solving the master takes about a state's time for this many entries
GAP = 1e-9  # the master's duals are no more accurate than this
DENOMINATOR = 720_720  # of the multipliers, where all costs are whole; 1 to 16 all divide it
START_COST = 10_000  # the master's costs are scaled to this, which suits HiGHS's tolerances
SMOOTHING = (0.9, 0.7, 0.4, 0.0)  # the best multipliers' share in the next ones to try
SETS_PER_ROUND = 3  # from each pool


def solve_lp(
    instance: Instance,
    deadline: float | None = None,
    *,
    start: Schedule | None = None,
    gap: float = GAP,
    max_work: int = MAX_WORK,
) -> Configurations:
    """Solve the configuration LP by column generation. Its value is at most the optimum.

    If the time or the work runs out first, the solution is still feasible and the bound valid. They
    are then further apart, and `finished` is false.

    Parameters
    ----------
    instance
        Jobs without precedence or release dates, on machines of any kind.
    deadline
        A reading of `time.monotonic` at which to stop.
    start
        A schedule to start from. The solution costs no more than it.
    gap
        Stop once the solution's value is within a factor 1 + `gap` of the bound.
    max_work
        Stop after about this many states of the knapsack.

    Returns
    -------
    Configurations
        The solution, with its bound and multipliers.

    Examples
    --------
    >>> lp = solve_lp(twct.Instance([[1, 4], [2, 2], [3, None]]))
    >>> lp.value, lp.y
    (7, {(0, (0, 2)): 1, (1, (1,)): 1})
    """
    if any(instance.preds) or any(instance.r):
        raise UnsupportedError(
            f"{NAME} covers neither release dates, nor precedence, nor makespan, which is "
            "precedence to a last job"
        )
    if instance.n > MAX_JOBS:
        raise SizeError(f"{NAME} takes up to {MAX_JOBS:,} jobs")
    if start is not None and start.check().instance != instance:
        raise InputError("the starting schedule is for another instance")
    whole = Whole(instance)
    check_size(instance.n * len(whole.pools), NAME)
    greedy = earliest_finish(instance, order_by(instance, smith_ranks(instance.p, instance.w)))
    if start is None or greedy.cost < start.cost:
        start = greedy
    search = _ColumnGeneration(whole, start, deadline)
    finished = not search.cover  # no job has both a duration and a weight
    with suppress(LimitError):  # the deadline, or a knapsack with too many states
        search.price(search.marginal_costs())
        while not finished and search.work < max_work:
            search.solve_master()
            finished = search.value <= (1 + gap) * search.bound or not search.add_columns()
    y = on_machines(instance, whole.pools, search.solution)
    u = tuple(simplify(multiplier * search.unit) for multiplier in search.u)
    return Configurations(instance, y, simplify(search.bound * search.unit), u, finished)


class _ColumnGeneration:
    """The master LP, and the best multipliers so far. Costs are whole numbers of `unit`."""

    def __init__(self, whole: Whole, start: Schedule, deadline: float | None) -> None:
        self.sizes, self.deadline, self.work = whole.sizes, deadline, 0
        self.unit = Fraction(whole.unit("weighted-completion"), DENOMINATOR)
        self.items = [
            {item.job: item for item in items_of(whole, c, DENOMINATOR) if item.p}
            for c in range(len(whole.pools))
        ]
        # If each job pays just its least possible cost, no set has a negative price.
        self.u = [w * p * DENOMINATOR for w, p in zip(whole.w, whole.p)]
        self.bound = sum(self.u)

        self.solution: dict[Column, Fraction] = {}  # of the master; at first, `start`
        pool_of = {machine_kind(start.instance, pool[0]): c for c, pool in enumerate(whole.pools)}
        for i in sorted({i for i in start.machine if i is not None}):
            c = pool_of[machine_kind(start.instance, i)]
            if jobs := tuple(j for j in self.items[c] if start.machine[j] == i):
                self.solution[c, jobs] = Fraction(1)
        self.value = float(start.cost / self.unit)
        self.scale = self.value / START_COST

        self.model = new_model()
        choose_method(self.model, "PRIMAL")  # new columns keep the last basis feasible
        nothing = self.model.add_var(ub=0)  # python-mip makes no row without a variable
        # Covering a job twice never pays, and the inequality keeps the multipliers from 0 up.
        self.cover = {j: self.model.add_constr(nothing >= 1) for j, u in enumerate(self.u) if u}
        self.capacity = [self.model.add_constr(nothing <= size) for size in self.sizes]
        self.y: dict[Column, mip.Var] = {}
        for column in self.solution:
            self._add(*column)

    def _cost(self, c: int, jobs: Sequence[int]) -> int:
        """Σ w_j C_j on a machine of pool c, in the given order."""
        items = [self.items[c][j] for j in jobs]
        return sum(item.w * C for item, C in zip(items, accumulate(item.p for item in items)))

    def _add(self, c: int, jobs: tuple[int, ...]) -> None:
        rows = [self.capacity[c], *(self.cover[j] for j in jobs)]
        column = mip.Column(rows, [1] * len(rows))
        self.y[c, jobs] = self.model.add_var(obj=self._cost(c, jobs) / self.scale, column=column)

    def marginal_costs(self) -> list[int]:
        """What the starting schedule would save without each job: a good first guess at u."""
        u = [0] * len(self.u)
        for c, jobs in self.solution:
            for j in jobs:
                u[j] = self._cost(c, jobs) - self._cost(c, [k for k in jobs if k != j])
        return u

    def price(self, u: list[int]) -> list[Column]:
        """Each pool's cheapest sets. Keeps u if its bound is the best so far."""
        bound, columns = sum(u), []
        for c, size in enumerate(self.sizes):
            for states in cheapest_sets(self.items[c].values(), u):
                check_time(self.deadline)
                check_size(len(states), "the knapsack", MAX_STATES)
                self.work += WORK_PER_STATE * len(states)
            _, least_price, _ = states[-1]
            bound += size * least_price
            columns += [(c, jobs) for jobs in map(members, states[-SETS_PER_ROUND:]) if jobs]
        if bound > self.bound:
            self.u, self.bound = u, bound
        return columns

    def solve_master(self) -> None:
        # One solve is short, so the deadline is checked only between them.
        check_time(self.deadline)
        run(self.model, None)
        self.work += self.model.num_rows * self.model.num_cols // ENTRIES_PER_STATE
        self.value = self.model.objective_value * self.scale
        self.solution = {column: rational(y.x) for column, y in self.y.items() if y.x > 0}

    def add_columns(self) -> bool:
        """Add sets that can lower the master's value. False if there are none.

        The master's duals swing wildly from round to round, so we first price at points between
        them and the best multipliers (Wentges' smoothing), and only last at the duals themselves.
        """
        duals = [0.0] * len(self.u)
        for j, row in self.cover.items():
            duals[j] = max(0.0, row.pi) * self.scale
        least_price = [row.pi * self.scale for row in self.capacity]  # of the sets in the master

        def improves(c: int, jobs: tuple[int, ...]) -> bool:
            price = self._cost(c, jobs) - sum(duals[j] for j in jobs)
            return (c, jobs) not in self.y and price < least_price[c]

        for share in SMOOTHING:
            u = [round(share * best + (1 - share) * dual) for best, dual in zip(self.u, duals)]
            if columns := [column for column in self.price(u) if improves(*column)]:
                for column in columns:
                    self._add(*column)
                return True
        return False
