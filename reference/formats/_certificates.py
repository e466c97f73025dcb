"""Certificates of optimality: JSON lines with a header, the steps of a proof, and a last line.

The two hashes only tell a borrowed or damaged file apart from a wrong proof. Anyone can forge them,
so it is the steps alone that prove anything: see `oracle/_proofs.py`.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import zip_longest
from typing import Any, TextIO

from reference.core.errors import quoted
from reference.core.problems import TSP
from reference.formats.output import atomic
from reference.formats.text import Path, Source

CERTIFICATE_FORMAT = "lkref-certificate/1"

# The types of the values of each kind of step.
_SHAPES: dict[str, list[type]] = {
    "with": [int, int],
    "without": [int, int],
    "blossom": [list, list],
    "close": [int, list, list],
    "narrow": [int, list, list, int],
}
_WITH_PENALTIES = ("close", "narrow")  # their second value holds those of the nodes
_LARGEST = 10**60  # far beyond any penalty; longer numbers would only waste time
_LONGEST_LINE = 10**6


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _fingerprint(problem: TSP) -> str:
    """A hash of all that decides which solutions there are, and what they cost."""
    costs = problem.costs
    fixed = {tuple(sorted(e) if problem.symmetric else e) for e in problem.fixed_edges}
    ends = [problem.start, problem.end] if problem.open else None
    digest = hashlib.sha256(_json([ends, sorted(fixed)]).encode())
    for i in range(problem.n):
        row = [None if cost == costs.missing else cost for cost in costs.row(i)]
        digest.update(_json(row).encode())
    return digest.hexdigest()


class CertificateWriter:
    """Takes the steps of a proof as they are found, so that none is kept in memory."""

    def __init__(self, stream: TextIO, problem: TSP) -> None:
        self._stream = stream
        self._problem = problem
        self._digest = hashlib.sha256()
        self._pi: Sequence[int] = []
        self._has_header = False
        self.is_complete = False

    def __call__(self, step: Sequence[Any]) -> None:
        if not self._has_header:  # only now is the problem known to be small enough
            self._write({"format": CERTIFICATE_FORMAT, "instance": _fingerprint(self._problem)})
            self._has_header = True
        kind, *values = step
        if kind == "proved":
            self._write({"cost": values[0], "sha256": self._digest.hexdigest()})
            self.is_complete = True
            return
        if kind in _WITH_PENALTIES:  # most penalties are as before, so their changes are shorter
            pi = values[1]
            values[1] = [new - old for new, old in zip_longest(pi, self._pi, fillvalue=0)]
            self._pi = pi
        self._write([kind, *values])

    def _write(self, value: object) -> None:
        line = _json(value) + "\n"
        self._digest.update(line.encode())
        self._stream.write(line)


class _Unfinished(Exception):
    """Makes `atomic` drop its file."""


@contextmanager
def certificate_file(path: Path, problem: TSP) -> Iterator[CertificateWriter]:
    """The file appears at the end of this context, and only if the proof is complete."""
    with suppress(_Unfinished), atomic(path) as stream:
        writer = CertificateWriter(stream, problem)
        yield writer
        if not writer.is_complete:
            raise _Unfinished


class Damaged(Exception):
    """The certificate has a line that is no step of a proof."""


def _parsed(line: str) -> Any:
    """The line's JSON value, or None if it has none."""
    try:
        return json.loads(line) if len(line) <= _LONGEST_LINE else None
    except (ValueError, RecursionError):
        return None


class Certificate:
    """A file that says it is a certificate. `line` is the line that was read last, from 1."""

    def __init__(self, source: Source) -> None:
        self._lines = source.lines[: source.last_line]
        self._header = _parsed(self._lines[0])
        self.line = 1
        if not isinstance(self._header, dict) or "format" not in self._header:
            raise source.error(f"expected a certificate in the format {CERTIFICATE_FORMAT}", 1)
        if self._header["format"] != CERTIFICATE_FORMAT:
            found = quoted(self._header["format"])
            raise source.error(f"expected the format {CERTIFICATE_FORMAT}, found {found}", 1)

    def mismatch(self, problem: TSP, cost: int | None) -> str | None:
        """Why this is not the whole certificate that was made for this problem and this cost."""
        if self._header.get("instance") != _fingerprint(problem):
            return "it was made for another instance, or for other options"
        self.line = len(self._lines)
        last = _parsed(self._lines[-1])
        if not isinstance(last, dict) or last.keys() != {"cost", "sha256"}:
            return "it is cut short"
        text = "".join(line + "\n" for line in self._lines[:-1])
        if last["sha256"] != hashlib.sha256(text.encode(errors="replace")).hexdigest():
            return "it has been altered"
        if _json(last["cost"]) == _json(cost):
            return None
        if cost is None:
            return "it is for an optimal tour, and there is no solution to check"
        return "it is for another cost than that of this solution"

    def steps(self) -> Iterator[list[Any]]:
        """The steps, with whole penalties. Raises `Damaged` at a line of any other shape."""
        pi: list[int] = []
        for line in range(2, len(self._lines)):
            self.line = line
            step = _parsed(self._lines[line - 1])
            if not _is_step(step):
                raise Damaged
            if step[0] in _WITH_PENALTIES:
                before = pi if len(pi) == len(step[2]) else [0] * len(step[2])
                pi = step[2] = [old + change for old, change in zip(before, step[2])]
            yield step
        self.line = len(self._lines)


def _is_step(step: Any) -> bool:
    if not isinstance(step, list) or not step or not isinstance(step[0], str):
        return False
    kind, *values = step
    if [type(value) for value in values] != _SHAPES.get(kind):
        return False
    numbers = [x for value in values for x in (value if isinstance(value, list) else [value])]
    return all(type(x) is int and abs(x) < _LARGEST for x in numbers)
