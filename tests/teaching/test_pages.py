"""`explain NAME --html OUT`, with its flags and on the problems that users bring."""

import os
import platform
import subprocess
from pathlib import Path

import pytest
import sortedcontainers
import tabulate

from reference import read, solve
from reference.views.viewer import Recorder, page
from tests.support import INSTANCES, ROOT, random_matrix, tool
from tests.teaching.reading import page_data, taught

SMALL = INSTANCES / "uniform12.tsp"


@pytest.fixture
def explain(cli):
    def run(*arguments):
        assert cli("explain", *arguments, "--html", "page.html") == (0, "", "")
        return page_data(Path("page.html").read_text(encoding="utf-8"))

    return run


def sizes(data):
    return [chapter["steps"] for chapter in data["chapters"]]


def test_without_a_file_the_run_is_on_the_teaching_instance(explain):
    captions = [step["caption"] for step in explain("lk-simple")["steps"]]
    assert captions == [step.caption for step in taught("lk-simple").book.steps]
    assert "slope" not in Path("page.html").read_text(encoding="utf-8")
    explain("2opt", "--problem", "atsp")
    assert "cities on a slope" in Path("page.html").read_text(encoding="utf-8")


def test_the_seed_and_the_parameters_reach_the_run(explain):
    for seed in 1, 5:
        first = explain("nn", "--run", SMALL, "--seed", seed)["steps"][0]
        assert ["i", str(seed)] in first["values"]
    first = explain("lk-simple", "--run", SMALL, "--set", "alpha=7")["steps"][0]
    assert ["alpha", "7"] in first["values"]


def test_the_caps_hold_and_the_page_says_so(explain):
    data = explain("lk", "--chapter-steps", 2)
    assert sizes(data) == [2, 2, 2, 2, 1]
    assert [chapter["isCut"] for chapter in data["chapters"]] == [True] * 4 + [False]
    assert len(explain("lkh", "--steps", 5)["steps"]) == 5
    assert "its first 5 steps" in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("name", ["lkh", "lk", "2opt", "3opt", "nn"])
def test_a_matrix_is_drawn_and_its_cost_is_the_problems_own(explain, name, symmetric):
    rows = random_matrix(3, 7, 1, 99, symmetric)
    Path("costs.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    data = explain(name, "--run", "costs.csv")
    assert "no coordinates" in data["placing"] and len(set(map(tuple, data["points"]))) == 7
    cost = solve(read("costs.csv"), name).cost
    assert f" {cost}" in data["steps"][-1]["caption"]


def test_three_clusters_end_with_their_best_tour(explain):
    Path("few.csv").write_text("x,y,cluster\n0,0,a\n-9,0,a\n3,0,b\n3,4,c\n9,9,c\n")
    assert "of weight 12." in explain("gtsp-lk", "--run", "few.csv")["steps"][-1]["caption"]


def test_the_tuned_twin_shows_its_chains_but_not_its_search(explain):
    ideas = {step["idea"] for step in explain("lkh", "--set", "tuned=true")["steps"]}
    assert "A chain succeeds" in ideas and "Backtracking" not in ideas


@pytest.mark.slow
def test_on_a_larger_problem_the_ascent_leaves_room_for_the_search(explain):
    flags = ["--set", "initial_period=10", "--set", "max_trials=1", "--set", "max_candidates=3"]
    data = explain("lkh", "--run", INSTANCES / "uniform100.tsp", *flags)
    assert all(sizes(data)) and sizes(data)[1] < len(data["steps"]) / 4


@pytest.mark.parametrize(
    "flags, cause",
    [
        (["lk", "--run", SMALL, "--open"], "closed tours only"),
        (["lk", "--open"], "--open needs a problem"),
        (["lk", "--problem", "gtsp"], "no teaching instance"),
        (["lk", "--problem", "tsp", "--run", SMALL], "does not go with --run"),
        (["lk", "--set", "depth=3"], "depth"),
        (["lk", "--run", "two.csv"], "without a step"),
        (["auto"], "no steps to show"),
    ],
)
def test_what_cannot_be_shown_is_refused_in_one_line(cli, flags, cause):
    Path("two.csv").write_text("x,y\n0,0\n3,4\n")
    Path("page.html").write_text("mine")
    status, _, errors = cli("explain", *flags, "--html", "page.html")
    assert status == 2 and cause in errors and errors.count("\n") == 1
    assert Path("page.html").read_text() == "mine"


def test_a_recorder_still_makes_a_page_of_events():
    recorder = Recorder(4)
    text = page(solve(read(SMALL), "lk", trace=recorder), recorder)
    assert [step["idea"] for step in page_data(text)["steps"]][:2] == ["Lk start", "Lk exchange"]
    assert "its first 4 steps" in text


WRITE_PAGES = """
import sys
from reference.cli.main import main
for name in sys.argv[1:]:
    assert main(["explain", name, "--html", f"other-{name}"]) == 0
"""


@pytest.mark.slow
def test_pypy_and_cpython_write_the_same_pages(cli, tmp_path):
    other = tool("python3" if platform.python_implementation() == "PyPy" else "pypy3")
    for package in sortedcontainers, tabulate:
        (tmp_path / package.__name__).symlink_to(Path(package.__file__).parent)
    names = ["lkh", "lk", "3opt", "lk-simple", "gtsp-lk", "di-lk-a", "grasp-pr"]
    command = [other, "-c", WRITE_PAGES, *names]
    subprocess.run(command, env={**os.environ, "PYTHONPATH": str(ROOT)}, check=True, timeout=300)
    for name in names:
        assert cli("explain", name, "--html", "own")[0] == 0
        is_same = Path("own").read_bytes() == Path(f"other-{name}").read_bytes()
        assert is_same, name
