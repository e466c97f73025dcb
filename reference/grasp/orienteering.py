"""The bi-objective orienteering problem, for any number of scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Optional

from reference.core.context import Context, Front, Search
from reference.core.costs import Matrix
from reference.core.errors import Infeasible
from reference.core.problems import Orienteering
from reference.core.scaling import in_user_units
from reference.grasp.method import GraspParameters, grasp
from reference.grasp.protocol import Guide, Values


@dataclass
class Route:
    nodes: list[int]  # from the start to the end
    length: int
    profits: Values


Move = tuple[int, int, Optional[Route]]
"""The place to empty or 0, the vertex to add, and the guiding route of a relinking step."""


def shortest_ways(c: Matrix, start: int) -> tuple[list[int], list[int]]:
    """Dijkstra's algorithm: each node's distance from the start, and the node before it."""
    distance, before = list(c[start]), [start] * len(c)
    waiting = [v for v in range(len(c)) if v != start]
    while waiting:
        u = min(waiting, key=distance.__getitem__)
        waiting.remove(u)
        for v in waiting:
            if distance[u] + c[u][v] < distance[v]:
                distance[v], before[v] = distance[u] + c[u][v], u
    return distance, before


class OrienteeringProblem:
    """Martí et al. 2011, Sec. 6: the BOP. Of equally good positions, the first is the best."""

    def __init__(self, problem: Orienteering) -> None:
        self.c: Matrix = problem.legs()
        self.L, (self.start, self.end) = problem.limit, problem.ends
        self.scores, self.maximise = problem.scores, problem.maximise
        self.profit = list(zip(*problem.scores))
        self.magnitudes: Values = [sum(map(abs, column)) for column in problem.scores]
        self.shortest = self.route(self._shortest_path())
        if self.shortest.length > self.L:
            needed = in_user_units(self.shortest.length, problem.length_scale)
            cause = f"the end cannot be reached within the length limit of {problem.max_length}"
            raise Infeasible(f"{cause}: the shortest route has length {needed}")

    def _shortest_path(self) -> list[int]:
        """The direct way if it fits. Without the triangle inequality, a detour may be shorter."""
        start, end = self.start, self.end
        if self.c[start][end] <= self.L:
            return [start, end]
        before = shortest_ways(self.c, start)[1]
        path = [end, before[end]]
        while path[-1] != start:
            path.append(before[path[-1]])
        return path[::-1]

    def route(self, nodes: list[int]) -> Route:
        visited = nodes[self.start == self.end :]
        length = sum([self.c[nodes[i - 1]][nodes[i]] for i in range(1, len(nodes))])
        return Route(nodes, length, tuple([sum([s[v] for v in visited]) for s in self.scores]))

    def outside(self, x: Route) -> list[int]:
        is_visited = [0] * len(self.c)
        for v in x.nodes:
            is_visited[v] = 1
        return [v for v in range(len(self.c)) if not is_visited[v]]

    def best_position(self, nodes: list[int], v: int) -> tuple[int, int]:
        """Martí et al. 2011, Sec. 6: the least added length, and the place that v then gets."""
        c, from_v = self.c, self.c[v]
        best, best_place = c[nodes[0]][v] + from_v[nodes[1]] - c[nodes[0]][nodes[1]], 1
        for place in range(2, len(nodes)):
            from_a, b = c[nodes[place - 1]], nodes[place]
            if from_a[v] + from_v[b] - from_a[b] < best:
                best, best_place = from_a[v] + from_v[b] - from_a[b], place
        return best, best_place

    def objectives(self, x: Route) -> Values:
        return x.profits

    def empty(self) -> Route:
        return self.shortest

    def candidates(self, partial: Route) -> tuple[Sequence[int], Sequence[Sequence[int]]]:
        """Martí et al. 2011, Sec. 6: the vertices that still fit; g_j is their profit."""
        slack = self.L - partial.length
        C = [v for v in self.outside(partial) if self.best_position(partial.nodes, v)[0] <= slack]
        return C, [[column[v] for v in C] for column in self.scores]

    def add(self, partial: Route, c: int) -> Route:
        place = self.best_position(partial.nodes, c)[1]
        return self.route([*partial.nodes[:place], c, *partial.nodes[place:]])

    def repair(self, partial: Route) -> Route:
        return partial

    def moves(self, x: Route) -> Iterator[tuple[Values, Move]]:
        """Martí et al. 2011, Sec. 6: the exchanges that fit, by the new vertex and then
        by place.
        """
        # Departs: plain insertions are moves too. A relinked route may have room for them.
        c, nodes, slack = self.c, x.nodes, self.L - x.length
        for v in self.outside(x):
            added, position = self.best_position(nodes, v)
            if added <= slack:
                yield self.profit[v], (0, v, None)
            for place in range(1, len(nodes) - 1):
                a, u, b = nodes[place - 1], nodes[place], nodes[place + 1]
                room = slack + c[a][u] + c[u][b] - c[a][b]
                fits = added <= room
                if fits and 0 <= position - place <= 1:  # the best position is gone with u
                    fits = self.best_position(nodes[:place] + nodes[place + 1 :], v)[0] <= room
                if fits or c[a][v] + c[v][b] - c[a][b] <= room:
                    yield [s[v] - s[u] for s in self.scores], (place, v, None)

    def moves_towards(self, x: Route, y: Route) -> Iterator[tuple[Values, Move]]:
        """Martí et al. 2011, Sec. 6: add a vertex of El_(y-x), valued by its profits."""
        present = set(x.nodes)
        return ((self.profit[v], (0, v, y)) for v in y.nodes if v not in present)

    def apply(self, x: Route, move: Move, guide: Guide) -> Route | None:
        place, v, y = move
        x = self.add(self.route(x.nodes[:place] + x.nodes[place + 1 :]) if place else x, v)
        if y is None:
            return self.insert_while_possible(x, guide)
        return self._made_feasible(x, y, guide)

    def insert_while_possible(self, x: Route, guide: Guide) -> Route:
        """Martí et al. 2011, Sec. 6: after an exchange, add the best vertex that fits,
        and again.
        """
        while True:
            C, columns = self.candidates(x)
            g = guide.values(columns)
            if not C or max(g) < 0:
                return x
            x = self.add(x, C[g.index(max(g))])

    def _made_feasible(self, x: Route, y: Route, guide: Guide) -> Route | None:
        """Martí et al. 2011, Sec. 6: remove the worst vertices of El_(x-y) until the route fits."""
        kept = set(y.nodes)
        while x.length > self.L:
            removable = [u for u in x.nodes if u not in kept]
            # Departs: the vertices shared with y may not fit in this order. Then the next best
            # vertex is tried, and if there is none the path ends.
            if not removable:
                return None
            worst = min(removable, key=lambda u: guide.value(self.profit[u]))
            x = self.route([u for u in x.nodes if u != worst])
        return x


def grasp_routes(problem: Orienteering, p: GraspParameters, _: Context) -> Search[Front]:
    """Martí et al. 2011, Sec. 6: for the BOP, the constructions are PR and OSC."""
    model, own = OrienteeringProblem(problem), ("pure-random", "ordered-sequential")
    return Search(lambda context: [(z, x.nodes) for z, x in grasp(model, p, context, own)])
