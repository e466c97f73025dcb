"""Users' text, written so that Markdown, LaTeX and a terminal show it as it is."""

from __future__ import annotations

import re

from reference.core.errors import printable

# What Markdown would take for markup. An underscore between two letters or digits is harmless.
_MARKDOWN_SIGNS = r"([\\|*`<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_]))"
# The place before the sign that would make a line a heading, a rule or an item of a list.
_MARKDOWN_BLOCK = r"^(?=[-+#])|^\d+(?=[.)](?: |$))"

_LATEX_SIGNS = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\^{}",
        "~": r"\textasciitilde{}",
        "<": r"\ensuremath{<}",
        ">": r"\ensuremath{>}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",  # the default font has no straight one
    }
)
_LATEX_LIGATURES = r"([-',])(?=\1)"  # two of these would merge into a dash or a quotation mark
_LATEX_OPTIONS = r"^([\[*])"  # the \\ or the rule before a row would take these for its own


def markdown(text: str) -> str:
    return re.sub(_MARKDOWN_SIGNS, r"\\\1", text)


def markdown_paragraph(text: str) -> str:
    """Blanks at its start would make it a block of code."""
    return re.sub(_MARKDOWN_BLOCK, r"\g<0>\\", markdown(text.strip()))


def latex_cell(text: str) -> str:
    escaped = text.strip().translate(_LATEX_SIGNS)
    parted = re.sub(_LATEX_LIGATURES, r"\1{}", escaped)
    return re.sub(_LATEX_OPTIONS, r"{\1}", parted)


def csv_cell(cell: object) -> object:
    """CSV can quote tabs and line ends. Other control characters could drive a terminal."""
    if not isinstance(cell, str):
        return cell
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", lambda sign: printable(sign[0]), cell)
