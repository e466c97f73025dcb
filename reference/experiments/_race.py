"""Gap against time: `auto` and its peers at equal wall times, on renumbered instances.

A time limit counts from the start of the process, so it covers imports, reading and warm-up. Not
every solver can keep to one. So each answer is shown at the time that it really took.
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import mean
from typing import Any, Callable, NamedTuple

from reference._api.building import read
from reference.core.errors import InputError
from reference.core.problems import TSP, Problem
from reference.core.scaling import Number
from reference.experiments._derived import renumbered
from reference.experiments.auto import _optima
from reference.experiments.benchmark import _UNDER, Bench, Measured
from reference.experiments.comparison import fixed, gap
from reference.formats.output import write_lines
from reference.formats.tsplib import tsplib_lines
from reference.views._gap_plot import Curves, gap_plot
from reference.views.tables import Table

_TAKE_NO_LIMIT = ("python-tsp",)
_LIMIT_ONLY_THEIR_SEARCH = ("elkai", "LKH")  # their preprocessing comes on top
_CITIES_TO_REHEARSE = 20


class Point(NamedTuple):
    """What a solver did within one time limit, as means over the renumberings."""

    seconds: float
    cost: float


@dataclass
class Standing:
    """How the solvers did on one instance. Each has a point for each limit, or else a failure."""

    problem: Problem
    points: dict[str, list[Point]]
    failures: dict[str, str]
    best: float
    is_optimum: bool  # or else `best` is the best cost that any of them found

    def curve(self, solver: str) -> list[tuple[float, float]]:
        return [(seconds, gap(cost, self.best)) for seconds, cost in self.points[solver]]


class Race:
    """`bench.runs` is the number of renumberings. `tell` hears what is being done."""

    def __init__(
        self,
        bench: Bench,
        limits: Sequence[Number],
        peers: Sequence[str],
        tell: Callable[[str], None],
    ) -> None:
        self._bench = bench
        self._limits = sorted(set(limits))
        self._solvers = list(
            dict.fromkeys(["auto", *peers, *(["LKH"] if bench.lkh_binary else [])])
        )
        self._tell = tell
        self._standings: list[Standing] = []

    def run(self, paths: Sequence[str]) -> None:
        problems = list(map(_plain_tsp, paths))  # a bad file is refused before any run
        self._rehearse()
        for problem in problems:
            with tempfile.TemporaryDirectory() as folder:
                self._standings.append(self._standing(problem, folder))

    def _rehearse(self) -> None:
        """Or else the first run of each solver would wait for its files to come from the disk."""
        with tempfile.TemporaryDirectory() as folder:
            path = self._bench._uniform(_CITIES_TO_REHEARSE, folder)
            for solver in self._solvers:
                self._bench.solver(solver, path, trials=1)

    def _standing(self, problem: Problem, folder: str) -> Standing:
        paths = []
        for seed in range(1, self._bench.runs + 1):
            paths.append(os.path.join(folder, f"renumbered{seed}.tsp"))
            write_lines(paths[-1], tsplib_lines(renumbered(problem, seed)))

        points = {}
        failures = {}
        costs: list[Any] = []
        for solver in self._solvers:
            self._tell(f"{problem.name}: {solver}")
            series = [list(self._at_each_limit(solver, path)) for path in paths]
            runs = [run for each in series for run in each]
            costs += [run.cost for run in runs if not run.problem]
            causes = [run.problem for run in runs if run.problem]
            if causes:
                failures[solver] = causes[0]
            else:
                points[solver] = list(map(_mean_point, zip(*series)))

        optimum = _optima().get(problem.name)
        if optimum is not None and min(costs, default=optimum) >= optimum:
            return Standing(problem, points, failures, optimum, is_optimum=True)
        return Standing(problem, points, failures, min(costs, default=0), is_optimum=False)

    def _at_each_limit(self, solver: str, path: str) -> Iterator[Measured]:
        """A run stands for the next limit too, if another could not do better. A failure ends."""
        run = None
        preprocessing = 0.0
        for limit in self._limits:
            if run is None or (solver not in _TAKE_NO_LIMIT and run.seconds < limit):
                allowed = limit - preprocessing
                run = self._bench._within(solver, path, allowed)
                if solver in _LIMIT_ONLY_THEIR_SEARCH:
                    preprocessing = max(0.0, run.seconds - allowed)
            yield run
            if run.problem:
                return

    def table(self) -> Table:
        rows = []
        for standing in self._standings:
            for solver in self._solvers:
                cells = self._cells(standing.curve(solver) if solver in standing.points else [])
                failure = standing.failures.get(solver, "")
                rows.append([standing.problem.name, solver, *cells, failure])
        for solver, curve in self._mean_curves().items():
            rows.append(["mean", solver, *self._cells(curve), ""])
        headers = ["instance", "solver"]
        for limit in self._limits:
            headers += [f"gap % at {limit} s", "took s"]
        notes = [f"Each figure is from {self._bench.runs} renumbering(s) of the instance. {_UNDER}"]
        unknown = [each.problem.name for each in self._standings if not each.is_optimum]
        if unknown:
            notes.append(f"The gaps are to the best tour found for {', '.join(unknown)}.")
        return Table("Gap against time", [*headers, ""], rows, notes)

    def _cells(self, curve: Sequence[tuple[float, float]]) -> list[object]:
        if not curve:
            return [None, None] * len(self._limits)
        return [cell for seconds, percent in curve for cell in (fixed(percent, 3), fixed(seconds))]

    def _mean_curves(self) -> Curves:
        """The means over several instances, for the solvers that have answered them all."""
        means = {}
        for solver in self._solvers:
            if len(self._standings) > 1 and all(solver in each.points for each in self._standings):
                by_limit = zip(*(standing.curve(solver) for standing in self._standings))
                means[solver] = [
                    (mean(seconds for seconds, _ in row), mean(percent for _, percent in row))
                    for row in by_limit
                ]
        return means

    def plot(self) -> str:
        """A panel for the mean, and one for each instance."""
        panels = []
        if self._mean_curves():
            panels.append((f"Mean of {len(self._standings)} instances", self._mean_curves()))
        for standing in self._standings:
            title = standing.problem.name
            if not standing.is_optimum:
                title += ", against the best tour found"
            if standing.points:
                panels.append((title, {name: standing.curve(name) for name in standing.points}))
        if not panels:
            raise InputError("no solver gave an answer, so there is nothing to plot")
        return gap_plot(panels)


def _plain_tsp(path: str) -> Problem:
    problem = read(path)
    is_plain = isinstance(problem, TSP) and not problem.open and not problem.fixed_edges
    if not is_plain or problem.kind != "tsp":
        raise InputError("the peers are compared only on plain symmetric TSPs", path)
    return problem


def _mean_point(runs: Sequence[Measured]) -> Point:
    costs: list[Any] = [run.cost for run in runs]
    return Point(mean(run.seconds for run in runs), mean(costs))
