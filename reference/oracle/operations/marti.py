"""The building blocks and the algorithms of Martí et al. 2011."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.errors import Infeasible, InputError
from reference.core.feasibility import fault
from reference.core.problems import Orienteering, PathDissimilarity
from reference.core.rng import Random
from reference.grasp.dissimilarity import DissimilarityProblem, dissimilarities
from reference.grasp.guidance import _WEIGHT_OPTIONS, CONSTRUCTIONS
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.orienteering import OrienteeringProblem, Route
from reference.grasp.paths import Graph, iterative_penalty, yen
from reference.grasp.protocol import Guide
from reference.oracle import schema
from reference.oracle.operations.whole import _specified, has_values, matrix, whole
from reference.oracle.schema import Field, Operation, Values, size_of

_M = "Martí et al. 2011, "
_CONSTRUCTED = 3  # the number of routes in an answer of `route_construction`


def _orienteering(given: Values) -> Orienteering:
    return Orienteering(
        matrix(given["costs"]),
        start=given["start"],
        end=given["end"],
        scores=list(zip(*given["scores"])),
        max_length=given["limit"],
    )


def _search(
    given: Values, rcl: int = 0, weights: str = "sweep"
) -> tuple[OrienteeringProblem, Grasp]:
    try:
        model = OrienteeringProblem(_orienteering(given))
    except Infeasible as reason:
        raise InputError(str(reason)) from None
    parameters = GraspParameters(rcl=rcl, weight_steps=4, weights=weights)
    context = Context(Random(given.get("seed", 0)))
    return model, Grasp(model, parameters, context)


def _shown(x: Route) -> Values:
    return {"objectives": list(x.profits), "tour": x.nodes}


def _constructions(weights: str = "sweep", **given: Any) -> Values:
    _, search = _search(given, given["rcl"], weights)
    schedule = search.guides.for_constructions(given["construction"], search.context.rng)
    routes = [search.construct(guides) for guides in islice(schedule, _CONSTRUCTED)]
    return {"routes": [_shown(x) for x in routes]}


def _are_routes(given: Values, routes: Any) -> bool:
    return all(has_values(_orienteering(given), [x["tour"]], x["objectives"]) for x in routes)


def _are_constructions(given: Values, output: Values, expected: Values) -> bool:
    model, _ = _search(given)
    routes = output["routes"]
    if len(routes) != _CONSTRUCTED or not _are_routes(given, routes):
        return False
    for x in routes:
        still_fitting, _ = model.candidates(model.route(x["tour"]))
        if still_fitting:
            return False
    return True


def _guides(given: Values) -> Iterator[Guide]:
    return repeat(Guide(given["weights"]))


def _local_search(**given: Any) -> Values:
    model, search = _search(given)
    return _shown(search.local_search(model.route(given["route"]), "weighted", _guides(given)))


def _is_local_optimum(given: Values, output: Values, expected: Values) -> bool:
    model, search = _search(given)
    x = model.route(output["tour"])
    value = Guide(given["weights"]).value
    is_no_worse = value(x.profits) >= value(model.route(given["route"]).profits)
    return _are_routes(given, [output]) and is_no_worse and search.improve_each_objective(x) is x


def _relinking(**given: Any) -> Values:
    model, search = _search(given)
    initiating = model.route(given["route"])
    guiding = model.route(given["guiding"])
    return {"routes": [_shown(x) for x in search.PR(initiating, guiding, _guides(given))]}


def _is_relinking(given: Values, output: Values, expected: Values) -> bool:
    routes = output["routes"]
    # With other ties, a path of one step may have none. A longer one must not vanish.
    if not routes and len(expected["routes"]) > 1:
        return False
    goal = set(given["guiding"])
    before = set(given["route"])
    for x in routes:
        after = set(x["tour"])
        gained = after - before
        lost = before - after
        if len(gained) != 1 or not gained <= goal or lost & goal:
            return False
        before = after
    return _are_routes(given, routes)


def _route(name: str) -> Field:
    """A field for a feasible route."""

    def draw(rng: Random, size: int, earlier: Values) -> list[int]:
        problem = _orienteering(earlier)
        order = rng.permutation(problem.n)
        tries = rng.below(size + 1)
        nodes = [earlier["start"], earlier["end"]]
        for v in order[:tries]:
            longer = [*nodes[:-1], v, nodes[-1]]
            if not fault(problem, [longer]):
                nodes = longer
        return nodes

    def accepts(value: Any, earlier: Values) -> bool:
        if not schema.is_integers(value, low=0, high=size_of(earlier) - 1):
            return False
        return not fault(_orienteering(earlier), [value])

    return Field(name, "a feasible route, with its start and its end", accepts, draw, nodes="ids")


def _draw_limit(rng: Random, size: int, earlier: Values) -> int:
    """The length of some route, so that routes sit exactly on the limit."""
    costs = matrix(earlier["costs"])
    start, end = earlier["start"], earlier["end"]
    order = rng.permutation(costs.n)
    visits = order[: rng.between(0, 3)]
    return max(costs.cost(start, end), costs.path_cost([start, *visits, end]))


def _graph(given: Values) -> PathDissimilarity:
    costs = matrix(given["costs"])
    edges = [(i, j, costs.cost(i, j)) for i, j in given["edges"]]
    paths = given.get("paths", 2)
    return PathDissimilarity(
        costs, start=given["start"], end=given["end"], edges=edges, paths=paths
    )


def _are_edges(value: Any, earlier: Values) -> bool:
    if not schema.is_table(value, None, 2, 0, size_of(earlier) - 1):
        return False
    return all(i < j for i, j in value)


def _draw_edges(rng: Random, size: int, earlier: Values) -> Matrix:
    """Each pair of nodes is an edge with a chance of two in three."""
    return [[i, j] for j in range(size_of(earlier)) for i in range(j) if rng.below(3) > 0]


def _listed_paths(method: Any, given: Values, *arguments: int) -> Values:
    """The first `count` paths that the method yields, with their lengths."""
    problem = _graph(given)
    graph = Graph(problem.n, problem.edges)
    paths = list(islice(method(graph, *problem.ends, *arguments), given["count"]))
    return {"lengths": list(map(graph.length, paths)), "paths": paths}


def _yen(**given: Any) -> Values:
    return _listed_paths(yen, given)


def _penalty_paths(**given: Any) -> Values:
    return _listed_paths(iterative_penalty, given, given["penalty"])


def _are_shortest(given: Values, output: Values, expected: Values) -> bool:
    problem = _graph({**given, "paths": len(expected["paths"])})
    if fault(problem, output["paths"]):
        return False
    true_lengths = [problem.costs.path_cost(path) for path in output["paths"]]
    return bool(true_lengths == output["lengths"] == expected["lengths"])


def _is_pool(value: Any, earlier: Values) -> bool:
    if not schema.is_table(value, None, None, 0, size_of(earlier) - 1):
        return False
    return len(value) > 1 and all(value)


def _draw_pool(rng: Random, size: int, earlier: Values) -> Matrix:
    pool = []
    for _ in range(size + 2):
        order = rng.permutation(size_of(earlier))
        pool.append(order[: rng.between(1, 4)])
    return pool


def _dissimilarity(costs: Matrix, pool: Matrix) -> Values:
    return {"dis": dissimilarities(PathDissimilarity(matrix(costs)), pool, Context())}


def _removal(costs: Matrix, pool: Matrix, weights: list[int], rcl: int, seed: int) -> Values:
    problem = PathDissimilarity(matrix(costs))
    lengths = [problem.costs.path_cost(path) for path in pool]
    model = DissimilarityProblem(lengths, dissimilarities(problem, pool, Context()), 2)
    search = Grasp(model, GraspParameters(rcl=rcl, weights="sweep"), Context(Random(seed)))
    # Length is minimised, and is brought to the scale of the dissimilarities.
    guide = Guide([-weights[0] * problem.resolution, weights[1]])
    x = search.construct(repeat(guide))
    return {"members": x.members, "objectives": list(x.totals)}


_COSTS = schema.costs(2, symmetric=False, low=0)
_ROUTING = (
    _COSTS,
    Field(
        "scores",
        "two scores from 0 on for each node",
        accepts=lambda value, earlier: schema.is_table(value, size_of(earlier), 2, 0),
        draw=lambda rng, _, earlier: [[rng.below(6), rng.below(6)] for _ in earlier["costs"]],
        nodes="list",
    ),
    schema.node("start"),
    schema.node("end"),
    Field(
        "limit",
        "an integer from 0 on, the longest length allowed",
        accepts=lambda value, _: schema.is_integer(value, 0),
        draw=_draw_limit,
    ),
)
_WEIGHTS = Field(
    "weights",
    "two integers from 0 to 1000",
    accepts=lambda value, _: schema.is_integers(value, 2, 0, 1000),
    draw=lambda rng, *_: [rng.below(3), rng.between(1, 3)],
)
_SYMMETRIC_COSTS = schema.costs(2, low=0)
_EDGES = Field(
    "edges",
    "pairs i < j of nodes: the undirected edges, whose lengths are their costs",
    accepts=_are_edges,
    draw=_draw_edges,
    nodes="edges",
)
_GRAPH = (_SYMMETRIC_COSTS, _EDGES, schema.node("start"), schema.node("end", other_than="start"))
_PATH_SETS = (*_GRAPH, schema.integer("paths", 2, 1000, (2, 3)))
_POOL = Field(
    "pool", "two or more non-empty lists of nodes", accepts=_is_pool, draw=_draw_pool, nodes="ids"
)
_COUNT = schema.integer("count", 1, 5000, (1, 12))
_RCL = schema.integer("rcl", 0, 100)
_GRASP = {
    "strategy": None,
    "construction": None,
    "iterations": (1, 5),
    "rcl": None,
    "weight_steps": (1, 4),
    "local_search": None,
}
_PR = {**_GRASP, "improve_every": (0, 3), "evolutionary": None}
_ADDED_TO_GRASP = {"weights": None, "offer_neighbours": None}
_ADDED_TO_PR = {**_ADDED_TO_GRASP, "improve_pairs": None, "skip_old_pairs": None}
_SIZES = {"shortest_paths": (0, 8), "penalty_paths": (0, 4), "penalty": (10, 100)}
_STEPS = _specified("marti", "The steps on their own")
_RUN = _specified("marti", "A run of grasp")
_RUN_WITH_PR = _specified("marti", "A run of grasp-pr")
_INSERTION = "A vertex goes to the first of its cheapest positions."

OPERATIONS = (
    Operation(
        name="route_construction",
        paper=_M + "Fig. 1, Sec. 2",
        fields=(
            *_ROUTING,
            schema.one_of("construction", CONSTRUCTIONS),
            _RCL,
            schema.SEED,
            schema.added(schema.one_of("weights", tuple(_WEIGHT_OPTIONS)), if_missing="sweep"),
        ),
        answer=_constructions,
        returns=(
            "`routes` holds three constructions from one generator, each with its `objectives` "
            "and its `tour`. They are numbered c = 0, 1 and 2.\n\n"
            "A construction first settles its objective. pure-ordered follows objective c mod "
            "2, pure-random draws one by below(2), and ordered-sequential begins with "
            "objective 0. It then draws percent = below(rcl + 1). The route begins as the edge "
            "from start to end if that fits, and otherwise as the shortest way between them.\n\n"
            "At each step, the candidates are the vertices that fit, in ascending order. "
            "random-sequential draws the step's objective by below(2). The restricted "
            "candidate list holds the candidates whose value g is at least best - floor((best "
            f"- worst) * percent / 100), and choice() picks one. {_INSERTION}\n\n"
            "The weighted construction has the weights c and 4 - c with sweep, and 1 and 1 "
            "with fixed. With each-step, each step draws its own c = below(5) before its "
            "choice(). Each weight is multiplied by floor(64 * L / max(1, T)), where T is that "
            "score's total, and L is the largest T or 1. "
            f"{_STEPS}"
        ),
        validity="feasible routes to which nothing can be added.",
        is_valid=_are_constructions,
        largest=10,
    ),
    Operation(
        name="route_local_search",
        paper=_M + "Secs. 3 and 6",
        fields=(*_ROUTING, _route("route"), _WEIGHTS),
        answer=_local_search,
        returns=(
            "`tour` is the route after the weighted local search and its post-processing, and "
            "`objectives` holds its scores. `weights` are used as they are, without scaling.\n\n"
            "Moves are ordered by the vertex that they bring in, ascending. For each vertex, "
            "its plain insertion comes first, and then its exchange for the vertex at each "
            "place. The first of the best moves is made. The post-processing then inserts the "
            "best vertex that fits, the lowest on ties, again and again, even if its value is "
            f"0. {_INSERTION} "
            f"{_STEPS}"
        ),
        validity=(
            "a feasible route, no worse under the weights, that the post-processing leaves alone."
        ),
        is_valid=_is_local_optimum,
        largest=10,
    ),
    Operation(
        name="route_relinking",
        paper=_M + "Secs. 4 and 6",
        fields=(*_ROUTING, _route("route"), _route("guiding"), _WEIGHTS),
        answer=_relinking,
        returns=(
            "`routes` lists the solutions on the way from `route` towards `guiding`. `weights` "
            "are used as they are, without scaling.\n\n"
            "A step adds the best vertex of `guiding` that the route lacks, the earliest in "
            f"`guiding` on ties. {_INSERTION} While the route is too long, its worst vertex "
            "outside `guiding` is removed, the earliest on ties. If no such vertex is left, "
            "the step is undone and the next best vertex is tried. The path ends if they all "
            "fail. "
            f"{_STEPS}"
        ),
        validity="feasible routes that each gain one vertex of `guiding` and lose none.",
        is_valid=_is_relinking,
        largest=10,
    ),
    Operation(
        name="yen",
        paper=_M + "Sec. 6",
        fields=(*_GRAPH, _COUNT),
        answer=_yen,
        returns=(
            "`paths` lists the first `count` paths from `start` to `end` that repeat no node, "
            "or all of them if there are fewer. They are ordered by length, then by number of "
            "edges, and then lexicographically. `lengths` has their lengths."
        ),
        validity="any distinct paths of those lengths.",
        is_valid=_are_shortest,
        largest=9,
    ),
    Operation(
        name="penalty_paths",
        paper=_M + "Sec. 6",
        fields=(*_GRAPH, _COUNT, schema.integer("penalty", 1, 1000, (10, 100))),
        answer=_penalty_paths,
        returns=(
            "`paths` has the path of each of `count` rounds, including any repeats, and is "
            "empty if `end` cannot be reached. `lengths` has their lengths without penalties.\n\n"
            "With n nodes, an edge first weighs n * length + 1. A round takes the lightest "
            "path, the lexicographically first on ties. It then adds to each of that path's "
            "edges `penalty` percent of its first weight, rounded up. The tie rule is part of "
            "the definition."
        ),
        largest=9,
    ),
    Operation(
        name="dissimilarity",
        paper=_M + "Sec. 5",
        fields=(_SYMMETRIC_COSTS, _POOL),
        answer=_dissimilarity,
        returns=(
            "`dis` is the matrix of the dissimilarities between the paths of `pool`. For two "
            "paths, let a be the mean cost from a vertex of the first to the nearest vertex of "
            "the second, and let b be the same the other way round. Their entry is floor(K * "
            "a) + floor(K * b). The scale K is 10^(11 - the number of digits of the largest "
            "cost), and at least 1."
        ),
        largest=8,
    ),
    Operation(
        name="path_set_construction",
        paper=_M + "Sec. 6",
        fields=(_SYMMETRIC_COSTS, _POOL, _WEIGHTS, _RCL, schema.SEED),
        answer=_removal,
        returns=(
            "This removes paths from `pool` until two are left, with the draws and the "
            "restricted candidate list of `route_construction`. The draws are part of the "
            "definition. While s paths are left, the value of removing one is weights[0] * K * "
            "its cost, minus weights[1] * floor(its summed dissimilarity to the others / (s - "
            "1)). K and the dissimilarity are those of the operation `dissimilarity`.\n\n"
            "`members` has the indexes of the two paths, ascending, and `objectives` has their "
            "summed cost and their dissimilarity. "
            f"{_STEPS}"
        ),
        largest=8,
    ),
    whole(
        name="grasp_routes",
        algorithm="grasp",
        kind="orienteering",
        problem_fields=_ROUTING,
        build=_orienteering,
        usual=_GRASP,
        added=_ADDED_TO_GRASP,
        rules=_RUN,
        largest=10,
    ),
    whole(
        name="grasp_pr_routes",
        algorithm="grasp-pr",
        kind="orienteering",
        problem_fields=_ROUTING,
        build=_orienteering,
        usual=_PR,
        added=_ADDED_TO_PR,
        rules=_RUN_WITH_PR,
        largest=12,
        cases=60,
    ),
    whole(
        name="grasp_path_sets",
        algorithm="grasp",
        kind="path-dissimilarity",
        problem_fields=_PATH_SETS,
        build=_graph,
        usual={**_GRASP, **_SIZES},
        added=_ADDED_TO_GRASP,
        rules=_RUN,
        largest=8,
    ),
    whole(
        name="grasp_pr_path_sets",
        algorithm="grasp-pr",
        kind="path-dissimilarity",
        problem_fields=_PATH_SETS,
        build=_graph,
        usual={**_PR, **_SIZES},
        added=_ADDED_TO_PR,
        rules=_RUN_WITH_PR,
        largest=8,
    ),
)
