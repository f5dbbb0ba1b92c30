import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import twct
from files import PLAN, ROWS, STG, WORKSHOP, delimited
from twct import InputError, Result, batch


@pytest.fixture
def study(tmp_path):
    """Instances and files, of which the third and the last are bad."""
    texts = {"a.stg": STG, "bad.csv": "job,duration\na,-1\n", "a.csv": delimited(ROWS)}
    for name, text in texts.items():
        (tmp_path / name).write_text(text, "utf-8")
    graph = twct.examples.random_graph(20, 2, seed=0)
    return [graph, *(tmp_path / name for name in texts), WORKSHOP, tmp_path / "missing.csv"]


def comparable(answers):
    return [x if isinstance(x, Result) else (type(x), str(x)) for x in answers]


def test_a_bad_file_loses_no_other(study):
    seen = []
    answers = twct.solve_many(study, "smith", machines=2, on_done=lambda *args: seen.append(args))
    kinds = [Result, Result, InputError, Result, twct.UnsupportedError, InputError]
    assert list(map(type, answers)) == kinds
    assert answers[3] == twct.solve(PLAN, "smith")
    assert seen == list(enumerate(answers))


@pytest.mark.slow
def test_local_processes_give_the_serial_results(study):
    serial = twct.solve_many(study, machines=2, seed=3)
    assert comparable(twct.solve_many(study, machines=2, seed=3, jobs=2)) == comparable(serial)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_serial_results(study):
    distributed = pytest.importorskip("distributed")
    serial = twct.solve_many(study, machines=2, seed=3)
    assert sum(isinstance(answer, Result) for answer in serial) == 4
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        answers = twct.solve_many(study, machines=2, seed=3, executor=client.get_executor())
    assert comparable(answers) == comparable(serial)


def test_a_workers_warnings_reach_the_caller(tmp_path):
    (tmp_path / "a.csv").write_text("job,duration,owner\na,1,x\n")
    with pytest.warns(twct.InputWarning, match="'owner'"):
        twct.solve_many([tmp_path / "a.csv"], "smith", machines=1, jobs=1)


class Fatal:
    """Ends the worker that unpickles it, as running out of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_loses_only_its_own_instance():
    answers = twct.solve_many([PLAN, Fatal(), PLAN], "smith", jobs=1)
    assert list(map(type, answers)) == [Result, twct.SolverError, Result]


def test_an_executor_that_is_shut_down():
    (executor := ThreadPoolExecutor(1)).shutdown()
    (answer,) = twct.solve_many([PLAN], executor=executor)
    assert isinstance(answer, twct.SolverError)


@pytest.mark.parametrize(("accident", "after"), [(KeyboardInterrupt, False), (KeyError, True)])
def test_finished_results_outlive_an_accident(monkeypatch, accident, after):
    def solve(instance, **options):
        if instance is WORKSHOP:
            raise accident
        return twct.solve(instance, **options)

    monkeypatch.setattr(batch, "solve", solve)
    answers = twct.solve_many([PLAN, WORKSHOP, PLAN], "smith")
    assert [isinstance(answer, Result) for answer in answers] == [True, False, after]


@pytest.mark.parametrize(
    ("instances", "options", "cause"),
    [
        ("a.csv", {}, "put this one in a list"),
        ([PLAN], {"jobs": 0}, "from 1 up"),
        ([PLAN], {"machnes": 2}, "no argument 'machnes'"),
        ([PLAN], {"algorithm": "best"}, "no algorithm 'best'"),
    ],
)
def test_bad_arguments_are_raised_before_any_work(instances, options, cause):
    with pytest.raises(InputError, match=cause):
        twct.solve_many(instances, **options)
