"""The bi-objective orienteering problem (BOP), for any number of scores.

A route leads from a start to an end, which may be the same vertex, and visits some of the other
vertices on its way. Going from i to j costs c[i][j], and the route's length may not exceed L. Each
vertex has one profit, or score, for each objective, and f_j is the sum of the j-th profits on the
route. All objectives are maximised. The costs need not be symmetric or obey the triangle
inequality, so one more vertex can even make a route shorter.

The elements of a solution are its vertices. El_(x-y) holds those of route x that route y lacks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Optional

from reference.core.context import Context, Front, Search
from reference.core.costs import Matrix
from reference.core.errors import Infeasible
from reference.core.problems import Orienteering
from reference.core.scaling import in_user_units
from reference.grasp.method import Grasp, GraspParameters, grasp
from reference.grasp.protocol import Guide, Values


@dataclass
class Route:
    """A route with its length and its objectives. A place is an index into `nodes`."""

    nodes: list[int]  # from the start to the end
    length: int
    profits: Values


Move = tuple[int, int, Optional[Route]]
"""The place of the vertex that leaves, the vertex that enters, and the guiding route or None.

Only a step of path relinking has a guiding route.
"""

# The place in a move that removes no vertex. It is the start's, and the start never leaves.
_NO_PLACE = 0


def shortest_ways(c: Matrix, start: int) -> tuple[list[int], list[int]]:
    """Each node's distance from the start and the node before it, by Dijkstra's algorithm."""
    distance = list(c[start])
    before = [start] * len(c)
    waiting = [v for v in range(len(c)) if v != start]
    while waiting:
        u = min(waiting, key=distance.__getitem__)
        waiting.remove(u)
        for v in waiting:
            by_way_of_u = distance[u] + c[u][v]
            if by_way_of_u < distance[v]:
                distance[v] = by_way_of_u
                before[v] = u
    return distance, before


class OrienteeringProblem:
    """Martí et al. 2011, Sec. 6: the constructions, moves and relinking steps of the BOP.

    `scores[j][v]` and `profit[v][j]` both hold the profit of vertex v in objective j. `shortest` is
    the route that every construction starts from.
    """

    def __init__(self, problem: Orienteering) -> None:
        self.c: Matrix = problem.legs()
        self.L = problem.limit
        self.start, self.end = problem.ends
        self.maximise = problem.maximise
        self.scores = problem.scores
        self.profit = list(zip(*problem.scores))
        self.magnitudes: Values = [sum(map(abs, column)) for column in problem.scores]
        self.shortest = self.route(self._shortest_path())
        if self.shortest.length > self.L:
            needed = in_user_units(self.shortest.length, problem.length_scale)
            cause = f"the end cannot be reached within the length limit of {problem.max_length}"
            raise Infeasible(f"{cause}: the shortest route has length {needed}")

    def _shortest_path(self) -> list[int]:
        """The direct way if it fits, and otherwise the shortest way, which may be a detour."""
        start, end = self.start, self.end
        if self.c[start][end] <= self.L:
            return [start, end]
        _, before = shortest_ways(self.c, start)
        backwards = [end, before[end]]
        while backwards[-1] != start:
            backwards.append(before[backwards[-1]])
        return backwards[::-1]

    def route(self, nodes: list[int]) -> Route:
        """Measure the route through these nodes. It may be longer than L."""
        length = sum([self.c[nodes[i - 1]][nodes[i]] for i in range(1, len(nodes))])
        # A route that returns lists its start twice, but collects that vertex's profits once.
        visited = nodes[1:] if self.start == self.end else nodes
        profits = [sum([column[v] for v in visited]) for column in self.scores]
        return Route(nodes, length, tuple(profits))

    def outside(self, x: Route) -> list[int]:
        """The vertices that x does not visit, in ascending order."""
        visits = [0] * len(self.c)
        for v in x.nodes:
            visits[v] += 1
        return [v for v in range(len(self.c)) if visits[v] == 0]

    def best_position(self, nodes: list[int], v: int) -> tuple[int, int]:
        """Martí et al. 2011, Sec. 6: the least length that v can add, and the place that it gets.

        Of equally good places, the first is taken.
        """
        c = self.c
        from_v = c[v]
        a, b = nodes[0], nodes[1]
        least_added = c[a][v] + from_v[b] - c[a][b]
        best_place = 1
        for place in range(2, len(nodes)):
            a, b = nodes[place - 1], nodes[place]
            from_a = c[a]
            added = from_a[v] + from_v[b] - from_a[b]
            if added < least_added:
                least_added = added
                best_place = place
        return least_added, best_place

    def objectives(self, x: Route) -> Values:
        """The sums of the profits on the route."""
        return x.profits

    def empty(self) -> Route:
        """The route that visits no more than it needs to reach the end."""
        return self.shortest

    def candidates(self, partial: Route) -> tuple[Sequence[int], Sequence[Sequence[int]]]:
        """Martí et al. 2011, Sec. 6: the vertices that still fit, with their profits as the g_j."""
        slack = self.L - partial.length
        C = [v for v in self.outside(partial) if self.best_position(partial.nodes, v)[0] <= slack]
        return C, [[column[v] for v in C] for column in self.scores]

    def add(self, partial: Route, c: int) -> Route:
        """A new route, with the vertex c in its best position."""
        _, place = self.best_position(partial.nodes, c)
        return self.route([*partial.nodes[:place], c, *partial.nodes[place:]])

    def repair(self, partial: Route) -> Route:
        """A construction adds only vertices that fit, so its route needs no repair."""
        return partial

    def moves(self, x: Route) -> Iterator[tuple[Values, Move]]:
        """Martí et al. 2011, Sec. 6: exchange a vertex u of the route for a vertex v outside it.

        v goes to its best position, which need not be u's, and the route must stay within L. The
        moves are listed by ascending v, and for each v by the place of u.
        """
        c = self.c
        nodes = x.nodes
        slack = self.L - x.length
        for v in self.outside(x):
            added, best_place = self.best_position(nodes, v)
            # Departs: plain insertions are moves too. A relinked route may have room for them.
            if added <= slack:
                yield self.profit[v], (_NO_PLACE, v, None)
            for place in range(1, len(nodes) - 1):
                a, u, b = nodes[place - 1], nodes[place], nodes[place + 1]
                room = slack + c[a][u] + c[u][b] - c[a][b]  # the slack once u has left
                if c[a][v] + c[v][b] - c[a][b] <= room:
                    fits = True  # v fits into the gap that u leaves
                elif added > room:
                    fits = False  # every other position adds at least as much as the best one
                elif place <= best_place <= place + 1:
                    # The best position was next to u and has gone with it, so look again.
                    rest = nodes[:place] + nodes[place + 1 :]
                    fits = self.best_position(rest, v)[0] <= room
                else:
                    fits = True  # the best position is still there
                if fits:
                    change = [column[v] - column[u] for column in self.scores]
                    yield change, (place, v, None)

    def moves_towards(self, x: Route, y: Route) -> Iterator[tuple[Values, Move]]:
        """Martí et al. 2011, Sec. 6: add a vertex of El_(y-x), which is valued by its profits.

        The moves are listed in y's order. What must leave to make room is settled by `apply`.
        """
        in_x = set(x.nodes)
        for v in y.nodes:
            if v not in in_x:
                yield self.profit[v], (_NO_PLACE, v, y)

    def apply(self, x: Route, move: Move, guide: Guide) -> Route | None:
        """Make a move. Then a local search fills the route, and a relinking step makes it fit."""
        place, v, guiding = move
        if place != _NO_PLACE:
            x = self.route(x.nodes[:place] + x.nodes[place + 1 :])
        x = self.add(x, v)
        if guiding is None:
            return self.insert_while_possible(x, guide)
        return self._made_feasible(x, guiding, guide)

    def insert_while_possible(self, x: Route, guide: Guide) -> Route:
        """Martí et al. 2011, Sec. 6: after an exchange, add vertices for as long as any fits.

        The best by the guide comes first, and the lowest vertex on a tie. A vertex of negative
        value is never added.
        """
        while True:
            C, columns = self.candidates(x)
            g = guide.values(columns)
            if not C or max(g) < 0:
                return x
            best = C[g.index(max(g))]
            x = self.add(x, best)

    def _made_feasible(self, x: Route, y: Route, guide: Guide) -> Route | None:
        """Martí et al. 2011, Sec. 6: remove the worst vertices of El_(x-y) until the route fits.

        Of equally bad vertices, the earliest on the route leaves first.
        """
        in_y = set(y.nodes)
        while x.length > self.L:
            removable = [u for u in x.nodes if u not in in_y]
            # Departs: the vertices shared with y may not fit in this order. Then the next best
            # vertex is tried, and if there is none the path ends.
            if not removable:
                return None
            worst = min(removable, key=lambda u: guide.value(self.profit[u]))
            x = self.route([u for u in x.nodes if u != worst])
        return x


def grasp_routes(problem: Orienteering, p: GraspParameters, _: Context) -> Search[Front]:
    """Martí et al. 2011, Sec. 6: GRASP for the BOP, in its plain form."""
    return _route_search(OrienteeringProblem(problem), p, Grasp)


def _route_search(
    model: OrienteeringProblem, p: GraspParameters, form: type[Grasp]
) -> Search[Front]:
    """Martí et al. 2011, Sec. 6: the runs, with the constructions that are chosen for the BOP."""

    def run(context: Context) -> Front:
        front = grasp(model, p, context, own=("pure-random", "ordered-sequential"), form=form)
        return [(profits, x.nodes) for profits, x in front]

    return Search(run)
