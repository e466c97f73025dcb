"""Which interpreter is asked for, and whether a plan is enough work to start a PyPy for it.

A new PyPy takes a quarter of a second to start, and about a second more before its compiler has
caught up with CPython. After that it is about ten times as fast. The rule only has to tell a tenth
of a second from several seconds, and no result depends on it.
"""

from __future__ import annotations

import sys
from dataclasses import fields
from typing import TYPE_CHECKING

from reference.core.errors import InputError, quoted, unknown

if TYPE_CHECKING:
    from reference._api.planning import Plan

AUTOMATIC = "auto"
CURRENT = "current"
PYPY = "pypy"
INTERPRETERS = (AUTOMATIC, CURRENT, PYPY)

HOW_TO_GET_PYPY = "get it with 'sudo apt install pypy3', 'brew install pypy3' or from pypy.org"

# Seconds of work under CPython, from which PyPy is the quicker.
WORTH_A_NEW_PYPY = 1.0
WORTH_A_WARM_PYPY = 0.002

_LARGE = 5000  # nodes, from which a new PyPy needs twice as long to catch up
_FILLS_A_TIME_LIMIT = 0.1  # seconds; a problem that takes less is proved, whatever the limit
_AMOUNTS_OF_WORK = ("effort", "max_trials", "iterations")  # time grows in step with these


def checked_interpreter(name: object) -> str:
    """One of `INTERPRETERS`. Under PyPy they all mean the current one."""
    if not isinstance(name, str):
        raise InputError(f'the interpreter must be a name, such as "auto", not {quoted(name)}')
    if name not in INTERPRETERS:
        raise InputError(unknown("interpreter", name, INTERPRETERS))
    return CURRENT if sys.implementation.name == "pypy" else name


def seconds_under_cpython(plan: Plan, seconds_left: float | None) -> float:
    """A rough guess at how long the plan would keep CPython busy."""
    nodes = plan.problem.n
    if plan.problem.kind == "atsp":
        nodes *= 2  # it is solved as a symmetric problem with two nodes for each city
    one_run = (nodes / plan.algorithm.slow_from) ** 2
    rounds = -(-plan.runs // plan.jobs)
    seconds = rounds * one_run * _times_the_usual_work(plan)
    if seconds_left is None:
        return seconds
    has_own_effort = getattr(plan.parameters, "effort", 0) != 0
    if plan.algorithm.shares_time and not has_own_effort and one_run >= _FILLS_A_TIME_LIMIT:
        return seconds_left
    return min(seconds, seconds_left)


def seconds_to_catch_up(plan: Plan) -> float:
    """Under a shorter time limit, CPython gets further than a new PyPy."""
    return WORTH_A_NEW_PYPY * (1 + min(1, plan.problem.n / _LARGE))


def _times_the_usual_work(plan: Plan) -> float:
    factor = 1.0
    for item in fields(plan.parameters):
        amount = getattr(plan.parameters, item.name)
        if item.name in _AMOUNTS_OF_WORK and amount != 0:
            meaning_of_zero = 100 if item.name == "effort" else plan.problem.n
            usual = item.default if isinstance(item.default, int) else 0
            factor *= min(amount, sys.maxsize) / (usual or meaning_of_zero)
    return factor
