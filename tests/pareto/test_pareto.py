import random
from itertools import product
from math import dist

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.formats.fronts import read_front
from reference.formats.text import load
from reference.pareto import indicators
from reference.pareto.archive import Archive, SortedArchive
from reference.pareto.dominance import dominates
from reference.pareto.nd_tree import NDTree
from tests.support import minimal, seeds


def cloud(seed, count, p, side):
    """Points near a plane, of which many are nondominated."""
    rng = random.Random(seed)
    heads = [[rng.randrange(side) for _ in range(p - 1)] for _ in range(count)]
    return [(*head, (p - 1) * side - sum(head) + rng.randrange(side // 4 + 1)) for head in heads]


@given(seeds, st.integers(2, 5), st.sampled_from([4, 30, 10**6]), st.booleans())
def test_archives_behave_like_a_plain_list(seed, p, side, in_order):
    points = cloud(seed, 400, p, side)
    plain, others = Archive(), [NDTree(), *[SortedArchive()] * (p == 2)]
    members = []
    for place, z in enumerate(sorted(points, reverse=True) if in_order else points):
        members.append([archive.update(z, place) for archive in (plain, *others)])
    assert all(len({member and member.alive for member in row}) == 1 for row in members)
    assert all(
        archive.front() == plain.front() and len(archive) == len(plain) for archive in others
    )
    assert [z for z, _ in plain.front()] == indicators.nondominated(points)


@given(seeds, st.integers(2, 4))
def test_indicators_match_their_definitions(seed, p):
    A, B = cloud(seed, 25, p, 4), cloud(seed + 1, 20, p, 4)
    corner = indicators.nadir(B)
    cells = [c for c in product(*map(range, corner)) if any(a == c or dominates(a, c) for a in A)]
    assert indicators.hypervolume(A, corner) == len(cells)
    assert indicators.nondominated(A) == minimal(A)
    assert indicators.additive_epsilon(A, B) == max(
        min(max(x - y for x, y in zip(a, b)) for a in A) for b in B
    )
    assert indicators.coverage(A, B) == sum(any(dominates(a, b) for a in A) for b in B) / len(B)
    fifth = [sorted(dist(a, b) for b in A)[5] for a in A]
    assert indicators.k_distance(A) == pytest.approx((sum(fifth) / len(A), max(fifth)))


def test_space_covered_is_a_share_of_the_box():
    assert indicators.space_covered([(0, 10), (1, 5), (2, 0)], [(0, 0), (2, 10)]) == 0.25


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
