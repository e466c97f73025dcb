"""solve. It prints nothing, writes no file and leaves Python's `random` alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import SimpleNamespace
from typing import Callable

from reference import catalog
from reference._api.runs import Settings, run
from reference._api.values import listed, number, whole
from reference._api.variants import check_solvable, configure
from reference.core.context import Listener
from reference.core.errors import InputError
from reference.core.events import Tracer
from reference.core.feasibility import fault
from reference.core.parameters import parse_parameters
from reference.core.problems import PathDissimilarity, Problem, TourProblem
from reference.core.results import Result
from reference.core.scaling import Number


def solve(
    problem: Problem,
    algorithm: str = "auto",
    parameters: Mapping[str, object] | None = None,
    *,
    seed: int = 1,
    runs: int = 1,
    jobs: int = 1,
    time_limit: float | None = None,
    target: Number | None = None,
    initial: Sequence[int] | None = None,
    open: bool = False,
    start: int | None = None,
    end: int | None = None,
    trace: Tracer | None = None,
    listener: Listener | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Solve the problem. Without a time limit or `stop`, the result depends on the seed alone.

    `open`, `start` and `end` are passed to `configure`. The search ends, with its best result so
    far, as soon as `stop()` is true.
    """
    problem = configure(problem, open=open, start=start, end=end)
    chosen = catalog.find(str(algorithm), problem.kind)
    settings = checked_settings(problem, seed, runs, jobs, time_limit, target, initial)
    # Algorithms ask `if trace`, which a tracer that is also an empty list would fail.
    settings.trace = None if trace is None else SimpleNamespace(emit=trace.emit)
    settings.listener, settings.stop = listener, stop or settings.stop
    return run(problem, chosen, parse_parameters(chosen.parameters, parameters or {}), settings)


def checked_settings(
    problem: Problem,
    seed: int,
    runs: int,
    jobs: int,
    time_limit: float | None,
    target: Number | None,
    initial: Sequence[int] | None,
) -> Settings:
    check_solvable(problem)
    if time_limit is not None and number(time_limit, "the time limit") < 0:
        raise InputError("the time limit must not be negative")
    return Settings(
        seed=whole(seed, "the seed", 0, 2**32 - 1),
        runs=whole(runs, "the number of runs", 1, 10**6),
        jobs=whole(jobs, "the number of jobs", 1, 1024),
        time_limit=None if time_limit is None else float(time_limit),
        target=None if target is None else number(target, "the target"),
        initial=None if initial is None else checked_initial(problem, initial),
    )


def checked_initial(problem: Problem, initial: Sequence[int]) -> list[int]:
    """A closed tour may begin anywhere, and any tour may use missing edges."""
    if isinstance(problem, PathDissimilarity):
        raise InputError("path dissimilarity takes no initial solution")
    nodes = [
        whole(v, "a node of the initial tour", 0, problem.n - 1) for v in listed(initial, "initial")
    ]
    if isinstance(problem, TourProblem) and not problem.open and problem.start in nodes:
        place = nodes.index(problem.start)
        nodes = nodes[place:] + nodes[:place]
    cause = fault(problem, [nodes], may_lack_edges=True)
    if cause:
        raise InputError(f"the initial tour is refused: {cause}")
    return nodes
