"""Puts one case to a solver, and judges the answer."""

from __future__ import annotations

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

from reference.core import feasibility
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats.solutions import Claim, Claims
from reference.oracle._instances import ROUNDED_FROM_SCALE
from reference.oracle.blackbox._answers import Answer, NoAnswer, abridged
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._families import PERVERSE
from reference.oracle.blackbox._solvers import Solver
from reference.oracle.verification import verify
from reference.pareto.cover import Cover

_Point = Sequence[Fraction]  # the objectives of a solution

_LEAST_TIMEOUT = 10  # seconds
_NODES_TO_A_SECOND = 10

_WANTED = {
    "tsp": "a tour that visits each node once",
    "atsp": "a tour that visits each node once",
    "gtsp": "a tour that visits one node of each cluster",
    "motsp": "a list of tours that visit each node once",
    "orienteering": "a route from the first node and back, within the limit",
}


class Fault(NamedTuple):
    """`kind` is one of those of `Failure`. `culprit` is the solution at fault, if there is one."""

    kind: str
    expected: str
    found: str
    culprit: Claim | None = None

    def is_like(self, other: Fault | None) -> bool:
        """Whether both are of one kind and, if they are crashes, of one exception or signal."""
        if other is None or other.kind != self.kind:
            return False
        return self.kind != "crash" or _way_of_crashing(self) == _way_of_crashing(other)

    def is_the_same_crash(self, other: Fault) -> bool:
        """Whether both have the same message and place, but for any numbers in the message."""
        texts = {re.sub(r"(?<!line )\b[\d.]+", "", fault.found) for fault in (self, other)}
        return self.kind == other.kind == "crash" and len(texts) == 1 and ":" in self.found


def _way_of_crashing(fault: Fault) -> str:
    return re.split(r"[:(]", fault.found)[0].strip()


class Outcome(NamedTuple):
    """`gap` is in percent of the best solution that we know. It is infinite if that costs 0."""

    fault: Fault | None
    gap: float | None = None
    seconds: float = 0
    states_costs: bool = False


@dataclass(frozen=True)
class Judge:
    """Holds a solver to feasible answers and true costs, and to the optimum only if asked."""

    solver: Solver
    timeout: Number | None
    exact: bool = False
    max_gap: Number | None = None

    @property
    def is_strict(self) -> bool:
        return self.exact or self.max_gap is not None

    def timeout_for(self, case: Case) -> Number:
        """Unless the user has set the timeout, large cases get a longer one."""
        return self.timeout or max(_LEAST_TIMEOUT, case.n / _NODES_TO_A_SECOND)

    def try_case(self, case: Case, timeout: Number | None = None) -> Outcome:
        self.solver.start()
        started = time.monotonic()
        try:
            answer = self.solver.answer(case, timeout or self.timeout_for(case))
        except NoAnswer as silence:
            return Outcome(Fault(silence.kind, _WANTED[case.kind], silence.found))
        seconds = time.monotonic() - started

        # Messages then give the nodes the numbers that the solver has for them.
        problem = replace(case.problem, labels=range(answer.first_node, answer.first_node + case.n))
        if not self.is_strict and _has_found_no_tour(case, answer):
            return Outcome(None, inf, seconds)
        fault = _invalid(case, problem, answer) or _wrong_cost(case, problem, answer.solutions)
        if fault and answer.written:
            fault = fault._replace(found=f"{fault.found}, as we read {answer.written}")
        fault = fault or _dominated(problem, answer.solutions)
        gap = None
        if case.best and not fault:
            gap, missed = _gap(case, answer.solutions)
            if self._is_too_large(gap, case):
                fault = self._poor(case, problem, answer.solutions, gap, missed)
        return Outcome(fault, gap, seconds, any(claim.objectives for claim in answer.solutions))

    def _is_too_large(self, gap: float, case: Case) -> bool:
        if self.exact or self.max_gap == 0:
            return gap > 0
        if self.max_gap is None or case.family == PERVERSE.name:  # it defeats every heuristic
            return False
        return self.max_gap < gap < inf  # an optimum of 0 gives no percentage

    def _poor(
        self, case: Case, problem: Problem, solutions: list[Claim], gap: float, missed: list[int]
    ) -> Fault:
        best = _described(problem, missed)
        how_far = f", which is {gap:.3g}% worse" if gap < inf else ""
        if case.kind == "motsp":
            expected = f"a point at least as good as {best}"
            found = f"{len(solutions)} tour(s), of which the nearest falls short{how_far}"
        else:
            expected = f"the optimum {best}" if case.is_proved else f"no worse than {best}"
            found = _described(problem, solutions[0].paths[0]) + how_far
        if not self.exact:
            expected = f"within {self.max_gap}% of {expected.removeprefix('no worse than ')}"
        return Fault("poor", expected, found, solutions[0])


def _values(problem: Problem, nodes: list[int]) -> _Point:
    return feasibility.objectives(problem, [nodes])


def _shown(values: Sequence[Fraction | Number]) -> str:
    """A whole value keeps all its digits."""
    texts = [str(float(v) if isinstance(v, Fraction) and v.denominator > 1 else v) for v in values]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def _listed(problem: Problem, nodes: list[int]) -> str:
    labels = problem.node_labels
    return abridged(f"[{', '.join(str(labels[v]) if v >= 0 else '?' for v in nodes)}]")


def _described(problem: Problem, nodes: list[int]) -> str:
    return f"{_shown(_values(problem, nodes))} of {_listed(problem, nodes)}"


def _invalid(case: Case, problem: Problem, answer: Answer) -> Fault | None:
    if not answer.solutions:
        return Fault("invalid", _WANTED[case.kind], "an empty list")
    for claim in answer.solutions:
        (nodes,) = claim.paths
        if claim.unknown is not None:
            cause: str | None = f"there is no node {claim.unknown}"
        else:
            cause = feasibility.fault(problem, [nodes]) if nodes else "it is empty"
        if cause:
            return Fault(
                "invalid", _WANTED[case.kind], f"{_listed(problem, nodes)}: {cause}", claim
            )
    return None


def _has_found_no_tour(case: Case, answer: Answer) -> bool:
    """A heuristic may have to use a missing edge. It must not then state a finite cost."""
    if inf not in case.numbers or case.kind == "orienteering" or len(answer.solutions) != 1:
        return False
    (claim,) = answer.solutions
    if claim.unknown is not None or feasibility.fault(
        case.problem, claim.paths, may_lack_edges=True
    ):
        return False
    lacks_an_edge = feasibility.fault(case.problem, claim.paths) is not None
    return lacks_an_edge and (claim.objectives is None or inf in claim.objectives)


def _wrong_cost(case: Case, problem: Problem, solutions: list[Claim]) -> Fault | None:
    """`verify` holds whole costs to the unit, and others to nine digits."""
    for claim in solutions:
        if claim.objectives is None or verify(problem, Claims([claim])):
            continue
        if case.scores:  # a route's score may leave out that of its start
            (score,) = _values(problem, claim.paths[0])
            if claim.objectives == [int(score) - case.scores[0]]:
                continue
        true = _described(problem, claim.paths[0])
        return Fault("wrong cost", f"the true value {true}", _shown(claim.objectives), claim)
    return None


def _dominated(problem: Problem, solutions: list[Claim]) -> Fault | None:
    """Several tours may have the same objectives, since neither dominates the other.

    In a sum of floats, equal values may differ in their last bit. So where costs are not whole, a
    point counts as dominated only by one that is clearly better.
    """
    if len(problem.maximise) == 1:
        return None
    tour_of = {tuple(_values(problem, claim.paths[0])): claim for claim in solutions}
    cover = Cover(tour_of)
    margins = [0 if scale == 1 else Fraction(problem.n, scale) for scale in problem.divisors]
    for point, claim in tour_of.items():
        better = cover.find([z - margin for z, margin in zip(point, margins)], strictly=True)
        if better is not None:
            tours = claim.paths[0], tour_of[tuple(better)].paths[0]
            found = " is dominated by ".join(_described(problem, tour) for tour in tours)
            return Fault("dominated", "a front in which no point dominates another", found, claim)
    return None


def _gap(case: Case, solutions: list[Claim]) -> tuple[float, list[int]]:
    """The gap in percent, and the best solution from which the answer is that far.

    With several objectives, it is the least share by which all points would have to improve in
    order to be as good as every best solution.
    """
    problem = case.problem
    points = {tuple(_values(problem, claim.paths[0])) for claim in solutions}
    gaps = []
    for tour in case.best:
        best = _values(problem, tour)
        gaps.append((min(_shortfall(problem, point, best) for point in points), tour))
    return max(gaps)


def _shortfall(problem: Problem, point: _Point, best: _Point) -> float:
    worst = 0.0
    for z, z_best, is_maximised, scale in zip(point, best, problem.maximise, problem.divisors):
        excess = z_best - z if is_maximised else z - z_best
        our_rounding = Fraction(problem.n, scale) if scale >= ROUNDED_FROM_SCALE else 0
        if excess > our_rounding:
            worst = max(worst, float(100 * excess / abs(z_best)) if z_best else inf)
    return worst
