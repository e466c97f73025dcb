"""The basic move of the modified algorithm: a sequential k-opt move, with k = 5 in the paper."""

from __future__ import annotations

from reference.core.tours import EdgeSet
from reference.tsp.candidates import Candidates
from reference.tsp.chains import Chains
from reference.tsp.working_tour import WorkingTour

_BATCH = 64  # chains extended at a time: the last level is never held whole


class BasicMove:
    """Helsgaun 2000, Sec. 4.3: the search for one basic move. It does not change the tour."""

    def __init__(
        self, tour: WorkingTour, candidates: Candidates, k: int, protected: EdgeSet | None = None
    ) -> None:
        self.tour, self.candidates, self.k = tour, candidates, k
        self.protected = protected  # the shortest tour, under the extra rule of Sec. 6.1
        self.included: set[int] = set()  # the edges that the current chain of moves has added
        self.best: list[int] = []
        self.best_G = 0
        self._chains = Chains(tour, candidates, k)

    def find(self, t1: int, t2: int, G: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: search on from the broken edge (t1, t2), with gain G so far.

        Tries all 2-opt moves, then all 3-opt moves, and so on, and returns True at the first that
        shortens the tour. Failing that, the result is the first k-opt move with the highest gain.
        The move is left in `best`, which is empty if there is none, and its gain before the tour
        is closed in `best_G`.
        """
        self._chains.begin(t1, t2, G)
        self.best = []
        first, end, size, i = 0, 1, 1, 2
        while first < end:
            batch_end = min(first + _BATCH, end)
            grown = self._chains.extend(first, batch_end, i - 1, size)
            if self._closes_with_gain(size, grown, i):
                return True
            first = batch_end
            if i == self.k:
                self._keep_best(size, grown)
            elif first == end:
                end, size, i = grown, grown, i + 1
            else:
                size = grown
        return False

    def _closes_with_gain(self, first: int, end: int, i: int) -> bool:
        """Helsgaun 2000, Sec. 4.3: stop as soon as a close-up improves the tour."""
        chains, link, D = self._chains, self.tour.link, self.tour.D
        t1 = chains.x[0] >> 1
        for q in range(first, end):
            G, last = chains.G[q], link[chains.x[q]]
            # Sec. 5.2, technique 2
            if D.at_least(t1, last) < G and D.d(t1, last) < G:
                # Sec. 3.1, criterion 2
                if chains.cycles(q, i) == 1:
                    self.best, self.best_G = chains.t(q, i), G
                    return True
        return False

    def _keep_best(self, first: int, end: int) -> None:
        """Helsgaun 2000, Sec. 4.3: the feasible k-opt move that has gained most so far."""
        chains, best, best_G = self._chains, -1, self.best_G if self.best else 0
        for q in range(first, end):
            if chains.G[q] > best_G and chains.cycles(q, self.k) == 1:
                if self._may_be_last(chains.x[q] >> 1, self.tour.link[chains.x[q]]):
                    best, best_G = q, chains.G[q]
        if best >= 0:
            self.best, self.best_G = chains.t(best, self.k), best_G

    def _may_be_last(self, a: int, b: int) -> bool:
        """Helsgaun 2000, Sec. 4.2: may (a, b) be the last edge that a non-gainful move removes?"""
        # Sec. 4.2, rule 2
        if a * self.tour.n + b in self.included:
            return False
        # Sec. 6.1, rule 1
        return self.protected is None or not self.protected.has(a, b)

    def make_best(self) -> None:
        t, n = self.best, self.tour.n
        self.tour.make(t, len(t) // 2)
        for i in range(1, len(t) - 1, 2):
            self.included.add(t[i] * n + t[i + 1])
            self.included.add(t[i + 1] * n + t[i])
