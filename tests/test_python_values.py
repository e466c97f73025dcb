"""Arrays, frames, graphs, functions and open files, as a caller in Python has them."""

import gzip
import io
import subprocess
import sys
import warnings
from fractions import Fraction
from functools import partial
from math import dist, inf, nan

import pytest

import reference
from reference import InputError, InputWarning, from_graph, from_matrix, from_points, solve
from tests.support import ROOT, random_matrix, random_points, shortest_tour

pytestmark = pytest.mark.filterwarnings("error::reference.core.errors.InputWarning")

P = [(0, 0), (3, 4), (3, 0), (0, 4)]
M = [[0, 3, 9, 4], [3, 0, 5, 8], [9, 5, 0, 6], [4, 8, 6, 0]]
CAPITALS = {"lon": [10.75, 12.5, 24.11, 7.45], "lat": [59.91, 41.9, 56.95, 46.95]}


def library(name):
    return pytest.importorskip(name, reason=f"{name} is installed under CPython only")


def cost(problem, **options):
    return solve(problem, **options).cost


def test_frames_of_points_go_by_their_headings():
    pd = library("pandas")
    frame = pd.DataFrame({"id": [7, 8, 9, 10], "y": [0.0, 4, 0, 4], "x": [0, 3, 3, 0], "load": 5})
    problem = from_points(frame)
    assert (cost(problem), list(problem.node_labels), problem.points) == (14, [7, 8, 9, 10], P)
    assert from_points(frame.set_index("id")).node_labels == [7, 8, 9, 10]
    assert cost(from_points(pd.DataFrame(P))) == 14
    assert cost(from_points(frame, columns={"x": "load", "y": "x"})) == 6
    for metric in (None, "GREAT_CIRCLE", "haversine"):
        assert cost(from_points(pd.DataFrame(CAPITALS), metric=metric)) == pytest.approx(4855.89)
    assert from_points(frame.assign(cluster=list("aabb"))).clusters == [[0, 1], [2, 3]]
    assert from_points(frame.assign(score=[1, 2, 3, 4])).scores == [[1, 2, 3, 4]]
    shuffled = pd.Series([4, 3, 2, 1], index=[10, 9, 8, 7])
    assert from_points(frame, scores=shuffled).scores == [[1, 2, 3, 4]]
    with pytest.warns(InputWarning, match="read as x, y and z"):
        from_points(pd.DataFrame([(v, *p) for v, p in enumerate(P)]))
    with pytest.warns(InputWarning, match="read as x, y and z"):
        from_points(pd.DataFrame([(*p, 1) for p in P], columns=["a", "b", "load"]))
    with pytest.raises(InputError, match="from_points"):
        from_matrix(frame)


def test_frames_of_costs_go_by_their_labels():
    pd = library("pandas")
    frame = pd.DataFrame(M, index=list("abcd"), columns=list("abcd"))
    for same in (frame, frame.loc[list("cadb")], frame.reset_index(), frame.reset_index(drop=True)):
        problem = from_matrix(same)
        assert (problem.costs.rows(), problem.node_labels) == (M, list("abcd"))
    assert from_matrix(pd.DataFrame(M).iloc[::-1]).costs.rows() == M
    holes = frame.convert_dtypes()
    holes.iloc[0, 1] = pd.NA
    assert solve(from_matrix(holes)).tour == [0, 3, 2, 1]
    with pytest.raises(InputError, match=r"the row 'e'.*to_numpy"):
        from_matrix(frame.rename(index={"d": "e"}))


def test_frames_of_edges():
    pd = library("pandas")
    edges = pd.DataFrame({"distance_km": [0.5, 1, 2], "target": [2, 3, 1], "source": [1, 2, 3]})
    edges["edge_id"] = [7, 8, 9]
    assert cost(from_graph(edges)) == 3.5
    assert cost(from_graph(edges, weight=None)) == 3
    places = pd.DataFrame({"id": [3, 2, 1], "x": 0, "y": 0})
    problem = from_points(places, edges=edges, directed=True)
    assert [problem.node_labels[v] for v in solve(problem).tour] == [3, 1, 2]


def test_doubtful_values_from_pandas_and_numpy():
    pd = library("pandas")
    edges = pd.DataFrame({"from": ["a"], "to": ["b"], "km": [2], "road": ["A1"]})
    with pytest.warns(InputWarning, match="taken from 'km'"):
        assert cost(from_graph(edges)) == 4
    numbered = pd.DataFrame([(7, *p) for p in P])
    assert cost(from_points(numbered, columns={"x": 1, "y": 2})) == 14
    frame = pd.DataFrame(P, columns=["x", "y"])
    assert cost(from_points(frame.to_records())) == 14
    assert cost(from_points(frame.assign(load=[0, 9, 0, 9]), metric=dist)) == 14
    assert from_points(frame.iloc[::-1], scores=pd.Series([1, 2, 3, 4])).scores == [[4, 3, 2, 1]]
    with pytest.raises(InputError, match="nothing for node d"):
        from_points(P, names=list("abcd"), scores=pd.Series(1, index=list("abce")))
    with pytest.raises(InputError, match="has columns"):
        from_points(frame.to_dict("list"))
    with pytest.warns(InputWarning, match="no_edge=0"):
        from_matrix([[0, 1, 0, 2], [1, 0, 3, 0], [0, 3, 0, 4], [2, 0, 4, 0]])
    for orient in ("columns", "index", "split", "records", "table"):
        assert cost(reference.read(io.StringIO(frame.to_json(orient=orient)))) == 14


def test_arrays():
    np = library("numpy")
    array = np.array(M, float)
    without_3 = np.where(array == 3, inf, array).tolist()
    with pytest.warns(PendingDeprecationWarning):
        matrix = np.matrix(array)
    for same in (matrix, array + np.diag([nan] * 4), np.ma.masked_equal(np.tril(array), 0)):
        assert from_matrix(same).costs.rows() == M
    for kind, mark in ((float, nan), (np.int64, 2**63 - 1), (np.float32, np.finfo("f4").max)):
        marked = array.astype(kind)
        marked[array == 3] = mark
        assert cost(from_matrix(marked)) == shortest_tour(without_3)
    assert cost(from_matrix(np.ma.masked_equal(array, 3))) == shortest_tour(without_3)
    assert cost(from_matrix(np.float32(array / 10)), seed=np.int8(2), open=np.False_) == 1.8
    assert cost(from_graph(np.array([[0, 1, 0.5], [1, 2, 1], [2, 0, 2]])), start=np.uint8(2)) == 3.5


def test_networkx_graphs():
    nx = library("networkx")
    w = random_matrix(1, 6, 1, 99, symmetric=False)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((i, j, w[i][j]) for i in range(5, -1, -1) for j in range(6))
    assert from_graph(graph).costs.rows() == w

    grid = nx.grid_2d_graph(2, 3)
    nx.set_node_attributes(grid, {v: {"pos": v, "prize": sum(v), "row": v[0]} for v in grid})
    assert cost(from_graph(grid)) == 6 and from_graph(grid).points == list(grid)
    assert solve(from_graph(grid), open=True, start=(1, 2)).tour[0] == 5
    assert cost(reference.configure(from_graph(grid, scores="prize"), max_length=4)) == 4
    assert cost(from_graph(grid, clusters="row")) == 2
    grid.add_node("alone")
    assert "node alone has no edge" in solve(from_graph(grid)).message

    roads = nx.MultiGraph([(0, 1, {"length": 5}), (0, 1, {"length": 2})])
    with pytest.raises(InputError, match="no weight, but length"):
        from_graph(roads)
    with pytest.warns(InputWarning, match="the shortest counts"):
        assert cost(from_graph(roads, weight="length")) == 4


@pytest.mark.parametrize(
    "name, distance",
    [
        ("Euclidean", dist),
        ("L2", dist),
        ("cityblock", lambda p, q: sum(abs(a - b) for a, b in zip(p, q))),
        ("chebyshev", lambda p, q: max(abs(a - b) for a, b in zip(p, q))),
    ],
)
def test_metrics_by_their_usual_names_and_as_functions(name, distance):
    points = [(x / 999, y / 999, x * y % 7 / 9) for x, y in random_points(1, 6)]
    best = shortest_tour([[distance(p, q) for q in points] for p in points])
    assert cost(from_points(points, metric=name)) == pytest.approx(best, rel=1e-8)
    assert cost(from_points(points, metric=distance)) == pytest.approx(best, rel=1e-12)


def test_a_function_may_be_directed_and_leave_edges_out():
    problem = from_points([2, 0, 1], metric=lambda a, b: 0.5 if (b - a) % 3 == 1 else None)
    assert (solve(problem).tour, cost(problem)) == ([0, 1, 2], 1.5)


def test_nodes_by_name():
    places = dict(zip("abcd", P))
    assert cost(from_points(places), open=True, start="c") == 10
    assert cost(from_points(places, fixed_edges=[("a", "b")])) == 16
    assert cost(from_points(places, clusters=[["a", "d"], ["b", 2]])) == 6
    assert from_points(places, scores=dict(zip("dcba", range(4)))).scores == [[3, 2, 1, 0]]
    assert solve(from_points(P, names=[101, 102, 103, 104]), start=103).tour[0] == 2
    from_one = from_points(P, names=[1, 2, 3, 4])
    assert [solve(from_one, start=start).tour[0] for start in (1, "1")] == [1, 0]
    with pytest.raises(InputError, match="from 0 to 3"):
        solve(from_one, start=4)
    with pytest.raises(InputError, match="did you mean 'c'"):
        solve(from_points(places), start="cc")


def test_lengths_of_edges_keep_their_digits_whatever_the_points():
    ring = [(0, 1, 0.4), (1, 2, 0.4), (2, 0, 0.4)]
    assert cost(from_points([(0, 0)] * 3, edges=ring)) == 1.2
    mixed = from_points(P[:3], metric="EUC_2D", edges=[(0, 1), *ring[1:]])
    assert cost(mixed) == 5.8
    front = solve(reference.configure(mixed, paths=2, start=0, end=1), "exact").front
    assert front[0].objectives[0] == 2.9


def test_open_files(tmp_path):
    text = "x,y\n0,0\n3,4\n"
    (tmp_path / "two.csv").write_text(text)
    with open(tmp_path / "two.csv") as file:
        assert reference.read(file).name == "two" and not file.closed
    for content in (text.encode("utf-16"), gzip.compress(text.encode())):
        assert cost(reference.read(io.BytesIO(content))) == 10
    with pytest.raises(InputError, match=r"two\.csv: cannot read"):
        reference.read(file)


def test_no_library_of_arrays_frames_or_graphs_is_imported():
    program = (
        "import sys, reference as r; r.solve(r.from_graph([(0, 1)])); r.from_matrix([[0]]); "
        "sys.exit(any(name in sys.modules for name in ('numpy', 'pandas', 'networkx')))"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


RUBBISH = [
    None, True, -1, 10**400, nan, 2j, Fraction(1, 3), "", "x", b"x", "\ud800", object(), len, [],
    [[]], [None], ["ab"], [[None, 1]], [[1, [2]]], [(0, 1, "x")], [({}, {})], {}, {"x": 1.5}, {1},
    lambda: 0, lambda a, b: "far", io.StringIO(),
]  # fmt: skip
SHARED = "clusters scores fixed_edges directed"


@pytest.mark.parametrize(
    "function, first, keywords",
    [
        (from_matrix, lambda: M, f"{SHARED} names no_edge"),
        (from_points, lambda: P, f"{SHARED} names metric edges columns"),
        (from_graph, lambda: [(0, 1), (1, 2)], f"{SHARED} weight"),
        (
            reference.read,
            lambda: io.StringIO("x,y\n0,0\n"),
            "encoding unrounded layout header columns metric directed no_edge",
        ),
        (
            reference.configure,
            lambda: from_points(P, scores=range(4)),
            "open start end max_length visit_cost paths",
        ),
        (reference.combine, lambda: None, ""),
    ],
)
def test_bad_arguments_raise_input_errors_and_nothing_else(function, first, keywords):
    calls = [partial(function, value) for value in RUBBISH]
    for keyword in keywords.split():
        calls += [partial(function, first(), **{keyword: value}) for value in RUBBISH]
    refused = 0
    for call in calls:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                call()
        except InputError:
            refused += 1
        except Exception as error:
            raise AssertionError(call) from error
    assert refused > len(calls) / 3
