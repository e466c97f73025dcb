"""Data frames, read by their labels as tables in files are. No library of them is imported."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from reference._api.values import is_missing, listed
from reference.core.errors import InputError, quoted
from reference.core.metrics import PointCosts
from reference.formats._tables.cells import are_distinct, are_made_up, counts_up
from reference.formats._tables.columns import check_roles, columns_in_words, roles_of
from reference.formats._tables.layouts import Columns
from reference.formats._tables.options import TableOptions
from reference.formats._tables.pairing import order_by_name, pair
from reference.formats._tables.reading import metric_and_axes

_BY_PLACE = "pass frame.to_numpy() to go by place"


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def headings_of(frame: Any) -> list[str]:
    return [str(heading) for heading in frame.columns]


def column_of(frame: Any, place: int) -> list[Any]:
    """One column, in its own type. A whole frame would turn its ids into floats."""
    by_place = getattr(frame, "iloc", frame)
    return listed(by_place[:, place], "a column")


def index_of(values: Any) -> list[Any] | None:
    """The labels of the rows of a frame or a series, unless they only count from 0."""
    index = getattr(values, "index", None)
    if index is None or callable(index):
        return None
    labels = list(index)
    return None if list(map(str, labels)) == list(map(str, range(len(labels)))) else labels


def roles_in(frame: Any, options: TableOptions, warn: Callable[[str], None]) -> Columns:
    headings = headings_of(frame)
    columns = roles_of(headings, options.columns)
    if not columns and any(options.columns.values()) and "length" not in options.columns:
        raise InputError("columns must name x and y, or lat and lon, or from and to")
    check_roles(headings, columns, options.columns, warn)
    return columns


class FramePoints(NamedTuple):
    """The arguments of `from_points` that a frame supplies. What it does not have is None."""

    points: Any
    metric: type[PointCosts] | None
    names: list[Any] | None
    scores: list[Any] | None
    clusters: list[list[int]] | None
    read_as: str


def points_in(frame: Any, options: TableOptions, warn: Callable[[str], None]) -> FramePoints:
    headings = headings_of(frame)
    columns = roles_in(frame, options, warn)
    if "from" in columns:
        raise InputError("this frame lists edges; pass it to from_graph")
    if not columns:
        _check_has_only_coordinates(frame, warn)
        names = _names(frame, [])
        return FramePoints(frame.to_numpy(), options.metric, names, None, None, "columns by place")

    def rows_of(places: list[int]) -> list[Any]:
        return list(zip(*(column_of(frame, place) for place in places)))

    metric, axes = metric_and_axes(columns, options.metric, has_header=True)
    names = _names(frame, columns.pop("name", []) + columns.pop("id", []))
    scores = rows_of(columns["score"]) if "score" in columns else None
    clusters = (
        clusters_in(column_of(frame, columns["cluster"][0])) if "cluster" in columns else None
    )
    read_as = columns_in_words(headings, columns)
    return FramePoints(rows_of(axes), metric, names, scores, clusters, read_as)


def _check_has_only_coordinates(frame: Any, warn: Callable[[str], None]) -> None:
    """Two columns are x and y, whatever their headings. Of three, one might be an id or a load."""
    headings = headings_of(frame)
    advice = "name them, as in columns={'x': 'a', 'y': 'b'}"
    found = quoted(", ".join(headings))
    if len(headings) not in (2, 3):
        raise InputError(f"expected columns x and y, or lat and lon; found {found}; {advice}")
    if len(headings) == 3:
        if counts_up([str(value) for value in column_of(frame, 0)]) and len(frame) > 2:
            raise InputError(f"the first of the columns {found} may be an id; {advice}")
        if not are_made_up(headings):
            warn(f"the columns {found} are read as x, y and z; {advice}")


def _names(frame: Any, places: list[int]) -> list[Any] | None:
    """The first of these columns that tells all rows apart, or else the index, if that does."""
    for names in [*(column_of(frame, place) for place in places), index_of(frame)]:
        if names and not any(map(is_missing, names)) and are_distinct(list(map(str, names))):
            return names
    return None


def clusters_in(cells: list[Any]) -> list[list[int]]:
    """The nodes, grouped by their cells."""
    clusters: dict[str, list[int]] = {}
    for v, cell in enumerate(cells):
        if is_missing(cell):
            raise InputError(f"node {v} is in no cluster")
        clusters.setdefault(str(cell), []).append(v)
    return list(clusters.values())


def matrix_in(frame: Any) -> tuple[list[Any], list[Any] | None]:
    """The rows in the order of the columns, and the nodes' names if the frame has any."""
    rows = [listed(row, "a row") for row in listed(frame, "matrix")]
    above = list(frame.columns)
    before = index_of(frame) or list(range(len(rows)))
    if len(above) == len(rows) + 1 and index_of(frame) is None:  # the names are in a column
        above = above[1:]
        before = column_of(frame, 0)
        rows = [row[1:] for row in rows]
    columns = [(1, str(name)) for name in above]
    row_names = [(1, str(name)) for name in before]
    roles = roles_of(headings_of(frame), {})
    if roles and not order_by_name(columns, row_names):
        better = "from_graph" if "from" in roles else "from_points"
        raise InputError(f"this frame is no matrix, by its headings; pass it to {better}")
    if len(above) != len(rows):
        return rows, None
    try:
        pairing = pair(columns, row_names, len(rows))
    except InputError as error:
        raise InputError(f"{error.cause}; {_BY_PLACE}") from None
    names = above if pairing.names is columns else before
    return [rows[place] for place in pairing.order], names
