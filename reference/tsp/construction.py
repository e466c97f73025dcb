"""Tours built node by node: Helsgaun's initial tour, the nearest neighbour tour, a random tour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.rng import Random
from reference.tsp.constraints import Constrained


class Walk:
    """A growing path that follows fixed edges wherever it meets them.

    `waiting` lists the nodes not chosen yet, at first in ascending order. When one is chosen, the
    last of the list takes its place.
    """

    def __init__(self, costs: Costs, first: int) -> None:
        self._constraints = costs if isinstance(costs, Constrained) else None
        self.nodes: list[int] = []
        self.waiting, self._place = list(range(costs.n)), list(range(costs.n))
        self.go_to(self._end_of_fixed_path(first))

    def _end_of_fixed_path(self, first: int) -> int:
        v, previous = first, -1
        while self._constraints and len(self._constraints.fixed[v]) == 2:
            a, b = self._constraints.fixed[v]
            v, previous = (b if a == previous else a), v
            if v == first:
                break
        return v

    def is_open(self, j: int) -> bool:
        """Whether the walk may go to j next."""
        if self._place[j] < 0 or self._constraints is None:
            return self._place[j] >= 0
        return len(self._constraints.fixed[j]) < 2 and self._constraints.allows(self.nodes[-1], j)

    def go_to(self, j: int) -> None:
        while j >= 0:
            last = self.waiting.pop()
            if last != j:
                self.waiting[self._place[j]], self._place[last] = last, self._place[j]
            self._place[j] = -1
            self.nodes.append(j)
            partners, j = self._constraints.fixed[j] if self._constraints else (), -1
            for partner in partners:
                if self._place[partner] >= 0:
                    j = partner

    def random_open(self, rng: Random) -> int:
        j = rng.choice(self.waiting)
        while not self.is_open(j):
            j = rng.choice(self.waiting)
        return j


def initial_tour(
    costs: Costs, candidates: Matrix, is_preferred: Callable[[int, int], bool], rng: Random
) -> list[int]:
    """Helsgaun 2000, Sec. 4.4: `is_preferred` tells the edges with alpha 0 in the best tour."""
    # Sec. 4.4, step 1
    walk = Walk(costs, rng.below(costs.n))
    # Sec. 4.4, step 3
    while walk.waiting:
        # Sec. 4.4, step 2
        i = walk.nodes[-1]
        possible = [j for j in candidates[i] if walk.is_open(j)]
        choices = [j for j in possible if is_preferred(i, j)] or possible
        walk.go_to(rng.choice(choices) if choices else walk.random_open(rng))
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
    """Helsgaun 2000, Sec. 2.2.2: always go to the nearest unvisited node; ties to the lowest.

    Lists of `nearest` nodes spare most scans. Out of time, a scan looks at a few nodes only.
    """
    walk = Walk(costs, first)
    while walk.waiting:
        i = walk.nodes[-1]
        j = next((j for j in nearest[i] if walk.is_open(j)), -1) if nearest else -1
        if j < 0 and budget.spent():
            j = _nearest_open(costs, walk, walk.waiting[-8:])
        walk.go_to(j if j >= 0 else _nearest_open(costs, walk, walk.waiting))
    return walk.nodes


def _nearest_open(costs: Costs, walk: Walk, nodes: list[int]) -> int:
    i, best, best_cost = walk.nodes[-1], -1, 0
    for j in nodes:
        cost = costs.cost(i, j)
        if (best < 0 or cost < best_cost or (cost == best_cost and j < best)) and walk.is_open(j):
            best, best_cost = j, cost
    return best
