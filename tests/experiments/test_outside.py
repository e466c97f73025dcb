"""Outside answers: commands in a grid, files under --compare, and the benchmark's peers."""

import csv
import gzip
import json
import os
import shutil
import sys
import time
from math import dist
from pathlib import Path

import pytest

import reference
from reference.experiments._handover import Handover
from reference.experiments.benchmark import Bench
from reference.oracle.blackbox._problem_files import problem_files
from tests.support import INSTANCES, length, script

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the solvers are shell scripts")

# Its tours have the lengths 14 (1 2 3 4), 16 (1 2 4 3) and 18 (1 3 2 4).
BOX = """NAME : box
TYPE : TSP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
4 0 4
EOF
"""


def tour_file(nodes, stated=None):
    comment = "" if stated is None else f"COMMENT : Length = {stated}\n"
    return f"{comment}TYPE : TOUR\nTOUR_SECTION\n{nodes}\n-1\nEOF\n"


def program(path, body):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{body}\n")
    Path(path).chmod(0o755)
    return os.path.abspath(path)


def rows_of(out):
    return list(csv.DictReader(out.split("\n\n")[0].splitlines()))


def outcomes():
    lines = Path("logs/grid.jsonl").read_text().splitlines()[1:]
    return [json.loads(line)["outcome"] for line in lines]


def has_ended(pid_file):
    status = Path("/proc", Path(pid_file).read_text().strip(), "stat")
    for _ in range(500):
        try:
            if status.read_text().split()[2] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.01)
    return False


@pytest.fixture
def run_grid(cli):
    """Runs a grid in a folder of its own, whose command ./solver has this body."""

    def run(body, *flags, entry="./solver {problem} {tour}", instances="box.tsp", **more):
        program("my grid/solver", body)
        Path("my grid/box.tsp").write_text(BOX)
        entry = {"command": entry} if isinstance(entry, str) else entry
        grid = {"instances": instances, "algorithms": [entry], **more}
        Path("my grid/grid.json").write_text(json.dumps(grid, indent=1))
        status, out, err = cli("reproduce", "my grid/grid.json", "--format", "csv", *flags)
        return status, rows_of(out), err

    return run


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_command_gets_its_seeds_and_parameters_and_resumes(run_grid, jobs):
    body = 'echo "$@" >> calls; if [ $1 = 1 ]; then echo 0 2 1 3; else echo 1 2 4 3; fi'
    entry = {"command": "./solver {seed} -t{time_limit} {depth}", "parameters": {"depth": [3, "x"]}}
    for _ in range(2):
        status, rows, err = run_grid(body, "--jobs", jobs, entry=entry, seeds=2, time_limit=2.5)
        assert (status, err) == (0, "")
        assert [(r["algorithm"], r["runs"], r["best"], r["median"]) for r in rows] == [
            ("solver depth=3", "2", "16", "17"),
            ("solver depth=x", "2", "16", "17"),
        ]
        calls = sorted(Path("my grid/calls").read_text().splitlines())
        assert calls == ["1 -t2.5 3", "1 -t2.5 x", "2 -t2.5 3", "2 -t2.5 x"]
    err = run_grid(body + " # anew", entry=entry, seeds=2, time_limit=2.5)[2]
    assert "the files of solver depth=3 have changed since 2 of its runs" in err


def test_the_parameter_file(run_grid):
    body = 'cp "$1" seen; echo 1 2 3 4 > "$(sed -n "s/^TOUR_FILE = //p" "$1")"'
    entry = {"command": ["./solver", "{par}"], "name": "LKH", "parameters": {"runs": 3}}
    instances = {"files": "box.tsp", "target": 14, "start": 3}
    status, (row,), _ = run_grid(
        body, "--time-limit", 4, entry=entry, instances=instances, seeds=[7]
    )
    assert (status, row["algorithm"], row["best"]) == (0, "LKH", "14")
    seen = Path("my grid/seen").read_text().splitlines()
    assert seen[2:] == ["RUNS = 3", "SEED = 7", "TIME_LIMIT = 4", "OPTIMUM = 14"]
    assert outcomes()[0]["tour"] == [2, 3, 0, 1]


@pytest.mark.parametrize(
    "body, cause",
    [
        ("true", "it wrote no tour file"),
        ("echo out of luck >&2; exit 3", "status 3: out of luck"),
        ('echo 1 2 3 4 > "$2"; exit 1', "status 1"),
        ('echo hello > "$2"', "there is no tour"),
        (f'echo "{tour_file("1 2 2 4", 1)}" > "$2"', "node 2 is repeated"),
        ('echo 1 2 3 > "$2"', "node 4 is not visited"),
    ],
)
def test_a_bad_answer_is_a_failed_run_until_it_is_mended(run_grid, body, cause):
    status, rows, err = run_grid(body)
    assert (status, rows) == (1, []) and err.startswith("failed: box, solver, seed 1: ")
    assert cause in err and cause in outcomes()[0]["error"]
    status, (row,), err = run_grid('echo 1 2 3 4 > "$2"', "--retry-failed")
    assert (status, row["best"], err) == (0, "14", "")


def test_a_hang_is_ended_with_its_children(run_grid):
    entry = {"command": "./solver", "timeout": 0.5}
    status, _, err = run_grid("sleep 60 & echo $! > pid; wait", entry=entry)
    assert status == 1 and "no answer within 0.5 s" in err and has_ended("my grid/pid")
    assert run_grid("echo 1 2 3 4", "--retry-failed", entry={**entry, "timeout": 60})[0] == 0


def test_a_wrong_stated_cost_is_told_and_not_counted(run_grid):
    for _ in range(2):
        status, (row,), err = run_grid(f'echo "{tour_file("1 3 2 4", 1)}" > "$2"')
        assert (status, row["best"]) == (1, "18") and "stated [1], but it is [18]" in err


@pytest.mark.parametrize(
    "entry, cause",
    [
        ({"command": "./solvr"}, "there is no program './solvr'"),
        ({"command": "./box.tsp"}, "it must be executable"),
        ({"command": "./solver {time_limit}"}, "give 'time_limit' or --time-limit"),
        ({"command": "./solver {problme}"}, "did you mean '{problem}'"),
        ({"command": "./solver > {tour}"}, "without a shell"),
        ({"command": 3}, "a text or a list"),
        ({"command": "./solver", "timeout": 0}, "more than 0"),
        ({"command": "./solver", "first_node": 2}, "from 0 to 1"),
        ({"command": "./solver", "parameters": {"depth": 3}}, "neither {depth} nor {par}"),
        ({"command": "./solver {par}", "parameters": {"SEED": 3}}, "filled in for each run"),
        ({"command": "./solver {par}", "parameters": {"a": "1\nb"}}, "a line of text"),
        ({"comand": "./solver"}, "did you mean 'command'"),
    ],
)
def test_a_command_that_cannot_work_is_refused_before_any_run(run_grid, entry, cause):
    status, _, err = run_grid("touch ran", entry=entry)
    assert status == 2 and cause in err and err.count("\n") == 1
    assert err.startswith("error: my grid/grid.json:") and "json:1:" not in err
    assert not Path("my grid/ran").exists()


def test_what_tsplib_cannot_say_fails_and_the_rest_goes_on(run_grid):
    instances = [
        "box.tsp",
        {"files": "box.tsp", "name": "path", "open": True},
        {"files": "box.tsp", "name": "paths", "paths": 2},
        {"files": str(INSTANCES / "sights30.csv"), "max_length": 99, "visit_cost": 1},
    ]
    status, rows, err = run_grid('echo 1 2 3 4 > "$2"', instances=instances)
    assert status == 1 and [row["instance"] for row in rows] == ["box"]
    assert [line.split("cannot ask for ")[1] for line in err.splitlines()] == [
        "an open path",
        "a set of dissimilar paths",
        "a visit cost",
    ]


def test_named_points_with_unrounded_distances(run_grid):
    points = [(0, 0), (0.1, 0), (0.13, 0.2), (0, 0.15)]
    Path("towns.csv").write_text("name,x,y\n" + "".join(f"t{x}{y},{x},{y}\n" for x, y in points))
    status, (row,), _ = run_grid('cp "$1" seen; echo 1 2 3 4 > "$2"', instances="../towns.csv")
    true = sum(dist(points[i - 1], points[i]) for i in range(4))
    assert status == 0 and float(row["best"]) == pytest.approx(true, abs=1e-8)
    seen = reference.read("my grid/seen")
    assert seen.costs.tour_cost(range(4)) == pytest.approx(true * 10**6, abs=2)


def test_a_tour_that_uses_a_missing_edge_is_not_feasible(run_grid):
    Path("ring.hcp").write_text(
        "TYPE : HCP\nDIMENSION : 4\nEDGE_DATA_SECTION\n1 2\n2 3\n3 4\n4 1\n-1\nEOF\n"
    )
    body = "grep -q inf && exit 1; if [ $1 = 1 ]; then echo 1 2 3 4; else echo 1 3 2 4; fi"
    status, (row,), _ = run_grid(body, entry="./solver {seed}", instances="../ring.hcp", seeds=2)
    assert (status, row["runs"], row["feasible"]) == (0, "2", "1")


def test_a_front_loses_its_dominated_points(run_grid):
    Path("other.tsp").write_text(BOX.replace("3 3 4\n4 0 4", "3 0 4\n4 3 4"))
    body = "[ $# = 2 ] && printf '1 2 3 4\\n1 2 4 3\\n1 3 2 4\\n4 3 2 1\\n'"
    instances = {"files": ["box.tsp", "../other.tsp"]}
    status, (row,), _ = run_grid(body, entry="./solver {problem}", instances=instances)
    assert (status, row["points"], outcomes()[0]["front"]) == (0, "2", [[14, 16], [16, 14]])


def test_a_route_that_fits_the_file_fits_the_problem(tmp_path):
    points = [(0, 0), (1, 1), (0.3, 0.9)]
    problem = reference.from_points(points, scores=[0, 0.5, 2])
    for limit in (2.8284271, 2.82844):  # the way to node 1 and back is 2.82842712...
        handover = Handover(reference.configure(problem, max_length=limit))
        ((name, lines),) = problem_files(handover.written, "p").items()
        (tmp_path / name).write_text("\n".join(lines))
        assert "." not in "".join(lines)
        fits = reference.verify(reference.read(tmp_path / name), [0, 1, 0]).passed
        assert fits == (limit > 2 * dist(points[0], points[1]))


def test_our_own_command_does_as_the_algorithm_does(cli):
    command = [*script("solve"), "{problem}", "--algorithm", "gtsp-2opt", "--seed", "{seed}"]
    grid = {
        "instances": str(INSTANCES / "20uniform100.gtsp"),
        "algorithms": ["gtsp-2opt", {"command": [*command, "--output", "{tour}"]}],
        "seeds": [5],
    }
    Path("grid.json").write_text(json.dumps(grid))
    assert cli("reproduce", "grid.json")[0] == 0
    ours, outside = outcomes()
    assert (ours["cost"], ours["tour"]) == (outside["cost"], outside["tour"])


@pytest.fixture
def compare(cli):
    def run(files, *flags, instance=("--instance", "box.tsp")):
        Path("box.tsp").write_text(BOX)
        for name, text in files.items():
            Path(name.split("=")[-1]).write_text(text)
        status, out, err = cli("reproduce", "--compare", *files, *instance, "--format=csv", *flags)
        return status, {row["algorithm"]: row for row in rows_of(out)}, err

    return run


def test_tour_files_are_valued_on_the_instance(compare):
    status, rows, err = compare(
        {
            "mine=a.tour": tour_file("1 2 3 4", 14),
            "mine=b.tour": tour_file("1 2 4 3"),
            "concorde.sol": "4\n0 2 1 3\n",
            "bare.txt": "1\n2\n4\n3\n",
            "result.json": '{"tour": [1, 2, 3, 4], "cost": 14, "seconds": 2}',
        }
    )
    assert (status, err) == (0, "")
    assert {label: (row["median"], row["seconds"]) for label, row in rows.items()} == {
        "mine": ("15", ""),
        "concorde": ("18", ""),
        "bare": ("16", ""),
        "result": ("14", "2.00"),
    }


def test_wrong_costs_and_invalid_tours_are_told(compare):
    status, rows, err = compare(
        {
            "boast.tour": tour_file("1 3 2 4", 1),
            "short.tour": tour_file("1 2 3", 1),
            "lie.json": '{"tour": [1, 2, 4, 3], "cost": 2, "runs": [{"cost": 2}]}',
            "path.json": '{"tour": [2, 1, 4, 3], "cost": 10, "options": {"open": true}}',
        }
    )
    assert status == 1
    assert {k: row["best"] for k, row in rows.items()} == {"boast": "18", "lie": "16", "path": "14"}
    assert "wrong: boast.tour: stated [1], but it is [18]" in err and "wrong: lie.json" in err
    assert "failed: short.tour: invalid answer: node 4 is not visited" in err
    assert "it was found with open=True" in err
    assert compare({"path.tour": tour_file("2 1 4 3", 10)}, "--open")[::2] == (0, "")


def test_what_cannot_be_verified_is_told(compare):
    status, rows, err = compare({"a.json": '{"cost": 1}'})
    assert (status, rows["a"]["best"]) == (0, "1") and "no solutions to verify" in err
    status, _, err = compare({"a.json": '{"cost": 1, "tour": [1]}'}, instance=())
    assert status == 0 and "give --instance" in err
    status, _, err = compare({"a.tour": tour_file("1 2 3 4", 14)}, instance=())
    assert status == 2 and "a.tour:1: to measure a tour, name its instance" in err
    assert "--open is for" in compare({"a.json": '{"cost": 1}'}, "--open", instance=())[2]


def test_fronts_with_tours_are_verified(compare):
    Path("other.tsp").write_text(BOX.replace("3 3 4\n4 0 4", "3 0 4\n4 3 4"))
    files = {
        "table.csv": "objective_1,objective_2,tour\n1,1,1 2 3 4\n16,14,1 2 4 3\n",
        "tours.txt": "1 2 3 4\n1 3 2 4\n",
        "points.dat": "16 14\n",
    }
    status, rows, err = compare(files, instance=("--instance", "box.tsp", "other.tsp"))
    assert status == 1 and "table.csv: solution 1: stated [1, 1], but it is [14, 16]" in err
    assert [row["in the reference set"] for row in rows.values()] == ["2", "1", "1"]
    assert "points.dat: it holds no solutions" in err


@pytest.mark.parametrize(
    "body, cost, told",
    [
        (f'cmp problem.tsp "$BOX" && echo "{tour_file("1 2 4 3", 16)}" > found.tour', 16, ""),
        (f'echo "{tour_file("1 2 4 3", 1)}" > found.tour', 16, "stated [1], but it is [16]"),
        (f'echo "{tour_file("1 2 2 3", 1)}" > found.tour', None, "node 2 is repeated"),
        ("echo '{\"cost\": 1}'", None, "it wrote no tour file"),
        ("touch found.tour", None, "the file is empty"),
        ("exit 3", None, "status 3"),
    ],
)
def test_the_benchmark_verifies_the_binary(tmp_path, monkeypatch, body, cost, told):
    (tmp_path / "box.tsp").write_text(BOX)
    (tmp_path / "box.tsp.gz").write_bytes(gzip.compress(BOX.rstrip().encode()))
    monkeypatch.setenv("BOX", str(tmp_path / "box.tsp"))
    bench = Bench("", 1, 1, 60, program(tmp_path / "LKH", body))
    measured = bench.solver("LKH", str(tmp_path / "box.tsp.gz"), 1)
    assert measured.cost == cost and bool(measured.problem) == (cost is None)
    said = measured.problem + measured.remark
    assert told in said and bool(said) == bool(told)


def test_the_benchmark_ends_the_binary_and_its_children(tmp_path):
    binary = program(tmp_path / "LKH", f"sleep 60 & echo $! > '{tmp_path}/pid'; wait")
    measured = Bench("", 1, 1, 0.5, binary).solver("LKH", str(INSTANCES / "uniform12.tsp"), 1)
    assert measured.problem == "timed out" and has_ended(tmp_path / "pid")


def test_a_solver_without_an_answer_has_no_figures(cli):
    silent = shutil.which("true")
    flags = "--peers", "cpython", "elkai", "--python", silent, "--lkh", silent, "--format", "csv"
    ours, *others = rows_of(cli("benchmark", INSTANCES / "uniform12.tsp", "--trials", 1, *flags)[1])
    assert int(ours["cost"]) >= 335 and len(others) == 3
    for row in others:
        assert row[""].startswith("failed: ") and list(row.values())[2:6] == [""] * 4


def test_a_peer_is_held_to_the_problem(tmp_path):
    """This peer visits every node, which is a tour of the TSP but not of the GTSP."""
    (tmp_path / "fast_tsp.py").write_text("def find_tour(w): return list(range(len(w)))")
    python = program(tmp_path / "python", f"cd '{tmp_path}' && exec '{sys.executable}' \"$@\"")
    bench = Bench(python, 1, 1, 60)
    path = str(INSTANCES / "uniform12.tsp")
    assert bench.solver("fast-tsp", path, 1).cost == length(
        reference.read(path).costs.rows(), range(12)
    )
    measured = bench.solver("fast-tsp", str(INSTANCES / "20uniform100.gtsp"), 1)
    assert measured.cost is None and "cluster 1 is visited" in measured.problem
