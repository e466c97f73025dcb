"""Decides which cells of a matrix are costs, and which are the names of its rows and columns.

A matrix may have a header, and up to two columns before its costs: a running number and a name.
Each such frame is tried. It fits if it leaves a square or a triangle of numbers.
"""

from __future__ import annotations

from typing import NamedTuple

from reference.core import limits
from reference.core.errors import InputError, quoted
from reference.formats._tables.cells import (
    counts_up,
    is_blank,
    is_nothing,
    is_text,
)
from reference.formats._tables.layouts import MatrixLayout, Names
from reference.formats._tables.options import TableOptions
from reference.formats._tables.pairing import order_by_name, pair
from reference.formats.sheet import Row
from reference.formats.text import Source

_SETTLE_HEADER = "give --header or --no-header"


class Frame(NamedTuple):
    """One way to see a table as a matrix. `above` and `before` are empty if there are no names."""

    above: Names
    before: Names
    square: list[Row]
    shape: str

    @property
    def diagonal(self) -> list[str]:
        """The cost from each node to itself. Rows may stand in another order than the columns."""
        order = order_by_name(self.above, self.before) or range(len(self.square))
        return [self.square[row].cells[column] for column, row in enumerate(order)]

    @property
    def has_usual_diagonal(self) -> bool:
        """Whether the diagonal is blank, or has one filler such as 9999."""
        diagonal = self.diagonal
        return all(map(is_nothing, diagonal)) or (len(diagonal) > 2 and len(set(diagonal)) == 1)

    @property
    def has_names_twice(self) -> bool:
        return bool(order_by_name(self.above, self.before))


def frames_of(rows: list[Row], header: bool | None) -> list[Frame]:
    """The frames that fit, those with the fewest names first."""
    frames = []
    for has_header in (False, True) if header is None else (header,):
        for leading in (0, 1, 2):
            frame = _frame(rows, has_header, leading)
            if frame:
                frames.append(frame)
    return frames


def _frame(rows: list[Row], has_header: bool, leading: int) -> Frame | None:
    """The frame with so many columns before the costs, if it fits."""
    body = rows[1:] if has_header else rows
    if not body or len(body) > limits.MAX_MATRIX_NODES:
        return None
    if leading == 2 and not counts_up([row.cells[0] for row in body]):
        return None
    shape = _shape([len(row.cells) - leading for row in body])
    if shape is None:
        return None
    costs = [Row(line, cells[leading:]) for line, cells in body]
    first_column = [cell for row in costs for cell in row.cells[:1]]
    if any(map(is_text, costs[0].cells)) or (first_column and all(map(is_text, first_column))):
        return None

    before = [(row.line, row.cells[leading - 1]) for row in body] if leading else []
    above = _names_above(rows[0], len(body), leading) if has_header else []
    if above is None:
        return None
    square = _padded(costs, shape)
    if len(square) > len(body) and (above or before):  # a triangle that leaves out its diagonal
        names = _names_of_a_triangle(above, before, shape)
        return Frame(names, [], square, shape) if names else None
    return Frame(above, before, square, shape)


def _shape(widths: list[int]) -> str | None:
    n = len(widths)
    if widths == [n] * n:
        return "square"
    for shortest in (1, 0):
        growing = list(range(shortest, shortest + n))
        if n > 1 and widths == growing:
            return "lower triangle"
        if n > 1 and widths == growing[::-1]:
            return "upper triangle"
    return None


def _padded(rows: list[Row], shape: str) -> list[Row]:
    """The square in which a triangle stands, with blanks in its other cells."""
    if shape == "square":
        return rows
    is_lower = shape == "lower triangle"
    if all(row.cells for row in rows):
        innermost = [row.cells[-1 if is_lower else 0] for row in rows]
        has_diagonal = all(map(is_nothing, innermost))
        if not has_diagonal:  # then the row without any cost has been left out as well
            empty = Row(rows[0].line, [])
            rows = [empty, *rows] if is_lower else [*rows, empty]
    square = []
    for line, cells in rows:
        blanks = [""] * (len(rows) - len(cells))
        square.append(Row(line, cells + blanks if is_lower else blanks + cells))
    return square


def _names_above(header: Row, n: int, leading: int) -> Names | None:
    """The header may leave out its cells above the leading columns, as R's write.table does."""
    if len(header.cells) - n not in range(leading + 1) or not all(header.cells[-n:]):
        return None
    return [(header.line, name) for name in header.cells[-n:]]


def _names_of_a_triangle(above: Names, before: Names, shape: str) -> Names:
    """Without a diagonal, one side lacks the first node, and the other side the last."""
    first, second = (above, before) if shape == "lower triangle" else (before, above)
    overlap_agrees = [name for _, name in first[1:]] == [name for _, name in second[:-1]]
    return first[:1] + second if first and second and overlap_agrees else []


def best_frame(source: Source, frames: list[Frame], options: TableOptions) -> Frame:
    """The simplest frame whose diagonal is as usual. A first row of numbers may be in doubt."""
    usual = [frame for frame in frames if frame.has_usual_diagonal] or frames
    best = usual[0]
    named = next((frame for frame in usual if frame.above and frame.before), None)
    if best.above or best.before or best.shape != "square" or named is None:
        return best

    # A symmetric matrix begins its rows as it begins its columns, just as if those were names.
    corner, *diagonal = best.diagonal
    if is_blank(corner) and corner not in diagonal:
        return named
    if options.header is None and _could_be_ids(named) and corner in ("", "0"):
        counts = counts_up([name for _, name in named.above])
        line = best.square[0].line
        if corner == "" and counts:
            source.warn(f"the first row and column are read as names; {_SETTLE_HEADER}", line)
            return named
        if corner == "" or (counts and not _lie_on_a_line(best)):
            source.warn(f"the first row and column are read as costs; {_SETTLE_HEADER}", line)
    return best


def _could_be_ids(frame: Frame) -> bool:
    names = [name for _, name in frame.above]
    return frame.has_names_twice and len(names) > 2 and all(map(str.isdecimal, names))


def _lie_on_a_line(frame: Frame) -> bool:
    """Nodes at 0, 1, 2, ... have a first row that counts up, and a second that does from its 0."""
    return counts_up(frame.square[1].cells[1:])


def matrix_layout(source: Source, frame: Frame) -> MatrixLayout:
    try:
        names, order, reason = pair(frame.above, frame.before, len(frame.square))
    except InputError as error:
        raise source.error(error.cause, error.line) from None
    rows = [frame.square[place] for place in order]
    if not frame.has_usual_diagonal:
        place = next(i for i, cell in enumerate(frame.diagonal) if not is_nothing(cell))
        cell = quoted(frame.diagonal[place])
        cause = f"this is read as a matrix, whose diagonal is ignored although it has {cell}"
        source.warn(f"{cause}; for points, give --columns x=COLUMN,y=COLUMN", rows[place].line)
    if frame.shape != "square":
        reason += f", as its {frame.shape}"
    return MatrixLayout(rows, names, reason)


def why_no_matrix(source: Source, rows: list[Row]) -> InputError:
    """The error for a table that no frame fits."""
    top = rows[0]
    has_header = len(rows) > 1 and any(map(is_text, top.cells[1:]))
    body = rows[1:] if has_header else rows
    leading = 1 if is_text(body[0].cells[0]) else 0
    source.count(str(len(body)), top.line, "the matrix's size", limits.MAX_MATRIX_NODES)
    width = len(body[0].cells) - leading
    for line, cells in body:
        if len(cells) - leading != width:
            return source.error(f"expected {width} costs, found {len(cells) - leading}", line)
    advice = "name the columns of points with --columns x=COLUMN,y=COLUMN"
    if has_header:
        cause = "expected columns x and y, or lat and lon, or from and to, or a square matrix"
        return source.error(f"{cause}; found {quoted(', '.join(top.cells))}; {advice}", top.line)
    text = next((cell for cell in body[0].cells[leading:] if is_text(cell)), None)
    if text is not None:
        return source.error(f"expected a number, found {quoted(text)}; {advice}", top.line)
    cause = f"{len(body)} rows of {width} numbers are no square matrix"
    return source.error(f"{cause}; add a header such as x,y, or {advice}", rows[-1].line)
