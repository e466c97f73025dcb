"""`solve_many`, held against `solve`."""

import os
import signal
import time
from dataclasses import replace
from itertools import count, islice

import pytest

import reference
from reference import InputError, InputWarning, Unsolved
from reference._api import launching
from reference._api.errors import WorkerDied
from reference._api.many import Settings
from reference._api.ordering import AHEAD_FOR_EACH_JOB, in_order
from tests.support import INSTANCES, random_matrix, random_points

TRIANGLE = [(0, 0), (3, 0), (0, 4)]


def timeless(result):
    return replace(result, seconds=0, runs=[replace(run, seconds=0) for run in result.runs])


@pytest.fixture
def forks(choose, monkeypatch):
    """The process ids of the workers, which are forks."""
    choose("fork")
    pids = []
    fork = os.fork

    def noted():
        pids.append(fork())
        return pids[-1]

    monkeypatch.setattr(os, "fork", noted)
    return pids


@pytest.mark.parametrize("method, jobs", [("fork", 1), ("fork", 3), ("spawn", 2)])
def test_each_result_is_that_of_a_single_solve(choose, method, jobs):
    choose(method)
    problems = [reference.from_points(random_points(n, n)) for n in (40, 5, 20, 1, 9)]
    problems.append(reference.from_matrix(random_matrix(1, 9)))
    options = {"seed": 5, "runs": 2}
    results = list(reference.solve_many(problems, "2opt", jobs=jobs, **options))
    alone = [reference.solve(problem, "2opt", **options) for problem in problems]
    assert list(map(timeless, results)) == list(map(timeless, alone))


def test_points_files_and_data_sets_are_problems_too(tmp_path):
    data_set = tmp_path / "set.txt"
    data_set.write_text("0 0 3 0 0 4\n\n0 0 6 0 0 8 output 1 2 3 1\n")
    small = INSTANCES / "uniform12.tsp"
    results = list(reference.solve_many([TRIANGLE, data_set, small], start=1, open=True))
    alone = reference.solve(reference.read(small), start=1, open=True)
    assert [result.cost for result in results] == [7, 7, 14, alone.cost]
    assert [result.problem.name for result in reference.solve_many(data_set)] == ["set:1", "set:3"]


def test_an_array_of_batches_of_points():
    numpy = pytest.importorskip("numpy")
    batch = numpy.random.default_rng(1).random((3, 7, 2), dtype="float32")
    alone = [reference.solve(reference.from_points(points), "nn").cost for points in batch]
    assert [result.cost for result in reference.solve_many(batch, "nn")] == alone
    for wrong in (batch[0], numpy.zeros((3, 5, 5))):
        with pytest.raises(InputError, match=r"shape \(count, n, 2\)"):
            reference.solve_many(wrong)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_problem_does_not_stop_the_rest(forks, jobs):
    clusters = reference.from_points(TRIANGLE, clusters=[[0], [1, 2]])
    problems = [None, random_matrix(1, 3), "no such file", clusters, TRIANGLE]
    with pytest.warns(InputWarning) as warned:
        *bad, good = reference.solve_many(problems, "lk-simple", jobs=jobs)
    assert good.cost == 12 and len(warned) == 4
    assert all(isinstance(each, Unsolved) and not each.feasible for each in bad)
    assert all(isinstance(each.error, InputError) for each in bad)
    sources = [each.message.split(":")[0] for each in bad]
    assert sources == ["problems[0]", "problems[1]", "no such file", "problems[3]"]
    assert "from_matrix" in bad[1].message


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"problems": 7}, "a list or an iterator"),
        ({"problems": reference.from_points(TRIANGLE)}, "use solve"),
        ({"problems": {"a": TRIANGLE}}, "values"),
        ({"algorithm": "lhk"}, "did you mean"),
        ({"parameters": {"efort": 1}}, "effort"),
        ({"jobs": 0}, "jobs"),
        ({"runs": 0}, "runs"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time limit"),
        ({"target": "low"}, "target"),
        ({"stop": True}, "stop"),
    ],
)
def test_an_argument_that_no_problem_could_use_is_refused_at_once(arguments, cause):
    with pytest.raises(InputError, match=cause):
        reference.solve_many(**{"problems": [TRIANGLE], **arguments})


def test_a_worker_that_dies_takes_only_its_problem_with_it(forks, monkeypatch):
    solve = Settings.solve

    def deadly(self, problem, *others):
        if problem.n == 4:
            os.kill(os.getpid(), signal.SIGKILL)
        return solve(self, problem, *others)

    monkeypatch.setattr(Settings, "solve", deadly)
    with pytest.warns(InputWarning, match="died"):
        problems = [random_points(1, n) for n in (4, 4, 3, 4, 5)]
        results = list(reference.solve_many(problems, "nn", jobs=2))
    assert [result.feasible for result in results] == [False, False, True, False, True]
    assert isinstance(results[3].error, WorkerDied) and "problems[3]" in results[3].message


def test_closing_leaves_no_process(forks):
    results = reference.solve_many((TRIANGLE for _ in count()), "nn", jobs=2)
    assert [result.cost for result in islice(results, 5)] == [12] * 5
    results.close()
    assert len(forks) == 2
    for pid in forks:
        with pytest.raises(ProcessLookupError):
            os.kill(pid, 0)


def test_a_slow_item_holds_back_only_so_many(forks, tmp_path):
    most = 2 * AHEAD_FOR_EACH_JOB
    taken = count()

    def work(item, stop, listener):
        (tmp_path / str(item)).touch()
        while item == 0 and not (tmp_path / str(most - 1)).exists():
            time.sleep(0.01)
        time.sleep(0.1 * (item == 0))
        return -item

    answers = in_order(work, taken, 2, lambda: False)
    assert next(answers) == (0, 0)
    assert list(islice(answers, most - 1)) == [(k, -k) for k in range(1, most)]
    answers.close()
    assert next(taken) == most


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_results_before_an_exception_of_the_iterable_come_first(forks, jobs):
    def problems():
        yield from [TRIANGLE] * 3
        raise KeyError("mine")

    results = reference.solve_many(problems(), "nn", jobs=jobs)
    assert [result.cost for result in islice(results, 3)] == [12] * 3
    with pytest.raises(KeyError, match="mine"):
        next(results)


def test_stop_ends_the_searches_and_takes_no_more(forks):
    taken = []

    def problems():
        while True:
            taken.append(random_points(1, 30))
            yield taken[-1]

    options = {"jobs": 2, "runs": 10**6, "stop": lambda: len(taken) > 2}
    results = list(reference.solve_many(problems(), "2opt", **options))
    assert [result.stopped_by for result in results] == ["interrupt"] * 3
    assert all(sorted(result.tour) == list(range(30)) for result in results)


def test_each_problem_has_the_whole_time_limit():
    problems = [random_points(1, 30)] * 3
    results = list(reference.solve_many(problems, "2opt", runs=10**6, time_limit=0.05))
    assert all(result.stopped_by == "time_limit" and result.seconds >= 0.05 for result in results)


def test_without_workers_the_problems_go_one_after_another(forks, monkeypatch):
    def refuse(*_):
        raise OSError("no more processes")

    monkeypatch.setattr(launching, "Fork", refuse)
    problems = [[(0, 0), (k, 0)] for k in range(1, 6)]
    with pytest.warns(InputWarning, match="one after another"):
        costs = [result.cost for result in reference.solve_many(problems, "nn", jobs=2)]
    assert costs == [2, 4, 6, 8, 10]
