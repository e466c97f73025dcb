"""The time and the gap for each of many small random problems, as learned solvers are tested."""

from __future__ import annotations

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from statistics import mean, median
from typing import Any, Callable

from reference.experiments._peer_calls import NOT_INSTALLED
from reference.experiments._proved_lines import Proved, proved, random_lines
from reference.experiments.benchmark import _UNDER, Bench, _solve_command
from reference.experiments.comparison import fixed, gap
from reference.formats.output import write_lines
from reference.views.tables import Table

_NOISE = 1e-6  # percent; a tour that is no further from the optimum is optimal
_USUAL_SECONDS = 0.1  # for a peer that needs a time limit, if `auto` has given no time to match


def many_small(
    bench: Bench,
    count: int,
    cities: int,
    peers: Sequence[str],
    optima_file: str | None,
    tell: Callable[[str], None],
) -> Table:
    """Each solver has one process for all the problems. `tell` hears what is being done."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "problems.txt")
        lines = random_lines(count, cities)
        write_lines(path, lines)
        optima = proved(lines, optima_file or os.path.join(folder, "optima.txt"), tell)
        contest = _Contest(bench, path, optima)
        rows = []
        for name in dict.fromkeys(["auto", *peers]):
            tell(name)
            rows.append(contest.row(name))
    times = ["ms each", "median ms"]
    headers = ["solver", *times, "mean gap %", "worst gap %", "optimal", ""]
    note = (
        "'ms each' is the time of the whole process, with its start and warm-up, over the count. "
        f"The optima are proved by exact. {_UNDER}"
    )
    efforts = {
        "elkai": f"elkai makes {bench.runs} run(s) of {bench.trials or cities} trials.",
        "fast-tsp": "fast-tsp is given auto's time for each problem.",
    }
    notes = [" ".join([note, *(efforts[name] for name in efforts if name in peers)])]
    return Table(f"{count} problems of {cities} random cities, on one core", headers, rows, notes)


class _Contest:
    def __init__(self, bench: Bench, path: str, optimal: list[Proved]) -> None:
        self._bench = bench
        self._path = path
        self._optimal = optimal
        self._seconds_of_auto = _USUAL_SECONDS

    def row(self, name: str) -> list[object]:
        """The solver's figures, or the reason why it has none."""
        output = f"{self._path}.{name}.jsonl"
        measured = self._bench.measure(self._command(name, output))
        if measured.status == NOT_INSTALLED:
            measured.problem = "not installed"
        no_figures = [name, None, None, None, None, None]
        if measured.problem:
            return [*no_figures, measured.problem]
        answers = _answers_in(output)
        if len(answers) != len(self._optimal):
            return [*no_figures, f"failed: it gave {len(answers)} answers"]

        gaps = []
        for line, (answer, (problem, best)) in enumerate(zip(answers, self._optimal), 1):
            tour = [v - 1 for v in answer["tour"]]
            if sorted(tour) != list(range(problem.n)):
                return [*no_figures, f"failed: its answer to problem {line} is no tour"]
            gaps.append(gap(problem.costs.tour_cost(tour), problem.costs.tour_cost(best)))
            if gaps[-1] < 0:
                return [*no_figures, f"it beats the tour on line {line} of --optima"]
        each = measured.seconds / len(answers)
        if name == "auto":
            self._seconds_of_auto = each
        usual = median(answer["seconds"] for answer in answers)
        hits = sum(1 for percent in gaps if percent <= _NOISE)
        times = [fixed(1000 * each, 1), fixed(1000 * usual, 0)]
        return [name, *times, fixed(mean(gaps), 4), fixed(max(gaps), 4), hits, ""]

    def _command(self, name: str, output: str) -> list[str]:
        bench = self._bench
        if name in ("auto", "cpython"):
            python = sys.executable if name == "auto" else bench.python
            return _solve_command(python, "--each", self._path, "--output", output)
        trials = bench.trials or self._optimal[0].problem.n
        effort = [str(bench.runs), str(trials), str(self._seconds_of_auto)]
        module = "reference.experiments._peer_lines"
        return [bench.python, "-m", module, name, self._path, output, *effort]


def _answers_in(path: str) -> list[dict[str, Any]]:
    if not os.path.exists(path):
        return []
    with open(path, encoding="utf-8") as lines:
        return list(map(json.loads, lines))
