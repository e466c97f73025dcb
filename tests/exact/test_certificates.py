import hashlib
import json
import random
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference.oracle._proofs import flaw
from tests.exact.cases import hard_problem, proved, small_problem
from tests.exact.test_branching import weaken
from tests.support import INSTANCES, ROOT, seeds

SMALL = INSTANCES / "uniform12.tsp"
STORED = ROOT / "tests/stored"
SAMPLE = (STORED / "certificate-1.jsonl").read_text().splitlines()
PROBLEM = reference.read(STORED / "certificate-1.tsp")


def passes(folder, lines, problem=PROBLEM, solution=STORED / "certificate-1.tour"):
    (folder / "c").write_text("".join(line + "\n" for line in lines))
    try:
        return reference.verify(problem, solution, certificate=folder / "c").passed
    except reference.InputError as error:
        assert error.line == 1
        return False


def resealed(lines):
    """What a forger would do: the same lines, with the hash that fits them."""
    digest = hashlib.sha256("".join(line + "\n" for line in lines[:-1]).encode()).hexdigest()
    return [*lines[:-1], json.dumps({**json.loads(lines[-1]), "sha256": digest})]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("certificates")


def test_the_stored_certificate_holds_and_has_every_kind_of_step(folder):
    assert passes(folder, SAMPLE) and passes(folder, resealed(SAMPLE))
    kinds = {json.loads(line)[0] for line in SAMPLE[1:-1]}
    assert kinds == {"with", "without", "blossom", "narrow", "close"}


@given(seeds)
def test_every_saved_certificate_holds_and_changes_no_answer(folder, seed):
    problem = small_problem(seed, most=7)
    result = reference.solve(problem, "exact", certificate=folder / "saved")
    assert result.tour == reference.solve(problem, "exact").tour
    report = reference.verify(problem, result, certificate=folder / "saved")
    assert report and report.checks[-1].name == "certificate"
    assert reference.verify(problem, None, certificate=folder / "saved").passed != result.feasible


@given(seeds)
def test_an_altered_certificate_fails(folder, seed):
    rng = random.Random(seed)
    text = "\n".join(SAMPLE)
    place = rng.randrange(len(text))
    other = rng.choice([c for c in '0123456789-,[]"x' if c != text[place]])
    assert not passes(folder, [text[:place] + other + text[place + 1 :]])
    assert not passes(folder, [text[:place]])


def test_a_certificate_that_is_cut_or_padded_fails_even_with_the_right_hash(folder):
    for kept in range(1, len(SAMPLE) - 1):
        assert not passes(folder, resealed(SAMPLE[:kept] + SAMPLE[-1:]))
    for place, line in enumerate(SAMPLE):
        if line.startswith(('["close', '["with')):
            assert not passes(folder, resealed(SAMPLE[:place] + SAMPLE[place + 1 :]))
    assert not passes(folder, resealed(SAMPLE[:-1] + SAMPLE[-2:]))


JUNK = st.recursive(
    st.sampled_from([None, True, 0.5, -1, 0, 1, 99, 10**70, "close", "with", "narrow", "blossom"]),
    lambda inner: st.lists(inner, max_size=5),
)


@given(JUNK, st.sampled_from(["", "[", "[" * 10**5, "{}", "NaN", "9" * 5000, '["close"]']))
def test_a_malformed_step_fails(folder, value, text):
    for line in (json.dumps(value), text):
        assert not passes(folder, resealed([SAMPLE[0], line, SAMPLE[-1]]))


@cache
def proofs():
    """Problems with their optima and proofs, in which all kinds of step are frequent."""
    problems = [hard_problem(seed) for seed in range(6)]
    problems += [small_problem(seed, 4, 7) for seed in range(30)]
    found = [(problem, *proved(problem, seed)) for seed, problem in enumerate(problems)]
    return [(problem, outcome.bound, steps) for problem, outcome, steps in found if outcome.tour]


def forged(steps, rng):
    """The steps with a few numbers changed, and perhaps with a step dropped or moved."""
    steps = json.loads(json.dumps(steps))
    for _ in range(rng.randint(0, 3)):
        step = rng.choice(steps)
        values = rng.choice([step, *(value for value in step if isinstance(value, list))])
        places = [k for k, value in enumerate(values) if isinstance(value, int)]
        if places:
            k = rng.choice(places)
            values[k] = rng.choice([-values[k], 0, values[k] + 1, values[k] - 1, 10 * values[k]])
    if rng.random() < 0.3:
        step = steps.pop(rng.randrange(len(steps)))
        if rng.random() < 0.5:
            steps.insert(rng.randint(0, len(steps)), step)
    return steps


def test_no_forgery_proves_what_is_false(monkeypatch):
    """The forger raises the limits too, or their check alone would stop the forgery."""
    weaken(monkeypatch)
    rng = random.Random(1)
    for problem, optimum, steps in proofs():
        raised = [(*step[:4], optimum + 1) if step[0] == "narrow" else step for step in steps]
        for _ in range(15):
            assert flaw(problem, optimum + 1, forged(raised, rng))


@pytest.mark.parametrize(
    "teeth, penalty",
    [([0, 1, 2, 3], 9), ([0, 1, 0, 1, 2, 3], 9), ([0, 1], -9)],
    ids=["even", "repeated", "negative"],
)
def test_a_false_blossom_is_refused(teeth, penalty):
    """The one tour of this ring costs 4, and each of these would prove that none costs under 5."""
    w = [[0, 1, None, 1], [1, 0, 1, None], [None, 1, 0, 1], [1, None, 1, 0]]
    handle = [1, 2] if penalty > 0 else [1, 3]
    steps = [("blossom", handle, teeth), ("close", 1, [0] * 4, [0, penalty])]
    assert "blossom" in flaw(reference.from_matrix(w), 5, steps)


def test_a_narrowing_must_keep_every_tour_that_is_shorter_than_the_solution():
    w = [[0, 1, 5, 1], [1, 0, 1, 5], [5, 1, 0, 1], [1, 5, 1, 0]]
    steps = [("narrow", 1, [0] * 4, [], 5), ("close", 1, [0] * 4, [])]
    assert "limit" in flaw(reference.from_matrix(w), 12, steps)


def test_a_borrowed_certificate_fails(folder):
    w = [list(row) for row in PROBLEM.costs.rows()]
    tour = reference.solve(PROBLEM, "exact").tour
    assert passes(folder, SAMPLE, reference.from_matrix(w), tour)
    assert not passes(folder, SAMPLE, PROBLEM, list(range(len(w))))
    assert not passes(folder, SAMPLE, reference.configure(PROBLEM, open=True), tour)
    assert not passes(folder, SAMPLE, reference.from_matrix(w, fixed_edges=[tour[:2]]), tour)

    # This tour costs what it did, but is no longer the best. The hashes are forged to fit.
    i, j = tour[0], tour[2]
    w[i][j] = w[j][i] = -1000
    other = reference.from_matrix(w)
    assert not passes(folder, SAMPLE, other, tour)
    reference.solve(other, "exact", certificate=folder / "own")
    header = (folder / "own").read_text().splitlines()[0]
    assert not passes(folder, resealed([header, *SAMPLE[1:]]), other, tour)


def test_the_commands(cli):
    solve = ["solve", SMALL, "--algorithm", "exact", "--open", "--start", 3]
    assert cli(*solve, "--output", "s.json", "--certificate", "c")[0] == 0
    status, out, _ = cli("verify", SMALL, "--solution", "s.json", "--certificate", "c")
    assert status == 0 and "certificate: it is optimal" in out

    cli("solve", SMALL, "--algorithm", "nn", "--open", "--start", 3, "--output", "poor.json")
    status, out, _ = cli("verify", SMALL, "--solution", "poor.json", "--certificate", "c")
    assert status == 1 and "another cost" in out
    assert cli("verify", SMALL, "--open", "--start", 3, "--certificate", "c")[0] == 1
    status, _, err = cli("verify", SMALL, "--solution", "s.json", "--certificate", "s.json")
    assert status == 2 and "s.json:1: expected" in err

    before = Path("c").read_bytes()
    status, _, err = cli(*solve, "--time-limit", 0, "--certificate", "c")
    assert status == 0 and "no certificate" in err and Path("c").read_bytes() == before


def test_the_commands_prove_that_there_is_no_tour(cli):
    Path("star.csv").write_text("0,1,1,1\n1,0,1,-\n1,1,0,-\n1,-,-,0\n")
    solve = ["solve", "star.csv", "--algorithm", "exact", "--output", "s.json"]
    assert cli(*solve, "--certificate", "c")[0] == 1
    for solution in ([], ["--solution", "s.json"]):
        status, out, _ = cli("verify", "star.csv", *solution, "--certificate", "c", "--json")
        assert status == 0 and json.loads(out)["checks"][0]["message"] == "there is no tour"
    assert cli("verify", "star.csv", "--open", "--certificate", "c")[0] == 1
