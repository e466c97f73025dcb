"""`auto` for path dissimilarity: Pareto local search over a wider pool than the paper's.

The pool gains the shortest paths by way of one or two given nodes, which are the gateway paths of
Lombard and Church (1993). They reach parts of the graph that short paths never visit.

The search goes in rounds. A round begins with a few weighted GRASP iterations, which spread
solutions along the front. Then it explores each new member of the archive: every exchange of one
path is tried, and a solution that joins the archive is explored in its turn.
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

# The pool gets this many paths by each of its three methods: by default, and at any effort.
_DEFAULT_PATHS = 400
_MOST_PATHS = 1000

# The gateway paths get at most this share of the time that is left.
_GATEWAY_SHARE = 0.2
# Not every choice of gates gives a new path, so each node is tried as a gate up to this often.
_TRIES_PER_GATE = 4
# All runs share the pool, so its gates are drawn with a seed of their own.
_GATEWAY_SEED = 0

# A step explores one solution, in a time that grows with p. By default, steps times p is constant.
_STEPS_TIMES_PATHS = 50_000
# The GRASP of a round makes one iteration for each of the 11 pairs of weights that add up to 10.
_ROUND = GraspParameters(iterations=11, weight_steps=10, weights="sweep")
# That GRASP is charged as this many steps.
_STEPS_PER_GRASP = 500

# Writing a path out takes about as long as writing this many nodes, on top of its own nodes.
_OUTPUT_PER_PATH = 20


def auto_path_sets(
    problem: PathDissimilarity, p: AutoParameters, context: Context
) -> Search[Front]:
    """Make the pool. The effort scales both its size and the steps of the search."""
    graph = Graph(problem.n, problem.edges)
    count = min(_MOST_PATHS, p.steps(_DEFAULT_PATHS, context))
    sizes = PoolParameters(shortest_paths=count, penalty_paths=count)
    pool = path_pool(problem, graph, sizes, context)
    pool += _gateway_paths(problem, graph, pool, count, context.with_share(_GATEWAY_SHARE))
    cost = [graph.length(path) for path in pool]
    dis = dissimilarities(problem, pool, context)
    model = DissimilarityProblem(cost, dis, problem.paths)
    most_nodes = max(len(path) for path in pool)
    output_per_solution = problem.paths * (_OUTPUT_PER_PATH + most_nodes)

    def run(context: Context) -> Front:
        steps = p.steps(_STEPS_TIMES_PATHS // problem.paths, context)
        front = _search(model, steps, output_per_solution, context)
        return [(totals, [pool[i] for i in x.members]) for totals, x in front]

    return Search(run)


def _search(
    model: DissimilarityProblem, steps: int, output_per_solution: int, context: Context
) -> Front:
    """Make rounds until the steps or the time are used up. The first round is always begun.

    Fronts grow large here, so the search keeps back the time that is needed to write its own out.
    """
    search = Grasp(model, _ROUND, context)
    seen: set[Member] = set()  # the members that have been explored, or are waiting for it
    while True:
        search.grasp("weighted")
        steps -= _STEPS_PER_GRASP
        context.phase("local search")
        unexplored = [member for member in search.ES if member not in seen]
        seen = set(search.ES)
        while unexplored and steps > 0 and not context.budget.spent():
            member = context.rng.take(unexplored)
            if not member.alive:  # it was dominated while it waited
                continue
            found = _explore(search, model, member)
            steps -= 1
            unexplored += found
            seen.update(found)
            context.budget.reserve_for_output(len(search.ES) * output_per_solution)
        if steps <= 0 or context.budget.spent():
            return search.front()


def _explore(search: Grasp, model: DissimilarityProblem, member: Member) -> list[Member]:
    """Offer each neighbour of a member to the archive. Returns those that join it and stay."""
    x = member.solution
    cost, dissimilarity = x.totals
    joined = []
    for change, move in model.moves(x):
        # The archive minimises, so it holds the dissimilarity with its sign changed.
        promised = (cost + change[0], -(dissimilarity + change[1]))
        if not search.ES.covers(promised):
            joined.append(search.offer(model.apply(x, move)))
    return [new for new in joined if new is not None and new.alive]


def _gateway_paths(
    problem: PathDissimilarity, graph: Graph, pool: Matrix, count: int, context: Context
) -> Matrix:
    """Find up to `count` paths that the pool lacks, each by way of one or two random gates.

    The first attempts have one gate: half of `count` attempts, but no more than there are nodes.
    The later ones have two, and visit first the gate that is nearer to the start.
    """
    start, end = problem.ends
    rng = Random(_GATEWAY_SEED)
    first_gates = rng.permutation(problem.n) * _TRIES_PER_GATE
    attempts_with_one_gate = min(problem.n, count // 2)
    known = {tuple(path) for path in pool}
    paths: Matrix = []
    for attempt, first_gate in enumerate(first_gates):
        if len(paths) == count or context.budget.spent():
            break
        gates = [first_gate]
        if attempt >= attempts_with_one_gate:
            gates.append(rng.below(problem.n))
        gates.sort(key=lambda gate: problem.costs.cost(start, gate))
        path = _path_through(graph, start, [*gates, end])
        if path is not None and tuple(path) not in known:
            known.add(tuple(path))
            paths.append(path)
    return paths


def _path_through(graph: Graph, start: int, stops: list[int]) -> list[int] | None:
    """Go to each stop in turn, by the shortest way that visits no node again.

    Returns None if the path has already passed a stop, or has cut itself off from one.
    """
    path = [start]
    for stop in stops:
        if stop in path:
            return None
        longer = graph.shortest_path(path, stop)
        if longer is None:
            return None
        path = longer
    return path
