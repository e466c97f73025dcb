"""Worker processes, as forks and as new interpreters."""

import multiprocessing
import os
import subprocess
import sys
import threading
from contextlib import suppress

import pytest

from reference import InputError, InputWarning
from reference._api import launching
from reference._api.errors import NoWorkers, WorkerDied
from reference._api.processes import spread
from tests.parallel.work import obey
from tests.support import ROOT


def is_gone(pid):
    with suppress(ProcessLookupError):
        os.kill(pid, 0)
        return False
    return True


def test_only_the_method_fork_makes_forks(choose, monkeypatch):
    for method in ("fork", "spawn", "forkserver"):
        choose(method)
        assert launching.may_fork() == (method == "fork")

    choose(None)
    threads = [threading.current_thread(), threading.Thread(name="lkref progress")]
    monkeypatch.setattr(threading, "enumerate", lambda: threads)
    for default in ("forkserver", "fork"):
        monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda d=default: [d])
        assert launching.may_fork() == (default == "fork")
    choose("fork")
    threads.append(threading.Thread())
    assert not launching.may_fork()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_all_that_happens_in_a_worker_reaches_the_caller(choose, method):
    choose(method)
    at_work = []  # the work is stopped only once two workers are at it together
    items = ["signal", "warn", "die", "last"]
    with pytest.warns(InputWarning, match="f:1: doubtful"):
        values = dict(
            spread(obey, items, 2, lambda: len(at_work) > 1, lambda _, pid: at_work.append(pid))
        )
    death = values.pop(2)
    assert isinstance(death, WorkerDied) and "signal 9" in str(death)
    assert values == {0: "signal", 1: "warn", 3: "last"}

    with pytest.raises(InputError, match="f:2: wrong") as caught:
        list(spread(obey, ["fail"], 1, lambda: True, lambda _, pid: at_work.append(pid)))
    assert caught.value.line == 2 and "in obey" in str(caught.value.__cause__)
    assert os.getpid() not in at_work and all(map(is_gone, at_work))


def test_workers_stay_warm_unless_they_retire(choose):
    choose("fork")
    warm = spread(lambda *_: os.getpid(), range(5), 2)
    cold = spread(lambda *_: os.getpid(), range(5), 2, retires=lambda pid: True)
    assert len({pid for _, pid in warm}) <= 2 and len({pid for _, pid in cold}) == 5


def test_one_worker_will_do_where_no_more_can_start(choose, monkeypatch):
    forks = [os.fork]

    def fork():
        if not forks:
            raise BlockingIOError(11, "no more")
        return forks.pop()()

    choose("fork")
    monkeypatch.setattr(os, "fork", fork)
    with pytest.warns(InputWarning, match="no more; the others"):
        assert list(spread(lambda x, *_: -x, [1, 2, 3], 3)) == [(0, -1), (1, -2), (2, -3)]
    with pytest.raises(NoWorkers, match="no more"):
        list(spread(lambda x, *_: -x, [1], 1))


ENDLESS_WORK = """
import multiprocessing, sys
from reference._api.processes import spread
from tests.parallel.work import obey
multiprocessing.set_start_method(sys.argv[1])
list(spread(obey, ["wait", "wait"], 2, listener=lambda *said: print(*said, flush=True)))
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_no_worker_outlives_a_killed_parent(method):
    command = [sys.executable, "-c", ENDLESS_WORK, method]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as parent:
        said = {parent.stdout.readline(), parent.stdout.readline()}
        parent.kill()
        # Standard error ends only when all the processes that share it have ended.
        assert parent.communicate(timeout=60) == (b"", b"")
    assert len(said) == 2 and all(line.startswith(b"pid ") for line in said)
