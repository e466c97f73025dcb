"""Whole runs: each algorithm is its two phases, and each phase does its part."""

from functools import partial
from itertools import count

import pytest

import reference
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.motsp.two_phase import (
    MemoxParameters,
    MlkParameters,
    PhaseOneParameters,
    PlsParameters,
    RelinkParameters,
    di_lk_a,
    di_lk_p,
    pls,
    pls2,
    relink,
    two_phase_memox,
    two_phases,
    twoppls,
)
from tests.motsp.naive import Twin, euclidean, objectives, problem_of, recording, two_exchanges

ALGORITHMS = ["twoppls", "pls2", "di-lk-a", "di-lk-p", "pls", "memox", "relink"]
QUICK = {"memox": {"iterations": 2}}

# An algorithm, its parameters, and what its twin does after phase one.
SECOND_PHASES = {
    "twoppls": (twoppls, PhaseOneParameters(1), lambda twin: twin.angel(two_exchanges)),
    "pls2": (pls2, PhaseOneParameters(1), lambda twin: twin.paquete(two_exchanges)),
    "di-lk-a": (di_lk_a, MlkParameters(1), lambda twin: twin.angel(twin.mlk)),
    "di-lk-p": (
        di_lk_p,
        MlkParameters(1, alpha=3, both_ends=True),
        lambda twin: twin.paquete(partial(twin.mlk, alpha=3, both_ends=True)),
    ),
    "memox": (two_phase_memox, MemoxParameters(2, 15, 30), lambda twin: twin.memox(15, 30)),
    "relink": (relink, RelinkParameters(1), Twin.relink),
    "relink and pls": (
        relink,
        RelinkParameters(1, pls=True),
        lambda twin: (twin.relink(), twin.paquete(two_exchanges)),
    ),
}


def run(algorithm, W, parameters, context):
    return algorithm(problem_of(W), parameters, context).run(context)


@pytest.mark.parametrize("name", SECOND_PHASES)
@pytest.mark.parametrize("W", [euclidean(2, 11), objectives(1, 7, 3, 9)], ids=["two", "three"])
def test_a_run_has_the_trace_of_its_twin_and_phase_two_adds_points(name, W):
    algorithm, parameters, phase_two = SECOND_PHASES[name]
    twin = Twin(W)
    twin.phase_one(parameters.max_trials)
    after_phase_one = set(twin.NS)
    phase_two(twin)
    assert set(twin.NS) - after_phase_one

    context = recording()
    twin.check(context, run(algorithm, W, parameters, context))


@pytest.mark.parametrize("scheme", ["paquete", "angel"])
@pytest.mark.parametrize("neighbourhood", ["2opt", "mlk"])
@pytest.mark.parametrize("initial", [None, [3, 1, 4, 0, 5, 2, 6, 8, 7]])
def test_pls_searches_from_one_tour(scheme, neighbourhood, initial):
    W = objectives(4, 9)
    twin = Twin(W)
    twin.offer(initial or twin.rng.permutation(9))
    neighbours = {"2opt": two_exchanges, "mlk": partial(twin.mlk, prose=True)}[neighbourhood]
    getattr(twin, scheme)(neighbours)

    context = recording(initial=initial)
    parameters = PlsParameters(prose=True, neighbourhood=neighbourhood, scheme=scheme)
    twin.check(context, run(pls, W, parameters, context))


def test_the_defaults_are_those_that_the_docs_state():
    assert MlkParameters() == MlkParameters(max_trials=5, alpha=2, both_ends=False, prose=False)
    assert PlsParameters() == PlsParameters(neighbourhood="2opt", scheme="paquete")
    assert MemoxParameters() == MemoxParameters(iterations=2000, perturbation=5)
    assert RelinkParameters() == RelinkParameters(pls=False)


@pytest.mark.parametrize(
    "algorithm, name, low, high",
    [
        ("di-lk-a", "alpha", 1, 50),
        ("memox", "perturbation", 0, 100),
        ("pls2", "max_trials", 1, 10**9),
    ],
)
def test_a_parameter_is_held_to_its_range(algorithm, name, low, high):
    with pytest.raises(reference.InputError, match=f"from {low} to {high},"):
        reference.solve(problem_of(objectives(1, 4)), algorithm, {name: high + 1})


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("n, p", [(1, 2), (2, 2), (3, 3), (4, 4)])
def test_fronts_of_tiny_instances_are_true_and_nondominated(algorithm, n, p):
    problem = problem_of(objectives(n, n, p))
    result = reference.solve(problem, algorithm, QUICK.get(algorithm))
    assert result.front and reference.verify(problem, result, checks=["nondominated"])


@pytest.mark.parametrize("n, explores", [(3, False), (4, True)])
def test_phase_two_runs_as_soon_as_there_are_two_tours(n, explores):
    context = recording()
    run(pls2, objectives(1, n), PhaseOneParameters(), context)
    assert any(event[0] == "explore" for event in context.trace) == explores


@pytest.mark.parametrize(
    "algorithm, parameters, expected",
    [
        (pls2, PhaseOneParameters(), ["phase one", "phase two"]),
        (pls, PlsParameters(), ["local search"]),
    ],
)
def test_a_listener_hears_each_phase(algorithm, parameters, expected):
    heard = []
    context = Context(listener=lambda *news: heard.append(news))
    run(algorithm, objectives(1, 5), parameters, context)
    assert [value for key, value in heard if key == "phase"] == expected


def test_phase_one_gets_half_of_the_time_and_its_front_outlives_a_phase_two_cut_short():
    clock = count()
    began = []

    def phase_two(sums, NS, context):
        began.append(next(clock))
        raise OutOfTime

    search = two_phases(problem_of(euclidean(1, 20)), PhaseOneParameters(), Context(), phase_two)
    front = search.run(Context(budget=Budget(clock=lambda: next(clock), deadline=400)))
    assert 200 <= began[0] < 220 and len(front) >= 3
