"""Wall time and peak memory of whole commands, start-up and the compiler's warm-up included.

A time counts only if the command's answer is a solution, and each cost is worked out by us.
"""

from __future__ import annotations

import os
import platform
import sys
import tempfile
import time
import warnings
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from math import log
from pathlib import Path
from statistics import median
from typing import Callable

from reference._api.building import read
from reference.core.errors import InputError
from reference.core.problems import Problem
from reference.experiments._counting import counted
from reference.experiments._numbers import fitted_line
from reference.experiments._stopwatch import Stopwatch
from reference.experiments.comparison import fixed
from reference.experiments.instances import uniform
from reference.experiments.peers import NOT_INSTALLED
from reference.formats.output import write_lines
from reference.formats.solutions import Claims, parse_json, read_claims
from reference.formats.text import Source, load
from reference.formats.tsplib import tsplib_lines
from reference.oracle.blackbox._answers import claim_of
from reference.views.tables import Table

PEERS = ("elkai", "fast-tsp", "python-tsp", "cpython", "auto")
_SOLVE = "import sys; from reference.cli.main import main; sys.exit(main(['solve', *sys.argv[1:]]))"
# Our command counts its time limit from its first line, so we take off the interpreter's start.
_SOLVE_UNTIL = (
    "import sys, time; from reference.cli.main import STARTED, main; "
    "start = time.time() - (time.monotonic() - STARTED); "
    "limit = max(0, float(sys.argv[1]) - start); "
    "sys.exit(main(['solve', *sys.argv[2:], '--time-limit', str(limit)]))"
)
_NO_HAND_OVER = ("--interpreter", "current")  # or what is timed as CPython would run under PyPy
_UNDER = f"auto runs under {platform.python_implementation()}."
_ENDLESS_TRIALS = 10**9
_IMPORT_ROOT = Path(__file__).resolve().parents[2]  # the folder that holds our package
_LONGEST_CAUSE = 95  # characters that tell how a command failed
_SHORTEST_TIME = 1e-3  # seconds; a ratio never divides by less


@dataclass
class Measured:
    """What one command took, and the cost that it found."""

    seconds: float
    megabytes: int | None
    cost: object = None
    problem: str = ""  # why there is no cost
    remark: str = ""  # what is wrong with an answer that still counts
    status: int | None = None  # the exit status, if it ended by itself
    output: str = field(default="", repr=False)


@dataclass
class Bench:
    """The settings of a benchmark. Its methods run the commands and make the tables."""

    python: str  # the CPython that has the peers
    runs: int
    trials: int  # 0 means the number of nodes
    timeout: float
    lkh_binary: str | None = None

    def measure(self, command: Sequence[str], cwd: str | None = None) -> Measured:
        """Runs a command, and ends all that it has started. What it printed is not yet judged."""
        return self._measure(lambda now: command, cwd)

    def _measure(self, command_at: Callable[[float], Sequence[str]], cwd: str | None) -> Measured:
        """The command may depend on the time of day at which it is started."""
        with closing(Stopwatch()) as stopwatch:
            command = command_at(time.time())
            try:
                run = stopwatch.run(command, self.timeout, cwd, {"PYTHONPATH": str(_IMPORT_ROOT)})
            except OSError as error:
                return Measured(0, 0, None, f"cannot start: {error.strerror}")
            result = Measured(run.seconds, run.megabytes, status=run.status)
            result.output = stopwatch.output.text()
            if run.status is None:
                result.problem = "timed out"
            elif run.status != 0:
                result.problem = f"failed: {stopwatch.how_it_ended(run.status)[:_LONGEST_CAUSE]}"
        return result

    def ours(self, path: str, *options: str, python: str = sys.executable) -> Measured:
        """Measures our own command. Its answer is verified like any other."""
        result = self.measure(_solve_command(python, path, "--json", *options))
        return _verified_as_ours(result, path)

    def solver(self, name: str, path: str, trials: int) -> Measured:
        """Measures one of `PEERS`, or our "lkh", or Helsgaun's program "LKH"."""
        lkh = "--algorithm", "lkh", "--runs", str(self.runs), "--set", f"max_trials={trials}"
        if name == "lkh":
            return self.ours(path, *lkh)
        if name == "cpython":
            return self.ours(path, *lkh, python=self.python)
        if name == "auto":
            return self.ours(path)
        if name == "LKH":
            return self._binary(path, f"RUNS = {self.runs}", f"MAX_TRIALS = {trials}")
        result = self.measure(self._peer_command(name, path, self.runs, trials))
        return _verified_as_a_peers(result, path)

    def _within(self, name: str, path: str, seconds: float) -> Measured:
        """Measures one run that is told to end so long after the start of its process.

        Here "cpython" is `auto` under CPython.
        """
        if name == "LKH":
            limit = f"TIME_LIMIT = {seconds:.3f}"
            return self._binary(path, "RUNS = 1", f"MAX_TRIALS = {_ENDLESS_TRIALS}", limit)
        if name in ("auto", "cpython"):
            program = [sys.executable if name == "auto" else self.python, "-c", _SOLVE_UNTIL]
            arguments = [path, "--json", *_NO_HAND_OVER]
            result = self._measure(lambda now: [*program, str(now + seconds), *arguments], None)
            return _verified_as_ours(result, path)
        peer = self._peer_command(name, path, 1, _ENDLESS_TRIALS)
        result = self._measure(lambda now: [*peer, str(now + seconds)], None)
        return _verified_as_a_peers(result, path)

    def _peer_command(self, name: str, path: str, runs: int, trials: int) -> list[str]:
        module = "reference.experiments.peers"
        return [self.python, "-m", module, name, path, str(runs), str(trials)]

    def _binary(self, path: str, *effort: str) -> Measured:
        with tempfile.TemporaryDirectory() as folder:
            write_lines(Path(folder, "problem.tsp"), load(path).lines)  # unpacked, if need be
            settings = ["PROBLEM_FILE = problem.tsp", *effort, "TOUR_FILE = found.tour"]
            write_lines(Path(folder, "run.par"), settings)
            result = self.measure([str(self.lkh_binary), "run.par"], folder)
            found = Path(folder, "found.tour")
            if not result.problem and not found.is_file():
                result.problem = "failed: it wrote no tour file"
            return _verified(result, path, lambda problem: read_claims(load(found), problem))

    def against_peers(self, paths: Sequence[str], peers: Sequence[str]) -> Table:
        """Our `lkh` and each peer, on each of the files."""
        names = ["lkh", *peers]
        if self.lkh_binary:
            names.append("LKH")
        rows: list[list[object]] = []
        for path in paths:
            problem = read(path)
            trials = self.trials or problem.n
            ours = self.solver("lkh", path, trials)
            for name in names:
                its = ours if name == "lkh" else self.solver(name, path, trials)
                rows.append([problem.name, name, *_figures(its, ours), its.problem or its.remark])
        headers = ["instance", "solver", "cost", "seconds", "MB", "lkh's time / its time", ""]
        note = (
            f"lkh, cpython (our lkh under CPython), elkai and LKH make {self.runs} run(s) of "
            f"{self.trials or 'n'} trials. The others use their defaults."
        )
        return Table("Beside the peers", headers, rows, [note])

    def _uniform(self, n: int, folder: str) -> str:
        """Writes a file of n random cities, and returns its path."""
        path = os.path.join(folder, f"uniform{n}.tsp")
        write_lines(path, tsplib_lines(uniform(n, n)))
        return path

    def start_up(self) -> Table:
        """The time that a small problem takes, which is mostly the time to start."""
        rows = []
        notes = []
        with tempfile.TemporaryDirectory() as folder:
            path = self._uniform(100, folder)
            for name in ("nn", "auto", "lkh"):
                runs = [self.ours(path, "--algorithm", name) for _ in range(5)]
                seconds = [run.seconds for run in runs]
                problems = [run.problem for run in runs if run.problem]
                if problems:
                    rows.append([name, None, None])
                    notes.append(f"{name}: {problems[0]}")
                else:
                    rows.append([name, fixed(median(seconds)), fixed(max(seconds))])
        title = "100 random cities with default settings, five times"
        return Table(title, ["algorithm", "median s", "longest s"], rows, notes)

    def scaling(self, sizes: Sequence[int]) -> Table:
        """How the time of `lkh` grows with the number of cities."""
        measured = {}
        with tempfile.TemporaryDirectory() as folder:
            for n in sizes:
                measured[n] = self.solver("lkh", self._uniform(n, folder), self.trials or n)
        rows = [
            [n, None, None, m.problem] if m.problem else [n, fixed(m.seconds), m.megabytes, ""]
            for n, m in measured.items()
        ]
        # On logarithmic axes, a power of n is a line whose slope is the exponent.
        points = [(log(n), log(m.seconds)) for n, m in measured.items() if not m.problem]
        notes = []
        if len(points) > 1:
            exponent, _ = fitted_line(points)
            notes.append(f"Time grows as n^{exponent:.2f}. Helsgaun 2000, Sec. 6.1 has n^2.2.")
        title = f"lkh on random cities, {self.trials or 'n'} trials"
        return Table(title, ["n", "seconds", "MB", ""], rows, notes)


def _solve_command(python: str, *arguments: str) -> list[str]:
    return [python, "-c", _SOLVE, *arguments, *_NO_HAND_OVER]


def _verified_as_ours(result: Measured, path: str) -> Measured:
    return _verified(result, path, lambda problem: read_claims(_printed(result), problem))


def _verified_as_a_peers(result: Measured, path: str) -> Measured:
    if result.status == NOT_INSTALLED:
        result.problem = "not installed"
    return _verified(result, path, lambda problem: _claims_of_a_peer(result, problem))


def _verified(result: Measured, path: str, claims_for: Callable[[Problem], Claims]) -> Measured:
    """The measurement with the true cost of the answer, or with the reason why it has none."""
    if result.problem:
        return result
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they were shown when the file was first read
        problem = read(path)
    try:
        outcome = counted(problem, claims_for(problem))
    except InputError as error:
        return replace(result, problem=f"failed: unreadable answer: {error.cause}")
    if "error" in outcome:
        return replace(result, problem=f"failed: {outcome['error']}")
    return replace(result, cost=outcome["cost"], remark=outcome.get("misstated", ""))


def _printed(result: Measured) -> Source:
    """The JSON object that a command printed. A solver's own log may come before it."""
    _, brace, rest = result.output.partition('{"')
    if not brace:
        raise InputError("it printed no result")
    return Source(brace + rest)


def _claims_of_a_peer(result: Measured, problem: Problem) -> Claims:
    answer = parse_json(_printed(result))
    nodes = answer.get("nodes")
    if not isinstance(nodes, list) or not all(isinstance(node, int) for node in nodes):
        raise InputError("it printed no tour")
    stated = answer.get("cost")
    return Claims([claim_of(problem, nodes, 0, None if stated is None else [stated])])


def _figures(its: Measured, ours: Measured) -> list[object]:
    """A solver's cost, time and memory, and how many times longer we took."""
    if its.problem:
        return [None, None, None, None]
    ratio = None if ours.problem else ours.seconds / max(its.seconds, _SHORTEST_TIME)
    return [its.cost, fixed(its.seconds), its.megabytes, fixed(ratio)]
