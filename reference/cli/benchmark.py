"""Time this implementation beside its peers, each in a new process."""

from __future__ import annotations

import os
import shutil
from collections.abc import Sequence

from reference.cli import arguments
from reference.core.errors import InputError
from reference.experiments.benchmark import PEERS, Bench
from reference.experiments.data import Data
from reference.views.tables import STYLES, render

_DEFAULT = ("lin318", "pcb442", "att532", "rat783", "pr1002", "pcb1173", "pr2392")


def main(argv: Sequence[str]) -> int:
    parser = arguments.Parser("benchmark", __doc__)
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help=f"TSPLIB files (default: {', '.join(_DEFAULT)} from --data)",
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
    args = parser.parse_args(argv)
    binary = args.lkh and shutil.which(args.lkh)
    if args.lkh and not binary:
        raise InputError("there is no such program", args.lkh)
    bench = Bench(
        args.python,
        args.runs,
        max(0, args.trials),
        args.timeout,
        binary and os.path.abspath(binary),
    )
    if args.start_up:
        table = bench.start_up()
    elif args.scaling:
        table = bench.scaling(args.scaling)
    else:
        data = Data(None if args.files else args.data)
        paths = args.files or [path for name in _DEFAULT if (path := data.find(name + ".tsp"))]
        if not paths:
            raise InputError("give TSPLIB files, or --data DIR with TSPLIB in it")
        table = bench.against_peers(paths, args.peers)
    arguments.emit([render(table, args.format)])
    return 0
