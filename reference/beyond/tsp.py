"""`auto` for the TSP, the ATSP and Hamiltonian cycles: which method a problem gets.

After a quick descent, a symmetric problem gets edge assembly crossover (`_crossover.py`). If it is
too large for that, or if the crossover is turned off, it gets chained Lin-Kernighan (`_epochs.py`).
An asymmetric problem or a graph always gets short runs of lkh (`repeated.py`).
"""

from __future__ import annotations

from dataclasses import replace

from reference.beyond._crossover import CrossoverParameters, with_crossover
from reference.beyond._epochs import chained
from reference.beyond.effort import AutoParameters
from reference.beyond.repeated import asymmetric, hamiltonian, simplified
from reference.core.context import Context, Search
from reference.core.costs import Costs, GraphCosts, Point
from reference.core.metrics import PointCosts
from reference.core.open_paths import WithDepot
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
    cities = costs.base if uses_crossover and isinstance(costs, WithDepot) else costs
    if isinstance(cities, PointCosts) and not problem.fixed_edges:
        copies = _nodes_by_point(cities)
        if _are_worth_merging(copies, uses_crossover):
            return _by_place(costs, cities, copies, p, context)
    if isinstance(costs, GraphCosts):
        return reduced(hamiltonian, simplified(problem, costs), p, context)
    if uses_crossover:
        return _with_a_sensible_bound(reduced(with_crossover, problem, p, context), costs)
    return reduced(chained if problem.symmetric else asymmetric, problem, p, context)


def _with_a_sensible_bound(search: Search[list[int]], costs: Costs) -> Search[list[int]]:
    """Poor penalties can give a negative bound, although no cost is negative."""
    if search.lower_bound is None or search.lower_bound >= 0:
        return search
    lowest_cost, _ = costs.span()
    return Search(search.run, 0) if lowest_cost >= 0 else search


def _nodes_by_point(cities: PointCosts) -> list[list[int]]:
    """For each distinct point, the nodes that lie there."""
    nodes_at: dict[Point, list[int]] = {}
    for v, point in enumerate(cities.points):
        nodes_at.setdefault(point, []).append(v)
    return list(nodes_at.values())


def _are_worth_merging(copies: list[list[int]], uses_crossover: bool) -> bool:
    n = sum(map(len, copies))
    has_many_copies = 100 * (n - len(copies)) > _MOST_COPIES_PERCENT * n
    return max(map(len, copies)) > _MOST_COPIES or (uses_crossover and has_many_copies)


def _by_place(
    costs: Costs, cities: PointCosts, copies: list[list[int]], p: AutoParameters, context: Context
) -> Search[list[int]]:
    """Find a tour of the distinct points, and visit all copies of a point one after another.

    Otherwise the copies would be each other's only candidates. Place i stands for the nodes
    `copies[i]`. Rounded distances can make a second visit to a point pay, so the bound of the
    smaller problem is not passed on.
    """
    distinct: Costs = type(cities)([cities.points[nodes[0]] for nodes in copies])
    if isinstance(costs, WithDepot):  # an open path, whose depot is a place of its own
        distinct = WithDepot(distinct, None, None, symmetric=True)
        copies = [*copies, [cities.n]]
    place_of = {v: place for place, nodes in enumerate(copies) for v in nodes}
    search = auto_tsp(TSP(distinct), p, context)
    # Under some metrics, such as GEO, the way from one copy to the next is not free.
    between_copies = sum((len(nodes) - 1) * costs.cost(nodes[0], nodes[-1]) for nodes in copies)

    def run(context: Context) -> list[int]:
        context = replace(context, offset=context.offset - between_copies)
        if context.initial:
            visits = [place_of[v] for v in context.initial]
            context.initial = list(dict.fromkeys(visits))  # the first visit to each place
        return [v for place in search.run(context) for v in copies[place]]

    return Search(run)
