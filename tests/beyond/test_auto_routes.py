"""`auto` for orienteering: a floor on its quality, its parts, and a naive twin of whole walks."""

import random
from dataclasses import replace

import pytest

import reference
from reference.beyond.effort import AutoParameters
from reference.beyond.orienteering import _score_per_length, _Walks, _worth, auto_routes
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.grasp.orienteering import OrienteeringProblem, Route
from reference.grasp.protocol import Guide
from tests.grasp.support import Recorder, plane, routes, stopped
from tests.grasp.twins import NaiveRoutes, dot
from tests.support import minimal


def untied(seed, n=11, limit=11, **options):
    """An instance whose costs are so large that no two positions are equally good."""
    return routes(seed, n, longest=10**6, limit=limit * 10**5, end=seed % 2, **options)


def walks_on(problem, seed=1):
    return _Walks(OrienteeringProblem(problem), Context(Random(seed)))


class NaiveWalks(NaiveRoutes):
    """The method as its docstrings tell it. Routes are lists, and are summed anew each time."""

    def __init__(self, problem, seed=1):
        super().__init__(problem)
        self.rng = Random(seed)
        self.archive = {}
        self.offer(self.start)
        nodes = range(problem.n)
        d = [row[:] for row in self.c]
        for k in nodes:  # Floyd and Warshall's algorithm
            d = [[min(d[i][j], d[i][k] + d[k][j]) for j in nodes] for i in nodes]
        start, end = problem.ends
        self.in_reach = [v for v in nodes if d[start][v] + d[v][end] <= self.L]

    def is_covered(self, x):
        point = self.f(x)
        return any(all(a >= b for a, b in zip(z, point)) for z in self.archive)

    def offer(self, x):
        if self.is_covered(x):
            return False
        self.archive[tuple(self.f(x))] = x
        best = minimal([-profit for profit in z] for z in self.archive)
        points = [tuple(-value for value in z) for z in best]
        self.archive = {z: self.archive[z] for z in points}
        return True

    def walk(self):
        """Returns the route that each step starts from."""
        rng = self.rng
        scales = [8 * max(1, *self.magnitudes) // max(1, m) for m in self.magnitudes]
        weights = [(1 + rng.below(32) ** 2) * scale for scale in scales]
        x = rng.choice(list(self.archive.values())) if rng.below(3) else self.start
        heat = rng.below(200)
        floor = self.f(x) if rng.below(2) else [0] * len(weights)

        def worth(route):
            missing = [max(0, low - z) for z, low in zip(self.f(route), floor)]
            return dot(weights, self.f(route)) - 2 * dot(weights, missing)

        scores = [dot(weights, self.f([v])) for v in range(len(self.c))]
        stations = []
        for step in range(200):
            stations.append(x)
            y = self.refilled(self.ruined(x), scores)
            if self.offer(y):
                self.exchange_around(y)
            mean_vertex = abs(dot(weights, self.f(x))) // len(x)
            loss = worth(x) - worth(y)
            if 100 * 200 * loss <= mean_vertex * rng.between(0, heat) * (200 - step):
                x = y
        return stations

    def exchange_around(self, x):
        k = len(self.scores)
        unexplored = [x]
        while unexplored:
            for y in self.neighbours(unexplored.pop()):
                if not self.is_covered(y):
                    j = self.rng.below(k)
                    y = self.filled(y, [1 if i == j else 0 for i in range(k)])
                    if self.offer(y):
                        unexplored.append(y)

    def ruined(self, x):
        rng = self.rng
        inner = x[1:-1]
        count = min(len(inner), rng.between(1, rng.between(1, min(30, len(x) // 2 + 2))))
        way = rng.choice(["scattered", "stretch", "forced"])
        first = rng.between(0, len(inner) - count)
        for _ in range(count):
            inner.pop(rng.below(len(inner)) if way == "scattered" else first)
        y = [x[0], *inner, x[-1]]
        others = [v for v in self.in_reach if v not in y]
        if way == "forced" and others:
            y = self.add(y, rng.choice(others))
            while inner and not self.fits(y):
                y.remove(inner.pop(rng.below(len(inner))))
        return y if self.fits(y) else x

    def refilled(self, x, scores):
        noise = self.rng.below(100)
        noisy = [score * (100 + self.rng.between(0, 2 * noise)) for score in scores]
        while True:
            x = self.greedily_filled(x, noisy)
            shorter = self.shortened(x)
            if self.length(shorter) == self.length(x):
                return x
            x = shorter

    def greedily_filled(self, x, scores):
        charge = 1 + self.L // (20 * len(x))
        while True:
            ratios = {}
            for v in self.in_reach:
                if v not in x and scores[v] > 0 and self.fits(y := self.add(x, v)):
                    added = max(0, self.length(y) - self.length(x))
                    ratios[v] = 2**24 * scores[v] // (256 + 256 * added // charge)
            if not ratios:
                return x
            x = self.add(x, max(ratios, key=ratios.get))

    def shortened(self, x):
        for i in range(1, len(x) - 1):
            for j in range(i + 2, len(x)):
                x = min(x, x[:i] + x[i:j][::-1] + x[j:], key=self.length)
        for i in range(1, len(x) - 1):
            x = min(x, self.add(x[:i] + x[i + 1 :], x[i]), key=self.length)
        return x


def front_of(walks):
    return [(z, x.nodes) for z, x in walks.archive.front()]


def conflicting(seed):
    """An untied instance with many routes of about the same worth, so acceptance matters."""
    return replace(untied(seed, n=12, limit=13), scores=plane(seed, 12, 0).scores)


@pytest.mark.parametrize(
    "seed, problem",
    [(1, conflicting(1)), (2, conflicting(2)), (3, untied(3, k=3, scores=(-9, 30)))],
)
def test_walks_take_the_steps_of_their_twin(seed, problem):
    walks, twin = walks_on(problem, seed), NaiveWalks(problem, seed)
    ruined = walks._ruined
    stations = []
    walks._ruined = lambda x: stations.append(x.nodes) or ruined(x)
    for _ in range(4):
        stations.clear()
        walks.walk()
        assert stations == twin.walk()
        assert front_of(walks) == list(twin.archive.items())


@pytest.mark.parametrize(
    "problem",
    [plane(1, 16, 170), untied(3, 14, k=3, scores=(0, 30)), routes(4, 13)],
)
def test_a_little_effort_finds_the_exact_front(problem):
    result = reference.solve(problem, "auto", {"effort": 3, "prove": False})
    exact = reference.solve(problem, "exact")
    assert reference.verify(problem, result)
    assert [p.objectives for p in result.front] == [p.objectives for p in exact.front]


def exact_front(problem):
    """The front of round trips from vertex 0 in the plane, by Held and Karp's programme.

    It is much quicker than `exact`, because it drops a path as soon as the way home is too long.
    """
    c, L = problem.legs(), problem.limit
    shortest = {(frozenset([0]), 0): 0}
    feasible = set()
    while shortest:
        feasible.update(visited for visited, _ in shortest)
        longer = {}
        for (visited, u), length in shortest.items():
            for v in range(problem.n):
                if v not in visited and length + c[u][v] + c[v][0] <= L:
                    state = visited | {v}, v
                    longer[state] = min(longer.get(state, L), length + c[u][v])
        shortest = longer
    points = {tuple(sum(column[v] for v in S) for column in problem.scores) for S in feasible}
    front = []
    for point in sorted(points, reverse=True):
        if not front or point[1] > front[-1][1]:
            front.append(point)
    return set(front)


@pytest.mark.slow
def test_four_walks_find_nine_in_ten_points_of_harder_fronts():
    """Walks fall short if they prefer worse routes, or lack the exchanges or the forcing."""
    found = 0
    points = 0
    for problem in plane(2, 18, 250), plane(3, 18, 250):
        exact = exact_front(problem)
        result = reference.solve(problem, "auto", {"effort": 2, "prove": False})
        found += len(exact & {point.objectives for point in result.front})
        points += len(exact)
    assert found >= 0.9 * points


def test_vertices_are_reached_that_no_direct_edge_leads_to():
    points, edges = [(0, 0), (1, 0), (2, 1), (3, 0)], [(0, 1), (1, 3), (1, 2), (2, 3)]
    problem = reference.from_points(points, edges=edges, scores=[0, 1, 1, 0])
    problem = reference.configure(problem, end=3, max_length=9)
    assert reference.solve(problem, "auto", {"effort": 1, "prove": False}).tour == [0, 1, 2, 3]


@pytest.mark.parametrize("n, effort, walks", [(10, 100, 400), (10, 5, 20), (3, 300, 3999)])
def test_the_effort_sets_the_number_of_walks(n, effort, walks, monkeypatch):
    made = []
    monkeypatch.setattr(_Walks, "walk", lambda self: made.append(self))
    recorder = Recorder()
    search = auto_routes(routes(1, n), AutoParameters(effort), Context())
    assert [nodes for _, nodes in search.run(recorder.context())] == [[0, 1]]
    assert len(made) == walks and ("phase", "walks") in recorder.heard
    search.run(stopped())
    assert len(made) == walks + 1


def test_a_run_that_is_cut_short_keeps_the_route_that_it_was_filling():
    problem = untied(1, scores=(1, 9))
    answers = [False, False]  # the refill begins, and makes one insertion
    context = Context(budget=Budget(interrupted=lambda: answers.pop() if answers else True))
    front = auto_routes(problem, AutoParameters(100), context).run(context)
    assert all(len(nodes) > 2 and NaiveRoutes(problem).fits(nodes) for _, nodes in front)


def random_route(twin, seed, size):
    inner = random.Random(seed).sample(twin.outside(twin.start), size)
    return [twin.start[0], *inner, twin.start[1]]


@pytest.mark.parametrize("seed", range(6))
def test_a_vertex_is_in_reach_if_some_way_through_it_fits(seed):
    problem = routes(seed, n=14, longest=12, limit=6, end=0)
    is_in_reach = walks_on(problem)._is_in_reach
    assert [v for v in range(1, 14) if is_in_reach[v]] == NaiveWalks(problem).in_reach[1:]


@pytest.mark.parametrize("n, size, limit", [(5, 0, 99), (5, 3, 99), (12, 4, 40), (70, 64, 400)])
def test_ruins_are_those_of_the_twin(n, size, limit):
    problem = routes(n, n, longest=9, limit=limit)
    walks, twin = walks_on(problem), NaiveWalks(problem)
    x = random_route(twin, 1, size)
    for _ in range(150):
        assert walks._ruined(walks.model.route(x)).nodes == twin.ruined(x)


def test_filling_inserts_the_best_score_per_length_until_nothing_fits():
    for seed in range(20):
        problem = untied(seed, n=14, limit=15)
        walks, twin = walks_on(problem), NaiveWalks(problem)
        scores = random.Random(seed).choices(range(-1, 4), k=14)
        filled = walks._filled(walks.model.shortest, scores)
        assert filled.nodes == twin.greedily_filled(twin.start, scores)


def test_filling_takes_the_lowest_of_equal_vertices_and_uses_the_whole_limit():
    ones = [[min(1, abs(i - j)) for j in range(7)] for i in range(7)]
    walks = walks_on(replace(routes(1, 7, limit=4), costs=MatrixCosts(ones)))
    assert walks._filled(walks.model.shortest, [1] * 7).nodes == [0, 4, 3, 2, 1]


def test_shortening_makes_one_pass_of_reversals_and_one_of_moved_vertices():
    for seed in range(40):
        problem = routes(seed, n=10, longest=[3, 100][seed % 2], limit=100)
        walks, twin = walks_on(problem), NaiveWalks(problem)
        x = random_route(twin, seed, seed % 9)
        assert walks._shortened(walks.model.route(x)).nodes == twin.shortened(x)


def test_the_exchange_search_leaves_no_member_with_a_neighbour_that_could_join():
    for seed in range(6):
        problem = routes(seed, n=12, scores=(0, 30))
        walks, twin = walks_on(problem), NaiveWalks(problem)
        walks._exchange_around(walks.model.shortest)
        twin.exchange_around(twin.start)
        assert front_of(walks) == list(twin.archive.items())
        assert all(twin.is_covered(y) for _, x in front_of(walks) for y in twin.neighbours(x))


@pytest.mark.parametrize("steps_left, share", [(200, 1), (100, 1 / 2), (25, 1 / 8)])
def test_the_tolerance_is_a_drawn_percentage_of_a_mean_vertex_and_falls(steps_left, share):
    walks = walks_on(routes(1))
    x = Route([0, 2, 3, 1], 0, (1200, 1000))  # a mean vertex is worth 800 under this guide
    drawn = {walks._tolerance(x, Guide([1, 2]), 3, steps_left) for _ in range(50)}
    assert drawn == {800 * share * percent / 100 for percent in range(4)}


def test_profit_below_the_floor_counts_three_times():
    guide = Guide([1, 10])
    assert _worth(Route([], 0, (7, 5)), guide, floor=(7, 0)) == 57
    assert _worth(Route([], 0, (7, 4)), guide, floor=(0, 5)) == 57 - 3 * 10


def test_an_insertion_is_ranked_by_its_score_over_its_length_and_the_charge():
    free = _score_per_length(6, added=0, charge=10)
    assert _score_per_length(6, added=-5, charge=10) == free
    assert _score_per_length(6, added=20, charge=10) == free / 3
    assert _score_per_length(12, added=10, charge=10) == free
