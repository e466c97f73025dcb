"""Tables as text, Markdown, LaTeX or CSV."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reference.core.errors import printable
from reference.core.escaping import csv_lines

STYLES = ("text", "markdown", "latex", "csv")


@dataclass
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    notes: list[str] = field(default_factory=list)


def render(table: Table, style: str = "text") -> str:
    """Cells are shown as they are, and None as a dash. Numbers are aligned to the right."""
    from tabulate import tabulate  # slow to import, and most solves never need it

    if style == "csv":
        return "\n".join(csv_lines([table.headers, *table.rows]))

    def text(cell: object) -> str:
        plain = "-" if cell is None else printable(str(cell))
        if style == "markdown":
            return re.sub(r"([\\|*`<>\[\]&]|(?<!\w)_|_(?!\w))", r"\\\1", plain)
        return plain

    rows = [[text(cell) for cell in row] for row in table.rows]
    numeric = [all(re.fullmatch(r"[-+\d.e%/]*", cell) for cell in column) for column in zip(*rows)]
    body = tabulate(
        rows,
        [text(header) for header in table.headers],
        {"text": "simple", "markdown": "pipe", "latex": "latex_booktabs"}[style],
        disable_numparse=True,
        colalign=["right" if is_number else "left" for is_number in numeric] or None,
    )
    prose = [
        ("% " if style == "latex" else "") + text(line)
        for line in (table.title, *table.notes)
        if line
    ]
    return "\n\n".join([*prose[: bool(table.title)], body, *prose[bool(table.title) :]])
