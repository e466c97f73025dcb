"""`auto` for asymmetric costs and for graphs: short runs of lkh, merged by partition crossover."""

from __future__ import annotations

from dataclasses import replace

from reference.beyond._penalties import PATIENCE
from reference.beyond.effort import AutoParameters
from reference.beyond.partition import merged
from reference.core.checks import check_fixed_edges
from reference.core.context import Context, Search
from reference.core.costs import Costs, GraphCosts, Matrix
from reference.core.errors import InputError
from reference.core.problems import TSP
from reference.tsp.candidates import Ranked
from reference.tsp.constraints import usable
from reference.tsp.lkh import lkh, lkh_from
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import Preprocessed

_ASYMMETRIC_RUNS = 5
_GRAPH_RUNS = 10
_GRAPH_TRIALS = 20  # in each run
_GRAPH_CANDIDATES = 8  # at most, at each node


def _repeated(
    search: Search[list[int]], costs: Costs, p: AutoParameters, runs: int
) -> Search[list[int]]:
    """A search that makes about this many runs of `search`, each merged into the best so far."""

    def run(context: Context) -> list[int]:
        best = search.run(context)
        afresh = replace(context, initial=None, listener=None)
        for _ in range(p.steps(runs, context) - 1):
            cost = costs.tour_cost(best)
            if context.reaches_target(cost) or cost == search.lower_bound or context.budget.spent():
                break
            best = merged(costs, best, search.run(afresh))
        return best

    return Search(run, search.lower_bound)


def asymmetric(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """`costs` are those of the symmetric problem of twice the size."""
    trials = _asymmetric_trials(costs.n)
    parameters = LkhParameters(
        max_trials=trials, patience=PATIENCE, last_penalties=False, strict_pruning=False
    )
    search = lkh(costs, parameters, context)
    return _repeated(search, costs, p, _ASYMMETRIC_RUNS)


def _asymmetric_trials(n: int) -> int:
    """The trials of a run: 50 up to 400 nodes, then 20,000 / n, and at least 2."""
    return max(2, min(50, 20_000 // n))


def simplified(problem: TSP, graph: GraphCosts) -> TSP:
    """The same problem, with edges fixed that every cycle has, and others gone that none has.

    A node that has only two edges needs both. A node that has two needed edges cannot use its
    others. Each of these two rules can make the other apply again.
    """
    adjacent = [list(nodes) for nodes in graph.adjacent]
    needed: Matrix = [[] for _ in range(graph.n)]
    waiting = list(range(graph.n))
    for v in waiting:  # the list grows while it is read
        undecided = [u for u in adjacent[v] if u not in needed[v]]
        if len(adjacent[v]) == 2:
            for u in undecided:
                needed[v].append(u)
                needed[u].append(v)
                waiting.append(u)
        elif len(needed[v]) == 2:
            for u in undecided:
                adjacent[u].remove(v)
                waiting.append(u)
            adjacent[v] = list(needed[v])

    needed_edges = [(v, u) for v in range(graph.n) for u in needed[v]]
    try:
        fixed = check_fixed_edges([*problem.fixed_edges, *needed_edges], problem.node_labels, True)
    except InputError:  # there is no cycle, which the search will fail to find soon enough
        return problem
    remaining_edges = ((v, u) for v in range(graph.n) for u in adjacent[v])
    return replace(problem, costs=GraphCosts(graph.n, remaining_edges), fixed_edges=fixed)


def hamiltonian(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """lkh without its preprocessing: the graph's own edges, which cost 0, are the candidates."""
    candidates: Ranked = []
    for i, near in enumerate(costs.nearest(_GRAPH_CANDIDATES, context.budget)):
        # A node that has no edge at all keeps its first neighbour.
        in_graph = [j for j in near if costs.cost(i, j) <= 0 or j == near[0]]
        candidates.append([(j, 0) for j in in_graph if usable(costs, i, j)])
    parameters = LkhParameters(max_trials=_GRAPH_TRIALS, matrix_limit=0, strict_pruning=False)
    search = lkh_from(costs, parameters, Preprocessed([0] * costs.n, candidates))
    return _repeated(search, costs, p, _GRAPH_RUNS)
