"""Handing a search over to PyPy. Each test really runs CPython as the caller, and PyPy behind it.

Under PyPy there is nothing to hand over, so most of them are skipped there.
"""

import json
import os
import select
import shutil
import signal
import subprocess
import sys
import time
import warnings
from dataclasses import replace
from pathlib import Path

import pytest

import reference
from reference import InputError, InputWarning, solve
from reference._api import _abroad, _handover, _pypy
from reference._api._interpreters import WORTH_A_NEW_PYPY, seconds_under_cpython
from reference._api.errors import WorkerDied
from reference._api.planning import make_plan
from reference.core import events
from reference.core.costs import MatrixCosts
from tests.support import INSTANCES, ROOT, random_matrix, random_points, script, tool

SMALL = INSTANCES / "uniform12.tsp"
HUNDRED = INSTANCES / "uniform100.tsp"
IS_PYPY = sys.implementation.name == "pypy"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses shell scripts and signals")
under_cpython = pytest.mark.skipif(IS_PYPY, reason="PyPy hands nothing over")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc")


def program(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


class Spy:
    """A real PyPy, behind a script that notes the id of each process that it becomes."""

    def __init__(self, folder):
        self._log = folder / "started"
        self._log.touch()
        text = f"echo $$ >>'{self._log}'; exec '{tool('pypy3')}' \"$@\""
        self.folder = program(folder / "pypy3", text).parent

    def started(self):
        return list(map(int, self._log.read_text().split()))


@pytest.fixture(scope="module")
def the_spy(tmp_path_factory):
    yield Spy(tmp_path_factory.mktemp("bin"))
    _pypy._end_idle()


@pytest.fixture
def spy(the_spy, monkeypatch):
    """Makes the spy the only program on the PATH."""
    monkeypatch.setenv("PATH", str(the_spy.folder))
    return the_spy


@pytest.fixture
def empty_path(tmp_path, monkeypatch):
    """A PATH of one empty folder, for a program that has not yet looked for a PyPy."""
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(_pypy, "_idle", [])
    monkeypatch.setattr(_pypy, "_said", set())
    monkeypatch.setattr(_handover, "_seconds_kept_here", 0.0)
    return tmp_path / "bin"


def timeless(result):
    return replace(result, seconds=0, runs=[replace(run, seconds=0) for run in result.runs])


def printed(output):
    result = json.loads(output)
    return result["cost"], result["tour"], result["stopped_by"]


def points(n, seed=1, **options):
    return reference.from_points(random_points(seed, n), metric="EUC_2D", **options)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def children(pid):
    return list(map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split()))


def eventually(condition):
    too_late = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < too_late
        time.sleep(0.01)


class Recorder:
    def __init__(self):
        self.calls = []

    def emit(self, event, *values):
        assert any(event is known for known in events.EVENTS)
        self.calls.append(json.dumps([event, values], default=list))

    def hear(self, key, value):
        self.calls.append((key, value))


KINDS = {
    "tour": lambda: (points(14, names=list("abcdefghijklmn")), "lkh", {"max_trials": 2}),
    "path": lambda: (reference.configure(points(14), end=3), "auto", {"effort": 1}),
    "directed": lambda: (reference.from_matrix(random_matrix(1, 7, symmetric=False)), "3opt"),
    "function": lambda: (
        reference.from_points(list("abcde"), metric=lambda a, b: 1 + (a < b)),
        "nn",
    ),
    "no tour": lambda: (reference.from_graph([("a", "b"), ("b", "c")], directed=False), "exact"),
    "clusters": lambda: (points(8, clusters=[[0, 1], [2, 3], [4, 5], [6, 7]]), "gtsp-lk"),
    "front": lambda: (reference.combine(points(7), points(7, seed=2)), "pls"),
    "route": lambda: (
        reference.configure(points(8, scores=range(8)), max_length=1500),
        "grasp",
        {"iterations": 3},
    ),
    "paths": lambda: (reference.configure(points(9), paths=2), "auto"),
}


@under_cpython
@pytest.mark.parametrize("kind", KINDS)
def test_the_result_and_all_calls_are_the_same(kind, spy, monkeypatch):
    arguments = KINDS[kind]()
    here, there = Recorder(), Recorder()
    expected = solve(*arguments, runs=2, trace=here, listener=here.hear)
    monkeypatch.setattr("reference._api.runs._Solve", None)  # so that it cannot be solved here
    result = solve(*arguments, runs=2, trace=there, listener=there.hear, interpreter="pypy")
    assert timeless(result) == timeless(expected) and there.calls == here.calls
    assert result.problem.costs is arguments[0].costs


@under_cpython
def test_one_pypy_serves_many_calls_and_is_replaced_when_it_has_gone(spy):
    problem = points(20)
    expected = timeless(solve(problem, "2opt", runs=3))
    assert solve(problem, stop=lambda: False, time_limit=0, interpreter="pypy").feasible
    started = spy.started()
    assert solve(problem, stop=lambda: True, interpreter="pypy").stopped_by == "interrupt"
    assert timeless(solve(problem, "2opt", runs=3, jobs=2, interpreter="pypy")) == expected
    assert spy.started() == started
    os.kill(started[-1], signal.SIGKILL)
    assert timeless(solve(problem, "2opt", runs=3, interpreter="pypy")) == expected
    assert len(spy.started()) == len(started) + 1


@under_cpython
@on_linux
def test_stop_ends_the_search_and_an_exception_ends_pypy(spy):
    heard = {}
    options = {"time_limit": 600, "interpreter": "pypy"}
    result = solve(points(400), listener=heard.__setitem__, stop=lambda: bool(heard), **options)
    assert result.stopped_by == "interrupt" and sorted(result.tour) == list(range(400))

    def interrupt(key, value):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(points(400), listener=interrupt, **options)
    assert not is_running(spy.started()[-1])


@under_cpython
def test_any_label_will_do_but_costs_of_the_callers_own_class_stay_here(spy):
    labels = [object() for _ in range(6)]
    result = solve(replace(points(6), labels=labels), interpreter="pypy")
    assert result.problem.labels is labels and result.tour == solve(points(6)).tour

    class Own(MatrixCosts):
        pass

    problem = reference.TSP(Own(random_matrix(1, 300)))
    assert solve(problem, "nn", runs=20, interpreter="auto").feasible
    with pytest.raises(InputError, match=r"PyPy cannot take this problem: it holds .*Own"):
        solve(problem, interpreter="pypy")


@under_cpython
def test_files_warnings_and_errors_of_the_command_carry_over(spy, cli):
    Path("run.par").write_text(f"PROBLEM_FILE = {SMALL}\nRUNS = 1\nSEED = 0\nPI_FILE = pi")
    outcomes = []
    for interpreter in ("current", "pypy"):
        flags = "--json", "--interpreter", interpreter
        status, output, errors = cli("solve", "run.par", "--trace", "trace", *flags)
        cli("solve", SMALL, "--algorithm", "exact", "--certificate", "proof", *flags)
        files = [Path(name).read_text() for name in ("pi", "trace", "proof")]
        Path("pi").write_text("12\n1 x")
        refusal = cli("solve", "run.par", *flags)
        outcomes.append((status, printed(output), errors, files, refusal))
        for name in ("pi", "trace", "proof"):
            Path(name).unlink()
    assert outcomes[0] == outcomes[1]
    assert errors.count("warning") == 1 and refusal[0] == 2 and "pi:2" in refusal[2]


@under_cpython
def test_nothing_else_around_the_package_or_the_caller_is_imported(spy, tmp_path):
    installed = tmp_path / "site-packages"
    installed.mkdir()
    (installed / "reference").symlink_to(ROOT / "reference")
    for module in ("json", "pickle", "typing", "sitecustomize", "pypyjit", "sortedcontainers"):
        for folder in (installed, tmp_path):
            (folder / f"{module}.py").write_text("raise SystemExit('the wrong module')")
    caller = f"""
import os, sys
sys.path.append({str(installed)!r})
os.chdir({str(tmp_path)!r})
os.environ["PYTHONPATH"] = os.environ["PYTHONHOME"] = {str(tmp_path)!r}
import reference
problem = reference.read({str(SMALL)!r})
print(len(reference.solve(reference.combine(problem, problem), "pls", interpreter="pypy").front))
"""
    command = [sys.executable, "-I", "-B", "-"]  # as in a notebook, there is no file and no guard
    done = subprocess.run(command, input=caller, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("1\n", "")
    with pytest.raises(ProcessLookupError):
        os.kill(spy.started()[-1], 0)


@under_cpython
@on_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_process_behind(number, spy):
    before = spy.started()
    flags = ["--algorithm", "lkh", "--set", "max_trials=1000000", "--runs", "2", "--jobs", "2"]
    command = [*script("solve"), "-", "--json", "--interpreter", "auto", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "start_new_session": True}
    with HUNDRED.open() as problem, subprocess.Popen(command, stdin=problem, **pipes) as process:
        try:
            eventually(lambda: spy.started() != before)
            pypy = spy.started()[-1]
            eventually(lambda: len(children(pypy)) == 2)
            family = [pypy, *children(pypy)]
            kill = os.killpg if number == signal.SIGINT else os.kill  # as a terminal does
            kill(process.pid, number)
            output, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    eventually(lambda: not any(map(is_running, family)))
    if number != signal.SIGKILL:
        assert (process.returncode, printed(output)[2], errors) == (128 + number, "interrupt", b"")


@under_cpython
def test_a_fork_of_the_caller_does_not_keep_pypy_alive(spy):
    solve(points(5), interpreter="pypy")
    (pypy,) = _pypy._idle
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        fork = os.fork()
    if fork == 0:
        select.select([reading], [], [], 60)
        os._exit(len(_pypy._idle))
    try:
        pypy._process.requests.close()  # which is all that it sees of its parent's death
        eventually(lambda: not pypy.is_running())
    finally:
        os.write(writing, b".")
        assert os.waitpid(fork, 0)[1] == 0
        os.close(reading)
        os.close(writing)


@under_cpython
@on_linux
@pytest.mark.parametrize("jobs", [1, 2])
def test_many_problems_go_to_one_pypy_for_each_job(jobs, spy, monkeypatch):
    problems = [points(n, seed=n) for n in (20, 5, 14, 16)]
    expected = [timeless(solve(problem, "auto", {"effort": 5})) for problem in problems]
    _pypy._end_idle()
    monkeypatch.setattr("reference._api.runs._Solve", None)  # so that nothing can be solved here
    results = reference.solve_many(problems, "auto", {"effort": 5}, jobs=jobs, interpreter="pypy")
    before = len(spy.started())
    found = [replace(timeless(result), problem=None) for result in results]
    assert found == [replace(result, problem=None) for result in expected]
    started = spy.started()[before:]
    assert 1 <= len(started) <= jobs
    assert list(map(is_running, started)) == [jobs == 1] * len(started)


@under_cpython
def test_short_time_limits_add_up_and_a_pypy_that_dies_costs_one_problem(spy, monkeypatch):
    _pypy._end_idle()
    monkeypatch.setattr(_handover, "_seconds_kept_here", 0.85)
    monkeypatch.setattr(_handover, "_SECONDS_TO_REHEARSE", 0.2)
    before = spy.started()
    results = reference.solve_many([points(300)] * 2, time_limit=0.1, interpreter="auto")
    assert next(results).feasible and spy.started() == before
    assert next(results).feasible and len(spy.started()) == len(before) + 1

    def die(*_):
        raise WorkerDied("it died")

    monkeypatch.setattr(_handover._Visit, "_attend", die)
    with pytest.warns(InputWarning, match=r"problems\[0\]: it died"):
        results = list(reference.solve_many([points(300), points(3)], interpreter="auto"))
    assert [result.feasible for result in results] == [False, True]


@under_cpython
@pytest.mark.parametrize("jobs", [1, 2])
def test_each_tells_only_once_that_there_is_no_pypy(jobs, empty_path, cli, monkeypatch):
    monkeypatch.setattr(_handover, "_seconds_kept_here", WORTH_A_NEW_PYPY)
    flags = "--each", *[SMALL] * 4, "--jobs", jobs
    status, output, errors = cli("solve", *flags, "--interpreter", "auto")
    assert (status, errors.count("\n")) == (0, 1) and "4 solved" in output
    assert errors.startswith("warning: PyPy would be")
    status, output, errors = cli("solve", *flags, "--interpreter", "pypy")
    assert (status, output, errors.count("\n")) == (2, "", 1)


def test_an_idle_pypy_exits(monkeypatch):
    exits = []
    monkeypatch.setattr(_abroad, "SECONDS_KEPT_WARM", 0)
    monkeypatch.setattr(os, "_exit", exits.append)
    request = _abroad.Request(make_plan(points(5), "nn", None), time.time(), None, [])
    assert _abroad.Solver()(request, lambda: False, lambda *_: None).feasible
    eventually(lambda: exits == [0])


BROKEN = {
    "echo 'cannot load libpypy' >&2; exit 127": "cannot load libpypy",
    "exit 0": "it ended with status 0",
    f"exec '{sys.executable}' \"$@\"": "it is cpython, and no PyPy",
    f"exec '{shutil.which('sleep')}' 600": "it did not start within",
}


@under_cpython
@pytest.mark.parametrize("text", BROKEN, ids=BROKEN.values())
def test_a_broken_pypy_is_an_error_only_where_it_is_demanded(text, empty_path, cli, monkeypatch):
    if "sleep" in text:
        monkeypatch.setattr(_pypy, "_SECONDS_TO_START", 0.1)
    monkeypatch.setattr(_handover, "_is_worth_it", lambda *_: True)
    cause = f"cannot use {program(empty_path / 'pypy', text)}: {BROKEN[text]}"
    status, output, errors = cli("solve", SMALL, "--interpreter", "pypy")
    assert (status, output, errors.count("\n")) == (2, "", 1) and cause in errors
    monkeypatch.setattr(_pypy, "_broken", set())
    status, output, errors = cli("solve", SMALL, "--json", "--interpreter", "auto")
    assert status == 0 and json.loads(output)["tour"] and errors.startswith(f"warning: {cause}")


@under_cpython
def test_an_old_pypy_is_passed_over_for_the_next(the_spy, empty_path, monkeypatch):
    pretend = "import sys; sys.version_info = 3, 8; exec(open(sys.argv[1]).read())"
    guest = ROOT / "reference/_api/_guest.py"
    program(empty_path / "pypy3", f"exec '{the_spy.folder}/pypy3' -c \"{pretend}\" '{guest}'")
    with pytest.raises(InputError, match=r"it is Python 3\.8, and 3\.9 is needed"):
        solve(points(5), interpreter="pypy")
    monkeypatch.setenv("PATH", f"{empty_path}{os.pathsep}{the_spy.folder}")
    assert solve(points(5), interpreter="pypy").feasible
    _pypy._end_idle()


@under_cpython
def test_without_pypy_it_says_once_how_to_get_it_where_that_would_help(empty_path, cli):
    assert cli("solve", SMALL, "--interpreter", "auto")[2] == ""
    large = HUNDRED, "--time-limit", 600, "--target", 10**9, "--json"
    assert cli("solve", *large)[2] == ""  # the suite's default is the current interpreter
    status, output, errors = cli("solve", *large, "--interpreter", "auto")
    assert (status, printed(output)[2], errors.count("\n")) == (0, "target", 1)
    assert "pypy.org" in errors
    assert cli("solve", *large, "--interpreter", "auto")[2] == ""
    status, _, errors = cli("solve", SMALL, "--interpreter", "pypy")
    assert status == 2 and "pypy.org" in errors


@under_cpython
def test_small_solves_add_up_to_the_worth_of_a_pypy(empty_path):
    with pytest.warns(InputWarning, match="PyPy would be") as caught:
        for _ in range(100):
            solve(points(40), stop=lambda: True, interpreter="auto")
    assert len(caught) == 1


@pytest.mark.parametrize(
    "n, algorithm, parameters, runs, limit, is_long",
    [
        (12, "auto", {}, 1, None, False),
        (12, "auto", {}, 1, 60, False),
        (60, "auto", {}, 1, 60, True),
        (60, "auto", {"effort": 10}, 1, 60, False),
        (100, "auto", {}, 1, None, False),
        (200, "auto", {}, 1, None, True),
        (200, "auto", {}, 1, 0.3, False),
        (200, "nn", {}, 1, 60, False),
        (30, "lkh", {}, 1, None, False),
        (30, "lkh", {}, 50, None, True),
        (30, "lkh", {"max_trials": 3000}, 1, None, True),
    ],
)
def test_what_is_worth_a_new_pypy(n, algorithm, parameters, runs, limit, is_long):
    plan = make_plan(points(n), algorithm, parameters, runs=runs)
    assert (seconds_under_cpython(plan, limit) >= WORTH_A_NEW_PYPY) == is_long


@pytest.mark.parametrize("n, is_worth_it", [(500, True), (6000, False)])
def test_a_large_problem_needs_a_longer_limit_for_a_new_pypy(n, is_worth_it, empty_path):
    plan = make_plan(points(n), "auto", None)
    assert _handover._is_worth_it(plan, deadline=time.monotonic() + 1.9) == is_worth_it


def test_a_wrong_name_is_refused_and_the_flag_beats_the_environment(cli, monkeypatch):
    monkeypatch.setenv("LKREF_INTERPRETER", "pipy")
    error = "error: LKREF_INTERPRETER: unknown interpreter 'pipy'; did you mean 'pypy'?\n"
    assert cli("solve", SMALL) == (2, "", error)
    assert cli("solve", SMALL, "--interpreter", "current")[0] == 0
    assert solve(points(5)).feasible  # the library ignores the environment
    for wrong in ("cpython", None, 3):
        with pytest.raises(InputError, match="interpreter"):
            solve(points(5), interpreter=wrong)


@pytest.mark.skipif(not IS_PYPY, reason="needs PyPy")
def test_pypy_itself_needs_no_other(empty_path):
    assert solve(points(5), interpreter="pypy").feasible
