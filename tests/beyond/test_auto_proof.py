"""`auto` under a time limit proves what it can, and says "optimal" only then."""

from itertools import count

import pytest

from reference import from_matrix, from_points, solve, verify
from reference.beyond import _proving
from reference.beyond._proving import TourParameters, auto_with_proof
from reference.core.budget import Budget
from reference.core.context import Context, Search
from reference.core.parameters import first_defaults
from reference.exact._branching import Outcome
from tests.exact.cases import small_problem
from tests.support import random_matrix, random_points

HOUR = 3600
# The ascent of `auto` leaves a gap here, so only a proof can end the search.
WITH_GAP = from_points(random_points(6, 20), metric="EUC_2D")


def ticking(ticks):
    """A context whose time runs out after its clock has been read so often."""
    return Context(budget=Budget(count().__next__, ticks))


def test_it_stops_at_the_optimum_of_the_dynamic_programme():
    without_a_tour = 0
    for seed in range(8):
        problem = small_problem(seed, 13, 13)
        optimum = solve(problem, "exact").cost
        result = solve(problem, time_limit=HOUR)
        assert result.cost == result.lower_bound == optimum
        if optimum is None:
            assert "ruled one out" in result.message
            without_a_tour += 1
        else:
            assert result.stopped_by == "optimal" and verify(problem, result)
    assert without_a_tour


def test_all_runs_and_processes_share_one_proof():
    untimed = solve(WITH_GAP)
    result = solve(WITH_GAP, time_limit=HOUR, runs=3, jobs=2)
    assert untimed.stopped_by == "completed" and untimed.lower_bound < result.lower_bound
    assert result.stopped_by == "optimal" and [run.cost for run in result.runs] == [result.cost] * 3


def test_the_bound_is_heard_before_the_search_and_an_interrupt_is_no_proof():
    heard = []
    result = solve(
        WITH_GAP,
        time_limit=HOUR,
        listener=lambda *report: heard.append(report),
        stop=lambda: ("phase", "proof") in heard,
    )
    assert result.stopped_by == "interrupt" and result.lower_bound < result.cost
    assert heard.index(("bound", result.lower_bound)) < heard.index(("phase", "crossover"))


def test_a_shorter_tour_of_the_proof_is_the_result(monkeypatch):
    problem = from_matrix(random_matrix(1, 10))
    monkeypatch.setattr(_proving, "auto_tsp", lambda *_: Search(lambda context: list(range(10))))
    result = solve(problem, time_limit=HOUR)
    assert (result.stopped_by, result.cost) == ("optimal", solve(problem, "exact").cost)


@pytest.mark.parametrize("rise", [-1, 1])
def test_an_unfinished_proof_leaves_time_to_search_and_the_higher_bound(monkeypatch, rise):
    own = solve(WITH_GAP)

    def unfinished(problem, tour, context, assignment):
        while not context.budget.spent():
            pass
        return Outcome(tour, own.lower_bound + rise, is_proved=False)

    monkeypatch.setattr(_proving, "branch_and_bound", unfinished)
    context = ticking(9000)
    search = auto_with_proof(WITH_GAP, TourParameters(), context)
    assert context.budget.cut and not context.budget.spent() and not search.is_proved
    assert search.lower_bound == own.lower_bound + max(0, rise)
    assert WITH_GAP.costs.tour_cost(search.run(context)) <= own.cost and context.budget.spent()


def test_there_is_no_proof_unless_the_search_has_time_to_spare(monkeypatch):
    monkeypatch.setattr(_proving, "branch_and_bound", None)
    old = TourParameters(**first_defaults(TourParameters))
    for parameters, context in [
        (TourParameters(), Context()),
        (TourParameters(), ticking(1000)),
        (TourParameters(effort=100), ticking(10**9)),
        (old, ticking(10**9)),
    ]:
        assert not auto_with_proof(WITH_GAP, parameters, context).is_proved
    assert solve(WITH_GAP, time_limit=HOUR, target=10**6).stopped_by == "target"
