"""Finds the public interface, and splits its docstrings into their parts.

A docstring begins with the idea. Sections follow, each with a heading such as `Args:` and an
indented body. In a section that is a list, an item is `name: meaning` or `name, name: meaning`, and
its further lines are indented once more.
"""

import dataclasses
import inspect
import re
import textwrap
from functools import cached_property
from importlib import import_module

# The interface, in the order of docs/api.md. Each name is its import path below `reference`. Those
# with a long path are classes that users meet as bases or as parts of others.
CHAPTERS = {
    "Making a problem": "read from_points from_matrix from_graph combine configure",
    "Solving": "solve solve_many",
    "Checking": "verify crosscheck",
    "Drawing and saving": "plot Plot write",
    "Problems": "Problem core.problems.TourProblem TSP GTSP MultiObjectiveTSP Orienteering "
    "PathDissimilarity",
    "Results": "Result Run FrontPoint Unsolved",
    "Reports": "Report Check CrosscheckReport oracle.blackbox.report.Failure "
    "oracle.blackbox.report.Gaps",
    "Errors": "InputError InputWarning",
    "Strategies": "strategies.tsp strategies.atsp strategies.gtsp strategies.motsp "
    "strategies.orienteering strategies.path_dissimilarity strategies.Example",
}
SECTIONS = ("Args", "Attributes", "Returns", "Raises", "Warns", "Notes", "Example")


class Docstring:
    """`idea` is the text before the first section, and `sections` has the text of each."""

    def __init__(self, value):
        text = inspect.cleandoc(value.__doc__ or "")
        idea, *rest = re.split(rf"^({'|'.join(SECTIONS)}):\n", text, flags=re.M)
        self.idea = idea.strip()
        bodies = [textwrap.dedent(body).strip() for body in rest[1::2]]
        self.sections = dict(zip(rest[::2], bodies))

    @property
    def summary(self):
        """The first sentence."""
        return re.split(r"(?<=\.)\s", self.idea)[0]

    def items(self, section):
        """The items of a section that is a list, each as (names, meaning)."""
        items = []
        for item in re.findall(r"^\S.*(?:\n .*)*", self.sections.get(section, ""), re.M):
            names, _, meaning = item.partition(":")
            items.append((names.split(", "), " ".join(meaning.split())))
        return items

    def described(self, section):
        """The names to which a section gives a meaning."""
        return [name for names, meaning in self.items(section) if meaning for name in names]


def find(path):
    module, _, name = f"reference.{path}".rpartition(".")
    return getattr(import_module(module), name)


def interface():
    """Every public function and class, by its path."""
    return {path: find(path) for paths in CHAPTERS.values() for path in paths.split()}


def own_bases(cls):
    """The classes of ours from which this one inherits, the nearest first."""
    return [base for base in cls.__mro__[1:] if base.__module__.startswith("reference.")]


def _new_members(cls, kinds):
    """The public members of these kinds, without those that a base class describes."""
    inherited = {name for base in own_bases(cls) for name in vars(base)}
    return {
        name: member
        for name, member in vars(cls).items()
        if isinstance(member, kinds) and not name.startswith("_") and name not in inherited
    }


def methods(cls):
    names = _new_members(cls, (type(find), staticmethod, classmethod))
    return {name: getattr(cls, name) for name in names}


def properties(cls):
    return _new_members(cls, (property, cached_property))


def fields(cls):
    """The names of a dataclass's fields, which are the arguments of its constructor too."""
    if not dataclasses.is_dataclass(cls):
        return []
    return [field.name for field in dataclasses.fields(cls)]


def called(value):
    """The function that a call runs, or None for a class without a constructor that we wrote."""
    if not inspect.isclass(value):
        return value
    return None if dataclasses.is_dataclass(value) else vars(value).get("__init__")


def parameters(function):
    """The parameters of a function or a method, without `self` and without their types."""
    return [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
