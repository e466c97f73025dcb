"""The figures of the three tutorials."""

from __future__ import annotations

from types import SimpleNamespace

import reference
from reference.core import events
from reference.core.tours import edge

from .canvas import Figures
from .charts import Chart
from .helsgaun import gain_sum, tree_edges, wrong_degrees
from .maps import MOVE_KEY, Map, cycle_edges, number
from .sessions import Recorder, session


def figures() -> Figures:
    yield from _tsp(session("tutorial.md"))
    yield from _gtsp(session("tutorial-gtsp.md"))
    yield from _fronts(session("tutorial-fronts.md"))


def _tsp(page: SimpleNamespace) -> Figures:
    costs = page.costs
    precision = page.D.precision
    start = range(costs.n)
    figure = Map(page.points, "The starting tour", f"Its length is {costs.tour_cost(start)}.")
    figure.edges(cycle_edges(start))
    yield "tutorial-start", figure

    caption = f"No tour is shorter than {page.tree.w(page.D.pi) // precision}."
    figure = Map(page.points, "The shortest 1-tree", caption)
    figure.edges(tree_edges(page.tree))
    figure.notes(wrong_degrees(page.tree))
    yield "tutorial-one-tree", figure

    alphas = {edge(0, j): alpha // precision for j, alpha in page.ranked[0]}
    key = {"added": "candidate", "kept": "rest of the 1-tree"}
    figure = Map(page.points, "The candidates of city 0", "Each is marked with its alpha.", key)
    figure.edges(tree_edges(page.tree).difference(alphas))
    figure.edges(alphas, "added", lambda a, b: alphas[a, b])
    yield "tutorial-candidates", figure

    figure = Map(page.points, "One move", f"It gains {gain_sum(page.t, costs.cost)}.", MOVE_KEY)
    figure.chain(start, page.t, costs.cost)
    yield "tutorial-move", figure

    best = page.tour.tour.nodes()
    caption = f"The length falls from {costs.tour_cost(page.moved)} to {costs.tour_cost(best)}."
    figure = Map(page.points, "What the trial changes", caption, MOVE_KEY)
    figure.change(cycle_edges(page.moved), cycle_edges(best))
    yield "tutorial-trial", figure

    bound = page.penalised.w(page.pi) // precision
    caption = f"Beside each city is its penalty. No tour is shorter than {bound}."
    figure = Map(page.points, "The 1-tree after the ascent", caption)
    figure.edges(tree_edges(page.penalised))
    figure.notes(
        {v: number(f"{pi / precision:+.1f}") if pi else "0" for v, pi in enumerate(page.pi)}
    )
    yield "tutorial-ascent", figure


def _gtsp(page: SimpleNamespace) -> Figures:
    for name, title, tour in [
        ("start", "The nearest neighbour tour", page.first.nodes),
        ("chosen", "After cluster optimisation", page.chosen.nodes),
        ("solved", "After gtsp-lk", page.result.tour),
    ]:
        caption = f"Its length is {page.G.tour(tour).weight}. The clusters are shaded."
        figure = Map(page.points, title, caption, filled=tour)
        figure.clusters(page.clusters)
        figure.edges(cycle_edges(tour))
        yield f"tutorial-gtsp-{name}", figure


def _fronts(page: SimpleNamespace) -> Figures:
    for name, title, tour in [
        ("tutorial-fronts", "The best tour for A", page.alone.tour),
        ("tutorial-fronts-choice", "The chosen tour", page.choice.tour),
    ]:
        for letter, points, problem in [("A", page.map_a, page.a), ("B", page.map_b, page.b)]:
            caption = f"Its length here is {problem.costs.tour_cost(tour)}."
            figure = Map(points, f"{title}, on map {letter}", caption)
            figure.edges(cycle_edges(tour))
            yield f"{name}-{letter.lower()}", figure

    trace = Recorder()
    reference.solve(page.problem, "pls2", trace=trace)
    supported = {tuple(step.objectives) for step in trace.of(events.SUPPORTED)}
    chart = Chart(
        f"A front of {len(page.found)} tours",
        "Lower and further left is better.",
        {"square": "from phase one", "ring": "from phase two"},
        x=("length on map A", range(250, 551, 50)),
        y=("on map B", range(300, 551, 50)),
    )
    chart.points(page.found - supported, "ring")
    chart.points(page.found & supported, "square")
    chart.note(page.choice.objectives, "chosen")
    yield "tutorial-fronts-front", chart
