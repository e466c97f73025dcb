"""Decides the layout of a table's rows. The questions go from the surest sign to the weakest.

1. Does a header name the columns of points or edges?
2. Is it one line of coordinates?
3. Does it have the shape of a matrix?
4. Does it have the two or three columns that need no header?
"""

from __future__ import annotations

from dataclasses import replace

from reference.formats._tables import squares
from reference.formats._tables.headers import by_header, by_numbered_columns
from reference.formats._tables.layouts import Layout, PointsLayout
from reference.formats._tables.lines import Sheet
from reference.formats._tables.narrow import (
    has_index_and_made_up_header,
    is_surely_a_matrix,
    narrow_table,
)
from reference.formats._tables.options import TableOptions
from reference.formats._tables.preamble import count_line, counts_nodes_and_edges, without_titles
from reference.formats.sheet import Row
from reference.formats.text import Source


def decide(source: Source, sheet: Sheet, options: TableOptions) -> Layout:
    if options.layout != "matrix":
        layout = by_header(source, sheet, options)
        if layout:
            return layout
    rows = without_titles(sheet.rows)
    if "output" in rows[0].cells or (options.layout == "points" and len(rows) == 1):
        return _one_line(source, rows)

    counts = count_line(source, rows, options)
    if not counts:
        return _without_header(source, rows, options)
    if counts_nodes_and_edges(counts, rows[1:]):
        options = replace(options, layout=options.layout or "edges")
    layout = _without_header(source, rows[1:], options)
    if len(counts) == 1 and counts[0] != len(layout.rows):
        cause = f"this line counts {counts[0]}, but {len(layout.rows)} rows follow"
        raise source.error(cause, rows[0].line)
    return replace(layout, reason=f"{layout.reason}, below a line that counts them")


def _one_line(source: Source, rows: list[Row]) -> PointsLayout:
    """As data sets for learned solvers have it: x and y of each point, then "output" and a tour."""
    if len(rows) > 1:
        cause = f"each of these {len(rows)} lines is a problem of its own"
        raise source.error(f"{cause}; give one line at a time", rows[1].line)
    line, cells = rows[0]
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
    if options.layout in (None, "matrix"):
        frames = squares.frames_of(rows, options.header)
        is_narrow = max(len(row.cells) for row in rows) <= 3
        if is_narrow and options.layout is None:
            frames = [frame for frame in frames if is_surely_a_matrix(source, frame)]
        elif options.layout is None and has_index_and_made_up_header(rows):
            frames = [frame for frame in frames if frame.has_usual_diagonal]
        if frames:
            return squares.matrix_layout(source, squares.best_frame(source, frames, options))
        if options.layout == "matrix":
            raise squares.why_no_matrix(source, rows)
    return narrow_table(source, rows, options)
