"""What the names in our own source stand for, and which class a value has.

The source is typed throughout, so the annotations tell most of it. Nothing is imported or run.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Union

from reference.views.listing import path_of

_PREFIX = "reference."


@dataclass(frozen=True)
class Definition:
    """A function, a class, a method, or a value that a module assigns, such as a table."""

    module: str
    name: str  # a method's is "Class.method"
    node: ast.stmt = field(compare=False, repr=False)

    @property
    def is_class(self) -> bool:
        return isinstance(self.node, ast.ClassDef)

    @property
    def is_value(self) -> bool:
        return isinstance(self.node, (ast.Assign, ast.AnnAssign))

    @property
    def owner(self) -> Definition | None:
        """The class of a method."""
        name, dot, _ = self.name.partition(".")
        return definitions(self.module)[name] if dot else None


@dataclass(frozen=True)
class Module:
    """A module of ours that another has imported as a whole."""

    name: str


class Foreign:
    """The type of a value that is of none of our classes, such as a list."""


FOREIGN = Foreign()
Type = Union[Definition, Module, Foreign, None]
"""What is known of a value. None stands for nothing."""


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(path_of(module).read_text(encoding="utf-8"))


@cache
def definitions(module: str) -> dict[str, Definition]:
    """All that a module defines, by name."""
    nodes: dict[str, ast.stmt] = {}
    for node in _tree(module).body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            nodes[node.name] = node
        if isinstance(node, ast.ClassDef):
            methods = [item for item in node.body if isinstance(item, ast.FunctionDef)]
            nodes.update({f"{node.name}.{method.name}": method for method in methods})
        for target, _ in _assigned(node):
            if isinstance(target, ast.Name):
                nodes[target.id] = node
    return {name: Definition(module, name, node) for name, node in nodes.items()}


def _assigned(node: ast.AST) -> list[tuple[ast.expr, ast.Assign | ast.AnnAssign]]:
    """Each target of an assignment, with the assignment. Other statements have none."""
    if isinstance(node, ast.Assign):
        return [(target, node) for target in node.targets]
    if isinstance(node, ast.AnnAssign):
        return [(node.target, node)]
    return []


@cache
def _imports(module: str) -> dict[str, tuple[str, str]]:
    """For each name that is imported from our package, its module and its name there."""
    found = {}
    for node in ast.walk(_tree(module)):
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith(_PREFIX):
            for alias in node.names:
                found[alias.asname or alias.name] = node.module.removeprefix(_PREFIX), alias.name
    return found


def look_up(module: str, name: str) -> Definition | Module | None:
    """What a global name stands for in a module, if that is something of ours."""
    if name in definitions(module):
        return definitions(module)[name]
    if name not in _imports(module):
        return None
    source, original = _imports(module)[name]
    if path_of(f"{source}.{original}").is_file():
        return Module(f"{source}.{original}")
    return look_up(source, original) if path_of(source).is_file() else None


@cache
def ancestry(cls: Definition) -> list[Definition]:
    """A class, and then those of our classes from which it inherits."""
    assert isinstance(cls.node, ast.ClassDef)
    found = [cls]
    for base in cls.node.bases:
        parent = _annotated(cls.module, base)
        if isinstance(parent, Definition):
            found += ancestry(parent)
    return found


def is_protocol(cls: Definition) -> bool:
    """Whether a class only describes others, which need not inherit from it."""
    assert isinstance(cls.node, ast.ClassDef)
    return any(ast.unparse(base).startswith("Protocol") for base in cls.node.bases)


def method_of(cls: Definition, name: str) -> Definition | None:
    """The method that the class has under this name, whether its own or inherited."""
    for ancestor in ancestry(cls):
        method = definitions(ancestor.module).get(f"{ancestor.name}.{name}")
        if method:
            return method
    return None


def _annotated(module: str, annotation: ast.expr | None) -> Type:
    """The type that an annotation gives. Of `X | None` and of `X[int]`, that is X."""
    if isinstance(annotation, ast.BinOp):
        is_optional = isinstance(annotation.right, ast.Constant)
        return _annotated(module, annotation.left) if is_optional else None
    if isinstance(annotation, ast.Subscript):
        return _annotated(module, annotation.value)
    if not isinstance(annotation, ast.Name) or annotation.id in ("Any", "object", "type"):
        return None
    found = look_up(module, annotation.id)
    if isinstance(found, Definition) and isinstance(found.node, ast.Assign):  # an alias
        return _annotated(found.module, found.node.value)
    return found or FOREIGN


class Scope:
    """The names within one definition. Those of its inner functions count as its own."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.module = definition.module
        self._open: set[str] = set()  # the variables whose types are being worked out

    @cached_property
    def _variables(self) -> dict[str, ast.AST | None]:
        """Each variable, with the first parameter or assignment that tells its type."""
        nodes = [] if self.definition.is_value else list(ast.walk(self.definition.node))
        found: dict[str, ast.AST | None] = {}
        for node in nodes:
            if isinstance(node, ast.arg):
                found.setdefault(node.arg, node)
            for target, assignment in _assigned(node):
                found.setdefault(ast.unparse(target), assignment)
        for node in nodes:
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                found.setdefault(node.id, None)
        return found

    def named(self, node: ast.AST) -> Definition | Module | None:
        """What a global name such as `ascent` or `two_phase.pls` stands for."""
        if isinstance(node, ast.Name) and node.id not in self._variables:
            return look_up(self.module, node.id)
        if isinstance(node, ast.Attribute):
            module = self.named(node.value)
            if isinstance(module, Module):
                return look_up(module.name, node.attr)
        return None

    def type_of(self, node: ast.expr | None) -> Type:
        """The class of an expression's value. A class counts as its own type."""
        if node is None:
            return None
        named = self.named(node)
        if isinstance(named, Module) or (named and named.is_class):
            return named
        if isinstance(node, ast.Name):
            return self.definition.owner if node.id == "self" else self._variable(node.id)
        if isinstance(node, ast.Attribute):
            owner = self.type_of(node.value)
            return _attribute(owner, node.attr) if isinstance(owner, Definition) else None
        if isinstance(node, ast.Call):
            return self._result(node.func)
        displays = (ast.List, ast.ListComp, ast.Set, ast.SetComp, ast.Dict, ast.DictComp, ast.BinOp)
        return FOREIGN if isinstance(node, displays) else None

    def _variable(self, name: str) -> Type:
        source = self._variables.get(name)
        if isinstance(source, (ast.arg, ast.AnnAssign)):
            return _annotated(self.module, source.annotation)
        if not isinstance(source, ast.Assign) or name in self._open:
            return None
        self._open.add(name)
        found = self.type_of(source.value)
        self._open.remove(name)
        return found

    def _result(self, function: ast.expr) -> Type:
        """The type of what a call of this expression returns."""
        called = self.named(function)
        if isinstance(function, ast.Name) and called is None:
            if function.id == "super" and self.definition.owner:
                return next(iter(ancestry(self.definition.owner)[1:]), FOREIGN)
            if function.id in ("list", "set", "dict", "sorted", "deque"):
                return FOREIGN
            return self._result_of_parameter(function.id)
        if isinstance(function, ast.Attribute) and called is None:
            owner = self.type_of(function.value)
            called = method_of(owner, function.attr) if isinstance(owner, Definition) else None
        if not isinstance(called, Definition):
            return None
        if isinstance(called.node, ast.FunctionDef):
            return _annotated(called.module, called.node.returns)
        return called if called.is_class else None

    def _result_of_parameter(self, name: str) -> Type:
        """The X of a parameter that is annotated as `Callable[..., X]`."""
        annotation = getattr(self._variables.get(name), "annotation", None)
        if isinstance(annotation, ast.Subscript) and isinstance(annotation.slice, ast.Tuple):
            return _annotated(self.module, annotation.slice.elts[-1])
        return None


@cache
def scope_of(definition: Definition) -> Scope:
    return Scope(definition)


def _attribute(cls: Definition, name: str) -> Type:
    """The type of a field, by its annotation or by what `__init__` assigns to it."""
    for ancestor in ancestry(cls):
        for statement in _fields(ancestor):
            if ast.unparse(statement.target) == name:
                return _annotated(ancestor.module, statement.annotation)
        constructor = definitions(ancestor.module).get(f"{ancestor.name}.__init__")
        found = scope_of(constructor)._variable(f"self.{name}") if constructor else None
        if found:
            return found
    return None


def _fields(cls: Definition) -> Iterator[ast.AnnAssign]:
    assert isinstance(cls.node, ast.ClassDef)
    return (statement for statement in cls.node.body if isinstance(statement, ast.AnnAssign))
