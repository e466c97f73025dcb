"""Finds a statement of a plain form by a piece of its text, or by the mark that stands on it."""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Callable, NamedTuple

from reference.views._book import Source
from reference.views.listing import PAPERS

Function = Callable[..., Any]

_PLACE = r"(?:Sec|Alg|Fig)\. \d+(?:\.\d+)*"
_CITATION = re.compile(rf"({'|'.join(map(re.escape, PAPERS))}), ({_PLACE}):")
_MARK = re.compile(rf"# ({_PLACE}, [a-z ]+ [\w-]+)")


class LostAnchor(LookupError):
    """A lesson names text that its function no longer has, or has more than once."""


class Statement(NamedTuple):
    """A statement, by its lines. Of a compound one, `last` is the end of its header."""

    first: int
    last: int
    body: range  # the lines that run if the test of an `if` or a loop holds
    beyond_jump: int | None  # if that body is a bare `continue` or `break`, the statement after


class Procedure:
    """One `def` of our source. `key` is what the code object of its frames says of itself."""

    def __init__(self, file: str, node: ast.FunctionDef) -> None:
        self.file = file
        self.name = node.name
        self.line = node.lineno
        self.key = (file, min([node.lineno, *(item.lineno for item in node.decorator_list)]))
        self.lines = range(node.lineno, _end(node) + 1)
        self.cited = _CITATION.match(ast.get_docstring(node) or "")
        has_docstring = ast.get_docstring(node) is not None
        self.code_from = _end(node.body[0]) + 1 if has_docstring else node.lineno + 1
        self.statements = sorted(_statements(node.body[1:] if has_docstring else node.body))
        self.statement_at = {
            line: statement
            for statement in self.statements
            for line in range(statement.first, statement.last + 1)
        }

    def source(self, line: int) -> Source:
        """The line, with the mark that stands on it or else with what the docstring cites."""
        text = _lines(self.file)
        above = line - 1
        while text[above - 1].lstrip().startswith("#"):
            above -= 1
        mark = _MARK.search(text[line - 1]) or _MARK.search("\n".join(text[above:line]))
        paper, place = self.cited.groups() if self.cited else ("", "")
        parts = [paper, mark[1] if mark else place]
        return Source(self.file, line, ", ".join(filter(None, parts)))


def procedure_of(function: Function) -> Procedure:
    """The `def` of a function or a method, whatever its decorators have made of it."""
    code = inspect.unwrap(function).__code__
    key = (code.co_filename, code.co_firstlineno)
    return next(p for p in _procedures(code.co_filename) if p.key == key)


@cache
def find(function: Function, text: str) -> tuple[Procedure, Statement]:
    """The one statement of the function that has this text, in itself or in a comment above it.

    The statement may be in a function within this one. That inner `def` is then the procedure.
    """
    outer = procedure_of(function)
    lines = _lines(outer.file)
    whole_words = re.compile(re.escape(text) + (r"(?![\w-])" if text[-1].isalnum() else ""))
    found = [k for k in outer.lines if k >= outer.code_from and whole_words.search(lines[k - 1])]
    if len(found) != 1:
        raise LostAnchor(f"{function.__qualname__} has {text!r} on {len(found)} lines, not on one")
    around = [p for p in _procedures(outer.file) if found[0] in p.lines]
    inner = max(around, key=lambda p: p.line)
    return inner, next(s for s in inner.statements if s.last >= found[0])


def source_of(function: Function, text: str) -> Source:
    """The line that `find` finds, for a step that lights another line than the one being run."""
    procedure, statement = find(function, text)
    return procedure.source(statement.first)


@cache
def _lines(file: str) -> list[str]:
    return Path(file).read_text(encoding="utf-8").splitlines()


@cache
def _procedures(file: str) -> list[Procedure]:
    nodes = ast.walk(ast.parse("\n".join(_lines(file))))
    return [Procedure(file, node) for node in nodes if isinstance(node, ast.FunctionDef)]


def _end(node: ast.stmt) -> int:
    return node.end_lineno or node.lineno


def _statements(block: list[ast.stmt]) -> Iterator[Statement]:
    """The statements of a block, at any depth, but not those of a function within it."""
    for place, node in enumerate(block):
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            continue
        body: list[ast.stmt] = getattr(node, "body", [])
        if not body:
            yield Statement(node.lineno, _end(node), range(0), None)
            continue
        is_jump = isinstance(body[0], (ast.Continue, ast.Break))
        following = getattr(node, "orelse", []) or block[place + 1 :]
        beyond_jump = following[0].lineno if is_jump and following else None
        header = getattr(node, "test", None) or getattr(node, "iter", None)
        last = body[0].lineno - 1 if header is None else header.end_lineno
        yield Statement(node.lineno, last, range(body[0].lineno, _end(body[-1]) + 1), beyond_jump)
        handlers = [handler.body for handler in getattr(node, "handlers", [])]
        for inner in body, getattr(node, "orelse", []), getattr(node, "finalbody", []), *handlers:
            yield from _statements(inner)
