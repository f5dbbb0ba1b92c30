# %% [markdown]
# # 11. Your own instances
#
# The time-indexed LP is comfortable up to about a hundred jobs. A real project or workflow may have
# a hundred thousand. This chapter shows how to hand one to `twct.solve`, and why you can believe
# what it says about the distance from the optimum.
#
# No theorem of the paper is proved here. We borrow its picture of a schedule as a pile of
# rectangles ([Chapter 2](02_time_indexed_lp.ipynb)) and its rounding
# ([Chapter 3](03_identical_machines.ipynb)), and give up the worst-case ratio for something that is
# more use on a given day: a **proved gap for the instance at hand**, which says by how much the
# schedule's cost exceeds a lower bound. The [notation](notation.md) is that of those chapters.
#
# ## Bring a spreadsheet
#
# A job table needs a column of names and a column of durations. Weights, predecessors and release
# dates are optional. Here is one as a spreadsheet in continental Europe might save it, with a
# title, semicolons, decimal commas and a column that is none of our business.

# %% tags=["hide-input"]
# Imports
import math
import tempfile
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import twct
from twct import examples, listing, plot
from twct.engine import find_certificate
from twct.notebook import check, passed, show
from twct.pools import machine_pools
from twct.proof.certificate import Midpoints, Prices, Ramp, Rewards, Tangent, Transfer
from twct.proof.checker import Checker
from twct.relax.time_indexed import solve_lp
from twct.whole import Whole

# %%
sheet = """\
Kitchen refit
Task;Duration;Weight;Depends on;Trade
strip out;1,5;1;;builder
plumbing;2;2;strip out;plumber
wiring;2,5;1;strip out;electrician
build units;4;1;;joiner
plaster;1,5;1;plumbing, wiring;builder
fit units;2;3;plaster, build units;joiner
paint;1;1;plaster;builder
cook;0;10;fit units;
"""
with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as notes:
    Path(folder, "kitchen.csv").write_text(sheet)
    kitchen = twct.read(Path(folder, "kitchen.csv"), machines=2)
    print(*(str(note.message).rpartition(": ")[2] for note in notes), sep="\n")
kitchen

# %% [markdown]
# `twct.read` warns of a column that it ignores, and refuses what it cannot read for certain. The
# last row has duration 0. It is a *milestone*, which needs no machine and is reached as soon as it
# is ready.

# %%
plan = twct.solve(kitchen)
plan

# %% tags=["hide-input"]
# The kitchen's schedule
assert plan.schedule.start.count(0) == 1  # as the caption says
show(
    plot.gantt(plan.schedule),
    "The kitchen's seven jobs on two machines, and the milestone.",
    caption="The optimum leaves a machine idle at first. To build the units there would hold up "
    "the wiring, and the jobs behind it.",
    key="kitchen",
)

# %% [markdown]
# The lower bound meets the cost, so this plan is optimal. We come to certificates in a moment.
#
# All this takes one line in a terminal, for `.csv`, `.xlsx` and the
# [usual formats of task graphs](reference/formats.md):
#
# ```text
# twct solve kitchen.csv --machines 2 --output plan.csv --gantt plan.png
# ```
#
# Give `--speeds 1,1,2` for related machines, or a column `duration:NAME` for each unrelated one.
# Add `--time-limit 60` to spend more effort, or several files to get a row for each.
#
# ## A few thousand tasks
#
# To factorise a large matrix on many cores, one cuts it into tiles. Each step of Cholesky's method
# then becomes a swarm of small tasks of four kinds, each of which waits for the tiles that it
# reads.

# %%
cholesky = examples.tiled_cholesky(tiles=23, machines=16)
reports = []
result = twct.solve(cholesky, progress=lambda cost, bound: reports.append((cost, bound)))
result

# %% tags=["hide-input"]
# The schedule by kind of task, and its first moments enlarged
kinds = {"potrf": "#000000", "trsm": "#EE8866", "syrk": "#EEDD88", "gemm": "#77AADD"}
colours = [kinds[name.split()[0]] for name in cholesky.jobs]
_, (whole, opening) = plt.subplots(2, figsize=(7.5, 6.5))
for ax in whole, opening:
    plot.gantt(result.schedule, ax, colours=colours)
opening.set_xlim(0, 100)
opening.set_title("The first 100 units of time", loc="left")
whole.legend(
    [plt.Rectangle((0, 0), 1, 1, color=colour) for colour in kinds.values()],
    ["factorise", "solve", "update the diagonal", "update the rest"],
    loc="lower left",
    bbox_to_anchor=(0, 1),
    ncols=4,
)
show(
    whole,
    "Sixteen machines are busy from nearly the start to nearly the end. Short tasks lead.",
    caption="The whole schedule, and its opening. Once the first tile is factorised, no machine "
    "waits for long.",
    key="cholesky",
)

# %% [markdown]
# No schedule of these {eval}`f"{cholesky.n:,}"` tasks is more than {eval}`f"{result.gap:.2%}"`
# cheaper than this one. That is a claim about *all* schedules, and the time-indexed LP that we know
# for such claims would have over a million variables here. So `solve` backs the claim with a
# **certificate**: a list of whole numbers, from which a short program derives the bound in exact
# arithmetic, with no solver.

# %%
twct.check(result.schedule, result.certificate).lower_bound

# %% [markdown]
# In a terminal, `twct solve --certificate proof.json` saves it and `twct check` reads it
# ([the format](reference/certificates.md)). The rest of the chapter explains what those numbers
# mean. It then checks them once more, with code that calls no part of the library's checker.
#
# ## Put a price on time
#
# Count time in a unit that makes all durations and release dates whole. Starting each job as early
# as its machine and its predecessors allow does no harm, so we consider only whole start times.
#
# What makes scheduling hard is that jobs compete for machines and wait for each other. We remove
# both difficulties, and charge for them.
#
# - Slot $t$ has a **price** $\pi_t \ge 0$. A job pays for each slot under its rectangle.
# - A precedence $j \prec k$ has a **transfer** $\lambda_{jk} \ge 0$. Job $j$ pays that much for
#   each unit of its completion time, and $k$ is refunded as much for each unit of its start time.
#   In effect, $k$ hands some of its weight to $j$, to hurry it along.
#
# If job $j$ starts at $s$, its bill is
#
# $$
# \begin{aligned}
# B_j(s) = {} & \Bigl(w_j + \sum_{k} \lambda_{jk}\Bigr)(s + p_j) \\
# & - s \sum_{i} \lambda_{ij} + \sum_{s < t \le s + p_j} \pi_t .
# \end{aligned}
# $$
#
# :::{admonition} Lemma (the price bound)
# Suppose that no schedule starts job $j$ before its **head** $h_j$, and that some optimal schedule
# ends by $T$. For any prices and transfers, the optimum is at least
#
# $$
# \sum_j \ \min_{h_j \le s \le T} B_j(s) \;-\; m \sum_t \pi_t .
# $$
# :::
#
# **Proof.** Add up the bills in that optimal schedule. The weights give its cost. A precedence
# contributes $\lambda_{jk}(C_j - S_k) \le 0$, and a slot is paid for at most $m$ times. So the
# bills come to at most the optimum plus $m \sum_t \pi_t$. And no job pays less than its least
# bill. ∎
#
# This is weak duality for the LP of Chapter 2, with Claim 2.1 in place of its precedence rows. Its
# charm is that *any* non-negative numbers will do. They can come from a method that is approximate,
# unfinished or even wrong, and the bound is still true.


# %%
def bill(jobs, π, λ, j, s):
    gained = sum(λ.get((j, k), 0) for k in jobs.succs[j])
    refund = sum(λ.get((i, j), 0) for i in jobs.preds[j])
    return (jobs.w[j] + gained) * (s + jobs.p[j]) - refund * s + sum(π[s : s + jobs.p[j]])


def price_bound(jobs, π, λ, h):
    T = max(jobs.r) + sum(jobs.p)
    least = (min(bill(jobs, π, λ, j, s) for s in range(h[j], T + 1)) for j in range(jobs.n))
    return sum(least) - jobs.m * sum(π)


# %% [markdown]
# With many jobs, good prices change slowly, so the library looks for ones that are linear between a
# few dozen *knots*. The LP that finds them has a row per knot and not per slot, whatever the
# horizon. We take the six jobs of Chapter 2, and read $\pi$ and $\lambda$ from a certificate.
# `solve` keeps the best of several kinds, so we ask `find_certificate` for this one. It holds
# numerators over one denominator, and lists the prices in linear pieces. For heads we take the
# longest chains of predecessors, `example.heads`.


# %%
def slot_prices(pieces, one):
    return [Fraction(first + slope * k, one) for size, first, slope in pieces for k in range(size)]


def transfers(argument):
    return {(j, k): Fraction(amount, argument.denominator) for j, k, amount in argument.transfers}


example = examples.six_jobs()
argument = find_certificate(example, Prices).argument
π, λ = slot_prices(argument.tariffs[0].pieces, argument.denominator), transfers(argument)
example_bound = price_bound(example, π, λ, example.heads)

# %% tags=["hide-input"]
# The prices, and each job's bill
_, (left, right) = plt.subplots(1, 2, figsize=(7.5, 3.2), width_ratios=[2, 3])
left.bar(np.arange(len(π)) + 0.5, [float(price) for price in π], 0.9, color="#888888")
left.set(xlabel="time", ylabel="price of a slot")
for j, name in enumerate(example.jobs):
    starts = range(example.heads[j], 15)
    bills = [float(bill(example, π, λ, j, s)) for s in starts]
    right.plot(starts, bills, color=plot.colour(j), lw=2.5, label=name)
    size = 12 - 1.5 * j  # so that a dot does not hide an earlier one
    right.plot(starts[np.argmin(bills)], min(bills), "o", c=plot.colour(j), mec="black", ms=size)
right.set(xlabel="start time s", ylabel="bill $B_j(s)$")
right.legend(loc="center left", bbox_to_anchor=(1, 0.5))
show(
    left,
    "Only the early slots have a price. A dot marks the least of each job's bill.",
    caption="The crowded early slots are dear (left), so a job may lose nothing by waiting a while "
    "(right). The bound is the sum of the dots, less the price of all capacity.",
    key="prices-and-bills",
)

# %% [markdown]
# Each job weighs dear early slots against the cost of waiting, and takes the dot. These prices
# prove a bound of {eval}`f"{float(example_bound):.1f}"`. The full LP gives
# {eval}`f"{float(solve_lp(example).value):.1f}"`, and the optimum is
# {eval}`twct.solve(example, "exact").objective`.
#
# ### Better heads
#
# A job cannot start before its longest chain of predecessors is done. Nor can it start before any
# *set* $A$ of its ancestors is done. An ancestor's **lag** $\ell_a$ is the duration of the longest
# chain strictly between it and our job $j$. The work of $A$ begins no sooner than its least head,
# takes at least $p(A)/m$, and is followed by at least its least lag. So
#
# $$
# S_j \ge \min_A h_a + \frac{p(A)}{m} + \min_A \ell_a .
# $$
#
# Start times are whole, so we may round the middle term up, and take the result as a new head.
#
# The same pile of work gives a second inequality, a **join**. The pile must end by
# $S_j - \min_A \ell_a$. Even if it is pushed against that time, its centre of mass lies $p(A)/2m$
# earlier. So
#
# $$
# S_j \ge \frac{\sum_A p_a M_a}{p(A)} + \frac{p(A)}{2m} + \min_A \ell_a ,
# $$
#
# where $M_a = (S_a + C_a)/2$ is a job's midpoint. A join is linear in starts and completions, like
# a precedence, and it enters the bills in the same way, with a multiplier of its own. A certificate
# only names the sets $A$. The checker works out the rest.

# %% tags=["hide-input"]
# Six jobs feed one, through a chain
fan = twct.Instance(
    [2, 2, 2, 2, 2, 2, 2, 2],
    precedence=[*((name, "g") for name in "abcdef"), ("g", "j")],
    machines=2,
    releases=[1] * 6 + [0, 0],
    jobs=[*"abcdefgj"],
)
ax = plot.gantt(listing.smith(fan))
for left_end, right_end, label in (0, 1, "head"), (1, 7, "load $p(A)/m$"), (7, 9, "lag"):
    where = {"xycoords": ax.get_xaxis_transform(), "annotation_clip": False}
    ax.annotate("", (left_end, 1.04), (right_end, 1.04), arrowprops={"arrowstyle": "<->"}, **where)
    ax.annotate(label, ((left_end + right_end) / 2, 1.09), ha="center", **where)
ax.set_title("")
show(
    ax,
    "Six jobs fill two machines from time 1 to 7. Job g follows them, and j follows g.",
    caption="Job j waits for $A = \\{a, \\dots, f\\}$. Chains alone would let it start at "
    f"{fan.heads[-1]}; the head, load and lag of $A$ add up to 9.",
    key="head-load-lag",
)

# %% [markdown]
# ### Transfers that vary in time
#
# A transfer binds only *mean* times. So the relaxation may run a heavy job partly before its
# ancestors, if it runs another part well after them, and where the weight sits on few jobs it does.
# The paper's LP forbids that slot by slot, and prices can too. Let the transfer be a function
# $\lambda_{jk}(t) \ge 0$. Job $j$ pays it for each slot before its end, and $k$ is refunded for
# each slot before its start. Since $C_j \le S_k$, the payment is still at most the refund, and the
# proof stands. A certificate may hold such *ramps*. They are slow to find and gain little, so
# `solve` does not look for them.
#
# Now we can audit the library. Its checker finds each least bill from a formula. The folded check
# takes the certificates that the library finds, and tries every start time. They must claim just
# what we can confirm, and that must never exceed the optimum.


# %% tags=["hide-input"]
# Our own reading of a certificate of prices, for any kind of machines
def power(jobs):
    """How many of the fastest machine all machines are worth."""
    speeds = [jobs.speed(i) for i in range(jobs.m)]
    return Fraction(sum(speeds), max(speeds))


def lags(jobs):
    """[j, a] is a's lag if it is an ancestor of j, and otherwise negative."""
    p = np.array(jobs.shortest)
    lag = np.full((jobs.n, jobs.n), -p.sum() - 1)
    for j in jobs.order:
        for a in jobs.preds[j]:
            lag[j] = np.maximum(lag[j], lag[a] + p[a])
            lag[j, a] = max(lag[j, a], 0)
    return lag


def heads(jobs, waits):
    """A wait names a job, and the two ancestors whose head and lag mark out its set A."""
    p, h, lag = np.array(jobs.shortest), np.array(jobs.r), lags(jobs)
    marks = {j: (first, last) for j, first, last in waits}
    for j in jobs.order:
        h[j] = max([h[j], *(h[a] + p[a] for a in jobs.preds[j])])
        if j in marks:
            first, last = marks[j]
            A = (h >= h[first]) & (lag[j] >= max(lag[j, last], 0))
            load = math.ceil(int(p[A].sum()) / power(jobs))
            h[j] = max(h[j], h[A].min() + load + lag[j, A].min())
    return h.tolist()


def linear_part(jobs, argument):
    """What the weights, transfers and joins charge for starts and for ends, and their constant."""
    on_start, on_end, constant = [0] * jobs.n, list(jobs.w), 0
    for (j, k), value in transfers(argument).items():
        on_end[j] += value
        on_start[k] -= value
    for j, A, amount in argument.joins:
        work = sum(jobs.shortest[a] for a in A)
        multiplier = Fraction(amount, argument.denominator)  # of the join times 2 p(A)
        lag = int(lags(jobs)[j, list(A)].min())
        assert multiplier >= 0 and lag >= 0
        constant += multiplier * (math.ceil(work**2 / power(jobs)) + 2 * work * lag)
        on_start[j] -= multiplier * 2 * work
        for a in A:
            on_start[a] += multiplier * jobs.shortest[a]
            on_end[a] += multiplier * jobs.shortest[a]
    return on_start, on_end, constant


def ramp_totals(jobs, argument, T):
    """[j][t] is what job j pays if it ends at t, and what it is refunded if it starts at t."""
    pays, gets = np.zeros((2, jobs.n, T + 1), dtype=object)
    lengths = [length for length, _, _ in argument.tariffs[0].pieces]
    for j, k, amounts in argument.ramps:
        assert min(amounts) >= 0 and j in jobs.preds[k]
        by_slot = np.repeat(np.array([0, *amounts, 0], dtype=object), [1, *lengths, T])
        total = np.cumsum(by_slot[: T + 1])
        pays[j] += total
        gets[k] += total
    return pays, gets


def confirm_prices(jobs, certificate):
    argument, h = certificate.argument, heads(jobs, certificate.heads)
    on_start, on_end, total = linear_part(jobs, argument)
    T = max(jobs.r) + sum(max(jobs.time(i, j) for i in range(jobs.m)) for j in range(jobs.n))
    pays, gets = ramp_totals(jobs, argument, 2 * T)
    bills = [[] for _ in jobs.jobs]
    for (c,), pieces in argument.tariffs:
        pool, prices = machine_pools(jobs)[c], slot_prices(pieces, argument.denominator)
        assert min([*prices, *transfers(argument).values()]) >= 0
        total -= len(pool) * sum(prices)
        for j in range(jobs.n):
            p = jobs.time(pool[0], j)
            for s in range(h[j], T + 1):
                timing = on_start[j] * s + on_end[j] * (s + p)
                ramps = Fraction(pays[j, s + p] - gets[j, s], argument.denominator)
                bills[j].append(timing + ramps + sum(prices[s : s + p]))
    return total + sum(map(min, bills))


def audit(instances, kind, confirm):
    """For each instance's certificate of this kind: what we confirm, as a part of the optimum."""
    parts = []
    for instance in instances:
        jobs = instance.in_ticks()
        certificate = find_certificate(jobs, kind)
        confirmed, optimum = confirm(jobs, certificate), twct.solve(jobs, "exact").objective
        assert certificate.claim == math.ceil(confirmed) <= optimum  # costs are whole numbers
        parts.append(confirmed / optimum)
    return parts


# %%
def funnel(seed):
    """A random graph whose first six jobs all lead to the last."""
    jobs = examples.random_graph(8, 2, seed=seed, max_duration=6, max_release=4, links=0.5)
    edges = [*jobs.edges, *((j, 7) for j in range(6))]
    return twct.Instance(jobs.p, jobs.w, edges, machines=2, releases=jobs.r)


bench = [funnel(seed) for seed in range(12)]
found = [find_certificate(jobs, Prices) for jobs in bench]
assert any(certificate.heads for certificate in found)  # the sets of ancestors do count,
assert any(certificate.argument.joins for certificate in found)  # and so do the joins
parts = audit(bench, Prices, confirm_prices)
passed(
    "The price bound",
    "exact",
    "certificates for eight jobs with release dates on two machines",
    cases=len(parts),
    tightest=max(parts),
)

# %%
# Half of each transfer becomes a ramp of random heights
rng, parts = np.random.default_rng(0), []
for jobs, certificate in zip(bench, found):
    plain, optimum = certificate.argument, twct.solve(jobs, "exact").objective
    heights = rng.integers(1, 4, len(plain.tariffs[0].pieces)).tolist()
    ramps = [Ramp(j, k, tuple(x * h // 4 for h in heights)) for j, k, x in plain.transfers]
    halves = [Transfer(j, k, x // 2) for j, k, x in plain.transfers]
    ramped = replace(plain, transfers=halves, ramps=ramps)
    confirmed = confirm_prices(jobs, replace(certificate, argument=ramped))
    derived = Checker(Whole(jobs), "weighted-completion").value(ramped, certificate.heads, True)
    assert derived == confirmed <= optimum
    parts.append(confirmed / optimum)
scope = "the same certificates with ramps"
passed("The price bound", "exact", scope, cases=len(parts), tightest=max(parts))

# %% [markdown]
# ## No prices at all
#
# For very large graphs even a few knots are too many, and the library first tries something
# cheaper still. Recall the last step of Lemma 2.5: a pile of area $p(A)$ and height at most $m$ has
# its centre of mass at $p(A)/2m$ or later. The centre of job $j$'s rectangles is its midpoint
# $M_j = C_j - p_j/2$. So every set $A$ of jobs has
#
# $$
# \sum_{j \in A} p_j M_j \ge \frac{p(A)^2}{2m} .
# $$
#
# Time slots have vanished. These inequalities say that the midpoints do no better than on a single
# machine of speed $m$, where the best order for any weights $e_j \ge 0$ is Smith's.
#
# Keep the transfers. Also let each job set aside a part $u_j \ge 0$ of its weight, to be charged at
# its head. What it has left is $e_j = w_j + \sum_k \lambda_{jk} - \sum_i \lambda_{ij} - u_j$.
#
# :::{admonition} Lemma (the midpoint bound)
# Let $c_j$ be the midpoints on one machine of speed $m$, in order of decreasing $e_j/p_j$. If no
# $e_j$ is negative, then the optimum is at least
#
# $$
# \begin{aligned}
# & \sum_j e_j c_j + \sum_{j \prec k} \lambda_{jk} \frac{p_j + p_k}{2} \\
# & + \sum_j u_j \Bigl(h_j + \frac{p_j}{2}\Bigr) + \sum_j w_j \frac{p_j}{2} .
# \end{aligned}
# $$
# :::
#
# **Proof.** By the definition of $e_j$, a schedule's cost is
#
# $$
# \begin{aligned}
# & \sum_j e_j M_j + \sum_{j \prec k} \lambda_{jk} (M_k - M_j) \\
# & + \sum_j u_j M_j + \sum_j w_j \frac{p_j}{2} .
# \end{aligned}
# $$
#
# Precedence bounds the second sum, and the heads the third. For the first, let $A$ run through the
# prefixes of the order. Multiply the inequality for each by the amount by which $e_j/p_j$ falls
# after it, to 0 after the last, and add up. The left sides give $\sum_j e_j M_j$. The right sides
# give $\sum_j e_j c_j$, because the $c_j$ meet each of these inequalities with equality. ∎
#
# Should an $e_j$ be negative, its term is least when $M_j$ is greatest, so we charge it at the
# horizon.


# %%
def midpoint_bound(jobs, λ, u, h):
    assert min([*λ.values(), *u]) >= 0 and all(j in jobs.preds[k] for j, k in λ)
    p, T = jobs.p, max(jobs.r) + sum(jobs.p)
    e = [w - held for w, held in zip(jobs.w, u)]
    total = sum(u[j] * h[j] + (u[j] + jobs.w[j]) * Fraction(p[j], 2) for j in range(jobs.n))
    for (j, k), value in λ.items():
        e[j] += value
        e[k] -= value
        total += value * Fraction(p[j] + p[k], 2)
    done = 0
    for j in sorted(range(jobs.n), key=lambda j: Fraction(-e[j], p[j])):
        c = (done + Fraction(p[j], 2)) / jobs.m
        total += e[j] * (c if e[j] >= 0 else T)
        done += p[j]
    return total


# %% [markdown]
# The library improves $\lambda$ and $u$ by steps that cost about one sort each. Finding them takes
# many steps, and checking them only one. We take such a certificate for the Cholesky graph, and
# hand it to the function above. Our helper `heads` adds up head, load and lag for each set of
# ancestors that the certificate names.

# %%
certificate = find_certificate(cholesky, Midpoints)
u = [Fraction(held, certificate.argument.denominator) for held in certificate.argument.held]
h = heads(cholesky, certificate.heads)
proved = midpoint_bound(cholesky, transfers(certificate.argument), u, h)

# %%
# Our own sum gives the bound that is claimed
assert certificate.claim == math.ceil(proved) <= result.objective
passed(
    "The midpoint bound",
    "exact",
    f"a certificate for {cholesky.n:,} Cholesky tasks",
    cases=1,
    tightest=proved / result.objective,
)

# %% [markdown]
# Costs are whole numbers here, so the optimum is at least {eval}`f"{math.ceil(proved):,}"`, which
# is just what the certificate claims. And no editing can make it prove something false. If we claim
# the schedule's own cost, the checker still answers with what the numbers prove.

# %%
boast = replace(certificate, claim=result.objective)
twct.check(result.schedule, boast).lower_bound

# %% [markdown]
# ## Machines that differ
#
# **Prices** carry over at once. Call machines that no job can tell apart a *pool*, and give each
# pool $c$, of $m_c$ machines, prices $\pi_{ct}$ of its own. A job's bill now depends on the pool
# too, through its duration and the prices there, and it takes the least over pools and starts. Each
# slot of pool $c$ is paid for at most $m_c$ times, so we deduct $\sum_c m_c \sum_t \pi_{ct}$. The
# proof is the same.
#
# **Heads, joins and midpoints** used one fact about machines: work gets done at a rate of at most
# $m$. Let $p_j$ be a job's duration on the machine that suits it best. On a *related* machine of
# speed $s_i$, it then gets done at the rate $s_i / s_{\max}$, and on an *unrelated* one at a rate
# of at most 1. So all three hold with $m$ replaced by $\sum_i s_i / s_{\max}$ on related machines,
# and as they stand on unrelated ones. A job may now run for longer than $p_j$, but that only puts
# its midpoint further from its start and its end, which the proofs allow.

# %%
# The same audit on related and on unrelated machines
speeds = [examples.random_graph(7, seed=s, speeds=[1, 2], max_duration=5) for s in range(5)]
rows = [examples.random_unrelated(7, 2, seed=s, max_duration=6).times for s in range(5)]
tables = [twct.Instance(times, jobs.w, jobs.edges) for times, jobs in zip(rows, speeds)]
for name, instances in ("related", speeds), ("unrelated", tables):
    parts = audit(instances, Prices, confirm_prices)
    passed(
        "The price bound",
        "exact",
        f"certificates for seven jobs with precedence on two {name} machines",
        cases=len(parts),
        tightest=max(parts),
    )

# %% [markdown]
# ### Independent jobs
#
# Without precedence or release dates only the machines are to choose, since each runs its jobs in
# Smith's order. Let $x_{ij}$ be 1 if job $j$ is on machine $i$, and otherwise 0. Of two jobs that
# share a machine, one delays the other, which costs $D^i_{jk} = \min(w_j p_{ik}, w_k p_{ij})$. So
# machine $i$ costs
#
# $$
# \frac12 \sum_j w_j p_{ij} x_{ij} + \frac12\, x_i^\top D^i x_i .
# $$
#
# This is convex in $x_i$ ([Chapter 14](14_relaxations.ipynb)), so it lies above its tangent at any
# point $y_i$: $x_i^\top D^i x_i \ge 2\, x_i^\top D^i y_i - y_i^\top D^i y_i$. The tangent is linear
# in $x$, so each job can again choose alone, and we let it take its cheapest machine. Think of
# $y_{ij}$ as a guess at the **share** of job $j$ that belongs on machine $i$.
#
# :::{admonition} Lemma (the tangent bound)
# For any shares $y$, the optimum is at least
#
# $$
# \begin{aligned}
# & \sum_j \min_i \Bigl(\frac{w_j p_{ij}}{2} + (D^i y_i)_j\Bigr) \\
# & \quad - \frac12 \sum_i y_i^\top D^i y_i .
# \end{aligned}
# $$
# :::
#
# That costs one sort for each machine, and serves for tens of thousands of jobs. For a hundred,
# there is a better bound. Offer a **reward** $u_j$ to whichever machine runs job $j$, and let each
# machine pick any set $S$ that it likes, whatever the others do.
#
# :::{admonition} Lemma (the reward bound)
# Let $\mathrm{cost}_i(S)$ be the cost of the set $S$ on machine $i$. For any rewards, the optimum
# is at least
#
# $$
# \sum_j u_j + \sum_i \min_S \bigl(\mathrm{cost}_i(S) - u(S)\bigr) .
# $$
# :::
#
# **Proof.** The sets of an optimal schedule collect each reward once. So its cost is $\sum_j u_j$
# plus the sum of its machines' $\mathrm{cost}_i(S) - u(S)$, and none of those is below its
# minimum. ∎
#
# A knapsack finds each minimum. The best rewards are the duals of the configuration LP, which
# [Chapter 15](15_iterative_rounding.ipynb) rounds.


# %%
def confirm_tangent(jobs, certificate):
    """The lemma as it stands, with a pool's share spread evenly over its machines."""
    y, pools = np.zeros((jobs.m, jobs.n), dtype=object), machine_pools(jobs)
    for c, j, amount in certificate.argument.shares:
        y[pools[c], j] = Fraction(amount, certificate.argument.denominator * len(pools[c]))
    w, slopes, curvature = np.array(jobs.w, dtype=object), [], 0
    for p, share in zip(np.array(jobs.times, dtype=object).T, y):
        Dy = np.minimum(np.outer(w, p), np.outer(p, w)) @ share
        slopes.append(w * p * Fraction(1, 2) + Dy)
        curvature += share @ Dy
    return np.min(slopes, axis=0).sum() - curvature / 2


def confirm_rewards(jobs, certificate):
    """By a table over the total length of a set."""
    u = [Fraction(x, certificate.argument.denominator) for x in certificate.argument.rewards]
    total = sum(u)
    for p in zip(*jobs.times):
        least = {0: 0}
        for j in sorted(range(jobs.n), key=lambda j: Fraction(p[j], jobs.w[j])):
            for length, net in list(least.items()):
                end = length + p[j]
                least[end] = min(least.get(end, math.inf), net + jobs.w[j] * end - u[j])
        total += min(least.values())
    return total


few = [examples.random_unrelated(24, 3, seed=s, max_duration=40) for s in range(6)]
parts = audit(few, Rewards, confirm_rewards)
scope = "certificates for 24 jobs on three unrelated machines"
passed("The reward bound", "exact", scope, cases=len(parts), tightest=max(parts))

many = examples.random_unrelated(250, 3, seed=0, max_duration=100)
tangent, cost = find_certificate(many, Tangent), twct.solve(many).objective
confirmed = confirm_tangent(many, tangent)
assert tangent.claim == math.ceil(confirmed) <= cost
scope = "a certificate for 250 jobs on three unrelated machines"
passed("The tangent bound", "exact", scope, cases=1, tightest=confirmed / cost)

# %% [markdown]
# ### The makespan
#
# The makespan is the head of a last job that waits for all others, so the inequality of head, load
# and lag bounds it. On unrelated machines the load is sharpened by *rates* $\rho_i \ge 0$ that add
# up to 1. The busiest machine works at least as long as the $\rho$-weighted mean of all machines,
# and job $j$ adds at least $\min_i \rho_i p_{ij}$ to that mean.

# %%
parts = []
for seed in range(6):
    jobs = examples.random_unrelated(9, 3, seed=seed, max_duration=30)
    spanned = twct.solve(jobs, objective="makespan")
    load = spanned.certificate.argument
    rates = load.rates or (1,) * jobs.m
    work = sum(min(rate * p for rate, p in zip(rates, jobs.times[j])) for j in load.jobs)
    confirmed = max(Fraction(work, sum(rates)), *jobs.p)  # no job has a head or a lag here
    assert spanned.certificate.claim == math.ceil(confirmed) <= spanned.objective
    parts.append(confirmed / spanned.objective)
scope = "solve's certificates for nine jobs on three unrelated machines"
passed("The makespan bound", "exact", scope, cases=len(parts), tightest=max(parts))

# %% [markdown]
# ## From the bound to a schedule
#
# These methods also yield midpoints, and those are all that Chapter 3's rounding reads. `solve`
# starts from Smith's rule. It tries several $\theta$, with the paper's job-driven list scheduling
# and with Graham's machine-driven kind, and then improves the best schedule by small random changes
# to its order. Where a few jobs carry the weight, it first *justifies* the schedule: it runs the
# list scheduling backwards from deadlines near their ends, and then forwards in the order of those
# starts, which shifts a whole project at once.
#
# Here is what it reported on the way through the Cholesky graph.

# %% tags=["hide-input"]
# The cost and the bound at each report
costs, bounds = (np.array(reports) / result.objective).T
steps = np.arange(1, len(reports) + 1)
_, ax = plt.subplots(figsize=(7, 2.8))
ax.fill_between(steps, bounds, costs, color="#DDDDDD", label="the optimum lies here")
ax.plot(steps, costs, "s-", color="C1", label="best cost")
ax.plot(steps, bounds, "o-", color="C0", label="proved bound")
ax.set(xlabel="report", ylabel="relative to the final cost", xticks=steps)
ax.legend()
show(
    ax,
    "The cost falls at the first rounding to just above the bound, and then hardly moves.",
    caption="The first report has the midpoint bound and Smith's schedule. One rounding closes "
    "most of the gap between them, and leaves the local search little to gain.",
    key="closing-the-gap",
)

# %% [markdown]
# Every point on the lower curve has passed the checker, so the run can be stopped at any moment.
#
# These relaxations are not the time-indexed LP, and Theorem 1.1 says nothing about them.
# That is why the result above has no *guarantee*. `solve` reports $2 + 2\ln 2$ only on instances
# small enough that it solved the paper's LP too. The [benchmarks](reference/benchmarks.md) measure
# it on public instances, beside the constraint solver CP-SAT.
#
# ## Closing the gap
#
# Look again at the proof of the price bound, and keep what it threw away. Call a job's bill, less
# its least bill, its **regret**. Then any schedule costs the bound, plus its jobs' regrets, plus
# the price of its idle slots, plus each transfer times the slack in its precedence. None of these
# is negative. So in a schedule that beats the best one known, every regret is less than that one's
# cost minus the bound. This rules out most start times.

# %% tags=["hide-input"]
# The starts whose regret is below the gap
best_cost = twct.solve(example).objective
gap, last = best_cost - example_bound, 20
_, ax = plt.subplots(figsize=(7, 2.6))
for j in range(example.n):
    starts = np.arange(example.heads[j], last + 1)
    bills = np.array([bill(example, π, λ, j, int(s)) for s in starts])
    kept = bills - bills.min() < gap
    ax.plot(starts[~kept], [j] * sum(~kept), "x", color="#AAAAAA")
    ax.plot(starts[kept], [j] * sum(kept), "o", color=plot.colour(j), mec="black", ms=9)
ax.set_yticks(range(example.n), example.jobs)
ax.set(xlabel="start time", ylabel="job", xticks=range(0, last + 1, 2), ylim=(5.6, -0.6))
show(
    ax,
    "Each of the six jobs keeps at most four early start times, and the rest are crossed out.",
    caption=f"A schedule of the six jobs that cost less than {best_cost} could use only the dots.",
    key="starts-ruled-out",
)

# %% [markdown]
# The algorithm `exact` searches what is left, by branch and bound or by a small integer program.
# For independent jobs it rules starts out by the rewards in the same way. The branch and bound
# works in whole numbers, but for the integer program we take the word of a floating-point solver.
#
# Neither leaves a short proof behind. So where a search, or the paper's LP, had the last word, the
# certificate proves less than the reported bound, and the result says so.

# %%
twct.solve(example, "exact")

# %% [markdown]
# ## Summary
#
# - `twct.read` and `twct.solve` take a spreadsheet to a checked schedule and a proved gap.
# - Prices on slots and transfers of weight let each job choose its rectangle alone. Any such
#   numbers prove a bound.
# - The centre-of-mass argument of Lemma 2.5 gives a bound with no time slots in it, at the cost of
#   a sort.
# - On unrelated machines each has its own prices. Independent jobs also have a tangent, or rewards.
# - Finding a certificate takes floating point and heuristics. Checking it takes neither.
#
# ## Exercises
#
# ### Exercise 11.1 (★, hand)
#
# Three jobs of duration 1 and weight 1 share one machine. What bound do the prices 0, 0, 0 prove?
# Find prices that prove the optimum.

# %% tags=["starter"]
free_bound = ...  # what the prices 0, 0, 0 prove
good_prices = ...  # a list, from the first slot on
check("11.1", free_bound, good_prices)

# %% [markdown]
# #### Solution

# %% [markdown]
# With no prices every job takes the first slot, which proves 3. With prices 2, 1, 0 each of the
# three slots costs 3, so the bound is $3 \cdot 3 - (2 + 1) = 6 = 1 + 2 + 3$.

# %%
free_bound, good_prices = 3, [2, 1, 0]
assert check("11.1", free_bound, good_prices)

# %% [markdown]
# ### Exercise 11.2 (★★, hand)
#
# On one machine, a job of duration 3 and weight 0 precedes one of duration 1 and weight 4. A third
# job, of duration 1 and weight 2, is free. Find a transfer for which the midpoint bound, with
# $u = 0$, equals the optimum.

# %% tags=["starter"]
transfer = ...  # a number
check("11.2", transfer)

# %% [markdown]
# #### Solution

# %% [markdown]
# The pair runs as a block, so give its two jobs the same ratio $e_j/p_j$, with $\lambda = 3$. The
# free job goes first, and the midpoints are 0.5, 2.5 and 4.5. The bound is
# $(2 \cdot 0.5 + 3 \cdot 2.5 + 1 \cdot 4.5) + 3 \cdot 2 + 3 = 22$, and that order costs
# $2 \cdot 1 + 4 \cdot 5 = 22$. Any $\lambda$ from 3 to 4 keeps that order, and gives the same.

# %%
block = twct.Instance([3, 1, 1], [0, 4, 2], [(0, 1)], machines=1)
assert all(midpoint_bound(block, {(0, 1): λ}, [0] * 3, [0] * 3) == 22 for λ in (3, 4))
assert twct.solve(block).objective == 22
transfer = 3
assert check("11.2", transfer)

# %% [markdown]
# ### Exercise 11.3 (★★, code)
#
# Spoil the example's prices: multiply each by a random factor between 0 and 2, two hundred times
# over. What happens to the bound? Then find prices, some of them negative, that "prove" more than
# the optimum with no transfers at all.


# %% tags=["starter"]
def spoil(prices, rng):
    raise NotImplementedError


false_prices = ...  # a list, from the first slot on
check("11.3", spoil, false_prices)

# %% [markdown]
# #### Solution

# %% [markdown]
# The bound stays true, and here it only gets weaker. A negative price on a slot that nobody wants
# is money for nothing, and "proves" whatever we like. The proof needed $\pi_t \ge 0$ to pass from
# "paid for at most $m$ times" to an inequality.


# %%
def spoil(prices, rng):
    return [price * rng.uniform(0, 2) for price in prices]


rng, optimum = np.random.default_rng(0), twct.solve(example, "exact").objective
spoilt = [price_bound(example, spoil(π, rng), λ, example.heads) for _ in range(200)]
assert max(spoilt) < example_bound <= optimum
print(f"from {min(spoilt):.0f} to {max(spoilt):.0f}, and the optimum is {optimum}")
false_prices = [0] * 40 + [-100]
assert check("11.3", spoil, false_prices)


# %% [markdown]
# ### Exercise 11.4 (★★★, proof)
#
# Show that no prices and transfers prove more than the value of the time-indexed LP, if the heads
# come from chains alone. Why can the heads of this chapter do better than that LP?

# %% [markdown]
# #### Hint

# %% [markdown]
# Bill a fractional schedule: each rectangle in proportion to its height. For the second part, let
# many jobs precede one.

# %% [markdown]
# #### Solution

# %% [markdown]
# Take an optimal solution $x$ of the LP, and bill each rectangle in proportion to its height. No
# rectangle starts before its chain head, and a job's heights add up to 1, so each job pays at least
# its least bill. The transfers contribute at most 0 by Claim 2.1, and each slot is covered to a
# height of at most $m$. So the proof of the price bound goes through, with the LP's value in place
# of the optimum.
#
# The LP lets a *part* of a job start once the same part of each ancestor is done, and so without
# waiting for their whole load. Let six unit jobs precede a seventh, on two machines. It cannot end
# before time 4, but the LP gets parts of it done sooner.

# %%
join = twct.Instance([1] * 7, [0] * 6 + [1], [(j, 6) for j in range(6)], machines=2)
assert solve_lp(join).value < price_bound(join, [], {}, heads(join, [(6, 0, 0)])) == 4
print(f"the LP's value is {solve_lp(join).value}")
