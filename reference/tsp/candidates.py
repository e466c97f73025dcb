"""Candidate sets: the few edges at each node that the search may add to a tour."""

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

    Further ties go to the lower i XOR j. By number alone, all nodes would choose the same few.
    """
    ranked = []
    for i, b in beta_rows(tree):
        budget.check()
        ranked.append(_lowest(alpha_row(tree, D, i, b), D.costs, i, k))
    return ranked


def _lowest(alphas: list[int], costs: Costs, i: int, k: int) -> list[tuple[int, int]]:
    """Selects by one criterion after the other, so that only k nodes are ever sorted."""
    chosen: list[int] = []
    tied = [j for j in range(len(alphas)) if j != i]
    for key in (alphas.__getitem__, lambda j: costs.cost(i, j), lambda j: i ^ j):
        if len(chosen) + len(tied) > k:
            values = [key(j) for j in tied]
            border = _kth_smallest(values, k - len(chosen))
            chosen += [tied[place] for place in range(len(tied)) if values[place] < border]
            tied = [tied[place] for place in range(len(tied)) if values[place] == border]
    ranked = sorted([(alphas[j], costs.cost(i, j), i ^ j) for j in chosen + tied])
    return [(i ^ tie, alpha) for alpha, _, tie in ranked]


def _kth_smallest(values: list[int], k: int) -> int:
    """Sorts a sample for a bound, and then only the values below it."""
    bound = sorted(values[:: max(1, isqrt(len(values) // k))])[k - 1]
    below = sorted([value for value in values if value < bound])
    return below[k - 1] if len(below) >= k else bound


def nodes_of(ranked: Ranked) -> Matrix:
    return [[j for j, _ in row] for row in ranked]


class Candidates:
    """Helsgaun 2000, Sec. 5.2: each node's candidates in search order, with their lengths."""

    def __init__(self, nodes: Sequence[Sequence[int]], D: Transformed) -> None:
        self._D = D
        self.nodes = [list(row) for row in nodes]
        self.most = max(map(len, nodes))
        # Sec. 5.2, technique 1
        self.lengths = [[D.d(i, j) for j in row] for i, row in enumerate(nodes)]

    def promote(self, best: EdgeSet, previous: EdgeSet) -> None:
        """Helsgaun 2000, Sec. 4.1: edges that the two shortest tours share come first.

        Of two shared edges, the one to the lower node leads. An edge that was no candidate
        becomes one.
        """
        for i, nodes in enumerate(self.nodes):
            for j in (max(best.pred[i], best.suc[i]), min(best.pred[i], best.suc[i])):
                if previous.has(i, j) and usable(self._D.costs, i, j):
                    if j in nodes:
                        del self.lengths[i][nodes.index(j)]
                        nodes.remove(j)
                    nodes.insert(0, j)
                    self.lengths[i].insert(0, self._D.d(i, j))
            self.most = max(self.most, len(nodes))
