"""Several TSPs as the objectives of one problem."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from reference._api.values import whole
from reference._api.variants import with_ends
from reference.core import limits
from reference.core.errors import InputError, InputWarning
from reference.core.problems import TSP, Label, MultiObjectiveTSP, Problem


def combine(*problems: Problem) -> MultiObjectiveTSP:
    """Make several TSPs the objectives of one problem, so that each of them measures the same tour.

    The tour is open, or has a given start or end, if any of the TSPs says so.

    Args:
        *problems: From 2 to 32 TSPs of one size, whose nodes are matched by place.

    Returns:
        A `MultiObjectiveTSP`, with the objectives in the order of the arguments.

    Raises:
        InputError: A problem is no TSP or has fixed edges, or the sizes, starts or ends differ.

    Warns:
        InputWarning: The problems have different names for their nodes.

    Example:
        >>> import reference
        >>> length = reference.from_points([(0, 0), (3, 0), (3, 4), (0, 4)])
        >>> toll = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> result = reference.solve(reference.combine(length, toll))
        >>> [point.objectives for point in result.front]
        [(14.0, 18.0), (16.0, 16.0), (18.0, 14.0)]
    """
    whole(len(problems), "the number of objectives", 2, limits.MAX_OBJECTIVES)
    tsps: list[TSP] = []
    for problem in problems:
        if not isinstance(problem, TSP) or problem.fixed_edges:
            raise InputError("each objective must be a plain TSP without fixed edges")
        tsps.append(problem)
    first, *others = tsps
    for other in others:
        if other.n != first.n:
            raise InputError(f"objectives must have the same size, not {first.n} and {other.n}")

    combined = MultiObjectiveTSP(
        first.costs,
        name="+".join(tsp.name for tsp in tsps if tsp.name),
        labels=_shared_labels(tsps),
        points=first.points,
        other_costs=[other.costs for other in others],
    )
    start = _shared_node([tsp.start for tsp in tsps], "start")
    end = _shared_node([tsp.end for tsp in tsps], "end")
    return with_ends(combined, any(tsp.open for tsp in tsps), start, end)


def _shared_node(nodes: Sequence[int | None], what: str) -> int | None:
    """The start or the end that some objectives give, and that none contradicts."""
    given = sorted({node for node in nodes if node is not None})
    if len(given) > 1:
        raise InputError(f"objectives must have the same {what}, not {given[0]} and {given[1]}")
    return given[0] if given else None


def _shared_labels(tsps: Sequence[TSP]) -> Sequence[Label] | None:
    """The first names that any objective has for the nodes, or else the first one's numbers."""
    named = [tsp for tsp in tsps if any(isinstance(label, str) for label in tsp.node_labels)]
    if not named:
        return tsps[0].labels
    names = list(named[0].node_labels)
    if any(list(tsp.node_labels) != names for tsp in named):
        cause = "the objectives name their nodes differently; they are matched by place, not name"
        warnings.warn(InputWarning(cause), stacklevel=3)
    return names
