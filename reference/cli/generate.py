"""Make an instance. The same arguments give the same file everywhere."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Sequence

from reference._api.building import read
from reference._api.values import whole
from reference.cli import arguments
from reference.core import limits
from reference.core.errors import InputError, unknown
from reference.core.escaping import csv_lines
from reference.experiments import instances
from reference.formats.output import check_outputs, write_lines
from reference.formats.results import tour_lines
from reference.formats.tsplib import tsplib_lines

_FAMILIES = {
    "uniform": "N",
    "clustered": "N",
    "leaper": "R S ROWS COLUMNS",
    "perverse": "K",
    "planted": "N",
    "sights": "N",
    "gtsp": "FILE",
}


def main(argv: Sequence[str]) -> int:
    parser = arguments.Parser("generate", __doc__)
    add = parser.add_argument
    add("family", help="; ".join(f"{name} {values}" for name, values in _FAMILIES.items()))
    add("values", nargs="*", metavar="VALUE")
    add("--seed", type=int, default=1)
    add("--side", type=arguments.positive, default=10_000, help="of the square that points lie in")
    add("--clusters", type=arguments.positive, default=0, help="for clustered and gtsp")
    add(
        "--variant", type=int, default=1, choices=(0, 1, 2), help="of a leaper; 0 is the bare graph"
    )
    add("--tour", metavar="FILE", help="save a planted instance's optimal tour")
    add("--output", metavar="FILE", help="default: standard output")
    args = parser.parse_intermixed_args(argv)
    if args.family not in _FAMILIES:
        raise InputError(unknown("family", args.family, _FAMILIES))
    if len(args.values) != len(_FAMILIES[args.family].split()):
        raise InputError(f"{args.family} takes {_FAMILIES[args.family]}")
    if args.tour and args.family != "planted":
        raise InputError("only a planted instance comes with a tour")
    check_outputs([args.output, args.tour], args.values if args.family == "gtsp" else ())
    lines = _lines(args)
    if args.output:
        write_lines(args.output, lines)
    else:
        arguments.emit(lines)
    return 0


def _lines(args: argparse.Namespace) -> Iterable[str]:
    if args.family == "gtsp":
        problem = read(args.values[0])
        m = whole(args.clusters, "--clusters", 0, problem.n)
        return tsplib_lines(instances.with_standard_clusters(problem, m))
    try:
        values = [arguments.positive(value) for value in args.values]
    except argparse.ArgumentTypeError as error:
        raise InputError(str(error)) from None
    size = (
        values[2] * values[3]
        if args.family == "leaper"
        else values[0] * (8 if args.family == "perverse" else 1)
    )
    is_matrix = args.family in ("perverse", "planted") or (args.family == "leaper" and args.variant)
    whole(size, "the number of nodes", 1, limits.MAX_DENSE_NODES if is_matrix else limits.MAX_NODES)
    seed, comment = (
        whole(args.seed, "the seed", 0, 2**32 - 1),
        f"made by lk-reference with seed {args.seed}",
    )
    if args.family == "uniform":
        return tsplib_lines(instances.uniform(size, seed, args.side), comment)
    if args.family == "clustered":
        return tsplib_lines(
            instances.clustered(size, seed, args.side, whole(args.clusters, "--clusters", 0, size)),
            comment,
        )
    if args.family == "leaper":
        return tsplib_lines(
            instances.leaper(values[0], values[1], values[2], values[3], args.variant)
        )
    if args.family == "perverse":
        return tsplib_lines(instances.perverse(values[0]))
    if args.family == "sights":
        return csv_lines(instances.sights(size, seed))
    planted, tour = instances.planted(size, seed)
    optimum = planted.costs.tour_cost(tour)
    if args.tour:
        write_lines(args.tour, tour_lines(planted, tour, optimum))
    return tsplib_lines(planted, f"{comment}; the optimum is {optimum}")
