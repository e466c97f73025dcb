"""The chains x1, y1, x2, ..., x_i that `tuned_move.py` considers, held as a tree in flat lists.

This is part of the tuned twin of `basic_move.py`, and is written for PyPy's compiler: its loops
have no branch that depends on the data. Where the plain form skips a choice, this one writes the
choice down and then counts it as 1 or as 0, so that the next choice may overwrite it.

Chain q extends chain `parent[q]` by one added and one removed edge. Chain 0 is x1 alone, and is
its own parent.

Whether a chain closes up to a tour depends only on its shape: in which order its removed edges lie
on the tour, and which way each points. A shape is a number with one digit in base 8 for each
edge. The digit is twice the number of earlier edges that lie between x1 and this edge, plus 1 if
the edge points backwards. The plain test runs once for each shape, and its answer is remembered.
"""

from __future__ import annotations

from reference.core.jit import differ, less, out_of_line
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour

LONGEST_CHAIN = 5
"""The most edges that a chain can remove."""

_BASE = 8
_FIRST_DIGIT = 2  # x1's digit is 2 or 3, so that shapes of different lengths differ
_RING = (1 << 60) - 1  # a mask, which makes a negative difference of keys larger than all others

_UNKNOWN = 0
_HOPELESS = 99  # for shape 0, which stands for every chain that removes an edge twice
_CYCLES_BY_SHAPE = [_HOPELESS] + [_UNKNOWN] * (4 * _BASE ** (LONGEST_CHAIN - 1))


class Chains:
    """The chains of one search. Each list has an entry for each chain."""

    def __init__(self, tour: WorkingTour, candidates: Candidates, k: int) -> None:
        self._tour = tour
        self._candidates = candidates
        self._k = k
        self.x = [0]  # the last removed edge, as a slot of `tour.link`
        self.G = [0]  # the gain so far, that edge included
        self.parent = [0]
        self._shape = [0]
        self._place = [0]  # how far along the tour the last removed edge lies from x1
        self._origin = 0  # the key of x1

    def begin(self, t1: int, t2: int, G: int) -> None:
        """Forget all chains, and make x1 = (t1, t2) chain 0."""
        self.x[0] = self._tour.slot(t1, t2)
        self.G[0] = G
        self._origin, backwards = self._locate(0)
        self._shape[0] = _FIRST_DIGIT + backwards

    def tail(self, q: int) -> int:
        """t_2i-1, where the chain's last removed edge begins."""
        return self.x[q] >> 1

    def head(self, q: int) -> int:
        """t_2i, where the chain's last removed edge ends."""
        return self._tour.link[self.x[q]]

    def extend(self, first: int, end: int, i: int, size: int) -> int:
        """Extend the chains from `first` to before `end`, which have i edges, in every way.

        The new chains are numbered from `size` on. Returns the number after the last of them.
        """
        self._reserve(size + 2 * (end - first) * self._candidates.most + 2)
        link, link_length = self._tour.link, self._tour.link_length
        x, G, parent = self.x, self.G, self.parent
        parents = self._viable(first, end, i) if i > 1 else [0]
        for q in parents:
            t_2i = link[x[q]]
            G_q = G[q]
            nodes, lengths = self._candidates.nodes[t_2i], self._candidates.lengths[t_2i]
            for place in range(len(nodes)):
                G_i = G_q - lengths[place]
                lower = 2 * nodes[place]  # the slots of the two choices for x_i+1
                higher = lower + 1

                x[size] = lower
                G[size] = G_i + link_length[lower]
                parent[size] = q
                x[size + 1] = higher
                G[size + 1] = G_i + link_length[higher]
                parent[size + 1] = q

                # Each of these is 1 or 0, and both new chains stay only if both are 1.
                gains = less(0, G_i)
                leaves_the_tour = differ(link[lower], t_2i) & differ(link[higher], t_2i)
                size += 2 * (gains & leaves_the_tour)
        return size

    def _viable(self, first: int, end: int, i: int) -> list[int]:
        """The chains that can still become a tour. Each further step joins at most two cycles."""
        steps_left = self._k - i
        too_many_cycles = steps_left + 2
        viable = [0] * (end - first)
        count = 0
        for q in range(first, end):
            viable[count] = q
            count += less(self.cycles(q, i), too_many_cycles)
        return viable[:count]

    def _reserve(self, size: int) -> None:
        if size > len(self.x):
            for column in (self.x, self.G, self.parent, self._shape, self._place):
                column.extend([0] * size)

    def t(self, q: int, i: int) -> list[int]:
        """The nodes t1, ..., t_2i of a chain that has removed i edges."""
        t = [0] * (2 * i)
        for j in range(2 * i - 2, -1, -2):
            t[j], t[j + 1] = self.tail(q), self.head(q)
            q = self.parent[q]
        return t

    def cycles(self, q: int, i: int) -> int:
        """How many cycles closing up this chain of i edges gives. One cycle is a tour.

        It must have been asked of the chain's parent before.
        """
        # The places of the three edges before. Where the chain is shorter, x1's place, 0, repeats.
        parent = self.parent[q]
        grandparent = self.parent[parent]
        a = self._place[parent]
        b = self._place[grandparent]
        c = self._place[self.parent[grandparent]]

        key, backwards = self._locate(q)
        place = (key - self._origin) & _RING
        self._place[q] = place

        # In a short chain x1 is counted too, but for all chains of that length alike.
        edges_before = less(a, place) + less(b, place) + less(c, place)
        is_new = less(0, place) & differ(a, place) & differ(b, place) & differ(c, place)
        shape = (_BASE * self._shape[parent] + 2 * edges_before + backwards) * is_new
        self._shape[q] = shape
        if _CYCLES_BY_SHAPE[shape] == _UNKNOWN:
            self._count_cycles(q, i)
        return _CYCLES_BY_SHAPE[shape]

    def _locate(self, q: int) -> tuple[int, int]:
        """The key of the earlier end of the chain's last edge, and 1 if the edge points back."""
        tour = self._tour.tour
        tail, head = self.tail(q), self.head(q)
        backwards = differ(tour.suc(tail), head)
        earlier = tail + (head - tail) * backwards  # the head if it points back, else the tail
        return tour.key(earlier), backwards

    @out_of_line
    def _count_cycles(self, q: int, i: int) -> None:
        _CYCLES_BY_SHAPE[self._shape[q]] = self._tour.exchanges.cycles(self.t(q, i), i)
