"""`auto` for orienteering: many short annealing walks, each under its own weighted score.

A step removes some vertices, shortens the route, and refills it by score per added length, with
noise (Santini 2019). Every route met is offered to the archive.
"""

from __future__ import annotations

from reference.beyond.effort import AutoParameters
from reference.core.context import Context, Front, Search
from reference.core.problems import Orienteering
from reference.grasp.guidance import Guides
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.orienteering import OrienteeringProblem, Route, shortest_ways
from reference.grasp.protocol import Guide

_WALK = 200


def auto_routes(problem: Orienteering, p: AutoParameters, _: Context) -> Search[Front]:
    model = OrienteeringProblem(problem)

    def run(context: Context) -> Front:
        search = _Walks(model, context)
        context.phase("walks")
        for _ in range(p.steps(max(3, 4000 // problem.n), context)):
            search.walk()
            if context.budget.spent():
                break
        return [(z, x.nodes) for z, x in search.archive.front()]

    return Search(run)


class _Walks:
    def __init__(self, model: OrienteeringProblem, context: Context) -> None:
        self.model, self.context, self.rng = model, context, context.rng
        self.archive = Grasp(model, GraspParameters(), context)
        self.archive.offer(model.shortest)
        self._pure = Guides(model, 1).pure
        there = shortest_ways(model.c, model.start)[0]
        onward = shortest_ways([list(column) for column in zip(*model.c)], model.end)[0]
        self._is_in_reach = [a + b <= model.L for a, b in zip(there, onward)]

    def _random_guide(self) -> Guide:
        largest = max(1, *self.model.magnitudes)
        return Guide(
            [
                (1 + self.rng.below(32) ** 2) * (8 * largest // max(1, m))
                for m in self.model.magnitudes
            ]
        )

    def walk(self) -> None:
        model, rng, guide = self.model, self.rng, self._random_guide()
        x = rng.choice(list(self.archive.ES)).solution if rng.below(3) else model.shortest
        values = guide.values(model.scores)
        heat = rng.below(200)
        floor = x.profits if rng.below(2) else [0] * len(x.profits)

        def worth(route: Route) -> int:
            """Falling below the floor costs more, which aims at points off the convex hull."""
            return guide.value([z - 2 * max(0, low - z) for z, low in zip(route.profits, floor)])

        for step in range(_WALK):
            y = self._refilled(self._ruined(x), values)
            if self.context.budget.spent():
                self.archive.offer(y)
                return
            if self.archive.offer(y):
                self._exchange_around(y)
            per_vertex = abs(guide.value(x.profits)) // len(x.nodes)
            tolerance = per_vertex * rng.below(heat + 1) * (_WALK - step) // (100 * _WALK)
            if worth(y) >= worth(x) - tolerance:
                x = y

    def _exchange_around(self, x: Route) -> None:
        """Pareto local search with the paper's exchange."""
        unexplored = [x]
        while unexplored and not self.context.budget.spent():
            x = unexplored.pop()
            for change, move in self.model.moves(x):
                if not self.archive.ES.covers(tuple([-z - d for z, d in zip(x.profits, change)])):
                    y = self.model.apply(x, move, self.rng.choice(self._pure))
                    if y is not None and self.archive.offer(y):
                        unexplored.append(y)

    def _ruined(self, x: Route) -> Route:
        """Drop a stretch or scattered vertices. Or force a vertex in, and drop what must go."""
        model, rng, nodes = self.model, self.rng, x.nodes[:]
        count = min(len(nodes) - 2, rng.between(1, rng.between(1, min(30, 2 + len(nodes) // 2))))
        way, place = rng.below(3), rng.between(1, len(nodes) - 1 - count)
        for _ in range(count):
            del nodes[place if way else rng.between(1, len(nodes) - 2)]
        y = model.route(nodes)
        outside = [v for v in model.outside(y) if self._is_in_reach[v]] if way == 2 else []
        if outside:
            forced = rng.choice(outside)
            y = model.add(y, forced)
            while y.length > model.L and len(y.nodes) > 3:
                place = rng.choice([i for i in range(1, len(y.nodes) - 1) if y.nodes[i] != forced])
                y = model.route(y.nodes[:place] + y.nodes[place + 1 :])
        return y if y.length <= model.L else x

    def _refilled(self, x: Route, values: list[int]) -> Route:
        noise = self.rng.below(100)
        noisy = [value * (100 + self.rng.below(2 * noise + 1)) for value in values]
        while not self.context.budget.spent():
            x = self._filled(x, noisy)
            shorter = self._shortened(x)
            if shorter.length == x.length:
                break
            x = shorter
        return x

    def _filled(self, x: Route, values: list[int]) -> Route:
        """`added[v]` is what v adds at its best position, which is after the vertex `after[v]`."""
        model, c, nodes, slack = self.model, self.model.c, x.nodes[:], self.model.L - x.length
        waiting = [v for v in model.outside(x) if values[v] > 0 and self._is_in_reach[v]]
        added, after, floor = [0] * len(c), [0] * len(c), 1 + model.L // (20 * len(nodes))
        for v in waiting:
            added[v], place = model.best_position(nodes, v)
            after[v] = nodes[place - 1]
        while waiting and not self.context.budget.spent():
            best, best_ratio = -1, -1
            for v in waiting:
                if added[v] <= slack:
                    ratio = (values[v] << 24) // ((max(added[v], 0) << 8) // floor + 256)
                    if ratio > best_ratio:
                        best, best_ratio = v, ratio
            if best < 0:
                break
            place = nodes.index(after[best]) + 1
            a, b = nodes[place - 1], nodes[place]
            nodes.insert(place, best)
            waiting.remove(best)
            slack -= added[best]
            for v in waiting:
                if after[v] == a:
                    added[v], place = model.best_position(nodes, v)
                    after[v] = nodes[place - 1]
                if c[a][v] + c[v][best] - c[a][best] < added[v]:
                    added[v], after[v] = c[a][v] + c[v][best] - c[a][best], a
                if c[best][v] + c[v][b] - c[best][b] < added[v]:
                    added[v], after[v] = c[best][v] + c[v][b] - c[best][b], best
        return model.route(nodes)

    def _shortened(self, x: Route) -> Route:
        """One pass of 2-opt, for costs that may be asymmetric, and one of moving single
        vertices.
        """
        c, nodes = self.model.c, x.nodes[:]
        for i in range(1, len(nodes) - 2):
            if self.context.budget.spent():
                break
            turning = 0  # what running backwards from i to j adds
            for j in range(i + 1, len(nodes) - 1):
                a, b, d, e = nodes[i - 1], nodes[i], nodes[j], nodes[j + 1]
                turning += c[d][nodes[j - 1]] - c[nodes[j - 1]][d]
                if c[a][d] + c[b][e] + turning < c[a][b] + c[d][e]:
                    nodes[i : j + 1], turning = nodes[j : i - 1 : -1], -turning
        for i in range(1, len(nodes) - 1):
            a, v, b = nodes[i - 1], nodes.pop(i), nodes[i]
            added, place = self.model.best_position(nodes, v)
            nodes.insert(place if added < c[a][v] + c[v][b] - c[a][b] else i, v)
        return self.model.route(nodes)
