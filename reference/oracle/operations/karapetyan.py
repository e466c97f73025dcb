"""The building blocks and the algorithms of Karapetyan and Gutin 2011."""

from __future__ import annotations

from dataclasses import replace
from math import ceil
from typing import Any

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.problems import GTSP, TSP, Problem
from reference.core.rng import Random
from reference.core.tours import normal_form
from reference.gtsp.cluster_optimization import cluster_optimization
from reference.gtsp.instance import Instance, Path, nearest_neighbour, standard_clusters
from reference.gtsp.lk import VARIATIONS, gain_is_acceptable
from reference.gtsp.simple import lk_tsp
from reference.oracle import schema
from reference.oracle.operations.whole import _specified, has_values, matrix, tsp, whole
from reference.oracle.schema import Field, Operation, Values, size_of

_K = "Karapetyan and Gutin 2011, "


def _clusters(fewest: int) -> Field:
    """The field for a partition of the nodes into at least `fewest` clusters."""

    def accepts(value: Any, earlier: Values) -> bool:
        if not schema.is_table(value, None, None) or len(value) < fewest or not all(value):
            return False
        return schema.is_permutation([v for cluster in value for v in cluster], size_of(earlier))

    def draw(rng: Random, size: int, earlier: Values) -> Matrix:
        nodes = rng.permutation(size_of(earlier))
        # A cluster gets two to four nodes on average.
        m = max(fewest, rng.between(len(nodes) // 4, len(nodes) // 2 + 1))
        clusters = [[nodes.pop()] for _ in range(m)]
        for v in nodes:
            rng.choice(clusters).append(v)
        return clusters

    return Field(
        "clusters",
        f"a partition of the nodes into at least {fewest} non-empty list(s)",
        accepts,
        draw,
        nodes="clusters",
    )


def _visit(name: str) -> Field:
    """A field for a tour or a path through the clusters."""

    def accepts(value: Any, earlier: Values) -> bool:
        clusters = earlier["clusters"]
        if not schema.is_integers(value, len(clusters)):
            return False
        return all(set(value) & set(cluster) for cluster in clusters)

    def draw(rng: Random, size: int, earlier: Values) -> list[int]:
        clusters = earlier["clusters"]
        return [rng.choice(clusters[i]) for i in rng.permutation(len(clusters))]

    return Field(name, "one node of each cluster", accepts, draw, nodes="ids")


def _in(section: str) -> str:
    return _specified("karapetyan-gutin", section)


def _gtsp(given: Values) -> Problem:
    return GTSP(matrix(given["costs"]), clusters=given["clusters"])


def _lk_simple(costs: Matrix, tour: list[int], alpha: int) -> Values:
    found = lk_tsp(costs, tour, alpha, Context())
    return {"cost": matrix(costs).tour_cost(found), "tour": normal_form(found)}


def _is_lk_simple(given: Values, output: Values, expected: Values) -> bool:
    costs = matrix(given["costs"])
    found = output["tour"]
    if not has_values(TSP(costs), [found], [output["cost"]]):
        return False
    if output["cost"] > costs.tour_cost(given["tour"]):
        return False
    if given["alpha"] == 1:
        return True
    return any(lk_tsp(given["costs"], T, 2, Context()) == T for T in (found, found[::-1]))


def _co(costs: Matrix, clusters: Matrix, tour: list[int]) -> Values:
    best = cluster_optimization(Instance(costs, clusters), tour)
    return {"cost": best.weight, "tour": best.nodes}


def _same_clusters(given: Values, first: list[int], second: list[int]) -> bool:
    """Whether two lists of nodes visit the same clusters in the same order."""
    if not schema.is_integers(first, low=0):
        return False
    number = Instance(given["costs"], given["clusters"]).number
    return [number[v] for v in first] == [number[v] for v in second]


def _is_co(given: Values, output: Values, expected: Values) -> bool:
    true_cost = matrix(given["costs"]).tour_cost(output["tour"])
    is_shortest = output["cost"] == true_cost == expected["cost"]
    return is_shortest and _same_clusters(given, output["tour"], given["tour"])


def _step(
    costs: Matrix, clusters: Matrix, path: list[int], variation: str, last_edge: bool = False
) -> Values:
    if variation != "exact" and not matrix(costs).symmetric:
        raise InputError("costs must be symmetric, except for the exact variation")
    G = Instance(costs, clusters)
    P = Path(path, matrix(costs).path_cost(path))
    G.precalculate_w_min(Budget())
    rules = VARIATIONS[variation](G, False)
    places = range(1, len(path) - 2)
    if last_edge and rules._can_break_last_edge:
        places = range(1, len(path) - 1)
    rearranged = [rules.replace_edge(P, i, rules.rearrange_path(P, i)) for i in places]
    closed = rules.close_up(P)
    return {
        "gains": [rules.gain(P, i) for i in places],
        "weights": [Q.weight for Q in rearranged],
        "paths": [Q.nodes for Q in rearranged],
        "closed_weight": closed.weight,
        "closed": closed.nodes,
    }


def _is_step(given: Values, output: Values, expected: Values) -> bool:
    if given["variation"] == "closest":  # its gains depend on how ties are broken
        has_right_gains = _are_closest_gains(given, output["gains"], len(expected["gains"]))
    else:
        has_right_gains = output["gains"] == expected["gains"]
    costs = matrix(given["costs"])
    pairs = [(output["closed"], expected["closed"]), *zip(output["paths"], expected["paths"])]
    return (
        has_right_gains
        and output["weights"] == expected["weights"]
        and output["closed_weight"] == expected["closed_weight"]
        and all(_same_clusters(given, theirs, ours) for theirs, ours in pairs)
        and list(map(costs.path_cost, output["paths"])) == expected["weights"]
        and costs.tour_cost(output["closed"]) == expected["closed_weight"]
    )


def _are_closest_gains(given: Values, gains: list[int], moves: int) -> bool:
    """Whether each move's gain comes from some node z of x's cluster that is closest to e."""
    w = given["costs"]
    path = given["path"]
    if len(gains) != moves:
        return False
    cluster = Instance(w, given["clusters"]).cluster
    e = path[-1]
    for gain, p, x, y in zip(gains, path, path[1:], path[2:]):
        least = min(w[z][e] for z in cluster[x])
        closest = [z for z in cluster[x] if w[z][e] == least]
        if gain not in [w[p][x] + w[x][y] - w[p][z] - w[z][e] for z in closest]:
            return False
    return True


def _acceptable(w_P: int, w_Po: int, w_T: int, w_xy: int, m: int) -> Values:
    rules = (1, 2, 3, 4, 5)
    return {"acceptable": [gain_is_acceptable(rule, w_P, w_Po, w_T, w_xy, m) for rule in rules]}


def _weight(name: str, usual: tuple[int, int]) -> Field:
    return schema.integer(name, -schema.LARGEST, schema.LARGEST, usual)


def _start(costs: Matrix, clusters: Matrix, r: int) -> Values:
    return {"tour": nearest_neighbour(Instance(costs, clusters), r, Budget())}


def _clustering(costs: Matrix) -> Values:
    m = ceil(len(costs) / 5)
    return {"clusters": standard_clusters(matrix(costs), m)}


def _draw_variation(rng: Random, size: int, earlier: Values) -> str:
    if matrix(earlier["costs"]).symmetric:
        return rng.choice(list(VARIATIONS))
    return "exact"


_COSTS = schema.costs(1, symmetric=False)
_INSTANCE = (_COSTS, _clusters(1))
_VARIATION = Field(
    "variation",
    "one of basic, closest, shortest, exact; only exact takes asymmetric costs",
    accepts=lambda value, _: isinstance(value, str) and value in VARIATIONS,
    draw=_draw_variation,
)
_LK = whole(
    name="gtsp_lk",
    algorithm="gtsp-lk",
    kind="gtsp",
    problem_fields=_INSTANCE,
    build=_gtsp,
    usual={"variation": None, "alpha": (1, 3), "acceptance": None, "co": None},
    rules="From `gtsp_start` with r = seed. " + _in("A run of gtsp-lk"),
    largest=32,
    cases=150,
    added={"last_edge": None},
)
# Which variations are allowed depends on the costs, and a parameter's own field cannot say so.
_LK_FIELDS = [_VARIATION if field.name == "variation" else field for field in _LK.fields]

OPERATIONS = (
    Operation(
        name="lk_simple",
        paper=_K + "Sec. 2, Alg. 1",
        fields=(schema.costs(3), schema.tour(), schema.integer("alpha", 1, 20, (1, 3))),
        answer=_lk_simple,
        returns=(
            "This improves `tour`. Here `alpha` is the depth at which backtracking ends.\n\n"
            "For j = 0, 1, ..., n - 1, let the path P run from b = T[j] round the current tour "
            "T to e = T[j-1], and call ImprovePath(P, 1, {}). That goes through the edges x -> "
            "y from b to e, including the one with x = b. It considers those whose x is "
            "outside the restricted set R, and whose gain g = w(x, y) - w(e, x) is positive. "
            "Below the depth alpha it tries each in turn. From there on it tries only the "
            "first with the highest g.\n\n"
            "To try an edge is to form the path b -> ... -> x -> e -> ... -> y. If that closes "
            "to a tour strictly shorter than T, it becomes T as it stands, and j restarts at "
            "0. Otherwise the path is searched one level deeper, with x added to R. The output "
            "`tour` is the last T in normal form, and `cost` is its cost."
        ),
        validity=(
            "any tour with its true cost that is no longer than the given one and, for alpha "
            "above 1, is a local optimum: forwards or backwards, a run with alpha = 2 cannot "
            "improve it."
        ),
        is_valid=_is_lk_simple,
        largest=16,
        cases=200,
    ),
    Operation(
        name="cluster_optimization",
        paper=_K + "Sec. 3",
        fields=(*_INSTANCE, _visit("tour")),
        answer=_co,
        returns=(
            "The output `tour` is the shortest tour that has, at each place, a node of the "
            "same cluster as the given tour. So it is not in normal form. `cost` is its cost. "
            "One cluster costs 0, and two cost the way there and back.\n\n"
            "To break ties, let f be the first place whose cluster has the fewest nodes. Of "
            "all shortest tours, keep those whose node at f comes earliest in its cluster's "
            "list. Among these, do the same for place f - 1, then f - 2, and so on round the "
            "tour."
        ),
        validity="any shortest one with each cluster at its given place.",
        is_valid=_is_co,
        largest=20,
    ),
    Operation(
        name="gtsp_step",
        paper=_K + "Secs. 3.3 to 3.5",
        fields=(
            schema.costs(4, symmetric=False),
            _clusters(4),
            _visit("path"),
            _VARIATION,
            schema.added(schema.flag("last_edge"), if_missing=False),
        ),
        answer=_step,
        returns=(
            "This tries each move on a path through m clusters. x stands at each place from 1 "
            "to m - 3, or to m - 2 in Closest with `last_edge`. For each, `gains` has its "
            "Gain, and `paths` and `weights` have the result of RearrangePath. `closed` and "
            "`closed_weight` are the result of CloseUp on the given path.\n\n"
            "A tie goes to the node that is earliest in its cluster's list. RearrangePath "
            "decides x' first and then e', and CloseUp decides e' first and then b'. Exact "
            "decides its paths from the last place backwards.\n\n"
            "Exact's gain is the old weight minus the new. Closest's Gain uses the node of x's "
            "cluster that is nearest to e, the earliest on ties, which need not be the x' of "
            "RearrangePath. "
            f"{_in('The variations')}"
        ),
        validity="any choice among equally good nodes.",
        is_valid=_is_step,
        largest=24,
        cases=200,
    ),
    Operation(
        name="gain_is_acceptable",
        paper=_K + "Sec. 3.6",
        fields=[
            # The weights are drawn close together, so that the rules often meet equality.
            _weight("w_P", usual=(8, 14)),
            _weight("w_Po", usual=(8, 14)),
            _weight("w_T", usual=(10, 16)),
            _weight("w_xy", usual=(0, 4)),
            schema.integer("m", 1, 10**6, (2, 7)),
        ],
        answer=_acceptable,
        returns="`acceptable`: five booleans, for rules 1 to 5, in exact arithmetic. "
        + _in("Acceptance"),
        cases=200,
    ),
    Operation(
        name="gtsp_start",
        paper=_K + "Sec. 4.1",
        fields=(*_INSTANCE, schema.integer("r", 0, 2**32 - 1, (1, 10))),
        answer=_start,
        returns=(
            "`tour` is the nearest neighbour tour from the first node of cluster (r - 1) mod "
            "m. Ties go to the earliest cluster, and to its earliest node. The tie rule is "
            "part of the definition."
        ),
    ),
    Operation(
        name="standard_clusters",
        paper=_K + "Sec. 4",
        fields=(_COSTS,),
        answer=_clustering,
        returns=(
            "This divides the nodes into ceil(n / 5) clusters, each round a centre. The "
            "distance of v from a centre c, or from node 0, is costs[v][c]. The first centre "
            "is the node farthest from node 0, and each further one is the node farthest from "
            "its nearest centre. Ties go to the lowest node, and no node is a centre twice.\n\n"
            "A centre is in its own cluster, and any other node joins the earliest of its "
            "nearest centres. `clusters` lists the clusters in the order of their centres, "
            "each with its nodes ascending."
        ),
        largest=24,
    ),
    whole(
        name="lk_simple_run",
        algorithm="lk-simple",
        kind="tsp",
        problem_fields=[schema.costs(1)],
        build=tsp,
        usual={"alpha": (1, 3)},
        rules="It is `lk_simple`, from a nearest neighbour tour. " + _in("A run of lk-simple"),
        largest=16,
    ),
    replace(_LK, fields=_LK_FIELDS),
    *(
        whole(
            name=f"gtsp_{k}opt",
            algorithm=f"gtsp-{k}opt",
            kind="gtsp",
            problem_fields=_INSTANCE,
            build=_gtsp,
            usual={"option": None},
            rules=("From `gtsp_start` with r = seed. " + _in("The adapted 2-opt and 3-opt")),
            largest=18,
            cases=40,
        )
        for k in (2, 3)
    ),
)
