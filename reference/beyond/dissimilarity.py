"""`auto` for path dissimilarity: Pareto local search over a wider pool than the paper's.

The pool gains the shortest paths by way of one or two given nodes, which are the gateway paths of
Lombard and Church (1993).
"""

from __future__ import annotations

from reference.beyond.effort import AutoParameters
from reference.core.context import Context, Front, Search
from reference.core.costs import Matrix
from reference.core.problems import PathDissimilarity
from reference.core.rng import Random
from reference.grasp.dissimilarity import (
    DissimilarityProblem,
    PoolParameters,
    dissimilarities,
    path_pool,
)
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.paths import Graph
from reference.pareto.archive import Member


def auto_path_sets(
    problem: PathDissimilarity, p: AutoParameters, context: Context
) -> Search[Front]:
    graph = Graph(problem.n, problem.edges)
    each = min(1000, p.steps(400, context))  # paths by each of the three methods
    pool = path_pool(problem, graph, PoolParameters(each, each), context)
    pool += _gateway_paths(problem, graph, pool, each, context.with_share(0.2))
    dis = dissimilarities(problem, pool, context)
    model = DissimilarityProblem([graph.length(path) for path in pool], dis, problem.paths)
    size = problem.paths * (20 + max(map(len, pool)))

    def run(context: Context) -> Front:
        search, explored = Grasp(model, GraspParameters(iterations=11), context), set[Member]()
        steps = p.steps(50_000 // problem.paths, context)
        while steps > 0 and (not explored or not context.budget.spent()):
            search.grasp("weighted")
            context.phase("local search")
            unexplored, steps = [m for m in search.ES if m not in explored], steps - 500
            explored = set(search.ES)
            while unexplored and steps > 0 and not context.budget.spent():
                member = context.rng.take(unexplored)
                if member.alive:
                    found, steps = _explore(search, model, member), steps - 1
                    unexplored += found
                    explored.update(found)
                    context.budget.reserve_for_output(len(search.ES) * size)
        return [(z, [pool[i] for i in x.members]) for z, x in search.front()]

    return Search(run)


def _explore(search: Grasp, model: DissimilarityProblem, member: Member) -> list[Member]:
    x, (first, second), found = member.solution, member.objectives, []
    for change, move in model.moves(x):
        if not search.ES.covers((first + change[0], second - change[1])):
            found.append(search.offer(model.apply(x, move)))
    return [member for member in found if member and member.alive]


def _gateway_paths(
    problem: PathDissimilarity, graph: Graph, pool: Matrix, count: int, context: Context
) -> Matrix:
    (start, end), rng = problem.ends, Random(0)
    known, paths = set(map(tuple, pool)), list[list[int]]()
    for attempt, first in enumerate(rng.permutation(problem.n) * 4):
        if len(paths) == count or context.budget.spent():
            break
        gates = [first] if attempt < min(problem.n, count // 2) else [first, rng.below(problem.n)]
        path: list[int] | None = [start]
        for gate in [*sorted(gates, key=lambda v: problem.costs.cost(start, v)), end]:
            path = graph.shortest_path(path, gate) if path and gate not in path else None
        if path and tuple(path) not in known:
            known.add(tuple(path))
            paths.append(path)
    return paths
