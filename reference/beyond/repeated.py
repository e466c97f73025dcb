"""`auto` for asymmetric costs and for graphs: short runs of lkh, merged."""

from __future__ import annotations

from dataclasses import replace

from reference.beyond.effort import AutoParameters
from reference.beyond.partition import merged
from reference.core.checks import check_fixed_edges
from reference.core.context import Context, Search
from reference.core.costs import Costs, GraphCosts
from reference.core.errors import InputError
from reference.core.problems import TSP
from reference.tsp.constraints import usable
from reference.tsp.lkh import lkh, lkh_from
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import Preprocessed


def _repeated(
    search: Search[list[int]], costs: Costs, p: AutoParameters, runs: int
) -> Search[list[int]]:
    """Runs of lkh, each merged into the best so far."""

    def run(context: Context) -> list[int]:
        best = search.run(context)
        for _ in range(p.steps(runs, context) - 1):
            cost = costs.tour_cost(best)
            if context.reaches_target(cost) or cost == search.lower_bound or context.budget.spent():
                break
            best = merged(costs, best, search.run(replace(context, initial=None, listener=None)))
        return best

    return Search(run, search.lower_bound)


def asymmetric(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    trials = max(2, min(50, 20_000 // costs.n))
    return _repeated(lkh(costs, LkhParameters(max_trials=trials), context), costs, p, 5)


def simplified(problem: TSP, graph: GraphCosts) -> TSP:
    """A node with two edges needs both, and one with two needed edges has no use for others."""
    adjacent, needed = (
        [list(nodes) for nodes in graph.adjacent],
        [list[int]() for _ in graph.adjacent],
    )
    waiting = list(range(graph.n))
    for v in waiting:
        if len(adjacent[v]) == 2:
            for u in (u for u in adjacent[v] if u not in needed[v]):
                needed[v].append(u)
                needed[u].append(v)
                waiting.append(u)
        elif len(needed[v]) == 2:
            for u in (u for u in adjacent[v] if u not in needed[v]):
                adjacent[u].remove(v)
                waiting.append(u)
            adjacent[v] = needed[v][:]
    edges = [*problem.fixed_edges, *((v, u) for v, nodes in enumerate(needed) for u in nodes)]
    try:
        fixed = check_fixed_edges(edges, problem.node_labels, True)
    except InputError:  # there is no cycle, which the search will fail to find soon enough
        return problem
    rest = GraphCosts(graph.n, ((v, u) for v, nodes in enumerate(adjacent) for u in nodes))
    return replace(problem, costs=rest, fixed_edges=fixed)


def hamiltonian(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """The graph's own edges are the candidates, so nothing is quadratic."""
    near = costs.nearest(8, context.budget)
    ranked = [
        [(j, 0) for j in row if usable(costs, i, j) and (costs.cost(i, j) <= 0 or j == row[0])]
        for i, row in enumerate(near)
    ]
    parameters = LkhParameters(max_trials=20, matrix_limit=0)
    return _repeated(lkh_from(costs, parameters, Preprocessed([0] * costs.n, ranked)), costs, p, 10)
