"""Helsgaun 2000, Sec. 5.1: the operations of a tour, and its two plain representations.

The search asks a tour three things: which node comes before v (PRED), which comes after it (SUC),
and whether b lies on the way from a to c (BETWEEN). It changes the tour in one way only, by a 2-opt
move, which reverses a path. That takes time O(n) in a linked list and in an array.
`two_level.py` has a representation that does it faster.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.tours import positions_of

# More than any two keys differ by. Modulo this, their difference is how far ahead one node lies of
# another, even if the way passes the place where the keys begin again.
_RING_OF_KEYS = 2**60


class Tour:
    """Helsgaun 2000, Sec. 5.1: PRED, SUC, BETWEEN and the 2-opt move.

    A representation may turn the whole tour round at any move. The paper's algorithms do not
    depend on the direction, so their runs are the same on every representation.
    """

    n: int

    def pred(self, v: int) -> int:
        """PRED: the node that comes before v in the tour's present direction."""
        raise NotImplementedError

    def suc(self, v: int) -> int:
        """SUC: the node that comes after v in the tour's present direction."""
        raise NotImplementedError

    def key(self, v: int) -> int:
        """A number that grows from each node to its successor, except at one place in the tour."""
        raise NotImplementedError

    def between(self, a: int, b: int, c: int) -> bool:
        """Whether b lies on the way from a to c, both included."""
        start = self.key(a)
        to_b = (self.key(b) - start) % _RING_OF_KEYS
        to_c = (self.key(c) - start) % _RING_OF_KEYS
        return to_b <= to_c

    def reverse(self, b: int, c: int) -> None:
        """Reverse the path from b to c, which must not be the whole tour.

        To reverse the rest of the tour instead gives the same cycle, and may be quicker.
        """
        raise NotImplementedError

    def swap(self, a: int, b: int, c: int, d: int) -> None:
        """Replace (a, b) and (c, d) by (a, c) and (b, d).

        The tour must run a, b, ..., c, d in one of its two directions.
        """
        if self.suc(a) == b:
            self.reverse(b, c)
        else:
            self.reverse(c, b)

    def nodes(self) -> list[int]:
        """The tour from node 0, towards the lower of its two neighbours."""
        following = self.suc if self.suc(0) <= self.pred(0) else self.pred
        nodes = [0] * self.n
        for place in range(1, self.n):
            nodes[place] = following(nodes[place - 1])
        return nodes


class LinkedTour(Tour):
    """Helsgaun 2000, Sec. 5.1: a doubly linked list, which the paper uses below 1000 nodes.

    The nodes are also numbered along the tour, so that BETWEEN need not walk it.
    """

    def __init__(self, nodes: Sequence[int]) -> None:
        self.n = len(nodes)
        self._rank = positions_of(nodes)
        self._pred = [nodes[rank - 1] for rank in self._rank]
        self._suc = [nodes[(rank + 1) % self.n] for rank in self._rank]

    def pred(self, v: int) -> int:
        """The node before v, which is one of v's two links."""
        return self._pred[v]

    def suc(self, v: int) -> int:
        """The node after v, which is the other of v's two links."""
        return self._suc[v]

    def key(self, v: int) -> int:
        """The number that v has along the tour, from 0 to n - 1."""
        return self._rank[v]

    def reverse(self, b: int, c: int) -> None:
        """Turn the links of the path from b to c, or of the rest if that is shorter."""
        pred, suc, rank = self._pred, self._suc, self._rank
        n = self.n
        size = (rank[c] - rank[b]) % n + 1
        if size > n - size:  # the rest of the tour is shorter
            b, c = suc[c], pred[b]
            size = n - size
        a, d = pred[b], suc[c]

        # From b to c, each node exchanges its two links, and the ranks count down from that of c.
        v = b
        new_rank = rank[c]
        for _ in range(size):
            pred[v], suc[v] = suc[v], pred[v]
            rank[v] = new_rank
            new_rank = new_rank - 1 if new_rank > 0 else n - 1
            v = pred[v]  # which was its successor

        # The tour ran a, b, ..., c, d, and now runs a, c, ..., b, d.
        suc[a], pred[c] = c, a
        suc[b], pred[d] = d, b


class ArrayTour(Tour):
    """Helsgaun 2000, Sec. 5.1: an array of the nodes, and each node's place in it."""

    def __init__(self, nodes: Sequence[int]) -> None:
        self.n = len(nodes)
        self._order = list(nodes)
        self._place = positions_of(nodes)

    def pred(self, v: int) -> int:
        """The node one place before v in the array, which is read as a ring."""
        return self._order[self._place[v] - 1]  # a negative index counts from the end

    def suc(self, v: int) -> int:
        """The node one place after v in the array, which is read as a ring."""
        return self._order[self._place[v] + 1 - self.n]  # so the last is followed by the first

    def key(self, v: int) -> int:
        """The place of v in the array."""
        return self._place[v]

    def reverse(self, b: int, c: int) -> None:
        """Mirror the part of the array from b to c, or the rest if that is shorter."""
        order, place = self._order, self._place
        n = self.n
        i, j = place[b], place[c]
        size = (j - i) % n + 1
        if size > n - size:  # the rest of the tour is shorter
            i, j = j + 1, i - 1
            size = n - size
        # The places i and j move towards each other, round the ends of the array if need be.
        for _ in range(size // 2):
            if i == n:
                i = 0
            if j < 0:
                j = n - 1
            u, v = order[i], order[j]
            order[i], order[j] = v, u
            place[v], place[u] = i, j
            i += 1
            j -= 1
