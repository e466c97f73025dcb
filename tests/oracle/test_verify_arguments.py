"""`verify`, `write` and `initial` take values as callers have them, and refuse all else."""

import io
from contextlib import suppress
from decimal import Decimal

import pytest

from reference import InputError, combine, configure, from_points, solve, verify, write

POINTS = [(0, 0), (3, 4), (3, 0), (0, 4)]
BOX = from_points(POINTS, names=list("abcd"))
TWO = combine(BOX, BOX)
ROUTE = configure(from_points(POINTS, scores=[0, 1, 2, 3]), max_length=6)


@pytest.mark.parametrize("tour", [[0, 2, 1, 3, 0], list("acbd"), list("acbda"), ("a", 2, 1.0, 3)])
def test_nodes_go_by_place_or_name_and_the_start_may_be_repeated(tour):
    assert verify(BOX, tour, cost=14)
    assert solve(BOX, "nn", initial=tour, target=14).tour == [0, 2, 1, 3]


def test_wrong_lists_stay_wrong():
    assert "no node 'e'" in verify(BOX, list("acbe")).checks[0].message
    assert not verify(BOX, [1, 2, 3, 4])
    assert not verify(BOX, [0, 2, 1, 0])
    assert not verify(configure(BOX, open=True), [0, 2, 1, 3, 0])
    with pytest.raises(InputError, match="node a is repeated"):
        solve(BOX, initial=[0, 2, 1, 3, 0], open=True)
    assert verify(ROUTE, [0, 2]).reading == "the way back to the start added"
    assert not verify(ROUTE, [0, 3])


def test_open_files_are_read():
    assert verify(BOX, io.StringIO("a c b d")).objectives == [(14,)]
    assert verify(BOX, io.BytesIO(b"4\n0 2 1 3")).objectives == [(14,)]
    report = verify(TWO, [0, 2, 1, 3], reference_front=io.StringIO("14 14"))
    assert report.measures["shared_points"] == 1


def test_numpy_and_pandas_values_are_taken():
    np = pytest.importorskip("numpy")
    pd = pytest.importorskip("pandas")
    tour = [0, 2, 1, 3]
    for nodes in (np.array(tour), np.array(tour, float), pd.Series(tour), np.array(list("acbd"))):
        assert verify(BOX, nodes, cost=14)
        assert solve(BOX, "nn", initial=nodes).cost == 14
    for cost in (np.float32(14), np.uint8(14), np.array(14.0), np.array([14]), pd.Series([14])):
        assert verify(BOX, tour, cost=cost) and not verify(BOX, tour, cost=cost + 1)
    points = [[14.0, 14.0]]
    for front in (np.array(points), np.array(points, np.float32), pd.DataFrame(points)):
        report = verify(TWO, tour, cost=np.array(points[0]), reference_front=front)
        assert report and report.measures["shared_points"] == 1

    triangle = from_points([(0, 0), (1, 0), (0, 1)])
    assert verify(triangle, [0, 1, 2], cost=np.float32(2 + 2**0.5))
    assert not verify(triangle, [0, 1, 2], cost=np.float32(3.4143))


def test_a_name_that_no_file_can_have_is_refused():
    with pytest.raises(InputError, match="expected the path of a file"):
        write(solve(BOX, "nn"), "\ud800")


def odd_values():
    closed = io.StringIO()
    closed.close()
    plain = [None, True, -1, 1.5, 10**400, float("nan"), 1j, Decimal("NaN"), object(), len, closed]
    plain += ["", "\0", b"y/x", {}, {1: 2}, {0, 1}, (), range(2), BOX]
    with suppress(ImportError):
        import numpy as np
        import pandas as pd

        plain += [np.array(1), np.zeros(2), np.zeros((2, 2)), np.zeros((1, 1, 1)), np.zeros(0)]
        plain += [np.ma.masked, pd.NA, pd.DataFrame([[1, 2]]), pd.Series([1, None])]
    return [*plain, *([value] for value in plain), *([[value, value]] for value in plain)]


@pytest.mark.filterwarnings("ignore:.*masked element")
def test_a_bad_argument_raises_nothing_but_an_input_error(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = solve(BOX, "nn")
    keywords = ["cost", "checks", "reference_front", "certificate", "time_limit"]
    calls = [lambda v: verify(v, [0]), lambda v: write(v, "x"), lambda v: write(result, v)]
    for problem in (BOX, TWO, ROUTE, configure(BOX, paths=2)):
        calls.append(lambda v, p=problem: verify(p, v))
    for problem in (BOX, TWO):
        calls += [lambda v, p=problem, k=k: verify(p, result.tour, **{k: v}) for k in keywords]
    calls.append(lambda v: solve(BOX, "nn", initial=v))
    for call in calls:
        refused = 0
        for value in odd_values():
            try:
                call(value)
            except InputError:
                refused += 1
        assert refused
