"""The checks of LKH's penalty and candidate files: the bound that they prove, and alpha values."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from reference.core.errors import InputError
from reference.core.problems import TSP, Problem
from reference.core.scaling import Number
from reference.oracle._reports import Check, Report, add_bound, plain
from reference.oracle.bounds import PenalisedTree


def verify_penalties(
    report: Report,
    problem: Problem,
    pi: Sequence[int],
    precision: int,
    stated_bound: Number | None,
    ranked: Sequence[Sequence[tuple[int, int]]] | None,
) -> None:
    """Add the bound that the penalties prove, and check a stated bound and alpha values by it."""
    if not _has_one_trees(problem):
        raise InputError(
            "penalties and candidates are checked for closed symmetric tours without fixed edges"
        )
    tree = PenalisedTree(problem.costs, pi, precision)
    bound = tree.bound()
    scale = problem.costs.scale
    proved = plain(bound / scale)
    add_bound(report, proved)
    if stated_bound is not None:
        # Every tour costs a whole number of the search's units, so the bound may be rounded up.
        holds = stated_bound <= plain(Fraction(ceil(bound), scale))
        message = f"the penalties prove {proved}; stated {stated_bound}"
        report.checks.append(Check("bound", holds, message))
    if ranked is not None:
        report.checks.append(_alpha_values(tree, ranked))


def _has_one_trees(problem: Problem) -> bool:
    """Whether the 1-trees of the problem's own costs give bounds on its tours."""
    if not isinstance(problem, TSP) or problem.open or problem.fixed_edges:
        return False
    return problem.symmetric and problem.n >= 3


def _alpha_values(tree: PenalisedTree, ranked: Sequence[Sequence[tuple[int, int]]]) -> Check:
    """Nodes count from 1 here, as they do in a candidate file."""
    wrong = tree.wrong_alpha(ranked)
    if wrong is None:
        return Check("alpha", True, f"{sum(map(len, ranked))} values")
    i, j, stated, true = wrong
    witness = {"edge": [i + 1, j + 1], "stated": stated, "true": true}
    return Check("alpha", False, f"alpha({i + 1}, {j + 1}) is {true}, not {stated}", witness)
