"""Cells from CSV and TSV as spreadsheets save them: any delimiter, either decimal mark."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reference.core.errors import quoted
from reference.core.problems import Label
from reference.core.scaling import Number
from reference.formats.text import Source, parse_number

_BLANKS = "[ '\u2019\u00a0\u202f\u2009]"  # that some locales group thousands with
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_rows(source: Source) -> list[Row]:
    """The rows that hold anything, trimmed, without the columns at the sides that hold nothing."""
    lines = ["" if line.startswith(("# ", "sep=")) else line for line in source.lines]
    delimiter = _delimiter([line for line in lines if line.strip()][:50])
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                rows.append(Row(line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"malformed CSV: {error}", line) from None
    if not rows:
        raise source.error("the file holds no data", source.last_line)
    used = [i for row in rows for i, cell in enumerate(row.cells) if cell]
    first, end = min(used), max(used) + 1
    return [Row(row.line, row.cells[first:end]) for row in rows]


def _delimiter(lines: list[str]) -> str:
    """The one that splits most lines into equally many cells. Commas may be decimal marks."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    best, most = " ", 0.0
    for delimiter in "\t;|,":
        counts = Counter(line.count(delimiter) for line in bare if delimiter in line)
        agreeing = max(counts.values(), default=0) + (0 if delimiter == "," else len(bare) / 4)
        if counts and agreeing > most and 4 * sum(counts.values()) >= len(bare):
            best, most = delimiter, agreeing
    return best


def is_numeric(cell: str) -> bool:
    return parse_number(re.sub(f"{_BLANKS}|[.,]", "", cell)) is not None


class Numbers:
    """Reads numeric cells, after a look at all of them to settle the decimal mark."""

    def __init__(self, source: Source, rows: Iterable[Row]) -> None:
        self._source = source
        evidence: dict[str, tuple[str, int]] = {}
        for line, cells in rows:
            for cell in cells:
                if ("," in cell or "." in cell) and is_numeric(cell):
                    evidence.setdefault(_decimal_mark(cell), (cell, line))
        if "." in evidence and "," in evidence:
            cause = f"has a decimal comma, but {quoted(evidence['.'][0])} has a decimal point"
            raise source.error(f"{quoted(evidence[','][0])} {cause}", evidence[","][1])
        self._mark = "," if "," in evidence else "."
        if "?," in evidence and "." not in evidence and "," not in evidence:
            cell, line = evidence["?,"]
            if ";" not in source.lines[line - 1] or "?." in evidence:
                cause = "is ambiguous: the comma may mark decimals or thousands"
                raise source.error(f"{quoted(cell)} {cause}; write a point or nothing", line)
            self._mark = ","
        elif evidence.keys() == {"?."} and ";" in source.lines[evidence["?."][1] - 1]:
            cause = "is read as a decimal; if its point groups thousands, remove all such points"
            source.warn(f"{quoted(evidence['?.'][0])} {cause}", evidence["?."][1])
        elif "?." in evidence and "," in evidence:
            cause = "is ambiguous: it has a point, while other numbers have a decimal comma"
            raise source.error(f"{quoted(evidence['?.'][0])} {cause}", evidence["?."][1])

    def read(self, cell: str, line: int) -> Number:
        if parse_number(cell) is not None and self._mark == ".":
            return self._source.number(cell, line)
        whole, mark, fraction = cell.partition(self._mark)
        other = "," if self._mark == "." else "."
        if _GROUPED[other].fullmatch(re.sub(_BLANKS, other, whole)):
            whole = re.sub(f"{_BLANKS}|[.,]", "", whole)
        plain = whole + "." * len(mark) + fraction
        return self._source.number(cell if parse_number(plain) is None else plain, line)


def _decimal_mark(cell: str) -> str:
    """ "." or ",", with "?" before it where it could as well group thousands."""
    last = "," if cell.rfind(",") > cell.rfind(".") else "."
    if cell.count(last) > 1:
        return "." if last == "," else ","
    return "?" + last if _GROUPED[last].fullmatch(cell) else last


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
    text = re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", cell)).casefold()
    return re.sub(r"[\W_]+", "", text)
