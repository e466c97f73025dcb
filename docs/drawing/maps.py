"""Cities with tours, trees and moves between them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Callable

from reference.core.costs import Edge
from reference.core.tours import edge

from .canvas import BOTTOM, TOP, WIDTH, Canvas
from .geometry import Point

MOVE_KEY = {"kept": "kept", "removed": "removed", "added": "added"}

# Where five cities stand that have costs but no coordinates.
PENTAGON = [(0, 100), (95, 31), (59, -81), (-59, -81), (-95, 31)]

_BORDER = 32  # round the cities, for their labels
_RADIUS = 10

Cost = Callable[[int, int], int]
EdgeText = Callable[[int, int], object]  # what to write beside an edge


def path_edges(nodes: Sequence[int]) -> set[Edge]:
    return {edge(a, b) for a, b in zip(nodes, nodes[1:])}


def cycle_edges(nodes: Sequence[int]) -> set[Edge]:
    return path_edges([*nodes, nodes[0]])


def chain_edges(t: Sequence[int]) -> tuple[list[Edge], list[Edge]]:
    """The removed edges x1, x2, ... and the added edges y1, y2, ... of the move t1, t2, ..."""
    steps = [edge(a, b) for a, b in zip(t, [*t[1:], t[0]])]
    return steps[0::2], steps[1::2]


def after_chain(edges: set[Edge], t: Sequence[int]) -> set[Edge]:
    removed, added = chain_edges(t)
    return edges.difference(removed).union(added)


def pair(values: Iterable[object]) -> str:
    """Objectives or gains as the pages print them, such as (5, -2) with a true minus sign."""
    return "(" + ", ".join(map(number, values)) + ")"


def number(value: object) -> str:
    return str(value).replace("-", "\N{MINUS SIGN}")


class Map(Canvas):
    """A canvas on which the cities fill the drawing, at one scale for x and y."""

    def __init__(
        self,
        points: Sequence[Point],
        title: str,
        caption: str,
        key: dict[str, str] | None = None,
        filled: Collection[int] = (),
    ) -> None:
        super().__init__(title, caption, key)
        xs = [x for x, _ in points]
        ys = [y for _, y in points]
        scale = min(
            (WIDTH - 2 * _BORDER) / (max(xs) - min(xs)),
            (BOTTOM - TOP - 2 * _BORDER) / (max(ys) - min(ys)),
        )
        middle_x = (min(xs) + max(xs)) / 2
        middle_y = (min(ys) + max(ys)) / 2
        self._at = [
            (WIDTH / 2 + scale * (x - middle_x), (TOP + BOTTOM) / 2 - scale * (y - middle_y))
            for x, y in points
        ]
        for v, at in enumerate(self._at):
            self.node(at, str(v), _RADIUS, is_filled=v in filled)

    def clusters(self, clusters: Iterable[Sequence[int]]) -> None:
        """Shade each cluster of up to three cities. Call this before any edge is drawn."""
        for cluster in clusters:
            self.area([self._at[v] for v in cluster], "cluster")

    def edges(
        self, edges: Iterable[Edge], style: str = "kept", text: EdgeText | None = None
    ) -> None:
        for a, b in sorted(edges):
            self.line(self._at[a], self._at[b], style, str(text(a, b)) if text else "")

    def change(self, before: set[Edge], after: set[Edge], text: EdgeText | None = None) -> None:
        """Draw two sets of edges in one, with a text beside those that differ."""
        self.edges(before & after)
        self.edges(before - after, "removed", text)
        self.edges(after - before, "added", text)

    def chain(self, tour: Sequence[int], t: Sequence[int], cost: Cost) -> None:
        """Draw a sequential move, with Lin and Kernighan's names for its nodes and edges."""
        names = {}
        for letter, edges in zip("xy", chain_edges(t)):
            for i, (a, b) in enumerate(edges, 1):
                names[a, b] = f"{letter}{i}={cost(a, b)}"
        before = cycle_edges(tour)
        self.change(before, after_chain(before, t), lambda a, b: names[a, b])
        self.notes({v: f"t{i}" for i, v in enumerate(t, 1)})

    def notes(self, texts: Mapping[int, str]) -> None:
        for v, text in texts.items():
            self.label(self._at[v], text, _RADIUS + 2)
