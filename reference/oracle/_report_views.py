"""The report of `verify` in a notebook: its verdicts, and the solution with what improves it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reference.core.costs import Edge
from reference.core.errors import InputError
from reference.core.problems import Problem, TourProblem
from reference.core.results import FrontPoint
from reference.oracle._reports import Report, Witness
from reference.views import _cards, _pictures
from reference.views._maps import Map, Paths, Style
from reference.views.svg import figure


def report_card(report: Report) -> str:
    word = report._verdict()
    pieces = [_cards.verdict(word, report.passed, report._found())]
    rows: list[Sequence[object]] = [(c._verdict(), c.name, c.message) for c in report.checks]
    facts = {
        "solution read as": report.reading,
        "options from the solution": report.options_from_solution or None,
        **report.measures,
    }
    for name, value in facts.items():
        if value is not None:
            # A bound that is rounded could seem to lie above the cost.
            is_rounded = isinstance(value, float) and name != "lower_bound"
            shown = f"{value:.7g}" if is_rounded else value
            rows.append(("", name.replace("_", " "), shown))
    pieces.append(_cards.table(rows))
    if report._checked is not None:
        picture = report_picture(report, _pictures.IN_A_NOTEBOOK, None)
        pieces.append(_cards.image(picture, "The solution that was checked"))
    return _cards.card(pieces)


def report_picture(report: Report, style: Style, title: str | None) -> str:
    if report._checked is None:
        raise InputError("this report is not from verify, so it has no solution to draw")
    problem, place, paths = report._checked
    if title is None:
        title = _pictures.titled(problem, f"{report._verdict()}; {report._found()}")
    if len(report.objectives) > 1 and len(problem.maximise) > 1:
        front = [FrontPoint(values) for values in report.objectives]
        shown = FrontPoint(report.objectives[place], paths=paths)
        return figure(_pictures.front_panels(problem, front, style, title, shown, "solution"))
    removed: list[Edge] = []
    added: list[Edge] = []
    if isinstance(problem, TourProblem) and len(report.objectives) == 1:
        witnesses = [check.witness for check in report.checks if check.witness]
        changes = (_change(problem, paths, witness) for witness in witnesses)
        removed, added = next(filter(any, changes), (removed, added))
    return figure([Map(problem, title, paths, style, removed, added).canvas])


def _change(problem: TourProblem, paths: Paths, witness: Witness) -> tuple[list[Edge], list[Edge]]:
    """The edges that leave the tour and those that enter it, by a move or for a better tour."""
    places = _places(problem)
    if "remove" in witness:
        removed = [(places[a], places[b]) for a, b in witness["remove"]]
        return removed, [(places[a], places[b]) for a, b in witness["add"]]
    if "tour" in witness:
        old = _edges(problem, paths[0])
        new = _edges(problem, [places[label] for label in witness["tour"]])
        return sorted(old - new), sorted(new - old)
    return [], []


def _places(problem: Problem) -> dict[Any, int]:
    return {label: place for place, label in enumerate(problem.node_labels)}


def _edges(problem: TourProblem, tour: Sequence[int]) -> set[Edge]:
    arcs = set(zip(tour, tour[1:]))
    if not problem.open:
        arcs.add((tour[-1], tour[0]))
    return {(min(arc), max(arc)) for arc in arcs} if problem.symmetric else arcs
