import multiprocessing

import pytest


@pytest.fixture
def choose(monkeypatch):
    """Sets the start method for one test."""
    return lambda method: monkeypatch.setattr(
        multiprocessing, "get_start_method", lambda allow_none: method
    )
