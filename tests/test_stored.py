"""Files that a release wrote. They are never regenerated, and must always open."""

import json
import shutil
from pathlib import Path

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


def test_failures(cli):
    assert cli("conform", "--replay", STORED / "failure-1.json", "--", *script("oracle"))[0] == 0
