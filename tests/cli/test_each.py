"""`solve --each`, held against single solves and against lengths that are worked out here."""

import csv
import gzip
import json
import os
import random
import signal
import subprocess
import sys
from math import dist
from pathlib import Path

import pytest

from reference.formats._tables import entries
from reference.formats._tables.entries import entries_in
from tests.parallel.ranks import run_over_mpi
from tests.support import CASES, INSTANCES, ROOT, random_matrix, script

SMALL = INSTANCES / "uniform12.tsp"
CROSSED = "0 0 3 4 3 0 0 4 output 1 2 3 4 1"  # its tour is 18 long, and the best is 14
TRIANGLE = "0 0 3 0 0 4"


def line_of(seed, n):
    rng = random.Random(seed)
    return " ".join(str(rng.random()) for _ in range(2 * n))


def write(name, *lines):
    Path(name).write_text("".join(f"{line}\n" for line in lines))
    return name


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def essence(result):
    runs = [run["cost"] for run in result["runs"]]
    varying = ("seconds", "runs", "name", "file", "line")
    return {key: value for key, value in result.items() if key not in varying}, runs


@pytest.mark.parametrize("jobs", [1, 3])
def test_each_result_is_that_of_a_single_solve(cli, jobs):
    lines = [line_of(n, n) for n in (30, 4, 12)]
    flags = ["--json", "--algorithm", "2opt", "--seed", 3, "--runs", 2, "--start", 2]
    status, out, err = cli("solve", "--each", write("set", *lines), SMALL, "--jobs", jobs, *flags)
    alone = [cli("solve", write("one", f"{line} output"), *flags)[1] for line in lines]
    alone.append(cli("solve", SMALL, *flags)[1])
    assert (status, err) == (0, "")
    assert list(map(essence, objects(out))) == list(map(essence, objects("".join(alone))))
    places = [(result["file"], result["line"]) for result in objects(out)]
    assert places == [("set", 1), ("set", 2), ("set", 3), (str(SMALL), None)]


def test_gaps_and_the_summary(cli):
    from_zero = "0,0,3,4,3,0,0,4 output 0 2 1 3"
    status, out, _ = cli("solve", "--each", write("set", CROSSED, "# remark", from_zero, TRIANGLE))
    first, second, third, *summary = out.splitlines()
    assert status == 0 and first.startswith("set:1  4 nodes  cost 14.0  gap -22.2222%")
    assert "set:3" in second and "gap 0.0000%" in second and "gap" not in third
    assert summary[:3] == [
        "problems     3 solved",
        "mean cost    13.33333333",
        "mean gap     -11.1111% to 2 given tours",
    ]
    assert "gap" not in cli("solve", "--each", "set", "--open")[1]


def test_a_tour_that_is_none_costs_only_the_gap(cli):
    status, out, err = cli("solve", "--each", write("set", CROSSED, f"{TRIANGLE} output 1 2 2 1"))
    assert status == 0 and "2 solved" in out and "1 given tour" in out
    assert err.startswith("warning: set:2: its tour does not visit")


@pytest.mark.parametrize("jobs", [1, 2])
def test_bad_files_and_lines_do_not_stop_the_rest(cli, jobs):
    write("set", "0 0 1", CROSSED, "0 0 1 x 2 2", "0 0 1 nan 2 2", TRIANGLE)
    write("run.par", f"PROBLEM_FILE = {SMALL}")
    files = ["missing", "set", write("empty"), "run.par", ".", SMALL]
    status, out, err = cli("solve", "--each", *files, "--json", "--jobs", jobs)
    results = objects(out)
    failed = [result for result in results if result["format"] == "lkref-error/1"]
    assert status == 2 and len(results) == 10
    assert [result["line"] for result in results if result["feasible"]] == [2, 5, None]
    assert err.splitlines() == [f"error: {result['message']}" for result in failed]
    places = [result["message"].split(": ")[0] for result in failed]
    assert places == ["missing", "set:1", "set:3", "set:4", "empty:1", "run.par", "."]


def test_a_problem_without_a_solution_gives_status_1(cli):
    write("star.csv", "from,to", "a,b", "a,c", "a,d")
    status, out, _ = cli("solve", "--each", "star.csv", SMALL)
    assert status == 1 and "not found" in out and "1 solved, 1 without a solution" in out


def test_a_front_stays_on_one_line(cli):
    write("sights.csv", "x,y,score1,score2", "0,0,0,0", "1,0,5,1", "0,1,1,5")
    flags = ["--each", "sights.csv", "--max-length", 2, "--start", 1, "--end", 1]
    (result,) = objects(cli("solve", *flags, "--json")[1])
    assert [point["objectives"] for point in result["front"]] == [[1, 5], [5, 1]]
    _, out, err = cli("solve", *flags, "--output", "all.csv")
    assert "front of 2 points" in out and "sights.csv: a .csv output has no room" in err


@pytest.mark.parametrize(
    "flags, cause",
    [
        *[
            (f"--{flag} x.svg", "one problem")
            for flag in ("plot", "trace", "initial", "certificate")
        ],
        ("--output all.json", ".jsonl"),
        ("--output set.txt", "an input"),
        ("--output old.csv", "only makes new"),
        ("--output no/all.csv", "cannot write"),
        ("--set efort=1", "effort"),
        ("--jobs 2 --mpi", "one of"),
        ("--encoding nonsense", "unknown encoding"),
        ("- -", "only once"),
    ],
)
def test_what_has_no_meaning_is_refused_before_any_work(cli, flags, cause):
    write("old.csv", "mine")
    status, out, err = cli("solve", "--each", write("set.txt", CROSSED, CROSSED), *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
    assert (
        sorted(os.listdir()) == ["old.csv", "set.txt"] and Path("old.csv").read_text() == "mine\n"
    )


def test_a_single_solve_points_to_each(cli):
    assert "--each" in cli("solve", write("set", CROSSED, CROSSED))[2]
    assert "--each" in cli("solve", write("set", *[line_of(k, 5) for k in range(3)]))[2]
    assert "--each" in cli("solve", SMALL, "--mpi")[2]


def test_the_three_outputs(cli):
    write("set", line_of(1, 7), "bad", CROSSED)
    _, out, _ = cli("solve", "--each", "set", "--json", "--output", "all.jsonl")
    assert Path("all.jsonl").read_text() == out
    first, _, last = objects(out)

    cli("solve", "--each", "set", "--output", "all.csv")
    rows = list(csv.DictReader(Path("all.csv").read_text().splitlines()))
    assert [row["cost"] for row in rows] == [str(first["cost"]), "", "14.0"]
    assert rows[1]["message"] and rows[2]["tour"] == "1 3 2 4" and rows[2]["given_cost"] == "18.0"

    cli("solve", "--each", "set", "--output", "all.txt")
    labelled, uncrossed = Path("all.txt").read_text().splitlines()
    coordinates, tour = labelled.split(" output ")
    assert coordinates == line_of(1, 7) and uncrossed == "0 0 3 4 3 0 0 4 output 1 3 2 4 1"
    numbers = list(map(float, coordinates.split()))
    stops = [numbers[2 * int(v) - 2 : 2 * int(v)] for v in tour.split()]
    assert sum(map(dist, stops, stops[1:])) == pytest.approx(first["cost"])
    assert "only closed tours" in cli("solve", "--each", SMALL, "--output", "other.txt")[2]

    write("last.json", json.dumps(last))
    assert cli("verify", write("one", CROSSED), "--solution", "last.json")[0] == 0


def test_the_stored_lines_keep_their_fields(cli):
    stored = ROOT / "tests/stored"
    today = objects(cli("solve", "--each", stored / "each-1.txt", "--json")[1])
    then = objects((stored / "each-1.jsonl").read_text())
    assert len(today) == len(then) == 3
    for new, old in zip(today, then):
        assert new.keys() >= old.keys()
        assert all(new.get(key) == old.get(key) for key in ("format", "line", "cost", "given"))


def lines_read(path, **options):
    return [entry.line for entry in entries_in(str(path), **options)]


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace(" ", ", ").encode("utf-16"),
        lambda text: text.replace(" ", ";").replace(".", ",").encode(),
        lambda text: ('"' + text.replace(" ", '","').replace("\n", '"\n"') + '"').encode(),
        lambda text: gzip.compress(text.replace(" ", ",").encode()),
    ],
)
def test_a_data_set_however_it_is_saved(tmp_path, monkeypatch, encode):
    monkeypatch.setattr(entries, "_CHUNK", 50)
    lines = [line_of(k, 3 + k) for k in range(9)]
    (tmp_path / "set").write_bytes(encode("\n".join(lines)))
    read = list(entries_in(str(tmp_path / "set")))
    assert [entry.line for entry in read] == list(range(1, 10))
    numbers = [[x for point in entry.problem().points for x in point] for entry in read]
    assert numbers == [list(map(float, line.split())) for line in lines]


def test_a_matrix_is_one_problem_and_a_square_data_set_is_many(cli):
    symmetric = random_matrix(1, 8)
    directed = random_matrix(1, 8, symmetric=False)
    tables = [
        directed,
        [[x + (i == j) * i for j, x in enumerate(row)] for i, row in enumerate(symmetric)],
        [[8], *directed],
        [range(8), *directed],
        [[i, *row] for i, row in enumerate(random_matrix(1, 7, symmetric=False))],
        [row[i:] for i, row in enumerate(random_matrix(1, 12))],
    ]
    for rows in tables:
        assert lines_read(write("table", *[" ".join(map(str, row)) for row in rows])) == [None]
    write("set", *[line_of(k, 4) for k in range(8)])
    _, out, err = cli("solve", "--each", "set", "--algorithm", "nn")
    assert "8 solved" in out and "--layout matrix" in err
    _, out, err = cli("solve", "--each", "set", "--algorithm", "nn", "--layout", "points")
    assert "8 solved" in out and err == ""
    assert "1 solved" in cli("solve", "--each", "set", "--algorithm", "nn", "--layout", "matrix")[1]


def test_no_sample_of_another_format_is_taken_for_a_data_set():
    paths = [path for folder in (CASES / "tables", INSTANCES) for path in folder.glob("*.*")]
    data_sets = [path for path in paths if lines_read(path) != [None]]
    assert len(paths) > 20 and all(b" output " in path.read_bytes() for path in data_sets)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_pipe_is_answered_line_by_line_and_ctrl_c_keeps_what_is_finished(tmp_path, jobs):
    flags = ["--each", "-", "--algorithm", "nn", "--jobs", jobs, "--output", tmp_path / "all.jsonl"]
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([*script("solve"), *flags], text=True, **pipes) as process:
        for number in (1, 2):
            print(line_of(number, 5), file=process.stdin, flush=True)
            assert process.stdout.readline().startswith(f"<stdin>:{number}  5 nodes")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130 and "2 solved" in process.stdout.read()
    assert [each["line"] for each in objects((tmp_path / "all.jsonl").read_text())] == [1, 2]


def test_on_a_terminal_the_progress_line_makes_way(cli, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    write("set", CROSSED, "bad")
    assert "\r\x1b[Kerror: set:2" in cli("solve", "--each", "set")[2]
    assert "\r" not in cli("solve", "--each", "set", "--quiet")[2]


@pytest.mark.slow
def test_mpi_gives_what_one_process_gives(cli):
    write("set", *[line_of(n, n) for n in range(20, 3, -1)], "bad")
    flags = ["--each", "set", "--json", "--algorithm", "2opt"]
    done = run_over_mpi("solve", *flags)
    *results, failed = objects(done.stdout)
    assert done.returncode == 2 and failed["line"] == 18
    assert list(map(essence, results)) == list(map(essence, objects(cli("solve", *flags)[1])[:-1]))
