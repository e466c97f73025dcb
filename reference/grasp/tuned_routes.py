"""The tuned twin of GRASP for orienteering. It makes the same moves, and finds them sooner.

The plain form asks of every vertex where on the route it would fit. A route that is nearly full has
room only for vertices that lie close to it. So the twin asks of every edge (a, b) which vertices
fit into it, and goes through them from the nearest to a on, until they are too far away.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.context import Context, Front, Search
from reference.core.problems import Orienteering
from reference.grasp.method import _NO_MOVE, Grasp
from reference.grasp.orienteering import (
    _NO_PLACE,
    Move,
    OrienteeringProblem,
    Route,
    _route_search,
    grasp_routes,
)
from reference.grasp.parameters import RouteGraspParameters
from reference.grasp.protocol import Guide


class _TunedProblem(OrienteeringProblem):
    """The BOP, with each vertex's others in the order of their distance."""

    def __init__(self, problem: Orienteering) -> None:
        super().__init__(problem)
        self._least_cost = min(min(row) for row in self.c)
        self._by_distance: dict[int, list[int]] = {}  # filled in as vertices get onto routes
        self._costs_to: dict[int, list[int]] = {}  # the columns of c, likewise

    def fitting(self, a: int, b: int, room: int) -> list[int]:
        """The vertices that add at most `room` between a and b, those of the route included."""
        from_a = self.c[a]
        if a not in self._by_distance:
            self._by_distance[a] = sorted(range(len(from_a)), key=from_a.__getitem__)
        if b not in self._costs_to:
            self._costs_to[b] = [row[b] for row in self.c]
        to_b = self._costs_to[b]
        longest_way = from_a[b] + room
        farthest = longest_way - self._least_cost
        found = []
        for v in self._by_distance[a]:
            if from_a[v] > farthest:
                break
            if from_a[v] + to_b[v] <= longest_way:
                found.append(v)
        return found

    def candidates(self, partial: Route) -> tuple[Sequence[int], Sequence[Sequence[int]]]:
        """The same vertices as the plain form lists, found edge by edge."""
        nodes = partial.nodes
        fits = [False] * len(self.c)
        for place in range(1, len(nodes)):
            for v in self.fitting(nodes[place - 1], nodes[place], self.L - partial.length):
                fits[v] = True
        for v in nodes:
            fits[v] = False
        C = [v for v in range(len(fits)) if fits[v]]
        return C, [[column[v] for v in C] for column in self.scores]

    def rooms(self, x: Route) -> list[int]:
        """For each place that a move can name, the slack once the vertex there has left."""
        c = self.c
        slack = self.L - x.length
        rooms = [slack]  # for `_NO_PLACE`
        for place in range(1, len(x.nodes) - 1):
            a, u, b = x.nodes[place - 1], x.nodes[place], x.nodes[place + 1]
            rooms.append(slack + c[a][u] + c[u][b] - c[a][b])
        return rooms


class _BestMove:
    """The best of the feasible moves that it has been shown, in whatever order they came.

    A tie goes to the lower vertex and then to the lower place, as in the plain form's list.
    """

    def __init__(self, problem: _TunedProblem, x: Route, guide: Guide, may_deteriorate: bool):
        self._nodes = x.nodes
        self._protected = () if may_deteriorate else problem.scores
        self._worth = guide.values(problem.scores)
        self._lost = [0] + [self._worth[u] for u in x.nodes[1:-1]]  # by the place of a move
        self._least_lost = min(self._lost)
        self._is_outside = [True] * len(problem.c)
        for u in x.nodes:
            self._is_outside[u] = False
        self._gain = 1  # the least gain that is still of interest
        self.move: Move | None = None

    def may_bring_in(self, v: int) -> bool:
        """Whether any move that brings v in could be the best."""
        return self._is_outside[v] and self._worth[v] - self._least_lost >= self._gain

    def consider(self, place: int, v: int) -> None:
        """Keep the exchange of the vertex at `place` for v, if it is the best move so far."""
        gain = self._worth[v] - self._lost[place]
        if gain < self._gain:
            return
        for column in self._protected:
            lost = 0 if place == _NO_PLACE else column[self._nodes[place]]
            if column[v] < lost:
                return
        if gain == self._gain and self.move is not None:
            best_place, best_v, _ = self.move
            if v > best_v or (v == best_v and place >= best_place):
                return
        self._gain = gain
        self.move = (place, v, None)


class _TunedGrasp(Grasp):
    """GRASP that finds a route's best move without listing all moves."""

    problem: _TunedProblem

    def _best_move(self, x: Route, guide: Guide, may_deteriorate: bool) -> object:
        problem = self.problem
        c = problem.c
        nodes = x.nodes
        rooms = problem.rooms(x)
        widest = max(rooms)
        best = _BestMove(problem, x, guide, may_deteriorate)

        # v goes into the gap that the leaving vertex opens.
        for place in range(1, len(rooms)):
            for v in problem.fitting(nodes[place - 1], nodes[place + 1], rooms[place]):
                if best.may_bring_in(v):
                    best.consider(place, v)

        # v goes into an edge (a, b) that stays, so the leaving vertex is neither a nor b.
        for place_of_b in range(1, len(nodes)):
            a, b = nodes[place_of_b - 1], nodes[place_of_b]
            for v in problem.fitting(a, b, widest):
                if not best.may_bring_in(v):
                    continue
                added = c[a][v] + c[v][b] - c[a][b]
                for place in range(len(rooms)):
                    if added > rooms[place]:
                        continue
                    if place == _NO_PLACE or not place_of_b - 1 <= place <= place_of_b:
                        best.consider(place, v)
        return best.move or _NO_MOVE


def tuned_grasp_routes(
    problem: Orienteering, p: RouteGraspParameters, context: Context
) -> Search[Front]:
    """`grasp_routes`, by the twin unless the parameters ask for the plain form."""
    if not p.tuned:
        return grasp_routes(problem, p, context)
    return _route_search(_TunedProblem(problem), p, _TunedGrasp)
