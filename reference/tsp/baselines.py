"""The simple algorithms that Lin-Kernighan is measured against: nearest neighbour and λ-opt."""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Costs, Matrix
from reference.core.parameters import parameter
from reference.tsp.constraints import is_fixed
from reference.tsp.construction import Walk, nearest_neighbour_tour
from reference.tsp.one_tree import Transformed
from reference.tsp.working_tour import WorkingTour

_COMPLETE_BELOW = 1000


@dataclass(frozen=True)
class OptParameters:
    neighbours: int = parameter(
        0, "nearest neighbours tried at each node; 0 means all below 1000 nodes, else 40", 0, 1000
    )


def start_tour(costs: Costs, context: Context, nearest: Matrix | None = None) -> list[int]:
    """The given tour, or else nearest neighbour from node seed - 1, so that runs differ."""
    if context.initial:
        return list(context.initial)
    return nearest_neighbour_tour(costs, (context.rng.seed - 1) % costs.n, context.budget, nearest)


def nearest_neighbour(costs: Costs, _: object, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 2.2.2: the nearest neighbour algorithm."""
    nearest = costs.nearest(8, context.budget) if costs.n >= _COMPLETE_BELOW else None
    return Search(lambda context: start_tour(costs, context, nearest))


def tour_in_order(costs: Costs, order: list[int], context: Context) -> Search[list[int]]:
    """A feasible tour that keeps close to this order, for when there is no time for more."""
    walk = Walk(costs, order[0])
    while walk.waiting:
        for j in [*order, *range(len(order), costs.n)]:
            if walk.is_open(j):
                walk.go_to(j)
    return Search(lambda context: walk.nodes)


def lambda_opt(lam: int, costs: Costs, p: OptParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 3.1: exchange up to λ links until none of these exchanges improves.

    For λ up to 3 every exchange is sequential, so with all neighbours the result is λ-optimal.
    """
    count = p.neighbours or (costs.n if costs.n < _COMPLETE_BELOW else 40)
    nearest, D = costs.nearest(count, context.budget), Transformed(costs, [0] * costs.n, 1)

    def run(context: Context) -> list[int]:
        tour, slot, idle = WorkingTour(start_tour(costs, context, nearest), D), 0, 0
        if context.trace:
            context.trace.emit(events.LK_START, tour.tour.nodes())
        while idle < 2 * tour.n and not context.budget.spent():
            t = [slot >> 1, tour.link[slot]]
            if not is_fixed(costs, t[0], t[1]) and _improves(tour, nearest, t, D.d(*t), lam):
                length = tour.length
                tour.make(t, len(t) // 2)
                if context.trace:
                    context.trace.emit(events.LK_EXCHANGE, t, length - tour.length)
                tour.stack.clear()
                idle = 0
                if context.reaches_target(tour.length):
                    break
            else:
                slot, idle = (slot + 1) % (2 * tour.n), idle + 1
        return tour.tour.nodes()

    return Search(run)


def _improves(tour: WorkingTour, nearest: Matrix, t: list[int], G: int, lam: int) -> bool:
    """Extend t to an improving exchange, or leave it as it was."""
    last, k = t[-1], len(t) // 2 + 1
    for a in nearest[last]:
        G_i = G - tour.D.d(last, a)
        if G_i <= 0:
            break
        for slot in () if tour.has(last, a) else (2 * a, 2 * a + 1):
            b, G_x = tour.link[slot], G_i + tour.link_length[slot]
            if (a, b) != (t[0], t[1]) and (b, a) != (t[0], t[1]):
                t += (a, b)
                if G_x > tour.D.d(b, t[0]) and tour.exchanges.is_feasible(t, k):
                    return True
                if k < lam and _improves(tour, nearest, t, G_x, lam):
                    return True
                del t[-2:]
    return False
