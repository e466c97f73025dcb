"""The options of a problem as our files state them: the command's flags, with nodes by name."""

from __future__ import annotations

from reference.core.problems import Orienteering, PathDissimilarity, Problem, TourProblem


def options_of(problem: Problem) -> dict[str, object]:
    options: dict[str, object] = {}
    if problem.start is not None:
        options["start"] = problem.node_labels[problem.start]
    if problem.end is not None:
        options["end"] = problem.node_labels[problem.end]
    if isinstance(problem, TourProblem) and problem.open:
        options["open"] = True
    if isinstance(problem, Orienteering):
        options["max_length"] = problem.max_length
        options["visit_cost"] = problem.visit_cost
    if isinstance(problem, PathDissimilarity):
        options["paths"] = problem.paths
    return options


def stated_options(problem: Problem) -> dict[str, object]:
    """The options that ask something of a solution. A visit cost of 0 asks nothing."""
    options = {key: value for key, value in options_of(problem).items() if value is not None}
    if options.get("visit_cost") == 0:
        del options["visit_cost"]
    return options
