"""Decides the layout of a table's rows. The questions go from the surest sign to the weakest.

1. Does a header name the columns of points or edges?
2. Is it one line of coordinates?
3. Does it have the shape of a matrix?
4. Does it have the two or three columns that need no header?
"""

from __future__ import annotations

from dataclasses import replace

from reference.core.errors import InputError, quoted
from reference.formats._tables import squares
from reference.formats._tables.cells import are_made_up, counts_up, is_text, whole_number
from reference.formats._tables.headers import by_header, by_numbered_columns
from reference.formats._tables.layouts import EdgesLayout, Layout, PointsLayout
from reference.formats._tables.lines import Sheet
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source, parse_number


def decide(source: Source, sheet: Sheet, options: TableOptions) -> Layout:
    if options.layout != "matrix":
        layout = by_header(source, sheet, options)
        if layout:
            return layout
    rows = _without_titles(sheet.rows)
    if "output" in rows[0].cells or (options.layout == "points" and len(rows) == 1):
        return _one_line(source, rows)

    counts = _count_line(source, rows, options)
    if not counts:
        return _without_header(source, rows, options)
    if _counts_nodes_and_edges(counts, rows[1:]):
        options = replace(options, layout=options.layout or "edges")
    layout = _without_header(source, rows[1:], options)
    if len(counts) == 1 and counts[0] != len(layout.rows):
        cause = f"this line counts {counts[0]}, but {len(layout.rows)} rows follow"
        raise source.error(cause, rows[0].line)
    return replace(layout, reason=f"{layout.reason}, below a line that counts them")


def _without_titles(rows: list[Row]) -> list[Row]:
    """A title has no numbers, and too few cells to be the header of the rows below it."""
    widest = max(len(row.cells) for row in rows)
    for place, row in enumerate(rows[:-1]):
        filled = [cell for cell in row.cells if cell]
        begins_a_triangle = [len(each.cells) for each in rows[place : place + 3]] == [1, 2, 3]
        is_short = len(filled) == 1 or len(filled) < widest - 1
        if any(map(is_numeric, filled)) or not is_short or begins_a_triangle:
            return rows[place:]
        if len(row.cells) == 2 == widest and not row.cells[0]:  # a matrix of one node
            return rows[place:]
    return rows[-1:]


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


def _count_line(source: Source, rows: list[Row], options: TableOptions) -> list[int]:
    """The numbers of a first line that tells how many rows, or rows and columns, follow."""
    first, *rest = rows
    numbers = [whole_number(cell) for cell in first.cells if cell]
    counts = [number for number in numbers if number is not None and number > 0]
    if not rest or not first.cells[0] or len(counts) != len(numbers) or len(counts) > 2:
        return []
    widths = [len(row.cells) for row in rows]
    if len(counts) == 1:
        begins_a_triangle = widths == list(range(1, len(rows) + 1)) and counts != [1] * len(rest)
        return [] if begins_a_triangle else counts

    is_shape = counts == [len(rest), widths[-1]]
    if widths[-1] != 2:
        counts_numbered_points = counts == [len(rest), 2] and widths[-1] == 3
        is_count = is_shape or counts_numbered_points or _counts_nodes_and_edges(counts, rest)
        return counts if is_count else []
    if is_shape and options.header is None:
        is_taken = len(rest) > 2
        taken_for = "the numbers of rows and columns" if is_taken else "a point"
        cause = f"the first line is read as {taken_for}"
        source.warn(f"{cause}; give --header to skip it, or --no-header to keep it", first.line)
        return counts if is_taken else []
    return []


def _counts_nodes_and_edges(counts: list[int], rows: list[Row]) -> bool:
    """Whether the rows are m edges among n nodes, as the numbers n and m say."""
    if any(len(row.cells) != 3 for row in rows):
        return False
    return counts == [len({name for row in rows for name in row.cells[:2]}), len(rows)]


def _without_header(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """The layout of rows whose header, if they have one, does not name the columns' roles."""
    if options.columns:
        return by_numbered_columns(source, rows, options)
    if options.layout in (None, "matrix"):
        frames = squares.frames_of(rows, options.header)
        is_narrow = max(len(row.cells) for row in rows) <= 3
        if is_narrow and options.layout is None:
            frames = [frame for frame in frames if _is_no_table_of_points(source, frame)]
        elif options.layout is None and _has_index_and_made_up_header(rows):
            frames = [frame for frame in frames if frame.has_usual_diagonal]
        if frames:
            return squares.matrix_layout(source, squares.best_frame(source, frames, options))
        if options.layout == "matrix":
            raise squares.why_no_matrix(source, rows)
    return _narrow_table(source, rows, options)


def _is_no_table_of_points(source: Source, frame: squares.Frame) -> bool:
    """Whether a matrix of up to three columns is surely one. Points have so few columns too."""
    line = frame.square[0].line
    above = [name for _, name in frame.above]
    if frame.shape != "square":
        return len(frame.square) > 2 or frame.has_names_twice or not frame.before
    if frame.before and not frame.above:
        return False
    if frame.has_names_twice and not are_made_up(above):
        return True
    if not frame.has_usual_diagonal:
        return False
    if frame.above:
        return bool(frame.before) or len(above) == 3 or any(map(is_text, above))

    cells = [row.cells for row in frame.square]
    is_symmetric = cells == [list(column) for column in zip(*cells)]
    if len(cells) == 2 and not is_symmetric and all(map(is_numeric, cells[0] + cells[1])):
        cause = "this could be two points or a matrix"
        raise source.error(f"{cause}; give --layout points or --layout matrix", line)
    if len(cells) == 3 and not is_symmetric and counts_up([row[0] for row in cells]):
        cause = "this is read as a matrix, and not as three numbered points"
        source.warn(f"{cause}; give --layout points or --layout matrix", line)
    return True


def _has_index_and_made_up_header(rows: list[Row]) -> bool:
    """As pandas and R write a table whose columns have no names: ",0,1" or ",V1,V2"."""
    corner, *headings = rows[0].cells
    return len(rows) > 1 and corner in ("", "Unnamed: 0") and are_made_up(headings)


def _narrow_table(source: Source, rows: list[Row], options: TableOptions) -> Layout:
    """Two columns are x and y. Three are a name, x and y, or else two names and a length."""
    has_index = _has_index_and_made_up_header(rows)
    has_header = options.header
    if has_header is None:
        has_header = has_index or _has_made_up_header(source, rows)
    body = rows[1:] if has_header else rows
    if not body:
        raise source.error("there are no rows below the header", rows[0].line)
    reason = "with a header that names no columns" if has_header else "without a header"
    width = len(body[0].cells)
    skipped = 1 if has_index and width == 4 else 0
    if width - skipped not in (2, 3) or not (is_numeric(body[0].cells[-1]) or options.layout):
        raise squares.why_no_matrix(source, rows)
    for line, cells in body:
        if len(cells) != width:
            raise source.error(f"expected {width} fields, found {len(cells)}", line)

    first, second, *third = range(skipped, width)
    firsts = [row.cells[first] for row in body]
    seconds = [row.cells[second] for row in body]
    if options.layout == "edges" or (third and not options.layout and all(map(is_text, seconds))):
        return EdgesLayout(body, {"from": [first], "to": [second], "length": third}, reason)
    if not third:
        return PointsLayout(body, {"x": [first], "y": [second]}, reason)
    are_numbers = all(map(is_numeric, firsts)) and not (has_index and not skipped)
    if are_numbers and not counts_up(firsts):
        raise _three_columns_of_numbers(source, body[0].line, first + 1)
    if not options.layout and len(body) > 2 and sorted(firsts) == sorted(seconds) != seconds:
        cause = "these are read as numbered points, and not as edges"
        source.warn(f"{cause}; give --layout points or --layout edges", body[0].line)
    return PointsLayout(body, {"name": [first], "x": [second], "y": third}, reason)


def _three_columns_of_numbers(source: Source, line: int, first: int) -> InputError:
    a, b, c = range(first, first + 3)
    ways = f"--columns name={a},x={b},y={c} or --columns x={a},y={b},z={c} or --layout edges"
    cause = "three columns of numbers are ambiguous"
    return source.error(f"{cause}; add a header, or give {ways}", line)


def _has_made_up_header(source: Source, rows: list[Row]) -> bool:
    """Whether the first row only counts the columns. pandas writes 0,1, which is also a point."""
    (line, cells), *rest = rows
    if not rest or not are_made_up(cells):
        return False
    if any(map(is_text, cells)) or source.lines[line - 1].startswith('"'):
        return True
    if cells not in (["0", "1"], ["0", "1", "2"]):
        return False
    is_header = _stands_out(cells, rest)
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
