"""Pictures of results: tours, clusters, routes, path sets, fronts, and box plots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import cycle
from math import ceil, cos, sin, tau
from statistics import mean, quantiles

from reference.core.metrics import SphereCosts
from reference.core.problems import GTSP, PathDissimilarity, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.views.svg import COLOURS, GREY, XY, Panel, figure

_BLACK = "#212529"
_RED = "#c1121f"

# Past these sizes a picture grows crowded, so it gets finer marks or fewer of them.
_MOST_NAMED_NODES = 30
_MOST_LARGE_NODES = 300
_MOST_DOTTED_NODES = 2000  # of one path
_MANY_POINTS = 200  # of a front with two objectives
_MOST_LINES = 1000  # of a front with more objectives

_LONGEST_NODE_NAME = 24  # characters
_CHARACTERS_ACROSS = 80  # that fit under a panel
_HALF_BOX = 0.3  # half the width of a box, where the boxes stand 1 apart


def layout(problem: Problem) -> Sequence[XY]:
    """Where to draw the nodes. Without coordinates, they stand on a circle in their order."""
    turns = [tau * v / problem.n for v in range(problem.n)]
    return problem.points or [(sin(turn), cos(turn)) for turn in turns]


def objective_names(problem: Problem) -> list[str]:
    if isinstance(problem, PathDissimilarity):
        return ["mean length", "mean dissimilarity"]
    words = ["score" if is_maximised else "objective" for is_maximised in problem.maximise]
    return [f"{word} {k}" for k, word in enumerate(words, 1)]


def plot(result: Result) -> str:
    """The result as an SVG document. A front stands beside a picture of its middle solution."""
    problem = result.problem
    front = result.front
    if not front or result.tour is not None:
        measure = "score" if front else "cost"
        title = f"{problem.name}: {measure} {result.cost} by {result.algorithm}"
        return figure([_map(problem, title, [result.tour or []])])
    middle = front[len(front) // 2]
    title = f"{problem.name}: {len(front)} points by {result.algorithm}"
    draw = _scatter if len(middle.objectives) == 2 else _parallel_coordinates
    values = ", ".join(f"{value:.7g}" for value in middle.objectives)
    solution = _map(problem, f"The solution at ({values})", middle.paths or [middle.tour or []])
    return figure([draw(title, front, middle, objective_names(problem)), solution])


def _map(problem: Problem, title: str, paths: Sequence[Sequence[int]]) -> Panel:
    """A picture of the nodes, with one solution drawn through them."""
    points = layout(problem)
    panel = Panel(title, points, equal=True)
    radius = 3 if problem.n <= _MOST_LARGE_NODES else 1.5
    is_closed = isinstance(problem, TourProblem) and not problem.open
    _draw_axes(panel, problem)
    _draw_paths(panel, points, paths, is_closed)
    if isinstance(problem, GTSP):
        _draw_clusters(panel, points, problem.clusters, radius + 1)
    elif sum(map(len, paths)) < problem.n or len(paths) > 1:
        panel.dots(points, GREY, radius - 0.5)
        panel.legend("not visited", GREY)
    if max(map(len, paths)) <= _MOST_DOTTED_NODES:
        panel.dots([points[v] for path in paths for v in path], _BLACK, radius - 0.5)
        panel.legend("visited", _BLACK)
    if not is_closed or problem.start is not None:
        panel.dots([points[paths[0][0]]], _RED, radius=5)
        panel.legend("start", _RED)
    if problem.n <= _MOST_NAMED_NODES:
        for point, label in zip(points, problem.node_labels):
            x, y = panel.pixel(point)
            panel.text(x + 5, y - 6, str(label)[:_LONGEST_NODE_NAME], "start", 'font-size="10"')
    return panel


def _draw_axes(panel: Panel, problem: Problem) -> None:
    if not problem.points:
        caption = "no coordinates: nodes in their order, clockwise from the top"
        panel.axes(caption, "", x_ticks=False, y_ticks=False)
    elif isinstance(problem.costs, SphereCosts):
        panel.axes("longitude", "latitude")
    else:
        panel.axes("x", "y")


def _draw_paths(
    panel: Panel, points: Sequence[XY], paths: Sequence[Sequence[int]], is_closed: bool
) -> None:
    for path, colour in zip(paths, cycle(COLOURS)):
        corners = [points[v] for v in path]
        if is_closed and corners:
            corners.append(corners[0])
        width = 1.6 if len(path) <= _MOST_DOTTED_NODES else 0.4
        panel.line(corners, colour, width)
    if len(paths) > 1:
        panel.legend(f"{len(paths)} paths, a colour each", COLOURS[0], is_line=True)
    else:
        panel.legend("tour" if is_closed else "route", COLOURS[0], is_line=True)


def _draw_clusters(
    panel: Panel, points: Sequence[XY], clusters: Sequence[Sequence[int]], radius: float
) -> None:
    """Each cluster is a star from its centre. They take turns at the colours but the tour's."""
    colours = COLOURS[1:]
    dots: dict[str, list[XY]] = {colour: [] for colour in colours}
    for cluster, colour in zip(clusters, cycle(colours)):
        members = [points[v] for v in cluster]
        centre = (mean(p[0] for p in members), mean(p[1] for p in members))
        star: list[XY] = []
        for point in members:
            star += [centre, point]
        panel.line(star, colour, width=1, opacity=0.5)
        dots[colour] += members
    for colour in colours:
        panel.dots(dots[colour], colour, radius)
    panel.legend("a cluster's nodes, joined to its centre", colours[0])


def _scatter(
    title: str, front: Sequence[FrontPoint], middle: FrontPoint, names: list[str]
) -> Panel:
    """A front of two objectives, with a dot for each solution."""
    points = [point.objectives for point in front]
    panel = Panel(title, points)
    panel.axes(names[0], names[1])
    panel.dots(points, COLOURS[0], radius=3 if len(points) < _MANY_POINTS else 1.5)
    panel.dots([middle.objectives], COLOURS[1], radius=5)
    panel.legend("nondominated point", COLOURS[0])
    panel.legend("the solution shown", COLOURS[1])
    return panel


def _parallel_coordinates(
    title: str, front: Sequence[FrontPoint], middle: FrontPoint, names: list[str]
) -> Panel:
    """A front of many objectives. Each solution is a line across the objectives' upright axes."""
    columns = zip(*(point.objectives for point in front))
    ranges = [(min(column), max(column)) for column in columns]

    def line_of(point: FrontPoint) -> list[XY]:
        """Objective k stands at x = k, and is scaled to run from y = 0 to y = 1."""
        corners: list[XY] = []
        for k, (z, (low, high)) in enumerate(zip(point.objectives, ranges)):
            corners.append((k, (z - low) / (high - low or 1)))
        return corners

    panel = Panel(title, [(-0.2, -0.04), (len(names) - 0.8, 1.04)])  # with room for the labels
    panel.axes(
        "", "from each objective's lowest to its highest value", x_ticks=False, y_ticks=False
    )
    stride = ceil(len(front) / _MOST_LINES)
    shown = front[::stride]
    for point in [*shown, middle]:
        if point is middle:
            panel.line(line_of(point), COLOURS[1], width=2.5)
        else:
            panel.line(line_of(point), COLOURS[0], width=1, opacity=_opacity(len(shown)))
    for k, (low, high) in enumerate(ranges):
        panel.line([(k, 0), (k, 1)], _BLACK, width=1)
        panel.text(*panel.pixel((k, 1.02)), f"{high:.7g}")
        panel.text(*panel.pixel((k, -0.05)), f"{low:.7g}")
        panel.label_below(k, names[k])
    panel.legend(f"{len(shown)} of {len(front)} solutions", COLOURS[0], is_line=True)
    panel.legend("the solution shown", COLOURS[1], is_line=True)
    return panel


def _opacity(lines: int) -> float:
    """The more lines there are, the fainter each is, down to a floor at which it still shows."""
    return max(0.12, 5 / (lines + 5))


def box_plots(samples: Mapping[str, Mapping[str, Sequence[float]]], measure: str) -> str:
    """A panel for each title, with a box for each of its named samples."""
    panels = []
    for title, groups in samples.items():
        values = [value for sample in groups.values() for value in sample]
        panel = Panel(title, [(-0.5, min(values)), (len(groups) - 0.5, max(values))])
        panel.axes("algorithm", measure, x_ticks=False)
        for x, (name, sample) in enumerate(groups.items()):
            _draw_box(panel, x, sample)
            panel.label_below(x, name[: _CHARACTERS_ACROSS // len(groups)])
        panel.legend("quartiles and range", COLOURS[0], is_line=True)
        panel.legend("median", COLOURS[1], is_line=True)
        panels.append(panel)
    return figure(panels, columns=3)


def _draw_box(panel: Panel, x: int, sample: Sequence[float]) -> None:
    """A box from the first quartile to the third, with whiskers out to the extremes."""
    if len(sample) > 1:
        q1, median, q3 = quantiles(sample, method="inclusive")
    else:
        q1 = median = q3 = sample[0]
    left, right = x - _HALF_BOX, x + _HALF_BOX
    panel.line([(x, min(sample)), (x, q1)], COLOURS[0], width=1)
    panel.line([(x, q3), (x, max(sample))], COLOURS[0], width=1)
    panel.line([(left, q1), (right, q1), (right, q3), (left, q3), (left, q1)], COLOURS[0])
    panel.line([(left, median), (right, median)], COLOURS[1], width=2.5)
