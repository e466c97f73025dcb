"""Decides which cells of a matrix are costs, and which are the names of its rows and columns.

A matrix may have a header, and up to two columns before its costs: a running number and a name.
Each such framing is tried. It fits if it leaves a square or a triangle of numbers.
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from reference.core import limits
from reference.core.errors import InputError, quoted
from reference.formats._tables.cells import (
    counts_up,
    is_blank,
    is_nothing,
    is_text,
    whole_number,
)
from reference.formats._tables.layouts import MatrixLayout, Names
from reference.formats._tables.options import TableOptions
from reference.formats._tables.pairing import order_by_name, pair
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source, parse_number


class Framing(NamedTuple):
    """One way to see a table as a matrix. `above` and `before` are empty if there are no names.

    `corner` is the table's very first cell.
    """

    above: Names
    before: Names
    square: list[Row]
    shape: str
    corner: str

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


def framings_of(rows: list[Row], header: bool | None) -> list[Framing]:
    """The framings that fit, those with the fewest names first."""
    framings = []
    for has_header in (False, True) if header is None else (header,):
        for leading in (0, 1, 2):
            framing = _framing(rows, has_header, leading)
            if framing:
                framings.append(framing)
    return framings


def _framing(rows: list[Row], has_header: bool, leading: int) -> Framing | None:
    """The framing with so many columns before the costs, if it fits."""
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
    corner = rows[0].cells[0]
    if leading and is_numeric(corner) and any(is_text(name) for _, name in above):
        return None  # a bare matrix with a misspelt cost in its first row and column
    if shape == "square" and not above and not before:
        costs, shape = _without_blank_half(costs)
    square = _padded(costs, shape)
    if len(square) > len(body) and (above or before):  # a triangle that leaves out its diagonal
        names = _names_of_a_triangle(above, before, shape)
        return Framing(names, [], square, shape, corner) if names else None
    return Framing(above, before, square, shape, corner)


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


def _without_blank_half(square: list[Row]) -> tuple[list[Row], str]:
    """A spreadsheet's triangle without a diagonal has an empty row and column, which were dropped.

    What is left looks like a smaller square, with costs on its diagonal.
    """
    if len(square) > 1 and not _is_a_diagonal(
        square, [row.cells[i] for i, row in enumerate(square)]
    ):
        if not any(cell for i, row in enumerate(square) for cell in row.cells[i + 1 :]):
            return [
                Row(row.line, row.cells[: i + 1]) for i, row in enumerate(square)
            ], "lower triangle"
        if not any(cell for i, row in enumerate(square) for cell in row.cells[:i]):
            return [Row(row.line, row.cells[i:]) for i, row in enumerate(square)], "upper triangle"
    return square, "square"


def _is_a_diagonal(triangle: list[Row], innermost: list[str]) -> bool:
    """Whether a triangle's innermost cells are blank, or hold a filler above all costs, as 9999."""
    if all(map(is_nothing, innermost)):
        return True
    filler = parse_number(innermost[0])
    if filler is None or len(set(innermost)) > 1:
        return False
    values = [parse_number(cell) or 0 for row in triangle for cell in row.cells]
    return sum(1 for value in values if filler <= value < inf) == len(innermost)


def _padded(rows: list[Row], shape: str) -> list[Row]:
    """The square in which a triangle stands, with blanks in its other cells."""
    if shape == "square":
        return rows
    is_lower = shape == "lower triangle"
    if all(row.cells for row in rows):
        innermost = [row.cells[-1 if is_lower else 0] for row in rows]
        if not _is_a_diagonal(rows, innermost):  # then the row without costs is left out too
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


def best_framing(source: Source, framings: list[Framing], options: TableOptions) -> Framing:
    """The simplest framing whose diagonal is as usual, unless numbers around it are names."""
    usual = [framing for framing in framings if framing.has_usual_diagonal] or framings
    simplest = usual[0]
    if simplest.above or simplest.before:
        return simplest
    if simplest.shape != "square":
        return _triangle(source, simplest, usual)
    named = next((framing for framing in usual if framing.above and framing.before), None)
    if named is None:
        return simplest
    if is_blank(simplest.corner) and simplest.corner not in simplest.diagonal[1:]:
        return named  # ",7,8 / 7,0,5 / 8,5,0": the corner is no part of this diagonal
    return simplest if options.header is False else _square_or_ids(source, simplest, named)


def _square_or_ids(source: Source, bare: Framing, named: Framing) -> Framing:
    """A symmetric matrix begins its rows as it begins its columns, just as if those were ids."""
    ids = [whole_number(name) or 0 for _, name in named.above]
    if not named.has_names_twice or len(ids) < 3 or not any(ids):
        return bare
    are_consecutive = ids == list(range(ids[0], ids[0] + len(ids)))
    # Nodes at 0, 1, 2, ... of a line have a second row that counts up from its diagonal too.
    is_a_line = ids[0] == 1 and counts_up(bare.square[1].cells[1:])
    if bare.corner == "" and counts_up([name for _, name in named.above]) and ids[0] == 0:
        return named  # as pandas numbers them
    if bare.corner == "":
        are_names = ids == sorted(ids)
    elif are_consecutive and not is_a_line:
        are_names = False
    else:
        return bare
    taken_for = "names" if are_names else "costs"
    cause = f"the first row and column are read as {taken_for}"
    source.warn(f"{cause}; give --header or --no-header", bare.square[0].line)
    return named if are_names else bare


def _triangle(source: Source, bare: Framing, framings: list[Framing]) -> Framing:
    """In "1 / 2 5 / 3 7 4", the first column may number the rows, or hold costs."""
    for framing in framings:
        numbers = [name for _, name in framing.before]
        if len(numbers) > 2 and counts_up(numbers) and not framing.above:
            if len(framing.square) < len(bare.square):
                cause = "the first column is read as the rows' numbers"
                source.warn(f"{cause}; if it has costs, add the diagonal", bare.square[0].line)
                return framing
    return bare


def matrix_layout(source: Source, framing: Framing) -> MatrixLayout:
    try:
        names, order, reason = pair(framing.above, framing.before, len(framing.square))
    except InputError as error:
        raise source.error(error.cause, error.line) from None
    rows = [framing.square[place] for place in order]
    if not framing.has_usual_diagonal:
        place = next(i for i, cell in enumerate(framing.diagonal) if not is_nothing(cell))
        cell = quoted(framing.diagonal[place])
        cause = f"this is read as a matrix, whose diagonal is ignored although it has {cell}"
        source.warn(f"{cause}; for points, give --columns x=COLUMN,y=COLUMN", rows[place].line)
    if framing.shape != "square":
        reason += f", as its {framing.shape}"
    return MatrixLayout(rows, names, reason)


def could_be_a_problem(numbers: int) -> bool:
    """Whether a line of so many numbers could hold the x and y of three or more points."""
    return numbers >= 6 and numbers % 2 == 0


def why_no_matrix(source: Source, rows: list[Row]) -> InputError:
    """The error for a table that no framing fits."""
    top = rows[0]
    has_header = len(rows) > 1 and not is_numeric(top.cells[0]) and is_text(top.cells[-1])
    body = rows[1:] if has_header else rows
    leading = 1 if is_text(body[0].cells[0]) else 0
    source.count(str(len(body)), top.line, "the matrix's size", limits.MAX_MATRIX_NODES)
    width = len(body[0].cells) - leading
    for line, cells in body:
        if len(cells) - leading != width:
            return source.error(f"expected {width} costs, found {len(cells) - leading}", line)
    texts = ((line, cell) for line, cells in body for cell in cells[leading:] if is_text(cell))
    line, text = next(texts, (0, ""))
    if text and width == len(body) > 2:
        return source.error(f"expected a number, found {quoted(text)}", line)
    advice = "name the columns of points with --columns x=COLUMN,y=COLUMN"
    if has_header:
        cause = "expected columns x and y, or lat and lon, or from and to, or a square matrix"
        return source.error(f"{cause}; found {quoted(', '.join(top.cells))}; {advice}", top.line)
    if text:
        return source.error(f"expected a number, found {quoted(text)}; {advice}", line)
    cause = f"{len(body)} rows of {width} numbers are no square matrix"
    if could_be_a_problem(width):
        advice += ", or give --each if each line is a problem"
    return source.error(f"{cause}; add a header such as x,y, or {advice}", rows[-1].line)
