"""Minimum 1-trees, which give lower bounds and tell which edges a good tour is likely to have.

A 1-tree is a spanning tree of all nodes but one, the special node, plus two edges at that node.
Every tour is a 1-tree, so no tour is shorter than a minimum 1-tree T, whose length is L(T). Here T
is a minimum spanning tree of all nodes, plus a second edge at one of its leaves. Any leaf gives a
lower bound, so the special node is the leaf that gives the highest.

A penalty pi[i] makes all edges at node i longer by the same amount. That turns the cost matrix C
into the matrix D, with d(i, j) = c(i, j) + pi[i] + pi[j]. Every tour grows by 2 * sum(pi), so the
optimal tour stays the same, but the minimum 1-tree changes. For any pi, the length

    w(pi) = L(T) - 2 * sum(pi)

is a lower bound on every tour under C. `ascent.py` looks for the pi that makes it highest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix
from reference.core.heap import NodeHeap

_NONE = -1  # in the place of a node


class Transformed:
    """Helsgaun 2000, Sec. 4.1: the matrix D.

    Costs are first multiplied by `precision`, so that a penalty can be a fraction of a unit of
    cost and still be an integer.
    """

    def __init__(self, costs: Costs, pi: Sequence[int], precision: int) -> None:
        self.n = costs.n
        self.costs = costs
        self.pi = pi
        self.precision = precision

    def d(self, i: int, j: int) -> int:
        """The cost of the edge (i, j), times the precision, plus the penalties of its ends."""
        return self.precision * self.costs.cost(i, j) + self.pi[i] + self.pi[j]

    def at_least(self, i: int, j: int) -> int:
        """A lower bound on d(i, j) that is cheap to compute."""
        return self.precision * self.costs.at_least(i, j) + self.pi[i] + self.pi[j]

    def original(self, length: int) -> int:
        """The cost under C of a tour that has this length under D."""
        return (length - 2 * sum(self.pi)) // self.precision

    def bound(self, tree: OneTree) -> int:
        """The w(pi) of a minimum 1-tree in the units of C. Costs are whole, so it is rounded up."""
        return (tree.w(self.pi) + self.precision - 1) // self.precision


@dataclass
class OneTree:
    """A spanning tree, and one more edge from its leaf `special` to the node `second`.

    `special` is -1 while that edge has not been chosen.
    """

    order: list[int]  # every node comes after its dad; the root comes first
    dad: list[int]  # -1 for the root
    length: list[int]  # of the edge to the dad; 0 for the root
    special: int = _NONE
    second: int = _NONE
    second_length: int = 0

    def edges(self) -> list[Edge]:
        """Each node's edge to its dad, and then the second edge of the special node."""
        edges = [(v, self.dad[v]) for v in self.order[1:]]
        if self.special != _NONE:
            edges.append((self.special, self.second))
        return edges

    def has(self, i: int, j: int) -> bool:
        """Whether (i, j) is an edge of the spanning tree, or the special node's second edge."""
        if self.dad[i] == j or self.dad[j] == i:
            return True
        return (i == self.special and j == self.second) or (j == self.special and i == self.second)

    def degrees(self) -> list[int]:
        """The number of edges at each node."""
        degree = [0] * len(self.dad)
        for v, dad in enumerate(self.dad):
            if dad != _NONE:
                degree[v] += 1
                degree[dad] += 1
        if self.special != _NONE:
            degree[self.special] += 1
            degree[self.second] += 1
        return degree

    def is_tour(self) -> bool:
        """Whether every node has two edges. A minimum 1-tree that is a tour is an optimal tour."""
        return all(degree == 2 for degree in self.degrees())

    def w(self, pi: Sequence[int]) -> int:
        """Helsgaun 2000, Sec. 4.1: the lower bound w(pi) = L(T) - 2 * sum(pi)."""
        L = sum(self.length) + self.second_length
        return L - 2 * sum(pi)


@dataclass
class SparseGraph:
    """A connected undirected graph.

    `nodes[i]` lists the neighbours of i in ascending order, and `lengths[i]` holds the cost of the
    edge to each, times the precision and without penalties.
    """

    nodes: Matrix
    lengths: Matrix

    @staticmethod
    def of(neighbours: Matrix, costs: Costs, precision: int) -> SparseGraph:
        """The graph that has the edge (i, j) if either end lists the other as a neighbour."""
        both_ways = [list(row) for row in neighbours]
        for i, row in enumerate(neighbours):
            for j in row:
                both_ways[j].append(i)
        nodes = [sorted(set(row)) for row in both_ways]
        lengths = [[precision * costs.cost(i, j) for j in row] for i, row in enumerate(nodes)]
        return SparseGraph(nodes, lengths)


def minimum_one_tree(D: Transformed, budget: Budget) -> OneTree:
    """Helsgaun 2000, Sec. 4.1: a minimum 1-tree of the complete graph, by Prim's algorithm.

    The tree grows from node 0, and the outside node that is nearest to it always joins next. Among
    equally near nodes the lowest joins first, and a node keeps the earliest of equally near dads.
    There must be three nodes or more.
    """
    outside = list(range(1, D.n))
    # While a node is outside, its dad is the tree's node that is nearest to it.
    tree = OneTree(
        order=[0],
        dad=[_NONE] + [0 for _ in outside],
        length=[0] + [D.d(0, j) for j in outside],
    )
    while outside:
        budget.check()
        nearest = _relax(tree, D, tree.order[-1], outside)
        tree.order.append(outside.pop(nearest))

    for leaf in _leaves(tree):
        budget.check()
        _offer_leaf(tree, leaf, range(D.n), [D.d(leaf, j) for j in range(D.n)])
    return tree


def _relax(tree: OneTree, D: Transformed, i: int, outside: list[int]) -> int:
    """Make node i, which has just joined, the dad of the outside nodes that it is nearest to.

    Returns the place in `outside` of the node that is now nearest to the tree.
    """
    length = tree.length
    nearest = 0
    for place, j in enumerate(outside):
        d = D.d(i, j)
        if d < length[j]:
            length[j] = d
            tree.dad[j] = i
        if length[j] < length[outside[nearest]]:
            nearest = place
    return nearest


def sparse_one_tree(graph: SparseGraph, pi: Sequence[int]) -> OneTree:
    """Helsgaun 2000, Sec. 5.4: a minimum 1-tree within a sparse graph.

    This is Prim's algorithm again, with the same ties. A binary heap holds the outside nodes, with
    the distance to the tree as their key.
    """
    n = len(pi)
    order = []
    dad = [_NONE] * n
    inside = [False] * n
    heap = NodeHeap(n)
    heap.push(0, 0)
    while heap.size > 0:
        i = heap.pop()
        order.append(i)
        inside[i] = True
        nodes, lengths = graph.nodes[i], graph.lengths[i]
        for place in range(len(nodes)):
            j = nodes[place]
            if not inside[j]:
                d = lengths[place] + pi[i] + pi[j]
                if dad[j] == _NONE or d < heap.key[j]:
                    dad[j] = i
                    heap.push(j, d)

    tree = OneTree(order, dad, length=heap.key)
    for leaf in _leaves(tree):
        nodes, lengths = graph.nodes[leaf], graph.lengths[leaf]
        d_leaf = [lengths[place] + pi[leaf] + pi[nodes[place]] for place in range(len(nodes))]
        _offer_leaf(tree, leaf, nodes, d_leaf)
    return tree


def _leaves(tree: OneTree) -> list[int]:
    return [v for v, degree in enumerate(tree.degrees()) if degree == 1]


def _offer_leaf(tree: OneTree, leaf: int, nodes: Sequence[int], d: list[int]) -> None:
    """Helsgaun 2000, Sec. 4.1: the special node is the leaf whose second nearest is farthest.

    This makes `leaf` the special node if it beats the leaves that were offered before. `nodes` are
    its neighbours in the graph, and `d` holds its distance to each. Ties go to the earlier leaf
    and to the earlier neighbour.
    """
    # A leaf's nearest neighbour is at the end of its one tree edge. The root has a son, not a dad.
    is_root = tree.dad[leaf] == _NONE
    nearest = tree.order[1] if is_root else tree.dad[leaf]

    second = _NONE  # a place in `nodes`
    for place in range(len(nodes)):
        is_nearer = second == _NONE or d[place] < d[second]
        if is_nearer and nodes[place] != nearest and nodes[place] != leaf:
            second = place

    if tree.special == _NONE or d[second] > tree.second_length:
        tree.special = leaf
        tree.second = nodes[second]
        tree.second_length = d[second]
