"""The simple algorithms that Lin-Kernighan is measured against: nearest neighbour and λ-opt.

Nearest neighbour builds a tour by always going on to the nearest node that it has not visited.
λ-opt improves a tour by exchanging up to λ of its edges for others, until no such exchange helps.
The tour is then called λ-optimal. Lin and Kernighan's idea was to let λ vary.

An exchange is built from the nodes t1, t2, t3, ... with the gain G_i, as in `basic_move.py`.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Costs, Matrix
from reference.core.parameters import parameter
from reference.core.tours import edge
from reference.tsp.constraints import is_fixed
from reference.tsp.construction import Walk, nearest_neighbour_tour
from reference.tsp.one_tree import Transformed
from reference.tsp.working_tour import WorkingTour

# From this many nodes on, short lists of neighbours stand in for a look at all nodes.
_LISTS_FROM = 1000
_NEIGHBOURS_TO_BUILD = 8
_NEIGHBOURS_TO_IMPROVE = 40


@dataclass(frozen=True)
class OptParameters:
    """The parameters of `2opt` and `3opt`, which say how far from a node a move may reach."""

    neighbours: int = parameter(
        0, "nearest neighbours tried at each node; 0 means all below 1000 nodes, else 40", 0, 1000
    )


def start_tour(costs: Costs, context: Context, nearest: Matrix | None = None) -> list[int]:
    """The given tour, or else nearest neighbour from node seed - 1, so that runs differ."""
    if context.initial:
        return list(context.initial)
    first = (context.rng.seed - 1) % costs.n
    return nearest_neighbour_tour(costs, first, context.budget, nearest)


def nearest_neighbour(costs: Costs, _: object, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 2.2.2: always go on to the nearest node that is not visited yet."""
    nearest = None
    if costs.n >= _LISTS_FROM:
        nearest = costs.nearest(_NEIGHBOURS_TO_BUILD, context.budget)
    return Search(lambda context: start_tour(costs, context, nearest))


def tour_in_order(costs: Costs, order: list[int], context: Context) -> Search[list[int]]:
    """A feasible tour that keeps close to this order, for when there is no time for more.

    The nodes that a transformation of the problem has added come after those of `order`.
    """
    all_nodes = [*order, *range(len(order), costs.n)]
    walk = Walk(costs, order[0])
    while walk.waiting:
        for j in all_nodes:
            if walk.is_open(j):
                walk.go_to(j)
    return Search(lambda context: walk.nodes)


def lambda_opt(lam: int, costs: Costs, p: OptParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 3.1: exchange up to λ edges until no such exchange improves the tour.

    For λ up to 3 every exchange is sequential, so with all neighbours the result is λ-optimal.
    """
    by_default = costs.n if costs.n < _LISTS_FROM else _NEIGHBOURS_TO_IMPROVE
    nearest = costs.nearest(p.neighbours or by_default, context.budget)
    D = Transformed(costs, pi=[0] * costs.n, precision=1)

    def run(context: Context) -> list[int]:
        tour = WorkingTour(start_tour(costs, context, nearest), D)
        if context.trace:
            context.trace.emit(events.LK_START, tour.tour.nodes())
        _descend(tour, nearest, lam, context)
        return tour.tour.nodes()

    return Search(run)


def _descend(tour: WorkingTour, nearest: Matrix, lam: int, context: Context) -> None:
    """Try each tour edge, from each of its ends, as x1, round and round until all have failed."""
    slots = 2 * tour.n
    slot = 0
    failures = 0  # in a row
    while failures < slots and not context.budget.spent():
        t1, t2 = slot // 2, tour.link[slot]
        t = [t1, t2]
        if is_fixed(tour.D.costs, t1, t2) or not _improves(tour, nearest, t, tour.D.d(t1, t2), lam):
            slot = (slot + 1) % slots
            failures += 1
            continue

        length = tour.length
        tour.make(t, len(t) // 2)
        tour.stack.clear()
        failures = 0
        if context.trace:
            context.trace.emit(events.LK_EXCHANGE, t, length - tour.length)
        if context.reaches_target(tour.length):
            return


def _improves(tour: WorkingTour, nearest: Matrix, t: list[int], G: int, lam: int) -> bool:
    """Extend t, whose gain is G, to an exchange that improves the tour, or leave it as it was."""
    t1, last = t[0], t[-1]
    k = len(t) // 2 + 1  # the number of edges, once this call has removed one more
    for a in nearest[last]:
        G_i = G - tour.D.d(last, a)
        if G_i <= 0:  # and so it is for all further neighbours
            break
        if tour.has(last, a):
            continue
        for b in tour.neighbours(a):
            if edge(a, b) == edge(t1, t[1]):
                continue
            t += (a, b)
            G_next = G_i + tour.edge_length(a, b)
            if G_next > tour.D.d(b, t1) and tour.exchanges.is_feasible(t, k):
                return True
            if k < lam and _improves(tour, nearest, t, G_next, lam):
                return True
            del t[-2:]
    return False
