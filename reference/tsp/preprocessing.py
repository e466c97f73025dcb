"""Everything the modified algorithm does once, before its runs: penalties, bound, candidates."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from reference.core import events
from reference.core.budget import OutOfTime
from reference.core.context import Context
from reference.core.costs import Costs, Edge
from reference.tsp.ascent import ascent, first_period
from reference.tsp.candidates import Ranked, alpha_nearest, nodes_of
from reference.tsp.constraints import Constrained, usable
from reference.tsp.one_tree import (
    OneTree,
    SparseGraph,
    Transformed,
    minimum_one_tree,
    sparse_one_tree,
)
from reference.tsp.parameters import LkhParameters

_MOST_ASCENTS = 10


@dataclass
class Preprocessed:
    """Penalties and candidates. `tree` is the minimum 1-tree under them, if there was time."""

    pi: list[int]
    candidates: Ranked
    tree: OneTree | None = None


def preprocess(
    costs: Costs,
    parameters: LkhParameters,
    context: Context,
    pi: list[int] | None = None,
    candidates: Ranked | None = None,
) -> Preprocessed:
    """Helsgaun 2000, Sec. 4.1: candidates by alpha, after an ascent unless `pi` is given.

    The quadratic steps get at most half of a time limit. If that is too little, the nearest
    neighbours stand in. Raises OutOfTime if even they cannot be found.
    """
    p, quadratic = parameters, context.with_share(0.5)
    D, tree = Transformed(costs, pi or [0] * costs.n, p.precision), None
    k = p.max_candidates + 2 * isinstance(costs, Constrained)  # fixed edges take up no place
    ascends = pi is None and p.candidates == "alpha" and p.subgradient
    ranked: Ranked = []
    tight: list[Edge] = []
    with suppress(OutOfTime):
        context.phase("1-tree")
        if ascends and isinstance(costs, Constrained):
            first, tight = costs.head_start(quadratic.budget)
            D = Transformed(costs, [p.precision * value for value in first], p.precision)
        tree = minimum_one_tree(D, quadratic.budget)
        if ascends:
            start, (D, tree) = D, _optimise_penalties(D, tree, p, quadratic)
            tight = tight if list(start.pi) == list(D.pi) else []
        context.phase("candidates")
        if candidates is None and p.candidates == "alpha":
            ranked = alpha_nearest(tree, D, k, quadratic.budget)
    if candidates is None:
        ranked = ranked or _nearest(costs, k, tree, context)
        for i, j in [*tight, *((j, i) for i, j in tight)]:
            ranked[i] = [(j, 0), *(entry for entry in ranked[i] if entry[0] != j)]
        candidates = [
            [(j, alpha) for j, alpha in row if usable(costs, i, j)][: p.max_candidates]
            for i, row in enumerate(ranked)
        ]
    if context.trace:
        context.trace.emit(events.CANDIDATES, nodes_of(candidates))
    return Preprocessed(list(D.pi), candidates, tree)


def _nearest(costs: Costs, k: int, tree: OneTree | None, context: Context) -> Ranked:
    """Sec. 4.4 asks of a candidate's alpha only whether it is 0, which it is in the 1-tree."""
    return [
        [(j, 0 if tree is None or tree.has(i, j) else 1) for j in row]
        for i, row in enumerate(costs.nearest(k, context.budget))
    ]


def ascent_graph(
    tree: OneTree, D: Transformed, k: int, context: Context, earlier: SparseGraph | None = None
) -> SparseGraph:
    """Helsgaun 2000, Sec. 5.4: each node's k alpha-nearest edges, and the 1-tree's own."""
    neighbours = nodes_of(alpha_nearest(tree, D, k, context.budget))
    for i, j in tree.edges():
        neighbours[i].append(j)
    for i, nodes in enumerate(earlier.nodes if earlier else ()):
        neighbours[i] += nodes
    return SparseGraph.of(neighbours, D.costs, D.precision)


def _optimise_penalties(
    D: Transformed, tree: OneTree, p: LkhParameters, context: Context
) -> tuple[Transformed, OneTree]:
    """Helsgaun 2000, Sec. 5.4: the first and the last 1-tree span the complete graph."""
    best, graph = (D, tree), None
    # Sec. 4.1, step rule 3
    period = p.initial_period or first_period(D.n)
    for _ in range(_MOST_ASCENTS):
        graph = ascent_graph(tree, D, p.ascent_candidates, context, graph)
        context.phase("ascent")
        pi = ascent(graph, best[0].pi, p.precision, period, context.with_share(0.5))
        D = Transformed(D.costs, pi, p.precision)
        tree = minimum_one_tree(D, context.budget)
        gained = tree.w(pi) - best[1].w(best[0].pi)
        lost = sparse_one_tree(graph, pi).w(pi) - tree.w(pi)
        if gained >= 0:
            best = D, tree
        # Departs: if the complete graph takes back over 1% of what the ascent gained, the sparse
        # graph lacked edges that matter. It gets the new alpha-nearest, and the ascent is repeated.
        if 100 * lost <= max(gained, 0) or context.budget.cut:
            break
    return best
