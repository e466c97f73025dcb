"""Any `TSP` as plain symmetric costs, which is all that Helsgaun's algorithms work on.

Fixed edges become very cheap edges (`constraints.py`), and an asymmetric problem becomes a
symmetric one of twice the size (`asymmetric.py`). Either adds the same offset to every tour's cost.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Callable, TypeVar

from reference.core.context import Context, Search
from reference.core.costs import Costs, GraphCosts
from reference.core.problems import TSP
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.constraints import Constrained

_P = TypeVar("_P")


def symmetric_costs(problem: TSP) -> Costs:
    """Costs that a symmetric search can take: with the fixed edges cheap, and no directions."""
    if not problem.symmetric:
        return JonkerVolgenant(problem.costs, problem.fixed_edges)
    if problem.fixed_edges:
        return Constrained(problem.costs, problem.fixed_edges)
    return problem.costs


def reduced(
    algorithm: Callable[[Costs, _P, Context], Search[list[int]]],
    problem: TSP,
    parameters: _P,
    context: Context,
) -> Search[list[int]]:
    """Run an algorithm for symmetric costs, and give its tours and bound in the problem's terms."""
    has_one_tour = problem.n <= 2 or (problem.n == 3 and problem.symmetric)
    if has_one_tour:
        only_tour = list(range(problem.n))
        return Search(lambda context: only_tour, problem.costs.tour_cost(only_tour))

    costs = symmetric_costs(problem)
    offset = costs.offset if isinstance(costs, Constrained) else 0
    search = algorithm(costs, parameters, context)

    def run(context: Context) -> list[int]:
        context = replace(context, offset=context.offset + offset)
        if isinstance(problem.costs, GraphCosts):  # a Hamiltonian cycle costs 0, and ends the run
            context.target = max(0, context.target or 0)
        if not isinstance(costs, JonkerVolgenant):
            return search.run(context)
        if context.initial:
            context.initial = costs.doubled(context.initial)
        return costs.directed(search.run(context))

    if search.lower_bound is None:
        return Search(run)
    return Search(run, search.lower_bound - offset)
