"""The graphs of the path dissimilarity problem."""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge
from reference.tsp.one_tree import Transformed, minimum_one_tree

Edges = list[tuple[int, int, int]]


def farthest_pair(costs: Costs) -> Edge:
    """Martí et al. 2011, Sec. 6: the origin and the destination; the first such pair."""
    best, longest = (0, 1), costs.cost(0, 1)
    for i in range(costs.n):
        for j in range(i + 1, costs.n):
            if costs.cost(i, j) > longest:
                best, longest = (i, j), costs.cost(i, j)
    return best


def sparse_edges(costs: Costs) -> Edges:
    """Martí et al. 2011, Sec. 6: the edges that cost less than 10% of the longest."""
    n, longest = costs.n, costs.cost(*farthest_pair(costs))
    pairs = {(i, j) for i in range(n) for j in range(i + 1, n) if 10 * costs.cost(i, j) < longest}
    # Departs: a minimum spanning tree is added. The recipe alone leaves six of the paper's ten
    # graphs in pieces. To a connected graph it adds nothing.
    dad = minimum_one_tree(Transformed(costs, [0] * n, 1), Budget()).dad if n > 2 else [-1, 0]
    pairs.update((min(v, dad[v]), max(v, dad[v])) for v in range(1, n))
    return [(i, j, costs.cost(i, j)) for i, j in sorted(pairs)]
