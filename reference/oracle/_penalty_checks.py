"""The checks of LKH's penalty and candidate files: the bound that they prove, and alpha values."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from reference.core.costs import Costs
from reference.core.errors import InputError, InputWarning
from reference.core.problems import TSP, Problem
from reference.core.scaling import Number
from reference.oracle._reports import Check, Report, add_bound, plain
from reference.oracle.bounds import PenalisedTree

_Ranked = Sequence[Sequence[tuple[int, int]]]


def verify_penalties(
    report: Report,
    problem: Problem,
    pi: Sequence[int],
    precision: int,
    stated_bound: Number | None,
    ranked: _Ranked | None,
) -> None:
    """Add the bound that the penalties prove, and check a stated bound and alpha values by it.

    For an asymmetric problem, `pi` and `ranked` have two nodes for each city, as in LKH's files.
    """
    check_has_one_trees(problem)
    is_doubled = len(pi) == 2 * problem.n
    if is_doubled:
        doubled = _Doubled(problem.costs, pi)
        tree = _tree_in_lkhs_order(doubled, pi, precision, ranked)
        bound = tree.bound() + problem.n * doubled.M
    elif problem.costs.symmetric:
        tree = PenalisedTree(problem.costs, pi, precision)
        bound = tree.bound()
    else:
        raise InputError("an asymmetric problem has two penalties for each city")
    scale = problem.costs.scale
    proved = plain(bound / scale)
    add_bound(report, proved)
    if stated_bound is not None:
        # Every tour costs a whole number of the search's units, so the bound may be rounded up.
        holds = stated_bound <= plain(Fraction(ceil(bound), scale))
        message = f"the penalties prove {proved}; stated {stated_bound}"
        report.checks.append(Check("bound", holds, message))
    if ranked is not None:
        check = _alpha_values_of_arcs if is_doubled else _alpha_values
        report.checks.append(check(tree, ranked))


def check_has_one_trees(problem: Problem) -> None:
    """Refuse a problem if the 1-trees of its own costs give no bounds on its tours."""
    if not isinstance(problem, TSP) or problem.open or problem.fixed_edges or problem.n < 3:
        raise InputError(
            "penalties and candidates are checked for closed tours without fixed edges"
        )


def _alpha_values(tree: PenalisedTree, ranked: _Ranked) -> Check:
    """Nodes count from 1 here, as they do in a candidate file."""
    wrong = tree.wrong_alpha(ranked)
    if wrong is None:
        return Check("alpha", True, f"{sum(map(len, ranked))} values")
    i, j, stated, true = wrong
    witness = {"edge": [i + 1, j + 1], "stated": stated, "true": true}
    return Check("alpha", False, f"alpha({i + 1}, {j + 1}) is {true}, not {stated}", witness)


class _Doubled(Costs):
    """Directed costs as LKH makes them symmetric: a tour leaves city i at i and enters at n + i.

    The edge between a city's two nodes costs -M, and one between two exits or two entrances +M. M
    is so large that, even under `pi`, a minimum tree has all of the first and none of the second.
    """

    def __init__(self, directed: Costs, pi: Sequence[int]) -> None:
        self.n = 2 * directed.n
        self.directed = directed
        self.M = directed.overwhelming() + 4 * max(map(abs, pi))

    def cost(self, i: int, j: int) -> int:
        cities = self.directed.n
        low, high = min(i, j), max(i, j)
        if high == low + cities:
            return -self.M
        if low < cities <= high:
            return self.directed.cost(low, high - cities)
        return 0 if i == j else self.M


def _tree_in_lkhs_order(
    costs: _Doubled, pi: Sequence[int], precision: int, ranked: _Ranked | None
) -> PenalisedTree:
    """Our first release exchanged the two halves of the nodes. The higher bound tells the order.

    If both orders give the same bound, the alpha values may still tell.
    """
    cities = costs.n // 2
    as_listed = PenalisedTree(costs, pi, precision)
    exchanged = PenalisedTree(costs, [*pi[cities:], *pi[:cities]], precision)
    is_old = exchanged.bound() > as_listed.bound()
    if ranked is not None and exchanged.bound() == as_listed.bound():
        is_old = _fits(exchanged, ranked) and not _fits(as_listed, ranked)
    if is_old:
        _warn_of_old_order("penalties")
        return exchanged
    return as_listed


def _readings(ranked: _Ranked) -> list[_Ranked]:
    """The arcs as they are listed and, if our first release may have written them, exchanged.

    LKH lists the edge within a city too, with a mark for its alpha. That release never did.
    """
    n = len(ranked)
    twin = [(v + n // 2) % n for v in range(n)]
    arcs = [[(j, alpha) for j, alpha in row if j != twin[i]] for i, row in enumerate(ranked)]
    if sum(map(len, arcs)) < sum(map(len, ranked)):
        return [arcs]
    return [arcs, [[(twin[j], alpha) for j, alpha in arcs[v]] for v in twin]]


def _fits(tree: PenalisedTree, ranked: _Ranked) -> bool:
    return any(tree.wrong_alpha(arcs) is None for arcs in _readings(ranked))


def _alpha_values_of_arcs(tree: PenalisedTree, ranked: _Ranked) -> Check:
    as_listed, *others = [_alpha_values(tree, arcs) for arcs in _readings(ranked)]
    if as_listed.passed or not others:
        return as_listed
    (exchanged,) = others
    if exchanged.passed:
        _warn_of_old_order("candidates")
        return exchanged
    message = f"{as_listed.message}; in our first release's order, a value is wrong as well"
    return Check("alpha", False, message, as_listed.witness)


def _warn_of_old_order(what: str) -> None:
    cause = f"the {what} are read in the order of our first release, which enters city i at node i"
    warnings.warn(InputWarning(f"{cause}, unlike LKH"), stacklevel=1)
