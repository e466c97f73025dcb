"""LKH's parameter, penalty and candidate files. The figures for the cases are LKH's own."""

import json
import shutil
from pathlib import Path

import pytest

import reference
from reference.core.budget import Budget
from reference.core.costs import MatrixCosts
from reference.formats.lkh_files import candidate_lines, read_candidates
from reference.formats.text import load
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates
from reference.tsp.one_tree import Transformed
from reference.tsp.tuned_move import TunedMove
from reference.tsp.tuned_tour import TunedTour
from reference.tsp.working_tour import WorkingTour
from tests.support import CASES, INSTANCES, ROOT, random_matrix

STORED = ROOT / "tests/stored"
P12 = "PROBLEM_FILE = p12.tsp\nRUNS = 1\n"
A14 = "PROBLEM_FILE = a14.atsp\nRUNS = 1\n"
OLD_ORDER = "order of our first release"


@pytest.fixture
def solve(cli):
    """Runs a parameter file, or the text of one, among the cases: (result, warnings)."""
    shutil.copytree(CASES / "lkh", ".", dirs_exist_ok=True)

    def run(par, *flags):
        if not par.endswith(".par"):
            Path("run.par").write_text(par)
            par = "run.par"
        status, out, err = cli("solve", par, "--json", *flags)
        assert status == 0, err
        return json.loads(out), err

    return run


def searched_candidates(solve, text):
    solve(text + "MAX_TRIALS = 1\n", "--trace", "t.jsonl")
    events = map(json.loads, Path("t.jsonl").read_text().splitlines())
    (event,) = [event for event in events if event.get("event") == "candidates"]
    return next(value for value in event.values() if isinstance(value, list))


def write(name, lines):
    Path(name).write_text("\n".join(lines) + "\n")


def write_atsp(name, w):
    head = ["TYPE : ATSP", f"DIMENSION : {len(w)}", "EDGE_WEIGHT_SECTION"]
    write(name, head + [" ".join(map(str, row)) for row in w])


@pytest.mark.parametrize(
    "name, cost",
    [
        ("a14", 1797),
        ("two-candidate-files", 2731),
        ("trials-zero", 6007),
        ("pi-zero", 2731),
        ("candidates-zero", 2731),
        ("candidates-50", 2731),
        ("subgradient-n", 2731),
        ("symmetric", 2731),
        ("move6", 2731),
    ],
)
def test_a_case_gives_lkhs_cost_and_writes_nothing(solve, name, cost):
    before = set(Path().iterdir())
    result, warnings = solve(f"{name}.par")
    assert (result["cost"], warnings, set(Path().iterdir())) == (cost, "", before)


def test_the_alphas_that_lkh_wrote_for_an_atsp_are_right(solve, cli):
    stages = ["--penalties", "lkh.pi", "--candidates", "lkh.cand"]
    bound = solve("a14.par")[0]["lower_bound"]
    status, out, err = cli("verify", "a14.atsp", *stages, "--bound", bound)
    assert (status, err) == (0, "") and "87 values" in out and 1690 < bound < 1797
    assert cli("verify", "a14.atsp", *stages, "--bound", bound + 1)[0] == 1
    Path("lkh.cand").write_text(Path("lkh.cand").read_text().replace("28 403", "28 404"))
    status, out, _ = cli("verify", "a14.atsp", *stages)
    assert status == 1 and "alpha(1, 28) is 403, not 404" in out


def test_under_lkhs_penalties_we_write_lkhs_candidates(solve):
    solve(A14 + "PI_FILE = lkh.pi\nCANDIDATE_FILE = ours.cand\n")
    ours, theirs = (read_candidates(load(name), 28) for name in ("ours.cand", "lkh.cand"))
    for row, other in zip(ours, theirs):
        assert row[0] == other[0] and sorted(row[: len(other)]) == sorted(other)


@pytest.mark.parametrize("release, cost, bound", [(1, 1797, 1699), (2, 1806, 1674)])
def test_the_files_of_a_release_give_what_they_gave(solve, cli, release, cost, bound):
    pi, candidates = STORED / f"atsp-{release}.pi", STORED / f"atsp-{release}.cand"
    result, warnings = solve(A14 + f"PI_FILE = {pi}\nCANDIDATE_FILE = {candidates}\n")
    assert (result["cost"], result["lower_bound"], warnings.count(OLD_ORDER)) == (cost, bound, 2)
    status, _, err = cli("verify", "a14.atsp", "--penalties", pi, "--candidates", candidates)
    assert (status, err.count(OLD_ORDER)) == (0, 2)


@pytest.mark.parametrize("penalties", ["", "PI_FILE = lkh.pi\n", "PI_FILE = 0\n"])
def test_each_candidate_file_tells_its_own_order(solve, penalties):
    theirs = read_candidates(load("lkh.cand"), 28)
    write("bare.cand", candidate_lines([row[1:] for row in theirs], [-1] * 28))
    exchanged = [[(j + 14) % 28 for j, _ in row[1:]] for row in theirs[14:] + theirs[:14]]
    for name in ("lkh.cand", "bare.cand"):
        assert searched_candidates(solve, f"{A14}{penalties}CANDIDATE_FILE = {name}\n") == exchanged
    old = STORED / "atsp-1.cand"
    write("no-tree.cand", candidate_lines(read_candidates(load(old), 28), [-1] * 28))
    as_listed = [[j for j, _ in row] for row in read_candidates(load(old), 28)]
    for name in (old, "no-tree.cand"):
        assert searched_candidates(solve, f"{A14}{penalties}CANDIDATE_FILE = {name}\n") == as_listed


@pytest.mark.parametrize("seed, n", [(1, 3), (2, 5), (3, 9), (4, 15)])
def test_files_change_no_result_of_an_atsp(solve, cli, seed, n):
    write_atsp("a.atsp", random_matrix(seed, n, -20, 300, symmetric=False))
    plain = "PROBLEM_FILE = a.atsp\nRUNS = 1\nMAX_TRIALS = 2\n"
    staged = plain + "PI_FILE = a.pi\nCANDIDATE_FILE = a.cand\n"
    runs = [solve(plain), solve(staged), solve(staged)]
    assert len({(str(r["tour"]), r["lower_bound"], warnings) for r, warnings in runs}) == 1
    stages = ["--penalties", "a.pi", "--candidates", "a.cand", "--bound", runs[0][0]["lower_bound"]]
    assert cli("verify", "a.atsp", *stages)[::2] == (0, "")


def test_an_atsp_with_symmetric_costs_takes_lkhs_doubled_files(solve, cli):
    write_atsp("a.atsp", random_matrix(1, 6))
    write("a.pi", ["12", *(f"{v} 0" for v in range(1, 13)), "-1"])
    result, _ = solve("PROBLEM_FILE = a.atsp\nRUNS = 1\nPI_FILE = a.pi\n")
    assert result["cost"] == reference.solve(reference.read("a.atsp"), "exact").cost
    assert cli("verify", "a.atsp", "--penalties", "a.pi", "--bound", result["lower_bound"])[0] == 0


def test_candidate_files_are_united_and_trimmed(solve):
    write("part.cand", ["12", "1 0 2 7 5 2 9", "-1"])
    both = P12 + "CANDIDATE_FILE = part.cand\nCANDIDATE_FILE = ring.cand\n"
    assert searched_candidates(solve, both)[:2] == [[11, 1, 6], [2, 0]]
    assert searched_candidates(solve, both + "MAX_CANDIDATES = 1\n")[:2] == [[11], [2]]


def test_without_candidates_of_its_own_a_run_has_the_initial_tours_edges(solve):
    lists = searched_candidates(solve, P12 + "MAX_CANDIDATES 0\nINITIAL_TOUR_FILE identity.tour\n")
    assert list(map(set, lists)) == [{(v - 1) % 12, (v + 1) % 12} for v in range(12)]


@pytest.mark.parametrize("word", ["SYMMETRIC", "sym", "S"])
def test_symmetric_candidates(solve, word):
    own = searched_candidates(solve, P12 + "MAX_CANDIDATES = 3\n")
    text = P12 + f"MAX_CANDIDATES = 3 {word}\nCANDIDATE_FILE = new.cand\n"
    lists = searched_candidates(solve, text)
    assert lists != own and [row[:3] for row in lists] == own
    for i, row in enumerate(lists):
        assert sorted(row) == [j for j in range(12) if j in own[i] or i in own[j]]
    assert searched_candidates(solve, text) == lists  # now from the file


def test_there_are_many_ways_to_ask_for_no_ascent(solve):
    lines = ["PI_FILE = 0", "SUBGRADIENT = NO", "subgradient n", "INITIAL_PERIOD=0"]
    (bound,) = {solve(P12 + line)[0]["lower_bound"] for line in lines}
    assert bound < solve(P12 + "SUBGRADIENT = Y")[0]["lower_bound"]


@pytest.mark.parametrize("start", [P12, A14])
def test_no_trials_give_a_tour_that_is_not_improved(solve, start):
    assert solve(start + "MAX_TRIALS = 0", "--trace", "t.jsonl")[0]["tour"]
    assert "basic_move" not in Path("t.jsonl").read_text()


def test_a_flag_overrules_a_zero(solve):
    assert solve("trials-zero.par", "--set", "max_trials=0")[0]["cost"] == 2731


def test_stop_at_optimum(solve):
    assert solve(A14 + "OPTIMUM = 1900")[0]["stopped_by"] == "target"
    result, warnings = solve(A14 + "OPTIMUM = 1900\nSTOP_AT_OPTIMUM = NO")
    assert (result["stopped_by"], warnings) == ("completed", "")


@pytest.mark.parametrize(
    "value, name, warns",
    [
        ("run #1.tour", "run #1.tour", False),
        ("#1", "#1", False),
        ("a=b#c", "a=b#c", False),
        ("run # 1.tour", "run # 1.tour", True),
        ("best.tour # the best", "best.tour", True),
    ],
)
def test_a_hash_in_a_files_name(solve, value, name, warns):
    before = {*Path().iterdir(), Path("run.par")}
    _, warnings = solve(P12 + f"TOUR_FILE = {value}")
    assert set(Path().iterdir()) - before == {Path(name)} and bool(warnings) == warns


def test_a_hash_in_the_name_of_an_input(solve):
    solve("hash.par")
    assert solve(P12 + "MAX_TRIALS = 0\nINITIAL_TOUR_FILE = run #1.tour")[0]["cost"] == 2731
    assert "'p12.tsp' and a comment" in solve("PROBLEM_FILE = p12.tsp #small\nRUNS = 1")[1]


@pytest.mark.parametrize(
    "text, warning",
    [
        (P12 + "RUNS = 2", "run.par:2: ignoring this RUNS, since line 3"),
        (P12 + "EOF\nRUNS = 2", "run.par:4: ignoring RUNS, which stands after EOF"),
        (P12 + "SEED = 0", "run.par:3: SEED = 0"),
        (P12 + "MAX_CANDIDATES = 5 SYMMETRIC too", "ignoring 'too' after"),
        (P12 + "RUNS = 3\nTIME_LIMIT = 0", "all 3 runs together"),
        (P12 + "TIME_LIMIT = 0\nPI_FILE = new.pi", "PI_FILE was not written"),
    ],
)
def test_no_keyword_is_dropped_in_silence(solve, text, warning):
    assert warning in solve(text)[1]


def test_a_front_has_no_tour_file(solve):
    text = f"PROBLEM_FILE = {CASES / 'solutions/o.oplib'}\nRUNS = 1\nTOUR_FILE = t"
    assert "run.par:3: ignoring TOUR_FILE" in solve(text, "--algorithm", "exact")[1]


def test_a_file_of_glkh(solve):
    result, warnings = solve("glkh.par")
    assert "ignoring MAX_TRIALS" in warnings and "ignoring PI_FILE" in warnings
    assert result["cost"] == reference.solve(reference.read("g.gtsp"), "exact").cost


def test_comments_and_spellings(solve):
    small = INSTANCES / "uniform12.tsp"
    text = f"COMMENT: RUNS = 9\n#RUNS = 8\nproblem_file {small}\nRuns\t2#two\nSEED : 3\neof\nbye"
    result, warnings = solve(text)
    assert ([run["seed"] for run in result["runs"]], warnings) == ([3, 4], "")


@pytest.mark.parametrize(
    "lines, message",
    [
        ("MAX_CANDIDATES = 0", "3: MAX_CANDIDATES = 0 needs a CANDIDATE_FILE"),
        ("CANDIDATE_FILE = no.cand\nCANDIDATE_FILE = all.cand", "3: CANDIDATE_FILE 'no.cand' does"),
        ("SUBGRADIENT = maybe", "3: SUBGRADIENT must be YES or NO"),
        ("MOVE_TYPE = 1", "3: MOVE_TYPE must be at least 2"),
        ("MAX_TRIALS = 1.5", "3: MAX_TRIALS must be a whole number"),
        ("PRECISION = 99999999", "3: precision must be"),
        ("TOUR_FILE = # none", "3: TOUR_FILE has no value"),
    ],
)
def test_a_bad_value_is_refused(solve, cli, lines, message):
    Path("run.par").write_text(P12 + lines)
    status, _, err = cli("solve", "run.par")
    assert status == 2 and f"run.par:{message}" in err


@pytest.mark.parametrize("tuned", [True, False])
def test_a_search_among_many_candidates_gives_up_when_it_is_told_to(tuned):
    """Every chain has a gain, and none closes up with one, since node 0 is far away."""
    D = Transformed(MatrixCosts([[1] * 40 for _ in range(40)]), [10**6] + [0] * 39, 1)
    candidates = Candidates([[j for j in range(40) if j != i] for i in range(40)], D)
    budget = Budget(lambda: 0.0, None, lambda: True)
    kind, tour = (TunedMove, TunedTour) if tuned else (BasicMove, WorkingTour)
    move = kind(tour(list(range(40)), D, "array"), candidates, 5, budget=budget)
    assert not move.find(0, 1, 100) and move.best == []


def test_verify_says_why_it_does_not_check_the_penalties_of_a_path(cli):
    problem = CASES / "lkh" / "lkh-hpp-type.tsp"
    Path("path.par").write_text(f"PROBLEM_FILE = {problem}\nRUNS = 1\nPI_FILE = path.pi\n")
    assert cli("solve", "path.par")[0] == 0
    status, _, err = cli("verify", problem, "--penalties=path.pi")
    assert status == 2 and "for closed tours" in err
