"""Phase one with proofs, against the hull of all tours."""

import json
import random
from dataclasses import fields
from itertools import combinations, permutations

import pytest

import reference
from reference import InputError, combine, from_matrix, solve, verify
from reference.catalog import ALGORITHMS
from reference.core.context import Context
from reference.experiments.two_phase import _corners
from reference.motsp import two_phase
from reference.motsp._supported import prove_supported
from reference.motsp.instance import Instance
from reference.pareto.nd_tree import new_archive
from tests.support import INSTANCES, minimal, random_matrix

ONLY_PHASE_ONE = {"iterations": 0, "prove": True}
TWO_PHASES = [row for row in ALGORITHMS if "dichotomic" in row.modules]


def corners_of(points):
    """The nondominated points that are strictly below every line between two others."""
    front = minimal(points)
    return [
        (x, y)
        for x, y in front
        if all(
            (y - b) * (c - a) < (d - b) * (x - a)
            for (a, b), (c, d) in combinations(front, 2)
            if a < x < c
        )
    ]


def small_case(seed, most=7):
    """A problem with ties, unlike scales, missing edges or given ends, and all of its points."""
    rng = random.Random(seed)
    n = rng.randint(2, most)
    ranges = [(0, 1), (0, 3), (-5, 5), (0, 100), (0, 10**9)]
    ws = [random_matrix(2 * seed + k, n, *rng.choice(ranges)) for k in (0, 1)]
    for _ in range(rng.choice([0, 0, n])):
        w, (i, j) = rng.choice(ws), rng.sample(range(n), 2)
        w[i][j] = w[j][i] = None
    is_open = rng.random() < 0.4
    start, end = [rng.choice([None, v]) if is_open else None for v in (0, n - 1)]
    points = set()
    for tour in permutations(range(n)):
        if (is_open or tour[0] == 0) and start in (None, tour[0]) and end in (None, tour[-1]):
            legs = [[w[tour[i - 1]][tour[i]] for i in range(is_open, n)] for w in ws]
            if None not in legs[0] + legs[1]:
                points.add((sum(legs[0]), sum(legs[1])))
    problem = combine(*map(from_matrix, ws))
    return reference.configure(problem, open=is_open, start=start, end=end), points


def one_poor_tour(sums, trials, context):
    NS = new_archive(2)
    tour = list(range(sums.instance.n))
    sums.instance.store(NS, sums.instance.z(tour), tour, context)
    return NS


def finds_every_corner(seed, most=7):
    problem, points = small_case(seed, most)
    result = solve(problem, "memox", ONLY_PHASE_ONE)
    corners = corners_of(points)
    assert result.supported_proved and (not points or verify(problem, result))
    assert corners_of(point.objectives for point in result.front) == corners
    assert not points or _corners(minimal(points)) == corners
    return len(corners)


@pytest.mark.parametrize("start, seeds", [(one_poor_tour, 100), (two_phase.phase_one, 15)])
def test_every_corner_is_found(monkeypatch, start, seeds):
    monkeypatch.setattr(two_phase, "phase_one", start)
    assert max(map(finds_every_corner, range(seeds))) > 3


def test_it_needs_no_tour_to_start_from():
    problem = combine(*(from_matrix(random_matrix(k, 8, 0, 9)) for k in (1, 2)))
    NS = new_archive(2)
    assert prove_supported(problem, Instance.of(problem, Context()), NS, Context())
    exact = [point.objectives for point in solve(problem, "exact").front]
    assert corners_of(member.objectives for member in NS) == corners_of(exact)


@pytest.mark.parametrize("row", TWO_PHASES, ids=lambda row: row.name)
def test_each_algorithm_has_it_as_its_last_parameter_and_off(row):
    assert fields(row.parameters)[-1].name == "prove"
    problem = combine(*(from_matrix(random_matrix(k, 6)) for k in (1, 2)))
    short = {"iterations": 3} if row.name == "memox" else {}
    assert solve(problem, row.name, short).supported_proved is None
    result = solve(problem, row.name, {**short, "prove": True}, runs=2)
    exact = [point.objectives for point in solve(problem, "exact").front]
    assert result.supported_proved
    assert corners_of(point.objectives for point in result.front) == corners_of(exact)


def test_a_proof_that_is_cut_short_says_so(cli):
    files = INSTANCES / "uniform100.tsp", INSTANCES / "uniform100b.tsp"
    asked = ["solve", *files, "--algorithm", "pls2", "--set", "prove=true", "--time-limit", 0]
    result = json.loads(cli(*asked, "--json")[1])
    assert result["supported_proved"] is False and result["front"]
    assert "not proved" in cli(*asked)[1]


def test_an_interrupt_in_the_last_proof_is_no_proof():
    problem = combine(*(from_matrix(random_matrix(k, 8)) for k in (1, 2)))
    phases = []
    assert solve(problem, "memox", ONLY_PHASE_ONE, listener=lambda _, value: phases.append(value))
    last = [phase for phase in phases if "gap" in str(phase)][-1]
    heard = {}
    result = solve(
        problem,
        "memox",
        ONLY_PHASE_ONE,
        listener=heard.__setitem__,
        stop=lambda: heard.get("phase") == last,
    )
    assert result.supported_proved is False


def test_more_objectives_are_refused():
    problem = combine(*(from_matrix(random_matrix(k, 6)) for k in (1, 2, 3)))
    with pytest.raises(InputError, match="prove is for two objectives, not 3"):
        solve(problem, "pls2", {"prove": True})
