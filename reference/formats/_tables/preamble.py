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


def _counts_in(row: Row) -> list[int]:
    """The one or two counts that a row consists of, as in "5", "5 2" or "5 # cities"."""
    text, _, _ = " ".join(row.cells).partition("#")
    numbers = [whole_number(word) for word in text.split()]
    counts = [number for number in numbers if number is not None and number > 0]
    are_all_counts = len(counts) == len(numbers)
    return counts if row.cells[0] and are_all_counts and len(counts) <= 2 else []


def count_line(source: Source, rows: list[Row], options: TableOptions) -> list[int]:
    """The numbers of a first line that counts the rows, rows and columns, or nodes and edges."""
    first, *rest = rows
    counts = _counts_in(first) if rest else []
    if not counts:
        return []
    if len(counts) == 1:
        # Rows of 1, 2, 3, ... cells are a triangle, except for "1" above a single point.
        widths = [sum(1 for cell in row.cells if cell) for row in rows]
        is_a_triangle = widths == list(range(1, len(rows) + 1))
        is_one_point = counts == [1] and len(rest) == 1
        return [] if is_a_triangle and not is_one_point else counts

    width = len(rest[-1].cells)
    counts_named_points = width == 3 and counts == [len(rest), 2]  # the names are no dimension
    is_shape = counts == [len(rest), width] or counts_named_points
    if not is_shape and not counts_nodes_and_edges(counts, rest):
        return []
    if width != 2 or options.header:
        return counts
    if options.header is False:
        return []
    # Above two columns, the counts look like any other row.
    is_taken = len(rest) > 2
    what = "rows and columns" if is_shape else "nodes and edges"
    taken_for = f"the numbers of {what}" if is_taken else "a row like the others"
    cause = f"the first line is read as {taken_for}"
    source.warn(f"{cause}; give --header to skip it, or --no-header to keep it", first.line)
    return counts if is_taken else []


def warn_of_a_wrong_count(source: Source, row: Row, rows: int) -> None:
    """A number above the header may be a title, such as a year. If not, rows have been lost."""
    counts = _counts_in(row)
    if len(counts) == 1 and counts != [rows]:
        source.warn(f"this line may count {counts[0]} rows, but {rows} follow", row.line)


def counts_nodes_and_edges(counts: list[int], rows: list[Row]) -> bool:
    """Whether the rows are m edges among n nodes, as the numbers n and m say."""
    if any(len(row.cells) not in (2, 3) for row in rows):
        return False
    if len(rows) == 3 and all(row.cells[i : i + 1] == ["0"] for i, row in enumerate(rows)):
        return False  # "3 3" is also the shape of a matrix
    return counts == [len({name for row in rows for name in row.cells[:2]}), len(rows)]
