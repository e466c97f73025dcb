"""`auto` for the TSP, the ATSP and Hamiltonian cycles: which method a problem gets.

The usual one is edge assembly crossover, after a quick descent (`_crossover.py`). Without it, a
symmetric problem gets chained Lin-Kernighan (`_epochs.py`), and an asymmetric one gets short runs
of lkh, as a graph always does (`repeated.py`).
"""

from __future__ import annotations

from dataclasses import replace

from reference.beyond._crossover import CrossoverParameters, with_crossover
from reference.beyond._epochs import chained
from reference.beyond.effort import AutoParameters
from reference.beyond.repeated import asymmetric, hamiltonian, simplified
from reference.core.context import Context, Search
from reference.core.costs import GraphCosts, Point
from reference.core.metrics import PointCosts
from reference.core.problems import TSP
from reference.exact.held_karp import exact_tour
from reference.tsp.reduction import reduced

_EXACT_UP_TO = 12  # nodes

# Copies of points are taken together if there are more than these.
_MOST_COPIES = 3  # of any one point
_MOST_COPIES_PERCENT = 5  # of all nodes


def auto_tsp(problem: TSP, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Choose the method that suits the problem, and prepare it.

    Parameters that have no field `crossover` leave the crossover out.
    """
    costs = problem.costs
    uses_crossover = isinstance(p, CrossoverParameters) and p.crossover
    if problem.n <= _EXACT_UP_TO:
        return exact_tour(problem, p, context)
    if isinstance(costs, PointCosts) and not problem.fixed_edges:
        nodes_at: dict[Point, list[int]] = {}
        for v, point in enumerate(costs.points):
            nodes_at.setdefault(point, []).append(v)
        has_many_copies = 100 * (problem.n - len(nodes_at)) > _MOST_COPIES_PERCENT * problem.n
        if max(map(len, nodes_at.values())) > _MOST_COPIES or (uses_crossover and has_many_copies):
            return _by_place(costs, nodes_at, p, context)
    if isinstance(costs, GraphCosts):
        return reduced(hamiltonian, simplified(problem, costs), p, context)
    if uses_crossover:
        return reduced(with_crossover, problem, p, context)
    return reduced(chained if problem.symmetric else asymmetric, problem, p, context)


def _by_place(
    costs: PointCosts, nodes_at: dict[Point, list[int]], p: AutoParameters, context: Context
) -> Search[list[int]]:
    """Find a tour of the distinct points, and visit all copies of a point one after another.

    Otherwise the copies would be each other's only candidates. Rounded distances can make a second
    visit to a point pay, so the bound of the smaller problem is not passed on.
    """
    points = list(nodes_at)
    place_of = {point: place for place, point in enumerate(points)}
    search = auto_tsp(TSP(type(costs)(points)), p, context)
    # Under some metrics, such as GEO, the way from one copy to the next is not free.
    between_copies = sum(
        (len(nodes) - 1) * costs.cost(nodes[0], nodes[-1]) for nodes in nodes_at.values()
    )

    def run(context: Context) -> list[int]:
        context = replace(context, offset=context.offset - between_copies)
        if context.initial:
            visits = [place_of[costs.points[v]] for v in context.initial]
            context.initial = list(dict.fromkeys(visits))  # the first visit to each place
        return [v for place in search.run(context) for v in nodes_at[points[place]]]

    return Search(run)
