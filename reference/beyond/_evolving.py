"""The search by edge assembly crossover, sized to the effort or to the time limit.

A population starts from random walks, each improved by `_descent.py`, and evolves until no tour
gets shorter any more (`_population.py`). More tours give a better result, in more time. So the
effort sets their number. Under a time limit, a population gets as many tours as can be made in a
share of the time. Unless the problem is large, a small population comes first, for an early result.
The best tour of each population is merged into the best so far (`partition.py`).
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.beyond._children import Parent
from reference.beyond._descent import descended
from reference.beyond._nearby import Nearby
from reference.beyond._population import Population
from reference.beyond.effort import AutoParameters
from reference.beyond.partition import merged
from reference.core.budget import ENDLESS, Budget
from reference.core.context import Context
from reference.core.costs import Costs
from reference.core.rng import Random
from reference.tsp.construction import Walk

# Numbers of tours in a population.
_DEFAULT_SIZE = 60  # at an effort of 100
_FIRST_SIZE = 16  # under a time limit
_LEAST_SIZE = 10
_MOST_SIZE = 300
_LEAST_TO_HALVE = 5
_GROWTH = 10  # each population has at most this many times the tours of the last

_EARLY_RESULT_UP_TO = 3000  # nodes; beyond them even a small population takes too much of the time
_MOST_NODES = 2 * 10**6  # in all tours together, which keeps them within about 64 MB
_PATIENCE = 4  # generations in a row without a shorter tour that end a population
_STAGE_SHARE = 0.7  # of the time that is left, before a population is halved
_SKIP_ODDS = 3  # a walk passes over one in this many of the neighbours that it could go to


@dataclass(frozen=True)
class Evolution:
    """What all runs share. `start` is a first tour, and no tour costs less than `bound`."""

    costs: Costs
    near: Nearby
    start: list[int]
    bound: int | None = None

    def run(self, p: AutoParameters, context: Context) -> list[int]:
        """Evolve one population after another, until the effort or the time is used up."""
        n = self.costs.n
        given = [self.start]  # only the first population gets them, so that later ones differ
        if context.initial:
            given.insert(0, descended(context.initial, self.near, context.budget))
        best = min(given, key=self.costs.tour_cost)

        fills_time = p._fills_time(context)
        tours_left = p.steps(_DEFAULT_SIZE, context)  # unlimited if it fills the time
        size = _FIRST_SIZE if fills_time and n <= _EARLY_RESULT_UP_TO else tours_left
        context.phase("crossover")
        while tours_left > 0 and not self._is_done(self.costs.tour_cost(best), context):
            size = min(size, tours_left, _MOST_SIZE, _MOST_NODES // n)
            time = context.budget.share(founding_share(n)) if fills_time else ENDLESS
            tours = self._founders(given, size, time, context)
            population = Population(tours, self.near, context.rng)
            self._evolve(population, self.costs.tour_cost(best), fills_time, context)
            best = merged(self.costs, best, population.shortest().order)
            tours_left -= size
            size *= _GROWTH
            given = []
        return best

    def _is_done(self, cost: int, context: Context) -> bool:
        return context.reaches_target(cost) or cost == self.bound or context.budget.spent()

    def _founders(
        self, given: list[list[int]], size: int, time: Budget, context: Context
    ) -> list[Parent]:
        """The given tours, and new ones until there are `size` of them or their `time` is up."""
        tours = list(given)
        while len(tours) < _LEAST_SIZE or (len(tours) < size and not time.spent()):
            tours.append(self.new_tour(context.rng, context.budget))
            if context.budget.spent():
                break
        return [Parent(nodes, self.costs.tour_cost(nodes)) for nodes in tours]

    def new_tour(self, rng: Random, budget: Budget) -> list[int]:
        """A random walk, mostly to the nearest open neighbour, and a descent from it."""
        walk = Walk(self.costs, rng.below(self.costs.n))
        while walk.waiting:
            walk.go_to(self._next_node(walk, rng))
        return descended(walk.nodes, self.near, budget)

    def _next_node(self, walk: Walk, rng: Random) -> int:
        choice = None
        for v in self.near.nodes[walk.nodes[-1]]:
            if walk.is_open(v):
                choice = v
                if rng.below(_SKIP_ODDS) > 0:
                    break
        return walk.random_open(rng) if choice is None else choice

    def _evolve(
        self, population: Population, best_cost: int, fills_time: bool, context: Context
    ) -> None:
        """Make generations until the population has settled. It is halved as time gets short."""
        best_cost = min(best_cost, population.shortest().cost)
        stage = context.budget.share(_STAGE_SHARE)
        idle = 0  # generations in a row
        while idle < _PATIENCE and not self._is_done(best_cost, context):
            before = population.total_cost()
            for tour in population.generation():
                best_cost = min(best_cost, tour.cost)
                if context.budget.spent():
                    break
            idle = 0 if population.total_cost() < before else idle + 1
            if fills_time and len(population.tours) >= _LEAST_TO_HALVE and stage.spent():
                population.keep_better_half()
                stage = context.budget.share(_STAGE_SHARE)


def founding_share(n: int) -> float:
    """The share of its time that a population needs for its first tours, by our measurements.

    The generations take the rest, and their number grows with the number of nodes.
    """
    return 1 / (3 + n / 700)
