"""Runs a command over three MPI ranks on this machine."""

import os
import subprocess
import sys

import pytest

from tests.support import script, tool

_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
}


def run_over_mpi(name, *arguments):
    if not (os.environ.get("CI") and sys.implementation.name == "pypy"):
        pytest.importorskip("mpi4py", reason="needs the mpi extra")
    _, path = script(name)
    launcher = [tool("mpiexec"), "-n", "3", sys.executable, "-m", "mpi4py.futures"]
    return subprocess.run(
        [*launcher, path, *arguments, "--mpi"],
        env={**os.environ, **_SETTINGS},
        stdout=subprocess.PIPE,
        text=True,
        timeout=200,
    )
