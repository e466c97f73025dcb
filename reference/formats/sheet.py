"""Cells from CSV and TSV as spreadsheets save them: any delimiter, either decimal mark."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reference.core import limits
from reference.core.errors import quoted
from reference.core.problems import Label
from reference.core.scaling import Number
from reference.formats._delimited import delimiter_of, split
from reference.formats.text import Source, parse_number

# The blanks and apostrophes that some locales group thousands with.
_BLANKS = "[ '\u2019\u00a0\u202f\u2009]"
# For each mark, a whole number whose thousands it groups, such as 12,345,678.
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_OTHER_MARK = {".": ",", ",": "."}


class Row(NamedTuple):
    """The cells of one row, and the number of the line on which it begins."""

    line: int
    cells: list[str]


def read_rows(source: Source) -> list[Row]:
    """The rows that hold anything, trimmed, without the columns at the sides that hold nothing."""
    lines = ["" if line.startswith(("# ", "sep=")) else line for line in source.lines]
    return [Row(*row) for row in split(source, lines, delimiter_of(lines))]


def is_numeric(cell: str) -> bool:
    """Whether the cell could be a number in some locale."""
    return parse_number(_without_marks(cell)) is not None


def _without_marks(text: str) -> str:
    return re.sub(f"{_BLANKS}|[.,]", "", text)


class Numbers:
    """Reads numeric cells, after a look at all of them to settle the decimal mark."""

    def __init__(self, source: Source, rows: Iterable[Row]) -> None:
        self._source = source
        self._mark = _settle_decimal_mark(source, rows)

    def read(self, cell: str, line: int) -> Number:
        value = parse_number(cell) if self._mark == "." else None
        if value is not None:
            is_within_limits = abs(value) <= limits.MAX_MAGNITUDE
            return value if is_within_limits else self._source.number(cell, line)
        whole, mark, fraction = cell.partition(self._mark)
        thousands = _OTHER_MARK[self._mark]
        if _GROUPED[thousands].fullmatch(re.sub(_BLANKS, thousands, whole)):
            whole = _without_marks(whole)
        plain = f"{whole}.{fraction}" if mark else whole
        if parse_number(plain) is None:
            return self._source.number(cell, line)  # so that an error quotes the cell as it is
        return self._source.number(plain, line)


def _settle_decimal_mark(source: Source, rows: Iterable[Row]) -> str:
    """The decimal mark of the whole table: a point or a comma."""
    # For each mark, the first cell, with its line, in which it must or merely may mark decimals.
    certain: dict[str, tuple[str, int]] = {}
    doubtful: dict[str, tuple[str, int]] = {}
    has_hundreds = False  # 850 beside 1,550 suggests that the comma groups thousands
    for line, cells in rows:
        for cell in cells:
            has_hundreds = has_hundreds or (len(cell) == 3 and cell.isdecimal())
            is_nothing_new = "." in certain and "," not in cell and cell.count(".") == 1
            if not is_nothing_new and ("," in cell or "." in cell) and is_numeric(cell):
                mark = _decimal_mark(cell)
                could_group_thousands = _GROUPED[mark].fullmatch(cell)
                evidence = doubtful if could_group_thousands else certain
                evidence.setdefault(mark, (cell, line))

    def has_semicolons(line: int) -> bool:
        """Locales with a decimal comma separate their cells by semicolons."""
        return ";" in source.lines[line - 1]

    if "," in certain and "." in certain:
        cell, line = certain[","]
        other_cell, _ = certain["."]
        cause = f"has a decimal comma, but {quoted(other_cell)} has a decimal point"
        raise source.error(f"{quoted(cell)} {cause}", line)
    if "," in certain and "." in doubtful:
        cell, line = doubtful["."]
        cause = "is ambiguous: it has a point, while other numbers have a decimal comma"
        raise source.error(f"{quoted(cell)} {cause}", line)
    if certain:
        return "," if "," in certain else "."
    if "," in doubtful:
        cell, line = doubtful[","]
        if "." in doubtful or not has_semicolons(line):
            cause = "is ambiguous: the comma may mark decimals or thousands"
            raise source.error(f"{quoted(cell)} {cause}; write a point or nothing", line)
        if has_hundreds:
            cause = "is read as a decimal; if its comma groups thousands, remove all such commas"
            source.warn(f"{quoted(cell)} {cause}", line)
        return ","
    if "." in doubtful:
        cell, line = doubtful["."]
        if has_semicolons(line):
            cause = "is read as a decimal; if its point groups thousands, remove all such points"
            source.warn(f"{quoted(cell)} {cause}", line)
    return "."


def _decimal_mark(cell: str) -> str:
    """The decimal mark that one number suggests: its last mark, unless that one is repeated."""
    last = "," if cell.rfind(",") > cell.rfind(".") else "."
    return _OTHER_MARK[last] if cell.count(last) > 1 else last


def read_labels(source: Source, names: Sequence[tuple[int, str]]) -> list[Label]:
    """Distinct names from (line, text). If all are plain whole numbers, they become numbers."""
    seen: dict[str, int] = {}
    for line, name in names:
        if not name:
            raise source.error("the name is empty", line)
        if name in seen:
            raise source.error(f"the name {quoted(name)} is repeated from line {seen[name]}", line)
        seen[name] = line
    if source.guessed_line and not all(name.isascii() for name in seen):
        cause = "the text is not UTF-8, so names are read as Windows-1252"
        source.warn(f"{cause}; give --encoding if they come out wrong", source.guessed_line)
    if all(re.fullmatch("0|[1-9][0-9]{0,14}", name) for name in seen):
        return [int(name) for name in seen]
    return list(seen)


def heading(cell: str) -> str:
    """A column's heading without letter case, punctuation or a unit in brackets."""
    text = unicodedata.normalize("NFKC", cell)
    without_unit = re.sub(r"[(\[].*", "", text)
    return re.sub(r"[\W_]+", "", without_unit.casefold())
