"""Settles which columns of a file or a frame are read, where the headings leave a choice."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from reference.core._matrices import Warn
from reference.core.errors import InputError, quoted
from reference.formats._tables.cells import are_distinct, is_blank
from reference.formats._tables.columns import SURELY_LENGTHS, flag, roles_of, words_of
from reference.formats._tables.layouts import Columns
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import heading, is_numeric

CellsOf = Callable[[int], list[str]]
"""Gives the cells of the column at a place."""

# These look as if they had a role, but they change the problem only if the user says so.
_LOOK_ALIKES = {"cluster": "group|set", "score": "(profit|prize).*"}
_MAYBE_LENGTHS = {"cost", "weight", "duration", "time"}
_NO_LENGTHS = {
    "id",
    "index",
    "key",
    "unnamed",
    "x",
    "y",
    "lat",
    "latitude",
    "lon",
    "longitude",
    "lng",
}


def chosen_columns(
    headings: Sequence[str], cells_of: CellsOf, options: TableOptions, warn: Warn
) -> Columns:
    """One column for each role, but any number for scores. It is empty if no role is found."""
    columns = roles_of(headings, options.columns, options.layout)
    _refuse_rivals(headings, columns)
    if columns and not options.layout and not options.columns:
        _warn_of_the_other_layout(headings, columns, warn)
    if "from" in columns:
        if "length" in columns or "length" in options.columns:
            return columns
        length = _length_column(headings, columns, cells_of, options.has_places, warn)
        return {**columns, "length": length} if length else columns
    if not columns:
        return {}
    _warn_of_unused_columns(headings, columns, options, warn)
    return columns if "name" in options.columns else _with_one_name(headings, columns, cells_of)


def _refuse_rivals(headings: Sequence[str], columns: Columns) -> None:
    for role, places in columns.items():
        if len(places) > 1 and role not in ("name", "id", "score"):
            first, second = (quoted(headings[place]) for place in places[:2])
            cause = f"two columns are named {role}, or like it: {first} and {second}"
            raise InputError(f"{cause}; choose with {flag(role)}")
    if "cluster" in columns and "score" in columns:
        raise InputError(f"give clusters or scores, not both; {flag('score', '')} drops the scores")
    exclusive = ("x", "y", "z", "lat", "lon", "from", "to")
    taken = [place for role in exclusive for place in columns.get(role, [])]
    if len(set(taken)) < len(taken):
        raise InputError("one column cannot have two of these roles")


def _warn_of_the_other_layout(headings: Sequence[str], columns: Columns, warn: Warn) -> None:
    """Points may have hours from and to, and an edge may have the coordinates of its middle."""
    as_edges = roles_of(headings, {}, "edges")
    as_points = roles_of(headings, {}, "points")
    has_one_place = len(as_points.get("lat", as_points.get("x", []))) == 1
    if has_one_place and ("from" in columns or "length" in as_edges):
        taken_for = "edges, and not as points" if "from" in columns else "points, and not as edges"
        warn(f"the rows are read as {taken_for}; give --layout points or --layout edges")


def _warn_of_unused_columns(
    headings: Sequence[str], columns: Columns, options: TableOptions, warn: Warn
) -> None:
    if not {"x", "lat"} & options.columns.keys():
        taken = {place for role in ("x", "y", "lat", "lon") for place in columns.get(role, [])}
        others = roles_of(
            ["" if p in taken else text for p, text in enumerate(headings)], {}, "points"
        )
        pair = ("x", "y") if "lat" in columns else ("lat", "lon")
        if pair[0] in others:
            first, second = (headings[others[role][0]] for role in pair)
            advice = f"choose with --columns {pair[0]}={first},{pair[1]}={second}"
            warn(f"of two kinds of coordinates, {first} and {second} are not used; {advice}")
    for role, pattern in _LOOK_ALIKES.items():
        alike = [text for text in headings if re.fullmatch(pattern, heading(text))]
        if alike and not {"cluster", "score"} & {*columns, *options.columns}:
            warn(f"the column {quoted(alike[0])} is ignored; {flag(role, alike[0])} uses it")


def _with_one_name(headings: Sequence[str], columns: Columns, cells_of: CellsOf) -> Columns:
    """The names are in the first that tells all rows apart: a name, an id, or the first column.

    If none does, the nodes are numbered. Only a column that is called "name" must then do so.
    """
    others = {role: places for role, places in columns.items() if role not in ("name", "id")}
    candidates = [*columns.get("name", []), *columns.get("id", [])]
    if not any(0 in places for places in others.values()):
        candidates.append(0)
    distinct = [place for place in candidates if are_distinct(cells_of(place))]
    called_name = [place for place in candidates if headings[place].casefold() == "name"]
    best = (distinct or called_name)[:1]
    return {"name": best, **others} if best else others


def _length_column(
    headings: Sequence[str], columns: Columns, cells_of: CellsOf, has_places: bool, warn: Warn
) -> list[int]:
    """The column of the edges' lengths, or none, where no heading is plainly "length"."""
    ends = columns["from"] + columns["to"]
    words = {p: set(words_of(text)) for p, text in enumerate(headings) if text and p not in ends}

    def could_be_lengths(place: int) -> bool:
        filled = (cell for cell in cells_of(place) if not is_blank(cell))
        has_numbers = is_numeric(next(filled, ""))
        if words[place] & _MAYBE_LENGTHS:
            return True
        return has_numbers and not words[place] & _NO_LENGTHS

    sure = [place for place in words if words[place] & SURELY_LENGTHS]
    candidates = sure or list(filter(could_be_lengths, words))
    if not candidates:
        return []
    first = headings[candidates[0]]
    if has_places and not sure:
        warn(f"the column {quoted(first)} is ignored; {flag('length', first)} uses it")
        return []
    if len(candidates) > 1:
        cause = f"the lengths could be in {quoted(first)} or {quoted(headings[candidates[1]])}"
        raise InputError(f"{cause}; choose with {flag('length')}")
    if not sure:
        warn(f"the lengths are taken from {quoted(first)}; {flag('length', first)} confirms it")
    return candidates
