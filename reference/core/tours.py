"""Small facts about tours, held as lists of nodes with the start not repeated."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.costs import Edge


def edge(i: int, j: int) -> Edge:
    """The undirected edge between two nodes, with the lower node first."""
    return (i, j) if i < j else (j, i)


def tour_edges(tour: Sequence[int]) -> list[Edge]:
    """The undirected edges, in tour order, beginning with the one that closes the tour."""
    return [edge(tour[i - 1], tour[i]) for i in range(len(tour))]


def positions_of(tour: Sequence[int]) -> list[int]:
    """For each node, its place in the tour."""
    position = [0] * len(tour)
    for place, node in enumerate(tour):
        position[node] = place
    return position


def rotated(tour: Sequence[int], first: int) -> list[int]:
    """The same tour, beginning at the node `first`."""
    place = tour.index(first)
    return [*tour[place:], *tour[:place]]


def normal_form(tour: Sequence[int], symmetric: bool = True, first: int | None = None) -> list[int]:
    """The one way in which we write a tour.

    It begins at `first`, or else at the lowest node. If its direction is free, it goes on to the
    lower of that node's two neighbours.
    """
    nodes = rotated(tour, min(tour) if first is None else first)
    if symmetric and len(nodes) > 2 and nodes[-1] < nodes[1]:
        nodes[1:] = reversed(nodes[1:])
    return nodes


class EdgeSet:
    """The edges of a tour through all nodes, for membership tests in constant time."""

    def __init__(self, tour: Sequence[int]) -> None:
        self.suc = [0] * len(tour)
        self.pred = [0] * len(tour)
        for place, node in enumerate(tour):
            self.pred[node] = tour[place - 1]
            self.suc[tour[place - 1]] = node

    def has(self, i: int, j: int) -> bool:
        return self.suc[i] == j or self.pred[i] == j
