"""An LKH parameter file, as the settings of a run of our `lkh`."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial

from reference.catalog import Algorithm
from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.errors import InputError, quoted
from reference.core.parameters import parse_parameters
from reference.core.scaling import Number
from reference.formats import lkh_files
from reference.formats.output import write_lines
from reference.formats.text import Source, load
from reference.tsp.lkh import lkh_from
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from reference.tsp.reduction import reduced

_SETTINGS = (
    "MAX_TRIALS MOVE_TYPE MAX_CANDIDATES ASCENT_CANDIDATES INITIAL_PERIOD PRECISION SUBGRADIENT"
)


class ParameterFile:
    """Paths start from the working directory, as in LKH, or else from beside the file."""

    def __init__(self, source: Source) -> None:
        self._source, self._values = source, lkh_files.read_parameters(source)
        problem, line = self._values["PROBLEM_FILE"]
        self._folder = "" if os.path.exists(problem) else os.path.dirname(source.name)
        self.problem_file = os.path.join(self._folder, problem)
        if not os.path.exists(self.problem_file):
            raise source.error(f"PROBLEM_FILE {quoted(problem)} does not exist", line)

    def path(self, keyword: str) -> str | None:
        if keyword in self._values:
            return os.path.join(self._folder, self._values[keyword][0])
        return None

    def _word(self, keyword: str) -> tuple[str, int]:
        text, line = self._values[keyword]
        word, *rest = text.split()
        if rest:
            self._source.warn(f"ignoring {quoted(' '.join(rest))} after {keyword}", line)
        return word, line

    def number(
        self, keyword: str, low: Number = -(10**15), is_whole: bool = False
    ) -> Number | None:
        if keyword not in self._values:
            return None
        word, line = self._word(keyword)
        value = self._source.integer(word, line) if is_whole else self._source.number(word, line)
        if value < low:
            raise self._source.error(f"{keyword} must be at least {low}", line)
        return value

    def settings(self) -> dict[str, object]:
        settings: dict[str, object] = {}
        for keyword in (name for name in _SETTINGS.split() if name in self._values):
            settings[keyword.lower()], line = self._word(keyword)
            try:
                parse_parameters(LkhParameters, settings)
            except InputError as error:
                raise self._source.error(error.cause, line) from None
        return settings

    def stage_files(self) -> list[str]:
        return [path for path in map(self.path, ("PI_FILE", "CANDIDATE_FILE")) if path]

    def with_stage_files(self, algorithm: Algorithm) -> Algorithm:
        if algorithm.name == "lkh":
            return replace(algorithm, prepare=partial(reduced, self._lkh))
        return algorithm

    def _lkh(self, costs: Costs, p: LkhParameters, context: Context) -> Search[list[int]]:
        """The files are read if present. Otherwise they are written, unless time cut them short."""
        pi_path, candidate_path = self.path("PI_FILE"), self.path("CANDIDATE_FILE")
        pi = candidates = None
        if pi_path and os.path.exists(pi_path):
            pi = lkh_files.read_penalties(load(pi_path), costs.n)
        if candidate_path and os.path.exists(candidate_path):
            candidates = lkh_files.read_candidates(load(candidate_path), costs.n)
        prepared = preprocess(costs, p, context, pi, candidates)
        if prepared.tree and not context.budget.cut:
            if pi_path and pi is None:
                write_lines(pi_path, lkh_files.penalty_lines(prepared.pi))
            if candidate_path and candidates is None:
                write_lines(
                    candidate_path,
                    lkh_files.candidate_lines(prepared.candidates, prepared.tree.dad),
                )
        return lkh_from(costs, p, prepared)
