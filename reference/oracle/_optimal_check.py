"""Puts what `_optimality.py` finds into a report: the gap to a bound, and the check `optimal`."""

from __future__ import annotations

import time

from reference.core import feasibility
from reference.core.errors import printable
from reference.core.problems import GTSP, TSP, Problem
from reference.core.scaling import Number, in_user_units
from reference.formats._options import options_of
from reference.formats.solutions import Claim
from reference.oracle._optimality import Verdict, judge, quick_bound
from reference.oracle._reports import Check, Report, Witness, add_bound, plain, undecided, which

_MOST_NODES_IN_A_MESSAGE = 200


def add_gap(report: Report, problem: Problem) -> int | None:
    """Add a tour's gap to the quick bound, or why it has none. Returns the bound, as an integer."""
    if not isinstance(problem, (TSP, GTSP)):
        return None
    bound = quick_bound(problem)
    if isinstance(bound, str):
        report.measures["lower_bound_left_out"] = bound
        return None
    add_bound(report, in_user_units(bound, problem.costs.scale))
    return bound


def add_optimal(report: Report, problem: Problem, claims: list[Claim], seconds: Number) -> None:
    """Add the check, and the gap that remains after it. The quick bound uses up seconds too."""
    started = time.monotonic()
    quick = add_gap(report, problem)
    seconds_left = max(0, seconds - (time.monotonic() - started))
    verdict = judge(problem, [claim.paths for claim in claims], seconds_left)
    report.checks.append(_check_of(verdict, problem, claims))
    if verdict.bound is not None and (quick is None or verdict.bound > quick):
        add_bound(report, in_user_units(verdict.bound, problem.costs.scale))


def _check_of(verdict: Verdict, problem: Problem, claims: list[Claim]) -> Check:
    if verdict.is_optimal is None:
        return Check("optimal", False, f"could not tell: {verdict.reason}", decided=False)
    if verdict.is_optimal:
        for costs in feasibility.all_costs(problem):
            if costs.alteration:
                return undecided("optimal", costs.alteration)
        return Check("optimal", True, verdict.reason)
    message, witness = _shown(problem, verdict.better, claims[verdict.beaten].paths)
    return Check("optimal", False, which(verdict.beaten + 1, claims) + message, witness)


def _shown(
    problem: Problem, better: feasibility.Paths, beaten: feasibility.Paths
) -> tuple[str, Witness]:
    """A better solution in words, and as a witness. Saved as JSON, that is a solution file."""
    values = feasibility.objectives(problem, better)
    named = [[problem.node_labels[v] for v in path] for path in better]
    witness: Witness = {"options": options_of(problem)}
    if isinstance(problem, (TSP, GTSP)):
        (given,) = feasibility.objectives(problem, beaten)
        witness.update(tour=named[0], cost=plain(values[0]), gain=plain(given - values[0]))
        message = f"a tour of cost {witness['cost']} is shorter by {witness['gain']}"
    else:
        point: Witness = {"objectives": list(map(plain, values))}
        point.update({"paths": named} if len(named) > 1 else {"tour": named[0]})
        witness["front"] = [point]
        message = f"a solution with the objectives {point['objectives']} is better"
    if sum(map(len, named)) <= _MOST_NODES_IN_A_MESSAGE:
        message += ": " + " / ".join(" ".join(map(str, path)) for path in named)
    return printable(message), witness
