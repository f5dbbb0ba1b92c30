"""Faults in Chapters 14 and 15, and in the library's versions of their algorithms."""

import pytest

CHAPTER_14 = "book/14_relaxations.py"
CHAPTER_15 = "book/15_iterative_rounding.py"

DERIVATION = "def analyse"
CERTIFICATE = "thirty cases"


@pytest.mark.parametrize(
    ("old", "new", "by"),
    [
        ("np.minimum(delay, delay", "np.maximum(delay, delay", "Theorem 14.3"),
        ("Fraction(p[j], instance.w[j])):", "p[j]):", "Lemma 14.4"),
        ("lp.require(value >= (c * x).sum())", "pass", "# Enclose"),
        ("[values < -1e-5]", "[values < -1e-1]", "# Enclose"),
    ],
    ids=["dearer-order", "shortest-first", "Z-alone", "too-few-cuts"],
)
def test_faults_in_the_ladder(caught, old, new, by):
    caught(CHAPTER_14, old, new, by=by)


def test_a_knapsack_whose_horizon_is_too_short(caught):
    old, new = "- pay) < 0", "- pay) < -w"
    caught("twct/knapsack.py", old, new, chapter=CHAPTER_14, by="Lemma 14.4")


def test_a_lower_ratio_for_the_offsets(caught):
    old, new = "Fraction(18786, 10000)", "Fraction(18785, 10000)"
    caught("twct/rounding/offsets.py", old, new, chapter=CHAPTER_14, by=DERIVATION)


def test_too_much_credit_for_holding_the_machine(caught):
    caught(CHAPTER_14, "κ = 1 - 1 / sympy.E", "κ = 1", by="Lemma 14.5")


@pytest.mark.parametrize(
    ("old", "new"),
    [("Fraction(draw_offset(rng)) *", "0 *"), ("0.5768 * theta", "0.5 * theta")],
    ids=["keys-are-starts", "another-density"],
)
def test_faults_in_the_librarys_offsets(caught, old, new):
    caught("twct/rounding/offsets.py", old, new, chapter=CHAPTER_14, by="def skewed_offset")


def test_a_grid_that_does_not_refund_its_delays(caught):
    old, new = "(1 + epsilon).as_integer_ratio()", "1, 1"
    where = "twct/relax/unrelated_flow.py"
    caught(where, old, new, chapter=CHAPTER_14, by="14.6, long horizons")


@pytest.mark.parametrize(
    ("old", "new", "by"),
    [
        ("(a / (a + b), b), (b / (a + b), -a)", "(b / (a + b), b), (a / (a + b), -a)", "15.3"),
        ("B - used[i, B])", "2 * B - used[i, B])", "15.3"),
        ("(-σ(lp.instance, *e), e)", "(σ(lp.instance, *e), e)", "15.4"),
        ("sum(min(v, B) ** 2", "sum(v ** 2", "15.4"),
    ],
    ids=["swapped-odds", "twice-the-marks", "increasing-sigma", "uncapped-gain"],
)
def test_faults_in_the_rounding(caught, old, new, by):
    caught(CHAPTER_15, old, new, by=f"Lemma {by}")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        # The average stays 1.358, so only the cases themselves can object.
        ("1.365   5.03 0.64 0.89 0.65   5.45 0.66 0.59\n    1.357", None),
        ("4.44 0.63 0.73 0.32", "4.44 0.53 0.73 0.32"),
        ("(0, case_A), (1, case_B)", "(0, case_A), (0, case_B)"),
    ],
    ids=["lower-factor", "wrong-multiplier", "no-gain-in-case-B"],
)
def test_faults_in_the_certificate(caught, old, new):
    new = new or old.replace("1.365", "1.363").replace("1.357", "1.359")
    caught(CHAPTER_15, old, new, by=CERTIFICATE)


@pytest.mark.parametrize(
    ("old", "new"),
    [("/ (4 * α - 4))", "/ (2 * α - 2))"), ("λ / (2 * α - 2), []", "λ / (40 * α), []")],
    ids=["wrong-top", "too-few-lists"],
)
def test_a_highest_score_that_is_too_low(caught, old, new):
    caught(CHAPTER_15, old, new, by="def highest_on_grid")


def test_a_lower_ratio_in_the_library(caught):
    old, new = "Fraction(1358, 1000)", "Fraction(1357, 1000)"
    caught("twct/rounding/iterative.py", old, new, chapter=CHAPTER_15, by=CERTIFICATE)


def test_the_library_climbs_the_potential(caught):
    old, new = "return min(up, down", "return max(up, down"
    caught("twct/rounding/iterative.py", old, new, chapter=CHAPTER_15, by="Theorem 15.1")
