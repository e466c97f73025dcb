"""What makes a solution of each problem feasible, and what it is worth. No solver uses this."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from reference.core.costs import Costs, Edge
from reference.core.problems import (
    GTSP,
    TSP,
    MultiObjectiveTSP,
    Orienteering,
    PathDissimilarity,
    Problem,
    TourProblem,
)

Paths = Sequence[Sequence[int]]
"""A solution: one list of nodes or, for path dissimilarity, several."""


def arcs(nodes: Sequence[int], closed: bool) -> list[Edge]:
    return list(zip(nodes, [*nodes[1:], *nodes[:closed]]))


def all_costs(problem: Problem) -> list[Costs]:
    return problem.objectives if isinstance(problem, MultiObjectiveTSP) else [problem.costs]


def fault(problem: Problem, paths: Paths, may_lack_edges: bool = False) -> str | None:
    """Why the solution is infeasible, or None. Its nodes must exist."""
    wanted = problem.paths if isinstance(problem, PathDissimilarity) else 1
    if len(paths) != wanted or not all(paths):
        return f"expected {wanted} list(s) of nodes, found {sum(map(bool, paths))}"
    if isinstance(problem, PathDissimilarity):
        return _path_set_fault(problem, paths)
    if isinstance(problem, Orienteering):
        return _route_fault(problem, paths[0])
    assert isinstance(problem, TourProblem)
    missing = None if may_lack_edges else _missing_edge(problem, arcs(paths[0], not problem.open))
    return _repeat(problem, paths[0]) or _tour_fault(problem, paths[0]) or missing


def _repeat(problem: Problem, nodes: Sequence[int]) -> str | None:
    node, count = Counter(nodes).most_common(1)[0]
    return f"node {problem.node_labels[node]} is repeated" if count > 1 else None


def _wrong_end(
    problem: Problem, nodes: Sequence[int], start: int | None, end: int | None
) -> str | None:
    for what, found, wanted in (("starts", nodes[0], start), ("ends", nodes[-1], end)):
        if wanted is not None and found != wanted:
            return (
                f"it {what} at {problem.node_labels[found]}, not at {problem.node_labels[wanted]}"
            )
    return None


def _missing_edge(problem: Problem, used: list[Edge]) -> str | None:
    for costs in all_costs(problem):
        for i, j in used if costs.missing is not None else ():
            if costs.cost(i, j) == costs.missing:
                return f"there is no edge from {problem.node_labels[i]} to {problem.node_labels[j]}"
    return None


def _tour_fault(problem: TourProblem, nodes: Sequence[int]) -> str | None:
    labels, visited = problem.node_labels, set(nodes)
    if isinstance(problem, GTSP):
        for number, cluster in enumerate(problem.clusters, 1):
            count = len(visited.intersection(cluster))
            if count != 1:
                return f"cluster {number} is visited {count} times"
    elif len(visited) < problem.n:
        return f"node {labels[min(set(range(problem.n)) - visited)]} is not visited"
    if isinstance(problem, TSP) and problem.fixed_edges:
        used = set(arcs(nodes, not problem.open))
        for i, j in problem.fixed_edges:
            if (i, j) not in used and not (problem.symmetric and (j, i) in used):
                return f"the fixed edge from {labels[i]} to {labels[j]} is not used"
    return _wrong_end(problem, nodes, problem.start, problem.end)


def _route_fault(problem: Orienteering, nodes: Sequence[int]) -> str | None:
    start, end = problem.ends
    if len(nodes) < 2:
        return "a route lists both its start and its end"
    length = Fraction(problem.costs.path_cost(nodes), problem.costs.scale)
    length += (len(nodes) - 2) * Fraction(str(problem.visit_cost))
    # Distances that we rounded to integers may each be half a unit too long.
    rounding = Fraction(len(nodes) - 1, 2 * problem.costs.scale) * (problem.costs.scale >= 10**5)
    is_long = length - rounding > Fraction(str(problem.max_length))
    return (
        _wrong_end(problem, nodes, start, end)
        or _repeat(problem, nodes[start == end :])
        or _missing_edge(problem, arcs(nodes, False))
        or (
            f"its length {float(length)} is over the limit of {problem.max_length}"
            if is_long
            else None
        )
    )


def _path_set_fault(problem: PathDissimilarity, paths: Paths) -> str | None:
    if len(set(map(tuple, paths))) < len(paths):
        return "two of the paths are the same"
    for path in paths:
        for i, j in arcs(path, False):
            if (i, j) not in problem.lengths:
                return f"there is no edge from {problem.node_labels[i]} to {problem.node_labels[j]}"
        cause = _wrong_end(problem, path, *problem.ends) or _repeat(problem, path)
        if cause:
            return cause
    return None


def objectives(problem: Problem, paths: Paths) -> list[Fraction]:
    """A feasible solution's objective values, in the user's units."""
    if isinstance(problem, Orienteering):
        return [
            Fraction(sum(s[v] for v in set(paths[0])), problem.score_scale) for s in problem.scores
        ]
    if isinstance(problem, PathDissimilarity):
        cost, scale, pairs = problem.costs.cost, problem.costs.scale, list(combinations(paths, 2))
        length = sum(problem.lengths[arc] for path in paths for arc in arcs(path, False))
        means = [
            Fraction(sum(min([cost(u, v) for v in Q]) for u in P), len(P))
            for pair in pairs
            for P, Q in (pair, pair[::-1])
        ]
        return [Fraction(length, len(paths) * scale), sum(means, Fraction()) / (len(pairs) * scale)]
    used = arcs(paths[0], not (isinstance(problem, TourProblem) and problem.open))
    return [Fraction(sum([c.cost(i, j) for i, j in used]), c.scale) for c in all_costs(problem)]
