"""Candidate sets: the few edges at each node that the search may add to a tour."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Matrix
from reference.core.tours import EdgeSet
from reference.tsp.alpha import alpha_row, beta_rows
from reference.tsp.one_tree import OneTree, Transformed

Ranked = list[list[tuple[int, int]]]
"""For each node its candidates, best first, as (neighbour, alpha)."""


def alpha_nearest(tree: OneTree, D: Transformed, k: int, budget: Budget) -> Ranked:
    """Helsgaun 2000, Sec. 4.1: each node's k alpha-nearest, by alpha, then d, then number."""
    ranked = []
    for i, b in beta_rows(tree):
        budget.check()
        ranked.append(_lowest(alpha_row(tree, D, i, b), D, i, k))
    return ranked


def _lowest(alphas: list[int], D: Transformed, i: int, k: int) -> list[tuple[int, int]]:
    """Sorts only what can still be among the k best: `worst` is the k-th best alpha so far."""
    kept: list[tuple[int, int, int]] = []
    worst = max(alphas)
    for j, value in enumerate(alphas):
        if value <= worst and j != i:
            entry = (value, D.d(i, j), j)
            if len(kept) < k:
                kept.append(entry)
            elif not _before(entry, kept[-1]):
                continue
            _sink(kept, entry)
            if len(kept) == k:
                worst = kept[-1][0]
    return [(j, value) for value, _, j in kept]


def _before(a: tuple[int, int, int], b: tuple[int, int, int]) -> bool:
    return a[0] < b[0] or (a[0] == b[0] and a[1] < b[1])


def _sink(kept: list[tuple[int, int, int]], entry: tuple[int, int, int]) -> None:
    place = len(kept) - 1
    while place > 0 and _before(entry, kept[place - 1]):
        kept[place] = kept[place - 1]
        place -= 1
    kept[place] = entry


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
                if previous.has(i, j):
                    if j in nodes:
                        del self.lengths[i][nodes.index(j)]
                        nodes.remove(j)
                    nodes.insert(0, j)
                    self.lengths[i].insert(0, self._D.d(i, j))
            self.most = max(self.most, len(nodes))
