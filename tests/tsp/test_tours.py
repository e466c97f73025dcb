"""The tour representations, exchanges and distance look-ups."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from reference.core.costs import MatrixCosts
from reference.core.metrics import Euclidean
from reference.tsp.distances import Cached, Stored
from reference.tsp.exchange import Exchanges, _shortest_reversals
from reference.tsp.one_tree import Transformed
from reference.tsp.tour import ArrayTour, LinkedTour
from reference.tsp.tuned_tour import TunedTour
from reference.tsp.two_level import TwoLevelTour
from reference.tsp.working_tour import WorkingTour
from tests.support import cycles_after, edges_of, length, random_matrix, random_points, seeds


class SameTours(RuleBasedStateMachine):
    @initialize(n=st.integers(4, 150), seed=seeds)
    def start(self, n, seed):
        self.plain = random.Random(seed).sample(range(n), n)
        self.tours = [form(self.plain) for form in (LinkedTour, ArrayTour, TwoLevelTour)]

    @rule(seed=seeds)
    def swap(self, seed):
        rng, n = random.Random(seed), len(self.plain)
        for _ in range(10):
            shift, size = rng.randrange(n), rng.choice([2, rng.randint(2, n - 2), n - 2])
            T = self.plain[shift:] + self.plain[:shift]
            for tour in self.tours:
                tour.swap(T[-1], T[0], T[size - 1], T[size])
            self.plain = T[:size][::-1] + T[size:]

    @invariant()
    def agree(self):
        for tour in self.tours:
            T = self.plain if tour.suc(self.plain[0]) == self.plain[1] else self.plain[::-1]
            assert [tour.pred(v) for v in T] == T[-1:] + T[:-1]
            assert [tour.suc(v) for v in T] == T[1:] + T[:1]
            half = len(T) // 2
            assert [tour.between(T[1], v, T[half]) for v in T] == [
                1 <= i <= half for i in range(len(T))
            ]
        assert len({tuple(tour.nodes()) for tour in self.tours}) == 1


TestSameTours = SameTours.TestCase
TestSameTours.settings = settings(stateful_step_count=15)


@pytest.mark.parametrize("form", [WorkingTour, TunedTour])
@given(seeds, st.integers(8, 14), st.sampled_from(["list", "array", "two-level"]))
def test_exchanges_are_judged_made_and_undone(form, seed, n, representation):
    rng, w = random.Random(seed), random_matrix(seed, n)
    nodes = rng.sample(range(n), n)
    tour = form(nodes, Transformed(MatrixCosts(w), [0] * n, 1), representation)
    for _ in range(30):
        k = rng.randint(2, 8)
        t = [v for i in rng.sample(range(n), k) for v in rng.sample([nodes[i - 1], nodes[i]], 2)]
        split = rng.choice([0, 4]) if k >= 4 else 0
        cycles, edges = cycles_after(nodes, t[:split], t[split:])
        assert Exchanges(tour.tour).is_feasible(t, k, split) == (cycles == 1)
        assert split or tour.exchanges.cycles(t, k) == cycles
        if cycles == 1:
            tour.make(t, k, split)
            assert (edges_of(tour.tour.nodes()), tour.length) == (
                edges,
                length(w, tour.tour.nodes()),
            )
            tour.undo()
            assert (edges_of(tour.tour.nodes()), tour.length) == (edges_of(nodes), length(w, nodes))


def test_a_five_opt_move_takes_at_most_five_swaps():
    assert [max(map(len, _shortest_reversals(k).values())) for k in (2, 3, 4, 5)] == [1, 3, 3, 5]


def test_matrix_and_cache_give_the_plain_distances():
    D = Transformed(Euclidean(random_points(1, 70)), list(range(-30, 40)), 100)
    for fast in (Stored(D), Cached(D)):
        for i, j in [(i, j) for i in range(70) for j in range(70)] * 2:
            assert fast.at_least(i, j) <= fast.d(i, j) == D.d(i, j)
