"""Answer JSON requests, one to a line, about any step of the algorithms: see docs/porting.md."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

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
        _write_vectors(args.vectors)
    else:
        for line in sys.stdin.buffer:
            if line.strip():
                print(respond(line), flush=True)
    return _status.DONE


def _write_vectors(folder: str) -> None:
    """Inputs with fields of version 2 get a folder of their own, which a port may ignore."""
    for name, operation in OPERATIONS.items():
        write_lines(os.path.join(folder, f"{name}.jsonl"), vector_lines(operation))

    newer = os.path.join(folder, "version-2")
    with suppress(OSError):  # the writing will then fail, and say why
        os.mkdir(newer)
    for name, operation in OPERATIONS.items():
        if any(field.since == 2 and not field.is_optional for field in operation.fields):
            write_lines(os.path.join(newer, f"{name}.jsonl"), vector_lines(operation, version=2))
