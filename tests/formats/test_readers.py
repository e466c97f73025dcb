import csv
import gzip
import operator
import random
import warnings

import pytest

import reference
from reference.formats.fronts import read_fronts
from reference.formats.lkh_files import read_candidates, read_parameters, read_penalties
from reference.formats.problems import read_problem
from reference.formats.solutions import read_claims
from reference.formats.text import decode
from reference.formats.tsplib import tsplib_lines
from tests.support import INSTANCES, random_matrix

HEAD = "NAME : t\nTYPE : TSP\nDIMENSION : 3\n"
TSP = HEAD + "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 0 40\nEOF\n"
MATRIX = HEAD + (
    "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n30 40\n50\n"
)
GTSP = TSP.replace("TSP\n", "GTSP\nGTSP_SETS : 2\n").replace(
    "EOF", "GTSP_SET_SECTION\n1 1 2 -1\n2 3 -1\nEOF"
)
HCP = (
    HEAD.replace("TSP", "HCP")
    + "EDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 3 -1\n-1\n"
)
OPLIB = TSP.replace("TSP\n", "OP\nCOST_LIMIT : 70\n").replace(
    "EOF", "NODE_SCORE_SECTION\n1 1\n2 5\n3 7\nDEPOT_SECTION\n1\n-1\nEOF"
)
GTSP_TEXT = "N: 3\nM: 2\nSymmetric: true\nTriangle: true\n2 1 2\n1 3\n0 30 40\n30 0 50\n40 50 0\n"
SCHILDE = (
    "// note\n*TPv1.0*\nN,3\nS,2\nC,1\nB,0\nE,2 // end\nU,-1,90\nP0, 0,0,0,0\nP1,30,0,5,6\n"
    "P2,0,40,0,0\n"
)
POINTS = "name,x,y\nZürich,0,0\nb,30.5,0\nc,0,40\n"
TABLE = ",a,b,c\na,0,30.5,40\nb,30.5,0,50\nc,40,50,0\n"
SAMPLES = [TSP, MATRIX, GTSP, HCP, OPLIB, GTSP_TEXT, SCHILDE, POINTS, TABLE]
BY_ROWS = [(i, j) for i in range(5) for j in range(5)]
BY_COLUMNS = [(i, j) for j in range(5) for i in range(5)]


def parse(text):
    return read_problem([decode(text if isinstance(text, bytes) else text.encode(), "f")])


def content(problem):
    extras = [
        getattr(problem, name, None)
        for name in ("clusters", "scores", "max_length", "start", "end")
    ]
    return problem.kind, problem.costs.rows(), problem.costs.scale, extras


@pytest.mark.filterwarnings("ignore::reference.core.errors.InputWarning")
@pytest.mark.parametrize("text", SAMPLES)
def test_files_as_people_save_them(text):
    variants = [
        text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    ]
    variants += [text.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "  \n")]
    variants += [text.lower(), text.upper(), text.rstrip(), "\n" + text, text.replace(" ", "\t")]
    for variant in variants:
        assert content(parse(variant)) == content(parse(text)), variant


@pytest.mark.parametrize("text", [POINTS, TABLE])
def test_tables_as_spreadsheets_save_them(text):
    semicolons = text.replace(",", ";").replace(".", ",")
    quoted = "\n".join(
        ",".join(f'"{cell}"' for cell in line.split(",")) for line in text.splitlines()
    )
    for variant in (
        semicolons,
        "sep=;\n" + semicolons,
        "My trip;;\n;;\n" + semicolons + ";;\n",
        "Distances, in km\n\n" + text,
        text.replace(",", "\t"),
        text.replace(",", " , "),
        text.replace("\n", ",\n"),
        quoted,
        quoted.replace(".", ","),
    ):
        assert content(parse(variant)) == content(parse(text)), variant
        assert list(parse(variant).labels) == list(parse(text).labels)


@pytest.mark.parametrize(
    "text, labels, rows",
    [
        ("0,0\n3,0\n0,4\n", [1, 2, 3], [[0, 3, 4], [3, 0, 5], [4, 5, 0]]),
        ("a,0,0\nb,3,0\nc,0,4\n", ["a", "b", "c"], [[0, 3, 4], [3, 0, 5], [4, 5, 0]]),
        ("Y (m),note,X (m),City\n0,,0,a\n0,hi,3,b\n", ["a", "b"], [[0, 3], [3, 0]]),
        ('x,y\n0,0\n"1,000.0",0\n', [1, 2], [[0, 1000], [1000, 0]]),
        ("0,1,2\n3,0,4\n5,6,0\n", [1, 2, 3], [[0, 1, 2], [3, 0, 4], [5, 6, 0]]),
        ("a,b,c\n0,1,2\n3,0,4\n5,6,0\n", ["a", "b", "c"], [[0, 1, 2], [3, 0, 4], [5, 6, 0]]),
        ("a,0,1,2\nb,3,0,4\nc,5,6,0\n", ["a", "b", "c"], [[0, 1, 2], [3, 0, 4], [5, 6, 0]]),
        ("from,7,8\n8,3,-\n7,-,1\n", [7, 8], [[0, 1], [3, 0]]),
        (",x,y\nx,0,1\ny,2,0\n", ["x", "y"], [[0, 1], [2, 0]]),
        (",1,2\n3,,4\n5,6,\n", [1, 2, 3], [[0, 1, 2], [3, 0, 4], [5, 6, 0]]),
    ],
)
def test_kinds_of_table(text, labels, rows):
    problem = parse(text)
    assert list(problem.labels) == labels
    assert problem.costs.rows() == [[cost * problem.costs.scale for cost in row] for row in rows]


@pytest.mark.parametrize(
    "name, order, is_listed",
    [
        ("FULL_MATRIX", BY_ROWS, lambda i, j: True),
        ("UPPER_ROW", BY_ROWS, operator.lt),
        ("UPPER_COL", BY_COLUMNS, operator.lt),
        ("UPPER_DIAG_ROW", BY_ROWS, operator.le),
        ("UPPER_DIAG_COL", BY_COLUMNS, operator.le),
        ("LOWER_ROW", BY_ROWS, operator.gt),
        ("LOWER_COL", BY_COLUMNS, operator.gt),
        ("LOWER_DIAG_ROW", BY_ROWS, operator.ge),
        ("LOWER_DIAG_COL", BY_COLUMNS, operator.ge),
    ],
)
def test_matrix_layouts(name, order, is_listed):
    w = random_matrix(1, 5)
    weights = " ".join(str(w[i][j]) for i, j in order if is_listed(i, j))
    text = MATRIX.replace(": 3", ": 5").replace("UPPER_ROW", name).replace("30 40\n50", weights)
    assert parse(text).costs.rows() == w


def test_the_quirks_of_real_files(tmp_path):
    quirky = TSP.replace("TSP\n", "TSP (M.~Hofmeister)\nCOMMENT: a\nCOMMENT: b\n").replace(
        "0\n2 30", "0 2 3.0e+01"
    )
    (tmp_path / "t.gz").write_bytes(gzip.compress(quirky.replace("EOF\n", "").encode()))
    assert (
        content(reference.read(tmp_path / "t.gz")) == content(parse(TSP)) == content(parse(MATRIX))
    )
    assert content(parse(GTSP_TEXT)) == content(parse(GTSP))
    assert reference.solve(parse(OPLIB)).cost == 6


@pytest.mark.parametrize(
    "text", [TSP, MATRIX, GTSP, HCP, GTSP_TEXT, POINTS, TABLE, "0,1,\n2,0,3\n4,5,0\n"]
)
def test_what_we_write_reads_back(text):
    assert content(parse("\n".join(tsplib_lines(parse(text))))) == content(parse(text))


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "f:1: the file is empty"),
        (TSP.replace("2 30", "2 nan"), "f:7: 'nan' is not a finite"),
        (TSP.replace("2 30", "2 3o"), "f:7: expected a number, found '3o'"),
        (TSP.replace("2 30", "2 1e99"), "f:7: .* beyond the limit"),
        (TSP.replace("2 30", "1 30"), "f:7: node 1 is repeated"),
        (TSP.replace("2 30 0", "2 30"), "f:7: expected a node and 2"),
        (TSP.replace("3 0 40\n", ""), "f:7: .* ends after 2 nodes"),
        (TSP.replace(": 3", ": 2"), "f:8: more nodes than"),
        (TSP.replace(": 3", ": 999999999999"), "f:3: DIMENSION is 999999999999"),
        (TSP.replace("EUC_2D", "EUC2D"), "f:4: .* did you mean 'EUC_2D'"),
        (MATRIX.replace(": 3", ": 19999"), "f:8: the weights end after 3"),
        (MATRIX + "1\n", "f:9: more than the 3 weights"),
        (GTSP.replace("2 3 -1", "2 3 2 -1"), "f:12: clusters overlap: node 2"),
        (GTSP.replace("2 3 -1", "2 -1"), "f:12: cluster 2 is empty"),
        (GTSP.replace("1 1 2 -1", "1 1 -1"), "f:12: node 2 is in no cluster"),
        (HCP.replace("2 3 -1\n-1\n", "2"), "f:7: .* without its -1"),
        (TSP.replace("EOF", "FIXED_EDGES_SECTION\n1 1\n-1"), "f:9: .* closes a cycle"),
        (SCHILDE.replace("P1,30,0,5,6", "P1,30,0,5"), "f:10: expected 4 numbers"),
        (POINTS.replace("b,30.5,0", "b,30.5"), "f:3: expected 3 fields, found 2"),
        (POINTS.replace("30.5", "NaN"), "f:3: 'NaN' is not a finite"),
        (POINTS.replace("c,", "b,"), "f:4: the name 'b' is repeated"),
        (POINTS.replace("30.5", '"1,234"'), "f:3: '1,234' is ambiguous"),
        ("x;y\n1,5;2\n3.5;4\n", "f:2: '1,5' has a decimal comma"),
        ("lat,lon\n100,0\n", "f:2: .* is not on Earth"),
        ("5,1,2\n7,3,4\n9,5,6\n2,7,8\n", "f:1: three columns of numbers are ambiguous"),
        (TABLE.replace("50,0\n", "50\n"), "f:4: expected 3 costs, found 2"),
        ("a\0\0b and more text", "f:1: this is binary"),
    ],
)
def test_a_broken_file_gets_its_line_and_cause(text, message):
    with pytest.raises(reference.InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    "content, message",
    [
        (gzip.compress(b" " * 10**8), "unpacks to over"),
        (gzip.compress(TSP.encode())[:-9], "truncated"),
    ],
    ids=["bomb", "cut"],
)
def test_bad_gzip(tmp_path, content, message):
    (tmp_path / "f.gz").write_bytes(content)
    with pytest.raises(reference.InputError, match=message):
        reference.read(tmp_path / "f.gz")


def test_warnings():
    with pytest.warns(reference.InputWarning, match="f:2: '1.500' is read as a decimal"):
        parse("x;y\n1.500;0\n0;0\n")
    with pytest.warns(reference.InputWarning, match="f:5: the row 'Total'"):
        parse(POINTS + "Total,30.5,40\n")
    with pytest.warns(reference.InputWarning, match="f:2: .*'COLOUR'"):
        assert content(parse(TSP.replace("TYPE : TSP", "COLOUR : red\nTYPE : TSP"))) == content(
            parse(TSP)
        )
    with pytest.warns(reference.InputWarning, match="round to 0 or 1.*--unrounded"):
        assert reference.solve(parse(TSP.replace("30", "0.3").replace("40", "0.4"))).cost == 1
    with pytest.warns(reference.InputWarning, match="f:2: .*Windows-1252"):
        assert parse(POINTS.encode("cp1252")).labels[0] == "Zürich"


def mutations(text, count):
    rng = random.Random(text)
    pieces = [
        *'\n\t ,;:"-.e0[]{}/',
        "-1",
        "9" * 30,
        "1e400",
        "nan",
        "inf",
        "EOF",
        "é",
        "²",
        "null",
        "0",
    ]
    for _ in range(count):
        changed = text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(changed) + 1)
            other = rng.randrange(len(text))
            insertion = rng.choice(["", rng.choice(pieces), text[other : other + 12]])
            changed = changed[:at] + insertion + changed[at + rng.choice([0, 1, 1, 6, 999]) :]
        yield changed


def solve_and_verify(source):
    problem = read_problem([source])
    result = reference.solve(problem, "exact")
    assert not result.feasible or reference.verify(problem, result)


@pytest.mark.parametrize(
    "text, reader",
    [
        *((text, solve_and_verify) for text in SAMPLES),
        *(
            (text, lambda source: reference.verify(parse(TSP), read_claims(source, parse(TSP))))
            for text in (
                "COMMENT : Length = 120\nTOUR_SECTION\n1\n2\n3\n-1\n",
                '{"cost": 120, "lower_bound": 1, "tour": [1, 2, 3]}',
                '{"front": [{"objectives": [120], "tour": [1, 2, 3]}]}',
                "order,name\n1,1\n2,3\n3,2\n",
                "objective_1,tour\n120,1 2 3\n",
            )
        ),
        ("1 2\n2 1\n\n3 0\n", read_fronts),
        ('{"front": [{"objectives": [1, 2]}]}', read_fronts),
        ("PROBLEM_FILE = a.tsp # b\nRUNS = 1\n", read_parameters),
        ("2\n1 5\n2 -5\n-1\nEOF\n", lambda source: read_penalties(source, 2)),
        ("2\n1 0 1 2 0\n2 1 1 1 0\n-1\nEOF\n", lambda source: read_candidates(source, 2)),
    ],
)
def test_fuzzed_input_is_read_or_refused_in_one_line(text, reader):
    refused = 0
    for changed in mutations(text, 400):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                reader(decode(changed.encode(), "f"))
        except reference.InputError as error:
            assert "\n" not in str(error), changed
            refused += 1
        except Exception as error:
            raise AssertionError(repr(changed)) from error
    assert 0 < refused < 400


@pytest.mark.parametrize(
    "path",
    [p for p in sorted(INSTANCES.iterdir()) if p.is_file() and p.suffix != ".md"],
    ids=lambda p: p.name,
)
def test_our_examples_read(path):
    assert reference.read(path).n >= 12


@pytest.mark.slow
def test_all_of_tsplib_reads_and_its_tours_measure_their_optima(data):
    optima = {
        row["name"]: row
        for row in csv.DictReader((data / "tsplib/optima.csv").read_text().splitlines())
    }
    tours = 0
    for path in [
        path
        for kind in ("tsp", "atsp", "hcp")
        for path in (data / "tsplib" / kind).glob(f"*.{kind}")
    ]:
        problem = reference.read(path)
        tour = path.with_suffix(".opt.tour")
        assert problem.kind == path.suffix[1:]
        assert problem.kind == "hcp" or problem.n == int(optima[path.stem]["dimension"])
        if tour.exists():
            expected = 0 if problem.kind == "hcp" else int(optima[path.stem]["optimum"])
            assert reference.verify(problem, tour).objectives == [(expected,)], path.name
            tours += 1
    assert tours == 41


@pytest.mark.parametrize("name, cost", [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)])
def test_tsplibs_check_values(data, name, cost):
    problem = reference.read(data / f"tsplib/tsp/{name}.tsp")
    assert problem.costs.tour_cost(range(problem.n)) == cost


@pytest.mark.parametrize("name", ["11berlin52", "11eil51", "31pr152"])
def test_both_gtsp_formats_agree(data, name):
    problem = reference.read(data / f"gtsplib/karapetyan-text/{name}.txt")
    assert content(problem) == content(reference.read(data / f"gtsplib/{name}.gtsp"))
    report = reference.verify(problem, data / f"gtsplib/karapetyan-text/{name}.solution.txt")
    assert [(check.name, check.passed) for check in report.checks] == [
        ("feasible", True),
        ("cost", True),
    ]
