"""Helsgaun 2000, Sec. 5.2: two quicker ways to look up d(i, j).

The search asks for the same distances again and again, and each may cost a square root. A small
problem can keep them all in a matrix. A large one keeps only the recent ones, in a hash table.
Both give exactly what `Transformed` gives.
"""

from __future__ import annotations

from reference.tsp.one_tree import Transformed

_ENTRIES_PER_NODE = 8  # at least, in the cache
_SCATTER = 40503  # 2**16 divided by the golden ratio, which spreads neighbouring numbers well


class Stored(Transformed):
    """Helsgaun 2000, Sec. 5.2: every distance is computed once and kept in a matrix."""

    def __init__(self, D: Transformed) -> None:
        super().__init__(D.costs, D.pi, D.precision)
        self._matrix = [0] * (D.n * D.n)  # row after row
        for i in range(D.n):
            for j in range(i + 1):
                self._matrix[i * D.n + j] = self._matrix[j * D.n + i] = D.d(i, j)

    def d(self, i: int, j: int) -> int:
        """The transformed distance between i and j, read from the matrix."""
        return self._matrix[i * self.n + j]

    def at_least(self, i: int, j: int) -> int:
        """No bound is cheaper than the distance itself."""
        return self.d(i, j)


class Cached(Transformed):
    """Helsgaun 2000, Sec. 5.2: a hash table of recent distances, in linear space."""

    def __init__(self, D: Transformed) -> None:
        super().__init__(D.costs, D.pi, D.precision)
        entries: int = _ENTRIES_PER_NODE * 2 ** D.n.bit_length()
        self._mask = entries - 1  # that is a power of two, so x & mask is x % entries
        # An entry takes two places: the number of a pair of nodes, and then their distance.
        self._table = [-1] * (2 * entries)

    def d(self, i: int, j: int) -> int:
        """The transformed distance between i and j. It takes over the entry of an older pair."""
        low, high = min(i, j), max(i, j)
        pair = low * self.n + high
        # Sec. 5.2, technique 3: look in the table, and compute only what is not there
        entry = (low * _ENTRIES_PER_NODE + high * _SCATTER) & self._mask
        if self._table[2 * entry] != pair:
            self._table[2 * entry] = pair
            self._table[2 * entry + 1] = Transformed.d(self, i, j)
        return self._table[2 * entry + 1]


def distances(D: Transformed, matrix_limit: int) -> Transformed:
    """Helsgaun 2000, Sec. 5.2: a matrix for up to `matrix_limit` nodes, and the cache above."""
    return Stored(D) if D.n <= matrix_limit else Cached(D)
