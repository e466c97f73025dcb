"""Decides the layout of a table's rows. The questions go from the surest sign to the weakest.

1. Does a header name the columns of points or edges?
2. If not, titles and a line of counts are set aside. Is the rest one line of coordinates?
3. Does it have the shape of a matrix?
4. Does it have the two or three columns that need no header?
"""

from __future__ import annotations

import re
from dataclasses import replace

from reference.formats._tables import squares
from reference.formats._tables.headers import by_header, by_numbered_columns
from reference.formats._tables.layouts import EdgesLayout, Layout, PointsLayout
from reference.formats._tables.lines import Sheet
from reference.formats._tables.narrow import (
    check_is_no_few_points,
    has_index_and_made_up_header,
    is_a_small_matrix,
    narrow_table,
)
from reference.formats._tables.options import TableOptions
from reference.formats._tables.preamble import count_line, counts_nodes_and_edges, without_titles
from reference.formats.sheet import Row
from reference.formats.text import Source

_DEGREES = ("lat|latitude", "lon|lng|long|longitude")


def decide(source: Source, sheet: Sheet, options: TableOptions) -> Layout:
    layout = None if options.layout == "matrix" else by_header(source, sheet, options)
    layout = layout or _below_titles(source, without_titles(sheet.rows), options)
    if isinstance(layout, PointsLayout) and "x" in layout.columns:
        if not options.metric and "x" not in options.columns:
            _warn_of_degrees(source, layout)
    return layout


def _warn_of_degrees(source: Source, layout: PointsLayout) -> None:
    """A title, a comment or a unit may tell that x and y are latitude and longitude."""
    for line, text in enumerate(source.lines[: layout.rows[0].line - 1], 1):
        if all(re.search(rf"\b({word})\b", text, re.IGNORECASE) for word in _DEGREES):
            cause = "this speaks of latitude and longitude, but the points are read as on a plane"
            advice = "give --columns lat=COLUMN,lon=COLUMN or --metric euclidean"
            source.warn(f"{cause}; {advice}", line)
            return


def _below_titles(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """The layout of rows that may begin with a line of counts."""
    if "output" in rows[0].cells or (options.layout == "points" and len(rows) == 1):
        return _one_line(source, rows)
    counts = count_line(source, rows, options)
    if not counts:
        return _without_header(source, rows, options)

    if counts_nodes_and_edges(counts, rows[1:]):
        options = replace(options, layout=options.layout or "edges")
    if len(counts) == len(rows[-1].cells) == 2:
        options = replace(options, header=False)  # the counts were the header
    layout = _without_header(source, rows[1:], options)
    counts_nodes = counts_nodes_and_edges([*counts, len(layout.rows)], layout.rows)
    if len(counts) == 1 and counts[0] != len(layout.rows):
        if not (isinstance(layout, EdgesLayout) and counts_nodes):
            cause = f"this line counts {counts[0]}, but {len(layout.rows)} rows follow"
            raise source.error(cause, rows[0].line)
    return replace(layout, reason=f"{layout.reason}, below a line that counts them")


def _one_line(source: Source, rows: list[Row]) -> PointsLayout:
    """As data sets for learned solvers have it: x and y of each point, then "output" and a tour."""
    if len(rows) > 1:
        cause = f"each of these {len(rows)} lines is a problem of its own"
        raise source.error(f"{cause}; solve them with --each or solve_many", rows[1].line)
    return points_on_a_line(source, rows[0])


def points_on_a_line(source: Source, row: Row) -> PointsLayout:
    line, cells = row
    if "output" in cells:
        cells = cells[: cells.index("output")]
    if not cells or len(cells) % 2:
        raise source.error(f"expected x and y for each point, found {len(cells)} numbers", line)
    pairs = [Row(line, cells[first : first + 2]) for first in range(0, len(cells), 2)]
    return PointsLayout(pairs, {"x": [0], "y": [1]}, "all on one line")


def _without_header(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """The layout of rows whose header, if they have one, does not name the columns' roles."""
    if options.columns:
        return by_numbered_columns(source, rows, options)
    if options.layout in ("points", "edges"):
        return narrow_table(source, rows, options)

    framings = squares.framings_of(rows, options.header)
    could_be_points = options.layout is None and max(len(row.cells) for row in rows) <= 3
    if could_be_points:
        framings = list(filter(is_a_small_matrix, framings))
    elif options.layout is None and has_index_and_made_up_header(rows):
        framings = [framing for framing in framings if framing.has_usual_diagonal]
    if not framings:
        if options.layout == "matrix":
            raise squares.why_no_matrix(source, rows)
        return narrow_table(source, rows, options)
    best = squares.best_framing(source, framings, options)
    if could_be_points:
        check_is_no_few_points(source, best)
    return squares.matrix_layout(source, best)
