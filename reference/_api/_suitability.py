"""Warnings for a solve that can be carried out, but will not do what its caller hopes for."""

from __future__ import annotations

import warnings

from reference.catalog import Algorithm
from reference.core._shortcuts import find_shortcut
from reference.core.errors import InputWarning
from reference.core.problems import Orienteering, Problem

_CALLER_OF_SOLVE = 4  # frames up the stack


def warn_if_jobs_are_idle(runs: int, jobs: int) -> None:
    """Jobs share out whole runs. No algorithm spreads a single run over several processes."""
    if runs == 1 and jobs > 1:
        advice = f"ask for {jobs} runs as well, and get the best of them in about the same time"
        warning = InputWarning(f"a single run cannot use {jobs} jobs; {advice}")
        warnings.warn(warning, stacklevel=_CALLER_OF_SOLVE)


def warn_if_unsuited(algorithm: Algorithm, problem: Problem, instance: str | None = None) -> None:
    """Warn if the algorithm inserts single vertices, where several may fit although none does."""
    if not (algorithm.inserts_singly and isinstance(problem, Orienteering)):
        return
    shortcut = find_shortcut(problem)
    if shortcut is None:
        return
    i, _, j = shortcut
    a, v, b = (problem.node_labels[node] for node in shortcut)
    if problem.costs.cost(i, j) == problem.costs.missing:
        finding = f"edges are missing, such as that from {a} to {b}"
    else:
        finding = f"the costs break the triangle inequality: {a} to {b} is shorter by way of {v}"
    cause = f"{finding}; {algorithm.name} inserts one node at a time and can miss far better routes"
    warning = InputWarning(f"{cause}, so use the algorithm auto", instance)
    warnings.warn(warning, stacklevel=_CALLER_OF_SOLVE)
