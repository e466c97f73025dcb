"""A solver that is a program. It is run once for each problem, and never through a shell."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from reference.core.errors import InputError, quoted, unknown
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats.text import Source, decode
from reference.oracle.blackbox._answer_texts import from_text
from reference.oracle.blackbox._answers import Answer, NoAnswer
from reference.oracle.blackbox._problem_files import problem_files
from reference.oracle.blackbox._processes import LONGEST_ANSWER, Workplace

PLACEHOLDERS = ("problem", "tour", "par", "seed", "time_limit")
_PLACEHOLDER = re.compile(r"\{(" + "|".join(PLACEHOLDERS) + r")\}")
_SHELL_WORDS = ("<", ">", ">>", "2>", "2>&1", "|", "&&", "<{problem}", ">{tour}")
_SECONDS_BETWEEN_LOOKS = 0.002


def words_of(command: str | Sequence[str], more_placeholders: Sequence[str] = ()) -> list[str]:
    """A command as a list of words. A text is split as a shell would, but nothing is expanded."""
    known = [f"{{{name}}}" for name in (*PLACEHOLDERS, *more_placeholders)]
    try:
        words = _split(command) if isinstance(command, str) else list(map(os.fspath, command))
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot read the command {quoted(command)}: {error}") from None
    if not words or not all(isinstance(word, str) and "\0" not in word for word in words):
        raise InputError(f"expected a program and its arguments, not {quoted(command)}")
    for word in words:
        if word in _SHELL_WORDS:
            raise InputError(
                f"the command runs without a shell, so leave out {quoted(word)}. Without "
                "{problem} it gets standard input, and without {tour} we read its standard output"
            )
        if re.fullmatch(r"\{\w+\}", word) and word not in known:
            raise InputError(unknown("placeholder", word, known))
    return words


def _split(command: str) -> list[str]:
    """On Windows, a backslash parts the folders of a path, and escapes nothing."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    if os.sep == "\\":
        lexer.escape = ""
    return list(lexer)


def placeholders_in(words: Sequence[str]) -> set[str]:
    return {name for word in words for name in _PLACEHOLDER.findall(word)}


class CommandSolver:
    """`first_node` is the number of the first node in its answers, or None if they must tell.

    `time_limit` is what the program is told, in seconds. `keywords` go into its parameter file.
    """

    def __init__(
        self,
        command: str | Sequence[str],
        first_node: int | None = None,
        time_limit: Number | None = None,
        keywords: Mapping[str, object] | None = None,
    ) -> None:
        self.words = words_of(command)
        self.first_node = first_node
        self.seconds = 0.0  # that the program took for its last problem
        self._time_limit = time_limit
        self._keywords = keywords or {}
        self._uses = placeholders_in(self.words)
        if "time_limit" in self._uses and time_limit is None:
            raise InputError("there is no time limit to fill {time_limit} with; write a number")
        self._workplace = Workplace()

    def close(self) -> None:
        self._workplace.close()

    def solve(
        self, problem: Problem, timeout: Number, seed: int = 1, is_directed: bool = False
    ) -> Answer:
        """The program's answer, which nobody has verified yet. Raises `NoAnswer`."""
        # A new folder each time, so that no answer is left over from the problem before.
        folder = Path(tempfile.mkdtemp(dir=self._workplace.folder))
        try:
            files = problem_files(problem, "problem", is_directed)
            tour = folder / "found.tour"
            command = self._prepare(folder, files, tour, seed)
            self._run(command, folder / "input", tour, timeout)
            numbered = replace(problem, labels=range(1, problem.n + 1))
            return from_text(numbered, self._written(tour), self.first_node)
        finally:
            self._workplace.end()
            shutil.rmtree(folder, ignore_errors=True)

    def _prepare(
        self, folder: Path, files: Mapping[str, list[str]], tour: Path, seed: int
    ) -> list[str]:
        """Write what the program will read, and return the command with its placeholders filled."""
        for name, lines in files.items():
            _write(folder / name, lines)
        reads_a_file = bool(self._uses & {"problem", "par"})
        all_lines = [line for lines in files.values() for line in lines]
        _write(folder / "input", [] if reads_a_file else all_lines)

        paths = [str(folder / name) for name in files]
        par = folder / "run.par"
        _write(par, self._parameter_lines(paths[0], tour, seed))
        if len(paths) > 1 and "par" in self._uses:
            raise InputError("a parameter file names one problem; use {problem} for several")

        def filled(word: str, path: str) -> str:
            values = dict(zip(PLACEHOLDERS, (path, tour, par, seed, self._time_limit)))
            return _PLACEHOLDER.sub(lambda match: str(values[match[1]]), word)

        command = []
        for word in self.words:  # a word with {problem} is given once for each objective
            command += [
                filled(word, path) for path in (paths if "{problem}" in word else paths[:1])
            ]
        return command

    def _parameter_lines(self, problem: str, tour: Path, seed: int) -> list[str]:
        keywords = {"PROBLEM_FILE": problem, "TOUR_FILE": tour, "RUNS": 1, "SEED": seed}
        if self._time_limit is not None:
            keywords["TIME_LIMIT"] = self._time_limit
        keywords.update(self._keywords)
        return [f"{keyword} = {value}" for keyword, value in keywords.items()]

    def _run(self, command: list[str], stdin: Path, tour: Path, timeout: Number) -> None:
        workplace = self._workplace
        started = time.monotonic()
        with stdin.open("rb") as stream:
            workplace.start(command, stream.fileno())
        while workplace.is_running and not _is_too_long(tour):
            if time.monotonic() - started > timeout:
                raise NoAnswer("hang", f"no answer within {timeout:g} s")
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        self.seconds = time.monotonic() - started
        status = workplace.end()
        if _is_too_long(tour):
            raise NoAnswer(
                "unreadable", f"its tour file is over {LONGEST_ANSWER // 2**20} MiB long"
            )
        if status != 0:
            raise NoAnswer("crash", workplace.how_it_ended(status))

    def _written(self, tour: Path) -> Source:
        if not self._uses & {"tour", "par"}:
            return Source(self._workplace.output.text(), str(tour))
        if not tour.is_file():
            raise NoAnswer(
                "unreadable", f"it wrote no tour file, and {self._workplace.how_it_ended(0)}"
            )
        try:
            return decode(tour.read_bytes(), str(tour))
        except InputError as error:
            raise NoAnswer("unreadable", f"its tour file: {error.cause}") from None
        except OSError as error:
            raise NoAnswer("unreadable", f"its tour file: {error.strerror}") from None


def _write(path: Path, lines: list[str]) -> None:
    path.write_bytes(os.fsencode("".join(line + "\n" for line in lines)))


def _is_too_long(path: Path) -> bool:
    try:
        return path.stat().st_size > LONGEST_ANSWER
    except OSError:
        return False
