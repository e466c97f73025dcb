"""Test a port that speaks the oracle's protocol: lkref conform [options] -- COMMAND ..."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from typing import Any

from reference.cli import _status, arguments
from reference.core.errors import InputError, printable
from reference.formats.output import check_outputs, write_lines
from reference.formats.solutions import parse_json
from reference.formats.text import load
from reference.oracle.conformance import (
    FAILURE_FORMAT,
    Failure,
    Offer,
    Verdict,
    examine,
    junit_lines,
    offer_of,
)
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Values
from reference.oracle.server import OPERATIONS, PROTOCOLS, cases, operation_named, output_of
from reference.views.tables import Table, render

_LONGEST_TIMEOUT = 10**6  # seconds
_MOST_HANGS = 2  # after these the test has failed, and more of them would only take time
_SHRINKING_ATTEMPTS = 600  # to make a failing input smaller
_CHARACTERS_SHOWN = 600  # of an input or an output; the saved failure has them whole
_DIGITS_IN_FILE_NAME = 8  # of the hash that keeps different failures in different files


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
        "--level",
        choices=("exact", "valid"),
        default="exact",
        help="valid allows any way to break ties",
    )
    add("--seed", type=int, default=1, help="of the cases (default: 1)")
    add(
        "--cases",
        type=arguments.positive,
        metavar="N",
        help="for each operation (default: 8 to 200, by their cost)",
    )
    add(
        "--timeout",
        type=arguments.number,
        default=10,
        metavar="SECONDS",
        help="for each answer (default: 10)",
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
    args = _parser().parse_args(argv)
    if args.command and args.command[0] == "--":
        del args.command[0]
    if not args.command or not 0 < args.timeout <= _LONGEST_TIMEOUT:
        raise InputError("give the port's command after --, and a positive --timeout if any")
    names = _operations_asked_for(args.only)
    replayed = None
    if args.replay:
        name, replayed = _replayed(args.replay)
        names = [name]
    check_outputs([args.junit], [args.replay])

    offer = None
    with closing(Port(args.command, args.timeout)) as port:
        try:
            offer = offer_of(port)
        except PortFailure as failure:
            verdicts = [_failed_without_input("hello", str(failure))]
        else:
            verdicts = list(_verdicts(port, offer, names, replayed, args))

    judged = {verdict.operation for verdict in verdicts}
    skipped = [name for name in names if name not in judged]
    if args.junit:
        write_lines(args.junit, junit_lines(verdicts, skipped))
    arguments.emit(_report(verdicts, skipped, offer, args))
    return _status.FAILED if any(verdict.failure for verdict in verdicts) else _status.DONE


def _operations_asked_for(only: Sequence[str] | None) -> list[str]:
    """Each --only may list several operations. Without it, all are asked for."""
    if not only:
        return list(OPERATIONS)
    asked = [operation_named(name).name for names in only for name in names.split(",")]
    return list(dict.fromkeys(asked))


def _replayed(path: str) -> tuple[str, Values]:
    """The operation and the input of a saved failure, which our oracle must be able to answer."""
    source = load(path)
    saved = parse_json(source)
    if not isinstance(saved, dict) or saved.get("format") != FAILURE_FORMAT:
        raise source.error(f"expected a saved failure of the format {FAILURE_FORMAT}", 1)
    try:
        output_of(operation_named(saved.get("op")).name, saved.get("input"))
    except InputError as error:
        raise source.error(error.cause, 1) from None
    return saved["op"], saved["input"]


def _verdicts(
    port: Port, offer: Offer, names: list[str], replayed: Values | None, args: argparse.Namespace
) -> Iterator[Verdict]:
    """A verdict on each operation that the port offers, or that it was told to have."""
    hangs = 0
    for name in names:
        operation = OPERATIONS[name]
        if name not in offer.operations or hangs >= _MOST_HANGS:
            if args.only or args.replay:
                yield _failed_without_input(name, "it was asked for, but could not be tested")
        elif replayed is None:
            inputs = cases(operation, args.seed, args.cases, offer.version)
            verdict = examine(port, operation, inputs, args.level, _SHRINKING_ATTEMPTS)
            if verdict.failure and verdict.failure.is_slow:
                hangs += 1
            yield verdict
        elif operation.version_of(replayed) > offer.version:
            needed = PROTOCOLS[operation.version_of(replayed)]
            yield _failed_without_input(name, f"the saved input needs a port that speaks {needed}")
        else:
            yield examine(port, operation, [replayed], args.level, attempts=0)


def _failed_without_input(operation: str, cause: str) -> Verdict:
    return Verdict(operation, failure=Failure({}, {}, None, cause))


def _report(
    verdicts: list[Verdict], skipped: list[str], offer: Offer | None, args: argparse.Namespace
) -> Iterator[str]:
    """A table of all verdicts, then each failure, then the totals."""
    title = f"Cases passed, up to any failure, at the level {args.level} with seed {args.seed}"
    rows = []
    for verdict in verdicts:
        result = "FAILED" if verdict.failure else "ok"
        rows.append([verdict.operation, verdict.exact, verdict.valid, result, verdict.paper])
    yield render(Table(title, ["operation", "as ours", "otherwise valid", "result", "paper"], rows))

    failed = 0
    for verdict in verdicts:
        if verdict.failure:
            failed += 1
            yield ""
            yield from map(printable, _failure_lines(verdict, verdict.failure, args))
    passed = len(verdicts) - failed
    yield ""
    if offer is not None:
        yield from _version_note(offer, verdicts)
    yield f"Operations: {passed} passed, {failed} failed, {len(skipped)} not offered or not reached"


def _version_note(offer: Offer, verdicts: list[Verdict]) -> Iterator[str]:
    """An older port is held to the behaviour of its version, which its author should know."""
    changed = [
        verdict.operation
        for verdict in verdicts
        if any(field.since > offer.version for field in OPERATIONS[verdict.operation].fields)
    ]
    if changed:
        yield (
            f"The port speaks {PROTOCOLS[offer.version]}, so it was not sent the newer fields of "
            f"{', '.join(changed)}."
        )


def _failure_lines(verdict: Verdict, failure: Failure, args: argparse.Namespace) -> Iterator[str]:
    """What went wrong. A new failure is saved, and the command that replays it is shown."""
    place = f" ({verdict.paper})" if verdict.paper else ""
    yield f"{verdict.operation}{place}: {failure.cause}"
    if not failure.input:
        return
    parts = {"input": failure.input, "expected": failure.expected, "found": failure.found}
    for name, value in parts.items():
        yield f"  {name + ':':10}{json.dumps(value)[:_CHARACTERS_SHOWN]}"
    if args.replay:
        return
    try:
        path = _save_failure(args.failures, verdict.operation, parts)
    except InputError as error:
        yield f"  not saved: {error}"
        return
    again = [*_this_command(), "--level", args.level, "--replay", path, "--", *args.command]
    yield f"  replay:   {shlex.join(again)}"


def _save_failure(folder: str, operation: str, parts: dict[str, Any]) -> str:
    """Write the file that --replay takes, and return its path."""
    text = json.dumps({"format": FAILURE_FORMAT, "op": operation, **parts})
    digest = hashlib.sha256(text.encode()).hexdigest()[:_DIGITS_IN_FILE_NAME]
    path = os.path.join(folder, f"{operation}-{digest}.json")
    with suppress(OSError):  # the writing will then fail, and say why
        os.makedirs(folder, exist_ok=True)
    write_lines(path, [text])
    return path


def _this_command() -> list[str]:
    """How the user started us: as a script of the checkout, or as the installed command."""
    if sys.argv[0].endswith(".py"):
        return [sys.executable, sys.argv[0]]
    return ["lkref", "conform"]
