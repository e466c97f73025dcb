"""Partition crossover (Whitley, Hains and Howe 2009): the better parts of two tours."""

from __future__ import annotations

from reference.core.costs import Costs
from reference.core.tours import EdgeSet


def partition_crossover(costs: Costs, first: list[int], second: list[int]) -> list[int]:
    """A tour no longer than `first`.

    The edges in which the tours differ fall into components. Each in which `second` is shorter
    is taken over, best first, if the result is still one tour.
    """
    A, B = EdgeSet(first), EdgeSet(second)
    links = [[A.pred[v], A.suc[v]] for v in range(costs.n)]
    gains = [(_gain(costs, part, A, B), part) for part in _components(A, B)]
    tour = first
    for _, part in sorted((entry for entry in gains if entry[0] > 0), reverse=True)[:200]:
        for v in part:
            links[v] = [B.pred[v], B.suc[v]]
        cycle = _cycle(links)
        if len(cycle) == costs.n:
            tour = cycle
        else:
            for v in part:
                links[v] = [A.pred[v], A.suc[v]]
    return tour


def _components(A: EdgeSet, B: EdgeSet) -> list[list[int]]:
    seen, parts = [False] * len(A.suc), []
    for start in range(len(seen)):
        if not seen[start]:
            seen[start], part = True, [start]
            for v in part:
                for u in (A.pred[v], A.suc[v], B.pred[v], B.suc[v]):
                    if not seen[u] and A.has(v, u) != B.has(v, u):
                        seen[u] = True
                        part.append(u)
            parts += [part] * (len(part) > 1)
    return parts


def _gain(costs: Costs, part: list[int], A: EdgeSet, B: EdgeSet) -> int:
    """Twice what B saves there. Common edges cancel out."""
    c = costs.cost
    return sum(c(v, A.pred[v]) + c(v, A.suc[v]) - c(v, B.pred[v]) - c(v, B.suc[v]) for v in part)


def _cycle(links: list[list[int]]) -> list[int]:
    cycle, previous, v = [0], 0, links[0][1]
    while v != 0:
        cycle.append(v)
        previous, v = v, links[v][0] + links[v][1] - previous
    return cycle


def merged(costs: Costs, first: list[int], second: list[int]) -> list[int]:
    """The crossover of the shorter tour, or on ties the second, with the other."""
    return partition_crossover(costs, *sorted((second, first), key=costs.tour_cost))
