"""Check a solution: feasibility and its stated cost, and on request much more."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from reference._api.variants import check_solvable, configure_by_name
from reference.cli import arguments
from reference.core.errors import InputError
from reference.formats.fronts import read_front
from reference.formats.lkh_files import read_candidates, read_penalties
from reference.formats.problems import read_problem
from reference.formats.solutions import Claims, read_claims
from reference.formats.text import load
from reference.oracle.verification import CHECKS, Report, verify, verify_penalties

REPORT_FORMAT = "lkref-verify/1"


def _parser() -> arguments.Parser:
    parser = arguments.Parser("verify", __doc__)
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the problem, as for solve")
    add("--solution", help="a tour file, our JSON, a CSV route or a front with its tours")
    add(
        "--check",
        action="append",
        default=[],
        metavar="NAME",
        help=f"also check: {', '.join(CHECKS)}",
    )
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
    has_stage_file = args.penalties or args.candidates
    if not args.solution and (not has_stage_file or args.check or args.reference_front):
        raise InputError("give --solution")
    if args.bound is not None and not args.penalties:
        raise InputError("--bound needs --penalties")
    sources = [load(path, args.encoding) for path in args.files]
    problem = read_problem(sources, args.unrounded)
    claims = (
        read_claims(load(args.solution, args.encoding), problem) if args.solution else Claims([])
    )
    flags = {
        key: value for key, value in vars(args).items() if value is not None and value is not False
    }
    taken = {key: value for key, value in claims.options.items() if key not in flags}
    problem = configure_by_name(problem, {**taken, **flags}, sources[0].name)
    check_solvable(problem)
    report = Report()
    if args.solution:
        front = read_front(load(args.reference_front)) if args.reference_front else None
        names = [name.strip() for names in args.check for name in names.split(",")]
        report = verify(problem, claims, checks=names, reference_front=front)
    if has_stage_file:
        pi = read_penalties(load(args.penalties), problem.n) if args.penalties else [0] * problem.n
        ranked = read_candidates(load(args.candidates), problem.n) if args.candidates else None
        verify_penalties(report, problem, pi, args.precision, args.bound, ranked)
    cost = (
        report.objectives[0][0]
        if len(report.objectives) == 1 == len(report.objectives[0])
        else None
    )
    if args.json:
        feasible = report.checks[0].passed if args.solution else None
        head = {
            "format": REPORT_FORMAT,
            "passed": report.passed,
            "feasible": feasible,
            "cost": cost,
        }
        arguments.emit([json.dumps({**head, "options_from_solution": taken, **asdict(report)})])
    else:
        arguments.emit(_lines(report, {"options from the solution": taken or None, "cost": cost}))
    return 0 if report.passed else 1


def _lines(report: Report, facts: dict[str, object]) -> Iterator[str]:
    for check in report.checks:
        yield f"{'ok' if check.passed else 'FAILED':8}{check.name}: {check.message}"
    for name, value in {**facts, **report.measures}.items():
        if value is not None:
            yield f"{'':8}{name.replace('_', ' ')} = {value}"
