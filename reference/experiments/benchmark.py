"""Wall time and peak memory of whole commands, start-up and the compiler's warm-up included."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from math import log
from pathlib import Path
from statistics import median

from reference._api.building import read
from reference.experiments._numbers import fitted_line, megabytes
from reference.experiments.comparison import fixed
from reference.experiments.instances import uniform
from reference.experiments.peers import NOT_INSTALLED
from reference.formats.output import write_lines
from reference.formats.tsplib import tsplib_lines
from reference.views.tables import Table

PEERS = ("elkai", "fast-tsp", "python-tsp", "cpython", "auto")
_SOLVE = "import sys; from reference.cli.main import main; sys.exit(main(['solve', *sys.argv[1:]]))"
_IMPORT_ROOT = Path(__file__).resolve().parents[2]  # the folder that holds our package
_LONGEST_CAUSE = 70  # characters of a failed command's last line
_SHORTEST_TIME = 1e-3  # seconds; a ratio never divides by less


@dataclass
class Measured:
    """What one command took, and the cost that it found."""

    seconds: float
    megabytes: int
    cost: object = None
    problem: str = ""  # why there is no cost


@dataclass
class Bench:
    """The settings of a benchmark. Its methods run the commands and make the tables."""

    python: str  # the CPython that has the peers
    runs: int
    trials: int  # 0 means the number of nodes
    timeout: float
    lkh_binary: str | None = None

    def measure(self, command: Sequence[str], cwd: str | None = None) -> Measured:
        """Runs a command. If its last line is a JSON object, that gives the cost."""
        environment = {**os.environ, "PYTHONPATH": str(_IMPORT_ROOT)}
        with tempfile.TemporaryFile("w+", errors="replace") as output:
            started = time.monotonic()
            try:
                process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    env=environment,
                    cwd=cwd,
                )
            except OSError as error:
                return Measured(0, 0, None, f"cannot start: {error.strerror}")
            timer = threading.Timer(self.timeout, process.kill)
            timer.start()
            try:
                _, status, usage = os.wait4(process.pid, 0)
            finally:
                timer.cancel()
            process.returncode = os.waitstatus_to_exitcode(status)
            result = Measured(time.monotonic() - started, megabytes(usage.ru_maxrss))
            output.seek(0)
            lines = output.read().strip().splitlines() or [""]
        if process.returncode == NOT_INSTALLED:
            result.problem = "not installed"
        elif process.returncode != 0 and result.seconds >= self.timeout:
            result.problem = "timed out"
        elif process.returncode != 0:
            result.problem = f"failed: {lines[-1][:_LONGEST_CAUSE]}"
        elif lines[-1].startswith("{"):
            result.cost = json.loads(lines[-1])["cost"]
        return result

    def ours(self, path: str, *options: str, python: str = sys.executable) -> Measured:
        return self.measure([python, "-c", _SOLVE, path, "--json", *options])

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
            return self._binary(path, trials)
        arguments = name, path, str(self.runs), str(trials)
        return self.measure([self.python, "-m", "reference.experiments.peers", *arguments])

    def _binary(self, path: str, trials: int) -> Measured:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "problem.tsp").write_bytes(Path(path).read_bytes())
            settings = [
                "PROBLEM_FILE = problem.tsp",
                f"RUNS = {self.runs}",
                f"MAX_TRIALS = {trials}",
                "TOUR_FILE = found.tour",
            ]
            write_lines(Path(folder, "run.par"), settings)
            result = self.measure([str(self.lkh_binary), "run.par"], folder)
            found = Path(folder, "found.tour")
            text = found.read_text(errors="replace") if found.exists() else ""
        stated = re.search(r"Length = (-?\d+)", text)
        result.cost = int(stated[1]) if stated else None
        return result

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
                rows.append([problem.name, name, *_figures(its, ours), its.problem])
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
        with tempfile.TemporaryDirectory() as folder:
            path = self._uniform(100, folder)
            for name in ("nn", "auto", "lkh"):
                seconds = [self.ours(path, "--algorithm", name).seconds for _ in range(5)]
                rows.append([name, fixed(median(seconds)), fixed(max(seconds))])
        title = "100 random cities with default settings, five times"
        return Table(title, ["algorithm", "median s", "longest s"], rows)

    def scaling(self, sizes: Sequence[int]) -> Table:
        """How the time of `lkh` grows with the number of cities."""
        measured = {}
        with tempfile.TemporaryDirectory() as folder:
            for n in sizes:
                measured[n] = self.solver("lkh", self._uniform(n, folder), self.trials or n)
        rows = [[n, fixed(m.seconds), m.megabytes, m.problem] for n, m in measured.items()]
        # On logarithmic axes, a power of n is a line whose slope is the exponent.
        points = [(log(n), log(m.seconds)) for n, m in measured.items() if not m.problem]
        notes = []
        if len(points) > 1:
            exponent, _ = fitted_line(points)
            notes.append(f"Time grows as n^{exponent:.2f}. Helsgaun 2000, Sec. 6.1 has n^2.2.")
        title = f"lkh on random cities, {self.trials or 'n'} trials"
        return Table(title, ["n", "seconds", "MB", ""], rows, notes)


def _figures(its: Measured, ours: Measured) -> list[object]:
    """A solver's cost, time and memory, and how many times longer we took."""
    if its.problem:
        return [None, None, None, None]
    ratio = None if ours.problem else ours.seconds / max(its.seconds, _SHORTEST_TIME)
    return [its.cost, fixed(its.seconds), its.megabytes, fixed(ratio)]
