"""The GTSP's `auto`: floors of quality on a work budget, and each part against a naive twin.

The twins rebuild and weigh whole tours. They make their random draws in the same order as the
real moves, so both must arrive at the very same tour.
"""

import random
from itertools import product

import pytest

import reference
from reference.beyond import gtsp
from reference.beyond._gtsp_moves import ChangingTour
from reference.beyond.effort import AutoParameters
from reference.beyond.gtsp import auto_gtsp
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.problems import GTSP
from reference.core.rng import Random
from reference.gtsp.cluster_optimization import cluster_optimization, shortest_path
from reference.gtsp.instance import Instance
from tests.gtsp.cases import best_choice, random_case, random_problem, random_tour, spent_after
from tests.support import length


@pytest.mark.parametrize("symmetric", [True, False])
def test_the_default_effort_solves_ten_clusters(symmetric):
    for seed in (1, 4, 6, 9):
        problem = random_problem(seed, 10, 25, symmetric)
        found = reference.solve(problem, "auto", {"prove": False})
        assert found.cost == reference.solve(problem, "exact").cost


def grid_problem(seed, side):
    """A GTSP whose clusters are the cells of a square grid, with three vertices to a cell.

    Each vertex has a toll, which is paid at both of its edges, and one in each cell is free. A step
    to the next cell costs 10, so with an even side the optimum is 10 for each cell.
    """
    rng = random.Random(seed)
    cells = rng.sample(list(product(range(side), repeat=2)), side * side)
    vertices = [(x, y, toll) for x, y in cells for toll in rng.sample([0, 2, 5], 3)]
    w = [
        [10 * (abs(x - X) + abs(y - Y)) + toll + Toll for X, Y, Toll in vertices]
        for x, y, toll in vertices
    ]
    clusters = [[3 * k, 3 * k + 1, 3 * k + 2] for k in range(len(cells))]
    return GTSP(MatrixCosts(w), clusters=clusters)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_little_effort_finds_the_way_round_a_grid_of_100_clusters(seed):
    problem = grid_problem(seed, 10)
    start = random_tour(seed, problem.clusters)
    assert reference.solve(problem, "auto", {"effort": 5}, initial=start).cost == 1000


class Naive:
    """The moves and the annealing, written from their descriptions. Tours are passed as values."""

    def __init__(self, G, seed):
        self.G = G
        self.rng = Random(seed)
        self.near = [self.nearest_to(X) for X in range(G.m)]

    def nearest_to(self, X):
        w_min = self.G.w_min
        others = [Y for Y in range(self.G.m) if Y != X]
        return sorted(others, key=lambda Y: min(w_min[X][Y], w_min[Y][X]))[:30]

    def place(self, T, X):
        return [self.G.number[x] for x in T].index(X)

    def insert(self, T, X):
        G = self.G
        best = [G.clusters[X][0], *T]
        for place in range(len(T)):
            a, b = T[place - 1], T[place]
            shortest_edges = G.w_min[G.number[a]][X] + G.w_min[X][G.number[b]]
            is_promising = length(G.w, T) - G.w[a][b] + shortest_edges < length(G.w, best)
            if is_promising and self.rng.below(32) > 0:
                options = [[*T[:place], x, *T[place:]] for x in G.clusters[X]]
                best = min([best, *options], key=lambda option: length(G.w, option))
        return best

    def build_at_random(self):
        order = self.rng.permutation(self.G.m)
        T = [self.rng.choice(self.G.clusters[order[0]])]
        for X in order[1:]:
            T = self.insert(T, X)
        return T

    def remove_and_reinsert(self, T):
        m, rng = self.G.m, self.rng
        order = [self.G.number[x] for x in T]
        centre = rng.below(m)
        wanted = rng.between(1, min(10, m - 1))
        longest = rng.between(1, wanted)
        removed = []
        before_gaps = []
        for X in [centre, *self.near[centre]]:
            if len(removed) < wanted:
                size = rng.between(1, min(longest, wanted - len(removed)))
                first = order.index(X) - rng.below(size)
                before, *string = [order[i % m] for i in range(first - 1, first + size)]
                if X not in removed:
                    removed += [Y for Y in string if Y not in removed]
                if before not in removed:
                    before_gaps.append(before)
        T = [x for x in T if self.G.number[x] not in removed]
        rng.shuffle(removed)
        for X in removed:
            T = self.insert(T, X)
        return T, removed + before_gaps

    def double_bridge(self, T):
        centre = self.rng.below(self.G.m)
        others = list(self.near[centre])
        chosen = [centre, self.rng.take(others), self.rng.take(others), self.rng.take(others)]
        cuts = sorted(self.place(T, X) for X in chosen)
        head, A, B, C, tail = (T[i:j] for i, j in zip([0, *cuts], [*cuts, len(T)]))
        touched = [self.G.number[x] for i in cuts for x in (T[i], T[i - 1])]
        return head + C + B + A + tail, touched

    def optimise_vertices(self, T, touched):
        G = self.G
        T = list(T)
        stretches = []
        for i in sorted(self.place(T, X) for X in touched):
            if stretches and i - stretches[-1][-1] <= 3:
                stretches[-1].append(i)
            else:
                stretches.append([i])
        for stretch in stretches:
            free = [i % G.m for i in range(stretch[0] - 1, stretch[-1] + 2)][: G.m - 1]
            before, after = T[free[0] - 1], T[(free[-1] + 1) % G.m]
            layers = [[before], *(G.cluster[T[i]] for i in free), [after]]
            for i, x in zip(free, shortest_path(G.w, layers).nodes[1:]):
                T[i] = x
        return T

    def two_opt_moves(self, T, X):
        """Yield each tour that joins X to a near cluster, and the clusters at its new edges."""
        G = self.G
        for step, Y in product((1, -1), self.near[X][:8]):
            i, j = self.place(T, X), self.place(T, Y)
            after_X, after_Y = G.number[T[(i + step) % G.m]], G.number[T[(j + step) % G.m]]
            may_gain = G.w_min[X][Y] < G.w[T[i]][T[(i + step) % G.m]]
            if may_gain and after_X != Y and after_Y != X:
                low, high = sorted([i + 1, j + 1] if step == 1 else [i, j])
                U = T[:low] + T[low:high][::-1] + T[high:]
                U = best_choice(G, U, [self.place(U, X), self.place(U, Y)], length)
                yield U, [X, Y, after_X, after_Y]

    def polish(self, T, touched):
        T = self.optimise_vertices(T, touched)
        if self.G.directed:
            return T
        waiting = list(touched)
        touched_by_moves = []
        while waiting:
            for U, clusters in self.two_opt_moves(T, waiting.pop()):
                if length(self.G.w, U) < length(self.G.w, T):
                    T = U
                    waiting += clusters
                    touched_by_moves += clusters
                    break
        return self.optimise_vertices(T, touched_by_moves)

    def anneal(self, start, steps, target=None):
        """Return the best tour after CO, and the tour that each step began from."""
        w, m = self.G.w, self.G.m
        current = best = start
        walk = []
        for step in range(steps):
            if step % m == 0:
                edges = sorted(w[best[i]][best[i + 1]] for i in range(m - 1))
                typical = max(1, edges[3 * m // 4 - 1] - min(0, *edges))
            walk.append(current)
            shake = self.double_bridge if self.rng.below(100) < 10 else self.remove_and_reinsert
            changed = self.polish(*shake(current))
            temperature = typical * (steps - step) // steps
            if 100 * (length(w, changed) - length(w, current)) <= temperature * self.rng.below(200):
                current = changed
            if length(w, current) < length(w, best):
                best = current
                if target is not None and length(w, best) <= target:
                    break
        return cluster_optimization(self.G, best).nodes, walk


class WatchedTour(ChangingTour):
    """Notes the tour that each step begins from."""

    def __init__(self, G, seed):
        self.rng = Random(seed)
        self.walk = []
        super().__init__(G, gtsp._near_clusters(G, Budget()), self.rng)

    def begin_at(self, nodes):
        self.walk.append(list(nodes))
        super().begin_at(nodes)


def twins(sizes=(4, 5, 8, 13, 34)):
    """Yield the real moves and the naive ones, with equal generators, at a random tour."""
    for m, seed, symmetric in product(sizes, range(5), (True, False)):
        G, T = random_case(seed, m, 2 * m + 2, symmetric)
        tour = WatchedTour(G, seed)
        tour.T = list(T)
        yield tour, Naive(G, seed), T


def test_the_near_clusters_are_the_30_nearest_in_either_direction():
    for tour, naive, _ in twins():
        assert gtsp._near_clusters(tour.G, Budget()) == naive.near
    with pytest.raises(OutOfTime):
        gtsp._near_clusters(tour.G, spent_after(2))


def test_a_random_tour_is_built_by_cheapest_insertion():
    for tour, naive, _ in twins():
        tour.build_at_random()
        assert tour.T == naive.build_at_random()


@pytest.mark.parametrize("shake", ["remove_and_reinsert", "double_bridge"])
def test_a_shake_gives_the_naive_tour_and_touches_the_same_clusters(shake):
    for tour, naive, T in twins():
        for _ in range(6):
            touched = getattr(tour, shake)()
            T, expected = getattr(naive, shake)(T)
            assert (tour.T, touched) == (T, expected)
            assert sorted(tour.G.number[x] for x in T) == list(range(tour.G.m))


def test_the_polish_gives_the_naive_tour_and_never_a_longer_one():
    for tour, naive, T in twins():
        touched = random.Random(T[0]).sample(range(tour.G.m), 3)
        tour.polish(touched)
        assert tour.T == naive.polish(T, touched)
        assert length(tour.G.w, tour.T) <= length(tour.G.w, T)


def test_an_epoch_accepts_and_rejects_as_the_naive_one_does():
    for tour, naive, T in twins(sizes=(5, 14)):
        best = gtsp._anneal(tour, tour.G.tour(T), 32, Context(tour.rng))
        assert (best.nodes, tour.walk) == naive.anneal(T, 32)


def test_an_epoch_ends_at_the_first_tour_that_reaches_the_target():
    G, T = random_case(1, 14, 30)
    _, walk = Naive(G, 1).anneal(T, 30)
    target = min(length(G.w, U) for U in walk[:5])
    tour = WatchedTour(G, 1)
    context = Context(tour.rng, target=target - 100, offset=100)
    best = gtsp._anneal(tour, G.tour(T), 30, context)
    assert (best.nodes, tour.walk) == Naive(G, 1).anneal(T, 30, target)
    assert len(tour.walk) < 5


def test_an_epoch_ends_when_time_is_out():
    G, T = random_case(1, 14, 30)
    tour = WatchedTour(G, 1)
    best = gtsp._anneal(tour, G.tour(T), 30, Context(tour.rng, spent_after(3)))
    assert len(tour.walk) == 3
    assert best.weight == length(G.w, best.nodes) < length(G.w, T)


@pytest.mark.parametrize(
    "edges, typical",
    [
        ([7, 1, 6, 2, 5, 3, 4], 6),
        ([7, -2, 6, 2, 5, 3, 4], 8),
        ([0, 0, 0, 0, 0, 0, 9], 1),
    ],
)
def test_a_typical_edge_is_the_upper_quartile_and_at_least_1(edges, typical):
    w = [[99] * 8 for _ in range(8)]
    for i, weight in enumerate(edges):
        w[i][i + 1] = weight
    G = Instance(w, [[x] for x in range(8)])
    assert gtsp._typical_edge(G, G.tour(range(8))) == typical


@pytest.fixture
def epochs(monkeypatch):
    """Makes every epoch return its start at once, and lists that start and the epoch's steps."""
    calls = []

    def anneal(tour, start, steps, context):
        calls.append((start.nodes, steps))
        return start

    monkeypatch.setattr(gtsp, "_anneal", anneal)
    return calls


def run(problem, effort, **settings):
    context = Context(**settings)
    return auto_gtsp(problem, AutoParameters(effort), context).run(context)


@pytest.mark.parametrize(
    "m, effort, steps",
    [
        (10, 0, [250, 500, 750]),
        (10, 1500, [250, 500, 1000, 2000, 4000, 6000, 6000, 2750]),
        (210, 0, [5250, 10500, 14250]),
    ],
)
def test_epochs_double_up_to_a_limit_and_spend_the_whole_effort(m, effort, steps, epochs):
    run(random_problem(1, m, m), effort)
    assert [epoch_steps for _, epoch_steps in epochs] == steps


@pytest.mark.parametrize("seed", range(5))
def test_the_first_and_every_fourth_epoch_begin_from_the_latest_best_tour(seed, epochs):
    G, T = random_case(seed, 8, 16)
    found = run(random_problem(seed, 8, 16), 2000, initial=T)
    naive = Naive(G, 1)
    best = T
    assert len(epochs) == 9
    for number, (start, _) in enumerate(epochs, 1):
        assert start == (best if number in (1, 4, 8) else naive.build_at_random())
        best = min(start, best, key=lambda tour: length(G.w, tour))
    assert found == best


def test_no_epoch_begins_once_the_target_is_reached(epochs):
    G, T = random_case(1, 8, 16)
    cost = length(G.w, T)
    heard = []
    settings = {"initial": T, "target": cost, "listener": lambda *news: heard.append(news)}
    assert run(random_problem(1, 8, 16), 0, **settings) == T
    assert epochs == []
    assert heard == [("phase", "annealing"), ("cost", cost)]


def test_no_epoch_begins_once_time_is_out(epochs):
    run(random_problem(1, 8, 16), 0, budget=Budget(interrupted=lambda: len(epochs) == 2))
    assert len(epochs) == 2
