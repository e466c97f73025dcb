"""Figure 1 and Secs. 3 and 4: constructions, local search and path relinking."""

from dataclasses import replace
from itertools import combinations, cycle, repeat

import pytest

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.errors import InputError
from reference.core.parameters import parse_parameters
from reference.grasp.dissimilarity import (
    PathGraspParameters,
    PathGraspPrParameters,
    grasp_path_sets,
)
from reference.grasp.guidance import CONSTRUCTIONS
from reference.grasp.method import (
    Grasp,
    GraspParameters,
    GraspPrParameters,
    grasp,
    restricted_candidate_list,
    strategy_of,
)
from reference.grasp.orienteering import OrienteeringProblem, grasp_routes
from reference.grasp.protocol import Guide
from reference.pareto.dominance import weakly_dominates
from tests.grasp.support import Recorder, path_sets, plane, routes, stopped
from tests.grasp.twins import NaiveGrasp, NaivePathSets, NaiveRoutes, simple_paths

STRATEGIES = ["pure", "sequential", "weighted"]
SETTINGS = {
    "strategy": "weighted",
    "construction": "auto",
    "iterations": 5,
    "rcl": 60,
    "weight_steps": 3,
    "local_search": True,
    "weights": "sweep",
}


class RouteCase:
    """An instance, how to run the method on it, and the constructions that Sec. 6 chose."""

    def __init__(self, seed):
        if seed % 2 == 1:
            self.problem = plane(seed, n=16, limit=190)
        else:
            self.problem = routes(seed, n=13, k=2 + seed // 2, limit=14, scores=(-1, 7))
        self.naive = NaiveRoutes(self.problem)
        self.own = {"pure": "pure-random", "sequential": "ordered-sequential"}

    def run(self, settings, context):
        kind = GraspPrParameters if "evolutionary" in settings else GraspParameters
        return grasp_routes(self.problem, kind(**settings), context).run(context)

    def shown(self, x):
        return x


class PathCase:
    """The same for path dissimilarity, over a pool of the 14 shortest paths."""

    def __init__(self, seed):
        self.problem = path_sets(seed, n=7, p=2 + seed % 3, density=0.8)
        self.pool = simple_paths(7, self.problem.edges, 0, 6)[:14]
        self.naive = NaivePathSets(self.problem, self.pool)
        self.own = {"pure": "pure-ordered", "sequential": "random-sequential"}

    def run(self, settings, context):
        kind = PathGraspPrParameters if "evolutionary" in settings else PathGraspParameters
        p = kind(**settings, shortest_paths=14, penalty_paths=0)
        return grasp_path_sets(self.problem, p, context).run(context)

    def shown(self, x):
        return [self.pool[i] for i in x]


def compare_with_twin(Case, seed, **changes):
    """Checks a whole trace and its front. Returns the twin, with its `rounds` of relinking."""
    case = Case(seed)
    settings = {**SETTINGS, **changes}
    recorder = Recorder()
    front = case.run(settings, recorder.context(seed))

    readings = {key: settings[key] for key in ("weights", "offer_neighbours") if key in settings}
    twin = NaiveGrasp(case.naive, seed, settings["rcl"], settings["weight_steps"], **readings)
    construction = settings["construction"]
    if construction == "auto":
        construction = case.own.get(settings["strategy"], "weighted")
    twin.grasp(construction, settings["iterations"], settings["local_search"])
    if "evolutionary" in settings:
        twin.rounds = twin.path_relinking(
            settings["strategy"],
            settings["improve_every"],
            settings["evolutionary"],
            settings.get("improve_pairs", True),
            settings.get("skip_old_pairs", True),
        )

    assert recorder.events == twin.events
    assert front == [(z, case.shown(x)) for z, x in twin.front()]
    return twin


@pytest.mark.parametrize("Case", [RouteCase, PathCase])
@pytest.mark.parametrize("construction", CONSTRUCTIONS)
@pytest.mark.parametrize("local_search", [False, True])
def test_grasp_has_the_trace_of_its_twin(Case, construction, local_search):
    for seed, rcl in enumerate([60, 100, 30, 0]):
        compare_with_twin(Case, seed, construction=construction, local_search=local_search, rcl=rcl)


@pytest.mark.parametrize("Case", [RouteCase, PathCase])
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    "improve_every, evolutionary", [(0, False), (0, True), (1, False), (3, True)]
)
def test_relinking_has_the_trace_of_its_twin(Case, strategy, improve_every, evolutionary):
    relinking = {"strategy": strategy, "improve_every": improve_every, "evolutionary": evolutionary}
    rounds = [
        compare_with_twin(Case, seed, local_search=False, rcl=100, **relinking).rounds
        for seed in range(4)
    ]
    assert max(rounds) >= 1, "some elite set must have a pair"
    if evolutionary and Case is PathCase:
        assert max(rounds) >= 2, "some round must find new members"


@pytest.mark.parametrize("Case", [RouteCase, PathCase])
@pytest.mark.parametrize(
    "reading",
    [
        {"weights": "fixed"},
        {"weights": "each-step"},
        {"offer_neighbours": True},
        {"offer_neighbours": True, "strategy": "pure"},
        {"improve_pairs": False},
        {"skip_old_pairs": False},
    ],
    ids=str,
)
def test_each_reading_has_the_trace_of_its_twin_and_makes_a_difference(Case, reading):
    usual = {"rcl": 100, "iterations": 3, "improve_every": 2, "evolutionary": True}
    usual["strategy"] = reading.get("strategy", "weighted")
    differences = 0
    for seed in 0, 1:
        twin = compare_with_twin(Case, seed, **{**usual, **reading})
        recorder = Recorder()
        Case(seed).run({**SETTINGS, **usual}, recorder.context(seed))
        differences += recorder.events != twin.events
    assert differences > 0


@pytest.mark.parametrize("Case", [RouteCase, PathCase])
def test_changing_weights_end_a_search_as_in_the_twin(Case):
    twins = [compare_with_twin(Case, seed, weights="each-step", rcl=100) for seed in range(4)]
    assert any(twin.searches_cut_short for twin in twins)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_construction_sets_the_first_search_and_the_strategy_the_relinking(strategy):
    for construction in "pure-ordered", "random-sequential":
        chosen = {"strategy": strategy, "construction": construction}
        compare_with_twin(RouteCase, 1, improve_every=1, evolutionary=False, **chosen)


def is_better_front(front, other):
    """Whether a front of routes covers the other, and is not the same."""
    ours = {z for z, _ in front}
    theirs = {z for z, _ in other}
    return ours != theirs and all(any(weakly_dominates(b, a) for a in ours) for b in theirs)


@pytest.mark.parametrize("strategy, seed", [("pure", 5), ("sequential", 5), ("weighted", 10)])
def test_each_phase_improves_on_the_one_before(strategy, seed):
    model = OrienteeringProblem(plane(seed, n=30, limit=200))
    settings = {**SETTINGS, "strategy": strategy, "rcl": 100, "iterations": 6}
    searched = GraspParameters(**settings)
    constructed = replace(searched, local_search=False)
    relinked = GraspPrParameters(**vars(constructed), improve_every=0, evolutionary=False)
    for worse, better in [
        (constructed, searched),
        (constructed, relinked),
        (relinked, replace(relinked, improve_every=1)),
        (relinked, replace(relinked, evolutionary=True)),
    ]:
        assert is_better_front(grasp(model, better, Context()), grasp(model, worse, Context()))


@pytest.mark.parametrize(
    "percent, places", [(0, [4]), (49, [1, 4]), (50, [1, 3, 4]), (100, [0, 1, 2, 3, 4])]
)
def test_the_restricted_candidate_list_reaches_down_a_share_of_the_range(percent, places):
    assert restricted_candidate_list([-1, 4, -5, 0, 5], percent) == places


def test_each_construction_belongs_to_its_family_in_figure_2():
    families = ["pure", "pure", "sequential", "sequential", "weighted"]
    assert list(map(strategy_of, CONSTRUCTIONS)) == families


class Landscape:
    """A problem in which a solution is its own pair of objectives, and moves are listed by hand.

    `arrows[x]` holds x's neighbours. A move to a key of `detours` really ends at that key's value.
    """

    maximise = (True, True)
    magnitudes = (1, 1)

    def __init__(self, arrows, detours=()):
        self.arrows = arrows
        self.detours = dict(detours)

    def objectives(self, x):
        return x

    def moves(self, x):
        return [((y[0] - x[0], y[1] - x[1]), y) for y in self.arrows.get(x, [])]

    def moves_towards(self, x, y):
        return self.moves(x)

    def apply(self, x, move, guide):
        return self.detours.get(move, move)


FIRST = Guide([1, 0])


def searching(problem, context=None):
    return Grasp(problem, GraspParameters(**SETTINGS), context or Context())


def visits(problem, strategy, guide=FIRST):
    """The solutions that a local search from (0, 0) moves to."""
    recorder = Recorder()
    end = searching(problem, recorder.context()).local_search((0, 0), strategy, repeat(guide))
    visited = [tuple(z) for (z,) in recorder.named("local_move")]
    assert end == [(0, 0), *visited][-1]
    return visited


def test_only_the_sequential_search_protects_the_other_objectives():
    problem = Landscape({(0, 0): [(1, 0), (9, -5), (6, -1)]})
    assert visits(problem, "pure") == [(9, -5)]
    assert visits(problem, "weighted", Guide([1, 1])) == [(6, -1)]
    assert visits(problem, "sequential") == [(1, 0)]


def test_the_post_processing_improves_the_objective_that_the_search_ignored():
    problem = Landscape({(0, 0): [(2, 0)], (2, 0): [(1, 9), (2, 1)], (2, 1): [(2, 2)]})
    assert visits(problem, "pure") == [(2, 0), (2, 1), (2, 2)]


def test_the_objectives_take_turns_in_the_sequential_search():
    arrows = {(0, 0): [(0, 5), (1, 0)], (1, 0): [(5, 0), (1, 1)], (1, 1): [(1, 5), (2, 1)]}
    assert visits(Landscape(arrows), "sequential") == [(1, 0), (1, 1), (2, 1)]


@pytest.mark.parametrize(
    "strategy, outcome", [("pure", None), ("pure", (0, 3)), ("sequential", (5, -1))]
)
def test_a_move_that_breaks_its_promise_is_not_made(strategy, outcome):
    assert visits(Landscape({(0, 0): [(1, 0)]}, {(1, 0): outcome}), strategy) == []


def test_every_solution_visited_may_join_the_elite_set():
    recorder = Recorder()
    search = searching(Landscape({(0, 0): [(1, 9)], (1, 9): [(2, 0)]}), recorder.context())
    search.local_search((0, 0), "pure", repeat(FIRST))
    assert [z for z, _ in search.front()] == [(2, 0), (1, 9)]
    assert search.offer((1, 9)) is None
    assert search.offer((2, 9)).solution == (2, 9)
    assert recorder.heard == [("points", 1), ("points", 2), ("points", 1)]


def test_weights_that_undo_each_others_moves_do_not_go_round_for_ever():
    recorder = Recorder()
    problem = Landscape({(0, 0): [(1, -1)], (1, -1): [(0, 0)]})
    guides = cycle([FIRST, Guide([0, 1])])
    assert searching(problem, recorder.context()).local_search((0, 0), "weighted", guides) == (0, 0)
    assert recorder.named("local_move") == [([1, -1],), ([0, 0],)]


def test_a_neighbour_that_is_only_evaluated_joins_the_elite_set_on_request():
    problem = Landscape({(0, 0): [(1, 9), (2, 0), (0, 10)]}, {(0, 10): None})
    for offer_neighbours, points in (False, [(2, 0)]), (True, [(2, 0), (1, 9)]):
        search = Grasp(problem, GraspParameters(offer_neighbours=offer_neighbours), Context())
        search.local_search((0, 0), "pure", repeat(FIRST))
        assert [z for z, _ in search.front()] == points


@pytest.mark.parametrize(
    "improve_pairs, expected",
    [(True, ["ac", "ca"]), (False, ["ba", "ca", "cb"])],
)
def test_an_even_improve_every_improves_both_directions_unless_paths_are_counted(
    improve_pairs, expected
):
    names = {(2, 0): "a", (1, 1): "b", (0, 2): "c"}
    improved = []
    search = searching(Landscape({}))
    for x in names:
        search.offer(x)
    search.offer = lambda x: None
    search.PR = lambda x, y, guides: [names[x] + names[y]]
    search.local_search = lambda middle, strategy, guides: improved.append(middle)
    search.path_relinking("pure", improve_every=2, evolutionary=False, improve_pairs=improve_pairs)
    assert improved == expected


def test_a_path_takes_the_best_feasible_step_even_downhill():
    arrows = {(9, 9): [(1, 0), (5, 0), (3, 1), (3, 0)], (3, 1): [(7, 7)]}
    problem = Landscape(arrows, {(5, 0): None, (7, 7): None})
    assert searching(problem).PR((9, 9), (0, 0), repeat(FIRST)) == [(3, 1)]


@pytest.mark.parametrize("size", [0, 1, 4])
def test_all_pairs_of_the_elite_set_are_relinked_in_both_directions(size):
    elite = [(size - i, i) for i in range(size)]
    relinked = []
    search = searching(Landscape({}))
    search.PR = lambda x, y, guides: relinked.append((x, y)) or []
    for x in elite:
        search.offer(x)
    search.path_relinking("pure", improve_every=1, evolutionary=True)
    assert relinked == [pair for a, b in combinations(elite, 2) for pair in ((a, b), (b, a))]


def test_a_problem_that_names_no_constructions_gets_the_ordered_ones():
    model = OrienteeringProblem(routes(1))
    for strategy, construction in ("pure", "pure-ordered"), ("sequential", "ordered-sequential"):
        by_strategy, by_name = Recorder(), Recorder()
        p = GraspParameters(**{**SETTINGS, "strategy": strategy})
        grasp(model, p, by_strategy.context())
        grasp(model, replace(p, construction=construction), by_name.context())
        assert by_strategy.events == by_name.events


def test_an_interrupted_run_still_returns_a_solution():
    model = OrienteeringProblem(routes(1))
    recorder = Recorder()
    p = GraspPrParameters(**SETTINGS, improve_every=1, evolutionary=True)
    front = grasp(model, p, replace(stopped(), trace=recorder))
    assert [x.nodes for _, x in front] == [[0, 1]]
    assert [name for name, *_ in recorder.events] == ["constructed"]


def test_grasp_leaves_half_of_a_time_limit_to_the_relinking():
    """The clock here counts the events of the trace."""
    model = OrienteeringProblem(plane(1, n=40, limit=150))
    settings = {**SETTINGS, "iterations": 1000, "local_search": False, "rcl": 100}

    def names_of_events(p):
        recorder = Recorder()
        budget = Budget(lambda: len(recorder.events), deadline=200)
        grasp(model, p, replace(recorder.context(), budget=budget))
        phases = [name for key, name in recorder.heard if key == "phase"]
        return [name for name, *_ in recorder.events], phases

    names, phases = names_of_events(GraspParameters(**settings))
    assert len(names) in (200, 201) and phases == ["GRASP"]
    names, phases = names_of_events(
        GraspPrParameters(**settings, improve_every=0, evolutionary=True)
    )
    assert names.index("intermediate") in (100, 101) and phases == ["GRASP", "path relinking"]


def test_an_interrupt_ends_the_relinking_after_the_path_in_hand():
    relinked = []
    context = Context(budget=Budget(interrupted=lambda: len(relinked) == 3))
    search = searching(Landscape({}), context)
    search.PR = lambda x, y, guides: relinked.append((x, y)) or []
    for i in range(4):
        search.offer((i, -i))
    search.path_relinking("pure", improve_every=0, evolutionary=True)
    assert len(relinked) == 3


@pytest.mark.parametrize(
    "name, lowest, highest",
    [
        ("iterations", 1, 10**9),
        ("rcl", 0, 100),
        ("weight_steps", 1, 1000),
        ("improve_every", 0, 10**9),
        ("shortest_paths", 0, 5000),
        ("penalty_paths", 0, 5000),
        ("penalty", 1, 1000),
    ],
)
def test_the_parameters_have_their_ranges(name, lowest, highest):
    for kind in GraspPrParameters, PathGraspPrParameters:
        if hasattr(kind, name):
            for value in lowest, highest:
                assert getattr(parse_parameters(kind, {name: value}), name) == value
            for value in lowest - 1, highest + 1:
                with pytest.raises(InputError, match=name):
                    parse_parameters(kind, {name: value})
