# %% [markdown]
# # 14. A ladder of relaxations, and release dates
#
# Rectangles are one of four ways to relax $R \mid\mid \sum_j w_j C_j$. Before them came a convex
# quadratic program; the first ratio below $3/2$ came from a semidefinite program; and today's
# record rounds the *configuration LP*. Which is stronger than which? This chapter builds the other
# three, and settles every pair. Then it adds release dates, where rectangles still give the best
# ratio that we know of.
#
# :::{admonition} Theorem 14.1 (the ladder)
# On every instance, the quadratic value is at most the time-indexed value and at most the
# semidefinite value. Both are at most the configuration LP's value, which is at most the optimum.
# Each of these inequalities can be strict, and either of the two middle values can be the larger.
# :::
#
# You need Smith's rule, and the LP and independent rounding of
# [Chapter 7](07_unrelated_machines.ipynb). The symbols are on the [notation page](notation.md).
# Weights and durations are positive throughout.
#
# :::{note}
# The ratios come from the abstracts of [Skutella](bibliography.md#Sku01),
# [Bansal, Srinivasan and Svensson](bibliography.md#BSS16) and [Im and Li](bibliography.md#IL16),
# and from what [the paper](bibliography.md#Li17) says of them and of
# [Schulz and Skutella](bibliography.md#SS02). The programs, the roundings and Im and Li's density
# are reconstructed from memory, and may differ from the originals. The proofs as written are
# unrefereed, and we claim no novelty for them or for the separating instances.
# :::

# %% tags=["hide-input"]
# Imports.
import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations_with_replacement, product

import matplotlib.pyplot as plt
import numpy as np
import sympy
from mip import Column, xsum

import twct
from twct.examples import random_unrelated
from twct.listing import in_sequence, smith_on
from twct.notebook import check, passed, show, slider, table
from twct.plot import colour
from twct.relax import configuration, unrelated_grid
from twct.relax import unrelated as time_indexed
from twct.relax.solver import LinearProgram, new_model, rational
from twct.rounding import offsets
from twct.rounding.dependent import picker

# %% [markdown]
# ## Two jobs
#
# Two jobs are enough to tell all four relaxations apart.

# %%
example = twct.Instance({"a": [3, 1], "b": [3, 2]}, weights=[1, 2])
example

# %% [markdown]
# Both on M1 cost 12, and each of the other three assignments costs 7.
#
# Smith's rule runs every *pair* of jobs in the cheaper of its two orders. So if $j$ and $k$ share
# machine $i$, one delays the other at a cost of
#
# $$
# D^i_{jk} = \min(w_j\, p_{ik},\ w_k\, p_{ij}).
# $$
#
# On the diagonal stands $c_{ij} = w_j p_{ij}$, which job $j$ pays for its own running time. Let
# $x_{ij}$ be 1 if $j$ is on machine $i$, and 0 if not. (In all that follows it is held at 0 if $i$
# cannot run $j$.) An assignment costs
#
# $$
# \sum_i \sum_{j \le k} D^i_{jk}\, x_{ij}\, x_{ik}.
# $$
#
# The products are what makes the problem hard, and each relaxation is a way of being rid of them.


# %%
def pair_costs(instance):
    """D[i, j, k]. It is 0 if machine i cannot run both jobs."""
    p = np.array([[time or 0 for time in row] for row in instance.times], np.int64).T
    delay = p[:, None, :] * np.array(instance.w)[:, None]
    return np.minimum(delay, delay.transpose(0, 2, 1))


# %% [markdown]
# ## The convex quadratic program
#
# For zeros and ones $x_{ij}^2 = x_{ij}$. So we may write half of the diagonal as a linear term:
#
# $$
# Z(x) = \frac12\, c \cdot x + \frac12 \sum_i x_i^\top D^i x_i .
# $$
#
# This changes no assignment's cost. But it makes the function convex, so that we can minimise it
# over *shares*: numbers $x_{ij} \ge 0$ that sum to 1 for each job.
#
# :::{admonition} Lemma 14.2 (layers)
# Fix a machine, and number its jobs by decreasing $\delta_j = w_j / p_j$, with $\delta_{n+1} = 0$.
# Let $A_t = \sum_{j \le t} x_j p_j$ be the work of the first $t$ jobs. Then
# $x^\top D x = \sum_t (\delta_t - \delta_{t+1}) A_t^2$. In particular, $Z$ is convex.
# :::
#
# **Proof.** We have $D_{jk} = p_j p_k \min(\delta_j, \delta_k)$. The minimum is the sum of the
# steps $\delta_t - \delta_{t+1}$ over all $t$ from $\max(j, k)$ on, which are just the $t$ for
# which $A_t^2$ holds the term $x_j p_j\, x_k p_k$. No step is negative, and the square of a linear
# function is convex. ∎

# %%
# Expand both sides, with symbols for the shares, the durations and the steps.
for n in range(1, 6):
    x, p, step = (sympy.symbols(f"{name}:{n}", positive=True) for name in ("x", "p", "d"))
    w = [p[j] * sum(step[j:]) for j in range(n)]
    pairs = product(range(n), repeat=2)
    form = sum(x[j] * x[k] * w[max(j, k)] * p[min(j, k)] for j, k in pairs)
    layers = sum(step[t] * sum(x[j] * p[j] for j in range(t + 1)) ** 2 for t in range(n))
    assert sympy.expand(form - layers) == 0
passed("Lemma 14.2", "symbolic", "the identity, for up to five jobs")

# %% [markdown]
# $Z$ alone is too hopeful, for it lets a job that is spread thinly run in half its time
# (Exercise 14.5). But no assignment costs less than $c \cdot x$ either. Skutella's **quadratic
# value** is the least $\max(Z(x),\ c \cdot x)$ over all shares.
#
# We need no new solver for it. A convex function lies above its tangents, so an LP can hold a
# variable $q_i$ for $x_i^\top D^i x_i$, and add a tangent wherever $q_i$ is too low. As with the
# cuts of [Chapter 13](13_before_the_paper.ipynb), every round's LP gives a valid lower bound. The
# library's `LinearProgram` is a thin layer over python-mip: its variables run from 0 to `upper`,
# which is 1 unless given, and `minimise` returns a bound proved by weak duality.


# %%
def cutting_planes(lp, cost, violated):
    while True:
        bound = lp.minimise(cost, method="DUAL")
        if not (cuts := list(violated())):
            return bound
        for cut in cuts:
            lp.require(cut)


def solved(variables):
    """The solver's values for an array of variables."""
    return np.vectorize(lambda v: v.x, otypes=[float])(variables)


def quadratic(instance):
    lp, D = LinearProgram(), pair_costs(instance)
    c = D.diagonal(axis1=1, axis2=2)
    x = np.array([[lp.variable(upper=int(cost > 0)) for cost in row] for row in c])
    q = [lp.variable(upper=Di.sum()) for Di in D]
    value = lp.variable(upper=D.sum())
    for shares in x.T:
        lp.require(xsum(shares) == 1)
    lp.require(value >= (c * x).sum())
    lp.require(2 * value >= (c * x).sum() + xsum(q))

    def tangents():
        for Di, xi, qi, a in zip(D, x, q, solved(x)):
            if qi.x < a @ Di @ a - 1e-4:
                yield qi >= 2 * a @ Di @ xi - float(a @ Di @ a)

    return cutting_planes(lp, value, tangents), solved(x)


# %% tags=["hide-input"]
# Exact values of given shares, and the optimum by trying every assignment.
def as_shares(x):
    """Fractions near a solver's shares, which sum to exactly 1 for each job."""
    near = np.vectorize(lambda share: rational(max(share, 0)), otypes=[object])(x)
    return near / near.sum(axis=0)


def Z_and_linear(instance, x):
    D = pair_costs(instance).astype(object)
    linear = sum(Di.diagonal() @ xi for Di, xi in zip(D, x))
    return (linear + sum(xi @ Di @ xi for Di, xi in zip(D, x))) / 2, linear


def assignments(instance):
    machines = range(instance.m)
    return product(*([i for i in machines if instance.can_run(i, j)] for j in range(instance.n)))


def optimum(instance):
    return min(smith_on(instance, machine).cost for machine in assignments(instance))


# %% tags=["hide-input"]
# Draw the example's objective over all shares.
quadratic_value, best_shares = quadratic(example)
grid = np.linspace(0, 1, 41)
heights = [
    [max(Z_and_linear(example, np.array([[a, b], [1 - a, 1 - b]]))) for a in grid] for b in grid
]
figure, ax = plt.subplots(figsize=(5.2, 3.7))
levels = [6, 6.5, 7, 8, 9, 10, 11]
ax.contourf(grid, grid, heights, [5, *levels, 12], cmap="Blues", alpha=0.55)
ax.clabel(ax.contour(grid, grid, heights, levels, colors="#333333", linewidths=0.6), fmt="%g")
for a, b in product([0, 1], repeat=2):
    ax.plot(a, b, "ks")
    cost = smith_on(example, [1 - a, 1 - b]).cost
    ax.text(a, b + (0.05 if b else -0.11), f"cost {cost}", ha="center")
ax.plot(*best_shares[0], "o", color="C1")
ax.text(-0.04, best_shares[0, 1], f"{float(quadratic_value):.2f}", ha="right", va="center")
ax.set(xlim=(-0.2, 1.15), ylim=(-0.15, 1.15), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
ax.set(xlabel="share of job a on M1", ylabel="share of job b on M1")
show(
    figure,
    "Contours of a convex function on a square. It is lowest on the left side, not at a corner.",
    caption=r"The function $\max(Z, c \cdot x)$ for two jobs on two machines. It agrees with the "
    "four schedules at the corners, and sags between them.",
    key="quadratic-bowl",
)

# %% [markdown]
# :::{admonition} Theorem 14.3 (Skutella's 3/2)
# Put each job $j$ on machine $i$ with probability $x_{ij}$, independently. The expected cost is
# $Z(x) + \frac12 \sum_{i,j} c_{ij}\, x_{ij} (1 - x_{ij})$, which is at most
# $\frac32 \max(Z(x),\ c \cdot x)$.
# :::
#
# **Proof.** Two different jobs meet on $i$ with probability $x_{ij} x_{ik}$, which is just what $Z$
# charges. A job pays its own $c_{ij}$ with probability $x_{ij}$, where $Z$ charges
# $\frac12 (x_{ij} + x_{ij}^2)$. The difference is the second term, and that is at most
# $\frac12\, c \cdot x$. ∎

# %%
# Average the cost over every assignment, for random shares and for the even spread.
rng = np.random.default_rng(0)
cases = [(twct.Instance([[1] * 5] * 5), np.ones((5, 5)))]
cases += [(random_unrelated(4, 3, seed=rng), rng.integers(1, 9, (3, 4))) for _ in range(20)]
used = []
for instance, odds in cases:
    x, c = as_shares(odds), pair_costs(instance).diagonal(axis1=1, axis2=2)
    expected = sum(
        math.prod(x[i, j] for j, i in enumerate(machine)) * smith_on(instance, machine).cost
        for machine in assignments(instance)
    )
    Z, linear = Z_and_linear(instance, x)
    assert expected == Z + (c * x * (1 - x)).sum() / 2
    used.append(expected / (Fraction(3, 2) * max(Z, linear)))
assert max(used) <= 1
passed("Theorem 14.3", "exact", "the identity and the bound", cases=len(used), tightest=max(used))

# %% [markdown]
# No cleverer rounding can do better against this value, since the optimum itself can be almost
# $3/2$ times as large (Exercise 14.3). Progress needed a stronger relaxation.
#
# ## The semidefinite program
#
# Give each product a variable. Think of $X^i_{jk}$ as the probability that $j$ and $k$ are both on
# machine $i$, so that $X^i_{jj}$ is the share $x_{ij}$. Add an index 0 for a job that is always
# there: $X^i_{00} = 1$ and $X^i_{0j} = x_{ij}$. The cost is now linear.
#
# What must true probabilities satisfy? For any vector $v$, the number $v^\top X^i v$ is the mean
# *square* of the sum of $v$ over the jobs that are on $i$. So it is not negative, which is to say
# that $X^i$ is *positive semidefinite*. The **semidefinite value** is that of
#
# $$
# \begin{aligned}
# \text{minimise} \quad & \sum_i \sum_{1 \le j \le k} D^i_{jk} X^i_{jk} \\
# \text{subject to} \quad & \sum_i X^i_{jj} = 1 && \text{for each job } j, \\
# & v^\top X^i v \ge 0 && \text{for all } i \text{ and } v,
# \end{aligned}
# $$
#
# with $X \ge 0$. There are infinitely many rows, but a violated one is easy to find: take an
# eigenvector with a negative eigenvalue.


# %%
def semidefinite(instance):
    lp, D = LinearProgram(), pair_costs(instance)
    X = np.empty((instance.m, instance.n + 1, instance.n + 1), dtype=object)
    for Xi, Di in zip(X, D):
        for j, k in combinations_with_replacement(range(instance.n), 2):
            Xi[j + 1, k + 1] = Xi[k + 1, j + 1] = lp.variable(upper=int(Di[j, k] > 0))
        Xi[0, 0] = lp.variable()
        lp.require(Xi[0, 0] == 1)
        Xi[0, :] = Xi[:, 0] = Xi.diagonal()
    for shares in X[:, 0, 1:].T:
        lp.require(xsum(shares) == 1)

    def eigenvectors():
        for Xi in X:
            values, vectors = np.linalg.eigh(solved(Xi))
            yield from (v @ Xi @ v >= 0 for v in vectors.T[values < -1e-5])

    return cutting_planes(lp, (np.triu(D) * X[:, 1:, 1:]).sum(), eigenvectors), solved(X)


# %% [markdown]
# Bansal, Srinivasan and Svensson got below $3/2$ by rounding this program, with the dependent
# rounding of [Chapter 6](06_dependent_rounding.ipynb). We build only their bound.
#
# ## The configuration LP
#
# Why stop at pairs? A **configuration** is a set $S$ of jobs for one machine, and
# $\text{cost}_i(S)$ is its cost in Smith's order. Let each machine have a whole probability
# distribution $y_{iS}$ over its configurations:
#
# $$
# \begin{aligned}
# \text{minimise} \quad & \sum_{i,S} \text{cost}_i(S)\, y_{iS} \\
# \text{subject to} \quad & \sum_i \sum_{S \ni j} y_{iS} = 1 && \text{for each job } j, \\
# & \sum_S y_{iS} = 1 && \text{for each machine } i,
# \end{aligned}
# $$
#
# with $y \ge 0$. Each machine now tells the whole truth. The only cheating left is that the
# machines' distributions need not fit together.
#
# There are $m\, 2^n$ variables, but few are needed. Let job $j$ offer to pay $u_j$ for being run.
# The **price** of a set on a machine is its cost, less what its jobs pay.
#
# :::{admonition} Lemma 14.4 (a bound from any offers)
# For any numbers $u_j$, the configuration LP's value is at least $\sum_j u_j$ plus the sum, over
# the machines, of the least price of a set. For the best $u$ the two are equal.
# :::
#
# **Proof.** A solution covers each job once, so it costs $\sum_j u_j$ plus the mean price on each
# machine. A mean is no less than the least. Maximising this bound over $u$ is the dual LP, so
# equality is LP duality. ∎
#
# The least price is a knapsack problem. Go through the jobs in Smith's order, and keep the cheapest
# set of each total length: to take job $j$ next costs $w_j$ times the new length, less $u_j$.


# %%
def cheapest_set(instance, i, u):
    p = {j: instance.time(i, j) for j in range(instance.n) if instance.can_run(i, j)}
    best = {0: (0, ())}  # for each length, a price and a set
    for j in sorted(p, key=lambda j: Fraction(p[j], instance.w[j])):
        for length, (price, S) in list(best.items()):
            end = length + p[j]
            longer = (price + instance.w[j] * end - u[j], (*S, j))
            best[end] = min(longer, best.get(end, longer))
    return min(best.values())


# %% [markdown]
# **Column generation** is the mirror image of cutting planes. Solve the LP with a few sets, and
# take its duals as the offers. Add each machine's cheapest set, and repeat until the value meets
# the bound. (We allow a job to be covered more than once, and a machine less, which changes no
# optimum.)


# %%
def column_generation(instance):
    model, D = new_model(), pair_costs(instance)
    nothing = model.add_var(ub=0)  # python-mip makes no row without a variable
    cover = [model.add_constr(nothing >= 1) for _ in range(instance.n)]
    capacity = [model.add_constr(nothing <= 1) for _ in range(instance.m)]
    sets = [np.flatnonzero(Di.diagonal()) for Di in D]  # at first, all that a machine can run
    while True:
        for i, S in enumerate(sets):
            rows = [capacity[i], *(cover[j] for j in S)]
            cost = np.triu(D[i])[np.ix_(sorted(S), sorted(S))].sum()
            model.add_var(obj=cost, column=Column(rows, [1] * len(rows)))
        model.optimize()
        u = [rational(row.pi) for row in cover]
        prices, sets = zip(*(cheapest_set(instance, i, u) for i in range(instance.m)))
        yield model.objective_value, (bound := sum(u) + sum(prices))
        if bound >= model.objective_value - 1e-6:
            return


# %% tags=["hide-input"]
# Draw the value and the bound, round by round.
dozen = random_unrelated(12, 3, seed=0)
values, bounds = np.array(list(column_generation(dozen)), dtype=float).T
rounds = np.arange(1, len(values) + 1)
figure, ax = plt.subplots(figsize=(7, 3))
ax.plot(rounds, values, ".-", label="the LP with the sets so far")
ax.plot(rounds, bounds, ".-", label="the bound from its duals")
ax.axhline(values[-1], color="#333333", ls="--", lw=0.8)
ax.set(xlabel="round", ylabel="cost")
ax.legend(loc="lower right")
show(
    figure,
    "One curve falls. The other jumps about below it, and rises to meet it.",
    caption="Column generation for 12 jobs on 3 machines. The value never rises. The duals "
    "swing, so the bound is useless at first, but it is valid in every round.",
    key="column-generation",
)

# %% [markdown]
# The library's `twct.relax.configuration` damps those swings by mixing the duals with the best
# offers so far. Its knapsack keeps only the sets on the lower convex hull of length and price,
# since later jobs cost their weight times the length, plus a constant. So it usually copes with
# long durations, though at worst there are exponentially many such sets.

# %%
# Try every set against the knapsack, and compare the two programs for the LP.
small = [random_unrelated(5, 2, seed=seed) for seed in range(8)]
used = []
for instance in small:
    D, lp = pair_costs(instance), configuration.solve_lp(instance)
    *_, (_, last_bound) = column_generation(instance)
    assert lp.bound == lp.value == last_bound <= optimum(instance)
    for u in [lp.u, *rng.integers(0, 120, (5, instance.n)).tolist()]:
        bound = sum(u)
        for i in range(instance.m):
            sets = map(np.array, product([0, 1], repeat=instance.n))
            least = min(int(S @ np.triu(D[i]) @ S) - S.astype(object) @ u for S in sets)
            assert least == cheapest_set(instance, i, u)[0]
            bound += least
        assert bound == lp.value if u is lp.u else bound <= lp.value
        used.append(bound / lp.value)
scope = "random offers, and the library's best ones, against every set"
passed("Lemma 14.4", "exact", scope, cases=len(used), tightest=max(used))

# %% [markdown]
# ## The ladder

# %% tags=["hide-input"]
# Draw the order of the relaxations.
RUNGS = {
    "quadratic": (0, 0, "3/2"),
    "time-indexed": (1, 1, "3/2 − 1/6000"),
    "semidefinite": (1, -1, "1.398"),
    "configuration": (2, 0, "1.36"),
    "optimum": (3, 0, ""),
}
STEPS = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]
figure, ax = plt.subplots(figsize=(7, 2.5))
boxes = [
    ax.text(
        across,
        up,
        f"{name}\n{ratio}".strip(),
        ha="center",
        va="center",
        fontsize=12,
        bbox={"boxstyle": "round,pad=0.4", "fc": colour(k), "ec": "#333333"},
    )
    for k, (name, (across, up, ratio)) in enumerate(RUNGS.items())
]
for low, high in STEPS:
    ends = {"patchA": boxes[low].get_bbox_patch(), "patchB": boxes[high].get_bbox_patch()}
    arrow = {"arrowstyle": "-|>", "color": "#333333", "shrinkA": 4, "shrinkB": 4, **ends}
    ax.annotate("", boxes[high].get_position(), boxes[low].get_position(), arrowprops=arrow)
ax.text(1, 0, "neither is stronger", ha="center", va="center", style="italic")
ax.set(xlim=(-0.4, 3.4), ylim=(-1.55, 1.55))
ax.axis("off")
show(
    figure,
    "Arrows lead from quadratic to time-indexed and to semidefinite, from both to configuration, "
    "and on to the optimum.",
    caption="An arrow points to a value that is never smaller. Each box gives a ratio proved "
    "against a relaxation of its kind, though not always the best one known: Theorem 14.3, "
    "Theorem 1.4, Harris's, and Theorem 15.1.",
    key="ladder",
)

# %% [markdown]
# **Proof of Theorem 14.1.** For each arrow, we turn a solution of the stronger relaxation into one
# of the weaker that costs no more.
#
# *Quadratic ≤ time-indexed.* Let $x$ be the rectangles' shares. They cost at least $c \cdot x$,
# since no rectangle ends before its own length. A rectangle ends half a length after its centre, so
# they cost $\frac12 c \cdot x$ plus, on each machine, the sum of
# $\delta_j \times \text{area} \times \text{centre}$. Cut that sum into the layers of Lemma 14.2.
# The first $t$ jobs have area $A_t$, and their pile is nowhere higher than 1. Its centre of mass is
# therefore at $A_t / 2$ or later, and the layer is at least
# $(\delta_t - \delta_{t+1}) A_t^2 / 2$. In all that is $Z(x)$.
#
# *Quadratic ≤ semidefinite.* Let $x$ be the diagonals. As $X \ge 0$, the cost is at least
# $c \cdot x$. It equals $\frac12 c \cdot x + \frac12 \sum_i \sum_{j,k} D^i_{jk} X^i_{jk}$, and
# layer $t$ of the last sum is $\sum_{j,k \le t} p_j p_k X_{jk}$. The row for
# $v = (-A_t, p_1, \dots, p_t, 0, \dots, 0)$ says that this is at least $A_t^2$.
#
# *Both ≤ configuration.* Draw each configuration as a schedule in Smith's order, with height
# $y_{iS}$. These rectangles are feasible, and cost the same. Or let $X^i_{jk}$ be the probability
# that machine $i$'s set holds both $j$ and $k$. That too is feasible, and costs the same.
#
# *Configuration ≤ optimum.* A schedule is a solution in which each machine is sure of its set.
#
# For the rest we need three instances. One is our two jobs. Another is three unit jobs on two equal
# machines. The third has four machines, and a job for each pair of them, which can run only on that
# pair. Two *big* jobs have $p = w = 3$, and the other four have $p = w = 1$. As far as we know,
# this instance is due to [Kalaitzis, Svensson and Tarnawski](bibliography.md#KST17).

# %% tags=["hide-input"]
# Draw the third instance, with each job as a line between its two machines.
figure, ax = plt.subplots(figsize=(5, 2.5))
corners = np.array([(0, 1), (0, 0), (2, 1), (2, 0)])
centred = {"ha": "center", "va": "center"}
for pair in [0, 1], [2, 3], *map(list, product([0, 1], [2, 3])):
    is_big = sum(pair) in (1, 5)
    ax.plot(*corners[pair].T, color="C1" if is_big else "C0", lw=6 if is_big else 2)
    place = np.dot([0.5, 0.5] if is_big else [0.72, 0.28], corners[pair])
    ax.text(*place, "big" if is_big else "unit", bbox={"fc": "white", "ec": "none"}, **centred)
for i, corner in enumerate(corners):
    ax.text(*corner, f"M{i + 1}", bbox={"boxstyle": "circle", "fc": "#EEEEEE"}, **centred)
ax.set(xlim=(-0.2, 2.2), ylim=(-0.15, 1.15))
ax.axis("off")
show(
    figure,
    "Four machines, each pair joined by a job. Two opposite jobs are big, and four are unit jobs.",
    caption="Each job must go to one of its two machines. Wherever the big jobs go, a unit job "
    "joins those two machines, and has to share with one of them.",
    key="configuration-gap",
)


# %% tags=["hide-input"]
# Enclose each value between a proved lower bound and the exact cost of a feasible point.
def semidefinite_point(instance, X):
    """The cost of an exact solution near X: a little of a strictly feasible one is mixed in."""
    D, blend = pair_costs(instance), Fraction(1, 2000)
    even = as_shares(D.diagonal(axis1=1, axis2=2) > 0)
    shares, cost = as_shares(X[:, 0, 1:]), 0
    for i in range(instance.m):
        near = np.vectorize(lambda entry: rational(max(entry, 0)), otypes=[object])(X[i])
        apart = np.outer([1, *even[i]], [1, *even[i]])
        for matrix, diagonal in (near, shares[i]), (apart, even[i]):
            matrix[0, :] = matrix[:, 0] = [1, *diagonal]
            np.fill_diagonal(matrix, [1, *diagonal])
        point = (1 - blend) * near + blend * apart
        able = np.flatnonzero([1, *even[i]])
        assert sympy.Matrix(point[np.ix_(able, able)]).is_positive_definite
        cost += (np.triu(D[i]) * point[1:, 1:]).sum()
    return cost


def under_capacity(lp):
    piles = [lp.boxes(i) for i in range(lp.instance.m)]
    return all(
        sum(height for _, s, t, height in pile if s <= start < t) <= 1
        for pile in piles
        for _, start, _, _ in pile
    )


def enclosures(instance):
    """A pair (lower, upper) for each of RUNGS."""
    (low, x), (higher, X) = quadratic(instance), semidefinite(instance)
    rectangles, sets = time_indexed.solve_lp(instance), configuration.solve_lp(instance)
    assert under_capacity(rectangles)
    found = [
        (low, max(Z_and_linear(instance, as_shares(x)))),
        (rectangles.bound, rectangles.value),
        (higher, semidefinite_point(instance, X)),
        (sets.bound, sets.value),
        (optimum(instance),) * 2,
    ]
    assert all(lower <= upper <= lower * Fraction(1001, 1000) for lower, upper in found)
    return found


big = [[3, 3, None, None], [None, None, 3, 3]]
units = [[1 if i in pair else None for i in range(4)] for pair in product([0, 1], [2, 3])]
separating = {
    "two jobs": example,
    "three unit jobs": twct.Instance([[1, 1]] * 3),
    "four machines": twct.Instance(big + units, [3, 3, 1, 1, 1, 1]),
}
enclosed = [enclosures(instance) for instance in separating.values()]
table(
    ["value", *separating],
    [(name, *(float(found[k][0]) for found in enclosed)) for k, name in enumerate(RUNGS)],
    digits=2,
)

# %% [markdown]
# The first column climbs through all four relaxations. The second has the middle two the other way
# round: the semidefinite program lets $1\frac12$ jobs stand on each machine with no variance, which
# no distribution can do. In the third, each machine takes its big job half of the time, and its two
# unit jobs otherwise. No schedule keeps all the unit jobs away from the big ones. ∎
#
# The separations do not rest on a solver. In each, the smaller value is at most the cost of a point
# that is checked to be feasible in rationals. The larger is at least a bound by weak duality, from
# multipliers that are checked in rationals too.

# %%
# No enclosure contradicts an arrow.
at_random = [enclosures(instance) for instance in small]
for found in enclosed + at_random:
    assert all(found[low][0] <= found[high][1] for low, high in STEPS)
scope = "the five values, each enclosed to within 0.1%, contradict no arrow"
passed("Theorem 14.1, the order", "exact", scope, cases=len(enclosed + at_random))


# %%
# Each strict inequality: a feasible point's cost lies below a bound from the multipliers given.
def time_indexed_bound(instance, prices):
    """Machine i sells its first slots at prices[i], and each job buys its cheapest rectangle."""
    assert all(price >= 0 for own in prices for price in own)
    total = -sum(map(sum, prices))
    for w, times in zip(instance.w, instance.times):
        starts = [(s, p, own) for p, own in zip(times, prices) for s in range(len(own) + 1)]
        total += min(w * (s + p) + sum(own[s : s + p]) for s, p, own in starts)
    return total


def semidefinite_bound(instance, u, vectors):
    """On each machine, the cost less the offers u is at least vᵀXv - v₀², entry by entry."""
    for Di, (v0, *v) in zip(pair_costs(instance).tolist(), vectors, strict=True):
        for j, k in combinations_with_replacement(range(instance.n), 2):
            assert Di[j][k] >= (u[j] + v[j] * (2 * v0 + v[j]) if j == k else 2 * v[j] * v[k])
    return sum(u) - sum(v0**2 for v0, *_ in vectors)


def configuration_bound(instance, u):
    return sum(u) + sum(cheapest_set(instance, i, u)[0] for i in range(instance.m))


half, (_, three_units, four_machines) = Fraction(1, 2), separating.values()
bounds = [  # for each of the three instances, by rung
    {
        1: time_indexed_bound(example, [[], [3 * half, half]]),
        2: semidefinite_bound(example, [3, 6], [(0, 0, 0), (-3 * half, 1, 1)]),
        3: configuration_bound(example, [3, 6]),
    },
    {1: time_indexed_bound(three_units, [[1], [1]])},
    {4: optimum(four_machines)},
]
apart = [[(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [(2, 1)], [(3, 4)]]  # as the proof says
assert set(STEPS) <= {pair for pairs in apart for pair in pairs}
for found, at_least, pairs in zip(enclosed, bounds, apart):
    for low, high in pairs:
        assert isinstance(found[low][1], int | Fraction) and found[low][1] < at_least[high]
scope = "the seven strict inequalities, each on one of the three instances above"
passed("Theorem 14.1, the separations", "certified", scope, cases=sum(map(len, apart)))

# %% [markdown]
# These instances are made to order. On eight random ones, with five jobs and two machines, even the
# lowest rung is not far from the optimum.

# %% tags=["hide-input"]
# Tabulate each value over the optimum.
parts = np.array([[float(lower / found[-1][0]) for lower, _ in found] for found in at_random])
table(
    ["value / optimum", "least", "mean"],
    zip(list(RUNGS)[:-1], parts.min(axis=0), parts.mean(axis=0)),
)

# %% [markdown]
# ## Release dates
#
# Now job $j$ may not start before $r_j$. This is $R \mid r_j \mid \sum_j w_j C_j$. Smith's rule no
# longer finds a machine's best order, so the pair costs $D$ are gone, and with them three of our
# four programs as we wrote them. The rectangles hardly notice: we just leave out those that start
# before $r_j$.

# %%
late = twct.Instance({"a": [1, 4], "b": [5, 1], "c": [4, 2], "d": [5, 5]}, releases=[2, 0, 2, 1])
rectangles = time_indexed.solve_lp(late)
late

# %% [markdown]
# [Schulz and Skutella](bibliography.md#SS02), among others, reached the ratio 2, and it was long
# open whether any algorithm could do better. [Im and Li](bibliography.md#IL16) found one.
#
# The rounding is Chapter 7's independent one, with a choice left open: how far into its rectangle a
# job's random point lies.
#
# :::{admonition} Algorithm (random offsets)
# 1. Each job picks one of its rectangles, with the heights as probabilities. Say that it starts at
#    $s$ on machine $i$.
# 2. It draws an **offset** $\theta$ in $[0, 1]$, with distribution function $F$. Its **key** is
#    $\tau = s + \theta\, p_{ij}$. All draws are independent.
# 3. Each machine runs its jobs in the order of their keys, each as early as its release date and
#    the job before it allow.
# :::
#
# In the code, the library's `picker(rng)` draws a position in a list of odds, and `in_sequence`
# runs the jobs in a given order on given machines, as in step 3.


# %%
def draw_keys(lp, draw_offset, rng):
    machine, key = {}, {}
    for j in range(lp.instance.n):
        own = sorted(rectangle for rectangle in lp.x if rectangle[1] == j)
        machine[j], _, s = own[picker(rng)([lp.x[rectangle] for rectangle in own])]
        key[j] = s + draw_offset(rng) * lp.instance.time(machine[j], j)
    return machine, key


def run_by_keys(instance, machine, key):
    return in_sequence(instance, sorted(key, key=key.get), list(machine.values()))


# %% tags=["hide-input"]
# Draw the rectangles with the keys, and the schedule, for several seeds.
def draw_rounding(seed):
    machine, key = draw_keys(rectangles, lambda rng: rng.random(), np.random.default_rng(seed))
    schedule = run_by_keys(late, machine, key).check()
    figure, axes = plt.subplots(3, sharex=True, figsize=(7, 4), height_ratios=[1, 1, 0.9])
    for i in range(2):
        twct.plot.rectangles(rectangles.boxes(i), axes[i], names=late.jobs)
        axes[i].set(ylabel=f"LP on M{i + 1}", xlabel="", ylim=(0, 1.55))
    for j, i in machine.items():
        axes[i].plot(key[j], 1.25, "v", ms=11, color=colour(j), mec="#333333", clip_on=False)
    twct.plot.gantt(schedule, axes[2])
    axes[2].set(xlim=(0, 10.2), ylabel="")
    axes[0].set_title(f"the LP costs {float(rectangles.value):g}, and this draw {schedule.cost}")
    return figure


slider(
    draw_rounding,
    range(6),
    "seed",
    "The LP's rectangles on two machines, a marker for each job's key, and the schedule.",
    caption="Each job draws a key (▼) under one of its rectangles, and the machines run their jobs "
    "in that order. Jobs a and c are released at time 2, and d at time 1.",
    key="offset-keys",
)

# %% [markdown]
# ### Idle time against work
#
# A job now waits for two things: for the work with smaller keys, as before, and while its machine
# stands idle. Each alone can come to $\tau$. But they pull against each other, because work that
# comes early keeps the machine from idling. With $\kappa = 1 - 1/e$, the balance is struck by
#
# $$
# \rho = \sup_{0 < \varphi \le 1} \frac{F(\varphi) - \kappa \int_0^\varphi F}{\varphi}.
# $$
#
# :::{admonition} Lemma 14.5 (the wait for a key)
# Given its machine and its key $\tau$, a job's expected start is at most $(1 + \rho)\, \tau$.
# :::

# %% tags=["hide-input"]
# Draw one machine on which no job starts before its key.
figure, ax = plt.subplots(figsize=(7, 2.7))
drawn = [(0, 3, 1), (4, 2, 5), (5, 3, 6.2), (6, 2.5, 7.4)]  # start, length, key
free = 0
for j, (s, length, key) in enumerate(drawn):
    row, style = 4 - 0.7 * j, {"color": colour(j), "ec": "#333333"}
    ax.barh(row, length, left=s, height=0.5, **style)
    ax.plot([key, key], [row, 0.4], color="#333333", lw=0.7, ls=":")
    ax.plot(key, row, "kv")
    if key > free:
        ax.barh(0, key - free, left=free, height=0.8, fill=False, hatch="///", ec="#777777", lw=0)
        ax.text((free + key) / 2, -0.95, "idle", ha="center")
    start = max(free, key)
    ax.barh(0, length, left=start, height=0.8, **style)
    ax.text(start + length / 2, 0, "our job" if j == 3 else "work", ha="center", va="center")
    free = start + length
ax.text(drawn[-1][2] + 0.12, 0.9, "its key τ")
ax.set_yticks([0, 3], ["machine", "rectangles\nand keys"])
ax.set(xlabel="time", xlim=(0, 12.8), ylim=(-1.2, 4.4))
show(
    figure,
    "Four rectangles with keys, above a machine that idles twice before the last job's key.",
    caption=r"If no job starts before its key, ours starts after the idle time before $\tau$ and "
    "the work of smaller keys. The machine is never idle between a key and its rectangle's end.",
    key="idle-and-work",
)

# %% [markdown]
# **Proof.** Let no job start before its key. That respects the release dates, and only delays the
# jobs. From $\tau$ on the machine is busy until our job starts. So the start is the idle time
# before $\tau$, plus the work with smaller keys. Take a rectangle of another job on this machine,
# of height $x$ and length $p$, and let $\varphi$ be the part of its length that lies left of
# $\tau$.
#
# *Work.* The rectangle is picked, and has a smaller key, with probability $x F(\varphi)$. So it
# brings $x p\, F(\varphi)$ on average.
#
# *Idle time.* Say that a job *holds* time $t$ if $t$ lies between its key and the end of its
# rectangle. The job cannot have ended by then, so the machine is not idle. Let $h(t)$ be the
# expected number of other jobs that hold $t$. It is at most the height of the pile, so at most 1.
# The jobs are independent, and therefore none holds $t$ with probability at most $e^{-h(t)}$. On
# $[0, 1]$ that convex function lies below its chord, $1 - \kappa h(t)$. Our rectangle adds
# $x p \int_0^\varphi F$ to the integral of $h$ up to $\tau$.
#
# Together, the expected start is at most
#
# $$
# \tau + \sum x p \Bigl( F(\varphi) - \kappa \int_0^\varphi F \Bigr)
# \le \tau + \rho \sum x p\, \varphi .
# $$
#
# The last sum is the area left of $\tau$, which is at most $\tau$. ∎
#
# :::{admonition} Theorem 14.6 (2, and Im and Li's 1.8786)
# With random offsets, each job's expected completion time is at most
# $1 + \max\bigl(\rho,\ (1 + \rho)\, \mathbb{E}[\theta]\bigr)$ times its completion time in the LP.
# For uniform offsets this is 2. For a density proportional to
# $0.1702\, \theta^2 + 0.5768\, \theta + 0.8746$ on $[0,\ 0.85897]$, it is less than $1.8786$.
# :::
#
# **Proof.** Given the job's rectangle, its mean key is $s + \mathbb{E}[\theta]\, p$. By Lemma 14.5
# it ends on average by $(1 + \rho)\, s + \bigl(1 + (1 + \rho)\, \mathbb{E}[\theta]\bigr)\, p$,
# where the LP pays $s + p$. Compare the terms in $s$ and in $p$, and average over the rectangles.
#
# It remains to compute $\rho$. Past the largest offset, $F$ is 1, so the numerator of $\rho$ only
# falls while the denominator grows. Up to there the quotient is a polynomial, and SymPy finds its
# maximum. ∎

# %% tags=["derivation"]
θ, φ = sympy.symbols("theta varphi", positive=True)
κ = 1 - 1 / sympy.E


def analyse(shape, largest):
    """F, the quotient, ρ, the mean offset and the ratio, for a density of this shape."""
    density = shape / sympy.integrate(shape, (θ, 0, largest))
    F = sympy.integrate(density, (θ, 0, φ))
    quotient = sympy.expand((F - κ * sympy.integrate(F, φ)) / φ)
    turns = [t for t in sympy.solve(quotient.diff(φ), φ) if 0 < t < largest]
    ρ = max(quotient.subs(φ, t) for t in [0, *turns, largest])
    mean = sympy.integrate(θ * density, (θ, 0, largest))
    return F, quotient, ρ, mean, 1 + max(ρ, (1 + ρ) * mean)


shape, largest = (1702 * θ**2 + 5768 * θ + 8746) / 10000, sympy.Rational("0.85897")
uniform, skewed = analyse(sympy.Integer(1), 1), analyse(shape, largest)

assert uniform[-1] == 2
assert offsets.RATIO - Fraction(1, 10000) < skewed[-1] < offsets.RATIO
passed("Theorem 14.6", "symbolic", "both ratios, and that the library's is the second rounded up")

# %% tags=["hide-input"]
# Tabulate the results.
table(
    ["offsets", r"$\rho$", r"$\mathbb{E}[\theta]$", "ratio"],
    [("uniform", *map(float, uniform[2:])), ("Im and Li's", *map(float, skewed[2:]))],
    digits=5,
)

# %% tags=["hide-input"]
# Draw the two densities, and the quotients whose maxima are ρ.
figure, (left, right) = plt.subplots(1, 2, figsize=(7, 2.9))
for name, (F, quotient, *_), end in [("uniform", uniform, 1), ("Im and Li's", skewed, largest)]:
    ts = np.linspace(0, float(end), 60)
    density = np.vectorize(sympy.lambdify(φ, F.diff(φ)), otypes=[float])
    left.plot([*ts, ts[-1]], [*density(ts), 0], label=name)
    right.plot(ts, sympy.lambdify(φ, quotient)(ts))
right.axhline(float(skewed[2]), color="#333333", ls="--", lw=0.8)
right.text(1, float(skewed[2]) + 0.008, f"ρ = {float(skewed[2]):.4f}", ha="right")
left.set(xlabel="offset θ", ylabel="density", ylim=(0, 1.6))
left.legend(loc="lower left")
right.set(xlabel="part φ of a rectangle", ylabel="(F − κ∫F) / φ")
show(
    figure,
    "A flat density and a rising one. The flat one's quotient falls from 1; the other's is level.",
    caption="Uniform offsets lose most to rectangles that have only just begun. Im and Li make "
    "small offsets rarer, which levels the quotient, and drop large ones to keep the mean low.",
    key="offset-densities",
)

# %% [markdown]
# Why this shape? With uniform offsets the worst neighbour is a long rectangle that has only just
# begun: if it comes first it brings all its work, and it has held the machine for next to no time.
# So small offsets should be rare. But large ones put off the job's own key. The density evens out
# the quotient, and stops where the two terms of the maximum all but meet.
#
# The lemma is nearly tight for a crowd of 40 slivers that all start at once, and the check tries
# that beside the example. It simulates the schedule in which jobs wait for their keys.

# %%
# Simulate many draws of one machine at once, for keys all along its pile.
DRAWS, SIGMAS = 40_000, 4


def starts_for(pile, τ, F, end, rng):
    """When a further job with key τ would start, in each draw."""
    ts = np.linspace(0, float(end), 2001)
    cumulative, keys, lengths = sympy.lambdify(φ, F)(ts), [], []
    for job in sorted({box[0] for box in pile}):
        s, t, height = np.array([box[1:] for box in pile if box[0] == job], dtype=float).T
        # One number picks the rectangle and the offset. Spreading them evenly lessens the noise.
        chance = (np.arange(DRAWS) + rng.random(DRAWS)) / DRAWS
        picked = np.searchsorted(np.cumsum(height), chance)
        within = np.interp(chance, np.cumsum([0, *height]), range(len(height) + 1)) % 1
        s, length = np.append(s, np.inf)[picked], np.append(t - s, 0)[picked]
        shuffled = rng.permutation(DRAWS)
        keys.append((s + length * np.interp(within, cumulative, ts))[shuffled])
        lengths.append(length[shuffled])
    keys, lengths, free = np.array(keys), np.array(lengths), np.zeros(DRAWS)
    order = np.argsort(keys, axis=0)[: (keys < τ).sum(axis=0).max()]  # no later job is ahead of τ
    for key, length in zip(*(np.take_along_axis(a, order, 0) for a in (keys, lengths))):
        free = np.where(key < τ, np.maximum(free, key) + length, free)
    return np.maximum(free, τ)


def by_rectangles(pile, τ, F, end):
    """The proof's bound on the start, before it is compared with ρ."""
    held, total = sympy.integrate(F, φ), τ
    for _, s, t, height in pile:
        part = min(max((τ - s) / (t - s), 0), 1)
        drawn = min(part, float(end))  # F is 1 from there on
        integral = held.subs(φ, drawn) + part - drawn
        total += height * (t - s) * (F.subs(φ, drawn) - κ * integral)
    return float(total)


crowd = [(j, 0, 1, Fraction(1, 40)) for j in range(40)]
trials = [(crowd, τ) for τ in (0.1, 0.3, 0.5, 0.8)]
trials += [(rectangles.boxes(i), τ) for i in range(2) for τ in (1, 2, 3, 4, 6)]
used, errors, rng = [], [], np.random.default_rng(1)
for ((F, _, ρ, *_), end), (pile, τ) in product([(uniform, 1), (skewed, largest)], trials):
    bound = τ * float(1 + ρ)
    parts = starts_for(pile, τ, F, end, rng) / bound
    used.append(parts.mean())
    errors.append(SIGMAS * parts.std() / math.sqrt(DRAWS))
    assert used[-1] - errors[-1] - 1e-9 <= by_rectangles(pile, τ, F, end) / bound <= 1
error = f"at most {max(errors):.1%} of the bound, which is {SIGMAS} standard errors"
scope = "both inequalities of the proof, for both densities, on the crowd and the example"
passed("Lemma 14.5", "sampled", scope, cases=len(used), error=error, tightest=max(used))

# %%
# The library draws its offsets from this density, and rounds as this chapter does.
height_at, end = sympy.lambdify(θ, shape), float(largest)


def skewed_offset(rng):
    while True:
        offset = end * rng.random()
        if rng.random() * height_at(end) <= height_at(offset):
            return offset


assert end == offsets.LARGEST_OFFSET
assert all(math.isclose(offsets.density(t), height_at(t)) for t in (0, 0.4, 0.8))
ends = []
for seed in range(400):
    keys = draw_keys(rectangles, skewed_offset, np.random.default_rng(seed))
    schedule = offsets.round_with_offsets(rectangles, seed).check()
    assert schedule == run_by_keys(late, *keys)
    ends.append(schedule.end)
parts = np.array(ends) / np.array(rectangles.C, dtype=float) / float(offsets.RATIO)
margins = SIGMAS * parts.std(axis=0) / math.sqrt(len(parts))
assert all(parts.mean(axis=0) + margins <= 1)
passed(
    "Theorem 14.6",
    "sampled",
    "each job of the example, in draws on which the library agrees with this chapter",
    cases=len(ends),
    error=f"at most {max(margins):.1%} of the bound, which is {SIGMAS} standard errors",
    tightest=max(parts.mean(axis=0)),
)

# %% [markdown]
# ### Long horizons
#
# Theorem 14.6 holds for any feasible rectangles, so the grid of
# [Chapter 9](09_long_horizons.ipynb) can serve here too, for a factor $1 + \varepsilon$. It keeps
# its step $\delta$, but the release dates change three things.
#
# - **The grid** on machine $i$ begins at the least $r_j + p_{ij}$, and holds the release dates too.
# - **The last start** no longer comes from Smith's rule. Some optimal schedule leaves no needless
#   gap, so a machine is done by the last release date plus all the work that it could get.
# - **The LP charges** $\max\bigl(r_j,\ s / (1 + \varepsilon)\bigr)$ for a start at $s$, which is
#   still at least $s / (1 + \varepsilon)$.
#
# Delay that schedule onto the grid, as there. A job either starts at its release date, which is no
# later than before, or waits for the job before it and then for a grid point. So again the $k$-th
# job starts at most $(1 + \delta)^{k-1} \le 1 + \varepsilon$ times as late, and is charged no more
# than its old start. The LP's value is therefore at most the optimum, and its rectangles cost at
# most $1 + \varepsilon$ times that value. (The library also leaves out starts so late that the job
# alone would have cost more than a whole greedy schedule. No optimal schedule needs them.)

# %%
# Long durations, with release dates that are far shorter, as long, or far longer.
TOLERANCE = 1 + Fraction(1, 10**6)  # the solver's
used, rng = [], np.random.default_rng(3)
for latest in [10, 10**6, 10**6, 10**8]:
    times, dates = rng.integers(10**5, 10**6, (5, 2)), rng.integers(latest, size=5)
    instance = twct.Instance(times, rng.integers(1, 9, 5), releases=dates)
    best = twct.solve(instance, "exact").objective
    for ε in Fraction(1), Fraction(1, 4):
        lp = unrelated_grid.solve_lp(instance, ε)
        assert under_capacity(lp) and lp.value <= (1 + ε) * lp.bound * TOLERANCE
        used.append(lp.bound / best)
assert max(used) <= 1
scope = "the grid LP's value is at most the optimum, and its rectangles are feasible"
passed("Theorem 14.6, long horizons", "exact", scope, cases=len(used), tightest=max(used))

# %% [markdown]
# ### In practice
#
# The algorithm `im-li` keeps the best of several draws, and reports the ratio only once that very
# schedule meets it against the LP's bound. If there are release dates, it must not tidy the
# machines by Smith's rule, as `li-unrelated` does (Exercise 14.6).

# %%
twct.solve(late, "im-li")

# %% [markdown]
# Here are ten random instances, each with eight jobs on two machines. A single draw's cost is
# averaged over 40 seeds. As so often, the better worst case makes little difference to a typical
# one.


# %% tags=["hide-input"]
# Tabulate costs over the optimum.
def mean_cost(lp, draw_offset):
    draws = (draw_keys(lp, draw_offset, np.random.default_rng(seed)) for seed in range(40))
    return np.mean([run_by_keys(lp.instance, *keys).cost for keys in draws])


ratios, rng = defaultdict(list), np.random.default_rng(2)
for _ in range(10):
    plain = random_unrelated(8, 2, seed=rng)
    instance = twct.Instance(plain.times, plain.w, releases=rng.integers(0, 10, 8).tolist())
    lp, best = time_indexed.solve_lp(instance), twct.solve(instance, "exact").objective
    costs = {
        "the LP": lp.value,
        "one draw, uniform": mean_cost(lp, lambda rng: rng.random()),
        "one draw, Im and Li's": mean_cost(lp, skewed_offset),
        "`im-li`": twct.solve(instance, "im-li").objective,
    }
    for name, cost in costs.items():
        ratios[name].append(float(cost / best))
table(
    ["cost / optimum", "least", "mean", "greatest"],
    [(name, min(own), np.mean(own), max(own)) for name, own in ratios.items()],
)

# %% [markdown]
# ## Summary
#
# - An assignment's cost is a sum over pairs of jobs. The quadratic program makes it convex, the
#   semidefinite program gives each pair a variable, and the configuration LP each set.
# - The configuration LP is the strongest, and the quadratic program the weakest. Rectangles and the
#   semidefinite program lie between, and neither is stronger than the other.
# - Any offers $u$ give a lower bound, through one knapsack per machine.
# - With release dates a job waits for idle time as well as for work. Uniform offsets give 2, and
#   making small offsets rarer gives 1.8786.
#
# ## Exercises
#
# ### Exercise 14.1 (★, hand)
#
# Five jobs of weight 1 and duration 1 have two equal machines. What is the quadratic value?

# %% tags=["starter"]
equal_jobs_value = ...  # a number
check("14.1", equal_jobs_value)

# %% [markdown]
# #### Solution

# %% [markdown]
# Here $c \cdot x = 5$ for all shares, and $x_i^\top D^i x_i$ is the square of machine $i$'s load.
# The squares are least when both loads are $\frac52$. Then $Z = \frac12 (5 + \frac{25}{2})$, which
# is $\frac{35}{4}$. The optimum is 9.

# %%
equal_jobs_value = Fraction(35, 4)
assert math.isclose(quadratic(twct.Instance([[1, 1]] * 5))[0], equal_jobs_value, abs_tol=1e-3)
assert check("14.1", equal_jobs_value)

# %% [markdown]
# ### Exercise 14.2 (★, hand)
#
# Find offers $u_a$ and $u_b$ for which Lemma 14.4 proves that no schedule of the two jobs at the
# start of this chapter costs less than 7.

# %% tags=["starter"]
offers = ...  # [u_a, u_b]
check("14.2", offers)

# %% [markdown]
# #### Hint

# %% [markdown]
# If the bound is to equal an optimal schedule's cost, each machine's set in that schedule must be
# one of its cheapest. There are three optimal schedules.

# %% [markdown]
# #### Solution

# %% [markdown]
# In one optimal schedule M1 is empty, and in the others it has just one job. So those three sets
# must tie at price 0, which gives $u_a = 3$ and $u_b = 6$. On M2 the sets $\{a\}$, $\{b\}$ and
# $\{a, b\}$ then all have price $-2$, and the bound is $9 + 0 - 2$.

# %%
offers = [3, 6]
assert check("14.2", offers)

# %% [markdown]
# ### Exercise 14.3 (★★, code)
#
# Build an instance of at most eight jobs whose optimum is over $1.3$ times its quadratic value.
# Give shares that prove it, with a row for each machine and a column for each job.

# %% tags=["starter"]
hard_instance = ...  # a twct.Instance, with a row of durations per job; None means "cannot run"
hard_shares = ...  # hard_shares[i][j] is the share of job j on machine i
check("14.3", hard_instance, hard_shares)

# %% [markdown]
# #### Hint

# %% [markdown]
# $Z$ misses half of a job that is spread thinly, and $c \cdot x$ misses all waiting. Give each
# something to miss, on separate machines.

# %% [markdown]
# #### Solution

# %% [markdown]
# All weights are 1. Confine $k$ unit jobs to one machine, and spread a job of length $k^2$ evenly
# over $k$ others. Then $c \cdot x$ and $Z$ are both $k^2 + k$, while the optimum is
# $k^2 + k(k + 1)/2$. The ratio tends to $3/2$, and is $4/3$ for $k = 5$. That this gap is $3/2$ is
# a result of [Bansal, Srinivasan and Svensson](bibliography.md#BSS16), and as far as we know the
# instance is theirs too.

# %%
hard_instance = twct.Instance([[1] + [None] * 5] * 5 + [[None] + [25] * 5])
hard_shares = [[1] * 5 + [0]] + [[0] * 5 + [Fraction(1, 5)]] * 5
assert check("14.3", hard_instance, hard_shares)

# %% [markdown]
# ### Exercise 14.4 (★★, hand)
#
# Perhaps it is enough to drop the large offsets. What ratio does Theorem 14.6 give if $\theta$ is
# uniform on $[0, \frac45]$?

# %% tags=["starter"]
cut_off_ratio = ...  # a number
check("14.4", cut_off_ratio)

# %% [markdown]
# #### Solution

# %% [markdown]
# As $\varphi$ tends to 0, the quotient tends to the density at 0, which is $\frac54$. It is smaller
# everywhere else, so $\rho = \frac54$. The other term is $\frac94 \cdot \frac25$, which is less. So
# the ratio is $\frac94$, and worse than before.

# %%
cut_off_ratio = Fraction(9, 4)
assert cut_off_ratio == analyse(sympy.Integer(1), sympy.Rational(4, 5))[-1]
assert check("14.4", cut_off_ratio)

# %% [markdown]
# ### Exercise 14.5 (★★, proof)
#
# Suppose that we minimise $Z$ alone. Show that independent rounding costs at most $2 Z(x)$, and
# that no rounding can promise a smaller factor.

# %% [markdown]
# #### Hint

# %% [markdown]
# Compare the second term of Theorem 14.3 with the first term of $Z$. For the other half, one job is
# enough.

# %% [markdown]
# #### Solution

# %% [markdown]
# The second term is at most $\frac12 c \cdot x$, and that is at most $Z(x)$. A single unit job,
# spread evenly over $m$ machines, has $Z = \frac12 + \frac1{2m}$, while every schedule costs 1.

# %%
thin, _ = Z_and_linear(twct.Instance([[1] * 10]), as_shares(np.ones((10, 1))))
assert thin == Fraction(1, 2) + Fraction(1, 20)

# %% [markdown]
# ### Exercise 14.6 (★★, hand)
#
# Find an instance with one machine and at most four jobs, on which running the jobs in the order of
# Smith's rule, each as early as its release date allows, costs over three times the optimum. No two
# jobs may tie in $p_j / w_j$.

# %% tags=["starter"]
smith_trap = ...  # twct.Instance(durations, weights, releases=..., machines=1)
check("14.6", smith_trap)

# %% [markdown]
# #### Solution

# %% [markdown]
# Let a short, light job be released very late, with a slightly better ratio than a heavy job that
# is there from the start. The heavy job then waits for it on an idle machine.

# %%
smith_trap = twct.Instance([1, 11], [1, 10], releases=[100, 0], machines=1)
assert check("14.6", smith_trap)
