"""The tuned twin of `basic_move.py`: the same moves, found in the way that PyPy runs fastest.

Read `basic_move.py` first. It is the definition, and the tests hold whole traces of the two equal.

The recursion there builds the short chains of edges anew for each longer move. Here each chain is
built once, level by level: all chains of two removed edges, then all of three, and so on.
`chains.py` holds them, numbered in the order in which the recursion meets them.
"""

from __future__ import annotations

from reference.core.budget import ENDLESS, Budget
from reference.core.tours import EdgeSet
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates
from reference.tsp.chains import LONGEST_CHAIN, Chains
from reference.tsp.working_tour import WorkingTour

_BATCH = 64  # chains that are extended at a time, so that the last level is never held whole
_ALWAYS_QUICK = 4096  # with more chains than this, a search must watch the time limit


class TunedMove(BasicMove):
    """A `BasicMove` with a faster `find`, for k from 2 to `LONGEST_CHAIN`."""

    def __init__(
        self,
        tour: WorkingTour,
        candidates: Candidates,
        k: int,
        protected: EdgeSet | None = None,
        strict: bool = True,
        budget: Budget = ENDLESS,
    ) -> None:
        if k > LONGEST_CHAIN:
            raise ValueError(f"only BasicMove can exchange more than {LONGEST_CHAIN} edges")
        super().__init__(tour, candidates, k, protected, budget, strict)
        self._chains = Chains(tour, candidates, k)

    def find(self, t1: int, t2: int, G: int) -> bool:
        """Search for a basic move from t1, and find the same one as `BasicMove.find`."""
        self.best, self.best_G = [], 0
        self._chains.begin(t1, t2, G)
        r = 2  # the number of edges that the new chains remove
        first, end = 0, 1  # the chains of r - 1 edges that are still to be extended
        size = 1  # the number of chains that are kept
        while first < end:
            if size > _ALWAYS_QUICK and self._budget.spent():
                self.best, self.best_G = [], 0
                return False
            batch_end = min(first + _BATCH, end)
            grown = self._chains.extend(first, batch_end, r - 1, size)
            first = batch_end
            if self._closes_with_gain(size, grown, r):
                return True
            if r == self.k:
                self._keep_most_promising(size, grown)  # the next batch overwrites these chains
            else:
                size = grown
                if first == end:  # this level is complete, and is the next to be extended
                    end = size
                    r += 1
        return False

    def _closes_with_gain(self, first: int, end: int, r: int) -> bool:
        """Helsgaun 2000, Sec. 5.2: take the first of these chains that improves the tour."""
        chains = self._chains
        D = self.tour.D
        t1 = chains.tail(0)
        for q in range(first, end):
            G = chains.G[q]
            t_2r = chains.head(q)
            # Sec. 5.2, technique 2: a cheap lower bound on the closing edge rules out most chains
            if D.at_least(t1, t_2r) < G and D.d(t1, t_2r) < G:
                is_tour = chains.cycles(q, r) == 1
                if is_tour and self._may_be_last(chains.tail(q), t_2r, improves=True):
                    self.best, self.best_G = chains.t(q, r), G
                    return True
        return False

    def _keep_most_promising(self, first: int, end: int) -> None:
        """Keep the feasible chain with the highest gain, if it beats `best`."""
        chains = self._chains
        best, best_G = -1, self.best_G
        for q in range(first, end):
            if chains.G[q] > best_G and chains.cycles(q, self.k) == 1:
                if self._may_be_last(chains.tail(q), chains.head(q), improves=False):
                    best, best_G = q, chains.G[q]
        if best >= 0:
            self.best, self.best_G = chains.t(best, self.k), best_G
