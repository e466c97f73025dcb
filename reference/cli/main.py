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
from reference._api.errors import NoWorkers, WorkerDied
from reference.cli import _status
from reference.core.errors import InputError, InputWarning, unknown

STARTED = time.monotonic()
"""When the command began. A time limit counts from here."""

COMMANDS = {
    "solve": "solve a problem",
    "verify": "check anyone's solution",
    "crosscheck": "try any solver on cases that bring out mistakes",
    "oracle": "answer JSON requests about any step of the algorithms",
    "conform": "test a port against the oracle",
    "diff_trace": "find the first difference between two traces",
    "explain": "read an algorithm's source beside its paper, or step through a run",
    "generate": "make instances",
    "reproduce": "run the papers' experiments, or your own",
    "benchmark": "time this implementation beside its peers",
}


_DEPENDENCIES = ("sortedcontainers", "tabulate")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that the first argument names, and return its exit status."""
    if argv is None:
        argv = sys.argv[1:]
    name, *arguments = list(argv) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, _exit_on_signal)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = _show_warning
            status = _run(name.replace("diff-", "diff_"), arguments)
        sys.stdout.flush()
        return status
    except (InputError, NoWorkers, WorkerDied) as error:
        print(f"error: {error}", file=sys.stderr)
        return _status.BAD_INPUT
    except MemoryError:
        print("error: out of memory", file=sys.stderr)
        return _status.BAD_INPUT
    except KeyboardInterrupt:
        return _status.after_signal(signal.SIGINT)
    except BrokenPipeError:
        # Python flushes standard output once more as it exits, and that must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _status.DONE
    finally:
        signal.signal(signal.SIGTERM, previous)


def _exit_on_signal(number: int, _frame: object) -> None:
    """Exit by an exception, so that files that are half written get removed."""
    sys.exit(_status.after_signal(number))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _run(name: str, arguments: list[str]) -> int:
    if name == "--version":
        print(f"lk-reference {__version__}")
        return _status.DONE
    if name in ("-h", "--help"):
        print("usage: lkref COMMAND [--help] ...\n")
        for command, summary in COMMANDS.items():
            print(f"  {command:12}{summary}")
        return _status.DONE
    if name not in COMMANDS:
        raise InputError(unknown("command", name, COMMANDS))
    _check_dependencies()
    status: int = import_module(f"reference.cli.{name}").main(arguments)
    return status


def _check_dependencies() -> None:
    missing = [module for module in _DEPENDENCIES if find_spec(module) is None]
    if missing:
        install = f"{os.path.basename(sys.executable)} -m pip install {' '.join(missing)}"
        raise InputError(f"a dependency is missing: run '{install}', or use scripts/pypy")
