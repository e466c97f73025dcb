"""Reads our own source: its procedures, their citations, their line marks and their departures."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
PAPERS = (
    "Helsgaun 2000",
    "Karapetyan and Gutin 2011",
    "Carvalho et al. 2018",
    "Lust and Teghem",
    "Martí et al. 2011",
)
_PLACE = r"(?:Sec|Alg|Fig)\. \d+(?:\.\d+)*"
# The start of a docstring such as "Helsgaun 2000, Sec. 4.1: what it does".
_CITATION = re.compile(rf"({'|'.join(map(re.escape, PAPERS))}), ({_PLACE}):")
# A comment such as "# Alg. 2, lines 4-5: what happens", on its own line or after the code.
_MARK = re.compile(
    rf"# ({_PLACE}), (line|rule|step rule|step|criteri|option|technique|phase)"
    r"(?:s|on|a)? (\w+)(?:-(\w+))?(?:: .+)?$"
)
# A "# Departs:" comment, with the comment lines after it, up to the next departure or mark.
_DEPARTURE = re.compile(r"# Departs: (.*(?:\n\s*# (?!Departs:|Sec\.|Alg\.|Fig\.).*)*)")
_RULE = "=" * 100


@dataclass(frozen=True)
class Mark:
    """One line, rule or step of a paper: ("Alg. 2", "line", "6")."""

    place: str
    kind: str
    number: str


@dataclass(frozen=True)
class Procedure:
    """A function, a method, or a class up to its first method.

    `paper` and `place` are what its docstring cites, or "" where it cites nothing.
    """

    module: str
    name: str
    first_line: int
    lines: list[str]
    paper: str
    place: str

    @property
    def marks(self) -> list[Mark]:
        """The lines, rules and steps that its comments mark. A range gives one mark for each."""
        marks = []
        for line in self.lines:
            match = _MARK.search(line)
            if not match:
                continue
            place, kind, first, last = match.groups()
            if kind == "criteri":  # the stem of "criterion" and "criteria"
                kind = "criterion"
            marks += [Mark(place, kind, number) for number in _numbers(first, last)]
        return marks

    @property
    def departures(self) -> list[str]:
        """The text of each departure from the paper, joined into one line."""
        comments = _DEPARTURE.findall("\n".join(self.lines))
        return [re.sub(r"\n\s*#", "", comment) for comment in comments]


def _numbers(first: str, last: str | None) -> list[str]:
    """The numbers in a range such as 4-6. Of a range such as 2a-2b, only the ends are known."""
    if not last:
        return [first]
    if first.isdigit():
        return [str(number) for number in range(int(first), int(last) + 1)]
    return [first, last]


def path_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")).with_suffix(".py")


def procedures(module: str) -> list[Procedure]:
    """The procedures of a module such as "tsp.alpha", in source order."""
    text = path_of(module).read_text(encoding="utf-8")
    return list(_procedures(module, ast.parse(text).body, "", text.splitlines()))


def _procedures(
    module: str, body: list[ast.stmt], prefix: str, lines: list[str]
) -> Iterator[Procedure]:
    for node in body:
        if not isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            continue
        methods: list[Procedure] = []
        if isinstance(node, ast.ClassDef):
            methods = list(_procedures(module, node.body, f"{node.name}.", lines))
        first = min(item.lineno for item in (node, *node.decorator_list))
        last = methods[0].first_line - 1 if methods else node.end_lineno
        text = "\n".join(lines[first - 1 : last]).rstrip()
        cited = _CITATION.match(ast.get_docstring(node) or "")
        paper, place = cited.groups() if cited else ("", "")
        yield Procedure(module, prefix + node.name, first, text.split("\n"), paper, place)
        yield from methods


def listing_lines(modules: list[str], everything: bool) -> Iterator[str]:
    """The modules' source, with line numbers.

    Without `everything`, a module that follows a paper is shown without its other helpers.
    """
    for module in modules:
        summary = ast.get_docstring(ast.parse(path_of(module).read_text(encoding="utf-8")))
        yield f"\n{_RULE}\nreference/{module.replace('.', '/')}.py\n\n{summary}\n{_RULE}"
        for procedure in _printed(module, everything):
            yield from _procedure_lines(procedure)


def _printed(module: str, everything: bool) -> list[Procedure]:
    found = procedures(module)
    cited = [p for p in found if p.paper or p.marks or p.departures]
    return cited if cited and not everything else found


def _procedure_lines(procedure: Procedure) -> Iterator[str]:
    citation = f"  [{procedure.paper}, {procedure.place}]" if procedure.paper else ""
    yield f"\n--- {procedure.name}{citation}"
    for number, line in enumerate(procedure.lines, procedure.first_line):
        yield f"{number:4}  {line}".rstrip()
