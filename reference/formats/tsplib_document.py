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
        "SCALE",
        "GRID_SIZE",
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
# A word, perhaps a colon or an equals sign, and the rest of the line.
_KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z0-9_]*)\s*[:=]?(.*)", re.DOTALL)
_KEYWORD_WITHIN = 200  # lines, for a file to be taken for TSPLIB's


@dataclass
class Section:
    """A section that begins at `line`. Each of its `rows` is a line's number and its text."""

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
    """A file, split into keywords and sections, which may come in any order and any letter case.

    `values[keyword]` is the keyword's line and its text.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, tuple[int, str]] = {}
        self.comments: list[str] = []
        self.sections: dict[str, Section] = {}
        section: Section | None = None
        for line, text in enumerate(source.lines, 1):
            match = _KEYWORD.match(text)
            if match and not (section and self._is_data(text)):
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
    def _is_data(text: str) -> bool:
        """Whether a line that begins with a letter is a row of the section, however broken."""
        words = text.replace(":", " : ").split()
        if words[0].upper() in KEYWORDS | SECTIONS | {"EOF"} or ":" in words:
            return False
        if parse_number(words[0]) is not None:  # such as "inf"
            return True
        ends_in_a_number = len(words) > 1 and parse_number(words[-1]) is not None
        return ends_in_a_number and "_" not in words[0]

    def _keyword(self, keyword: str, value: str, line: int) -> Section | None:
        """Records a keyword. Returns the section that it opens, if any."""
        if keyword == "FIXED_EDGES":
            keyword = "FIXED_EDGES_SECTION"
        contradicts = keyword in self.values and self._text(keyword) != value
        if contradicts or keyword in self.sections:
            raise self.source.error(f"{keyword} is given twice", line)
        if keyword == "COMMENT":
            self.comments.append(value)
            return None
        if keyword in KEYWORDS:
            self.values[keyword] = line, value
            return None
        if keyword in SECTIONS:
            section = self.sections[keyword] = Section(keyword, line)
            if value:
                section.rows.append((line, value))
            return section
        hint = unknown("keyword", keyword, sorted(KEYWORDS | SECTIONS))
        self.source.warn(f"ignoring the {hint}", line)
        if keyword.endswith("_SECTION") or not value:
            return Section(keyword, line)  # which takes the rows that follow, and is then dropped
        return None

    def _text(self, keyword: str) -> str:
        _, text = self.values.get(keyword, (0, ""))
        return text

    def word(self, keyword: str, default: str = "") -> str:
        """The first word of a value, in capitals: real files put remarks after it."""
        words = self._text(keyword).split()
        return words[0].upper() if words else default

    def line(self, keyword: str) -> int:
        """The keyword's line or, if it is missing, the last line of the file."""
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
    """Whether the top of the file has a keyword that only TSPLIB has, or nothing but keywords.

    Plain words such as "Name: ..." may also be a title above a table, and any word a column's name.
    """
    plain_keywords = set()
    has_other_lines = False
    for text in source.lines[:_KEYWORD_WITHIN]:
        match = _KEYWORD.match(text)
        word = match[1].upper() if match else ""
        is_known = word in KEYWORDS or word in SECTIONS
        if is_known and "_" in word and not re.match(r"\s*\w+\s*[,;|]\s*\w", text):
            return True
        if is_known and re.match(r"\s*\w+\s*:", text):
            plain_keywords.add(word)
        elif text.strip() and word != "EOF":
            has_other_lines = True
    return {"TYPE", "DIMENSION"} <= plain_keywords or (bool(plain_keywords) and not has_other_lines)
