import ast
from functools import cache

import pytest

from reference.catalog import ALGORITHMS
from reference.core import events
from reference.core.parameters import parse_parameters
from reference.oracle.paper_map import all_procedures, paper_of
from reference.views.listing import PACKAGE, path_of

LAYERS = [
    {"core", "__version__"},
    {"tsp", "gtsp", "pareto", "exact", "views"},
    {"motsp", "grasp", "formats"},
    {"beyond"},
    {"catalog"},
    {"_api"},
    {"oracle", "_teaching"},
    {"experiments", "strategies"},
    {"cli"},
]
ALGORITHM_PACKAGES = {"tsp", "gtsp", "pareto", "exact", "motsp", "grasp", "beyond"}
SOURCES = [path for path in sorted(PACKAGE.rglob("*.py")) if path != PACKAGE / "__init__.py"]

CHECKERS = (
    "oracle.verification",
    "oracle._claims",
    "oracle._reports",
    "oracle._basic_checks",
    "oracle._counterexamples",
    "oracle._front_measures",
    "oracle._penalty_checks",
    "oracle._certificate_check",
    "oracle._optimal_check",
    "oracle._instances",
    "oracle.local_optimality",
    "oracle.bounds",
    "oracle._proofs",
    "oracle._optimality",
    "core.feasibility",
    "pareto.indicators",
    "pareto.cover",
)


def home_of(path):
    """The subpackage that a file is in, or the name of a module at the top."""
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


@cache
def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def imports(path):
    for node in nodes_of(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_imports(path):
    """What a file imports from this package, such as "tsp.alpha.alpha_row"."""
    names = [name for name in imports(path) if name.startswith("reference.")]
    return [name.removeprefix("reference.") for name in names]


def test_imports_run_downward_only():
    level = {name: number for number, layer in enumerate(LAYERS) for name in layer}
    for path in SOURCES:
        home = home_of(path)
        for name in own_imports(path):
            used = name.split(".")[0]
            assert used == home or level[used] < level[home], (path, used)
            if home in ALGORITHM_PACKAGES:
                assert used not in ("formats", "views"), (path, used)


def test_no_module_lies_loose_in_the_root():
    assert {path.name for path in PACKAGE.glob("*.py")} == {"__init__.py", "catalog.py"}


def test_algorithms_never_print_open_files_or_read_the_clock():
    for path in SOURCES:
        if home_of(path) in ALGORITHM_PACKAGES:
            names = {node.id for node in nodes_of(path) if isinstance(node, ast.Name)}
            modules = {name.split(".")[0] for name in imports(path)}
            assert not names & {"print", "open"}, path
            assert not modules & {"time", "random", "os", "sys", "pathlib"}, path


def test_verify_shares_no_code_with_the_solvers():
    checkers = [path_of(module) for module in CHECKERS]
    for path in SOURCES:
        for name in own_imports(path):
            is_checker = name.startswith(CHECKERS)
            if path in checkers:
                assert is_checker or name.split(".")[0] not in ALGORITHM_PACKAGES, (path, name)
            elif home_of(path) in ALGORITHM_PACKAGES:
                assert not is_checker, (path, name)


def callers_of(function):
    callers = set()
    for path in SOURCES:
        for node in nodes_of(path):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == function:
                callers.add(path.relative_to(PACKAGE).as_posix())
    return callers


def test_there_is_one_way_to_solve():
    entrances = {"_api/solving.py", "_api/many.py", "cli/solve.py", "experiments/tasks.py"}
    assert callers_of("make_plan") == callers_of("run_plan") == entrances
    assert callers_of("Plan") == {"_api/planning.py"}
    assert callers_of("Result") == {"_api/runs.py"}


def test_the_api_and_the_commands_never_compare_with_an_algorithms_name():
    names = {algorithm.name for algorithm in ALGORITHMS}
    for path in SOURCES:
        if home_of(path) in ("_api", "cli", "formats", "views") or path.name == "tasks.py":
            for node in nodes_of(path):
                if isinstance(node, ast.Compare):
                    parts = ast.walk(node)
                    constants = {part.value for part in parts if isinstance(part, ast.Constant)}
                    assert not constants & names, (path, node.lineno)


@pytest.mark.parametrize(
    "paper, place, kind, last",
    [
        ("Helsgaun 2000", "Fig. 7", "line", 4),
        ("Helsgaun 2000", "Fig. 8", "line", 14),
        ("Helsgaun 2000", "Sec. 3.1", "criterion", 4),
        ("Helsgaun 2000", "Sec. 3.2", "rule", 9),
        ("Helsgaun 2000", "Sec. 4.1", "step rule", 6),
        ("Helsgaun 2000", "Sec. 4.2", "rule", 2),
        ("Helsgaun 2000", "Sec. 4.4", "step", 3),
        ("Helsgaun 2000", "Sec. 5.2", "technique", 3),
        ("Helsgaun 2000", "Sec. 5.3", "technique", 3),
        ("Karapetyan and Gutin 2011", "Alg. 1", "line", 15),
        ("Karapetyan and Gutin 2011", "Alg. 2", "line", 25),
        ("Karapetyan and Gutin 2011", "Alg. 3", "line", 11),
        ("Karapetyan and Gutin 2011", "Alg. 4", "line", 7),
        ("Karapetyan and Gutin 2011", "Sec. 3.1", "option", 5),
        ("Karapetyan and Gutin 2011", "Sec. 3.6", "rule", 5),
        ("Carvalho et al. 2018", "Alg. 1", "line", 8),
        ("Carvalho et al. 2018", "Alg. 2", "line", 23),
        ("Carvalho et al. 2018", "Alg. 3", "line", 14),
        ("Lust and Teghem", "Sec. 2", "phase", 2),
        ("Martí et al. 2011", "Fig. 1", "line", 20),
    ],
)
def test_every_numbered_line_has_its_mark(paper, place, kind, last, procedures):
    marks = [mark for p in procedures if paper_of(p, procedures) == paper for mark in p.marks]
    numbers = {mark.number for mark in marks if (mark.place, mark.kind) == (place, kind)}
    assert numbers == {str(number) for number in range(1, last + 1)}


@pytest.fixture(scope="module")
def procedures():
    return all_procedures()


def test_each_event_is_emitted_under_the_line_that_it_cites(procedures):
    for name, event in vars(events).items():
        if not isinstance(event, events.Event) or event is events.RUN:
            continue
        homes = [p for p in procedures if any(f"events.{name}," in line for line in p.lines)]
        paper, place, *line = event.at.split(", ")
        assert homes and all(paper_of(p, procedures) == paper for p in homes), name
        if line:
            marked = {(m.place, f"{m.kind} {m.number}") for p in homes for m in p.marks}
            assert (place, *line) in marked, name


def test_the_catalog_names_real_modules_and_parameters():
    for algorithm in ALGORITHMS:
        for module in algorithm.modules.split() + algorithm.twin_modules.split():
            assert path_of(module).is_file(), module
        parse_parameters(algorithm.parameters, dict(algorithm.plain_settings))
        assert bool(algorithm.twin_modules) == bool(algorithm.plain_settings)
