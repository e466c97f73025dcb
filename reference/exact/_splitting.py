"""Which edge to split a case on. Any free edge is correct, but a good one saves most of the work.

A good split raises the bounds of both halves. So a few edges are tried, with a short ascent in each
half. This is the strong branching of Applegate, Bixby, Chvátal and Cook.
"""

from __future__ import annotations

from math import isqrt
from typing import NamedTuple

from reference.core.budget import Budget
from reference.exact._ascent import Ascent, Pace
from reference.exact._cases import Bounder, Case

_IN_TRIAL = Pace(iterations=60, share=30, patience=2, inertia=85)
_TRIED_EDGES = 8
_WHOLE_GAP = 1000  # a gain is measured in thousandths of the gap
_LEAST_GAIN = 10  # is added to that of each half, so that a half without any does not decide alone
_IN_DOUBT = 6  # an edge is in doubt if one 1-tree in so many had it, and one in so many lacked it


class Split(NamedTuple):
    """The two halves, in the order in which to explore them."""

    edge: int
    first: Case
    second: Case


class Splitter:
    """Chooses splits, and remembers what each edge gained when it was tried."""

    def __init__(self, bounder: Bounder, budget: Budget) -> None:
        self._budget = budget
        self._bounder = bounder
        self._gains: dict[int, int] = {}

    def split(self, case: Case, free: list[int], found: Ascent) -> Split:
        """The first split tried that closes a half, or else the first of those that gain most."""
        tried = []
        for e in self._worth_trying(free, found):
            with_it = self._bounded(case._replace(forced=[e]))
            without_it = self._bounded(case._replace(removed=[e]))
            lower, higher = sorted([with_it, without_it], key=lambda half: half.w)
            gain = self._gain(case, lower, higher)
            self._gains[e] = (self._gains.get(e, gain) + gain) // 2
            if higher.w >= self._bounder.enough:
                return Split(e, higher, lower)
            tried.append((gain, Split(e, lower, higher)))  # a short tour is likelier in the lower
            if self._budget.spent():
                break
        _, best = max(tried, key=lambda pair: pair[0])
        return best

    def _worth_trying(self, free: list[int], found: Ascent) -> list[int]:
        """A few edges that came and went in the 1-trees of the ascent.

        Those that have never been tried come first, and then those that gained most before.
        """
        uses = found.uses()

        def rank(e: int) -> tuple[int, int]:
            doubt = min(uses.get(e, 0), found.iterations - uses.get(e, 0))
            is_in_doubt = _IN_DOUBT * doubt > found.iterations
            promise = self._gains.get(e, _WHOLE_GAP) if is_in_doubt else 0
            return -promise, -doubt

        return sorted(free, key=rank)[:_TRIED_EDGES]

    def _bounded(self, half: Case) -> Case:
        """The same half, with the penalties and the bound of a short ascent."""
        found = self._bounder.ascend(half, _IN_TRIAL)
        if found is None:
            return half._replace(w=max(half.w, self._bounder.enough))
        return half._replace(pi=found.best.pi, w=max(half.w, found.best.w))

    def _gain(self, case: Case, *halves: Case) -> int:
        """The geometric mean of the shares of the gap that the two halves close."""
        gap = max(1, self._bounder.enough - case.w)
        one, other = [_WHOLE_GAP * min(half.w - case.w, gap) // gap for half in halves]
        return isqrt((one + _LEAST_GAIN) * (other + _LEAST_GAIN))
