"""The exit statuses that all commands share."""

DONE = 0
FAILED = 1  # a check failed, or nothing feasible was found
BAD_INPUT = 2


def after_signal(number: int) -> int:
    """The status that a shell gives a command that this signal has ended."""
    return 128 + number
