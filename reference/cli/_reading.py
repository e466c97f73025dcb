"""The flags that say how to read a table, and reading by them."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import Callable

from reference._api.table_options import table_options
from reference.core.errors import InputError, quoted
from reference.core.problems import Problem
from reference.formats._tables.options import EDGE_ROLES, LAYOUTS, POINT_ROLES, TableOptions
from reference.formats.problems import read_problem
from reference.formats.text import Source, parse_number


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a table that does not speak for itself").add_argument
    add("--layout", choices=LAYOUTS, help="what its rows are")
    add("--header", action=argparse.BooleanOptionalAction, help="whether its first row is a header")
    add(
        "--columns",
        action="append",
        metavar="ROLE=COLUMN,...",
        help=(
            "columns by heading or by number from 1, as in x=east,y=3; the roles are "
            + ", ".join(POINT_ROLES + EDGE_ROLES)
        ),
    )
    add("--metric", metavar="NAME", help="euclidean, manhattan, chebyshev, haversine, or TSPLIB's")
    add("--directed", action="store_true", default=None, help="each cost holds in one direction")
    add(
        "--undirected",
        action="store_false",
        dest="directed",
        default=None,
        help="each cost holds in both",
    )
    add("--no-edge", metavar="NUMBER", help="the number that marks a missing edge, such as 9999")


def _named_columns(flags: Sequence[str] | None) -> dict[str, list[str]]:
    """The columns of each role. A role with nothing after its = has none."""
    columns: dict[str, list[str]] = {}
    for flag in flags or ():
        for pair in re.split(r",(?=\s*\w+\s*=)", flag):  # a heading may have a comma too
            role, is_pair, column = pair.partition("=")
            if not is_pair:
                raise InputError(f"--columns takes ROLE=COLUMN, as in x=1,y=2, not {quoted(pair)}")
            chosen = columns.setdefault(role.strip(), [])
            if column.strip():
                chosen.append(column.strip())
    return columns


def read_with_flags(sources: Sequence[Source], args: argparse.Namespace) -> Problem:
    """The problem in these files, read as the flags of `add_problem_options` say."""
    return read_problem(sources, args.unrounded, options_from_flags(args))


def options_from_flags(args: argparse.Namespace) -> TableOptions:
    flags = vars(args)
    no_edge = flags.get("no_edge")
    if no_edge is not None and parse_number(no_edge) is None:
        raise InputError(f"argument --no-edge: expected a number, found {quoted(no_edge)}")
    return table_options(
        layout=flags.get("layout"),
        header=flags.get("header"),
        columns=_named_columns(flags.get("columns")),
        metric=flags.get("metric"),
        directed=flags.get("directed"),
        no_edge=None if no_edge is None else parse_number(no_edge),
    )


def add_first_node(add: Callable[..., object]) -> None:
    """The flag of the commands that read a solution."""
    add(
        "--first-node",
        type=int,
        choices=(0, 1),
        help="the solution counts the nodes by place, from this number (default: its numbers tell)",
    )
