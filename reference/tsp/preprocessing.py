"""Everything the modified algorithm does once, before its runs: penalties, bound, candidates."""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core.budget import OutOfTime
from reference.core.context import Context
from reference.core.costs import Costs
from reference.tsp.ascent import ascent, first_period
from reference.tsp.candidates import Ranked, alpha_nearest, nodes_of
from reference.tsp.one_tree import OneTree, SparseGraph, Transformed, minimum_one_tree
from reference.tsp.parameters import LkhParameters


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
    try:
        context.phase("1-tree")
        tree = minimum_one_tree(D, quadratic.budget)
        if pi is None and p.candidates == "alpha" and p.subgradient:
            D, tree = _optimise_penalties(D, tree, p, quadratic)
        context.phase("candidates")
        if candidates is None and p.candidates == "alpha":
            candidates = alpha_nearest(tree, D, p.max_candidates, quadratic.budget)
    except OutOfTime:
        pass
    if candidates is None:
        nearest = costs.nearest(p.max_candidates, context.budget)
        # Sec. 4.4 asks of a candidate's alpha only whether it is 0.
        candidates = [
            [(j, 0 if tree is None or tree.has(i, j) else 1) for j in row]
            for i, row in enumerate(nearest)
        ]
    if context.trace:
        context.trace.emit(events.CANDIDATES, nodes_of(candidates))
    return Preprocessed(list(D.pi), candidates, tree)


def ascent_graph(tree: OneTree, D: Transformed, k: int, context: Context) -> SparseGraph:
    """Helsgaun 2000, Sec. 5.4: each node's k alpha-nearest edges, and the 1-tree's own."""
    neighbours = nodes_of(alpha_nearest(tree, D, k, context.budget))
    for i, j in tree.edges():
        neighbours[i].append(j)
    return SparseGraph.of(neighbours, D.costs, D.precision)


def _optimise_penalties(
    D: Transformed, tree: OneTree, p: LkhParameters, context: Context
) -> tuple[Transformed, OneTree]:
    """Helsgaun 2000, Sec. 5.4: the first and the last 1-tree span the complete graph."""
    graph = ascent_graph(tree, D, p.ascent_candidates, context)
    context.phase("ascent")
    # Sec. 4.1, step rule 3
    period = p.initial_period or first_period(D.n)
    pi = ascent(graph, D.pi, p.precision, period, context.with_share(0.5))
    penalised = Transformed(D.costs, pi, p.precision)
    last = minimum_one_tree(penalised, context.budget)
    # Departs: penalties that help only within the sparse graph are dropped.
    return (penalised, last) if last.w(pi) >= tree.w(D.pi) else (D, tree)
