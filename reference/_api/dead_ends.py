"""Names a node that keeps a problem from having any tour, where that is plain to see."""

from __future__ import annotations

from reference.core.costs import Costs, GraphCosts
from reference.core.errors import printable
from reference.core.feasibility import all_costs
from reference.core.problems import GTSP, TourProblem
from reference.core.restricted import RestrictedCosts

_Graph = list[list[int]]  # for each node, those that an edge leads to


def dead_end(problem: TourProblem) -> str | None:
    """Why there can be no solution, or None if no single node shows it."""
    if isinstance(problem, GTSP):  # its tours leave nodes out
        return None
    for costs in all_costs(problem):
        cause = None if costs.missing is None else _cause(problem, _successors(costs))
        if cause:
            return printable(cause)
    return None


def _successors(costs: Costs) -> _Graph:
    if isinstance(costs, GraphCosts):
        return costs.adjacent
    if isinstance(costs, RestrictedCosts):
        return [list(lengths) for lengths in costs.lengths]
    rows = map(costs.row, range(costs.n))
    return [
        [j for j, cost in enumerate(row) if j != i and cost != costs.missing]
        for i, row in enumerate(rows)
    ]


def _cause(problem: TourProblem, successors: _Graph) -> str | None:
    labels = problem.node_labels
    neighbours = [set(nodes) for nodes in successors]  # in either direction
    for i, nodes in enumerate(successors):
        for j in nodes:
            neighbours[j].add(i)
    entered = {j for nodes in successors for j in nodes}

    for v in range(problem.n):
        if not neighbours[v]:
            return f"node {labels[v]} has no edge"
    for v in () if problem.open else range(problem.n):
        if v not in entered:
            return f"no edge leads to node {labels[v]}"
        if not successors[v]:
            return f"no edge leads away from node {labels[v]}"
        if len(neighbours[v]) == 1 and problem.n > 2:
            return f"node {labels[v]} has only one neighbour"

    reached = {0}
    waiting = [0]
    while waiting:
        new = neighbours[waiting.pop()] - reached
        reached |= new
        waiting += new
    apart = [v for v in range(problem.n) if v not in reached]
    return f"no way joins the nodes {labels[0]} and {labels[apart[0]]}" if apart else None
