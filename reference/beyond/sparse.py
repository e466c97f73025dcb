"""Neighbours, a first tour and alpha-nearest candidates, with no step that looks at all pairs.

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

_NEAREST_WITHOUT_POINTS = 20
_NEAREST_WITH_POINTS = 6
_NEAREST_IN_A_QUADRANT = 2
_QUADRANT_SHARE = 0.25  # of the time that is left


def neighbours(costs: Costs, budget: Budget) -> Matrix:
    """Each node's nearest few and, where there are points, the nearest two in each quadrant.

    In a cluster of points the nearest all lie within the cluster. The quadrants add the edges that
    lead out of it.
    """
    points = costs.positions()
    if points is None:
        return costs.nearest(_NEAREST_WITHOUT_POINTS, budget)
    tree = KdTree(points, budget)
    lists = costs.nearest(_NEAREST_WITH_POINTS, budget)
    share = budget.share(_QUADRANT_SHARE)
    for i in tree.order:
        if share.spent():
            break
        in_quadrants = tree._nearest_by_quadrant(i, _NEAREST_IN_A_QUADRANT)
        lists[i] += [j for j in in_quadrants if j not in lists[i]]
    return lists


class _Forest:
    """Disjoint sets of nodes, each a tree in which the smaller part hangs from the larger.

    The trees' paths are never shortened, so the link from v to `up[v]` can keep the `length` of
    the edge that joined the two parts.
    """

    def __init__(self, n: int) -> None:
        self.up = list(range(n))
        self.size = [1] * n
        self.length = [0] * n

    def root(self, v: int) -> int:
        while self.up[v] != v:
            v = self.up[v]
        return v

    def join(self, i: int, j: int, length: int = 0) -> None:
        """Unite the sets of i and j, which must differ."""
        i, j = self.root(i), self.root(j)
        if self.size[i] > self.size[j]:
            i, j = j, i
        self.up[i] = j
        self.length[i] = length
        self.size[j] += self.size[i]

    def beta(self, i: int, j: int) -> int:
        """The longest edge on the path between two nodes, if edges were joined shortest first."""
        lengths = []
        while i != j:
            # The node with the smaller part below it cannot be where the two ways up meet.
            if self.size[i] > self.size[j]:
                i, j = j, i
            lengths.append(self.length[i])
            i = self.up[i]
        return max(lengths)


def greedy_tour(costs: Costs, near: Matrix, budget: Budget) -> list[int]:
    """Take the shortest edges that still fit into a tour. Nearest neighbour joins the paths."""
    # Each edge once, in flat lists, which take far less memory than pairs.
    tails, heads, lengths = [], [], []
    for i, row in enumerate(near):
        for j in row:
            if i < j or i not in near[j]:
                tails.append(i)
                heads.append(j)
                lengths.append(costs.cost(i, j))

    paths = _Forest(costs.n)
    degree = [0] * costs.n
    taken = []
    for place in sorted(range(len(lengths)), key=lengths.__getitem__):
        i, j = tails[place], heads[place]
        if degree[i] < 2 and degree[j] < 2 and paths.root(i) != paths.root(j):
            paths.join(i, j)
            degree[i] += 1
            degree[j] += 1
            taken.append((i, j))

    # With these edges fixed, the walk follows each path from one end to the other.
    base = costs.base if isinstance(costs, Constrained) else costs
    return nearest_neighbour_tour(Constrained(base, taken), 0, budget)


def sparse_alpha_nearest(
    costs: Costs, graph: SparseGraph, tree: OneTree, pi: list[int], k: int, budget: Budget
) -> Ranked:
    """Each node's k alpha-nearest among its neighbours in the graph, by alpha, cost and number."""
    forest = _Forest(costs.n)
    for v in sorted(tree.order[1:], key=tree.length.__getitem__):
        forest.join(v, tree.dad[v], tree.length[v])

    ranked = []
    for i, nodes in enumerate(graph.nodes):
        budget.check()
        entries = []
        for j, length in zip(nodes, graph.lengths[i]):
            if usable(costs, i, j):
                d = length + pi[i] + pi[j]
                entries.append((alpha(tree, i, j, d, forest.beta(i, j)), length, j))
        ranked.append([(j, nearness) for nearness, _, j in sorted(entries)[:k]])
    return ranked
