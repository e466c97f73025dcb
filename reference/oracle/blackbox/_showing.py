"""A report as text, as JSON and as JUnit's XML."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator
from dataclasses import asdict, fields
from math import inf

from reference.core.errors import printable
from reference.core.escaping import markup
from reference.oracle.blackbox._reproducing import AFTER_EARLIER_CALLS, NOT_AGAIN, SOMETIMES
from reference.oracle.blackbox.report import CrosscheckReport, Failure, Gaps
from reference.views.tables import Table, render

REPORT_FORMAT = "lkref-crosscheck/1"

_WIDTH = 100  # of a line of prose
_LONGEST_INPUT = 400  # characters; a longer input is only in its file
_FORM_NAMES = {"matrix": "matrices", "points": "points"}
_TITLES = {
    "crash": "A crash",
    "hang": "A hang",
    "unreadable": "No readable answer",
    "invalid": "An invalid solution",
    "wrong cost": "A wrongly stated cost",
    "dominated": "A dominated point",
    "poor": "A solution that is not good enough",
}


def text_lines(report: CrosscheckReport) -> Iterator[str]:
    if any(row.compared for row in report.gaps):
        yield render(gap_table(report.gaps))
        yield ""
    for failure in report.failures:
        yield from _failure_lines(failure)
        yield ""
    if report.not_tested:
        yield "Not tested:"
        for gap in report.not_tested:
            yield from _wrapped(gap, "- ", "  ")
        yield ""
    verdict = "Passed" if report.passed else "FAILED:"
    yield f"{verdict} {what_was_run(report)}, in {report.seconds:.0f} s"


def what_was_run(report: CrosscheckReport) -> str:
    run = f"{_count(report.cases, 'case')} of {report.problem} with seed {report.seed}"
    if report.passed:
        given = " and ".join(_FORM_NAMES[form] for form in report.costs)
        return f"{run}, as {given} of up to {report.largest} nodes"
    return f"{_count(len(report.failures), 'fault')} in {run}"


def gap_table(gaps: list[Gaps]) -> Table:
    bands = sorted({(row.min_nodes, row.max_nodes) for row in gaps})
    rows: list[list[object]] = []
    for family in dict.fromkeys(row.family for row in gaps):
        own = {(row.min_nodes, row.max_nodes): row for row in gaps if row.family == family}
        cases = sum(row.cases for row in own.values())
        optimal = sum(row.optimal for row in own.values())
        compared = sum(row.compared for row in own.values())
        cells = [_gap_cell(own.get(band)) for band in bands]
        rows.append([family, cases, f"{optimal} of {compared}", *cells])
    headers = ["family", "cases", "optimal", *(f"{low}-{high} nodes" for low, high in bands)]
    title = "The gap to the optimum in percent, as mean/worst, where we know the optimum"
    return Table(title, headers, rows)


def _gap_cell(row: Gaps | None) -> str | None:
    if row is None or row.mean_gap is None or row.worst_gap is None:
        return None
    return f"{_percent(row.mean_gap)}/{_percent(row.worst_gap)}"


def _percent(gap: float) -> str:
    if 0 < gap < 0.01:
        return "<0.01"
    return f"{gap:.0f}" if gap >= 10 else f"{gap:.2g}"


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}" if number == 1 else f"{number} {thing}s"


def headline(failure: Failure) -> str:
    nodes = _count(failure.nodes, "node")
    text = f"{_TITLES[failure.kind]}, on {nodes} of the family {failure.family}"
    if failure.nodes < failure.first_nodes:
        text += f", shrunk from {failure.first_nodes}"
    if failure.recurs == AFTER_EARLIER_CALLS:
        text += f", only after {_count(failure.earlier_calls, 'earlier call')}"
    if failure.recurs == SOMETIMES:
        text += ", only sometimes"
    if failure.recurs == NOT_AGAIN:
        text += ", only once"
    return text


def failure_facts(failure: Failure) -> dict[str, str]:
    """What there is to say of a failure, by label. Where there is nothing, the text is empty."""
    given = ", ".join(map(repr, failure.arguments))
    return {
        "input": given if len(given) <= _LONGEST_INPUT else "",
        "expected": failure.expected,
        "found": failure.found,
        "likely cause": failure.cause,
        "also fails": "; ".join(failure.also),
    }


def _failure_lines(failure: Failure) -> Iterator[str]:
    yield headline(failure)
    for label, text in failure_facts(failure).items():
        yield from _wrapped(text, f"  {label + ':':14}", " " * 16)
    if failure.files:  # these two are for copying, so they stay on one line
        yield f"  {'problem:':14}{printable(' '.join(failure.files[:-1]))}"
    if failure.replay:
        yield f"  {'replay:':14}{printable(failure.replay)}"


def _wrapped(text: str, first: str, further: str) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=further,
        break_on_hyphens=False,
    )


def as_json(report: CrosscheckReport) -> str:
    values = {field.name: getattr(report, field.name) for field in fields(report)}
    values["gaps"] = [asdict(row) for row in report.gaps]
    values["failures"] = [_for_json(failure) for failure in report.failures]
    return json.dumps({"format": REPORT_FORMAT, "passed": report.passed, **values})


def _for_json(failure: Failure) -> dict[str, object]:
    values = {field.name: getattr(failure, field.name) for field in fields(failure)}
    del values["problem"]
    return {**values, "arguments": _with_nulls(failure.arguments)}


def _with_nulls(value: object) -> object:
    """JSON has no infinity, so a missing edge is null."""
    if isinstance(value, list):
        return [_with_nulls(item) for item in value]
    return None if value == inf else value


def junit_lines(report: CrosscheckReport) -> Iterator[str]:
    """A test case for each failure, and one for each family that has none."""
    failed = {failure.family for failure in report.failures}
    passed = [
        name for name in dict.fromkeys(row.family for row in report.gaps) if name not in failed
    ]
    counts = f'tests="{len(passed) + len(report.failures)}" failures="{len(report.failures)}"'
    opening = f'  <testcase classname="crosscheck.{report.problem}" name='
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<testsuite name="lkref crosscheck" {counts} time="{report.seconds:.1f}">'
    for family in passed:
        yield f'{opening}"{markup(family)}"/>'
    for failure in report.failures:
        message = markup(f"{headline(failure)}: {failure.found}")
        details = "\n".join(map(markup, _failure_lines(failure)))
        name = markup(f"{failure.family}: {failure.kind}")
        yield f'{opening}"{name}"><failure message="{message}">{details}</failure></testcase>'
    yield "</testsuite>"
