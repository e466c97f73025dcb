"""The chapter on cluster optimisation, which all lessons of the GTSP share."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.karapetyan.changes import Change, ChangeLesson, arcs, round_trip
from reference._teaching.lesson import after, before, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.core.costs import Matrix
from reference.gtsp.cluster_optimization import (
    cluster_optimization,
    lengths_through,
    shortest_path,
)
from reference.views._book import Chapter
from reference.views._scenes import Layers, Map

OPTIMISATION = Chapter(
    "Cluster optimisation",
    "CO keeps the order of the clusters, and finds their best vertices as a shortest path through "
    "layers. This is its first use. Of a long tour, only the first and the last layers are shown.",
    cap=24,
)

_MOST_COLUMNS = 8
_MOST_ROWS = 6  # for all vertices of a layer to have their labels
_MOST_STARTS = 4


class Network:
    """Draws some of the layers: those up to `last`, or the first few if that is early."""

    def __init__(self, lesson: ChangeLesson, layers: Matrix, last: int = 0) -> None:
        self.lesson = lesson
        self.layers = layers
        first = max(0, last + 1 - _MOST_COLUMNS)
        self.shown = range(first, min(len(layers), first + _MOST_COLUMNS))

    def picture(
        self, title: str, headings: Sequence[str], l: Matrix, path: Sequence[int] = ()
    ) -> Layers:
        """`l` has the lengths of the layers that have been reached. `path` leads through those."""
        picture = Layers(title, [headings[j] for j in self.shown])
        for j in self.shown[1:]:
            if max(len(self.layers[j - 1]), len(self.layers[j])) <= _MOST_ROWS:
                pairs = [(a, b) for a in self.places(j - 1) for b in self.places(j)]
                picture.lines(pairs, "faint")
        for j in self.shown:
            picture.dots(self.places(j), "member" if j < len(l) else "open")
            for i, v in enumerate(self.layers[j]):
                if len(self.layers[j]) <= _MOST_ROWS or v in path:
                    length = f": {self.lesson.amount(l[j][i])}" if j < len(l) else ""
                    picture.label(self.place(j, v), self.lesson.route([v]) + length)
        steps = [self.place(j, v) for j, v in enumerate(path) if j in self.shown]
        return picture.lines([steps], "added", "shortest path") if path else picture

    def place(self, j: int, v: int) -> tuple[int, int]:
        return j - self.shown.start, self.layers[j].index(v)

    def places(self, j: int) -> list[tuple[int, int]]:
        return [self.place(j, v) for v in self.layers[j]]


class OptimisationSteps(ChangeLesson):
    @before(cluster_optimization, "l = lengths_through(", OPTIMISATION)
    def lay_out(self, at: Moment) -> None:
        if at.best_l:
            return
        starts = counted(len(at.clusters[at.start]), "vertex", "vertices")
        self.show(
            "The layers",
            f"The clusters become layers, in the order of T. The smallest, with {starts}, comes "
            f"first and last. A path from x = {self.name(at.x)} to x through all layers is a tour.",
            Map().tour(at.T, meaning="tour T").dot(at.x, "current", "x"),
            self._network(at, at.layers, []),
            values={"T": self.route(at.T), "w(T)": self.amount(at.G.tour(at.T).weight)},
        )

    @after(cluster_optimization, "l = lengths_through(", OPTIMISATION)
    def advance(self, at: Moment) -> None:
        if at.best_l:
            return
        for j in range(1, at.m + 1):
            if j < _MOST_COLUMNS or j == at.m:
                self._show_layer(at, j)

    @after(cluster_optimization, "if not best_l or", OPTIMISATION)
    def compare(self, at: Moment) -> None:
        if not at.best_l:
            return
        path = shortest_path(at.G.w, at.layers, at.l)
        verdict = "That beats" if at.taken else "That does not beat"
        self.show(
            "Another first vertex",
            f"The same is done from x = {self.name(at.x)}. The shortest tour through it weighs "
            f"{self.amount(path.weight)}. {verdict} {self.amount(at.best_l[-1][0])}, the best so "
            "far.",
            Map().path(path.nodes, "added", "shortest path").dot(at.x, "current", "x"),
            self._network(at, at.layers, at.l, path.nodes),
            at_most=_MOST_STARTS,
        )

    @leaving(cluster_optimization, OPTIMISATION)
    def choose(self, at: Moment) -> None:
        change = Change(at.G, round_trip(at.T), round_trip(at.returned.nodes))
        exchanged = self.exchanged_vertices(change) or " T has these vertices already."
        self.show(
            "The shortest path",
            "The shortest path of all is traced back from its end, and is the new "
            f"tour.{exchanged}",
            self.change_picture(change, "tour"),
            self._network(at, at.best_layers, at.best_l, at.round_trip.nodes),
            sums=[self.change_sum(change, "T", "CO(T)")],
            lit=source_of(cluster_optimization, "round_trip = shortest_path("),
        )
        self.close(OPTIMISATION)

    def _show_layer(self, at: Moment, j: int) -> None:
        """How each vertex of layer j is reached. The sums are those of its first vertex."""
        w, layers, l = at.G.w, at.layers, at.l
        paths = [shortest_path(w, [*layers[:j], [v]]).nodes for v in layers[j][:_MOST_ROWS]]
        network = Network(self, layers, j)
        picture = self._network(at, layers, l[: j + 1], last=j)
        places = [[network.place(k, path[k]) for k in network.shown if k <= j] for path in paths]
        picture.lines(places, "added", "shortest paths")
        u, v = paths[0][-2:]
        for k, vertex in (j - 1, u), (j, v):
            if len(layers[k]) > _MOST_ROWS:  # so large a layer has no other labels
                picture.label(network.place(k, vertex), self.route([vertex]))
        sums = [
            f"to {self.name(v)} by {self.name(by)}: {self.sum(length, w[by][v])}"
            for by, length in zip(layers[j - 1], l[j - 1])
            if by == u or len(layers[j - 1]) <= _MOST_STARTS
        ]
        caption = (
            "Each vertex of the next layer gets the length l of the shortest path to it. For "
            f"{self.name(v)} that is {self.amount(l[j][0])}, by way of {self.name(u)}."
        )
        edges = sorted({arc for path in paths for arc in arcs(path)})
        self.show(
            "The next layer",
            caption,
            Map().lines(edges, "added", "shortest paths").dot(at.x, "current", "x"),
            picture,
            sums=sums,
            values={"x": self.name(at.x), "j": j, "l[j]": ", ".join(map(self.amount, l[j]))},
            lit=source_of(lengths_through, "l.append("),
        )

    def _network(
        self, at: Moment, layers: Matrix, l: Matrix, path: Sequence[int] = (), last: int = 0
    ) -> Layers:
        headings = [str(at.G.number[layer[0]] + 1) for layer in layers]
        return Network(self, layers, last).picture("Clusters as layers", headings, l, path)
