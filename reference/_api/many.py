"""The public `solve_many`, and the settings that it shares with `solve --each`."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Callable

from reference._api import planning
from reference._api._interpreters import CURRENT, PYPY, checked_interpreter
from reference._api.building import from_points
from reference._api.callbacks import check_callbacks
from reference._api.errors import WorkerDied
from reference._api.frames import is_frame
from reference._api.ordering import InOrder, in_order
from reference._api.planning import make_plan
from reference._api.runs import run_plan
from reference._api.values import checked_seed, file_name, listed, number, truth
from reference._api.variants import configure
from reference.core.errors import InputError, InputWarning, quoted
from reference.core.problems import Problem
from reference.core.results import Result
from reference.core.scaling import Number
from reference.formats._file_kinds import is_a_path
from reference.formats._tables.entries import entries_in


@dataclass(frozen=True)
class Unsolved:
    """Takes the place of a result of `solve_many`, if the problem was refused or its worker died.

    Like a `Result` without a solution, it is not `feasible`, and its `message` says why.

    Attributes:
        error: The exception.
        feasible: Always false.
        cost, tour, front: Always None.

    Example:
        >>> import reference, warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("ignore", reference.InputWarning)
        ...     good, bad = reference.solve_many([[(0, 0), (3, 4)], [(0, 0), (3, "four")]])
        >>> good.feasible, bad.feasible
        (True, False)
        >>> print(bad.message)
        problems[1]: an entry of points[1] must be a number, not 'four'
    """

    error: Exception
    feasible: bool = False
    cost: None = None
    tour: None = None
    front: None = None

    @property
    def message(self) -> str:
        """The error in one line, which says which problem it is about."""
        return str(self.error)


@dataclass(frozen=True)
class Settings:
    """How each of many problems is solved. They are checked once, before any problem is read."""

    algorithm: str
    parameters: Mapping[str, object]
    seed: int
    runs: int
    time_limit: Number | None
    target: Number | None
    interpreter: str

    @staticmethod
    def checked(
        algorithm: Any,
        parameters: Any,
        seed: Any,
        runs: Any,
        time_limit: Any,
        target: Any,
        interpreter: Any,
    ) -> Settings:
        settings = Settings(
            algorithm,
            planning.checked_parameters(algorithm, parameters),
            checked_seed(seed),
            planning.checked_runs(runs),
            planning.checked_time_limit(time_limit),
            None if target is None else number(target, "the target"),
            checked_interpreter(interpreter),
        )
        if settings.interpreter == PYPY:
            from reference._api._handover import check_for_pypy  # slow to import

            check_for_pypy()
        return settings

    def solve(self, problem: Problem, stop: Callable[[], bool], started: float) -> Result:
        """The result of one problem. Its time counts from `started`, but for a PyPy's start.

        Each process that solves problems hands them over to a PyPy of its own.
        """
        plan = make_plan(
            problem,
            self.algorithm,
            self.parameters,
            seed=self.seed,
            runs=self.runs,
            time_limit=self.time_limit,
            target=self.target,
        )
        interpreter = self.interpreter
        if interpreter != CURRENT:
            from reference._api._handover import warmed_up  # slow to import

            paused = time.monotonic()
            if not warmed_up(plan, interpreter, stop):
                interpreter = CURRENT
            started += time.monotonic() - paused
        return run_plan(plan, stop=stop, started=started, interpreter=interpreter)


def solve_many(
    problems: Iterable[Any],
    algorithm: str = "auto",
    parameters: Mapping[str, object] | None = None,
    *,
    seed: int = 1,
    runs: int = 1,
    jobs: int = 1,
    time_limit: float | None = None,
    target: Number | None = None,
    open: bool = False,
    start: int | str | None = None,
    end: int | str | None = None,
    stop: Callable[[], bool] | None = None,
    interpreter: str = "current",
) -> Generator[Result | Unsolved, None, None]:
    """Solve many problems in processes that stay warm, and yield the results in their order.

    Each result is that of `solve` with the same arguments: every problem gets the same `seed`, all
    the `runs`, and the whole `time_limit`. docs/many-problems.md#in-python has the details.

    Args:
        problems: Any iterable. Its items are taken only as they are needed, so it may be endless.
            Each is a problem, a list of points (x, y), or the name of a file. So an array of the
            shape (count, n, 2) will do. A file with a problem on each line gives a result for each.
        algorithm, parameters, seed, runs, target, open, start, end: As for `solve`.
        jobs: The most problems to solve at a time, each in a process of its own.
        time_limit: The seconds for each problem.
        stop: A function without arguments. Once it returns true, the problems that have been taken
            end with the best that they have, and no more are taken.
        interpreter: As for `solve`. Each job gets a PyPy of its own, and "auto" starts it once the
            searches add up to enough work.

    Returns:
        A generator with a `Result` for each problem, or an `Unsolved` if the problem was refused or
        its worker died. The others then go on. Closing the generator ends all its processes.

    Raises:
        InputError: No problem could use an argument. This is raised at once.

    Warns:
        InputWarning: A problem is not solved.

    Example:
        >>> import reference
        >>> triangles = ([(0, 0), (3 * k, 0), (0, 4 * k)] for k in (1, 2, 3))
        >>> [result.cost for result in reference.solve_many(triangles)]
        [12.0, 24.0, 36.0]
    """
    settings = Settings.checked(algorithm, parameters, seed, runs, time_limit, target, interpreter)
    check_callbacks(None, None, stop)
    variant = {"open": truth(open, "open"), "start": start, "end": end}
    tasks = _tasks(_items_of(problems), variant)
    answers = in_order(_Work(settings), tasks, planning.checked_jobs(jobs), stop or (lambda: False))
    return _results(answers)


@dataclass(frozen=True)
class _Task:
    """A problem, or the reason why there is none. An error calls it by `source` and `line`."""

    problem: Problem | InputError
    source: str
    line: int | None = None


@dataclass(frozen=True)
class _Work:
    settings: Settings

    def __call__(self, task: _Task, stop: Callable[[], bool], _: object) -> Result | Exception:
        """The result comes without its problem, which the caller has already."""
        if isinstance(task.problem, InputError):
            return task.problem
        try:
            result = self.settings.solve(task.problem, stop, time.monotonic())
        except (InputError, WorkerDied) as error:
            return error
        except MemoryError:
            return MemoryError("out of memory")
        left_out: Any = None
        return replace(result, problem=left_out)


def _results(answers: InOrder) -> Generator[Result | Unsolved, None, None]:
    with closing(answers):
        for task, value in answers:
            if isinstance(value, Result):
                yield replace(value, problem=task.problem)
                continue
            error = located(value, task.source, task.line)
            warnings.warn(InputWarning(f"{error}; it is not solved"), stacklevel=2)
            yield Unsolved(error)


def located(error: Exception, source: str, line: int | None) -> Exception:
    """The error, with a message that says which problem it is about."""
    if not isinstance(error, InputError):
        return type(error)(str(InputError(str(error), source, line)))
    return InputError(error.cause, error.source or source, error.line or line)


def _is_a_file_name(value: Any) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _items_of(problems: Any) -> Iterator[Any]:
    if _is_a_file_name(problems):
        return iter([problems])
    if isinstance(problems, Problem):
        raise InputError("solve_many takes several problems; for this one, use solve")
    if isinstance(problems, Mapping):
        raise InputError("solve_many takes no dict; pass its values()")
    shape = tuple(getattr(problems, "shape", ()))
    if len(shape) > 1 and shape[2:] != (2,):
        advice = "for other arrays, pass map(from_points, arrays) or map(from_matrix, arrays)"
        raise InputError(f"an array must have the shape (count, n, 2), not {shape}; {advice}")
    try:
        items: Iterator[Any] = iter(problems)
    except TypeError:
        raise InputError(
            f"problems must be a list or an iterator, not {quoted(problems)}"
        ) from None
    return items


def _tasks(items: Iterator[Any], variant: Mapping[str, Any]) -> Iterator[_Task | None]:
    """A task for each problem, and None whenever a file keeps us waiting."""

    def task(make: Callable[[], Problem], source: str, line: int | None = None) -> _Task:
        try:
            return _Task(configure(make(), **variant), source, line)
        except InputError as error:
            return _Task(error, source, line)

    for place, item in enumerate(items):
        if _is_a_file_name(item) and is_a_path(item):
            for entry in entries_in(file_name(item)):
                yield None if entry is None else task(entry.problem, entry.file, entry.line)
        else:
            yield task(partial(_as_problem, item), f"problems[{place}]")


def _as_problem(item: Any) -> Problem:
    """Only pairs are taken for points, since wider rows could as well be those of a matrix."""
    if isinstance(item, Problem):
        return item
    try:
        rows = listed(item, "points")
        is_of_pairs = bool(rows) and len(rows[0]) == 2
    except (InputError, TypeError):
        is_of_pairs = False
    if not is_of_pairs:
        advice = "make other problems with read, from_points or from_matrix"
        raise InputError(f"expected a problem or points (x, y), not {quoted(item)}; {advice}")
    return from_points(item if is_frame(item) else rows)
