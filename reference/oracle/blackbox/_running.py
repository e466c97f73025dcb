"""One run: send the cases, and follow up each fault until it is small and has a likely cause."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import Callable

from reference.core.scaling import Number
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._causes import Cause, likely_cause
from reference.oracle.blackbox._judging import Fault, Judge
from reference.oracle.blackbox._reproducing import (
    ALWAYS,
    NOT_AGAIN,
    Reproduction,
    Trials,
    reproduce,
)
from reference.oracle.blackbox._schedule import Order, cases_of
from reference.oracle.blackbox._scope import TRIANGLES_UP_TO, Scope, breaks_a_triangle
from reference.oracle.blackbox._shrinking import shrink
from reference.oracle.blackbox._tally import Tally

_MOST_FOLLOW_UPS = 8  # after so many faults the verdict is clear, and more would only take time
_MOST_HANGS = 2
_NO_ANSWER = ("crash", "unreadable")

# Shares of the time for one fault.
_TO_REPRODUCE = 1 / 4
_TO_SHRINK = 1 / 2
_TO_CONFIRM = 1 / 12
_TO_EXPLAIN = 1 / 6

# While a hang is shrunk, a call is given up after this many times the usual time of an answer.
_PATIENCE = 10
_LEAST_PATIENCE = 0.3  # seconds
_GUESS_AT_AN_ANSWER = 0.2  # seconds, while there has been none


@dataclass
class Finding:
    """A fault as it was `first` met and as it has been `shrunk`, and later ones of its cause."""

    first: Reproduction
    shrunk: Reproduction
    cause: Cause
    repeats: list[Case]


class Run:
    """`show` is told what is going on. `on_finding` hears of each new finding at once."""

    def __init__(
        self,
        judge: Judge,
        scope: Scope,
        shrink_seconds: Number,
        show: Callable[[str], None],
        on_finding: Callable[[Finding], None],
    ) -> None:
        self._judge = judge
        self._scope = scope
        self._shrink_seconds = shrink_seconds
        self._show = show
        self._on_finding = on_finding
        self._history: list[Case] = []  # what the solver's present process has been sent
        self._followed: list[tuple[Fault, Cause]] = []
        self._seconds_following = 0.0
        self._open_forms = set(scope.forms)  # in which it is still worth sending cases

        self.tally = Tally(scope.max_nodes)
        self.findings: list[Finding] = []
        self.sent = 0
        self.explained = 0  # cases that were not sent, as they would fail for a known cause
        self.unreached: list[Order] = []
        self.form_not_taken: dict[str, Fault] = {}

    def carry_out(self, orders: list[Order], time_limit: Number, most_cases: int) -> None:
        """No new case is begun after the time limit. Following up a fault does not count."""
        started = time.monotonic()
        for place, order in enumerate(orders):
            is_late = time.monotonic() - started - self._seconds_following > time_limit
            if self.sent and (is_late or self.sent >= most_cases or self.has_seen_enough()):
                self.unreached = orders[place:]
                return
            if order.form not in self._open_forms:
                continue
            self._show(f"case {place + 1} of {len(orders)}: {order.family.name}, {order.n} nodes")
            for case in cases_of(order, self._scope, self._judge.is_strict):
                if self._is_explained(case):
                    self.explained += 1
                elif self.sent < most_cases and order.form in self._open_forms:
                    self._send(case)

    def has_seen_enough(self) -> bool:
        hangs = sum(1 for fault, _ in self._followed if fault.kind == "hang")
        is_many = len(self._followed) >= _MOST_FOLLOW_UPS or hangs >= _MOST_HANGS
        return is_many or not self._open_forms

    def _is_explained(self, case: Case) -> bool:
        """Cases like a poor one are still sent, since their gaps belong in the table."""
        causes = [cause for fault, cause in self._followed if fault.kind != "poor"]
        return any(cause.explains(case) for cause in causes)

    def _send(self, case: Case) -> None:
        outcome = self._judge.try_case(case)
        fault = outcome.fault
        if fault and self._does_not_read(case, fault):
            self.form_not_taken[case.form] = fault
            self._open_forms.remove(case.form)
            return
        self.sent += 1
        self.tally.add(case, outcome)
        self._history.append(case)
        if fault is None:
            return
        if fault.kind == "poor" and any(known.kind == "poor" for known, _ in self._followed):
            return
        started = time.monotonic()
        self._follow_up(fault)
        self._seconds_following += time.monotonic() - started
        self._judge.solver.forget()
        self._history = []

    def _does_not_read(self, case: Case, fault: Fault) -> bool:
        """Unless the user has named a form, a program may refuse one of the two altogether."""
        if len(self._scope.forms) == 1 or self.form_not_taken or case.form in self.tally.forms:
            return False
        return fault.kind in _NO_ANSWER and fault.is_like(self._judge.try_case(case).fault)

    def _follow_up(self, fault: Fault) -> None:
        judge, seconds = self._judge, self._shrink_seconds
        case = self._history[-1]
        what = f"{fault.kind} on {case.n} nodes"
        self._show(f"{what}: trying it in a fresh process")
        first = reproduce(judge, self._history, fault, _TO_REPRODUCE * seconds)

        patience = self._patience(case) if fault.kind == "hang" else judge.timeout_for(case)
        shrunk = first
        if first.recurs != NOT_AGAIN:
            self._show(f"{what}: shrinking it")
            trials = Trials(judge, _TO_SHRINK * seconds, patience)
            shrunk = self._confirmed(first, shrink(first, trials, self._is_fair))

        self._show(f"{what}: looking for the cause")
        # A gap changes with the numbers, so only an optimal answer counts as a cure for a poor one.
        trials = Trials(replace(judge, exact=fault.kind == "poor"), _TO_EXPLAIN * seconds, patience)
        cause = likely_cause(first, shrunk, self._scope, self.tally, trials)
        self._followed.append((fault, cause))
        if cause.is_general and fault.kind != "poor":
            self._open_forms.remove(case.form)
        self._record(Finding(first, shrunk, cause, []))

    def _record(self, new: Finding) -> None:
        fault = new.shrunk.fault
        for finding in self.findings:
            has_the_same_cause = finding.cause.text == new.cause.text
            known = finding.shrunk.fault
            if (has_the_same_cause and known.is_like(fault)) or known.is_the_same_crash(fault):
                finding.repeats.append(new.shrunk.calls[-1])
                return
        self.findings.append(new)
        self._on_finding(new)

    def _patience(self, case: Case) -> Number:
        seconds_by_size = self.tally.seconds_by_size
        usual = [seconds for size, seconds in seconds_by_size.items() if size <= case.n]
        longest = max(usual or seconds_by_size.values(), default=_GUESS_AT_AN_ANSWER)
        return min(self._judge.timeout_for(case), max(_LEAST_PATIENCE, _PATIENCE * longest))

    def _is_fair(self, case: Case) -> bool:
        """Whether shrinking may go there: the solver takes it, and no known fault lies in wait."""
        if not self._scope.admits(case) or self._is_explained(case):
            return False
        must_check = self._scope.triangle and case.n <= TRIANGLES_UP_TO
        return not (must_check and breaks_a_triangle(case))

    def _confirmed(self, first: Reproduction, shrunk: Reproduction) -> Reproduction:
        """The shrunk case has had neither a fresh process nor, if it hangs, the whole timeout."""
        if shrunk is first or shrunk.recurs != ALWAYS:
            return shrunk
        again = reproduce(
            self._judge, shrunk.calls, shrunk.fault, _TO_CONFIRM * self._shrink_seconds
        )
        return first if again.recurs == NOT_AGAIN else again
