"""Ends a solver's processes. Run as a program, it does so if we are killed before we can.

A solver leads a process group of its own. What it starts may leave that group, but still inherits
its environment, so a mark in the environment finds the rest. Only Linux lets us look for that.
"""

from __future__ import annotations

import os
import shutil
import signal
import sys
from contextlib import suppress

MARK = "LKREF_SOLVER"
_MOST_SWEEPS = 10  # a process may start another while we look


def end_all(group: int, mark: str) -> None:
    """Kill the process group, unless it is 0, and every process whose environment has this mark."""
    if group and hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(group, signal.SIGKILL)
    for _ in range(_MOST_SWEEPS):
        marked = _marked(mark)
        if not marked:
            return
        for pid in marked:
            with suppress(OSError):
                os.kill(pid, signal.SIGKILL)


def _marked(mark: str) -> list[int]:
    entry = f"{MARK}={mark}".encode()
    names = os.listdir("/proc") if os.path.isdir("/proc") else []
    pids = []
    for name in filter(str.isdecimal, names):
        with suppress(OSError), open(f"/proc/{name}/environ", "rb") as environment:
            if entry in environment.read().split(b"\0"):
                pids.append(int(name))
    return pids


def _stand_guard(mark: str, folder: str) -> None:
    """Each line of input names the group that is now running. The input ends when we do."""
    group = 0
    for line in sys.stdin:
        group = int(line)
    end_all(group, mark)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _stand_guard(*sys.argv[1:])
