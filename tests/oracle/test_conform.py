"""What conform.py sends to a port, what it says of a pass, and how it leads to a bug."""

import json
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from reference.cli import _progress, conform
from reference.oracle import _judging, _process
from reference.oracle._failure_traces import Traces
from reference.oracle._papers import PAPERS
from reference.oracle._suite import nodes_in
from reference.oracle.conformance import Failure, Verdict, examine, judge
from reference.oracle.port import Port, PortFailure
from reference.oracle.server import OPERATIONS, cases, output_of
from tests.support import ROOT

SPOIL = "output['words'] = [-1]"
UNSEARCHED = (
    "n = len(given['costs']); output['tour'] = list(range(n));"
    "output['cost'] = sum(map(lambda v: given['costs'][v - 1][v], range(n)))"
)
FEW = "--cases", 4, "--max-nodes", 12
UNSHRUNK = "--shrink-seconds", 0
UNHURRIED = "--shrink-seconds", 300


def port(operations, quirk="", version=2, **more):
    hello = {"protocol": f"lkref-oracle/{version}", "operations": operations.split(), **more}
    return "--", sys.executable, ROOT / "tests/oracle/mock_port.py", json.dumps(hello), quirk


@pytest.fixture
def run(cli):
    """The status, and the output with each run of white space as one blank."""

    def run(*arguments):
        Path("requests.jsonl").write_text("")
        status, out, _ = cli("conform", *arguments)
        return status, " ".join(out.split())

    return run


def requests():
    return [json.loads(line) for line in Path("requests.jsonl").read_text().splitlines()]


def sent():
    return [request["input"] for request in requests() if request["op"] != "hello"]


def saved_failure():
    (path,) = Path("conform-failures").glob("*.json")
    return path, json.loads(path.read_text())


# What is sent, and what a pass says.


def test_a_pass_names_its_gaps(run):
    status, out = run("--cases", 2, *port("random nn", version=1, options=["trace"]))
    assert status == 0 and not any("trace" in given for given in sent())
    for gap in (
        "ANYTHING ABOVE 32 NODES",
        "--cases 2 gives fewer for random, nn",
        "The traces of nn",
        "options need lkref-oracle/2",
        "Not offered, of basics: distances,",
        "Not offered: all operations of karapetyan",
    ):
        assert gap in out
    assert out.endswith(f"2 passed, 0 failed, {len(OPERATIONS) - 2} not offered or not reached")


def test_max_nodes_bounds_the_cases_and_the_table_shows_the_largest(run):
    status, out = run("--max-nodes", 5, *port("random", version=1))
    assert status == 0 and max(map(nodes_in, sent())) == 5
    assert f"random {len(sent())} 0 5 ok" in out and "ANYTHING ABOVE" not in out


def test_an_operation_without_a_case_has_not_passed(run):
    status, out = run("--max-nodes", 2, *port("random one_tree"))
    assert status == 0 and "1 passed" in out and "no case within --max-nodes: one_tree" in out
    status, out = run("--max-nodes", 2, *port("one_tree"))
    assert status == 1 and "Nothing was tested" in out


def test_a_paper_chooses_its_operations(run):
    assert [name for names in PAPERS.values() for name in names] == list(OPERATIONS)
    status, out = run("--paper", "basics", *FEW, *port("random nn"))
    assert status == 0 and f"1 passed, 0 failed, {len(PAPERS['basics']) - 1} not offered" in out
    assert run("--paper", "marti", *port("random"))[0] == 1


@pytest.mark.parametrize(
    "flags",
    ["--paper marti --only yen", "--paper x", "--shrink-seconds -1", "--max-nodes 2001"],
)
def test_bad_flags_are_refused(run, flags):
    assert run(*flags.split(), *port("random"))[0] == 2


def test_only_the_options_that_a_port_names_are_sent(run):
    status, out = run(*FEW, *port("lk", options=["trace", "fixed_edge", 7]))
    assert status == 0 and "did you mean 'fixed_edges'" in out
    assert 'The option "fixed_edges" of lk' in out and "The traces" not in out
    assert all(given["trace"] == "digests" and "fixed_edges" not in given for given in sent())


def test_the_valid_level_asks_for_no_trace_and_says_how_little_it_shows(run):
    status, out = run("--level", "valid", *FEW, *port("2opt", UNSEARCHED, options=["trace"]))
    assert status == 0 and not any("trace" in given for given in sent())
    assert "does not search at all" in out and "% longer than ours" in out


# Traces.


def tracing(quirk):
    return port("2opt", quirk, options=["trace"])


def test_events_will_do_for_digests_and_no_trace_is_no_failure(run):
    status, out = run(*FEW, *tracing("output = right(op, {**given, 'trace': 'events'})"))
    assert status == 0 and "The traces" not in out
    status, out = run(*FEW, *tracing("del output['trace']"))
    assert status == 0 and "The traces of 2opt" in out and "left them out" in out


def test_a_port_that_traces_only_some_cases_fails(run):
    sometimes = tracing("if len(given['costs']) > 8: del output['trace']")
    status, out = run(*FEW, *sometimes)
    assert status == 1 and "Trace all cases of an operation, or none" in out
    assert run("--replay", saved_failure()[0], *sometimes)[0] == 1


def test_a_wrong_step_fails_though_the_result_agrees(run, cli):
    wrong = tracing(
        "output = right(op, {**given, 'trace': 'events'})\n"
        "if len(given['costs']) > 8: output['trace'][-1]['tour'].reverse()"
    )
    status, out = run(*FEW, *UNSHRUNK, *wrong)
    path, saved = saved_failure()
    events = output_of("2opt", {**saved["input"], "trace": "events"})["trace"]
    assert status == 1 and "the result agrees, but output.trace differs" in out
    assert f"first difference is at event {len(events)} ({events[-1]['at']})" in out
    assert "trace" not in saved["expected"] and "trace" not in saved["found"]

    status, out, _ = cli("diff_trace", *map(path.with_suffix, (".ours.jsonl", ".port.jsonl")))
    assert status == 1 and f"first difference at event {len(events)}" in out
    assert "first difference is at" in run("--replay", path, *wrong)[1]
    assert 'needs a port that offers the option "trace"' in run("--replay", path, *port("2opt"))[1]
    assert run("--replay", path, "--level", "valid", *port("2opt"))[0] == 0
    assert "trace" not in sent()[0]


def test_with_digests_alone_our_event_is_shown(run):
    quirk = "output = right(op, {**given, 'trace': 'digests'}); output['trace'][:1] = [5]"
    status, out = run(*FEW, *UNSHRUNK, *tracing(quirk))
    assert status == 1 and "ours 1:" in out and "port 1: 5, a digest" in out
    assert not list(Path("conform-failures").glob("*.port.jsonl"))


def test_a_step_beyond_the_end_of_our_trace_is_cited_too():
    heading, ours, _ = Traces([], [{"event": "keep", "gain": 1}]).first_difference()
    assert "(Helsgaun 2000, Sec. 4.3)" in heading and "our trace ends here" in ours


@pytest.mark.parametrize("trace", [7, [], [None], [{"event": "x"}], [{"event": []}], [True]])
def test_a_malformed_trace_is_a_failure(trace):
    *_, given = cases(OPERATIONS["2opt"], 1, 4)
    mock = SimpleNamespace(ask=lambda op, _: {**output_of(op, given), "trace": trace})
    assert "trace" in judge(mock, OPERATIONS["2opt"], {**given, "trace": "digests"}, "exact").cause


def test_a_run_that_differs_gets_our_trace_and_the_steps_to_suspect(run):
    quirk = f"if op == 'feasible': output = {{}}\nelse: {UNSEARCHED}"
    status, out = run(*FEW, *UNSHRUNK, *port("feasible 2opt", quirk, version=1))
    (trace,) = Path("conform-failures").glob("*.ours.jsonl")
    assert status == 1 and json.loads(trace.read_text().split("\n")[0])["format"] == "lkref-trace/1"
    assert "diff_trace" in out and not any("trace" in given for given in sent())
    assert "steps that failed too: feasible." in out and "does not offer: one_tree," in out


def test_a_feasible_tour_is_measured_against_ours():
    costs = [[0, 5, 1, 1], [5, 0, 1, 1], [1, 1, 0, 5], [1, 1, 5, 0]]
    mock = SimpleNamespace(ask=lambda op, given: {"cost": 12, "tour": [0, 1, 2, 3]})
    failure = judge(mock, OPERATIONS["2opt"], {"costs": costs, "seed": 1}, "exact")
    assert "200% longer than ours (12 against 4)" in failure.notes[0]


# Crashes and stray lines.

OLD_PANIC = "thread 'main' panicked at 'attempt to add with overflow', src/lk.rs:7:5"
NEW_PANIC = "thread 'main' (41) panicked at src/lk.rs:7:5:\nattempt to add with overflow"
ADVICE = "\nnote: run with `RUST_BACKTRACE=1` environment variable to display a backtrace\n"
SUMMARY = "SUMMARY: AddressSanitizer: heap-buffer-overflow lk.cpp:7 in flip"


@pytest.mark.parametrize(
    "errors, ending, told",
    [
        (OLD_PANIC + ADVICE, "sys.exit(101)", f"status 101: {OLD_PANIC}"),
        (NEW_PANIC + ADVICE, "sys.exit(101)", "lk.rs:7:5: attempt to add with overflow"),
        (NEW_PANIC + "\nstack backtrace:" + "\n  3: lk" * 99, "sys.exit(101)", "with overflow"),
        (f"{SUMMARY}\nShadow bytes\n==41==ABORTING\n", "sys.exit(1)", SUMMARY),
        ("", "os.kill(os.getpid(), signal.SIGTERM)", "with the signal SIGTERM"),
    ],
    ids=["old panic", "new panic", "backtrace", "sanitiser", "signal"],
)
def test_a_crash_is_told_by_its_cause(errors, ending, told):
    program = f"import os, signal, sys; sys.stderr.write({errors!r}); {ending}"
    crashing = Port([sys.executable, "-S", "-c", program], timeout=60)
    with closing(crashing), pytest.raises(PortFailure) as failure:
        crashing.ask("hello", {})
    assert str(failure.value).endswith(told)


@pytest.mark.parametrize(
    "line, advice",
    [("n is 7", "for answers alone"), ('{"id": 1, "output": {}}', "answer each once")],
)
def test_a_stray_line_is_explained(run, line, advice):
    status, out = run(*UNSHRUNK, *port("random", f"print({line!r})"))
    assert status == 1 and advice in out


def test_an_operation_that_is_asked_for_and_not_offered_says_so(run):
    status, out = run("--only", "alpha", *port("random"))
    assert status == 1 and "alpha: it was asked for, but the port's hello lacks it" in out


def test_a_case_that_shrinks_but_stays_large_points_to_its_size(run):
    status, out = run(*UNHURRIED, *port("random", f"if given['count'] > 64: {SPOIL}"))
    assert status == 1 and "Shrunk from size" in out
    assert "The case has size 65" in out and "a narrow type" in out


# State and chance.


def test_state_is_found_shortened_and_replayed(run):
    quirk = f"if given['count'] > 6 and any(s['count'] == 2 for s in seen): {SPOIL}"
    status, out = run(*UNHURRIED, *port("random", quirk))
    path, saved = saved_failure()
    assert status == 1 and "keeps state between requests" in out
    assert [request["input"]["count"] for request in saved["earlier"]] == [2]
    assert all(request["id"] == 1 for request in requests() if request["op"] == "hello")
    assert run("--replay", path, *port("random", quirk))[0] == 1
    assert run("--replay", path, *port("random"))[0] == 0


def test_state_may_come_from_another_operation(run):
    quirk = "if op == 'distances' and any('bound' in s for s in seen): output = {}"
    status, out = run("--cases", 1, *UNSHRUNK, *port("random distances", quirk))
    path, saved = saved_failure()
    assert status == 1 and saved["format"] == "lkref-failure/2" and "(random)" in out
    assert "offers the operation random" in run("--replay", path, *port("distances"))[1]


@pytest.mark.parametrize("failing", [(3,), (3, 6)])
def test_a_failure_that_does_not_come_back_is_put_down_to_chance(run, failing):
    """The port counts the requests of all its processes. The sixth is that after one earlier."""
    quirk = f"if open('requests.jsonl').read().count('random') in {failing}: {SPOIL}"
    status, out = run(*port("random", quirk))
    assert status == 1 and "is not deterministic" in out and "keeps state" not in out


def test_state_does_not_mislead_the_shrinking(run):
    """After one case that is too large, this port fails on all."""
    quirk = f"if any(s['count'] > 3 for s in [*seen, given]): {SPOIL}"
    status, out = run(*UNHURRIED, *port("random", quirk))
    assert status == 1 and "not in a fresh process" in out
    assert saved_failure()[1]["input"] == {"seed": 0, "count": 4, "bound": 1}


@pytest.mark.parametrize("earlier", [None, [7], [{"op": "random", "input": {}}]])
def test_a_bad_sequence_is_refused(run, earlier):
    saved = json.loads((ROOT / "tests/stored/failure-2.json").read_text())
    Path("bad.json").write_text(json.dumps({**saved, "earlier": earlier}))
    assert run("--replay", "bad.json", *port("random"))[0] == 2


# Time.

ANSWER = """'{"id": 1, "output": 0}'"""
needs_linux = pytest.mark.skipif(_process._is_running(1) is None, reason="needs Linux's /proc")


@pytest.mark.parametrize(
    "program, message",
    [
        (f"sys.stdin.read(); print({ANSWER})", "Flush the output"),
        (f"print({ANSWER}, end='', flush=True); sys.stdin.read()", "lacks its newline"),
        ("sys.stdin.read()", "waiting for more input"),
        ("while True: pass", "still computing"),
        pytest.param("time.sleep(60)", "deadlock", marks=needs_linux),
    ],
)
def test_silence_is_explained(program, message, tmp_path, monkeypatch):
    if "stdin" not in program:
        monkeypatch.setattr(_process, "_GRACE", 0.05)
    ready = tmp_path / "ready"
    program = f"import sys, time; open({str(ready)!r}, 'w')\n{program}"
    with closing(Port([sys.executable, "-S", "-c", program], timeout=0.01)) as silent:
        silent.send("hello", {})
        while not ready.exists():
            time.sleep(0.01)
        time.sleep(0.2)
        with pytest.raises(PortFailure, match=message):
            silent.receive()


def test_the_port_works_while_we_do_and_its_time_grows_with_ours(run, monkeypatch):
    def answer(**given):
        for _ in range(3000):
            if sent():
                return output_of("random", given)
            time.sleep(0.01)
        raise AssertionError("the request was not sent first")

    Path("requests.jsonl").write_text("")
    monkeypatch.setattr(_judging, "time", SimpleNamespace(process_time=iter([0, 2]).__next__))
    slow = port("random", "import time; time.sleep(0.1)")[1:]
    with closing(Port(slow, timeout=0.001)) as started:
        given = {"seed": 1, "count": 2, "bound": 3}
        assert judge(started, replace(OPERATIONS["random"], answer=answer), given, "exact") is True
        assert started.history[0].extra_seconds == 60


def test_all_failures_share_a_limit_on_shrinking(run, monkeypatch):
    granted = []

    def examine(port, operation, inputs, level, attempts, seconds, show):
        granted.append(seconds)
        return Verdict(operation.name, failure=Failure({}, {}, None, ""), seconds_shrinking=seconds)

    monkeypatch.setattr(conform, "examine", examine)
    run(*port(" ".join(OPERATIONS)))
    assert granted[0] == 10 and sum(granted) <= 60 and granted[9] > 1


def test_examine_shrinks_for_anything_that_can_be_asked():
    operation, shown = OPERATIONS["one_tree"], []
    *_, given = cases(operation, 1, 4)
    mock = SimpleNamespace(ask=lambda op, given: {})
    verdict = examine(mock, operation, [given], "exact", seconds=300, show=shown.append)
    assert verdict.failure.input["costs"] == [[0] * 3] * 3
    assert shown[0].startswith("one_tree, case 1") and "shrinking" in shown[-1]


def test_progress_comes_in_whole_lines_where_there_is_no_terminal(cli, monkeypatch):
    slow = port("random", "import time; time.sleep(0 if seen else 0.5)")
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_LINES", 0)
    status, _, errors = cli("conform", "--cases", 1, *slow)
    assert status == 0 and "random, case 1" in errors and "\r" not in errors
