"""Any problem, with any options and any fitting algorithm, is solved, written, read and verified.

Each case is a few small files, so that the library and the commands get the very same input.
"""

import csv
import io
import json
import random
import re
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, fields, replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference import InputError, catalog, configure, solve, verify, write
from reference.cli.main import main
from reference.formats.fronts import read_front
from reference.formats.text import load
from tests.support import seeds

KINDS = ["tsp", "atsp", "hcp", "gtsp", "motsp", "orienteering", "path-dissimilarity"]
NAMES = ["Oslo", "=1+1", "a, b", 'the "x"', "Zürich", "-", "p;q", "cost = 7", "<b>&"]
LITTLE_WORK = {"effort": 1, "iterations": 3, "max_trials": 2}
NOT_TAKEN = "only exact takes asymmetric costs|use --set variation=exact"


@dataclass
class Case:
    files: dict  # the text of each input file, by its name
    options: dict  # the arguments of `configure`
    algorithm: catalog.Algorithm
    seed: int
    runs: int

    @property
    def parameters(self):
        names = [item.name for item in fields(self.algorithm.parameters)]
        return {name: value for name, value in LITTLE_WORK.items() if name in names}

    def saved_in(self, folder):
        for name, text in self.files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        return [Path(folder, name) for name in self.files]

    def solved(self, problem, **more):
        """What `solve` can configure itself is left to it."""
        ends = {key: self.options[key] for key in ("open", "start", "end") if key in self.options}
        if "paths" in self.options:
            problem = configure(problem, **self.options)
        else:
            others = {key: value for key, value in self.options.items() if key not in ends}
            problem = configure(problem, **others)
        search = {"seed": self.seed, "runs": self.runs, **ends, **more}
        return solve(problem, self.algorithm.name, self.parameters, **search)

    def flags(self, problem):
        flags = []
        for key, value in self.options.items():
            if key in ("start", "end"):
                value = problem.node_labels[value]
            flags.append("--open" if key == "open" else f"--{key.replace('_', '-')}={value}")
        return flags


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue()


def point_table(rng, names, **columns):
    step = rng.choice([1, 0.25, 0.001])
    places = rng.sample([(x * step, y * step) for x in range(9) for y in range(9)], len(names))
    rows = [[name, *place, *more] for name, place, *more in zip(names, places, *columns.values())]
    return as_csv([["name", "x", "y", *columns], *rows])


def tsplib(kind, n, *lines):
    return "\n".join(["NAME : case", f"TYPE : {kind}", f"DIMENSION : {n}", *lines, "EOF"])


def matrix_file(rng, n, symmetric, *sections, kind=None):
    """Whole, decimal or negative costs, with or without missing edges."""
    values = rng.choice([range(1, 50), [0, 1], range(-9, 9), [0.1, 0.25, 1.125, 7.5, 1234.567]])
    values = [*values, *["inf"] * rng.choice([0, 0, len(values) // 2])]
    w = [[0] * n for _ in range(n)]
    for i, j in combinations(range(n), 2):
        w[i][j] = rng.choice(values)
        w[j][i] = w[i][j] if symmetric else rng.choice(values)
    if not symmetric:
        w[0][1], w[1][0] = 1, 2
    layout = ["EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_FORMAT : FULL_MATRIX"]
    rows = [" ".join(map(str, row)) for row in w]
    kind = kind or ("TSP" if symmetric else "ATSP")
    return tsplib(kind, n, *layout, "EDGE_WEIGHT_SECTION", *rows, *sections)


def some_edges(rng, n):
    pairs = list(combinations(range(n), 2))
    return rng.sample(pairs, rng.randint((len(pairs) + 1) // 2, len(pairs)))


def files_of(kind, rng, n):
    """In a GTSP, nodes 0 and 1 are in different clusters. Neither has a fixed edge in a TSP."""
    names = rng.choice([rng.sample(NAMES, n), rng.sample(range(100), n)])
    has_points = rng.random() < 0.5
    if kind == "tsp" and has_points:
        return {"a.csv": point_table(rng, names)}
    if kind in ("tsp", "atsp"):
        fixed = ["FIXED_EDGES_SECTION", "4 3", "-1"] if n > 3 and rng.random() < 0.4 else []
        return {"a.tsp": matrix_file(rng, n, kind == "tsp", *fixed)}
    if kind == "hcp":
        edges = [f"{i + 1} {j + 1}" for i, j in some_edges(rng, n)]
        layout = ["EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
        return {"a.hcp": tsplib("HCP", n, *layout, *edges, "-1")}
    if kind == "gtsp":
        m = rng.randint(2, n)
        if has_points:
            return {"a.csv": point_table(rng, names, cluster=[v % m for v in range(n)])}
        sets = [" ".join(map(str, [k, *range(k, n + 1, m), -1])) for k in range(1, m + 1)]
        sections = [f"GTSP_SETS : {m}", "GTSP_SET_SECTION", *sets]
        symmetric = rng.random() < 0.6
        problem_type = "GTSP" if symmetric else "AGTSP"
        return {"a.gtsp": matrix_file(rng, n, symmetric, *sections, kind=problem_type)}
    if kind == "motsp":
        objectives = range(rng.randint(2, 3))
        if has_points:
            return {f"{k}.csv": point_table(rng, names) for k in objectives}
        return {f"{k}.tsp": matrix_file(rng, n, rng.random() < 0.9) for k in objectives}
    if kind == "orienteering":
        values = rng.choice([range(9), [0.5, 1.125, 3]])
        scores = {f"score {k}": rng.choices(values, k=n) for k in range(rng.randint(1, 3))}
        return {"a.csv": point_table(rng, names, **scores)}
    edges = [(names[i], names[j]) for i, j in some_edges(rng, n)]
    return {"a.csv": point_table(rng, names), "edges.csv": as_csv([("from", "to"), *edges])}


def options_for(kind, rng):
    first, second = rng.sample([0, 1], 2)
    options = rng.choice([{}, {"start": first}, {"end": second}, {"start": first, "end": second}])
    if kind == "orienteering":
        options["max_length"] = rng.choice([0, 0.01, 5.5, 20, 1000])
        options["visit_cost"] = rng.choice([0, 0, 0.5])
    elif kind == "path-dissimilarity":
        options["paths"] = rng.randint(2, 3)
    elif rng.random() < 0.5:
        options["open"] = True
    return options


def case_of(kind, seed):
    rng = random.Random(seed)
    algorithm = rng.choice([row for row in catalog.ALGORITHMS if kind in row.problems])
    n = rng.randint(2, 5 if kind == "path-dissimilarity" else 8)
    return Case(files_of(kind, rng, n), options_for(kind, rng), algorithm, seed, rng.randint(1, 2))


def solved_or_refused(case, problem, **more):
    """None if the algorithm does not take asymmetric costs, which is the only excuse."""
    is_symmetric = getattr(problem, "symmetric", True)
    try:
        return case.solved(problem, **more)
    except InputError as error:
        assert not is_symmetric and re.search(NOT_TAKEN, error.cause), error
        return None


def stated_values(result):
    if result.front is not None:
        return [point.objectives for point in result.front]
    return [(result.cost,)]


def assert_confirms(report, result):
    assert report, report
    for true, stated in zip(report.objectives, stated_values(result)):
        assert true == pytest.approx(stated, rel=1e-6)
    assert len(report.objectives) == len(stated_values(result))


def command(*arguments):
    """The exit status and the output of a command, which is run in this process."""
    output = io.StringIO()
    with redirect_stdout(output), redirect_stderr(io.StringIO()):
        status = main(list(map(str, arguments)))
    return status, output.getvalue()


def without_times(text):
    result = json.loads(text)
    for timed in (result, *result["runs"]):
        del timed["seconds"]
    return result


@pytest.mark.parametrize("kind", KINDS)
@given(seed=seeds)
def test_the_library_verifies_all_that_it_writes(kind, seed):
    case = case_of(kind, seed)
    with tempfile.TemporaryDirectory() as folder:
        paths = case.saved_in(folder)
        result = solved_or_refused(case, reference.read(*paths))
        if result is None:
            return
        assert result.problem.kind == kind
        # These are read anew, so that nothing rests on their being the objects that were solved.
        configured = configure(reference.read(*paths), **case.options)
        bare = configured if "paths" in case.options else reference.read(*paths)

        write(result, Path(folder, "out.json"))
        if not result.feasible:
            assert result.message and not verify(configured, result)
            assert not verify(configured, Path(folder, "out.json"))
            for name in ("out.csv", "out.txt", "out.svg"):
                with pytest.raises(InputError, match="no solution"):
                    write(result, Path(folder, name))
            return

        for problem in (configured, bare):
            assert_confirms(verify(problem, result, checks=["nondominated"]), result)
            assert_confirms(verify(problem, Path(folder, "out.json")), result)
        for name in ("out.csv", "out.txt"):
            write(result, Path(folder, name))
            assert_confirms(verify(configured, Path(folder, name)), result)
        if result.front is None:
            assert_confirms(verify(bare, Path(folder, "out.txt")), result)
        else:
            for name in ("out.json", "out.csv", "out.txt"):
                assert read_front(load(Path(folder, name))) == stated_values(result)
        write(result, Path(folder, "out.svg"))
        assert ElementTree.parse(Path(folder, "out.svg")).getroot().tag.endswith("svg")


def test_no_set_of_paths_is_in_a_front_by_rounding_alone(tmp_path):
    """Here two sets are equally dissimilar, but rounding favours the longer."""
    case = case_of("path-dissimilarity", 5196)
    result = case.solved(reference.read(*case.saved_in(tmp_path)))
    assert verify(result.problem, result, checks=["nondominated"])


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(seed=seeds)
def test_the_commands_do_as_the_library_does(kind, seed):
    case = case_of(kind, seed)
    with tempfile.TemporaryDirectory() as folder:
        paths = case.saved_in(folder)
        problem = reference.read(*paths)
        result = solved_or_refused(case, problem)
        flags = case.flags(problem)
        search = ["--algorithm", case.algorithm.name, "--seed", case.seed, "--runs", case.runs]
        search += [f"--set={name}={value}" for name, value in case.parameters.items()]
        if result is None:
            assert command("solve", *paths, *flags, *search)[0] == 2
            return

        expected = 0 if result.feasible else 1
        saved = Path(folder, "command.json")
        assert command("solve", *paths, *flags, *search, "--output", saved)[0] == expected
        write(result, Path(folder, "library.json"))
        assert without_times(saved.read_text()) == without_times(
            Path(folder, "library.json").read_text()
        )
        assert command("verify", *paths, "--solution", saved)[0] == expected

        for extension in ("csv", "txt", "svg"):
            saved = Path(folder, f"command.{extension}")
            assert command("solve", *paths, *flags, *search, "--output", saved)[0] == expected
            assert saved.exists() == result.feasible
            if result.feasible:
                write(result, Path(folder, f"library.{extension}"))
                assert saved.read_bytes() == Path(folder, f"library.{extension}").read_bytes()
                if extension != "svg":
                    assert command("verify", *paths, *flags, "--solution", saved)[0] == 0


@pytest.mark.parametrize("kind", KINDS)
@given(seed=seeds, jobs=st.sampled_from([1, 1, 1, 2]))
def test_the_listener_hears_what_the_result_says(kind, seed, jobs):
    case = case_of(kind, seed)
    heard = {"phase": [], "cost": [], "bound": [], "points": []}
    with tempfile.TemporaryDirectory() as folder:
        problem = reference.read(*case.saved_in(folder))
    result = solved_or_refused(
        case, problem, jobs=jobs, listener=lambda key, value: heard[key].append(value)
    )
    if result is None:
        return
    unheard = case.solved(problem)
    assert (result.tour, result.front) == (unheard.tour, unheard.front)

    is_falling = kind != "orienteering"
    assert heard["cost"] == sorted(set(heard["cost"]), reverse=is_falling)
    assert heard["cost"][-1:] == ([] if result.cost is None else [result.cost])
    if result.feasible:
        assert heard["bound"] == ([] if result.lower_bound is None else [result.lower_bound])
    assert heard["points"][-1:] == ([] if result.front is None else [len(result.front)])


@pytest.mark.parametrize("kind", KINDS)
@given(seed=seeds)
def test_a_result_with_a_changed_value_fails(kind, seed):
    case = case_of(kind, seed)
    with tempfile.TemporaryDirectory() as folder:
        result = solved_or_refused(case, reference.read(*case.saved_in(folder)))
        if result is None or not result.feasible:
            return
        if result.cost is not None:
            forged = replace(result, cost=result.cost + 1)
        else:
            *others, last = result.front
            *values, value = last.objectives
            forged = replace(
                result, front=[*others, replace(last, objectives=(*values, value + 1))]
            )
        write(forged, Path(folder, "forged.json"))
        assert not verify(result.problem, forged)
        assert not verify(result.problem, Path(folder, "forged.json"))
