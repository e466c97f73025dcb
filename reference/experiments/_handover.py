"""An instance as an outside program gets it: in TSPLIB's terms, which are whole numbers.

Decimal costs are multiplied by a power of ten and rounded, and a missing edge gets a cost that no
good tour pays. The program is held to the problem that it got, and valued on the real one.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import Any

from reference._api.variants import check_solvable
from reference.core import feasibility
from reference.core.costs import Costs, MatrixCosts
from reference.core.errors import InputError
from reference.core.limits import MAX_DENSE_NODES
from reference.core.metrics import Euclidean, Euclidean3, Unrounded
from reference.core.problems import (
    GTSP,
    MultiObjectiveTSP,
    Orienteering,
    PathDissimilarity,
    Problem,
    TourProblem,
)
from reference.experiments._counting import counted, nothing_feasible
from reference.formats.solutions import Claim, Claims

# Decimals are cut off so that a cost stays within this. LKH multiplies it by 100, in 32 bits.
_LARGEST_ROUNDED_COST = 10**6


class Handover:
    """`written` is the problem for the program, with nodes from 1.

    Raises `InputError` for a problem that a TSPLIB file cannot state.
    """

    def __init__(self, problem: Problem) -> None:
        check_solvable(problem)
        _check_can_be_written(problem)
        self._problem = problem
        self.written = replace(_in_whole_numbers(problem), labels=range(1, problem.n + 1))
        self.is_scaled = any(costs.scale != 1 for costs in feasibility.all_costs(problem))

    def outcome(self, solutions: list[Claim]) -> dict[str, Any]:
        """What counts of the program's answer."""
        as_written = counted(self.written, Claims(solutions))
        if "error" in as_written:
            return as_written
        real = [Claim(claim.paths) for claim in solutions if not self._lacks_an_edge(claim)]
        outcome = counted(self._problem, Claims(real)) if real else nothing_feasible(self._problem)
        if "misstated" in as_written:
            outcome["misstated"] = as_written["misstated"]
        return outcome

    def _lacks_an_edge(self, claim: Claim) -> bool:
        used = feasibility.arcs(claim.paths[0], closed=isinstance(self._problem, TourProblem))
        for costs in feasibility.all_costs(self._problem):
            if any(costs.cost(i, j) == costs.missing for i, j in used):
                return True
        return False


def _check_can_be_written(problem: Problem) -> None:
    if isinstance(problem, PathDissimilarity):
        wanted = "a set of dissimilar paths"
    elif isinstance(problem, TourProblem) and problem.open:
        wanted = "an open path"
    elif isinstance(problem, Orienteering) and problem.visit_cost:
        wanted = "a visit cost"
    elif isinstance(problem, GTSP) and _has_a_choice_at_its_start(problem):
        wanted = "one node of a cluster as the start"
    else:
        return
    raise InputError(f"a command gets a TSPLIB file, which cannot ask for {wanted}")


def _has_a_choice_at_its_start(problem: GTSP) -> bool:
    return any(problem.start in cluster and len(cluster) > 1 for cluster in problem.clusters)


def _in_whole_numbers(problem: Problem) -> Problem:
    if isinstance(problem, Orienteering):
        return _whole_orienteering(problem)
    first, *others = map(_whole_costs, feasibility.all_costs(problem))
    if isinstance(problem, MultiObjectiveTSP):
        return replace(problem, costs=first, other_costs=others)
    return replace(problem, costs=first)


def _whole_costs(costs: Costs) -> Costs:
    if costs.scale == 1 and costs.missing is None:
        return costs
    unit = _unit(costs)
    if type(costs) is Unrounded:  # points stay points, however many they are
        factor = costs.scale // unit
        metric = Euclidean if costs.dimensions == 2 else Euclidean3
        return metric([tuple(x * factor for x in point) for point in costs.points])
    return _matrix(costs, unit, added=unit // 2)


def _whole_orienteering(problem: Orienteering) -> Orienteering:
    """Lengths are rounded up and the limit down, so a route that fits the file fits the problem."""
    costs = problem.costs
    unit = _unit(costs)
    limit = floor(Fraction(str(problem.max_length)) * costs.scale / unit)
    if costs.scale != 1 or costs.missing is not None:
        costs = _matrix(costs, unit, added=unit - 1, missing=limit + 1)
    return replace(problem, costs=costs, max_length=limit, score_scale=1)


def _unit(costs: Costs) -> int:
    """The power of ten, in the scale of the costs, that becomes 1. No whole digit is cut off."""
    largest = max(map(abs, costs.span()))
    unit = 1
    while unit < costs.scale and largest > unit * _LARGEST_ROUNDED_COST:
        unit *= 10
    return unit


def _matrix(costs: Costs, unit: int, added: int, missing: int | None = None) -> MatrixCosts:
    """The costs in this unit. Each is rounded down after `added` has been added to it."""
    if costs.n > MAX_DENSE_NODES:
        raise InputError(
            f"a command gets these costs as a matrix, which may have up to {MAX_DENSE_NODES} nodes"
        )
    rows = [costs.row(i) for i in range(costs.n)]
    matrix = [[0 if c == costs.missing else (c + added) // unit for c in row] for row in rows]
    if costs.missing is not None:
        if missing is None:
            missing = MatrixCosts(matrix).overwhelming()
        for row, given in zip(matrix, rows):
            row[:] = [missing if c == costs.missing else whole for whole, c in zip(row, given)]
    return MatrixCosts(matrix)
