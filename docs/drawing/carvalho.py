"""The figures of carvalho.md."""

from __future__ import annotations

from reference.core import events
from reference.core.context import Context
from reference.core.tours import edge
from reference.motsp.mlk import MLK, invert_path
from reference.pareto.indicators import hypervolume

from .canvas import Figures
from .charts import Chart
from .lust_teghem import both_costs
from .maps import MOVE_KEY, PENTAGON, Map, cycle_edges, pair, path_edges
from .sessions import Recorder, session


def figures() -> Figures:
    page = session("carvalho.md")
    costs = both_costs(page.instance)
    z_s = page.instance.z(page.s)
    trace = Recorder()
    MLK(alpha=2).start(page.instance, page.s, Context(trace=trace))

    figure = Map(PENTAGON, f"The tour s has {pair(z_s)}", "Each pair is a time and a toll.")
    figure.edges(cycle_edges(page.s), text=costs)
    yield "mlk-tour", figure

    path = page.s
    chain = [trace.of(events.MLK_INSERT)[0], trace.of(events.MLK_LAST)[0]]
    for depth, move in enumerate(chain, 1):
        inverted = invert_path(path, path.index(move.u))
        caption = f"Closed up, the new path has {pair(move.objectives)}."
        figure = Map(PENTAGON, f"Move {depth}", caption, MOVE_KEY | {"dotted": "closes up"})
        figure.change(path_edges(path), path_edges(inverted), costs)
        figure.edges([edge(move.v, path[0])], "dotted")
        figure.notes({move.u: "u", move.v: "v", path[-1]: "a"})
        yield f"mlk-move-{depth}", figure
        path = inverted

    chart = Chart(
        "The hypervolume",
        f"The shaded area is {hypervolume(page.found, page.corner)}.",
        {"dot": "in PS", "cross": "the tour s", "ring": "the corner"},
        x=("time", range(15, 41, 5)),
        y=("toll", range(18, 33, 2)),
    )
    chart.shade(page.found, page.corner)
    chart.points(page.found, "dot", labelled=True)
    chart.points([z_s], "cross")
    chart.points([page.corner], "ring", labelled=True)
    yield "mlk-hypervolume", chart
