"""Print an algorithm's source in reading order, or make a page that steps through a run of it."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from reference import catalog
from reference._api.solving import solve
from reference.cli import arguments
from reference.core.errors import InputError
from reference.formats.output import check_outputs, write_lines
from reference.formats.text import load
from reference.views.listing import listing_lines
from reference.views.tables import Table, render
from reference.views.viewer import Recorder, page


def main(argv: Sequence[str]) -> int:
    parser = arguments.Parser("explain", __doc__)
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="an algorithm; without it, all are listed")
    add("--all", action="store_true", help="print the helpers too")
    add("--map", action="store_true", help="print docs/papers.md")
    add("--run", nargs="+", metavar="FILE", help="the problem to run it on")
    add("--html", metavar="OUT", help="the page to write")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="set a parameter")
    add("--seed", type=int, default=1)
    add(
        "--steps",
        type=arguments.positive,
        default=3000,
        metavar="N",
        help="the most to keep (default: 3000)",
    )
    arguments.add_problem_options(parser)
    args = parser.parse_args(argv)
    if args.run or args.html:
        _write_page(args)
    elif args.map:
        from reference.oracle.paper_map import map_lines

        arguments.emit(map_lines())
    elif args.name:
        entries = catalog.named(args.name)
        arguments.emit(
            f"{a.name}, for {', '.join(a.problems)}: {a.summary}. {a.paper}".strip()
            for a in entries
        )
        arguments.emit(
            listing_lines(
                list(dict.fromkeys(m for a in entries for m in a.modules.split())), args.all
            )
        )
    else:
        rows = [[a.name, ", ".join(a.problems), a.summary, a.paper] for a in catalog.ALGORITHMS]
        arguments.emit([render(Table("", ["name", "problems", "what it is", "paper"], rows))])
    return 0


def _write_page(args: argparse.Namespace) -> None:
    if not (args.name and args.run and args.html):
        raise InputError("a page needs NAME, --run FILE and --html OUT")
    check_outputs([args.html], args.run)
    problem = arguments.problem_from([load(path, args.encoding) for path in args.run], args)
    if not catalog.find(args.name, problem.kind).paper or args.name == "nn":
        raise InputError(f"{args.name} has no steps to show; choose one of the papers' searches")
    if getattr(problem, "open", False):
        raise InputError("the page shows closed tours only")
    # Removing 2000 paths one by one would fill the page before any front appears.
    recorder = Recorder(args.steps, ("select",) * (problem.kind == "path-dissimilarity"))
    settings = arguments.settings(args.set)
    result = solve(
        problem, args.name, settings, seed=args.seed, trace=recorder, stop=lambda: recorder.is_full
    )
    if not recorder.steps:
        raise InputError(
            result.message or "this problem is solved without a step to show", args.run[0]
        )
    write_lines(args.html, [page(result, recorder)])
