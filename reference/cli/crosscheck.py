"""Try any solver on cases that are made to bring out mistakes. It needs no adapter."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from reference.cli import _status, arguments
from reference.cli._progress import progress
from reference.core.errors import printable
from reference.formats.output import check_outputs, write_lines
from reference.oracle.blackbox._cases import KINDS
from reference.oracle.blackbox._checking import crosscheck
from reference.oracle.blackbox._scope import EXTRAS, FORMS, METRICS
from reference.oracle.blackbox._showing import as_json, junit_lines, text_lines


def _parser() -> arguments.Parser:
    """A flag that is left out is None, and then has the default of `crosscheck`."""
    parser = arguments.Parser("crosscheck", __doc__)
    number, positive = arguments.number, arguments.positive

    add = parser.add_argument_group("the solver").add_argument
    add(
        "--python",
        dest="function",
        metavar="FILE.py:FUNCTION",
        help="or MODULE:FUNCTION; it gets a matrix, and returns a tour from 0 or (tour, cost)",
    )
    add("--interpreter", metavar="PYTHON", help="that runs the function (default: this one)")
    add(
        "--solver",
        dest="command",
        metavar="COMMAND",
        help="such as 'mysolver {problem} {tour}' or 'LKH {par}'; without those placeholders, it "
        "reads standard input and writes standard output",
    )
    add("--count-from", type=int, choices=(0, 1), help="the first node in the command's tours")

    add = parser.add_argument_group("what it takes").add_argument
    add("--problem", choices=KINDS, help="(default: tsp)")
    add("--objectives", type=positive, metavar="N", help="of motsp (default: 2)")
    add("--costs", choices=FORMS, help="(default: a matrix for a function, and both for a command)")
    add("--metric", type=str.upper, choices=METRICS, help="of points (default: EUC_2D)")
    add("--min-nodes", type=positive, metavar="N", help="(default: 1)")
    add("--max-nodes", type=positive, metavar="N", help="(default: 300)")
    add("--max-cost", type=number, metavar="C", help="the largest cost or coordinate")
    add("--positive", action="store_true", help="no cost between two nodes is 0")
    add("--triangle", action="store_true", help="the triangle inequality holds")
    add("--allow", action="append", metavar="KIND", help=f"add costs: {', '.join(EXTRAS)}")
    add("--only", action="append", metavar="FAMILY", help="send these families of cases alone")
    add("--without", action="append", metavar="FAMILY", help="leave these families out")

    add = parser.add_argument_group("what it promises").add_argument
    add("--exact", action="store_true", help="every answer must be optimal")
    add("--max-gap", type=number, metavar="PERCENT", help="the most that it may be off the optimum")

    add = parser.add_argument_group("the run").add_argument
    add("--seed", type=int, help="of the cases (default: 1)")
    add("--cases", type=positive, metavar="N", help="stop after so many")
    add(
        "--timeout",
        type=number,
        metavar="SECONDS",
        help="for each answer (default: 10, or a tenth of the nodes if that is more)",
    )
    add("--time-limit", type=number, metavar="SECONDS", help="to begin new cases (default: 60)")
    add("--shrink-seconds", type=number, metavar="SECONDS", help="for each fault (default: 20)")
    add("--failures", metavar="DIR", default="crosscheck-failures", help="where to save them")
    add("--replay", metavar="FILE.json", help="run one saved failure again")
    add("--json", action="store_true", help="print the report as JSON")
    add("--junit", metavar="FILE.xml", help="write a JUnit report")
    return parser


def _files_in(folder: str) -> set[str]:
    try:
        return set(os.listdir(folder))
    except OSError:
        return set()


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    given = {
        name: value for name, value in vars(parser.parse_args(argv)).items() if value is not None
    }
    if ("function" in given) == ("command" in given):
        parser.error("give either --python FILE.py:FUNCTION or --solver 'COMMAND'")
    wants_json = given.pop("json")
    junit = given.pop("junit", None)
    solver_file, _, _ = given.get("function", "").rpartition(":")
    check_outputs([junit], [given.get("replay"), solver_file])

    saved_before = _files_in(given["failures"])
    try:
        with progress() as show:
            report = crosscheck(**given, progress=show)
    except KeyboardInterrupt:
        if _files_in(given["failures"]) != saved_before:
            print(f"the failures so far are in {printable(given['failures'])}", file=sys.stderr)
        raise
    arguments.emit([as_json(report)] if wants_json else text_lines(report))
    if junit is not None:
        write_lines(junit, junit_lines(report))
    return _status.DONE if report.passed else _status.FAILED
