"""Decides the layout of points or edges whose columns are named, by a header or by the user."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from reference.core.errors import InputError
from reference.formats._tables import squares
from reference.formats._tables.cells import (
    are_distinct,
    counts_up,
    is_nothing,
    is_text,
)
from reference.formats._tables.choosing import chosen_columns
from reference.formats._tables.columns import has_unknown_heading, roles_of
from reference.formats._tables.layouts import Columns, EdgesLayout, Layout, PointsLayout
from reference.formats._tables.lines import HEADER_WITHIN, Sheet, head_of
from reference.formats._tables.narrow import has_unnamed_header
from reference.formats._tables.options import TableOptions
from reference.formats._tables.preamble import count_line, warn_of_a_wrong_count
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source


@contextmanager
def at_line(source: Source, line: int | None) -> Iterator[None]:
    """Within this context, an error that does not say where it is gets this file and line."""
    try:
        yield
    except InputError as error:
        if error.source is not None:
            raise
        raise source.error(error.cause, line) from None


def by_header(source: Source, sheet: Sheet, options: TableOptions) -> Layout | None:
    """The layout that the first row with the headings of points or edges gives, if there is one."""
    if options.header is False:
        return None
    rows = sheet.rows
    for place, row in enumerate(rows[:HEADER_WITHIN]):
        if not _roles_if_header(row, options) or _is_an_edge(row):
            continue
        body = rows[place + 1 :]
        if options.columns or options.layout or _heads(source, row, body):
            if place > 0:
                warn_of_a_wrong_count(source, rows[place - 1], len(body))
            return _records(source, row, body, options, "by the header")
    for comment in reversed(sheet.comments):
        if _roles_if_header(comment, options) and _fits(source, comment, rows):
            body = rows[1:] if count_line(source, rows, options) else rows
            return _records(source, comment, body, options, "by the header in a comment")
    return None


def _heads(source: Source, row: Row, body: list[Row]) -> bool:
    """Whether a row with words such as x, y, from and to is the header of the rows below it.

    Those words may also name the nodes of a matrix, or stand in a title.
    """
    framings = squares.framings_of([row, *body], header=True)
    if any(framing.has_names_twice for framing in framings):
        return False
    are_letters = all(len(cell) <= 1 for cell in row.cells)
    is_in_doubt = are_letters or has_unknown_heading(row.cells)
    if not body or not is_in_doubt:
        return True
    is_prose = not re.search(r"[,;|\t]", source.lines[row.line - 1])
    is_a_title = is_prose and len(row.cells) > len(body[-1].cells)
    return not is_a_title and not _is_a_wide_matrix(body)


def _is_a_wide_matrix(rows: list[Row]) -> bool:
    """Whether the rows are square, too wide for points, and blank on the diagonal."""
    if len(rows) <= 3 or any(len(row.cells) != len(rows) for row in rows):
        return False
    return all(is_nothing(row.cells[i]) for i, row in enumerate(rows))


def _fits(source: Source, comment: Row, rows: list[Row]) -> bool:
    """Whether a comment heads these rows, and is not a remark such as "x and y of each city"."""
    if any(map(is_text, rows[0].cells[-1:])) and not any(map(is_text, rows[-1].cells[-1:])):
        return False  # the rows have a header of their own
    if len(comment.cells) != len(rows[-1].cells):
        return _lacks_the_heading_of_row_names(source, comment, rows)
    if not has_unknown_heading(comment.cells):
        return True
    firsts = [row.cells[0] for row in rows]
    begins_with_names = counts_up(firsts) or all(map(is_text, firsts))
    if begins_with_names and _begins_with_a_coordinate(comment):
        return False
    return not _is_a_wide_matrix(rows)


def has_header_for_edges(source: Source) -> bool:
    sheet = head_of(source)
    for place, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        if "from" in roles_of(row.cells, {}) and _heads(source, row, sheet.rows[place + 1 :]):
            return True
    comments = [comment for comment in sheet.comments if _fits(source, comment, sheet.rows)]
    return any("from" in roles_of(comment.cells, {}) for comment in comments)


def _roles_if_header(row: Row, options: TableOptions) -> Columns:
    """The roles that this row would give the columns, if it were the header."""
    if options.columns and _are_all_numbered(options) and not _looks_like_a_header(row, options):
        return {}
    try:
        return roles_of(row.cells, options.columns, options.layout)
    except InputError:
        return {}


def _are_all_numbered(options: TableOptions) -> bool:
    return all(str(column).isdecimal() for given in options.columns.values() for column in given)


def _looks_like_a_header(row: Row, options: TableOptions) -> bool:
    """Where the user counts the columns, a header shows by its text above the numbers."""
    try:
        columns = roles_of(row.cells, options.columns)
    except InputError:
        return False
    numeric = [p for role in ("x", "lat", "length") for p in columns.get(role, [])]
    if not numeric:
        return bool(roles_of(row.cells, {}))
    return all(is_text(row.cells[place]) for place in numeric)


def _is_an_edge(row: Row) -> bool:
    """A row of data may have the nodes u and v, but then it has a number too."""
    return any(map(is_numeric, row.cells)) and "from" in roles_of(row.cells, {})


def by_numbered_columns(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """The layout that the user's --columns give, where no header was recognised."""
    top = rows[0]
    if not _are_all_numbered(options) or has_unnamed_header(source, rows, options):
        return _records(source, top, rows[1:], options, "as given")
    return _records(source, Row(top.line, [""] * len(top.cells)), rows, options, "as given")


def _records(
    source: Source, header: Row, body: list[Row], options: TableOptions, reason: str
) -> Layout:
    if not body:
        raise source.error("there are no rows below the header", header.line)
    headings = header.cells
    if _lacks_the_heading_of_row_names(source, header, body):
        headings = ["", *headings]

    def cells_of(place: int) -> list[str]:
        return [row.cells[place] if place < len(row.cells) else "" for row in body]

    warn = partial(source.warn, line=header.line)
    with at_line(source, header.line):
        columns = chosen_columns(headings, cells_of, options, warn)
        if not columns:
            raise InputError("--columns must name x and y, or lat and lon, or from and to")

    # A row may leave off columns at its end, if we do not read them.
    last_read = max(place for places in columns.values() for place in places)
    for line, cells in body:
        if len(cells) <= last_read or any(cells[len(headings) :]):
            raise source.error(f"expected {len(headings)} fields, found {len(cells)}", line)
    if "from" in columns:
        return EdgesLayout(body, columns, reason, headings)
    return PointsLayout(body, columns, reason, headings)


def _lacks_the_heading_of_row_names(source: Source, header: Row, body: list[Row]) -> bool:
    """R's write.table and a printed data frame have no heading above the rows' names."""
    if any(len(row.cells) != len(header.cells) + 1 or not row.cells[-1] for row in body):
        return False
    is_quoted = source.lines[body[0].line - 1].startswith('"')
    firsts = [row.cells[0] for row in body]
    stands_over_text = _begins_with_a_coordinate(header) and all(map(is_text, firsts))
    are_numbers_of_rows = len(body) > 2 and counts_up(firsts)
    return are_distinct(firsts) and (is_quoted or stands_over_text or are_numbers_of_rows)


def _begins_with_a_coordinate(header: Row) -> bool:
    columns = roles_of(header.cells, {})
    return any(columns.get(role) == [0] for role in ("x", "y", "lat", "lon"))
