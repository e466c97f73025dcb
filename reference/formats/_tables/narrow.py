"""Decides the layout of two or three columns that no header names. They may hold anything."""

from __future__ import annotations

from reference.core.errors import quoted
from reference.formats._tables import squares
from reference.formats._tables.cells import are_made_up, counts_up, is_text
from reference.formats._tables.layouts import EdgesLayout, Layout, PointsLayout
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source, parse_number


def narrow_table(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """Two columns are x and y. Three are a name, x and y, or else two names and a length."""
    has_index = has_index_and_made_up_header(rows)
    has_header = has_unnamed_header(source, rows, options)
    body = rows[1:] if has_header else rows
    if not body:
        raise source.error("there are no rows below the header", rows[0].line)
    reason = "with a header that names no columns" if has_header else "without a header"

    width = len(body[0].cells)
    places = list(range(1 if has_index else 0, width))  # of the columns besides the index
    are_edges = options.layout == "edges" or (not options.layout and _has_two_names(body, places))
    ends_in_text = is_text(body[0].cells[-1]) and not (options.layout or are_edges)
    if len(places) not in (2, 3) or ends_in_text:
        raise squares.why_no_matrix(source, rows)
    for line, cells in body:
        if len(cells) != width:
            raise source.error(f"expected {width} fields, found {len(cells)}", line)

    if are_edges:
        return EdgesLayout(
            body, {"from": places[:1], "to": places[1:2], "length": places[2:]}, reason
        )
    if len(places) == 3:
        _check_first_column_has_names(source, body, places, options)
    *before, x, y = range(width)
    names = {"name": before[-1:]} if before else {}
    return PointsLayout(body, {**names, "x": [x], "y": [y]}, reason)


def _column(rows: list[Row], place: int) -> list[str]:
    return [row.cells[place] for row in rows]


def _has_two_names(rows: list[Row], places: list[int]) -> bool:
    """Whether each row has the same shape, and text where points would have x or y."""
    if len(places) not in (2, 3) or any(len(row.cells) != len(rows[0].cells) for row in rows):
        return False
    has_lengths = len(places) == 3 and not any(map(is_text, _column(rows, places[2])))
    is_a_graph = len(places) == 2 and len(rows) > 2
    return (has_lengths or is_a_graph) and all(map(is_text, _column(rows, places[1])))


def _check_first_column_has_names(
    source: Source, rows: list[Row], places: list[int], options: TableOptions
) -> None:
    """The first of three columns of numbers could also be x, or the node that an edge leaves."""
    line = rows[0].line
    firsts = _column(rows, places[0])
    seconds = _column(rows, places[1])
    if all(map(is_numeric, firsts)) and not counts_up(firsts):
        a, b, c = (place + 1 for place in places)
        ways = f"--columns name={a},x={b},y={c} or --columns x={a},y={b},z={c} or --layout edges"
        cause = "three columns of numbers are ambiguous"
        raise source.error(f"{cause}; add a header, or give {ways}", line)
    could_be_a_ring = len(rows) > 2 and firsts != seconds and sorted(firsts) == sorted(seconds)
    if could_be_a_ring and not options.layout:
        cause = "these are read as numbered points, and not as edges"
        source.warn(f"{cause}; give --layout points or --layout edges", line)


def has_index_and_made_up_header(rows: list[Row]) -> bool:
    """As pandas and R write a table whose columns have no names: ",0,1" or ",V1,V2"."""
    corner, *headings = rows[0].cells
    return len(rows) > 1 and corner in ("", "Unnamed: 0") and are_made_up(headings)


def has_unnamed_header(source: Source, rows: list[Row], options: TableOptions) -> bool:
    """Whether the first row is a header, although it tells no column's role."""
    if options.header is not None:
        return options.header
    if has_index_and_made_up_header(rows) or _has_made_up_header(source, rows):
        return True
    if options.layout != "edges" or len(rows) == 1:
        return False
    first, *rest = rows
    if any(is_text(a) and is_numeric(b) for a, b in zip(first.cells, rest[0].cells)):
        return True
    if not any(name in row.cells for name in first.cells[:2] for row in rest):
        source.warn("the first line is read as an edge; give --header or --no-header", first.line)
    return False


def _has_made_up_header(source: Source, rows: list[Row]) -> bool:
    """Whether the first row only counts the columns. pandas writes 0,1, which is also a point."""
    (line, cells), *rest = rows
    if not rest or not are_made_up(cells):
        return False
    is_quoted, is_next_quoted = (source.lines[row.line - 1].endswith('"') for row in rows[:2])
    has_names_below = is_text(rest[0].cells[0])
    if any(map(is_text, cells)) or has_names_below or (is_quoted and not is_next_quoted):
        return True
    stands_out = _stands_out(cells, rest)
    is_as_pandas_writes = cells in (["0", "1"], ["0", "1", "2"])
    if not is_as_pandas_writes and not (cells == ["1", "2"] and stands_out):
        return False
    is_header = is_as_pandas_writes and stands_out
    taken_for = "a header, as pandas writes it" if is_header else "a point"
    cause = f"the first line, {quoted(','.join(cells))}, is read as {taken_for}"
    source.warn(f"{cause}; give --header or --no-header", line)
    return is_header


def _stands_out(first: list[str], rest: list[Row]) -> bool:
    """Whether a row of whole numbers is unlike the others, which have decimals or lie far off."""
    cells = [cell for row in rest for cell in row.cells]
    if any("." in cell for cell in cells):
        return True
    for place, cell in enumerate(first):
        column = [parse_number(row.cells[place]) or 0 for row in rest if place < len(row.cells)]
        if column and min(column) - int(cell) > max(column) - min(column):
            return True
    return False


def is_a_small_matrix(framing: squares.Framing) -> bool:
    """Whether a matrix of up to three columns is meant as one. Points have so few columns too."""
    above = [name for _, name in framing.above]
    if framing.shape != "square":
        return len(framing.square) > 2 or framing.has_names_twice or not framing.before
    if framing.before and (not above or is_numeric(framing.corner)):
        return False  # "a,0,5 / b,5,0" are two named points, and "3,4 / 4,0" two bare ones
    if framing.has_names_twice and not are_made_up(above):
        return True
    if above and not framing.before and len(above) < 3 and not any(map(is_text, above)):
        return False  # "0,1 / 0,5 / 5,0" are three points
    return framing.has_usual_diagonal


def check_is_no_few_points(source: Source, framing: squares.Framing) -> None:
    """Two or three bare rows with a blank diagonal may be points, unless they are symmetric."""
    cells = [row.cells for row in framing.square]
    if framing.above or cells == [list(column) for column in zip(*cells)]:
        return
    line = framing.square[0].line
    advice = "give --layout points or --layout matrix"
    if len(cells) == 2 and all(map(is_numeric, cells[0] + cells[1])):
        raise source.error(f"this could be two points or a matrix; {advice}", line)
    if len(cells) == 3 and counts_up(_column(framing.square, 0)):
        source.warn(f"this is read as a matrix, and not as three numbered points; {advice}", line)
