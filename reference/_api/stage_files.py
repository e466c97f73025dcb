"""Penalties and candidates, between the nodes of LKH's files and the nodes of our search.

They differ for an asymmetric problem of n cities. LKH leaves city i at node i and enters it at node
n + i, and our search does the reverse. So the two halves of the nodes change places on the way in
and on the way out. The first release wrote its files without that exchange. Nothing in a file names
its order, so we take the order that fits the costs.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from reference.core.budget import Budget
from reference.core.costs import Costs
from reference.formats import lkh_files
from reference.formats._node_records import candidate_file
from reference.formats.output import write_lines
from reference.formats.text import Source
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.candidates import Ranked
from reference.tsp.constraints import Constrained, usable
from reference.tsp.one_tree import Transformed, minimum_one_tree

_T = TypeVar("_T")

_ALPHA_OF_A_FIXED_EDGE = -(2**31)  # LKH lists these edges first among the candidates
_OLD_ORDER = "read in the order of our first release, which enters city i at node i, unlike LKH"


def penalties_in(source: Source, costs: Costs, precision: int, budget: Budget) -> list[int]:
    """The penalties of a file. Of the two orders, the one with the higher bound is taken."""
    as_listed = lkh_files.read_penalties(source, costs.n)
    if not isinstance(costs, JonkerVolgenant):
        return as_listed

    def bound(pi: list[int]) -> int:
        return minimum_one_tree(Transformed(costs, pi, precision), budget).w(pi)

    exchanged = _exchanged(as_listed)
    if bound(as_listed) > bound(exchanged):
        source.warn(f"{_OLD_ORDER}: that gives the higher bound")
        return as_listed
    return exchanged


def candidates_in(source: Source, costs: Costs, budget: Budget, is_part: bool) -> Ranked:
    """The candidates of a file that a move may add. A part of a union need not list every node."""
    ranked, roots = candidate_file(source, costs.n, is_part)
    if isinstance(costs, JonkerVolgenant):
        if _has_old_order(ranked, roots, costs, budget):
            source.warn(_OLD_ORDER)
        else:
            ranked = _exchanged_candidates(ranked)
    return [[(j, alpha) for j, alpha in row if usable(costs, i, j)] for i, row in enumerate(ranked)]


def _has_old_order(
    ranked: Ranked, roots: list[int], costs: JonkerVolgenant, budget: Budget
) -> bool:
    """LKH lists the edge between a city's two nodes, and the first release never did.

    That release's tree always grew from the first node. In a file that neither of the two wrote as
    it stands, the costs decide: the wrong order turns every arc round.
    """
    if any(j == _twin(i, costs.n) for i, row in enumerate(ranked) for j, _ in row):
        return False
    if roots == [0]:
        return True
    # Under these penalties an arc's length is how much dearer it is than an assignment needs.
    pi, _ = costs.head_start(budget)

    def lengths(candidates: Ranked) -> tuple[int, int]:
        """Of all arcs and, for files that list every arc, of those with alpha 0."""
        arcs = [
            (costs.base.cost(i, j) + pi[i] + pi[j], alpha)
            for i, row in enumerate(candidates)
            for j, alpha in row
            if costs.allows(i, j)
        ]
        return sum(d for d, _ in arcs), sum(d for d, alpha in arcs if alpha == 0)

    return lengths(ranked) < lengths(_exchanged_candidates(ranked))


def write_penalties(path: str, costs: Costs, pi: list[int]) -> None:
    if isinstance(costs, JonkerVolgenant):
        pi = _exchanged(pi)
    write_lines(path, lkh_files.penalty_lines(pi))


def write_candidates(path: str, costs: Costs, ranked: Ranked, dad: list[int]) -> None:
    if isinstance(costs, Constrained):
        fixed = [[(j, _ALPHA_OF_A_FIXED_EDGE) for j in partners] for partners in costs.fixed]
        ranked = [first + others for first, others in zip(fixed, ranked)]
    if isinstance(costs, JonkerVolgenant):
        ranked = _exchanged_candidates(ranked)
        dad = [v if v < 0 else _twin(v, costs.n) for v in _exchanged(dad)]  # the root has none
    write_lines(path, lkh_files.candidate_lines(ranked, dad))


def _twin(node: int, nodes: int) -> int:
    """The other node of the same city."""
    return (node + nodes // 2) % nodes


def _exchanged(by_node: Sequence[_T]) -> list[_T]:
    return [by_node[_twin(v, len(by_node))] for v in range(len(by_node))]


def _exchanged_candidates(ranked: Ranked) -> Ranked:
    return [[(_twin(j, len(ranked)), alpha) for j, alpha in row] for row in _exchanged(ranked)]
