"""Users' text stays text in the CSV, SVG and HTML that we write."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from reference.core.errors import printable


def markup(value: object) -> str:
    """The value as text that is safe in the content or an attribute of an SVG or HTML element."""
    import html  # slow to import, and only pictures need it

    return html.escape(printable(str(value)))


def csv_lines(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """A line of CSV for each row, without its line end.

    Text that a spreadsheet could take for a formula gets a leading apostrophe.
    """
    for row in rows:
        buffer = io.StringIO()
        csv.writer(buffer).writerow(map(_guarded, row))
        yield buffer.getvalue().removesuffix("\r\n")


def _guarded(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    starts_like_a_formula = re.match(r"\s*[-=+@]|[\t\r]", cell)
    is_signed_number = re.fullmatch(r"[-+][\d.]+", cell)
    if starts_like_a_formula and not is_signed_number:
        return f"'{cell}"
    return cell
