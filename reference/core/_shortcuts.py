"""Whether the costs of an orienteering problem break the triangle inequality."""

from __future__ import annotations

from heapq import nsmallest

from reference.core.metrics import PointCosts
from reference.core.problems import Orienteering

_MOST_TRIANGLES = 10**6  # a larger problem is tested only by way of each vertex's nearest others
_FEWEST_TRIED = 2
_CLEAR_SAVING = 10  # to save one part in this many is more than rounding, however small the costs


def find_shortcut(problem: Orienteering) -> tuple[int, int, int] | None:
    """Some (a, v, b) whose way from a by v to b fits the limit and beats the edge (a, b), or None.

    A missing edge is beaten by any way. What rounding alone can save is passed over, so distances
    between points have no shortcuts.
    """
    if isinstance(problem.costs, PointCosts):
        return None
    c = problem.legs()
    limit = problem.limit
    unit = problem.length_scale // problem.costs.scale  # the most that rounding saves
    start, end = problem.ends
    inner = [v for v in range(problem.n) if v not in (start, end)]
    heads = [*inner, end]
    tried = max(_FEWEST_TRIED, _MOST_TRIANGLES // problem.n**2)
    for a in [start, *inner]:
        from_a = c[a]
        for v in nsmallest(tried, [v for v in inner if v != a], key=from_a.__getitem__):
            for b in heads:
                way = from_a[v] + c[v][b]
                saved = from_a[b] - way
                if saved > 0 and way <= limit and b != a:
                    if saved > unit or _CLEAR_SAVING * saved > from_a[b]:
                        return a, v, b
    return None
