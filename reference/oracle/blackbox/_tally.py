"""Counts a run's answers by family and size."""

from __future__ import annotations

from collections import defaultdict
from math import inf
from statistics import mean

from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._judging import Outcome
from reference.oracle.blackbox._scope import FAMILIES
from reference.oracle.blackbox.report import Gaps

_BAND_ENDS = (4, 12, 40, 130)  # nodes; one more band holds all larger cases


class Tally:
    def __init__(self, max_nodes: int) -> None:
        ends = [*(end for end in _BAND_ENDS if end < max_nodes), max_nodes]
        self._bands = [(before + 1, end) for before, end in zip([0, *ends], ends)]
        self._gaps: dict[tuple[str, int, int], list[float | None]] = defaultdict(list)
        self.seconds_by_size: dict[int, float] = {}  # the longest that a passed case has taken
        self.forms: set[str] = set()  # in which a case has passed
        self.states_costs = False

    def add(self, case: Case, outcome: Outcome) -> None:
        low, high = next(band for band in self._bands if case.n <= band[1])
        self._gaps[case.family, low, high].append(outcome.gap if case.is_proved else None)
        if outcome.fault is None or outcome.fault.kind == "poor":
            longest = self.seconds_by_size.get(case.n, 0)
            self.seconds_by_size[case.n] = max(longest, outcome.seconds)
            self.forms.add(case.form)
        self.states_costs = self.states_costs or outcome.states_costs

    def rows(self) -> list[Gaps]:
        rows = []
        for (family, low, high), gaps in self._gaps.items():
            known = [gap for gap in gaps if gap is not None]
            finite = [gap for gap in known if gap < inf]
            counts = len(gaps), len(known), known.count(0)
            average = mean(finite) if finite else None
            rows.append(Gaps(family, low, high, *counts, average, max(finite, default=None)))
        return sorted(rows, key=lambda row: (FAMILIES.index(row.family), row.min_nodes))
