"""Faults in the time-indexed LP and in Theorems 1.1 and 1.2, the paper's misprints among them."""

import importlib

import pytest

LISTS = "book/01_list_scheduling.py"
LP = "book/02_time_indexed_lp.py"
IDENTICAL = "book/03_identical_machines.py"
UNIT = "book/04_unit_jobs.py"
TIME_INDEXED = "twct/relax/time_indexed.py"


def test_algorithm_1_never_looks_back_at_a_gap(caught):
    old = "start = profile.first_gap(start, p)"
    new = "start = max([start, *(end[a] - instance.p[a] for a in end)]); " + old
    caught("twct/listing.py", old, new, chapter=LISTS, by='passed("Algorithm 1"')


def test_smiths_ratio_is_upside_down(caught):
    old, new = "Fraction(p, w) if w else", "Fraction(w, p) if w else"
    caught("twct/listing.py", old, new, chapter=LISTS, by='passed("Smith')


def test_grahams_guarantee_is_too_good(caught):
    old, new = "2 - 1 / instance.m if", "2 - 2 / instance.m if"
    caught("twct/algorithms/classic.py", old, new, chapter=LISTS, by='"Graham\'s bound"')


def test_the_lp_has_no_precedence_rows(caught):
    caught(LP, "model += started <= finished", "pass", by="Claim 2.1")


@pytest.mark.parametrize("window", ["u < t < u + p", "u <= t < u + p - 1", "u <= t <= u + p"])
def test_the_capacity_window_is_off_by_one(caught, window):
    # The last window is too strict: its solutions are feasible, but it is no lower bound.
    caught(LP, "u <= t < u + p]", f"{window}]", by="The LP is a relaxation")


def test_the_horizon_is_never_lengthened(caught):
    old, new = "if all(yj[-1] == 1 for yj in y):", "if True:"
    caught(TIME_INDEXED, old, new, chapter=LP, by="The compact LP")


@pytest.mark.parametrize(
    ("old", "new", "x", "complaints"),
    [
        ("h < 0 or ", "", ({3: 1.5, 5: -0.5}, {4: 1}), 1),
        ("s < r[j] or ", "s < 0 or ", ({2: 1}, {4: 1}), 1),
        ("t > T or ", "", ({3: 1}, {9: 1}), 1),
        ("done(j, t - p[k])", "done(j, t - p[k] + 1)", ({3: 1}, {3: 1}), 1),
        ("done(j, t - p[k])", "done(j, t - p[k] - 1)", ({3: 1}, {4: 1}), 0),
    ],
    ids=["negative height", "release date", "horizon", "precedence lax", "precedence strict"],
)
def test_violations_misjudges_one_rule(caught, old, new, x, complaints):
    def check(twct):
        # The third job only makes the horizon 6, and breaks no rule.
        instance = twct.Instance([2, 1, 2], precedence=[(0, 1)], machines=4, releases=[1, 0, 0])
        rectangles = importlib.import_module("twct.relax.time_indexed").Rectangles
        assert len(rectangles(instance, (*x, {2: 1})).violations()) == complaints

    caught(TIME_INDEXED, old, new, check=check)


def test_the_compact_lp_lets_a_job_overlap_its_predecessor(caught):
    old = "lp.require(y[j][k] <= started(a, s - p[a]))"
    new = "lp.require(y[j][k] <= started(a, s - p[a] + 1))"

    def check(twct):
        instance = twct.Instance([1] * 5, [0, 0, 0, 1, 0], [(0, 3), (1, 3), (2, 3)], machines=2)
        assert twct.solve(instance, "li-unit").lower_bound > 2.33  # the LP's value is 7/3

    caught(TIME_INDEXED, old, new, check=check)


def test_theta_is_counted_from_the_end_of_the_job(caught):
    old, new = "return [C - (1 - θ) * p for", "return [C - θ * p for"
    caught(IDENTICAL, old, new, by="Lemma 2.3")


def test_the_idle_bound_lacks_its_factor(caught):
    old, new = "lp.C[stop.star] / (1 - low)", "lp.C[stop.star] / (1 - 0.8 * low)"
    caught(IDENTICAL, old, new, by="Lemma 2.3")


def test_a_job_starts_later_than_it_could(caught):
    caught(IDENTICAL, "s += 1", "s += 2", by="Lemma 2.2")


def test_the_key_lemma_claims_a_twentieth_too_much(caught):
    old, new = "integral / (lp.instance.m * C)", "integral / (0.95 * lp.instance.m * C)"
    caught(IDENTICAL, old, new, by="Lemma 2.5")


@pytest.mark.parametrize(
    ("where", "old", "new"),
    [
        ("twct/rounding/identical.py", "RATIO = 2 + 2 * math.log(2)", "RATIO = 3.38"),
        ("twct/algorithms/identical.py", "(instance) else 4)", "(instance) else 3.5)"),
    ],
)
def test_the_library_reports_a_ratio_that_was_not_derived(caught, where, old, new):
    caught(where, old, new, chapter=IDENTICAL, by="Theorem 1.1, the constant")


def test_the_librarys_algorithm_1_leaves_a_machine_unused(caught):
    old, new = "Profile(instance.m)", "Profile(min(instance.m, 3))"
    caught("twct/listing.py", old, new, chapter=IDENTICAL, by="def expected_ends")


def test_the_library_sweeps_past_a_crossing(caught):
    old, new = "reach = s + HALF * p", "reach = s + HALF * p / 4"
    caught("twct/rounding/identical.py", old, new, chapter=IDENTICAL, by="def expected_ends")


def test_jobs_go_by_non_increasing_key_as_section_1_prints(caught):
    old, new = "key=lambda j: M[j]", "key=lambda j: -M[j]"
    # A job's turn then comes before its predecessor has an end.
    caught(LISTS, old, new, by="def job_driven", raises=KeyError)


def test_j_theta_uses_the_schedules_completion_time_as_printed(caught):
    old, new = "if key <= lp.C[star])", "if key <= rounded(lp, θ)[star])"
    caught(IDENTICAL, old, new, by="Lemma 2.5")


def test_the_idle_factor_is_as_the_closing_remark_prints(caught):
    old, new = "sympy.log(1 / (1 - c)) / c", "sympy.log(1 / c) / c"
    caught(IDENTICAL, old, new, by="The cut-off 1/2")


def test_completion_times_lack_the_factor_t_as_section_3_prints(caught):
    old, new = "sum((t * h for t, h in xj.items())", "sum((h for t, h in xj.items())"
    caught(TIME_INDEXED, old, new, chapter=UNIT, by="Theorem 1.2")


def test_capacity_lacks_the_factor_m_as_section_3_prints(caught):
    old, new = "== lp.instance.m * lp.C[star]", "<= lp.C[star]"
    caught(UNIT, old, new, by="the reduction")


def test_a_theta_point_is_the_last_time_and_not_the_first(caught):
    old, new = (
        "min(t for t in xj if lp.done(j, t) >= θ)",
        "max(t for t in xj if lp.done(j, t) >= θ)",
    )
    caught(UNIT, old, new, by="sweep.pieces")


def test_depth_counts_arrows_and_not_jobs(caught):
    old = "a[j] = 1 + max((a[i] for i in instance.preds[j]), default=0)"
    new = "a[j] = max((a[i] + 1 for i in instance.preds[j]), default=0)"
    caught(UNIT, old, new, by="Lemma 3.2")
