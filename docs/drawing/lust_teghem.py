"""The figures of lust-teghem.md."""

from __future__ import annotations

from itertools import permutations

from reference.motsp.instance import Instance
from reference.pareto.indicators import nondominated

from .canvas import Figures
from .charts import Chart
from .maps import MOVE_KEY, PENTAGON, EdgeText, Map, cycle_edges, pair
from .sessions import session

_TIME = ("time", range(10, 41, 5))
_TOLL = ("toll", range(10, 41, 5))


def both_costs(instance: Instance) -> EdgeText:
    return lambda a, b: pair(w[a][b] for w in instance.w)


def figures() -> Figures:
    page = session("lust-teghem.md")
    points = {page.instance.z([0, *others]) for others in permutations(range(1, 5))}
    front = nondominated(points)

    key = {"dot": "efficient", "cross": "dominated"}
    chart = Chart(
        f"All {len(points)} tours", "Lower and further left is better.", key, _TIME, _TOLL
    )
    chart.points(points.difference(front), "cross")
    chart.points(front, "dot", labelled=True)
    yield "two-phase-points", chart

    key = {"square": "supported", "ring": "missed", "dotted": "first gap"}
    chart = Chart("Phase one", "The solid line is the convex hull.", key, _TIME, _TOLL)
    chart.join([page.supported[0], page.supported[-1]], "dotted")
    chart.join(page.supported, "kept")
    chart.points(page.supported, "square", labelled=True)
    chart.points(set(front).difference(page.supported), "ring")
    yield "two-phase-hull", chart

    before = page.starting
    for number, (z, tour, _) in enumerate(page.steps, 1):
        title = f"From {pair(page.instance.z(before))} to {pair(z)}"
        figure = Map(PENTAGON, title, "Each pair is a time and a toll.", MOVE_KEY)
        figure.change(cycle_edges(before), cycle_edges(tour), both_costs(page.instance))
        yield f"two-phase-step-{number}", figure
        before = tour
