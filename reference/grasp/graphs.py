"""The graphs of the path dissimilarity problem.

Martí et al. make their instances from TSPLIB files, in which every two nodes are joined. They keep
only the short edges, so that a path has to take many steps, and they look for paths between the
two nodes that are farthest apart.
"""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge
from reference.tsp.one_tree import Transformed, minimum_one_tree

Edges = list[tuple[int, int, int]]
"""Undirected edges, each as its two ends and its length."""

# An edge is kept if it costs less than this percentage of the longest edge.
_SHORT_PERCENT = 10


def farthest_pair(costs: Costs) -> Edge:
    """Martí et al. 2011, Sec. 6: the two nodes farthest apart, as origin and destination.

    Of equally distant pairs, the first is taken.
    """
    farthest = (0, 1)
    longest = costs.cost(0, 1)
    for i in range(costs.n):
        for j in range(i + 1, costs.n):
            if costs.cost(i, j) > longest:
                farthest = (i, j)
                longest = costs.cost(i, j)
    return farthest


def sparse_edges(costs: Costs) -> Edges:
    """Martí et al. 2011, Sec. 6: the edges that cost less than 10% of the longest, in order."""
    longest = costs.cost(*farthest_pair(costs))
    pairs: set[Edge] = set()
    for i in range(costs.n):
        for j in range(i + 1, costs.n):
            if 100 * costs.cost(i, j) < _SHORT_PERCENT * longest:
                pairs.add((i, j))
    # Departs: a minimum spanning tree is added. The recipe alone leaves six of the paper's ten
    # graphs in pieces. To a connected graph it adds nothing.
    pairs.update(_spanning_tree(costs))
    return [(i, j, costs.cost(i, j)) for i, j in sorted(pairs)]


def _spanning_tree(costs: Costs) -> list[Edge]:
    """The edges of a minimum spanning tree, each with its lower node first."""
    if costs.n <= 2:  # a 1-tree needs three nodes
        return [(0, 1)]
    # A minimum 1-tree is such a tree and one more edge. `dad` holds the tree, with node 0 as root.
    without_penalties = Transformed(costs, [0] * costs.n, 1)
    dad = minimum_one_tree(without_penalties, Budget()).dad
    return [(min(v, dad[v]), max(v, dad[v])) for v in range(1, costs.n)]
