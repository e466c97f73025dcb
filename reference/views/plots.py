"""The pictures that the commands save: a result, and box plots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import quantiles

from reference.core.problems import Problem
from reference.core.results import Result
from reference.views._canvas import Canvas
from reference.views._maps import Style
from reference.views._pictures import names_of_objectives, result_picture
from reference.views._placing import on_a_circle
from reference.views.svg import COLOURS, XY, Panel, figure

_HALF_BOX = 0.3  # half the width of a box, where the boxes stand 1 apart


def layout(problem: Problem) -> Sequence[XY]:
    """Where to draw the nodes. Without coordinates, they stand on a circle in their order."""
    return problem.points or on_a_circle(problem.n, range(problem.n))


def objective_names(problem: Problem) -> list[str]:
    return names_of_objectives(problem)


def plot(result: Result) -> str:
    """The result as an SVG document with every node. A front stands beside its middle solution."""
    return result_picture(result, Style())


def box_plots(samples: Mapping[str, Mapping[str, Sequence[float]]], measure: str) -> str:
    """A panel for each title, with a box for each of its named samples."""
    panels = []
    for title, groups in samples.items():
        values = [value for sample in groups.values() for value in sample]
        panel = Canvas(title, [(-0.5, min(values)), (len(groups) - 0.5, max(values))])
        panel.axes("algorithm", measure, x_ticks=False)
        for x, sample in enumerate(groups.values()):
            _draw_box(panel, x, sample)
        panel.name_columns(list(groups))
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
