"""Decides the layout of JSON: the table of a routing service, or the rows of any other table."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from reference.core.errors import quoted, unknown
from reference.formats._json import json_value
from reference.formats._tables.cells import are_distinct
from reference.formats._tables.columns import roles_of
from reference.formats._tables.deciding import decide
from reference.formats._tables.layouts import Layout, MatrixLayout
from reference.formats._tables.lines import Sheet
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source

_Tables = dict[str, list[list[Any]]]  # the matrices of an answer, by their names

_TIMES = ("durations", "duration", "times", "time")  # taken first, where there is a choice
_MATRICES = (*_TIMES, "distances", "distance", "distanceMeters", "weights", "matrix", "costs")
_SIDES = (
    ("sources", "destinations"),
    ("sources", "targets"),
    ("origin_addresses", "destination_addresses"),
)
_SUCCESS = ("ok", "none", "success", "200")


def looks_like_json(source: Source) -> bool:
    first = next(line for line in source.lines if line.strip()).strip()
    if first.startswith("{"):
        return first[1:].lstrip()[:1] in ('"', "}", "")
    return first.startswith("[") and first[1:].lstrip()[:1] in ("[", "{", "")


def decide_json(source: Source, options: TableOptions) -> Layout:
    data = json_value(source, numbers_as_text=True)
    if isinstance(data, dict):
        data = _from_pandas(source, data)
    if isinstance(data, dict):
        _check_answer(source, data)
        return _matrix(source, _tables_of(data), _names_in(data), options)
    if _is_list_of(data, dict) and any("destinationIndex" in record for record in data):
        return _matrix(source, _by_field(_by_indices(source, data)), [], options)
    if _is_list_of(data, dict):
        keys = list(dict.fromkeys(key for record in data for key in record))
        data = [keys, *([record.get(key) for key in keys] for record in data)]
    if not _is_list_of(data, list) or not all(data):
        raise source.error("expected a matrix, a list of points or a list of edges in the JSON", 1)
    rows = _rows(data, for_null="null")
    if options.header is None and all(map(is_numeric, rows[0].cells)):
        options = replace(options, header=False)  # in JSON, numbers are never a header or a count
    return decide(source, Sheet(rows, []), options)


def _from_pandas(source: Source, data: dict[str, Any]) -> Any:
    """The rows of a frame, however `to_json` saved it. Other objects stay as they are."""
    if "schema" in data and "data" in data:
        return data["data"]
    if isinstance(data.get("columns"), list) and _is_list_of(data.get("data"), list):
        index = data["index"] if isinstance(data.get("index"), list) else range(len(data["data"]))
        return [["", *data["columns"]], *([name, *row] for name, row in zip(index, data["data"]))]
    values = list(data.values())
    are_columns = bool(roles_of(list(data), {}))
    if are_columns and _is_list_of(values, list) and len(set(map(len, values))) == 1:
        return [list(data), *map(list, zip(*values))]
    if not _is_list_of(values, dict) or "sources_to_targets" in data:
        return data
    inner = list(dict.fromkeys(key for value in values for key in value))
    rows = [["", *inner], *([name, *map(data[name].get, inner)] for name in data)]
    if are_columns:
        return [list(column) for column in zip(*rows)]
    if any(data[a].get(b) != data[b].get(a) for a in data for b in data if a in inner):
        cause = "each outer name is read as where a trip begins"
        source.warn(f"{cause}; from pandas, save the matrix with orient='index' or 'split'", 1)
    return rows


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _rows(table: list[list[Any]], for_null: str) -> list[Row]:
    return [Row(1, [for_null if value is None else str(value) for value in row]) for row in table]


def _check_answer(source: Source, answer: dict[str, Any]) -> None:
    """The service must have succeeded, and have been asked for the ways among one set of places."""
    status = str(answer.get("code", answer.get("status")))
    if status.lower() not in _SUCCESS:
        raise source.error(f"the service answered {quoted(status)}, and not with a table", 1)
    for keys in _SIDES:
        origins, destinations = (_places(answer, key) for key in keys)
        if origins and destinations and origins != destinations:
            cause = "the table leads from one list of places to another; it must be the same list"
            raise source.error(cause, 1)


def _places(answer: dict[str, Any], key: str) -> list[Any]:
    places = answer.get(key)
    if not isinstance(places, list):
        return []
    return [place.get("location", place) if isinstance(place, dict) else place for place in places]


def _names_in(answer: dict[str, Any]) -> list[str]:
    """The places' names, if each has its own."""
    for key in ("origin_addresses", "names", "labels"):
        if _is_list_of(answer.get(key), str) and are_distinct(answer[key]):
            return list(answer[key])
    return []


def _tables_of(answer: dict[str, Any]) -> _Tables:
    """Google and Valhalla give an object for each pair, and others a matrix for each measure."""
    if _is_list_of(answer.get("rows"), dict):
        return _by_field([row.get("elements") for row in answer["rows"]])
    inner = answer.get("sources_to_targets")
    if isinstance(inner, list):
        return _by_field(inner)
    fields = inner if isinstance(inner, dict) else answer
    return {
        key: value
        for key, value in fields.items()
        if _is_list_of(value, list) and (key in _MATRICES or key.lower().endswith("matrix"))
    }


def _by_field(rows: list[Any]) -> _Tables:
    """The matrices in a table of objects such as {"distance": {"value": 7}, "duration": "9s"}."""
    if not all(_is_list_of(row, dict) for row in rows):
        return {}

    def value(pair: dict[str, Any], key: str) -> Any:
        if pair.get("condition") == "ROUTE_EXISTS" and key not in pair:
            return "0"  # Google's Routes API leaves out every zero
        if pair.get("condition") == "ROUTE_NOT_FOUND":
            return None
        found = pair.get(key)
        found = found.get("value") if isinstance(found, dict) else found
        return found.removesuffix("s") if isinstance(found, str) else found

    keys = [key for key in _MATRICES if any(key in pair for row in rows for pair in row)]
    return {key: [[value(pair, key) for pair in row] for row in rows] for key in keys}


def _by_indices(source: Source, pairs: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """The table of pairs that come in any order, each with the numbers of its row and column."""
    by_place = {
        (str(pair.get("originIndex", 0)), str(pair.get("destinationIndex", 0))): pair
        for pair in pairs
    }
    numbers = [str(number) for number in range(len({origin for origin, _ in by_place}))]
    if len(by_place) != len(numbers) ** 2 or any(
        (i, j) not in by_place for i in numbers for j in numbers
    ):
        raise source.error("the table must have each origin with each destination", 1)
    return [[by_place[i, j] for j in numbers] for i in numbers]


def _matrix(source: Source, tables: _Tables, names: list[str], options: TableOptions) -> Layout:
    if not tables:
        raise source.error("expected a matrix in the JSON, such as durations or distances", 1)
    keys = sorted(tables, key=lambda key: key not in _TIMES)
    chosen = [str(key) for key in options.columns.get("length", [])]
    key = (chosen or keys)[0]
    if key not in tables:
        raise source.error(unknown("matrix", key, keys), 1)
    if len(keys) > 1 and not chosen:
        advice = f"choose with --columns length={keys[1]} or length={key}"
        source.warn(f"{quoted(key)} is used, and not {quoted(keys[1])}; {advice}", 1)

    rows = _rows(tables[key], for_null="inf")  # there is no route
    for row in rows:
        if len(row.cells) != len(rows):
            cause = f"{quoted(key)} has {len(rows)} rows, and one of {len(row.cells)} numbers"
            raise source.error(f"{cause}; it must be square", 1)
    named = [(1, name) for name in names] if len(names) == len(rows) else []
    return MatrixLayout(rows, named, f"from {quoted(key)} in JSON")
