"""The cases that a port is sent keep the protocol's promises, and reach what they are built for."""

import json
import re
import struct
from fractions import Fraction
from math import isqrt
from types import SimpleNamespace

import pytest

from reference.core.metrics import METRICS
from reference.oracle import _suite
from reference.oracle._families import FAMILIES
from reference.oracle._suite import Recipe, made, nodes_in, suite
from reference.oracle._tracing import digest
from reference.oracle.server import OPERATIONS, output_of
from tests.oracle.keeping import OPTIONS
from tests.support import ROOT
from tests.tsp import naive


def family(name, family_name, seed=1):
    """The inputs of one family that a port of version 1 is sent."""
    recipes = _suite.family_recipes(name, seed, version=1, largest=32)
    return [made(OPERATIONS[name], r) for r in recipes if r.family == family_name]


def test_every_operation_has_families_and_each_kept_case_is_of_one():
    assert FAMILIES.keys() == OPERATIONS.keys()
    for row in _suite._kept_rows():
        assert row["family"] == _suite.RANDOM or row["family"] in FAMILIES[row["operation"]]


@pytest.mark.parametrize("name", OPERATIONS)
def test_version_1_keeps_its_sizes_and_its_fields(name):
    operation = OPERATIONS[name]
    first_fields = [field.name for field in operation.fields if field.since == 1]
    for given in suite(operation, seed=2, count=max(1, operation.cases // 25), options=OPTIONS):
        operation.check(given)
        assert list(given) == first_fields and len(json.dumps(given)) < 2**16
        assert nodes_in(given) <= (60 if "points" in given else 32)


@pytest.mark.parametrize("version, max_nodes, largest", [(2, None, 300), (1, 150, 150), (2, 9, 9)])
def test_the_largest_case_is_as_large_as_the_port_allows(version, max_nodes, largest):
    for name in ("nn", "archive"):
        sizes = map(nodes_in, suite(OPERATIONS[name], 1, 2, version, (), max_nodes))
        assert max(sizes) == largest


@pytest.mark.parametrize("name", ["nn", "one_tree", "lk_simple"])
def test_small_cases_come_again_after_the_largest(name):
    *earlier, last = suite(OPERATIONS[name], 1, 8, version=2, max_nodes=40)
    assert last in earlier and nodes_in(last) < max(map(nodes_in, earlier))


def test_more_nodes_than_usual_add_a_case():
    recipes = _suite.family_recipes("lkh", seed=1, version=1, largest=1200)
    assert sorted(recipe.size for recipe in recipes)[-2:] == [300, 1200]


def test_a_case_for_version_1_asks_a_newer_port_for_the_old_behaviour():
    lkh = OPERATIONS["lkh"]
    old = made(lkh, Recipe("weak", seed=3, size=12, version=1))
    new = _suite.for_port(lkh, old, version=2, options=["precision"])
    assert new["patience"] == 10 and new["precision"] == 100 and "fixed_edges" not in new
    assert output_of("lkh", new) == output_of("lkh", old)


@pytest.mark.parametrize("option", ["fixed_edges", "precision"])
def test_a_port_that_names_an_option_and_ignores_it_cannot_pass(option):
    def ignoring_shows(given):
        rest = {name: value for name, value in given.items() if name != option}
        return output_of("lkh", given) != output_of("lkh", rest)

    assert any(map(ignoring_shows, suite(OPERATIONS["lkh"], 1, 6, 2, [option], max_nodes=16)))


def shape(tour, t):
    """The order and the directions of a move's nodes along a tour that begins with t1 and t2."""
    places = [tour.index(v) for v in t]
    return tuple(sorted(range(len(t)), key=places.__getitem__))


@pytest.mark.parametrize("name, is_gainful", [("gainful", True), ("not gainful", False)])
def test_the_answers_of_best_move_have_every_feasible_shape(name, is_gainful):
    shapes = set()
    for given in family("best_move", name):
        output = output_of("best_move", given)
        t = output["t"]
        if t and len(set(t)) == len(t) and output["gainful"] == is_gainful:
            assert naive.is_tour(given["tour"], t)
            shapes.add(shape(given["tour"], t))
    # So many ways are there to join 2, 3, 4 and 5 pieces into a tour with new edges only.
    assert [sum(1 for s in shapes if len(s) == 2 * k) for k in (2, 3, 4, 5)] == [1, 4, 20, 148]


def test_non_sequential_moves_of_four_and_of_five_edges_are_found():
    counts = set()
    for given in family("non_sequential_move", "shapes")[::5]:
        tour = output_of("non_sequential_move", given)["tour"]
        counts.add(len(naive.edges(tour) - naive.edges(given["tour"])))
    assert counts == {0, 4, 5}


def as_single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def test_single_precision_fails_in_every_metric():
    failing = set()
    for given in family("distances", "boundary"):
        ours = output_of("distances", given)["costs"]
        assert ours[0][2] - ours[0][1] >= 1, "the two points lie either side of a boundary"
        rounded = [list(map(as_single, point)) for point in given["points"]]
        if output_of("distances", {**given, "points": rounded})["costs"] != ours:
            failing.add(given["metric"])
    assert failing == METRICS.keys() - {"EUCLIDEAN"}


def test_whole_distances_beside_a_boundary_are_those_of_exact_arithmetic():
    inputs = [g for g in family("distances", "whole boundary") if g["metric"] == "EUC_2D"]
    assert inputs
    for given in inputs:
        squares = [x * x + y * y for x, y in given["points"]]
        exact = [(isqrt(4 * square) + 1) // 2 for square in squares]
        assert output_of("distances", given)["costs"][0] == exact
        assert [int(as_single(square**0.5) + 0.5) for square in squares] != exact
        assert any(abs(s - (d + Fraction(1, 2)) ** 2) < 1 for s, d in zip(squares, exact))


def test_the_sparse_1_tree_is_that_of_the_naive_twin():
    for given in family("sparse_one_tree", "varied")[:20]:
        lists, pi = given["neighbours"], given["pi"]
        graph = [
            {j for j, row in enumerate(lists) if j in lists[i] or i in row} for i in range(len(pi))
        ]
        tree = naive.OneTree(naive.transformed(given["costs"], pi, 1), graph)
        expected = {
            "dad": tree.dad,
            "special": tree.special,
            "second": tree.second,
            "w": tree.w(pi),
        }
        assert output_of("sparse_one_tree", given) == expected


def small_searches(name):
    """Each input, with its tour in normal form and what the naive twins take."""
    for given in suite(OPERATIONS[name], seed=4, count=40, version=2, max_nodes=10):
        if given["move_type"] <= 4:
            best = naive.edges(given["best_tour"])
            protected = best if given["extra_pruning"] else set()
            start = given["costs"], naive.after(given["tour"]), given["candidates"]
            yield given, start, SimpleNamespace(**given), best, protected


def test_a_chain_is_that_of_the_naive_twin():
    kept = set()
    for given, start, p, _, protected in small_searches("chain"):
        log = []
        tour, touched = naive.chain_of_moves(*start, *given["tour"][:2], p, protected, log)
        moves = [event for event in log if event[0] == "basic_move"]
        assert output_of("chain", given) == {
            "moves": [t for _, t, _ in moves],
            "gains": [gain for _, _, gain in moves],
            "kept": bool(touched),
            "cost": naive.length(given["costs"], tour),
            "tour": tour,
        }
        kept.add(bool(touched))
    assert kept == {False, True}


def test_a_trial_is_that_of_the_naive_twin():
    for given, start, p, best, protected in small_searches("trial"):
        log = []
        tour = naive.trial(*start, p, best, protected, list(given["known"]), None, log)
        output = output_of("trial", {**given, "trace": "events"})
        traced = [tuple(v for key, v in e.items() if key != "at") for e in output["trace"]]
        assert (output["tour"], traced) == (tour, log)
        assert sum(output["gains"]) == naive.length(given["costs"], start[1]) - output["cost"]


def test_a_digest_is_what_the_manual_says():
    h = 0
    for x in [*b"basic_move", 4, 0, 1, 2, 3, -(2**70)]:
        h = (h * 1000003 + x) % (2**31 - 1)
    assert digest({"event": "basic_move", "t": [0, 1, 2, 3], "gain": -(2**70)}) == h

    manual = (ROOT / "docs/porting.md").read_text(encoding="utf-8")
    stated = re.search(r"The digest of the event above is (\d+)", manual)
    assert int(stated[1]) == digest({"event": "keep", "gain": 7})


@pytest.mark.parametrize("name", [name for name, op in OPERATIONS.items() if op.is_whole_run])
def test_both_forms_of_a_trace_agree_and_change_no_result(name):
    given = made(OPERATIONS[name], Recipe(_suite.RANDOM, seed=5, size=6, version=1))
    events = output_of(name, {**given, "trace": "events"})
    digests = output_of(name, {**given, "trace": "digests"})
    assert list(map(digest, events.pop("trace"))) == digests.pop("trace")
    assert events == digests == output_of(name, given)
