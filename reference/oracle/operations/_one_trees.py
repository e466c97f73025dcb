"""Helsgaun's 1-trees, alphas, candidates and ascent: our answers, and which others are valid."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.oracle import schema
from reference.oracle.operations.whole import matrix
from reference.oracle.schema import Values
from reference.tsp.alpha import alpha_row, beta_rows
from reference.tsp.ascent import ascent
from reference.tsp.candidates import alpha_nearest, nodes_of
from reference.tsp.one_tree import (
    OneTree,
    SparseGraph,
    Transformed,
    minimum_one_tree,
    sparse_one_tree,
)

FIRST_PATIENCE = 10  # of the ascent, in version 1 of the protocol


def _penalised(costs: Matrix, pi: list[int]) -> tuple[Transformed, OneTree]:
    """The costs d under the penalties pi, and their minimum 1-tree."""
    D = Transformed(matrix(costs), pi, 1)
    return D, minimum_one_tree(D, Budget())


def one_tree_output(costs: Matrix, pi: list[int]) -> Values:
    _, tree = _penalised(costs, pi)
    return _shown(tree, pi)


def _shown(tree: OneTree, pi: list[int]) -> Values:
    return {"dad": tree.dad, "special": tree.special, "second": tree.second, "w": tree.w(pi)}


def is_one_tree(given: Values, output: Values, expected: Values) -> bool:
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


def alpha_output(costs: Matrix, pi: list[int]) -> Values:
    D, tree = _penalised(costs, pi)
    return {"alpha": [alpha_row(tree, D, i, b) for i, b in beta_rows(tree)]}


def is_alpha(given: Values, output: Values, expected: Values) -> bool:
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


def candidates_output(costs: Matrix, pi: list[int], count: int) -> Values:
    D, tree = _penalised(costs, pi)
    return {"candidates": nodes_of(alpha_nearest(tree, D, count, Budget()))}


def are_candidates(given: Values, output: Values, expected: Values) -> bool:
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


def sparse_one_tree_output(costs: Matrix, pi: list[int], neighbours: Matrix) -> Values:
    graph = SparseGraph.of(neighbours, matrix(costs), precision=1)
    return _shown(sparse_one_tree(graph, pi), pi)


def is_sparse_one_tree(given: Values, output: Values, expected: Values) -> bool:
    """Judges it as a 1-tree of the complete graph, in which the other edges are far too long."""
    costs, pi = given["costs"], given["pi"]
    graph = SparseGraph.of(given["neighbours"], matrix(costs), precision=1)
    too_long = 100 * schema.LARGEST
    complete = [[too_long] * len(costs) for _ in costs]
    for i, nodes in enumerate(graph.nodes):
        for j in nodes:
            complete[i][j] = costs[i][j]
    return is_one_tree({"costs": complete, "pi": pi}, output, expected)


def can_hold_a_one_tree(neighbours: Matrix, costs: Matrix) -> bool:
    """Whether the graph is connected, and has two edges or more at each node."""
    graph = SparseGraph.of(neighbours, matrix(costs), precision=1)
    reached = [0]
    for v in reached:  # the list grows as we go
        reached += set(graph.nodes[v]) - set(reached)
    return len(reached) == len(costs) and all(len(nodes) >= 2 for nodes in graph.nodes)


def draw_neighbours(rng: Random, size: int, earlier: Values) -> Matrix:
    """A graph like the ascent's, which has the edges of the 1-tree and the alpha-nearest."""
    D, tree = _penalised(earlier["costs"], [0] * len(earlier["costs"]))
    neighbours = nodes_of(alpha_nearest(tree, D, rng.between(2, 4), Budget()))
    for i, j in tree.edges():
        if j not in neighbours[i]:
            neighbours[i].append(j)
    return neighbours


def ascent_output(
    costs: Matrix, precision: int, period: int, patience: int = FIRST_PATIENCE
) -> Values:
    n = len(costs)
    plain = matrix(costs)
    all_others = [[j for j in range(n) if j != i] for i in range(n)]
    graph = SparseGraph.of(all_others, plain, precision)
    pi = ascent(graph, [0] * n, precision, period, Context(), patience)
    tree = minimum_one_tree(Transformed(plain, pi, precision), Budget())
    return {"pi": pi, "w": tree.w(pi)}


def is_ascent(given: Values, output: Values, expected: Values) -> bool:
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
