"""The best solutions of a case: by a dynamic programme, by branch and bound, or as planted.

A solver's answer is only ever compared with a solution that is checked to be feasible. So a mistake
here could let a poor answer pass, but could not make a good one fail.
"""

from __future__ import annotations

import time
from dataclasses import replace

from reference._api.solving import solve
from reference.core import feasibility
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.problems import TSP
from reference.exact._branching import branch_and_bound
from reference.oracle.blackbox._cases import Case
from reference.tsp.assignment import assignment

PLANTED_FROM = 4  # nodes of a tour; the families promise nothing of shorter ones

# Up to these numbers of nodes, a dynamic programme takes some hundredths of a second.
_QUICK_UP_TO = {"tsp": 12, "atsp": 12, "gtsp": 12, "motsp": 8, "orienteering": 10}
_MOST_CLUSTERS = 8  # with which the GTSP is quick for many more nodes
_MOST_CLUSTERED_NODES = 40

_BRANCHING_UP_TO = 40  # nodes
_SECONDS_TO_BRANCH = 2


def with_best(case: Case, is_thorough: bool) -> Case:
    """The case with the best solutions that are quick to find, or if thorough within seconds."""
    problem = case.problem
    known = [tour for tour in case.best if feasibility.fault(problem, [tour]) is None]
    if case.is_proved and known == case.best:
        return case
    has_few_clusters = 0 < len(case.clusters) <= _MOST_CLUSTERS and case.n <= _MOST_CLUSTERED_NODES
    if case.n <= _QUICK_UP_TO[case.kind] or has_few_clusters:
        result = solve(problem, "exact")
        tours = [point.tour for point in result.front or ()] or [result.tour]
        return replace(case, best=[list(tour) for tour in tours if tour], is_proved=True)
    if is_thorough and isinstance(problem, TSP) and case.n <= _BRANCHING_UP_TO:
        return _by_branching(case, problem)
    return replace(case, best=known, is_proved=False)


def _by_branching(case: Case, problem: TSP) -> Case:
    first = solve(problem, "auto", {"effort": 5}).tour
    budget = Budget(time.monotonic, time.monotonic() + _SECONDS_TO_BRANCH)
    start = None if first is None else list(first)
    tour, _, is_proved = branch_and_bound(problem, start, Context(budget=budget), assignment)
    if tour is None or feasibility.fault(problem, [tour]):
        return case
    return replace(case, best=[tour], is_proved=is_proved)
