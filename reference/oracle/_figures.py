"""The true value of each figure that a file may state about a feasible solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from reference.core.feasibility import arcs
from reference.core.problems import Orienteering, Problem, TourProblem
from reference.formats._claims import Claim, Figure, Measure


class Truth(NamedTuple):
    """What a figure should be. `divisor` is the search's integer that is 1 in its units."""

    figure: Figure
    value: Fraction
    divisor: int


def truths(problem: Problem, claim: Claim, objectives: list[Fraction]) -> Iterator[Truth]:
    """For each figure of the claim, whose true objective values are given."""
    if not claim.figures:
        return
    nodes = claim.paths[0]
    scale = problem.costs.scale
    is_closed = isinstance(problem, TourProblem) and not problem.open
    legs = [problem.costs.cost(i, j) for i, j in arcs(nodes, is_closed)]
    legs.append(0)  # from the end of a path, or from a start that is listed again
    reached_at = [0, *accumulate(legs)]

    for figure in claim.figures:
        if figure.measure is Measure.STOPS:
            yield Truth(figure, Fraction(len(set(nodes))), 1)
        elif figure.measure is Measure.LEG:
            yield Truth(figure, Fraction(legs[figure.stop], scale), scale)
        elif figure.measure is Measure.REACHED_AT:
            yield Truth(figure, Fraction(reached_at[figure.stop], scale), scale)
        elif figure.measure is Measure.LENGTH and isinstance(problem, Orienteering):
            visits = (len(nodes) - 2) * Fraction(str(problem.visit_cost))
            yield Truth(figure, Fraction(sum(legs), scale) + visits, problem.length_scale)
        elif len(objectives) == 1:
            yield Truth(figure, objectives[0], problem.divisors[0])
        else:
            yield _one_of_several(figure, objectives, problem.divisors)


def _one_of_several(figure: Figure, objectives: list[Fraction], divisors: Sequence[int]) -> Truth:
    """A single cost may be any of the objectives, or else a weighted sum, which we cannot know."""
    nearest = min(range(len(objectives)), key=lambda k: abs(objectives[k] - figure.value))
    return Truth(figure._replace(is_doubtful=True), objectives[nearest], divisors[nearest])
