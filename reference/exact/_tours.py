"""`exact` for the TSP, the ATSP and Hamiltonian cycles: which method proves what."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Callable

from reference.core.budget import OutOfTime
from reference.core.context import Context, Search
from reference.core.errors import InputError
from reference.core.limits import MAX_PROVED_NODES
from reference.core.open_paths import WithDepot
from reference.core.problems import TSP
from reference.exact._branching import Assignment, branch_and_bound
from reference.exact.held_karp import exact_tour

# Numbers of nodes, with the depot of an open path.
_INSTANT_UP_TO = 16  # the dynamic programme takes a fraction of a second
_SUBSETS_UP_TO = 22  # it fits into memory

_HEURISTIC_SHARE = 0.5  # of the time that is left


def exact_tsp(
    heuristic: Callable[[TSP, Context], Search[list[int]]],
    assignment: Assignment,
    problem: TSP,
    parameters: object,
    context: Context,
) -> Search[list[int]]:
    """Find a shortest tour or, if cut short, a good tour and a lower bound.

    Of several shortest tours, a small problem always gets that of the dynamic programme. But that
    has no certificate, and nothing to show if it is cut short. So branch and bound goes first.
    """
    cities = problem.n - 1 if isinstance(problem.costs, WithDepot) else problem.n
    if cities > MAX_PROVED_NODES:
        raise InputError(f"exact cannot finish {cities} nodes; it takes up to {MAX_PROVED_NODES}")
    if problem.n <= _INSTANT_UP_TO and context.proof is None:
        return exact_tour(problem, parameters, context)

    untraced = replace(context, trace=None, proof=None)
    first = heuristic(problem, untraced)
    first_tour = first.run(untraced.with_share(_HEURISTIC_SHARE))
    tour, bound, is_proved = branch_and_bound(problem, first_tour, context, assignment)
    if problem.n <= _SUBSETS_UP_TO:
        with suppress(OutOfTime):
            return exact_tour(problem, parameters, context)

    if tour is None:  # a bound without a feasible tour is the sign that there is none
        return Search(lambda context: first_tour, bound if is_proved else None)
    bounds = [value for value in (bound, first.lower_bound) if value is not None]
    return Search(lambda context: tour, max(bounds, default=None))
