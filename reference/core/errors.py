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
    """Input that cannot be used. The message is one line: file, line and cause."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(_located(cause, source, line))
        self.cause = cause
        self.source = source
        self.line = line


class InputWarning(UserWarning):
    """Input that was used, but may not mean what its author intended."""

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
