"""The Exact variation: every order of clusters is weighed by its shortest path.

Clusters are X[0], ..., X[m-1] here, one less than in the paper.
"""

from __future__ import annotations

from collections.abc import Iterator

from reference.core.costs import Matrix
from reference.gtsp.cluster_optimization import (
    advance,
    cluster_optimization,
    lengths_through,
    shortest_path,
)
from reference.gtsp.instance import Path
from reference.gtsp.variations import Basic, Rearranged


def backward_paths(w: Matrix, X: Matrix) -> Iterator[tuple[int, Matrix | None, Matrix]]:
    """Karapetyan and Gutin 2011, Alg. 3: for j = m - 3 down to 1, the tables l_e and l_y.

    l_y[y][q] is the shortest path back from y in a small cluster Y to q in X[j+1], and l_e[e][y]
    the one from e in the last cluster to y. l_e is None while Y is the last cluster.
    """
    # Alg. 3, lines 1-2
    l_y = [[w[e][q] for q in X[-2]] for e in X[-1]]
    # Alg. 3, line 3
    l_e: Matrix | None = None
    yield len(X) - 3, l_e, l_y
    # Alg. 3, line 4
    for j in range(len(X) - 4, 0, -1):
        # Alg. 3, line 5
        if len(X[j + 2]) < len(l_y):
            # Alg. 3, lines 6-8
            l_e = l_y if l_e is None else [_onward(to_y, l_y) for to_y in l_e]
            # Alg. 3, line 9
            l_y = [[w[y][q] for q in X[j + 1]] for y in X[j + 2]]
        else:
            # Alg. 3, lines 10-11
            # Departs: u ranges over X[j+2]. The printed X[j] is not on the way back.
            l_y = [advance(w, to_u, X[j + 2], X[j + 1]) for to_u in l_y]
        yield j, l_e, l_y


def _onward(l: list[int], table: Matrix) -> list[int]:
    """For each column b, the least l[a] + table[a][b]."""
    result = [l[0] + length for length in table[0]]
    for a in range(1, len(l)):
        row, l_a = table[a], l[a]
        for b in range(len(row)):
            if l_a + row[b] < result[b]:
                result[b] = l_a + row[b]
    return result


def whole_shortest_path(
    w: Matrix, X: Matrix, j: int, l_v: list[int], l_e: Matrix | None, l_y: Matrix
) -> int:
    """Karapetyan and Gutin 2011, Alg. 4: w_co of X[0], ..., X[j], X[m-1], ..., X[j+1]."""
    # Alg. 4, line 1
    l = advance(w, l_v, X[j], X[-1])
    # Alg. 4, lines 2-3
    if l_e is not None:
        l = _onward(l, l_e)
    # Alg. 4, lines 4-7
    return min(_onward(l, l_y))


class Exact(Basic):
    """Karapetyan and Gutin 2011, Sec. 3.5: the one variation that suits asymmetric weights."""

    def _weights(self, P: Path) -> list[int]:
        """w_co after a break at each place, and at place 0 the w_co of P itself."""
        if P.rearranged_weights is None:
            X = [self.G.cluster[x] for x in P.nodes]
            l = lengths_through(self.w, X)
            P.rearranged_weights = [min(l[-1])] * len(X)
            for j, l_e, l_y in backward_paths(self.w, X):
                P.rearranged_weights[j] = whole_shortest_path(self.w, X, j, l[j], l_e, l_y)
                if self.budget.spent():
                    break
        return P.rearranged_weights

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.5: Gain_E."""
        # Departs: old minus new. The paper prints new minus old, and then maximises it.
        return self._weights(P)[0] - self._weights(P)[i]

    def gain_at_most(self, P: Path, i: int) -> int:
        return P.weight - self._weights(P)[i]

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.5: RearrangePath_E; `replace_edge` picks vertices."""
        return Rearranged(self._weights(P)[i], P.nodes[i], P.nodes[-1])

    def replace_edge(self, P: Path, i: int, move: Rearranged) -> Path:
        # Departs: the path goes on x', e', ..., y'. The paper prints it without the reversal.
        order = P.nodes[: i + 1] + P.nodes[:i:-1]
        return shortest_path(self.w, [self.G.cluster[x] for x in order])

    def removed_weight(self, P: Path, i: int) -> int:
        return self.G.between(P.nodes[i], P.nodes[i + 1])

    def closing_at_least(self, P: Path) -> int:
        return P.weight + self.G.between(P.nodes[-1], P.nodes[0])

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.5: CloseUp_E."""
        return cluster_optimization(self.G, P.nodes, self.budget)

    def improve_tour(self, T: Path) -> Path:
        return T
