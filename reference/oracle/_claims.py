"""What the caller of `verify` claims, in whatever form, and the variant that it is claimed for."""

from __future__ import annotations

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from reference._api._node_lists import in_order, listed_nodes
from reference._api.values import Nodes, file_or_name, listed, plain_number
from reference._api.variants import configure_by_name
from reference.core.errors import InputError, quoted
from reference.core.problems import PathDissimilarity, Problem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import Number
from reference.formats._claims import NO_SUCH_NODE
from reference.formats._numbering import claims_in, in_usual_form, remark_on_form
from reference.formats._options import stated_options
from reference.formats._solution_files import read_written
from reference.formats.fronts import read_front
from reference.formats.solutions import Claim, Claims
from reference.formats.text import load

# A number of paths is not among these, for it would make another kind of problem.
_OPTIONS_OF_A_VARIANT = ("open", "start", "end", "max_length", "visit_cost")
_LARGEST_OBJECTIVE = 10**30  # beyond any solution's, and small enough for the measures' floats


class SinglePrecision(float):
    """A cost that the caller holds in 32 bits, so that only some seven digits of it can agree."""

    RELATIVE_ERROR = Fraction(1, 2**23)


def claims_of(
    problem: Problem, solution: Any, is_strict: bool
) -> tuple[Claims, Problem, dict[str, Any]]:
    """The claims of a result, of points of a front, of a file, or of a list of nodes.

    They come with the variant of the problem that they are held to, and the options that make it.
    """
    if isinstance(solution, (str, bytes, os.PathLike)) or hasattr(solution, "read"):
        written = read_written(load(file_or_name(solution)), problem)
        variant, taken = _claimed_variant(problem, {} if is_strict else written.options)
        return claims_in(written, variant), variant, taken
    if isinstance(solution, Result):
        claims = _of_result(problem, solution)
        variant, taken = _claimed_variant(problem, {} if is_strict else claims.options)
        return claims, variant, taken
    return _of_values(problem, solution), problem, {}


def _of_values(problem: Problem, solution: Any) -> Claims:
    items = [solution] if isinstance(solution, FrontPoint) else in_order(solution, "the solution")
    if items and all(isinstance(item, FrontPoint) for item in items):
        return Claims([_of_point(problem, point) for point in items])
    as_listed = _claim(problem, items if isinstance(problem, PathDissimilarity) else [items], None)
    claim = in_usual_form(problem, as_listed)
    return Claims([claim], reading=None if claim == as_listed else remark_on_form(problem))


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
    paths = [point.tour] if point.paths is None or not len(point.paths) else point.paths
    return _claim(problem, paths, stated_objectives(point.objectives))


def _claim(problem: Problem, paths: Any, objectives: list[Number] | None) -> Claim:
    """A number or a name that is no node makes the solution wrong. Anything else is an error."""
    n = problem.n
    nodes = Nodes(problem.node_labels)
    claim = Claim([], objectives)
    for path in paths:
        claim.paths.append([])
        for value in listed_nodes(path, "a tour or a path"):
            if type(value) is int and 0 <= value < n:  # by far the most usual, and quick
                claim.paths[-1].append(value)
                continue
            try:
                claim.paths[-1].append(nodes.find(value, "a node of the solution"))
            except InputError:
                if type(value) is not int and not isinstance(value, str):
                    cause = "a solution lists nodes by their index from 0 or by name, unlike"
                    raise InputError(f"{cause} {quoted(value)}") from None
                claim.paths[-1].append(NO_SUCH_NODE)
                if claim.unknown is None:
                    claim.unknown = str(value)
    return claim


def _claimed_variant(problem: Problem, options: dict[str, Any]) -> tuple[Problem, dict[str, Any]]:
    """The problem with the options that the solution was found under, and those options.

    Only options that the problem leaves free are taken: all that it states itself still holds. If
    they do not fit the problem, none is taken, and the solution must stand without them.
    """
    own = stated_options(problem)
    taken = {
        key: value
        for key, value in options.items()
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
    is_one_number = getattr(cost, "ndim", None) == 0  # even such an array looks like an iterable
    if isinstance(cost, Iterable) and not isinstance(cost, str) and not is_one_number:
        return [_stated_number(value, "each cost") for value in in_order(cost, "cost")]
    return [_stated_number(cost, "cost")]


def _stated_number(value: Any, what: str) -> Number:
    if isinstance(value, bool) or getattr(value, "ndim", None) not in (None, 0):
        raise InputError(f"{what} must be a number, not {quoted(value)}")
    number = plain_number(value, what)
    is_single = str(getattr(value, "dtype", "")).endswith("float32")
    return SinglePrecision(number) if is_single else number


def reference_points(problem: Problem, front: Any) -> list[list[Number]]:
    """The `reference_front` argument of `verify`: a result, its points, rows, or a file."""
    if isinstance(front, Result):
        front = front.front or []
    elif isinstance(front, (str, os.PathLike)) or hasattr(front, "read"):
        front = read_front(load(file_or_name(front)), len(problem.maximise))
    points = []
    for entry in listed(front, "the reference front"):
        if isinstance(entry, FrontPoint):
            entry = entry.objectives
        values = in_order(entry, "a point of the reference front")
        point = [plain_number(value, "an objective of the reference front") for value in values]
        if not all(abs(value) <= _LARGEST_OBJECTIVE for value in point):
            cause = "is not finite, or far too large"
            raise InputError(f"the reference front's point {quoted(point)} {cause}")
        points.append([int(value) if value == int(value) else value for value in point])
    objectives = len(problem.maximise)
    if not points or any(len(point) != objectives for point in points):
        raise InputError(f"the reference front needs points of {objectives} objectives")
    return points
