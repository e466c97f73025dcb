"""The one error and the one warning that bad or doubtful input causes."""

from __future__ import annotations

from collections.abc import Iterable

_LONGEST_QUOTE = 40  # characters; a few more are let through, since the dots take room too
_LONGEST_COMPARED = 80  # characters of a mistyped name, so that a huge one takes no time


def _located(cause: str, source: str | None, line: int | None) -> str:
    if source is None:
        return printable(cause)
    if line is None:
        return printable(f"{source}: {cause}")
    return printable(f"{source}:{line}: {cause}")


def printable(text: str) -> str:
    """Escape control characters, so that users' text stays on one line and drives no terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _abridged(text: str, most: int) -> str:
    """The text on one line, cut short after this many characters."""
    return printable(text if len(text) <= most else text[:most] + "...")


class InputError(ValueError):
    """Input that cannot be used. It is a `ValueError`, whose message is one line.

    The error keeps its three arguments as attributes of the same names.

    Args:
        cause: What is wrong, in words.
        source: The name of the file, or None.
        line: The number of the line in that file, from 1, or None.

    Example:
        >>> import reference
        >>> try:
        ...     reference.from_matrix([[0, 1, 2], [1, 0, 3]])
        ... except reference.InputError as error:
        ...     print(error.cause)
        the matrix has 2 rows of 3; it must be square
        >>> print(reference.InputError("expected a number", "towns.csv", 7))
        towns.csv:7: expected a number
    """

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(_located(cause, source, line))
        self.cause = cause
        self.source = source
        self.line = line


class InputWarning(UserWarning):
    """Input that was used, but may not mean what its author intended. It is a `UserWarning`.

    Args:
        cause, source, line: As for `InputError`.

    Example:
        >>> import reference, warnings
        >>> ours = reference.from_points({"a": (0, 0), "b": (3, 4)})
        >>> theirs = reference.from_points({"b": (3, 4), "a": (0, 0)})
        >>> with warnings.catch_warnings(record=True) as heard:
        ...     warnings.simplefilter("always", reference.InputWarning)
        ...     problem = reference.combine(ours, theirs)
        >>> print(heard[0].message)
        the objectives name their nodes differently; they are matched by place, not name
    """

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(_located(cause, source, line))


class Infeasible(Exception):
    """The problem is well formed and has no solution, for the reason given."""


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # a number of thousands of digits, or a very deep list
        return f"a huge {type(value).__name__}"
    if len(text) <= _LONGEST_QUOTE + 4:
        return text
    return text[:_LONGEST_QUOTE] + "..."


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a mistyped name, with the nearest valid one."""
    from difflib import get_close_matches

    spelling = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(name.lower()[:_LONGEST_COMPARED], list(spelling), n=1, cutoff=0)
    hint = f"did you mean '{spelling[nearest[0]]}'?" if nearest else "there are none"
    return f"unknown {what} {quoted(name)}; {hint}"
