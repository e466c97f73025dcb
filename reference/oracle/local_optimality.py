"""Looks for an improving move by trying them all. Shares no code with the solvers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from reference.core.costs import Costs
from reference.core.errors import InputError
from reference.core.problems import GTSP, MultiObjectiveTSP, TourProblem
from reference.core.scaling import in_user_units
from reference.pareto.cover import Cover

Witness = dict[str, Any]
_Move = tuple[tuple[int, ...], Sequence[tuple[int, int]]]  # the cuts, and the pieces between them

_MOST_NODES = {"2opt": 20_000, "oropt": 20_000, "3opt": 2500}


class _Ring:
    """A tour by places, or an open path closed through one more place that costs nothing.

    Cut i is the edge from place i to the next. `locked` cuts are fixed edges and given ends.
    """

    def __init__(self, problem: TourProblem, costs: Costs, nodes: Sequence[int]) -> None:
        self.problem, self.costs, self.nodes = problem, costs, [*nodes, *[-1] * problem.open]
        self.size = len(self.nodes)
        self.nodes.append(self.nodes[0])
        fixed = {(-1, problem.start), (problem.end, -1), *getattr(problem, "fixed_edges", ())}
        fixed |= {(j, i) for i, j in getattr(problem, "fixed_edges", ()) if problem.symmetric}
        self.locked = [arc in fixed for arc in zip(self.nodes, self.nodes[1:])]
        self.edge = [self.cost(i, i + 1) for i in range(self.size)]
        self._turning = [0]  # what reversing the places up to i adds
        for i in range(self.size):
            barred = costs.overwhelming() if self.locked[i] and not problem.symmetric else 0
            self._turning.append(self._turning[i] + self.cost(i + 1, i) - self.edge[i] + barred)

    def cost(self, i: int, j: int) -> int:
        a, b = self.nodes[i], self.nodes[j]
        return 0 if a < 0 or b < 0 else self.costs.cost(a, b)

    def gain(self, move: _Move) -> int:
        cuts, pieces = move
        gain, end = 0, cuts[0]
        for first, last in pieces:
            turning = self._turning[first] - self._turning[last] if first > last else 0
            gain, end = gain - self.cost(end, first) - turning, last
        for cut in cuts:
            gain += self.edge[cut]
        return gain - self.cost(end, cuts[-1] + 1)

    def moves(self, kind: str) -> Iterator[_Move]:
        free = [i for i in range(self.size) if not self.locked[i]]
        for a, i in enumerate(free):
            for b in range(a + 1, len(free)):
                j = free[b]
                if kind != "oropt":
                    yield (i, j), ((j, i + 1),)
                if kind == "3opt":
                    for k in free[b + 1 :]:
                        yield from _reconnections(i, j, k)
                elif kind == "oropt":
                    yield from self._segment_moves(i, j)

    def _segment_moves(self, i: int, j: int) -> Iterator[_Move]:
        """Up to three nodes that follow cut i or cut j move to the other, either way round."""
        for start, other in ((i, j), (j, i)):
            for length in (1, 2, 3):
                end = (start + length) % self.size
                if not self.locked[end] and (other - start) % self.size > length:
                    low, middle, high = sorted((start, end, other))
                    exchanged, first_turned, second_turned, both = _reconnections(low, middle, high)
                    yield exchanged
                    yield (
                        first_turned if start == low else second_turned if start == middle else both
                    )

    def witness(self, move: _Move) -> Witness:
        cuts, pieces = move
        ends = [cuts[0], *(place for piece in pieces for place in piece), cuts[-1] + 1]
        return {
            "remove": self._named([(cut, cut + 1) for cut in cuts]),
            "add": self._named(list(zip(ends[::2], ends[1::2]))),
        }

    def _named(self, pairs: list[tuple[int, int]]) -> list[list[Any]]:
        arcs = [(self.nodes[i], self.nodes[j]) for i, j in pairs]
        return [[self.problem.node_labels[v] for v in arc] for arc in arcs if min(arc) >= 0]


def _reconnections(i: int, j: int, k: int) -> list[_Move]:
    first, second, cuts = (i + 1, j), (j + 1, k), (i, j, k)
    first_turned, second_turned = (j, i + 1), (k, j + 1)
    return [
        (cuts, (second, first)),
        (cuts, (second, first_turned)),
        (cuts, (second_turned, first)),
        (cuts, (first_turned, second_turned)),
    ]


def improving_move(problem: TourProblem, nodes: Sequence[int], kind: str) -> Witness | None:
    """The first 2-opt, Or-opt or 3-opt move that shortens the tour."""
    if len(nodes) > _MOST_NODES[kind]:
        raise InputError(
            f"the {kind} check tries every move, and takes up to {_MOST_NODES[kind]} nodes"
        )
    ring = _Ring(problem, problem.costs, nodes)
    for move in ring.moves(kind):
        if ring.gain(move) > 0:
            return {
                **ring.witness(move),
                "gain": in_user_units(ring.gain(move), problem.costs.scale),
            }
    return None


def better_vertices(problem: GTSP, nodes: Sequence[int]) -> Witness | None:
    """A shorter tour through the clusters in the same order."""
    cost, home = problem.costs.cost, {v: cluster for cluster in problem.clusters for v in cluster}
    layers = [[v] if v in (problem.start, problem.end) else home[v] for v in nodes]
    found = []
    for first in layers[0]:
        paths = [(0, [first])]
        for layer in layers[1:]:
            best = [min(paths, key=lambda p, v=v: p[0] + cost(p[1][-1], v)) for v in layer]  # type: ignore[misc]
            paths = [(d + cost(path[-1], v), [*path, v]) for (d, path), v in zip(best, layer)]
        found += [(d + (0 if problem.open else cost(path[-1], first)), path) for d, path in paths]
    length, path = min(found)
    gain = (problem.costs.path_cost if problem.open else problem.costs.tour_cost)(nodes) - length
    if gain <= 0:
        return None
    return {
        "tour": [problem.node_labels[v] for v in path],
        "gain": in_user_units(gain, problem.costs.scale),
    }


def uncovered_neighbour(
    problem: MultiObjectiveTSP, tours: Sequence[Sequence[int]]
) -> Witness | None:
    """A 2-opt neighbour of one of the tours that none of them dominates or equals."""

    def rings(tour: Sequence[int]) -> list[_Ring]:
        return [_Ring(problem, costs, tour) for costs in problem.objectives]

    points = [[sum(ring.edge) for ring in rings(tour)] for tour in tours]
    cover = Cover(points)
    for number, (tour, point) in enumerate(zip(tours, points), 1):
        each = rings(tour)
        for move in each[0].moves("2opt"):
            gains = [ring.gain(move) for ring in each]
            if max(gains) > 0 and cover.find([z - gain for z, gain in zip(point, gains)]) is None:
                values = [
                    in_user_units(z - g, d) for z, g, d in zip(point, gains, problem.divisors)
                ]
                return {"solution": number, **each[0].witness(move), "objectives": values}
    return None
