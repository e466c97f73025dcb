"""Check a solution: feasibility and its stated cost, and on request much more."""

from __future__ import annotations

import argparse
import json
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from reference._api.variants import check_solvable, configure_by_name
from reference.cli import _status, arguments
from reference.cli._reading import add_first_node, read_with_flags
from reference.core.errors import InputError, InputWarning, printable
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats._node_records import stated_size
from reference.formats._numbering import claims_in
from reference.formats._options import stated_options
from reference.formats._solution_files import read_written
from reference.formats.fronts import read_front
from reference.formats.lkh_files import read_candidates, read_penalties
from reference.formats.output import check_outputs, write_lines
from reference.formats.solutions import Claims
from reference.formats.text import load
from reference.oracle._penalty_checks import check_has_one_trees
from reference.oracle.verification import CHECKS, Report, verify, verify_penalties

REPORT_FORMAT = "lkref-verify/1"


def _parser() -> arguments.Parser:
    parser = arguments.Parser("verify", __doc__)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the problem, as for solve")
    add("--solution", help="a tour file, a list of nodes, JSON, CSV, or a front with its tours")
    add_first_node(add)
    add(
        "--check",
        action="append",
        default=[],
        metavar="NAME",
        help=f"also check: {', '.join(CHECKS)}",
    )
    add(
        "--certificate",
        metavar="FILE",
        help="check that it proves the solution optimal or, without one, that there is no tour",
    )
    add(
        "--time-limit",
        type=arguments.number,
        metavar="SECONDS",
        help="for --check optimal (default: 60)",
    )
    add("--better", metavar="FILE", help="save the better solution of --check optimal, as JSON")
    add("--no-gap", action="store_true", help="save the time of a quick lower bound")
    add("--reference-front", metavar="FILE", help="measure the front against this one")
    add("--penalties", metavar="FILE", help="an LKH penalty file: report the bound that it proves")
    add("--bound", type=arguments.number, help="check that the penalties prove this bound")
    add("--candidates", metavar="FILE", help="an LKH candidate file: check its alpha values")
    add(
        "--precision",
        type=arguments.positive,
        default=100,
        help="of those two files (default: 100)",
    )
    add("--json", action="store_true", help="print the report as one JSON object")
    arguments.add_problem_options(parser)
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(argv)
    has_stage_file = bool(args.penalties or args.candidates)
    stands_alone = has_stage_file or args.certificate is not None
    is_about_a_solution = args.check or args.reference_front or args.first_node is not None
    needs_solution = not stands_alone or is_about_a_solution
    if needs_solution and not args.solution:
        raise InputError("give --solution")
    if args.bound is not None and not args.penalties:
        raise InputError("--bound needs --penalties")
    args.check = [name.strip() for names in args.check for name in names.split(",")]
    for flag, value in (("--time-limit", args.time_limit), ("--better", args.better)):
        if value is not None and "optimal" not in args.check:
            raise InputError(f"{flag} needs --check optimal")
    others = [args.certificate, args.reference_front, args.penalties, args.candidates]
    check_outputs([args.better], [*args.files, args.solution, *others])

    sources = [load(path, args.encoding) for path in args.files]
    problem = read_with_flags(sources, args)
    flags = _given_flags(args)
    written = None
    if args.solution:
        written = read_written(load(args.solution, args.encoding), _flagged(problem, flags))
    stored = written.options if written else {}
    taken = {key: value for key, value in stored.items() if key not in flags}
    _warn_of_overruled(problem, taken, args.solution)
    problem = configure_by_name(problem, {**taken, **flags}, sources[0].name)
    check_solvable(problem)
    claims = Claims([])
    if written:
        claims = claims_in(written, problem, args.first_node, has_flag=True)

    report = Report()
    if args.solution or args.certificate is not None:
        report = _solution_report(args, problem, claims)
    report.options_from_solution = taken
    if has_stage_file:
        _add_stage_checks(args, problem, report)
    if args.json:
        arguments.emit([_as_json(report)])
    else:
        arguments.emit(_lines(report, problem))
    for check in report.checks:
        if args.better is not None and check.name == "optimal" and check.witness:
            write_lines(args.better, [json.dumps(check.witness)])
    return _status.DONE if report.passed else _status.FAILED


def _given_flags(args: argparse.Namespace) -> dict[str, Any]:
    """A flag that was not given is None, or False if it takes no value. It may well be 0."""
    flags = vars(args).items()
    return {key: value for key, value in flags if value is not None and value is not False}


def _flagged(problem: Problem, flags: dict[str, Any]) -> Problem:
    """The problem as far as the flags tell it, for --paths and --open bear on a file's layout."""
    try:
        return configure_by_name(problem, flags, None)
    except InputError:  # they may need the options that the solution stores
        return problem


def _warn_of_overruled(problem: Problem, taken: dict[str, Any], solution: str) -> None:
    """The options of a solution stand for the flags of its run, and so overrule the file's own."""
    for key, own in stated_options(problem).items():
        if taken.get(key) is not None and taken[key] != own:
            cause = f"its {key} of {taken[key]} replaces the problem's {own}"
            flag = "--" + key.replace("_", "-")
            warnings.warn(InputWarning(f"{cause}; {flag} settles it", solution), stacklevel=1)


def _solution_report(args: argparse.Namespace, problem: Problem, claims: Claims) -> Report:
    front = None
    if args.reference_front:
        front = read_front(load(args.reference_front, args.encoding), len(problem.maximise))
    # A certificate and the files of LKH have bounds of their own.
    has_own_bound = args.certificate is not None or args.penalties or args.candidates
    return verify(
        problem,
        claims,
        checks=args.check,
        reference_front=front,
        certificate=args.certificate,
        time_limit=args.time_limit,
        gap=not (args.no_gap or has_own_bound),
    )


def _add_stage_checks(args: argparse.Namespace, problem: Problem, report: Report) -> None:
    check_has_one_trees(problem)
    penalties = load(args.penalties) if args.penalties else None
    candidates = load(args.candidates) if args.candidates else None
    # LKH gives each city of an ATSP two nodes, even if its costs happen to be symmetric.
    sizes = [stated_size(source) for source in (penalties, candidates) if source]
    n = problem.n if problem.costs.symmetric and 2 * problem.n not in sizes else 2 * problem.n
    pi = read_penalties(penalties, n) if penalties else [0] * n
    ranked = read_candidates(candidates, n) if candidates else None
    verify_penalties(report, problem, pi, args.precision, args.bound, ranked)


def _single_cost(report: Report) -> Number | None:
    """The true cost, if there is one solution and it has one objective."""
    values = [value for objectives in report.objectives for value in objectives]
    return values[0] if len(values) == 1 else None


def _as_json(report: Report) -> str:
    verdicts = {check.name: check.passed for check in report.checks}
    fields = {
        "format": REPORT_FORMAT,
        "passed": report.passed,
        "feasible": verdicts.get("feasible"),
        "cost": _single_cost(report),
        "reading": report.reading,
        "options_from_solution": report.options_from_solution,
        "checks": [asdict(check) for check in report.checks],
        "objectives": report.objectives,
        "measures": report.measures,
    }
    return json.dumps(fields)


def _lines(report: Report, problem: Problem) -> Iterator[str]:
    for check in report.checks:
        yield f"{check._verdict():8}{check.name}: {check.message}"
    facts: dict[str, Any] = {
        "problem read as": printable(problem.read_as) or None,
        "solution read as": report.reading and printable(report.reading),
        "options from the solution": report.options_from_solution or None,
        "cost": _single_cost(report),
        **report.measures,
    }
    percent = facts.pop("gap_percent", None)
    if percent is not None:
        facts["gap"] = f"{facts['gap']} ({percent:.2f}% above the lower bound)"
    for name, value in facts.items():
        if value is not None:
            yield f"{'':8}{name.replace('_', ' ')} = {value}"
