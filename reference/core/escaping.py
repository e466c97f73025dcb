"""Users' text stays text in the CSV, SVG and HTML that we write."""

from __future__ import annotations

import csv
import html
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from reference.core.errors import printable


def markup(value: object) -> str:
    """For the content or an attribute of an SVG or HTML element."""
    return html.escape(printable(str(value)))


def csv_lines(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Text that a spreadsheet could take for a formula gets a leading apostrophe."""
    for row in rows:
        buffer = io.StringIO()
        csv.writer(buffer).writerow(map(_guarded, row))
        yield buffer.getvalue()[:-2]


def _guarded(cell: object) -> object:
    is_formula = isinstance(cell, str) and re.match(r"\s*[-=+@]|[\t\r]", cell)
    return f"'{cell}" if is_formula and not re.fullmatch(r"[-+][\d.]+", str(cell)) else cell
