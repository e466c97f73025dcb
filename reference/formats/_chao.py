"""The two orienteering layouts of Chao, Golden and Wasil. Each point is a line of x, y and score.

The layout for teams begins with the lines "n points", "m vehicles" and "tmax limit". Its routes go
from the first point to the last. The older one, which Tsiligirides's instances have too, begins
with the one line "limit vehicles". Its routes go from the first point to the second.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from reference.core.costs import Point
from reference.core.errors import quoted
from reference.core.metrics import Unrounded
from reference.core.problems import Orienteering
from reference.core.scaling import Number, scaled_scores
from reference.formats.text import Source, parse_number

_KEYS = ("n", "m", "tmax")
_FIELDS = 3  # of a point
_NUMBERED_COLUMNS = ((0, 1), (1, 2))  # headers above an index and two coordinates


class _Row(NamedTuple):
    line: int
    words: list[str]


def _rows(source: Source) -> Iterator[_Row]:
    """The lines that are neither blank nor comments. Some copies part their fields by ";"."""
    for line, text in enumerate(source.lines, 1):
        content, _, _ = text.partition("#")
        if re.search(r"[^\s,][;\t ]+[^\s,]", content):  # then a comma in a number is a decimal one
            content = re.sub(r"(?<=\d),(?=\d)", ".", content)
        words = re.findall(r"[^\s;,:=]+", content)
        if words:
            yield _Row(line, words)


def looks_like_team_orienteering(source: Source) -> bool:
    """Whether tmax, and n or m, each head one of the first lines and have one value."""
    top = islice(_rows(source), len(_KEYS))
    keys = {words[0].lower() for _, words in top if len(words) == 2}
    return "tmax" in keys and ("n" in keys or "m" in keys)


def read_team_orienteering(source: Source) -> Orienteering:
    rows = list(_rows(source))
    header = {words[0].lower(): (words[-1], line) for line, words in rows[: len(_KEYS)]}
    for key in _KEYS:
        if key not in header:
            raise source.error(f"the {key} line is missing", rows[0].line)
    _check_one_vehicle(source, *header["m"])
    n = source.count(*header["n"], "n")
    points = rows[len(_KEYS) :]
    if len(points) != n:
        raise source.error(f"there are {len(points)} points, but n is {n}", source.last_line)
    return _problem(source, points, _limit(source, *header["tmax"]), n - 1, "the last")


def looks_like_tsiligirides(source: Source) -> bool:
    """Whether a limit and a number of vehicles head rows of three numbers.

    A table of points may also begin with two numbers: its shape, or its columns' names.
    """
    top = [[parse_number(word) for word in words] for _, words in islice(_rows(source), 3)]
    if list(map(len, top)) != [2, _FIELDS, _FIELDS] or any(None in row for row in top):
        return False
    (limit, vehicles), start, end = top
    if (limit, vehicles) in _NUMBERED_COLUMNS or not isinstance(vehicles, int) or vehicles < 1:
        return False
    if vehicles > 1 and (start[-1] != 0 or end[-1] != 0):
        return False
    _, *widths = [len(words) for _, words in _rows(source)]
    # With one vehicle the line is no shape: that would be the count and 2 or 3 coordinates.
    may_be_a_shape = vehicles > 1 and len(widths) in (limit, vehicles)
    return set(widths) == {_FIELDS} and not may_be_a_shape


def read_tsiligirides(source: Source) -> Orienteering:
    (line, (limit, vehicles)), *points = _rows(source)
    _check_one_vehicle(source, vehicles, line)
    problem = _problem(source, points, _limit(source, limit, line), 1, "the second")
    ends_have_scores = any(problem.scores[0][:2])  # in the published instances they have none
    if ends_have_scores or problem.max_length == problem.n:
        cause = f"{quoted(limit)} is read as the length limit of Chao's orienteering format"
        source.warn(f"{cause}; if this is a table of points, put a header in its place", line)
    return problem


def _check_one_vehicle(source: Source, word: str, line: int) -> None:
    vehicles = source.count(word, line, "the number of vehicles")
    if vehicles > 1:
        cause = f"this is team orienteering with {vehicles} vehicles, and we plan only one route"
        raise source.error(f"{cause}; for that, change the {vehicles} on this line to 1", line)


def _limit(source: Source, word: str, line: int) -> Number:
    limit = source.number(word, line)
    if limit < 0:
        raise source.error("the length limit is negative", line)
    return limit


def _problem(
    source: Source, rows: list[_Row], limit: Number, end: int, end_in_words: str
) -> Orienteering:
    table = []
    for line, words in rows:
        if len(words) != _FIELDS:
            raise source.error(f"expected x, y and a score, found {len(words)} field(s)", line)
        table.append([source.number(word, line) for word in words])
    points: list[Point] = [(x, y) for x, y, _ in table]
    scores, scale = scaled_scores([[score] for _, _, score in table])
    labels = range(1, len(points) + 1)
    read_as = (
        f"Chao's format, {len(points)} points of x, y and score, Euclidean (not rounded), "
        f"from the first point to {end_in_words}"
    )
    costs = Unrounded(points)
    return Orienteering(
        costs, source.stem, labels, points, 0, end, scores, scale, limit, read_as=read_as
    )
