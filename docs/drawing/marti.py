"""The figures of marti.md."""

from __future__ import annotations

from types import SimpleNamespace

from reference.core.tours import edge
from reference.grasp.orienteering import Route

from .canvas import Figures
from .maps import MOVE_KEY, Map, pair, path_edges
from .sessions import session

_SCORES = "Each pair is a score for culture and leisure."


def figures() -> Figures:
    page = session("marti.md")
    between, y = page.steps
    yield "grasp-construction", _route(page, "A construction", page.built)
    yield "grasp-search", _route(page, "The local search gives x", page.x, before=page.built)
    yield "grasp-relink-1", _route(page, "One step from x towards y", between, before=page.x)
    yield "grasp-relink-2", _route(page, "The next step arrives at y", y, before=between)

    roads = {edge(a, b) for a, b in page.roads}
    for name, title, point in [
        ("paths-shortest", "The shortest pair", page.front[0]),
        ("paths-farthest", "The most dissimilar pair", page.front[-1]),
    ]:
        caption = "Mean length {:.0f}, dissimilarity {:.2f}.".format(*point.objectives)
        key = {"added": "chosen", "dotted": "not chosen"}
        figure = Map(page.places, title, caption, key, filled=[0, 6])
        chosen = {road for path in point.paths for road in path_edges(path)}
        figure.edges(chosen, "added", page.region.costs.cost)
        figure.edges(roads - chosen, "dotted", page.region.costs.cost)
        yield name, figure


def _route(page: SimpleNamespace, title: str, route: Route, before: Route | None = None) -> Map:
    caption = f"Its length is {route.length}, and it scores {pair(route.profits)}.\n{_SCORES}"
    key = MOVE_KEY if before else {"kept": "the route"}
    figure = Map(page.points, title, caption, key, filled=[0])
    edges = path_edges(route.nodes)
    cost = page.town.costs.cost
    if before:
        old_edges = path_edges(before.nodes)
        figure.edges(old_edges - edges, "removed")
        figure.edges(old_edges & edges, "kept", cost)
        figure.edges(edges - old_edges, "added", cost)
    else:
        figure.edges(edges, "kept", cost)
    figure.notes({v: pair(scores) for v, scores in enumerate(page.scores) if v != 0})
    return figure
