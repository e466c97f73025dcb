import reference
from reference.core.open_paths import Closed
from reference.oracle._proofs import flaw
from tests.exact.cases import proved, small_problem


def agrees_with_the_dynamic_programme(seed, fewest=1, most=9):
    problem = small_problem(seed, fewest, most)
    optimum = reference.solve(problem, "exact").cost
    outcome, steps = proved(problem, seed)
    assert outcome.is_proved
    if optimum is None:
        assert outcome.tour is None
    else:
        assert outcome.bound == optimum
        assert reference.verify(problem, Closed(problem).solution(outcome.tour), cost=optimum)
        assert flaw(problem, optimum + 1, steps) and flaw(problem, None, steps)
    assert flaw(problem, optimum, steps) is None
    return optimum, steps


def test_it_never_differs_from_the_dynamic_programme():
    found = [agrees_with_the_dynamic_programme(seed) for seed in range(200)]
    assert sum(optimum is None for optimum, _ in found) > 10
    assert {step[0] for _, steps in found for step in steps} >= {"with", "close", "narrow"}
