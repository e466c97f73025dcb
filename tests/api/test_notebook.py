"""The example notebook runs in a real Jupyter kernel, and gives the outputs that it holds."""

import os
import sys
from importlib.util import find_spec

import pytest


@pytest.fixture
def notebook():
    """The module that runs it. Under CPython, CI must have all that this needs."""
    if sys.implementation.name != "cpython":
        pytest.skip("the notebook is run under CPython only")
    if not (find_spec("nbclient") and find_spec("ipykernel")):
        assert not os.environ.get("CI"), "CI must install nbclient and ipykernel"
        pytest.skip("the notebook needs Jupyter: pip install nbclient ipykernel")
    from tests.api import notebook

    return notebook


def shown(cell):
    """What a cell prints, and the forms in which it shows its values.

    The pictures themselves may differ, since they have bounds that a better search may raise.
    """
    return [output.get("text") or sorted(output.data) for output in cell.get("outputs", [])]


def test_the_notebook_runs_and_its_outputs_are_current(notebook, tmp_path):
    cells = notebook.executed(tmp_path).cells
    saved = notebook.stored().cells
    assert list(map(shown, cells)) == list(map(shown, saved)), "run python -m tests.api.notebook"

    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    values = [output.data for output in outputs if "data" in output]
    assert values and all("image/svg+xml" in forms or "text/html" in forms for forms in values)
    assert not list(tmp_path.iterdir())
