"""An LKH parameter file, as the settings of a solve."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from reference import catalog
from reference._api.planning import Plan
from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.errors import InputError, quoted
from reference.core.parameters import parse_parameters
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats import lkh_files
from reference.formats.output import write_lines
from reference.formats.text import Source, load
from reference.tsp.lkh import lkh_from
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from reference.tsp.reduction import reduced

# In lower case, each of these is a field of `LkhParameters`.
_SEARCH_KEYWORDS = (
    "MAX_TRIALS",
    "MOVE_TYPE",
    "MAX_CANDIDATES",
    "ASCENT_CANDIDATES",
    "INITIAL_PERIOD",
    "PRECISION",
    "SUBGRADIENT",
)
# These files hold the stages of the preprocessing: the penalties and the candidates.
_STAGE_KEYWORDS = ("PI_FILE", "CANDIDATE_FILE")
_TOUR_KEYWORDS = ("TOUR_FILE", "OUTPUT_TOUR_FILE")
_DEFAULT_RUNS = 10  # as in LKH


class ParameterFile:
    """The keywords of one file. Paths start from the working directory, as in LKH.

    If the problem is not found from there, they start from the file's own folder.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._values = lkh_files.read_parameters(source)  # each keyword's text and line
        problem, line = self._values["PROBLEM_FILE"]
        self._folder = "" if os.path.exists(problem) else os.path.dirname(source.name)
        self.problem_file = os.path.join(self._folder, problem)
        if not os.path.exists(self.problem_file):
            raise source.error(f"PROBLEM_FILE {quoted(problem)} does not exist", line)

    def flags(self) -> dict[str, object]:
        """What the file says in the place of the command's flags. None is for not given."""
        return {
            "runs": self._number("RUNS", low=1, is_whole=True) or _DEFAULT_RUNS,
            "seed": self._number("SEED", low=0, is_whole=True),
            "time_limit": self._number("TIME_LIMIT", low=0),
            "target": self._number("OPTIMUM"),
            "initial": self._path("INITIAL_TOUR_FILE"),
            "quiet": self._number("TRACE_LEVEL", low=0, is_whole=True) == 0,
        }

    def stage_files(self) -> list[str]:
        return [path for path in map(self._path, _STAGE_KEYWORDS) if path]

    def tour_files(self) -> list[str]:
        paths = [path for path in map(self._path, _TOUR_KEYWORDS) if path]
        return list(dict.fromkeys(paths))

    @staticmethod
    def algorithm_for(problem: Problem) -> str | None:
        """The name of the algorithm that takes the whole file, if one solves this problem."""
        for algorithm in catalog.ALGORITHMS:
            if algorithm.takes_stage_files and problem.kind in algorithm.problems:
                return algorithm.name
        return None

    def applied_to(self, plan: Plan, already_set: Collection[str]) -> Plan:
        """The plan with the file's stage files, and its parameters other than `already_set`."""
        if not plan.algorithm.takes_stage_files:
            for keyword in (*_SEARCH_KEYWORDS, *_STAGE_KEYWORDS):
                if keyword in self._values:
                    _, line = self._values[keyword]
                    cause = f"ignoring {keyword}, which {plan.algorithm.name} does not take"
                    self._source.warn(cause, line)
            return plan
        changes = {
            name: value for name, value in self._parameters().items() if name not in already_set
        }
        plan = replace(plan, parameters=replace(plan.parameters, **changes))
        return plan.prepared_by(partial(reduced, self._lkh))

    def _path(self, keyword: str) -> str | None:
        if keyword not in self._values:
            return None
        path, _ = self._values[keyword]
        return os.path.join(self._folder, path)

    def _word(self, keyword: str) -> tuple[str, int]:
        """The first word of a keyword's value, and its line."""
        text, line = self._values[keyword]
        word, *rest = text.split()
        if rest:
            self._source.warn(f"ignoring {quoted(' '.join(rest))} after {keyword}", line)
        return word, line

    def _number(
        self, keyword: str, low: int | None = None, is_whole: bool = False
    ) -> Number | None:
        if keyword not in self._values:
            return None
        word, line = self._word(keyword)
        value = self._source.integer(word, line) if is_whole else self._source.number(word, line)
        if low is not None and value < low:
            raise self._source.error(f"{keyword} must be at least {low}", line)
        return value

    def _parameters(self) -> dict[str, object]:
        """The fields of `LkhParameters` that the file sets. An error names the keyword's line."""
        values = {}
        for keyword in _SEARCH_KEYWORDS:
            if keyword in self._values:
                name = keyword.lower()
                word, line = self._word(keyword)
                try:
                    values[name] = getattr(parse_parameters(LkhParameters, {name: word}), name)
                except InputError as error:
                    raise self._source.error(error.cause, line) from None
        return values

    def _lkh(self, costs: Costs, p: LkhParameters, context: Context) -> Search[list[int]]:
        """`lkh` with stage files. Those that exist are read, and the others are written."""
        pi_path, candidate_path = map(self._path, _STAGE_KEYWORDS)
        pi = None
        if pi_path and os.path.exists(pi_path):
            pi = lkh_files.read_penalties(load(pi_path), costs.n)
        candidates = None
        if candidate_path and os.path.exists(candidate_path):
            candidates = lkh_files.read_candidates(load(candidate_path), costs.n)

        prepared = preprocess(costs, p, context, pi, candidates)

        if prepared.tree and not context.budget.cut:  # what was cut short is not worth keeping
            if pi_path and pi is None:
                write_lines(pi_path, lkh_files.penalty_lines(prepared.pi))
            if candidate_path and candidates is None:
                lines = lkh_files.candidate_lines(prepared.candidates, prepared.tree.dad)
                write_lines(candidate_path, lines)
        return lkh_from(costs, p, prepared)
