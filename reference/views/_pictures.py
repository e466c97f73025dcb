"""Puts maps and charts together, as the picture of a problem, of a solution or of a result."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.costs import GraphCosts
from reference.core.problems import MultiObjectiveTSP, PathDissimilarity, Problem
from reference.core.restricted import RestrictedCosts
from reference.core.results import FrontPoint, Result
from reference.views._canvas import Canvas
from reference.views._charts import cost_chart, parallel_coordinates, scatter
from reference.views._lettering import fitted
from reference.views._maps import Map, Paths, Style
from reference.views.svg import figure

IN_A_NOTEBOOK = Style(most_nodes=10_000)

_MOST_VALUES = 4  # in a title
_WIDEST_NAME = 130  # pixels of a title, at the size of ordinary text


def names_of_objectives(problem: Problem) -> list[str]:
    if isinstance(problem, PathDissimilarity):
        return ["mean length", "mean dissimilarity"]
    words = ["score" if is_maximised else "objective" for is_maximised in problem.maximise]
    return [f"{word} {k}" for k, word in enumerate(words, 1)]


def titled(problem: Problem, text: str) -> str:
    """A title that begins with the problem's name, if it has one."""
    return f"{fitted(problem.name, _WIDEST_NAME)}: {text}" if problem.name else text


def problem_picture(problem: Problem, style: Style, title: str | None = None) -> str:
    """The nodes. A matrix without coordinates has its costs beside them."""
    title = titled(problem, problem._in_words()) if title is None else title
    panels = [Map(problem, title, [], style).canvas]
    if not problem.points and not isinstance(problem.costs, (GraphCosts, RestrictedCosts)):
        is_one_of_several = isinstance(problem, MultiObjectiveTSP)
        panels.append(cost_chart(problem, "Objective 1" if is_one_of_several else "The costs"))
    return figure(panels)


def solution_picture(problem: Problem, paths: Paths, style: Style, title: str) -> str:
    return figure([Map(problem, title, paths, style).canvas])


def result_picture(
    result: Result, style: Style, title: str | None = None, shown: FrontPoint | None = None
) -> str:
    """The solution. A front stands beside the solution `shown`, by default its middle one."""
    problem = result.problem
    if not result.feasible:
        return problem_picture(problem, style, title or titled(problem, "no solution was found"))
    if title is None:
        title = titled(problem, _outcome(result))
    if result.front and result.tour is None:
        return figure(front_panels(problem, result.front, style, title, shown))
    return solution_picture(problem, [result.tour or []], style, title)


def front_panels(
    problem: Problem,
    front: Sequence[FrontPoint],
    style: Style,
    title: str,
    shown: FrontPoint | None = None,
    meaning: str = "nondominated point",
) -> list[Canvas]:
    """The points, whose `meaning` goes into the legend, and the map of the one that is `shown`."""
    shown = shown or front[len(front) // 2]
    values = ", ".join(f"{value:.7g}" for value in shown.objectives)
    about = f"at ({values})" if len(shown.objectives) <= _MOST_VALUES else "shown"
    solution = Map(problem, f"The solution {about}", paths_of(shown), style)
    names = names_of_objectives(problem)
    if len(names) == 2:
        return [scatter(title, front, shown, names, meaning), solution.canvas]
    return [parallel_coordinates(title, front, shown, names), solution.canvas]


def paths_of(point: FrontPoint) -> Paths:
    return point.paths or [point.tour or []]


def _outcome(result: Result) -> str:
    if result.tour is None:
        size = len(result.front or ())
        found = "1 point" if size == 1 else f"{size} points"
    else:
        cost = f"{result.cost:.10g}" if isinstance(result.cost, float) else result.cost
        found = f"{'score' if result.front else 'cost'} {cost}"
    proved = ", optimal" if result.stopped_by == "optimal" else ""
    return f"{found} by {result.algorithm}{proved}"
