"""Edge assembly crossover and what comes before it: each part against its definition."""

import math
import random
from collections import Counter
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.beyond import _crossover, _evolving
from reference.beyond._ab_cycles import AbCycles
from reference.beyond._children import Assembly, Parent
from reference.beyond._descent import descended
from reference.beyond._nearby import Nearby, near_neighbours, quadrant_neighbours
from reference.beyond._population import Population, _entropy_loss
from reference.beyond._proving import TourParameters
from reference.beyond.tsp import auto_tsp
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.core.tours import EdgeSet
from tests.support import edges_of, length, random_matrix, random_points, seeds
from tests.tsp import naive


def euclidean(seed, n):
    return reference.from_points(random_points(seed, n), metric="EUC_2D")


def everything_near(w, pi=()):
    return Nearby(MatrixCosts(w), naive.nearest(w, len(w)), pi)


def random_tours(seed, n, count):
    rng = random.Random(seed)
    return [rng.sample(range(n), n) for _ in range(count)]


def taken_out(cycle):
    return [frozenset(cycle[i : i + 2]) for i in range(0, len(cycle), 2)]


def put_in(cycle):
    return [frozenset((cycle[i - 1], cycle[i])) for i in range(0, len(cycle), 2)]


def components(edges):
    parts = []
    for edge in edges:
        touching = [part for part in parts if part & edge]
        parts = [part for part in parts if not part & edge] + [edge.union(*touching)]
    return parts


def total(w, edges):
    return sum(w[i][j] for i, j in edges)


# Neighbours and the descent.


@given(seeds, st.integers(1, 40), st.sampled_from([6, 1000]))
def test_the_sweep_finds_the_nearest_three_in_each_quadrant(seed, n, side):
    """The small side gives ties, and many points on the borders between quadrants."""
    points = list(dict.fromkeys(random_points(seed, n, side)))

    def by_quadrant(centre, others):
        found = [[], [], [], []]
        for x, y in others:
            angle = math.atan2(y - centre[1], x - centre[0])
            quadrant = math.floor(angle / (math.pi / 2) + 1e-9) % 4
            found[quadrant].append((x - centre[0]) ** 2 + (y - centre[1]) ** 2)
        return [sorted(gaps) for gaps in found]

    for point, near in zip(points, quadrant_neighbours(points, Budget())):
        expected = by_quadrant(point, [other for other in points if other != point])
        assert by_quadrant(point, [points[v] for v in near]) == [gaps[:3] for gaps in expected]


def test_points_above_one_another_and_fixed_edges_are_neighbours():
    tower = reference.from_points([(0, 0, z) for z in (3, 1, 2, 0)], metric="EUC_3D")
    assert [sorted(row) for row in near_neighbours(tower.costs, Budget())] == [
        [2],
        [2, 3],
        [0, 1],
        [1],
    ]
    line = reference.from_points([(x, 0) for x in range(30)], fixed_edges=[(0, 15)])
    assert {0, 15} in edges_of(reference.solve(line).tour)


def three_opt_neighbours(tour):
    for i, j, k in combinations(range(1, len(tour) + 1), 3):
        first, second = tour[i:j], tour[j:k]
        for one in (first, first[::-1]):
            for other in (second, second[::-1]):
                yield tour[:i] + one + other + tour[k:]
                yield tour[:i] + other + one + tour[k:]


@settings(max_examples=40)
@given(seeds, st.integers(5, 12), st.sampled_from([5, 1000]))
def test_a_descent_changes_a_tour_exactly_if_a_three_opt_move_gains(seed, n, high):
    w = random_matrix(seed, n, 0, high)
    near = everything_near(w, pi=random_tours(seed + 1, n, 1)[0])
    (tour,) = random_tours(seed, n, 1)
    while min(length(w, other) for other in three_opt_neighbours(tour)) < length(w, tour):
        shorter = descended(tour, near, Budget())
        assert sorted(shorter) == list(range(n)) and length(w, shorter) < length(w, tour)
        tour = shorter
    assert descended(tour, near, Budget()) == tour


# AB-cycles and children.


@given(seeds, st.integers(3, 20))
def test_the_cycles_alternate_and_use_up_the_edges_in_which_two_tours_differ(seed, n):
    finder = AbCycles(n)
    for A, B in combinations(random_tours(seed, n, 3), 2):
        cycles = finder.of(EdgeSet(A), EdgeSet(B), Random(seed))
        of_A = Counter(edge for cycle in cycles for edge in taken_out(cycle))
        of_B = Counter(edge for cycle in cycles for edge in put_in(cycle))
        assert of_A == Counter(edges_of(A) - edges_of(B))
        assert of_B == Counter(edges_of(B) - edges_of(A))


def cheapest_join(w, edges, subtour):
    """A join counts as no cheaper than its first half."""
    here = [ends for edge in edges if edge <= subtour for ends in permutations(edge)]
    there = [ends for edge in edges if not edge <= subtour for ends in permutations(edge)]
    return min(
        w[a][b] - w[a][a2] + max(0, w[a2][b2] - w[b][b2]) for a, a2 in here for b, b2 in there
    )


def test_a_child_is_its_cycle_and_then_the_cheapest_join_of_a_smallest_subtour():
    joins = Counter()
    for seed in range(60):
        n = 10 + seed % 20
        w = random_matrix(seed, n, 0, 10**6)
        assembly = Assembly(everything_near(w))
        tour, other = random_tours(seed, n, 2)
        for cycle in AbCycles(n).of(EdgeSet(tour), EdgeSet(other), Random(seed)):
            A = Parent(tour, length(w, tour))
            gain = assembly.gain(cycle)
            assert gain == total(w, taken_out(cycle)) - total(w, put_in(cycle))
            child = assembly.shorter_child(A, cycle, gain + 10**8)  # enough to pay for any joins
            assert vars(A) == vars(Parent(tour, length(w, tour))), "the parent is as it was"

            edges = edges_of(tour) - set(taken_out(cycle)) | set(put_in(cycle))
            for join in child.exchanges[1:]:
                (subtour,) = (part for part in components(edges) if join[0] in part)
                sizes = sorted(map(len, components(edges)))
                # Joins can make a subtour outgrow the one that was the largest at first.
                assert len(subtour) in sizes[: 1 if join is child.exchanges[1] else 2]
                assert -assembly.gain(join) <= cheapest_join(w, edges, subtour)
                edges = edges - set(taken_out(join)) | set(put_in(join))
            joins[min(2, len(child.exchanges) - 1)] += 1

            A.become(child._replace(gain=child.gain - 10**8))
            assert edges_of(A.order) == edges and A.cost == total(w, edges)
            assert vars(A) == vars(Parent(A.order, A.cost))
    assert min(joins[0], joins[1], joins[2]) >= 5


def test_a_child_is_given_up_if_its_join_costs_all_that_its_cycle_gains():
    """The cycle leaves the two triangles of a long box, and to join them again costs 196."""
    points = [(0, 0), (-1, 1), (0, 2), (100, 2), (101, 1), (100, 0)]
    w = reference.from_points(points, metric="MAN_2D").costs.rows()
    assembly, A = Assembly(everything_near(w)), Parent(list(range(6)), 208)
    cycle = [2, 3, 5, 0]
    assert assembly.gain(cycle) == 196 and assembly.shorter_child(A, cycle, 196) is None
    assert assembly.shorter_child(A, cycle, 197).gain == 1


# The population.


def entropy(tours):
    counts = Counter(edge for edges in tours for edge in edges)
    return -sum(F * math.log2(F) for F in counts.values())


def test_the_integer_entropy_is_the_true_one_in_steps_of_a_256th():
    for F in range(1, 300):
        true = (F + 1) * math.log2(F + 1) - F * math.log2(F)
        assert -0.01 <= 256 * true - _entropy_loss(F) < 1.01
    assert _entropy_loss(0) == 0


def test_the_child_with_the_most_gain_for_its_loss_of_entropy_takes_its_parent_s_place(monkeypatch):
    w = euclidean(1, 40).costs.rows()
    near = everything_near(w)
    tours = [Parent(tour, length(w, tour)) for tour in random_tours(1, 40, 8)]
    population, offers, shorter_child = (
        Population(tours, near, Random(1)),
        [],
        Assembly.shorter_child,
    )

    def watched(assembly, A, cycle, gain):
        child = shorter_child(assembly, A, cycle, gain)
        if child is not None:
            twin = Parent(A.order, A.cost)
            twin.become(child)
            others = [edges_of(tour.order) for tour in tours if tour is not A]
            loss = entropy([*others, edges_of(A.order)]) - entropy([*others, edges_of(twin.order)])
            assert population._loss(child) / 256 == pytest.approx(loss, abs=0.15)
            offers.append((child.gain / max(1, population._loss(child)), twin.cost))
        return child

    monkeypatch.setattr(Assembly, "shorter_child", watched)
    not_the_shortest = 0
    for generation in range(12):
        for A in population.generation():
            assert A.cost == length(w, A.order)
            if offers:
                assert A.cost == max(offers, key=lambda offer: offer[0])[1]
                not_the_shortest += A.cost > min(cost for _, cost in offers)
            offers.clear()
        if generation == 8:
            better = sorted(tour.cost for tour in tours)[:4]
            population.keep_better_half()
            assert [tour.cost for tour in population.tours] == better
    assert not_the_shortest >= 3


# The whole search.


@pytest.mark.parametrize("seed", range(3))
def test_the_default_effort_finds_what_branch_and_bound_proves(seed):
    problem = euclidean(seed, 32)
    proved = reference.solve(problem, "exact")
    assert proved.stopped_by == "optimal" and reference.solve(problem).cost == proved.cost


def test_clusters_in_a_matrix_are_linked_although_no_neighbour_leads_out_of_them():
    corners = [(0, 0), (9000, 0), (0, 9000), (9000, 9000)]
    points = [(x + a, y + b) for a, b in corners for x, y in random_points(a + 2 * b, 15, 300)]
    by_points = reference.from_points(points, metric="EUC_2D")
    by_matrix = reference.from_matrix(by_points.costs.rows())
    assert reference.solve(by_matrix).cost == reference.solve(by_points).cost


def ticking(limit):
    """A budget whose clock moves on by 1 each time that it is read."""
    ticks = iter(range(10**9))
    return Budget(lambda: next(ticks), limit)


def test_under_a_time_limit_populations_grow_and_the_best_cost_only_falls(monkeypatch):
    sizes, heard = [], []

    def founded(tours, *others):
        sizes.append(len(tours))
        return Population(tours, *others)

    monkeypatch.setattr(_evolving, "Population", founded)
    problem = reference.from_matrix(random_matrix(1, 60, 0, 9999))
    context = Context(budget=ticking(15_000), listener=lambda *said: heard.append(said))
    tour = auto_tsp(problem, TourParameters(), context).run(context)
    costs = [value for key, value in heard if key == "cost"]
    assert sizes[0] == 16 < sizes[1] and context.budget.cut == "time_limit"
    assert costs == sorted(costs, reverse=True) and problem.costs.tour_cost(tour) <= costs[-1]


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_search_that_ends_after_the_first_descent_is_never_worse_than_that(symmetric):
    problem = reference.from_matrix(random_matrix(1, 20, 0, 9999, symmetric))
    found = {}
    for last_phase in ("descent", "ascent", "crossover"):
        phases = []
        result = reference.solve(
            problem,
            parameters={"effort": 10},
            listener=lambda key, value, phases=phases: phases.append(value),
            stop=lambda phases=phases, last=last_phase: last in phases,
        )
        found[last_phase] = result.cost
    assert found["descent"] > found["ascent"] >= found["crossover"]


@pytest.mark.parametrize(
    "limit, fixed_up_to, phase",
    [(None, 60, "crossover"), (None, 59, "kicks"), (2000, 60, "kicks"), (10**5, 59, "crossover")],
)
def test_a_large_problem_gets_a_population_only_if_it_can_afford_one(
    limit, fixed_up_to, phase, monkeypatch
):
    monkeypatch.setattr(_crossover, "_ALWAYS_UP_TO", 20)
    monkeypatch.setattr(_crossover, "_WITH_FIXED_EFFORT_UP_TO", fixed_up_to)
    heard = []
    budget = Budget() if limit is None else ticking(limit)
    context = Context(budget=budget, listener=lambda *said: heard.append(said), target=10**9)
    auto_tsp(euclidean(1, 60), TourParameters(), context).run(context)
    assert [value for key, value in heard if key == "phase"][-1] == phase


def test_jobs_that_a_single_run_cannot_use_are_warned_of():
    problem = euclidean(1, 20)
    with pytest.warns(reference.InputWarning, match="a single run cannot use 2 jobs") as said:
        assert reference.solve(problem, jobs=2).tour == reference.solve(problem).tour
    assert [warning.filename for warning in said] == [__file__]
