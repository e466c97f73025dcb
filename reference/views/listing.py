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
_CITATION = re.compile(rf"({'|'.join(map(re.escape, PAPERS))}), ({_PLACE}):")
# A comment such as "# Alg. 2, lines 4-5: what happens", on its own line or after the code.
_MARK = re.compile(
    rf"# ({_PLACE}), (line|rule|step rule|step|criteri|option|technique|phase)"
    r"(?:s|on|a)? (\w+)(?:-(\w+))?(?:: .+)?$"
)


@dataclass(frozen=True)
class Mark:
    """One line, rule or step of a paper: ("Alg. 2", "line", "6")."""

    place: str
    kind: str
    number: str


@dataclass(frozen=True)
class Procedure:
    """A function, a method, or a class up to its first method. `paper` is "" where it
    cites none.
    """

    module: str
    name: str
    first_line: int
    lines: list[str]
    paper: str
    place: str

    @property
    def marks(self) -> list[Mark]:
        marks = []
        for match in filter(None, map(_MARK.search, self.lines)):
            place, kind, first, last = match.groups()
            numbers = [first, last] if last else [first]
            if last and first.isdigit():
                numbers = list(map(str, range(int(first), int(last) + 1)))
            marks += [Mark(place, "criterion" if kind == "criteri" else kind, n) for n in numbers]
        return marks

    @property
    def departures(self) -> list[str]:
        pattern = r"# Departs: (.*(?:\n\s*# (?!Departs:|Sec\.|Alg\.|Fig\.).*)*)"
        return [re.sub(r"\n\s*#", "", text) for text in re.findall(pattern, "\n".join(self.lines))]


def path_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")).with_suffix(".py")


def procedures(module: str) -> list[Procedure]:
    """All of a module such as "tsp.alpha", in source order."""
    text = path_of(module).read_text(encoding="utf-8")
    return list(_procedures(module, ast.parse(text).body, "", text.splitlines()))


def _procedures(
    module: str, body: list[ast.stmt], prefix: str, lines: list[str]
) -> Iterator[Procedure]:
    for node in body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            methods = (
                list(_procedures(module, node.body, f"{node.name}.", lines))
                if isinstance(node, ast.ClassDef)
                else []
            )
            first = min(item.lineno for item in (node, *node.decorator_list))
            end = methods[0].first_line - 1 if methods else node.end_lineno
            cited = _CITATION.match(ast.get_docstring(node) or "")
            paper, place = cited.groups() if cited else ("", "")
            own = "\n".join(lines[first - 1 : end]).rstrip().split("\n")
            yield Procedure(module, prefix + node.name, first, own, paper, place)
            yield from methods


def listing_lines(modules: list[str], everything: bool) -> Iterator[str]:
    """Without `everything`, helpers that cite no paper are left out."""
    for module in modules:
        found = procedures(module)
        cited = [p for p in found if p.paper or p.marks or p.departures]
        summary = ast.get_docstring(ast.parse(path_of(module).read_text(encoding="utf-8")))
        yield f"\n{'=' * 100}\nreference/{module.replace('.', '/')}.py\n\n{summary}\n{'=' * 100}"
        for procedure in found if everything or not cited else cited:
            yield f"\n--- {procedure.name}" + f"  [{procedure.paper}, {procedure.place}]" * bool(
                procedure.paper
            )
            yield from (
                f"{number:4}  {line}".rstrip()
                for number, line in enumerate(procedure.lines, procedure.first_line)
            )
