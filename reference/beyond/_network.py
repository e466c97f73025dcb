"""An orienteering problem as a network of arcs, and short ways through it that avoid a route.

As in `grasp.orienteering`, c holds the costs and L is the length limit. A missing edge costs more
than L. Of a dense matrix only the cheap arcs are followed, since good routes consist of those.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush, nsmallest

from reference.core.budget import Budget
from reference.core.costs import Matrix
from reference.grasp.orienteering import OrienteeringProblem, shortest_ways

_CHEAPEST_ARCS = 10  # this many are kept out of each vertex, and this many into it


class Network:
    """`after[u]` lists the vertices that u has an arc to, cheapest first.

    `in_reach` lists the vertices, other than the ends, that lie on some way no longer than L from
    the start to the end. No arc leads to any other vertex, or leaves the end for good.
    """

    def __init__(self, model: OrienteeringProblem, budget: Budget) -> None:
        self.c = c = model.c
        self.L = model.L
        self._columns = [list(column) for column in zip(*c)]
        self.is_symmetric = self._has_symmetric_inner_arcs(model)
        self._distances: dict[int, list[int]] = {}

        from_start, previous = shortest_ways(c, model.start)
        budget.check()
        to_end, following = shortest_ways(self._columns, model.end)
        inner = [v for v in range(len(c)) if v not in (model.start, model.end)]
        self.in_reach = [v for v in inner if from_start[v] + to_end[v] <= self.L]

        # The arcs of the shortest ways keep every vertex in reach, however dear they are.
        tails = [model.start, *self.in_reach]
        heads = [*self.in_reach, model.end]
        arcs = {(previous[v], v) for v in self.in_reach if previous[v] in tails}
        arcs.update((v, following[v]) for v in self.in_reach if following[v] in heads)
        for u in tails:
            budget.check()
            arcs.update((u, v) for v in self._cheapest(c[u], heads, u))
        for v in heads:
            budget.check()
            arcs.update((u, v) for u in self._cheapest(self._columns[v], tails, v))

        self.after: Matrix = [[] for _ in c]
        self._before: Matrix = [[] for _ in c]
        for _, u, v in sorted((c[u][v], u, v) for u, v in arcs):
            self.after[u].append(v)
            self._before[v].append(u)

    def _has_symmetric_inner_arcs(self, model: OrienteeringProblem) -> bool:
        """Whether a stretch between the ends is always as long in one direction as in the other."""
        inner = [v for v in range(len(self.c)) if v not in (model.start, model.end)]
        return all(self.c[u][v] == self._columns[u][v] for u in inner for v in inner)

    def _cheapest(self, costs: list[int], others: list[int], own: int) -> list[int]:
        usable = [v for v in others if v != own and costs[v] <= self.L]
        return nsmallest(_CHEAPEST_ARCS, usable, key=costs.__getitem__)

    def length(self, nodes: Sequence[int]) -> int:
        """The length of the way through these vertices."""
        total = 0
        for place in range(1, len(nodes)):
            total += self.c[nodes[place - 1]][nodes[place]]
        return total

    def distances_to(self, target: int) -> list[int]:
        """Each vertex's distance to the target, by Dijkstra's algorithm. It is worked out once."""
        if target not in self._distances:
            distance = self._columns[target][:]
            distance[target] = 0
            waiting = [(d, v) for v, d in enumerate(distance) if d <= self.L]
            heapify(waiting)
            while waiting:
                d, v = heappop(waiting)
                if d > distance[v]:  # v has been reached by a shorter way since
                    continue
                for u in self._before[v]:
                    if self.c[u][v] + d < distance[u]:
                        distance[u] = self.c[u][v] + d
                        heappush(waiting, (distance[u], u))
            self._distances[target] = distance
        return self._distances[target]

    def way(
        self, source: int, target: int, avoided: Iterable[int], room: int, tolls: Sequence[int]
    ) -> list[int] | None:
        """The vertices between two others on a cheap way that avoids some, or None, by A* search.

        The way's length is at most `room`. To enter v costs `tolls[v]` on top of the length, which
        steers the choice but takes no room.
        """
        c = self.c
        remaining = self.distances_to(target)
        is_closed = [False] * len(c)
        for v in avoided:
            is_closed[v] = True
        is_closed[target] = False
        previous: dict[int, int] = {}
        # An entry has the estimate for the whole way, the tolls and length so far, and an arc.
        waiting = [(0, 0, 0, source, source)]
        while waiting:
            _, paid, length, before, u = heappop(waiting)
            if u in previous:
                continue
            previous[u] = before
            if u == target:
                return _between(source, target, previous)
            for v in self.after[u]:
                longer = length + c[u][v]
                if not is_closed[v] and v not in previous and longer + remaining[v] <= room:
                    estimate = longer + remaining[v] + paid + tolls[v]
                    heappush(waiting, (estimate, paid + tolls[v], longer, u, v))
        return None


def _between(source: int, target: int, previous: dict[int, int]) -> list[int]:
    """Trace a way back from the target, and return its inner vertices in their order."""
    backwards = []
    v = previous[target]
    while v != source:
        backwards.append(v)
        v = previous[v]
    return backwards[::-1]
