"""A first tour, penalties and alpha-nearest candidates, with no step that looks at all pairs.

Quadrant neighbours and the greedy tour are from Johnson and McGeoch (1997).
"""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.spatial import KdTree
from reference.tsp.alpha import alpha
from reference.tsp.candidates import Ranked
from reference.tsp.constraints import Constrained, usable
from reference.tsp.construction import nearest_neighbour_tour
from reference.tsp.one_tree import OneTree, SparseGraph


def neighbours(costs: Costs, budget: Budget) -> Matrix:
    """The nearest few and, where there is a geometry, the nearest two in each quadrant."""
    points = costs.positions()
    if points is None:
        return costs.nearest(20, budget)
    tree, lists = KdTree(points, budget), costs.nearest(6, budget)
    part = budget.share(0.25)
    for i in tree.order:
        if part.spent():
            break
        for east, north in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
            lists[i] += [j for j in tree.nearest(i, 2, east, north) if j not in lists[i]]
    return lists


class _Forest:
    """Union by size without path compression, so that each link remembers the edge that made it."""

    def __init__(self, n: int) -> None:
        self.up, self.size, self.length = list(range(n)), [1] * n, [0] * n

    def root(self, v: int) -> int:
        while self.up[v] != v:
            v = self.up[v]
        return v

    def join(self, i: int, j: int, length: int = 0) -> bool:
        i, j = self.root(i), self.root(j)
        if i == j:
            return False
        if self.size[i] > self.size[j]:
            i, j = j, i
        self.up[i], self.length[i] = j, length
        self.size[j] += self.size[i]
        return True

    def beta(self, i: int, j: int) -> int:
        """The longest edge between i and j, if edges were joined in ascending order."""
        longest = None
        while i != j:
            if self.size[i] > self.size[j]:
                i, j = j, i
            longest = self.length[i] if longest is None else max(longest, self.length[i])
            i = self.up[i]
        return longest or 0


def greedy_tour(costs: Costs, near: Matrix, budget: Budget) -> list[int]:
    """Take the shortest edges that still fit, then join the paths by nearest neighbour."""
    n, forest, degree, edges = costs.n, _Forest(costs.n), [0] * costs.n, []
    pairs = [i * n + j for i, row in enumerate(near) for j in row if i < j or i not in near[j]]
    lengths = [costs.cost(pair // n, pair % n) for pair in pairs]
    for place in sorted(range(len(pairs)), key=lengths.__getitem__):
        i, j = divmod(pairs[place], n)
        if degree[i] < 2 and degree[j] < 2 and forest.join(i, j):
            degree[i], degree[j] = degree[i] + 1, degree[j] + 1
            edges.append((i, j))
    base = costs.base if isinstance(costs, Constrained) else costs
    return nearest_neighbour_tour(Constrained(base, edges), 0, budget)


def sparse_alpha_nearest(
    costs: Costs, graph: SparseGraph, tree: OneTree, pi: list[int], k: int, budget: Budget
) -> Ranked:
    """Each node's k alpha-nearest among its neighbours in the graph."""
    forest, ranked = _Forest(costs.n), []
    for v in sorted(tree.order[1:], key=tree.length.__getitem__):
        forest.join(v, tree.dad[v], tree.length[v])
    for i, nodes in enumerate(graph.nodes):
        budget.check()
        entries = [
            (alpha(tree, i, j, length + pi[i] + pi[j], forest.beta(i, j)), length, j)
            for j, length in zip(nodes, graph.lengths[i])
            if usable(costs, i, j)
        ]
        ranked.append([(j, value) for value, _, j in sorted(entries)[:k]])
    return ranked
