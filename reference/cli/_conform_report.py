"""What conform.py prints: a table, each failure, what was not tested, and the totals."""

from __future__ import annotations

import argparse
import json
import shlex
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field

from reference.cli._conform_gaps import gaps
from reference.core.errors import InputError, printable
from reference.oracle._failure_traces import Traces
from reference.oracle._judging import Failure
from reference.oracle._papers import PAPERS, paper_of
from reference.oracle._saved_failures import save_failure, save_trace
from reference.oracle.conformance import Offer, Verdict
from reference.oracle.server import OPERATIONS
from reference.views.tables import Table, render

_CHARACTERS_SHOWN = 800  # of an input or an output; the saved failure has them whole
_CHARACTERS_OF_A_FIELD = 80  # where the whole is longer than that
_WIDTH = 100  # of a line of prose


@dataclass
class Report:
    """`names` are the operations that were asked for. `offer` is None if the hello failed."""

    args: argparse.Namespace
    names: list[str]
    offer: Offer | None = None
    verdicts: list[Verdict] = field(default_factory=list)
    without_cases: list[str] = field(default_factory=list)
    _leads: dict[str, list[str]] = field(default_factory=dict)  # for each failed operation

    def add(self, verdict: Verdict, traces: Traces | None = None) -> None:
        """A new failure is saved at once, so that it outlasts an interrupt."""
        self.verdicts.append(verdict)
        if verdict.failure and verdict.failure.input:
            lines = self._trace_and_files(verdict.operation, verdict.failure, traces)
            self._leads[verdict.operation] = list(lines)

    def failed(self) -> list[str]:
        return [verdict.operation for verdict in self.verdicts if verdict.failure]

    def skipped(self) -> list[str]:
        judged = {verdict.operation for verdict in self.verdicts}
        return [name for name in self.names if name not in judged]

    def lines(self) -> Iterator[str]:
        yield self._table() if self.verdicts else "Nothing was tested, so this is no pass."
        for verdict in self.verdicts:
            if verdict.failure:
                yield ""
                yield from map(printable, self._failure_lines(verdict, verdict.failure))
        if self.offer:
            yield from _section("In the port's hello:", self.offer.notes)
            untested = gaps(
                self.args, self.offer, self.verdicts, self.skipped(), self.without_cases
            )
            yield from _section("Not tested:", list(untested))
        failed = len(self.failed())
        yield ""
        yield (
            f"Operations: {len(self.verdicts) - failed} passed, {failed} failed, "
            f"{len(self.skipped())} not offered or not reached"
        )

    def _table(self) -> str:
        title = f"Cases passed, up to any failure, at the level {self.args.level}"
        if not self.args.replay:
            title += f" with seed {self.args.seed}"
        headers = ["operation", "as ours", "otherwise valid", "largest", "result", "paper"]
        rows = []
        for verdict in self.verdicts:
            counts = [verdict.exact, verdict.valid, verdict.largest or None]
            result = "FAILED" if verdict.failure else "ok"
            rows.append([verdict.operation, *counts, result, verdict.paper])
        return render(Table(title, headers, rows))

    def _failure_lines(self, verdict: Verdict, failure: Failure) -> Iterator[str]:
        place = f" ({verdict.paper})" if verdict.paper else ""
        yield f"{verdict.operation}{place}: {failure.cause}"
        if not failure.input:
            return
        for note in [*failure.notes, *self._steps_to_suspect(verdict.operation, failure)]:
            yield from _wrapped(note, "  ", "  ")
        parts = {"input": failure.input, "expected": failure.expected, "found": failure.found}
        for name, value in parts.items():
            yield _labelled(name, _abridged(value))
        yield from self._leads[verdict.operation]

    def _steps_to_suspect(self, name: str, failure: Failure) -> Iterator[str]:
        """A whole run is made of the paper's steps, in which a bug is far easier to find."""
        if not OPERATIONS[name].is_whole_run or failure.earlier or not self.offer:
            return
        paper = paper_of(name)
        steps = [step for step in PAPERS[paper] if not OPERATIONS[step].is_whole_run]
        judged = {verdict.operation for verdict in self.verdicts}
        failed = [step for step in steps if step in self.failed()]
        absent = [step for step in steps if step not in self.offer.operations]
        left_out = [step for step in steps if step not in judged and step not in absent]
        if failed:
            yield f"Look first at the steps that failed too: {', '.join(failed)}."
        if absent:
            when = "Then look" if failed else "Look first"
            yield f"{when} at the steps that the port does not offer: {', '.join(absent)}."
        if left_out and not self.args.replay:
            yield f"The port has steps that this run left out; test them with --paper {paper}."
        if not failed:
            yield "If all steps pass, suspect what joins them, which only whole runs test."

    def _trace_and_files(self, name: str, failure: Failure, traces: Traces | None) -> Iterator[str]:
        if traces and traces.theirs is not None:
            yield from (f"  {line}" for line in traces.first_difference())
        if self.args.replay:
            return
        try:
            path = save_failure(self.args.failures, name, failure)
            if traces:
                yield from self._saved_traces(path, traces)
        except InputError as error:
            yield f"  not saved: {error}"
            return
        again = [*_command("conform"), "--level", self.args.level, "--replay", path]
        yield _labelled("replay", shlex.join([*again, "--", *self.args.command]))

    def _saved_traces(self, path: str, traces: Traces) -> Iterator[str]:
        ours = save_trace(path, "ours", traces.ours)
        if traces.theirs is not None and traces.has_their_events():
            yield _labelled("traces", f"{ours} {save_trace(path, 'port', traces.theirs)}")
            return
        yield _labelled("our trace", ours)
        if traces.theirs is None:
            advice = (
                "To see the first step that differs, let the port return its trace (the option "
                '"trace", at the level exact), or write its trace of this input to port.jsonl:'
            )
            yield from _wrapped(advice, "  ", "  ")
            yield _labelled("compare", shlex.join([*_command("diff_trace"), ours, "port.jsonl"]))


def _abridged(value: object) -> str:
    """As JSON. Long fields are cut first, so that a matrix does not hide the parameters."""
    text = json.dumps(value)
    if len(text) > _CHARACTERS_SHOWN and isinstance(value, dict):
        fields = (json.dumps({key: item})[1:-1] for key, item in value.items())
        text = "{" + ", ".join(_cut(field, _CHARACTERS_OF_A_FIELD) for field in fields) + "}"
    return _cut(text, _CHARACTERS_SHOWN)


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}..."


def _labelled(label: str, text: str) -> str:
    return f"  {label + ':':11}{text}"


def _wrapped(text: str, first: str, further: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=first, subsequent_indent=further, break_on_hyphens=False
    )


def _section(title: str, items: list[str]) -> Iterator[str]:
    if items:
        yield ""
        yield title
    for item in items:
        yield from _wrapped(printable(item), "- ", "  ")


def _command(name: str) -> list[str]:
    """A command in the way that the user started us: as a script, or as the installed command."""
    if sys.argv[0].endswith("conform.py"):
        return [sys.executable, f"{sys.argv[0].removesuffix('conform.py')}{name}.py"]
    return ["lkref", name]
