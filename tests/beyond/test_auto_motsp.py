"""`auto` for several objectives: its neighbourhood, its whole trace, and the quality it reaches."""

import random
from collections import Counter
from functools import partial
from itertools import count

import pytest

import reference
from reference.beyond import motsp
from reference.beyond.effort import AutoParameters
from reference.beyond.three_opt import ThreeOpt
from reference.core.budget import Budget
from reference.core.context import Context
from reference.motsp.instance import Instance
from reference.motsp.weighted import Solved, WeightedSums
from reference.pareto.archive import Archive, Member
from tests.motsp import naive
from tests.motsp.naive import euclidean, objectives, problem_of, recording
from tests.support import edges_of


def path_left_by(tour, t):
    """The path from the last t to t1 that a chain leaves, or None if it misses some node."""
    edges = Counter(edges_of(tour))
    edges.subtract(frozenset(pair) for pair in zip(t[0::2], t[1::2]))
    edges.update(frozenset(pair) for pair in zip(t[1::2], t[2::2]))
    if min(edges.values()) < 0:
        return None
    path = [t[-1]]
    while onward := [v for edge in +edges if path[-1] in edge for v in edge if v not in path]:
        path.append(onward[0])
    return path if len(path) == len(tour) and path[-1] == t[0] else None


class Twin(naive.Twin):
    """`auto`, as the docstrings and the constants of its two modules describe it."""

    def __init__(self, W):
        super().__init__(W)
        self.good_tours = []

    def good_edges_at(self, v):
        edges = [(T[i - 1], T[i]) for T in self.good_tours for i in range(self.n)]
        return list(dict.fromkeys(a if b == v else b for a, b in edges if v in (a, b)))

    def tangent_at(self, s):
        tangents = sorted((self.z(tour)[0], weights) for weights, tour, _ in self.solved)
        to_the_right = [weights for x, weights in tangents if x >= self.z(s)[0]]
        if to_the_right:
            return to_the_right[0]
        return tangents[-1][1] if tangents else [1, 1]

    def three_opt(self, s):
        c = self.aggregate(self.tangent_at(s))
        slack = abs(naive.length(c, s)) // (5 * self.n)
        good = [self.good_edges_at(v) for v in range(self.n)]
        for T in (s, s[::-1]):
            before = dict(zip(T, [T[-1], *T]))
            after = {u: v for v, u in before.items()}
            for t2 in T:
                t1 = before[t2]
                for t3 in good[t2]:
                    loss = c[t2][t3] - c[t1][t2]
                    if loss >= slack or t3 in (t1, after[t2]):
                        continue
                    chains = [[t1, t2, t3, before[t3]]]
                    for t4 in (before[t3], after[t3]):
                        for t5 in good[t4]:
                            if t5 != t3 and loss + c[t4][t5] - c[t3][t4] < slack:
                                chains.append([t1, t2, t3, t4, t5, after[t5]])
                                chains.append([t1, t2, t3, t4, t5, before[t5]])
                    yield from filter(None, map(partial(path_left_by, T), chains))

    def perturbed_optimum(self):
        if self.p == 2 and self.solved:
            weights, _, _ = self.rng.choice(self.solved)
        else:
            weights = self.normalised([f * self.rng.between(1, 100) ** 2 for f in self.factors])
        matrix = self.perturbed(weights, self.rng.between(1, 10))
        start, pi = self.nearest(weights)
        if self.p > 2 or not self.solved:
            return self.solve(weights, matrix, 1, start)
        return naive.lkh(matrix, pi, 1, 3, Context(self.rng, initial=start))

    def auto(self, most_sums, steps, room=10**9):
        self.phase_one(2, most_sums)
        self.good_tours = [tour for _, tour, _ in self.solved]
        neighbours = self.three_opt if self.p == 2 else naive.two_exchanges
        patience = 10 * self.n if self.p == 2 else 2
        unexplored = self.members()
        explored_in_a_row = 0
        while steps > 0:
            if unexplored and explored_in_a_row < patience and len(self.NS) < room:
                s = self.rng.take(unexplored)
                if not self.is_member(s):
                    continue
                explored_in_a_row += 1
                steps -= 1
            else:
                s = self.perturbed_optimum()
                self.good_tours.append(s)
                self.offer(s)
                explored_in_a_row = 0
                steps -= min(patience, 20)
            if len(self.NS) < room:
                unexplored += self.explore(s, neighbours)


def without_repeats(tours):
    return list(dict.fromkeys(map(tuple, tours)))


def run(W, effort, context):
    return motsp.auto_motsp(problem_of(W), AutoParameters(effort), context).run(context)


@pytest.mark.parametrize("n, low, high", [(5, 0, 9), (8, 0, 2), (9, -90, 9), (10, 0, 1000)])
@pytest.mark.parametrize("solved", [0, 1, 4])
def test_three_opt_gives_the_moves_of_a_naive_enumeration_in_order(n, low, high, solved):
    W = objectives(n, n, 2, high, low)
    rng = random.Random(n)
    twin = Twin(W)
    for _ in range(solved):
        twin.solved.append(([rng.randint(1, 9), rng.randint(1, 9)], rng.sample(range(n), n), []))
    twin.good_tours = [tour for _, tour, _ in twin.solved] + [rng.sample(range(n), n)]

    sums = WeightedSums(Instance(W))
    sums.solved = [Solved(*entry) for entry in twin.solved]
    three_opt = ThreeOpt(sums)
    three_opt.learn(twin.good_tours[-1])
    for s in [*twin.good_tours, *(rng.sample(range(n), n) for _ in range(3))]:
        found = list(three_opt(sums.instance, Member(twin.z(s), s), Archive(), Context()))
        assert all(z == twin.z(tour) for z, tour in found)
        assert without_repeats(tour for _, tour in found) == without_repeats(twin.three_opt(s))


def test_three_opt_leaves_out_what_the_archive_covers_by_then():
    instance = Instance(objectives(1, 12))
    three_opt = ThreeOpt(WeightedSums(instance))
    for seed in range(5):
        three_opt.learn(random.Random(seed).sample(range(12), 12))
    s = Member(instance.z(range(12)), list(range(12)))
    NS = Archive()
    taken = [NS.update(z, tour) for z, tour in three_opt(instance, s, NS, Context())]
    assert taken and all(taken)


@pytest.mark.parametrize(
    "W, effort, most_sums, steps",
    [
        (euclidean(1, 12), 10, 41, 120),
        (objectives(1, 12, high=12), 4, 16, 48),
        (euclidean(3, 20), 1, 2, 20),
        (euclidean(1, 10, 3), 40, 66, 24),
        (objectives(1, 20, 3, 3), 4, 3, 5),
        (objectives(1, 9, 4, 3), 2, 2, 1),
    ],
)
def test_a_run_has_the_trace_of_its_twin(W, effort, most_sums, steps):
    twin = Twin(W)
    twin.auto(most_sums, steps)
    context = recording()
    twin.check(context, run(W, effort, context))


def test_a_full_archive_is_no_longer_explored(monkeypatch):
    monkeypatch.setattr(motsp, "_MOST_STORED_NODES", 12 * 9)
    W = euclidean(1, 12)
    twin = Twin(W)
    twin.auto(20, 60, room=9)
    assert len(twin.NS) >= 9
    context = recording()
    twin.check(context, run(W, 5, context))


@pytest.mark.parametrize(
    "n, p, sums, steps",
    [
        (50, 2, 100, 5000),
        (100, 2, 50, 5000),
        (100, 3, 16, 312),
        (100, 4, 12, 61),
        (2500, 2, 3, 200),
    ],
)
def test_the_default_work_falls_with_many_nodes_and_many_objectives(n, p, sums, steps):
    assert (motsp._sums_per_pair(n, p), motsp._search_steps(n, p)) == (sums, steps)


@pytest.mark.parametrize(
    "n, p, is_exact", [(11, 2, True), (12, 2, False), (8, 3, True), (9, 3, False)]
)
def test_only_tiny_instances_are_enumerated(n, p, is_exact):
    heard = []
    run(objectives(1, n, p, 1), 1, Context(listener=lambda *news: heard.append(news)))
    assert (("phase", "local search") not in heard) == is_exact


def test_a_time_limit_is_used_up_and_phase_one_gets_two_fifths_of_it():
    clock = count()
    began = {}
    budget = Budget(clock=lambda: next(clock), deadline=500)
    context = Context(budget=budget, listener=lambda _, news: began.setdefault(news, next(clock)))
    assert run(euclidean(1, 20), 0, context)
    assert 200 <= began["local search"] < 230 and 500 <= next(clock) < 560


def test_the_search_solves_its_own_first_sum_if_phase_one_had_no_time_for_any():
    W = euclidean(1, 12)
    twin = Twin(W)
    twin.auto(most_sums=0, steps=1)
    sums = WeightedSums(Instance(W))
    NS = Archive()
    motsp._search(sums, NS, 1, Context())
    assert sums.solved == [Solved(*solved) for solved in twin.solved] and len(NS) > 0


@pytest.mark.parametrize("seed, n, p, effort", [(2, 12, 2, 50), (6, 12, 2, 50), (1, 9, 3, 200)])
def test_a_fixed_amount_of_work_finds_the_whole_exact_front(seed, n, p, effort):
    """The instances are chosen so that every part is needed.

    All three need phase one and the local search. The first and the last need the perturbed sums,
    the first needs the edges learnt from them, and the second needs moves beyond 2-opt.
    """
    problem = problem_of(euclidean(seed, n, p))
    found = reference.solve(problem, "auto", {"effort": effort, "prove": False})
    exact = reference.solve(problem, "exact")
    assert reference.verify(problem, found)
    assert [x.objectives for x in found.front] == [x.objectives for x in exact.front]
