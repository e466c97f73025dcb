"""What `explain NAME` says of the calls, held against the calls that a profiler sees."""

import ast
import re
import sys
from functools import cache
from pathlib import Path

import pytest

import reference
from reference import catalog
from reference.core.context import Context
from reference.core.parameters import parse_parameters
from reference.views._calls import call_graph
from reference.views.listing import PACKAGE
from tests.support import random_clusters, random_matrix, random_points

QUICK = {
    "max_trials": 2,
    "iterations": 4,
    "effort": 1,
    "prove": False,
    "shortest_paths": 6,
    "penalty_paths": 3,
    "initial_period": 2,
    "tuned": False,
}


def problem_of(kind):
    points = random_points(3, 14 if kind == "tsp" else 8, side=100)
    plain = reference.from_points(points, metric="EUC_2D")
    if kind == "atsp":
        return reference.from_matrix(random_matrix(1, 7, symmetric=False))
    if kind == "gtsp":
        return reference.GTSP(plain.costs, clusters=random_clusters(1, 8, 5))
    if kind == "motsp":
        return reference.combine(plain, reference.from_matrix(random_matrix(1, 8)))
    if kind == "orienteering":
        scores = random_matrix(2, 8, symmetric=False)[:2]
        return reference.Orienteering(plain.costs, scores=scores, max_length=200)
    if kind == "path-dissimilarity":
        edges = [(i, j, plain.costs.cost(i, j)) for j in range(6) for i in range(j) if j - i < 3]
        return reference.PathDissimilarity(plain.costs, start=0, end=5, edges=edges, paths=2)
    return plain


@cache
def procedure_at(file, line):
    """The file and the name of the outermost function round this line, if it is in the package."""
    if PACKAGE not in Path(file).resolve().parents:
        return None
    for name, node in functions_of(file):
        if min(part.lineno for part in [node, *node.decorator_list]) <= line <= node.end_lineno:
            return Path(file).resolve().relative_to(PACKAGE).as_posix(), name
    return None


@cache
def functions_of(file):
    found = []
    for node in ast.parse(Path(file).read_text(encoding="utf-8")).body:
        prefix, parts = (f"{node.name}.", node.body) if type(node) is ast.ClassDef else ("", [node])
        found += [(prefix + part.name, part) for part in parts if type(part) is ast.FunctionDef]
    return found


def profiled_calls(row):
    """Each (caller, callee) of a real run. The caller is None where it is not in the package."""
    problem = problem_of(row.problems[0])
    settings = {key: QUICK[key] for key in row.parameters.__dataclass_fields__ if key in QUICK}
    prepare, parameters = row.prepare, parse_parameters(row.parameters, settings)
    context = Context()
    pairs = set()

    def record(frame, event, _):
        if event == "call":
            pairs.add((frame.f_back.f_code, frame.f_code))

    sys.setprofile(record)
    try:
        prepare(problem, parameters, context).run(context)
    finally:
        sys.setprofile(None)
    return {tuple(procedure_at(c.co_filename, c.co_firstlineno) for c in pair) for pair in pairs}


def accounted_for(output):
    """The (file, name) of all that is printed, and of all that is listed as not printed."""
    source, left_out = output.split("What is called and not printed")
    found = set()
    for file, text in re.findall(r"(?s)\nreference/(\S+)\n(.*?)(?=\nreference/|$)", source):
        found |= {(file, name) for name in re.findall(r"(?m)^--- (\S+)", text)}
    for file, names in re.findall(r"  reference/(\S+): ((?:[\w.]+,\s+)*[\w.]+)", left_out):
        found |= {(file, name) for name in re.findall(r"[\w.]+", names)}
    return found


ROWS = [
    pytest.param(row, marks=[] if row.paper else [pytest.mark.slow]) for row in catalog.ALGORITHMS
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.name}-{row.problems[0]}")
def test_all_that_a_run_calls_is_printed_or_listed(row, cli):
    named = accounted_for(cli("explain", row.name)[1])
    methods = {name.partition(".")[2] for file, name in named if file.startswith("core/")}
    calls = [(caller, callee) for caller, callee in profiled_calls(row) if callee]
    assert len(calls) > 5
    for caller, (file, name) in calls:
        if not file.startswith("core/"):
            assert (file, name) in named, caller
        elif caller and not caller[0].startswith("core/"):  # a form of Costs stands for all
            assert (file, name) in named or name.partition(".")[2] in methods - {""}, caller


def outline_of(output):
    """Each (caller, callee) that the outline states, by their names."""
    lines = output.split("\n====")[0].split("smaller helpers.")[1]
    pairs, above = set(), {}
    for line in re.sub(r",\n +", ", ", lines).splitlines():
        depth = len(line) - len(line.lstrip())
        names = line.split()[:1]
        if names == ["also"]:
            names = line.replace(",", "").split()[1:]
        elif names:
            above[depth] = names[0]
        pairs |= {(above[depth - 2], name) for name in names if depth}
    return pairs


@pytest.mark.parametrize("name, kind", [("lkh", "tsp"), ("gtsp-lk", "gtsp"), ("di-lk-a", "motsp")])
def test_the_outline_has_the_calls_of_a_run_between_its_procedures(name, kind, cli):
    stated = outline_of(cli("explain", name)[1])
    shown = {name for pair in stated for name in pair}
    seen = {(a[1], b[1]) for a, b in profiled_calls(catalog.find(name, kind)) if a and b}
    seen = {(a, b) for a, b in seen if a != b and {a, b} <= shown and ".__" not in b}
    assert len(seen) > 10
    # These are handed on, or return a function. They stand under the procedure that names them.
    handed_on = {"Trial._bars_a_split", "_Run._is_preferred", "_Run._is_barred_as_x1"}
    assert {callee for _, callee in seen - stated} <= {*handed_on, "lkh_from", "gtsp_lk"}


def test_the_graph_has_no_method_of_a_class_that_the_algorithm_never_makes():
    for kind, own, other in [
        ("orienteering", "OrienteeringProblem", "DissimilarityProblem"),
        ("path-dissimilarity", "DissimilarityProblem", "OrienteeringProblem"),
    ]:
        names = {part.name for part in call_graph(catalog.find("grasp", kind).prepare)}
        assert f"{own}.moves" in names and f"{other}.moves" not in names


def test_a_method_is_not_taken_for_a_field_of_the_same_name(cli):
    callers = {a for a, b in outline_of(cli("explain", "lkh")[1]) if b == "Trial.run"}
    assert callers == {"_Run._trial"}  # and not `reduced`, which calls the `run` of a `Search`


def test_the_outline_comes_first_and_leaves_the_twin_out(cli):
    outline = cli("explain", "grasp-pr")[1].split("\n====")[0]
    assert "For orienteering:\ngrasp_routes " in outline and "_Tuned" not in outline
    assert ("Grasp.path_relinking", "Grasp.PR") in outline_of(outline)


@pytest.mark.parametrize("name", ["improve_path", "ImprovePath", "gtsp.lk.LK.improve_path"])
def test_one_procedure_is_printed_under_any_of_its_names(name, cli):
    status, output, _ = cli("explain", "gtsp-lk", "--procedure", name)
    assert status == 0 and re.findall(r"(?m)^--- (\S+)", output) == ["LK.improve_path"]
    source = (PACKAGE / "gtsp" / "lk.py").read_text(encoding="utf-8").splitlines()
    numbered = re.findall(r"(?m)^ *(\d+)  (.*)$", output)
    assert len(numbered) > 20 and all(source[int(k) - 1] == line for k, line in numbered)
    assert "It calls" in output and "It is called by" in output


def test_a_helper_a_class_and_a_table_can_be_printed(cli):
    assert "def dominates" in cli("explain", "pls2", "--procedure", "dominates")[1]
    assert "--- MLK.start" in cli("explain", "di-lk-a", "--procedure", "MLK")[1]
    assert '"sweep": _swept' in cli("explain", "grasp", "--procedure", "_WEIGHT_OPTIONS")[1]


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["lkh", "--procedure", "minimum_one_tre"], "did you mean 'minimum_one_tree'?"),
        (["lkh", "--procedure", ""], "unknown procedure"),
        (["--procedure", "ascent"], "--procedure needs NAME"),
        (["lkh", "--procedure", "ascent", "--html", "page"], "does not go with"),
    ],
)
def test_a_bad_request_for_a_procedure_gets_one_line(arguments, message, cli):
    status, output, errors = cli("explain", *arguments)
    assert (status, output) == (2, "") and message in errors and errors.count("\n") == 1
