"""Whether two problems are the same instance, whatever their options and their names."""

from __future__ import annotations

from math import isclose

from reference.core.costs import Costs, GraphCosts
from reference.core.feasibility import all_costs
from reference.core.metrics import PointCosts
from reference.core.problems import GTSP, Orienteering, PathDissimilarity, Problem
from reference.core.restricted import RestrictedCosts

ROUNDED_FROM_SCALE = 10**5
"""Values on a scale as fine as this are taken to have been rounded by us, and not given so."""

DIGITS_THAT_AGREE = 9
"""Values that are not whole must agree in this many digits."""


def difference(ours: Problem, theirs: Problem) -> str | None:
    """How `theirs` is another instance than `ours`, or None if it is the same."""
    if type(theirs) is not type(ours):
        return f"it is for a {theirs.kind} problem, not a {ours.kind} problem"
    if theirs.n != ours.n:
        return f"it is for a problem of {theirs.n} nodes, not {ours.n}"
    if len(theirs.maximise) != len(ours.maximise):
        return f"it is for {len(theirs.maximise)} objective(s), not {len(ours.maximise)}"
    if not all(map(_same_costs, all_costs(ours), all_costs(theirs))):
        return "it is for a problem with other costs"
    if isinstance(ours, GTSP) and isinstance(theirs, GTSP):
        if set(map(frozenset, ours.clusters)) != set(map(frozenset, theirs.clusters)):
            return "it is for a problem with other clusters"
    if isinstance(ours, Orienteering) and isinstance(theirs, Orienteering):
        if _scores(ours) != _scores(theirs):
            return "it is for a problem with other scores"
    if isinstance(ours, PathDissimilarity) and isinstance(theirs, PathDissimilarity):
        if not _same_edges(ours, theirs):
            return "it is for a problem with other edges"
    return None


def _scores(problem: Orienteering) -> list[list[float]]:
    return [[score / problem.score_scale for score in scores] for scores in problem.scores]


def _same_edges(a: PathDissimilarity, b: PathDissimilarity) -> bool:
    if a.lengths.keys() != b.lengths.keys():
        return False
    return all(_same_cost(a.costs, a.lengths[arc], b.costs, b.lengths[arc]) for arc in a.lengths)


def _same_costs(a: Costs, b: Costs) -> bool:
    """Only costs that were given in two different forms are compared pair by pair."""
    if a is b or _are_given_alike(a, b):
        return True
    for i in range(a.n):
        row_a = a.row(i)
        row_b = b.row(i)
        if row_a == row_b and a.scale == b.scale and a.missing == b.missing:
            continue
        if not all(_same_cost(a, x, b, y) for x, y in zip(row_a, row_b)):
            return False
    return True


def _are_given_alike(a: Costs, b: Costs) -> bool:
    if type(a) is not type(b) or a.scale != b.scale:
        return False
    if isinstance(a, PointCosts) and isinstance(b, PointCosts):
        return a.points == b.points
    if isinstance(a, GraphCosts) and isinstance(b, GraphCosts):
        return a.adjacent == b.adjacent
    if isinstance(a, RestrictedCosts) and isinstance(b, RestrictedCosts):
        return a.lengths == b.lengths
    return False


def _same_cost(a: Costs, x: int, b: Costs, y: int) -> bool:
    """Whether x, a cost of `a`, is the same as y, a cost of `b`, but for our own rounding."""
    if x == a.missing or y == b.missing:
        return x == a.missing and y == b.missing
    if a.scale == b.scale == 1:
        return x == y
    rounding = sum(1 / scale for scale in (a.scale, b.scale) if scale >= ROUNDED_FROM_SCALE)
    return isclose(x / a.scale, y / b.scale, rel_tol=10.0**-DIGITS_THAT_AGREE, abs_tol=rounding)
