"""The benchmark's gap against time and its many small problems, beside a peer of known quality."""

import re
import sys
from itertools import permutations
from math import dist
from pathlib import Path
from statistics import mean
from xml.etree import ElementTree

import pytest

from reference.experiments import _proved_lines
from reference.experiments._race import Race
from reference.experiments.benchmark import Measured
from reference.views._gap_plot import gap_plot
from tests.experiments.test_outside import BOX, program, rows_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the peer is a shell script")


@pytest.fixture
def peers(tmp_path):
    """The flags for a fast-tsp that visits the nodes in their order, and notes its time limits."""
    source = "def find_tour(w, *limit):\n    print(*limit, file=open('limits', 'a'), flush=True)\n"
    source += "    assert max(map(max, w)) < 2**16  # as the real one demands\n"
    (tmp_path / "fast_tsp.py").write_text(source + "    return range(len(w))")
    python = program(tmp_path / "python", f"cd '{tmp_path}' && exec '{sys.executable}' \"$@\"")
    return "--python", python, "--format", "csv", "--peers", "fast-tsp"


def length(points):
    return sum(map(dist, points, [*points[1:], points[0]]))


def test_the_gaps_of_many_problems_are_those_to_brute_force(cli, peers, monkeypatch):
    flags = "--many", 3, "--nodes", 6, "--optima", "optima.txt", *peers
    status, out, _ = cli("benchmark", *flags)
    gaps = []
    for line in Path("optima.txt").read_text().splitlines():
        numbers = list(map(float, line.partition("output")[0].split()))
        points = list(zip(numbers[::2], numbers[1::2]))
        gaps.append(100 * (length(points) / min(map(length, permutations(points))) - 1))
    ours, peer = rows_of(out)
    assert (status, len(gaps), ours["optimal"], float(ours["mean gap %"])) == (0, 3, "3", 0)
    assert float(peer["mean gap %"]) == pytest.approx(mean(gaps), abs=1e-4) and mean(gaps) > 1


def test_kept_optima_are_not_proved_again_and_another_file_is_left_alone(cli):
    lines = _proved_lines.random_lines(3, 5)
    told = []
    _proved_lines.proved(lines[:2], "optima.txt", told.append)
    assert len(_proved_lines.proved(lines, "optima.txt", told.append)) == 3
    kept = Path("optima.txt").read_text()
    assert len(_proved_lines.proved(lines[:1], "optima.txt", told.append)) == 1
    assert [text[:6] for text in told] == ["1 of 2", "2 of 2", "3 of 3"]
    status, _, errors = cli("benchmark", "--many", 4, "--nodes", 6, "--optima", "optima.txt")
    assert status == 2 and errors.startswith("error: optima.txt:1: ")
    assert Path("optima.txt").read_text() == kept


@pytest.mark.slow
def test_a_race_tells_each_peer_what_is_left_of_the_limit(cli, peers, tmp_path):
    Path("box.tsp").write_text(BOX)
    status, out, _ = cli("benchmark", "box.tsp", "--time-limits", 50, "--plot", "gap.svg", *peers)
    ours, peer = rows_of(out)
    assert status == 0 and float(ours["gap % at 50 s"]) == 0
    assert peer["gap % at 50 s"] in [f"{100 * (cost - 14) / 14:.3f}" for cost in (14, 16, 18)]
    (limit,) = (tmp_path / "limits").read_text().split()
    assert 0 < float(limit) < 50 and "fast-tsp" in Path("gap.svg").read_text()


def test_a_peer_whose_limit_leaves_out_its_preprocessing_gets_less():
    allowed = []

    class SlowToPrepare:
        lkh_binary = None

        def _within(self, solver, path, seconds):
            allowed.append(seconds)
            return Measured(seconds + 4, 0, cost=1)

    runs = Race(SlowToPrepare(), [10, 1, 3], [], print)._at_each_limit("elkai", "")
    assert [run.seconds for run in runs] == [5, 5, 10] and allowed == [1, 6]


def test_the_plot_is_logarithmic_and_keeps_zero_apart():
    svg = gap_plot([("one", {"ours": [(1, 10), (10, 1), (100, 0.1)], "theirs": [(1, 0), (9, 0)]})])
    lines = [each for each in ElementTree.fromstring(svg).iter() if each.get("stroke-width") == "2"]
    theirs, ours = (list(map(float, re.split("[ ,]", each.get("points")))) for each in lines)
    for first, middle, last in (ours[::2], ours[1::2]):
        assert middle == pytest.approx((first + last) / 2, abs=0.2) and first < last
    assert theirs[1] == theirs[3] > ours[-1] and "exactly 0" in svg


@pytest.mark.parametrize(
    "flags",
    [
        ["--many", 2, "--plot", "gap.svg"],
        ["--optima", "optima.txt"],
        ["box.tsp", "--plot", "gap.png"],
        ["box.tsp", "--time-limits", 0],
    ],
)
def test_flags_that_do_not_fit_are_refused_before_any_run(cli, flags):
    Path("box.tsp").write_text(BOX)
    status, out, errors = cli("benchmark", *flags)
    assert (status, out, errors.count("\n")) == (2, "", 1)
