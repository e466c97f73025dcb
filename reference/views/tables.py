"""Tables as text, Markdown, LaTeX or CSV."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reference.core.errors import printable
from reference.core.escaping import csv_lines
from reference.views import _literal

STYLES = ("text", "markdown", "latex", "csv")
_TABULATE_FORMATS = {"text": "simple", "markdown": "pipe", "latex": "latex_raw"}
_LATEX_RULES = (r"\toprule", r"\midrule", r"\bottomrule")  # of the package booktabs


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
        cells = [list(map(_literal.csv_cell, row)) for row in (table.headers, *table.rows)]
        return "\n".join(csv_lines(cells))
    columns = [[_text(cell, "text") for cell in column] for column in zip(*table.rows)]
    body = tabulate(
        [[_text(cell, style) for cell in row] for row in table.rows],
        [_text(header, style) for header in table.headers],
        _TABULATE_FORMATS[style],
        disable_numparse=True,
        colalign=list(map(_alignment, columns)) or None,
    )
    if style == "latex":
        # Without rows, tabulate would declare no columns.
        body = body.replace("{tabular}{}", "{tabular}{" + "l" * len(table.headers) + "}", 1)
        for rule in _LATEX_RULES:
            body = body.replace(r"\hline", rule, 1)
    title = [_prose(table.title, style)] if table.title else []
    notes = [_prose(note, style) for note in table.notes if note]
    return "\n\n".join([*title, body, *notes])


def _text(cell: object, style: str) -> str:
    plain = "-" if cell is None else printable(str(cell))
    if style == "markdown":
        return _literal.markdown(plain)
    if style == "latex":
        return _literal.latex_cell(plain)
    return plain


def _prose(line: str, style: str) -> str:
    """A title or a note. In LaTeX it becomes a comment."""
    plain = printable(line)
    if style == "markdown":
        return _literal.markdown_paragraph(plain)
    if style == "latex":
        return f"% {plain}"
    return plain


def _alignment(column: Sequence[str]) -> str:
    is_numeric = all(re.fullmatch(r"[-+\d.e%/]*", cell) for cell in column)
    return "right" if is_numeric else "left"
