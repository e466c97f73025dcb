import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

# A test runs under the interpreter that runs the suite, and so does each command that it starts.
os.environ["LKREF_INTERPRETER"] = "current"

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
# Mutation testing asks only whether a test fails, so a failure need not be shrunk.
settings.register_profile(
    "mutation",
    settings.get_profile("quick"),
    phases=[Phase.explicit, Phase.generate],
    report_multiple_bugs=False,
)


@pytest.fixture(scope="session")
def data():
    """The folder of public instances."""
    folder = os.environ.get("LKREF_DATA")
    if not folder:
        pytest.skip("needs the public instances: set LKREF_DATA (see docs/reproduction.md)")
    return Path(folder).resolve()


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, within a scratch folder: (status, output, errors)."""
    from reference.cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run
