"""Solutions as other programs write them: each is read, and none is made valid by its reading."""

import json
import random
import warnings
from pathlib import Path

import pytest
from hypothesis import given, settings

import reference
from reference import InputError, InputWarning, configure, from_matrix, verify
from reference.formats.solutions import read_claims
from reference.formats.text import Source
from tests.support import CASES, length, random_matrix, seeds

SOLUTIONS = CASES / "solutions"
FIVE, SQUARE, CLUSTERS, SCORES = "five.tsp", "sq.tsp", "g.gtsp", "o.oplib"
SECTION = "TOUR_SECTION\n1 2 3 4 -1\nEOF\n"
NAMED = "name,x,y\nNew York,0,0\nb,30,0\nc,30,40\n(d),0,40\n"
OWN_NUMBERS = "id,x,y\n{},0,0\n{},30,0\n{},30,40\n{},0,40\n"


@pytest.fixture
def checked(cli):
    """The status, the report and the warnings. A problem is the name of a case, or a table."""

    def run(problem, text, *flags):
        path = SOLUTIONS / problem
        if "\n" in problem:
            path = Path("problem.csv")
            path.write_text(problem)
        Path("answer").write_text(text)
        status, out, err = cli("verify", path, "--solution=answer", "--json", "--no-gap", *flags)
        return status, json.loads(out or "null"), err

    return run


def case(name):
    return (SOLUTIONS / name).read_text()


@pytest.mark.parametrize(
    "problem, text, cost, reading",
    [
        (FIVE, case("five-concorde.sol"), 17, "a count and a list, nodes counted from 0"),
        (FIVE, case("five-zero-based.txt"), 17, "from 0"),
        (FIVE, case("five-start-repeated.txt"), 17, "the start repeated"),
        (SCORES, case("o.sol"), 5, "OPLib"),
        (FIVE, "5\n0\n1\n2\n4\n3\n", 17, "a count"),
        (FIVE, "5\n4\n1\n2\n3\n5\n", 17, "the start repeated"),
        (FIVE, "4\n3\n0\n1\n2\n", 17, "a list, nodes counted from 0"),
        (FIVE, "5\n4 1 2 3 5\n", 17, "a count"),
        (FIVE, "5 5\n0 1 3\n1 2 4\n2 4 3\n4 3 3\n3 0 4\n", 17, "edges"),
        (FIVE, "17 0\n0 1 2 4 3\n", 17, "its cost"),
        (FIVE, "0 1 2 4 3\n17\n", 17, "its cost"),
        (FIVE, "# length 17\n0.0e+00\n1.0e+00\n2.0e+00\n4.0e+00\n3.0e+00\n", 17, "from 0"),
        (FIVE, "array([0, 1, 2, 4, 3])", 17, "from 0"),
        (FIVE, "[np.int64(0), np.int64(1), np.int64(2), np.int64(4), np.int64(3)]", 17, "from 0"),
        (FIVE, "Best tour: 0 -> 1 -> 2 -> 4 -> 3 -> 0\nTotal distance: 17 km\n", 17, "labelled"),
        (FIVE, ",tour\n0,0\n1,1\n2,2\n3,4\n4,3\n", 17, "a table of stops"),
        (FIVE, "Path: five.tsp\nRoute for vehicle 0:\n 0 -> 1 -> 2 -> 4 -> 3\n", 17, "labelled"),
        (FIVE, ",0\n0,0\n1,1\n2,2\n3,4\n4,3\n", 17, "a table of stops"),
        (FIVE, '"","x"\n"1",1\n"2",2\n"3",3\n"4",5\n"5",4\n', 17, "a table of stops"),
        (FIVE, "tour\n1 2 3 5 4\n", 17, "a table of solutions"),
        (NAMED, 'name\n"New York"\nb\nc\n(d)\n', 140, "names"),
        (NAMED, "route\nNew York\nb\nc\n(d)\n", 140, "a table of stops"),
        (SCORES, '{"route": [0, 1, 0], "profit": 5, "cost": 60}', 5, "from 0"),
        (SCORES, "length,tour\n60,1 2 1\n", 5, "a table of solutions"),
        (SCORES, "score,cost,tour\n5,60,1 2 1\n", 5, "a table of solutions"),
        (SCORES, "cost,tour\n5,1 2 1\n", 5, "a table of solutions"),
        (CLUSTERS, "0 3 4 0", 143, "from 0"),
        (CLUSTERS, "3\n0 3 4 0", 143, "a count"),
        (CLUSTERS, "3\n143\n1\n4\n5\n", 143, "a weight"),
        (SCORES, "0 1 0", 5, "from 0"),
        (SCORES, "1\n2\n", 5, "the way back"),
        (SCORES, '{"route": [0, 1, 0], "score": 5, "cost": 60}', 5, "from 0"),
        (NAMED, "New York\nb\nc\n(d)\nNew York\n", 140, "names"),
        (NAMED, "(d), New York, b, c", 140, "names"),
        (NAMED, "['b', 'c', '(d)', 'New York']", 140, "names"),
        (NAMED, "Tour: b -> c -> (d) -> New York", 140, "names"),
        (NAMED, "[0, 1, 2, 3]", 140, "from 0"),
        (NAMED, "1 2 3 4", 140, "from 1"),
        (OWN_NUMBERS.format(0, 1, 2, 3), "1 2 3 4", 140, "from 1"),
        (OWN_NUMBERS.format(10, 30, 20, 40), "10 30 20 40 10", 140, "names"),
        (OWN_NUMBERS.format(10, 30, 20, 40), "4\n0 1 2 3", 140, "from 0"),
    ],
)
def test_what_has_one_reading_is_read(checked, cli, problem, text, cost, reading):
    status, report, err = checked(problem, text)
    assert (status, err, report["cost"]) == (0, "", cost) and reading in report["reading"]
    path = "problem.csv" if "\n" in problem else SOLUTIONS / problem
    status, _, err = cli("solve", path, "--initial=answer", "--set=effort=1")
    assert (status, err) == (0, "")


@pytest.mark.parametrize("name", ["concorde.sol", "zero-based.txt", "start-repeated.txt"])
def test_the_initial_tour_is_the_one_in_the_file(name):
    problem = reference.read(SOLUTIONS / FIVE)
    (claim,) = read_claims(Source(case(f"five-{name}")), problem).solutions
    assert claim.paths == [[0, 1, 2, 4, 3]]


@pytest.mark.parametrize(
    "problem, text, flags, message",
    [
        (SQUARE, case("two.tour"), [], "solution 2: there is no node '9'"),
        (SQUARE, case("comma.tour"), [], "stated [999], but it is [140]"),
        (SQUARE, SECTION + SECTION.replace("4", "3"), [], "solution 2: node 3 is repeated"),
        (SQUARE, "1 2 3 4 -1 1 2 3 -1", [], "solution 2: node 4 is not visited"),
        (SQUARE, "1 2 3 4\n1 2 2 4\n", [], "solution 2: node 2 is repeated"),
        (SQUARE, "[[1, 2, 3, 4], [1, 2, 4]]", [], "solution 2: node 3 is not visited"),
        (FIVE, "4\n0 1 2 3\n", [], "node 5 is not visited"),
        (FIVE, "5\n1 2 3 4\n", [], "node 5 is not visited"),
        (FIVE, "5\n1\n2\n5\n3\n4\n", [], "if line 1 holds the count"),
        (FIVE, "0 1 2 3 4 5", [], "there is no node"),
        (FIVE, "0 1 2 3 0", [], "node 5 is not visited"),
        (FIVE, "1 2 3 4 5 1 1", [], "node 1 is repeated"),
        (FIVE, "1 2 3 4 5 1", ["--open"], "node 1 is repeated"),
        (FIVE, "0 1 2 3 4", ["--first-node=1"], "there is no node '0'"),
        (FIVE, "5 5\n0 1 3\n1 2 4\n2 4 9\n4 3 3\n3 0 4\n", [], "(length, line 4)"),
        (CLUSTERS, "1 2 4", [], "feasible with nodes counted from 0; --first-node 0"),
        (CLUSTERS, case("glns-tour.txt").replace("143", "144"), [], "stated [144]"),
        (SCORES, "1 3", [], "over the limit"),
        (SCORES, "1 2", ["--end=4"], "it ends at 2"),
        (SCORES, case("o.sol").replace("SCORE : 5", "SCORE : 6"), [], "ROUTE_SCORE"),
        (SCORES, case("o.sol").replace("ROUTE_COST : 60", "ROUTE_COST : 30"), [], "ROUTE_COST"),
        (SCORES, case("o.sol").replace("NODES : 2", "NODES : 3"), [], "ROUTE_NODES"),
        (SQUARE, '{"tour": [1, 2, 3, 4], "cost": 140, "tourLength": 9}', [], "tourLength"),
        (SQUARE, "Tour: 1 2 3 4\nTour 2: 1 1 3 4\n", [], "solution 2: node 1 is repeated"),
        (SCORES, "Route: 1 2 1\nTotal reward collected: 6", [], "stated [6]"),
        (SQUARE, "Cost: 9\n1 2 3 4\n", [], "stated [9]"),
        (NAMED, "b\nc\n(d)\nNew York\nlength 9\n", [], "stated [9]"),
        (SQUARE, "([0, 1, 2, 3], 9)", [], "stated [9]"),
        (SQUARE, "tour,cost\n1 2 3 4,9\n", [], "stated [9]"),
        (SQUARE, "order,name,reached_at,leg\n1,1,0,30\n2,2,30,9\n3,3,,\n4,4,,", [], "leg, line 3"),
        (SQUARE, "name;reached_at\n1;0\n2;30\n3;70,5\n4;100\n", [], "reached_at, line 4"),
    ],
)
def test_what_is_wrong_fails(checked, problem, text, flags, message):
    status, report, _ = checked(problem, text, *flags)
    assert status == 1 and message in report["checks"][-1]["message"]


@pytest.mark.parametrize(
    "problem, text, cost, warning",
    [
        (CLUSTERS, "1 3 5", 157, "also feasible with nodes counted from 0"),
        (SQUARE, "TOUR_SECTION\n0 1 2 3 -1", 140, "read with nodes counted from 0"),
        (OWN_NUMBERS.format(1, 3, 2, 4), "1 2 3 4", 180, "also feasible with nodes counted from 1"),
        (OWN_NUMBERS.format(1, 2, 3, 5), "1 2 3 4", 140, "read with nodes counted from 1"),
        (SQUARE, "COMMENT : Length = long\n" + SECTION, 140, "answer:1: cannot read 'long'"),
        (SQUARE, "COMMENT : Length = 1.4.0\n" + SECTION, 140, "cannot read '1.4.0'"),
        (SQUARE, '{"tour": [1, 2, 3, 4], "length": "far"}', 140, "'length' is no number"),
        (SQUARE, "COMMENT : Length = 140, optimum = 9\n" + SECTION, 140, "the 9 in its optimum"),
        (SQUARE, "COMMENT : Optimal tour for sq (9)\n" + SECTION, 140, "the 9 in its COMMENT"),
        (SQUARE, "COMMENT : Optimal Solution: 9.00\n" + SECTION, 140, "the 9 in its COMMENT"),
        (SQUARE, SECTION + "1 1 2 3 -1\n", 140, "answer:4: the numbers after EOF"),
        (SQUARE, '{"tour": [1, 2, 3, 4], "route": [1, 1]}', 140, "its 'route' is not"),
        (SQUARE, "NAME : sq.7.tour\n" + SECTION, 140, "answer:1: the 7 in its NAME"),
        (SQUARE, "COMMENT: Cost 140\nTOUR_SECTION\n1 2 3 4 -1 1 3 2 4", None, "held to the first"),
        (SQUARE, "order,name\n1,1\n3,2\n2,3\n4,4\n", 140, "not by the column order"),
        (SCORES, case("o.sol").replace("LIMIT : 60", "LIMIT : 99"), 5, "COST_LIMIT of '99'"),
    ],
)
def test_what_is_in_doubt_gets_a_warning(checked, problem, text, cost, warning):
    status, report, err = checked(problem, text)
    assert (status, report["cost"]) == (0, cost) and warning in err


def test_the_flag_settles_the_numbering(checked):
    for first, cost in ((1, 157), (0, 181)):
        status, report, err = checked(CLUSTERS, "1 3 5", f"--first-node={first}")
        assert (status, report["cost"], err) == (0, cost, "")


def test_the_advised_flag_works_for_an_initial_tour(cli):
    Path("answer").write_text("1 2 4")
    solve = ["solve", SOLUTIONS / CLUSTERS, "--initial=answer"]
    status, _, err = cli(*solve)
    assert status == 2 and "--first-node 0 says so" in err
    assert cli(*solve, "--first-node=0")[::2] == (0, "")
    assert cli(*solve[:2], "--first-node=0")[::2] == (2, "error: --first-node needs --initial\n")
    message = verify(reference.read(SOLUTIONS / CLUSTERS), "answer").checks[0].message
    assert message.endswith("feasible with nodes counted from 0")


@pytest.mark.parametrize(
    "text",
    [
        SECTION + "Length = @",
        SECTION + "COMMENT : Length = @",
        "1 2 3 4 cost @",
        "Tour: [0, 1, 2, 3], cost: @",
        "Route #1: 1 2 3 4 (length @)\n7 7",
        "Tour 1: 1 2 3 4\nCost 140\nTour 2: 2 3 4 1\nCost @",
        "# Length = @\nnode\n1\n2\n3\n4",
        "Length: @\norder,name\n1,1\n2,2\n3,3\n4,4",
        "instance,seed,cost,tour\nsq,1,@,1 2 3 4",
        ',tour,length\n0,"[0, 1, 2, 3]",@',
        '{"best_tour": [1, 2, 3, 4], "best_length": @}',
    ],
)
def test_a_cost_is_checked_wherever_it_stands(checked, text):
    for cost, expected in (("140", 0), ("141", 1)):
        status, report, err = checked(SQUARE, text.replace("@", cost))
        assert (status, err, report["checks"][-1]["name"]) == (expected, "", "cost")


@pytest.mark.parametrize("text", ["tour,f1,f2\n1 2 3 4,140,@", "seed,z1,z2,tour\n1,140,@,1 2 3 4"])
def test_numbered_objectives_are_checked_wherever_they_stand(cli, text):
    for cost, expected in (("140", 0), ("141", 1)):
        Path("answer").write_text(text.replace("@", cost))
        assert cli("verify", *[SOLUTIONS / SQUARE] * 2, "--solution=answer")[0] == expected


def test_a_route_in_json_is_verified_when_it_is_compared(cli):
    Path("answer").write_text('{"route": [1, 1, 2, 3], "cost": 9}')
    status, _, err = cli("reproduce", "--compare", "answer", "--instance", SOLUTIONS / SQUARE)
    assert status == 1 and "node 1 is repeated" in err


def test_the_flags_bear_on_the_layout(checked, cli):
    status, report, _ = checked(SQUARE, "4 3\n0 1 30\n1 2 40\n2 3 30\n", "--open")
    assert (status, report["cost"]) == (0, 100)
    Path("edges.csv").write_text("from,to\n1,2\n2,3\n1,4\n4,3\n")
    Path("points.csv").write_text(OWN_NUMBERS.format(1, 2, 3, 4))
    for text in ("1 2 3\n1 4 3\n", "[[1, 2, 3], [1, 4, 3]]"):
        Path("answer").write_text(text)
        flags = ["--paths=2", "--start=1", "--end=3", "--solution=answer"]
        assert cli("verify", "points.csv", "edges.csv", *flags)[::2] == (0, "")


def test_the_cost_that_glns_states_is_checked(checked):
    status, report, err = checked(CLUSTERS, case("glns-tour.txt"))
    assert (status, err, report["cost"]) == (0, "", 40 + 32 + 71)
    assert [check["name"] for check in report["checks"]] == ["feasible", "cost"]


@pytest.mark.parametrize(
    "header",
    [
        "COMMENT : Length = {}",
        "COMMENT : Length={}, found by X in 3 runs",
        "COMMENT : Length {}.",
        "COMMENT: tour length is {}km; lower bound = 3",
        "COMMENT : Initial cost = 7, final cost: {}.0 (0.2 s)",
        "COMMENT : Cost = 0_{}",
        "COMMENT : Length (km): {}",
        "COMMENT : Optimum tour for sq.tsp (Length {})",
        "COMMENT : Length = 140\nCOMMENT : Cost = {}",
        "COMMENT : Length of the tour: {}",
        "COMMENT : Length of the shortest tour = {}",
        "COMMENT : Length of optimal tour: {}",
        "COMMENT : Length (EUC_2D) = {}",
        "COMMENT : Length ({})",
        "COMMENT : Length -> {}",
        "COMMENT : costs - {}",
        "TOUR_LENGTH : {}",
        "# objective value = {}",
    ],
)
def test_a_cost_is_checked_in_any_usual_spelling(checked, header):
    for cost, expected in ((140, 0), (141, 1)):
        status, report, err = checked(SQUARE, header.format(cost) + "\n" + SECTION)
        assert (status, err, report["checks"][-1]["name"]) == (expected, "", "cost")


@pytest.mark.parametrize(
    "problem, text, message",
    [
        (CLUSTERS, case("glns-tour.txt").replace("143", "low"), "answer:7: expected a number"),
        (SQUARE, "order,name,reached_at,leg\n1,1,0,far\n", "answer:2: expected a number"),
        (SQUARE, '{"tour": [1, 2, 3, 4], "cost": "far"}', "must be a number"),
        (SQUARE, "[1, 2, 3, 4", "malformed JSON"),
        (SQUARE, "4 4\n0 1 30\n2 3 30\n1 2 40\n3 0 40", "answer:3: the edge begins at 2"),
        (SQUARE, case("sq.tsp"), "without a TOUR_SECTION"),
    ],
)
def test_what_cannot_be_read_is_refused(checked, problem, text, message):
    status, _, err = checked(problem, text)
    assert status == 2 and message in err


def test_one_length_for_two_objectives_may_be_a_weighted_sum(cli):
    files = [SOLUTIONS / SQUARE] * 2
    for cost, is_told in ((140, False), (280, True)):
        Path("answer").write_text(f"COMMENT : Length = {cost}\n{SECTION}")
        status, _, err = cli("verify", *files, "--solution=answer")
        assert (status, "is not the cost" in err) == (0, is_told)
        assert cli("reproduce", "--compare", "answer", "--instance", *files)[0] == 0


def test_the_search_starts_from_the_first_of_several_tours(cli):
    status, _, err = cli("solve", SOLUTIONS / SQUARE, "--initial", SOLUTIONS / "two.tour")
    assert status == 0 and "it holds 2 tours" in err


def test_the_files_of_other_solvers_are_compared(cli):
    for problem, name, row in (
        (CLUSTERS, "glns-tour.txt", ",143,"),
        (SCORES, "o.sol", "o,o,1,1.0"),
    ):
        files = ["--compare", SOLUTIONS / name, "--instance", SOLUTIONS / problem]
        status, out, err = cli("reproduce", *files, "--format=csv")
        assert (status, err) == (0, "") and row in out


def test_bare_numbers_are_compared_as_they_are_verified(cli):
    Path("edges.sol").write_text("5 5\n0 1 3\n1 2 4\n2 4 3\n4 3 3\n3 0 4\n")
    Path("short.sol").write_text("4\n0 1 2 3\n")
    files = ["--compare", "edges.sol", "short.sol", "--instance", SOLUTIONS / FIVE]
    status, out, err = cli("reproduce", *files, "--format=csv")
    assert status == 1 and ",17," in out and "short.sol: invalid answer: node 5" in err


def layouts(numbers):
    words = list(map(str, numbers))
    wrapped = "\n".join(" ".join(words[k : k + 3]) for k in range(0, len(words), 3))
    yield from (separator.join(words) for separator in (" ", "\n", ",", ", ", " -> ", "-", "\t"))
    yield from (wrapped, f"{len(words)}\n{wrapped}", f"TOUR_SECTION\n{wrapped}\n-1\nEOF")
    yield from (str(numbers), str(tuple(numbers)), f"[{wrapped}]", f"Tour : {numbers}")
    yield json.dumps({"tour": numbers})


@settings(max_examples=60)
@given(seeds)
def test_a_tour_passes_in_every_layout_and_a_damaged_one_in_none(seed):
    rng = random.Random(seed)
    n = rng.randint(4, 9)
    w = random_matrix(seed, n, 20, 99, symmetric=False)
    names = rng.choice([None, range(1, n + 1), [f"v{v}" for v in range(n)]])
    is_open = rng.random() < 0.3
    problem = configure(from_matrix(w, names=names), open=is_open)
    tour = rng.sample(range(n), n)
    first = rng.randint(0, 1)
    k = rng.randrange(1, n - 1)
    others = tour[1:k] + tour[k + 1 :]
    damaged = [
        tour[:k] + tour[k + 1 :],
        [*tour[:k], rng.choice(others), *tour[k + 1 :]],
        [*tour[:k], rng.choice(others), *tour[k:]],
    ]
    back = tour[:1] if rng.random() < 0.5 and not is_open else []

    def report_of(text):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            return verify(problem, read_claims(Source(text), problem))

    for text in layouts([v + first for v in tour + back]):
        assert report_of(text).objectives == [(length(w, tour, not is_open),)], text
    for nodes in damaged:
        for text in layouts([v + first for v in nodes + back]):
            assert not report_of(text), text


@given(seeds)
def test_no_text_breaks_the_readers(seed):
    rng = random.Random(seed)
    pieces = [*"012345[](){},:#/b", "-1", "1.5", "nan", "1e999", "EOF", "tour", "name", "leg"]
    pieces += ["\n"] * 6 + ["TOUR_SECTION", "Tour :", "COMMENT : Length =", '"tour"', "ROUTE_NODES"]
    square = reference.read(SOLUTIONS / SQUARE)
    problems = [reference.read(SOLUTIONS / name) for name in (CLUSTERS, SCORES)]
    problems += [square, reference.combine(square, square), configure(square, paths=2)]
    for _ in range(30):
        problem = rng.choice(problems)
        text = " ".join(rng.choices(rng.sample(pieces, 6), k=rng.randint(1, 9)))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            try:
                assert verify(problem, read_claims(Source(text), problem)).checks
            except InputError as error:
                assert error.line, text


def test_the_costs_in_tsplibs_own_tours_are_confirmed(data):
    for name in ("ch130", "eil101", "pr76", "ulysses16"):
        folder = data / "tsplib" / "tsp"
        report = verify(reference.read(folder / f"{name}.tsp"), folder / f"{name}.opt.tour")
        assert report and report.checks[-1].name == "cost"
