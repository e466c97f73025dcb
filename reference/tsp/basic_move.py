"""The basic move of the modified algorithm: a sequential k-opt move, with k = 5 in the paper."""

from __future__ import annotations

from reference.core.tours import EdgeSet
from reference.tsp.candidates import Candidates
from reference.tsp.working_tour import WorkingTour


class BasicMove:
    """Helsgaun 2000, Sec. 4.3: the search for one basic move. It does not change the tour."""

    def __init__(
        self, tour: WorkingTour, candidates: Candidates, k: int, protected: EdgeSet | None = None
    ) -> None:
        self.tour, self.candidates, self.k = tour, candidates, k
        self.protected = protected  # the shortest tour, under the extra rule of Sec. 6.1
        self.included: set[int] = set()  # the edges that the current chain of moves has added
        self.t = [0] * (2 * k)
        self.best: list[int] = []
        self.best_G = 0
        self._removed = [False] * (2 * tour.n)  # by slot: see WorkingTour

    def find(self, t1: int, t2: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: search on from the broken edge (t1, t2), with gain G so far.

        Returns True at the first move that shortens the tour. Otherwise the result is the first
        feasible k-opt move with the highest gain. The move is left in `best`, which is empty if
        there is none, and its gain before the tour is closed in `best_G`.
        """
        self.t[0], self.t[1] = t1, t2
        self.best = []
        return self._search_without(t1, t2, 1, G)

    def _search_without(self, a: int, b: int, i: int, G: int) -> bool:
        here, there = self.tour.slot(a, b), self.tour.slot(b, a)
        self._removed[here] = self._removed[there] = True
        found = self._search(i, G)
        self._removed[here] = self._removed[there] = False
        return found

    def _search(self, i: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: try each y_i in candidate order, with both x_(i+1)."""
        last = self.t[2 * i - 1]
        nodes, lengths = self.candidates.nodes[last], self.candidates.lengths[last]
        for place in range(len(nodes)):
            a, G_i = nodes[place], G - lengths[place]
            # Sec. 3.1, criteria 3-4
            if G_i > 0 and not self.tour.has(last, a):
                if self._break(i, a, 2 * a, G_i) or self._break(i, a, 2 * a + 1, G_i):
                    return True
        return False

    def _break(self, i: int, a: int, slot: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: remove x_(i+1) = (a, b); close up, go deeper or keep as best."""
        if self._removed[slot]:
            return False
        tour, t = self.tour, self.t
        b, G = tour.link[slot], G + tour.link_length[slot]
        # Sec. 3.1, criterion 1
        t[2 * i], t[2 * i + 1] = a, b
        # Sec. 5.2, technique 2
        if G > tour.D.at_least(t[0], b) and G > tour.D.d(t[0], b) and b != t[0]:
            # Sec. 3.1, criterion 2
            if tour.exchanges.is_feasible(t, i + 1):
                self.best, self.best_G = t[: 2 * i + 2], G
                return True
        if i + 1 < self.k:
            return self._search_without(a, b, i + 1, G)
        if (G > self.best_G or not self.best) and b != t[0] and self._may_be_last(a, b):
            if tour.exchanges.is_feasible(t, i + 1):
                self.best, self.best_G = t[:], G
        return False

    def _may_be_last(self, a: int, b: int) -> bool:
        """Helsgaun 2000, Sec. 4.2: may (a, b) be the last edge that a non-gainful move removes?"""
        # Sec. 4.2, rule 2
        if self._key(a, b) in self.included:
            return False
        # Sec. 6.1, rule 1
        return self.protected is None or not self.protected.has(a, b)

    def make_best(self) -> None:
        t = self.best
        self.tour.make(t, len(t) // 2)
        for i in range(1, len(t) - 1, 2):
            self.included.add(self._key(t[i], t[i + 1]))

    def _key(self, a: int, b: int) -> int:
        return min(a, b) * self.tour.n + max(a, b)
