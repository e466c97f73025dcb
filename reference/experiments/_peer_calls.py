"""How each peer library is called. This runs in the peer's own process, and counts in its time."""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from reference.core.costs import Costs
from reference.core.metrics import Euclidean

NOT_INSTALLED = 3  # the exit status
_LARGEST_ELKAI_COST = 10**7  # a cost times its precision must fit into 32 bits
_LEAST_SECONDS = 0.001  # for a peer whose deadline has passed


class Effort(NamedTuple):
    """`runs` and `trials` are for elkai. `deadline` is a time of day, for those that take one."""

    runs: int
    trials: int
    deadline: float | None = None

    def seconds_left(self) -> float:
        assert self.deadline is not None
        return max(_LEAST_SECONDS, self.deadline - time.time())


def tour_by(
    peer: str, costs: Costs, tsplib: Sequence[str], effort: Effort
) -> tuple[list[int], int | None]:
    """The tour, with nodes from 0, and its cost if the peer states one. Raises `ImportError`."""
    if peer == "elkai":
        return _by_elkai(costs, tsplib, effort), None
    if peer == "fast-tsp":
        find_tour = import_module("fast_tsp").find_tour
        matrix = _matrix(costs)
        limit = [] if effort.deadline is None else [effort.seconds_left()]
        return list(map(int, find_tour(matrix, *limit))), None
    solve = import_module("python_tsp.heuristics").solve_tsp_lin_kernighan
    tour, length = solve(import_module("numpy").array(_matrix(costs)))
    return list(map(int, tour)), int(length)


def _by_elkai(costs: Costs, tsplib: Sequence[str], effort: Effort) -> list[int]:
    solve_problem = import_module("elkai._elkai").solve_problem
    _, largest = costs.span()
    if largest > _LARGEST_ELKAI_COST or costs.scale != 1:
        sys.exit("costs are too large for elkai")
    settings = f"RUNS = {effort.runs}\nMAX_TRIALS = {effort.trials}\n"
    if effort.deadline is not None:
        settings += f"TIME_LIMIT = {effort.seconds_left():.3f}\n"
    found = solve_problem(settings + "PROBLEM_FILE = :stdin:\n", "\n".join(tsplib))
    return [int(node) - 1 for node in found]


def _matrix(costs: Costs) -> Any:
    """All costs. Our own loops would take seconds of the peer's time, so NumPy helps if it can."""
    if type(costs) is Euclidean and find_spec("numpy"):
        numpy = import_module("numpy")
        dx = numpy.subtract.outer(costs.x, costs.x)
        dy = numpy.subtract.outer(costs.y, costs.y)
        return (numpy.sqrt(dx * dx + dy * dy) + 0.5).astype("int64")
    return [costs.row(i) for i in range(costs.n)]
