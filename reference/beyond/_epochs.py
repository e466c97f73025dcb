"""The chained search, which `auto` keeps for problems that are too large for a population.

It gets a greedy tour and alpha-nearest candidates (`sparse.py`), and then runs chained
Lin-Kernighan (`chained.py`) in epochs. An epoch kicks its tour until the kicks stop helping, and
its result is merged into the best tour (`partition.py`). The next epoch starts from a new tour.
"""

from __future__ import annotations

from contextlib import suppress

from reference.beyond._penalties import BOUND_SHARE, BOUND_UP_TO, alpha_candidates, sparse_penalties
from reference.beyond.chained import ChainedSearch
from reference.beyond.effort import AutoParameters
from reference.beyond.partition import merged
from reference.beyond.sparse import greedy_tour, neighbours
from reference.core.budget import OutOfTime
from reference.core.context import Context, Search
from reference.core.costs import Costs, Matrix
from reference.core.rng import Random
from reference.tsp.candidates import Candidates
from reference.tsp.construction import initial_tour
from reference.tsp.distances import distances
from reference.tsp.one_tree import Transformed, minimum_one_tree

_MATRIX_UP_TO = 1000  # nodes
_ASCENT_SHARE = 0.2  # of the time that is left


def chained(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Prepare the chained search from nothing but the costs."""
    context.phase("neighbours")
    near = neighbours(costs, context.budget)
    return chained_from(costs, near, greedy_tour(costs, near, context.budget), p, context)


def chained_from(
    costs: Costs, near: Matrix, start: list[int], p: AutoParameters, context: Context
) -> Search[list[int]]:
    """Prepare the chained search from neighbours and a tour: candidates, and a lower bound."""
    try:
        graph, D = sparse_penalties(
            costs, near, start, _first_period(costs.n), _ASCENT_SHARE, context
        )
        candidates = Candidates(alpha_candidates(graph, D, context.budget), D)
    except OutOfTime:
        return Search(lambda context: start)

    bound = None
    if costs.n <= BOUND_UP_TO:
        with suppress(OutOfTime):
            bound = D.bound(minimum_one_tree(D, context.budget.share(BOUND_SHARE)))
    D = distances(D, _MATRIX_UP_TO)
    return Search(lambda context: _epochs(D, candidates, near, start, bound, p, context), bound)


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
