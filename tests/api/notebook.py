"""Runs the example notebook in Jupyter. `python -m tests.api.notebook` saves its new outputs."""

import os
import tempfile
from unittest import mock

import nbformat
from nbclient import NotebookClient

from tests.support import ROOT

NOTEBOOK = ROOT / "docs" / "example.ipynb"


def stored():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    return notebook


def executed(folder):
    """The notebook, after a new kernel has run it in this folder. An error in a cell is raised.

    The kernel imports the package from the folder `NOTEBOOK_SITE`, or else from this checkout.
    """
    site = os.environ.get("NOTEBOOK_SITE", str(ROOT))
    with tempfile.TemporaryDirectory() as settings:
        # The kernel is this Python, whatever the user has set up for Jupyter.
        own = {"PYTHONPATH": site, "JUPYTER_DATA_DIR": settings, "IPYTHONDIR": settings}
        with mock.patch.dict(os.environ, own):
            client = NotebookClient(stored(), timeout=300, record_timing=False)
            client.coalesce_streams = True
            return client.execute(cwd=str(folder))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        nbformat.write(executed(scratch), NOTEBOOK)
