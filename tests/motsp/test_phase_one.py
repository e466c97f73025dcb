"""The instance, its weighted sums, and the dichotomic scheme."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.errors import InputError
from reference.core.open_paths import Closed
from reference.motsp.dichotomic import phase_one, spread_greedy_tours, widest_gap
from reference.motsp.instance import Instance
from reference.motsp.weighted import Solved, WeightedSums
from reference.pareto.archive import Archive
from tests.motsp.naive import (
    Recorder,
    Twin,
    box_area,
    euclidean,
    hull_gaps,
    objectives,
    problem_of,
    recording,
    z,
)
from tests.support import all_tours, minimal, random_matrix, seeds

SPENT = Budget(interrupted=lambda: True)


class Careless(WeightedSums):
    """Answers each weighted sum with a random tour."""

    def solve(self, weights, costs, trials, context):
        return context.rng.permutation(costs.n)


def test_an_instance_holds_the_problems_costs_and_counts_no_depot_as_a_city():
    W = objectives(1, 6, 3)
    closed = Instance.of(problem_of(W), Context())
    assert (closed.w, closed.p, closed.n, closed.cities) == (W, 3, 6, 6)
    opened = Instance.of(Closed(reference.configure(problem_of(W), open=True)).problem, Context())
    assert (opened.n, opened.cities) == (7, 6)
    assert Instance(W).cities == 6


def test_an_instance_needs_symmetric_costs_and_time():
    with pytest.raises(InputError, match="asymmetric"):
        Instance.of(problem_of([random_matrix(k, 5, symmetric=False) for k in (1, 2)]), Context())
    with pytest.raises(OutOfTime):
        Instance.of(problem_of(objectives(1, 5)), Context(budget=SPENT))


def test_storing_a_tour_copies_it_reports_the_size_and_reserves_time_for_output():
    heard = []
    budget = Budget(clock=lambda: 0.0, deadline=1e-9)
    context = Context(budget=budget, listener=lambda *news: heard.append(news))
    instance = Instance(objectives(1, 4))
    NS = Archive()
    tour = [0, 2, 1, 3]
    assert not budget.spent()
    member = instance.store(NS, (1, 2), tour, context)
    tour.reverse()
    assert list(member.solution) == [0, 2, 1, 3]
    assert instance.store(NS, (1, 2), tour, context) is None
    assert instance.store(NS, (2, 1), tour, context)
    assert heard == [("points", 1), ("points", 2)]
    assert budget.spent()


@given(seeds, st.lists(st.sampled_from([0, 1, 7, 999, 10**7, 10**8, 10**12]), min_size=2), seeds)
def test_weights_are_whole_positive_and_in_proportion(seed, sizes, weight):
    W = [random_matrix(seed + k, 4, -size, size // 2) for k, size in enumerate(sizes)]
    sums = WeightedSums(Instance(W))
    twin = Twin(W)
    assert (sums.factors, sums.total) == (twin.factors, twin.total)
    proportions = [1 + weight, *range(len(W) - 1)]
    weights = sums.normalised(proportions)
    assert weights == twin.normalised(proportions) and min(weights) > 0
    assert sums.aggregate(weights, Budget()).matrix == twin.aggregate(weights)


def test_aggregating_ends_with_the_budget():
    with pytest.raises(OutOfTime):
        WeightedSums(Instance(objectives(1, 5))).aggregate([1, 1], SPENT)


def test_the_nearest_solved_sum_is_the_earliest_with_the_least_difference():
    sums = WeightedSums(Instance(objectives(1, 4)))
    assert sums.nearest_solved([5, 5]) is None
    sums.solved = [Solved(weights, [], []) for weights in ([1, 9], [7, 3], [3, 7], [9, 1])]
    assert sums.nearest_solved([5, 5]).weights == [7, 3]
    assert sums.nearest_solved([3, 6]).weights == [3, 7]


@pytest.mark.parametrize("W", [euclidean(1, 28), objectives(1, 9, high=1)], ids=["plane", "ties"])
def test_a_sum_is_solved_by_an_ascent_from_the_nearest_sum_and_then_lkh(W):
    sums = WeightedSums(Instance(W))
    twin = Twin(W)
    start = list(range(len(W[0])))
    context = recording(initial=start)
    expected = Recorder()
    for proportions in ([1, 0], [0, 1], [1, 3]):
        weights = sums.normalised(proportions)
        tour = sums.solve(weights, sums.aggregate(weights, Budget()), 2, context)
        assert tour == twin.solve(weights, twin.aggregate(weights), 2, start, expected)
    assert context.trace == expected
    assert sums.solved == [Solved(*solved) for solved in twin.solved]


@given(st.lists(st.tuples(st.integers(0, 14), st.integers(0, 2)), max_size=12), st.booleans())
def test_gaps_come_from_the_hull_and_the_widest_first(draws, is_round):
    found = Archive()
    for x, noise in draws:
        found.update((x + 3, noise + (40 // (x + 1) if is_round else 20 - x)), None)
    tried = set()
    gaps = []
    for _ in range(len(found) + 1):
        gap = widest_gap(found, tried)
        if gap:
            gaps.append(tuple(member.objectives for member in gap))
    points = [member.objectives for member in found]
    assert gaps == sorted(hull_gaps(points), key=box_area, reverse=True)


@pytest.mark.parametrize(
    "n, p, high, most", [(4, 2, 50, None), (12, 2, 1000, None), (9, 3, 4, None), (8, 4, 100, 3)]
)
def test_phase_one_has_the_trace_of_its_twin(n, p, high, most):
    W = objectives(n, n, p, high)
    twin = Twin(W)
    twin.phase_one(2, most or 1000)
    context = recording()
    twin.check(context, phase_one(WeightedSums(Instance(W)), 2, context, most).front())


@pytest.mark.parametrize("seed", range(3))
def test_phase_one_finds_the_best_tour_of_every_weighted_sum(seed):
    W = objectives(seed, 7)
    found = [point for point, _ in phase_one(WeightedSums(Instance(W)), 5, Context()).front()]
    every = {z(W, tour) for tour in all_tours(7)}
    for a in range(21):
        b = 20 - a
        assert min(a * x + b * y for x, y in found) == min(a * x + b * y for x, y in every)


def test_objectives_of_very_different_sizes_both_get_their_optimum():
    W = [random_matrix(1, 9, 0, 10**10), random_matrix(2, 9, 0, 20)]
    front = phase_one(WeightedSums(Instance(W)), 5, Context()).front()
    optima = [reference.solve(reference.from_matrix(w), "exact").cost for w in W]
    assert [min(point[k] for point, _ in front) for k in (0, 1)] == optima


def test_phase_one_ends_with_a_solver_that_answers_at_random():
    W = objectives(1, 12)
    front = phase_one(Careless(Instance(W)), 1, Context()).front()
    assert [point for point, _ in front] == minimal(z(W, tour) for _, tour in front)


def test_phase_one_keeps_an_initial_tour():
    W = objectives(1, 7)
    best = min(all_tours(7), key=lambda tour: z(W, tour))
    front = phase_one(Careless(Instance(W)), 1, Context(initial=best), most=1).front()
    assert list(front[0][1]) == best


def test_three_nodes_need_no_weighted_sum():
    W = objectives(1, 3)
    context = recording()
    NS = phase_one(WeightedSums(Instance(W)), 1, context)
    assert [point for point, _ in NS.front()] == [z(W, [0, 1, 2])] and context.trace == []


def test_the_pairs_of_objectives_share_the_time_equally():
    now = [0]
    ends = []

    class Endless(WeightedSums):
        def solve(self, weights, costs, trials, context):
            while not context.budget.spent():
                now[0] += 1
            ends.append(now[0])
            raise OutOfTime

    budget = Budget(clock=lambda: now[0], deadline=600)
    phase_one(Endless(Instance(objectives(1, 5, 4))), 1, Context(budget=budget))
    assert ends == pytest.approx([100, 200, 300, 400, 500, 600], abs=1)


@pytest.mark.parametrize("p, high", [(2, 1000), (4, 1000), (3, 2)])
def test_phase_one_without_time_gives_a_greedy_tour_for_each_objective_and_pair(p, high):
    W = objectives(1, 15, p, high)
    twin = Twin(W)
    for chosen in [*combinations(W, 1), *combinations(W, 2)]:
        tour = [0]
        while len(tour) < 15:
            waiting = [j for j in range(15) if j not in tour]
            tour.append(min((sum(w[tour[-1]][j] for w in chosen), j) for j in waiting)[1])
        twin.offer(tour)

    NS = Archive()
    context = recording()
    spread_greedy_tours(Instance(W), NS, context)
    twin.check(context, NS.front())
    cut_short = phase_one(WeightedSums(Instance(W)), 1, Context(budget=SPENT))
    assert cut_short.front() == NS.front()
