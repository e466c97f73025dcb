"""Tables as text, Markdown, LaTeX or CSV."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reference.core.errors import printable
from reference.core.escaping import csv_lines

STYLES = ("text", "markdown", "latex", "csv")
_TABULATE_FORMATS = {"text": "simple", "markdown": "pipe", "latex": "latex_booktabs"}
# What Markdown would take for markup. An underscore within a word is harmless.
_MARKDOWN_SIGNS = r"([\\|*`<>\[\]&]|(?<!\w)_|_(?!\w))"


@dataclass
class Table:
    """Rows of cells, with a title above them and notes below. Empty ones are not shown."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    notes: list[str] = field(default_factory=list)


def render(table: Table, style: str = "text") -> str:
    """Cells are shown as they are, and None as a dash. Numbers are aligned to the right."""
    from tabulate import tabulate  # slow to import, and most solves never need it

    if style == "csv":
        return "\n".join(csv_lines([table.headers, *table.rows]))
    rows = [[_text(cell, style) for cell in row] for row in table.rows]
    alignments = [_alignment(column) for column in zip(*rows)]
    body = tabulate(
        rows,
        [_text(header, style) for header in table.headers],
        _TABULATE_FORMATS[style],
        disable_numparse=True,
        colalign=alignments or None,
    )
    title = [_prose(table.title, style)] if table.title else []
    notes = [_prose(note, style) for note in table.notes if note]
    return "\n\n".join([*title, body, *notes])


def _text(cell: object, style: str) -> str:
    plain = "-" if cell is None else printable(str(cell))
    if style == "markdown":
        return re.sub(_MARKDOWN_SIGNS, r"\\\1", plain)
    return plain


def _prose(line: str, style: str) -> str:
    """A title or a note. In LaTeX it becomes a comment."""
    text = _text(line, style)
    return f"% {text}" if style == "latex" else text


def _alignment(column: Sequence[str]) -> str:
    is_numeric = all(re.fullmatch(r"[-+\d.e%/]*", cell) for cell in column)
    return "right" if is_numeric else "left"
