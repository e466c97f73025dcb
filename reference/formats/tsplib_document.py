"""The layout of a TSPLIB file (Reinelt 1991): keywords with values, and sections of numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from reference.core.errors import quoted, unknown
from reference.formats.text import Source, parse_number

KEYWORDS = frozenset(
    [
        "NAME",
        "TYPE",
        "COMMENT",
        "DIMENSION",
        "CAPACITY",
        "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT",
        "EDGE_DATA_FORMAT",
        "NODE_COORD_TYPE",
        "DISPLAY_DATA_TYPE",
        "GTSP_SETS",
        "COST_LIMIT",
        "TSPSOL",
    ]
)
SECTIONS = frozenset(
    [
        "NODE_COORD_SECTION",
        "EDGE_WEIGHT_SECTION",
        "DISPLAY_DATA_SECTION",
        "EDGE_DATA_SECTION",
        "TOUR_SECTION",
        "FIXED_EDGES_SECTION",
        "GTSP_SET_SECTION",
        "NODE_SCORE_SECTION",
        "DEPOT_SECTION",
    ]
)
_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z0-9_]*)\s*[:=]?(.*)", re.DOTALL)


@dataclass
class Section:
    name: str
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)

    def words(self) -> Iterator[tuple[int, str]]:
        for line, text in self.rows:
            for word in text.split():
                yield line, word

    @property
    def last_line(self) -> int:
        return self.rows[-1][0] if self.rows else self.line


class Document:
    """`values[keyword]` is (line, text). Keywords may come in any order and any letter case."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, tuple[int, str]] = {}
        self.comments: list[str] = []
        self.sections: dict[str, Section] = {}
        section: Section | None = None
        for line, text in enumerate(source.lines, 1):
            match = _KEYWORD.match(text)
            if match and not (section and self._is_data(section, text)):
                if match[1].upper() == "EOF":
                    break
                section = self._keyword(match[1].upper(), match[2].strip(), line)
            elif not text.strip() or text.lstrip().startswith("#"):
                continue
            elif section:
                section.rows.append((line, text))
            else:
                raise source.error(f"{quoted(text.strip())} stands outside any section", line)

    @staticmethod
    def _is_data(section: Section, text: str) -> bool:
        """Whether a line that begins with a letter is a row of the section, however broken."""
        words = text.replace(":", " : ").split()
        if words[0].upper() in KEYWORDS | SECTIONS | {"EOF"} or ":" in words:
            return False
        return parse_number(words[0]) is not None or (
            len(words) > 1 and parse_number(words[-1]) is not None and "_" not in words[0]
        )

    def _keyword(self, keyword: str, value: str, line: int) -> Section | None:
        keyword = "FIXED_EDGES_SECTION" if keyword == "FIXED_EDGES" else keyword
        if keyword in self.sections or self.values.get(keyword, (0, value))[1] != value:
            raise self.source.error(f"{keyword} is given twice", line)
        if keyword == "COMMENT":
            self.comments.append(value)
        elif keyword in KEYWORDS:
            self.values[keyword] = line, value
        elif keyword in SECTIONS:
            self.sections[keyword] = Section(keyword, line, [(line, value)] if value else [])
            return self.sections[keyword]
        else:
            hint = unknown("keyword", keyword, sorted(KEYWORDS | SECTIONS))
            self.source.warn(f"ignoring the {hint}", line)
            return Section(keyword, line) if keyword.endswith("_SECTION") or not value else None
        return None

    def word(self, keyword: str, default: str = "") -> str:
        """The first word of a value, in capitals: real files put remarks after it."""
        words = self.values.get(keyword, (0, ""))[1].split()
        return words[0].upper() if words else default

    def line(self, keyword: str) -> int:
        return self.values[keyword][0] if keyword in self.values else self.source.last_line

    def count(self, keyword: str) -> int:
        if keyword not in self.values:
            raise self.source.error(f"{keyword} is missing", self.source.last_line)
        return self.source.count(self.word(keyword), self.line(keyword), keyword)

    def section(self, name: str) -> Section:
        if name not in self.sections:
            raise self.source.error(f"the file ends without a {name}", self.source.last_line)
        return self.sections[name]


def looks_like_tsplib(source: Source) -> bool:
    for text in source.lines[:200]:
        match = _KEYWORD.match(text)
        if match and (match[1].upper() in SECTIONS or match[1].upper() in KEYWORDS):
            if "_" in match[1] or re.match(r"\s*\w+\s*:", text):
                return True
    return False
