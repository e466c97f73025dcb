"""A user's grid gets each warning about an instance once, and a paper's table gets none."""

import json
import warnings
from pathlib import Path

import pytest

from reference.experiments.tasks import Task, carry_out
from tests.support import CASES

ONE_WAY = str(CASES / "orienteering" / "orienteering-one-way-3-nodes.oplib")
HALF_A_MATRIX = str(CASES / "tables" / "matrix-lower-triangle-zeros.csv")


@pytest.mark.parametrize(
    "instance, algorithm, warning",
    [(ONE_WAY, "grasp", "use the algorithm auto"), (HALF_A_MATRIX, "auto", "half")],
)
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_grid_warns_once(cli, instance, algorithm, warning, jobs):
    Path("mine").write_text(Path(instance).read_text())
    grid = {"instances": ["mine"], "algorithms": [algorithm], "seeds": 3}
    Path("grid.json").write_text(json.dumps(grid))
    status, _, err = cli("reproduce", "grid.json", "--jobs", jobs)
    (line,) = err.splitlines()
    assert status == 0 and "mine" in line and warning in line


def test_a_run_does_not_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "error" not in carry_out(Task("one way", "grasp", "grasp", files=[ONE_WAY]))
