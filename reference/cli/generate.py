"""Make an instance. The same arguments give the same file everywhere."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Sequence

from reference._api.building import read
from reference._api.values import checked_seed, whole
from reference.cli import _status, arguments
from reference.core import limits
from reference.core.errors import InputError, unknown
from reference.core.escaping import csv_lines
from reference.experiments import instances
from reference.formats.output import check_outputs, write_lines
from reference.formats.results import tour_lines
from reference.formats.tsplib import tsplib_lines

# Each family, and the values that it takes.
_FAMILIES = {
    "uniform": "N",
    "clustered": "N",
    "leaper": "R S ROWS COLUMNS",
    "perverse": "K",
    "planted": "N",
    "sights": "N",
    "gtsp": "FILE",
}
_PERVERSE_NODES_PER_K = 8
_DEAREST_EDGE = 10**9


def _parser() -> arguments.Parser:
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
    add(
        "--dear-edge",
        type=arguments.positive,
        default=instances.PERVERSE_M,
        metavar="M",
        help="a perverse instance's M (default: %(default)s, which fits Helsgaun's Table 7)",
    )
    add("--tour", metavar="FILE", help="save a planted instance's optimal tour")
    add("--output", metavar="FILE", help="default: standard output")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(argv)
    if args.family not in _FAMILIES:
        raise InputError(unknown("family", args.family, _FAMILIES))
    if len(args.values) != len(_FAMILIES[args.family].split()):
        raise InputError(f"{args.family} takes {_FAMILIES[args.family]}")
    if args.tour and args.family != "planted":
        raise InputError("only a planted instance comes with a tour")
    inputs = args.values if args.family == "gtsp" else []
    check_outputs([args.output, args.tour], inputs)
    lines = _lines(args)
    if args.output:
        write_lines(args.output, lines)
    else:
        arguments.emit(lines)
    return _status.DONE


def _lines(args: argparse.Namespace) -> Iterable[str]:
    """The file of the instance that is asked for."""
    if args.family == "gtsp":
        return _with_clusters(args.values[0], args.clusters)
    try:
        values = [arguments.positive(value) for value in args.values]
    except argparse.ArgumentTypeError as error:
        raise InputError(str(error)) from None
    seed = checked_seed(args.seed)

    if args.family == "leaper":
        r, s, rows, columns = values
        _check_size(rows * columns, is_matrix=args.variant != 0)
        return tsplib_lines(instances.leaper(r, s, rows, columns, args.variant))
    if args.family == "perverse":
        (k,) = values
        _check_size(_PERVERSE_NODES_PER_K * k, is_matrix=True)
        return tsplib_lines(instances.perverse(k, whole(args.dear_edge, "M", 1, _DEAREST_EDGE)))

    (n,) = values
    _check_size(n, is_matrix=args.family == "planted")
    comment = f"made by lk-reference with seed {seed}"
    if args.family == "uniform":
        return tsplib_lines(instances.uniform(n, seed, args.side), comment)
    if args.family == "clustered":
        clusters = whole(args.clusters, "--clusters", 0, n)
        return tsplib_lines(instances.clustered(n, seed, args.side, clusters), comment)
    if args.family == "sights":
        return csv_lines(instances.sights(n, seed))
    planted, tour = instances.planted(n, seed)
    optimum = planted.costs.tour_cost(tour)
    if args.tour:
        write_lines(args.tour, tour_lines(planted, tour, optimum))
    return tsplib_lines(planted, f"{comment}; the optimum is {optimum}")


def _with_clusters(path: str, clusters: int) -> Iterable[str]:
    problem = read(path)
    m = whole(clusters, "--clusters", 0, problem.n)
    return tsplib_lines(instances.with_standard_clusters(problem, m))


def _check_size(n: int, is_matrix: bool) -> None:
    most = limits.MAX_DENSE_NODES if is_matrix else limits.MAX_NODES
    whole(n, "the number of nodes", 1, most)
