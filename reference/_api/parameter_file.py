"""An LKH parameter file, as the settings of a solve."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import replace

from reference import catalog
from reference._api.keywords import Keywords
from reference._api.planning import Plan, has_front
from reference._api.staged_lkh import StagedLkh
from reference.core.errors import InputError
from reference.core.parameters import parse_parameters
from reference.core.problems import Problem
from reference.core.results import Result
from reference.formats.text import Source
from reference.tsp.parameters import LkhParameters

# In lower case, each of these is a field of `LkhParameters`. The values are the least in LKH.
_COUNT_KEYWORDS = {
    "MAX_TRIALS": 0,
    "MOVE_TYPE": 2,
    "MAX_CANDIDATES": 0,
    "ASCENT_CANDIDATES": 2,
    "INITIAL_PERIOD": 0,
    "PRECISION": 1,
}
# These files hold the stages of the preprocessing: the penalties and the candidates.
_STAGE_KEYWORDS = ("PI_FILE", "CANDIDATE_FILE")
_TOUR_KEYWORDS = ("TOUR_FILE", "OUTPUT_TOUR_FILE")
_DEFAULT_RUNS = 10  # as in LKH


class ParameterFile:
    """What the keywords of one file mean for a solve."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._keywords = keywords = Keywords(source)
        (self.problem_file,) = keywords.existing_paths("PROBLEM_FILE")
        self._has_zero_penalties = keywords.file_names("PI_FILE") == ["0"]
        self._penalty_files = [] if self._has_zero_penalties else keywords.paths("PI_FILE")
        self._candidate_files = keywords.paths("CANDIDATE_FILE")
        self._time_limit = keywords.number("TIME_LIMIT", low=0)

    def flags(self) -> dict[str, object]:
        """What the file says in the place of the command's flags. None is for not given."""
        keywords = self._keywords
        seed = keywords.whole("SEED", low=0)
        if seed == 0:
            keywords.warn(
                "SEED", "SEED = 0 is a seed like any other, and is not drawn by the clock"
            )
        optimum = keywords.number("OPTIMUM")
        goes_on = keywords.answer("STOP_AT_OPTIMUM") is False
        return {
            "runs": keywords.whole("RUNS", low=1) or _DEFAULT_RUNS,
            "seed": seed,
            "time_limit": self._time_limit,
            "target": None if goes_on else optimum,
            "initial": next(iter(keywords.paths("INITIAL_TOUR_FILE")), None),
            "quiet": keywords.whole("TRACE_LEVEL", low=0) == 0,
        }

    def stage_files(self) -> list[str]:
        return self._penalty_files + self._candidate_files

    def tour_files(self, problem: Problem) -> list[str]:
        if has_front(problem):
            self._ignore(
                _TOUR_KEYWORDS, f"since {problem.kind} problems have a front; use --output"
            )
            return []
        paths = [path for keyword in _TOUR_KEYWORDS for path in self._keywords.paths(keyword)]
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
        keywords = self._keywords
        if not plan.algorithm.takes_stage_files:
            only_for_lkh = (*_COUNT_KEYWORDS, "SUBGRADIENT", *_STAGE_KEYWORDS)
            self._ignore(only_for_lkh, f"which {plan.algorithm.name} does not take")
            return plan
        both_ways = keywords.take_option("MAX_CANDIDATES", "SYMMETRIC")
        changes = {
            name: value for name, value in self._parameters().items() if name not in already_set
        }
        # To our own parameters, these two zeros would mean the default.
        makes_trials = changes.get("max_trials") != 0
        if changes.get("initial_period") == 0 and "subgradient" not in already_set:
            changes["subgradient"] = False

        if len(self._candidate_files) > 1:  # only a single one can be written
            keywords.existing_paths("CANDIDATE_FILE")
        has_edges = plan.initial or any(map(os.path.exists, self._candidate_files))
        if changes.get("max_candidates") == 0 and not has_edges:
            cause = "MAX_CANDIDATES = 0 needs a CANDIDATE_FILE that exists, or an INITIAL_TOUR_FILE"
            raise self._source.error(cause, keywords.line("MAX_CANDIDATES"))

        staged = StagedLkh(
            penalty_file=next(iter(self._penalty_files), None),
            has_zero_penalties=self._has_zero_penalties,
            candidate_files=self._candidate_files,
            trims_files="max_candidates" in (*changes, *already_set),
            both_ways=both_ways,
            makes_trials=makes_trials,
        )
        plan = replace(plan, parameters=replace(plan.parameters, **changes))
        return plan.prepared_by(staged.prepare)

    def warn_of_shortfalls(self, plan: Plan, result: Result) -> None:
        """After the solve, say what it has left undone that LKH would have done."""
        is_own_limit = plan.time_limit == self._time_limit
        if result.stopped_by == "time_limit" and is_own_limit and plan.runs > 1:
            cause = f"TIME_LIMIT was for all {plan.runs} runs together, and not for each as in LKH"
            self._keywords.warn("TIME_LIMIT", cause)
        if plan.algorithm.takes_stage_files:
            for keyword, paths in zip(
                _STAGE_KEYWORDS, (self._penalty_files, self._candidate_files)
            ):
                if not all(map(os.path.exists, paths)):
                    cause = "the preprocessing was cut short, or was not needed"
                    self._keywords.warn(keyword, f"{keyword} was not written: {cause}")

    def _ignore(self, ignored: Collection[str], reason: str) -> None:
        for keyword in ignored:
            if keyword in self._keywords:
                self._keywords.warn(keyword, f"ignoring {keyword}, {reason}")

    def _parameters(self) -> dict[str, object]:
        """The fields of `LkhParameters` that the file sets. An error names the keyword's line."""
        values: dict[str, object] = {}
        for keyword, least in _COUNT_KEYWORDS.items():
            count = self._keywords.whole(keyword, least)
            if count is not None:
                values[keyword.lower()] = count
            if count:
                try:
                    parse_parameters(LkhParameters, {keyword.lower(): count})
                except InputError as error:
                    raise self._source.error(error.cause, self._keywords.line(keyword)) from None
        if "SUBGRADIENT" in self._keywords:
            values["subgradient"] = self._keywords.answer("SUBGRADIENT")
        return values
