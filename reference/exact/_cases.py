"""A case of branch and bound, and how it is bounded against the best tour so far."""

from __future__ import annotations

from typing import NamedTuple

from reference.core.context import Context
from reference.core.problems import TSP
from reference.exact._ascent import SHORT_LENGTH, Ascent, Pace, ascent
from reference.exact._blossoms import Blossom
from reference.exact._graph import Graph
from reference.exact._one_trees import OneTrees

_LEAST_PRECISION = 100
_SAMPLED_EDGES = 1000
_SHORT_ONE_IN = 20  # an edge is short if only one in so many is shorter


class Case(NamedTuple):
    """The tours that obey the graph's first `kept` decisions, and these further ones.

    The graph lists its decisions in their order. A waiting case is a half of a case above the
    current one, so its decisions are still at the front of that list.
    """

    kept: int
    forced: list[int]
    removed: list[int]
    blossoms: list[Blossom]
    pi: list[int]  # the penalties to start from: of the nodes, and then of the blossoms
    w: int  # a lower bound on its tours, times the precision


class Bounder:
    """Holds the graph and the best tour. While there is no tour, `cost` is more than any has."""

    def __init__(self, problem: TSP, tour: list[int] | None, context: Context) -> None:
        self._costs = problem.costs
        self._context = context
        self.graph = Graph(problem.costs, context.budget)
        self.precision = _precision_for(self.graph)
        self.tour: list[int] | None = None
        self.cost = problem.n * max([0, *self.graph.cost]) + 1
        self.has_reached_target = False
        if tour is not None:
            self._offer(tour)

    def _offer(self, tour: list[int]) -> None:
        cost = self._costs.tour_cost(tour)
        if cost < self.cost:
            self.tour = tour
            self.cost = cost
            self.has_reached_target = self._context.reaches_target(cost)

    @property
    def enough(self) -> int:
        """The lowest w(pi) that leaves no room for a shorter tour, since costs are whole."""
        return self.precision * (self.cost - 1) + 1

    def ascend(self, case: Case, pace: Pace) -> Ascent | None:
        """Bring the graph to this case, and raise its bound. None means that it has no 1-tree."""
        self.graph.take_back(case.kept)
        if not self.graph.decide(case.forced, case.removed):
            return None
        trees = OneTrees(self.graph, case.blossoms, self.precision)
        tree = trees.minimum(case.pi)
        if not trees.contains(tree):
            return None
        aim = self.precision * self.cost
        found = ascent(trees, tree, self.enough, aim, pace, self._context.budget)
        if found.last.is_tour:
            self._offer(self.graph.tour_along(trees.edges_of(found.last)))
        return found


def _precision_for(graph: Graph) -> int:
    """A power of ten that lets penalties be much finer than the edges of a good tour."""
    sample = graph.cost[:: 1 + len(graph.cost) // _SAMPLED_EDGES]
    sizes = sorted([abs(cost) for cost in sample if cost != 0])
    short_edge = sizes[len(sizes) // _SHORT_ONE_IN] if sizes else 1
    precision = _LEAST_PRECISION
    while precision * short_edge < SHORT_LENGTH:
        precision *= 10
    return precision
