"""Time this implementation beside its peers, each in a new process."""

from __future__ import annotations

import argparse
import os
import shutil
from collections.abc import Sequence

from reference.cli import _status, arguments
from reference.core.errors import InputError
from reference.experiments.benchmark import PEERS, Bench
from reference.experiments.data import Data
from reference.views.tables import STYLES, render

_USUAL_INSTANCES = ("lin318", "pcb442", "att532", "rat783", "pr1002", "pcb1173", "pr2392")


def _parser() -> arguments.Parser:
    parser = arguments.Parser("benchmark", __doc__)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help=f"TSPLIB files (default: {', '.join(_USUAL_INSTANCES)} from --data)",
    )
    add("--data", metavar="DIR", default=os.environ.get("LKREF_DATA"), help="default: $LKREF_DATA")
    add(
        "--peers",
        nargs="*",
        choices=PEERS,
        default=PEERS,
        help="default: all; those not installed are skipped",
    )
    add("--python", default="python3", help="the CPython in which the peers are installed")
    add("--lkh", metavar="BINARY", help="an LKH program to run as well")
    add("--runs", type=arguments.positive, default=1)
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
    add("--format", choices=STYLES, default="text")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_args(argv)
    lkh_binary = _located_program(args.lkh) if args.lkh else None
    bench = Bench(args.python, args.runs, max(0, args.trials), args.timeout, lkh_binary)
    if args.start_up:
        table = bench.start_up()
    elif args.scaling:
        table = bench.scaling(args.scaling)
    else:
        table = bench.against_peers(_instance_files(args), args.peers)
    arguments.emit([render(table, args.format)])
    return _status.DONE


def _located_program(name: str) -> str:
    """Its absolute path, for it will be run from another folder."""
    path = shutil.which(name)
    if path is None:
        raise InputError("there is no such program", name)
    return os.path.abspath(path)


def _instance_files(args: argparse.Namespace) -> list[str]:
    """The files that were given, or else those of the usual instances that --data holds."""
    if args.files:
        return list(args.files)
    data = Data(args.data)
    found = [data.find(f"{name}.tsp") for name in _USUAL_INSTANCES]
    paths = [path for path in found if path]
    if not paths:
        raise InputError("give TSPLIB files, or --data DIR with TSPLIB in it")
    return paths
