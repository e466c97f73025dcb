"""The public `crosscheck`.

A run goes through the modules of this package in this order. `_schedule` draws cases from the
`_families`, and `_optima` solves them. `_judging` puts each to one of the `_solvers`. `_running`
follows up a fault, by `_reproducing` it, `_shrinking` it and looking for its `_causes`.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import Callable

from reference._api.values import checked_seed, file_name, not_negative, truth, whole
from reference.core.errors import InputError, quoted
from reference.core.scaling import Number
from reference.formats.text import Path
from reference.oracle.blackbox._functions import Function
from reference.oracle.blackbox._judging import Judge
from reference.oracle.blackbox._omissions import omissions
from reference.oracle.blackbox._options import checked_scope, checked_seconds, solver_for
from reference.oracle.blackbox._replaying import replayed
from reference.oracle.blackbox._reporting import failure_of, save_failure, solver_flags
from reference.oracle.blackbox._running import Finding, Run
from reference.oracle.blackbox._saved_failures import read_saved
from reference.oracle.blackbox._schedule import orders
from reference.oracle.blackbox.report import CrosscheckReport

_MOST_CASES = 10**9


def crosscheck(
    function: Function | None = None,
    *,
    command: str | Sequence[str] | None = None,
    interpreter: Path | None = None,
    count_from: int | None = None,
    problem: str = "tsp",
    objectives: int | None = None,
    costs: str | None = None,
    metric: str | None = None,
    min_nodes: int = 1,
    max_nodes: int = 300,
    max_cost: int | None = None,
    positive: bool = False,
    triangle: bool = False,
    allow: Iterable[str] = (),
    only: Iterable[str] = (),
    without: Iterable[str] = (),
    exact: bool = False,
    max_gap: Number | None = None,
    seed: int = 1,
    cases: int | None = None,
    timeout: Number | None = None,
    time_limit: Number = 60,
    shrink_seconds: Number = 20,
    failures: Path | None = None,
    replay: Path | None = None,
    progress: Callable[[str], None] | None = None,
) -> CrosscheckReport:
    """Try a solver on seeded cases that are made to bring out mistakes, and report what is wrong.

    Give either a `function` or a `command`. It runs in a child process. A case on which it fails is
    shrunk to a few nodes, and the likely cause is named. docs/crosscheck.md says what a solver gets
    and returns for each kind of problem, and lists the families of cases.

    Args:
        function: The solver, or its address as "FILE.py:FUNCTION" or "MODULE:FUNCTION". By default
            it gets a matrix, and returns a tour of nodes from 0, or (tour, cost).
        command: The solver as a program, with {problem} and {tour}, or {par}, for its files.
        interpreter: Another Python in which to run the function.
        count_from: The number, 0 or 1, from which the program counts the nodes. By default its
            first tour shows that.
        problem: "tsp", "atsp", "gtsp", "motsp" or "orienteering".
        objectives: The number of objectives of "motsp". The default is 2.
        costs: "matrix" or "points". By default a function gets matrices, and a program gets both.
        metric: The distance between points, as a TSPLIB weight type. The default is "EUC_2D".
        min_nodes, max_nodes: The fewest and the most nodes of a case.
        max_cost: No cost, coordinate or score is larger than this.
        positive: If it is true, no cost between two nodes is 0.
        triangle: If it is true, every matrix keeps the triangle inequality.
        allow: Further kinds of costs to try, of "negative", "decimal" and "missing".
        only: The names of the only families of cases to try.
        without: The names of families to leave out.
        exact: Whether a solution fails if it is not optimal.
        max_gap: A solution fails if it is more than so many percent from the optimum. Without this
            or `exact`, a poor solution does not fail.
        seed: The seed from which the cases are drawn.
        cases: The most cases to try.
        timeout: The seconds that one answer may take. The default is 10, or a tenth of the number
            of nodes if that is more.
        time_limit: No case is begun after so many seconds.
        shrink_seconds: The further seconds for shrinking each fault.
        failures: A folder in which to save each failure. Without it, none is saved.
        replay: The file of a saved failure, to run in place of the cases.
        progress: A function that is told in a few words what is going on.

    Returns:
        A `CrosscheckReport`. A faulty solver raises no error, and gives a report that has not
        `passed`.

    Raises:
        InputError: An argument cannot be used, no case fits within the limits, or the solver cannot
            be started.

    Example:
        >>> import reference
        >>> def in_order(matrix):
        ...     return list(range(len(matrix)))
        >>> reference.crosscheck(in_order, max_nodes=6, cases=20).passed
        True
        >>> report = reference.crosscheck(in_order, max_nodes=6, cases=20, exact=True)
        >>> report.failures[0].kind, report.failures[0].nodes
        ('poor', 4)
    """
    started = time.monotonic()
    narrowing = {
        "problem": problem,
        "objectives": objectives,
        "costs": costs,
        "metric": metric,
        "min_nodes": min_nodes,
        "max_nodes": max_nodes,
        "max_cost": max_cost,
        "positive": positive,
        "triangle": triangle,
        "allow": allow,
        "only": only,
        "without": without,
    }
    scope = checked_scope(narrowing, is_program=command is not None)
    seed = checked_seed(seed)
    exact = truth(exact, "exact")
    max_gap = None if max_gap is None else not_negative(max_gap, "the largest gap")
    most_cases = _MOST_CASES if cases is None else whole(cases, "cases", 1, _MOST_CASES)
    timeout = None if timeout is None else checked_seconds(timeout, "the timeout")
    time_limit = checked_seconds(time_limit, "the time limit")
    shrink_seconds = checked_seconds(shrink_seconds, "the time to shrink", may_be_zero=True)
    folder = None if failures is None else _checked_folder(failures)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {quoted(progress)}")
    saved = None if replay is None else read_saved(file_name(replay))
    if saved and command is not None and count_from is None:
        count_from = saved.count_from

    with closing(solver_for(function, command, interpreter, count_from)) as solver:
        judge = Judge(solver, timeout, exact, max_gap)
        if saved:
            report = replayed(saved, judge, seed)
        else:
            report = CrosscheckReport(scope.kind, seed)
            flags = solver_flags(function, command, interpreter)

            def record(finding: Finding) -> None:
                """A failure is saved at once, so that it outlasts an interrupt."""
                failure = failure_of(finding)
                report.failures.append(failure)
                if folder is not None:
                    save_failure(failure, finding, judge, folder, flags)

            run = Run(judge, scope, shrink_seconds, progress or _keep_quiet, record)
            run.carry_out(orders(scope, seed, judge.is_strict), time_limit, most_cases)
            if run.sent == 0:
                raise InputError("no case fits within these limits")
            _sum_up(run, report)
            report.not_tested = list(omissions(run, judge, scope))
    report.seconds = time.monotonic() - started
    return report


def _checked_folder(path: Path) -> str:
    folder = file_name(path)
    if not folder or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise InputError("expected a folder for the failures", folder)
    return folder


def _keep_quiet(text: str) -> None:
    pass


def _sum_up(run: Run, report: CrosscheckReport) -> None:
    report.cases = run.sent
    report.largest = max(run.tally.seconds_by_size, default=0)
    report.costs = sorted(run.tally.forms)
    report.gaps = run.tally.rows()
    for failure, finding in zip(report.failures, run.findings):
        failure.also = [f"{case.family} with {case.n} node(s)" for case in finding.repeats]
