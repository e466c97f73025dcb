"""Several jobs give what one gives, however processes start and whoever asks for them."""

import json
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
import time
from dataclasses import fields, replace
from pathlib import Path

import pytest

from reference import InputWarning, catalog, combine, configure, from_matrix, from_points, solve
from reference._api import scheduling
from reference._api.packing import packed
from reference._api.planning import make_plan
from reference._api.runs import run_plan
from reference.core.context import Context, Search
from reference.core.costs import GraphCosts
from reference.core.problems import TSP
from tests.support import INSTANCES, ROOT, random_clusters, random_matrix, random_points

POINTS = random_points(1, 14)
EDGES = [(i, j) for i in range(14) for j in (i + 1, i + 3) if j < 14]
LITTLE_WORK = {"effort": 1, "iterations": 2, "max_trials": 1}


def problem_of(kind, n):
    points = POINTS[:n]
    edges = [(i, j) for i, j in EDGES if j < n]
    if kind == "tsp":
        return from_points(points, fixed_edges=[(0, 1)])
    if kind == "atsp":
        return from_matrix(random_matrix(1, n, symmetric=False))
    if kind == "hcp":
        return TSP(GraphCosts(n, edges))
    if kind == "gtsp":
        return from_points(points, clusters=random_clusters(1, n, 5))
    if kind == "motsp":
        return combine(from_points(points), from_points(random_points(2, n)))
    if kind == "orienteering":
        return configure(from_points(points, scores=range(n)), max_length=1500)
    return configure(from_points(points, edges=edges), start=0, end=5, paths=2)


@pytest.mark.parametrize("row", catalog.ALGORITHMS, ids=lambda row: f"{row.name}-{row.problems[0]}")
def test_every_prepared_search_can_be_sent_to_another_process(row):
    problem = problem_of(row.problems[0], 13 if row.name == "auto" else 7)
    names = [item.name for item in fields(row.parameters)]
    parameters = row.parameters(**{k: v for k, v in LITTLE_WORK.items() if k in names})
    lock = threading.Lock()  # stands for all that a caller's listener may hold
    search = row.prepare(problem, parameters, Context(listener=lambda *_: lock))
    copy = pickle.loads(packed(search))
    assert copy.run is not search.run and copy.run(Context()) == search.run(Context())


def test_inner_functions_keep_their_defaults_their_shared_variables_and_their_recursion():
    calls = 0

    def factorial(n=3, *, base=1):
        nonlocal calls
        calls += 1
        return n * factorial(n - 1, base=base) if n else base

    copy, count = pickle.loads(packed((factorial, lambda: calls)))
    assert (copy(), copy(base=2), count(), calls) == (6, 12, 8, 0)


def test_a_deadline_holds_in_a_process_whose_clock_counts_from_elsewhere(monkeypatch):
    plan = make_plan(from_points(POINTS), "nn", None, runs=2)
    search = Search(lambda context: "found")
    sent = packed(scheduling._Runs(plan, search, Context(), time.monotonic() + 500, 2))
    ours = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: ours() + 1000)
    runs = pickle.loads(sent)
    assert runs.make(1, bool, None).found == "found"
    monkeypatch.setattr(time, "monotonic", lambda: ours() + 1501)
    assert runs.make(1, bool, None).cut == "time_limit"


def costs_of_runs(jobs):
    return [run.cost for run in solve(from_points(POINTS), "nn", runs=5, jobs=jobs).runs]


def in_a_daemon(results):
    results.put(costs_of_runs(2))


def test_a_daemon_such_as_a_pools_worker_may_have_jobs():
    fork = multiprocessing.get_context("fork")
    results = fork.Queue()
    daemon = fork.Process(target=in_a_daemon, args=(results,), daemon=True)
    daemon.start()
    assert results.get(timeout=60) == costs_of_runs(1)
    daemon.join()


def test_threads_may_have_jobs_at_the_same_time(choose):
    choose("fork")
    found = []
    threads = [threading.Thread(target=lambda: found.append(costs_of_runs(2))) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [costs_of_runs(1)] * 2


@pytest.mark.filterwarnings("ignore:.*the others do its work")
@pytest.mark.parametrize("python", ["/no/such/python", "false"])
def test_without_an_interpreter_the_runs_go_one_after_another(choose, monkeypatch, python):
    choose("spawn")
    monkeypatch.setattr("multiprocessing.spawn.get_executable", lambda: python)
    with pytest.warns(InputWarning, match="cannot start a worker process.*one after another"):
        assert costs_of_runs(2) == costs_of_runs(1)


def test_a_time_limit_does_not_wait_for_workers_that_never_get_ready(choose, monkeypatch, tmp_path):
    python = tmp_path / "python"
    python.write_text("#!/bin/sh\nexec sleep 100000\n")
    python.chmod(0o755)
    choose("spawn")
    monkeypatch.setattr("multiprocessing.spawn.get_executable", lambda: str(python))
    result = solve(from_points(POINTS), "nn", runs=2, jobs=2, time_limit=0.5)
    assert sorted(result.tour) == list(range(14))


def test_a_search_that_cannot_be_sent_runs_here(choose):
    choose("spawn")
    lock = threading.Lock()
    plan = make_plan(from_points(POINTS[:3]), "nn", None, runs=2, jobs=2)
    with pytest.warns(InputWarning, match="cannot send the work"):
        result = run_plan(plan.prepared_by(lambda *_: Search(lambda _: lock and [0, 1, 2])))
    assert len(result.runs) == 2


def test_the_command_reports_a_dead_worker_in_one_line(cli, choose, monkeypatch):
    choose("fork")
    row = replace(catalog.find("nn", "tsp"), prepare=lambda *_: Search(lambda _: os._exit(7)))
    monkeypatch.setattr(catalog, "find", lambda *_: row)
    done = cli("solve", INSTANCES / "uniform12.tsp", "--runs", 2, "--jobs", 2)
    assert done == (2, "", "error: a worker process died, with status 7\n")


# It has no guard, comes from standard input, and lacks what Windows lacks.
BARE_PROGRAM = """
import multiprocessing, os, signal, subprocess, sys
for name in ("fork", "getppid", "killpg", "setsid", "wait4", "register_at_fork"):
    delattr(os, name)
del signal.SIGALRM, signal.pthread_sigmask
kill, number = os.kill, signal.SIGKILL
subprocess.Popen.kill = lambda process: process.poll() is None and kill(process.pid, number)
del signal.SIGKILL
sys.modules.update(fcntl=None, resource=None, termios=None, pwd=None)
sys.path.insert(0, sys.argv[1])
multiprocessing.set_start_method("forkserver")

from reference.cli.main import main
from reference.experiments.benchmark import Bench
assert main(["solve", "run.par", "--jobs", "2", "--output", "two.json"]) == 0
assert main(["verify", sys.argv[2], "--solution", "two.json"]) == 0
assert main(["reproduce", "grid.json", "--jobs", "2", "--log", "two.jsonl"]) == 0
assert main(["reproduce", "grid.json", "--log", "here.jsonl"]) == 0
assert Bench("", 1, 1, 60).measure(["true"]).status == 0
"""


def tours_in(log):
    records = map(json.loads, Path(log).read_text().splitlines()[1:])
    return {record["task"]["seed"]: record["outcome"]["tour"] for record in records}


def test_the_commands_need_no_fork_no_main_file_and_nothing_else_of_unix(cli):
    instance = str(INSTANCES / "uniform12.tsp")
    Path("run.par").write_text(f"PROBLEM_FILE = {instance}\nRUNS = 3\nPI_FILE = p.pi\n")
    grid = {"instances": [instance], "algorithms": ["nn"], "seeds": 4}
    Path("grid.json").write_text(json.dumps(grid))
    command = [sys.executable, "-", str(ROOT), instance]
    done = subprocess.run(command, input=BARE_PROGRAM, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")

    one = json.loads(cli("solve", "run.par", "--json")[1])
    two = json.loads(Path("two.json").read_text())
    assert (one["tour"], len(one["runs"])) == (two["tour"], len(two["runs"]))
    assert tours_in("two.jsonl") == tours_in("here.jsonl") and len(tours_in("two.jsonl")) == 4
