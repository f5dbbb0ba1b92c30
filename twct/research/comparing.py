"""Compare rules over families of instances."""

import html
import math
import zlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from twct import _display
from twct._validate import require_at_least
from twct.chance import Seed, generator
from twct.errors import InputError
from twct.instance import Instance
from twct.io.source import File
from twct.research.rules import Rule, Score, Solution, measure, papers_lp
from twct.research.running import Runner, Task

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found. It prints as a table, in a notebook or a terminal.

    Attributes
    ----------
    scores
        For each pair of a family's name and a rule's name, a `Score` for each instance.
    """

    scores: dict[tuple[str, str], list[Score]]

    @property
    def failures(self) -> dict[tuple[str, str, int], Score]:
        """The scores that have a violation, by family, rule and position in the family."""
        return {
            (family, rule, k): score
            for (family, rule), scores in self.scores.items()
            for k, score in enumerate(scores)
            if score.violation
        }

    def records(self) -> list[dict[str, Any]]:
        """The table's rows, as `pandas.DataFrame` takes them.

        Each has a `family`, a `rule`, the `mean` and the `worst` of the instances' ratios,
        and the standard `error` of the mean, which is None if that is exact. The error is that
        of the rule's draws on these instances, and says nothing of other instances.
        """
        rows = []
        for (family, rule), scores in self.scores.items():
            ratios = [score.ratio for score in scores]
            errors = [score.error for score in scores if score.error is not None]
            mean, worst = math.fsum(ratios) / len(scores), float(max(ratios))
            error = math.hypot(*errors) / len(scores) if errors else None
            rows.append(
                {"family": family, "rule": rule, "mean": mean, "error": error, "worst": worst}
            )
        return rows

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each mean with two standard errors either side, and a tick for each instance.

        Parameters
        ----------
        ax
            Where to draw. By default, on a new figure.
        """
        from twct.plot import new_axes

        families, rules = (list(dict.fromkeys(names)) for names in zip(*self.scores))
        ax = new_axes(ax, 7, 1.2 + 0.2 * len(families) * (len(rules) + 1))
        handles = {}
        for row, scores in zip(self.records(), self.scores.values(), strict=True):
            r = rules.index(row["rule"])
            y = families.index(row["family"]) + (r + 1) / (len(rules) + 1) - 0.5
            ratios = [float(score.ratio) for score in scores]
            ax.plot(ratios, [y] * len(ratios), "|", color=f"C{r}", alpha=0.5, markersize=8)
            [handles[row["rule"]]] = ax.plot(row["mean"], y, "osD^v"[r % 5], color=f"C{r}")
            if any(score.violation for score in scores):
                where = ax.get_yaxis_transform()
                ax.text(1, y, "infeasible", color=f"C{r}", ha="right", va="center", transform=where)
            elif row["error"]:
                ax.errorbar(row["mean"], y, xerr=2 * row["error"], color=f"C{r}", capsize=3)
        for f in range(1, len(families)):
            ax.axhline(f - 0.5, color="#DDDDDD", linewidth=0.8, zorder=0)
        ax.axvline(1, color="black", linewidth=1, linestyle="--", zorder=0)
        ax.set_yticks(range(len(families)), map(str, families))
        ax.set(xlabel="mean cost / LP's value", ylim=(len(families) - 0.5, -0.5))
        labels = map(str, handles)
        ax.legend(handles.values(), labels, loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
        return ax

    def __repr__(self) -> str:
        return "\n".join([_display.as_text(self._table()), *self._complaints()])

    def _repr_html_(self) -> str:
        complaints = "".join(f"<p>{html.escape(line)}</p>" for line in self._complaints())
        return _display.as_html(self._table()) + complaints

    def _table(self) -> list[list[str]]:
        table = [["family", "rule", "mean ratio", "standard error", "worst ratio"]]
        for row, scores in zip(self.records(), self.scores.values(), strict=True):
            error = "exact" if row["error"] is None else f"{row['error']:.4f}"
            cells = [f"{row['mean']:.4f}", error, f"{row['worst']:.4f}"]
            if failed := sum(score.violation is not None for score in scores):
                cells = ["infeasible", f"on {failed} of {len(scores)}", ""]
            table.append([str(row["family"]), str(row["rule"]), *cells])
        return table

    def _complaints(self) -> list[str]:
        """The first failure of each rule in each family."""
        first: dict[tuple[str, str], str] = {}
        for key, score in self.failures.items():
            first.setdefault(key[:2], f"failures[{key!r}] is {score!r}")
        return list(first.values())


def compare(
    rules: Mapping[str, Rule],
    families: Mapping[str, Iterable[Instance | Solution]],
    *,
    draws: int = 100,
    seed: Seed = 0,
    relax: Callable[[Instance], Solution] = papers_lp,
    executor: Executor | None = None,
    cache: File | None = None,
    progress: bool = True,
) -> Comparison:
    """Measure each rule's cost, over the LP's value, on each family of instances.

    Parameters
    ----------
    rules
        The rules by name. A rule is a function `rule(lp, rng)` of an LP solution and a NumPy
        generator. It returns a `Schedule`, or a key for each job, by which Algorithm 1 then
        schedules them. The ratio is exact for a `RandomTheta`, and for a rule that does not use
        its generator.
    families
        Lists of instances, by name. An LP solution, such as a hard instance's, is used as it is.
        For an `Instance` the LP is solved.
    draws
        How often any other rule is run on each instance.
    seed
        The results depend on this, but not on the executor, the cache, or the other rules and
        families.
    relax
        From an instance to an LP solution, which is anything with an `instance` and a
        `value`. The default solves the time-indexed LP for identical machines, or else the one
        for unrelated machines.
    executor
        Where to run, such as a process pool, or a Dask client's `get_executor()`.
    cache
        A folder that keeps each result as it arrives, so that the same call resumes there. The
        workers must see it too.
    progress
        Whether to show a progress bar on standard error, once the work has taken a second.

    Returns
    -------
    Comparison
        An infeasible schedule does not stop the study. It is listed there with its instance.

    Examples
    --------
    >>> from twct.research import RandomTheta, hogs
    >>> rules = {"ends": lambda lp, rng: lp.C, "small θ": RandomTheta(lambda t: min(4 * t, 1))}
    >>> compare(rules, {"hogs": [hogs(4, 4, 15)]})
    family  rule     mean ratio  standard error  worst ratio
    hogs    ends     1.0000      exact           1.0000
    hogs    small θ  2.7286      exact           2.7286
    """
    if not (isinstance(rules, Mapping) and isinstance(families, Mapping) and rules and families):
        raise InputError("give the rules and the families as two dicts by name, neither empty")
    require_at_least(2, draws=draws)
    members = {
        (family, k): member
        for family in families
        for k, member in enumerate(_members(family, families[family]))
    }
    base = int(generator(seed).integers(2**31))
    runner = Runner(executor, cache, progress)

    unsolved = {
        (family, k): Task(f"instance {k} of the family {family!r}", relax, (member,))
        for (family, k), member in members.items()
        if isinstance(member, Instance)
    }
    lps = members | runner.run(unsolved, "solving LPs")
    trials = {
        (family, k, name): Task(
            f"the rule {name!r} on instance {k} of the family {family!r}",
            measure,
            (rule, lp, draws, (base, zlib.crc32(str(family).encode()), k)),
        )
        for (family, k), lp in lps.items()
        for name, rule in rules.items()
    }
    scores: dict[tuple[str, str], list[Score]] = {}
    for (family, k, name), measurement in runner.run(trials, "rounding").items():
        scores.setdefault((family, name), []).append(Score(lps[family, k], *measurement))
    return Comparison(scores)


def _members(family: str, members: Any) -> list[Any]:
    found = list(members) if isinstance(members, Iterable) else [members]
    if not found or not all(isinstance(getattr(x, "instance", x), Instance) for x in found):
        raise InputError(f"give the family {family!r} as a list of instances or LP solutions")
    return found
