"""Solve a TSP, ATSP, Hamiltonian cycle, GTSP, multi-objective, orienteering or path problem."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Callable

from reference import catalog
from reference._api._interpreters import AUTOMATIC, INTERPRETERS, checked_interpreter
from reference._api.planning import Plan, certified_problem, checked_initial, has_front, make_plan
from reference._api.runs import run_plan
from reference.cli import _status, arguments
from reference.cli._reading import add_first_node
from reference.cli.main import STARTED
from reference.core.errors import InputError, quoted
from reference.core.parameters import allowed_values
from reference.core.problems import Problem
from reference.core.results import Result
from reference.formats import results
from reference.formats._file_kinds import FileKind, kind_of
from reference.formats.lkh_files import looks_like_parameters
from reference.formats.output import atomic, check_outputs, write_lines
from reference.formats.text import load
from reference.views.summary import summary_lines

# What only some solves need is imported where it is used, for start-up counts against a time limit.
if TYPE_CHECKING:
    from reference._api.parameter_file import ParameterFile


def _parser() -> arguments.Parser:
    parser = arguments.Parser("solve", __doc__)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help=(
            "a problem, one TSP for each objective, an LKH parameter file, or - for standard input"
        ),
    )
    add(
        "--each",
        action="store_true",
        help="solve each FILE by itself, or each of its lines if those are x1 y1 x2 y2 ...",
    )
    add("--list", action="store_true", help="list the algorithms and their parameters")

    add = parser.add_argument_group("the search").add_argument
    add("--algorithm", metavar="NAME", help="default: auto")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="set a parameter")
    add(
        "--seed",
        type=int,
        metavar="N",
        help="of the first run; each further run adds 1 (default: 1)",
    )
    add("--runs", type=int, metavar="N", help="independent runs (default: 1)")
    add(
        "--jobs",
        type=int,
        default=1,
        metavar="N",
        help="processes to spread the runs over, or with --each the problems",
    )
    add("--mpi", action="store_true", help="with --each: spread the problems over MPI ranks")
    add(
        "--time-limit",
        type=arguments.number,
        metavar="SECONDS",
        help="for the whole command, or with --each for each problem",
    )
    add("--target", type=arguments.number, metavar="COST", help="end each run at this cost")
    add("--initial", metavar="TOUR", help="a file with a solution to start from")
    add_first_node(add)
    add(
        "--interpreter",
        metavar="|".join(INTERPRETERS),
        help="auto hands over to PyPy where that is quicker (default: LKREF_INTERPRETER, or auto)",
    )

    arguments.add_problem_options(parser)

    add = parser.add_argument_group("the output").add_argument
    add("--json", action="store_true", help="print each result as one JSON object")
    add(
        "--output",
        metavar="FILE",
        help=(
            "save it: .json, .csv, .svg, or else a tour or a front; "
            "with --each, a new .jsonl, .csv or .txt"
        ),
    )
    add("--plot", metavar="FILE.svg", help="draw it")
    add("--trace", metavar="FILE.jsonl", help="record every step, with its line in the paper")
    add("--certificate", metavar="FILE", help="save the proof of --algorithm exact, for verify")
    add("--quiet", action="store_true", default=None, help="no progress line")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(argv)
    # A mistyped name is told at once, before a large file is read.
    args.interpreter = _interpreter(args.interpreter)
    algorithms = catalog.named(args.algorithm) if args.algorithm else catalog.ALGORITHMS
    if args.list:
        arguments.emit(_listing(algorithms))
        return _status.DONE
    if not args.files:
        raise InputError("give a FILE to solve, or --help")
    if args.each:
        return _solve_each(args)
    if args.mpi:
        raise InputError("--mpi is for --each")

    problem, lkh_file = _read_input(args)
    plan = _plan(args, problem, lkh_file)
    tour_files = lkh_file.tour_files(problem) if lkh_file else []
    _check_outputs(args, problem, lkh_file, tour_files)

    with _caught_signals() as signals:
        result, failure = _search(args, plan, stop=lambda: bool(signals))
        if lkh_file:
            lkh_file.warn_of_shortfalls(plan, result)
        _deliver(args, result, tour_files, failure)
    if signals:
        return _status.after_signal(signals[0])
    return _status.DONE if result.feasible else _status.FAILED


def _solve_each(args: argparse.Namespace) -> int:
    from reference.cli._each import solve_each  # slow to import, and most solves never need it

    with _caught_signals() as signals:
        status = solve_each(args, stop=lambda: bool(signals))
    return _status.after_signal(signals[0]) if signals else status


def _interpreter(flag: str | None) -> str:
    """The interpreter that the flag asks for, or else the environment."""
    if flag is not None:
        return checked_interpreter(flag)
    try:
        return checked_interpreter(os.environ.get("LKREF_INTERPRETER") or AUTOMATIC)
    except InputError as error:
        raise InputError(error.cause, "LKREF_INTERPRETER") from None


def _listing(algorithms: Sequence[catalog.Algorithm]) -> Iterator[str]:
    for algorithm in algorithms:
        paper = f" ({algorithm.paper})" if algorithm.paper else ""
        yield f"{algorithm.name}, for {', '.join(algorithm.problems)}: {algorithm.summary}{paper}"
        for item in fields(algorithm.parameters):
            setting = f"{item.name}={str(item.default).lower()}"
            yield f"    {setting:24}{item.metadata['meaning']} [{allowed_values(item)}]"


def _read_input(args: argparse.Namespace) -> tuple[Problem, ParameterFile | None]:
    """The problem, and the LKH parameter file that names it, if that is what was given.

    Such a file fills in the flags that were not given.
    """
    sources = [load(path, args.encoding) for path in args.files]
    if len(sources) > 1 or not looks_like_parameters(sources[0]):
        return arguments.problem_from(sources, args), None
    from reference._api.parameter_file import ParameterFile

    lkh_file = ParameterFile(sources[0])
    for flag, value in lkh_file.flags().items():
        if getattr(args, flag) is None:
            setattr(args, flag, value)
    problem = arguments.problem_from([load(lkh_file.problem_file, args.encoding)], args)
    args.algorithm = args.algorithm or lkh_file.algorithm_for(problem)
    return problem, lkh_file


def _plan(args: argparse.Namespace, problem: Problem, lkh_file: ParameterFile | None) -> Plan:
    if args.first_node is not None and not args.initial:
        raise InputError("--first-node needs --initial")
    parameters = arguments.settings(args.set)
    plan = make_plan(
        problem,
        args.algorithm or "auto",
        parameters,
        seed=1 if args.seed is None else args.seed,
        runs=1 if args.runs is None else args.runs,
        jobs=args.jobs,
        time_limit=args.time_limit,
        target=args.target,
        initial=_read_initial(args, problem) if args.initial else None,
    )
    if lkh_file:
        return lkh_file.applied_to(plan, already_set=parameters)
    return plan


def _read_initial(args: argparse.Namespace, problem: Problem) -> list[int]:
    """The solution in the file of --initial. An error names that file, and the line."""
    from reference.formats._numbering import claims_in
    from reference.formats._solution_files import read_written

    source = load(args.initial, args.encoding)
    claims = claims_in(read_written(source, problem), problem, args.first_node, has_flag=True)
    count = len(claims.solutions)
    if count == 0 or (count > 1 and has_front(problem)):
        raise source.error(f"expected one solution to start from, found {count}", 1)
    if count > 1:
        source.warn(f"it holds {count} tours, and the search starts from the first")
    claim = claims.solutions[0]
    line = claim.line or 1
    if claim.unknown is not None:
        cause = f"the initial tour is refused: there is no node {quoted(claim.unknown)}"
        raise source.error(cause, line)
    try:
        return checked_initial(problem, claim.paths[0])
    except InputError as error:
        advice = f"; {claims.advice}" if claims.advice else ""
        raise source.error(error.cause + advice, line) from None


def _check_outputs(
    args: argparse.Namespace,
    problem: Problem,
    lkh_file: ParameterFile | None,
    tour_files: list[str],
) -> None:
    """No output may replace an input, except that a solution may replace the initial tour."""
    inputs = list(args.files)
    solutions = list(tour_files)
    others = [args.plot, args.trace, args.certificate]
    if _saves_solution(args.output):
        solutions += results.output_paths(args.output, has_front(problem))
    elif args.output:
        others.append(args.output)
    if lkh_file:
        inputs.append(lkh_file.problem_file)
        for path in lkh_file.stage_files():
            if os.path.exists(path):
                inputs.append(path)
            else:
                others.append(path)
    check_outputs(others, [*inputs, args.initial])
    check_outputs([*others, *solutions], inputs)


def _saves_solution(output: str | None) -> bool:
    """Whether --output names a file from which the solution can be read again."""
    if not output:
        return False
    return kind_of(output) is not FileKind.PICTURE


@contextmanager
def _caught_signals() -> Iterator[list[int]]:
    """Within this context, Ctrl-C and SIGTERM are only noted. The list holds those that came."""
    received: list[int] = []
    previous = {}
    for number in (signal.SIGINT, signal.SIGTERM):
        previous[number] = signal.signal(number, lambda number, _: received.append(number))
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _search(
    args: argparse.Namespace, plan: Plan, stop: Callable[[], bool]
) -> tuple[Result, InputError | None]:
    """The result, and the error if its trace or certificate could not be saved at the end."""
    result = None
    proof = None
    try:
        with ExitStack() as stack:
            trace = None
            if args.trace:
                from reference.formats.traces import TraceWriter

                trace = TraceWriter(stack.enter_context(atomic(args.trace)), _trace_header(plan))
            if args.certificate is not None:
                from reference.formats._certificates import certificate_file

                problem = certified_problem(plan)
                proof = stack.enter_context(certificate_file(args.certificate, problem))
            progress = None
            if sys.stderr.isatty() and not args.quiet:
                from reference.views.progress import ProgressLine

                progress = stack.enter_context(ProgressLine(sys.stderr, scale=1, started=STARTED))
            result = run_plan(
                plan,
                trace=trace,
                listener=progress,
                stop=stop,
                started=STARTED,
                proof=proof,
                interpreter=args.interpreter,
            )
    except InputError as error:
        if result is None:
            raise
        return result, error
    if proof is not None and not proof.is_complete:
        print("no certificate was written: the search ended before its proof", file=sys.stderr)
    return result, None


def _trace_header(plan: Plan) -> dict[str, object]:
    return {
        "problem": plan.problem.kind,
        "nodes": plan.problem.n,
        "algorithm": plan.algorithm.name,
        "parameters": asdict(plan.parameters),
    }


def _deliver(
    args: argparse.Namespace, result: Result, tour_files: list[str], failure: InputError | None
) -> None:
    """Save first, then print. The result is printed even if a file fails."""
    try:
        _save(args, result, tour_files)
    except InputError as error:
        failure = error
    if args.json:
        arguments.emit(results.json_lines(result))
        if result.message:
            print(result.message, file=sys.stderr)
    else:
        was_to_be_saved = _saves_solution(args.output) or bool(tour_files)
        arguments.emit(summary_lines(result, is_saved=was_to_be_saved and failure is None))
    if failure:
        raise failure


def _save(args: argparse.Namespace, result: Result, tour_files: list[str]) -> None:
    """Of all the files, only JSON can tell of a result that has no solution."""
    if args.output and (result.feasible or kind_of(args.output) is FileKind.JSON):
        results.write(result, args.output)
    if result.tour:
        for path in tour_files:
            folder, name = os.path.split(path)
            name = name.replace("$", str(result.cost))  # as LKH does
            lines = results.tour_lines(result.problem, result.tour, result.cost)
            write_lines(os.path.join(folder, name), lines)
    if args.plot and result.feasible:
        from reference.views.plots import plot  # slow to import, and seldom needed

        write_lines(args.plot, [plot(result)])
