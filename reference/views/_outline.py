"""The outline that opens a listing, the list of what the listing leaves out, and one procedure."""

from __future__ import annotations

import textwrap
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache

from reference.core.errors import InputError, unknown
from reference.views._calls import Graph
from reference.views._definitions import Definition, definitions
from reference.views.listing import (
    _RULE,
    Procedure,
    _printed,
    _procedure_lines,
    path_of,
    procedures,
)

_WIDTH = 100
_NAME_WIDTH = 56  # of the column in which the outline's names stand

_KEY = """\
Under each procedure stand those that it calls, or hands on to be called. One that is handed on may
run later than those below it. Each has one line, and "also" names those whose line is elsewhere.
A * marks one that is not printed below. The last section lists all that is called and not printed,
with the smaller helpers."""

_LEFT_OUT = f"""
{_RULE}
What is called and not printed

--procedure prints any one of these, and --all prints the helpers of the files above as well.
Where a class of reference/core/ has several forms, as Costs has, the problem decides which runs.
{_RULE}
"""


@cache
def _by_name(module: str) -> dict[str, Procedure]:
    return {procedure.name: procedure for procedure in procedures(module)}


def _place(definition: Definition) -> str:
    """Where the paper has it, such as "Alg. 2", or "" if it cites nothing."""
    return "" if definition.is_value else _by_name(definition.module)[definition.name].place


def _paper(definition: Definition) -> str:
    return "" if definition.is_value else _by_name(definition.module)[definition.name].paper


def _last_name(definition: Definition) -> str:
    return definition.name.rpartition(".")[2]


def _file(module: str) -> str:
    return f"{module.replace('.', '/')}.py"


def printed_definitions(modules: Iterable[str], everything: bool) -> set[Definition]:
    """What `listing_lines` prints, given the same arguments."""
    return {definitions(m)[p.name] for m in modules for p in _printed(m, everything)}


def outline_lines(
    graphs: Mapping[str, Graph], printed: set[Definition], twins: Collection[str]
) -> Iterator[str]:
    """A tree for the graph of each kind of problem, without the modules `twins`.

    A tree has the printed procedures, the helpers that lead to them, and the other procedures of
    the papers that the printed ones call.
    """
    yield f"\nOutline: what calls what\n\n{_KEY}"
    for problems, graph in graphs.items():
        yield f"\nFor {problems}:" if len(graphs) > 1 else ""
        yield from _Tree(graph, printed, twins).lines()


def left_out_lines(graphs: Iterable[Graph], printed: set[Definition]) -> Iterator[str]:
    """All that the graphs have and that is not printed, by file."""
    yield _LEFT_OUT
    yield from _by_file({definition for graph in graphs for definition in graph} - printed)


class _Tree:
    """A call graph in which each procedure hangs under the caller that is nearest to the start."""

    def __init__(self, graph: Graph, printed: set[Definition], twins: Collection[str]) -> None:
        self._printed = printed
        self._graph = {
            caller: [callee for callee in callees if callee.module not in twins]
            for caller, callees in graph.items()
        }
        start = next(iter(graph))
        # An entry that only chooses between the twin and the plain form gives way to the latter.
        self._start = self._graph[start][0] if start.module in twins else start
        self._children: Graph = {self._start: []}
        waiting = [self._start]
        for caller in waiting:
            for callee in self._graph[caller]:
                if callee not in self._children:
                    self._children[callee] = []
                    self._children[caller].append(callee)
                    waiting.append(callee)
        self._shown = {self._start}
        for caller in printed.intersection(waiting):
            callees = self._graph[caller]
            self._shown.update(callee for callee in callees if _place(callee))
            # A call of a method that has several forms is shown with all of them, or with none.
            methods = {_last_name(callee) for callee in callees if callee in printed}
            self._shown.update(callee for callee in callees if _last_name(callee) in methods)
        for caller in reversed(waiting):
            if caller in printed or self._shown.intersection(self._children[caller]):
                self._shown.add(caller)
        self._cites_several_papers = len(set(map(_paper, self._shown)) - {""}) > 1

    def lines(self) -> Iterator[str]:
        return self._branch(self._start, "")

    def _citation(self, definition: Definition) -> str:
        """A column with the place in the paper, after its first author if that could be unclear."""
        if not self._cites_several_papers:
            return f"{_place(definition):12}"
        author, _, _ = _paper(definition).partition(" ")
        return f"{author:11}{_place(definition):12}"

    def _branch(self, caller: Definition, indent: str) -> Iterator[str]:
        name = indent + caller.name + ("" if caller in self._printed else " *")
        yield f"{name:{_NAME_WIDTH}}  {self._citation(caller)}{_file(caller.module)}"
        children = self._children[caller]
        callees = [callee for callee in self._graph[caller] if callee in self._shown]
        indent += "  "
        elsewhere = [callee.name for callee in callees if callee not in children]
        yield from _wrapped(f"{indent}also ", elsewhere)
        for callee in callees:
            if callee in children:
                yield from self._branch(callee, indent)


def _wrapped(lead: str, names: list[str]) -> list[str]:
    """The names after a lead, and below it as far as they need. No names give no lines."""
    return textwrap.wrap(
        ", ".join(names), _WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead)
    )


def _by_file(found: Iterable[Definition]) -> Iterator[str]:
    ordered = sorted(found, key=lambda definition: definition.node.lineno)
    for module in sorted({definition.module for definition in ordered}):
        names = [definition.name for definition in ordered if definition.module == module]
        yield from _wrapped(f"  reference/{_file(module)}: ", names)


def single_procedure_lines(name: str, graphs: list[Graph], modules: list[str]) -> Iterator[str]:
    """The source of a procedure that the graphs or the modules have, with its callers and callees.

    If several have the name, all are printed. A class is printed with its methods.
    """
    known = [definition for graph in graphs for definition in graph]
    known += [definitions(module)[p] for module in modules for p in _by_name(module)]
    for definition in _matches(name, list(dict.fromkeys(known))):
        yield f"\nreference/{_file(definition.module)}"
        parts = [d for d in definitions(definition.module).values() if d.owner == definition]
        parts.insert(0, definition)
        for part in parts:
            yield from _procedure_lines(_source(part))
        callees = {callee for graph in graphs for part in parts for callee in graph.get(part, [])}
        callers = {caller for graph in graphs for caller in graph if definition in graph[caller]}
        for title, found in ("It calls", callees - set(parts[1:])), ("It is called by", callers):
            if found:
                yield f"\n{title}"
                yield from _by_file(found)


def _source(definition: Definition) -> Procedure:
    if not definition.is_value:
        return _by_name(definition.module)[definition.name]
    first, last = definition.node.lineno, definition.node.end_lineno
    lines = path_of(definition.module).read_text(encoding="utf-8").splitlines()[first - 1 : last]
    return Procedure(definition.module, definition.name, first, lines, paper="", place="")


def _matches(name: str, known: list[Definition]) -> list[Definition]:
    """Those of this very name or, failing that, of this name as a paper may spell it."""
    found = [definition for definition in known if name in _spellings(definition)]
    if not found:
        found = [d for d in known if _plain(name) in map(_plain, _spellings(d))]
    if not found:
        names = [spelling for definition in known for spelling in _spellings(definition)]
        raise InputError(unknown("procedure", name, names))
    return found


def _spellings(definition: Definition) -> list[str]:
    """Its name, after none, some or all of its package, its module and its class."""
    parts = f"{definition.module}.{definition.name}".split(".")
    return [".".join(parts[first:]) for first in range(len(parts))]


def _plain(name: str) -> str:
    """ImprovePath and improve_path are the same name."""
    return name.replace("_", "").lower()
