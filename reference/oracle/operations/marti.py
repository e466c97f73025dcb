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
from reference.grasp.guidance import CONSTRUCTIONS
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.orienteering import OrienteeringProblem, Route
from reference.grasp.paths import Graph, iterative_penalty, yen
from reference.grasp.protocol import Guide
from reference.oracle import schema
from reference.oracle.operations.whole import has_values, matrix, whole
from reference.oracle.schema import Field, Operation, Values, size_of

_M = "Martí et al. 2011, "


def _routes(given: Values) -> Orienteering:
    costs, ends = matrix(given["costs"]), (given["start"], given["end"])
    return Orienteering(
        costs, "", None, None, *ends, list(zip(*given["scores"])), 1, given["limit"]
    )


def _search(given: Values, rcl: int = 0) -> tuple[OrienteeringProblem, Grasp]:
    try:
        model = OrienteeringProblem(_routes(given))
    except Infeasible as reason:
        raise InputError(str(reason)) from None
    return model, Grasp(
        model, GraspParameters(rcl=rcl, weight_steps=4), Context(Random(given.get("seed", 0)))
    )


def _shown(x: Route) -> Values:
    return {"objectives": list(x.profits), "tour": x.nodes}


def _constructions(**given: Any) -> Values:
    _, search = _search(given, given["rcl"])
    schedule = search.guides.for_constructions(given["construction"], search.context.rng)
    return {"routes": [_shown(search.construct(guides)) for guides in islice(schedule, 3)]}


def _are_routes(given: Values, routes: Any) -> bool:
    return all(has_values(_routes(given), [x["tour"]], x["objectives"]) for x in routes)


def _are_constructions(given: Values, output: Values, expected: Values) -> bool:
    model, routes = _search(given)[0], output["routes"]
    return (
        len(routes) == 3
        and _are_routes(given, routes)
        and not any(model.candidates(model.route(x["tour"]))[0] for x in routes)
    )


def _guides(given: Values) -> Iterator[Guide]:
    return repeat(Guide(given["weights"]))


def _local_search(**given: Any) -> Values:
    model, search = _search(given)
    return _shown(search.local_search(model.route(given["route"]), "weighted", _guides(given)))


def _is_local_optimum(given: Values, output: Values, expected: Values) -> bool:
    model, search = _search(given)
    x, value = model.route(output["tour"]), Guide(given["weights"]).value
    is_no_worse = value(x.profits) >= value(model.route(given["route"]).profits)
    return _are_routes(given, [output]) and is_no_worse and search.improve_each_objective(x) is x


def _relinking(**given: Any) -> Values:
    model, search = _search(given)
    return {
        "routes": list(
            map(
                _shown,
                search.PR(
                    model.route(given["route"]), model.route(given["guiding"]), _guides(given)
                ),
            )
        )
    }


def _is_relinking(given: Values, output: Values, expected: Values) -> bool:
    sets = [set(given["route"]), *(set(x["tour"]) for x in output["routes"])]
    goal = set(given["guiding"])
    is_closer = all(
        len(b - a) == 1 and b - a <= goal and a & goal <= b for a, b in zip(sets, sets[1:])
    )
    return (
        is_closer
        and _are_routes(given, output["routes"])
        and bool(output["routes"]) >= (len(expected["routes"]) > 1)
    )


def _route(name: str) -> Field:
    def draw(rng: Random, size: int, earlier: Values) -> list[int]:
        nodes = [earlier["start"], earlier["end"]]
        for v in rng.permutation(size_of(earlier))[: rng.below(size + 1)]:
            longer = [*nodes[:-1], v, nodes[-1]]
            nodes = nodes if fault(_routes(earlier), [longer]) else longer
        return nodes

    def accepts(value: Any, earlier: Values) -> bool:
        return schema.is_integers(value, None, 0, size_of(earlier) - 1) and not fault(
            _routes(earlier), [value]
        )

    return Field(name, "a feasible route, with its start and its end", accepts, draw, "ids")


def _draw_limit(rng: Random, size: int, earlier: Values) -> int:
    """The length of some route, so that routes sit exactly on the limit."""
    costs, start, end = matrix(earlier["costs"]), earlier["start"], earlier["end"]
    return max(
        costs.cost(start, end),
        costs.path_cost([start, *rng.permutation(costs.n)[: rng.between(0, 3)], end]),
    )


def _graph(given: Values) -> PathDissimilarity:
    costs = matrix(given["costs"])
    edges = [(i, j, costs.cost(i, j)) for i, j in given["edges"]]
    return PathDissimilarity(
        costs, "", None, None, given["start"], given["end"], edges, given.get("paths", 2)
    )


def _listed_paths(method: Any, given: Values, *arguments: int) -> Values:
    problem = _graph(given)
    graph = Graph(problem.n, problem.edges)
    paths = list(islice(method(graph, *problem.ends, *arguments), given["count"]))
    return {"lengths": list(map(graph.length, paths)), "paths": paths}


def _are_shortest(given: Values, output: Values, expected: Values) -> bool:
    problem, paths = _graph({**given, "paths": len(expected["paths"])}), output["paths"]
    return (
        not fault(problem, paths)
        and list(map(problem.costs.path_cost, paths)) == output["lengths"] == expected["lengths"]
    )


def _dissimilarity(costs: Matrix, pool: Matrix) -> Values:
    return {"dis": dissimilarities(PathDissimilarity(matrix(costs)), pool, Context())}


def _removal(costs: Matrix, pool: Matrix, weights: list[int], rcl: int, seed: int) -> Values:
    model = DissimilarityProblem(
        list(map(matrix(costs).path_cost, pool)), _dissimilarity(costs, pool)["dis"], 2
    )
    search = Grasp(model, GraspParameters(rcl=rcl), Context(Random(seed)))
    guide = Guide([-weights[0] * PathDissimilarity(matrix(costs)).resolution, weights[1]])
    x = search.construct(repeat(guide))
    return {"members": x.members, "objectives": list(x.totals)}


_COSTS = schema.costs(2, symmetric=False, low=0)
_ROUTING = (
    _COSTS,
    Field(
        "scores",
        "two scores from 0 on for each node",
        lambda value, earlier: schema.is_table(value, size_of(earlier), 2, 0),
        lambda rng, _, earlier: [[rng.below(6), rng.below(6)] for _ in earlier["costs"]],
        "list",
    ),
    schema.node("start"),
    schema.node("end"),
    Field(
        "limit",
        "the longest length allowed",
        lambda value, _: schema.is_integer(value, 0),
        _draw_limit,
    ),
)
_WEIGHTS = Field(
    "weights",
    "two integers from 0 to 1000",
    lambda value, _: schema.is_integers(value, 2, 0, 1000),
    lambda rng, *_: [rng.below(3), rng.between(1, 3)],
)
_GRAPH = (
    schema.costs(2, low=0),
    Field(
        "edges",
        "pairs i < j of nodes: the undirected edges, whose lengths are their costs",
        lambda value, earlier: (
            schema.is_table(value, None, 2, 0, size_of(earlier) - 1)
            and all(i < j for i, j in value)
        ),
        lambda rng, _, earlier: [
            [i, j] for j in range(size_of(earlier)) for i in range(j) if rng.below(3)
        ],
        "ids",
    ),
    schema.node("start"),
    schema.node("end", "start"),
)
_POOL = Field(
    "pool",
    "two or more non-empty lists of nodes",
    lambda value, earlier: (
        schema.is_table(value, None, None, 0, size_of(earlier) - 1)
        and len(value) > 1
        and all(value)
    ),
    lambda rng, size, earlier: [
        rng.permutation(size_of(earlier))[: rng.between(1, 4)] for _ in range(size + 2)
    ],
    "ids",
)
_COUNT, _RCL = schema.integer("count", 1, 5000, (1, 12)), schema.integer("rcl", 0, 100)
_GRASP = {
    "strategy": None,
    "construction": None,
    "iterations": (1, 5),
    "rcl": None,
    "weight_steps": (1, 4),
    "local_search": None,
}
_PR = {**_GRASP, "improve_every": (0, 3), "evolutionary": None}
_SIZES = {"shortest_paths": (0, 8), "penalty_paths": (0, 4), "penalty": (10, 100)}
_SOURCE = "The source that `explain.py NAME --all` prints states each order and tie."
_INSERTION = "A vertex goes to the first of its cheapest positions."

OPERATIONS = (
    Operation(
        "route_construction",
        _M + "Fig. 1, Sec. 2",
        (*_ROUTING, schema.one_of("construction", CONSTRUCTIONS), _RCL, schema.SEED),
        _constructions,
        "`routes`: three constructions from one generator, each with `objectives` and `tour`. "
        "pure-random first draws below(2). Then percent = below(rcl + 1). The route begins as "
        "start, end if that fits, and else as the shortest way. At each step the candidates are "
        "the vertices that fit, ascending; random-sequential draws below(2); the RCL holds those "
        "with g at least best - floor((best - worst) * percent / 100); and choice() picks one. "
        "Construction c from 0 of weighted has the weights c and 4 - c, each times floor(64 * L / "
        "max(1, T)), where T is that "
        f"score's total and L the largest T or 1. {_INSERTION} Valid: feasible routes to which "
        "nothing can be added.",
        _are_constructions,
        10,
    ),
    Operation(
        "route_local_search",
        _M + "Secs. 3 and 6",
        (*_ROUTING, _route("route"), _WEIGHTS),
        _local_search,
        "`objectives` and `tour` after the weighted search and the post-processing. Moves go by "
        "the new vertex, ascending: first its plain insertion, then its exchange for each place. "
        "The first best is made. Then the lowest of the best vertices that fit is inserted, again "
        "and again. "
        f"{_INSERTION} Valid: a feasible route, no worse under the weights, that the "
        "post-processing "
        "leaves alone.",
        _is_local_optimum,
        10,
    ),
    Operation(
        "route_relinking",
        _M + "Secs. 4 and 6",
        (*_ROUTING, _route("route"), _route("guiding"), _WEIGHTS),
        _relinking,
        "`routes`: the intermediate solutions. A step adds the best vertex of `guiding` that the "
        "route lacks, the earliest in `guiding` on ties. While the route is too long, its worst "
        "vertex outside `guiding` leaves, the earliest on ties. If none is left to leave, the "
        "next best "
        f"vertex is tried in its place. {_INSERTION} Valid: feasible routes that each gain one "
        "vertex "
        "of `guiding` and lose none.",
        _is_relinking,
        10,
    ),
    Operation(
        "yen",
        _M + "Sec. 6",
        (*_GRAPH, _COUNT),
        lambda **given: _listed_paths(yen, given),
        "`paths` and `lengths`: the first `count` simple paths by length, then by number of edges, "
        "then lexicographically. Valid: any distinct paths of those lengths.",
        _are_shortest,
        9,
    ),
    Operation(
        "penalty_paths",
        _M + "Sec. 6",
        (*_GRAPH, _COUNT, schema.integer("penalty", 1, 1000, (10, 100))),
        lambda **given: _listed_paths(iterative_penalty, given, given["penalty"]),
        "`paths` and `lengths`: `count` rounds, repeats included. An edge first weighs n * length "
        "+ 1. A round takes the lightest path, the lexicographically first on ties, and adds to "
        "each of its edges `penalty` percent of the first weight, rounded up. The tie rule is "
        "part of the definition.",
        largest=9,
    ),
    Operation(
        "dissimilarity",
        _M + "Sec. 5",
        (_GRAPH[0], _POOL),
        _dissimilarity,
        "`dis`: the matrix of floor(K * a) + floor(K * b), where a and b are the mean costs from "
        "the vertices of each path to the nearest vertex of the other. K is 10^(11 - the number "
        "of digits of the largest cost), and at least 1.",
        largest=8,
    ),
    Operation(
        "path_set_construction",
        _M + "Sec. 6",
        (_GRAPH[0], _POOL, _WEIGHTS, _RCL, schema.SEED),
        _removal,
        "Removes paths from the pool until two are left, with the draws and the RCL of "
        "`route_construction`. Among s paths, removing one is worth weights[0] * K * its cost, "
        "minus weights[1] * floor(its summed `dissimilarity` to the others / (s - 1)). `members`: "
        "the two indexes, ascending. `objectives`: their summed cost and their dissimilarity. The "
        "draws are part of the definition.",
        largest=8,
    ),
    whole("grasp_routes", "grasp", "orienteering", _ROUTING, _routes, _GRASP, _SOURCE, 10),
    whole("grasp_pr_routes", "grasp-pr", "orienteering", _ROUTING, _routes, _PR, _SOURCE, 12, 60),
    *(
        whole(
            f"{name.replace('-', '_')}_path_sets",
            name,
            "path-dissimilarity",
            (*_GRAPH, schema.integer("paths", 2, 1000, (2, 3))),
            _graph,
            {**usual, **_SIZES},
            _SOURCE,
            8,
        )
        for name, usual in (("grasp", _GRASP), ("grasp-pr", _PR))
    ),
)
