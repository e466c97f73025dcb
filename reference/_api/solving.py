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
    initial: Iterable[int] | None = None,
    open: bool = False,
    start: int | None = None,
    end: int | None = None,
    trace: Tracer | None = None,
    listener: Listener | None = None,
    stop: Callable[[], bool] | None = None,
    certificate: Path | None = None,
    interpreter: str = "current",
) -> Result:
    """Solve the problem. Without a time limit or `stop`, the result depends on the seed alone.

    `algorithm` names the method, and `parameters` maps the names of its parameters to values. There
    are `runs` runs, with the seeds `seed`, `seed + 1`, ..., in up to `jobs` processes. `time_limit`
    is in seconds, for all runs together. A run ends once it has a tour as good as `target`.
    `initial` is a tour to start from, with nodes counted from 0, and the result is never worse.
    `open`, `start` and `end` are passed to `configure`.

    `trace.emit(event, *values)` is called for each step, and `listener(key, value)` hears of each
    phase, bound, better cost and size of the front. The search ends, with its best result so far,
    as soon as `stop()` is true. All three are called in the caller's own process and thread.

    Several jobs need no `if __name__ == "__main__"`, whatever the start method of `multiprocessing`
    is. If a worker process dies, a `RuntimeError` says so.

    `certificate` names a file in which `exact` saves its proof, for `verify`. If the search ends
    without a proof, nothing is written.

    `interpreter` says which Python searches: "current" is this one, "pypy" is a PyPy on the PATH,
    and "auto" is that PyPy if the work is worth it. The result is the same. The PyPy needs nothing
    installed, stays warm for the next call, and ends with this process or after five idle minutes.
    If there is none, "pypy" raises `InputError`, and "auto" warns once and searches here.

    Raises `InputError` for any argument that cannot be used.

    >>> import reference
    >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)], metric="EUC_2D")
    >>> result = reference.solve(rectangle, "lkh", {"max_trials": 2})
    >>> result.cost, result.tour
    (14, [0, 2, 1, 3])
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
