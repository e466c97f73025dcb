"""A result in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference.core.errors import printable
from reference.core.problems import Problem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import Number

_POINTS_SHOWN = 20
_LONGEST_SAVED_TOUR_SHOWN = 200
_LONGEST_TOUR_BESIDE_A_POINT = 30


def gap(cost: Number, bound: Number) -> str:
    """How far the cost is above the bound: in percent, or as it is if the bound is not positive."""
    if bound > 0:
        return f"{100 * (cost - bound) / bound:.2f}%"
    return f"{cost - bound:g}"


def summary_lines(result: Result, is_saved: bool) -> Iterator[str]:
    """What `solve` prints. A long tour is left out only if it has been saved."""
    problem = result.problem
    yield _line("problem", f"{printable(problem.name)}: {problem.kind}, {problem.n} nodes")
    if problem.read_as:
        yield _line("read as", printable(problem.read_as))
    yield _line("algorithm", f"{result.algorithm}, seed {result.seed}")
    yield _line("stopped by", f"{result.stopped_by}, after {result.seconds:.2f} s")
    if not result.feasible:
        yield _line("not found", result.message)
    elif result.tour is not None and result.cost is not None:
        if len(result.runs) > 1:
            yield _line("runs", " ".join(str(run.cost) for run in result.runs))
        bound = result.lower_bound
        if bound is not None:
            yield _line("lower bound", f"{bound} (gap {gap(result.cost, bound)})")
        yield _line("score" if result.front else "cost", result.cost)
        if len(result.tour) <= _LONGEST_SAVED_TOUR_SHOWN or not is_saved:
            yield _line("tour", _nodes(problem, result.tour))
    elif result.front:
        if result.supported_proved:
            yield _line("supported", "proved: the front has every corner of its convex hull")
        elif result.supported_proved is not None:
            yield _line("supported", "not proved: the proof was cut short")
        yield from _front_lines(problem, result.front, is_saved)


def _line(label: str, text: object) -> str:
    return f"{label:13}{text}"


def _nodes(problem: Problem, nodes: Sequence[int]) -> str:
    """Numbers are parted by blanks, and names by commas."""
    labels = [problem.node_labels[v] for v in nodes]
    separator = " " if all(isinstance(label, int) for label in labels) else ", "
    return printable(separator.join(map(str, labels)))


def _front_lines(problem: Problem, front: Sequence[FrontPoint], is_saved: bool) -> Iterator[str]:
    """The size of the front, and points that are spread evenly from its first to its last."""
    size = f"{len(front)} points"
    if len(front) > _POINTS_SHOWN:
        size += f"; {_POINTS_SHOWN} are shown"
        if not is_saved:
            size += ", and --output or --json gives all"
    yield _line("front", size)

    last = len(front) - 1
    places = {i * last // (_POINTS_SHOWN - 1) for i in range(_POINTS_SHOWN)}
    for place in sorted(places):
        point = front[place]
        line = "".join(f"{value:15.12g}" for value in point.objectives)
        if point.tour and len(point.tour) <= _LONGEST_TOUR_BESIDE_A_POINT:
            line += "   " + _nodes(problem, point.tour)
        yield line.rstrip()
