"""Pieces of HTML, from which a report makes the card that a notebook shows.

A card takes its colours from the page, so it reads in any theme. It has no id and no style sheet.
Each function escapes the text that it is given, and cuts it to a size that a page can bear.
"""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable, Sequence

from reference.core.escaping import markup

_LONGEST_TEXT = 600  # characters
_MOST_ROWS = 50
_CELL = 'style="text-align:left;vertical-align:top;padding:2px 10px;overflow-wrap:break-word"'


def card(pieces: Iterable[str]) -> str:
    """The classes keep a notebook from taking a pair of dollar signs for mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(pieces)}</div>'


def verdict(word: str, is_good: bool, text: str) -> str:
    """A line that begins with a coloured badge. The word says what the colour says."""
    colours = f"color:#fff;background-color:{'#17753a' if is_good else '#c1121f'}"
    badge = f'<b style="{colours};padding:2px 8px;border-radius:4px">{_text(word)}</b>'
    return f"<p>{badge} {_text(text)}</p>"


def paragraph(text: str) -> str:
    return f"<p><b>{_text(text)}</b></p>"


def table(rows: Sequence[Sequence[object]], headers: Sequence[str] = ()) -> str:
    lines = [_row(headers, "th")] if headers else []
    lines += [_row(row, "td") for row in rows[:_MOST_ROWS]]
    if len(rows) > _MOST_ROWS:
        lines.append(_row([f"and {len(rows) - _MOST_ROWS} more"], "td"))
    return f'<table style="margin-left:0;table-layout:auto">{"".join(lines)}</table>'


def folded(summary: str, piece: str) -> str:
    """A piece that opens on a click."""
    return f"<details><summary>{_text(summary)}</summary>{piece}</details>"


def image(svg: str, description: str) -> str:
    """A picture as an image, since notebooks strip SVG from HTML that they do not trust."""
    source = "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()
    return f'<img src="{source}" alt="{_text(description)}" style="max-width:100%">'


def _row(cells: Sequence[object], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag} {_CELL}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(value: object) -> str:
    text = "" if value is None else str(value)
    return markup(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "...")
