"""Everything the modified algorithm does once, before its runs: penalties, bound, candidates.

1. Find a minimum 1-tree of the complete graph.
2. Run the ascent, for penalties pi that make the 1-tree more like a tour. To be quick, the ascent
   looks only at a sparse graph of each node's 50 alpha-nearest edges.
3. Find the minimum 1-tree of the complete graph under those penalties. It gives the lower bound.
4. Take each node's five alpha-nearest edges under that 1-tree as its candidates. On request, those
   whose alpha is not below a given bound are dropped.

Steps 1, 3 and 4 look at all pairs of nodes, and so take quadratic time.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from reference.core import events
from reference.core.budget import OutOfTime
from reference.core.context import Context
from reference.core.costs import Costs, Edge
from reference.tsp.ascent import first_period, subgradient_optimization
from reference.tsp.candidates import Ranked, alpha_nearest, nodes_of, with_alpha_below
from reference.tsp.constraints import Constrained, usable
from reference.tsp.one_tree import (
    OneTree,
    SparseGraph,
    Transformed,
    minimum_one_tree,
    sparse_one_tree,
)
from reference.tsp.parameters import LkhParameters

_PREPROCESSING_SHARE = 0.5  # of a time limit
_ASCENT_SHARE = 0.5  # of what is left of that, so that the last 1-tree and the candidates get time
_MOST_ASCENTS = 10
_TOLERATED_LOSS_PERCENT = 1  # of an ascent's gain, when the complete graph is looked at again


@dataclass
class Preprocessed:
    """Penalties and candidates. `tree` is the minimum 1-tree under them, if there was time.

    If `pi` are the ascent's last penalties and not its best, `bound` is the lower bound that the
    best gave, in the units of the costs. Otherwise it is None, and `tree` gives the bound.
    """

    pi: list[int]
    candidates: Ranked
    tree: OneTree | None = None
    bound: int | None = None


def preprocess(
    costs: Costs,
    parameters: LkhParameters,
    context: Context,
    pi: list[int] | None = None,
    candidates: Ranked | None = None,
    both_ways: bool = False,
) -> Preprocessed:
    """Helsgaun 2000, Sec. 4.1: the penalties and the candidates, except those that are given.

    The quadratic steps get at most half of a time limit. If that is too little, the nearest
    neighbours stand in. Raises OutOfTime if even they cannot be found. With `both_ways`, an edge
    that is a candidate at one of its ends becomes one at the other too.
    """
    p = parameters
    by_alpha = p.candidates == "alpha"
    ascends = pi is None and by_alpha and p.subgradient
    # A node may have two fixed edges. They rank first, but are of no use as candidates.
    k = p.max_candidates + 2 if isinstance(costs, Constrained) else p.max_candidates
    k = min(k, costs.n - 1)

    # Each of these keeps its last value if time runs out.
    D = Transformed(costs, pi or [0] * costs.n, p.precision)
    tree = None
    bound = None
    ranked: Ranked = []
    favoured: list[Edge] = []  # edges that are known to have alpha 0 under D

    limited = context.with_share(_PREPROCESSING_SHARE)
    with suppress(OutOfTime):
        context.phase("1-tree")
        if ascends and isinstance(costs, Constrained):
            first_pi, favoured = costs.head_start(limited.budget)
            D = Transformed(costs, [p.precision * value for value in first_pi], p.precision)
        tree = minimum_one_tree(D, limited.budget)
        if ascends:
            pi_before = D.pi
            D, tree, bound = _optimise_penalties(D, tree, p, limited)
            if D.pi != pi_before:
                favoured = []
        context.phase("candidates")
        if candidates is None and by_alpha:
            ranked = alpha_nearest(tree, D, k, limited.budget)
            if p.alpha_below:
                ranked = with_alpha_below(ranked, p.precision * p.alpha_below)

    if candidates is None:
        ranked = ranked or _nearest(costs, k, tree, context)
        _put_first(favoured, ranked)
        candidates = _first_usable(ranked, costs, p.max_candidates)
    if both_ways:
        candidates = _at_both_ends(candidates)
    if context.trace:
        context.trace.emit(events.CANDIDATES, nodes_of(candidates))
    return Preprocessed(list(D.pi), candidates, tree, bound)


def _nearest(costs: Costs, k: int, tree: OneTree | None, context: Context) -> Ranked:
    """Each node's k nearest neighbours, with a stand-in for their alphas.

    The initial tour asks of an alpha only whether it is 0. That holds for the edges of the 1-tree,
    and is taken to hold for all if there is no 1-tree.
    """

    def alpha(i: int, j: int) -> int:
        return 0 if tree is None or tree.has(i, j) else 1

    nearest = costs.nearest(k, context.budget)
    return [[(j, alpha(i, j)) for j in row] for i, row in enumerate(nearest)]


def _put_first(edges: list[Edge], ranked: Ranked) -> None:
    """Make each of these edges the first at both of its ends, with alpha 0."""
    for a, b in edges:
        for i, j in ((a, b), (b, a)):
            others = [(node, alpha) for node, alpha in ranked[i] if node != j]
            ranked[i] = [(j, 0), *others]


def _first_usable(ranked: Ranked, costs: Costs, count: int) -> Ranked:
    """For each node, the first `count` of its edges that a move may add."""
    rows = [[(j, alpha) for j, alpha in row if usable(costs, i, j)] for i, row in enumerate(ranked)]
    return [row[:count] for row in rows]


def _at_both_ends(ranked: Ranked) -> Ranked:
    """After its own candidates, a node gets the nodes that have it as one, by ascending alpha."""
    listed = [set(row) for row in nodes_of(ranked)]
    added: Ranked = [[] for _ in ranked]
    for i, row in enumerate(ranked):
        for j, alpha in row:
            if i not in listed[j]:
                listed[j].add(i)
                added[j].append((i, alpha))
    return [own + sorted(more, key=lambda entry: entry[1]) for own, more in zip(ranked, added)]


def ascent_graph(
    tree: OneTree, D: Transformed, k: int, context: Context, earlier: SparseGraph | None = None
) -> SparseGraph:
    """Helsgaun 2000, Sec. 5.4: the sparse graph of each node's k alpha-nearest edges.

    It also has the 1-tree's edges, which keep it connected, and those of an `earlier` graph.
    """
    neighbours = nodes_of(alpha_nearest(tree, D, k, context.budget))
    for i, j in tree.edges():
        neighbours[i].append(j)
    if earlier is not None:
        for i, nodes in enumerate(earlier.nodes):
            neighbours[i] += nodes
    return SparseGraph.of(neighbours, D.costs, D.precision)


def _optimise_penalties(
    D: Transformed, tree: OneTree, p: LkhParameters, context: Context
) -> tuple[Transformed, OneTree, int | None]:
    """Helsgaun 2000, Sec. 5.4: the ascent in a sparse graph, between two complete 1-trees.

    `tree` is the minimum 1-tree under D. Returns the same pair for the penalties that the search
    is to use, and the `bound` of `Preprocessed`.
    """
    period = p.initial_period or first_period(D.n)
    best_D, best_tree = D, tree
    graph = None
    for _ in range(_MOST_ASCENTS):
        graph = ascent_graph(tree, D, p.ascent_candidates, context, graph)
        context.phase("ascent")
        limited = context.with_share(_ASCENT_SHARE)
        pi, last_pi = subgradient_optimization(
            graph, best_D.pi, p.precision, period, limited, p.patience
        )
        D = Transformed(D.costs, pi, p.precision)
        tree = minimum_one_tree(D, context.budget)

        gained = tree.w(pi) - best_tree.w(best_D.pi)
        if gained >= 0:
            best_D, best_tree = D, tree
        # Departs: if the complete graph takes back over 1% of what the ascent gained, the sparse
        # graph lacked edges that matter. It gets the new alpha-nearest, and the ascent is repeated.
        lost = sparse_one_tree(graph, pi).w(pi) - tree.w(pi)
        if 100 * lost <= _TOLERATED_LOSS_PERCENT * max(gained, 0) or context.budget.cut:
            break

    # Departs: if the best penalties are all 0, the search gets the last ones. On a leaper's board
    # w(0) is already the maximum. All leaps then cost the same, and no gain can steer the search.
    if p.last_penalties and not any(best_D.pi) and not context.budget.cut:
        D = Transformed(D.costs, last_pi, p.precision)
        return D, minimum_one_tree(D, context.budget), best_D.bound(best_tree)
    return best_D, best_tree, None
