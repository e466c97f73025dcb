"""The Exact variation of Algorithm 2, which weighs every order of clusters by its shortest path.

w_co(P) is the weight of the shortest path that visits the clusters in the order of P. Those
clusters are X[0], ..., X[m-1] here, so each index is one less than in the paper. A move at the
place j gives the order X[0], ..., X[j], X[m-1], ..., X[j+1]. Finding its w_co afresh for each j
would be slow, so all places share three tables of the lengths of shortest paths:

    l_v[v]      forwards from X[0] to the vertex v of X[j]
    l_e[e][y]   backwards from e in the last cluster to y in a cluster Y = X[t] on the way
    l_y[y][q]   backwards from y in Y to q in X[j+1]

The way back is split at Y to save work. When j moves one place towards the start, only l_y must be
extended, and it has a row for each vertex of Y. So Y is the smallest cluster that the way back has
passed. The tables are indexed by the places of the vertices within their clusters.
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

# The list w_co has a weight for the move at each place. There is no move at place 0, where x would
# be b, so that entry holds the w_co of the unbroken path.
_UNBROKEN = 0


class Exact(Basic):
    """Karapetyan and Gutin 2011, Sec. 3.5: the Exact variation, whose moves choose every vertex.

    It weighs a reversed part of the path anew, so it alone suits asymmetric weights.
    """

    _needs_symmetry = False
    _needs_w_min = True

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.5: Gain_E is the amount by which w_co falls."""
        w_co = self._w_co_after_each_move(P)
        # Departs: old minus new. The paper prints new minus old, and then maximises it.
        return w_co[_UNBROKEN] - w_co[i]

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.5: RearrangePath_E gives the new order its w_co.

        The vertices that reach this weight are chosen later, by `replace_edge`.
        """
        w_co = self._w_co_after_each_move(P)
        return Rearranged(w_co[i], P.nodes[i], P.nodes[-1])

    def replace_edge(self, P: Path, i: int, move: Rearranged) -> Path:
        """Build the shortest path through the clusters in their new order."""
        # Departs: the path goes on x', e', ..., y'. The paper prints it without the reversal.
        b_to_x = P.nodes[: i + 1]
        e_to_y = P.nodes[:i:-1]
        return shortest_path(self.w, [self.G.cluster[v] for v in b_to_x + e_to_y])

    def removed_weight(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.6: in rule 3, w_min(X, Y) stands for w(x -> y)."""
        x, y = P.nodes[i], P.nodes[i + 1]
        return self.G.between(x, y)

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.5: CloseUp_E adds the edge e -> b and applies CO."""
        return cluster_optimization(self.G, P.nodes, self.budget)

    def improve_tour(self, T: Path) -> Path:
        """Leave T as it is, since CloseUp has applied CO already."""
        return T

    def gain_at_most(self, P: Path, i: int) -> int:
        """Return exactly what RearrangePath saves. That is at least the Gain, as w(P) >= w_co."""
        return P.weight - self._w_co_after_each_move(P)[i]

    def closing_at_least(self, P: Path) -> int:
        """Bound CloseUp(P): CO cannot beat the shortest path plus the shortest closing edge.

        P comes from `replace_edge`, so it is the shortest path through its clusters.
        """
        b, e = P.nodes[0], P.nodes[-1]
        return P.weight + self.G.between(e, b)

    def _w_co_after_each_move(self, P: Path) -> list[int]:
        """Return, for each place j, the w_co of P after a move at j. It is calculated once for P.

        Out of time, the places that are left keep the w_co of P itself, and so gain nothing.
        """
        if P.rearranged_weights is None:
            X = [self.G.cluster[x] for x in P.nodes]
            l_v = lengths_through(self.w, X)
            w_co_of_P = min(l_v[-1])
            w_co = [w_co_of_P] * len(X)
            for j, l_e, l_y in backward_paths(self.w, X):
                w_co[j] = whole_shortest_path(self.w, X, j, l_v[j], l_e, l_y)
                if self.budget.spent():
                    break
            P.rearranged_weights = w_co
        return P.rearranged_weights


def backward_paths(w: Matrix, X: Matrix) -> Iterator[tuple[int, Matrix | None, Matrix]]:
    """Karapetyan and Gutin 2011, Alg. 3: yield j, l_e and l_y for the move at each place j.

    The places go from m - 3 down to 1, since x is never b. As long as Y is the last cluster, l_y
    covers the whole way back, and l_e is None.
    """
    m = len(X)
    # Alg. 3, lines 1-2: the paths from the last cluster to the one before it are single edges
    l_y = _edges_between(w, X[m - 1], X[m - 2])
    # Alg. 3, line 3: Y begins as the last cluster
    Y = X[m - 1]
    l_e: Matrix | None = None
    yield m - 3, l_e, l_y  # these edges are the whole way back for the last move
    # Alg. 3, line 4: move the break towards the start, one cluster at a time
    for j in range(m - 4, 0, -1):
        # Alg. 3, line 5: have the paths just reached a cluster that is smaller than Y?
        reached_smaller = len(X[j + 2]) < len(Y)
        if reached_smaller:
            # Alg. 3, line 6: is Y not the last cluster, so that the way back is in two tables?
            if l_e is not None:
                # Alg. 3, lines 7-8: join them, for the paths from each e through Y to X[j+2]
                l_e = [_onward(from_e, l_y) for from_e in l_e]
            else:
                l_e = l_y  # these paths begin in the last cluster already, and end in X[j+2]
            # Alg. 3, line 9: the smaller cluster becomes Y
            Y = X[j + 2]
        # Alg. 3, lines 10-11: extend the paths from each y by an edge u -> q into X[j+1]
        if reached_smaller:
            l_y = _edges_between(w, Y, X[j + 1])  # these paths begin here, so u is y itself
        else:
            # Departs: u ranges over X[j+2]. The printed X[j] is not on the way back.
            l_y = [advance(w, from_y, X[j + 2], X[j + 1]) for from_y in l_y]
        yield j, l_e, l_y


def whole_shortest_path(
    w: Matrix, X: Matrix, j: int, l_v: list[int], l_e: Matrix | None, l_y: Matrix
) -> int:
    """Karapetyan and Gutin 2011, Alg. 4: return the w_co of X[0], ..., X[j], X[m-1], ..., X[j+1].

    `to_e`, `to_u` and `to_q` hold the lengths of the shortest paths from X[0] to those vertices.
    """
    # Alg. 4, line 1: cross the new edge, from X[j] to each e of the last cluster
    to_e = advance(w, l_v, X[j], X[-1])
    # Alg. 4, line 2: does the way back lead through a smaller cluster Y = X[t]?
    if l_e is not None:
        # Alg. 4, line 3: go back to each u of that cluster
        to_u = _onward(to_e, l_e)
        # Alg. 4, line 4: go on from there to each q of X[j+1]
        to_q = _onward(to_u, l_y)
    else:
        # Alg. 4, lines 5-6: go back to each q of X[j+1] at once
        to_q = _onward(to_e, l_y)
    # Alg. 4, line 7: the path may end at any q
    return min(to_q)


def _edges_between(w: Matrix, A: list[int], B: list[int]) -> Matrix:
    """Tabulate w(a -> b), with a row for each a in A and a column for each b in B."""
    return [[w[a][b] for b in B] for a in A]


def _onward(l: list[int], table: Matrix) -> list[int]:
    """Extend paths of the lengths l[a] by those of the lengths table[a][b].

    Returns, for each b, the least l[a] + table[a][b].
    """
    shortest = [l[0] + length for length in table[0]]
    for a in range(1, len(l)):
        to_a = l[a]
        from_a = table[a]
        for b in range(len(from_a)):
            if to_a + from_a[b] < shortest[b]:
                shortest[b] = to_a + from_a[b]
    return shortest
