"""Random problems, one to a line, each with a tour that `exact` has proved optimal.

A proof takes much longer than the search that is measured. So the lines can be kept in a file,
which is a data set for `solve --each` too.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing
from typing import Callable, NamedTuple

from reference._api.many import solve_many
from reference.core.problems import Problem
from reference.core.results import Result
from reference.core.rng import Random
from reference.experiments._peer_lines import MAGNIFIED
from reference.formats._tables.data_sets import TOUR_MARK, Line
from reference.formats._tables.options import NO_OPTIONS
from reference.formats.output import write_lines
from reference.formats.text import load

_SEED = 1


class Proved(NamedTuple):
    problem: Problem
    tour: list[int]


def random_lines(count: int, cities: int) -> list[str]:
    """Points in the unit square, with six decimals. A higher count only adds lines."""
    rng = Random(_SEED)
    return [
        " ".join(f"{rng.below(MAGNIFIED) / MAGNIFIED:.6f}" for _ in range(2 * cities))
        for _ in range(count)
    ]


def proved(lines: Sequence[str], path: str, tell: Callable[[str], None]) -> list[Proved]:
    """The optimum of each line. Those that the file lacks are proved, and added to it."""
    kept = [text for text in load(path).lines if text.strip()] if os.path.exists(path) else []
    optima = [
        _read(Line(text, path, number), points)
        for number, (text, points) in enumerate(zip(kept, lines), 1)
    ]
    numbered = list(enumerate(lines, 1))[len(optima) :]
    missing = [Line(points, path, number) for number, points in numbered]
    problems = (line.problem(NO_OPTIONS) for line in missing)
    cores = os.cpu_count() or 1  # nothing is being timed yet
    try:
        with closing(solve_many(problems, "exact", jobs=cores, interpreter="auto")) as results:
            for line, result in zip(missing, results):
                if not isinstance(result, Result) or result.stopped_by != "optimal":
                    raise line.error(f"exact has proved no optimum: {result.message}")
                assert result.tour is not None
                optima.append(Proved(result.problem, result.tour))
                kept.append(line.with_tour(result.tour))
                tell(f"{len(optima)} of {len(lines)} optima proved")
    finally:  # so that Ctrl-C loses no proof
        if missing and kept:
            write_lines(path, kept)
    return optima


def _read(line: Line, points: str) -> Proved:
    if not line.lines[0].startswith(f"{points} {TOUR_MARK} "):
        raise line.error("this is not the benchmark's problem with its tour; name a new file")
    problem = line.problem(NO_OPTIONS)
    tour = line.tour(problem.n)
    if tour is None:
        raise line.error("its tour is damaged; name a new file")
    return Proved(problem, tour)
