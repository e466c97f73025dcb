"""Each rule of Helsgaun's sections 4 and 5, as something that must hold throughout a trace."""

from dataclasses import dataclass
from math import inf

import pytest

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.experiments.instances import leaper
from reference.tsp.ascent import ascent, first_period
from reference.tsp.dont_look import ActiveNodes
from reference.tsp.lkh import LkhParameters, lkh_from
from reference.tsp.one_tree import SparseGraph
from reference.tsp.original import LkParameters
from reference.tsp.preprocessing import Preprocessed, preprocess
from tests.support import random_matrix, random_points
from tests.tsp import naive

POINTS = reference.from_points(random_points(7, 70), metric="EUC_2D")
C = POINTS.costs.rows()


@dataclass
class Chain:
    """The basic moves from one x1 until they are kept or undone."""

    moves: list
    start: list  # the tour before them
    best: set  # the edges of the best tour so far; none during the first trial
    promoted: set  # the edges that the two best tours share


def chains_of(trace):
    """Replays a trace of lkh."""
    best, best_cost, promoted, moves = set(), None, set(), []
    for name, *values in trace:
        if name == "trial":
            tour = naive.after(values[1])
        elif name == "basic_move":
            moves.append(values[0])
        elif name == "non_sequential_move":
            tour = naive.after(tour, values[0], values[1])
        elif name in ("keep", "undo"):
            yield Chain(moves, tour, best, promoted)
            if name == "keep":
                for t in moves:
                    tour = naive.after(tour, t)
            moves = []
        elif name == "local_optimum":
            assert values == [naive.length(C, tour), tour]
            if best_cost is None or values[0] < best_cost:
                promoted = best & naive.edges(tour)
                best, best_cost = naive.edges(tour), values[0]


def run(seed=1, **parameters):
    """Without the ascent, so that the search measures by C itself."""
    trace = naive.Trace()
    settings = {"max_trials": 8, "subgradient": False, "precision": 1, **parameters}
    reference.solve(POINTS, "lkh", settings, seed=seed, trace=trace)
    return trace


@pytest.fixture(scope="module")
def chains():
    return list(chains_of(run(move_type=3)))


def test_rule_1_never_breaks_first_an_edge_of_the_best_tour_or_of_the_first_one_tree(chains):
    one_tree = naive.OneTree(C).edges
    assert {bool(chain.best) for chain in chains} == {False, True}
    for chain in chains:
        assert naive.removed(chain.moves[0])[0] not in (chain.best or one_tree)


def non_gainful_moves(chain):
    """Each with the edges that the moves before it have added."""
    tour, included = chain.start, set()
    for t in chain.moves:
        tour = naive.after(tour, t)
        if naive.length(C, tour) >= naive.length(C, chain.start):
            yield t, set(included)
        included.update(naive.added(t))


def test_rule_2_never_breaks_last_an_edge_that_the_chain_has_added(chains):
    moves = [move for chain in chains for move in non_gainful_moves(chain)]
    assert all(naive.removed(t)[-1] not in included for t, included in moves)
    assert any(naive.removed(t)[1] in included for t, included in moves), "only the last is bound"


def test_strict_pruning_extends_rule_2_to_the_moves_that_improve():
    def breaks_rule_2(strict):
        for chain in chains_of(run(move_type=2, strict_pruning=strict)):
            included = [y for t in chain.moves[:-1] for y in naive.added(t)]
            yield naive.removed(chain.moves[-1])[-1] in included

    assert any(breaks_rule_2(False)) and not any(breaks_rule_2(True))


def test_strict_pruning_extends_rule_1_to_the_non_sequential_moves():
    def breaks_rule_1(strict):
        best, best_cost = naive.OneTree(C).edges, inf
        for name, *values in run(move_type=2, strict_pruning=strict):
            if name == "non_sequential_move":
                yield naive.removed(values[0])[0] in best
            elif name == "local_optimum" and values[0] < best_cost:
                best_cost, best = values[0], naive.edges(values[1])

    assert any(breaks_rule_1(False)) and set(breaks_rule_1(True)) == {False}


def test_the_rule_of_section_6_never_breaks_last_an_edge_of_the_best_tour(chains):
    def breaks_best(chains):
        return [naive.removed(t)[-1] in c.best for c in chains for t, _ in non_gainful_moves(c)]

    pruned = breaks_best(chains_of(run(move_type=3, extra_pruning=True)))
    assert any(breaks_best(chains)) and pruned and not any(pruned)


def test_a_chain_goes_on_from_its_closing_edge_and_ends_at_its_first_gain(chains):
    for chain in chains:
        non_gainful = [t for t, _ in non_gainful_moves(chain)]
        assert non_gainful in (chain.moves, chain.moves[:-1])
        assert all(len(t) == 6 for t in non_gainful)
        for t, following in zip(chain.moves, chain.moves[1:]):
            assert following[:2] == [t[0], t[-1]]


def test_edges_that_the_two_best_tours_share_are_tried_first():
    """Among the 2-opt moves that improve, one that adds such an edge is taken if there is one."""
    seen = 0
    for seed in (1, 2):
        trace = run(seed, move_type=2, max_trials=20)
        ((first_order,),) = trace.named("candidates")
        for chain in chains_of(trace):
            t1, t2, t3, _ = chain.moves[0]
            shared = [j for j in range(70) if {t2, j} in chain.promoted]
            improves, t = naive.basic_move(C, chain.start, {t2: shared}, t1, t2, 0, 2)
            if improves:
                assert t3 == t[2]
                seen += naive.basic_move(C, chain.start, first_order, t1, t2, 0, 2)[1] != t
    assert seen, "the order of the preprocessing would have given another move"


def test_a_trial_ends_at_once_in_a_local_optimum_that_is_known():
    """Otherwise it would go on to check the tour out, with chains that are all undone."""
    trace = run(max_trials=30)
    known, endings = [], []
    for before, (name, *values) in zip(trace, trace[1:]):
        if name == "local_optimum":
            if values in known:
                endings.append(before[0])
            known.append(values)
    assert len(endings) >= 5 and "undo" not in endings


def test_a_node_is_looked_at_again_only_after_it_is_touched():
    active = ActiveNodes(5)
    active.add([3, 1, 3, 4])
    first = active.pop()
    active.add([1, first])
    assert [first, active.pop(), active.pop(), active.pop()] == [3, 1, 4, 3] and not active


def steps_of_the_ascent(period):
    graph = SparseGraph.of(naive.nearest(C, 12), POINTS.costs, 100)
    trace = naive.Trace()
    ascent(graph, [0] * 70, 100, period, Context(trace=trace))
    return [(w, t) for w, t, *_ in trace.named("one_tree")]


def test_the_step_doubles_while_the_bound_rises_and_is_then_halved():
    bounds, steps = zip(*steps_of_the_ascent(period=256))
    assert steps[:3] == (100, 200, 400) and bounds[0] < bounds[1] < bounds[2]
    later = sorted(set(steps[steps.index(max(steps)) :]), reverse=True)
    assert all(half == step // 2 for step, half in zip(later, later[1:]))
    assert len(later) >= 8, "the period of 256 can be halved eight times"


def test_the_step_stops_doubling_at_the_first_bound_that_is_no_higher():
    bounds, steps = zip(*steps_of_the_ascent(period=256))
    last_rise = next(i for i in range(len(bounds)) if bounds[i + 1] <= bounds[i])
    assert steps[: last_rise + 2] == tuple(100 << i for i in range(last_rise + 2))
    assert set(steps[last_rise + 1 : 256]) == {steps[last_rise + 1]}


def test_where_w_cannot_rise_the_search_gets_the_last_penalties_and_the_bound_stays():
    board, trace = leaper(1, 2, 8, 8, 1).costs, naive.Trace()
    prepared = preprocess(board, LkhParameters(), Context(trace=trace))
    _, _, last, *_ = trace.named("one_tree")[-1]
    assert prepared.pi == last and prepared.tree.w(last) < 0 and prepared.bound == 0
    assert not any(preprocess(board, LkhParameters(last_penalties=False), Context()).pi)


def test_under_the_last_penalties_a_trial_ends_as_soon_as_it_meets_the_bound():
    trace = naive.Trace()
    reference.solve(leaper(1, 2, 8, 8, 2), "lkh", trace=trace)
    assert [event[0] for event in trace[-2:]] == ["keep", "local_optimum"] and trace[-1][1] == 6400


@pytest.mark.parametrize("below", [1, 30])
def test_a_bound_on_alpha_gives_every_edge_below_it_and_no_other(below):
    p = LkhParameters(subgradient=False, max_candidates=30, alpha_below=below)
    tree, ranked = naive.OneTree(C), preprocess(POINTS.costs, p, Context()).candidates
    for i, row in enumerate(ranked):
        assert {j for j, _ in row} == {j for j in range(70) if j != i and tree.alpha(i, j) < below}


def test_the_best_close_up_of_a_chain_gains_more_than_its_first():
    def first_exchange(seed, close_up):
        trace, parameters = naive.Trace(), {"max_trials": 1, "close_up": close_up}
        reference.solve(POINTS, "lk", parameters, seed=seed, trace=trace)
        return trace.named("lk_exchange")[0]

    for seed in range(3):
        (short, less), (long, more) = first_exchange(seed, "first"), first_exchange(seed, "best")
        assert long[: len(short)] == short and more > less


def test_the_first_period_is_half_the_nodes_but_at_least_100():
    assert [first_period(n) for n in (5, 201, 202, 1001)] == [100, 100, 101, 500]


def test_the_defaults_are_those_of_the_paper():
    p = LkhParameters()
    assert (p.move_type, p.max_candidates, p.ascent_candidates) == (5, 5, 50)
    assert (p.candidates, p.subgradient, p.non_sequential) == ("alpha", True, True)
    assert (p.max_trials, p.initial_period, p.extra_pruning, p.precision) == (0, 0, False, 100)
    assert (p.patience, p.alpha_below, p.strict_pruning) == (1, 0, True)
    original = LkParameters()
    assert original.close_up == "best"
    assert original.neighbours == 5 and 2 <= original.reduction <= 5 and original.non_sequential


@pytest.mark.parametrize("algorithm", ["lkh", "lk", "3opt"])
def test_a_run_ends_at_its_target_and_starts_from_a_given_tour(algorithm):
    problem, start = reference.from_matrix(random_matrix(5, 30)), list(range(30))
    parameters = {"subgradient": False} if algorithm == "lkh" else {}
    trace = naive.Trace()
    reference.solve(problem, algorithm, parameters, target=10**6, initial=start, trace=trace)
    assert [values[-1] for values in trace.named("trial") + trace.named("lk_start")] == [start]
    assert algorithm != "3opt" or len(trace.named("lk_exchange")) == 1


def test_without_a_one_tree_the_first_trial_starts_from_the_nearest_neighbour_tour():
    ranked = [[(j, 0) for j in row] for row in naive.nearest(C, 5)]
    search = lkh_from(POINTS.costs, LkhParameters(max_trials=2), Preprocessed([0] * 70, ranked))
    trace = naive.Trace()
    search.run(Context(trace=trace))
    (_, first), (_, second) = trace.named("trial")
    assert first == naive.nearest_neighbour_tour(C, 0) != second and search.lower_bound is None


def test_the_preprocessing_leaves_half_of_a_time_limit_to_the_search():
    """The clock ticks once whenever it is read, and a 1-tree reads it for each node."""
    ticks = iter(range(10**6))
    budget = Budget(lambda: next(ticks), deadline=130)

    class Listed(MatrixCosts):
        def nearest(self, k, budget):
            return naive.nearest(C, k)

    hurried = preprocess(Listed(C[:]), LkhParameters(), Context(budget=budget))
    assert hurried.tree is None and not budget.spent()
    assert hurried.candidates == [[(j, 0) for j in row] for row in naive.nearest(C, 5)]
