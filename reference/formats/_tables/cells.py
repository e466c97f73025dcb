"""What a single cell can be: a number, a blank, a mark for no edge, or text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reference.core._no_edge import marks_no_edge
from reference.formats.sheet import is_numeric
from reference.formats.text import parse_number

# As spreadsheets, R, pandas, Julia, C and databases write a value that is not there.
_BLANKS = {
    "", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null",
    "none", "nil", "missing", "\\n",
}  # fmt: skip
_INFINITIES = {"∞", "inf", "+inf", "infinity", "+infinity"}
_SHORTEST_MARK = len("3.40282e38")

# The headings that programs make up, such as 0, V1, X1 or Column 1.
_MADE_UP = re.compile(r"(\D*)(\d+)")


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_no_edge(cell: str) -> bool:
    """True of infinity and the largest values of types, but not of 1e999, which overflows."""
    if cell.lower() in _INFINITIES:
        return True
    if len(cell) < _SHORTEST_MARK:
        return False
    if cell.lower().replace(",", ".").replace("+", "").startswith("1.79769"):
        return cell.endswith("308") or marks_no_edge(parse_number(cell) or 0)  # may be rounded up
    return marks_no_edge(parse_number(cell.replace(",", ".")) or 0)


def is_text(cell: str) -> bool:
    return not is_numeric(cell) and not is_blank(cell) and not is_no_edge(cell)


def is_nothing(cell: str) -> bool:
    """Whether the cell is what a matrix has on its diagonal."""
    return is_blank(cell) or is_no_edge(cell) or parse_number(cell.replace(",", ".")) == 0


def whole_number(cell: str) -> int | None:
    value = parse_number(cell)
    return value if isinstance(value, int) else None


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    first = whole_number(cells[0]) if cells else None
    if first not in (0, 1):
        return False
    return all(whole_number(cell) == number for number, cell in enumerate(cells, first))


def are_made_up(names: Sequence[str]) -> bool:
    """Whether these names only count the rows or the columns, as 0, 1, 2 or V1, V2, V3 do."""
    matches = [_MADE_UP.fullmatch(name) for name in names]
    prefixes = {match[1] if match else None for match in matches}
    return len(prefixes) == 1 and counts_up([match[2] if match else "" for match in matches])


def are_distinct(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)
