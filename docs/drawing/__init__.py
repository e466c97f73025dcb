"""The figures of the manual. `scripts/pypy -m docs.drawing` draws them all into docs/figures/.

A figure takes its problem from the Python session on its own page, and shows what the papers' code
does with it. So a page and its figures cannot drift apart. `canvas`, `maps` and `charts` know how
to draw, and each of the other modules says what to draw for its pages.
"""

from __future__ import annotations

from pathlib import Path

from . import carvalho, helsgaun, karapetyan_gutin, lust_teghem, marti, tutorials

FOLDER = Path(__file__).resolve().parent.parent / "figures"


def figures() -> dict[str, str]:
    """The SVG text of every figure, by the name of its file."""
    texts = {}
    for module in (helsgaun, karapetyan_gutin, lust_teghem, carvalho, marti, tutorials):
        for name, canvas in module.figures():
            texts[f"{name}.svg"] = canvas.svg()
    return texts
