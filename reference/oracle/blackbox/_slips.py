"""Recognises well-known slips from a wrong answer alone, by making each slip ourselves."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from math import ceil, floor, hypot, isclose, sqrt
from typing import Callable

from reference.core import feasibility
from reference.core.costs import Edge
from reference.core.scaling import Number, in_user_units
from reference.formats.solutions import Claim
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._judging import Fault

_ABSURD = 2**100


def slips(case: Case, fault: Fault) -> list[str]:
    """Every slip that would give this answer, the most telling first."""
    claim = fault.culprit
    if claim is not None and fault.kind == "invalid":
        return list(_in_the_nodes(case, claim))
    if claim is not None and fault.kind == "poor" and case.kind == "atsp":
        costs = case.problem.costs
        if costs.tour_cost(claim.paths[0][::-1]) <= costs.tour_cost(case.best[0]):
            return ["the best tour is given backwards, or the matrix is read by columns"]
    if fault.kind == "crash" and re.search("TypeError.*positional argument", fault.found):
        return ["the function takes other arguments; --problem says which it gets"]
    if claim is None or fault.kind != "wrong cost" or not claim.objectives:
        return []
    if case.kind == "orienteering":
        return list(_in_the_score(case, claim.paths[0], claim.objectives[0]))
    if len(claim.objectives) != len(case.tables):
        return ["a tour must state one value for each objective, or none"]
    found: list[str] = []
    for objective, stated in enumerate(claim.objectives):
        found += _in_a_sum(case, objective, claim.paths[0], stated)
    return found


def _in_the_nodes(case: Case, claim: Claim) -> Iterator[str]:
    (nodes,) = claim.paths
    if claim.unknown is not None and 0 not in nodes and len(set(nodes)) == len(nodes):
        yield "the nodes count from 1, where 0 is expected"
    if claim.unknown == "0" and case.n - 1 not in nodes:
        yield "the nodes count from 0, where 1 is expected; if that is meant, use --count-from 0"
    if claim.unknown == "-1":
        yield "a search for the next node found none, and its -1 went into the tour"
    if case.kind == "orienteering" and claim.unknown is None:
        (costs,) = case.all_costs
        limit = case.max_length * costs.scale
        if costs.path_cost(nodes[:-1]) <= limit < costs.path_cost(nodes):
            yield "the way back to the start is not counted against the limit"


def _in_the_score(case: Case, route: list[int], stated: Number) -> Iterator[str]:
    (costs,) = case.all_costs
    if stated == in_user_units(costs.path_cost(route), costs.scale):
        yield "it states the route's length, where its score is expected"
    score = sum(case.scores[v] for v in set(route))
    if stated == score + case.scores[0]:
        yield "the score of the start is counted twice"
    elif abs(stated) < _ABSURD:
        yield from _in_the_width(stated, score)


def _in_a_sum(case: Case, objective: int, tour: list[int], stated: Number) -> Iterator[str]:
    costs = case.all_costs[objective]
    edges = feasibility.arcs(tour, closed=True)

    def total(used: list[Edge]) -> Number:
        return in_user_units(sum(costs.cost(i, j) for i, j in used), costs.scale)

    true = total(edges)
    if not abs(stated) < _ABSURD or _same(stated, true):  # NaN is not below anything
        return
    if isinstance(true, int):
        yield from _in_the_width(stated, true)
    if _same(stated, total(edges[:-1])):
        yield "the cost leaves out the edge back to the start"
    if _same(stated, total([(j, i) for i, j in edges])):
        yield "the cost is that of the tour run backwards, or the matrix is read by columns"
    for triangle in (sorted, lambda edge: sorted(edge, reverse=True)):
        if _same(stated, total([(a, b) for a, b in map(triangle, edges)])):
            yield "only one triangle of the matrix is used, as if it were symmetric"
    if any(_same(stated, in_user_units(c.tour_cost(tour), c.scale)) for c in case.all_costs):
        yield "the objectives are in another order"
    if case.metric:
        points = case.tables[objective]
        steps = [(points[i][0] - points[j][0], points[i][1] - points[j][1]) for i, j in edges]
        for slip, distance in _OTHER_DISTANCES.items():
            if _same(stated, sum(distance(dx, dy) for dx, dy in steps)):
                yield slip
        if stated == round(sum(hypot(dx, dy) for dx, dy in steps)):
            yield "the sum is rounded, where TSPLIB rounds each distance"
        if abs(stated - true) <= len(edges) < true // 1000:
            yield _SINGLE
    elif costs.scale != 1:
        for rounded in (int, round):
            if stated == sum(rounded(total([edge])) for edge in edges):
                yield "the costs are made whole numbers"
    yield from _in_the_precision(stated, true, len(edges))


def _same(a: Number, b: Number) -> bool:
    if isinstance(a, int) and isinstance(b, int):
        return a == b
    return a == b or (abs(b) < 10**9 and isclose(a, b, rel_tol=1e-11))


def _in_the_width(stated: Number, true: int) -> Iterator[str]:
    if stated != int(stated):
        return
    for bits in (64, 32, 16, 8):
        if (int(stated) - true) % 2**bits == 0 and abs(true) >= 2 ** (bits - 1):
            is_a_lost_digit = abs(int(stated) - true) < abs(true) // 10**6
            if not is_a_lost_digit:
                yield f"{bits}-bit overflow: the stated cost is off by a multiple of 2^{bits}"
                return
        if stated in (2 ** (bits - 1) - 1, 2**bits - 1, -(2 ** (bits - 1))) and true > abs(stated):
            yield f"{bits}-bit overflow: the stated cost is the end of that range"
            return


def _in_the_precision(stated: Number, true: Number, terms: int) -> Iterator[str]:
    error = abs((int(stated) if stated == int(stated) else stated) - true)
    if abs(true) > 2**53 and error <= terms * abs(true) / 2**52:
        yield "the sum is kept in a double, which cannot hold every whole number beyond 2^53"
    elif abs(true) >= 10**6 and stated == float(f"{true:.6g}"):
        yield "the cost is printed with only six digits"
    elif error <= terms * abs(true) / 2**23:
        yield "single precision: a 32-bit float cannot hold every whole number beyond 2^24"


def _single(x: float) -> float:
    """The nearest 32-bit float."""
    (nearest,) = struct.unpack("f", struct.pack("f", x))
    return float(nearest)


def _in_single_precision(dx: float, dy: float) -> int:
    return floor(_single(sqrt(_single(_single(dx * dx) + _single(dy * dy)))) + 0.5)


_SINGLE = "distances are worked out in single precision, which rounds some the wrong way"
_OTHER_DISTANCES: dict[str, Callable[[float, float], Number]] = {
    "distances are not rounded; if that is meant, use --metric EUCLIDEAN": hypot,
    "distances are rounded to the nearest whole number, as in EUC_2D": (
        lambda dx, dy: floor(hypot(dx, dy) + 0.5)
    ),
    "a half is rounded to the even number, as by Python's round, where TSPLIB rounds it up": (
        lambda dx, dy: round(hypot(dx, dy))
    ),
    _SINGLE: _in_single_precision,
    "distances are rounded down": lambda dx, dy: floor(hypot(dx, dy)),
    "distances are rounded up; if that is meant, use --metric CEIL_2D": (
        lambda dx, dy: ceil(hypot(dx, dy))
    ),
}
