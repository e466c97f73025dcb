"""Test a port that speaks the oracle's protocol: lkref conform [options] -- COMMAND ..."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from contextlib import closing
from typing import Callable

from reference.cli import _status, arguments
from reference.cli._conform_report import Report
from reference.cli._progress import progress
from reference.core.errors import InputError
from reference.formats.output import check_outputs, write_lines
from reference.oracle._failure_traces import traces_of
from reference.oracle._judging import TIMES_OUR_TIME, Case, Failure, without_trace
from reference.oracle._papers import PAPERS
from reference.oracle._saved_failures import load_failure
from reference.oracle._suite import NODES_IN_VERSION_1, USUAL_NODES, suite
from reference.oracle.conformance import Offer, Verdict, examine, junit_lines, offer_of, replay
from reference.oracle.port import Port, PortFailure
from reference.oracle.server import OPERATIONS, PROTOCOLS, operation_named

_MOST_SECONDS = 10**6  # of a flag
_MOST_NODES = 2000  # that the oracle takes
_MOST_HANGS = 2  # after these the test has failed, and more of them would only take time
_SHRINKING_ATTEMPTS = 2000  # to make a failing input smaller
_SHRINKING_IN_ALL = 6  # times --shrink-seconds
_SHARE_OF_THE_REST = 1 / 4  # of that time, for one failure, so that the last ones get some too


def _parser() -> arguments.Parser:
    parser = arguments.Parser("conform", __doc__)
    add = parser.add_argument
    add("command", nargs=argparse.REMAINDER, metavar="-- COMMAND")
    add(
        "--only",
        action="append",
        metavar="OP",
        help="test this operation, which the port must have",
    )
    add(
        "--paper",
        action="append",
        choices=list(PAPERS),
        help="test those of this paper's operations that the port offers",
    )
    add(
        "--level",
        choices=("exact", "valid"),
        default="exact",
        help="valid allows any way to break ties, and any feasible result of a whole run",
    )
    add("--seed", type=int, default=1, help="of the cases (default: 1)")
    add(
        "--cases",
        type=arguments.positive,
        metavar="N",
        help="random cases for each operation, and others in proportion (default: by their cost)",
    )
    add(
        "--max-nodes",
        type=arguments.positive,
        metavar="N",
        help=f"of a case (default: {USUAL_NODES}, or {NODES_IN_VERSION_1} for a port of version 1)",
    )
    add(
        "--timeout",
        type=arguments.number,
        default=10,
        metavar="SECONDS",
        help=f"for each answer, beyond {TIMES_OUR_TIME} times our own time for it (default: 10)",
    )
    add(
        "--shrink-seconds",
        type=arguments.number,
        default=10,
        metavar="SECONDS",
        help=f"to shrink a failure, and {_SHRINKING_IN_ALL} times as many in all (default: 10)",
    )
    add(
        "--failures",
        default="conform-failures",
        metavar="DIR",
        help="where failing inputs are saved",
    )
    add("--replay", metavar="FILE", help="run one saved failure again")
    add("--junit", metavar="FILE.xml", help="write a JUnit report")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _arguments(argv)
    saved = load_failure(args.replay) if args.replay else []
    report = Report(args, [saved[-1][0]] if saved else _operations_asked_for(args))
    check_outputs([args.junit], [args.replay])

    with closing(Port(args.command, args.timeout)) as port, progress() as show:
        show("hello")
        try:
            report.offer = offer_of(port)
        except PortFailure as failure:
            report.add(_failed_without_input("hello", str(failure)))
        else:
            if saved:
                show(f"replaying {report.names[0]}")
                _replay(port, report.offer, saved, report)
            else:
                _examine_all(port, report.offer, report, show)

    if args.junit:
        write_lines(args.junit, junit_lines(report.verdicts, report.skipped()))
    arguments.emit(report.lines())
    return _status.DONE if report.verdicts and not report.failed() else _status.FAILED


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    args: argparse.Namespace = _parser().parse_args(argv)
    if args.command and args.command[0] == "--":
        del args.command[0]
    if not args.command or not 0 < args.timeout <= _MOST_SECONDS:
        raise InputError("give the port's command after --, and a positive --timeout if any")
    if not 0 <= args.shrink_seconds <= _MOST_SECONDS:
        raise InputError(f"--shrink-seconds must be from 0 to {_MOST_SECONDS}")
    if args.max_nodes and args.max_nodes > _MOST_NODES:
        raise InputError(f"--max-nodes must be at most {_MOST_NODES}")
    if args.only and args.paper:
        raise InputError("give --only or --paper, but not both")
    return args


def _operations_asked_for(args: argparse.Namespace) -> list[str]:
    """Each --only may list several operations. Without it or --paper, all are asked for."""
    if args.only:
        asked = [operation_named(name).name for names in args.only for name in names.split(",")]
    else:
        asked = [name for paper in args.paper or PAPERS for name in PAPERS[paper]]
    return list(dict.fromkeys(asked))


def _examine_all(port: Port, offer: Offer, report: Report, show: Callable[[str], None]) -> None:
    """Adds a verdict on each operation that the port offers, or that it was told to have."""
    args = report.args
    options = [name for name in offer.options if name != "trace" or args.level != "valid"]
    seconds_left = _SHRINKING_IN_ALL * args.shrink_seconds
    hangs = 0
    for name in report.names:
        if name not in offer.operations or hangs >= _MOST_HANGS:
            if args.only:
                is_offered = name in offer.operations
                why = "the port hung on others" if is_offered else "the port's hello lacks it"
                report.add(_failed_without_input(name, f"it was asked for, but {why}"))
            continue
        operation = OPERATIONS[name]
        inputs = suite(operation, args.seed, args.cases, offer.version, options, args.max_nodes)
        seconds = min(args.shrink_seconds, _SHARE_OF_THE_REST * seconds_left)
        verdict = examine(port, operation, inputs, args.level, _SHRINKING_ATTEMPTS, seconds, show)
        seconds_left -= min(seconds, verdict.seconds_shrinking)
        if verdict.failure:
            show(f"{name} failed; looking for its traces")
            report.add(verdict, traces_of(port, operation, verdict.failure))
            if verdict.failure.is_slow:
                hangs += 1
        elif verdict.exact or verdict.valid:
            report.add(verdict)
        else:
            report.without_cases.append(name)


def _replay(port: Port, offer: Offer, saved: list[Case], report: Report) -> None:
    if report.args.level == "valid":
        saved = [(name, without_trace(given)) for name, given in saved]
    for case in saved:
        needed = _lacking(offer, case)
        if needed:
            cause = f"the saved input needs a port that {needed}"
            report.add(_failed_without_input(report.names[0], cause))
            return
    verdict = replay(port, saved, report.args.level)
    traces = None
    if verdict.failure and len(saved) == 1:
        traces = traces_of(port, OPERATIONS[verdict.operation], verdict.failure)
    report.add(verdict, traces)


def _lacking(offer: Offer, case: Case) -> str:
    """What the port would have to do to be sent this case. It is empty if it may be."""
    name, given = case
    operation = OPERATIONS[name]
    if name not in offer.operations:
        return f"offers the operation {name}"
    if operation.version_of(given) > offer.version:
        return f"speaks {PROTOCOLS[operation.version_of(given)]}"
    for field in operation.fields:
        if field.is_optional and field.name in given and field.name not in offer.options:
            return f'offers the option "{field.name}"'
    return ""


def _failed_without_input(operation: str, cause: str) -> Verdict:
    return Verdict(operation, failure=Failure({}, {}, None, cause))
