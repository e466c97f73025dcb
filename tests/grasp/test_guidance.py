"""Sec. 2: which objective guides each step."""

from itertools import islice, product
from types import SimpleNamespace

import pytest

from reference.core.rng import Random
from reference.grasp.guidance import Guides
from reference.grasp.protocol import Guide

A, B, C = (1, 0, 0), (0, -1, 0), (0, 0, 1)


def guides(magnitudes=(1, 1, 1), steps=2, option="sweep"):
    """The second objective is minimised, and the others are maximised."""
    maximise = (True, False, True)[: len(magnitudes)]
    return Guides(SimpleNamespace(maximise=maximise, magnitudes=magnitudes), steps, option)


def weights(schedule):
    """The weights in the first 30 steps of the first 30 constructions or paths."""
    return [[tuple(g.weights) for g in islice(steps, 30)] for steps in islice(schedule, 30)]


def constructions(name):
    return weights(guides().for_constructions(name, Random(1)))


def test_pure_ordered_gives_each_construction_the_next_objective():
    assert constructions("pure-ordered") == [[A] * 30, [B] * 30, [C] * 30] * 10


def test_pure_random_draws_once_for_each_construction():
    rng = Random(1)
    assert constructions("pure-random") == [[rng.choice([A, B, C])] * 30 for _ in range(30)]


def test_ordered_sequential_begins_each_construction_with_the_first_objective():
    assert constructions("ordered-sequential") == [[A, B, C] * 10] * 30


def test_random_sequential_draws_at_each_step():
    rng = Random(1)
    drawn = [[rng.choice([A, B, C]) for _ in range(30)] for _ in range(30)]
    assert constructions("random-sequential") == drawn


def test_weighted_keeps_one_sum_for_each_construction():
    sums = [tuple(guide.weights) for guide in islice(guides().weighted(), 30)]
    assert constructions("weighted") == [[each] * 30 for each in sums]


def test_fixed_weights_are_equal_once_the_magnitudes_are_alike():
    fixed = guides((1, 2, 4), option="fixed")
    assert weights(fixed.for_constructions("weighted", Random(1))) == [[(256, -128, 64)] * 30] * 30
    assert weights(fixed.for_paths("weighted", Random(1))) == [[(256, -128, 64)] * 30] * 30


def test_weights_that_change_at_each_step_take_every_vector_but_stay_within_a_path():
    changing = guides(option="each-step")
    vectors = {tuple(guide.weights) for guide in islice(guides().weighted(), 6)}
    built = weights(changing.for_constructions("weighted", Random(1)))
    assert {w for steps in built for w in steps} == vectors
    assert all(len(set(steps)) > 1 for steps in built)
    paths = weights(changing.for_paths("weighted", Random(1)))
    assert paths == [[w] * 30 for w in built[0]]


@pytest.mark.parametrize("k, s", [(1, 3), (2, 1), (2, 10), (3, 4)])
def test_the_sweep_repeats_all_whole_weights_that_add_up_to_s(k, s):
    vectors = [list(w) for w in product(range(s + 1), repeat=k) if sum(w) == s]
    swept = islice(guides([5] * k, s).weighted(), 2 * len(vectors))
    assert [[abs(w) / 64 for w in guide.weights] for guide in swept] == vectors * 2


@pytest.mark.parametrize(
    "magnitudes, scaled",
    [((10, 1000), [6400, -64]), ((7, 3), [64, -149]), ((0, 2), [128, -64]), ((0, 0), [64, -64])],
)
def test_equal_weights_make_the_magnitudes_alike(magnitudes, scaled):
    _, equal, _ = islice(guides(magnitudes, steps=2).weighted(), 3)
    assert equal.weights == scaled


@pytest.mark.parametrize(
    "strategy, construction",
    [("pure", "pure-random"), ("sequential", "ordered-sequential"), ("weighted", "weighted")],
)
def test_paths_are_guided_like_the_constructions_of_their_strategy(strategy, construction):
    assert weights(guides().for_paths(strategy, Random(1))) == constructions(construction)


@pytest.mark.parametrize(
    "w, sums", [([2], [2, 4]), ([2, -1], [-8, -16]), ([1, 0, 3], [301, 602]), ([0, 0], [0, 0])]
)
def test_a_guide_is_a_weighted_sum(w, sums):
    columns = [[1, 2], [10, 20], [100, 200]][: len(w)]
    assert Guide(w).values(columns) == sums
    assert [Guide(w).value(element) for element in zip(*columns)] == sums
