"""Solve a TSP, ATSP, Hamiltonian cycle, GTSP, multi-objective, orienteering or path problem."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, fields, replace
from typing import Any

from reference import catalog
from reference._api.parameter_file import ParameterFile
from reference._api.runs import Settings, run
from reference._api.solving import checked_initial, checked_settings
from reference.cli import arguments
from reference.cli.main import STARTED
from reference.core.errors import InputError, quoted
from reference.core.parameters import allowed_values, parse_parameters
from reference.core.problems import GTSP, TSP, Problem
from reference.core.results import Result
from reference.formats import results
from reference.formats.lkh_files import looks_like_parameters
from reference.formats.output import atomic, check_outputs, write_lines
from reference.formats.solutions import read_claims
from reference.formats.text import load
from reference.formats.traces import TraceWriter
from reference.views.progress import ProgressLine
from reference.views.summary import summary_lines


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
    add("--jobs", type=int, default=1, metavar="N", help="processes to spread the runs over")
    add("--time-limit", type=arguments.number, metavar="SECONDS", help="for the whole command")
    add("--target", type=arguments.number, metavar="COST", help="end each run at this cost")
    add("--initial", metavar="TOUR", help="a file with a solution to start from")
    arguments.add_problem_options(parser)
    add = parser.add_argument_group("the output").add_argument
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--output", metavar="FILE", help="save it: .json, .csv, or else a tour file or a front")
    add("--plot", metavar="FILE.svg", help="draw it")
    add("--trace", metavar="FILE.jsonl", help="record every step, with its line in the paper")
    add("--quiet", action="store_true", help="no progress line")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(argv)
    if args.list:
        arguments.emit(
            _listing(catalog.named(args.algorithm) if args.algorithm else catalog.ALGORITHMS)
        )
        return 0
    if not args.files:
        raise InputError("give a FILE to solve, or --help")
    if args.algorithm:
        catalog.named(args.algorithm)
    sources = [load(path, args.encoding) for path in args.files]
    lkh_file, given = None, arguments.settings(args.set)
    if looks_like_parameters(sources[0]) and len(sources) == 1:
        lkh_file = ParameterFile(sources[0])
        _take_defaults(args, lkh_file)
        sources = [load(lkh_file.problem_file, args.encoding)]
    problem = arguments.problem_from(sources, args)
    algorithm = catalog.find(
        args.algorithm or ("lkh" if lkh_file and isinstance(problem, TSP) else "auto"), problem.kind
    )
    if lkh_file and algorithm.name == "lkh":
        algorithm, given = lkh_file.with_stage_files(algorithm), {**lkh_file.settings(), **given}
    parameters = parse_parameters(algorithm.parameters, given)
    initial = _initial(args, problem) if args.initial else None
    seed, runs = 1 if args.seed is None else args.seed, 1 if args.runs is None else args.runs
    settings = checked_settings(
        problem, seed, runs, args.jobs, args.time_limit, args.target, initial
    )
    tour_files = _check_outputs(args, problem, lkh_file)
    with _interruptible(settings) as signals:
        result, failure = _search(args, problem, algorithm, parameters, settings)
        result = replace(result, seconds=time.monotonic() - STARTED)
        _deliver(args, result, tour_files, failure)
    return 128 + signals[0] if signals else 0 if result.feasible else 1


def _listing(algorithms: Sequence[catalog.Algorithm]) -> Iterator[str]:
    for algorithm in algorithms:
        paper = f" ({algorithm.paper})" if algorithm.paper else ""
        yield f"{algorithm.name}, for {', '.join(algorithm.problems)}: {algorithm.summary}{paper}"
        for item in fields(algorithm.parameters):
            setting = f"{item.name}={str(item.default).lower()}"
            yield f"    {setting:24}{item.metadata['meaning']} [{allowed_values(item)}]"


def _take_defaults(args: argparse.Namespace, lkh_file: ParameterFile) -> None:
    """Flags win over the file. Ten runs are LKH's default."""
    defaults = {
        "runs": lkh_file.number("RUNS", 1, is_whole=True) or 10,
        "seed": lkh_file.number("SEED", 0, is_whole=True),
        "time_limit": lkh_file.number("TIME_LIMIT", 0),
        "target": lkh_file.number("OPTIMUM"),
        "initial": lkh_file.path("INITIAL_TOUR_FILE"),
    }
    for name, value in defaults.items():
        if getattr(args, name) is None:
            setattr(args, name, value)
    args.quiet = lkh_file.number("TRACE_LEVEL", 0, is_whole=True) == 0 or args.quiet


def _initial(args: argparse.Namespace, problem: Problem) -> list[int]:
    claims = read_claims(load(args.initial, args.encoding), problem).solutions
    if len(claims) != 1:
        raise InputError(
            f"expected one solution to start from, found {len(claims)}", args.initial, 1
        )
    try:
        if claims[0].unknown is not None:
            raise InputError(
                f"the initial tour is refused: there is no node {quoted(claims[0].unknown)}"
            )
        return checked_initial(problem, claims[0].paths[0])
    except InputError as error:
        raise InputError(error.cause, args.initial, claims[0].line or 1) from None


def _check_outputs(
    args: argparse.Namespace, problem: Problem, lkh_file: ParameterFile | None
) -> list[str]:
    """Returns LKH's tour files. A result may replace the initial tour, being no worse than it."""
    has_front = not isinstance(problem, (TSP, GTSP))
    named = (
        map(lkh_file.path, ("TOUR_FILE", "OUTPUT_TOUR_FILE")) if lkh_file and not has_front else ()
    )
    tour_files = list(dict.fromkeys(path for path in named if path))
    stages = lkh_file.stage_files() if lkh_file else []
    inputs = [
        *args.files,
        lkh_file.problem_file if lkh_file else None,
        *filter(os.path.exists, stages),
    ]
    others = [args.plot, args.trace, *(path for path in stages if not os.path.exists(path))]
    check_outputs(others, [*inputs, args.initial])
    saved = results.output_paths(args.output, has_front) if args.output else []
    check_outputs([*others, *saved, *tour_files], inputs)
    return tour_files


@contextmanager
def _interruptible(settings: Settings) -> Iterator[list[int]]:
    """Ctrl-C and SIGTERM ask the search to stop. The list holds those that came."""
    received: list[int] = []
    settings.stop = lambda: bool(received)
    numbers = (signal.SIGINT, signal.SIGTERM)
    previous = [
        signal.signal(number, lambda number, _: received.append(number)) for number in numbers
    ]
    try:
        yield received
    finally:
        for number, handler in zip(numbers, previous):
            signal.signal(number, handler)


def _search(
    args: argparse.Namespace,
    problem: Problem,
    algorithm: catalog.Algorithm,
    parameters: Any,
    settings: Settings,
) -> tuple[Result, InputError | None]:
    """A trace that cannot be finished does not take the result with it."""
    result = None
    try:
        with ExitStack() as stack:
            if args.trace:
                header = {
                    "problem": problem.kind,
                    "nodes": problem.n,
                    "algorithm": algorithm.name,
                    "parameters": asdict(parameters),
                }
                settings.trace = TraceWriter(stack.enter_context(atomic(args.trace)), header)
            if sys.stderr.isatty() and not args.quiet:
                settings.listener = stack.enter_context(
                    ProgressLine(sys.stderr, problem.costs.scale, STARTED)
                )
            if settings.time_limit is not None:
                settings.time_limit -= time.monotonic() - STARTED
            result = run(problem, algorithm, parameters, settings)
    except InputError as error:
        if result is None:
            raise
        return result, error
    return result, None


def _deliver(
    args: argparse.Namespace, result: Result, tour_files: list[str], failure: InputError | None
) -> None:
    """Save first, then print. The result is printed even if a file fails."""
    try:
        if args.output and (result.feasible or args.output.lower().endswith(".json")):
            results.write(result, args.output)
        for path in tour_files if result.tour else ():
            folder, name = os.path.split(path)
            lines = results.tour_lines(result.problem, result.tour or [], result.cost)
            write_lines(os.path.join(folder, name.replace("$", str(result.cost))), lines)
        if args.plot and result.feasible:
            from reference.views.plots import plot

            write_lines(args.plot, [plot(result)])
    except InputError as error:
        failure = error
    is_saved = bool(args.output or tour_files) and failure is None
    arguments.emit(results.json_lines(result) if args.json else summary_lines(result, is_saved))
    if args.json and result.message:
        print(result.message, file=sys.stderr)
    if failure:
        raise failure
