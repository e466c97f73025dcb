"""An outside program as one of a grid's algorithms."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

from reference.core.errors import InputError, InputWarning, quoted
from reference.core.scaling import Number
from reference.experiments._handover import Handover
from reference.oracle.blackbox._answers import NoAnswer
from reference.oracle.blackbox._commands import PLACEHOLDERS, CommandSolver, placeholders_in

_SECONDS_TO_START = 10  # a program may take this, and twice the time limit, before it is ended
_OUR_KEYWORDS = ("PROBLEM_FILE", "TOUR_FILE", "SEED", "TIME_LIMIT")
_DECIMALS_OF_SECONDS = 5
_DIGEST_LENGTH = 16  # hexadecimal digits


@dataclass(frozen=True)
class Command:
    """A program and its arguments, which run in `folder`. They stand in `grid`, on `line`.

    Only the words identify a run in a log. So the folder may move, and a run that failed may be
    tried again with another `timeout` or `first_node`.
    """

    words: tuple[str, ...]
    folder: str
    grid: str
    line: int
    timeout: Number | None = None
    first_node: int | None = None

    @property
    def name(self) -> str:
        """The words before the first option or placeholder, without their folders."""
        names = [os.path.basename(self.words[0])]
        for word in self.words[1:]:
            if word.startswith("-") or "{" in word:
                break
            names.append(os.path.basename(word))
        return " ".join(names)

    def check(self, time_limit: Number | None) -> None:
        """Raises `InputError` if no run could succeed."""
        program = self.words[0]
        if "{" not in program and self._program() is None:
            cause = f"there is no program {quoted(program)}"
            if os.path.isfile(os.path.join(self.folder, program)):
                cause = f"cannot run {quoted(program)}: it must be executable, and given as ./NAME"
            raise InputError(cause, self.grid, self.line)
        uses = placeholders_in(self.words)
        if time_limit is None and "time_limit" in uses:
            cause = "the command has {time_limit}, so give 'time_limit' or --time-limit"
            raise InputError(cause, self.grid, self.line)
        if time_limit is not None and not uses & {"time_limit", "par"}:
            cause = "without {time_limit} or {par}, the command is not told of the time limit"
            warnings.warn(InputWarning(cause, self.grid, self.line), stacklevel=2)

    def _program(self) -> str | None:
        with _within(self.folder):
            found = shutil.which(self.words[0])
            return found and os.path.abspath(found)

    def digest(self) -> str:
        """A short hash of the program, and of each file that the command names."""
        digest = hashlib.sha256()
        for word in (self._program() or "", *self.words[1:]):
            path = Path(self.folder, word)
            with suppress(OSError):
                if path.is_file():
                    digest.update(path.read_bytes())
        return digest.hexdigest()[:_DIGEST_LENGTH]

    def run(
        self,
        handover: Handover,
        seed: int,
        parameters: Mapping[str, Any],
        time_limit: Number | None,
        target: Number | None,
    ) -> dict[str, Any]:
        """The outcome of one run. Its time is that of the whole process."""
        words, keywords = self._filled(parameters)
        if target is not None and not handover.is_scaled:
            keywords.setdefault("OPTIMUM", target)
        timeout = self.timeout or (
            inf if time_limit is None else _SECONDS_TO_START + 2 * time_limit
        )
        program = self.digest()
        solver = CommandSolver(words, self.first_node, time_limit, keywords)
        with closing(solver), _within(self.folder):
            try:
                answer = solver.solve(handover.written, timeout, seed)
            except NoAnswer as failure:
                return {"error": failure.found}
        outcome = handover.outcome(answer.solutions)
        if "error" in outcome:
            return outcome
        seconds = round(solver.seconds, _DECIMALS_OF_SECONDS)
        return {**outcome, "seconds": seconds, "preparation": 0, "program": program}

    def _filled(self, parameters: Mapping[str, Any]) -> tuple[list[str], dict[str, object]]:
        """The words with the parameters in their places, and the others as keywords for {par}."""
        words = list(self.words)
        keywords: dict[str, object] = {}
        for key, value in parameters.items():
            if _has_place_for(self.words, key):
                words = [word.replace(f"{{{key}}}", str(value)) for word in words]
            else:
                keywords[key.upper()] = value
        return words, keywords


def check_parameter(words: Sequence[str], key: str, values: Sequence[object]) -> None:
    """Raises `InputError` unless the command can be given each of these values."""
    if not re.fullmatch(r"\w+", key):
        raise InputError(f"a parameter's name has letters, digits and _, unlike {quoted(key)}")
    if key in PLACEHOLDERS or key.upper() in _OUR_KEYWORDS:
        raise InputError(f"{quoted(key)} is filled in for each run, so it cannot be a parameter")
    if not _has_place_for(words, key) and "par" not in placeholders_in(words):
        raise InputError(f"the command has neither {{{key}}} nor {{par}}, so it cannot get {key}")
    for value in values:
        if type(value) not in (int, float, str) or not str(value).isprintable():
            raise InputError(f"{key} must be a number or a line of text, not {quoted(value)}")


def _has_place_for(words: Sequence[str], key: str) -> bool:
    return any(f"{{{key}}}" in word for word in words)


@contextmanager
def _within(folder: str) -> Iterator[None]:
    before = os.getcwd()
    os.chdir(folder)
    try:
        yield
    finally:
        os.chdir(before)
