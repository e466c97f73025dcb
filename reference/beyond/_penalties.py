"""Helsgaun's ascent within the sparse graph of near neighbours, which needs no quadratic step."""

from __future__ import annotations

from reference.beyond.sparse import sparse_alpha_nearest
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Costs, Matrix
from reference.tsp.ascent import ascent
from reference.tsp.candidates import nodes_of
from reference.tsp.one_tree import SparseGraph, Transformed, sparse_one_tree

PATIENCE = 10  # iterations in a row without a higher bound that end the doubling of the step

# A valid lower bound needs one 1-tree of the complete graph, and that is a quadratic step.
BOUND_UP_TO = 5000  # nodes
BOUND_SHARE = 0.2  # of the time that is left

_PRECISION = 100
_CANDIDATES = 6  # at each node


def sparse_penalties(
    costs: Costs, near: Matrix, tour: list[int], period: int, share: float, context: Context
) -> tuple[SparseGraph, Transformed]:
    """The graph, and the costs with the penalties that this share of the time finds in it.

    The graph also gets the tour's edges, which keep it connected and its w(pi) bounded.
    `period` is the length of the ascent's first period.
    """
    edges = [list(row) for row in near]
    for place, v in enumerate(tour):
        edges[v].append(tour[place - 1])
    context.budget.check()
    graph = SparseGraph.of(edges, costs, _PRECISION)

    context.phase("ascent")
    untraced = context.with_share(share).for_subproblem()
    pi = ascent(graph, [0] * costs.n, _first_step(graph), period, untraced, PATIENCE)
    context.budget.check()
    return graph, Transformed(costs, pi, _PRECISION)


def alpha_candidates(graph: SparseGraph, D: Transformed, budget: Budget) -> Matrix:
    """Each node's alpha-nearest few within the sparse graph."""
    pi = list(D.pi)
    tree = sparse_one_tree(graph, pi)
    return nodes_of(sparse_alpha_nearest(D.costs, graph, tree, pi, _CANDIDATES, budget))


def _first_step(graph: SparseGraph) -> int:
    """Half a percent of a typical edge of the graph, so that the step suits any unit of cost."""
    one_edge_of_each_node = sorted(abs(row[0]) for row in graph.lengths)
    median = one_edge_of_each_node[len(graph.lengths) // 2]
    return max(1, median // 200)
