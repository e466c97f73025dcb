"""Helsgaun 2000, Sec. 5.2: two ways to look up d(i, j). Both give what `Transformed` gives."""

from __future__ import annotations

from reference.tsp.one_tree import Transformed


class Stored(Transformed):
    """Helsgaun 2000, Sec. 5.2: every distance is computed once and kept in a matrix."""

    def __init__(self, D: Transformed) -> None:
        super().__init__(D.costs, D.pi, D.precision)
        self._matrix = [0] * (D.n * D.n)
        for i in range(D.n):
            for j in range(i + 1):
                self._matrix[i * D.n + j] = self._matrix[j * D.n + i] = D.d(i, j)

    def d(self, i: int, j: int) -> int:
        return self._matrix[i * self.n + j]

    def at_least(self, i: int, j: int) -> int:
        return self._matrix[i * self.n + j]


class Cached(Transformed):
    """Helsgaun 2000, Sec. 5.2: a hash table of recent distances, in linear space."""

    def __init__(self, D: Transformed) -> None:
        super().__init__(D.costs, D.pi, D.precision)
        self._mask = (8 << D.n.bit_length()) - 1
        self._table = [-1] * (2 * self._mask + 2)  # a pair of nodes, then its distance

    def d(self, i: int, j: int) -> int:
        # Sec. 5.2, technique 3
        low, high = min(i, j), max(i, j)
        pair = low * self.n + high
        slot = 2 * ((low * 8 + high * 40503) & self._mask)
        if self._table[slot] != pair:
            self._table[slot] = pair
            self._table[slot + 1] = Transformed.d(self, i, j)
        return self._table[slot + 1]


def distances(D: Transformed, matrix_limit: int) -> Transformed:
    """Helsgaun 2000, Sec. 5.2: a matrix for up to `matrix_limit` nodes, and the cache above."""
    return Stored(D) if D.n <= matrix_limit else Cached(D)
