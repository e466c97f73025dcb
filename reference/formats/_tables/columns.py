"""What each column is for. Its heading tells, unless the user has said so."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from reference.core.errors import InputError, quoted, unknown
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
_PAIRS = (("lat", "lon"), ("x", "y"), ("from", "to"))
# These look as if they had a role, but they change the problem only if the user says so.
_LOOK_ALIKES = {"cluster": "group|set", "score": "(profit|prize).*"}
_MOST_IGNORED_NAMED = 4


def roles_of(headings: Sequence[str], named: Mapping[str, Sequence[Column]]) -> Columns:
    """The columns of either points or edges, or else nothing.

    `named` has the user's own choices, which win. A role with no columns is left out. There may be
    several columns for "name" and "id", the best first, and for "score".
    """
    chosen = {role: [_place(c, headings) for c in given] for role, given in named.items()}
    taken = {place for places in chosen.values() for place in places}
    free = {place: text for place, text in enumerate(headings) if place not in taken}
    found = _by_whole_headings(free)
    if not _pairs_in({**found, **chosen}):
        found.update(_by_parts_of_headings(free))
    for role in ("name", "id"):
        suffixed = [place for place, text in free.items() if _words(text)[-1:] == [role]]
        found[role] = list(dict.fromkeys(found.get(role, []) + suffixed))
    if "name" in chosen:
        del found["id"]

    columns = {role: places for role, places in {**found, **chosen}.items() if places}
    pairs = _pairs_in({role: columns[role] for role in chosen if role in columns})
    pairs = pairs or _pairs_in(columns)
    if not pairs:
        return {}
    return {role: columns[role] for role in _roles_beside(pairs[0]) if role in columns}


def _roles_beside(pair: tuple[str, str]) -> tuple[str, ...]:
    if pair == ("from", "to"):
        return EDGE_ROLES
    axes = ("x", "y", "z") if pair == ("x", "y") else pair
    return "name", "id", *axes, "cluster", "score"


def _pairs_in(columns: Columns) -> list[tuple[str, str]]:
    return [pair for pair in _PAIRS if all(columns.get(role) for role in pair)]


def _by_whole_headings(headings: Mapping[int, str]) -> Columns:
    columns: Columns = {}
    for place, text in headings.items():
        if _words(text)[:1] in (["score"], ["scores"]) or re.fullmatch(r"score\d*", heading(text)):
            columns.setdefault("score", []).append(place)
        for role, pattern in _PATTERNS.items():
            if re.fullmatch(pattern, heading(text)):
                columns.setdefault(role, []).append(place)
    if "name" in columns:
        columns["name"].sort(key=lambda place: heading(headings[place]) != "name")
    return columns


def _by_parts_of_headings(headings: Mapping[int, str]) -> Columns:
    """Pairs whose headings differ in just the word that tells their role."""
    for pair in _PAIRS:
        first, second = (_by_other_words(headings, role) for role in pair)
        shared = [words for words in first if words in second]
        if pair == ("from", "to"):
            shared = shared[:1]  # from_id and from_name mean the same nodes
        if shared:
            columns = {pair[0]: [first[w] for w in shared], pair[1]: [second[w] for w in shared]}
            third = _by_other_words(headings, "z")
            if pair == ("x", "y") and shared[0] in third:
                columns["z"] = [third[shared[0]]]
            return columns
    return {}


def _by_other_words(headings: Mapping[int, str], role: str) -> dict[tuple[str, ...], int]:
    """The columns with a word for this role in their heading, by the other words of it."""
    places: dict[tuple[str, ...], int] = {}
    for place, text in headings.items():
        words = _words(text)
        others = tuple(word for word in words if not re.fullmatch(_PATTERNS[role], word))
        if len(others) == len(words) - 1:
            places.setdefault(others, place)
    return places


def _words(text: str) -> list[str]:
    """The words of stop_lat, stopLat or "Stop lat (deg)" are "stop" and "lat"."""
    without_unit = re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", text))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_unit)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def _place(column: Column, headings: Sequence[str]) -> int:
    """The place of the column that has this heading, or else this number."""
    for spelt in (str, str.casefold):
        matches = [
            place for place, text in enumerate(headings) if spelt(text) == spelt(str(column))
        ]
        if isinstance(column, str) and len(matches) == 1:
            return matches[0]
    if not re.fullmatch("[0-9]{1,9}", str(column)):
        raise InputError(unknown("column", str(column), filter(None, headings)))
    if not 1 <= int(column) <= len(headings):
        raise InputError(f"there is no column {column}; they run from 1 to {len(headings)}")
    return int(column) - 1


def check_roles(
    headings: Sequence[str],
    columns: Columns,
    named: Mapping[str, Sequence[Column]],
    warn: Callable[[str], None],
) -> None:
    """Refuse a role that two columns could have, and warn of columns that could have had one."""
    for role, places in columns.items():
        if len(places) > 1 and role not in ("name", "id", "score"):
            first, second = (quoted(headings[place]) for place in places[:2])
            cause = f"two columns are named {role}, or like it: {first} and {second}"
            raise InputError(f"{cause}; choose with {flag(role)}")
    if "from" in columns:
        return
    if "cluster" in columns and "score" in columns:
        raise InputError(
            f"give clusters or scores, not both; {flag('score', '')} ignores the scores"
        )
    everything = _by_whole_headings(dict(enumerate(headings)))
    if "lat" in columns and "lat" not in named and ("x", "y") in _pairs_in(everything):
        advice = "--columns x=x,y=y takes those, and --columns lat=COLUMN confirms it"
        warn(f"latitude and longitude are used, and x and y are not; {advice}")
    for role, pattern in _LOOK_ALIKES.items():
        alike = [text for text in headings if re.fullmatch(pattern, heading(text))]
        if alike and not {"cluster", "score"} & {*columns, *named}:
            warn(f"the column {quoted(alike[0])} is ignored; {flag(role, alike[0])} uses it")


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
