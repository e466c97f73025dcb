"""The public `solve`. It prints nothing, writes no file unasked, and leaves `random` alone."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Callable

from reference._api._interpreters import checked_interpreter
from reference._api.planning import certified_problem, make_plan
from reference._api.runs import run_plan
from reference._api.values import file_name
from reference._api.variants import configure
from reference.core.context import Listener
from reference.core.errors import InputError, quoted
from reference.core.events import Tracer
from reference.core.problems import Problem
from reference.core.results import Result
from reference.core.scaling import Number
from reference.formats.output import check_outputs
from reference.formats.text import Path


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
    initial: Iterable[int | str] | None = None,
    open: bool = False,
    start: int | str | None = None,
    end: int | str | None = None,
    trace: Tracer | None = None,
    listener: Listener | None = None,
    stop: Callable[[], bool] | None = None,
    certificate: Path | None = None,
    interpreter: str = "current",
) -> Result:
    """Search for the best solution of a problem, or for its front if it has several objectives.

    Without `time_limit` or `stop`, the same problem, arguments and seed give the same result, on
    PyPy and CPython and for any `jobs`. A result is proved optimal only if `stopped_by` says so.

    Args:
        problem: A problem from `read`, `from_points`, `from_matrix`, `from_graph`, `combine` or
            `configure`.
        algorithm: Our own "auto", or "exact" for a proof, or an algorithm of the papers, such as
            "lkh". The command `lkref solve --list` shows them all, with their parameters.
        parameters: A dict from the names of that algorithm's parameters to values.
        seed: The seed of the first run. Each further run adds 1.
        runs: The number of independent runs. The result is the best of all that they find.
        jobs: The most processes to spread the runs over.
        time_limit: The seconds for all runs together. "auto" uses them all, unless it proves its
            solution optimal first. The other algorithms are only cut short.
        target: A run ends once it has a tour that costs no more than this.
        initial: A solution to start from, as a list of nodes. The result is never worse.
        open, start, end: As for `configure`.
        trace: An object whose method `emit(event, *values)` is called for each step of the search.
            The runs then go one after another.
        listener: A function `listener(key, value)` that hears how the search is going.
        stop: A function without arguments. As soon as it returns true, the search ends with the
            best that it has.
        certificate: The name of a file in which "exact" saves its proof, for `verify`. If the
            search ends without a proof, nothing is written.
        interpreter: Which Python searches: "current" is this one, "pypy" is a PyPy on the PATH, and
            "auto" is that PyPy if the work is worth it. The result is the same. The PyPy needs
            nothing installed, stays warm for the next call, and ends with this process or after
            five idle minutes.

    Returns:
        A `Result`. If no solution was found, it is not `feasible`, and its `message` says why.

    Raises:
        InputError: An argument cannot be used, the algorithm does not take this problem, or the
            interpreter is "pypy" and there is none.
        RuntimeError: A worker process has died.

    Warns:
        InputWarning: The interpreter is "auto", and there is no PyPy where one would help. The
            search is then done here, and the warning is not repeated.

    Notes:
        `trace`, `listener` and `stop` are called in your own process and thread, whatever `jobs`
        is. The listener hears these keys:

        - "phase" has the name of a part of the algorithm that a run has begun.
        - "bound" has a lower bound, once one is known. The last is the result's `lower_bound`.
        - "cost" has the cost of a feasible solution that is better than all before it, in your
          units. The last is the result's `cost`. In orienteering with a single score it is that
          score, and rises.
        - "points" has the size of a run's front so far. The last is the size of the result's front.

        `jobs` works under every start method of `multiprocessing`, in a notebook, in a pool's
        worker, and in a script without a `__main__` guard. Workers are forks if the method is
        "fork" and you have no other thread. Otherwise they are new interpreters, which take a
        moment to start. If none can start, the runs go one after another, with a warning. Under a
        time limit they also do so if none is ready after half of it. We have run this on Linux
        alone.

    Example:
        >>> import reference
        >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)], metric="EUC_2D")
        >>> result = reference.solve(rectangle, "lkh", {"max_trials": 2})
        >>> result.cost, result.tour
        (14, [0, 2, 1, 3])
        >>> heard = {}
        >>> result = reference.solve(rectangle, "2opt", runs=2, jobs=2, listener=heard.__setitem__)
        >>> heard["cost"]
        14
    """
    if not isinstance(algorithm, str):
        raise InputError(f'the algorithm must be a name, such as "auto", not {quoted(algorithm)}')
    interpreter = checked_interpreter(interpreter)
    plan = make_plan(
        configure(problem, open=open, start=start, end=end),
        algorithm,
        parameters,
        seed=seed,
        runs=runs,
        jobs=jobs,
        time_limit=time_limit,
        target=target,
        initial=initial,
    )
    if certificate is None:
        return run_plan(plan, trace=trace, listener=listener, stop=stop, interpreter=interpreter)
    from reference.formats._certificates import certificate_file  # slow to import

    path = file_name(certificate)
    check_outputs([path])
    with certificate_file(path, certified_problem(plan)) as proof:
        return run_plan(
            plan, trace=trace, listener=listener, stop=stop, proof=proof, interpreter=interpreter
        )
