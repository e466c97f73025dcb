"""The tour under search, on which moves are made and undone.

Any move can be made as a few 2-opt moves, which the paper calls swaps. Each swap is recorded on a
stack. When a chain of moves leads nowhere, the inverse swaps bring the old tour back.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.jit import out_of_line
from reference.tsp.exchange import Exchanges
from reference.tsp.one_tree import Transformed
from reference.tsp.two_level import make_tour


class WorkingTour:
    """Helsgaun 2000, Sec. 5.1: a tour, its length under D, and the swaps made on it so far.

    `tour` knows the order of the nodes, but any swap may turn its direction round. So each node's
    two neighbours are also kept by their numbers: `link[2 * v]` is the lower, `link[2 * v + 1]` is
    the higher, and `link_length` has the distance to each. An index into these lists is a "slot".
    The search reads the links, and so does not depend on the direction.
    """

    def __init__(self, nodes: Sequence[int], D: Transformed, representation: str = "auto") -> None:
        self.n = len(nodes)
        self.D = D
        self.tour = make_tour(nodes, representation)
        self.exchanges = Exchanges(self.tour)
        self.stack: list[int] = []  # four nodes for each swap
        self.link = [0] * (2 * self.n)
        self.link_length = [0] * (2 * self.n)
        for place, v in enumerate(nodes):
            a, b = nodes[place - 1], nodes[(place + 1) % self.n]
            self._set_links(v, a, D.d(v, a), b, D.d(v, b))
        self.length = sum(self.link_length) // 2

    def neighbours(self, v: int) -> tuple[int, int]:
        """The two nodes next to v on the tour, the lower first."""
        return self.link[2 * v], self.link[2 * v + 1]

    def has(self, i: int, j: int) -> bool:
        """Whether (i, j) is an edge of the tour as it is now, in either direction."""
        return self.link[2 * i] == j or self.link[2 * i + 1] == j

    def slot(self, i: int, j: int) -> int:
        """Where the tour edge (i, j) stands among the links of i."""
        return 2 * i if self.link[2 * i] == j else 2 * i + 1

    def edge_length(self, i: int, j: int) -> int:
        """d(i, j) for an edge of the tour, without computing it again."""
        return self.link_length[self.slot(i, j)]

    @out_of_line
    def make(self, t: list[int], k: int, split: int = 0) -> None:
        """Helsgaun 2000, Sec. 5.1: make a feasible exchange of k edges, as a series of swaps."""
        for a, b, c, d in self.exchanges.as_swaps(t, k, split):
            self.swap(a, b, c, d)

    def swap(self, a: int, b: int, c: int, d: int) -> None:
        """Replace (a, b) and (c, d) by (a, c) and (b, d), and record it on the stack."""
        if b == c or a == d:  # the two edges meet, and would only replace each other
            return
        self._swap(a, b, c, d)
        self.stack.append(a)
        self.stack.append(b)
        self.stack.append(c)
        self.stack.append(d)

    def undo(self, depth: int = 0) -> None:
        """Helsgaun 2000, Sec. 5.1: make the inverse swaps until the stack is this deep."""
        stack = self.stack
        while len(stack) > depth:
            d, c, b, a = stack.pop(), stack.pop(), stack.pop(), stack.pop()
            self._swap(a, c, b, d)

    @out_of_line
    def _swap(self, a: int, b: int, c: int, d: int) -> None:
        ac, bd = self.D.d(a, c), self.D.d(b, d)
        self.length += ac + bd - self.edge_length(a, b) - self.edge_length(c, d)
        self._relink(a, b, c, ac)
        self._relink(b, a, d, bd)
        self._relink(c, d, a, ac)
        self._relink(d, c, b, bd)
        self.tour.swap(a, b, c, d)

    @out_of_line
    def _relink(self, v: int, old: int, new: int, length: int) -> None:
        """Give v the neighbour `new`, at this distance, in the place of `old`."""
        kept = 2 * v + 1 if self.link[2 * v] == old else 2 * v
        self._set_links(v, self.link[kept], self.link_length[kept], new, length)

    def _set_links(self, v: int, a: int, to_a: int, b: int, to_b: int) -> None:
        """Give v the neighbours a and b, at these distances."""
        if b < a:
            a, b = b, a
            to_a, to_b = to_b, to_a
        self.link[2 * v], self.link[2 * v + 1] = a, b
        self.link_length[2 * v], self.link_length[2 * v + 1] = to_a, to_b
