"""The figures by which `verify` compares a front with a reference front."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.pareto import indicators


def front_measures(
    problem: Problem,
    points: Sequence[Sequence[Number]],
    reference_front: Sequence[Sequence[Number]],
) -> dict[str, Any]:
    """The hypervolume is up to the reference front's nadir, or from 0 where all is maximised."""
    ours = indicators.nondominated(indicators.minimised(points, problem.maximise))
    theirs = indicators.nondominated(indicators.minimised(reference_front, problem.maximise))
    origin = [0] * len(problem.maximise)
    corner = origin if all(problem.maximise) else indicators.nadir(theirs)
    normalised = None
    if not any(problem.maximise):
        normalised = indicators.hypervolume(ours, corner, True)
    mean, largest = indicators.k_distance(ours)
    return {
        "points": len(ours),
        "reference_points": len(theirs),
        "shared_points": len(set(ours) & set(theirs)),
        "hypervolume": indicators.hypervolume(ours, corner),
        "reference_hypervolume": indicators.hypervolume(theirs, corner),
        "normalised_hypervolume": normalised,
        "additive_epsilon": indicators.additive_epsilon(ours, theirs),
        "coverage_of_reference": indicators.coverage(ours, theirs),
        "coverage_by_reference": indicators.coverage(theirs, ours),
        "k_distance_mean": mean,
        "k_distance_max": largest,
    }
