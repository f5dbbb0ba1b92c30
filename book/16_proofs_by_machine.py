# %% [markdown]
# # 16. Proofs by machine
#
# The earlier chapters argue each lemma in prose, and then test it on instances. A test can only say
# that no counterexample turned up. Can a program say that there is none?
#
# Often it can. [Z3](bibliography.md#MB08) takes a formula about real numbers, built from sums,
# products, comparisons, *and*, *or* and *not*. It finds values that make the formula true, or
# reports that none exist. Ask it for values that meet a lemma's premises and break its claim. If
# there are none, the lemma is proved.
#
# The catch is that a formula has a fixed number of variables, and an instance has any number of
# jobs. This chapter teaches three ways around that, on the paper's own lemmas.
#
# | technique | Z3 is given | the result holds |
# |:--|:--|:--|
# | an invariant | one step of an induction | for all instances, by induction |
# | prices | one rectangle's term in a sum | for all instances, by adding up |
# | an algorithm as constraints | every instance of one size at once | up to that size |
#
# You need Chapters [3](03_identical_machines.ipynb) and [4](04_unit_jobs.ipynb), and for some
# sections Chapters [5](05_related_machines.ipynb) and [8](08_unrelated_analysis.ipynb), whose
# notation we keep. Z3 does not run in a browser, so its cells need the notebook on your own
# computer. All the exercises but the last can be answered without it.

# %% tags=["hide-input"]
# Imports
# ruff: noqa: SIM300 (inequalities face the way that the lemmas state them)
from fractions import Fraction
from functools import cache
from itertools import product

import matplotlib.pyplot as plt
import numpy as np

from twct import Instance, examples, listing, plot
from twct.notebook import check, passed, show
from twct.relax.unrelated import Fractional
from twct.rounding import dependent, unrelated

# isort: split

# %% [markdown]
# ## One formula
#
# Everything goes through one function, `find`. Z3 may also give up and answer "unknown", which we
# treat as a failure. It gives up after a fixed count of its own steps, and not by the clock, so a
# slow computer gets the same answers as a fast one.

# %% tags=["hide-input", "native"]
# Import Z3, and define `find`, which returns values that satisfy some formulas, or `None`
import z3
from z3 import And, Bool, FreshReal, If, Implies, Not, Or, Q, Real, Reals, Sum

EFFORT = 300_000_000  # in Z3's own steps: several times what the hardest question here takes
ZERO = Q(0, 1)


def find(*formulas):
    context = z3.Context()  # a new one, so that no answer depends on the questions before it
    formula = And(*formulas).translate(context)
    # `z3.Solver` may switch methods by the clock, so we choose one. On products of unknowns the
    # plain method is erratic: its effort depends even on their names.
    if z3.Probe("is-qfnra", context)(formula):
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
    solver.set(rlimit=EFFORT)
    solver.add(formula)
    answer = solver.check()
    assert answer != z3.unknown, f"Z3 gave up: {solver.reason_unknown()}"
    return solver.model().translate(z3.main_ctx()) if answer == z3.sat else None


def smaller(a, b):
    return If(a <= b, a, b)


def larger(a, b):
    return If(a >= b, a, b)


# %% [markdown]
# A proof by machine can be hollow in two ways. Premises that contradict each other prove anything,
# so we first ask for values that meet them. And a slip of the pen can make a claim trivial, so
# each claim comes with a slightly stronger one that is false, and that Z3 must refute.


# %% tags=["native"]
def follows(premises, claim):
    assert find(*premises) is not None, "the premises contradict each other"
    counterexample = find(*premises, Not(claim))
    assert counterexample is None, f"the claim fails at {counterexample}"


def refute(premises, false_claim):
    assert find(*premises, Not(false_claim)) is not None, "the false claim was not refuted"


def prove(premises, claim, *, but_not):
    follows(premises, claim)
    refute(premises, but_not)


# %% [markdown]
# ### An early rectangle
#
# Observation 5.12 speaks of one rectangle of one job, so it is a formula as it stands. The job is
# bad, and has the length $p$, the share $y$ and the mean start $\varphi$. The block $(L, 2L]$ is
# the last that ends by $0.9\, p$. The claim is that a rectangle which starts at $s \le 18 \varphi$
# covers $(L, p]$ after its shift. With 19 in place of 18 it is false.
#
# `Reals` makes unknowns, and arithmetic on them builds a formula. Z3 reads a decimal such as `0.2`
# as the exact fraction, and rounds nothing. Other fractions are written `Q(10, 9)`.

# %% tags=["derivation", "native"]
p, y, φ, s, t, L = Reals("p y φ s t L")


def shift(s, φ, y, p):
    return 0.2 * (s + φ) + 0.4 * y * p


def is_bad(φ, y, p):
    return φ + y * p < 0.01 * p


job = [p > 0, y > 0, φ >= 0]
bad_job = [*job, is_bad(φ, y, p), 2 * L <= 0.9 * p, 0.9 * p < 4 * L]

begins = s + shift(s, φ, y, p)
covers = And(begins <= L, p <= begins + p)
prove([*bad_job, s >= 0], Implies(s <= 18 * φ, covers), but_not=Implies(s <= 19 * φ, covers))
passed("Observation 5.12", "proved", "every bad job, and every early rectangle")

# %% tags=["native"]
# Hold `shift` and `is_bad` against the library, on a job with two rectangles on machine 0
rng, verdicts = np.random.default_rng(0), []
for seed in range(40):
    height, late = Fraction(int(rng.integers(1, 60)), 10_000), int(rng.integers(1, 20))
    heights = {(0, 0, 0): height, (0, 0, late): height, (1, 0, 0): 1 - 2 * height}
    lp = Fractional(Instance([[1000, 1000]]), heights)
    point, numbers = unrelated.draw_points(lp, seed)[0, 0], (Fraction(late, 2), 2 * height, 1000)
    assert abs(point.theta - shift(point.s, *numbers)) < 1e-9
    assert unrelated.is_bad(lp, (0, 0)) == is_bad(*numbers)
    verdicts.append(is_bad(*numbers))
assert any(verdicts) and not all(verdicts)
scope = "they are the library's, on seeded jobs"
passed("The formulas for a shift and a bad job", "exact", scope, cases=len(verdicts))

# %% tags=["hide-input"]
# Draw the premises and the failures, in one slice of the space that Z3 searched
mean_start = np.array([0, 0.01])
too_late = (0.225 - 0.2 * mean_start) / 1.2
_, axes = plt.subplots(1, 2, figsize=(7, 2.9), width_ratios=[3, 2])
for ax in axes:
    ax.fill_between(mean_start, 18 * mean_start, color=plot.colour(0))
    ax.fill_between(mean_start, too_late, 0.24, color=plot.colour(1))
    ax.plot(mean_start, 19 * mean_start, "k--", lw=1)
    ax.set_xlabel(r"mean start $\varphi / p$")
axes[0].set(xlim=(0, 0.01), ylim=(0, 0.24), ylabel="start $s / p$", xticks=[0, 0.005, 0.01])
axes[0].text(0.007, 0.04, r"early: $s \leq 18 \varphi$", ha="center")
axes[0].text(0.005, 0.207, "begins after $L$", ha="center")
axes[0].text(0.0045, 0.105, r"$s = 19 \varphi$", ha="right")
axes[1].set(xlim=(0.0094, 0.01), ylim=(0.172, 0.194), xticks=[0.0095, 0.01])
axes[1].set_yticks([0.175, 0.18, 0.185, 0.19])
axes[1].set_title("The upper right corner", loc="left")
show(
    axes[0],
    "A triangle of early rectangles stays just below a band of rectangles that begin too late. "
    "A slightly steeper line enters the band at its very end.",
    caption=r"The worst slice, with $y$ near 0 and $L$ near $0.225\, p$. The early rectangles "
    r"never meet those that begin too late. At $19 \varphi$ they would, in a corner that random "
    "tests could easily miss.",
    key="premises-and-failures",
)

# %% [markdown]
# ### The inequalities that end Chapter 8
#
# The last steps towards Theorem 1.4 are single formulas too, if we take the statements before them
# as premises. For Lemma 5.9, the premise is the bound of Lemma 5.8, with any slack and any saving
# from the groups that are not negative. The ratio 1.4991 follows, and 1.499 does not.

# %% tags=["native"]
# Lemma 5.8 and a good job give the ratio
expected_end, slack, from_groups = Reals("expected_end slack from_groups")
savings = 0.1 * y * p + slack + from_groups
lemma_5_8 = [slack >= 0, from_groups >= 0, expected_end <= 1.4 * φ + 1.5 * p - savings]
prove(
    [*job, *lemma_5_8, Not(is_bad(φ, y, p))],
    expected_end <= 1.4991 * (φ + p),
    but_not=expected_end <= 1.499 * (φ + p),
)
rest = "Lemma 5.8, and that none of its savings is negative, which are premises"
passed("Lemma 5.9, the closing inequality", "proved", "every good job", rest=rest)

# %% [markdown]
# Lemma 5.10 has three cases. In the first two, Observations 5.14 and 5.15 put a floor under the
# slack throughout a window of time, and Observation 5.13 says how likely the job's point is to fall
# in that window. Z3 proves that the window lies in $(L, p]$, that the floor holds at each of its
# times, and that the product is at least $p/6000$.
#
# In the third, another job has an interval that covers the stretch $(L,\ 0.92\, p]$ with a small
# shift. Z3 proves that both jobs are eligible for the block, that the other one is bad and begins
# in time from any start up to 50 times its mean, and that the resulting chance of sharing a group
# saves $p/6000$. The constants $\zeta$ and $3/2 - 1/6000$ are read from the library.

# %% tags=["native"]
# The three cases of a bad job, and the ratio that they give
r = Real("r")
s2, φ2, y2, p2, drawn = Reals("s2 φ2 y2 p2 drawn")  # the interval that covers the stretch
θ2 = shift(s2, φ2, y2, p2)
covered = [*bad_job, s2 >= 0, φ2 >= 0, y2 > 0, s2 <= L, 0.92 * p <= s2 + p2]


def slack_saves(premises, slack_at_t, low, high, floor, *, but_not):
    """The slack is at least `floor` at each time t of the window (low, high], which is enough."""
    window, outside = And(low >= L, low < high, high <= p), Or(t <= low, t > high)
    claim = And(window, Or(outside, slack_at_t >= floor))
    prove(premises, claim, but_not=Or(outside, slack_at_t >= 1.001 * floor))
    saving = Q(17, 18) * (high - low) / p * floor  # Observation 5.13
    prove(premises, saving >= p / 6000, but_not=saving >= but_not)


case_1 = [*bad_job, r >= L, r <= 0.92 * p]  # r is a break
after_break = If(t >= r, smaller(0.2 * r, t - r), 0)  # Observation 5.14
slack_saves(case_1, after_break, 0.95 * p, p, 0.03 * p, but_not=p / 700)

case_2 = [*covered, θ2 >= 0.002 * L]
under_shift = If(And(s2 < t, t <= s2 + p2), smaller(θ2, t - s2), 0)  # Observation 5.15
slack_saves(case_2, under_shift, 1.01 * L, 0.92 * p, 0.002 * L, but_not=p / 3300)

case_3 = [*covered, θ2 < 0.002 * L]
prove(case_3, And(10 * φ <= L, 2 * L <= p), but_not=23 * φ <= L)
prove(case_3, And(10 * φ2 <= L, 2 * L <= p2, is_bad(φ2, y2, p2)), but_not=2.04 * L <= p2)
in_time = drawn + shift(drawn, φ2, y2, p2) <= L
prove(case_3, Implies(drawn <= 50 * φ2, in_time), but_not=Implies(drawn <= 84 * φ2, in_time))
same_group = 0.8 * (0.98 * L / p2) * (Q(17, 18) * L / p)  # Observation 5.6, the landing formula
saving = Q(1, 2) * dependent.ZETA * same_group * p2
prove(case_3, saving >= p / 6000, but_not=saving >= p / 5700)

prove(
    [*job, *lemma_5_8, savings >= p / 6000],
    expected_end <= (φ + p) * unrelated.RATIO,
    but_not=expected_end <= (φ + p) * (1.5 - Q(1, 5999)),
)
passed(
    "Lemma 5.10, the closing inequalities",
    "proved",
    "each of the three cases, for every bad job, and the ratio that they give",
    rest="that the cases are exhaustive, the probabilities that they multiply, the case of the "
    "job's own interval, and the premises: Lemma 5.8, Claim 5.11, the observations, and that no "
    "saving or slack is negative",
)

# %% [markdown]
# ## One step of an induction
#
# ### Idle time
#
# Lemma 2.3 follows a chain of blame through any number of jobs. But its proof looks at only two at
# a time: a job $j$, and the job $j'$ that Lemma 2.2 blames for it. With $I(t)$ for the idle time
# before $t$, it shows that if $j'$ has
#
# $$
# (1 - \theta)\, I(\tilde S) \le M^\theta \quad \text{and} \quad (1 - \theta)\, I(\tilde C) \le C ,
# $$
#
# then so has $j$. Four numbers describe each of the two jobs, and the rest of the schedule does not
# appear. The step is therefore one formula, for all instances and all $\theta$. (`FreshReal`
# makes one more unknown.)

# %% tags=["derivation", "native"]
θ = Real("θ")


class Job:
    def __init__(self):
        self.p, self.C, self.idle_by_start, self.idle_by_end = (FreshReal() for _ in range(4))
        self.key = self.C - (1 - θ) * self.p


def on_time(j):
    return And((1 - θ) * j.idle_by_start <= j.key, (1 - θ) * j.idle_by_end <= j.C)


j, blamed = Job(), Job()
known = [θ > 0, θ <= 0.5, j.p > 0, j.p <= j.C, j.idle_by_end <= j.idle_by_start + j.p]
starts_at_0 = [j.idle_by_start == 0]
predecessor = [on_time(blamed), j.idle_by_start == blamed.idle_by_end, blamed.C + j.p <= j.C]
earlier_job = [on_time(blamed), j.idle_by_start == blamed.idle_by_start, blamed.key <= j.key]

for case in starts_at_0, predecessor, earlier_job:
    prove([*known, *case], on_time(j), but_not=(1 - θ) * j.idle_by_end <= 0.999 * j.C)
passed(
    "Lemma 2.3, the induction's step",
    "proved",
    "every θ, in both cases of Lemma 2.2, and for a job that starts at 0",
    rest=r"the induction on the starts, with $C_j \ge p_j$, Claim 2.1 and Lemma 2.2 as premises",
)

# %% [markdown]
# The ✓ line names the step and not the lemma, and says what Z3 has not seen.
#
# ### Invariants
#
# Other proofs are not written as inductions, but can be made into one. Build the object piece by
# piece, and keep a few numbers about it, the **state**. An **invariant** is a fact about the state
# that holds at the start, survives one more piece, and implies the claim. Finding it is our job.
# Checking it takes Z3 three questions.
#
# Below, `step` takes a state, and returns what is known of a new piece and the state after it. The
# false claim must fail on a real object of two pieces.


# %% tags=["native"]
def by_induction(known, start, step, invariant, claim, *, but_not):
    state = [FreshReal() for _ in start]
    piece, next_state = step(*state)
    follows(known, invariant(*start))
    follows([*known, invariant(*state), *piece], invariant(*next_state))
    follows([*known, invariant(*state)], claim(*state))

    first, after_one = step(*start)
    second, after_two = step(*after_one)
    refute([*known, *first, *second], but_not(*after_two))


# %% [markdown]
# ### The area under h
#
# Claim 3.3 bounds the area under a non-decreasing, piecewise linear function $h$. Draw $h$ from
# left to right, and cut its pieces where they cross the diagonal. At $t$, the state holds the
# current height, the area so far, and the length $B$ of the set on which $h$ has been on or above
# the diagonal.
#
# The proof in Chapter 4 says that $h$ gains a triangle over the diagonal on $[0, \alpha]$, and
# loses at most a triangle whose side is the length spent below it. The invariant says the same of
# $[0, t]$. With $u = \min(t, \alpha)$,
#
# $$
# \int_0^t h - \frac{t^2}2 \ \ge\ \Bigl(\alpha u - \frac{u^2}2\Bigr) - \frac{(t - B)^2}2 .
# $$

# %% tags=["hide-input"]
# Draw a function, and the two sides of the invariant as the function is built
grid = np.linspace(0, 1, 2001)[1:]
height = np.select([grid <= 0.5, grid <= 0.8], [0.3, 0.65], 0.65 + (grid - 0.8))
gain = np.cumsum(height - grid) / len(grid)
below = np.cumsum(height < grid) / len(grid)
first = np.minimum(grid, 0.3)
_, (left, right) = plt.subplots(1, 2, figsize=(7, 3), width_ratios=[2, 3])
left.fill_between(grid, grid, height, where=height >= grid, color=plot.colour(0), lw=0)
left.fill_between(grid, grid, height, where=height < grid, color=plot.colour(1), lw=0)
left.plot(grid, height, "k", [0, 1], [0, 1], "k:")
left.set(xlabel="t", xlim=(0, 1), ylim=(0, 1), yticks=[0, 0.3, 1], yticklabels=["0", "α", "1"])
left.set_title("h gains (blue) and loses (orange)", loc="left", size=10)
right.axhline(0, color="#999999", lw=0.7)
right.plot(grid, gain, "k", label="gains less losses, up to t")
right.plot(grid, 0.3 * first - first**2 / 2 - below**2 / 2, "--", label="the invariant's floor")
right.set(xlabel="t", xlim=(0, 1))
right.legend(loc="lower left")
show(
    left,
    "A rising function passes above and below the diagonal. Its net gain equals "
    "the invariant's floor until the function first jumps, and then stays above it.",
    caption="The invariant of Claim 3.3. It is tight for as long as $h$ stays at $\\alpha$. "
    "No further piece, whatever its length and slope, can take the solid curve below the floor.",
    key="area-invariant",
)

# %% [markdown]
# That inequality alone does not survive a step. We must also remember that $h$ is at least
# $\alpha$, and that $u \le B \le \min(t, h(t))$, which limits how far below the diagonal the next
# piece can be. An invariant usually has to say more than the claim does (Exercise 16.2).

# %% tags=["native"]
α = Real("α")


def one_more_piece(t, h, area, B):
    end, low, high = FreshReal(), FreshReal(), FreshReal()  # from (t, low) to (end, high)
    above, below = And(low >= t, high >= end), And(low <= t, high <= end)
    piece = [t < end, end <= 1, h <= low, low <= high, high <= 1, Or(above, below)]
    return piece, (end, high, area + (end - t) * (low + high) / 2, If(above, B + end - t, B))


def area_invariant(t, h, area, B):
    u = smaller(t, α)
    floor = α * u - u**2 / 2 - (t - B) ** 2 / 2
    return And(α <= h, u <= B, B <= smaller(t, h), area - t**2 / 2 >= floor)


# %% [markdown]
# At $t = 1$ the length $B$ is $\beta$, and the invariant gives the claim.


# %% tags=["derivation", "native"]
def least_area(β):
    return α**2 / 2 + β - β**2 / 2


by_induction(
    known=[α >= 0, α <= 1],
    start=(ZERO, α, ZERO, ZERO),
    step=one_more_piece,
    invariant=area_invariant,
    claim=lambda t, h, area, β: Implies(t == 1, And(α <= β, β <= 1, area >= least_area(β))),
    but_not=lambda t, h, area, β: Implies(t == 1, area >= 1.001 * least_area(β)),
)
passed(
    "Claim 3.3, the induction's step",
    "proved",
    "every non-decreasing, piecewise linear function",
    rest="the induction on the pieces",
)

# %% [markdown]
# From there to the ratio of Theorem 1.2 is one formula, in which $\sqrt2$ is the positive number
# whose square is 2.

# %% tags=["native"]
# The ratio of one function is at most 1 + √2, and can exceed 2.414
β, area, root = Reals("β area root")
prove(
    [root > 0, root**2 == 2, α >= 0, α <= β, β <= 1, area >= least_area(β)],
    α + β <= (1 + root) * area,
    but_not=α + β <= 2.414 * area,
)
passed(
    "Theorem 1.2, the closing inequality",
    "proved",
    r"$\alpha + \beta \le (1 + \sqrt2) \int h$ whenever Claim 3.3 holds",
    rest="the reduction of a schedule to one function",
)

# %% [markdown]
# ### Precedence in the LP
#
# For Claim 2.1, the pieces are the slots. Let $j \prec k$, and read their heights as distributions.
# The invariant is that, at every time $t$,
#
# $$
# \mathbb E[\min(\text{end of } j,\ t)] \le \mathbb E[\min(\text{start of } k,\ t)] .
# $$
#
# One more slot adds to each side the part of its job that is still to come, and the LP's
# precedence row says that this part is no smaller for $k$. Once both jobs are done, the two sides
# are $C_j$ and $C_k - p_k$.


# %% tags=["native"]
# The state is t, the parts F_j(t) and F_k(t + p), and what those parts add to C_j and C_k
def one_more_slot(t, Fj, Fk, Cj, Ck):
    xj, xk = FreshReal(), FreshReal()  # j ends at t + 1, and k at t + 1 + p
    rows = [xj >= 0, xk >= 0, Fk + xk <= Fj + xj]
    return rows, (t + 1, Fj + xj, Fk + xk, Cj + (t + 1) * xj, Ck + (t + 1 + p) * xk)


def j_is_ahead(t, Fj, Fk, Cj, Ck):
    return And(Fk <= Fj, Cj + t * (1 - Fj) <= Ck - p * Fk + t * (1 - Fk))


by_induction(
    known=[p >= 1],
    start=[ZERO] * 5,  # no part of j ends by time 0, and so no part of k by time p
    step=one_more_slot,
    invariant=j_is_ahead,
    claim=lambda t, Fj, Fk, Cj, Ck: Implies(And(Fj == 1, Fk == 1), Cj + p <= Ck),
    but_not=lambda t, Fj, Fk, Cj, Ck: Implies(And(Fj == 1, Fk == 1), Cj + p < Ck),
)
passed(
    "Claim 2.1, the induction's step",
    "proved",
    "every feasible solution, and every horizon",
    rest="the induction on the slots",
)

# %% [markdown]
# Claim 3.1 is an induction along a longest chain. A job of depth 1 has no part that ends before
# time 1. If none of $j$ ends before its depth $a$, and $j \prec k$, then the row
# $F_k(t) \le F_j(t - 1)$ lets none of $k$ end before $a + 1$.

# %% tags=["native"]
# The step from a job j of depth a to its successor k, at any time t
a, j_before, k_before, x = Reals("a j_before k_before x")  # F_j(t - 1), F_k(t - 1) and x_{k,t}
rows = [k_before >= 0, x >= 0, k_before + x <= j_before]
prove(
    [*rows, Implies(t - 1 < a, j_before == 0)],
    Implies(t < a + 1, And(k_before + x == 0, x == 0)),
    but_not=Implies(t <= a + 1, x == 0),
)
passed(
    "Claim 3.1, the induction's step",
    "proved",
    "every feasible solution, and every depth",
    rest="the induction along a longest chain, which starts from the LP's definition",
)

# %% [markdown]
# ### The slack of a configuration
#
# For Observations 5.14 and 5.15, fix the time $t$ and lay down a configuration's intervals from
# left to right. The state is the end $e$ of the last one, and the length $\ell$ that the shifted
# intervals put to the left of $t$. The invariant is the observation itself, together with
# $\ell \le e$.
#
# The observations differ in what they know of a new interval. In the first, the break $r$ is not
# inside it. In the second, it either is the interval that covers $t$, or does not overlap that one.


# %% tags=["native"]
# Lay down one more interval, of any job, that the observation allows
def keeps_slack(known, allowed, floor):
    def one_more_interval(e, ℓ):
        s, φ, y, p = (FreshReal() for _ in range(4))
        θ = shift(s, φ, y, p)
        left_of_t = smaller(larger(t - s - θ, 0), p)
        return [s >= e, φ >= 0, y > 0, p > 0, allowed(s, p, θ)], (s + p, ℓ + left_of_t)

    by_induction(
        known=known,
        start=(ZERO, ZERO),
        step=one_more_interval,
        invariant=lambda e, ℓ: And(ℓ <= e, t - ℓ >= floor),
        claim=lambda e, ℓ: t - ℓ >= floor,
        but_not=lambda e, ℓ: t - ℓ >= 1.001 * floor,
    )


r = Real("r")
keeps_slack(
    [r >= 0, t >= r],
    lambda s, p, θ: Not(And(s < r, r < s + p)),
    floor=smaller(0.2 * r, t - r),
)
s0, p0, θ0 = Reals("s0 p0 θ0")  # the interval that covers t
keeps_slack(
    [s0 >= 0, θ0 >= 0, s0 < t, t <= s0 + p0],
    lambda s, p, θ: Or(And(s == s0, p == p0, θ == θ0), s + p <= s0, s >= s0 + p0),
    floor=smaller(θ0, t - s0),
)
scope, rest = "every configuration, and every time", "the induction on the intervals"
passed("Observation 5.14, the induction's step", "proved", scope, rest=rest)
passed("Observation 5.15, the induction's step", "proved", scope, rest=rest)

# %% [markdown]
# ## Prices
#
# ### The key lemma
#
# The proof of Lemma 2.5 slides a whole pile of rectangles to the left, and no formula about a few
# numbers can say that. So we give it another proof, in which the rectangles never meet. Write $C$
# for $C_{j^*}$, and rent out the machines at the price
#
# $$
# \max(2C - t,\ 0)
# $$
#
# for each unit of time at $t$. A rectangle pays its height times the area under the price, over
# its interval. The pile is at most $m$ high, and the whole area is $2C^2$. So all the rectangles
# together pay at most $2mC^2$.

# %% tags=["hide-input"]
# Draw the price, and what one rectangle pays
_, ax = plt.subplots(figsize=(7, 2.9))
ax.fill_between([0, 2], [2, 0], color=plot.colour(8), alpha=0.5, lw=0)
ax.fill_between([0.5, 1.1], [1.5, 0.9], color=plot.colour(0), ec="#333333", lw=0.7)
ax.fill_between([1.1, 1.7], [0.9, 0.3], color=plot.colour(0), alpha=0.4, ec="#333333", lw=0.7)
ax.plot([0, 2, 2.5], [2, 0, 0], "k", lw=2, clip_on=False)
ax.plot([0, 1, 1], [1, 1, 0], "k:", lw=1)
ax.text(0.75, 0.45, "counted", ha="center")
ax.text(1.38, 0.2, "ignored", ha="center")
ax.text(1.2, 1.35, "A machine earns at most\nthe whole triangle, $2C^2$.")
ax.set(xlim=(0, 2.5), ylim=(0, 2.1), xlabel="time", ylabel="price")
ax.set_xticks([0, 0.5, 1, 1.1, 1.7, 2], ["0", "$s$", "$C$  ", "     $s + q$", "$s + p$", "$2C$"])
ax.set_yticks([0, 1, 2], ["0", "$C$", "$2C$"])
show(
    ax,
    "The price falls in a straight line from 2C at time 0 to nothing at time 2C. The area under "
    "it is shaded over the interval of one rectangle, and darker over its first part.",
    caption=r"The rent of a rectangle over $(s, s + p]$. We count only its first "
    r"$q = 2\theta_j p_j$ units of time, whose middle is on average no later than $C$, where the "
    "price is $C$.",
    key="rent-of-a-rectangle",
)

# %% [markdown]
# Now take a job that stays in $J_\theta$ up to $\theta_j$, so that $C_j - p_j + q/2 \le C$ for
# $q = 2 \theta_j p_j$. The first $q$ units of time from a start $s$ cost at least
# $q\, (2C - s - q/2)$. So each of the job's rectangles pays, for each unit of its height, at least
#
# $$
# qC + q\, (C_j - p_j - s) .
# $$
#
# The job's mean start is $C_j - p_j$, so the second term cancels when we add up its rectangles,
# and the job pays at least $qC$. Adding up the jobs gives $\sum_j 2 \theta_j p_j\, C \le 2mC^2$,
# which is the lemma. Apart from the adding, all of this is about one rectangle.

# %% tags=["derivation", "native"]
C, Cj, θj, later = Reals("C Cj θj later")


def rent(t):
    """The area under the price from 0 to t."""
    return If(t <= 2 * C, 2 * C * t - t**2 / 2, 2 * C**2)


# No slot has a negative price, and a machine earns at most 2C².
prove([C > 0, t >= 0, t < later], rent(t) <= rent(later), but_not=rent(t) < rent(later))
prove([C > 0, t >= 0], rent(t) - rent(ZERO) <= 2 * C**2, but_not=rent(t) <= 1.999 * C**2)

# A rectangle pays enough, but only because θ stops at one half.
q = 2 * θj * p
pays = rent(s + p) - rent(s) >= q * C + q * (Cj - p - s)
stays = [C > 0, p > 0, s >= 0, θj >= 0, Cj - (1 - θj) * p <= C]
prove(stays, Implies(θj <= 0.5, pays), but_not=Implies(θj <= 0.501, pays))
passed(
    "Lemma 2.5, each term of the sum",
    "proved",
    "what a machine earns, and what a rectangle pays",
    rest=r"adding up the rectangles, and that the integral is $\sum_j \theta_j p_j$",
)

# %% [markdown]
# This is LP duality: the prices are multipliers for the capacity rows, as in the certificates of
# [Chapter 11](11_your_own_instances.ipynb).
#
# ### Markov's inequality
#
# Markov's inequality is a pricing argument too. In Lemma 5.5, charge a rectangle that starts at $s$
# the price $s/L$. One that fails to cover the block $(L, 2L]$ starts after $L$, and so pays at
# least 1. On average an eligible job starts by $L/10$, and pays at most $1/10$. So nine tenths of
# it cover the block, where the pile is at most 1 high.
#
# This time we let Z3 do more of the adding. A sum is an induction, whose state is the totals so
# far, and the prices give its invariant: a linear inequality between those totals. Here a
# rectangle of height $x$ adds to three totals: the share, the pile over the block, and the delay
# $x\, (s - \varphi)$.


# %% tags=["hide-input", "native"]
# Define `by_summing`, an induction that adds one term to each total
def by_summing(known, term, invariant, claim, *, but_not):
    """`term(x)` gives what is known of a part of height x, and what it adds to each total."""

    def step(*totals):
        x = FreshReal()
        part, amounts = term(x)
        return [x > 0, *part], [total + amount for total, amount in zip(totals, amounts)]

    zeros = [ZERO for _ in term(ZERO)[1]]
    by_induction(known, zeros, step, invariant, claim, but_not=but_not)


# %% tags=["derivation", "native"]
def eligible_rectangle(x):
    s, φ, p = FreshReal(), FreshReal(), FreshReal()
    over_block = If(And(s <= L, 2 * L <= s + p), x, 0)
    return [s >= 0, φ >= 0, 10 * φ <= L, 2 * L <= p], (x, over_block, x * (s - φ))


def share_is_at_most(limit):
    # Each job's starts have the mean φ, so its delays cancel.
    return lambda share, pile, delay: Implies(And(pile <= 1, delay == 0), share <= limit)


by_summing(
    known=[L > 0],
    term=eligible_rectangle,
    invariant=lambda share, pile, delay: pile >= 0.9 * share - delay / L,
    claim=share_is_at_most(Q(10, 9)),
    but_not=share_is_at_most(1.11),
)
passed(
    "Lemma 5.5, each term of the sum",
    "proved",
    "every pile, and every block",
    rest="the induction on the rectangles, and that each job's delays cancel",
)

# %% [markdown]
# Observation 5.13 is the same argument for the rectangles of one bad job, at a time $t$ in
# $(L, p]$. One that misses $t$ after its shift starts after $0.18\, p$, so we charge
# $1/(0.18\, p)$ for each unit of its start. The mean start is below $0.01\, p$, which leaves
# $17/18$ of the height.


# %% tags=["native"]
# The totals are the job's share, its shifted height at t, and its starts weighted by height
def shifted_rectangle(x):
    s = FreshReal()
    begins = s + shift(s, φ, y, p)
    return [s >= 0], (x, If(And(begins < t, t <= begins + p), x, 0), x * s)


def height_is_at_least(part):
    return lambda share, high, starts: Implies(And(share == y, starts == φ * y), high >= part * y)


by_summing(
    known=[*bad_job, t > L, t <= p],
    term=shifted_rectangle,
    invariant=lambda share, high, starts: high >= share - starts / (0.18 * p),
    claim=height_is_at_least(Q(17, 18)),
    but_not=height_is_at_least(Q(18, 19)),
)
passed(
    "Observation 5.13, each term of the sum",
    "proved",
    "the height of every bad job, at every time",
    rest="the induction on the rectangles, and reading the height as a probability",
)

# %% [markdown]
# Observation 5.6 adds up the mean and the variance of the share that the other jobs bring to a
# block. Each has a share below $0.01$, and comes with probability at most $1/2$. The invariant is
# that the mean is at most $1/2$ of their total share, and the variance at most $1/400$ of it. With
# Lemma 5.5, that is enough for Chebyshev's inequality to put the chance of a dropped set below
# $0.03$.

# %% tags=["native"]
# The totals are the other jobs' share, and the mean and the variance of what they bring
ours = Real("ours")  # the share of the two jobs that are known to be in the block


def other_job(x):
    chance = FreshReal()
    amounts = x, x * chance, x**2 * chance * (1 - chance)
    return [x < 0.01, chance >= 0, chance <= 0.5], amounts


def seldom_overflows(share, mean, variance):
    gap = Q(8, 9) - ours - mean
    return Implies(ours + share <= Q(10, 9), And(gap > 0, variance < 0.03 * gap**2))


def moments_within(k):
    return lambda share, mean, variance: And(mean <= share / 2, variance <= share / k)


known = [ours > 0, ours < 0.02]
by_summing(known, other_job, moments_within(400), seldom_overflows, but_not=moments_within(401))
passed(
    "Observation 5.6, the mean and the variance",
    "proved",
    "every block",
    rest="the induction on the jobs, that they come independently and each with a chance of at "
    "most $1/2$, Lemma 5.5, Chebyshev's inequality, and that no set is dropped below a share of "
    "$8/9$",
)

# %% [markdown]
# ### Related machines
#
# Chapter 5 has three sums of this kind, each over the parts of one job.
#
# - In Claim 4.2, let $v$ be the speed at which the job's median group begins. At least half of the
#   job runs at speeds below $\gamma v$, and each unit of that half adds at least $p/\gamma v$ to
#   $t_j$. The job's own machine has a speed of at least $v$.
# - In Claim 4.3, at least half of the job lies in the median group or above. Each unit of that half
#   adds at least $1/s(M_{k_j})$ to $\sum_k x_{M_k, j} / s(M_k)$.
# - In Theorem 4.1, each unit that is not kept adds at least $\tau_b$ to a sum that is at most
#   $C_j \le \tau_b / 2$.

# %% tags=["native"]
# Claim 4.2: the totals are the part of the job in its median group or below, and t_j
γ, v, own_speed = Reals("γ v own_speed")


def part_on_a_machine(x):
    speed = FreshReal()
    return [speed > 0], (If(speed < γ * v, x, 0), x * p / speed)


def stretch_is_at_most(factor):
    return lambda slow, tj: Implies(slow >= 0.5, p / own_speed <= factor * γ * tj)


by_summing(
    known=[p > 0, γ > 1, v > 0, own_speed >= v],
    term=part_on_a_machine,
    invariant=lambda slow, tj: tj >= slow * p / (γ * v),
    claim=stretch_is_at_most(2),
    but_not=stretch_is_at_most(1.99),
)
passed(
    "Claim 4.2, each term of the sum",
    "proved",
    "every job, all speeds and every γ",
    rest="the induction on the machines, that half of the job lies in its median group or below, "
    "and that discarding raises no $t_j$",
)

# %% tags=["native"]
# Claim 4.3: the totals are the part of the job in its median group or above, and the sum
chosen = Real("chosen")  # the total speed of the job's group


def part_in_a_group(x):
    speed, is_upper = FreshReal(), z3.FreshBool()
    return [speed > 0, Implies(is_upper, speed <= chosen)], (If(is_upper, x, 0), x / speed)


def queue_is_at_most(factor):
    return lambda upper, total: Implies(upper >= 0.5, 1 / chosen <= factor * total)


by_summing(
    known=[chosen > 0],
    term=part_in_a_group,
    invariant=lambda upper, total: total >= upper / chosen,
    claim=queue_is_at_most(2),
    but_not=queue_is_at_most(1.99),
)
passed(
    "Claim 4.3, one job's term",
    "proved",
    r"$1/s(M_{k_j}) \le 2 \sum_k x_{M_k, j} / s(M_k)$, for any groups",
    rest="the induction on the groups, the choice of $k_j$, adding up the jobs, and the bound on "
    "each group's load",
)

# %% tags=["native"]
# Theorem 4.1: the totals are the job, what is kept of it, and the left side of its LP row
τ, Cj = Reals("τ Cj")  # τ is the cut of the job's batch


def part_in_an_interval(x):
    since = FreshReal()  # the cut at which the interval begins
    return [since > 0], (x, If(since < τ, x, 0), x * since)


def keeps_at_least(part):
    return lambda whole, kept, row: Implies(And(whole == 1, row <= Cj), kept >= part)


by_summing(
    known=[Cj > 0, τ >= 2 * Cj],
    term=part_in_an_interval,
    invariant=lambda whole, kept, row: kept >= whole - row / τ,
    claim=keeps_at_least(0.5),
    but_not=keeps_at_least(0.501),
)
passed(
    "Theorem 4.1, half is kept",
    "proved",
    "every job of every batch",
    rest="the induction on the job's parts, and the other steps of the proof",
)

# %% [markdown]
# ## An algorithm as constraints
#
# Lemma 2.2 is about what Algorithm 1 does, and that depends on all the jobs before. So fix their
# number $n$, and make the whole instance unknown. Number the jobs in the order of the list. Each
# has a real duration, and each pair has a Boolean that says whether the earlier job precedes the
# later. The starts are unknown too, and constraints force them to be the algorithm's.
#
# Time is continuous, but a job can start only at a **moment**: time 0, or the end of another job.
# Between two moments the load does not change. So "job $j$ starts as early as it can" becomes
# three statements about finitely many times: its start is a moment, it fits there, and it fits at
# no earlier moment.

# %% tags=["hide-input"]
# Draw a job that tries each moment in turn
durations = {"a": 2, "b": 1, "c": 2, "d": 1, "e": 2}
jobs = Instance(durations, precedence=[("a", "b"), ("a", "c")], machines=2)
schedule = listing.job_driven(jobs, range(jobs.n))
moments, booked_at = sorted({0, *schedule.end[:-1]}), schedule.start[-1]
_, (top, bottom) = plt.subplots(2, figsize=(7, 3.4), sharex=True, height_ratios=[4, 5])
plot.gantt(schedule, top).set(xlabel="")
tried = [moment for moment in moments if moment <= booked_at]
for row, moment in enumerate(tried):
    fits = moment == booked_at
    bottom.barh(row, jobs.p[-1], 0.8, moment, fc=plot.colour(4) if fits else "white", ec="#333333")
    bottom.text(moment + 1, row, "fits" if fits else "meets a full time", ha="center", va="center")
for slot in range(schedule.end[-1]):
    if sum(s <= slot < e for s, e in zip(schedule.start[:-1], schedule.end)) == jobs.m:
        bottom.axvspan(slot, slot + 1, fc="#dddddd", lw=0, zorder=0)
bottom.set_yticks(range(len(tried)), [f"e from {moment}" for moment in tried])
bottom.set(xlabel="time", xticks=range(6), ylim=(len(tried) - 0.4, -0.6))
show(
    top,
    "A schedule of five jobs on two machines. Below it the last job is tried at the times 0, 1, 2 "
    "and 3. The first three tries overlap a time at which both machines are in use.",
    caption="Job e tries the moments that a, b, c and d have left. In the grey times those jobs "
    "fill both machines. The constraints say that e fits at its start and at no moment before.",
    key="moments-of-a-schedule",
)


# %% tags=["native"]
class Run:
    """Algorithm 1 on m machines, stopped after n jobs, for all durations and precedences."""

    def __init__(self, n, m):
        self.n, self.m = n, m
        self.p = [Real(f"p{j}") for j in range(n)]
        self.start = [Real(f"S{j}") for j in range(n)]
        self.end = [start + p for start, p in zip(self.start, self.p)]
        self.arrow = {(i, j): Bool(f"{i}≺{j}") for j in range(n) for i in range(j)}
        self.full = cache(self.full)  # the same formula is needed again and again
        self.rules = [self.is_booked(j) for j in range(n)]

    def moments(self, booked):
        return [ZERO, *self.end[:booked]]

    def full(self, t, booked):
        """The first `booked` jobs use all the machines just after time t."""
        running = [And(self.start[i] <= t, t < self.end[i]) for i in range(booked)]
        return z3.AtLeast(*running, self.m) if booked >= self.m else False

    def fits(self, j, s):
        ready = [Implies(self.arrow[i, j], self.end[i] <= s) for i in range(j)]
        blocked = [And(s <= t, t < s + self.p[j], self.full(t, j)) for t in self.moments(j)]
        return And(*ready, Not(Or(blocked)))

    def is_booked(self, j):
        start, moments = self.start[j], self.moments(j)
        no_sooner = [Implies(t < start, Not(self.fits(j, t))) for t in moments]
        at_a_moment = Or([start == t for t in moments])
        return And(self.p[j] > 0, at_a_moment, self.fits(j, start), *no_sooner)


# %% [markdown]
# The lemmas speak of busy time in the stopped schedule. An interval that begins at a moment is busy
# if the machines are full after each moment in it. And the busy time before $j^*$, the last job,
# is the sum of the gaps from each such moment to the next.


# %% tags=["hide-input", "native"]
# Busy intervals, busy time and chains as formulas, and the runs of every size up to a limit
def is_busy(run, since, until):
    moments = run.moments(run.n)
    return And([Implies(And(since <= t, t < until), run.full(t, run.n)) for t in moments])


def busy_time(run):
    moments, gaps = run.moments(run.n), []
    for k, t in enumerate(moments):
        following = run.end[-1]
        for other in moments:
            following = If(And(t < other, other < following), other, following)
        is_new = And([t != other for other in moments[:k]])  # count a shared moment once
        gaps.append(If(And(is_new, t < run.end[-1], run.full(t, run.n)), following - t, 0))
    return Sum(gaps)


def longest_chain(run):
    """The length of a longest chain that ends with the last job."""
    length = []
    for j in range(run.n):
        before = ZERO
        for i in range(j):
            before = If(run.arrow[i, j], larger(before, length[i]), before)
        length.append(before + run.p[j])
    return length[-1]


@cache
def sizes(jobs):
    """Every run of up to this many jobs. With m > n no time is busy, so one such m will do."""
    return [Run(n, m) for n in range(1, jobs + 1) for m in range(1, n + 2)]


# %% [markdown]
# Is this really Algorithm 1? If the constraints left out some of its runs, the proofs would miss
# them too. So we pin the unknowns to seeded instances, and require that the constraints then allow
# the library's schedule and no other, with the same busy time and the same longest chain.


# %% tags=["native"]
# Hold the constraints against the library, on jobs in the order of their numbers
def pinned_to(jobs, run):
    durations = [unknown == p for unknown, p in zip(run.p, jobs.p)]
    return durations + [arrow == (i in jobs.preds[j]) for (i, j), arrow in run.arrow.items()]


def agrees_with_library(run, jobs):
    schedule = listing.job_driven(jobs, range(jobs.n))
    intervals = list(zip(schedule.start, schedule.end))
    loads = [sum(s <= t < e for s, e in intervals) for t in range(schedule.end[-1])]
    same = [unknown == start for unknown, start in zip(run.start, schedule.start)]
    same += [busy_time(run) == loads.count(jobs.m)]
    same += [longest_chain(run) == jobs.heads[-1] + jobs.p[-1]]
    follows([*run.rules, *pinned_to(jobs, run)], And(same))
    return schedule


runs = {m: Run(7, m) for m in (1, 2, 3)}
schedules = [
    agrees_with_library(run, examples.random_graph(7, m, links=1, max_duration=4, seed=seed))
    for (m, run), seed in product(runs.items(), range(8))
]
assert any(list(schedule.start) != sorted(schedule.start) for schedule in schedules)  # old gaps
passed("Algorithm 1 as constraints", "exact", "seeded graphs of seven jobs", cases=len(schedules))

# %% [markdown]
# ### Someone is to blame
#
# Now Lemma 2.2 can be written down as it is stated. We look for $j'$ among the jobs before $j$ on
# the list, whose keys are no larger than that of $j$, whatever the keys are.
#
# The proof runs through every number of jobs up to a limit, and every number of machines that makes
# a difference. The false variant asks in the second case that the machines have been full *since
# time 0*, as they would be under Graham's rule if a job without predecessors had to wait.


# %% tags=["derivation", "native"]
def someone_is_to_blame(run, j, since_0=False):
    S, reasons = run.start, []
    for i in range(j):
        reasons.append(And(run.arrow[i, j], is_busy(run, run.end[i], S[j])))
        reasons.append(And(S[i] < S[j], is_busy(run, ZERO if since_0 else S[i], S[j])))
    return Implies(S[j] > 0, Or(reasons))


JOBS = 7
for run in sizes(JOBS):
    follows(run.rules, And([someone_is_to_blame(run, j) for j in range(run.n)]))

small = Run(4, 2)
like_graham = someone_is_to_blame(small, 3, since_0=True)
refute(small.rules, like_graham)
scope = "all durations, precedences and keys, on any number of machines"
passed("Lemma 2.2", "bounded", scope, size=f"{JOBS} jobs")

# %% [markdown]
# Z3's counterexample to the variant is an instance, so we can give it to the library and look at
# it. We ask for whole durations that add up to at most 5. Z3 proves that only one such
# counterexample exists, so the picture does not depend on its choices.


# %% tags=["hide-input", "native"]
# Turn Z3's values into an instance, and draw the library's schedule for it
def instance_of(run, values):
    names = "abcdefgh"[: run.n]
    durations = {name: values.eval(p, True).as_fraction() for name, p in zip(names, run.p)}
    arrows = [pair for pair, arrow in run.arrow.items() if z3.is_true(values.eval(arrow, True))]
    return Instance(durations, precedence=[(names[i], names[j]) for i, j in arrows], machines=run.m)


short = [Sum(small.p) <= 5, *(Or(p == 1, p == 2) for p in small.p)]
wanted = [*small.rules, *short, Not(like_graham)]
values = find(*wanted)
follows(wanted, And([x == values.eval(x, True) for x in [*small.p, *small.arrow.values()]]))
found = instance_of(small, values)
_, (left, right) = plt.subplots(1, 2, figsize=(7, 2.2), width_ratios=[2, 3])
plot.precedence(found, left)
plot.gantt(agrees_with_library(small, found), right).set_xticks(range(6))
show(
    left,
    "Four jobs and their schedule on two machines. Job d has no predecessor, and still starts "
    "late, after a gap that is too short for it.",
    caption="Z3's counterexample, for the list a, b, c, d. Job d has no predecessor, and waits "
    "although a machine is idle. Z3 has rediscovered the wall of Chapter 1.",
    key="counterexample-by-machine",
)

# %% [markdown]
# ### Idle and busy time
#
# We left the induction of Lemma 2.3 to prose. For a few jobs Z3 can prove the lemma itself, from
# nothing but $C_j \ge p_j$ and Claim 2.1. An unknown $\theta$ would multiply other unknowns, which
# Z3 finds much harder than a linear formula. So put $D_j = C_j / (1 - \theta)$. The list is then in
# the order of $D_j - p_j$, the $D_j$ obey the same two inequalities as the $C_j$, and the lemma
# bounds the idle time by $D_{j^*}$. Now $\theta$ has gone.

# %% tags=["native"]
# The change of scale keeps the premises, and then the idle time is at most D_j*
Di, Dj, p = Reals("Di Dj p")
scaled = [θ > 0, θ <= 0.5, p > 0, (1 - θ) * Di + p <= (1 - θ) * Dj]  # with Di = 0, p ≤ C_j
prove(scaled, Di + p <= Dj, but_not=Di + 1.001 * p <= Dj)

JOBS = 6
for run in sizes(JOBS):
    D = z3.RealVector("D", run.n)
    premises = [*run.rules, *(run.p[j] <= D[j] for j in range(run.n))]
    premises += [Implies(arrow, D[i] + run.p[j] <= D[j]) for (i, j), arrow in run.arrow.items()]
    premises += [D[j - 1] - run.p[j - 1] <= D[j] - run.p[j] for j in range(1, run.n)]
    idle = run.end[-1] - busy_time(run)
    follows(premises, idle <= D[-1])
refute(premises, idle <= 0.999 * D[-1])
scope = (
    "all durations, precedences and θ, any number of machines, and any "
    r"$C_j \ge p_j$ that obey Claim 2.1"
)
passed("Lemma 2.3", "bounded", scope, size=f"{JOBS} jobs")

# %% [markdown]
# For Lemma 2.4, each job gets an unknown $C_j$, and a key anywhere between $C_j - p_j$ and
# $C_j - p_j/2$. That too covers every $\theta$ with a linear formula.

# %% tags=["native"]
# The busy time, against the volume of the booked jobs whose keys are at most C_j*
JOBS = 6
for run in sizes(JOBS):
    Cs, keys = z3.RealVector("C", run.n), z3.RealVector("M", run.n)
    early = [And(C - p <= key, key <= C - p / 2) for C, p, key in zip(Cs, run.p, keys)]
    in_order = [keys[j - 1] <= keys[j] for j in range(1, run.n)]
    volume = Sum([If(key <= Cs[-1], p, 0) for key, p in zip(keys, run.p)])
    premises, work = [*run.rules, *early, *in_order], run.m * busy_time(run)
    follows(premises, work <= volume)
    if run.m <= run.n:
        refute(premises, work < volume)
scope = "all durations and precedences, and every θ, on any number of machines"
passed("Lemma 2.4", "bounded", scope, size=f"{JOBS} jobs")

# %% [markdown]
# ### Unit jobs
#
# For Lemma 3.2 every duration is 1, and a job's depth is the length of a longest chain that ends
# with it. All $n$ booked jobs have keys of at most that of $j^*$, so it is enough that $j^*$ ends
# by $\lfloor n/m \rfloor$ plus its depth.


# %% tags=["native"]
# The end of the last unit job, against its rank and its depth
def with_unit_jobs(run):
    return [*run.rules, *(p == 1 for p in run.p)]


def ends_by_depth(run, rank):
    return run.end[-1] <= rank // run.m + longest_chain(run)


JOBS = 8
for run in sizes(JOBS):
    follows(with_unit_jobs(run), ends_by_depth(run, rank=run.n))
run = Run(5, 2)
refute(with_unit_jobs(run), ends_by_depth(run, rank=run.n - 2))
scope = "all precedences and keys, on any number of machines"
passed("Lemma 3.2", "bounded", scope, size=f"{JOBS} jobs")

# %% [markdown]
# Each further job makes these questions several times harder, so the sizes stay small. They count
# only the jobs of the stopped schedule, and so the proofs also cover the first few jobs on the list
# of any larger instance.
#
# ## What is left to trust
#
# Three things. The first is Z3, whose answer "none" comes with no proof that we check. The second
# is whatever a ✓ line leaves to prose, which is mostly an induction or a sum. The third matters
# most: that each formula says what its lemma says. False variants and the comparison with the
# library catch many slips, but only reading can settle it, which is why the encodings stay close
# to the formulas.
#
# Some statements get no proof here. Theorem 5.1, Observation 5.7 and Lemma 5.8 are about
# distributions, and keep their exact enumeration in Chapters 6 and 8. Observation 4.4 restates the
# rule of its algorithm, and Claim 5.11 exchanges two sums. A formula for either would assume what
# it was meant to prove. The [ledger](ledger.md) maps what each theorem now rests on.
#
# ## Summary
#
# - A claim about a fixed number of reals is proved if Z3 finds no values that meet its premises
#   and break it.
# - An invariant turns a claim about any number of pieces into a claim about one more piece. It
#   usually has to be stronger than the claim.
# - Prices turn a claim about a whole pile into one about a single rectangle.
# - An algorithm written as constraints gives a proof for every instance up to a size, and its
#   counterexamples are instances.
# - Check that the premises can hold, and that a slightly false claim is refuted.
#
# ## Exercises
#
# ### Exercise 16.1 (★, hand)
#
# Do what Z3 did to the false variant of Observation 5.12. For $L = 1$, find a bad job and a start
# $s \le 19 \varphi$ whose rectangle begins after $L$ once it is shifted. The block $(1, 2]$ must be
# the last that ends by $0.9\, p$. The numbers need not be whole.

# %% tags=["starter"]
length, share, mean_start, start = ..., ..., ..., ...  # p, y, φ and s
check("16.1", length, share, mean_start, start)

# %% [markdown]
# #### Solution

# %% [markdown]
# Push everything to its limit. The block needs $0.9\, p < 4$, so take $p = 4.44$. With a tiny
# share, the job is still bad at $\varphi = 0.044$. The start $s = 19 \varphi = 0.836$ is then
# shifted beyond $1.2\, s + 0.2\, \varphi = 1.012$.

# %%
length, share, mean_start, start = 4.44, 0.00001, 0.044, 0.836
assert check("16.1", length, share, mean_start, start)

# %% [markdown]
# ### Exercise 16.2 (★★, hand)
#
# Observation 5.14 is true, but without $\ell \le e$ it is no invariant. Take the break $r = 10$ and
# the time $t = 11$. Find a state $(e, \ell)$ that has the slack which the observation promises, and
# a next interval $(s, s + p]$ after which it has not. Give the interval its least shift, $0.2\, s$.
# Why is this no counterexample to the observation?

# %% tags=["starter"]
state = ...  # (e, ℓ)
interval = ...  # (s, p)
check("16.2", state, interval)

# %% [markdown]
# #### Solution

# %% [markdown]
# The promised slack is $\min(2, 1) = 1$. The state $e = 0$, $\ell = 10$ has it, and the interval
# $(0, 1]$ then raises $\ell$ to 11. But no configuration reaches that state, since intervals that
# end by time 0 have no length. When a step fails, ask first whether its state can occur. If it
# cannot, add the reason to the invariant.

# %%
state, interval = (0, 10), (0, 1)
assert check("16.2", state, interval)

# %% [markdown]
# ### Exercise 16.3 (★★, code)
#
# Why does the price in Lemma 2.5 start at $2C$? Repeat the argument with the price
# $\max(kC - t,\ 0)$, for any $k > 1$. It gives $\sum_j \theta_j p_j \le f(k) \cdot mC$. Find $f$,
# and the best $k$.


# %% tags=["starter"]
def factor(k):
    raise NotImplementedError


best_k = ...
check("16.3", factor, best_k)

# %% [markdown]
# #### Solution

# %% [markdown]
# A machine earns at most $k^2 C^2/2$. The middle of a job's counted part is on average no later
# than $C$, where the price is $(k - 1)\, C$, so the job pays at least $2 \theta_j p_j (k - 1)\, C$.
# Hence $f(k) = k^2 / (4k - 4)$. This is $1 + (k - 2)^2 / (4k - 4)$, which is least at $k = 2$.


# %%
def factor(k):
    return k**2 / (4 * k - 4)


best_k = 2
assert check("16.3", factor, best_k)

# %% [markdown]
# ### Exercise 16.4 (★★, code)
#
# With general durations, Lemma 3.2 would say that the last job on the list ends by $p(J)/m$ plus
# the length of a longest chain that ends with it. Find a counterexample of at most eight jobs, by
# hand or with `Run` and `find`. The list is the order in which you give the jobs.

# %% tags=["starter"]
too_late = ...  # as in Instance({"a": 2, "b": 1}, precedence=[("a", "b")], machines=2)
check("16.4", too_late)

# %% [markdown]
# #### Solution

# %% [markdown]
# Build a wall on three machines. A job of length 9 precedes three unit jobs, and the last job, of
# length 10, does not fit in front of them. It ends at 20, against a bound of $22/3 + 10$.

# %%
durations = {"a": 9, "b": 1, "c": 1, "d": 1, "e": 10}
too_late = Instance(durations, precedence=[("a", job) for job in "bcd"], machines=3)
assert check("16.4", too_late)

# %% [markdown]
# Z3 finds one of the same size, and shows that no fewer jobs will do.


# %% tags=["native"]
def ends_by_chain(run):
    return run.end[-1] <= Sum(run.p) / run.m + longest_chain(run)


for run in sizes(4):
    follows(run.rules, ends_by_chain(run))
run = Run(5, 3)
assert check("16.4", instance_of(run, find(*run.rules, Not(ends_by_chain(run)))))

# %% [markdown]
# ### Exercise 16.5 (★★★, proof)
#
# Write Graham's rule as constraints, for all priorities at once. Have Z3 prove, for up to four
# jobs, that the last job ends by $p(J)/m + (1 - 1/m)\, H$, where $H$ is the length of a longest
# chain that ends with it. Test your constraints against `listing.machine_driven`.

# %% [markdown]
# #### Hint

# %% [markdown]
# Derive a class from `Run`, and replace only `is_booked`. What do you know of the machines at a
# moment at which a job is ready and has not started?

# %% [markdown]
# #### Solution

# %% [markdown]
# A job starts after its predecessors, and if it is ready at an earlier moment, the machines are
# full then. The proof needs no more than that. These constraints allow many schedules for one
# instance, so the test is that the library's is among them.


# %% tags=["native"]
class Greedy(Run):
    def is_booked(self, j):
        def ready(t):
            return And(t >= 0, *(Implies(self.arrow[i, j], self.end[i] <= t) for i in range(j)))

        start, moments = self.start[j], self.moments(self.n)
        waits = [Implies(And(ready(t), t < start), self.full(t, self.n)) for t in moments]
        return And(self.p[j] > 0, ready(start), *waits)


for run in [Greedy(n, m) for n in range(1, 5) for m in range(1, n + 2)]:
    bound = Sum(run.p) / run.m + (1 - Q(1, run.m)) * longest_chain(run)
    prove(run.rules, run.end[-1] <= bound, but_not=run.end[-1] <= 0.999 * bound)

run = Greedy(7, 2)
for seed in range(8):
    jobs = examples.random_graph(7, 2, links=1, max_duration=4, seed=seed)
    starts = listing.machine_driven(jobs, range(jobs.n)).start
    same = [unknown == start for unknown, start in zip(run.start, starts)]
    assert find(*run.rules, *pinned_to(jobs, run), *same) is not None
