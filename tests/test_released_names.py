"""A program written against a release keeps working: its names and arguments are still there.

Each line of `stored/names-*.txt` is `module:name(arguments)`, where `=` marks a default.
"""

import inspect
import re
from functools import reduce
from importlib import import_module

from tests.support import ROOT


def accepts_every_old_call(function, old_arguments):
    """Binds the longest and the shortest call that the old signature allowed."""
    signature = inspect.signature(function)
    by_place, by_name, required = [], [], []
    group = by_place
    for argument in filter(None, old_arguments.split(", ")):
        if argument.startswith("*"):
            group = by_name
            if argument != "*" and argument.lstrip("*") not in signature.parameters:
                return False
            continue
        group.append(argument.rstrip("="))
        if not argument.endswith("="):
            required.append(argument)
    try:
        longest = signature.bind(*by_place, **{name: name for name in by_name})
        signature.bind(**dict.fromkeys(required))
    except TypeError:
        return False
    return all(name == value for name, value in longest.arguments.items())


def is_kept(line):
    module, name, arguments = re.fullmatch(r"(.+):([\w.]+)(?:\((.*)\))?", line).groups()
    try:
        value = reduce(getattr, name.split("."), import_module(module))
    except (ImportError, AttributeError):
        return False
    return arguments is None or accepts_every_old_call(value, arguments)


def test_every_released_name_keeps_its_place_and_its_arguments():
    files = sorted((ROOT / "tests/stored").glob("names-*.txt"))
    lines = [line for path in files for line in path.read_text(encoding="utf-8").splitlines()]
    assert lines and [line for line in lines if not is_kept(line)] == []


def test_a_broken_signature_is_noticed():
    assert accepts_every_old_call(lambda a, b=0, c=0: None, "a, b=")
    assert not accepts_every_old_call(lambda b, a: None, "a, b")
    assert not accepts_every_old_call(lambda a, b: None, "a, b=")
    assert not accepts_every_old_call(lambda a, b: None, "a")
    assert not is_kept("reference.catalog:no_such_name")
