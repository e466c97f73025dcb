"""Files that a release wrote. They are never regenerated, and must always open."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support import INSTANCES, ROOT, script

STORED, SMALL = ROOT / "tests/stored", INSTANCES / "uniform12.tsp"


def test_results(cli):
    assert cli("verify", SMALL, "--solution", STORED / "tour-1.json")[0] == 0
    assert cli("verify", INSTANCES / "sights30.csv", "--solution", STORED / "front-1.json")[0] == 0
    today = json.loads(cli("solve", SMALL, "--json")[1])
    assert today.keys() >= json.loads((STORED / "tour-1.json").read_text()).keys()


def test_traces(cli):
    cli("solve", SMALL, "--algorithm", "lk-simple", "--trace", "today.jsonl")
    assert cli("diff_trace", STORED / "trace-1.jsonl", "today.jsonl")[0] == 0


def test_grids_and_logs(cli):
    for path in (SMALL, STORED / "grid-1.json", STORED / "log-1.jsonl"):
        shutil.copy(path, ".")
    assert cli("reproduce", "grid-1.json", "--log", "log-1.jsonl")[0] == 0
    assert Path("log-1.jsonl").read_bytes() == (STORED / "log-1.jsonl").read_bytes()


def test_a_log_of_a_command_opens_without_its_program(cli):
    for path in (SMALL, STORED / "grid-1-command.json", STORED / "log-1-command.jsonl"):
        shutil.copy(path, ".")
    status, out, err = cli("reproduce", "grid-1-command.json", "--log", "log-1-command.jsonl")
    assert status == 1 and "mine last=12" in out and "mine last=11, seed 1: invalid answer" in err
    assert Path("log-1-command.jsonl").read_bytes() == (STORED / "log-1-command.jsonl").read_bytes()


@pytest.mark.parametrize("name", ["failure-1.json", "failure-2.json"])
def test_failures(cli, name):
    assert cli("conform", "--replay", STORED / name, "--", *script("oracle"))[0] == 0


def found(log):
    runs = map(json.loads, Path(log).read_text().splitlines()[1:])
    return [
        (run["task"], *map(run["outcome"].get, ("cost", "tour", "lower_bound"))) for run in runs
    ]


@pytest.mark.parametrize(
    "log, arguments",
    [
        ("log-1-first-defaults.jsonl", "grid-1-defaults.json"),
        ("log-1-defaults-2.jsonl", "grid-1-defaults.json"),
        (
            "log-1-helsgaun-7.jsonl",
            "helsgaun-7 --quick --only 3 --runs 2",
        ),
    ],
)
def test_a_log_resumes_with_the_defaults_that_it_was_begun_with(cli, log, arguments):
    shutil.copy(STORED / "grid-1-defaults.json", ".")
    for name in ("uniform100.tsp", "knight8x8.hcp"):
        shutil.copy(INSTANCES / name, ".")
    header = (STORED / log).read_text().splitlines(keepends=True)[0]
    Path(log).write_text(header)
    status, _, err = cli("reproduce", *arguments.split(), "--log", log)
    assert status == 0 and found(log) == found(STORED / log)
    assert ("first release" in err) == ("defaults" not in header)


def test_the_two_stored_logs_of_one_grid_differ_for_both_algorithms():
    old, new = (
        found(STORED / "log-1-first-defaults.jsonl"),
        found(STORED / "log-1-defaults-2.jsonl"),
    )
    assert {a[0]["algorithm"] for a, b in zip(old, new) if a[1:] != b[1:]} == {"lk", "lkh"}
