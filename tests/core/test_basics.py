from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.core.budget import Budget, OutOfTime
from reference.core.heap import NodeHeap
from reference.core.jit import differ, less
from reference.core.metrics import METRICS
from reference.core.rng import Random
from reference.core.spatial import KdTree, hilbert_order
from reference.core.tours import normal_form
from tests.support import random_points, seeds


def test_generator_gives_the_published_xoshiro_words():
    rng = Random(0)
    rng._a, rng._b, rng._c, rng._d = 1, 2, 3, 4
    assert [rng.word() for _ in range(6)] == [11520, 0, 5927040, 70819200, 2031721883, 1637235492]


def test_neighbouring_seeds_give_even_permutations():
    counts = Counter(tuple(Random(seed).permutation(3)) for seed in range(6000))
    assert set(counts) == set(permutations(range(3)))
    assert all(900 < count < 1100 for count in counts.values())


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(-4, 4))))
def test_heap_sorts_by_key_and_node(pushes):
    heap = NodeHeap(21)
    keys = {}
    for node, key in pushes:
        keys[node] = min(key, keys.get(node, key))
        heap.push(node, keys[node])
    assert [heap.pop() for _ in keys] == sorted(keys, key=lambda v: (keys[v], v))


@given(st.integers(0, 2**60), st.integers(0, 2**60))
def test_comparisons_without_branches(a, b):
    assert (less(a, b), less(-a, b), differ(a, b), differ(a, a)) == (a < b, -a < b, a != b, 0)


@given(seeds, st.integers(1, 80), st.sampled_from([3, 1000]))
def test_kd_tree_finds_the_nearest(seed, n, side):
    points = random_points(seed, n, side)
    tree = KdTree(points, Budget())
    x, y = points[0]

    def gaps(nodes):
        return [(points[j][0] - x) ** 2 + (points[j][1] - y) ** 2 for j in nodes]

    assert gaps(tree.nearest(0, 5)) == sorted(gaps(range(1, n)))[:5]
    north_east = [j for j in range(n) if points[j][0] > x and points[j][1] >= y]
    assert gaps(tree.nearest(0, 2, 1, 1)) == sorted(gaps(north_east))[:2]
    quadrants = [j for e in (1, -1) for s in (1, -1) for j in tree.nearest(0, n, e, s)]
    assert sorted(quadrants) == [j for j in range(n) if points[j] != points[0]]


@pytest.mark.parametrize(
    "metric, a, b, distance",
    [
        ("EUC_2D", (0, 0), (1.5, 2), 3),
        ("EUC_3D", (0, 0, 0), (2, 3, 6), 7),
        ("CEIL_2D", (0, 0), (1, 1), 2),
        ("MAN_2D", (0, 0), (1.25, -1.25), 3),
        ("MAN_3D", (0, 0, 0), (1, 2, 3), 6),
        ("MAX_2D", (0, 0), (-4.5, 1), 5),
        ("MAX_3D", (0, 0, 0), (1, 2, 9), 9),
        ("ATT", (0, 0), (10, 0), 4),
        ("XRAY1", (350, 0, 0), (10, 5, 1), 2000),
        ("XRAY2", (0, 0, 0), (0, 3, 0), 200),
        ("GEO", (6.15, -75.35), (25.33, -103.26), 3659),
        ("GEOM", (0, 0), (0, 90), 10019149),  # a quarter of the equator, plus 1
        ("GREAT_CIRCLE", (0, 0), (90, 0), 10007557221),
    ],
)
def test_distances(metric, a, b, distance):
    costs = METRICS[metric]([a, b])
    assert costs.cost(0, 1) == costs.cost(1, 0) == distance
    assert costs.at_least(0, 1) <= distance <= costs.span()[1]


@given(st.permutations(range(6)), st.integers(0, 5))
def test_normal_form_ignores_start_and_direction(tour, shift):
    assert normal_form(tour) == normal_form((tour[shift:] + tour[:shift])[::-1])


def test_the_hilbert_curve_steps_between_neighbours():
    grid = [(x, y) for x in range(8) for y in range(8)]
    path = [grid[i] for i in hilbert_order(grid)]
    assert {abs(a - c) + abs(b - d) for (a, b), (c, d) in zip(path, path[1:])} == {1}


def test_budget_shares_and_records_why_it_ended():
    now = [0.0]
    budget = Budget(lambda: now[0], 10)
    half = budget.share(0.5)
    assert not half.spent() and budget.cut is None
    now[0] = 6
    with pytest.raises(OutOfTime):
        half.check()
    assert not budget.spent() and budget.cut == half.cut == "time_limit"
    budget.reserve_for_output(10**8)
    assert budget.spent()
