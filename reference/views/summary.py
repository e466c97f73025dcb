"""A result in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference.core.errors import printable
from reference.core.problems import Problem
from reference.core.results import Result
from reference.core.scaling import Number

_SHOWN = 20


def gap(cost: Number, bound: Number) -> str:
    return f"{100 * (cost - bound) / bound:.2f}%" if bound > 0 else f"{cost - bound:g}"


def _nodes(problem: Problem, nodes: Sequence[int]) -> str:
    labels = [problem.node_labels[v] for v in nodes]
    return printable(
        (" " if all(isinstance(x, int) for x in labels) else ", ").join(map(str, labels))
    )


def summary_lines(result: Result, is_saved: bool) -> Iterator[str]:
    """A long tour is left out only if it has been saved."""
    problem = result.problem
    yield f"problem      {printable(problem.name)}: {problem.kind}, {problem.n} nodes"
    yield f"algorithm    {result.algorithm}, seed {result.seed}"
    yield f"stopped by   {result.stopped_by}, after {result.seconds:.2f} s"
    if not result.feasible:
        yield f"not found    {result.message}"
    elif result.tour is not None and result.cost is not None:
        if len(result.runs) > 1:
            yield f"runs         {' '.join(str(run.cost) for run in result.runs)}"
        if result.lower_bound is not None:
            yield f"lower bound  {result.lower_bound} (gap {gap(result.cost, result.lower_bound)})"
        yield f"{'score' if result.front else 'cost':13}{result.cost}"
        if len(result.tour) <= 200 or not is_saved:
            yield f"tour         {_nodes(problem, result.tour)}"
    elif result.front:
        size = len(result.front)
        note = f"; {_SHOWN} are shown" + ("" if is_saved else ", and --output or --json gives all")
        yield f"front        {size} points{note if size > _SHOWN else ''}"
        for place in sorted({i * (size - 1) // (_SHOWN - 1) for i in range(_SHOWN)}):
            point = result.front[place]
            route = _nodes(problem, point.tour) if point.tour and len(point.tour) <= 30 else ""
            yield "".join(f"{value:15.12g}" for value in point.objectives) + f"   {route}".rstrip()
