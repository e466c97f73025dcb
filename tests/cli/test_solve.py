import csv
import json
import os
import pty
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import reference
from tests.support import INSTANCES, ROOT, run_script, script

SMALL, HUNDRED = INSTANCES / "uniform12.tsp", INSTANCES / "uniform100.tsp"
ROUTES = [
    INSTANCES / "sights30.csv",
    "--max-length",
    120,
    "--algorithm",
    "grasp",
    "--set",
    "iterations=20",
]


def test_the_json_contract(cli):
    status, out, err = cli(
        "solve",
        HUNDRED,
        "--algorithm",
        "lkh",
        "--set",
        "max_trials=2",
        "--runs",
        2,
        "--seed",
        5,
        "--json",
    )
    result = json.loads(out)
    assert (status, err) == (0, "")
    assert [result[key] for key in ("format", "problem", "algorithm", "seed", "stopped_by")] == [
        "lkref-result/1",
        "tsp",
        "lkh",
        5,
        "completed",
    ]
    assert sorted(result["tour"]) == list(range(1, 101)) and result["parameters"]["max_trials"] == 2
    assert result["lower_bound"] <= result["cost"] == min(run["cost"] for run in result["runs"])
    assert [sorted(run) for run in result["runs"]] == [["cost", "seconds", "seed"]] * 2


@pytest.mark.parametrize("extension", ["json", "csv", "txt"])
@pytest.mark.parametrize(
    "arguments",
    [
        [SMALL],
        [INSTANCES / "20uniform100.gtsp", "--algorithm", "gtsp-lk"],
        ROUTES,
        ["a.tsp", "b.tsp", "--algorithm", "pls"],
        ["nodes.csv", "edges.csv", "--paths", 2],
    ],
)
def test_what_is_saved_verifies(cli, arguments, extension):
    for name, seed in ("a", 1), ("b", 2):
        cli("generate", "uniform", 9, "--seed", seed, "--output", f"{name}.tsp")
    Path("nodes.csv").write_text("name,x,y\na,0,0\nb,1,1\nc,1,-1\nd,2,0\n")
    Path("edges.csv").write_text("from,to\na,b\na,c\nb,d\nc,d\nb,c\n")
    assert cli("solve", *arguments, "--output", f"out.{extension}")[0] == 0
    saved = "out.txt.tours" if Path("out.txt.tours").exists() else f"out.{extension}"
    problem = (
        arguments[: arguments.index("--algorithm")] if "--algorithm" in arguments else arguments
    )
    assert cli("verify", *problem, "--solution", saved, "--check", "nondominated")[0] == 0


def test_names_come_back_and_stay_text(cli):
    Path("trip.csv").write_text(
        'city;lat;lon\nZürich;47,37;8,54\n=1+1;48,86;2,35\n"<b>&";51,51;-0,13\n', encoding="utf-8"
    )
    status, out, _ = cli("solve", "trip.csv", "--start", "=1+1", "--json", "--output", "route.csv")
    assert (status, json.loads(out)["tour"]) == (0, ["=1+1", "Zürich", "<b>&"])
    assert json.loads(out)["cost"] == pytest.approx(488 + 777 + 344, abs=3)
    assert (
        list(csv.reader(Path("route.csv").read_text(encoding="utf-8").splitlines()))[1][1]
        == "'=1+1"
    )
    assert cli("verify", "trip.csv", "--solution", "route.csv")[0] == 0


def test_standard_input_and_exit_statuses():
    done = run_script("solve", "-", "--json", input="x,y\n0,0\n0.3,0.3\n0.3,0\n0,0.3\n")
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, 1.2)
    done = run_script("solve", "-", "--json", input="0,1,,1\n1,0,1,\n,1,0,1\n1,,1,0\n")
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, 4)
    done = run_script("solve", "-", "--json", input="0,1,1,1\n1,0,,\n1,,0,inf\n1,,inf,0\n")
    assert (done.returncode, json.loads(done.stdout)["tour"]) == (
        1,
        None,
    ) and "not found" in done.stderr


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["nothing.tsp"], "nothing.tsp: cannot read"),
        ([SMALL, HUNDRED], "same size"),
        ([SMALL, "--algoritm", "lkh"], "did you mean '--algorithm'"),
        ([SMALL, "--set", "effort"], "KEY=VALUE"),
        ([SMALL, "--time-limit", "nan"], "expected a number"),
        ([SMALL, "--start", "0"], "they run from 1 to 12"),
        ([SMALL, "--initial", "twice.tour"], "twice.tour:1: .* node 1 is repeated"),
        ([SMALL, "--output", "no/such.tour"], "cannot write"),
        ([SMALL, "--output", "."], "is a directory"),
        ([SMALL, "--plot", "x", "--trace", "x"], "another output"),
        (["copy.tsp", "--output", "copy.tsp"], "it is an input"),
        (
            [HUNDRED, HUNDRED, "--algorithm", "exact", "--output", "twice.tour", "--trace", "t"],
            "cannot finish",
        ),
        ([SMALL, "--certificate", "twice.tour"], "auto gives no certificate"),
        ([SMALL, SMALL, "--algorithm", "exact", "--certificate", "c"], "no certificates for motsp"),
        (["copy.tsp", "--algorithm", "exact", "--certificate", "copy.tsp"], "it is an input"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(cli, arguments, message):
    Path("twice.tour").write_text("TOUR_SECTION\n" + "1\n" * 12)
    Path("copy.tsp").write_bytes(SMALL.read_bytes())
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, err = cli("solve", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and re.search(message, err)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_an_lkh_parameter_file(cli):
    Path("run.par").write_text(
        f"# a comment\nproblem_file = {HUNDRED}\nRUNS = 2 # two\nMax_Trials=3\nSEED = 4\n"
        "PATCHING_C = 3\n"
        "TOUR_FILE = best.$.tour\nPI_FILE = p.pi\nCANDIDATE_FILE = c.cand\nSUBGRADIENT = YES\n"
    )
    status, out, err = cli("solve", "run.par", "--json")
    first = json.loads(out)
    assert status == 0 and "run.par:6" in err and "PATCHING_C" in err
    assert (
        first["algorithm"],
        first["parameters"]["max_trials"],
        [run["seed"] for run in first["runs"]],
    ) == ("lkh", 3, [4, 5])
    assert Path("p.pi").read_text().startswith("100\n1 ") and Path("c.cand").read_text().endswith(
        "-1\nEOF\n"
    )
    stages = ["--penalties", "p.pi", "--candidates", "c.cand", "--bound", first["lower_bound"]]
    assert cli("verify", HUNDRED, "--solution", f"best.{first['cost']}.tour", *stages)[0] == 0
    assert json.loads(cli("solve", "run.par", "--json")[1])["tour"] == first["tour"]
    Path("p.pi").write_text("100\n" + "".join(f"{v} 0\n" for v in range(100, 0, -1)) + "-1\nEOF\n")
    assert (
        json.loads(cli("solve", "run.par", "--json")[1])["lower_bound"]
        < 0.95 * first["lower_bound"]
    )
    assert cli("verify", HUNDRED, *stages)[0] == 1


@pytest.mark.parametrize(
    "number, jobs",
    [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGINT, 2), (signal.SIGTERM, 2)],
)
def test_a_signal_saves_the_best_so_far_and_a_terminal_shows_progress(tmp_path, number, jobs):
    ours, theirs = pty.openpty()
    arguments = [
        HUNDRED,
        "--time-limit",
        200,
        "--set",
        "prove=false",
        "--runs",
        2,
        "--jobs",
        jobs,
        "--json",
        "--output",
        tmp_path / "t.tour",
    ]
    with subprocess.Popen(
        [*script("solve"), *map(str, arguments)], stdout=subprocess.PIPE, stderr=theirs
    ) as process:
        os.close(theirs)
        shown = b""
        while (b"gap" if jobs == 1 else b" 2.") not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(number)
        result = json.loads(process.communicate(timeout=60)[0])
    os.close(ours)
    assert (process.returncode, result["stopped_by"]) == (128 + number, "interrupt")
    assert reference.verify(reference.read(HUNDRED), tmp_path / "t.tour").objectives == [
        (result["cost"],)
    ]


def test_a_time_limit_ends_a_run_that_would_take_days(cli):
    cli("generate", "uniform", 20_000, "--output", "big.tsp")
    done = run_script(
        "solve", "big.tsp", "--algorithm", "lkh", "--time-limit", 2, "--output", "r.json", "--json"
    )
    assert json.loads(done.stdout)["stopped_by"] == "time_limit"
    assert cli("verify", "big.tsp", "--solution", "r.json")[0] == 0


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen(
        [*script("solve"), SMALL], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_missing_dependency_gets_one_line():
    done = subprocess.run(
        [sys.executable, "-S", "-E", ROOT / "scripts/solve.py", SMALL],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.count("\n")) == (
        2,
        1,
    ) and "pip install sortedcontainers" in done.stderr


def test_traces_do_not_depend_on_hashing_or_jobs_and_differences_are_found(cli):
    lkh = [HUNDRED, "--algorithm", "lkh", "--set", "max_trials=2", "--runs", 2]
    run_script(
        "solve", *lkh, "--trace", "a.jsonl", "--jobs", 2, env={**os.environ, "PYTHONHASHSEED": "5"}
    )
    cli("solve", *lkh, "--trace", "b.jsonl")
    assert Path("a.jsonl").read_bytes() == Path("b.jsonl").read_bytes()
    assert cli("diff_trace", "a.jsonl", "b.jsonl")[0] == 0
    lines = Path("a.jsonl").read_text().splitlines()
    place = next(i for i, line in enumerate(lines) if "basic_move" in line)
    Path("b.jsonl").write_text(
        "\n".join([*lines[:place], json.dumps({**json.loads(lines[place]), "gain": 1})])
    )
    status, out, _ = cli("diff_trace", "a.jsonl", "b.jsonl")
    assert (
        status == 1
        and f"event {place}: basic_move.gain is 1" in out
        and "Helsgaun 2000, Sec. 4.3" in out
    )
    Path("b.jsonl").write_text("\n".join(lines[:place]))
    assert "b.jsonl ends here" in cli("diff_trace", "a.jsonl", "b.jsonl")[1]
    assert cli("diff_trace", "a.jsonl", SMALL)[0] == 2


def test_the_list_names_every_parameter(cli):
    out = cli("solve", "--list")[1]
    assert all(
        word in out
        for word in ("lkh", "move_type=5", "gtsp-lk", "variation=shortest", "strategy=weighted")
    )
