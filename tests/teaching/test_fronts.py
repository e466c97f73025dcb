"""The lessons on fronts: their ideas, their pictures, and problems other than their own."""

import random
from pathlib import Path

import pytest

from reference import combine, configure, from_matrix, from_points, solve
from reference._teaching.lesson import Example
from tests.support import INSTANCES
from tests.teaching.reading import drawn, missed_ideas, page_data, taught, watched, written_sums

PHASE_ONE = (
    "An end of the hull; The widest gap; A new corner; A gap with nothing below it; "
    "Every gap has been tried; A tour that is not supported"
)
SEARCH = "NS takes a new point; A new point drives others out of NS; A Pareto local optimum set"
ANGEL = f"{SEARCH}; A generation; A dominated tour is explored too"
PAQUETE = f"{SEARCH}; Drawing a tour; A dominated tour is skipped"
EXCHANGES = "A neighbour that s dominates; Another member is as good"
MLK = (
    "Opening the tour; A move without gain; A move with a gain; A restricted vertex; "
    "The current cycle dominates the new one; PS takes the cycle; PS refuses the cycle; "
    "The best move only; The end of a chain; Backtracking; The set PS"
)
GRASP = (
    "The restricted candidate list; A random draw; ES takes a new point; "
    "A move that gives up one objective for another; A move that would harm an objective; "
    "The objectives take turns; A local optimum"
)
ROUTES = "The empty route; No vertex fits; A move that does not fit; Filling the route"
POOL = (
    "The shortest path; A variant; The next shortest path; A path by the penalty method; "
    "A path that the pool has already; The dissimilarity of two paths; The whole pool"
)
PR = (
    "The elite set; The two ends; The best step towards y; An intermediate solution; "
    "The path arrives; The way back; A local search from the middle; A whole path; Another round"
)
IDEAS = {
    ("twoppls", "motsp"): f"{PHASE_ONE}; {EXCHANGES}; {ANGEL}",
    ("pls2", "motsp"): f"{PHASE_ONE}; {EXCHANGES}; {PAQUETE}",
    ("di-lk-a", "motsp"): f"{PHASE_ONE}; {MLK}; {ANGEL}",
    ("di-lk-p", "motsp"): f"{PHASE_ONE}; {MLK}; {PAQUETE}",
    ("pls", "motsp"): f"{PAQUETE}; A neighbour that s dominates",
    ("memox", "motsp"): (
        f"{PHASE_ONE}; The first parent; The two parents; The weights; Perturbing the data; "
        "The common paths; A greedy join; Lin-Kernighan improves the offspring; "
        "A tour that the true sum would miss"
    ),
    ("relink", "motsp"): (
        f"{PHASE_ONE}; The two ends; An exchange that comes no closer; NS takes a new point; "
        "The exchange nearest to the line; The path arrives"
    ),
    ("grasp", "orienteering"): f"{GRASP}; {ROUTES}; The weights go round in circles",
    ("grasp-pr", "orienteering"): f"{GRASP}; {ROUTES}; {PR}; Making room",
    ("grasp", "path-dissimilarity"): f"{POOL}; {GRASP}",
    ("grasp-pr", "path-dissimilarity"): f"{POOL}; {GRASP}; {PR}",
}


@pytest.mark.parametrize("algorithm, kind", IDEAS)
def test_each_idea_occurs_early_in_its_chapter_and_no_chapter_is_cut(algorithm, kind):
    book = taught(algorithm, kind).book
    assert missed_ideas(book, IDEAS[algorithm, kind], within=30) == set()
    assert not book.cut and not book.notices


@pytest.mark.parametrize(
    "algorithm, kind, words",
    [
        ("di-lk-a", "motsp", ["PS takes", "The chain ends here"]),
        ("relink", "motsp", ["on the path", "NS takes"]),
        ("grasp-pr", "orienteering", ["of the path is offered", "ES takes"]),
        ("grasp-pr", "path-dissimilarity", ["of the path is offered", "ES takes"]),
    ],
)
def test_the_papers_own_idea_is_seen_to_find_something(algorithm, kind, words):
    captions = [step.caption for step in taught(algorithm, kind).book.steps]
    assert any(all(word in caption for word in words) for caption in captions)


@pytest.mark.parametrize("algorithm, kind", IDEAS)
def test_a_solution_is_drawn_beside_every_front(algorithm, kind):
    steps = taught(algorithm, kind).book.steps
    beside = [s.panels[0] for s in steps if getattr(s.panels[-1], "kind", "") == "plane"]
    assert len(beside) > 10
    assert all(
        picture.kind == "map" and drawn(picture, "tour", "series", "added") for picture in beside
    )


@pytest.mark.parametrize("kind", ["orienteering", "path-dissimilarity"])
def test_a_relinking_shows_both_its_ends(kind):
    steps = [step for step in taught("grasp-pr", kind).book.steps if "y" in step.values]
    assert len(steps) > 10
    for step in steps:
        assert drawn(step.panels[0], "other")
        if getattr(step.panels[1], "kind", "") == "plane":
            assert {"x", "y"} <= {mark.meaning for mark in step.panels[1].marks}


def test_a_step_cites_the_mark_on_its_own_line():
    assert taught("pls").book.steps[-1].source.citation == "Carvalho et al. 2018, Alg. 3, line 14"


def points(seed, n=6):
    rng = random.Random(seed)
    return [(rng.uniform(0, 9), rng.uniform(0, 9)) for _ in range(n)]


def matrix(seed, n=6):
    rng = random.Random(seed)
    lower = [[rng.randint(1, 30) for _ in range(i)] + [0] for i in range(n)]
    return [[lower[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)]


THREE = combine(from_matrix(matrix(1)), from_points(points(2)), from_matrix(matrix(3)))
SCORES = [(0, 0, 0), (5, 1, 2), (1, 6, -2), (3, 3, 0.5), (2, 0, 7), (4, 2, 1)]
ROUTE = configure(from_matrix(matrix(4), scores=SCORES), max_length=45, start=0, end=5)
STREETS = [(i, j) for i in range(6) for j in range(i) if i - j <= 2]
PATHS = configure(from_points(points(5), edges=STREETS), paths=2, start=0, end=5)
FEW = {"iterations": 4}
SMALL_POOL = {"shortest_paths": 4, "penalty_paths": 3, **FEW}


@pytest.mark.filterwarnings("ignore:the costs break the triangle inequality")
@pytest.mark.parametrize(
    "algorithm, problem, parameters",
    [
        ("di-lk-p", THREE, {"prose": True, "both_ends": True}),
        ("pls", THREE, {"neighbourhood": "mlk", "scheme": "angel", "alpha": 1}),
        ("memox", THREE, FEW),
        ("relink", THREE, {}),
        ("grasp-pr", ROUTE, {"strategy": "pure", "offer_neighbours": True, **FEW}),
        ("grasp-pr", PATHS, {"strategy": "sequential", "local_search": False, **SMALL_POOL}),
    ],
)
def test_other_problems_and_settings_are_followed_to_the_same_front(algorithm, problem, parameters):
    lesson, result = watched(algorithm, Example(problem, parameters))
    assert result.front == solve(problem, algorithm, parameters).front
    assert f" ends with {len(result.front)} " in lesson.book.steps[-1].caption
    for step in lesson.book.steps:
        assert all(sum(terms) == total for terms, total in written_sums(step))


def test_of_three_objectives_only_the_two_that_are_drawn_get_their_gaps():
    ideas = [step.idea for step in watched("pls2", Example(THREE))[0].book.steps]
    assert ideas.count("An end of the hull") == ideas.count("Another pair of objectives") == 2
    assert "The widest gap" not in ideas[ideas.index("Every gap has been tried") :]


def test_a_users_problem_reaches_the_relinking(cli):
    flags = ["--run", INSTANCES / "sights30.csv", "--max-length", 200, "--chapter-steps", 5]
    assert cli("explain", "grasp-pr", *flags, "--html", "page.html") == (0, "", "")
    text = Path("page.html").read_text(encoding="utf-8")
    assert [chapter["steps"] for chapter in page_data(text)["chapters"]] == [5] * 6
    assert "this run has iterations=12" in text
