"""What all arguments share: the tests that their numbers must pass."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from twct.errors import InputError
from twct.whole import Whole


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise InputError(f"the certificate {problem}; it is damaged, or is for another instance")


def require_naturals(values: Iterable[int], what: str) -> None:
    require(all(type(x) is int and x >= 0 for x in values), f"has a negative or broken {what}")


def require_indices(values: Sequence[int], count: int, what: str) -> None:
    require_naturals(values, what)
    require(max(values, default=0) < count, f"names a {what} that does not exist")


def require_precedence(jobs: Whole, before: int, after: int) -> None:
    preds = jobs.instance.preds[after] if after < jobs.n else ()  # which are sorted
    k = bisect_left(preds, before)
    require(k < len(preds) and preds[k] == before, "moves weight where there is no precedence")


def moved_weight(
    jobs: Whole, transfers: Sequence[tuple[int, int, int]]
) -> tuple[list[int], list[int]]:
    """The weight that each job gains from its successors, and hands to its predecessors."""
    require_naturals((x for transfer in transfers for x in transfer), "transfer")
    gained, handed = [0] * jobs.n, [0] * jobs.n
    for before, after, amount in transfers:
        require_precedence(jobs, before, after)
        gained[before] += amount
        handed[after] += amount
    return gained, handed
