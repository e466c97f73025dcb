"""`auto` for orienteering with one score: its parts against plain sums, and whole searches."""

import random
from collections import Counter
from itertools import combinations, count

import pytest

import reference
from reference.beyond._site_changes import _drop_poorest_stretch, mutant_of, outline, settle
from reference.beyond._site_crossover import Differences, child_of
from reference.beyond._site_evolution import Evolution
from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._site_shortening import shorten
from reference.beyond._sites import END, START, Sites
from reference.beyond.effort import AutoParameters
from reference.beyond.orienteering import auto_routes
from reference.core.budget import ENDLESS
from reference.core.context import Context
from reference.core.rng import Random
from reference.experiments._derived import with_oplib_scores
from tests.exact.awkward import orienteering
from tests.grasp.support import routes
from tests.support import length, random_matrix, random_points

KINDS = ["points", "symmetric", "asymmetric"]


def instance(kind, seed, n=30, limit=250, is_metric=False):
    """Some scores are not positive. The seed decides whether the route is open and visits cost."""
    rng = random.Random(seed)
    scores = [rng.randint(-3, 20) for _ in range(n)]
    if kind == "points":
        problem = reference.from_points(random_points(seed, n, 100), scores=scores, metric="EUC_2D")
    else:
        w = random_matrix(seed, n, 10, 100, symmetric=kind == "symmetric")
        if is_metric:
            for k in range(n):  # Floyd and Warshall's algorithm
                w = [[min(row[j], row[k] + w[k][j]) for j in range(n)] for row in w]
        problem = reference.from_matrix(w, scores=scores)
    return reference.configure(problem, max_length=limit, end=seed % 2, visit_cost=seed % 3 / 2)


def searched(problem, effort, **options):
    result = reference.solve(problem, "auto", {"prove": False, "effort": effort}, **options)
    assert reference.verify(problem, result)
    return result


def settled(route):
    settle(route, ENDLESS)
    return route


def check_books(route):
    """Compare all that a route keeps track of with what its nodes say."""
    sites, nodes = route.sites, route.nodes
    assert (nodes[0], nodes[-1]) == (START, END) and len(set(nodes)) == len(nodes)
    assert route.place == [nodes.index(v) if v in nodes else NONE for v in range(sites.n)]
    assert route.length == length(sites.c, nodes, closed=False)
    assert route.score == sum(sites.score[v] for v in nodes)

    def rate(v):
        saved = route.length - length(sites.c, [u for u in nodes if u != v], closed=False)
        return sites.prize[v] // (1 + max(0, saved))

    if not route.is_empty:
        assert route.worst_inside() == min(nodes[1:-1], key=rate)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_legs_add_up_to_twice_the_length_with_its_visits(kind, seed):
    problem = instance(kind, seed)
    sites = Sites(problem, ENDLESS)
    for size in range(1, 6):
        nodes = [START, *random.Random(size).sample(range(2, sites.n), size), END]
        true_length = length(problem.legs(), [sites.vertices[v] for v in nodes], closed=False)
        assert length(sites.c, nodes, closed=False) == 2 * true_length
    assert sites.L == 2 * problem.limit


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_children_and_mutants_keep_true_books_and_settle_within_the_limit(kind, seed):
    sites, rng = Sites(instance(kind, seed), ENDLESS), Random(seed)
    differences = Differences(sites, rng)
    born = 0
    for _ in range(12):
        A, B = settled(outline(sites, rng)), settled(outline(sites, rng))
        children = [child_of(A, cycle) for cycle in differences.between(A, B)]
        for child in children:
            check_books(child)
            assert set(A.nodes) & set(B.nodes) <= set(child.nodes) <= {*A.nodes, *B.nodes}
        for route in map(settled, [*children, mutant_of(A, rng)]):
            check_books(route)
            assert route.slack >= 0
        check_books(A)
        born += len(children)
    assert born > 10


@pytest.mark.parametrize("kind", KINDS)
def test_the_ab_cycles_hold_just_the_edges_in_which_two_routes_differ(kind):
    sites, rng = Sites(instance(kind, 1), ENDLESS), Random(1)
    differences = Differences(sites, rng)

    def edges(pairs):
        return Counter(frozenset(pair) if sites.symmetric else pair for pair in pairs)

    def edges_of(route):
        loops = [(v, v) for v in range(sites.n) if v not in route.nodes]
        return edges([*zip(route.nodes, route.nodes[1:]), *loops])

    for _ in range(20):
        A, B = settled(outline(sites, rng)), settled(outline(sites, rng))
        steps = [(c, i) for c in differences.between(A, B) for i in range(0, len(c), 2)]
        assert edges((c[i], c[i + 1]) for c, i in steps) == edges_of(A) - edges_of(B)
        assert edges((c[i], c[i - 1]) for c, i in steps) == edges_of(B) - edges_of(A)


@pytest.mark.parametrize("kind", KINDS)
def test_shortening_keeps_the_sites_and_saves_length(kind):
    sites = Sites(instance(kind, 1, limit=10**4), ENDLESS)
    for seed in range(20):
        route = SiteRoute(sites)
        inner = random.Random(seed).sample(range(2, sites.n), 15)
        for v in inner:
            route.insert(v, 1)
        before = route.length
        shorten(route)
        check_books(route)
        assert sorted(route.nodes[1:-1]) == sorted(inner) and route.length < 0.9 * before


def test_shortening_puts_the_corners_of_a_convex_polygon_in_order():
    points = [(100 * x, 10 * x * x) for x in range(9)]
    problem = reference.from_points(points, scores=[1] * 9, metric="EUC_2D")
    sites = Sites(reference.configure(problem, max_length=10**4), ENDLESS)
    for seed in range(20):
        route = SiteRoute(sites)
        for v in random.Random(seed).sample(range(2, 10), 8):
            route.insert(v, 1)
        shorten(route)
        assert route.nodes[1:-1] in ([*range(2, 10)], [*range(9, 1, -1)])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_the_evolution_finds_the_optimum_of_twelve_nodes_with_metric_costs(kind, seed):
    problem = instance(kind, seed, n=12, limit=200, is_metric=True)
    vertices = Evolution(Sites(problem, ENDLESS), Context()).best_after(400)
    assert length(problem.legs(), vertices, closed=False) <= problem.limit
    score = sum(problem.scores[0][v] for v in set(vertices))
    assert score == reference.solve(problem, "exact").cost


@pytest.mark.parametrize("n", [2, 3, 4, 7])
def test_awkward_costs_get_the_score_of_brute_force(n):
    cases = [orienteering(seed, n) for seed in range(16)]
    cases = [(problem, front) for problem, front in cases if front and len(problem.scores) == 1]
    assert cases
    for problem, [(loss,)] in cases:
        assert searched(problem, 10).cost == -loss


@pytest.mark.parametrize(
    "scores, limit, best", [([0] * 6, 99, 0), ([4, -1, 0, -2, 0, 0], 99, 4), ([1] * 6, 0, 3)]
)
def test_no_scores_and_no_length(scores, limit, best):
    points = [(0, 0), (0, 0), (5, 0), (0, 0), (9, 9), (5, 0)]
    problem = reference.configure(reference.from_points(points, scores=scores), max_length=limit)
    assert searched(problem, 10).cost == best


@pytest.mark.parametrize("pinned, kept", [(NONE, [5, 6, 7]), (3, [2, 3, 4])])
def test_a_route_that_is_far_too_long_drops_its_poorer_cluster_unless_that_is_pinned(pinned, kept):
    points = [(0, 0), (100, 0), (101, 0), (102, 0), (-100, 0), (-101, 0), (-102, 0)]
    problem = reference.from_points(points, scores=[0, 5, 5, 5, 1, 1, 20], metric="EUC_2D")
    route = SiteRoute(Sites(reference.configure(problem, max_length=210), ENDLESS))
    for v in range(2, 8):
        route.insert(v, v - 1)
    route.pin(pinned)
    _drop_poorest_stretch(route)
    assert route.nodes == [START, *kept, END]


def test_sites_at_one_position_are_each_others_neighbours():
    points = [point for point in random_points(1, 3, 100) for _ in range(15)]
    problem = reference.from_points(points, scores=[1] * 45)
    sites = Sites(reference.configure(problem, max_length=999), ENDLESS)
    for i, j in combinations(range(sites.n), 2):
        assert sites.c[i][j] > 0 or (j in sites.near[i] and i in sites.near[j])


def test_a_search_that_has_visited_everything_does_not_wait_for_its_time_limit():
    problem = instance("points", 2, limit=10**4)
    result = searched(problem, 0, time_limit=60)
    assert result.stopped_by == "completed"
    assert result.cost == problem.scores[0][0] + sum(max(0, s) for s in problem.scores[0][1:])


@pytest.mark.parametrize("seed", [0, 1])
def test_a_run_starts_from_the_initial_route(seed):
    problem = instance("points", seed, n=120, limit=400)
    good = searched(problem, 20)
    assert searched(problem, 1, seed=5).cost < good.cost
    assert searched(problem, 1, seed=5, initial=good.tour).runs[0].cost >= good.cost


def test_a_pause_changes_nothing():
    sites = Sites(instance("points", 1, n=60, limit=400), ENDLESS)
    paused, straight = Evolution(sites, Context()), Evolution(sites, Context())
    first = paused.best_after(1)
    assert paused.best_after(300) == straight.best_after(300) != first


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("patience", [0, 10, 70, 400])
def test_an_interrupted_search_returns_a_feasible_route(kind, patience):
    asked = count()
    result = searched(instance(kind, 1), 10**6, stop=lambda: next(asked) >= patience)
    assert result.stopped_by == "interrupt"


def test_a_parameter_brings_back_the_walks():
    problem = routes(1, n=30, k=1, longest=60, limit=50)
    settings = {"effort": 1, "evolve": False, "reroute": False}
    [(_, nodes)] = auto_routes(problem, AutoParameters(1), Context()).run(Context())
    assert reference.solve(problem, "auto", settings).tour == nodes


def test_rat575_gets_the_score_of_ea4op(data):
    """Kobeaga, Merino and Lozano (2018) have 17705."""
    problem = with_oplib_scores(reference.read(data / "tsplib/tsp/rat575.tsp"), 2)
    assert searched(reference.configure(problem, max_length=3387), 40).cost >= 17705
