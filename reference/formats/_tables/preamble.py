"""What may stand above a table without being a part of it: titles, and a line of counts."""

from __future__ import annotations

from reference.formats._tables.cells import whole_number
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source


def without_titles(rows: list[Row]) -> list[Row]:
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


def count_line(source: Source, rows: list[Row], options: TableOptions) -> list[int]:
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
        is_count = is_shape or counts_numbered_points or counts_nodes_and_edges(counts, rest)
        return counts if is_count else []
    if is_shape and options.header is None:
        is_taken = len(rest) > 2
        taken_for = "the numbers of rows and columns" if is_taken else "a point"
        cause = f"the first line is read as {taken_for}"
        source.warn(f"{cause}; give --header to skip it, or --no-header to keep it", first.line)
        return counts if is_taken else []
    return []


def counts_nodes_and_edges(counts: list[int], rows: list[Row]) -> bool:
    """Whether the rows are m edges among n nodes, as the numbers n and m say."""
    if any(len(row.cells) != 3 for row in rows):
        return False
    return counts == [len({name for row in rows for name in row.cells[:2]}), len(rows)]
