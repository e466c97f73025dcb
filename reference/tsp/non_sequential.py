"""Non-sequential moves: one exchange splits the tour into two cycles, and another joins them."""

from __future__ import annotations

from typing import Callable

from reference.core.budget import Budget
from reference.core.jit import out_of_line
from reference.core.tours import positions_of
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour


class NonSequentialMove:
    """Helsgaun 2000, Sec. 4.3: the search for one improving non-sequential move.

    `t` holds the splitting chain and, from `split` on, the joining chain. Every partial gain is
    positive, and every added edge but the two closing ones is a candidate.
    """

    def __init__(
        self,
        tour: WorkingTour,
        candidates: Candidates,
        may_break: Callable[[int, int], bool],
        largest: int = 5,
    ) -> None:
        self.tour, self.candidates, self.may_break = tour, candidates, may_break
        self.largest = largest  # edges in the whole move; 4 leaves the move of Fig. 4 alone
        self._order = tour.tour.nodes()
        self._place = positions_of(self._order)
        self.t, self.k, self.split = [0] * 10, 0, 0
        self._first = self._size = 0  # the places in `_order` of one of the two cycles

    def find(self, start: int, budget: Budget) -> bool:
        """Helsgaun 2000, Sec. 4.3: try t1 = start, start + 1, ... until a move improves."""
        tour, t = self.tour, self.t
        for step in range(tour.n):
            t1 = (start + step) % tour.n
            for slot in (2 * t1, 2 * t1 + 1):
                t[0], t[1] = t1, tour.link[slot]
                if self.may_break(t1, t[1]) and not budget.spent():
                    if self._splits(1, tour.link_length[slot]):
                        return True
        return False

    @out_of_line
    def _splits(self, i: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: a gainful 2-opt or 3-opt move that leaves two cycles."""
        tour, t = self.tour, self.t
        last = t[2 * i - 1]
        nodes, lengths = self.candidates.nodes[last], self.candidates.lengths[last]
        for choice in range(2 * len(nodes)):
            a, G_i = nodes[choice >> 1], G - lengths[choice >> 1]
            if G_i > 0 and not tour.has(last, a) and self._breaks(i, a, choice & 1):
                G_i += tour.link_length[2 * a + (choice & 1)]
                gain = G_i - tour.D.d(t[0], t[2 * i + 1])
                if gain > 0 and self._leaves_two_cycles(i + 1) and self._rejoins(i + 1, gain):
                    return True
                if i + 3 < self.largest and self._splits(2, G_i):
                    return True
        return False

    def _breaks(self, i: int, a: int, side: int) -> bool:
        """Make (a, b) the edge x_(i+1), unless it has been removed already or must stay."""
        t, b = self.t, self.tour.link[2 * a + side]
        t[2 * i], t[2 * i + 1] = a, b
        for j in range(0, 2 * i, 2):
            if (t[j] == a and t[j + 1] == b) or (t[j] == b and t[j + 1] == a):
                return False
        return self.may_break(a, b)

    def _leaves_two_cycles(self, k: int) -> bool:
        t1, last = self.t[0], self.t[2 * k - 1]
        if last == t1 or self.tour.has(t1, last):
            return False
        pieces = self.tour.exchanges.closed_pieces(self.t, k)
        if not pieces or len(pieces) == 3:
            return False
        first, end = pieces[0]
        if self._order[self._place[first] - 1] != self.tour.tour.pred(first):
            first, end = end, first
        self._first = self._place[first]
        self._size = (self._place[end] - self._first) % self.tour.n + 1
        return True

    def _in_piece(self, v: int) -> bool:
        ahead = self._place[v] - self._first
        return 0 <= ahead < self._size or ahead + self.tour.n < self._size

    @out_of_line
    def _rejoins(self, k: int, gain: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: try each edge of the smaller cycle as the start of a join.

        Of two equal cycles, the one without node 0 is taken. It is scanned in tour order.
        """
        tour, n = self.tour, self.tour.n
        first, size = self._first, self._size
        if 2 * size > n or (2 * size == n and self._in_piece(0)):
            first, size = first + size, n - size
        self.split = 2 * k
        for choice in range(2 * size):
            u1 = self._order[(first + (choice >> 1)) % n]
            if self._breaks(k, u1, choice & 1):
                if self._joins(k + 1, gain + tour.link_length[2 * u1 + (choice & 1)]):
                    return True
        return False

    @out_of_line
    def _joins(self, i: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: a 2-opt join or, after a 2-opt split, also a 3-opt join."""
        tour, t = self.tour, self.t
        u1, last = t[self.split], t[2 * i - 1]
        nodes, lengths = self.candidates.nodes[last], self.candidates.lengths[last]
        is_first = 2 * i - 2 == self.split
        for place in range(len(nodes)):
            a, G_i = nodes[place], G - lengths[place]
            if (is_first and self._in_piece(a) == self._in_piece(last)) or G_i <= 0:
                continue
            for side in range(2):
                if not tour.has(last, a) and self._breaks(i, a, side):
                    b, G_x = t[2 * i + 1], G_i + tour.link_length[2 * a + side]
                    if b != u1 and G_x > tour.D.d(u1, b):
                        if tour.exchanges.is_feasible(t, i + 1, self.split):
                            self.k = i + 1
                            return True
                    if i + 1 < self.largest and self._joins(i + 1, G_x):
                        return True
        return False
