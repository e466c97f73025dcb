"""The manual's figures are what the code draws today, and each stands on a page."""

import re
from xml.etree import ElementTree

import pytest

from docs.drawing import FOLDER, figures
from docs.drawing.canvas import Canvas
from docs.drawing.geometry import Box


def test_no_figure_is_stale():
    stored = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.iterdir()}
    drawn = figures()
    stale = [name for name in sorted({*stored, *drawn}) if stored.get(name) != drawn.get(name)]
    assert not stale, "draw them anew with: scripts/pypy -m docs.drawing"


def test_every_figure_is_shown_with_a_description():
    pages = "".join(page.read_text(encoding="utf-8") for page in FOLDER.parent.glob("*.md"))
    shown = re.findall(r"!\[[^]]+\]\(figures/([^)]+)\)", pages)
    assert set(shown) == {path.name for path in FOLDER.iterdir()}


def test_labels_of_one_point_take_different_sides_until_there_is_no_room():
    canvas = Canvas("Crowded", "")
    for letter in "abcd":
        canvas.label((160, 150), letter, gap=12)
    texts = ElementTree.fromstring(canvas.svg()).findall("{*}text[@class='middle strong']")
    assert len({(text.get("x"), text.get("y")) for text in texts}) == 4

    for letter in "efghi":
        canvas.label((160, 150), letter, gap=12)
    with pytest.raises(ValueError, match="no room for the label"):
        canvas.svg()


def test_a_slanting_line_crosses_only_the_boxes_on_its_way():
    diagonal = ((0, 0), (10, 10))
    assert Box(5, 6, 1, 1).is_crossed_by(diagonal)
    assert not Box(2, 8, 1, 1).is_crossed_by(diagonal)
    assert not Box(13, 13, 1, 1).is_crossed_by(diagonal)
