"""Charts of numbers: a front of two objectives or of more, and a matrix of costs."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from reference.core.problems import Problem
from reference.core.results import FrontPoint
from reference.core.scaling import in_user_units
from reference.views._canvas import BLACK, RED, Canvas, Mark, Pen
from reference.views._lettering import width_of
from reference.views.svg import COLOURS, XY

_MANY_POINTS = 200  # of a front with two objectives
_MOST_LINES = 1000  # of a front with more objectives
_MOST_CORNERS = 6000  # of all those lines together
_MOST_NAMED_AXES = 6
_MOST_ROWS = 40  # of a matrix
_SHADES = ("#e0edf8", "#c6ddf1", "#a8cbe9", "#87b7df", "#5b9acf", "#337cba", "#145f9f", "#083f74")


def scatter(
    title: str, front: Sequence[FrontPoint], shown: FrontPoint, names: Sequence[str], meaning: str
) -> Canvas:
    """A front of two objectives, with a dot for each solution."""
    points = [point.objectives for point in front]
    canvas = Canvas(title, [*points, shown.objectives])
    canvas.axes(names[0], names[1])
    radius = 3 if len(points) < _MANY_POINTS else 1.5
    canvas.marks(points, Mark(COLOURS[0], radius), meaning)
    canvas.marks([shown.objectives], Mark(COLOURS[1], 6, "diamond"), "the solution shown")
    return canvas


def parallel_coordinates(
    title: str, front: Sequence[FrontPoint], shown: FrontPoint, names: Sequence[str]
) -> Canvas:
    """A front of many objectives. Each solution is a line across the objectives' upright axes."""
    columns = zip(*(point.objectives for point in [*front, shown]))
    ranges = [(min(column), max(column)) for column in columns]

    def line_of(point: FrontPoint) -> list[XY]:
        """Objective k stands at x = k, and is scaled to run from y = 0 to y = 1."""
        corners: list[XY] = []
        for k, (z, (low, high)) in enumerate(zip(point.objectives, ranges)):
            corners.append((k, (z - low) / (high - low or 1)))
        return corners

    canvas = Canvas(title, [(-0.4, -0.04), (len(names) - 0.6, 1.04)])  # with room for the labels
    caption = ""
    if len(names) > _MOST_NAMED_AXES:  # "score 7" becomes "7", with "score" under them all
        caption, _ = names[0].split()
        names = [name.split()[-1] for name in names]
    upright = "from each objective's lowest to its highest value"
    canvas.axes(caption, upright, x_ticks=False, y_ticks=False)
    sample = front[:: ceil(len(front) / min(_MOST_LINES, _MOST_CORNERS // len(names)))]
    for point in sample:
        canvas.line(line_of(point), COLOURS[0], width=1, opacity=_opacity(len(sample)))
    canvas.legend(f"{len(sample)} of {len(front)} solutions", COLOURS[0], is_line=True)
    canvas.strokes([[(k, 0), (k, 1)] for k in range(len(names))], Pen(BLACK, 1))
    canvas.strokes([line_of(shown)], Pen(COLOURS[1], 3.5), "the solution shown")
    _write_ranges(canvas, ranges)
    canvas.name_columns(names)
    return canvas


def _write_ranges(canvas: Canvas, ranges: Sequence[tuple[float, float]]) -> None:
    """The lowest and the highest value of each axis, or of as many axes as there is room for."""
    labels = [(f"{low:.7g}", f"{high:.7g}") for low, high in ranges]
    widest = max(width_of(label) for pair in labels for label in pair)
    apart = canvas.width / (canvas.x[1] - canvas.x[0])
    for k in range(0, len(ranges), ceil((widest + 6) / apart)):
        low, high = labels[k]
        canvas.text(*canvas.pixel((k, 1.02)), high)
        canvas.text(*canvas.pixel((k, -0.05)), low)


def _opacity(lines: int) -> float:
    """The more lines there are, the fainter each is, down to a floor at which it still shows."""
    return round(max(0.12, 20 / (lines + 20)), 2)


def cost_chart(problem: Problem, title: str) -> Canvas:
    """The matrix of costs, in which a dearer edge is darker. A large one is shown by a sample."""
    costs = problem.costs
    nodes = range(0, costs.n, ceil(costs.n / _MOST_ROWS))
    size = len(nodes)
    existing: dict[tuple[int, int], int] = {}  # the costs, by the corners of their tiles
    missing = []
    for row, i in enumerate(nodes):
        for column, j in enumerate(nodes):
            if i == j:
                continue
            corner = (column, size - 1 - row)
            if costs.missing is not None and costs.cost(i, j) >= costs.missing:
                missing.append((corner[0] + 0.5, corner[1] + 0.5))
            else:
                existing[corner] = costs.cost(i, j)

    canvas = Canvas(title, [(0, 0), (size, size)], equal=True)
    canvas.axes("to, from left to right", "from, top to bottom", x_ticks=False, y_ticks=False)
    if existing:
        low, high = min(existing.values()), max(existing.values())
        by_shade: dict[str, list[XY]] = {}
        for corner, cost in existing.items():
            shade = _SHADES[(cost - low) * len(_SHADES) // (high - low + 1)]
            by_shade.setdefault(_SHADES[-1] if cost == high else shade, []).append(corner)
        for shade, corners in by_shade.items():
            canvas.tiles(corners, 1, shade)
        for cost, shade in {low: _SHADES[0], high: _SHADES[-1]}.items():
            meaning = f"cost {in_user_units(cost, costs.scale):.7g}"
            canvas.marks([], Mark(shade, 4, "square"), meaning)
    if missing:
        canvas.marks(missing, Mark(RED, 2), "no edge")
    if size < costs.n:
        canvas.note(f"{size} of {costs.n} nodes")
    return canvas
