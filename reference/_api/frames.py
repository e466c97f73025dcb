"""Data frames, read by their labels as tables in files are. No library of them is imported."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple

from reference._api.values import is_missing, listed
from reference.core._real_metrics import check_dimensions
from reference.core.errors import InputError, quoted
from reference.core.metrics import PointCosts, SphereCosts
from reference.formats._tables.cells import are_distinct, are_made_up
from reference.formats._tables.choosing import chosen_columns
from reference.formats._tables.columns import columns_in_words, roles_of
from reference.formats._tables.layouts import Columns
from reference.formats._tables.options import TableOptions
from reference.formats._tables.pairing import order_by_name, pair
from reference.formats._tables.reading import metric_and_axes

_BY_PLACE = "pass frame.to_numpy() to go by place"


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy") and not isinstance(value, type)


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


def as_frame(values: Any) -> Any:
    """A NumPy array of records as a frame. Anything else stays as it is."""
    names = getattr(getattr(values, "dtype", None), "names", None)
    return _Records(values, names) if names else values


class _Records:
    """As much of a frame as this module asks for."""

    def __init__(self, array: Any, names: Sequence[str]) -> None:
        self._array = array
        self.columns = list(names)

    def to_numpy(self) -> Any:
        return self._array

    def __getitem__(self, where: tuple[slice, int]) -> Any:
        _, place = where
        return self._array[self.columns[place]]


def cells_of(frame: Any, place: int) -> list[str]:
    """A column as a file would have it."""
    return ["" if is_missing(value) else str(value) for value in column_of(frame, place)]


def columns_in(frame: Any, options: TableOptions, warn: Callable[[str], None]) -> Columns:
    """The columns that are read. A number that labels a column means that one, as in pandas."""
    labels = list(frame.columns)
    numbered = {
        role: [labels.index(c) + 1 if isinstance(c, int) and c in labels else c for c in given]
        for role, given in options.columns.items()
    }
    options = replace(options, columns=numbered)
    return chosen_columns(headings_of(frame), partial(cells_of, frame), options, warn)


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
    columns = columns_in(frame, replace(options, layout="points"), warn)
    if not columns:
        if any(options.columns.values()):
            raise InputError("columns must name x and y, or lat and lon")
        if len(headings) > 2 and roles_of(headings, {}):
            raise InputError("this frame lists edges; pass it to from_graph")
        columns = _by_place(frame, warn)

    def rows_of(places: list[int]) -> list[Any]:
        return list(zip(*(column_of(frame, place) for place in places)))

    if options.metric and issubclass(options.metric, SphereCosts) and "lat" not in columns:
        check_dimensions(options.metric, 3 if "z" in columns else 2)
        first, second = sorted(columns.pop("x") + columns.pop("y"))
        columns.update(lat=[first], lon=[second])
        if not are_made_up(headings):
            cause = f"{quoted(headings[first])} is read as the latitude"
            warn(f"{cause}; say which it is, as in columns={{'lat': 'y', 'lon': 'x'}}")
    metric, axes = metric_and_axes(columns, options.metric, has_header=True)
    # The index comes before a first column of which we know nothing.
    named = roles_of(headings, {}, "points").keys() & {"name", "id"} or "name" in options.columns
    names = _names(frame, columns.get("name", []) if named or not index_of(frame) else [])
    scores = rows_of(columns["score"]) if "score" in columns else None
    clusters = (
        clusters_in(column_of(frame, columns["cluster"][0])) if "cluster" in columns else None
    )
    read_as = columns_in_words(headings, columns)
    return FramePoints(rows_of(axes), metric, names, scores, clusters, read_as)


def _by_place(frame: Any, warn: Callable[[str], None]) -> Columns:
    """Two columns are x and y, whatever their headings. Of three, one might be an id or a load."""
    headings = headings_of(frame)
    advice = "name them, as in columns={'x': 'a', 'y': 'b'}"
    found = quoted(", ".join(headings))
    if len(headings) not in (2, 3):
        raise InputError(f"expected columns x and y, or lat and lon; found {found}; {advice}")
    if len(headings) == 2:
        return {"x": [0], "y": [1]}
    first = column_of(frame, 0)
    if all(isinstance(value, str) for value in first):
        return {"name": [0], "x": [1], "y": [2]}
    if not are_made_up(headings) or (len(first) > 2 and _ascend(first)):
        warn(f"the columns {found} are read as x, y and z; {advice}")
    return {"x": [0], "y": [1], "z": [2]}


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


def matrix_in(frame: Any, warn: Callable[[str], None]) -> tuple[list[Any], list[Any] | None]:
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
    is_square = len(above) == len(rows) > 3
    has_zero_diagonal = is_square and all(str(row[i]) in ("0", "0.0") for i, row in enumerate(rows))
    if roles and not order_by_name(columns, row_names) and not has_zero_diagonal:
        better = "from_graph" if "from" in roles else "from_points"
        raise InputError(f"this frame is no matrix, by its headings; pass it to {better}")
    if len(above) != len(rows):
        return rows, None
    try:
        pairing = pair(columns, row_names, len(rows))
    except InputError as error:
        if {name for _, name in columns} & {name for _, name in row_names}:
            # Rows that were picked from a larger frame keep their numbers, in ascending order.
            if not _ascend(before) or not are_made_up(list(map(str, above))):
                raise InputError(f"{error.cause}; {_BY_PLACE}") from None
        cause = "the rows have other labels than the columns, and go by place"
        warn(f"{cause}; pass frame.to_numpy() to confirm that")
        return rows, None
    names = before if pairing.names != columns else above
    return [rows[place] for place in pairing.order], names


def _ascend(values: list[Any]) -> bool:
    """Whether these are distinct whole numbers in ascending order, as ids often are."""
    return all(isinstance(value, Integral) for value in values) and values == sorted(set(values))
