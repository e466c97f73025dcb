"""Non-sequential moves: one exchange splits the tour into two cycles, and another joins them.

Some improvements cannot be written as one chain x1, y1, x2, y2, ..., so no basic move finds them.
The simplest is the double bridge of Fig. 4. Each of the moves here is two chains:

    the split, t1, t2, ...    a 2-opt or 3-opt move that gains, but leaves two cycles
    the join, u1, u2, ...     a 2-opt or 3-opt move that makes one tour of them again

Together they exchange at most five edges. The gain G carries over from the split to the join, and
must stay positive throughout. In each step, an added edge y leads from the chain's last node to one
of its candidates, a, and the removed edge x leads on from a to one of its tour neighbours, b.
"""

from __future__ import annotations

from typing import Callable

from reference.core.budget import Budget
from reference.core.jit import out_of_line
from reference.core.tours import positions_of
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour

_FEWEST_IN_A_JOIN = 2  # edges


class NonSequentialMove:
    """Helsgaun 2000, Sec. 4.3: the search for one improving non-sequential move.

    After `find` has succeeded, the move removes `k` edges. `t[:split]` holds the nodes of the split
    and `t[split:]` those of the join. The search does not change the tour.
    """

    def __init__(
        self,
        tour: WorkingTour,
        candidates: Candidates,
        may_break: Callable[[int, int], bool],
        largest: int = 5,
        is_barred_as_x1: Callable[[int, int], bool] = lambda a, b: False,
    ) -> None:
        self.tour = tour
        self.candidates = candidates
        self.may_break = may_break
        self.largest = largest  # the most edges in a move; with 4, only Fig. 4's move is left
        self.is_barred_as_x1 = is_barred_as_x1
        self.t: list[int] = []
        self.k = 0
        self.split = 0
        self._order = tour.tour.nodes()
        self._place = positions_of(self._order)
        # One of the two cycles is a single stretch of `_order`, which may wrap round its end.
        self._stretch_start = 0
        self._stretch_size = 0

    def find(self, start: int, budget: Budget) -> bool:
        """Helsgaun 2000, Sec. 4.3: try t1 = start, start + 1, ... until a move improves."""
        tour = self.tour
        for step in range(tour.n):
            t1 = (start + step) % tour.n
            for t2 in tour.neighbours(t1):
                # Sec. 4.2, rule 1: x1 must not be an edge of the best tour so far
                if self.is_barred_as_x1(t1, t2):
                    continue
                if self.may_break(t1, t2) and not budget.spent():
                    self.t = [t1, t2]
                    if self._extend_split(tour.edge_length(t1, t2)):
                        self.k = len(self.t) // 2
                        return True
        return False

    @out_of_line
    def _extend_split(self, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: add one y and one x to the split, in every way."""
        tour = self.tour
        t = self.t
        t1, last = t[0], t[-1]
        k = len(t) // 2 + 1  # the number of edges, once this call has removed one more
        nodes, lengths = self.candidates.nodes[last], self.candidates.lengths[last]
        for place in range(len(nodes)):
            a = nodes[place]
            G_i = G - lengths[place]
            if G_i <= 0:  # Sec. 3.1, criterion 3: the gain so far must stay positive
                continue
            if tour.has(last, a):  # Sec. 3.1, criterion 4: an added edge must be new
                continue
            for b in tour.neighbours(a):
                if not self._may_remove(a, b):
                    continue
                t.append(a)
                t.append(b)
                G_next = G_i + tour.edge_length(a, b)
                gain = G_next - tour.D.d(b, t1)
                if gain > 0 and self._leaves_two_cycles() and self._join(gain):
                    return True
                # A longer split must still leave room for a join.
                may_grow = k + 1 + _FEWEST_IN_A_JOIN <= self.largest
                if may_grow and self._extend_split(G_next):
                    return True
                del t[-2:]
        return False

    def _may_remove(self, a: int, b: int) -> bool:
        """Whether the tour edge (a, b) is free to go, and has not been removed already."""
        t = self.t
        for i in range(0, len(t), 2):
            if (t[i] == a and t[i + 1] == b) or (t[i] == b and t[i + 1] == a):
                return False
        return self.may_break(a, b)

    def _leaves_two_cycles(self) -> bool:
        """Whether closing up the split gives two cycles. If so, one is noted as the stretch."""
        tour = self.tour
        t1, last = self.t[0], self.t[-1]
        if last == t1 or tour.has(t1, last):  # the closing edge must be a new edge
            return False
        # The split cuts the tour into two or three pieces. A piece is closed if an added edge joins
        # its own two ends. If none is closed, we have a tour. If three are, we have three cycles.
        closed = tour.exchanges.closed_pieces(self.t, len(self.t) // 2)
        if len(closed) == 0 or len(closed) == 3:
            return False

        # A piece's ends follow the tour's direction, which may be the reverse of `_order`.
        first, final = closed[0]
        runs_backwards = self._order[self._place[first] - 1] != tour.tour.pred(first)
        if runs_backwards:
            first, final = final, first
        self._stretch_start = self._place[first]
        self._stretch_size = (self._place[final] - self._place[first]) % tour.n + 1
        return True

    def _is_in_stretch(self, v: int) -> bool:
        ahead = self._place[v] - self._stretch_start
        if ahead < 0:
            ahead += self.tour.n
        return ahead < self._stretch_size

    def _smaller_cycle(self) -> tuple[int, int]:
        """Its first place in `_order` and its size. On a tie, it is the cycle without node 0."""
        start, size = self._stretch_start, self._stretch_size
        other_size = self.tour.n - size
        if other_size < size or (other_size == size and self._is_in_stretch(0)):
            return start + size, other_size
        return start, size

    @out_of_line
    def _join(self, gain: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: try each edge (u1, u2) of the smaller cycle to begin a join."""
        tour = self.tour
        t = self.t
        self.split = len(t)
        start, size = self._smaller_cycle()
        for step in range(size):
            u1 = self._order[(start + step) % tour.n]
            for u2 in tour.neighbours(u1):
                if not self._may_remove(u1, u2):
                    continue
                t.append(u1)
                t.append(u2)
                if self._extend_join(gain + tour.edge_length(u1, u2)):
                    return True
                del t[-2:]
        return False

    @out_of_line
    def _extend_join(self, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: add one y and one x to the join, in every way."""
        tour = self.tour
        t = self.t
        u1, last = t[self.split], t[-1]
        k = len(t) // 2 + 1  # the edges of split and join, once this call has removed one more
        must_cross = len(t) == self.split + 2  # the join's first y leads to the other cycle
        nodes, lengths = self.candidates.nodes[last], self.candidates.lengths[last]
        for place in range(len(nodes)):
            a = nodes[place]
            if must_cross and self._is_in_stretch(a) == self._is_in_stretch(last):
                continue
            G_i = G - lengths[place]
            if G_i <= 0:  # Sec. 3.1, criterion 3: the gain so far must stay positive
                continue
            if tour.has(last, a):  # Sec. 3.1, criterion 4: an added edge must be new
                continue
            for b in tour.neighbours(a):
                if not self._may_remove(a, b):
                    continue
                t.append(a)
                t.append(b)
                G_next = G_i + tour.edge_length(a, b)
                improves = b != u1 and G_next > tour.D.d(b, u1)
                if improves and tour.exchanges.is_feasible(t, k, self.split):
                    return True
                if k < self.largest and self._extend_join(G_next):
                    return True
                del t[-2:]
        return False
