"""Show the first difference between two traces, and its place in the paper."""

from __future__ import annotations

from collections.abc import Sequence

from reference.cli import _status, arguments
from reference.oracle.trace_comparison import compare


def main(argv: Sequence[str]) -> int:
    parser = arguments.Parser("diff_trace", __doc__)
    parser.add_argument("first", metavar="A.jsonl")
    parser.add_argument("second", metavar="B.jsonl")
    parser.add_argument(
        "--context", type=arguments.positive, default=3, metavar="N", help="events shown before it"
    )
    args = parser.parse_args(argv)
    same, lines = compare(args.first, args.second, args.context)
    arguments.emit(lines)
    return _status.DONE if same else _status.FAILED
