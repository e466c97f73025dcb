"""`auto` for the TSP, the ATSP and Hamiltonian cycles.

A symmetric problem gets a greedy tour and alpha-nearest candidates (`sparse.py`), and then chained
Lin-Kernighan (`chained.py`). That runs in epochs. An epoch kicks its tour until the kicks stop
helping, and its result is merged into the best tour (`partition.py`). The next epoch starts from a
new tour. Asymmetric problems and graphs get short runs of lkh instead (`repeated.py`).
"""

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
from reference.core.rng import Random
from reference.exact.held_karp import exact_tour
from reference.tsp.ascent import ascent
from reference.tsp.candidates import Candidates, nodes_of
from reference.tsp.construction import initial_tour
from reference.tsp.distances import distances
from reference.tsp.one_tree import SparseGraph, Transformed, minimum_one_tree, sparse_one_tree
from reference.tsp.reduction import reduced

_PATIENCE = 10  # iterations in a row without a higher bound that end the doubling of the step
_PRECISION = 100
_CANDIDATES = 6  # at each node
_MOST_COPIES = 3  # of one point, before its copies are taken together

# Numbers of nodes.
_EXACT_UP_TO = 12
_MATRIX_UP_TO = 1000
_BOUND_UP_TO = 5000  # a valid lower bound takes one quadratic step

# Shares of the time that is left.
_ASCENT_SHARE = 0.2
_BOUND_SHARE = 0.2


def auto_tsp(problem: TSP, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Choose the method that suits the problem, and prepare it."""
    costs = problem.costs
    if problem.n <= _EXACT_UP_TO:
        return exact_tour(problem, p, context)
    if isinstance(costs, PointCosts) and not problem.fixed_edges:
        nodes_at: dict[Point, list[int]] = {}
        for v, point in enumerate(costs.points):
            nodes_at.setdefault(point, []).append(v)
        if max(map(len, nodes_at.values())) > _MOST_COPIES:
            return _by_place(costs, nodes_at, p, context)
    if isinstance(costs, GraphCosts):
        return reduced(hamiltonian, simplified(problem, costs), p, context)
    if not problem.symmetric:
        return reduced(asymmetric, problem, p, context)
    return reduced(_chained, problem, p, context)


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


def _chained(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Prepare the chained search: neighbours, a greedy tour, candidates and a lower bound."""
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
            bound = D.bound(minimum_one_tree(D, context.budget.share(_BOUND_SHARE)))
    D = distances(D, _MATRIX_UP_TO)
    return Search(lambda context: _epochs(D, candidates, near, start, bound, p, context), bound)


def _penalties_and_candidates(
    costs: Costs, near: Matrix, tour: list[int], context: Context
) -> tuple[Transformed, Candidates]:
    """Helsgaun's preprocessing, within the sparse graph of the near neighbours.

    The graph also gets the tour's edges, which keep it connected and its w(pi) bounded.
    """
    edges = [list(row) for row in near]
    for place, v in enumerate(tour):
        edges[v].append(tour[place - 1])
    context.budget.check()
    graph = SparseGraph.of(edges, costs, _PRECISION)

    context.phase("ascent")
    untraced = context.with_share(_ASCENT_SHARE).for_subproblem()
    period = _first_period(costs.n)
    pi = ascent(graph, [0] * costs.n, _first_step(graph), period, untraced, _PATIENCE)
    context.budget.check()

    tree = sparse_one_tree(graph, pi)
    ranked = sparse_alpha_nearest(costs, graph, tree, pi, _CANDIDATES, context.budget)
    D = Transformed(costs, pi, _PRECISION)
    return D, Candidates(nodes_of(ranked), D)


def _first_step(graph: SparseGraph) -> int:
    """Half a percent of a typical edge of the graph, so that the step suits any unit of cost."""
    one_edge_of_each_node = sorted(abs(row[0]) for row in graph.lengths)
    median = one_edge_of_each_node[len(graph.lengths) // 2]
    return max(1, median // 200)


def _first_period(n: int) -> int:
    """The ascent's first period: 100 up to 10,000 nodes, then 10**6 / n, and at least 10."""
    return max(10, min(100, 10**6 // n))


def _default_kicks(n: int) -> int:
    """Three kicks for each node, but no more than take a few seconds."""
    return min(3 * n, 4000)


def _epochs(
    D: Transformed,
    candidates: Candidates,
    near: Matrix,
    start: list[int],
    bound: int | None,
    p: AutoParameters,
    context: Context,
) -> list[int]:
    """Kick until n kicks in a row fail, merge the result into the best tour, and start afresh."""
    costs = D.costs
    nodes = list(context.initial or start)  # the tour that the next epoch starts from
    best, best_cost = nodes, costs.tour_cost(nodes)
    kicks_left = p.steps(_default_kicks(D.n), context)
    is_first_epoch = True
    context.phase("kicks")

    def is_done(cost: int) -> bool:
        return context.reaches_target(cost) or cost == bound or context.budget.spent()

    while kicks_left > 0 and not is_done(best_cost):
        search = ChainedSearch(nodes, D, candidates, near, context)
        search.descend(nodes, keep_stack=False)
        failures = 0  # in a row
        while kicks_left > 0 and failures < D.n and not is_done(min(best_cost, search.cost)):
            before = search.cost
            search.kick()
            kicks_left -= 1
            failures = 0 if search.cost < before else failures + 1

        found = search.tour.tour.nodes()
        # The first epoch has improved the best tour itself, so there is nothing to merge.
        best = found if is_first_epoch else merged(costs, best, found)
        best_cost = costs.tour_cost(best)
        is_first_epoch = False
        if kicks_left > 0 and not context.budget.spent():
            nodes = _new_start(costs, candidates, context.rng)
    return best


def _new_start(costs: Costs, candidates: Candidates, rng: Random) -> list[int]:
    """Helsgaun's random walk along candidate edges, which here prefers each node's first two."""

    def is_preferred(i: int, j: int) -> bool:
        return j in candidates.nodes[i][:2]

    return initial_tour(costs, candidates.nodes, is_preferred, rng)
