"""Annealing walks for orienteering where edges are missing, or detours are shorter than edges.

There, no single vertex may fit into a route although several together do. So these walks change a
route by the detours and chains of `_route_moves`. A walk may pass the length limit L at a price,
which rises while the route is too long and falls while it is not. That lets it take a good detour
first, and find the room for it afterwards.
"""

from __future__ import annotations

from reference.beyond._network import Network
from reference.beyond._route_moves import Draft, Moves
from reference.core.context import Context
from reference.grasp.method import Grasp
from reference.grasp.orienteering import OrienteeringProblem

_MEAN_SCORE = 2**10  # scores are scaled so that the positive ones have this mean
_GRAINS = 2**16  # lengths are priced in at most this many parts of L
_PRICE_PRECISION = 2**16
_PRICE_STEP = 64  # a step changes the price by one part in this many
_LOWEST_PRICE = _PRICE_STEP
_HIGHEST_PRICE = 2**40
_PULL = 4  # length within the limit costs the price divided by this

_DETOUR_ODDS = 8  # one step in this many is a detour
_OVERSHOOT = 2  # a route may pass L by one part in this many
_OPENING_DETOURS = 10  # are tried on the empty route, and taken whatever they are worth

# Percentages of a mean score. A walk's heat is the most that a step may lose, and falls to 0.
_LEAST_HEAT = 30
_MOST_HEAT = 150
_PROMISE = 300  # the links of a chain may lose up to this much more


class Rerouting:
    """One walk, under the given score of each vertex. It offers its routes to the archive."""

    def __init__(
        self,
        model: OrienteeringProblem,
        network: Network,
        scores: list[int],
        archive: Grasp,
        context: Context,
    ) -> None:
        self.model = model
        self.archive = archive
        self.context = context
        self.rng = context.rng
        positive = [scores[v] for v in network.in_reach if scores[v] > 0] or [1]
        scaled = [score * _MEAN_SCORE * len(positive) // sum(positive) for score in scores]
        self.moves = Moves(network, scaled, context.rng)
        self.grain = 1 + model.L // _GRAINS
        # At first, the whole of L costs as much as all the scores.
        all_scores = _MEAN_SCORE * len(positive)
        self.price = _PRICE_PRECISION * all_scores // (1 + model.L // self.grain)
        self.longest = model.L + model.L // _OVERSHOOT
        self.good_worth = 0  # the least that this step's new route may be worth
        self.promising_worth = 0  # the same for the links of its chain

    def walk(self, nodes: list[int], steps: int) -> None:
        """Anneal from the route through these vertices."""
        rng = self.rng
        x = self.moves.measured(nodes)
        if nodes == self.model.shortest.nodes:
            x = self._opened(x)
        heat = _MEAN_SCORE * rng.between(_LEAST_HEAT, _MOST_HEAT) // 100
        for steps_left in range(steps, 0, -1):
            if self.context.budget.spent():
                return
            tolerance = rng.between(0, rng.between(0, heat * steps_left // steps))
            self.good_worth = self._worth(x.score, x.length) - tolerance
            self.promising_worth = self.good_worth - rng.below(_MEAN_SCORE * _PROMISE // 100)
            if rng.below(_DETOUR_ODDS) == 0:
                y = self.moves.detour(x, self.longest)
            else:
                y = self.moves.chain(x, self._is_good, self._is_promising)
            if y is not None:
                self._offer(y)
                if self._is_good(y.score, y.length):
                    x = y
            self._adjust_price(x)

    def _opened(self, x: Draft) -> Draft:
        """Lengthen the route by random detours, so that walks begin in different regions."""
        for _ in range(_OPENING_DETOURS):
            y = self.moves.detour(x, self.model.L)
            if y is not None and y.length > x.length:
                x = y
                self._offer(x)
        return x

    def _worth(self, score: int, length: int) -> int:
        """The score less the price of the length. Most of that is for the part beyond L."""
        excess = max(0, length - self.model.L)
        grains = (excess + length // _PULL) // self.grain
        return score - self.price * grains // _PRICE_PRECISION

    def _is_good(self, score: int, length: int) -> bool:
        return length <= self.longest and self._worth(score, length) >= self.good_worth

    def _is_promising(self, score: int, length: int) -> bool:
        return length <= self.longest and self._worth(score, length) >= self.promising_worth

    def _adjust_price(self, x: Draft) -> None:
        change = 1 + self.price // _PRICE_STEP
        if x.length > self.model.L:
            self.price = min(self.price + change, _HIGHEST_PRICE)
        else:
            self.price = max(self.price - change, _LOWEST_PRICE)

    def _offer(self, x: Draft) -> None:
        if x.length <= self.model.L:
            self.archive.offer(self.model.route(x.nodes))
