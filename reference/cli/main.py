"""`lkref COMMAND`: picks the command, and turns errors and signals into exit statuses."""

from __future__ import annotations

import io
import os
import signal
import sys
import time
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from reference import __version__
from reference.core.errors import InputError, InputWarning, unknown

STARTED = time.monotonic()

COMMANDS = {
    "solve": "solve a problem",
    "verify": "check anyone's solution",
    "oracle": "answer JSON requests about any step of the algorithms",
    "conform": "test a port against the oracle",
    "diff_trace": "find the first difference between two traces",
    "explain": "read an algorithm's source beside its paper, or step through a run",
    "generate": "make instances",
    "reproduce": "run the papers' experiments, or your own",
    "benchmark": "time this implementation beside its peers",
}


def main(argv: Sequence[str] | None = None) -> int:
    name, *arguments = list(sys.argv[1:] if argv is None else argv) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: print(
                f"warning: {message}", file=sys.stderr
            )
            status = _run(name.replace("diff-", "diff_"), arguments)
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("error: out of memory", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    finally:
        signal.signal(signal.SIGTERM, previous)


def _run(name: str, arguments: list[str]) -> int:
    if name == "--version":
        print(f"lk-reference {__version__}")
        return 0
    if name in ("-h", "--help"):
        print("usage: lkref COMMAND [--help] ...\n")
        print("\n".join(f"  {command:12}{summary}" for command, summary in COMMANDS.items()))
        return 0
    if name not in COMMANDS:
        raise InputError(unknown("command", name, COMMANDS))
    missing = " ".join(m for m in ("sortedcontainers", "tabulate") if find_spec(m) is None)
    if missing:
        install = f"{os.path.basename(sys.executable)} -m pip install {missing}"
        raise InputError(f"a dependency is missing: run '{install}', or use scripts/pypy")
    status: int = import_module(f"reference.cli.{name}").main(arguments)
    return status
