"""LKH's weight types and HPP, GLNS's plain format, Chao's layouts, and marks for no edge."""

import math
import random
import sys
from itertools import permutations

import pytest

import reference
from reference.core.budget import Budget
from reference.formats import _chao
from reference.formats.problems import read_problem
from reference.formats.text import Source, load
from reference.formats.tsplib import tsplib_lines
from reference.formats.tsplib_document import looks_like_tsplib
from tests.support import CASES, length, shortest_tour

STOPS = "0 0 0\n3 0 5\n3 4 7\n40 40 100\n0 4 0\n"
TEAM = "n 5\nm 1\ntmax 10.0\n" + STOPS


def parse(text, unrounded=False):
    return read_problem([Source(text, "f")], unrounded)


def tsplib(kind, points, more=""):
    rows = "".join(f"{i} {' '.join(map(str, point))}\n" for i, point in enumerate(points, 1))
    head = f"TYPE : TSP\nDIMENSION : {len(points)}\nEDGE_WEIGHT_TYPE : {kind}\n{more}\n"
    return f"{head}NODE_COORD_SECTION\n{rows}EOF\n"


def scattered(n, dimensions, side=80):
    rng = random.Random(n)
    return [tuple(rng.randrange(side) for _ in range(dimensions)) for _ in range(n)]


def on_torus(a, b):
    """The nearest of b's copies in the squares around."""
    return round(math.hypot(*(min(abs(x - y + k) for k in (-80, 0, 80)) for x, y in zip(a, b))))


@pytest.mark.parametrize(
    "kind, more, distance",
    [
        ("FLOOR_2D", "", lambda a, b: math.floor(math.dist(a, b) + 1e-9)),
        ("FLOOR_3D", "", lambda a, b: math.floor(math.dist(a, b) + 1e-9)),
        ("CEIL_3D", "", lambda a, b: math.ceil(math.dist(a, b) - 1e-9)),
        ("TOR_2D", "GRID_SIZE : 80", on_torus),
        ("TOR_3D", "GRID_SIZE : 80.0", on_torus),
        ("TOR_2D", "", lambda a, b: round(math.dist(a, b))),
        ("EXACT_2D", "SCALE : 100", lambda a, b: round(100 * math.dist(a, b))),
        ("EXACT_3D", "SCALE : 10", lambda a, b: round(10 * math.dist(a, b))),
        ("FLOOR_2D", "SCALE : 10", lambda a, b: math.floor(10 * math.dist(a, b) + 1e-9)),
    ],
)
def test_a_weight_type_is_read_solved_checked_and_written(kind, more, distance):
    points = scattered(7, int(kind[-2]))
    problem = parse(tsplib(kind, points, more))
    w = [[distance(a, b) for b in points] for a in points]
    assert problem.costs.rows() == w == parse("\n".join(tsplib_lines(problem))).costs.rows()
    assert max(map(max, w)) <= problem.costs.span()[1]
    assert all(problem.costs.at_least(i, j) <= w[i][j] for i in range(7) for j in range(7))
    result = reference.solve(problem, "lkh")
    assert result.lower_bound <= result.cost == shortest_tour(w)
    assert reference.verify(problem, result) and kind in problem.read_as


def test_the_case_of_floor():
    problem = reference.read(CASES / "lkh/floor.tsp")
    assert problem.costs.cost(0, 1) == 523  # 523.9 in a straight line
    assert problem.read_as == "TSPLIB, 12 points, FLOOR_2D (rounded down)"


def test_exact_without_a_scale_says_which_it_takes():
    text = tsplib("EXACT_2D", [(0, 0), (1, 1)])
    with pytest.warns(reference.InputWarning, match="f:3: .* multiplied by 1000"):
        assert parse(text).costs.cost(0, 1) == 1414
    assert reference.solve(parse(text, unrounded=True)).cost == pytest.approx(2 * math.sqrt(2))


@pytest.mark.parametrize("keyword", ["SCALE", "GRID_SIZE"])
def test_a_keyword_of_another_weight_type_gets_a_warning(keyword):
    with pytest.warns(reference.InputWarning, match=f"f:4: ignoring {keyword}"):
        parse(tsplib("GEO", [(0, 0), (1, 1)], f"{keyword} : 5"))


@pytest.mark.parametrize(
    "a, b, metres, within",
    [
        ((0, 0), (0, 90), 10_018_754, 0),  # a quarter of the equator
        ((0, 0), (90, 0), 10_001_966, 20),  # a quarter of a meridian
        ((48.836389, 2.337222), (38.921389, -77.065556), 6_181_630, 10),  # Paris to Washington
        ((12.5, 7), (12.5, 7), 0, 0),
        ((90, 0), (-90, 0), 20_003_931, 40),
    ],
)
def test_distances_on_the_flattened_earth(a, b, metres, within):
    costs = parse(tsplib("GEOM_MEEUS", [a, b])).costs
    assert abs(costs.cost(0, 1) - metres) <= within and costs.cost(0, 1) == costs.cost(1, 0)


def test_geo_meeus_has_minutes_and_kilometres():
    in_minutes = parse(tsplib("GEO_MEEUS", [(48.30, 2.15), (-38.45, -77.06), (-48.30, -177.45)]))
    in_degrees = parse(tsplib("GEOM_MEEUS", [(48.5, 2.25), (-38.75, -77.1)]))
    assert in_minutes.costs.cost(0, 1) == round(in_degrees.costs.cost(0, 1) / 1000)
    assert 19_900 < in_minutes.costs.cost(0, 2) <= in_minutes.costs.span()[1]  # the antipodes


@pytest.mark.parametrize("kind", ["TOR_2D", "TOR_3D", "FLOOR_3D"])
def test_nearest_neighbours_of_many_points(kind):
    more = "GRID_SIZE : 9000" if "TOR" in kind else ""
    costs = parse(tsplib(kind, scattered(1000, int(kind[-2]), 9000), more)).costs
    nearest = costs.nearest(4, Budget())
    for i in range(0, 1000, 20):
        assert [costs.cost(i, j) for j in nearest[i]] == sorted(costs.row(i))[1:5]


def test_hpp_is_an_open_path(cli):
    path = CASES / "lkh/lkh-hpp-type.tsp"
    problem = reference.read(path)
    shortest = min(length(problem.costs.rows(), p, closed=False) for p in permutations(range(5)))
    assert reference.solve(problem).cost == reference.solve(problem, "lkh").cost == shortest
    assert parse("\n".join(tsplib_lines(problem))).open
    assert "an open path" in cli("solve", path, "--output", "t.tour")[1]
    assert f"cost = {shortest}" in cli("verify", path, "--solution", "t.tour")[1]


def test_hpp_in_a_graph():
    problem = parse("TYPE : HPP\nDIMENSION : 4\nEDGE_DATA_SECTION\n1 3\n3 2\n2 4\n-1\n")
    assert reference.solve(problem).tour == [0, 2, 1, 3]


def test_the_plain_format_of_glns():
    problem = reference.read(CASES / "lkh/glns-simple-format.gtsp")
    assert (problem.clusters, reference.solve(problem).cost) == ([[0, 1], [2, 3]], 4)
    matrix = "0 1 2\n1 0 3\n2 3 0\n"
    for lines in ("1 1\n2 2 3\n", "2 1\n1 2 3\n", "1 1 -1\n2 2 3 -1\n# the costs\n"):
        assert parse("N: 3\nM: 2\n" + lines + matrix).clusters == [[0], [1, 2]]


@pytest.mark.parametrize(
    "text", [TEAM, TEAM.upper(), TEAM.replace(" ", ";"), "\n" + TEAM.replace(" ", "\t") + "\n"]
)
def test_team_orienteering_goes_from_the_first_point_to_the_last(text):
    result = reference.solve(parse(text), "exact")
    assert (result.cost, result.tour) == (12, [0, 1, 2, 4])


def test_the_older_layout_ends_at_the_second_point():
    rows = "0 0 0\n0 4 0\n3 0 5\n3 4 7\n40 40 100\n"
    result = reference.solve(parse("10\t1\n" + rows), "exact")
    assert (result.cost, result.tour) == (12, [0, 2, 3, 1])
    with pytest.warns(reference.InputWarning, match="f:1: '5' is read as the length limit"):
        assert parse("5 1\n" + rows).max_length == 5
    with pytest.warns(reference.InputWarning, match="f:1: '10' is read as the length limit"):
        assert parse("10 1\n" + STOPS).ends == (0, 1)
    for top in ("5 3\n", "5 2\n", "9 5\n", "0 1\n", "1 2\n", ""):
        assert not _chao.looks_like_tsiligirides(Source(top + rows))


def test_commas_in_chaos_layout():
    with_points = TEAM.replace("3 4", "3.5 4")
    for text in (with_points.replace(" ", ","), with_points.replace(" ", ";").replace(".", ",")):
        assert (parse(text).points[2], parse(text).max_length) == ((3.5, 4), 10)


def oplib(scores):
    rows = "".join(f"{v}{' 1' * scores}\n" for v in (1, 2))
    text = tsplib("EUC_2D", [(0, 0), (3, 4)], "COST_LIMIT : 9").replace("TSP", "OP")
    return text.replace("EOF", "NODE_SCORE_SECTION\n" + rows)


def schilde(scores):
    return f"*TPv1.0*\nN,1\nS,{scores}\nB,0\nE,0\nP0,0,0{',1' * scores}\n"


@pytest.mark.parametrize("layout", [oplib, schilde])
def test_the_limit_on_scores(layout):
    assert len(parse(layout(32)).scores) == 32
    with pytest.raises(reference.InputError, match=r"33.*limit.*32"):
        parse(layout(33))


def matrix_with(word):
    head = "TYPE : ATSP\nDIMENSION : 3\nEDGE_WEIGHT_SECTION\n"
    return f"{head}{word} {word} 5\n5 {word} 1\n1 5 {word}\n"


@pytest.mark.parametrize(
    "word",
    [
        *(2**63 - 1, 2**64 - 1, sys.float_info.max, f"{sys.float_info.max:f}", "Infinity"),
        *("9.22337e+18", "3.40282347E+38", "1.79769313486232E+308", "1.7977e+308"),
    ],
    ids=lambda word: str(word)[:20],
)
def test_the_largest_number_of_a_type_is_a_missing_edge(word):
    problem = parse(matrix_with(word))
    assert problem.costs.cost(0, 1) == problem.costs.missing
    assert reference.solve(problem).cost == 15
    assert problem.read_as == "TSPLIB, a matrix of 3 rows, FULL_MATRIX, with missing edges"


@pytest.mark.parametrize("cost", [9999999, 2**31 - 1, 10**15])
def test_a_large_weight_stays_a_cost(cost):
    costs = parse(matrix_with(cost)).costs
    assert (costs.cost(0, 1), costs.missing) == (cost, None)


@pytest.mark.parametrize(
    "text, message",
    [
        (matrix_with("1e999"), "f:4: '1e999' is not a finite"),
        (matrix_with("1e17"), "f:4: '1e17' is beyond the limit"),
        (matrix_with(-(2**63)), "f:4: .* is beyond the limit"),
        (tsplib("SPECIAL", [(0, 0)]), "f:3: EDGE_WEIGHT_TYPE must name"),
        (tsplib("TOR_2D", [(0, 0)], "GRID_SIZE : 0"), "f:4: GRID_SIZE must be above 0"),
        (tsplib("EXACT_2D", [(0, 1e14)], "SCALE : 100"), "f:3: times 100, a coordinate is beyond"),
        (TEAM.replace("m 1", "m 2"), "f:2: this is team orienteering with 2 vehicles"),
        (TEAM.replace("n 5", "n 6"), "f:8: there are 5 points, but n is 6"),
        (TEAM.replace("m 1\n", ""), "f:1: the m line is missing"),
        (TEAM.replace("3 0 5", "3 0"), "f:5: expected x, y and a score"),
        (TEAM.replace("10.0", "-1"), "f:3: the length limit is negative"),
        ("N: 2\nM: 2\n1 1\n3 2\n0 1\n1 0\n", "f:4: the cluster's size is 3"),
        ("NAME : cut short\nTYPE : TSP\n", "f:2: DIMENSION is missing"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(reference.InputError, match=message):
        parse(text)


def test_a_title_or_a_column_does_not_make_a_table_tsplib():
    assert not looks_like_tsplib(load(CASES / "tables/title-name.csv"))
    for top in ("Type: delivery\nComment: May\nx,y", "Dimension: 2\nx,y", "cost_limit,x,y"):
        assert not looks_like_tsplib(Source(top + "\n0,0\n"))
