"""The building blocks and the algorithms of Helsgaun 2000."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from reference.core.budget import Budget
from reference.core.checks import check_fixed_edges
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.problems import TSP
from reference.core.rng import Random
from reference.oracle import schema
from reference.oracle._tracing import TRACE
from reference.oracle.operations import _moves, _one_trees
from reference.oracle.operations.whole import _specified, matrix, tsp, whole
from reference.oracle.schema import Field, Operation, Values, size_of
from reference.tsp.asymmetric import JonkerVolgenant

_H = "Helsgaun 2000, "
_MOST_CANDIDATES = 30  # of one node, in a request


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


def _with_fixed_edges(given: Values) -> TSP:
    costs = matrix(given["costs"])
    pairs = [(i, j) for i, j in given.get("fixed_edges", ())]
    return TSP(costs, fixed_edges=check_fixed_edges(pairs, range(costs.n), costs.symmetric))


def _are_fixed_edges(value: Any, earlier: Values) -> bool:
    if not schema.is_table(value, None, 2, 0, size_of(earlier) - 1):
        return False
    try:
        _with_fixed_edges({**earlier, "fixed_edges": value})
    except InputError:
        return False
    return all(i != j for i, j in value)


def _are_neighbours(value: Any, earlier: Values) -> bool:
    return _are_lists(value, earlier) and _one_trees.can_hold_a_one_tree(value, earlier["costs"])


def _is_best_tour(value: Any, earlier: Values) -> bool:
    return value == [] or schema.is_permutation(value, size_of(earlier))


def _are_tours(value: Any, earlier: Values) -> bool:
    n = size_of(earlier)
    return isinstance(value, list) and all(schema.is_permutation(tour, n) for tour in value)


def _draw_precision(rng: Random, size: int, earlier: Values) -> int:
    return rng.choice((1, 10, 100, 100, 100))


def _in(section: str) -> str:
    return _specified("helsgaun", section)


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
    accepts=lambda value, earlier: _moves.is_exchange(value, earlier["tour"]),
    draw=_moves.draw_exchange,
    nodes="ids",
)
_LISTS = Field(
    "candidates",
    f"for each node, up to {_MOST_CANDIDATES} distinct other nodes",
    accepts=_are_lists,
    draw=_draw_candidates,
    nodes="list ids",
)
_NEIGHBOURS = Field(
    "neighbours",
    f"{_LISTS.meaning}, which give a connected graph with two edges or more at each node",
    accepts=_are_neighbours,
    draw=_one_trees.draw_neighbours,
    nodes="list ids",
)
_BEST_TOUR = Field(
    "best_tour",
    "each node once, or no node",
    accepts=_is_best_tour,
    draw=_moves.draw_best_tour,
    nodes="ids",
)
_KNOWN = Field("known", "a list of tours", _are_tours, _moves.draw_known, nodes="ids")
_FIXED_EDGES = Field(
    "fixed_edges",
    "pairs of nodes that one tour can all have; with asymmetric costs, in that direction",
    accepts=_are_fixed_edges,
    draw=lambda *_: [],
    nodes="edges",
)
_STRICT = schema.added(schema.flag("strict_pruning"), if_missing=False)
_MOVE_TYPE = schema.integer("move_type", 2, 5)
_TREE = (schema.costs(3), _PI)
_SEARCH = (schema.costs(4), schema.tour(), _LISTS)
_CHAIN_SEARCH = (*_SEARCH, _MOVE_TYPE, _BEST_TOUR, schema.flag("extra_pruning"))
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
_OPTIONS_OF_LKH = {
    "precision": replace(schema.integer("precision", 1, 1000), draw=_draw_precision),
    "tour": schema.one_of("representation", ("auto", "list", "array", "two-level")),
    "matrix_limit": schema.integer("matrix_limit", 0, 5000, (0, 64)),
}
_HINTS = (
    "`representation` and `matrix_limit` change no result. A port that has several kinds of tour, "
    "or a cache of distances above some size, can take them to have each tested on small inputs."
)

OPERATIONS = (
    Operation(
        name="one_tree",
        paper=_H + "Sec. 4.1",
        fields=_TREE,
        answer=_one_trees.one_tree_output,
        returns=(
            "This finds a minimum 1-tree under the lengths d(i, j) = costs[i][j] + pi[i] + "
            "pi[j].\n\n"
            "Prim's algorithm grows a spanning tree of all nodes from node 0. The outside node "
            "that is nearest to the tree joins next, the lowest on ties. Its dad is its "
            "nearest node in the tree, on ties the one that joined earliest. `dad` lists each "
            "node's dad, with -1 for node 0.\n\n"
            "One leaf then gets a second edge. Node 0 is a leaf too if it has one tree edge. "
            "For each leaf, take the nearest node other than its tree neighbour, the lowest on "
            "ties. `special` is the leaf for which that distance is largest, the lowest on "
            "ties, and `second` is that node. `w` is the length of the n edges, minus twice "
            "the sum of pi."
        ),
        validity="any minimum spanning tree with any root, and any such leaf and node of it.",
        is_valid=_one_trees.is_one_tree,
    ),
    Operation(
        name="alpha",
        paper=_H + "Sec. 4.1, Figs. 7 and 8",
        fields=_TREE,
        answer=_one_trees.alpha_output,
        returns=(
            "`alpha` is the matrix of alpha(i, j), with a zero diagonal, for the lengths d and "
            "the 1-tree of `one_tree`. At the special node, which may be the root, it is 0 for "
            "the two edges of the 1-tree, and d(i, j) - d(special, second) for the others. "
            "Elsewhere it is d(i, j) minus the longest edge on the tree's path from i to j."
        ),
        validity="the matrix for any special node that is a leaf of some minimum spanning tree.",
        is_valid=_one_trees.is_alpha,
    ),
    Operation(
        name="candidates",
        paper=_H + "Sec. 4.1",
        fields=(*_TREE, schema.integer("count", 1, 100, (1, 6))),
        answer=_one_trees.candidates_output,
        returns=(
            "For each node i, sort the other nodes j by alpha(i, j), then by costs[i][j], and "
            "then by i XOR j, all ascending. `candidates` lists the first `count` of them for "
            "each node."
        ),
        validity="any valid alpha, and any order where alpha and cost both tie.",
        is_valid=_one_trees.are_candidates,
    ),
    Operation(
        name="sparse_one_tree",
        paper=_H + "Sec. 5.4",
        fields=(*_TREE, _NEIGHBOURS),
        answer=_one_trees.sparse_one_tree_output,
        returns=(
            "As `one_tree`, with the same ties, but within the graph that has the edge (i, j) if "
            f"either of i and j lists the other. {_in('The sparse 1-tree')}"
        ),
        validity="as for `one_tree`, within that graph.",
        is_valid=_one_trees.is_sparse_one_tree,
    ),
    Operation(
        name="ascent",
        paper=_H + "Sec. 4.1",
        fields=(
            schema.costs(3),
            schema.integer("precision", 1, 1000, (1, 100)),
            schema.integer("period", 1, 10_000, (1, 16)),
            schema.added(schema.integer("patience", 1, 100, (1, 3)), _one_trees.FIRST_PATIENCE),
        ),
        answer=_one_trees.ascent_output,
        returns=(
            "This is one ascent in the complete graph, whose costs are multiplied by "
            "`precision`. It starts from pi = 0, with the step t = `precision`, and `period` "
            "is its first period. The 1-trees are those of `one_tree`.\n\n"
            "Let v hold each node's degree in the 1-tree minus 2, and let v' be the v before. "
            "An iteration adds t * (7 v + 3 v') / 10, rounded towards zero, to pi. It then "
            "finds the new tree and its bound w. It succeeds if w is higher than every w "
            "before it.\n\n"
            "In the first period, each success doubles t while t < 2^44, until `patience` "
            "iterations in a row have failed. If the last iteration of a period succeeds, the "
            "period doubles, up to four times the first. When a period ends, both it and t are "
            "halved, rounding down.\n\n"
            "`pi` holds the first penalties that gave the highest w, or those whose 1-tree is "
            "a tour, and `w` is their bound. "
            f"{_in('An ascent')}"
        ),
        validity="`w` is the bound of `pi`, and within 10% of ours or halfway to it from w(0).",
        is_valid=_one_trees.is_ascent,
        cases=60,
    ),
    Operation(
        name="feasible",
        paper=_H + "Sec. 3.1, criterion 2",
        fields=(schema.costs(4), schema.tour(), _CHAIN),
        answer=_moves.feasible_output,
        returns=(
            "Remove the edges (t[0], t[1]), (t[2], t[3]), ... from the tour, and add (t[1], "
            "t[2]), ..., (t[2k-1], t[0]). `feasible` says whether that leaves one tour. If so, "
            "`tour` is that tour in normal form, and otherwise it is null. An edge from a node "
            "to itself is a cycle of its own, and so is a doubled edge. The costs play no "
            "part."
        ),
        cases=200,
    ),
    Operation(
        name="best_move",
        paper=_H + "Sec. 4.3",
        fields=(*_SEARCH, _MOVE_TYPE),
        answer=_moves.best_move_output,
        returns=(
            "This finds one basic move that begins with t1 = tour[0] and t2 = tour[1].\n\n"
            "Each added edge but the closing one must be a candidate of the node at the "
            "chain's end, must not be in the tour, and must leave a positive gain. The closing "
            "edge may be any edge, even a removed one. No edge is removed twice.\n\n"
            "Chains with fewer edges come first. Those of one size are compared step by step: "
            "first by the added edge's place in the candidate list, and then by the removed "
            "edge, of which the one to the lower node comes first. The move is the first "
            "feasible chain that shortens the tour, and `gainful` is then true. If there is "
            "none, it is the first with the highest positive G among the feasible chains of "
            "`move_type` edges.\n\n"
            "`t` lists the nodes of the move, and `G` is the cost removed minus the cost "
            "added, without the closing edge. If there is no move, they are [] and 0."
        ),
        validity="any gainful move if there is one, else any with that G.",
        is_valid=_moves.is_best_move,
        cases=200,
    ),
    Operation(
        name="chain",
        paper=_H + "Secs. 4.2 and 4.3",
        fields=(*_CHAIN_SEARCH, _STRICT),
        answer=_moves.chain_output,
        returns=(
            "This makes one chain of basic moves from t1 = tour[0] and t2 = tour[1], with pi = "
            "0 and the precision 1. `best_tour` counts only with `extra_pruning`.\n\n"
            "`moves` lists the t of each move that is made. `gains` says after each how much "
            "shorter the current tour is than the given one. `kept` says whether the chain "
            "ends with a shorter tour. `tour` is the tour in normal form after the chain has "
            "been kept or undone, and `cost` is its cost. "
            f"{_in('A chain of moves')}"
        ),
        validity="any tour with its true cost that is no longer than the given one.",
        is_valid=_moves.is_no_longer,
    ),
    Operation(
        name="non_sequential_move",
        paper=_H + "Sec. 4.3",
        fields=_SEARCH,
        answer=_moves.non_sequential_output,
        returns=(
            "This makes the first improving non-sequential move, if there is one. `tour` is "
            "the result in normal form, and `cost` is its cost.\n\n"
            "t1 ascends from 0, and chains are searched depth first, with their steps in the "
            "order of `best_move`. If a 2-opt or 3-opt chain closes with a gain into two "
            "cycles, a second chain tries to join them. It starts from each node of the "
            "smaller cycle, or on a tie of the one without node 0. The two chains have at most "
            "five edges together. "
            f"{_in('The non-sequential move')}"
        ),
        validity="any shorter tour within five edges, if ours is shorter.",
        is_valid=_moves.is_non_sequential,
    ),
    Operation(
        name="trial",
        paper=_H + "Secs. 4.3 and 5.3",
        fields=(*_CHAIN_SEARCH, schema.flag("non_sequential"), _KNOWN, _STRICT, TRACE),
        answer=_moves.trial_output,
        returns=(
            "This makes one trial from `tour`, with pi = 0 and the precision 1. By rule 1 of "
            "Sec. 4.2, no edge of `best_tour` may be x1. If that is empty, any edge may. "
            "`known` holds the known local optima.\n\n"
            "`gains` lists the gain of each kept chain and each non-sequential move, in order. "
            "`tour` is the trial's result in normal form, and `cost` is its cost. The trace "
            "has the events between `trial` and `local_optimum`, without those two. "
            f"{_in('A trial')}"
        ),
        validity="as for `chain`.",
        is_valid=_moves.is_no_longer,
    ),
    Operation(
        name="initial_tour",
        paper=_H + "Sec. 4.4",
        fields=(*_SEARCH, schema.SEED),
        answer=_moves.initial_tour_output,
        returns=(
            "This builds the tour from which a trial starts. The input `tour` is the best tour "
            "so far. The request has no alphas, so an edge counts as having alpha 0 if its "
            "cost is even.\n\n"
            "The first node is below(n). Each further node is drawn by choice() from the last "
            "node's unchosen candidates, in list order, whose edges have alpha 0 and are in "
            "the best tour. If there are none, it is drawn from all its unchosen candidates, "
            "or failing that from the waiting list. That list begins as 0, ..., n-1, and when "
            "a node is chosen, the last entry takes its place. The output `tour` lists the "
            "nodes in the order in which they were chosen."
        ),
        validity="any tour that these rules allow.",
        is_valid=_moves.is_initial_tour,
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
        problem_fields=[schema.costs(1, symmetric=False), schema.optional(_FIXED_EDGES, [])],
        build=_with_fixed_edges,
        usual=_LKH,
        rules=f"{_in('A run of lkh')} {_HINTS}",
        largest=16,
        cases=60,
        narrowed=[_MOVE_TYPE, schema.integer("max_candidates", 1, 30, _LKH["max_candidates"])],
        added={
            "alpha_below": (0, 3),
            "patience": (1, 3),
            "last_penalties": None,
            "strict_pruning": None,
        },
        optional=_OPTIONS_OF_LKH,
    ),
    whole(
        name="lk",
        algorithm="lk",
        kind="tsp",
        problem_fields=[schema.costs(1), schema.optional(_FIXED_EDGES, [])],
        build=_with_fixed_edges,
        usual={
            "max_trials": (1, 4),
            "neighbours": (2, 5),
            "reduction": (0, 2),
            "non_sequential": None,
        },
        rules=_in("A run of lk"),
        largest=20,
        cases=60,
        added={"close_up": None},
    ),
    _baseline(
        "nn",
        "It starts at node (seed - 1) mod n; ties go to the lowest node. Up to three nodes give "
        "0, 1, 2.",
    ),
    _baseline("2opt", "From `nn`'s tour. " + _in("The baselines")),
    _baseline("3opt", "From `nn`'s tour. " + _in("The baselines")),
)
