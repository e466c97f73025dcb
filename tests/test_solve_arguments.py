"""Whatever is passed to `solve`, it works or raises `InputError`."""

import io
import logging
import threading
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import inf, nan
from types import SimpleNamespace

import pytest

from reference import InputError, from_points, solve

RECTANGLE = from_points([(0, 0), (3, 4), (3, 0), (0, 4)])


class Tracer:
    def emit(self, event, *values):
        pass


async def later(*_):
    pass


ODD_VALUES = [
    *(None, True, False, 0, -1, 1.5, nan, inf, 10**5000, 1j, Decimal("sNaN"), Fraction(10**400)),
    *("", "2", "\0", "é", b"x", [], [1], [[]], [(1, 2)], [([], 1)], {1}, range(3)),
    *({1: 2}, {None: None}, {10**5000: 1}, {"max_trials": [1]}, {"max_trials": 10**5000}),
    *(object(), ..., dict, Tracer, Tracer(), threading.Event(), logging.Handler(), io.StringIO()),
    *(lambda: None, lambda a: None, lambda a, b: None, lambda *, a: None, later, partial(later)),
    *(SimpleNamespace(emit=3), SimpleNamespace(emit=lambda: None), RECTANGLE),
]


@pytest.mark.parametrize(
    "name",
    [
        "problem",
        "algorithm",
        "parameters",
        "seed",
        "runs",
        "jobs",
        "time_limit",
        "target",
        "open",
        "trace",
        "listener",
        "stop",
        "certificate",
    ],
)
def test_no_argument_causes_a_raw_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    algorithm = "exact" if name == "certificate" else "lkh"
    for value in ODD_VALUES:
        if name == "listener" and value is dict:  # a built-in need not tell what it takes
            continue
        with suppress(InputError):
            result = solve(**{"problem": RECTANGLE, "algorithm": algorithm, name: value})
            assert sorted(result.tour) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "name, value",
    [
        ("listener", lambda cost: None),
        ("listener", later),
        ("stop", lambda result: False),
        ("stop", threading.Event()),
        ("trace", Tracer),
        ("trace", logging.Handler()),
        ("trace", SimpleNamespace(emit=lambda event, value: None)),
    ],
)
def test_a_function_of_the_wrong_shape_is_refused(name, value):
    with pytest.raises(InputError, match=f"^{name} must"):
        solve(RECTANGLE, **{name: value})


def test_built_in_functions_and_methods_are_taken():
    heard = {}
    stop = threading.Event().is_set
    solve(RECTANGLE, listener=heard.__setitem__, stop=stop, trace=Tracer())
    assert heard["cost"] == 14
