"""Whatever we write, we read back: the same solutions, without a warning, and to start from."""

import tempfile
import warnings
from pathlib import Path

import pytest
from hypothesis import given, settings

import reference
from reference import InputWarning, verify, write
from reference._api.planning import checked_initial
from reference.formats.solutions import read_claims
from reference.formats.text import load
from tests.support import CASES, seeds
from tests.test_round_trips import KINDS, case_of, solved_or_refused


def solutions_of(result):
    if result.tour is not None:
        return [[result.tour]]
    return [list(map(list, point.paths or [point.tour])) for point in result.front]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(seed=seeds)
def test_every_output_of_every_problem_is_read_back(kind, seed):
    case = case_of(kind, seed)
    with tempfile.TemporaryDirectory() as folder:
        result = solved_or_refused(case, reference.read(*case.saved_in(folder)))
        if result is None or not result.feasible:
            return
        for name in ("out.json", "out.csv", "out.tour", "out.sol", "out"):
            path = Path(folder, name)
            write(result, path)
            with warnings.catch_warnings():
                warnings.simplefilter("error", InputWarning)
                claims = read_claims(load(path), result.problem)
                report = verify(result.problem, path)
            assert [claim.paths for claim in claims.solutions] == solutions_of(result)
            assert report and report.checks[-1].name == "cost"
            if result.tour is not None:
                assert checked_initial(result.problem, claims.solutions[0].paths[0]) == result.tour


def test_a_route_with_one_score_is_a_tour_file_with_its_options(cli):
    problem = CASES / "solutions" / "o.oplib"
    assert cli("solve", problem, "--algorithm=exact", "--output=o.tour")[0] == 0
    assert [path.name for path in Path().iterdir()] == ["o.tour"]
    status, out, err = cli("verify", problem, "--solution=o.tour")
    assert (status, err) == (0, "") and "cost = 5" in out

    cli("solve", problem, "--algorithm=exact", "--output=o.tour", "--end=4", "--max-length=100")
    status, out, _ = cli("verify", problem, "--solution=o.tour")
    assert status == 0 and "cost = 13" in out


def test_a_route_that_was_written_as_a_front_still_opens(cli):
    Path("o.tour").write_text("5\n")
    Path("o.tour.tours").write_text("objective_1,tour\n5,1 2 1\n")
    status, out, err = cli("verify", CASES / "solutions" / "o.oplib", "--solution=o.tour")
    assert (status, err) == (0, "") and "cost = 5" in out


def test_points_without_their_tours_are_told_so(cli):
    square = CASES / "solutions" / "sq.tsp"
    Path("front.txt").write_text("140 140\n")
    status, out, _ = cli("verify", square, square, "--solution=front.txt")
    assert status == 1 and "its tours belong in front.txt.tours" in out
