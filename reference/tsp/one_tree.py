"""Minimum 1-trees under the transformed costs d(i, j) = precision * c(i, j) + pi[i] + pi[j]."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix
from reference.core.heap import NodeHeap


class Transformed:
    """Helsgaun 2000, Sec. 4.1: the matrix D. Costs are scaled so that penalties can be whole."""

    def __init__(self, costs: Costs, pi: Sequence[int], precision: int) -> None:
        self.n, self.costs, self.pi, self.precision = costs.n, costs, pi, precision

    def d(self, i: int, j: int) -> int:
        return self.precision * self.costs.cost(i, j) + self.pi[i] + self.pi[j]

    def at_least(self, i: int, j: int) -> int:
        return self.precision * self.costs.at_least(i, j) + self.pi[i] + self.pi[j]


@dataclass
class OneTree:
    """A spanning tree, and one more edge from its leaf `special` to `second`."""

    order: list[int]  # every node comes after its dad; the root comes first
    dad: list[int]  # -1 for the root
    length: list[int]  # of the edge to the dad; 0 for the root
    special: int = -1
    second: int = -1
    second_length: int = 0

    def edges(self) -> list[Edge]:
        edges = [(v, self.dad[v]) for v in self.order[1:]]
        return edges if self.special < 0 else [*edges, (self.special, self.second)]

    def has(self, i: int, j: int) -> bool:
        if self.dad[i] == j or self.dad[j] == i:
            return True
        return (i == self.special and j == self.second) or (j == self.special and i == self.second)

    def degrees(self) -> list[int]:
        degree = [0] * len(self.dad)
        for v, dad in enumerate(self.dad):
            if dad >= 0:
                degree[v] += 1
                degree[dad] += 1
        if self.special >= 0:
            degree[self.special] += 1
            degree[self.second] += 1
        return degree

    def w(self, pi: Sequence[int]) -> int:
        """Helsgaun 2000, Sec. 4.1: the lower bound w(pi) = L(T) - 2 * sum(pi)."""
        return sum(self.length) + self.second_length - 2 * sum(pi)


@dataclass
class SparseGraph:
    """A connected undirected graph: neighbours in ascending order, and precision * c for each."""

    nodes: Matrix
    lengths: Matrix

    @staticmethod
    def of(neighbours: Matrix, costs: Costs, precision: int) -> SparseGraph:
        both_ways = [list(row) for row in neighbours]
        for i, row in enumerate(neighbours):
            for j in row:
                both_ways[j].append(i)
        nodes = [sorted(set(row)) for row in both_ways]
        lengths = [[precision * costs.cost(i, j) for j in row] for i, row in enumerate(nodes)]
        return SparseGraph(nodes, lengths)


def minimum_one_tree(D: Transformed, budget: Budget) -> OneTree:
    """Helsgaun 2000, Sec. 4.1: a minimum 1-tree of the complete graph, by Prim's algorithm.

    The tree grows from node 0. Among equally near nodes the lowest joins first, and a node keeps
    the earliest of equally near dads. Needs three nodes or more.
    """
    tree = OneTree([0], [-1] + [0] * (D.n - 1), [0] + [D.d(0, j) for j in range(1, D.n)])
    outside = list(range(1, D.n))
    while outside:
        budget.check()
        tree.order.append(outside.pop(_relax(tree, D, tree.order[-1], outside)))
    for leaf in _leaves(tree):
        budget.check()
        _offer_leaf(tree, leaf, range(D.n), [D.d(leaf, j) for j in range(D.n)])
    return tree


def _relax(tree: OneTree, D: Transformed, i: int, outside: list[int]) -> int:
    """Let node i be the dad of those it is nearer to. Returns the place of the nearest of all."""
    length, nearest = tree.length, 0
    for place, j in enumerate(outside):
        d = D.d(i, j)
        if d < length[j]:
            length[j], tree.dad[j] = d, i
        if length[j] < length[outside[nearest]]:
            nearest = place
    return nearest


def sparse_one_tree(graph: SparseGraph, pi: Sequence[int]) -> OneTree:
    """Helsgaun 2000, Sec. 5.4: the same tree within a sparse graph, with a binary heap."""
    n = len(pi)
    heap, dad, order, inside = NodeHeap(n), [-1] * n, [], [False] * n
    heap.push(0, 0)
    while heap.size:
        i = heap.pop()
        order.append(i)
        inside[i] = True
        nodes, lengths = graph.nodes[i], graph.lengths[i]
        for place in range(len(nodes)):
            j = nodes[place]
            if not inside[j]:
                d = lengths[place] + pi[i] + pi[j]
                if dad[j] < 0 or d < heap.key[j]:
                    dad[j] = i
                    heap.push(j, d)
    tree = OneTree(order, dad, heap.key)
    for leaf in _leaves(tree):
        nodes, lengths = graph.nodes[leaf], graph.lengths[leaf]
        d_leaf = [lengths[place] + pi[leaf] + pi[nodes[place]] for place in range(len(nodes))]
        _offer_leaf(tree, leaf, nodes, d_leaf)
    return tree


def _leaves(tree: OneTree) -> list[int]:
    return [v for v, degree in enumerate(tree.degrees()) if degree == 1]


def _offer_leaf(tree: OneTree, leaf: int, nodes: Sequence[int], d: list[int]) -> None:
    """Helsgaun 2000, Sec. 4.1: the special node is the leaf whose second nearest is farthest.

    Ties go to the lowest leaf and to its lowest neighbour.
    """
    first = tree.dad[leaf] if tree.dad[leaf] >= 0 else tree.order[1]
    best = -1
    for place in range(len(d)):
        if (best < 0 or d[place] < d[best]) and nodes[place] != first and nodes[place] != leaf:
            best = place
    if tree.special < 0 or d[best] > tree.second_length:
        tree.special, tree.second, tree.second_length = leaf, nodes[best], d[best]
