"""Each indicator against its definition, and against another implementation."""

from itertools import product
from math import dist, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.formats.fronts import read_front
from reference.formats.text import load
from reference.pareto import indicators
from reference.pareto.cover import Cover
from tests.pareto.points import better, cloud, nowhere_worse
from tests.support import minimal, seeds

dimensions = st.integers(2, 4)
sides = st.sampled_from([4, 30, 1000])
counts = st.sampled_from([1, 2, 5, 6, 9, 40])


@given(seeds, st.integers(0, 60), dimensions, sides)
def test_a_cover_finds_a_point_exactly_when_there_is_one(seed, count, p, side):
    points = cloud(seed, count, p, side)
    cover = Cover(points)
    for z in points + cloud(seed + 1, 20, p, side):
        assert cover.find(z) in ([a for a in points if nowhere_worse(a, z)] or [None])
        assert cover.find(z, strictly=True) in ([a for a in points if better(a, z)] or [None])


@given(seeds, counts, dimensions, sides)
def test_nondominated_points_and_coverage(seed, count, p, side):
    A, B = cloud(seed, 30, p, side), cloud(seed + 1, count, p, side)
    assert indicators.nondominated(map(list, A)) == minimal(A)
    dominated = [b for b in B if any(better(a, b) for a in A)]
    assert indicators.dominated_count(A, B) == len(dominated)
    assert indicators.coverage(A, B) == len(dominated) / len(B)


@given(seeds, counts, dimensions)
def test_the_hypervolume_counts_the_dominated_unit_cells(seed, count, p):
    A = cloud(seed, count, p, 4)
    corner = [value + 1 for value in indicators.nadir(cloud(seed + 1, 4, p, 4))]
    cells = [c for c in product(*map(range, corner)) if any(nowhere_worse(a, c) for a in A)]
    assert indicators.hypervolume(A, corner) == len(cells)
    assert indicators.hypervolume(A, corner, normalised=True) == len(cells) / prod(corner)


@given(seeds, counts, counts, dimensions, sides, st.integers(-50, 50))
def test_epsilon_is_the_largest_shift_that_any_goal_needs(seed, count, goals, p, side, shift):
    A = [[value + shift for value in a] for a in cloud(seed, count, p, side)]
    B = cloud(seed + 1, goals, p, side)
    needed = [min(max(x - y for x, y in zip(a, b)) for a in A) for b in B]
    assert indicators.additive_epsilon(A, B) == max(needed)


@given(seeds, counts, dimensions, sides, st.integers(1, 7))
def test_k_distance_looks_at_the_kth_nearest_point_or_the_farthest(seed, count, p, side, k):
    A = cloud(seed, count, p, side)
    kth = [sorted(dist(a, b) for b in A)[min(k, count - 1)] for a in A]
    assert indicators.k_distance(A, k) == pytest.approx((sum(kth) / count, max(kth)))
    assert indicators.k_distance(A) == indicators.k_distance(A, 5)


def test_empty_and_degenerate_sets():
    assert indicators.k_distance([]) == (0, 0)
    assert indicators.coverage([(1, 1)], []) == 0
    assert indicators.hypervolume([], (3, 3)) == 0
    assert indicators.hypervolume([(4, 5), (3, 0)], (3, 3)) == 0
    assert indicators.hypervolume([(-2, -1)], (0, 2), normalised=True) == 6


def test_signs_and_the_nadir():
    assert indicators.minimised([(1, 2), (3, -4)], [False, True]) == [(1, -2), (3, 4)]
    assert indicators.nadir([(1, 7, 2), (3, 4, 2)]) == (3, 7, 2)


def test_scaling_maps_the_best_to_0_and_the_worst_to_1():
    among = [(3, 50, 7), (11, 10, 7)]
    scaled = indicators.unit_scaled([*among, (5, 40, 9)], among)
    assert scaled == [(0, 1, 0), (1, 0, 0), (0.25, 0.75, 2)]


def test_space_covered_is_a_share_of_the_box():
    assert indicators.space_covered([(0, 10), (1, 5), (2, 0)], [(0, 0), (2, 10)]) == 0.25
    assert indicators.space_covered([(3, 3, 3)], [(2, 2, 2), (4, 4, 4)]) == 0.125
    assert indicators.space_covered([(3, 3)], [(3, 3)]) == 1


@pytest.mark.parametrize("p", [2, 3, 4])
def test_against_moocore(p, tmp_path):
    moocore = pytest.importorskip("moocore", reason="moocore runs under CPython only")
    A, B = cloud(1, 500, p, 1000), cloud(2, 300, p, 1000)
    assert indicators.hypervolume(A, indicators.nadir(B)) == pytest.approx(
        moocore.hypervolume(A, ref=indicators.nadir(B))
    )
    assert indicators.additive_epsilon(A, B) == moocore.epsilon_additive(A, ref=B)
    assert len(indicators.nondominated(A)) == sum(moocore.is_nondominated(A))
    (tmp_path / "sets.dat").write_text(
        "\n\n".join("\n".join(" ".join(map(str, z)) for z in S) for S in (A, B)) + "\n"
    )
    theirs = moocore.read_datasets(str(tmp_path / "sets.dat"))
    assert read_front(load(tmp_path / "sets.dat")) == [tuple(row[:-1]) for row in theirs]


def test_the_papers_normalisation(data):
    front = read_front(load(data / "motsp/fronts/exact/EPF-Lust-1.txt"))
    assert (len(front), indicators.nadir(front)) == (3332, (176436, 178446))
    assert (
        round(indicators.hypervolume(front, indicators.nadir(front), normalised=True), 5) == 0.69281
    )
