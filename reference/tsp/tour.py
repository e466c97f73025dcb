"""Helsgaun 2000, Sec. 5.1: the operations of a tour, and the plain representation."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.jit import less
from reference.core.tours import positions_of


class Tour:
    """Helsgaun 2000, Sec. 5.1: PRED, SUC, BETWEEN and the 2-opt move.

    A representation may turn the whole tour round at any move. No algorithm here depends on the
    direction, so a run is the same on every representation.
    """

    n: int

    def pred(self, v: int) -> int:
        raise NotImplementedError

    def suc(self, v: int) -> int:
        raise NotImplementedError

    def key(self, v: int) -> int:
        """A number that ascends along the tour, but for one drop."""
        raise NotImplementedError

    def between(self, a: int, b: int, c: int) -> bool:
        """Whether b lies on the way from a to c, both included."""
        i, j, k = self.key(a), self.key(b), self.key(c)
        return less(j, i) + less(k, j) == less(k, i)

    def reverse(self, b: int, c: int) -> None:
        """Reverse the path from b to c, or else the rest of the tour, which is not empty."""
        raise NotImplementedError

    def swap(self, a: int, b: int, c: int, d: int) -> None:
        """Replace (a, b) and (c, d) by (a, c) and (b, d). The tour must run a, b, ..., c, d."""
        if self.suc(a) == b:
            self.reverse(b, c)
        else:
            self.reverse(c, b)

    def nodes(self) -> list[int]:
        """The tour from node 0, towards the lower of its two neighbours."""
        nodes, forward = [0] * self.n, self.suc(0) <= self.pred(0)
        for place in range(1, self.n):
            nodes[place] = self.suc(nodes[place - 1]) if forward else self.pred(nodes[place - 1])
        return nodes


class ArrayTour(Tour):
    """Helsgaun 2000, Sec. 5.1: the plain representation. A 2-opt move takes time O(n)."""

    # Departs: an array with positions, where the paper links nodes and numbers them. The paper
    # gives both the same cost, and the array is shorter to write.
    def __init__(self, nodes: Sequence[int]) -> None:
        self.n = len(nodes)
        self._order = list(nodes)
        self._place = positions_of(nodes)

    def _wrap(self, place: int) -> int:
        return place + self.n * less(place, 0)

    def pred(self, v: int) -> int:
        return self._order[self._wrap(self._place[v] - 1)]

    def suc(self, v: int) -> int:
        return self._order[self._wrap(self._place[v] + 1 - self.n)]

    def key(self, v: int) -> int:
        return self._place[v]

    def reverse(self, b: int, c: int) -> None:
        order, place, n = self._order, self._place, self.n
        i, j = place[b], place[c]
        size = j - i + 1 if i <= j else j - i + 1 + n
        if 2 * size > n:
            i, j, size = j + 1, i - 1, n - size
        for _ in range(size // 2):
            if i == n:
                i = 0
            if j < 0:
                j = n - 1
            u, v = order[i], order[j]
            order[i], place[v] = v, i
            order[j], place[u] = u, j
            i += 1
            j -= 1
