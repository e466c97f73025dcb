"""The docstrings of the public interface are whole, and the page that is made of them is current.

`tests/test_docs.py` runs their examples.
"""

import inspect
import re
from dataclasses import dataclass

import pytest

import reference
from reference import strategies
from tests.api import docstrings
from tests.api.docstrings import Docstring
from tests.api.page import PAGE, page, short

INTERFACE = {short(path): value for path, value in docstrings.interface().items()}
METHODS = {
    f"{owner}.{name}": method
    for owner, cls in INTERFACE.items()
    if inspect.isclass(cls)
    for name, method in docstrings.methods(cls).items()
}
DOCUMENTED = {**INTERFACE, **METHODS}


def faults(value):
    """What the docstring of a function, a method or a class lacks, in words."""
    docstring = Docstring(value)
    if not docstring.idea:
        yield "no idea"
    if ">>> " not in docstring.sections.get("Example", ""):
        yield "no example"
    if docstrings.called(value) is not None:
        yield from faults_of_call(value, docstring)
    if inspect.isclass(value):
        yield from faults_of_attributes(value, docstring)


def faults_of_call(value, docstring):
    function = docstrings.called(value)
    names = [parameter.name for parameter in docstrings.parameters(function)]
    described = [name.lstrip("*") for name in docstring.described("Args")]
    yield from (f"{name} is not described" for name in names if name not in described)
    yield from (f"{name} is no argument" for name in described if name not in names)

    has_result = function.__annotations__.get("return") not in (None, "None")
    if has_result and not docstring.sections.get("Returns"):
        yield "no result"
    # Every function checks its arguments, if only by way of other functions.
    raised = set(re.findall(r"^ +raise (\w+)", inspect.getsource(function), re.M))
    errors = docstring.described("Raises")
    if names and not inspect.isclass(value) and not errors:
        yield "no errors"
    yield from (f"{error} is not described" for error in sorted(raised) if error not in errors)


def faults_of_attributes(cls, docstring):
    """A property says in its own docstring what it gives, and the class's example shows it."""
    described = []
    for owner in (cls, *docstrings.own_bases(cls)):
        described += Docstring(owner).described("Attributes")
    fields = docstrings.fields(cls)
    yield from (f"{name} is not described" for name in fields if name not in described)
    for name in docstring.described("Attributes"):
        if fields and name not in fields and not hasattr(cls, name):
            yield f"{name} is no attribute"
    for name, member in docstrings.properties(cls).items():
        if not Docstring(member).idea:
            yield f"{name} is not described"
        if not re.search(rf"\.{name}\b", docstring.sections.get("Example", "")):
            yield f"{name} is in no example"


def test_the_chapters_hold_all_that_is_exported():
    exported = {*reference.__all__, *(f"strategies.{name}" for name in strategies.__all__)}
    assert exported <= set(docstrings.interface())


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_docstring_has_all_its_parts(name):
    assert list(faults(DOCUMENTED[name])) == []


def test_an_argument_that_refers_to_another_function_is_described_there():
    references = 0
    for value in DOCUMENTED.values():
        for names, meaning in Docstring(value).items("Args"):
            for other in re.findall(r"^As for `(\w+)`", meaning):
                assert set(names) <= set(Docstring(INTERFACE[other]).described("Args"))
                references += 1
    assert references


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run python -m tests.api.page"


def test_no_two_headings_of_the_page_share_an_anchor():
    headings = re.findall(r"^#+ (.*)", page().lower(), re.M)
    assert len(set(headings)) == len(headings)


def test_what_a_function_lacks_is_noticed():
    def bare(x) -> int:
        raise KeyError(x)

    def outdated(x, y) -> None:
        """An idea.

        Args:
            x:
            y, z: Numbers.

        Raises:
            ValueError: Always.

        Example:
            >>> pass
        """

    assert list(faults(bare)) == [
        "no idea",
        "no example",
        "x is not described",
        "no result",
        "no errors",
        "KeyError is not described",
    ]
    assert list(faults(outdated)) == ["x is not described", "z is no argument"]


def test_what_a_class_lacks_is_noticed():
    @dataclass
    class Box:
        """An idea.

        Attributes:
            depth: A number.

        Example:
            >>> pass
        """

        width: int

        @property
        def area(self):
            return self.width**2

    assert list(faults(Box)) == [
        "width is not described",
        "depth is no attribute",
        "area is not described",
        "area is in no example",
    ]
