"""The figures of karapetyan-gutin.md."""

from __future__ import annotations

from itertools import product
from types import SimpleNamespace

from reference.core import events
from reference.core.context import Context
from reference.core.tours import edge
from reference.gtsp.cluster_optimization import lengths_through
from reference.gtsp.lk import LK, GtspLkParameters

from .canvas import BOTTOM, TOP, WIDTH, Canvas, Figures
from .maps import MOVE_KEY, Map, cycle_edges, path_edges
from .sessions import Recorder, session


def figures() -> Figures:
    page = session("karapetyan-gutin.md")
    trace = Recorder()
    LK(page.basic, GtspLkParameters(variation="basic"), page.T, Context(trace=trace)).run()

    def weight(x: int, y: int) -> int:
        return int(page.G.w[x][y])

    caption = f"It weighs {page.T.weight}. The clusters are shaded."
    figure = Map(page.points, "A tour through five clusters", caption)
    figure.clusters(page.clusters)
    figure.edges(cycle_edges(page.T.nodes), text=weight)
    yield "gtsp-tour", figure

    path = trace.of(events.OPEN_PATH)[0].path
    for move in trace.of(events.REARRANGE)[:2]:
        b, e = path[0], path[-1]
        caption = f"The path weighs {move.weight}, and its tour {page.G.tour(move.path).weight}."
        figure = Map(page.points, f"Move {move.depth}", caption, MOVE_KEY | {"dotted": "closes up"})
        figure.clusters(page.clusters)
        figure.change(path_edges(path), path_edges(move.path), weight)
        figure.edges([edge(move.y, b)], "dotted", weight)
        figure.notes({b: "b", move.x: "x", move.y: "y", e: "e"})
        yield f"gtsp-move-{move.depth}", figure
        path = move.path

    improved = trace.of(events.IMPROVE_TOUR)[0]
    yield "gtsp-layers", _layers(page, improved.tour)

    caption = f"The tour weighs {improved.weight}."
    figure = Map(page.points, "The same order, better vertices", caption, MOVE_KEY)
    figure.clusters(page.clusters)
    figure.change(cycle_edges(path), cycle_edges(improved.tour))
    yield "gtsp-optimised", figure


def _layers(page: SimpleNamespace, tour: list[int]) -> Canvas:
    """The network in which CO finds this tour, from the one vertex of its first cluster."""
    round_trip = [*tour, tour[0]]
    layers = [page.G.cluster[x] for x in round_trip]
    lengths = lengths_through(page.G.w, layers)
    caption = "Beside each vertex is its shortest way from 0."
    figure = Canvas("The clusters as layers", caption, {"added": "the best tour", "kept": "others"})

    middle = (TOP + BOTTOM) / 2
    at = {}
    for j, layer in enumerate(layers):
        across = 28 + (WIDTH - 56) * j / (len(layers) - 1)
        for i, x in enumerate(layer):
            down = middle + 110 * (i - (len(layer) - 1) / 2)
            at[j, x] = across, down
            figure.node(at[j, x], str(x), radius=10)
            figure.text((across, down + (28 if i else -28)), str(lengths[j][i]), "strong")
        figure.area([at[j, x] for x in layer], "cluster")
    for j in range(len(layers) - 1):
        for x, y in product(layers[j], layers[j + 1]):
            is_best = [x, y] == round_trip[j : j + 2]
            figure.line(at[j, x], at[j + 1, y], "added" if is_best else "kept")
    return figure
