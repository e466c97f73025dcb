"""Small facts about tours, held as lists of nodes with the start not repeated."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.costs import Edge


def edge(i: int, j: int) -> Edge:
    return (i, j) if i < j else (j, i)


def tour_edges(tour: Sequence[int]) -> list[Edge]:
    """The undirected edges, in tour order, beginning with the one that closes the tour."""
    return [edge(tour[i - 1], tour[i]) for i in range(len(tour))]


def positions_of(tour: Sequence[int]) -> list[int]:
    position = [0] * len(tour)
    for place, node in enumerate(tour):
        position[node] = place
    return position


def rotated(tour: Sequence[int], first: int) -> list[int]:
    place = tour.index(first)
    return [*tour[place:], *tour[:place]]


def normal_form(tour: Sequence[int], symmetric: bool = True, first: int | None = None) -> list[int]:
    """Begin at `first`, or the lowest node. If the direction is free, go to its lower neighbour."""
    nodes = rotated(tour, min(tour) if first is None else first)
    if symmetric and len(nodes) > 2 and nodes[-1] < nodes[1]:
        nodes[1:] = nodes[:0:-1]
    return nodes


class EdgeSet:
    """The edges of a tour through all nodes, for membership tests in constant time."""

    def __init__(self, tour: Sequence[int]) -> None:
        self.suc, self.pred = [0] * len(tour), [0] * len(tour)
        for place, node in enumerate(tour):
            self.pred[node] = tour[place - 1]
            self.suc[tour[place - 1]] = node

    def has(self, i: int, j: int) -> bool:
        return self.suc[i] == j or self.pred[i] == j
