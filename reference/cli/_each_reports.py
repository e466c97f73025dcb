"""What `solve --each` does with one problem, in whichever process: read it, solve it, spell it.

A worker sends back only text and a few figures, so that one parent can keep many workers busy.
"""

from __future__ import annotations

import json
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, Callable

from reference._api.errors import WorkerDied, _NoPyPy
from reference._api.many import Settings, located
from reference._api.variants import configure_by_name
from reference.core.errors import InputError, InputWarning, printable
from reference.core.escaping import csv_lines
from reference.core.problems import TSP, Problem
from reference.core.results import Result
from reference.core.scaling import Number, in_user_units
from reference.formats import results
from reference.formats._tables.data_sets import Line
from reference.formats._tables.entries import Entry
from reference.formats._tables.options import TableOptions
from reference.views._each import Figures

ERROR_FORMAT = "lkref-error/1"
CSV_HEADINGS = (
    "file", "line", "nodes", "cost", "given_cost", "gap_percent", "seconds", "stopped_by", "tour",
    "message",
)  # fmt: skip


class Style(Enum):
    """The ways to spell a report on one line. All but the first go by the extension of a file."""

    WORDS = ""
    JSON = ".jsonl"
    CSV = ".csv"
    DATA_SET = ".txt"


@dataclass(frozen=True)
class Report:
    """What came of one problem: its `figures`, or else an `error`."""

    lines: Mapping[Style, str]  # a style that has nothing to say of it is left out
    figures: Figures | None = None
    error: str | None = None
    warnings: Sequence[str] = ()
    advice: str | None = None  # why there is no PyPy, if one would have helped


@dataclass(frozen=True)
class Reporter:
    """The work of the command. `variant` has the flags such as --open, by their names."""

    settings: Settings
    unrounded: bool
    options: TableOptions
    variant: Mapping[str, Any]
    styles: Sequence[Style]

    def __call__(self, entry: Entry, stop: Callable[[], bool], _: object) -> Report:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                report = self._solved(entry, stop)
            except (InputError, WorkerDied) as error:
                report = failure(entry, error)
            except MemoryError:
                report = failure(entry, MemoryError("out of memory"))
        advice = next((str(each.message) for each in caught if each.category is _NoPyPy), None)
        others = [str(each.message) for each in caught if each.category is not _NoPyPy]
        return replace(report, warnings=[_naming(entry, each) for each in others], advice=advice)

    def _solved(self, entry: Entry, stop: Callable[[], bool]) -> Report:
        started = time.monotonic()
        problem = entry.problem(self.unrounded, self.options)
        problem = configure_by_name(problem, self.variant, entry.file)
        if Style.DATA_SET in self.styles and not _is_a_tour_of_a_line(entry, problem):
            raise InputError("a .txt output holds only closed tours of lines of points; use .jsonl")
        given_cost = _given_cost(entry, problem)
        result = self.settings.solve(problem, stop, started)
        figures = Figures.of(result, given_cost)
        lines = {style: _spelt(style, entry, result, figures) for style in self.styles}
        return Report({style: line for style, line in lines.items() if line}, figures)


def _where(entry: Entry) -> str:
    return entry.file if entry.line is None else f"{entry.file}:{entry.line}"


def _naming(entry: Entry, warning: str) -> str:
    """The warning, with the file and the line if it lacks them."""
    is_located = warning.startswith(f"{printable(entry.file)}:")
    return warning if is_located else f"{printable(_where(entry))}: {warning}"


def _is_a_tour_of_a_line(entry: Entry, problem: Problem) -> bool:
    return isinstance(entry.content, Line) and isinstance(problem, TSP) and not problem.open


def _given_cost(entry: Entry, problem: Problem) -> Number | None:
    """The cost of the closed tour that a line brings, unless something else is asked for."""
    if not _is_a_tour_of_a_line(entry, problem):
        return None
    assert isinstance(entry.content, Line)
    tour = entry.content.tour(problem.n)
    if tour is None:
        return None
    return in_user_units(problem.costs.tour_cost(tour), problem.costs.scale)


def _spelt(style: Style, entry: Entry, result: Result, figures: Figures) -> str | None:
    if style is Style.JSON:
        return _as_json(entry, result, figures)
    if style is Style.CSV:
        return _as_csv(entry, result, figures)
    if style is Style.DATA_SET:
        assert isinstance(entry.content, Line)
        is_finished = result.stopped_by != "interrupt"  # such a line could not say that it is not
        return entry.content.with_tour(result.tour) if result.tour and is_finished else None
    return figures.line(_where(entry))


def _as_json(entry: Entry, result: Result, figures: Figures) -> str:
    """The object of a single solve, with a few more fields at its end."""
    more: dict[str, object] = {"file": entry.file, "line": entry.line}
    if figures.given_cost is not None:
        more["given"] = {"cost": figures.given_cost, "gap_percent": figures.gap_percent}
    single = "".join(results.json_lines(result))
    return single.removesuffix("}") + ", " + json.dumps(more).removeprefix("{")


def _as_csv(entry: Entry, result: Result, figures: Figures) -> str:
    message = result.message
    if result.feasible and result.tour is None:
        message = "a .csv output has no room for its front; use .jsonl"
        warnings.warn(InputWarning(message), stacklevel=2)
    numbers = results.tour_numbers(result.problem)
    cells = {
        "file": entry.file,
        "line": entry.line,
        "nodes": figures.nodes,
        "cost": result.cost,
        "given_cost": figures.given_cost,
        "gap_percent": figures.gap_percent,
        "seconds": f"{result.seconds:.3f}",
        "stopped_by": result.stopped_by,
        "tour": " ".join(str(numbers[v]) for v in result.tour or ()),
        "message": message,
    }
    return _csv_row(cells)


def _csv_row(fields: Mapping[str, object]) -> str:
    row = [fields.get(heading) for heading in CSV_HEADINGS]
    (line,) = csv_lines([["" if cell is None else cell for cell in row]])
    return line


def failure(entry: Entry, error: Exception) -> Report:
    """The report of a problem that was refused, or whose worker died."""
    message = str(located(error, entry.file, entry.line))
    fields = {"file": entry.file, "line": entry.line, "feasible": False, "message": message}
    as_json = json.dumps({"format": ERROR_FORMAT, **fields})
    return Report({Style.JSON: as_json, Style.CSV: _csv_row(fields)}, error=message)
