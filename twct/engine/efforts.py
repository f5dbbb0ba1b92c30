"""Every number that steers `auto` and `exact`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Efforts:
    """How much work each stage gets. Work is counted and not timed, so that results repeat.

    These numbers decide only how good the answer is, and none bears on whether a certificate is
    true. Those marked * are multiplied by the *effort* of the round, which is 1 at first and
    doubles while time is left. A name that ends in `_time` is a share of the time that is left,
    and matters only under a time limit. Seconds are for one core of a recent machine.
    """

    # Rounds
    most_effort: int = 16  # longer annealing runs gain less than further ones do
    most_effort_for_bounds: int = 8  # by then the bounds have settled
    reserve: float = 2  # times what the first schedule took is kept back, for the last checks
    stage_time: float = 0.5  # for any stage that has no share of its own below

    # Sizes
    small_jobs: int = 3000  # up to which work that grows with their square is affordable
    float_table: int = 10_000_000  # entries in a table of jobs by machines, at 100 bytes each
    exact_table: int = 100_000  # the same for list scheduling in fractions, at microseconds each
    most_ticks: int = 2**40  # with more, a tick is too fine for a float, and time is continuous
    deep_work: int = 10**8  # jobs times precedences, up to which all ancestors are followed
    many_edges: int = 50_000  # with fewer precedences, no pass over them takes long
    kept_preds: int = 16  # per job, of a dense graph: enough to spread the job's weight

    # From floating point to whole numbers
    head_noise: float = 1e-6  # of a tick: a load that is whole but for this is not rounded up
    denominator: int = 2**32  # rounding a multiplier costs about one part in this of a unit
    kept_weight: float = 1e-12  # stays with each job, since a debt from rounding costs a lot

    # First-order methods, which cost about one sort per step
    midpoint_rounds: int = 20  # *
    midpoint_steps: int = 40  # in a round, after which the method restarts
    quadratic_rounds: int = 30  # *
    quadratic_steps: int = 20  # in a round
    stalled: float = 1e-4  # they stop once two rounds gain less than this part of the bound
    dense_jobs: int = 100  # up to which the midpoints' projection is quick without SciPy
    rate_steps: int = 400  # of the search for the rates of unrelated machines, for makespan
    rate_step_sizes: tuple[float, float] = 0.5, 0.0005  # the first and the last

    # The LP on a grid
    grid_time: float = 0.6
    grid_rounds: int = 2  # plus the effort, of adding the rows and columns that it lacks
    most_grid_rounds: int = 5
    knots: int = 48  # * more add under 0.1% to most bounds
    fewest_knots: int = 12  # a coarser grid does no better than the midpoints
    overhang: float = 1.1  # the grid reaches a little past a good schedule's end
    prices: int = 600  # * knots times pools, which is the size of a dense system
    most_prices: int = 1500  # where factorising that system starts to outweigh all else
    columns: int = 200_000  # past which the knots get fewer
    most_columns: int = 1_800_000  # about 1 GB
    checked_per_second: int = 100_000  # jobs times pools times knots, so as to check it in time
    pools: int = 8  # * speeds; with more it is slow, and gains little on the midpoints
    pools_tried: int = 4  # by each job at first, its quickest; the prices show which others pay
    gap_per_job: float = 2e-6  # a gap below this times the jobs is not worth the LP
    gap_worth_any_size: float = 0.01  # but a gap of this always is
    unproved: float = 0.01  # of the gap: if the prices fall less short of the LP, it is complete
    grid_noise: float = 5e-4  # so it is if they fall short by no more than its own inaccuracy
    broken: float = 1e-4  # the part of the makespan by which a precedence counts as broken
    joins: int = 16  # added in one round, and no more, since they are dense rows
    join_gain: float = 0.005  # a join must put its job off by this part of its start
    pricing_batch: int = 10_000  # jobs times knots at a time, which fits the processor's cache

    # The interior-point method that solves it
    tolerance: float = 2e-4  # of the LP's value, well below what the coarse grid loses
    most_steps: int = 60  # it needs far fewer, unless rounding has stalled it
    first_slack: float = 0.3  # of each row's size, so that the first point is well inside
    damping: float = 0.98  # of the way to the boundary, where the next system would be singular
    dense_entries: int = 300_000  # in the LP's matrix, up to which it is quick without SciPy
    degrees: tuple[int, ...] = 1, 1, 2, 2, 3, 4, 4, 6, 8, 12, 16, 24, 32  # eliminated in each pass
    dense_core: int = 400  # jobs that those passes may leave over

    # The published LPs
    lp_size: int = 12_000  # * rows and columns: a few tenths of a second
    configuration_work: int = 2_000_000  # * states of its knapsacks: half a second
    work_per_cube: int = 2  # it needs about this times n³, and proves little if unfinished

    # Rounding
    thetas: tuple[float, ...] = 0.25, 0, 0.5, 0.125, 0.375  # a large instance gets only the first
    draws: int = 4  # of machines by their shares; likewise
    descent_passes: int = 8  # of moving single jobs after a draw, by when few moves still pay
    descent_moves: int = 2000  # in one pass, since each costs a pass over the jobs

    # Sharing out the local search
    gap_worth_search: float = 5e-4  # for many or independent jobs, where a search gains less
    annealing_work: int = 2_000_000  # * jobs appended: about a second
    work_per_pair: int = 1500  # * times n², if that is less: a few jobs have then tried every move
    preds_per_append: int = 10  # looking at this many takes as long as all else in appending a job
    machines_per_append: int = 10  # and so does trying this many machines, where they differ
    trial_work: float = 1 / 8  # the part of that work for a trial of each rounding,
    exploring_work: float = 1 / 2  # for a hot run where machines differ,
    polishing_work: float = 3 / 4  # and for the last run
    trial_time: float = 0.1
    heft_jobs: int = 5000  # its search for gaps grows with their square
    heft_table: int = 300_000  # it runs only once, so it may take more than `exact_table`
    targets: int = 6  # makespans to aim at in turn
    ambition: int = 3  # each is a third of the way from the best makespan down to the bound

    # Justification
    light_weight: float = 0.5  # of the mean; if most jobs weigh less, a few carry the weight
    justification_work: int = 300_000  # * jobs scheduled both ways: under a second
    pass_work: int = 100  # drawing the deadlines of a pass takes as long as so many jobs
    justified_polishing_work: float = 3 / 8  # in place of `polishing_work`, as little is left
    justification_heat: float = 0.002  # the part of the cost that a pass may lose, at first
    deadline_noise: tuple[float, float] = 0.3, 30  # the range of its scale, in mean durations

    # Annealing
    heat: float = 0.3  # the first temperature, in typical weights times typical durations
    gap_heat: float = 2  # or this times the gap per job, in a hot run
    cooling: float = 0.02  # the last temperature over the first
    patience: float = 3  # first temperatures by which a move may look too bad, and still be tried
    reach: int = 60  # the usual limit on how far a job moves in the order
    near: float = 0.9  # the part of the moves that keep within it
    block: int = 8  # the machines' state is kept after so many jobs, so that a move starts nearby
    moves_drawn: int = 512  # at a time, since a call of NumPy is slow
    move_work: int = 20  # trying a move takes as long as appending this many jobs
    copies_per_append: int = 50  # copying this many jobs takes as long as appending one
    least_gain: float = 1e-13  # a smaller part of the cost may be rounding

    # Exhaustive search, whose work is its steps times the jobs
    few_jobs: int = 20  # few enough that it may finish within `auto`
    quick_search_work: int = 10_000  # a first try, which spares the smallest all later stages
    search_work: int = 100_000  # * about a third of a second

    # `exact`
    exact_grid_effort: int = 8  # finer prices rule out more
    exact_search_effort: int = 2  # each unit off the cost rules out more too
    exact_configuration_time: float = 0.7
    most_regrets: int = 3_000_000  # entries in their table: a few seconds, and 500 MB
    regrets_per_second: int = 200_000  # of a time limit, so that they take at most a fifth of it
    regret_denominator: int = 2**16  # fine enough to lose little, and leaves room in 64 bits
    searched_jobs: int = 60  # with more, branch and bound is not worth starting
    exact_search_work: int = 1_000_000  # about a second, before the integer program is thought of
    long_search_work: int = 30_000_000  # before it is started, if it would be large
    few_starts: int = 100  # per job; with more, branch and bound mostly beats that program
    few_choices: int = 300  # an integer program this small ends before a process has started
    solver_time: float = 0.9  # for the integer program, which needs the rest to start and reply
