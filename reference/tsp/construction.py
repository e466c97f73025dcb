"""Tours built node by node: Helsgaun's initial tour, the nearest neighbour tour, a random tour.

Each starts at one node, and goes from the current node i to a node j that has not been chosen yet.
They differ only in how they choose j. Helsgaun's follows the best tour so far where that tour is
likely to be right, and chooses at random elsewhere. So each trial starts near the best tour, but in
a different place.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.rng import Random
from reference.tsp.constraints import Constrained

_NONE = -1  # in the place of a node
_CHOSEN = -1  # in the place of a place in the waiting list
_HASTY_SCAN = 8  # the nodes that nearest neighbour looks at, once its time is up


class Walk:
    """A growing path, `nodes`, that follows fixed edges wherever it meets them.

    `waiting` lists the nodes that have not been chosen yet, at first in ascending order. When one
    is chosen, the last of the list takes its place.
    """

    def __init__(self, costs: Costs, first: int) -> None:
        self._constraints = costs if isinstance(costs, Constrained) else None
        self.nodes: list[int] = []
        self.waiting = list(range(costs.n))
        self._place = list(range(costs.n))  # of each node in `waiting`
        self.go_to(self._end_of_fixed_path(first))

    def _partners(self, v: int) -> Sequence[int]:
        return () if self._constraints is None else self._constraints.fixed[v]

    def _end_of_fixed_path(self, first: int) -> int:
        """A walk cannot begin between two fixed edges, so it begins where they lead."""
        previous, v = _NONE, first
        while len(self._partners(v)) == 2:
            a, b = self._partners(v)
            following = b if a == previous else a
            previous, v = v, following
            if v == first:  # the fixed edges are a whole tour
                break
        return v

    def is_open(self, j: int) -> bool:
        """Whether the walk may go to j next."""
        if self._place[j] == _CHOSEN:
            return False
        if self._constraints is None:
            return True
        return len(self._partners(j)) < 2 and self._constraints.allows(self.nodes[-1], j)

    def go_to(self, j: int) -> None:
        """Go to j, and from there along fixed edges as far as they lead."""
        while j != _NONE:
            self._take_from_waiting(j)
            self.nodes.append(j)
            j = self._waiting_partner(j)

    def _take_from_waiting(self, j: int) -> None:
        place = self._place[j]
        last = self.waiting.pop()
        if last != j:
            self.waiting[place] = last
            self._place[last] = place
        self._place[j] = _CHOSEN

    def _waiting_partner(self, v: int) -> int:
        for partner in reversed(self._partners(v)):
            if self._place[partner] != _CHOSEN:
                return partner
        return _NONE

    def random_open(self, rng: Random) -> int:
        """Draw from the waiting nodes until one is open."""
        j = rng.choice(self.waiting)
        while not self.is_open(j):
            j = rng.choice(self.waiting)
        return j


def initial_tour(
    costs: Costs, candidates: Matrix, is_preferred: Callable[[int, int], bool], rng: Random
) -> list[int]:
    """Helsgaun 2000, Sec. 4.4: the tour that a trial starts from.

    `is_preferred(i, j)` says whether a candidate edge has alpha 0 and is in the best tour.
    """
    # Sec. 4.4, step 1: begin at a random node
    walk = Walk(costs, rng.below(costs.n))
    while walk.waiting:
        i = walk.nodes[-1]
        # Sec. 4.4, step 2: choose j at random, from the best of three kinds that is on offer
        open_candidates = [j for j in candidates[i] if walk.is_open(j)]
        preferred = [j for j in open_candidates if is_preferred(i, j)]
        if preferred:
            j = rng.choice(preferred)
        elif open_candidates:
            j = rng.choice(open_candidates)
        else:
            j = walk.random_open(rng)
        # Sec. 4.4, step 3: go on from j, until all nodes are chosen
        walk.go_to(j)
    return walk.nodes


def random_tour(costs: Costs, rng: Random) -> list[int]:
    """Helsgaun 2000, Sec. 4.4: the original algorithm starts from a random tour."""
    walk = Walk(costs, rng.below(costs.n))
    while walk.waiting:
        walk.go_to(walk.random_open(rng))
    return walk.nodes


def nearest_neighbour_tour(
    costs: Costs, first: int, budget: Budget, nearest: Sequence[Sequence[int]] | None = None
) -> list[int]:
    """Helsgaun 2000, Sec. 2.2.2: always go to the nearest unvisited node, on ties to the lowest.

    Lists of each node's `nearest` nodes spare most of the scans over all that are waiting.
    """
    walk = Walk(costs, first)
    while walk.waiting:
        j = _NONE
        if nearest:
            j = _first_open(walk, nearest[walk.nodes[-1]])
        if j == _NONE and budget.spent():
            j = _nearest_open(costs, walk, walk.waiting[-_HASTY_SCAN:])
        if j == _NONE:
            j = _nearest_open(costs, walk, walk.waiting)
        walk.go_to(j)
    return walk.nodes


def _first_open(walk: Walk, nodes: Sequence[int]) -> int:
    for j in nodes:
        if walk.is_open(j):
            return j
    return _NONE


def _nearest_open(costs: Costs, walk: Walk, nodes: list[int]) -> int:
    i = walk.nodes[-1]
    best, best_cost = _NONE, 0
    for j in nodes:
        cost = costs.cost(i, j)
        is_better = best == _NONE or cost < best_cost or (cost == best_cost and j < best)
        if is_better and walk.is_open(j):
            best, best_cost = j, cost
    return best
