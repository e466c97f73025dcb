from xml.etree import ElementTree

import pytest

import reference
from reference.core.results import FrontPoint, Result
from reference.views.plots import plot
from reference.views.tables import Table, render
from tests.support import random_clusters, random_matrix, random_points

HOSTILE = '</script><b id="injected">&\x1b'
POINTS = random_points(1, 8)
TSPS = [reference.from_points(random_points(k, 8), names=[HOSTILE, *"bcdefgh"]) for k in range(3)]


@pytest.mark.parametrize(
    "problem, labels",
    [
        (TSPS[0], {"x", "y", "tour"}),
        (reference.from_points([(1, 1)]), {"tour"}),
        (
            reference.from_points([(10, 20), (30, 40)], metric="GREAT_CIRCLE"),
            {"latitude", "longitude"},
        ),
        (reference.from_matrix(random_matrix(1, 5)), {"tour"}),
        (reference.from_points(POINTS, clusters=random_clusters(1, 8, 3)), {"visited"}),
        (
            reference.configure(reference.from_points(POINTS, scores=POINTS), max_length=1500),
            {"score 1", "start"},
        ),
        (
            reference.configure(
                reference.from_points(POINTS, edges=[(0, 1), (1, 2), (0, 2)]),
                paths=2,
                start=0,
                end=2,
            ),
            {"mean dissimilarity"},
        ),
        (reference.combine(*TSPS[:2]), {"objective 2", "nondominated point"}),
        (reference.combine(*TSPS), {"objective 3"}),
    ],
)
def test_plots_are_well_formed_and_labelled(problem, labels):
    root = ElementTree.fromstring(plot(reference.solve(problem, "exact")))
    assert labels <= {element.text for element in root.iter()}
    assert {element.tag.partition("}")[2] for element in root.iter()} <= {
        "svg",
        "g",
        "rect",
        "text",
        "path",
        "polyline",
    }


@pytest.mark.parametrize("p", [2, 3])
def test_a_large_front_gives_a_small_picture(p):
    front = [FrontPoint((i, -i, i % 97)[:p], range(8)) for i in range(50_000)]
    assert len(plot(Result(reference.combine(*TSPS[:p]), "", {}, 1, 0, "", front=front))) < 300_000


def test_tables_keep_text_as_text():
    table = Table("", ["name", "value"], [["=a|b_c%", "-1.5"]])
    assert "=a\\|b_c%" in render(table, "markdown") and "b\\_c\\%" in render(table, "latex")
    assert render(table, "csv").splitlines()[1] == "'=a|b_c%,-1.5"


def test_explain_prints_citations_marks_and_departures(cli):
    assert "gtsp-lk" in cli("explain")[1]
    out = cli("explain", "gtsp-lk")[1]
    assert "--- LK.improve_path  [Karapetyan and Gutin 2011, Alg. 2]" in out
    assert "# Alg. 2, line 15" in out and "# Departs: old minus new" in out
