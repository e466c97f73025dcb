"""Any `TSP` as plain symmetric costs, which is all that Helsgaun's algorithms work on."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable, TypeVar

from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.problems import TSP
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.constraints import Constrained

_P = TypeVar("_P")


def symmetric_costs(problem: TSP) -> Costs:
    if not problem.symmetric:
        return JonkerVolgenant(problem.costs, problem.fixed_edges)
    return Constrained(problem.costs, problem.fixed_edges) if problem.fixed_edges else problem.costs


def reduced(
    algorithm: Callable[[Costs, _P, Context], Search[list[int]]],
    problem: TSP,
    parameters: _P,
    context: Context,
) -> Search[list[int]]:
    """Run an algorithm for symmetric costs, and give its tours and bound in the problem's terms."""
    if problem.n <= (3 if problem.symmetric else 2):
        only_tour = list(range(problem.n))
        return Search(lambda context: only_tour, problem.costs.tour_cost(only_tour))
    costs = symmetric_costs(problem)
    offset = costs.offset if isinstance(costs, Constrained) else 0
    search = algorithm(costs, parameters, context)

    def run(context: Context) -> list[int]:
        context = replace(context, offset=context.offset + offset)
        if problem.kind == "hcp":
            context.target = max(0, context.target or 0)
        if not isinstance(costs, JonkerVolgenant):
            return search.run(context)
        context.initial = context.initial and costs.doubled(context.initial)
        return costs.directed(search.run(context))

    return Search(run, None if search.lower_bound is None else search.lower_bound - offset)
