"""What the caller of `verify` claims, in whatever form, and the variant that it is claimed for."""

from __future__ import annotations

import os
from collections.abc import Iterable
from math import isfinite
from typing import Any

from reference._api.values import file_name, listed, plain_number
from reference._api.variants import configure_by_name
from reference.core.errors import InputError, quoted
from reference.core.problems import PathDissimilarity, Problem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import Number
from reference.formats._options import stated_options
from reference.formats.solutions import Claim, Claims, read_claims
from reference.formats.text import load

# A number of paths is not among these, for it would make another kind of problem.
_OPTIONS_OF_A_VARIANT = ("open", "start", "end", "max_length", "visit_cost")


def claims_of(problem: Problem, solution: Any) -> Claims:
    """The claims of a result, of a point of a front, of a file, or of a list of nodes."""
    if isinstance(solution, (str, os.PathLike)):
        return read_claims(load(file_name(solution)), problem)
    if isinstance(solution, Result):
        return _of_result(problem, solution)
    if isinstance(solution, FrontPoint):
        return Claims([_of_point(problem, solution)])
    paths = solution if isinstance(problem, PathDissimilarity) else [solution]
    return Claims([_claim(problem, paths, None)])


def _of_result(problem: Problem, result: Result) -> Claims:
    claims = [_of_point(problem, point) for point in result.front or ()]
    if result.tour is not None:
        claim = _claim(problem, [result.tour], None if result.cost is None else [result.cost])
        if claim not in claims:  # with a single score, the one point of the front is stated twice
            claims.append(claim)

    options = stated_options(result.problem)
    # The two problems may name the same nodes differently.
    for key, node in (("start", result.problem.start), ("end", result.problem.end)):
        if node is not None and node < problem.n:
            options[key] = problem.node_labels[node]
    return Claims(claims, result.lower_bound, options)


def _of_point(problem: Problem, point: FrontPoint) -> Claim:
    return _claim(problem, point.paths or [point.tour], list(point.objectives))


def _claim(problem: Problem, paths: Any, objectives: list[Number] | None) -> Claim:
    try:
        nodes = [[v.__index__() for v in path] for path in paths]
    except (TypeError, AttributeError):
        cause = f"a solution lists nodes by their index from 0, unlike {quoted(paths)}"
        raise InputError(cause) from None
    n = problem.n
    unknown = next((str(v) for path in nodes for v in path if not 0 <= v < n), None)
    return Claim(nodes, objectives, unknown)


def claimed_variant(problem: Problem, claims: Claims) -> tuple[Problem, dict[str, Any]]:
    """The problem with the options that the solution was found under, and those options.

    Only options that the problem leaves free are taken: all that it states itself still holds. If
    they do not fit the problem, none is taken, and the solution must stand without them.
    """
    own = stated_options(problem)
    taken = {
        key: value
        for key, value in claims.options.items()
        if key in _OPTIONS_OF_A_VARIANT and key not in own
    }
    if not taken:
        return problem, {}
    try:
        return configure_by_name(problem, taken, None), taken
    except InputError:
        return problem, {}


def stated_objectives(cost: Any) -> list[Number]:
    """The `cost` argument of `verify`: a number, or one for each objective."""
    if isinstance(cost, Iterable) and not isinstance(cost, str):
        return [plain_number(value, "each cost") for value in listed(cost, "cost")]
    return [plain_number(cost, "cost")]


def reference_points(problem: Problem, front: Any) -> list[list[Number]]:
    """The `reference_front` argument of `verify`: a result, its points, or rows of numbers."""
    if isinstance(front, Result):
        front = front.front or []
    points = []
    for entry in listed(front, "the reference front"):
        if isinstance(entry, FrontPoint):
            entry = entry.objectives
        values = listed(entry, "a point of the reference front")
        point = [plain_number(value, "an objective of the reference front") for value in values]
        if not all(isinstance(value, int) or isfinite(value) for value in point):
            raise InputError(f"the reference front's point {quoted(point)} is not finite")
        points.append(point)
    objectives = len(problem.maximise)
    if not points or any(len(point) != objectives for point in points):
        raise InputError(f"the reference front needs points of {objectives} objectives")
    return points
