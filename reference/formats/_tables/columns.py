"""What each column is for. Its heading tells, unless the user has said so."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence

from reference.core.errors import InputError, unknown
from reference.formats._tables.layouts import Columns
from reference.formats._tables.options import EDGE_ROLES, Column
from reference.formats.sheet import heading

# A heading is compared without letter case, punctuation or a unit in brackets.
_PATTERNS = {
    "name": "name|label|city|place|location|site|stop|town|point",
    "id": "id|node|no|nr|number|index",
    "x": "x|xcoord(inate)?|coordx|easting",
    "y": "y|ycoord(inate)?|coordy|northing",
    "z": "z|zcoord(inate)?|coordz",
    "lat": "lat|latitude",
    "lon": "lon|lng|long|longitude",
    "cluster": "cluster(id)?",
    "from": "from|source|src|origin|start|u|i|node1|city1",
    "to": "to|target|dst|destination|dest|end|v|j|node2|city2",
    "length": "length|cost|weight|distance|dist",
}
# These may have words before or after them, as in stop_lat or from_id.
_ENDS = ("from", "to")
_PAIRS = (("lat", "lon"), ("x", "y"), _ENDS)
_AN_AXIS = "|".join(_PATTERNS[role] for role in ("x", "y", "z", "lat", "lon"))
SURELY_LENGTHS = {"length", "distance", "dist"}  # whatever other words stand beside them
_MOST_IGNORED_NAMED = 4


def roles_of(
    headings: Sequence[str], named: Mapping[str, Sequence[Column]], layout: str | None = None
) -> Columns:
    """The columns of either points or edges, or else nothing. `layout` may say which.

    `named` has the user's own choices, which win. A role with no columns is left out, and one may
    have several, the best first.
    """
    chosen = {role: [_place(c, headings) for c in given] for role, given in named.items()}
    taken = {place for places in chosen.values() for place in places}
    free = {place: text for place, text in enumerate(headings) if place not in taken}
    whole = _by_whole_headings(free)
    columns = dict(whole)
    for pair in _PAIRS:
        if not _has(whole, pair):
            columns.update(_by_parts_of_headings(free, pair))
    for role in ("name", "id"):
        suffixed = [place for place, text in free.items() if words_of(text)[-1:] == [role]]
        columns[role] = list(dict.fromkeys(whole.get(role, []) + suffixed))
    if "name" in chosen:
        del columns["id"]
    columns.update(chosen)

    pairs = [pair for pair in _PAIRS if _has(columns, pair)]
    if layout is not None:
        pairs = [pair for pair in pairs if (pair == _ENDS) == (layout == "edges")]
    has_names = "name" in whole or "id" in whole
    has_lengths = "length" in columns or any(SURELY_LENGTHS & set(words_of(h)) for h in headings)

    def rank(pair: tuple[str, str]) -> tuple[bool, ...]:
        """The user's choice comes first, then sure edges, then coordinates by whole headings."""
        is_named = any(chosen.get(role) for role in pair)
        are_sure_edges = pair == _ENDS and has_lengths and not has_names
        return is_named, are_sure_edges, pair != _ENDS, _has(whole, pair)

    if not pairs:
        return {}
    best = max(pairs, key=rank)
    return {role: columns[role] for role in _roles_beside(best) if columns.get(role)}


def _has(columns: Columns, pair: tuple[str, str]) -> bool:
    return all(columns.get(role) for role in pair)


def has_unknown_heading(headings: Sequence[str]) -> bool:
    """Whether some heading has no role. Those of a title or of a remark have mostly none."""
    columns = _by_whole_headings(dict(enumerate(headings)))
    return any(text and not _is_among(place, columns) for place, text in enumerate(headings))


def _roles_beside(pair: tuple[str, str]) -> tuple[str, ...]:
    if pair == _ENDS:
        return EDGE_ROLES
    axes = ("x", "y", "z") if pair == ("x", "y") else pair
    return "name", "id", *axes, "cluster", "score"


def _by_whole_headings(headings: Mapping[int, str]) -> Columns:
    columns: Columns = {}
    for place, text in headings.items():
        bare = heading(text)
        begins_with_score = words_of(text)[:1] in (["score"], ["scores"])
        if begins_with_score or re.fullmatch(r"score\d*", bare):
            columns.setdefault("score", []).append(place)
        for role, pattern in _PATTERNS.items():
            if re.fullmatch(pattern, bare):
                columns.setdefault(role, []).append(place)
    if "name" in columns:
        columns["name"].sort(key=lambda place: heading(headings[place]) != "name")
    return columns


def _by_parts_of_headings(headings: Mapping[int, str], pair: tuple[str, str]) -> Columns:
    """Pairs whose headings differ in just the word that tells their role."""
    first, second = (_by_other_words(headings, role) for role in pair)
    shared = [words for words in first if words in second]
    if pair == _ENDS:  # from_id and from_name mean the same nodes, and from_lat names none
        shared = [words for words in shared if not re.fullmatch(_AN_AXIS, "".join(words))][:1]
    if not shared:
        return {}
    columns = {pair[0]: [first[w] for w in shared], pair[1]: [second[w] for w in shared]}
    third = _by_other_words(headings, "z")
    if pair == ("x", "y") and shared[0] in third:
        columns["z"] = [third[shared[0]]]
    return columns


def _by_other_words(headings: Mapping[int, str], role: str) -> dict[tuple[str, ...], int]:
    """The columns with a word for this role in their heading, by the other words of it."""
    places: dict[tuple[str, ...], int] = {}
    for place, text in headings.items():
        words = words_of(text)
        others = tuple(word for word in words if not re.fullmatch(_PATTERNS[role], word))
        if len(others) == len(words) - 1:
            places.setdefault(others, place)
    return places


def words_of(text: str) -> list[str]:
    """The words of stop_lat, stopLat or "Stop lat (deg)" are "stop" and "lat"."""
    without_unit = re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", text))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", without_unit)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def _place(column: Column, headings: Sequence[str]) -> int:
    """The place of the column that has this number from 1, or else this heading."""
    is_number = re.fullmatch("[0-9]{1,9}", str(column)) is not None
    if is_number and 1 <= int(column) <= len(headings):
        return int(column) - 1
    for spelt in (str, str.casefold):
        matches = [p for p, text in enumerate(headings) if spelt(text) == spelt(str(column))]
        if len(matches) == 1 and str(column) != "0":
            return matches[0]
    if is_number:
        raise InputError(f"there is no column {column}; they run from 1 to {len(headings)}")
    raise InputError(unknown("column", str(column), filter(None, headings)))


def flag(role: str, column: str = "COLUMN") -> str:
    """How the user names the column of this role."""
    return f"--columns {role}={column}"


def columns_in_words(headings: Sequence[str], columns: Columns) -> str:
    """Such as "columns name=City, x, y". A column without a heading goes by its number."""
    parts = []
    for role, places in columns.items():
        for place in places:
            text = headings[place] if headings else ""
            parts.append(text if heading(text).startswith(role) else f"{role}={text or place + 1}")
    ignored = [text for p, text in enumerate(headings) if text and not _is_among(p, columns)]
    words = "columns " + ", ".join(parts)
    if len(ignored) > _MOST_IGNORED_NAMED:
        return f"{words}, and not {len(ignored)} others"
    return f"{words}, and not {', '.join(ignored)}" if ignored else words


def _is_among(place: int, columns: Columns) -> bool:
    return any(place in places for places in columns.values())
