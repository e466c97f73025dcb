"""The public `plot`, and the picture that it returns."""

from __future__ import annotations

import os
from dataclasses import replace
from fractions import Fraction
from typing import Any

from reference._api._node_lists import in_order, listed_nodes
from reference._api.values import Nodes, file_name, truth
from reference.core import feasibility
from reference.core.errors import InputError, quoted
from reference.core.problems import Orienteering, PathDissimilarity, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.formats.output import write_lines
from reference.formats.text import Path
from reference.views import _pictures
from reference.views._maps import Paths


class Plot(str):
    """A picture, as the text of an SVG document. A notebook shows it, and any browser opens it.

    It is a `str`, so it can also go into a web page as it is.

    Example:
        >>> import reference
        >>> picture = reference.plot(reference.from_points([(0, 0), (3, 4), (3, 0)]))
        >>> picture.startswith("<svg")
        True
    """

    __slots__ = ()

    def save(self, path: Path) -> None:
        """Write the picture to a file, which appears whole or not at all.

        Args:
            path: The name of the file, which ends in `.svg`.

        Raises:
            InputError: The name has another extension, or the file cannot be written.

        Example:
            >>> import reference
            >>> triangle = reference.from_points([(0, 0), (3, 4), (3, 0)])
            >>> reference.plot(triangle).save("triangle.svg")
        """
        name = file_name(path)
        _, extension = os.path.splitext(name)
        if extension.lower() not in (".svg", ""):
            raise InputError("a plot is saved as SVG, so the name must end in .svg", name)
        write_lines(name, [self])

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<Plot: {len(self) // 1000 + 1} kB of SVG>"


def plot(
    subject: Any, solution: Any = None, *, title: str | None = None, labels: bool | None = None
) -> Plot:
    """Draw a problem, a result, or a solution of your own.

    A front is drawn beside one of its solutions. Nodes without coordinates are placed so that their
    distances resemble the costs, or on a circle if no such places are found.

    So that a notebook stays small, only a sample is drawn of more than 10,000 nodes, or of some
    thousands of edges or clustered nodes. `write(result, "all.svg")` draws everything.

    Args:
        subject: A `Problem`, a `Result`, a `Report` of `verify`, or a `strategies.Example`.
        solution: What to draw on a problem, or in place of a result's own solution. It is a
            `Result` with one solution, a `FrontPoint` or a list of nodes, and for path
            dissimilarity a list of such lists. A node is its place from 0, or its name as text. The
            solution need not be feasible.
        title: A title in place of ours.
        labels: Whether to name the nodes. By default they are named if there are up to 40. A name
            for which there is no room is left out, and the legend says so.

    Returns:
        A `Plot`, which shows itself in a notebook and has a method `save`.

    Raises:
        InputError: An argument cannot be used, or the solution has a node that the problem has not.

    Example:
        >>> import reference
        >>> cities = reference.from_points({"a": (0, 0), "b": (3, 4), "c": (3, 0), "d": (0, 4)})
        >>> reference.plot(reference.solve(cities)).save("best.svg")
        >>> "cost 18" in reference.plot(cities, ["a", "b", "c", "d"])
        True
    """
    if title is not None and not isinstance(title, str):
        raise InputError(f"the title must be text, not {quoted(title)}")
    style = _pictures.IN_A_NOTEBOOK
    if labels is not None:
        style = replace(style, labels=truth(labels, "labels"))

    if not isinstance(subject, (Problem, Result)):
        # Reports and examples belong to higher layers, and bring their own way to be drawn.
        if not hasattr(type(subject), "_picture"):
            raise InputError(f"expected a problem, a result or a report, not {quoted(subject)}")
        if solution is not None:
            raise InputError("a solution is drawn on a problem or a result")
        return Plot(subject._picture(style, title))
    if solution is None:
        if isinstance(subject, Result):
            return Plot(_pictures.result_picture(subject, style, title))
        return Plot(_pictures.problem_picture(subject, style, title))
    if isinstance(subject, Result) and isinstance(solution, FrontPoint):
        if solution in (subject.front or ()):
            return Plot(_pictures.result_picture(subject, style, title, solution))
    problem = subject.problem if isinstance(subject, Result) else subject
    paths = _paths_of(problem, solution)
    if title is None:
        title = _pictures.titled(problem, _verdict(problem, paths))
    return Plot(_pictures.solution_picture(problem, paths, style, title))


def _paths_of(problem: Problem, solution: Any) -> list[list[int]]:
    """The caller's solution, by the places of its nodes and in the form that results have."""
    given: Any
    if isinstance(solution, Result):
        solution = _only_solution_of(solution)
    if isinstance(solution, FrontPoint):
        given = _pictures.paths_of(solution)
    elif isinstance(problem, PathDissimilarity):
        given = in_order(solution, "the solution")
    else:
        given = [solution]
    nodes = Nodes(problem.node_labels)
    paths = [
        [nodes.find(item, "a node of the solution") for item in listed_nodes(path, "the solution")]
        for path in given
    ]
    if not paths or not all(paths):
        raise InputError("the solution has no nodes")
    first = paths[0]
    returns = len(first) > 1 and first[0] == first[-1]
    if isinstance(problem, TourProblem) and not problem.open and returns:
        first.pop()
    if isinstance(problem, Orienteering) and problem.ends == (first[0], first[0]) and not returns:
        first.append(first[0])
    return paths


def _only_solution_of(result: Result) -> list[int] | FrontPoint:
    if result.tour:
        return result.tour
    if not result.front:
        raise InputError("the result has no solution to draw")
    if len(result.front) > 1:
        raise InputError("the result is a front; choose one of its solutions, such as front[0]")
    return result.front[0]


def _verdict(problem: Problem, paths: Paths) -> str:
    """The values of a solution in a few words, or that it has none."""
    if feasibility.fault(problem, paths):
        return "not feasible"
    values = ", ".join(map(_spelt, feasibility.objectives(problem, paths)))
    if len(problem.maximise) > 1:
        return f"objectives ({values})"
    return f"{'score' if problem.maximise[0] else 'cost'} {values}"


def _spelt(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else f"{float(value):.10g}"
