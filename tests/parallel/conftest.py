import multiprocessing
import threading

import pytest


@pytest.fixture
def choose(monkeypatch):
    """Sets the start method for one test, and hides the threads that are none of its own."""
    every_thread = threading.enumerate
    others = set(every_thread()) - {threading.current_thread()}
    monkeypatch.setattr(threading, "enumerate", lambda: list(set(every_thread()) - others))

    def set_method(method):
        monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: method)

    return set_method
