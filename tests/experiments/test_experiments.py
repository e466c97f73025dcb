import json
import os
import random
import signal
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from reference.cli.reproduce import EXPERIMENTS
from reference.core.errors import InputError
from reference.experiments import executors, instances
from reference.experiments.data import Data
from reference.experiments.grid import read_grid
from reference.experiments.karapetyan import Entry, competition
from reference.experiments.statistics import kruskal_wallis, multiple_comparisons
from reference.experiments.tasks import Results, Task, carry_out
from reference.formats.text import Source
from reference.views.tables import STYLES, render
from tests.parallel.ranks import run_over_mpi
from tests.support import INSTANCES, script, shortest_tour

GRID = {
    "instances": [
        str(INSTANCES / "uniform100.tsp"),
        {"files": str(INSTANCES / "uniform12.tsp"), "open": True},
    ],
    "algorithms": ["nn", {"algorithm": "lk-simple", "parameters": {"alpha": [1, 2]}}],
    "seeds": 6,
}


def logged(path):
    records = [json.loads(line) for line in Path(path).read_text().splitlines()[1:]]
    return sorted(
        (r["task"]["instance"], r["task"]["label"], r["task"]["seed"], r["outcome"].get("tour"))
        for r in records
    )


@pytest.fixture
def grid(cli):
    Path("grid.json").write_text(json.dumps(GRID))
    status, out, _ = cli("reproduce", "grid.json", "--log", "serial.jsonl", "--plot", "boxes.svg")
    assert status == 0
    assert "lk-simple alpha=2 beats nn" in out
    assert "median" in Path("boxes.svg").read_text()
    return logged("serial.jsonl")


def test_processes_give_what_serial_gives(cli, grid):
    assert cli("reproduce", "grid.json", "--jobs", 2)[0] == 0
    assert logged("logs/grid.jsonl") == grid and len(grid) == 36


def test_mpi_gives_what_serial_gives(grid):
    assert run_over_mpi("reproduce", "grid.json").returncode == 0
    assert logged("logs/grid.jsonl") == grid


def test_a_killed_experiment_resumes_without_loss_or_repeats(cli, grid):
    log = Path("logs/grid.jsonl")
    with subprocess.Popen(
        [*script("reproduce"), "grid.json", "--jobs", "2"], stdout=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (log.exists() and log.read_text().count("\n") > 3):
            time.sleep(0.005)
        process.send_signal(signal.SIGKILL)
    finished = log.read_text()
    log.write_text(finished + '{"task": {"inst')
    assert cli("reproduce", "grid.json")[0] == 0
    assert log.read_text().startswith(finished) and logged(log) == grid


def test_other_settings_and_other_files_are_refused(cli, grid):
    before = Path("serial.jsonl").read_text()
    status, _, err = cli("reproduce", "grid.json", "--log", "serial.jsonl", "--time-limit", 5)
    assert status == 2 and "serial.jsonl:2" in err and "other settings" in err
    assert "not a log" in cli("reproduce", "grid.json", "--log", "boxes.svg")[2]
    assert Path("serial.jsonl").read_text() == before


@pytest.mark.parametrize(
    "right, wrong, line, cause",
    [
        ('"a.tsp"', '{"flies": 1}', 2, "did you mean 'files'"),
        ('"lk-simple"', '"lk-simpel"', 3, "did you mean 'lk-simple'"),
        ("[1, 2]", '[1, "deep"]', 4, "alpha must be a whole number"),
        ("[1, 2]", "[]", 4, "'alpha' must list at least one entry"),
        ("3}", "-3}", 5, "'seeds' must be"),
    ],
)
def test_a_fault_in_a_grid_gets_its_line(right, wrong, line, cause):
    text = """{
        "instances": ["a.tsp"],
        "algorithms": [{"algorithm": "lk-simple",
                        "parameters": {"alpha": [1, 2]}}],
        "seeds": 3}"""
    assert len(read_grid(Source(text))) == 6
    with pytest.raises(InputError, match=cause) as caught:
        read_grid(Source(text.replace(right, wrong)))
    assert caught.value.line == line


def test_a_failing_run_is_recorded_and_the_rest_go_on(cli):
    Path("too-large.tsp").write_text(cli("generate", "uniform", 1001)[1])
    instances = ["too-large.tsp", str(INSTANCES / "uniform12.tsp")]
    grid = {"instances": instances, "algorithms": ["exact"], "seeds": [3]}
    Path("grid.json").write_text(json.dumps(grid))
    for _ in range(2):
        status, out, err = cli("reproduce", "grid.json")
        assert status == 1 and "uniform12" in out and "too-large, exact, seed 3" in err
        assert len(logged("logs/grid.jsonl")) == 2


def test_a_dying_worker_takes_only_its_own_run(monkeypatch):
    monkeypatch.setattr("reference._api.launching.may_fork", lambda: True)  # to inherit the next
    monkeypatch.setattr(
        executors, "carry_out", lambda task: os._exit(9) if task.seed == 2 else {"cost": task.seed}
    )
    outcomes = dict(executors.processes(2)([Task("", "", "", seed) for seed in range(5)]))
    assert [outcomes[i].get("cost") for i in range(5)] == [0, 1, None, 3, 4]


def test_missing_instances_are_listed_with_their_source(cli):
    status, _, err = cli("reproduce", "karapetyan-3", "--data", ".")
    assert status == 2 and "10att48.gtsp" in err and "GTSPLIB" in err


def test_finished_fronts_are_compared(cli):
    Path("a.dat").write_text("1 4\n2 2\n4 1\n\n1 4\n2 2\n4 1\n")
    Path("b.csv").write_text("cost,time\n3,3\n")
    out = cli("reproduce", "--compare", "mine=a.dat", "b.csv", "--format", "csv")[1]
    assert "all,mine,2,0.25000,0,3,3" in out and "all,b,1,0.06250,2,1,0" in out


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_table_can_be_made(data, name):
    experiment = EXPERIMENTS[name]
    folder = Data(str(data))
    assert all(folder.find(file) for task in experiment.tasks(False) for file in task.files)
    tasks = experiment.tasks(True)
    tasks = [
        replace(t, time_limit=0.3) for t in tasks if t.instance == tasks[0].instance and t.seed == 1
    ]
    finished = [(task, carry_out(task.located(folder))) for task in tasks]
    assert all("error" not in outcome for _, outcome in finished)
    tables = experiment.tables(Results(finished, folder))
    assert all(len(row) == len(table.headers) for table in tables for row in table.rows)
    assert tables and all(render(table, style) for table in tables for style in STYLES)


@pytest.mark.parametrize("name, epsilon", [("kroCD100", "3"), ("kroAB150", "1")])
def test_carvalhos_epsilon_is_a_mean_where_the_papers_is(name, epsilon):
    """Three runs lag behind the best point by 0, 1 and 8."""
    finished = []
    for lag in (0, 1, 8):
        outcome = {"front": [[5, 5 + lag]], "maximise": [False] * 2, "seconds": 1, "preparation": 0}
        finished.append((Task(name, "twoppls", "twoppls"), outcome))
    table, *_ = EXPERIMENTS["carvalho-2"].tables(Results(finished, Data(None)))
    assert table.rows[0][table.headers.index("epsilon: paper") + 1] == epsilon


def test_the_fair_competition():
    entries = [
        Entry("quick", 5, 0.5, 1),
        Entry("good", 1, 2, 3),
        Entry("close", 1.1, 2.2, 3),
        Entry("slow", 1, 9, 9),
    ]
    cells = competition(entries, [0.1, 1, 2, 5, 10])
    assert {limit: [e.name for e in cell] for limit, cell in cells.items()} == {
        1: ["quick"],
        5: ["good", "close"],
    }


@pytest.mark.parametrize("groups", [2, 3, 4, 5])
def test_statistics_against_scipy(groups):
    stats = pytest.importorskip("scipy.stats", reason="scipy runs under CPython only")
    rng = random.Random(groups)
    samples = [[rng.randrange(9) + k for _ in range(8 + k)] for k in range(groups)]
    assert kruskal_wallis(samples) == pytest.approx(tuple(stats.kruskal(*samples)))
    ranks = stats.rankdata([value for sample in samples for value in sample])
    z = (ranks[:8].mean() - ranks[8:17].mean()) / (ranks.var(ddof=1) * (1 / 8 + 1 / 9)) ** 0.5
    assert multiple_comparisons(samples)[0, 1] == pytest.approx(
        min(1, groups * (groups - 1) * stats.norm.sf(abs(z)))
    )


def test_perverse_instances_have_the_stated_tours():
    k = 3
    M = instances.PERVERSE_M
    w = instances.perverse(k).costs.rows()
    tours = []  # the cost and the edges of every tour that is shorter than 2M

    def extend(path, cost):
        if len(path) == 8 * k and path[1] < path[-1] and cost + w[path[-1]][0] < 2 * M:
            tours.append((cost + w[path[-1]][0], {frozenset(e) for e in zip(path, [*path[1:], 0])}))
        for v in range(8 * k):
            if v not in path and cost + w[path[-1]][v] < 2 * M:
                extend([*path, v], cost + w[path[-1]][v])

    extend([0], 0)
    counts = sorted(Counter(cost for cost, _ in tours).items())
    assert counts[:2] == [(8 * k, 1), (M + 5 * k, 2 ** (k - 1) * 2)]
    best = min(tours, key=lambda tour: tour[0])[1]
    assert {len(edges - best) for cost, edges in tours if cost == M + 5 * k} == {3 * k}


def test_the_other_generators():
    problem, tour = instances.planted(8, 3)
    assert problem.costs.tour_cost(tour) == shortest_tour(problem.costs.rows())
    assert sum(map(len, instances.leaper(1, 2, 8, 8, 0).costs.adjacent)) == 2 * 168
    assert set(instances.leaper(1, 2, 4, 4, 2).costs.row(0)) == {0, 100, 101}


def test_the_benchmark_measures_and_reports_what_is_missing(cli):
    arguments = [
        "--peers",
        "cpython",
        "python-tsp",
        "--python",
        sys.executable,
        "--trials",
        1,
        "--format",
        "csv",
    ]
    _, ours, again, peer = (
        line.split(",")
        for line in cli("benchmark", INSTANCES / "uniform12.tsp", *arguments)[1].splitlines()
    )
    assert ours[2] == again[2] and int(ours[4]) > 0
    assert peer[-1] == "not installed" or int(peer[2]) >= int(ours[2])
