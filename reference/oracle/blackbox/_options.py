"""Checks the values that a caller gives to `crosscheck`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from reference._api.values import file_name, listed, not_negative, truth, whole
from reference.core.errors import InputError, quoted, unknown
from reference.core.scaling import Number
from reference.oracle.blackbox._cases import KINDS
from reference.oracle.blackbox._functions import Function
from reference.oracle.blackbox._scope import (
    EXTRAS,
    FAMILIES,
    FORMS,
    LARGEST_COST,
    METRICS,
    VARIANTS,
    Scope,
)
from reference.oracle.blackbox._solvers import FunctionCaller, ProgramRunner, Solver

_MOST_NODES = 2000
_MOST_OBJECTIVES = 4
_MOST_SECONDS = 10**6


def checked_scope(given: dict[str, Any], is_program: bool) -> Scope:
    """`given` has the arguments of `crosscheck` that narrow or widen the cases."""
    kind = _one_of(given["problem"], "problem", KINDS)
    forms = _forms(kind, given["costs"], given["metric"] is not None, is_program)
    max_nodes = whole(given["max_nodes"], "the largest number of nodes", 1, _MOST_NODES)
    max_cost = given["max_cost"]
    if isinstance(max_cost, float) and max_cost.is_integer():  # such as 1e6
        max_cost = int(max_cost)
    if max_cost is not None:
        max_cost = min(whole(max_cost, "the largest cost", 1, 2**64), LARGEST_COST)
    if given["objectives"] is not None and kind != "motsp":
        raise InputError("only the problem motsp has several objectives")
    objectives = 2 if given["objectives"] is None else given["objectives"]
    scope = Scope(
        kind=kind,
        forms=forms,
        metric=_one_of(str(given["metric"] or METRICS[0]).upper(), "metric", METRICS),
        objectives=whole(objectives, "the number of objectives", 2, _MOST_OBJECTIVES),
        min_nodes=whole(given["min_nodes"], "the least number of nodes", 1, max_nodes),
        max_nodes=max_nodes,
        max_cost=max_cost,
        positive=truth(given["positive"], "positive"),
        triangle=truth(given["triangle"], "triangle"),
        allow=_names(given["allow"], "kind of cost", EXTRAS),
        only=_names(given["only"], "family", [name for name in FAMILIES if name not in VARIANTS]),
        without=_names(given["without"], "family", FAMILIES),
    )
    offered = [family.name for form in forms for family in scope.families(form)]
    for name in [*scope.allow, *scope.only]:
        if name not in offered and scope.has_family(name):
            raise InputError(f"the family {name} has no cases for this problem with these options")
    return scope


def _forms(kind: str, costs: Any, has_metric: bool, is_program: bool) -> Sequence[str]:
    """A program that reads TSPLIB gets both forms, unless one is named."""
    if costs is not None:
        forms: Sequence[str] = [_one_of(costs, "form of costs", FORMS)]
    elif has_metric:
        forms = ["points"]
    else:
        forms = FORMS if is_program and kind != "atsp" else ["matrix"]
    if kind == "atsp" and "points" in forms:
        raise InputError("distances between points are symmetric, so atsp needs a matrix")
    if has_metric and "points" not in forms:
        raise InputError("a metric is for points, and these costs are a matrix")
    return forms


def _one_of(value: Any, what: str, known: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(unknown(what, str(value), known))
    return value


def _names(values: Iterable[str], what: str, known: Sequence[str]) -> list[str]:
    """One name or several, each of which may list more with commas."""
    texts = [values] if isinstance(values, str) else listed(values, f"each {what}")
    return [_one_of(name.strip(), what, known) for text in texts for name in str(text).split(",")]


def checked_seconds(value: Any, what: str, may_be_zero: bool = False) -> Number:
    seconds = not_negative(value, what)
    if seconds > _MOST_SECONDS or (seconds == 0 and not may_be_zero):
        raise InputError(
            f"{what} must be positive and at most {_MOST_SECONDS}, not {quoted(value)}"
        )
    return seconds


def solver_for(
    function: Function | None, command: Any, interpreter: Any, count_from: Any
) -> Solver:
    """The caller must close it."""
    if (function is None) == (command is None):
        raise InputError("give either a Python function or a command")
    if function is not None:
        if count_from is not None:
            raise InputError("a function counts its nodes from 0; only a command has a choice")
        return FunctionCaller(function, None if interpreter is None else file_name(interpreter))
    if interpreter is not None:
        raise InputError("an interpreter is for a Python function; a command names its own")
    first_node = None if count_from is None else whole(count_from, "the first node's number", 0, 1)
    return ProgramRunner(command, first_node)
