"""The command, with programs as the solvers."""

import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, script

HERE = ROOT / "tests/blackbox"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


def program(arguments):
    return f"{shlex.join([sys.executable, '-S', str(HERE / 'program.py')])} {arguments}"


@pytest.fixture
def check(cli):
    def run(*arguments):
        status, out, _ = cli("crosscheck", "--json", "--timeout", 120, *arguments)
        report = json.loads(out)
        assert report["format"] == "lkref-crosscheck/1" and status == 1 - report["passed"]
        return report

    return run


@pytest.mark.parametrize(
    "arguments",
    ["tsplib {problem} {tour}", "tsplib {par}", "concorde {problem}", "chatty", "cost-first"],
)
def test_a_sound_program_passes(check, arguments):
    report = check("--solver", program(arguments), "--cases", 10)
    assert report["passed"] and report["cases"] == 10
    assert not any("given as" in sentence for sentence in report["not_tested"])
    assert os.listdir() == []


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["atsp", "gtsp", "motsp", "orienteering"])
def test_our_own_solver_reads_the_files_and_we_read_its_answers(check, problem):
    command = shlex.join([*script("solve"), "{problem}", "--algorithm=exact", "--output", "{tour}"])
    options = ["--problem", problem, "--exact", "--max-nodes", 6, "--cases", 2]
    report = check("--solver", command, *options)
    assert report["passed"] and not any("given as" in text for text in report["not_tested"])


@pytest.mark.parametrize(
    "style, kind, said",
    [
        ("claims-1", "wrong cost", "1"),
        ("rounds-down", "wrong cost", "rounded down"),
        ("loses-a-point", "invalid", "--costs"),
        ("file-from-0", "invalid", "--count-from 0"),
        ("writes-nothing", "unreadable", "no tour file"),
        ("aborts", "crash", "out of cheese"),
        ("floods", "unreadable", "MiB"),
    ],
)
def test_a_faulty_program_is_caught(check, style, kind, said):
    command = program(style + " {problem} {tour}")
    report = check("--solver", command, "--max-nodes", 5, "--cases", 8, "--shrink-seconds", 0)
    failure = report["failures"][0]
    assert failure["kind"] == kind and said in failure["found"] + failure["cause"]


def test_a_program_may_count_from_0_or_take_one_form_alone(check):
    assert check("--solver", program("file-from-0"), "--count-from", 0, "--cases", 2)["passed"]
    report = check("--solver", program("matrices-only"), "--cases", 3)
    assert report["passed"] and "given as points" in " ".join(report["not_tested"])
    assert report["costs"] == ["matrix"]
    options = ["--costs", "points", "--shrink-seconds", 0]
    assert not check("--solver", program("matrices-only"), *options)["passed"]


def test_a_pass_says_if_it_has_seen_no_stated_cost(check):
    for style, has_cost in (("concorde", False), ("chatty", True)):
        report = check("--solver", program(style), "--cases", 2)
        assert any("Stated costs" in text for text in report["not_tested"]) != has_cost


def test_the_replay_command_works_and_no_name_meets_a_shell(tmp_path):
    odd = tmp_path / "a b; touch $(pwned) '<&>"
    odd.mkdir()
    options = ["--failures", odd, "--junit", "report.xml", "--max-nodes", "3"]
    command = [*script("crosscheck"), "--solver", program("claims-1 {problem} {tour}"), *options]
    environment = {**os.environ, "TMPDIR": str(odd)}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert {path.suffix for path in odd.iterdir()} == {".tsp", ".json"}

    (line,) = [line for line in done.stdout.splitlines() if "replay:" in line]
    replay = line.partition("replay:")[2]
    again = subprocess.run(replay, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert again.returncode == 1 and "A wrongly stated cost" in again.stdout
    assert sorted(os.listdir(tmp_path)) == [odd.name, "report.xml"]
    (failure,) = ElementTree.parse(tmp_path / "report.xml").iter("failure")
    assert "expected:" in failure.text


def is_alive(pid):
    try:
        return "State:\tZ" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@linux_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_us(tmp_path, number):
    command = [*script("crosscheck"), "--solver", program("leaves-a-daemon"), "--timeout", "600"]
    pids = tmp_path / "pids"
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        wait_until(lambda: pids.exists() and pids.read_text())
        process.send_signal(number)
    assert process.returncode in (128 + number, -signal.SIGKILL)
    wait_until(lambda: not any(map(is_alive, pids.read_text().split())))
    wait_until(lambda: os.listdir(tmp_path) == ["pids"])


@linux_only
def test_a_hang_is_ended_with_all_that_it_started(check, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    options = ["--timeout", 2, "--shrink-seconds", 0]
    (failure,) = check("--solver", program("leaves-a-daemon"), *options)["failures"]
    assert failure["kind"] == "hang"
    wait_until(lambda: not any(map(is_alive, Path("pids").read_text().split())))
    assert sorted(os.listdir()) == ["crosscheck-failures", "pids"]


def test_a_function_is_found_in_a_file_or_a_module(check):
    Path("beside.py").write_text("print('importing')\ndef solve(w): return range(len(w))")
    Path("mine.py").write_text("from beside import solve")
    for address in ("mine.py:solve", "mine:solve"):
        assert check("--python", address, "--cases", 3)["passed"]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "give either"),
        (["--python", "mine.py"], "expected FILE.py:FUNCTION"),
        (["--python", "absent.py:solve"], "absent.py: there is no such file"),
        (["--python", "mine.py:slove"], "no attribute 'slove'"),
        (["--python", "broken.py:solve"], "broken.py, line 2"),
        (["--python", "mine.py:solve", "--interpreter", "./nothing"], "cannot start"),
        (["--python", "mine.py:solve", "--junit", "mine.py"], "will not write over"),
        (["--solver", "./nothing {problem}"], "cannot start"),
        (["--solver", "cat < {problem}"], "without a shell"),
        (["--solver", "cat {problme}"], "did you mean '{problem}'"),
        (["--solver", "cat 'a"], "cannot read the command"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, cause):
    Path("mine.py").write_text("def solve(w): return range(len(w))")
    Path("broken.py").write_text("\nimport something_absent")
    status, out, err = cli("crosscheck", *arguments)
    assert (status, out) == (2, "") and cause in err.splitlines()[-1]


def test_a_damaged_failure_is_refused_whichever_field_it_is(cli):
    saved = json.loads((ROOT / "tests/stored/crosscheck-failure-1.json").read_text())
    damaged = [{**saved, name: [[[]]]} for name in saved]
    damaged += [
        {**saved, "calls": [{**saved["calls"][0], name: [[[]]]}]} for name in saved["calls"][0]
    ]
    for data in damaged:
        Path("failure.json").write_text(json.dumps(data))
        status, _, err = cli("crosscheck", "--solver", "true", "--replay", "failure.json")
        assert status == 2 and err.startswith("error: failure.json:1: ")
