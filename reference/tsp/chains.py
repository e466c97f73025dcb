"""The chains x1, y1, x2, ..., x_i that a basic move considers, held as a tree in flat lists.

Chain q extends chain `parent[q]` by one added and one removed edge. Chain 0 is x1 alone, and is
its own parent. The tree is built level by level, which PyPy runs three times as fast as the same
search written as a recursion. The tests hold the two equal.
"""

from __future__ import annotations

from reference.core.jit import differ, less, out_of_line
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour

_RING = (1 << 60) - 1
# By shape, and 0 where not known yet. Shape 0 removes an edge twice, which nothing can mend.
_CYCLES = [99] + [0] * (4 * 8**4)


class Chains:
    def __init__(self, tour: WorkingTour, candidates: Candidates, k: int) -> None:
        self._tour, self._candidates, self._k = tour, candidates, k
        self.x = [0]  # the last removed edge, as a slot of `tour.link`
        self.G = [0]  # the gain so far, that edge included
        self.parent = [0]
        self._shape = [0]  # one octal digit for each removed edge
        self._place = [0]  # of the last removed edge, counted along the tour from x1
        self._origin = 0

    def begin(self, t1: int, t2: int, G: int) -> None:
        self.x[0], self.G[0] = self._tour.slot(t1, t2), G
        self._origin, back = self._locate(0)
        self._shape[0] = 2 + back

    def extend(self, first: int, end: int, i: int, size: int) -> int:
        """Helsgaun 2000, Sec. 3.1: extend these chains of i edges in all ways, from `size` on.

        The new ones come by chain, then by y in candidate order, then by x, to the lower node
        first. Returns the new size.
        """
        self._reserve(size + 2 * (end - first) * self._candidates.most + 2)
        link, link_length = self._tour.link, self._tour.link_length
        x, G, parent = self.x, self.G, self.parent
        for q in self._viable(first, end, i) if first else [0]:
            # Sec. 3.1, criterion 1
            last, G_q = link[x[q]], G[q]
            nodes, lengths = self._candidates.nodes[last], self._candidates.lengths[last]
            for place in range(len(nodes)):
                slot, G_i = 2 * nodes[place], G_q - lengths[place]
                x[size], G[size], parent[size] = slot, G_i + link_length[slot], q
                x[size + 1], G[size + 1], parent[size + 1] = (
                    slot + 1,
                    G_i + link_length[slot + 1],
                    q,
                )
                # The two stay if the gain is positive and y is no edge of the tour.
                # Sec. 3.1, criteria 3-4
                size += 2 * (less(0, G_i) & differ(link[slot], last) & differ(link[slot + 1], last))
        return size

    def _viable(self, first: int, end: int, i: int) -> list[int]:
        """The chains that can still become a tour. A further step joins at most two cycles."""
        viable, count, too_many = [0] * (end - first), 0, self._k - i + 2
        for q in range(first, end):
            viable[count] = q
            count += less(self.cycles(q, i), too_many)
        return viable[:count]

    def _reserve(self, size: int) -> None:
        if size > len(self.x):
            for column in (self.x, self.G, self.parent, self._shape, self._place):
                column.extend([0] * size)

    def t(self, q: int, i: int) -> list[int]:
        """The nodes t1, ..., t_2i of a chain that has removed i edges."""
        t = [0] * (2 * i)
        for j in range(2 * i - 2, -1, -2):
            t[j], t[j + 1], q = self.x[q] >> 1, self._tour.link[self.x[q]], self.parent[q]
        return t

    def cycles(self, q: int, i: int) -> int:
        """Helsgaun 2000, Sec. 3.1: how many cycles closing up gives. One is a tour.

        That depends only on the chain's shape: for each removed edge, the piece of the tour in
        which it lies and the way it points. The answer is worked out once for each shape.
        """
        place, parent = self._place, self.parent[q]
        b, c, d = place[parent], place[self.parent[parent]], place[self.parent[self.parent[parent]]]
        key, back = self._locate(q)
        place[q] = p = (key - self._origin) & _RING
        piece = less(b, p) + less(c, p) + less(d, p)
        is_new = less(0, p) & differ(b, p) & differ(c, p) & differ(d, p)
        self._shape[q] = shape = (8 * self._shape[parent] + 2 * piece + back) * is_new
        if not _CYCLES[shape]:
            self._count_cycles(q, i)
        return _CYCLES[shape]

    def _locate(self, q: int) -> tuple[int, int]:
        """The key of the earlier end of the chain's last edge, and 1 if the edge points back."""
        tour, a, b = self._tour.tour, self.x[q] >> 1, self._tour.link[self.x[q]]
        back = differ(tour.suc(a), b)
        return tour.key(a + (b - a) * back), back

    @out_of_line
    def _count_cycles(self, q: int, i: int) -> None:
        _CYCLES[self._shape[q]] = self._tour.exchanges.cycles(self.t(q, i), i)
