"""Answer JSON requests, one to a line, about any step of the algorithms: see docs/porting.md."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from reference.cli import _status, arguments
from reference.formats.output import write_lines
from reference.oracle.manual import manual_lines
from reference.oracle.server import OPERATIONS, respond, vector_lines


def main(argv: Sequence[str]) -> int:
    parser = arguments.Parser("oracle", __doc__)
    parser.add_argument("--manual", action="store_true", help="describe every operation instead")
    parser.add_argument(
        "--vectors", metavar="DIR", help="write known answers into this folder instead"
    )
    args = parser.parse_args(argv)
    if args.manual:
        arguments.emit(manual_lines())
    elif args.vectors:
        for name, operation in OPERATIONS.items():
            write_lines(os.path.join(args.vectors, f"{name}.jsonl"), vector_lines(operation))
    else:
        for line in sys.stdin.buffer:
            if line.strip():
                print(respond(line), flush=True)
    return _status.DONE
