"""Candidate sets: the few edges at each node that the search may add to a tour.

Lin and Kernighan took each node's five nearest neighbours. Helsgaun takes the five with the lowest
alpha, which `alpha.py` computes, because optimal edges are more often among those. The order of a
node's candidates is the order in which the search tries them.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.tours import EdgeSet
from reference.tsp.alpha import alpha_row, beta_rows
from reference.tsp.constraints import usable
from reference.tsp.one_tree import OneTree, Transformed

Ranked = list[list[tuple[int, int]]]
"""For each node its candidates, best first, as (neighbour, alpha)."""


def alpha_nearest(tree: OneTree, D: Transformed, k: int, budget: Budget) -> Ranked:
    """Helsgaun 2000, Sec. 4.1: each node's k alpha-nearest, by alpha and then by cost.

    Further ties go to the lower i XOR j. If they went to the lower j, all nodes would choose the
    same few.
    """
    ranked = []
    for i, b in beta_rows(tree):
        budget.check()
        alphas = alpha_row(tree, D, i, b)
        ranked.append([(j, alphas[j]) for j in _first_by_alpha(alphas, D.costs, i, k)])
    return ranked


def with_alpha_below(ranked: Ranked, upper_bound: int) -> Ranked:
    """Helsgaun 2000, Sec. 4.1: only the candidates whose alpha is below an upper bound."""
    return [[(j, alpha) for j, alpha in row if alpha < upper_bound] for row in ranked]


def _first_by_alpha(alphas: list[int], costs: Costs, i: int, k: int) -> list[int]:
    """The first k of the other nodes j, in the order of (alphas[j], cost(i, j), i XOR j).

    Sorting all nodes would be slow. So each key in turn chooses the nodes that are surely among
    the first k, and leaves those that tie for the last places to the next key.
    """
    keys = (lambda j: alphas[j], lambda j: costs.cost(i, j), lambda j: i ^ j)
    chosen: list[int] = []
    tied = [j for j in range(len(alphas)) if j != i]
    for key in keys:
        places_left = k - len(chosen)
        if len(tied) > places_left:
            values = [key(j) for j in tied]
            border = _kth_smallest(values, places_left)
            chosen += [tied[place] for place in range(len(tied)) if values[place] < border]
            tied = [tied[place] for place in range(len(tied)) if values[place] == border]
    return sorted(chosen + tied, key=lambda j: (alphas[j], costs.cost(i, j), i ^ j))


def _kth_smallest(values: list[int], k: int) -> int:
    """sorted(values)[k - 1], without sorting them all.

    The k-th smallest of a sample is a bound on it, and few values are below that bound.
    """
    stride = max(1, isqrt(len(values) // k))  # makes the two lists to sort about equally long
    bound = sorted(values[::stride])[k - 1]
    below = sorted([value for value in values if value < bound])
    return below[k - 1] if len(below) >= k else bound


def nodes_of(ranked: Ranked) -> Matrix:
    """The candidates without their alphas."""
    return [[j for j, _ in row] for row in ranked]


class Candidates:
    """Helsgaun 2000, Sec. 5.2: each node's candidates in search order, with their lengths."""

    def __init__(self, nodes: Sequence[Sequence[int]], D: Transformed) -> None:
        self._D = D
        self.nodes = [list(row) for row in nodes]
        self.most = max(map(len, nodes))  # that any node has
        # Sec. 5.2, technique 1: a candidate edge's length is kept with it
        self.lengths = [[D.d(i, j) for j in row] for i, row in enumerate(nodes)]

    def promote(self, best: EdgeSet, previous: EdgeSet) -> None:
        """Helsgaun 2000, Sec. 4.1: edges that the two shortest tours share come first.

        Of two shared edges, the one to the lower node leads. An edge that was no candidate
        becomes one.
        """
        for i in range(len(self.nodes)):
            lower, higher = sorted((best.pred[i], best.suc[i]))
            for j in (higher, lower):
                if previous.has(i, j) and usable(self._D.costs, i, j):
                    self._put_first(i, j)

    def _put_first(self, i: int, j: int) -> None:
        nodes, lengths = self.nodes[i], self.lengths[i]
        if j in nodes:
            place = nodes.index(j)
            del nodes[place]
            del lengths[place]
        nodes.insert(0, j)
        lengths.insert(0, self._D.d(i, j))
        self.most = max(self.most, len(nodes))
