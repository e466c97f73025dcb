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
from reference.oracle.blackbox._answers import Answer, NoAnswer, abridged
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._families import PERVERSE
from reference.oracle.blackbox._solvers import Solver
from reference.oracle.verification import verify

_Point = Sequence[Fraction]  # the objectives of a solution

_WANTED = {
    "tsp": "a tour that visits each node once",
    "atsp": "a tour that visits each node once",
    "gtsp": "a tour that visits one node of each cluster",
    "motsp": "a list of tours that visit each node once",
    "orienteering": "a route from the first node and back, within the limit",
}
_ROUNDED_FROM_SCALE = 10**5  # costs at this scale are real distances that we have rounded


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


def _way_of_crashing(fault: Fault) -> str:
    return re.split(r"[:(]", fault.found)[0].strip()


class Outcome(NamedTuple):
    """`gap` is in percent of the best solution that we know. It is infinite if that costs 0."""

    fault: Fault | None
    gap: float | None = None
    seconds: float = 0


@dataclass(frozen=True)
class Judge:
    """Holds a solver to feasible answers and true costs, and to the optimum only if asked."""

    solver: Solver
    timeout: Number
    exact: bool = False
    max_gap: Number | None = None

    @property
    def is_strict(self) -> bool:
        return self.exact or self.max_gap is not None

    def try_case(self, case: Case, timeout: Number | None = None) -> Outcome:
        self.solver.start()
        started = time.monotonic()
        try:
            answer = self.solver.answer(case, self.timeout if timeout is None else timeout)
        except NoAnswer as silence:
            return Outcome(Fault(silence.kind, _WANTED[case.kind], silence.found))
        seconds = time.monotonic() - started

        # Messages then give the nodes the numbers that the solver has for them.
        problem = replace(case.problem, labels=range(answer.first_node, answer.first_node + case.n))
        fault = _invalid(case, problem, answer) or _wrong_cost(problem, answer.solutions)
        fault = fault or _dominated(problem, answer.solutions)
        if fault or not case.best:
            return Outcome(fault, None, seconds)
        gap, missed = _gap(case, answer.solutions)
        # The perverse instances are built to defeat every heuristic, so no gap is asked of them.
        is_too_far = self.max_gap is not None and case.family != PERVERSE.name
        is_too_far = is_too_far and (self.max_gap or 0) < gap and (gap < inf or not self.max_gap)
        if is_too_far or (self.exact and gap > 0):
            fault = self._poor(case, problem, answer.solutions, gap, missed)
        return Outcome(fault, gap, seconds)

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


def _wrong_cost(problem: Problem, solutions: list[Claim]) -> Fault | None:
    for claim in solutions:
        if claim.objectives is not None and not verify(problem, Claims([claim])):
            true = _described(problem, claim.paths[0])
            return Fault("wrong cost", f"the true value {true}", _shown(claim.objectives), claim)
    return None


def _dominated(problem: Problem, solutions: list[Claim]) -> Fault | None:
    """Several tours may have the same objectives, since neither dominates the other."""
    if len(solutions) == 1 or len(problem.maximise) == 1:
        return None
    distinct = list({tuple(_values(problem, c.paths[0])): c for c in solutions}.values())
    *_, check = verify(problem, Claims(distinct), checks=["nondominated"]).checks
    if check.witness is None:
        return None
    worse, better = (distinct[check.witness[key] - 1] for key in ("solution", "is dominated by"))
    found = " is dominated by ".join(_described(problem, c.paths[0]) for c in (worse, better))
    return Fault("dominated", "a front in which no point dominates another", found, worse)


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
        our_rounding = Fraction(problem.n, scale) if scale >= _ROUNDED_FROM_SCALE else 0
        if excess > our_rounding:
            worst = max(worst, float(100 * excess / abs(z_best)) if z_best else inf)
    return worst
