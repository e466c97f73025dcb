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
from statistics import mean, median

from reference._api.building import read
from reference.experiments.comparison import fixed
from reference.experiments.instances import uniform
from reference.experiments.peers import NOT_INSTALLED
from reference.formats.output import write_lines
from reference.formats.tsplib import tsplib_lines
from reference.views.tables import Table

PEERS = ("elkai", "fast-tsp", "python-tsp", "cpython", "auto")
_SOLVE = "import sys; from reference.cli.main import main; sys.exit(main(['solve', *sys.argv[1:]]))"


@dataclass
class Measured:
    seconds: float
    megabytes: int
    cost: object = None
    problem: str = ""  # why there is no cost


@dataclass
class Bench:
    python: str  # the CPython that has the peers
    runs: int
    trials: int  # 0 means the number of nodes
    timeout: float
    lkh_binary: str | None = None

    def measure(self, command: Sequence[str], cwd: str | None = None) -> Measured:
        environment = {**os.environ, "PYTHONPATH": str(Path(__file__).resolve().parents[2])}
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
            result = Measured(
                time.monotonic() - started,
                usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10),
            )
            output.seek(0)
            lines = output.read().strip().splitlines() or [""]
        if process.returncode == NOT_INSTALLED:
            result.problem = "not installed"
        elif process.returncode:
            result.problem = (
                "timed out" if result.seconds >= self.timeout else f"failed: {lines[-1][:70]}"
            )
        elif lines[-1].startswith("{"):
            result.cost = json.loads(lines[-1])["cost"]
        return result

    def ours(self, path: str, *options: str, python: str = sys.executable) -> Measured:
        return self.measure([python, "-c", _SOLVE, path, "--json", *options])

    def solver(self, name: str, path: str, trials: int) -> Measured:
        same = "--algorithm", "lkh", "--runs", str(self.runs), "--set", f"max_trials={trials}"
        if name in ("lkh", "cpython"):
            return self.ours(
                path, *same, python=self.python if name == "cpython" else sys.executable
            )
        if name == "auto":
            return self.ours(path)
        if name == "LKH":
            return self._binary(path, trials)
        return self.measure(
            [
                self.python,
                "-m",
                "reference.experiments.peers",
                name,
                path,
                str(self.runs),
                str(trials),
            ]
        )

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
            stated = (
                re.search(r"Length = (-?\d+)", found.read_text(errors="replace"))
                if found.exists()
                else None
            )
        result.cost = stated and int(stated[1])
        return result

    def against_peers(self, paths: Sequence[str], peers: Sequence[str]) -> Table:
        rows: list[list[object]] = []
        for path in paths:
            problem = read(path)
            trials = self.trials or problem.n
            ours = self.solver("lkh", path, trials)
            for name in ["lkh", *peers, *["LKH"] * bool(self.lkh_binary)]:
                its = ours if name == "lkh" else self.solver(name, path, trials)
                ratio = None if ours.problem else fixed(ours.seconds / max(its.seconds, 1e-3))
                figures = (
                    [None] * 4
                    if its.problem
                    else [its.cost, fixed(its.seconds), its.megabytes, ratio]
                )
                rows.append([problem.name, name, *figures, its.problem])
        note = (
            f"lkh, cpython (our lkh under CPython), elkai and LKH make {self.runs} run(s) of "
            f"{self.trials or 'n'} trials. The others use their defaults."
        )
        return Table(
            "Beside the peers",
            ["instance", "solver", "cost", "seconds", "MB", "lkh's time / its time", ""],
            rows,
            [note],
        )

    def _uniform(self, n: int, folder: str) -> str:
        path = os.path.join(folder, f"uniform{n}.tsp")
        write_lines(path, tsplib_lines(uniform(n, n)))
        return path

    def start_up(self) -> Table:
        with tempfile.TemporaryDirectory() as folder:
            path = self._uniform(100, folder)
            times = {
                name: [self.ours(path, "--algorithm", name).seconds for _ in range(5)]
                for name in ("nn", "auto", "lkh")
            }
        rows = [
            [name, fixed(median(seconds)), fixed(max(seconds))] for name, seconds in times.items()
        ]
        return Table(
            "100 random cities with default settings, five times",
            ["algorithm", "median s", "longest s"],
            rows,
        )

    def scaling(self, sizes: Sequence[int]) -> Table:
        with tempfile.TemporaryDirectory() as folder:
            measured = {
                n: self.solver("lkh", self._uniform(n, folder), self.trials or n) for n in sizes
            }
        points = [(log(n), log(each.seconds)) for n, each in measured.items() if not each.problem]
        notes = []
        if len(points) > 1:
            x0, y0 = (mean(column) for column in zip(*points))
            slope = sum((x - x0) * (y - y0) for x, y in points) / sum(
                (x - x0) ** 2 for x, _ in points
            )
            notes.append(f"Time grows as n^{slope:.2f}. Helsgaun 2000, Sec. 6.1 has n^2.2.")
        rows = [
            [n, fixed(each.seconds), each.megabytes, each.problem] for n, each in measured.items()
        ]
        return Table(
            f"lkh on random cities, {self.trials or 'n'} trials",
            ["n", "seconds", "MB", ""],
            rows,
            notes,
        )
