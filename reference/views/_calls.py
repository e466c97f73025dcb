"""What calls what, worked out from our own source.

A function that is handed on, or put into a table, counts as called where it is named. A call of a
method may reach any class of the right type that the algorithm makes somewhere. So the graph has
all that a run can call, and a single run calls a part of it.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from functools import cache, partial
from types import FunctionType
from typing import NamedTuple

from reference.views._definitions import (
    Definition,
    Type,
    ancestry,
    definitions,
    is_protocol,
    look_up,
    method_of,
    scope_of,
)

_BUILT_IN_METHODS = {*dir(list), *dir(set), *dir(dict), *dir(str)}

Graph = dict[Definition, list[Definition]]
"""The callees of each definition, in the order in which it names them. The first is the start."""


class _MethodUse(NamedTuple):
    """An expression `value.name`, where the value has the type `owner`."""

    owner: Type
    name: str
    is_call: bool
    is_exact: bool  # it names the class, or says `super()`, so no subclass can stand in


def call_graph(entry: object) -> Graph:
    """All that a function can call. It may be a `partial` that hands it further functions."""
    start, *handed = _entry_points(entry)
    made: list[Definition] = []
    while True:  # each class that turns up may bring methods that make further classes
        graph = _reachable(start, handed, made)
        classes = {definition for definition in graph if definition.is_class}
        classes.update(cls for definition in graph for cls in _given_classes(definition))
        if len(classes) == len(made):
            return graph
        made = sorted(classes, key=lambda cls: (cls.module, cls.node.lineno))


@cache
def _given_classes(definition: Definition) -> list[Definition]:
    """The classes of `core` that it names anywhere. The caller makes these, such as the problem."""
    if definition.is_class:  # its methods speak for themselves, if they are called
        return []
    named = map(scope_of(definition).named, ast.walk(definition.node))
    classes = [cls for cls in named if isinstance(cls, Definition) and cls.is_class]
    return [cls for cls in classes if cls.module.startswith("core.")]


def _entry_points(value: object) -> Iterator[Definition]:
    if isinstance(value, partial):
        for part in (value.func, *value.args):
            yield from _entry_points(part)
        return
    home = value.__module__ if isinstance(value, FunctionType) else type(value).__module__
    if home.startswith("reference."):
        defined = definitions(home.removeprefix("reference."))
        names = vars(sys.modules[home])
        yield from (defined[name] for name in defined if names.get(name) is value)


def _reachable(start: Definition, handed: list[Definition], made: list[Definition]) -> Graph:
    graph: Graph = {}
    waiting = [start]
    for definition in waiting:
        if definition not in graph:
            callees = [*(handed if definition == start else []), *_callees(definition, made)]
            graph[definition] = list(dict.fromkeys(callees))
            waiting += graph[definition]
    return graph


def _callees(definition: Definition, made: list[Definition]) -> Iterator[Definition]:
    for use in _uses(definition):
        if isinstance(use, _MethodUse):
            classes = made
            if use.owner is None and use.name in _BUILT_IN_METHODS:
                # The value is most likely a list or the like, unless the module knows of the class.
                classes = [cls for cls in made if look_up(definition.module, cls.name) == cls]
            yield from _methods(use, classes)
        elif not _is_mere_data(use):
            yield use
    if definition.is_class:
        yield from _special_methods(definition)


def _is_mere_data(definition: Definition) -> bool:
    """Whether it is a constant or a plain record, and no table of functions."""
    if not definition.is_value:
        return False
    return all(
        isinstance(use, Definition) and use.is_class and not any(_special_methods(use))
        for use in _uses(definition)
    )


def _methods(use: _MethodUse, made: list[Definition]) -> Iterator[Definition]:
    """The methods that the expression may stand for."""
    owner = use.owner
    if isinstance(owner, Definition):
        heirs = [cls for cls in made if owner in ancestry(cls) or is_protocol(owner)]
        classes = [owner] if use.is_exact else [owner, *heirs]
        if not use.is_exact and not method_of(owner, use.name):  # `isinstance` may have narrowed it
            classes = heirs
    else:
        classes = made if owner is None else []
    for cls in classes:
        method = method_of(cls, use.name)
        if method and (owner or use.is_call or _is_property(method)):
            yield method


def _is_property(method: Definition) -> bool:
    assert isinstance(method.node, ast.FunctionDef)
    return any("property" in ast.unparse(decorator) for decorator in method.node.decorator_list)


def _special_methods(cls: Definition) -> Iterator[Definition]:
    """Those that Python calls without their being named, such as `__init__` and `__iter__`."""
    for ancestor in ancestry(cls):
        for method in definitions(ancestor.module).values():
            _, _, name = method.name.partition(".")
            if method.owner == ancestor and name.startswith("__"):
                if method == method_of(cls, name):
                    yield method


@cache
def _uses(definition: Definition) -> list[Definition | _MethodUse]:
    """What a definition names, in the order of its source."""
    scope = scope_of(definition)
    nodes = list(_evaluated(definition.node))
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    qualifiers = [node.value for node in nodes if isinstance(node, ast.Attribute)]
    uses: list[Definition | _MethodUse] = []
    for node in nodes:
        if not isinstance(node, (ast.Name, ast.Attribute)) or not isinstance(node.ctx, ast.Load):
            continue
        named = scope.named(node)
        if isinstance(named, Definition):
            if not (named.is_class and node in qualifiers):
                uses.append(named)
        elif isinstance(node, ast.Attribute):
            is_exact = bool(scope.named(node.value)) or ast.unparse(node.value) == "super()"
            uses.append(_MethodUse(scope.type_of(node.value), node.attr, node in called, is_exact))
    return uses


def _evaluated(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes within a node, without annotations, tests of a type, and a class's methods."""
    parts = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.ClassDef):
        parts = [part for part in node.body if not isinstance(part, ast.FunctionDef)]
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance":
        parts = [node.args[0]]
    annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
    for part in parts:
        if part not in annotations:
            yield from _evaluated(part)
            yield part
