"""Every example in the docs runs, and what is generated is not stale."""

import doctest
import re
import shlex
import subprocess
import sys
from importlib import import_module
from itertools import combinations

import pytest

from reference.oracle.manual import manual_lines
from reference.oracle.paper_map import all_procedures, map_lines
from tests.api.docstrings import interface
from tests.support import INSTANCES, ROOT, minimal

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES_OF_THE_INTERFACE = {"reference", *(value.__module__ for value in interface().values())}


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    # The examples of api.md are those of the docstrings, and run there.
    [page for page in PAGES if blocks(page, "pycon") and page.name != "api.md"],
    ids=lambda page: page.name,
)
def test_python_sessions(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "path",
    [path for path in sorted(ROOT.glob("reference/**/*.py")) if ">>> " in text(path)],
    ids=lambda path: path.name,
)
def test_examples_in_docstrings(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # some examples save a file
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    # A user pastes the examples of the interface, so they must import all that they need.
    names = {"__name__": name} if name in MODULES_OF_THE_INTERFACE else None
    outcome = doctest.testmod(import_module(name), globs=names)
    assert outcome.attempted and not outcome.failed


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name
)
def test_commands(page, tmp_path):
    for name in ("instances", "scripts"):
        (tmp_path / name).symlink_to(ROOT / name)
    commands = "".join(blocks(page, "sh")).replace("scripts/pypy -m pytest", "true")
    commands = commands.replace("scripts/pypy", shlex.quote(sys.executable))
    done = subprocess.run(["bash", "-ec", commands], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_knapsack_recipe_finds_the_exact_front():
    (source,), names = blocks("docs/recipes.md", "python"), {}
    exec(source, names)
    knapsack = names["knapsack"]
    packings = filter(knapsack.fits, (x for size in range(9) for x in combinations(range(8), size)))
    exact = minimal([-z for z in knapsack.objectives(x)] for x in packings)
    assert [(-a, -b) for (a, b), _ in names["front"]] == exact and source.count("\n") < 60


def test_the_manual_of_operations_is_current():
    assert text("docs/operations.md") == "\n".join(manual_lines()) + "\n"


@pytest.mark.slow
def test_the_map_of_the_papers_is_current_and_names_a_test_for_everything():
    assert text("docs/papers.md") == "\n".join(map_lines()) + "\n"
    assert all(
        "../tests/" in row for row in text("docs/papers.md").splitlines() if "../reference/" in row
    )


def test_every_departure_is_in_the_errata():
    departing = {p.module for p in all_procedures() if p.departures}
    assert departing == set(re.findall(r"\| `(\w+\.\w+)` \|", text("docs/errata.md")))
    rows = len(re.findall(r"\| `\w+\.\w+` \|", text("docs/errata.md")))
    assert rows == sum(len(p.departures) for p in all_procedures())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"^#+ (.*)", text(target), re.M) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
        ]


def test_the_examples_come_from_the_generator(cli):
    rows = re.findall(r"\| `(.+)` \| `(.+)` \|", text("instances/README.md"))
    assert len(rows) == 9
    for name, arguments in rows:
        arguments = [ROOT / word if "/" in word else word for word in arguments.split()]
        assert cli("generate", *arguments)[1] == text(INSTANCES / name)
