"""Says why a port has ended, from its exit status and the end of its standard error."""

from __future__ import annotations

import signal
from contextlib import suppress

ERRORS_READ = 2**16  # bytes at the end of standard error, enough to reach past a backtrace

_LONGEST_CAUSE = 300  # characters
_AFTER_A_PANIC = ("note: ", "stack backtrace:")  # how Rust's lines begin that are not its message


def described(status: int | None, errors: str) -> str:
    """The status is None if the port has closed its output, but is still running."""
    if status is None:
        text = "the port closed its output without an answer"
    else:
        text = f"the port ended without an answer, with {_status_in_words(status)}"
    cause = _cause(errors.strip().splitlines())
    return f"{text}: {cause[:_LONGEST_CAUSE]}" if cause else text


def _status_in_words(status: int) -> str:
    """A negative status is the signal that ended the process."""
    with suppress(ValueError):
        return f"the signal {signal.Signals(-status).name}"
    return f"status {status}"


def _cause(lines: list[str]) -> str:
    """The last line, unless that is the advice which follows a panic or a sanitiser's report."""
    for place, line in reversed(list(enumerate(lines))):
        if line.startswith("SUMMARY: ") and "Sanitizer" in line:
            return line
        if line.startswith("thread '") and " panicked at " in line:
            # Newer compilers put the message on a line of its own.
            rest = lines[place + 1 : place + 2]
            return " ".join([line, *(text for text in rest if not text.startswith(_AFTER_A_PANIC))])
    return lines[-1].strip() if lines else ""
