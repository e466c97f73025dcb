"""Pictures of results: tours, clusters, routes, path sets, fronts, and box plots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import cos, sin, tau
from statistics import mean, quantiles

from reference.core.metrics import SphereCosts
from reference.core.problems import GTSP, PathDissimilarity, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.views.svg import COLOURS, GREY, XY, Panel, figure

_MOST_LINES = 1000


def layout(problem: Problem) -> Sequence[XY]:
    """Where to draw the nodes. Without coordinates, they stand on a circle in their order."""
    turns = [tau * v / problem.n for v in range(problem.n)]
    return problem.points or [(sin(turn), cos(turn)) for turn in turns]


def objective_names(problem: Problem) -> list[str]:
    if isinstance(problem, PathDissimilarity):
        return ["mean length", "mean dissimilarity"]
    return [f"{'score' if up else 'objective'} {k}" for k, up in enumerate(problem.maximise, 1)]


def plot(result: Result) -> str:
    """A front stands beside a picture of its middle solution."""
    problem, front = result.problem, result.front
    if not front or result.tour is not None:
        title = (
            f"{problem.name}: {'score' if front else 'cost'} {result.cost} by {result.algorithm}"
        )
        return figure([_map(problem, title, [result.tour or []])])
    middle = front[len(front) // 2]
    title = f"{problem.name}: {len(front)} points by {result.algorithm}"
    draw = _scatter if len(middle.objectives) == 2 else _parallel_coordinates
    values = ", ".join(f"{value:.7g}" for value in middle.objectives)
    solution = _map(problem, f"The solution at ({values})", middle.paths or [middle.tour or []])
    return figure([draw(title, front, middle, objective_names(problem)), solution])


def _map(problem: Problem, title: str, paths: Sequence[Sequence[int]]) -> Panel:
    points = layout(problem)
    panel, radius = Panel(title, points, equal=True), 3 if problem.n <= 300 else 1.5
    if problem.points:
        panel.axes(
            *(("longitude", "latitude") if isinstance(problem.costs, SphereCosts) else ("x", "y"))
        )
    else:
        panel.axes("no coordinates: nodes in their order, clockwise from the top", "", False, False)
    is_closed = isinstance(problem, TourProblem) and not problem.open
    for number, path in enumerate(paths):
        nodes = [*path, *path[:is_closed]]
        panel.line(
            [points[v] for v in nodes], COLOURS[number % 8], 1.6 if len(path) <= 2000 else 0.4
        )
    panel.legend(
        f"{len(paths)} paths, a colour each"
        if len(paths) > 1
        else "tour"
        if is_closed
        else "route",
        COLOURS[0],
        True,
    )
    if isinstance(problem, GTSP):
        for number, cluster in enumerate(problem.clusters):
            centre = [mean(points[v][axis] for v in cluster) for axis in (0, 1)]
            panel.line(
                [end for v in cluster for end in (centre, points[v])],
                COLOURS[1 + number % 7],
                1,
                0.5,
            )
        for number in range(1, 8):
            nodes = [v for cluster in problem.clusters[number - 1 :: 7] for v in cluster]
            panel.dots([points[v] for v in nodes], COLOURS[number], radius + 1)
        panel.legend("a cluster's nodes, joined to its centre", COLOURS[1])
    elif sum(map(len, paths)) < problem.n or len(paths) > 1:
        panel.dots(points, GREY, radius - 0.5)
        panel.legend("not visited", GREY)
    if max(map(len, paths)) <= 2000:
        panel.dots([points[v] for path in paths for v in path], "#212529", radius - 0.5)
        panel.legend("visited", "#212529")
    if not is_closed or problem.start is not None:
        panel.dots([points[paths[0][0]]], "#c1121f", 5)
        panel.legend("start", "#c1121f")
    for v in range(problem.n if problem.n <= 30 else 0):
        x, y = panel.pixel(points[v])
        panel.text(x + 5, y - 6, str(problem.node_labels[v])[:24], "start", 'font-size="10"')
    return panel


def _scatter(
    title: str, front: Sequence[FrontPoint], middle: FrontPoint, names: list[str]
) -> Panel:
    points = [point.objectives for point in front]
    panel = Panel(title, points)
    panel.axes(names[0], names[1])
    panel.dots(points, COLOURS[0], 3 if len(points) < 200 else 1.5)
    panel.dots([middle.objectives], COLOURS[1], 5)
    panel.legend("nondominated point", COLOURS[0])
    panel.legend("the solution shown", COLOURS[1])
    return panel


def _parallel_coordinates(
    title: str, front: Sequence[FrontPoint], middle: FrontPoint, names: list[str]
) -> Panel:
    ranges = [(min(column), max(column)) for column in zip(*(point.objectives for point in front))]
    panel = Panel(title, [(-0.2, -0.04), (len(names) - 0.8, 1.04)])
    panel.axes("", "from each objective's lowest to its highest value", False, False)
    shown = front[:: -(-len(front) // _MOST_LINES)]
    for point in [*shown, middle]:
        line = [
            (k, (z - low) / (high - low or 1))
            for k, (z, (low, high)) in enumerate(zip(point.objectives, ranges))
        ]
        is_middle = point is middle
        panel.line(
            line,
            COLOURS[is_middle],
            2.5 if is_middle else 1,
            1 if is_middle else max(0.12, 5 / (len(shown) + 5)),
        )
    for k, (low, high) in enumerate(ranges):
        panel.line([(k, 0), (k, 1)], "#212529", 1)
        panel.text(*panel.pixel((k, 1.02)), f"{high:.7g}")
        panel.text(*panel.pixel((k, -0.05)), f"{low:.7g}")
        panel.label_below(k, names[k])
    panel.legend(f"{len(shown)} of {len(front)} solutions", COLOURS[0], True)
    panel.legend("the solution shown", COLOURS[1], True)
    return panel


def box_plots(samples: Mapping[str, Mapping[str, Sequence[float]]], measure: str) -> str:
    """A panel for each title, with a box for each of its named samples."""
    panels = []
    for title, groups in samples.items():
        values = [value for sample in groups.values() for value in sample]
        panel = Panel(title, [(-0.5, min(values)), (len(groups) - 0.5, max(values))])
        panel.axes("algorithm", measure, x_ticks=False)
        for x, (name, sample) in enumerate(groups.items()):
            q1, median, q3 = (
                quantiles(sample, method="inclusive") if len(sample) > 1 else list(sample) * 3
            )
            panel.line([(x, min(sample)), (x, q1)], COLOURS[0], 1)
            panel.line([(x, q3), (x, max(sample))], COLOURS[0], 1)
            panel.line(
                [
                    (x + dx, q)
                    for dx, q in ((-0.3, q1), (0.3, q1), (0.3, q3), (-0.3, q3), (-0.3, q1))
                ],
                COLOURS[0],
            )
            panel.line([(x - 0.3, median), (x + 0.3, median)], COLOURS[1], 2.5)
            panel.label_below(x, name[: 80 // len(groups)])
        panel.legend("quartiles and range", COLOURS[0], True)
        panel.legend("median", COLOURS[1], True)
        panels.append(panel)
    return figure(panels, 3)
