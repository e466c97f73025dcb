import ast

import pytest

from reference.catalog import ALGORITHMS
from reference.core.events import EVENTS
from reference.oracle.paper_map import all_procedures, paper_of
from reference.views.listing import PACKAGE, path_of

LAYERS = [
    {"core", "__version__"},
    {"tsp", "gtsp", "pareto", "exact", "views"},
    {"motsp", "grasp", "formats"},
    {"beyond"},
    {"catalog"},
    {"_api"},
    {"oracle", "experiments"},
    {"cli"},
]
ALGORITHM_PACKAGES = {"tsp", "gtsp", "pareto", "exact", "motsp", "grasp", "beyond"}
SOURCES = [path for path in sorted(PACKAGE.rglob("*.py")) if path != PACKAGE / "__init__.py"]


def part(name):
    return name.removesuffix(".py")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_run_downward_only():
    level = {name: number for number, layer in enumerate(LAYERS) for name in layer}
    for path in SOURCES:
        home = part(path.relative_to(PACKAGE).parts[0])
        for used in (
            part(name.split(".")[1]) for name in imports(path) if name.startswith("reference.")
        ):
            assert used == home or level[used] < level[home], (path, used)
            assert home not in ALGORITHM_PACKAGES or used not in ("formats", "views"), (path, used)


def test_algorithms_never_print_open_files_or_read_the_clock():
    for path in (path for path in SOURCES if path.parent.name in ALGORITHM_PACKAGES):
        names = {
            node.id
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Name)
        }
        modules = {name.split(".")[0] for name in imports(path)}
        assert not names & {"print", "open"} and not modules & {
            "time",
            "random",
            "os",
            "sys",
            "pathlib",
        }, path


def test_verify_shares_no_code_with_the_solvers():
    checkers = (
        "oracle.verification",
        "oracle.local_optimality",
        "oracle.bounds",
        "core.feasibility",
        "pareto.indicators",
        "pareto.cover",
    )
    for name in (name for module in checkers for name in imports(path_of(module))):
        assert name.split(".")[1:2] not in [[p] for p in ALGORITHM_PACKAGES] or name.startswith(
            tuple(f"reference.{c}" for c in checkers)
        )
    for path in (
        p
        for p in SOURCES
        if p.parent.name in ALGORITHM_PACKAGES and p not in map(path_of, checkers)
    ):
        assert not [
            name
            for name in imports(path)
            if name.startswith(tuple(f"reference.{c}" for c in checkers))
        ]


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
    assert {m.number for m in marks if (m.place, m.kind) == (place, kind)} == set(
        map(str, range(1, last + 1))
    )


@pytest.fixture(scope="module")
def procedures():
    return all_procedures()


def test_each_event_is_emitted_under_the_line_that_it_cites(procedures):
    from reference.core import events

    for name, event in (
        (name, event) for name, event in vars(events).items() if event in EVENTS[1:]
    ):
        homes = [p for p in procedures if any(f"events.{name}," in line for line in p.lines)]
        paper, place, *line = event.at.split(", ")
        assert homes and all(paper_of(p, procedures) == paper for p in homes), name
        assert not line or any(
            (m.place, f"{m.kind} {m.number}") == (place, *line) for p in homes for m in p.marks
        ), name


def test_the_catalog_names_real_modules():
    assert all(
        path_of(module).is_file()
        for algorithm in ALGORITHMS
        for module in algorithm.modules.split()
    )
