"""Runs a saved failure again."""

from __future__ import annotations

from dataclasses import replace

from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._causes import Cause, cause_without_experiments
from reference.oracle.blackbox._judging import Judge
from reference.oracle.blackbox._optima import with_best
from reference.oracle.blackbox._reporting import failure_of
from reference.oracle.blackbox._reproducing import (
    AFTER_EARLIER_CALLS,
    ALWAYS,
    REPEATS,
    SOMETIMES,
    Reproduction,
)
from reference.oracle.blackbox._running import Finding
from reference.oracle.blackbox._saved_failures import Saved
from reference.oracle.blackbox.report import CrosscheckReport


def replayed(saved: Saved, judge: Judge, seed: int) -> CrosscheckReport:
    """Send the earlier cases and then the failing one, as often as it was saved to need."""
    *earlier, last = [with_best(case, is_thorough=False) for case in saved.calls]
    judge = replace(judge, exact=saved.exact, max_gap=saved.max_gap)
    report = CrosscheckReport(last.kind, seed, not_tested=["Anything but the saved case."])
    sent: list[Case] = []
    for case in [*earlier, *[last] * saved.repeats]:
        sent.append(case)
        report.cases += 1
        fault = judge.try_case(case).fault
        if fault:
            if saved.repeats == REPEATS or len(sent) > len(earlier) + 1:
                seen = Reproduction([case], fault, SOMETIMES)
            else:
                seen = Reproduction(sent, fault, AFTER_EARLIER_CALLS if len(sent) > 1 else ALWAYS)
            same_as_saved = case is last and fault.kind == saved.kind
            text = saved.cause if same_as_saved else cause_without_experiments(seen)
            report.failures.append(failure_of(Finding(seen, seen, Cause(text), [])))
            break
        report.costs = [case.form]
        report.largest = max(report.largest, case.n)
    return report
