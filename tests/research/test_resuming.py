"""Studies on executors, and a cache that resumes them and notices an edited rule."""

import importlib
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import cloudpickle
import pytest

import twct
from twct import examples
from twct.research import RandomTheta, compare, hogs, rules, worst_case
from twct.research.caching import fingerprint

HOGS = {"hogs": [hogs(4, 4, 15)]}  # the ratio is 3.2 at θ = 0.1, and 1 at θ = 0.4
SMALL = [examples.random_graph(4, 2, seed=s, links=1, max_duration=3) for s in range(3)]
PRELUDE = """
import dataclasses, functools
import numpy as np
from twct.rounding import identical
def keys(lp, theta): return identical.keys(lp.instance, lp.C, float(theta))
"""
# Ways in which a rule may come by its θ.
RULES = [
    "def rule(lp, rng): return keys(lp, THETA)",
    "theta = THETA\ndef rule(lp, rng): return keys(lp, theta)",
    "theta = np.array([THETA])\ndef rule(lp, rng): return [keys(lp, theta[0]) for _ in 'a'][0]",
    "def rule(lp, rng, theta=THETA): return keys(lp, theta)",
    "def rule(lp, rng, *, theta=THETA): return keys(lp, theta)",
    "rule = (lambda theta: lambda lp, rng: keys(lp, theta))(THETA)",
    "rule = functools.partial(lambda theta, lp, rng: keys(lp, theta), THETA)",
    "def theta(n): return theta(n - 1) if n else THETA\nrule = lambda lp, rng: keys(lp, theta(2))",
    "@functools.cache\ndef theta(): return THETA\nrule = lambda lp, rng: keys(lp, theta())",
    "rule = lambda lp, rng: keys(lp, min({THETA, 0.5}))",
    "class Rule:\n def __call__(self, lp, rng): return keys(lp, THETA)\nrule = Rule()",
    "class A:\n @property\n def theta(self): return THETA\n"
    "class B(A):\n def go(self, lp, rng): return keys(lp, self.theta)\nrule = B().go",
    "class A:\n @staticmethod\n def theta(): return THETA\n"
    "rule = lambda lp, rng: keys(lp, A.theta())",
    "@dataclasses.dataclass\nclass A:\n theta: float = THETA\n"
    "rule = lambda lp, rng: keys(lp, A().theta)",
    "from twct.research import RandomTheta\nrule = RandomTheta(lambda t: t >= THETA)",
]


def ratio(rule, **options):
    return compare({"rule": rule}, HOGS, **options).records()[0]["mean"]


def as_in_a_notebook(source, theta):
    names = {"__name__": "__main__"}
    exec(PRELUDE + source.replace("THETA", str(theta)), names)
    return names["rule"]


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Write the user's module `my_rules`, without loading it."""
    monkeypatch.syspath_prepend(tmp_path)
    source = PRELUDE + "def rule(lp, rng): return keys(lp, {})"

    def write(theta):
        (path := tmp_path / "my_rules.py").write_text(source.format(theta))
        os.utime(path, (0, 10**9 * theta))  # Python would miss an edit within the same second

    yield write
    sys.modules.pop("my_rules", None)


@pytest.mark.parametrize("source", RULES)
def test_a_rule_is_known_again_until_it_is_edited(source):
    used = as_in_a_notebook(source, 0.1)
    assert ratio(used) == 3.2
    assert fingerprint(used) == fingerprint(as_in_a_notebook("\n\n" + source, 0.1))
    assert fingerprint(used) != fingerprint(as_in_a_notebook(source, 0.4))


def test_a_script_is_the_users_own_even_when_a_library_runs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", pytest)
    before, after = (as_in_a_notebook(RULES[1], theta) for theta in (0.1, 0.4))
    assert fingerprint(before) != fingerprint(after)


@pytest.mark.parametrize(
    "source",
    [
        "import my_rules\nrule = lambda lp, rng: my_rules.rule(lp, rng)",
        "from my_rules import rule",
    ],
)
def test_a_module_sent_by_value_counts_from_when_it_is_loaded(edit, tmp_path, source, request):
    edit(0.1)
    cloudpickle.register_pickle_by_value(module := importlib.import_module("my_rules"))
    request.addfinalizer(lambda: cloudpickle.unregister_pickle_by_value(module))
    assert ratio(as_in_a_notebook(source, None), cache=tmp_path) == 3.2
    edit(0.4)
    assert ratio(as_in_a_notebook(source, None), cache=tmp_path) == 3.2
    importlib.reload(sys.modules["my_rules"])
    assert ratio(as_in_a_notebook(source, None), cache=tmp_path) == 1


def test_a_rule_that_cannot_be_described_is_refused_a_cache(tmp_path):
    lock = threading.Lock()
    with pytest.raises(twct.InputError, match="cannot tell whether a rule has changed"):
        ratio(lambda lp, rng: lock and lp.C, cache=tmp_path)


def test_a_study_resumes_where_it_stopped_and_survives_a_damaged_entry(tmp_path, monkeypatch):
    costs, cost = [], rules._cost

    def counted(lp, keys):
        if len(costs) == stop:
            raise KeyboardInterrupt
        costs.append(lp)
        return cost(lp, keys)

    def search(**options):
        return worst_case(lambda lp, rng: lp.C, SMALL, steps=8, shrink=False, **options)

    monkeypatch.setattr(rules, "_cost", counted)
    stop = None
    whole, stop = search(), 5
    costs.clear()
    with pytest.raises(KeyboardInterrupt):
        search(cache=tmp_path)
    stop = None
    assert search(cache=tmp_path) == whole
    assert len(costs) == len(set(map(fingerprint, costs))) > 5
    next(tmp_path.rglob("output.pkl")).write_bytes(b"cut sho")
    assert search(cache=tmp_path) == whole


def test_the_seed_the_draws_and_the_solution_are_part_of_the_key(tmp_path):
    def rule(lp, rng):
        return [c - (1 - rng.random() / 2) * p for c, p in zip(lp.C, lp.instance.p)]

    for lp, seed, draws in [(6, 0, 9), (6, 1, 9), (6, 1, 20), (9, 1, 20)]:
        call = {"rule": rule}, {"hogs": [hogs(2, 4, lp)]}
        cached = compare(*call, seed=seed, draws=draws, cache=tmp_path)
        assert cached == compare(*call, seed=seed, draws=draws)


@pytest.mark.slow
def test_a_new_process_resumes_after_a_crash(tmp_path):
    script = """
import os, sys
from twct import examples
from twct.research import compare
def rule(lp, rng):
    print(lp.instance.n, end="", flush=True)
    if lp.instance.n == 4 and os.getenv("CRASH") in {"yes", "please"}:
        os._exit(1)
    return lp.C
compare({"rule": rule}, {"a": [examples.random_graph(n, 2, seed=0) for n in (3, 4)]}, cache="c")
"""
    for crash, printed in ("yes", b"334"), ("no", b"44"), ("yes", b""):
        env = {**os.environ, "CRASH": crash, "PYTHONHASHSEED": "random"}
        run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=env, stdout=-1)
        assert run.stdout == printed


def assert_same_on(executor, folder):
    rule = as_in_a_notebook("rule = lambda lp, rng: keys(lp, rng.random() / 2)", None)
    call = {"drawn": rule, "exact": RandomTheta(lambda t: 2 * t)}, {**HOGS, "small": SMALL}
    assert compare(*call, draws=5, executor=executor, cache=folder) == compare(*call, draws=5)
    assert len(list(folder.rglob("output.pkl"))) == 3 + 2 * 4
    options = {"steps": 4, "draws": 2, "shrink": False}
    assert worst_case(rule, SMALL, executor=executor, **options) == worst_case(
        rule, SMALL, **options
    )
    with pytest.raises(ZeroDivisionError, match="instance 0 of the family 'hogs'"):
        ratio(lambda lp, rng: 1 / 0, executor=executor)


def test_threads_give_the_same_results(tmp_path):
    with ThreadPoolExecutor(3) as executor:
        assert_same_on(executor, tmp_path)


@pytest.mark.slow
def test_processes_give_the_same_results_and_an_outdated_one_spoils_no_entry(edit, tmp_path):
    edit(0.1)
    module = importlib.import_module("my_rules")
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert_same_on(executor, tmp_path / "first")
        assert ratio(module.rule, executor=executor, cache=tmp_path) == 3.2
        edit(0.4)
        importlib.reload(module)
        ratio(module.rule, executor=executor, cache=tmp_path)
    assert ratio(module.rule, cache=tmp_path) == 1


@pytest.mark.slow
def test_dask_gives_the_same_results(tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.Client(n_workers=1, threads_per_worker=2, dashboard_address=None) as client:
        assert_same_on(client.get_executor(), tmp_path)


@pytest.mark.slow
def test_the_package_loads_none_of_what_a_browser_lacks():
    script = """
import sys
sys.modules.update(dict.fromkeys(["joblib", "cloudpickle", "tqdm", "scipy", "sqlite3"]))
from twct.research import compare, hogs
compare({"ends": lambda lp, rng: lp.C}, {"hogs": [hogs(2, 2, 5).instance]})
"""
    subprocess.run([sys.executable, "-c", script], check=True)
