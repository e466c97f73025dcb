"""The map of a problem: its nodes, clusters and edges, with a solution drawn through them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from math import ceil, dist
from statistics import fmean
from typing import TypeVar

from reference.core.costs import Edge, GraphCosts
from reference.core.metrics import SphereCosts
from reference.core.problems import GTSP, TSP, Orienteering, PathDissimilarity, Problem, TourProblem
from reference.core.restricted import RestrictedCosts
from reference.views._canvas import BLACK, RED, SHAPES, Canvas, Mark, Pen
from reference.views._placing import placed
from reference.views.svg import COLOURS, GREY, XY

Paths = Sequence[Sequence[int]]
_Item = TypeVar("_Item")

# Past these numbers of nodes a picture grows crowded, so it gets finer marks or fewer of them.
_MOST_NAMED_NODES = 40
_MOST_NAMES_ON_REQUEST = 1000
_MOST_ARROWS = 100
_MOST_LARGE_NODES = 300
_MOST_DOTTED_NODES = 2000
_MOST_CLUSTERS_MATCHED = 300  # with more, they just take turns at the shapes

_ROOM_FOR_A_DOT = 5  # pixels from the middle of a node, within which no name stands
_ROOM_FOR_A_RING = 8

_EDGE_COLOUR = "#c5cbd1"
_DASHES = ("none", "9 4", "2 3", "10 3 2 3", "5 5")


@dataclass(frozen=True)
class Style:
    """What a caller may choose about a map.

    `labels` says whether nodes are named; None leaves that to their number. With `most_nodes`, a
    larger problem is drawn from a sample of about that many, so that the picture stays small.
    """

    labels: bool | None = None
    most_nodes: int | None = None


class Map:
    """Draws a problem and the paths of one solution, which may be none, on `canvas`.

    `removed` and `added` are the edges of a move, or of the change to a better solution.
    """

    def __init__(
        self,
        problem: Problem,
        title: str,
        paths: Paths,
        style: Style,
        removed: Sequence[Edge] = (),
        added: Sequence[Edge] = (),
    ) -> None:
        self.problem = problem
        self.paths = [path for path in paths if len(path)]
        self.visited = list(dict.fromkeys(v for path in self.paths for v in path))
        self.most = style.most_nodes
        self.is_sample = False
        self.radius = 2.5 if problem.n <= _MOST_LARGE_NODES else 1.0
        self.points, caption = (problem.points, "") if problem.points else placed(problem)
        self.canvas = Canvas(title, self.points, equal=True)

        self._draw_axes(caption)
        self._draw_edges()
        if isinstance(problem, GTSP):
            self._draw_clusters(problem.clusters)
        lines = self._draw_paths()
        self._draw_pairs(removed, Pen("white", 3))
        self._draw_pairs(removed, Pen(RED, 2.5, "4 3"), "remove")
        self._draw_pairs(added, Pen(COLOURS[2], 3.5), "add")
        self._draw_nodes()
        self._draw_ends()
        if isinstance(problem, Orienteering):
            self.canvas.note("larger dots score more")
        if self.is_sample:
            self.canvas.note("only a sample is drawn")
        elif style.labels or (style.labels is None and problem.n <= _MOST_NAMED_NODES):
            fixed = problem.fixed_edges if isinstance(problem, TSP) else ()
            self._draw_names([*lines, *map(self._at, [*fixed, *added])])

    def _at(self, nodes: Sequence[int]) -> list[XY]:
        return [self.points[v] for v in nodes]

    def _sample(self, items: Sequence[_Item], weight: int = 1) -> Sequence[_Item]:
        """Evenly spread items, with the first and the last. Each counts as `weight` nodes."""
        if self.most is None or len(items) * weight <= self.most or len(items) <= 2:
            return items
        self.is_sample = True
        return [*items[: -1 : ceil(len(items) * weight / self.most)], items[-1]]

    def _draw_axes(self, caption: str) -> None:
        costs = self.problem.costs
        if caption:
            self.canvas.axes(caption, "", x_ticks=False, y_ticks=False)
        elif isinstance(costs.base if isinstance(costs, RestrictedCosts) else costs, SphereCosts):
            self.canvas.axes("longitude", "latitude")
        else:
            self.canvas.axes("x", "y")

    def _draw_edges(self) -> None:
        self._draw_pairs(list(_edges_of(self.problem)), Pen(_EDGE_COLOUR, 0.8), "edge")
        if isinstance(self.problem, TSP):
            self._draw_pairs(self.problem.fixed_edges, Pen("#f2b872", 6), "fixed edge")

    def _draw_pairs(self, edges: Sequence[Edge], pen: Pen, meaning: str = "") -> None:
        if edges:
            self.canvas.strokes(map(self._at, self._sample(edges, weight=3)), pen, meaning)

    def _draw_paths(self) -> list[list[XY]]:
        """Draws the solution, and returns its lines."""
        problem = self.problem
        is_closed = isinstance(problem, TourProblem) and not problem.open
        is_directed = isinstance(problem, TourProblem) and not problem.symmetric
        paths = self._sample(self.paths, weight=50)
        lines = [self._at(self._sample(path, weight=len(paths))) for path in paths]
        if len(lines) == 1:
            (line,) = lines
            if is_closed:
                line.append(line[0])
            self.canvas.line(line, COLOURS[0], 1.6 if len(line) <= _MOST_DOTTED_NODES else 0.4)
            self.canvas.legend("tour" if is_closed else "route", COLOURS[0], is_line=True)
            if (is_directed or not is_closed) and len(line) <= _MOST_ARROWS:
                self.canvas.arrows(line, COLOURS[0])
        elif lines:
            # Each path is thinner than the one under it, so that a shared edge shows them all.
            for place, line in enumerate(lines):
                colour = COLOURS[place % len(COLOURS)]
                pen = Pen(colour, max(1.5, 4 - 0.7 * place), _DASHES[place % len(_DASHES)])
                meaning = f"{len(self.paths)} paths, each with its own line" if place == 0 else ""
                self.canvas.strokes([line], pen, meaning)
        return lines

    def _draw_clusters(self, clusters: Sequence[Sequence[int]]) -> None:
        """Each cluster is a star from its centre, and has a shape as well as a colour."""
        size = ceil(self.problem.n / len(clusters))
        shown = self._sample(clusters, weight=6 * size)
        groups = [self._at(self._sample(cluster, weight=6 * len(shown))) for cluster in shown]
        centres = [(fmean(p[0] for p in group), fmean(p[1] for p in group)) for group in groups]
        marks = _cluster_marks(centres, radius=1.5 + self.radius)
        rays: dict[Mark, list[Sequence[XY]]] = {mark: [] for mark in marks}
        for group, centre, mark in zip(groups, centres, marks):
            rays[mark] += [(centre, point) for point in group]
        for mark, lines in rays.items():
            self.canvas.strokes(lines, Pen(mark.colour, 0.6))
        for place, (mark, lines) in enumerate(rays.items()):
            meaning = "a cluster's nodes, joined to its centre" if place == 0 else ""
            self.canvas.marks([point for _, point in lines], mark, meaning)

    def _draw_nodes(self) -> None:
        problem = self.problem
        if isinstance(problem, GTSP):
            if 0 < len(self.visited) <= _MOST_DOTTED_NODES:
                ring = Mark(BLACK, 2 + 2 * self.radius, is_hollow=True)
                self.canvas.marks(self._at(self.visited), ring, "visited")
            return
        others = sorted(set(range(problem.n)).difference(self.visited))
        if others and self.visited:
            self._draw_dots(others, GREY, "not visited")
        elif others:
            self._draw_dots(others, BLACK, "node")
        if 0 < len(self.visited) <= _MOST_DOTTED_NODES:
            self._draw_dots(self.visited, BLACK, "visited")

    def _draw_dots(self, nodes: Sequence[int], colour: str, meaning: str) -> None:
        """In orienteering, a dot grows with the sum of the node's scores."""
        radii = [self.radius] * self.problem.n
        if isinstance(self.problem, Orienteering):
            sums = [max(0, sum(scores)) for scores in zip(*self.problem.scores)]
            largest = max(sums) or 1
            radii = [round(self.radius * (0.6 + 1.4 * s / largest), 1) for s in sums]
        by_radius: dict[float, list[int]] = {}
        for v in self._sample(nodes):
            by_radius.setdefault(radii[v], []).append(v)
        for radius, group in by_radius.items():
            self.canvas.dots(self._at(group), colour, radius)
        self.canvas.legend(meaning, colour)

    def _draw_ends(self) -> None:
        problem = self.problem
        start, end = problem.start, problem.end
        if isinstance(problem, (Orienteering, PathDissimilarity)):
            start, end = problem.ends
        elif isinstance(problem, TourProblem) and problem.open and self.paths:
            start, end = self.paths[0][0], self.paths[0][-1]
        if start is not None:
            self.canvas.marks(self._at([start]), Mark(RED, 5), "start")
        if end is not None and end != start:
            self.canvas.marks(self._at([end]), Mark(RED, 5, "square"), "end")

    def _draw_names(self, lines: Sequence[Sequence[XY]]) -> None:
        """The nodes of the solution get their names first."""
        n = self.problem.n
        labels = self.problem.node_labels
        nodes = islice(dict.fromkeys([*self.visited, *range(n)]), _MOST_NAMES_ON_REQUEST)
        names = [(self.points[v], labels[v]) for v in nodes]
        radius = _ROOM_FOR_A_RING if isinstance(self.problem, GTSP) else _ROOM_FOR_A_DOT
        written = self.canvas.name_nodes(names, self.points, radius, lines)
        if written < n:
            self.canvas.note(f"{written} of {n} names fit")


def _edges_of(problem: Problem) -> Iterator[Edge]:
    """The edges of a problem on a graph. A matrix has too many to draw."""
    costs = problem.costs
    if isinstance(problem, PathDissimilarity):
        yield from ((i, j) for i, j, _ in problem.edges)
    elif isinstance(costs, (GraphCosts, RestrictedCosts)):
        adjacent = costs.adjacent if isinstance(costs, GraphCosts) else costs.lengths
        for i in range(costs.n):
            yield from ((i, j) for j in adjacent[i] if i < j or i not in adjacent[j])


def _cluster_marks(centres: Sequence[XY], radius: float) -> list[Mark]:
    """A mark for each cluster. It gets the shape and the colour that are farthest away so far."""
    shapes = ["circle", *SHAPES]
    colours = COLOURS[1:]  # the first is the tour's
    looks = [Mark(colour, radius, shape) for colour, shape in zip(colours, shapes)]
    if len(centres) > _MOST_CLUSTERS_MATCHED:
        return list(islice(cycle(looks), len(centres)))
    users: dict[Mark, list[XY]] = {look: [] for look in looks}
    marks = []
    for centre in centres:
        unused = [look for look in looks if not users[look]]
        if unused:
            mark = unused[0]
        else:
            nearest = {look: min(dist(centre, other) for other in users[look]) for look in looks}
            mark = max(looks, key=nearest.__getitem__)
        users[mark].append(centre)
        marks.append(mark)
    return marks
