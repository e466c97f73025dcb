"""The lines of an LKH parameter file: a keyword, perhaps an equals sign, and a value."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from reference.core.errors import quoted
from reference.formats.text import Source

_REPEATABLE = "CANDIDATE_FILE"
_LINE = re.compile(r"\s*([^\s=:#]*)\s*(?:=|:(?!\S))?(.*)", re.DOTALL)


class Value(NamedTuple):
    text: str
    line: int


def read_keywords(source: Source, supported: Collection[str]) -> dict[str, list[Value]]:
    """The values that count for each keyword: every CANDIDATE_FILE, and the last of any other.

    Whatever does not count gets a warning.
    """
    values: dict[str, list[Value]] = {}
    lines = _keyword_lines(source)
    for keyword, value in lines:
        if keyword == "EOF":
            break
        if keyword not in supported:
            source.warn(f"ignoring the unsupported keyword {quoted(keyword)}", value.line)
        elif not value.text:
            raise source.error(f"{keyword} has no value", value.line)
        elif keyword == _REPEATABLE or keyword not in values:
            values.setdefault(keyword, []).append(value)
        else:
            (earlier,) = values[keyword]
            if earlier.text != value.text:
                cause = f"ignoring this {keyword}, since line {value.line} gives it again"
                source.warn(cause, earlier.line)
            values[keyword] = [value]
    for keyword, value in lines:
        if keyword in supported:
            source.warn(f"ignoring {keyword}, which stands after EOF", value.line)
    if "PROBLEM_FILE" not in values:
        raise source.error("PROBLEM_FILE is missing", source.last_line)
    return values


def _keyword_lines(source: Source) -> Iterator[tuple[str, Value]]:
    """The lines that are neither blank nor comments. A file's name takes the rest of its line."""
    for line, text in enumerate(source.lines, 1):
        match = _LINE.fullmatch(text)
        assert match  # every part of the pattern may be empty
        keyword = match[1].upper()
        value = match[2]
        if not keyword.endswith("_FILE"):
            value, _, _ = value.partition("#")
        value = value.strip()
        if (keyword or value) and keyword != "COMMENT":
            yield keyword, Value(value, line)
