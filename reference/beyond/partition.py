"""Partition crossover (Whitley, Hains and Howe 2009): the better parts of two tours.

Two good tours A and B share most of their edges. The edges that only one of them has fall into
connected components. Within a component one can often change from A's edges to B's and still have
a tour. So a child can take, component by component, whichever of the two is shorter there.
"""

from __future__ import annotations

from reference.core.costs import Costs
from reference.core.tours import EdgeSet

_MOST_COMPONENTS = 200  # that are tried, since each try walks the whole tour


def partition_crossover(costs: Costs, first: list[int], second: list[int]) -> list[int]:
    """A tour no longer than `first`.

    Each component in which `second` is shorter is taken over, best first, if the result is still
    one tour.
    """
    A, B = EdgeSet(first), EdgeSet(second)
    gains = [(_gain(costs, part, A, B), part) for part in _components(A, B)]
    gainful = [part for gain, part in sorted(gains, reverse=True) if gain > 0]

    child = first
    links = [(A.pred[v], A.suc[v]) for v in range(costs.n)]
    for part in gainful[:_MOST_COMPONENTS]:
        for v in part:
            links[v] = B.pred[v], B.suc[v]
        cycle = _cycle_through_node_0(links)
        if len(cycle) == costs.n:
            child = cycle
        else:
            for v in part:
                links[v] = A.pred[v], A.suc[v]
    return child


def _components(A: EdgeSet, B: EdgeSet) -> list[list[int]]:
    """The groups of nodes that are connected by edges of just one of the two tours."""
    n = len(A.suc)
    seen = [False] * n
    parts = []
    for start in range(n):
        if seen[start]:
            continue
        seen[start] = True
        part = [start]
        for v in part:  # the list grows while it is read
            for u in (A.pred[v], A.suc[v], B.pred[v], B.suc[v]):
                is_shared = A.has(v, u) and B.has(v, u)
                if not is_shared and not seen[u]:
                    seen[u] = True
                    part.append(u)
        if len(part) > 1:
            parts.append(part)
    return parts


def _gain(costs: Costs, part: list[int], A: EdgeSet, B: EdgeSet) -> int:
    """Twice what B saves in this component: each edge counts at both ends, shared ones cancel."""
    c = costs.cost
    in_A = sum(c(v, A.pred[v]) + c(v, A.suc[v]) for v in part)
    in_B = sum(c(v, B.pred[v]) + c(v, B.suc[v]) for v in part)
    return in_A - in_B


def _cycle_through_node_0(links: list[tuple[int, int]]) -> list[int]:
    """`links[v]` holds the two neighbours of v."""
    cycle = [0]
    previous, v = 0, links[0][1]
    while v != 0:
        cycle.append(v)
        a, b = links[v]
        following = b if a == previous else a
        previous, v = v, following
    return cycle


def merged(costs: Costs, first: list[int], second: list[int]) -> list[int]:
    """The shorter of two tours, or on a tie the second, improved with parts of the other."""
    if costs.tour_cost(first) < costs.tour_cost(second):
        return partition_crossover(costs, first, second)
    return partition_crossover(costs, second, first)
