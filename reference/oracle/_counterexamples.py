"""The checks of `verify` that look for an improving move, or for a dominated point of a front."""

from __future__ import annotations

from reference.core.problems import GTSP, MultiObjectiveTSP, Problem, TourProblem
from reference.core.scaling import Number
from reference.formats.solutions import Claim
from reference.oracle import local_optimality
from reference.oracle._reports import Check, Witness
from reference.pareto import indicators
from reference.pareto.cover import Cover


def check_by_counterexample(
    name: str, problem: Problem, claims: list[Claim], objectives: list[tuple[Number, ...]]
) -> Check:
    """The check of this name. It passes if the search for a counterexample finds none."""
    tours = [claim.paths[0] for claim in claims]
    if name == "nondominated":
        witness = _dominated_pair(indicators.minimised(objectives, problem.maximise))
    elif isinstance(problem, MultiObjectiveTSP):
        witness = local_optimality.uncovered_neighbour(problem, tours)
    else:
        assert isinstance(problem, TourProblem)
        witness = _first_improvement(name, problem, tours)
    if witness is None:
        return Check(name, True, "no counterexample")
    message = "; ".join(f"{key} {value}" for key, value in witness.items())
    return Check(name, False, message, witness)


def _first_improvement(name: str, problem: TourProblem, tours: list[list[int]]) -> Witness | None:
    """A way to improve one of the tours, of the kind that the check is named after."""
    for number, tour in enumerate(tours, 1):
        if name == "clusters" and isinstance(problem, GTSP):
            witness = local_optimality.better_vertices(problem, tour)
        else:
            witness = local_optimality.improving_move(problem, tour, name)
        if witness is not None:
            return {"solution": number, **witness} if len(tours) > 1 else witness
    return None


def _dominated_pair(points: list[tuple[Number, ...]]) -> Witness | None:
    """The first solution that another dominates, or that repeats the objectives of another."""
    cover = Cover(points)
    first_with: dict[tuple[Number, ...], int] = {}
    for number, point in enumerate(points, 1):
        better = cover.find(point, strictly=True)
        if better is not None:
            return {"solution": number, "is dominated by": points.index(tuple(better)) + 1}
        if point in first_with:
            return {"solution": number, "has the objectives of": first_with[point]}
        first_with[point] = number
    return None
