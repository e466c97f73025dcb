"""Splits lines of CSV or TSV into cells, at whichever delimiter they have."""

from __future__ import annotations

import csv
import re
from collections import Counter
from itertools import islice

from reference.formats.text import Source

_SAMPLED_LINES = 50  # the delimiter is chosen from this many lines


def split(source: Source, lines: list[str], delimiter: str) -> list[tuple[int, list[str]]]:
    """The rows that hold anything, each after its line, without empty columns at the sides."""
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows = []
    line = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                rows.append((line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"malformed CSV: {error}", line) from None
    if not rows:
        raise source.error("the file holds no data", source.last_line)
    used = {i for _, cells in rows for i, cell in enumerate(cells) if cell}
    first, end = min(used), max(used) + 1
    return [(line, cells[first:end]) for line, cells in rows]


def delimiter_of(lines: list[str]) -> str:
    """The delimiter that splits most lines into equally many cells, or else a blank.

    It must occur in a quarter of the lines. A comma may be a decimal mark, so every other
    delimiter gets a head start of a quarter of the lines.
    """
    sample = islice(filter(str.strip, lines), _SAMPLED_LINES)
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]
    quarter = len(unquoted) / 4
    best = " "
    best_score = 0.0
    for delimiter in "\t;|,":
        counts = [line.count(delimiter) for line in unquoted if delimiter in line]
        if not counts or len(counts) < quarter:
            continue
        agreeing = max(Counter(counts).values())
        score = agreeing if delimiter == "," else agreeing + quarter
        if score > best_score:
            best = delimiter
            best_score = score
    return best
