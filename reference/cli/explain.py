"""Print an algorithm's source in reading order, or make a page that steps through a run of it."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Sequence

from reference import catalog
from reference.cli import _source, _status, arguments
from reference.core.errors import InputError, InputWarning
from reference.formats.output import check_outputs, write_lines
from reference.views.tables import Table, render
from reference.views.viewer import page


def _parser() -> arguments.Parser:
    parser = arguments.Parser("explain", __doc__)
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="an algorithm; without it, all are listed")
    add("--all", action="store_true", help="print the helpers too, and any tuned twin")
    add("--procedure", metavar="PROCEDURE", help="print only this function, method or class")
    add("--map", action="store_true", help="print docs/papers.md")
    add("--run", nargs="+", metavar="FILE", help="the problem; else its teaching instance")
    add("--problem", metavar="KIND", help="such as atsp, if NAME has several teaching instances")
    add("--html", metavar="OUT", help="the page to write")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="set a parameter")
    add("--seed", type=int, help="default: 1, or that of the teaching instance")
    add(
        "--steps",
        type=arguments.positive,
        default=3000,
        metavar="N",
        help="the most steps on the page (default: 3000)",
    )
    add("--chapter-steps", type=arguments.positive, metavar="N", help="the most steps in a chapter")
    arguments.add_problem_options(parser)
    return parser


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if not (args.run or args.html):
        _warn_of_flags_for_a_page(args, parser)
    if args.procedure is not None:
        if not args.name or args.run or args.html or args.map:
            raise InputError("--procedure needs NAME, and does not go with --run, --html or --map")
        arguments.emit(_source.procedure_lines(catalog.named(args.name), args.procedure))
    elif args.run or args.html:
        _write_page(args)
    elif args.map:
        from reference.oracle.paper_map import map_lines  # imports the whole oracle

        arguments.emit(map_lines())
    elif args.name:
        arguments.emit(_source.source_lines(catalog.named(args.name), args.all))
    else:
        rows = [[a.name, ", ".join(a.problems), a.summary, a.paper] for a in catalog.ALGORITHMS]
        arguments.emit([render(Table("", ["name", "problems", "what it is", "paper"], rows))])
    return _status.DONE


def _warn_of_flags_for_a_page(args: argparse.Namespace, parser: arguments.Parser) -> None:
    for flag in ("problem", "set", "seed", "steps", "chapter_steps"):
        if getattr(args, flag) != parser.get_default(flag):
            cause = f"--{flag.replace('_', '-')} has no effect without --html OUT"
            warnings.warn(InputWarning(cause), stacklevel=1)


def _write_page(args: argparse.Namespace) -> None:
    """Run the algorithm, in its plain form unless --set says otherwise, and record its steps."""
    from reference.cli._stepping import recorded_run  # imports all the lessons

    if not (args.name and args.html):
        raise InputError("a page needs NAME, before any --run, and --html OUT")
    check_outputs([args.html], args.run or [])
    result, steps = recorded_run(args)
    write_lines(args.html, [page(result, steps)])
