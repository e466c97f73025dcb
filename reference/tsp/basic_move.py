"""The basic move of the modified algorithm: a sequential k-opt move, with k = 5 in the paper.

A move walks from node to node, and in turn removes an edge of the tour and adds one that is not in
it. The nodes are t1, t2, t3, ..., the removed edges are x1, x2, ..., and the added edges are y1,
y2, ... In general x_i = (t_2i-1, t_2i) and y_i = (t_2i, t_2i+1). This is a 5-opt move:

    t1 -x1- t2 -y1- t3 -x2- t4 -y2- t5 -x3- t6 -y3- t7 -x4- t8 -y4- t9 -x5- t10 -y5- t1

The last added edge leads back to t1, and so "closes up" the move. The gain G_i is the length of
x1, ..., x_i minus the length of y1, ..., y_i. Lengths are those of the transformed matrix D.

The search looks for a move that shortens the tour. If there is none, it offers the most promising
k-opt move, and `trial.improve_from` goes on from there.

This module is the definition. `tuned_move.py` finds the same moves faster, and runs unless
`tuned=false` is set.
"""

from __future__ import annotations

from reference.core.budget import ENDLESS, Budget
from reference.core.costs import Edge
from reference.core.tours import EdgeSet, edge
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour

# A search this deep is always short. A deeper one can outlast a time limit, and must watch it.
_ALWAYS_SHORT = 5
_ALWAYS_SHORT_WITH_MANY = 3  # the same, where a node has many candidates
_MANY_CANDIDATES = 10


class BasicMove:
    """Helsgaun 2000, Sec. 4.3: the search for one basic move of up to k edges, for any k from 2.

    `find` leaves the nodes t1, t2, ... of its move in `best`, and in `best_G` the gain before the
    move is closed up. It does not change the tour; `make_best` does.
    """

    def __init__(
        self,
        tour: WorkingTour,
        candidates: Candidates,
        k: int,
        protected: EdgeSet | None = None,
        budget: Budget = ENDLESS,
        strict: bool = True,
    ) -> None:
        self.tour = tour
        self.candidates = candidates
        self.k = k
        self.protected = protected  # the shortest tour, if the extra rule of Sec. 6.1 applies
        # Whether Sec. 4.2 also binds improving moves (rule 2) and non-sequential ones (rule 1).
        self.strict = strict
        self.included: set[Edge] = set()  # the edges that the current chain of moves has added
        self.best: list[int] = []
        self.best_G = 0
        self._budget = budget
        has_many = candidates.most > _MANY_CANDIDATES
        self._always_short = _ALWAYS_SHORT_WITH_MANY if has_many else _ALWAYS_SHORT

    def find(self, t1: int, t2: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: search for a move that begins by removing x1 = (t1, t2).

        G is the gain that the removal brings: the length of x1, plus what earlier moves of the
        chain have gained or lost. Returns True if the move in `best` leaves the tour shorter than
        it was before the chain. Otherwise `best` is the most promising k-opt move, or is empty.
        """
        self.best, self.best_G = [], 0
        # Sec. 4.3 does not say in which order to try the moves. As in Sec. 3.1, the number
        # of edges ascends: all 2-opt moves come first, then all 3-opt moves, and so on.
        for r in range(2, self.k + 1):
            if self._extend([t1, t2], [edge(t1, t2)], G, r):
                return True
        return False

    def _extend(self, t: list[int], X: list[Edge], G: int, r: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: try every way to go on to an r-opt move, until one improves.

        So far the move has the nodes t = [t1, ..., t_2i], and has removed X = [x1, ..., x_i].
        G is G_i-1 plus the length of x_i. This call chooses y_i and x_i+1: t3 and t4 in the first
        call, t5 and t6 in the second, and so on up to t9 and t10 in a 5-opt move.
        """
        i = len(X)
        if i == r:
            return self._close_up(t, G)
        if i >= self._always_short and self._budget.spent():
            return False

        d = self.tour.D.d
        t_2i = t[-1]
        # Sec. 3.1, criterion 1: y_i begins where x_i ends
        for t_2i_plus_1 in self.candidates.nodes[t_2i]:
            y_i = edge(t_2i, t_2i_plus_1)
            G_i = G - d(*y_i)
            if G_i <= 0:  # Sec. 3.1, criterion 3: the gain so far must stay positive
                continue
            # Sec. 3.1, criterion 4: X and Y are disjoint. Every x is a tour edge, so no y may be.
            # For the closing edge, and between moves, Sec. 4.2 relaxes this to its rule 2.
            if self.tour.has(*y_i):
                continue

            # Sec. 3.1, criterion 1: x_i+1 begins where y_i ends
            for t_2i_plus_2 in self.tour.neighbours(t_2i_plus_1):
                x_next = edge(t_2i_plus_1, t_2i_plus_2)
                if x_next in X:  # an edge can be removed only once
                    continue
                t_next = [*t, t_2i_plus_1, t_2i_plus_2]
                if self._extend(t_next, [*X, x_next], G_i + d(*x_next), r):
                    return True
        return False

    def _close_up(self, t: list[int], G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: join t_2r to t1, and say whether that improves the tour."""
        r = len(t) // 2
        t1, t_2r = t[0], t[-1]
        # Sec. 3.1, criterion 2: closing up must give one tour, and not several cycles
        # The original asks that of every x from x3 on. Sec. 4.3 allows any sequential 5-opt move,
        # so here it is asked only of the last x.
        if not self.tour.exchanges.is_feasible(t, r):
            return False

        G_r = G - self.tour.D.d(t_2r, t1)
        improves = G_r > 0
        if not self._may_be_last(t[-2], t_2r, improves):
            return False
        if improves:  # the search stops at the first move that improves the tour
            self.best, self.best_G = t, G
            return True

        # Sec. 4.3 does not say which move to make when none improves. The next move of the chain
        # will remove the closing edge again, so we take the one that has gained most without that
        # edge, and on ties the first.
        if r == self.k and G > self.best_G:
            self.best, self.best_G = t, G
        return False

    def _may_be_last(self, a: int, b: int, improves: bool) -> bool:
        """Helsgaun 2000, Sec. 4.2: whether a move may remove (a, b) last."""
        if improves and not self.strict:
            return True
        # Sec. 4.2, rule 2: not if this chain of moves has added it, or the chain might never end
        if edge(a, b) in self.included:
            return False
        # Sec. 6.1, rule 1: on request, not if the shortest tour has it, unless the move improves
        return improves or self.protected is None or not self.protected.has(a, b)

    def make_best(self) -> None:
        """Helsgaun 2000, Sec. 4.2: make the move in `best`, and note y1, ..., y_r-1 for rule 2."""
        t = self.best
        r = len(t) // 2
        self.tour.make(t, r)
        for i in range(1, r):
            y_i = edge(t[2 * i - 1], t[2 * i])  # t counts from 0, so t_2i is t[2 * i - 1]
            self.included.add(y_i)
