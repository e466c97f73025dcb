"""The building blocks and the algorithms of Helsgaun 2000."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.core.tours import EdgeSet, edge, tour_edges
from reference.oracle import schema
from reference.oracle.operations.whole import matrix, tsp, whole
from reference.oracle.schema import Field, Operation, Values, size_of
from reference.tsp.alpha import alpha_row, beta_rows
from reference.tsp.ascent import ascent
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates, alpha_nearest, nodes_of
from reference.tsp.construction import initial_tour
from reference.tsp.exchange import Exchanges
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import OneTree, SparseGraph, Transformed, minimum_one_tree
from reference.tsp.tour import ArrayTour
from reference.tsp.working_tour import WorkingTour

_H = "Helsgaun 2000, "


def _penalised(costs: Matrix, pi: list[int]) -> tuple[Transformed, OneTree]:
    D = Transformed(matrix(costs), pi, 1)
    return D, minimum_one_tree(D, Budget())


def _one_tree(costs: Matrix, pi: list[int]) -> Values:
    _, tree = _penalised(costs, pi)
    return {"dad": tree.dad, "special": tree.special, "second": tree.second, "w": tree.w(pi)}


def _is_one_tree(given: Values, output: Values, expected: Values) -> bool:
    D, ours = _penalised(**given)
    dad, special, second = output["dad"], output["special"], output["second"]
    if not schema.is_integers(dad, D.n, -1, D.n - 1) or dad.count(-1) != 1:
        return False
    order = [dad.index(-1)]
    for v in order:
        order += [u for u in range(D.n) if dad[u] == v]
    tree = OneTree(order, dad, [D.d(v, up) if up >= 0 else 0 for v, up in enumerate(dad)])
    seconds = {v: _second_nearest(D, v) for v, degree in enumerate(tree.degrees()) if degree == 1}
    return (
        len(order) == D.n
        and sum(tree.length) == sum(ours.length)
        and 0 <= second != special
        and not tree.has(special, second)
        and D.d(special, second) == seconds[special] == max(seconds.values())
        and output["w"] == tree.w(given["pi"]) + seconds[special]
    )


def _second_nearest(D: Transformed, v: int) -> int:
    return sorted(D.d(v, u) for u in range(D.n) if u != v)[1]


def _alpha(costs: Matrix, pi: list[int]) -> Values:
    D, tree = _penalised(costs, pi)
    return {"alpha": [alpha_row(tree, D, i, b) for i, b in beta_rows(tree)]}


def _possible_alphas(costs: Matrix, pi: list[int]) -> list[Matrix]:
    """The alpha matrix for each special node that is a leaf of some minimum spanning tree."""
    D, tree = _penalised(costs, pi)
    beta, matrices = [b[:] for _, b in beta_rows(tree)], []
    for special in range(D.n):
        rest = [v for v in range(D.n) if v != special]
        without = [[D.d(i, j) * (i != j) for j in rest] for i in rest]
        length = (
            without[0][1] if len(rest) == 2 else sum(_penalised(without, [0] * len(rest))[1].length)
        )
        if length + min(D.d(special, v) for v in rest) == sum(tree.length):
            second, alphas = _second_nearest(D, special), [[0] * D.n for _ in range(D.n)]
            for i, j in combinations(range(D.n), 2):
                alphas[i][j] = alphas[j][i] = max(
                    0, D.d(i, j) - (second if special in (i, j) else beta[i][j])
                )
            matrices.append(alphas)
    return matrices


def _candidates(costs: Matrix, pi: list[int], count: int) -> Values:
    D, tree = _penalised(costs, pi)
    return {"candidates": nodes_of(alpha_nearest(tree, D, count, Budget()))}


def _are_candidates(given: Values, output: Values, expected: Values) -> bool:
    costs, lists = given["costs"], output["candidates"]

    def agrees(alphas: Matrix, i: int) -> bool:
        keys = {j: (alphas[i][j], costs[i][j]) for j in range(len(costs)) if j != i}
        return (
            len(set(lists[i])) == len(lists[i])
            and [keys[j] for j in lists[i]] == sorted(keys.values())[: given["count"]]
        )

    possible = _possible_alphas(costs, given["pi"])
    return len(lists) == len(costs) and any(
        all(agrees(a, i) for i in range(len(costs))) for a in possible
    )


def _ascent(costs: Matrix, precision: int, period: int) -> Values:
    n, plain = len(costs), matrix(costs)
    graph = SparseGraph.of([[j for j in range(n) if j != i] for i in range(n)], plain, precision)
    pi = ascent(graph, [0] * n, precision, period, Context())
    return {"pi": pi, "w": minimum_one_tree(Transformed(plain, pi, precision), Budget()).w(pi)}


def _is_ascent(given: Values, output: Values, expected: Values) -> bool:
    scaled = [[given["precision"] * cost for cost in row] for row in given["costs"]]
    pi = output["pi"]
    (D, tree), (_, first) = _penalised(scaled, pi), _penalised(scaled, [0] * len(scaled))
    extra = output["w"] - tree.w(pi) + tree.second_length
    is_bound = len(pi) == D.n and extra in [_second_nearest(D, v) for v in range(D.n)]
    enough = min(expected["w"] - abs(expected["w"]) // 10, (expected["w"] + first.w([0])) // 2)
    return bool(is_bound and output["w"] >= enough)


def _working(costs: Matrix, tour: list[int], candidates: Matrix) -> tuple[WorkingTour, Candidates]:
    D = Transformed(matrix(costs), [0] * len(costs), 1)
    return WorkingTour(tour, D), Candidates(candidates, D)


def _feasible(costs: Matrix, tour: list[int], t: list[int]) -> Values:
    working, k = _working(costs, tour, [[]] * len(tour))[0], len(t) // 2
    if not Exchanges(ArrayTour(tour)).is_feasible(t, k):
        return {"feasible": False, "tour": None}
    working.make(t, k)
    return {"feasible": True, "tour": working.tour.nodes()}


def _is_chain(t: Any, tour: list[int]) -> bool:
    if not schema.is_integers(t) or len(t) not in (4, 6, 8, 10):
        return False
    removed = set(map(edge, t[::2], t[1::2]))
    return len(removed) == len(t) // 2 and removed <= set(tour_edges(tour))


def _draw_chain(rng: Random, size: int, earlier: Values) -> list[int]:
    edges = tour_edges(earlier["tour"])
    return [
        v
        for _ in range(rng.between(2, min(5, len(edges))))
        for v in rng.take(edges)[:: rng.choice((1, -1))]
    ]


def _best_move(costs: Matrix, tour: list[int], candidates: Matrix, move_type: int) -> Values:
    move = BasicMove(*_working(costs, tour, candidates), move_type)
    gainful = move.find(tour[0], tour[1], costs[tour[0]][tour[1]])
    return {"gainful": gainful, "t": move.best, "G": move.best_G if move.best else 0}


def _is_best_move(given: Values, output: Values, expected: Values) -> bool:
    costs, tour, t, G = given["costs"], given["tour"], output["t"], 0
    if output["gainful"] != expected["gainful"] or t[:2] != tour[:2] or not _is_chain(t, tour):
        return False
    for i in range(0, len(t), 2):
        G -= costs[t[i - 1]][t[i]] if i else 0
        if i and (
            G <= 0 or t[i] not in given["candidates"][t[i - 1]] or EdgeSet(tour).has(t[i - 1], t[i])
        ):
            return False
        G += costs[t[i]][t[i + 1]]
    is_best = (
        costs[t[-1]][t[0]] < G
        if expected["gainful"]
        else (G, len(t)) == (expected["G"], len(expected["t"]))
    )
    return bool(
        is_best
        and output["G"] == G
        and len(t) <= 2 * given["move_type"]
        and _feasible(costs, tour, t)["feasible"]
    )


def _non_sequential(costs: Matrix, tour: list[int], candidates: Matrix) -> Values:
    working, lists = _working(costs, tour, candidates)
    move = NonSequentialMove(working, lists, lambda a, b: True)
    if move.find(0, Budget()):
        working.make(move.t, move.k, move.split)
    return {"cost": working.length, "tour": working.tour.nodes()}


def _is_non_sequential(given: Values, output: Values, expected: Values) -> bool:
    costs, before, after = matrix(given["costs"]), given["tour"], output["tour"]
    return (
        schema.is_permutation(after, costs.n)
        and len(set(tour_edges(after)) - set(tour_edges(before))) <= 5
        and output["cost"] == costs.tour_cost(after)
        and (output["cost"] < costs.tour_cost(before) or expected["cost"] == output["cost"])
    )


def _initial_tour(costs: Matrix, tour: list[int], candidates: Matrix, seed: int) -> Values:
    best = EdgeSet(tour)
    return {
        "tour": initial_tour(
            matrix(costs),
            candidates,
            lambda i, j: best.has(i, j) and costs[i][j] % 2 == 0,
            Random(seed),
        )
    }


def _is_initial_tour(given: Values, output: Values, expected: Values) -> bool:
    nodes, best = output["tour"], EdgeSet(given["tour"])
    for place, i in enumerate(nodes[:-1]):
        possible = [j for j in given["candidates"][i] if j not in nodes[:place]]
        choices = [
            j for j in possible if best.has(i, j) and given["costs"][i][j] % 2 == 0
        ] or possible
        if choices and nodes[place + 1] not in choices:
            return False
    return schema.is_permutation(nodes, len(given["tour"]))


def _symmetric(costs: Matrix) -> Values:
    return {"costs": JonkerVolgenant(matrix(costs)).rows()}


def _draw_candidates(rng: Random, size: int, earlier: Values) -> Matrix:
    return matrix(earlier["costs"]).nearest(rng.between(2, 5), Budget())


def _are_lists(value: Any, earlier: Values) -> bool:
    n = size_of(earlier)
    return schema.is_table(value, n, None, 0, n - 1) and all(
        i not in row and len(set(row)) == len(row) <= 30 for i, row in enumerate(value)
    )


_PI = Field(
    "pi",
    "an integer for each node",
    lambda value, earlier: schema.is_integers(value, size_of(earlier)),
    lambda rng, _, earlier: [rng.between(-2, 2) for _ in earlier["costs"]],
    "list",
)
_CHAIN = Field(
    "t",
    "2 to 5 distinct edges of the tour, as 4 to 10 nodes",
    lambda value, earlier: _is_chain(value, earlier["tour"]),
    _draw_chain,
    "ids",
)
_LISTS = Field(
    "candidates",
    "for each node, up to 30 distinct other nodes",
    _are_lists,
    _draw_candidates,
    "list ids",
)
_MOVE_TYPE = schema.integer("move_type", 2, 5)
_TREE, _SEARCH = (schema.costs(3), _PI), (schema.costs(4), schema.tour(), _LISTS)
_LKH = {
    "max_trials": (1, 4),
    "move_type": None,
    "max_candidates": (2, 5),
    "candidates": None,
    "subgradient": None,
    "ascent_candidates": (3, 8),
    "initial_period": (2, 12),
    "non_sequential": None,
    "extra_pruning": None,
}
_SOURCE = "The source that `explain.py NAME --all` prints states each order and tie."

OPERATIONS = (
    Operation(
        "one_tree",
        _H + "Sec. 4.1",
        _TREE,
        _one_tree,
        "Under d(i, j) = costs[i][j] + pi[i] + pi[j]. Prim's algorithm grows a spanning tree of "
        "all nodes from node 0. The outside node nearest to the tree joins next, the lowest on "
        "ties. Its dad is its nearest tree node, on ties the one that joined earliest. `dad`: for "
        "each node, and -1 for node 0. For each leaf, node 0 too if it has one tree edge, take "
        "the nearest node other than its tree neighbour, the lowest on ties. `special` is the "
        "leaf for which that distance is largest, the lowest on ties, and `second` is that node. "
        "`w`: the length of the n edges, minus twice the sum of pi. Valid: any minimum spanning "
        "tree with any root, and any such leaf and node of it.",
        _is_one_tree,
    ),
    Operation(
        "alpha",
        _H + "Sec. 4.1, Figs. 7 and 8",
        _TREE,
        _alpha,
        "`alpha`: the matrix of alpha(i, j) under d, for the 1-tree of `one_tree`, with a zero "
        "diagonal. At the special node, which may be the root, it is 0 for the two edges of the "
        "1-tree and d(i, j) - d(special, second) for the others. Elsewhere it is d(i, j) minus the "
        "longest edge on the tree's path from i to j. "
        "Valid: the matrix for any special node that is a leaf of some minimum spanning tree.",
        lambda given, output, _: output["alpha"] in _possible_alphas(**given),
    ),
    Operation(
        "candidates",
        _H + "Sec. 4.1",
        (*_TREE, schema.integer("count", 1, 100, (1, 6))),
        _candidates,
        "`candidates`: for each node i, the first `count` other nodes j in ascending order of "
        "alpha(i, j), then costs[i][j], then i XOR j. Valid: any valid alpha, and any order where "
        "alpha and cost both tie.",
        _are_candidates,
    ),
    Operation(
        "ascent",
        _H + "Sec. 4.1",
        (
            schema.costs(3),
            schema.integer("precision", 1, 1000, (1, 100)),
            schema.integer("period", 1, 10_000, (1, 16)),
        ),
        _ascent,
        "The ascent in the complete graph with costs times `precision`, from pi = 0, with the step "
        "t = `precision` and this first period. The 1-trees are those of `one_tree`. An iteration "
        "adds t * (7 v + 3 v') / 10, rounded towards zero, to pi, and finds the new tree; W is the "
        "highest w before it. In the first period, w > W doubles t (while t < 2^44), until ten "
        "iterations in a row have failed to. If w > W in a period's last iteration, the period "
        "doubles, up to four times the first. At its end, period and t are halved, rounding down. "
        "`pi`: the first with the highest w, or one whose 1-tree is a tour. `w`: its bound. Valid: "
        "`w` is the bound of `pi`, and within 10% of ours or halfway to it from w(0).",
        _is_ascent,
        cases=60,
    ),
    Operation(
        "feasible",
        _H + "Sec. 3.1, criterion 2",
        (schema.costs(4), schema.tour(), _CHAIN),
        _feasible,
        "Remove (t[0], t[1]), (t[2], t[3]), ... and add (t[1], t[2]), ..., (t[2k-1], t[0]). "
        "`feasible`: whether that leaves one tour. `tour`: it in normal form, or null. The costs "
        "play no part.",
        cases=200,
    ),
    Operation(
        "best_move",
        _H + "Sec. 4.3",
        (*_SEARCH, _MOVE_TYPE),
        _best_move,
        "One basic move with t1 = tour[0] and t2 = tour[1]. Each added edge is a candidate of the "
        "chain's end and no tour edge, and leaves a positive gain. The removed edges differ. "
        "Chains are ordered by their number of edges, then step by step: by the added edge's "
        "place in the candidate list, then by the removed edge, to the lower node first. The "
        "first feasible one that shortens the tour is `gainful`. Else take, of the feasible ones "
        "with `move_type` edges, the first with the highest positive G. `t`: its nodes, or []. "
        "`G`: the removed minus the added, without the closing edge, or 0. Valid: any gainful "
        "move if there is one, else any with that G.",
        _is_best_move,
        cases=200,
    ),
    Operation(
        "non_sequential_move",
        _H + "Sec. 4.3",
        _SEARCH,
        _non_sequential,
        "`tour` in normal form and its `cost`, after the first improving non-sequential move if "
        "there is one. t1 ascends from 0, and chains are searched depth first in the step order "
        "of `best_move`. A 2-opt or 3-opt chain that closes with a gain into two cycles is joined "
        "from each node of the smaller cycle (on ties, the one without node 0), in the order of "
        "the tour's normal form. Valid: any shorter tour within five edges, if ours is shorter.",
        _is_non_sequential,
    ),
    Operation(
        "initial_tour",
        _H + "Sec. 4.4",
        (*_SEARCH, schema.SEED),
        _initial_tour,
        "`tour` is the best tour, and an even cost stands for alpha = 0. The first node is "
        "below(n). Each next is choice() of the unchosen candidates, in list order, that meet (b) "
        "and (c); else of all unchosen candidates; else of the waiting list. That list begins as "
        "0..n-1, and its last entry takes the place of each node chosen. Returns `tour` as built. "
        "Valid: any tour that these rules allow.",
        _is_initial_tour,
    ),
    Operation(
        "jonker_volgenant",
        _H + "Sec. 6.2",
        (schema.costs(2, symmetric=False),),
        _symmetric,
        "`costs`: the symmetric matrix of 2n nodes. Let F = (n + 1) * (largest - smallest entry) "
        "+ 1. (n + i, j) costs costs[i][j], (n + i, i) costs -2F, the diagonal 0, and all else F.",
        largest=6,
        cases=30,
    ),
    whole(
        "lkh",
        "lkh",
        "tsp",
        [schema.costs(1, symmetric=False)],
        tsp,
        _LKH,
        _SOURCE,
        16,
        60,
        [_MOVE_TYPE],
    ),
    whole(
        "lk",
        "lk",
        "tsp",
        [schema.costs(1)],
        tsp,
        {"max_trials": (1, 4), "neighbours": (2, 5), "reduction": (0, 2), "non_sequential": None},
        _SOURCE,
        20,
        60,
    ),
    *(
        whole(name, name, "tsp", [schema.costs(1)], tsp, {}, rules)
        for name, rules in (
            (
                "nn",
                "It starts at node (seed - 1) mod n; ties go to the lowest node. Up to three "
                "nodes give 0, 1, 2.",
            ),
            ("2opt", "From `nn`'s tour. " + _SOURCE),
            ("3opt", "From `nn`'s tour. " + _SOURCE),
        )
    ),
)
