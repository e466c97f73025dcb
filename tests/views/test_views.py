import html
import json
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import reference
from reference.core.results import FrontPoint, Result
from reference.views.plots import plot
from reference.views.tables import Table, render
from tests.support import INSTANCES, random_clusters, random_matrix, random_points, tool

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


# Walks through every step, tries each control, and leaves its findings in the page.
PROBE = """<script>
const seen = [], key = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
const place = () => Number(element("slider").value), lit = new Set(), broken = [];
for (let i = 0; i <= last; i++, key("ArrowRight")) {
  lit.add(document.querySelector(".lit").textContent.includes("emit("));
  const shown = element("picture").innerHTML + element("caption").textContent;
  const edges = (step) => frames[step].edges.slice().sort().join();
  if (/NaN|undefined/.test(shown)) broken.push(i);
  if (data.steps[i].event === "local_optimum" && edges(i - 1) !== edges(i)) broken.push(i);
}
seen.push(place() === last);
key("Home"); element("next").click(); element("next").click(); element("back").click();
seen.push(place());
element("slider").value = 3; element("slider").dispatchEvent(new Event("input"));
seen.push(element("position").textContent);
key(" ");
setTimeout(() => {
  const facts = { seen, lit: [...lit], broken, played: place() > 3,
    injected: !!element("injected"), notice: element("notice").textContent };
  document.title = JSON.stringify(facts);
}, 700);
</script>"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "algorithm, problem",
    [
        ("lkh", [INSTANCES / "uniform100.tsp", "--set", "initial_period=5"]),
        ("lk", ["hostile.csv"]),
        ("lk-simple", [INSTANCES / "uniform100.tsp"]),
        ("gtsp-lk", [INSTANCES / "20uniform100.gtsp"]),
        ("di-lk-p", ["hostile.csv", "other.csv"]),
        ("memox", ["hostile.csv", "other.csv"]),
        ("grasp-pr", [INSTANCES / "sights30.csv", "--max-length", 150, "--set", "iterations=9"]),
    ],
)
def test_the_page_in_a_browser(cli, algorithm, problem):
    for file, seed in ("hostile.csv", 1), ("other.csv", 2):
        names = [HOSTILE.replace('"', "'"), *range(29)]
        Path(file).write_text(
            "name,x,y\n"
            + "".join(f"{name},{x},{y}\n" for name, (x, y) in zip(names, random_points(seed, 30)))
        )
    assert (
        cli("explain", algorithm, "--html", "page.html", "--steps", 300, "--run", *problem)[0] == 0
    )
    text = Path("page.html").read_text(encoding="utf-8")
    assert not re.search(r"(src|href)=", text)
    Path("page.html").write_text(text.replace("</body>", PROBE + "</body>"), encoding="utf-8")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = [
        tool("chromium"),
        *flags,
        f"--user-data-dir={Path('profile').resolve()}",
        Path("page.html").resolve().as_uri(),
    ]
    page = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    facts = json.loads(html.unescape(re.search("<title>(.*?)</title>", page)[1]))
    assert facts["seen"][:2] == [True, 1] and facts["seen"][2].startswith("step 4 of")
    assert facts["lit"] == [True]
    assert facts["broken"] == []
    assert facts["played"]
    assert not facts["injected"]
    assert ("first 300 steps" in facts["notice"]) == facts["seen"][2].endswith(" 300")
