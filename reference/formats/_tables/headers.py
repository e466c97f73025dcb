"""Decides the layout of points or edges whose columns are named, by a header or by the user."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from reference.core.errors import InputError
from reference.formats._tables import squares
from reference.formats._tables.cells import are_distinct, counts_up, is_text, whole_number
from reference.formats._tables.columns import check_roles, roles_of
from reference.formats._tables.layouts import Columns, EdgesLayout, Layout, PointsLayout
from reference.formats._tables.lines import HEADER_WITHIN, Sheet, head_of
from reference.formats._tables.options import TableOptions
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
        body = rows[place + 1 :]
        if _roles(row, options) and not _is_an_edge(row):
            if options.columns or options.layout or not _names_a_matrix(rows[place:]):
                return _records(source, row, body, options, "by the header")
    for comment in reversed(sheet.comments):
        body = rows[1:] if _counts_the_rest(rows) else rows
        fits = len(comment.cells) == len(rows[-1].cells)
        if _roles(comment, options) and (
            fits or _lacks_the_heading_of_row_names(source, comment, body)
        ):
            if any(map(is_numeric, body[0].cells)) or not any(map(is_numeric, body[-1].cells)):
                return _records(source, comment, body, options, "by the header in a comment")
    return None


def has_header_for_edges(source: Source) -> bool:
    sheet = head_of(source)
    for place, row in enumerate(sheet.rows[:HEADER_WITHIN]):
        if "from" in roles_of(row.cells, {}) and not _names_a_matrix(sheet.rows[place:]):
            return True
    return any("from" in roles_of(comment.cells, {}) for comment in sheet.comments)


def _roles(row: Row, options: TableOptions) -> Columns:
    """The roles that this row would give the columns, if it were the header."""
    by_heading = [c for given in options.columns.values() for c in given if not str(c).isdecimal()]
    if options.columns and not by_heading:
        if not _looks_like_a_header(row, options):
            return {}
    try:
        columns = roles_of(row.cells, options.columns)
    except InputError:
        return {}
    kind = "edges" if "from" in columns else "points"
    return columns if options.layout in (None, kind) else {}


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


def _names_a_matrix(rows: list[Row]) -> bool:
    """The nodes of a matrix may happen to be called x and y, or u and v."""
    frames = squares.frames_of(rows, header=True)
    are_letters = len(rows[0].cells) > 3 and all(len(cell) <= 1 for cell in rows[0].cells)
    return any(f.has_names_twice or (are_letters and f.has_usual_diagonal) for f in frames)


def _counts_the_rest(rows: list[Row]) -> bool:
    return len(rows) > 1 and [whole_number(cell) for cell in rows[0].cells] == [len(rows) - 1]


def by_numbered_columns(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """The layout that the user's --columns give, where no header was recognised."""
    top = rows[0]
    if options.header or not all(str(c).isdecimal() for cs in options.columns.values() for c in cs):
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

    def warn(cause: str) -> None:
        source.warn(cause, header.line)

    with at_line(source, header.line):
        columns = roles_of(headings, options.columns)
        if not columns:
            raise InputError("--columns must name x and y, or lat and lon, or from and to")
        check_roles(headings, columns, options.columns, warn)

    # A row may leave off columns at its end, if we do not read them.
    last_read = max(place for places in columns.values() for place in places)
    for line, cells in body:
        if len(cells) <= last_read or any(cells[len(headings) :]):
            raise source.error(f"expected {len(headings)} fields, found {len(cells)}", line)
    if "from" in columns:
        return EdgesLayout(body, columns, reason, headings)
    if "name" not in options.columns:
        columns = _with_one_name(headings, columns, body)
    return PointsLayout(body, columns, reason, headings)


def _lacks_the_heading_of_row_names(source: Source, header: Row, body: list[Row]) -> bool:
    """R's write.table begins each row with its name, and has no heading for those."""
    if any(len(row.cells) != len(header.cells) + 1 or not row.cells[-1] for row in body):
        return False
    is_quoted = source.lines[body[0].line - 1].startswith('"')
    firsts = [row.cells[0] for row in body]
    return are_distinct(firsts) and (is_quoted or (len(body) > 2 and counts_up(firsts)))


def _with_one_name(headings: list[str], columns: Columns, body: list[Row]) -> Columns:
    """The names are in the first that tells all rows apart: a name, an id, or the first column.

    If none does, the nodes are numbered. Only a column that is called "name" must then do so.
    """
    others = {role: places for role, places in columns.items() if role not in ("name", "id")}
    candidates = [*columns.get("name", []), *columns.get("id", [])]
    if not any(0 in places for places in others.values()):
        candidates.append(0)
    distinct = [place for place in candidates if are_distinct([row.cells[place] for row in body])]
    called_name = [place for place in candidates if headings[place].casefold() == "name"]
    best = (distinct or called_name)[:1]
    return {"name": best, **others} if best else others
