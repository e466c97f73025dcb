"""What a strategy draws: a problem, its data as plain lists, and its best solutions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import index
from typing import Any

from reference._api.plotting import plot
from reference._api.solving import solve
from reference.core.checks import check_clusters
from reference.core.costs import Costs
from reference.core.errors import InputError, quoted
from reference.core.metrics import Euclidean
from reference.core.problems import (
    GTSP,
    TSP,
    MultiObjectiveTSP,
    Orienteering,
    PathDissimilarity,
    Problem,
)
from reference.core.results import FrontPoint
from reference.core.scaling import Number, matrix_costs, scaled_scores
from reference.formats.solutions import Claims
from reference.oracle.blackbox._answers import claim_of
from reference.oracle.verification import verify
from reference.pareto import indicators
from reference.views import _pictures
from reference.views._maps import Style
from reference.views.svg import figure

_Points = Sequence[Sequence[int]]
_Matrix = Sequence[Sequence[Number]]

_LONGEST_LINE = 88  # characters of an example that is printed on one line
_INDENT = "    "


class Example:
    """What a strategy draws: a problem whose optimum or front is known.

    Each argument becomes an attribute. These are plain data, which a solver may change without
    harm, and are None where the problem has no such thing.

    An example prints as the call that makes it, which can be pasted into Hypothesis's `@example`.
    That call takes one of `matrix`, `points`, `matrices` and `point_sets`. It trusts the optimal
    `solution` or `solutions` that it is given. Without any, it solves the problem exactly.

    Args:
        matrix: `matrix[i][j]` is the cost from node i to node j.
        points: The whole coordinates that the costs come from, with TSPLIB's rounding.
        matrices, point_sets: The same for each objective of a tour.
        clusters: For the GTSP, the nodes of each cluster.
        scores: For orienteering, a number or a list of numbers for each node.
        max_length: For orienteering, the limit on the length of a route.
        edges: For path dissimilarity, the pairs of nodes that are joined.
        paths: For path dissimilarity, the number of paths.
        optimum: With one objective, the best value.
        solution: An optimal solution. It is the first of the `solutions`.
        front: The nondominated values, as a sorted list of tuples.
        solutions: A solution for each point of the `front`.

    Attributes:
        problem: The `Problem`, for `solve`, `verify` and `plot`.

    Raises:
        InputError: The data make no problem that has a solution, or the `optimum` or the `front` is
            not the value of the solutions.
        AssertionError: A given solution is not feasible.

    Example:
        >>> from reference.strategies import Example
        >>> rectangle = Example(points=[(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> rectangle.matrix[0], rectangle.optimum, rectangle.solution
        ([0, 5, 3, 4], 14, [0, 2, 1, 3])
    """

    def __init__(
        self,
        *,
        matrix: _Matrix | None = None,
        points: _Points | None = None,
        matrices: Sequence[_Matrix] | None = None,
        point_sets: Sequence[_Points] | None = None,
        clusters: Sequence[Sequence[int]] | None = None,
        scores: Sequence[Any] | None = None,
        max_length: Number | None = None,
        edges: Sequence[tuple[int, int]] | None = None,
        paths: int | None = None,
        optimum: Number | None = None,
        solution: Sequence[Any] | None = None,
        front: Sequence[Sequence[Number]] | None = None,
        solutions: Sequence[Sequence[Any]] | None = None,
    ) -> None:
        if sum(1 for given in (matrix, points, matrices, point_sets) if given) != 1:
            raise InputError("give one of matrix, points, matrices and point_sets")
        self.matrices: list[list[list[Number]]]
        self.point_sets: list[list[tuple[int, ...]]] | None = None
        objectives: list[Costs]
        point_sets = [points] if points else point_sets
        if point_sets:
            self.point_sets = [list(map(tuple, each)) for each in point_sets]
            objectives = [Euclidean(list(each)) for each in self.point_sets]
            self.matrices = [[list(c.row(i)) for i in range(c.n)] for c in objectives]
        else:
            self.matrices = [list(map(list, each)) for each in matrices or [matrix or []]]
            n = len(self.matrices[0])
            if any(list(map(len, each)) != [n] * n for each in self.matrices):
                raise InputError(f"each matrix must have {n} rows of {n} costs")
            objectives = [matrix_costs(each) for each in self.matrices]
        self.matrix = self.matrices[0]
        self.points = self.point_sets[0] if self.point_sets else None
        self.clusters = _copied(clusters)
        self.scores = _copied(scores)
        self.max_length = max_length
        self.edges = _copied(edges)
        self.paths = paths
        self.problem = self._problem(objectives)

        if solution is not None:
            solutions = [solution]
        self._keep_the_best(self._solved() if solutions is None else solutions)
        if optimum is not None:
            front = [[optimum]]
        if front is not None and sorted(map(tuple, front)) != self.front:
            raise InputError(f"the solutions have the values {self.front}, not {quoted(front)}")

    def _problem(self, objectives: list[Costs]) -> Problem:
        costs, *others = objectives
        common: dict[str, Any] = {"costs": costs, "points": _copied(self.points)}
        if others:
            return MultiObjectiveTSP(**common, other_costs=others)
        if self.clusters is not None:
            check_clusters(self.clusters, range(costs.n))
            return GTSP(**common, clusters=_copied(self.clusters))
        if self.scores is not None:
            rows = [row if isinstance(row, (list, tuple)) else [row] for row in self.scores]
            columns, scale = scaled_scores(rows)
            problem = Orienteering(**common, start=0, end=0, scores=columns, score_scale=scale)
            return replace(problem, max_length=self.max_length)
        if self.edges is not None:
            lengths = [(i, j, costs.cost(i, j)) for i, j in self.edges]
            return PathDissimilarity(**common, start=0, end=1, edges=lengths, paths=self.paths or 2)
        return TSP(**common)

    def _solved(self) -> list[Any]:
        result = solve(self.problem, "exact")
        if not result.feasible:
            raise InputError(f"an example must have a solution: {result.message}")
        if result.front:
            return [point.paths or point.tour for point in result.front]
        return [result.tour]

    def _keep_the_best(self, solutions: Sequence[Any]) -> None:
        """Set the front, and a solution for each of its points."""
        values = [self._values(solution) for solution in solutions]
        minimised = indicators.minimised(values, self.problem.maximise)
        places = [minimised.index(point) for point in indicators.nondominated(minimised)]
        places.sort(key=values.__getitem__)
        self.front = [values[place] for place in places]
        self.solutions: list[list[Any]] = [_copied(solutions[place]) for place in places]
        self.solution = self.solutions[0]
        self.optimum = self.front[0][0] if len(self.problem.maximise) == 1 else None

    def evaluate(self, solution: Any) -> Any:
        """Work out the true value of a solution, and fail the test if it is not feasible.

        Args:
            solution: A list of nodes, or for path dissimilarity a list of such lists. A tour or a
                route may end with its start again, or leave that out.

        Returns:
            A number or, with several objectives, a tuple.

        Raises:
            AssertionError: The solution is not feasible. The message says why.

        Example:
            >>> from reference.strategies import Example
            >>> Example(points=[(0, 0), (3, 4), (3, 0), (0, 4)]).evaluate([0, 1, 2, 3])
            18
        """
        __tracebackhide__ = True  # pytest then shows the caller's line
        values = self._values(solution)
        return values[0] if len(values) == 1 else values

    def _values(self, solution: Any) -> tuple[Number, ...]:
        __tracebackhide__ = True
        try:
            if isinstance(self.problem, PathDissimilarity):
                report = verify(self.problem, [list(map(index, path)) for path in solution])
            else:
                claim = claim_of(self.problem, list(map(index, solution)), 0, None)
                report = verify(self.problem, Claims([claim]))
        except TypeError:
            raise AssertionError(f"{quoted(solution)} does not list nodes by number") from None
        if not report.passed:
            raise AssertionError(f"{quoted(solution)} is no solution: {report.checks[0].message}")
        return report.objectives[0]

    def __repr__(self) -> str:
        if len(self.matrices) > 1:
            names = ["point_sets" if self.points else "matrices"]
        else:
            names = ["points" if self.points else "matrix"]
        names += ["clusters", "scores", "max_length", "edges", "paths"]
        names += ["front", "solutions"] if self.optimum is None else ["optimum", "solution"]
        fields = {name: getattr(self, name) for name in names if getattr(self, name) is not None}

        one_line = ", ".join(f"{name}={value!r}" for name, value in fields.items())
        if len(one_line) <= _LONGEST_LINE:
            return f"Example({one_line})"
        lines = []
        for name, value in fields.items():
            depth = {"matrix": 1, "point_sets": 1, "solutions": 1, "matrices": 2}.get(name, 0)
            lines.append(f"{_INDENT}{name}={_in_rows(value, depth, _INDENT)},\n")
        return f"Example(\n{''.join(lines)})"

    def _repr_mimebundle_(self, **wishes: object) -> dict[str, str]:
        """What a notebook shows and keeps. The `repr` has every cost, and may be too long."""
        return {"text/plain": f"<Example of {self.problem!r}>", "image/svg+xml": str(plot(self))}

    def _picture(self, style: Style, title: str | None) -> str:
        if self.optimum is not None:
            title = f"An example whose optimum is {self.optimum}" if title is None else title
            return _pictures.solution_picture(self.problem, [self.solution], style, title)
        has_paths = isinstance(self.problem, PathDissimilarity)
        front = [
            FrontPoint(values, paths=solution if has_paths else [solution])
            for values, solution in zip(self.front, self.solutions)
        ]
        title = "The front of an example" if title is None else title
        return figure(_pictures.front_panels(self.problem, front, style, title))


def _copied(value: Any) -> Any:
    """A copy in which each sequence is a list, except that a point or an edge stays a tuple."""
    if isinstance(value, Iterable):
        return [item if isinstance(item, tuple) else _copied(item) for item in value]
    return value


def _in_rows(value: Any, depth: int, indent: str) -> str:
    """Nested lists as text. Down to this depth, each item has a line of its own."""
    if depth == 0:
        return repr(value)
    inner = indent + _INDENT
    rows = "".join(f"{inner}{_in_rows(item, depth - 1, inner)},\n" for item in value)
    return f"[\n{rows}{indent}]"
