"""`auto` for the TSP, the ATSP and Hamiltonian cycles."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from reference.beyond.chained import ChainedSearch
from reference.beyond.effort import AutoParameters
from reference.beyond.partition import merged
from reference.beyond.repeated import asymmetric, hamiltonian, simplified
from reference.beyond.sparse import greedy_tour, neighbours, sparse_alpha_nearest
from reference.core.budget import OutOfTime
from reference.core.context import Context, Search
from reference.core.costs import Costs, GraphCosts, Matrix, Point
from reference.core.metrics import PointCosts
from reference.core.problems import TSP
from reference.exact.held_karp import exact_tour
from reference.tsp.ascent import ascent
from reference.tsp.candidates import Candidates, nodes_of
from reference.tsp.construction import initial_tour
from reference.tsp.distances import distances
from reference.tsp.one_tree import SparseGraph, Transformed, minimum_one_tree, sparse_one_tree
from reference.tsp.reduction import reduced

_PRECISION = 100
_EXACT_UP_TO = 12
_MOST_COPIES = 3
_BOUND_UP_TO = 5000  # a valid lower bound takes one quadratic step


def auto_tsp(problem: TSP, p: AutoParameters, context: Context) -> Search[list[int]]:
    if problem.n <= _EXACT_UP_TO:
        return exact_tour(problem, p, context)
    if isinstance(problem.costs, PointCosts) and not problem.fixed_edges:
        places: dict[Point, list[int]] = {}
        for v, point in enumerate(problem.costs.points):
            places.setdefault(point, []).append(v)
        if max(map(len, places.values())) > _MOST_COPIES:
            return _by_place(problem.costs, places, p, context)
    if isinstance(problem.costs, GraphCosts):
        return reduced(hamiltonian, simplified(problem, problem.costs), p, context)
    return reduced(_chained if problem.symmetric else asymmetric, problem, p, context)


def _by_place(
    costs: PointCosts, places: dict[Point, list[int]], p: AutoParameters, context: Context
) -> Search[list[int]]:
    """Copies of a point would be each other's only candidates, so each place is visited once.

    Rounded distances can make a second visit pay, so that problem's bound is not passed on.
    """
    copies, number = list(places.values()), {point: i for i, point in enumerate(places)}
    search = auto_tsp(TSP(type(costs)(list(places))), p, context)
    within = sum((len(nodes) - 1) * costs.cost(nodes[0], nodes[-1]) for nodes in copies)

    def run(context: Context) -> list[int]:
        initial = list(dict.fromkeys(number[costs.points[v]] for v in context.initial or ()))
        tour = search.run(replace(context, initial=initial or None, offset=context.offset - within))
        return [v for place in tour for v in copies[place]]

    return Search(run)


def _chained(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    context.phase("neighbours")
    near = neighbours(costs, context.budget)
    start = greedy_tour(costs, near, context.budget)
    try:
        D, candidates = _penalties_and_candidates(costs, near, start, context)
    except OutOfTime:
        return Search(lambda context: start)
    bound = None
    if costs.n <= _BOUND_UP_TO:
        with suppress(OutOfTime):
            bound = -(-minimum_one_tree(D, context.budget.share(0.2)).w(D.pi) // _PRECISION)
    D = distances(D, 1000)
    return Search(lambda context: _epochs(D, candidates, near, start, bound, p, context), bound)


def _penalties_and_candidates(
    costs: Costs, near: Matrix, tour: list[int], context: Context
) -> tuple[Transformed, Candidates]:
    """The tour's edges keep the sparse graph connected, and its w(pi) bounded."""
    edges = [list(row) for row in near]
    for place, v in enumerate(tour):
        edges[v].append(tour[place - 1])
    context.budget.check()
    graph = SparseGraph.of(edges, costs, _PRECISION)
    context.phase("ascent")
    typical = sorted(abs(row[0]) for row in graph.lengths)[costs.n // 2]
    period = max(10, min(100, 10**6 // costs.n))
    share = context.with_share(0.2).for_subproblem()
    pi = ascent(graph, [0] * costs.n, max(1, typical // 200), period, share)
    context.budget.check()
    tree = sparse_one_tree(graph, pi)
    ranked = sparse_alpha_nearest(costs, graph, tree, pi, 6, context.budget)
    D = Transformed(costs, pi, _PRECISION)
    return D, Candidates(nodes_of(ranked), D)


def _epochs(
    D: Transformed,
    candidates: Candidates,
    near: Matrix,
    start: list[int],
    bound: int | None,
    p: AutoParameters,
    context: Context,
) -> list[int]:
    """Kick until that stops helping, merge the result into the best tour, and start afresh."""
    costs, n = D.costs, D.n
    best = nodes = list(context.initial or start)
    best_cost, kicks = costs.tour_cost(best), p.steps(min(3 * n, 4000), context)
    context.phase("kicks")

    def is_done(cost: int) -> bool:
        return context.reaches_target(cost) or cost == bound or context.budget.spent()

    while kicks > 0 and not is_done(best_cost):
        search, idle = ChainedSearch(nodes, D, candidates, near, context), 0
        search.descend(nodes, keep_stack=False)
        while kicks > 0 and idle < n and not is_done(min(best_cost, search.cost)):
            before = search.cost
            search.kick()
            kicks, idle = kicks - 1, 0 if search.cost < before else idle + 1
        found = search.tour.tour.nodes()
        best = found if search.cost <= best_cost and best is nodes else merged(costs, best, found)
        best_cost = costs.tour_cost(best)
        if kicks > 0 and not context.budget.spent():
            nodes = initial_tour(
                costs, candidates.nodes, lambda i, j: j in candidates.nodes[i][:2], context.rng
            )
    return best
