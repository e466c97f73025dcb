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

# Costs at this scale or a finer one may be real distances that we rounded to integers.
_ROUNDED_FROM_SCALE = 10**5


def arcs(nodes: Sequence[int], closed: bool) -> list[Edge]:
    """The pairs of consecutive nodes and, if `closed`, the pair that leads back to the first."""
    pairs = list(zip(nodes, nodes[1:]))
    if closed and nodes:
        pairs.append((nodes[-1], nodes[0]))
    return pairs


def all_costs(problem: Problem) -> list[Costs]:
    return problem.objectives if isinstance(problem, MultiObjectiveTSP) else [problem.costs]


def fault(problem: Problem, paths: Paths, may_lack_edges: bool = False) -> str | None:
    """Why the solution is infeasible, or None if it is feasible. Its nodes must exist."""
    wanted = problem.paths if isinstance(problem, PathDissimilarity) else 1
    if len(paths) != wanted or not all(paths):
        found = sum(1 for path in paths if path)
        return f"expected {wanted} list(s) of nodes, found {found}"
    if isinstance(problem, PathDissimilarity):
        return _path_set_fault(problem, paths)
    if isinstance(problem, Orienteering):
        return _route_fault(problem, paths[0])
    assert isinstance(problem, TourProblem)
    cause = _repeat(problem, paths[0]) or _tour_fault(problem, paths[0])
    if cause or may_lack_edges:
        return cause
    return _missing_edge(problem, arcs(paths[0], closed=not problem.open))


def _repeat(problem: Problem, nodes: Sequence[int]) -> str | None:
    node, count = Counter(nodes).most_common(1)[0]
    return f"node {problem.node_labels[node]} is repeated" if count > 1 else None


def _wrong_end(
    problem: Problem, nodes: Sequence[int], start: int | None, end: int | None
) -> str | None:
    labels = problem.node_labels
    if start is not None and nodes[0] != start:
        return f"it starts at {labels[nodes[0]]}, not at {labels[start]}"
    if end is not None and nodes[-1] != end:
        return f"it ends at {labels[nodes[-1]]}, not at {labels[end]}"
    return None


def _missing_edge(problem: Problem, used: list[Edge]) -> str | None:
    for costs in all_costs(problem):
        if costs.missing is None:
            continue
        for i, j in used:
            if costs.cost(i, j) == costs.missing:
                return f"there is no edge from {problem.node_labels[i]} to {problem.node_labels[j]}"
    return None


def _tour_fault(problem: TourProblem, nodes: Sequence[int]) -> str | None:
    labels = problem.node_labels
    visited = set(nodes)
    if isinstance(problem, GTSP):
        for number, cluster in enumerate(problem.clusters, 1):
            count = len(visited.intersection(cluster))
            if count != 1:
                return f"cluster {number} is visited {count} times"
    elif len(visited) < problem.n:
        unvisited = set(range(problem.n)) - visited
        return f"node {labels[min(unvisited)]} is not visited"
    if isinstance(problem, TSP) and problem.fixed_edges:
        used = set(arcs(nodes, closed=not problem.open))
        for i, j in problem.fixed_edges:
            if (i, j) not in used and not (problem.symmetric and (j, i) in used):
                return f"the fixed edge from {labels[i]} to {labels[j]} is not used"
    return _wrong_end(problem, nodes, problem.start, problem.end)


def _route_fault(problem: Orienteering, nodes: Sequence[int]) -> str | None:
    start, end = problem.ends
    if len(nodes) < 2:
        return "a route lists both its start and its end"
    too_long = _too_long(problem, nodes)
    visited = nodes[1:] if start == end else nodes
    return (
        _wrong_end(problem, nodes, start, end)
        or _repeat(problem, visited)
        or _missing_edge(problem, arcs(nodes, closed=False))
        or too_long
    )


def _too_long(problem: Orienteering, nodes: Sequence[int]) -> str | None:
    scale = problem.costs.scale
    legs = len(nodes) - 1
    visits = len(nodes) - 2
    length = Fraction(problem.costs.path_cost(nodes), scale)
    length += visits * Fraction(str(problem.visit_cost))
    allowed = Fraction(str(problem.max_length))
    if scale >= _ROUNDED_FROM_SCALE:
        allowed += Fraction(legs, 2 * scale)  # each leg may be half a unit too long
    if length > allowed:
        return f"its length {float(length)} is over the limit of {problem.max_length}"
    return None


def _path_set_fault(problem: PathDissimilarity, paths: Paths) -> str | None:
    if len(set(map(tuple, paths))) < len(paths):
        return "two of the paths are the same"
    for path in paths:
        for i, j in arcs(path, closed=False):
            if (i, j) not in problem.lengths:
                return f"there is no edge from {problem.node_labels[i]} to {problem.node_labels[j]}"
        cause = _wrong_end(problem, path, *problem.ends) or _repeat(problem, path)
        if cause:
            return cause
    return None


def objectives(problem: Problem, paths: Paths) -> list[Fraction]:
    """A feasible solution's objective values, in the user's units."""
    if isinstance(problem, Orienteering):
        visited = set(paths[0])
        totals = [sum(score[v] for v in visited) for score in problem.scores]
        return [Fraction(total, problem.score_scale) for total in totals]
    if isinstance(problem, PathDissimilarity):
        return [_mean_length(problem, paths), _mean_dissimilarity(problem.costs, paths)]
    is_open = isinstance(problem, TourProblem) and problem.open
    used = arcs(paths[0], closed=not is_open)
    return [Fraction(sum([c.cost(i, j) for i, j in used]), c.scale) for c in all_costs(problem)]


def _mean_length(problem: PathDissimilarity, paths: Paths) -> Fraction:
    total = sum(problem.lengths[arc] for path in paths for arc in arcs(path, closed=False))
    return Fraction(total, len(paths) * problem.costs.scale)


def _mean_dissimilarity(costs: Costs, paths: Paths) -> Fraction:
    """The mean, over all pairs of paths, of the distance from P to Q plus that from Q to P."""
    pairs = list(combinations(paths, 2))
    total = Fraction()
    for P, Q in pairs:
        total += _mean_distance(costs, P, Q) + _mean_distance(costs, Q, P)
    return total / (len(pairs) * costs.scale)


def _mean_distance(costs: Costs, P: Sequence[int], Q: Sequence[int]) -> Fraction:
    """The mean distance from a node of P to the nearest node of Q."""
    return Fraction(sum(min([costs.cost(u, v) for v in Q]) for u in P), len(P))
