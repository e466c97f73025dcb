"""Time this implementation beside its peers, each in a new process."""

from __future__ import annotations

import argparse
import os
import shutil
from collections.abc import Sequence

from reference._api.values import whole
from reference.cli import _status, arguments
from reference.cli._progress import progress
from reference.core import limits
from reference.core.errors import InputError
from reference.experiments._many_small import many_small
from reference.experiments._race import Race
from reference.experiments.benchmark import PEERS, Bench
from reference.experiments.data import Data
from reference.formats._file_kinds import FileKind, kind_of
from reference.formats.output import check_outputs, write_lines
from reference.views.tables import STYLES, render

_USUAL_INSTANCES = ("lin318", "pcb442", "att532", "rat783", "pr1002", "pcb1173", "pr2392")
_RACED_INSTANCES = ("pcb1173", "rl1304", "fl1577", "d2103", "pr2392")
_USUAL_LIMITS = (1, 3, 10)  # seconds
_USUAL_CITIES = 100
_COMPILED_PEERS = ("elkai", "fast-tsp")


def _parser() -> arguments.Parser:
    parser = arguments.Parser("benchmark", __doc__)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help=(
            f"TSPLIB files (default: {', '.join(_USUAL_INSTANCES)} from --data; "
            f"for gap against time, {', '.join(_RACED_INSTANCES)})"
        ),
    )
    add("--data", metavar="DIR", default=os.environ.get("LKREF_DATA"), help="default: $LKREF_DATA")
    add(
        "--peers",
        nargs="*",
        choices=PEERS,
        help=(
            "default: all, or with --plot, --time-limits or --many, elkai and fast-tsp; "
            "those not installed are skipped"
        ),
    )
    add("--python", default="python3", help="the CPython in which the peers are installed")
    add("--lkh", metavar="BINARY", help="an LKH program to run as well")
    add(
        "--runs",
        type=arguments.positive,
        default=1,
        help="of lkh and elkai; for gap against time, renumberings",
    )
    add(
        "--trials",
        type=int,
        default=100,
        help="of each run; 0 means the number of nodes (default: 100)",
    )
    add(
        "--timeout",
        type=arguments.positive,
        default=300,
        metavar="SECONDS",
        help="for each process",
    )
    add("--start-up", action="store_true", help="time a 100-city solve instead")
    add(
        "--scaling",
        nargs="+",
        type=arguments.positive,
        metavar="N",
        help="fit the growth over these sizes instead",
    )
    add(
        "--time-limits",
        nargs="+",
        type=arguments.number,
        metavar="SECONDS",
        help="measure gap against time instead, at these wall times (default with --plot: 1 3 10)",
    )
    add("--plot", metavar="FILE.svg", help="measure gap against time instead, and draw it")
    add(
        "--many",
        type=arguments.positive,
        metavar="N",
        help="time N small random problems in one process instead, and prove their optima",
    )
    add("--nodes", type=arguments.positive, metavar="N", help="of each of those (default: 100)")
    add("--optima", metavar="FILE", help="keep those optima here, so that each is proved once")
    add("--format", choices=STYLES, default="text")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_args(argv)
    _check_flags(args)
    lkh_binary = _located_program(args.lkh) if args.lkh else None
    bench = Bench(args.python, args.runs, max(0, args.trials), args.timeout, lkh_binary)
    compiled_or_chosen = _COMPILED_PEERS if args.peers is None else args.peers
    if _is_a_race(args):
        _race(args, bench, compiled_or_chosen)
        return _status.DONE
    if args.many:
        check_outputs([args.optima])
        cities = args.nodes or _USUAL_CITIES
        with progress() as tell:
            table = many_small(bench, args.many, cities, compiled_or_chosen, args.optima, tell)
    elif args.start_up:
        table = bench.start_up()
    elif args.scaling:
        table = bench.scaling(args.scaling)
    else:
        peers = PEERS if args.peers is None else args.peers
        table = bench.against_peers(_instance_files(args, _USUAL_INSTANCES), peers)
    arguments.emit([render(table, args.format)])
    return _status.DONE


def _is_a_race(args: argparse.Namespace) -> bool:
    return args.plot is not None or args.time_limits is not None


def _check_flags(args: argparse.Namespace) -> None:
    if _is_a_race(args) and (args.many or args.start_up or args.scaling):
        raise InputError("--plot and --time-limits do not go with --many, --start-up or --scaling")
    if args.many and (args.files or args.lkh or args.start_up or args.scaling):
        raise InputError("--many does not go with a FILE, --lkh, --start-up or --scaling")
    if (args.nodes or args.optima) and not args.many:
        raise InputError("--nodes and --optima are for --many")
    if args.nodes:
        whole(args.nodes, "--nodes", 3, limits.MAX_PROVED_NODES)
    if not all(0 < limit < args.timeout for limit in args.time_limits or ()):
        raise InputError(f"each time limit must be above 0, and below --timeout {args.timeout}")


def _race(args: argparse.Namespace, bench: Bench, peers: Sequence[str]) -> None:
    """The table is printed first, so that it is not lost if the plot cannot be saved."""
    paths = _instance_files(args, _RACED_INSTANCES)
    check_outputs([args.plot], paths)
    if args.plot is not None and kind_of(args.plot) is not FileKind.PICTURE:
        raise InputError("--plot takes the name of an .svg file", args.plot)
    with progress() as tell:
        race = Race(bench, args.time_limits or _USUAL_LIMITS, peers, tell)
        race.run(paths)
    arguments.emit([render(race.table(), args.format)])
    if args.plot is not None:
        write_lines(args.plot, [race.plot()])


def _located_program(name: str) -> str:
    """Its absolute path, for it will be run from another folder."""
    path = shutil.which(name)
    if path is None:
        raise InputError("there is no such program", name)
    return os.path.abspath(path)


def _instance_files(args: argparse.Namespace, usual: Sequence[str]) -> list[str]:
    """The files that were given, or else those of the usual instances that --data holds."""
    if args.files:
        return list(args.files)
    data = Data(args.data)
    found = [data.find(f"{name}.tsp") for name in usual]
    paths = [path for path in found if path]
    if not paths:
        raise InputError("give TSPLIB files, or --data DIR with TSPLIB in it")
    return paths
