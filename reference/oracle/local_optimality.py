"""Looks for an improving move by trying them all. Shares no code with the solvers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from reference.core.costs import Costs, Edge
from reference.core.errors import InputError
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, TourProblem
from reference.core.scaling import in_user_units
from reference.pareto.cover import Cover

Witness = dict[str, Any]
# A move is its cuts, in ascending order, and the pieces between them, in their new order.
# A piece is its first and its last place. Where the first is the higher, it is reversed.
_Move = tuple[tuple[int, ...], Sequence[tuple[int, int]]]

_MOST_NODES = {"2opt": 20_000, "oropt": 20_000, "3opt": 2500}
_DEPOT = -1  # the node through which an open path is closed


class _Ring:
    """A tour by places, or an open path closed through one more place that costs nothing.

    Cut i is the edge from place i to the next. `locked` cuts are fixed edges and given ends.
    """

    def __init__(self, problem: TourProblem, costs: Costs, nodes: Sequence[int]) -> None:
        self.problem = problem
        self.costs = costs
        self.nodes = list(nodes)
        if problem.open:
            self.nodes.append(_DEPOT)
        self.size = len(self.nodes)
        self.nodes.append(self.nodes[0])  # so that the last place, too, has a next one
        fixed = _fixed_arcs(problem)
        self.locked = [arc in fixed for arc in zip(self.nodes, self.nodes[1:])]
        self.edge = [self.cost(i, i + 1) for i in range(self.size)]
        self._turning = [0]  # entry i is what reversing the places up to i adds to the cost
        for i in range(self.size):
            added = self.cost(i + 1, i) - self.edge[i]
            if self.locked[i] and not problem.symmetric:
                added += costs.overwhelming()  # a fixed arc must keep its direction
            self._turning.append(self._turning[i] + added)

    def cost(self, i: int, j: int) -> int:
        a, b = self.nodes[i], self.nodes[j]
        return 0 if a == _DEPOT or b == _DEPOT else self.costs.cost(a, b)

    def gain(self, move: _Move) -> int:
        """By how much the move shortens the tour."""
        cuts, pieces = move
        gain = 0
        for cut in cuts:
            gain += self.edge[cut]
        end = cuts[0]  # the place that the new tour has reached
        for first, last in pieces:
            gain -= self.cost(end, first)
            if first > last:
                gain -= self._turning[first] - self._turning[last]
            end = last
        return gain - self.cost(end, cuts[-1] + 1)

    def moves(self, kind: str) -> Iterator[_Move]:
        """Every move of this kind that cuts no locked edge. The 3-opt moves include 2-opt's."""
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
                    if start == low:  # the segment is the first piece
                        yield first_turned
                    elif start == middle:  # the segment is the second piece
                        yield second_turned
                    else:  # the segment wraps round the end of the list
                        yield both

    def witness(self, move: _Move) -> Witness:
        """The edges that the move removes and adds, by the user's labels."""
        cuts, pieces = move
        ends = [cuts[0], *(place for piece in pieces for place in piece), cuts[-1] + 1]
        return {
            "remove": self._named([(cut, cut + 1) for cut in cuts]),
            "add": self._named(list(zip(ends[::2], ends[1::2]))),
        }

    def _named(self, pairs: list[tuple[int, int]]) -> list[list[Any]]:
        arcs = [(self.nodes[i], self.nodes[j]) for i, j in pairs]
        return [[self.problem.node_labels[v] for v in arc] for arc in arcs if _DEPOT not in arc]


def _fixed_arcs(problem: TourProblem) -> set[Edge]:
    """The arcs that no move may cut: fixed edges, and those that hold a path's given ends."""
    fixed = set()
    if problem.start is not None:
        fixed.add((_DEPOT, problem.start))
    if problem.end is not None:
        fixed.add((problem.end, _DEPOT))
    if isinstance(problem, TSP):
        for i, j in problem.fixed_edges:
            fixed.add((i, j))
            if problem.symmetric:
                fixed.add((j, i))
    return fixed


def _reconnections(i: int, j: int, k: int) -> list[_Move]:
    """The four ways to join the tour again that replace all three of these cuts."""
    cuts = (i, j, k)
    first, first_turned = (i + 1, j), (j, i + 1)
    second, second_turned = (j + 1, k), (k, j + 1)
    return [
        (cuts, (second, first)),
        (cuts, (second, first_turned)),
        (cuts, (second_turned, first)),
        (cuts, (first_turned, second_turned)),
    ]


def improving_move(problem: TourProblem, nodes: Sequence[int], kind: str) -> Witness | None:
    """The first 2-opt, Or-opt or 3-opt move that shortens the tour."""
    most = _MOST_NODES[kind]
    if len(nodes) > most:
        raise InputError(f"the {kind} check tries every move, and takes up to {most} nodes")
    ring = _Ring(problem, problem.costs, nodes)
    for move in ring.moves(kind):
        gain = ring.gain(move)
        if gain > 0:
            return {**ring.witness(move), "gain": in_user_units(gain, problem.costs.scale)}
    return None


def better_vertices(problem: GTSP, nodes: Sequence[int]) -> Witness | None:
    """A shorter tour through the clusters in the same order."""
    costs = problem.costs
    home = {v: cluster for cluster in problem.clusters for v in cluster}
    layers = [[v] if v in (problem.start, problem.end) else home[v] for v in nodes]
    found = []
    for first in layers[0]:
        paths = [(0, [first])]  # the shortest path to each node of a layer, after its length
        for layer in layers[1:]:
            paths = [_shortest_extension(costs, paths, v) for v in layer]
        for length, path in paths:
            closing = 0 if problem.open else costs.cost(path[-1], first)
            found.append((length + closing, path))
    shortest, best = min(found)
    given = costs.path_cost(nodes) if problem.open else costs.tour_cost(nodes)
    if shortest >= given:
        return None
    return {
        "tour": [problem.node_labels[v] for v in best],
        "gain": in_user_units(given - shortest, costs.scale),
    }


def _shortest_extension(
    costs: Costs, paths: list[tuple[int, list[int]]], v: int
) -> tuple[int, list[int]]:
    """The shortest way to go on from one of the paths to v. On ties, the earliest path wins."""
    lengths = [length + costs.cost(path[-1], v) for length, path in paths]
    shortest = min(lengths)
    _, path = paths[lengths.index(shortest)]
    return shortest, [*path, v]


def uncovered_neighbour(
    problem: MultiObjectiveTSP, tours: Sequence[Sequence[int]]
) -> Witness | None:
    """A 2-opt neighbour of one of the tours that none of them dominates or equals."""

    def rings_of(tour: Sequence[int]) -> list[_Ring]:
        return [_Ring(problem, costs, tour) for costs in problem.objectives]

    points = [[sum(ring.edge) for ring in rings_of(tour)] for tour in tours]
    cover = Cover(points)
    for number, (tour, point) in enumerate(zip(tours, points), 1):
        rings = rings_of(tour)
        for move in rings[0].moves("2opt"):
            gains = [ring.gain(move) for ring in rings]
            if max(gains) <= 0:
                continue  # the tour itself covers this neighbour
            neighbour = [z - gain for z, gain in zip(point, gains)]
            if cover.find(neighbour) is None:
                values = list(map(in_user_units, neighbour, problem.divisors))
                return {"solution": number, **rings[0].witness(move), "objectives": values}
    return None
