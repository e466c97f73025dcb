"""Tables as people have them are read rightly, or with a warning, or are refused with a cause."""

import io
import random
import re
import warnings
from math import dist, inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference import InputError
from reference.core import limits
from tests.formats import layouts
from tests.support import CASES, all_tours, length, random_matrix, seeds, shortest_tour

TABLES = CASES / "tables"
SQUARE = "0,0\n3,0\n3,4\n0,4\n"


def read(*files, **options):
    """The problem, and all warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        files = [io.StringIO(file) if isinstance(file, str) else file for file in files]
        problem = reference.read(*files, **options)
    return problem, "\n".join(str(warning.message) for warning in caught)


def check(problem, said, cost, warning):
    assert reference.solve(problem, "exact").cost == pytest.approx(cost, abs=0.005)
    assert re.search(warning, said) if warning else said == ""


FIVE_POINTS = 3 + 4 + 2.5 + 2.5 + 4


@pytest.mark.parametrize(
    "files, cost, warning",
    [
        ("pandas-default-header-points.csv", FIVE_POINTS, "read as a header.*--no-header"),
        ("count-and-dimension-line-points.txt", FIVE_POINTS, "rows and columns.*--no-header"),
        ("pandas-ids.csv", 140, ""),
        ("savetxt-commented-latlon-header.csv", 4855.89, ""),
        ("hash-name.csv", 14, "read as a name"),
        ("group-column-drops-stops.csv", 4855.89, "--columns cluster=group"),
        ("matrix-decimal-penalty.csv", 0.6, ""),
        ("directed-edges-points.csv directed-edges.csv", 11, ""),
        ("matrix-lower-triangle-zeros.csv", 4, "half a matrix.*--undirected"),
        ("matrix-lower-triangle-blank.csv", 18, ""),
        ("count-line-points.txt", FIVE_POINTS, ""),
        ("pandas-default-header-and-index-points.csv", FIVE_POINTS, ""),
        ("neural-dataset-line.txt", FIVE_POINTS, ""),
        ("count-line-matrix.txt", 18, ""),
        ("r-write-csv-matrix.csv", 18, ""),
        ("pairwise-distance-list.csv", 18, ""),
        ("routing-table.json", 18, ""),
        ("matrix-NA-diagonal.csv", 18, ""),
        ("matrix-NA-unreachable.csv", 18, ""),
        ("matrix-int64max-forbidden.csv", 18, ""),
        ("prefixed-latlon-headers.csv", 4855.89, ""),
        ("repeated-city-name-unique-id.csv", 4855.89, ""),
        ("unused-weight-and-cost-columns.csv", 4855.89, ""),
        ("title-name.csv", 14, ""),
    ],
)
def test_files_that_people_had(files, cost, warning):
    check(*read(*(TABLES / name for name in files.split())), cost, warning)


def test_a_label_that_does_not_match_is_named():
    with pytest.raises(InputError, match=r"csv:4: the row 'C\.' .* the column 'C'"):
        read(TABLES / "label-typo.csv")


@pytest.mark.parametrize(
    "file, cause",
    [
        (TABLES / "matrix-unreachable-stop.csv", "node d has no edge"),
        (",a,b,c\na,0,1,-\nb,1,0,-\nc,1,1,0\n", "no edge leads to node c"),
        ("u,v\na,b\nb,c\nc,a\nc,d\n", "node d has only one neighbour"),
        ("u,v\na,b\nb,c\nc,a\nd,e\ne,f\nf,d\n", "no way joins the nodes a and d"),
    ],
)
def test_the_node_that_rules_out_a_tour_is_named(file, cause):
    result = reference.solve(read(file)[0])
    assert not result.feasible and cause in result.message and "may be one" not in result.message


@pytest.mark.parametrize("name", layouts.POINTS)
@settings(max_examples=8)
@given(seed=seeds, n=st.integers(4, 6), unit=st.sampled_from([1, 8, 1000]))
def test_points_give_the_same_optimum_in_every_layout(name, seed, n, unit):
    rng = random.Random(seed)
    numbers = [rng.randint(-900, 9000) for _ in range(2 * n)]
    numbers = numbers if unit == 1 else [number / unit for number in numbers]
    P = list(zip(numbers[:n], numbers[n:]))
    problem, said = read(layouts.POINTS[name](P))
    w = [[dist(p, q) for q in P] for p in P]
    assert problem.n == n and (said == "" or name == "shape")
    assert reference.solve(problem).cost == pytest.approx(shortest_tour(w), rel=1e-8)


@pytest.mark.parametrize("name", [*layouts.MATRICES, *layouts.SYMMETRIC_MATRICES])
@settings(max_examples=8)
@given(seed=seeds, n=st.integers(4, 6), unit=st.sampled_from([1, 8]), symmetric=st.booleans())
def test_a_matrix_gives_the_same_optimum_in_every_layout(name, seed, n, unit, symmetric):
    symmetric = symmetric or name in layouts.SYMMETRIC_MATRICES
    w = random_matrix(seed, n, 10, 5000, symmetric)
    w = w if unit == 1 else [[cost / unit for cost in row] for row in w]
    if seed % 2:
        w[0][2] = w[2][0] = inf
    problem, said = read({**layouts.MATRICES, **layouts.SYMMETRIC_MATRICES}[name](w))
    result = reference.solve(problem)
    assert (problem.n, said, result.stopped_by) == (n, "", "optimal")
    assert result.cost == shortest_tour(w) == length(w, result.tour)


RING = "from,to,length\na,b,1\nb,c,1\nc,d,1\nd,a,1\n"
LINE = "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n"
NUMBERED = "0,1,2,3\n1,0,10,20\n2,10,0,30\n3,20,30,0\n"
NO_DIAGONAL = ",3,9,4\n3,,5,8\n9,5,,6\n4,8,6,\n"
BOTH = "x,y,lat,lon\n0,0,0,0\n3,0,0,0\n3,4,0,0\n"
TWO_TABLES = '{"distances": [[0, 7], [7, 0]], "durations": [[0, 1], [1, 0]]}'
MARKED = "0,1,M,1\n1,0,1,5\nM,1,0,1\n1,5,1,0\n"
ONE_WAY = "from,to,length\na,b,1\nb,a,5\nb,c,1\nc,a,1\n"


@pytest.mark.parametrize(
    "text, cost, warning, options, settled",
    [
        ("0,1\n0,0\n1,0\n1,1\n", 4, "read as a point", {"header": True}, 2 + 2**0.5),
        ("0,1\n50,50\n53,54\n", 10, "read as a header", {"header": False}, 149.96),
        ("3 2\n0 0\n3 0\n0 4\n", 12, "rows and columns", {"header": False}, 12.61),
        (NUMBERED, 35, "read as costs", {"header": True}, 60),
        (NO_DIAGONAL, 18, "read as costs", {"header": True}, 19),
        ("0,3,9\n1,0,5\n2,4,0\n", 10, "three numbered points", {"layout": "points"}, 20.46),
        ("1,2,5\n2,3,7\n3,1,4\n", 7.26, "not as edges", {"layout": "edges"}, 16),
        ("from,to,cost,x,y\na,b,7,0,0\nb,a,7,3,4\n", 14, "as edges", {"layout": "points"}, 10),
        ("# in lat and lon\n0,0\n1,0\n1,0\n", 2, "on a plane", {"metric": "haversine"}, 222.39),
        ("0,1\n50,50\n53,54\n", 10, "read as a header", {"header": True}, 10),
        (RING, 4, "both ways", {"directed": True}, 4),
        (ONE_WAY, 3, "one-way", {"directed": False}, 3),
        (BOTH, 0, "x and y are not used", {"columns": {"x": "x", "y": "y"}}, 12),
        (TWO_TABLES, 2, "'durations' is used", {"columns": {"length": "distances"}}, 14),
        (MARKED.replace("M", "-1"), 4, "--no-edge=-1", {"no_edge": -1}, 4),
        ("0,1,0,2\n1,0,3,0\n0,3,0,4\n2,0,4,0\n", 5, "--no-edge 0", {"no_edge": 0}, 10),
        (MARKED.replace("M", "2147483647"), 4, "32 bits", {"no_edge": inf}, 4),
        ("0,0,0\n3,0,0\n9,5,0\n", 5 + 3, "half a matrix", {"directed": False}, 17),
        ("a,b,km\n1,2,3\n".replace("a,b", "u,v"), 6, "from 'km'", {"columns": {"length": 3}}, 6),
        ("x,y,set\n0,0,a\n9,0,a\n12,0,b\n", 24, "ignored", {"columns": {"cluster": "set"}}, 6),
    ],
)
def test_two_readings_get_a_warning_and_an_option_settles_them(
    text, cost, warning, options, settled
):
    check(*read(text), cost, warning)
    check(*read(text, **options), settled, "")


@pytest.mark.parametrize(
    "text, cause, options, settled",
    [
        ("east,north\n" + SQUARE, "--columns x=", {"columns": {"x": "east", "y": "NORTH"}}, 14),
        ("east,north\n" + SQUARE, "--columns x=", {"columns": {"x": 1, "y": 2}}, 14),
        ("east,north\n" + SQUARE, "--columns x=", {"header": True}, 14),
        ("7,0,0\n5,3,0\n9,3,4\n2,0,4\n", "ambiguous", {"columns": {"x": 2, "y": 3}}, 14),
        ("0,3\n4,0\n", "--layout", {"layout": "matrix"}, 7),
        ("0,3\n4,0\n", "--layout", {"layout": "points"}, 10),
        ("0 0 3 0 3 4 0 4\n", "no square", {"layout": "points"}, 14),
        (
            "x,y\n0,0\n0,1\n",
            "",
            {"metric": "haversine", "columns": {"lat": "y", "lon": "x"}},
            222.39,
        ),
        (
            "a_lat,a_lon,b_lat,b_lon\n0,0,0,0\n1,0,2,0\n",
            "'a_lat' and 'b_lat'",
            {"columns": {"lat": "b_lat", "lon": "b_lon"}},
            444.78,
        ),
        ("u,v,cost,weight\na,b,1,2\n", "--columns length=", {"columns": {"length": "weight"}}, 4),
        ("name,x,y\na,0,0\na,3,4\n", "repeated", {"columns": {"name": None}}, 10),
    ],
)
def test_a_refusal_names_its_cause_and_an_option_settles_it(text, cause, options, settled):
    if cause:
        with pytest.raises(InputError, match=cause):
            read(text)
    check(*read(text, **options), settled, "")


@pytest.mark.parametrize(
    "text, cost",
    [
        (LINE, 6),
        ("# x and y\n1 0 0\n2 3 4\n3 3 0\n", 12),
        ("distance from A to B\n" + layouts.table(random_matrix(1, 5, 2, 2), " "), 10),
        ("#my points\n4 # cities\n" + SQUARE.replace(",", " "), 14),
        ('"1","2"\n"4","6"\n"1","2"\n', 10),
        ("3,4\n4,0\n", 8.25),
        ("3 3\n0 5 7\n5 0 7\n7 7 0\n", 19),
        ("9999\n3 9999\n9 5 9999\n4 8 6 9999\n", 18),
        (",,,\n3,,,\n9,5,,\n4,8,6,\n", 18),
        (",3,9,4\n,,5,8\n,,,6\n,,,\n", 18),
        ("Start,A,B,End\n0,3,9,4\n3,0,5,8\n9,5,0,6\n4,8,6,0\n", 18),
        ("   x  y\na  0  0\nb  3  4\n", 10),
        ("from_id,to_id,from_lat,from_lon,to_lat,to_lon,road_distance\na,b,0,0,1,1,7\n", 14),
        ("a b {'weight': 3}\nb c {'weight': 4}\nc a {'weight': 5}\n", 12),
        ("[[0, 1], [3.0, 5]]", 10),
        ('x,y\n0,0\n# 9,9\n3,4\n#9,9\n# a note, with a " in it\n', 10),
        ('name,x,y\n"# 1",0,0\nb,3,4\n', 10),
        ("id,name,x,y\n1,a,0,0\n2,a,3,4\n", 10),
        ("# lon lat\n0 0\n1 0\n", 222.39),
        ("Name: a\nType: b\nx,y\n0,0\n3,4\n", 10),
        ("start,end,x,y\n8,9,0,0\n9,10,3,4\n", 10),
        ("0\n", 0),
    ],
)
def test_one_reading_gets_no_warning(text, cost):
    check(*read(text), cost, "")


@pytest.mark.parametrize(
    "text, options, cause",
    [
        ("0,.,9,4\n.,0,5,8\n9,5,0,6\n4,8,6,0\n", {}, r":1: expected a number, found '\.'"),
        ("from,to,duration\na,b,0:12\n", {}, ":2: expected a number, found '0:12'"),
        ("5\n" + SQUARE, {}, ":1: this line counts 5, but 4"),
        ("0 0 1 1 output 1 2 1\n" * 2, {}, ":2: each of these 2 lines"),
        ("x,y\n" + SQUARE, {"columns": {"x": "ex", "y": "y"}}, ":1: unknown column 'ex'"),
        ("x,y\n" + SQUARE, {"columns": {"x": 1, "y": 3}}, "no column 3"),
        ("x,y\n" + SQUARE, {"columns": {"w": 1}}, "unknown role"),
        ("x,y\n" + SQUARE, {"metric": "haversine"}, "which is the latitude"),
        ("x,y\n" + SQUARE, {"directed": True}, "--directed does not apply"),
        ("x,y\n0,0\n1,NA\n", {}, ":3: expected a number, found 'NA'"),
        ("0,1,2\n3,0,4\n5,6,0\n", {"directed": False}, "not symmetric: row 2, column 1"),
        (",a,b,c\n2,5,4,0\n0,0,3,5\n1,3,0,4\n", {}, "the row '2' has no column"),
        ('{"code": "NoTable"}', {}, "answered 'NoTable'"),
        ('{"durations": [[0, 1, 2], [1, 0, 3]]}', {}, "must be square"),
        ('{"durations": [[0]], "sources": [1], "destinations": [2]}', {}, "the same list"),
        ('{"durations":\n[[0, 1], [1 0]]}', {}, ":2: malformed JSON"),
        (
            "x,y," + ",".join(f"score {k}" for k in range(33)) + "\n" + "1," * 34 + "1\n",
            {},
            "33 scores",
        ),
        ("DIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\n", {"header": True}, "--header is for tables"),
    ],
)
def test_refusals(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_a_header_from_pandas_is_no_point_when_the_columns_are_named():
    text = ",0,1\n0,0,0\n1,0,1\n2,0,2\n"
    check(*read(text, columns={"lat": "2", "lon": "3"}), 444.78, "")


def test_the_lengths_in_a_second_file():
    places = "name,x,y\na,0,0\nb,3,4\n"
    check(*read(places, "from,to,length_km\na,b,7\n"), 14, "")
    check(*read(places, '[{"from": "a", "to": "b", "length": 7}]'), 14, "")
    check(*read(places, "from,to,lanes\na,b,7\n"), 10, "'lanes' is ignored")


def test_numbers_that_a_double_cannot_tell_apart():
    low, high = "100000000000000.003", "100000000000000.007"
    problem, said = read(f"0,{low},{high}\n{low},0,1\n{high},1,0\n")
    assert "the same as doubles" in said and reference.solve(problem).stopped_by == "completed"


def test_too_many_points_are_refused_without_being_read(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MATRIX_NODES", 10)
    monkeypatch.setattr(limits, "MAX_NODES", 300)
    unreadable = "x,y\n" + "1,2\n" * 300 + "1," + "2" * 200_000 + "\n"  # too long a cell for csv
    with pytest.raises(InputError, match=":302: the number of points is 301"):
        read(unreadable)
    assert read("x,y\n" + "1,2\n" * 300 + "\n,\n# the end\n")[0].n == 300


@given(seed=seeds, n=st.integers(3, 6), directed=st.booleans())
def test_a_sparse_list_of_edges_against_brute_force(seed, n, directed):
    rng = random.Random(seed)
    edges = [(v, (v + 1) % n) for v in range(n)] + [
        tuple(rng.sample(range(n), 2)) for _ in range(n)
    ]
    w = [[inf] * n for _ in range(n)]
    rows = [(i, j, rng.randint(1, 40) / 16) for i, j in dict.fromkeys(edges)]
    for i, j, cost in rows:
        w[i][j] = min(w[i][j], cost)
        w[j][i] = w[j][i] if directed else w[i][j]
    text = layouts.table([("from", "to", "length"), *rows])
    places = layouts.table([("id", "x", "y"), *((v, 0, 0) for v in range(n))])
    best = min(length(w, tour) for tour in all_tours(n))
    for files in ([text], [places, text]):
        problem, _ = read(*files, directed=directed)
        for algorithm in ("exact", "lkh"):
            assert reference.solve(problem, algorithm).cost == best


def test_the_summary_says_how_the_input_was_understood(cli, tmp_path):
    (tmp_path / "f.csv").write_text("Town,e,n,load\na,0,0,1\nb,3,4,2\n")
    flags = ["--columns", "x=e,y=3", "--metric", "Manhattan"]
    status, out, err = cli("solve", "f.csv", *flags, "--output", "f.tour")
    assert (status, err) == (0, "") and re.search(r"cost +14\.0", out)
    assert re.search(r"read as +2 rows.*name=Town, x=e, y=n, and not load; Manhattan", out)
    assert cli("verify", "f.csv", *flags, "--solution", "f.tour")[0] == 0
    for bad in (["--columns", "x"], ["--no-edge", "many"], ["--metric", "manhatan"]):
        status, _, err = cli("solve", "f.csv", *bad)
        assert status == 2 and err.count("\n") == 1


OPTIONS = [
    {},
    {"header": True},
    {"header": False},
    {"columns": {"x": 1, "y": 2}},
    {"directed": False},
]
OPTIONS += [{"layout": layout} for layout in ("points", "matrix", "edges")]


def test_damaged_tables_are_read_or_refused_in_one_line():
    rng = random.Random(1)
    texts = [write([(0, 1), (2.5, 3), (4, 0)]) for write in layouts.POINTS.values()]
    writers = [*layouts.MATRICES.values(), *layouts.SYMMETRIC_MATRICES.values()]
    texts += [write(random_matrix(1, n, 1, 9)) for write in writers for n in (2, 3)]
    pieces = ["", "", ",", "\n", " ", "#", '"', "0", "NA", "x", "[]", "{}", "null", "1e999"]
    refused = 0
    for text in texts * 12:
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 2, 9, 999]) :]
        options = rng.choice(OPTIONS)
        try:
            read(text, **options)
        except InputError as error:
            assert "\n" not in str(error) and error.source, (text, options)
            refused += 1
        except Exception as error:
            raise AssertionError((text, options)) from error
    assert 0 < refused < 12 * len(texts)
