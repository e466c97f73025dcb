"""The values of an LKH parameter file, as numbers, answers and paths."""

from __future__ import annotations

import os
import re

from reference.core.errors import quoted
from reference.core.scaling import Number
from reference.formats._lkh_keywords import Value, read_keywords
from reference.formats.lkh_files import PARAMETER_KEYWORDS
from reference.formats.text import Source

_YES = ("Y", "YE", "YES", "TRUE", "1")
_NO = ("N", "NO", "FALSE", "0")
_MUST_EXIST = ("PROBLEM_FILE", "INITIAL_TOUR_FILE")


class Keywords:
    """The keywords of one file. Paths start from the working directory, as in LKH.

    If the problem is not found from there, they start from the file's own folder.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._values = read_keywords(source, PARAMETER_KEYWORDS)
        (problem,) = self._values["PROBLEM_FILE"]
        is_here = os.path.exists(problem.text) or os.path.exists(_before_comment(problem.text))
        self._folder = "" if is_here else os.path.dirname(source.name)
        self._file_names = {
            keyword: [self._file_name(keyword, value) for value in values]
            for keyword, values in self._values.items()
            if keyword.endswith("_FILE")
        }

    def __contains__(self, keyword: str) -> bool:
        return keyword in self._values

    def line(self, keyword: str) -> int:
        return self._values[keyword][-1].line

    def warn(self, keyword: str, cause: str) -> None:
        self._source.warn(cause, self.line(keyword))

    def number(self, keyword: str, low: int | None = None) -> Number | None:
        if keyword not in self:
            return None
        value = self._source.number(self._word(keyword), self.line(keyword))
        if low is not None and value < low:
            raise self._source.error(f"{keyword} must be at least {low}", self.line(keyword))
        return value

    def whole(self, keyword: str, low: int) -> int | None:
        value = self.number(keyword, low)
        if isinstance(value, float):
            raise self._source.error(f"{keyword} must be a whole number", self.line(keyword))
        return value

    def answer(self, keyword: str) -> bool | None:
        """YES or NO, which may be cut short."""
        if keyword not in self:
            return None
        word = self._word(keyword)
        if word.upper() not in (*_YES, *_NO):
            cause = f"{keyword} must be YES or NO, not {quoted(word)}"
            raise self._source.error(cause, self.line(keyword))
        return word.upper() in _YES

    def take_option(self, keyword: str, option: str) -> bool:
        """Whether the value's second word is this option or its beginning. If so, it is removed."""
        if keyword not in self:
            return False
        ((text, line),) = self._values[keyword]
        first, *others = text.split()
        if not others or not option.startswith(others[0].upper()):
            return False
        self._values[keyword] = [Value(" ".join([first, *others[1:]]), line)]
        return True

    def file_names(self, keyword: str) -> list[str]:
        """The files that the keyword names, as they are written."""
        return self._file_names.get(keyword, [])

    def paths(self, keyword: str) -> list[str]:
        """The same files, each once, as seen from the working directory."""
        return list(dict.fromkeys(map(self._path, self.file_names(keyword))))

    def existing_paths(self, keyword: str) -> list[str]:
        for name, (_, line) in zip(self.file_names(keyword), self._values[keyword]):
            if not os.path.exists(self._path(name)):
                raise self._source.error(f"{keyword} {quoted(name)} does not exist", line)
        return self.paths(keyword)

    def _path(self, name: str) -> str:
        return os.path.join(self._folder, name)

    def _word(self, keyword: str) -> str:
        """The first word of a keyword's value."""
        word, *rest = self._values[keyword][-1].text.split()
        if rest:
            self.warn(keyword, f"ignoring {quoted(' '.join(rest))} after {keyword}")
        return word

    def _file_name(self, keyword: str, value: Value) -> str:
        """As in LKH, a "#" is part of a name. But people also put comments after names.

        It begins a comment if only the shorter name is an input that exists, or if it stands
        between blanks and no extension ends the line.
        """
        whole, line = value
        short = _before_comment(whole)
        if short == whole or os.path.exists(self._path(whole)):
            return whole
        stands_apart = re.search(r"(^|\s)#(\s|$)", whole)
        has_extension = re.search(r"\.\w+$", whole)
        is_found = keyword in _MUST_EXIST and os.path.isfile(self._path(short))
        if is_found or (stands_apart and not has_extension):
            if not short:
                raise self._source.error(f"{keyword} has no value", line)
            cause = f"{keyword} is taken to be {quoted(short)} and a comment"
            self._source.warn(f"{cause}; LKH would take the whole line for the name", line)
            return short
        if stands_apart:
            self._source.warn(f"the '#' is taken to be part of {keyword}'s name, as in LKH", line)
        return whole


def _before_comment(text: str) -> str:
    return re.sub(r"(^|\s)#.*", "", text).strip()
