"""Test a port that speaks the oracle's protocol: lkref conform [options] -- COMMAND ..."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import shlex
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress

from reference.cli import arguments
from reference.core.errors import InputError, printable
from reference.formats.output import check_outputs, write_lines
from reference.formats.solutions import parse_json
from reference.formats.text import load
from reference.oracle.conformance import (
    FAILURE_FORMAT,
    Failure,
    Verdict,
    examine,
    greet,
    junit_lines,
)
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Values
from reference.oracle.server import OPERATIONS, cases, operation_named, output_of
from reference.views.tables import Table, render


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
    args.command = args.command[args.command[:1] == ["--"] :]
    if not args.command or not 0 < args.timeout <= 10**6:
        raise InputError("give the port's command after --, and a positive --timeout if any")
    only = [operation_named(name).name for names in args.only or () for name in names.split(",")]
    plan: dict[str, Iterable[Values]] = {
        name: cases(OPERATIONS[name], args.seed, args.cases) for name in only or OPERATIONS
    }
    if args.replay:
        plan = _replayed(args.replay)
    check_outputs([args.junit], [args.replay])
    with closing(Port(args.command, args.timeout)) as port:
        verdicts = list(_verdicts(port, plan, args))
    skipped = [name for name in plan if all(name != verdict.operation for verdict in verdicts)]
    if args.junit:
        write_lines(args.junit, junit_lines(verdicts, skipped))
    arguments.emit(_report(verdicts, skipped, args))
    return 1 if any(verdict.failure for verdict in verdicts) else 0


def _replayed(path: str) -> dict[str, Iterable[Values]]:
    source = load(path)
    saved = parse_json(source)
    if not isinstance(saved, dict) or saved.get("format") != FAILURE_FORMAT:
        raise source.error(f"expected a saved failure of the format {FAILURE_FORMAT}", 1)
    try:
        output_of(operation_named(saved.get("op")).name, saved.get("input"))
    except InputError as error:
        raise source.error(error.cause, 1) from None
    return {saved["op"]: [saved["input"]]}


def _verdicts(
    port: Port, plan: dict[str, Iterable[Values]], args: argparse.Namespace
) -> Iterator[Verdict]:
    """Two hangs end the test, which has failed by then."""
    try:
        supported, hangs = greet(port), 0
    except PortFailure as failure:
        yield Verdict("hello", failure=Failure({}, {}, None, str(failure)))
        return
    for name, inputs in plan.items():
        if name in supported and hangs < 2:
            verdict = examine(port, OPERATIONS[name], inputs, args.level, 0 if args.replay else 600)
            hangs += bool(verdict.failure and verdict.failure.is_slow)
            yield verdict
        elif args.only or args.replay:
            yield Verdict(
                name, failure=Failure({}, {}, None, "it was asked for, but could not be tested")
            )


def _report(verdicts: list[Verdict], skipped: list[str], args: argparse.Namespace) -> Iterator[str]:
    title = f"Cases passed, up to any failure, at the level {args.level} with seed {args.seed}"
    rows = [
        [v.operation, v.exact, v.valid, "FAILED" if v.failure else "ok", v.paper] for v in verdicts
    ]
    yield render(Table(title, ["operation", "as ours", "otherwise valid", "result", "paper"], rows))
    for verdict in verdicts:
        if verdict.failure:
            yield ""
            yield from map(printable, _failure_lines(verdict, verdict.failure, args))
    failed = sum(verdict.failure is not None for verdict in verdicts)
    yield (
        f"\nOperations: {len(verdicts) - failed} passed, {failed} failed, {len(skipped)} not "
        "offered or not reached"
    )


def _failure_lines(verdict: Verdict, failure: Failure, args: argparse.Namespace) -> Iterator[str]:
    yield f"{verdict.operation}{f' ({verdict.paper})' * bool(verdict.paper)}: {failure.cause}"
    if not failure.input:
        return
    parts = {"input": failure.input, "expected": failure.expected, "found": failure.found}
    yield from (f"  {name + ':':10}{json.dumps(value)[:600]}" for name, value in parts.items())
    if not args.replay:
        program = (
            [sys.executable, sys.argv[0]] if sys.argv[0].endswith(".py") else ["lkref", "conform"]
        )
        text = json.dumps({"format": FAILURE_FORMAT, "op": verdict.operation, **parts})
        path = os.path.join(
            args.failures,
            f"{verdict.operation}-{hashlib.sha256(text.encode()).hexdigest()[:8]}.json",
        )
        with suppress(OSError):
            os.makedirs(args.failures, exist_ok=True)
        try:
            write_lines(path, [text])
            again = [*program, "--level", args.level, "--replay", path, "--", *args.command]
            yield f"  replay:   {shlex.join(again)}"
        except InputError as error:
            yield f"  not saved: {error}"
