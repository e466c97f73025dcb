"""The tuned twin for orienteering makes the moves of the plain form."""

import random
from dataclasses import replace

import pytest

import reference
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.parameters import first_defaults
from reference.grasp.method import Grasp, GraspParameters, GraspPrParameters
from reference.grasp.orienteering import OrienteeringProblem
from reference.grasp.parameters import RouteGraspPrParameters
from reference.grasp.protocol import Guide
from reference.grasp.tuned_routes import _TunedGrasp, _TunedProblem, tuned_grasp_routes
from tests.grasp.support import Recorder, plane, routes
from tests.grasp.test_orienteering import random_route
from tests.grasp.twins import NaiveRoutes
from tests.support import random_matrix


def test_the_twin_finds_the_same_candidates_and_the_same_best_move():
    """There are many ties, and some scores and some costs are negative."""
    for seed in range(300):
        rng = random.Random(seed)
        problem = routes(seed, n=10, end=seed % 2, limit=12 + seed % 12, scores=(-2, 4))
        if seed % 3 == 0:
            costs = MatrixCosts(random_matrix(seed, 10, -3, 12, symmetric=False))
            problem = replace(problem, costs=costs)
        plain = Grasp(OrienteeringProblem(problem), GraspParameters(), Context())
        tuned = _TunedGrasp(_TunedProblem(problem), GraspParameters(), Context())
        x = plain.problem.route(random_route(NaiveRoutes(problem), rng))
        assert tuned.problem.candidates(x) == plain.problem.candidates(x)
        guide = Guide([rng.randrange(3), rng.randrange(3)])
        for may_deteriorate in False, True:
            expected = plain._best_move(x, guide, may_deteriorate)
            assert tuned._best_move(x, guide, may_deteriorate) == expected


@pytest.mark.parametrize("strategy", ["pure", "sequential", "weighted"])
@pytest.mark.parametrize("weights", ["sweep", "each-step"])
def test_whole_runs_have_the_same_trace(strategy, weights):
    for problem in (
        reference.configure(plane(1, n=20, limit=220), visit_cost=0.5),
        routes(2, n=14, k=3, limit=14, end=0, scores=(-1, 7)),
    ):
        runs = []
        for tuned in False, True:
            p = RouteGraspPrParameters(strategy, iterations=8, weights=weights, tuned=tuned)
            recorder = Recorder()
            front = tuned_grasp_routes(problem, p, Context()).run(recorder.context())
            runs.append((front, recorder.events))
        assert runs[0] == runs[1] and recorder.named("local_move")


def test_the_first_release_can_be_had_back():
    old = RouteGraspPrParameters(**first_defaults(RouteGraspPrParameters))
    general = GraspPrParameters(improve_pairs=False, weights="sweep")
    assert vars(old) == {**vars(general), "tuned": True}
