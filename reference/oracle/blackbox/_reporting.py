"""Turns a finding into a report's failure, with its files and the command that replays it."""

from __future__ import annotations

import os
import shlex
import sys
import warnings
from collections.abc import Sequence

from reference.core.errors import InputError, InputWarning
from reference.oracle.blackbox._commands import words_of
from reference.oracle.blackbox._functions import Function, address_of
from reference.oracle.blackbox._judging import Judge
from reference.oracle.blackbox._reproducing import (
    AFTER_EARLIER_CALLS,
    ALWAYS,
    FEW_REPEATS,
    NOT_AGAIN,
    REPEATS,
    SOMETIMES,
)
from reference.oracle.blackbox._running import Finding
from reference.oracle.blackbox._saved_failures import Saved, save
from reference.oracle.blackbox.report import Failure

_REPEATS_IN_A_REPLAY = {
    ALWAYS: FEW_REPEATS,  # in case chance has a part in it after all
    AFTER_EARLIER_CALLS: 1,
    SOMETIMES: REPEATS,
    NOT_AGAIN: REPEATS,
}


def failure_of(finding: Finding) -> Failure:
    *earlier, case = finding.shrunk.calls
    fault = finding.shrunk.fault
    return Failure(
        kind=fault.kind,
        expected=fault.expected,
        found=fault.found,
        cause=finding.cause.text,
        recurs=finding.shrunk.recurs,
        family=case.family,
        nodes=case.n,
        first_nodes=finding.first.calls[-1].n,
        earlier_calls=len(earlier),
        problem=case.problem,
        arguments=case.arguments(),
    )


def solver_flags(
    function: Function | None, command: str | Sequence[str] | None, interpreter: object
) -> list[str] | None:
    """The flags that name this solver, or None if it is a function that has no address."""
    if command is not None:
        return ["--solver", command if isinstance(command, str) else shlex.join(words_of(command))]
    address = None if function is None else address_of(function)
    # To load a function of the main script would be to run that script again.
    if address is None or (getattr(function, "__module__", "") == "__main__" and not interpreter):
        return None
    return ["--python", address, *(["--interpreter", str(interpreter)] if interpreter else [])]


def save_failure(
    failure: Failure, finding: Finding, judge: Judge, folder: str, flags: list[str] | None
) -> None:
    """Save it, and fill in its `files` and `replay`. If that fails, the report still stands."""
    repeats = _REPEATS_IN_A_REPLAY[finding.shrunk.recurs]
    saved = Saved(
        failure.kind,
        failure.cause,
        finding.shrunk.calls,
        repeats,
        judge.exact,
        judge.max_gap,
        judge.solver.first_node,
    )
    try:
        failure.files = save(folder, saved)
    except InputError as error:
        warnings.warn(InputWarning(f"a failure was not saved: {error}"), stacklevel=2)
        return
    path = failure.files[-1]
    if flags is None:
        failure.replay = f"reference.crosscheck(function, replay={path!r})"
    else:
        timeout = [] if judge.timeout is None else ["--timeout", f"{judge.timeout:g}"]
        failure.replay = shlex.join([*_our_command(), f"--replay={path}", *flags, *timeout])


def _our_command() -> list[str]:
    """The command in the way that the user started it: as the script, or as it is installed."""
    program = sys.argv[0] if sys.argv else ""
    if os.path.basename(program) == "crosscheck.py":
        return [sys.executable, program]
    return [program if os.path.basename(program) == "lkref" else "lkref", "crosscheck"]
