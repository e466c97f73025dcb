"""Start-up counts against a time limit, so a plain solve imports and reads no more than it must."""

import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import catalog
from reference.formats import tsplib_costs
from reference.formats.text import Source
from reference.formats.tsplib_document import Section
from reference.tsp.parameters import LkhParameters
from tests.support import INSTANCES, ROOT

NOT_FOR_A_PLAIN_SOLVE = """
    reference.grasp reference.gtsp reference.motsp reference.pareto reference.oracle
    reference.experiments reference.tsp.original reference.beyond._tiny reference.beyond.gtsp
    reference.formats.tables reference.formats._claims reference.formats.traces
    reference.formats._certificates reference.views.plots reference.views.progress
    reference._api.parameter_file reference._api.processes reference._api.launching
    decimal fractions hashlib html multiprocessing pathlib pickle sortedcontainers subprocess
    tabulate
""".split()  # noqa: SIM905

SOLVE_AND_LIST_THE_IMPORTS = """
import sys
before = set(sys.modules)
sys.path.insert(0, "scripts")
sys.argv[0] = "scripts/solve.py"
try:
    exec(open(sys.argv[0]).read())
finally:
    print(*set(sys.modules) - before, file=sys.stderr)
"""


def test_a_plain_solve_leaves_most_modules_alone():
    flags = [str(INSTANCES / "uniform100.tsp"), "--set", "effort=1", "--json"]
    command = [sys.executable, "-c", SOLVE_AND_LIST_THE_IMPORTS, *flags]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    imported = set(done.stderr.split())
    assert "reference.beyond.tsp" in imported
    assert not imported.intersection(NOT_FOR_A_PLAIN_SOLVE)


@pytest.mark.parametrize("row", catalog.ALGORITHMS, ids=lambda row: f"{row.name}-{row.problems[0]}")
def test_a_row_gives_the_code_that_it_names(row):
    copy = pickle.loads(pickle.dumps(row))
    assert callable(row.prepare) and callable(copy.prepare)
    assert isinstance(row.parameters, type) and copy.parameters is row.parameters
    assert row.prepare is row.prepare
    assert (row.parameters is LkhParameters) == row.takes_stage_files


WORDS = "0 -0.0 1 2 3 2.0 -7 2.5 1e3 1e15 1000000000000001 1e999 nan inf -inf 1_0 x ٣".split()  # noqa: SIM905


@given(st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=2), min_size=1, max_size=2))
def test_the_quick_reading_of_rows_agrees_with_the_careful_one(rows):
    for width in (1, 2):
        lines = [(i, " ".join([str(i), *row])) for i, row in enumerate(rows, 1)]
        section = Section("NODE_COORD_SECTION", 0, lines)
        quick = tsplib_costs._usual_rows(section, len(rows), width)
        if quick is not None:
            careful = tsplib_costs._rows_word_by_word(Source(""), section, len(rows), width)
            assert repr(quick) == repr(careful)


def test_usual_rows_are_read_the_quick_way():
    section = Section("NODE_COORD_SECTION", 0, [(1, " 1 1.5e+01 2"), (2, "2\t-0.5  7.0 ")])
    assert repr(tsplib_costs._usual_rows(section, 2, 2)) == "{1: [15, 2], 2: [-0.5, 7]}"
