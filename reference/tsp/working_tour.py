"""The tour under search: moves are made as 2-opt moves, and undone from a stack."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.jit import differ, less, out_of_line
from reference.tsp.exchange import Exchanges
from reference.tsp.one_tree import Transformed
from reference.tsp.two_level import make_tour


class WorkingTour:
    """Helsgaun 2000, Sec. 5.1: a tour, its length under D, and the 2-opt moves made so far.

    `link[2 * v]` and `link[2 * v + 1]` are the lower and the higher tour neighbour of v, and
    `link_length` holds their distances. The search reads these, and so never sees a direction.
    """

    def __init__(self, nodes: Sequence[int], D: Transformed, representation: str = "auto") -> None:
        self.n, self.D = len(nodes), D
        self.tour = make_tour(nodes, representation)
        self.exchanges = Exchanges(self.tour)
        self.stack: list[int] = []  # four nodes for each 2-opt move
        self.link, self.link_length = [0] * (2 * self.n), [0] * (2 * self.n)
        for place, v in enumerate(nodes):
            a, b = nodes[place - 1], nodes[place + 1 - self.n]
            self._set_links(v, a, D.d(v, a), b, D.d(v, b))
        self.length = sum(self.link_length) // 2

    def has(self, i: int, j: int) -> bool:
        return self.link[2 * i] == j or self.link[2 * i + 1] == j

    def slot(self, i: int, j: int) -> int:
        """Where the tour edge (i, j) stands among the links of i."""
        return 2 * i + differ(self.link[2 * i], j)

    @out_of_line
    def make(self, t: list[int], k: int, split: int = 0) -> None:
        """Helsgaun 2000, Sec. 5.1: make a feasible exchange of k edges."""
        for a, b, c, d in self.exchanges.as_swaps(t, k, split):
            self.swap(a, b, c, d)

    def swap(self, a: int, b: int, c: int, d: int) -> None:
        """Replace (a, b) and (c, d) by (a, c) and (b, d), and record it on the stack."""
        if b != c and a != d:
            self._swap(a, b, c, d)
            self.stack.append(a)
            self.stack.append(b)
            self.stack.append(c)
            self.stack.append(d)

    def undo(self, depth: int = 0) -> None:
        """Helsgaun 2000, Sec. 5.1: make the inverse 2-opt moves until the stack is this deep."""
        stack = self.stack
        while len(stack) > depth:
            d, c, b, a = stack.pop(), stack.pop(), stack.pop(), stack.pop()
            self._swap(a, c, b, d)

    @out_of_line
    def _swap(self, a: int, b: int, c: int, d: int) -> None:
        ac, bd = self.D.d(a, c), self.D.d(b, d)
        removed = self.link_length[self.slot(a, b)] + self.link_length[self.slot(c, d)]
        self.length += ac + bd - removed
        self._relink(a, b, c, ac)
        self._relink(b, a, d, bd)
        self._relink(c, d, a, ac)
        self._relink(d, c, b, bd)
        self.tour.swap(a, b, c, d)

    def _relink(self, v: int, old: int, new: int, length: int) -> None:
        other = self.slot(v, old) ^ 1
        self._set_links(v, self.link[other], self.link_length[other], new, length)

    def _set_links(self, v: int, a: int, to_a: int, b: int, to_b: int) -> None:
        slot = 2 * v + less(b, a)
        self.link[slot], self.link_length[slot] = a, to_a
        self.link[slot ^ 1], self.link_length[slot ^ 1] = b, to_b
