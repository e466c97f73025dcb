"""The building blocks and the algorithms of Helsgaun 2000."""

from __future__ import annotations

from itertools import combinations
from typing import Any, Callable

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
_MOST_CANDIDATES = 30  # of one node, in a request
_FIRST_PATIENCE = 10  # of the ascent, in version 1 of the protocol


def _penalised(costs: Matrix, pi: list[int]) -> tuple[Transformed, OneTree]:
    """The costs d under the penalties pi, and their minimum 1-tree."""
    D = Transformed(matrix(costs), pi, 1)
    return D, minimum_one_tree(D, Budget())


def _one_tree(costs: Matrix, pi: list[int]) -> Values:
    _, tree = _penalised(costs, pi)
    return {"dad": tree.dad, "special": tree.special, "second": tree.second, "w": tree.w(pi)}


def _is_one_tree(given: Values, output: Values, expected: Values) -> bool:
    D, ours = _penalised(**given)
    tree = _tree_from(output["dad"], D)
    if tree is None or sum(tree.length) != sum(ours.length):
        return False
    special, second = output["special"], output["second"]
    if second < 0 or second == special or tree.has(special, second):
        return False
    leaves = [v for v, degree in enumerate(tree.degrees()) if degree == 1]
    if special not in leaves:
        return False
    longest = max(_second_nearest(D, v) for v in leaves)
    if not D.d(special, second) == _second_nearest(D, special) == longest:
        return False
    return bool(output["w"] == tree.w(given["pi"]) + longest)


def _tree_from(dad: Any, D: Transformed) -> OneTree | None:
    """The spanning tree that a port's list of dads describes, or None if it describes none."""
    if not schema.is_integers(dad, D.n, -1, D.n - 1) or dad.count(-1) != 1:
        return None
    order = [dad.index(-1)]
    for v in order:  # the list grows as we go, by the children of each node
        order += [u for u in range(D.n) if dad[u] == v]
    if len(order) != D.n:
        return None
    lengths = [D.d(v, dad[v]) if dad[v] >= 0 else 0 for v in range(D.n)]
    return OneTree(order, dad, lengths)


def _second_nearest(D: Transformed, v: int) -> int:
    """The length of v's second shortest edge."""
    return sorted(D.d(v, u) for u in range(D.n) if u != v)[1]


def _alpha(costs: Matrix, pi: list[int]) -> Values:
    D, tree = _penalised(costs, pi)
    return {"alpha": [alpha_row(tree, D, i, b) for i, b in beta_rows(tree)]}


def _is_alpha(given: Values, output: Values, expected: Values) -> bool:
    return output["alpha"] in _possible_alphas(**given)


def _possible_alphas(costs: Matrix, pi: list[int]) -> list[Matrix]:
    """The alpha matrix for each special node that is a leaf of some minimum spanning tree."""
    D, tree = _penalised(costs, pi)
    beta = [list(row) for _, row in beta_rows(tree)]
    matrices = []
    for special in range(D.n):
        if _shortest_tree_with_leaf(D, special) != sum(tree.length):
            continue
        second = _second_nearest(D, special)
        alphas = [[0] * D.n for _ in range(D.n)]
        for i, j in combinations(range(D.n), 2):
            replaced = second if special in (i, j) else beta[i][j]
            alphas[i][j] = alphas[j][i] = max(0, D.d(i, j) - replaced)
        matrices.append(alphas)
    return matrices


def _shortest_tree_with_leaf(D: Transformed, leaf: int) -> int:
    """The length of the shortest spanning tree in which this node is a leaf."""
    rest = [v for v in range(D.n) if v != leaf]
    attachment = min(D.d(leaf, v) for v in rest)
    if len(rest) == 2:  # too few nodes for a 1-tree
        return attachment + D.d(rest[0], rest[1])
    costs = [[0 if i == j else D.d(i, j) for j in rest] for i in rest]
    _, tree = _penalised(costs, [0] * len(rest))
    return attachment + sum(tree.length)


def _candidates(costs: Matrix, pi: list[int], count: int) -> Values:
    D, tree = _penalised(costs, pi)
    return {"candidates": nodes_of(alpha_nearest(tree, D, count, Budget()))}


def _are_candidates(given: Values, output: Values, expected: Values) -> bool:
    costs = given["costs"]
    lists = output["candidates"]
    n = len(costs)

    def is_ranked_by(alphas: Matrix, i: int) -> bool:
        if len(set(lists[i])) != len(lists[i]):
            return False
        keys = {j: (alphas[i][j], costs[i][j]) for j in range(n) if j != i}
        best_keys = sorted(keys.values())[: given["count"]]
        return [keys[j] for j in lists[i]] == best_keys

    if len(lists) != n:
        return False
    possible = _possible_alphas(costs, given["pi"])
    return any(all(is_ranked_by(alphas, i) for i in range(n)) for alphas in possible)


def _ascent(costs: Matrix, precision: int, period: int, patience: int = _FIRST_PATIENCE) -> Values:
    n = len(costs)
    plain = matrix(costs)
    all_others = [[j for j in range(n) if j != i] for i in range(n)]
    graph = SparseGraph.of(all_others, plain, precision)
    pi = ascent(graph, [0] * n, precision, period, Context(), patience)
    tree = minimum_one_tree(Transformed(plain, pi, precision), Budget())
    return {"pi": pi, "w": tree.w(pi)}


def _is_ascent(given: Values, output: Values, expected: Values) -> bool:
    scaled = [[given["precision"] * cost for cost in row] for row in given["costs"]]
    pi = output["pi"]
    if len(pi) != len(scaled):
        return False
    # The port's 1-tree may have another special node than ours, and so another extra edge.
    D, tree = _penalised(scaled, pi)
    extra_edge = output["w"] - tree.w(pi) + tree.second_length
    if extra_edge not in [_second_nearest(D, v) for v in range(D.n)]:
        return False
    zeros = [0] * D.n
    _, first_tree = _penalised(scaled, zeros)
    ours = expected["w"]
    within_a_tenth = ours - abs(ours) // 10
    halfway = (first_tree.w(zeros) + ours) // 2
    return bool(output["w"] >= min(within_a_tenth, halfway))


def _working(costs: Matrix, tour: list[int], candidates: Matrix) -> tuple[WorkingTour, Candidates]:
    D = Transformed(matrix(costs), [0] * len(costs), 1)
    return WorkingTour(tour, D), Candidates(candidates, D)


def _feasible(costs: Matrix, tour: list[int], t: list[int]) -> Values:
    working, _ = _working(costs, tour, candidates=[[] for _ in tour])
    k = len(t) // 2
    if not Exchanges(ArrayTour(tour)).is_feasible(t, k):
        return {"feasible": False, "tour": None}
    working.make(t, k)
    return {"feasible": True, "tour": working.tour.nodes()}


def _is_chain(t: Any, tour: list[int]) -> bool:
    """Whether t lists the ends of two to five distinct edges of the tour."""
    if not schema.is_integers(t) or len(t) not in (4, 6, 8, 10):
        return False
    removed = set(map(edge, t[::2], t[1::2]))
    return len(removed) == len(t) // 2 and removed <= set(tour_edges(tour))


def _draw_chain(rng: Random, size: int, earlier: Values) -> list[int]:
    edges = tour_edges(earlier["tour"])
    k = rng.between(2, min(5, len(edges)))
    t = []
    for _ in range(k):
        a, b = rng.take(edges)
        t += rng.choice(([a, b], [b, a]))
    return t


def _best_move(costs: Matrix, tour: list[int], candidates: Matrix, move_type: int) -> Values:
    working, lists = _working(costs, tour, candidates)
    move = BasicMove(working, lists, move_type)
    t1, t2 = tour[:2]
    gainful = move.find(t1, t2, costs[t1][t2])
    return {"gainful": gainful, "t": move.best, "G": move.best_G if move.best else 0}


def _is_best_move(given: Values, output: Values, expected: Values) -> bool:
    costs = given["costs"]
    tour = given["tour"]
    t = output["t"]
    if output["gainful"] != expected["gainful"] or t[:2] != tour[:2] or not _is_chain(t, tour):
        return False
    in_tour = EdgeSet(tour)
    G = costs[t[0]][t[1]]
    for i in range(2, len(t), 2):
        end, joined = t[i - 1], t[i]  # the added edge
        G -= costs[end][joined]
        if G <= 0 or joined not in given["candidates"][end] or in_tour.has(end, joined):
            return False
        G += costs[joined][t[i + 1]]
    if output["G"] != G or len(t) > 2 * given["move_type"]:
        return False
    if not _feasible(costs, tour, t)["feasible"]:
        return False
    if expected["gainful"]:
        closing_edge = costs[t[-1]][t[0]]
        return bool(closing_edge < G)
    return expected["G"] == G and len(t) == len(expected["t"])


def _non_sequential(costs: Matrix, tour: list[int], candidates: Matrix) -> Values:
    working, lists = _working(costs, tour, candidates)
    move = NonSequentialMove(working, lists, lambda a, b: True)
    if move.find(0, Budget()):
        working.make(move.t, move.k, move.split)
    return {"cost": working.length, "tour": working.tour.nodes()}


def _is_non_sequential(given: Values, output: Values, expected: Values) -> bool:
    costs = matrix(given["costs"])
    before, after = given["tour"], output["tour"]
    if not schema.is_permutation(after, costs.n) or output["cost"] != costs.tour_cost(after):
        return False
    added = set(tour_edges(after)) - set(tour_edges(before))
    is_shorter = output["cost"] < costs.tour_cost(before)
    return len(added) <= 5 and (is_shorter or output["cost"] == expected["cost"])


def _preference(costs: Matrix, best_tour: list[int]) -> Callable[[int, int], bool]:
    """A test for the edges that an initial tour prefers. An even cost stands for alpha = 0."""
    best = EdgeSet(best_tour)
    return lambda i, j: best.has(i, j) and costs[i][j] % 2 == 0


def _initial_tour(costs: Matrix, tour: list[int], candidates: Matrix, seed: int) -> Values:
    is_preferred = _preference(costs, tour)
    return {"tour": initial_tour(matrix(costs), candidates, is_preferred, Random(seed))}


def _is_initial_tour(given: Values, output: Values, expected: Values) -> bool:
    nodes = output["tour"]
    is_preferred = _preference(given["costs"], given["tour"])
    for place, i in enumerate(nodes[:-1]):
        possible = [j for j in given["candidates"][i] if j not in nodes[:place]]
        preferred = [j for j in possible if is_preferred(i, j)]
        choices = preferred or possible
        if choices and nodes[place + 1] not in choices:
            return False
    return schema.is_permutation(nodes, len(given["tour"]))


def _symmetric(costs: Matrix) -> Values:
    return {"costs": JonkerVolgenant(matrix(costs)).rows()}


def _draw_candidates(rng: Random, size: int, earlier: Values) -> Matrix:
    return matrix(earlier["costs"]).nearest(rng.between(2, 5), Budget())


def _are_lists(value: Any, earlier: Values) -> bool:
    n = size_of(earlier)
    if not schema.is_table(value, n, None, 0, n - 1):
        return False
    for i, row in enumerate(value):
        if i in row or len(set(row)) != len(row) or len(row) > _MOST_CANDIDATES:
            return False
    return True


def _baseline(algorithm: str, rules: str) -> Operation:
    return whole(algorithm, algorithm, "tsp", [schema.costs(1)], tsp, usual={}, rules=rules)


_PI = Field(
    "pi",
    "an integer for each node",
    accepts=lambda value, earlier: schema.is_integers(value, size_of(earlier)),
    draw=lambda rng, _, earlier: [rng.between(-2, 2) for _ in earlier["costs"]],
    nodes="list",
)
_CHAIN = Field(
    "t",
    "2 to 5 distinct edges of the tour, as 4 to 10 nodes",
    accepts=lambda value, earlier: _is_chain(value, earlier["tour"]),
    draw=_draw_chain,
    nodes="ids",
)
_LISTS = Field(
    "candidates",
    f"for each node, up to {_MOST_CANDIDATES} distinct other nodes",
    accepts=_are_lists,
    draw=_draw_candidates,
    nodes="list ids",
)
_MOVE_TYPE = schema.integer("move_type", 2, 5)
_TREE = (schema.costs(3), _PI)
_SEARCH = (schema.costs(4), schema.tour(), _LISTS)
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
_NEW_IN_LKH = (
    "`patience` is that of `ascent`. Unless `alpha_below` is 0, a candidate by alpha is dropped if "
    "its alpha is not below 100 times that value; a node may be left with none. With "
    "`last_penalties`, if the ascents' best penalties are all 0, the candidates and the search use "
    "the penalties with which the last ascent ended, and the minimum 1-tree under them; a trial "
    "then ends, with its run, at the best ones' bound. With `strict_pruning`, an improving basic "
    "move is passed over if its chain has added its last removed edge, and a non-sequential move "
    "may not begin with an edge that rule 1 forbids as x1."
)
_NEW_IN_LK = (
    "With `close_up` first, a chain ends at its first close-up that gains. With best it goes on, "
    "but only by steps whose G_i is above the highest gain of a close-up so far, and the earliest "
    "close-up with the highest gain is made. Once one has gained, there is no backtracking."
)

OPERATIONS = (
    Operation(
        name="one_tree",
        paper=_H + "Sec. 4.1",
        fields=_TREE,
        answer=_one_tree,
        returns=(
            "Under d(i, j) = costs[i][j] + pi[i] + pi[j]. Prim's algorithm grows a spanning tree "
            "of all nodes from node 0. The outside node nearest to the tree joins next, the "
            "lowest on ties. Its dad is its nearest tree node, on ties the one that joined "
            "earliest. `dad`: for each node, and -1 for node 0. For each leaf, node 0 too if it "
            "has one tree edge, take the nearest node other than its tree neighbour, the lowest "
            "on ties. `special` is the leaf for which that distance is largest, the lowest on "
            "ties, and `second` is that node. `w`: the length of the n edges, minus twice the sum "
            "of pi."
        ),
        validity="any minimum spanning tree with any root, and any such leaf and node of it.",
        is_valid=_is_one_tree,
    ),
    Operation(
        name="alpha",
        paper=_H + "Sec. 4.1, Figs. 7 and 8",
        fields=_TREE,
        answer=_alpha,
        returns=(
            "`alpha`: the matrix of alpha(i, j) under d, for the 1-tree of `one_tree`, with a "
            "zero diagonal. At the special node, which may be the root, it is 0 for the two edges "
            "of the 1-tree and d(i, j) - d(special, second) for the others. Elsewhere it is d(i, "
            "j) minus the longest edge on the tree's path from i to j."
        ),
        validity="the matrix for any special node that is a leaf of some minimum spanning tree.",
        is_valid=_is_alpha,
    ),
    Operation(
        name="candidates",
        paper=_H + "Sec. 4.1",
        fields=(*_TREE, schema.integer("count", 1, 100, (1, 6))),
        answer=_candidates,
        returns=(
            "`candidates`: for each node i, the first `count` other nodes j in ascending order of "
            "alpha(i, j), then costs[i][j], then i XOR j."
        ),
        validity="any valid alpha, and any order where alpha and cost both tie.",
        is_valid=_are_candidates,
    ),
    Operation(
        name="ascent",
        paper=_H + "Sec. 4.1",
        fields=(
            schema.costs(3),
            schema.integer("precision", 1, 1000, (1, 100)),
            schema.integer("period", 1, 10_000, (1, 16)),
            schema.added(schema.integer("patience", 1, 100, (1, 3)), _FIRST_PATIENCE),
        ),
        answer=_ascent,
        returns=(
            "The ascent in the complete graph with costs times `precision`, from pi = 0, with the "
            "step t = `precision` and this first period. The 1-trees are those of `one_tree`. An "
            "iteration adds t * (7 v + 3 v') / 10, rounded towards zero, to pi, and finds the new "
            "tree; W is the highest w before it. In the first period, w > W doubles t (while t < "
            "2^44), until `patience` iterations in a row have failed to. If w > W in a period's "
            "last iteration, the period doubles, up to four times the first. At its end, period "
            "and t are halved, rounding down. `pi`: the first with the highest w, or one whose "
            "1-tree is a tour. `w`: its bound."
        ),
        validity="`w` is the bound of `pi`, and within 10% of ours or halfway to it from w(0).",
        is_valid=_is_ascent,
        cases=60,
    ),
    Operation(
        name="feasible",
        paper=_H + "Sec. 3.1, criterion 2",
        fields=(schema.costs(4), schema.tour(), _CHAIN),
        answer=_feasible,
        returns=(
            "Remove (t[0], t[1]), (t[2], t[3]), ... and add (t[1], t[2]), ..., (t[2k-1], t[0]). "
            "`feasible`: whether that leaves one tour. `tour`: it in normal form, or null. The "
            "costs play no part."
        ),
        cases=200,
    ),
    Operation(
        name="best_move",
        paper=_H + "Sec. 4.3",
        fields=(*_SEARCH, _MOVE_TYPE),
        answer=_best_move,
        returns=(
            "One basic move with t1 = tour[0] and t2 = tour[1]. Each added edge is a candidate of "
            "the chain's end and no tour edge, and leaves a positive gain. The removed edges "
            "differ. Chains are ordered by their number of edges, then step by step: by the added "
            "edge's place in the candidate list, then by the removed edge, to the lower node "
            "first. The first feasible one that shortens the tour is `gainful`. Else take, of the "
            "feasible ones with `move_type` edges, the first with the highest positive G. `t`: "
            "its nodes, or []. `G`: the removed minus the added, without the closing edge, or 0."
        ),
        validity="any gainful move if there is one, else any with that G.",
        is_valid=_is_best_move,
        cases=200,
    ),
    Operation(
        name="non_sequential_move",
        paper=_H + "Sec. 4.3",
        fields=_SEARCH,
        answer=_non_sequential,
        returns=(
            "`tour` in normal form and its `cost`, after the first improving non-sequential move "
            "if there is one. t1 ascends from 0, and chains are searched depth first in the step "
            "order of `best_move`. A 2-opt or 3-opt chain that closes with a gain into two cycles "
            "is joined from each node of the smaller cycle (on ties, the one without node 0), in "
            "the order of the tour's normal form."
        ),
        validity="any shorter tour within five edges, if ours is shorter.",
        is_valid=_is_non_sequential,
    ),
    Operation(
        name="initial_tour",
        paper=_H + "Sec. 4.4",
        fields=(*_SEARCH, schema.SEED),
        answer=_initial_tour,
        returns=(
            "`tour` is the best tour, and an even cost stands for alpha = 0. The first node is "
            "below(n). Each next is choice() of the unchosen candidates, in list order, that meet "
            "(b) and (c); else of all unchosen candidates; else of the waiting list. That list "
            "begins as 0..n-1, and its last entry takes the place of each node chosen. Returns "
            "`tour` as built."
        ),
        validity="any tour that these rules allow.",
        is_valid=_is_initial_tour,
    ),
    Operation(
        name="jonker_volgenant",
        paper=_H + "Sec. 6.2",
        fields=(schema.costs(2, symmetric=False),),
        answer=_symmetric,
        returns=(
            "`costs`: the symmetric matrix of 2n nodes. Let F = (n + 1) * (largest - smallest "
            "entry) + 1. (n + i, j) costs costs[i][j], (n + i, i) costs -2F, the diagonal 0, and "
            "all else F."
        ),
        largest=6,
        cases=30,
    ),
    whole(
        name="lkh",
        algorithm="lkh",
        kind="tsp",
        problem_fields=[schema.costs(1, symmetric=False)],
        build=tsp,
        usual=_LKH,
        rules=f"{_SOURCE} {_NEW_IN_LKH}",
        largest=16,
        cases=60,
        narrowed=[_MOVE_TYPE],
        added={
            "alpha_below": (0, 3),
            "patience": (1, 3),
            "last_penalties": None,
            "strict_pruning": None,
        },
    ),
    whole(
        name="lk",
        algorithm="lk",
        kind="tsp",
        problem_fields=[schema.costs(1)],
        build=tsp,
        usual={
            "max_trials": (1, 4),
            "neighbours": (2, 5),
            "reduction": (0, 2),
            "non_sequential": None,
        },
        rules=f"{_SOURCE} {_NEW_IN_LK}",
        largest=20,
        cases=60,
        added={"close_up": None},
    ),
    _baseline(
        "nn",
        "It starts at node (seed - 1) mod n; ties go to the lowest node. Up to three nodes give "
        "0, 1, 2.",
    ),
    _baseline("2opt", "From `nn`'s tour. " + _SOURCE),
    _baseline("3opt", "From `nn`'s tour. " + _SOURCE),
)
