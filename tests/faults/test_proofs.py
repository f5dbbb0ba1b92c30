"""Chapter 16's proofs fail if a premise is lost, a claim is too strong, or an encoding is wrong."""

import pytest

CHAPTER = "book/16_proofs_by_machine.py"
LIBRARY = "def agrees_with_library"

FAILS, HOLLOW = "claim fails", "premises contradict"
NOT_REFUTED, UNKNOWN = "not refuted", "gave up"

FAULTS = [
    ("Observation 5.12", "EFFORT = 300_000_000", "EFFORT = 10", UNKNOWN),
    ("Observation 5.12", "0.9 * p < 4 * L]", "0.9 * p < 2 * L]", HOLLOW),
    ("Observation 5.12", "covers = And(begins <= L,", "covers = Or(begins <= L,", NOT_REFUTED),
    ("Observation 5.12", "return 0.2 * (s + φ)", "return 0.25 * (s + φ)", FAILS),
    ("Lemma 5.9", "φ + y * p < 0.01 * p", "φ + y * p < 0.009 * p", FAILS),
    ("Lemma 5.10", "θ2 < 0.002 * L]", "θ2 < 0.005 * L]", FAILS),
    ("Lemma 5.10", "same_group = 0.8 *", "same_group = 0.75 *", FAILS),
    ("Lemma 2.3", "blamed.C + j.p <= j.C", "blamed.C <= j.C", FAILS),
    ("Claim 3.3", "h <= low, low <= high", "0 <= low, low <= high", FAILS),
    ("Claim 3.3", "B <= smaller(t, h)", "B <= t", FAILS),
    ("Claim 3.3", "piece = [t < end,", "piece = [t == end,", NOT_REFUTED),
    ("Theorem 1.2", "root**2 == 2,", "root**2 == 1.999,", FAILS),
    ("Claim 2.1", "Fk + xk <= Fj + xj]", "xk <= Fj + xj]", FAILS),
    ("Claim 3.1", "k_before + x <= j_before", "k_before <= j_before", FAILS),
    ("Observation 5.14", "Not(And(s < r, r < s + p))", "s != r", FAILS),
    ("Observation 5.14", "s + p <= s0, s >= s0 + p0", "s <= s0, s >= s0 + p0", FAILS),
    ("Lemma 2.5", "q = 2 * θj * p", "q = 2.1 * θj * p", FAILS),
    ("Lemma 5.5", "φ >= 0, 10 * φ <= L", "φ >= 0, 9 * φ <= L", FAILS),
    ("Observation 5.13", "t > L, t <= p]", "t > 0.9 * L, t <= p]", FAILS),
    ("Observation 5.6", "chance <= 0.5]", "chance <= 0.6]", FAILS),
    ("Claim 4.2", "own_speed >= v]", "own_speed >= v / γ]", FAILS),
    (
        "Claim 4.3",
        "Implies(is_upper, speed <= chosen)",
        "Implies(is_upper, speed >= chosen)",
        FAILS,
    ),
    ("Theorem 4.1", "τ >= 2 * Cj]", "τ >= 1.9 * Cj]", FAILS),
    (LIBRARY, "self.fits(j, start), *no_sooner", "self.fits(j, start)", FAILS),
    (LIBRARY, "s <= t, t < s + self.p[j]", "s <= t, t <= s + self.p[j]", FAILS),
    (LIBRARY, "larger(before, length[i])", "length[i]", FAILS),
    (LIBRARY, "And(is_new, t < run.end[-1]", "And(t < run.end[-1]", FAILS),
]


@pytest.mark.parametrize(("by", "old", "new", "reason"), FAULTS)
def test_a_fault_in_an_encoding(caught, by, old, new, reason):
    caught(CHAPTER, old, new, by=by, match=reason)


@pytest.mark.parametrize(
    ("where", "old", "new", "by"),
    [
        ("twct/rounding/dependent.py", "Fraction(1, 108)", "Fraction(1, 113)", "Lemma 5.10"),
        ("twct/rounding/unrelated.py", "Fraction(1, 6000)", "Fraction(1, 5999)", "Lemma 5.10"),
        ("twct/listing.py", "times[k] < start + length:", "times[k] <= start + length:", LIBRARY),
    ],
)
def test_a_fault_in_the_library(caught, where, old, new, by):
    caught(where, old, new, chapter=CHAPTER, by=by, match=FAILS)
