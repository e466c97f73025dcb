"""`solve --each`: many problems, with a line for each as soon as it is its turn."""

from __future__ import annotations

import argparse
import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import (
    AbstractContextManager,
    ExitStack,
    closing,
    contextmanager,
    nullcontext,
    suppress,
)
from itertools import chain
from typing import Callable, TextIO

from reference._api.many import Settings
from reference._api.ordering import InOrder, in_order
from reference._api.planning import checked_jobs
from reference.cli import _status, arguments
from reference.cli._each_reports import CSV_HEADINGS, Report, Reporter, Style, failure
from reference.cli._reading import options_from_flags
from reference.cli.main import STARTED
from reference.core.errors import InputError, quoted
from reference.formats._tables.entries import entries_in
from reference.formats.output import check_outputs
from reference.views._each import Tally
from reference.views.progress import ProgressLine

_FOR_ONE_PROBLEM = ("initial", "first_node", "plot", "trace", "certificate")
_OF_A_VARIANT = ("open", "start", "end", "max_length", "visit_cost", "paths")


def solve_each(args: argparse.Namespace, stop: Callable[[], bool]) -> int:
    """Returns the exit status of the problem that fared worst."""
    _check_flags(args)
    printed = Style.JSON if args.json else Style.WORDS
    output = None if args.output is None else _Output(args.output, args.files)
    reporter = _reporter(args, [printed, output.style] if output else [printed])
    tally = Tally()
    with ExitStack() as stack:
        if output:
            stack.enter_context(closing(output))
        terminal = stack.enter_context(_terminal(args.quiet, tally))
        for entry, value in stack.enter_context(closing(_reports(args, reporter, stop))):
            report = value if isinstance(value, Report) else failure(entry, value)
            if report.figures:
                tally.add(report.figures)
            else:
                tally.failed += 1
            try:
                if output:
                    output.add(report)
            finally:  # a result is printed even if its file fails
                is_heard = terminal.show(report, printed)
            if not is_heard and not output:
                break
    if not args.json:
        arguments.emit(tally.summary_lines(time.monotonic() - STARTED))
    if tally.failed:
        return _status.BAD_INPUT
    return _status.FAILED if tally.not_found else _status.DONE


def _check_flags(args: argparse.Namespace) -> None:
    for name in _FOR_ONE_PROBLEM:
        if getattr(args, name) is not None:
            flag = "--" + name.replace("_", "-")
            raise InputError(f"{flag} is for one problem, and does not go with --each")
    if checked_jobs(args.jobs) > 1 and args.mpi:
        raise InputError("give one of --jobs and --mpi")
    if args.files.count("-") > 1:
        raise InputError("standard input can be read only once")
    try:
        "".encode(args.encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(args.encoding)}") from None


def _reporter(args: argparse.Namespace, styles: list[Style]) -> Reporter:
    settings = Settings.checked(
        args.algorithm or "auto",
        arguments.settings(args.set),
        seed=1 if args.seed is None else args.seed,
        runs=1 if args.runs is None else args.runs,
        time_limit=args.time_limit,
        target=args.target,
        interpreter=args.interpreter,
    )
    variant = {name: getattr(args, name) for name in _OF_A_VARIANT}
    return Reporter(settings, args.unrounded, options_from_flags(args), variant, styles)


def _reports(args: argparse.Namespace, reporter: Reporter, stop: Callable[[], bool]) -> InOrder:
    entries = chain.from_iterable(
        entries_in(path, args.encoding, reporter.options) for path in args.files
    )
    if args.mpi:
        from reference.experiments._ranks import in_order_over_ranks

        return in_order_over_ranks(reporter, entries, stop)
    return in_order(reporter, entries, args.jobs, stop)


class _Output:
    """The file of --output. It grows by whole lines, so that even a crash keeps what is finished.

    Such a file cannot take the place of another all at once, so it must be new.
    """

    def __init__(self, path: str, inputs: list[str]) -> None:
        _, extension = os.path.splitext(path)
        if not extension or extension.lower() not in [style.value for style in Style]:
            raise InputError("with --each, --output takes a .jsonl, a .csv or a .txt file", path)
        check_outputs([path], inputs)
        if os.path.lexists(path):
            raise InputError("will not write over this file: --each only makes new ones", path)
        self.style = Style(extension.lower())
        self._path = path
        self._stream: TextIO | None = None  # the file is made for its first line

    def add(self, report: Report) -> None:
        if self.style not in report.lines:
            return
        try:
            if self._stream is None:
                self._stream = self._created()
                if self.style is Style.CSV:
                    print(",".join(CSV_HEADINGS), file=self._stream)
            print(report.lines[self.style], file=self._stream, flush=True)
        except OSError as error:
            raise InputError(f"cannot write the file: {error.strerror}", self._path) from None

    def _created(self) -> TextIO:
        return open(self._path, "x", encoding="utf-8", errors="replace", newline="")

    def close(self) -> None:
        if self._stream is not None:
            with suppress(OSError):  # `add` has told of it
                self._stream.close()


class _Terminal:
    """Standard output and standard error, which may share a screen with the progress line."""

    def __init__(self, progress: ProgressLine | None, tally: Tally) -> None:
        self._progress = progress
        self._tally = tally
        self._advised = False  # every worker may find that it has no PyPy, and once is enough

    def _set_aside(self) -> AbstractContextManager[None]:
        return self._progress.set_aside() if self._progress else nullcontext()

    def warn(self, message: Warning | str, *_: object, **__: object) -> None:
        with self._set_aside():
            print(f"warning: {message}", file=sys.stderr)

    def show(self, report: Report, style: Style) -> bool:
        """Returns whether anybody still reads the results."""
        if self._progress:
            self._progress("phase", self._tally.progress())
        if report.advice and not self._advised:
            self._advised = True
            self.warn(report.advice)
        for warning in report.warnings:
            self.warn(warning)
        with self._set_aside():
            if report.error:
                print(f"error: {report.error}", file=sys.stderr, flush=True)
            return style not in report.lines or arguments.emit([report.lines[style]])


@contextmanager
def _terminal(is_quiet: bool, tally: Tally) -> Iterator[_Terminal]:
    progress = None
    if sys.stderr.isatty() and not is_quiet:
        progress = ProgressLine(sys.stderr, scale=1, started=STARTED)
    terminal = _Terminal(progress, tally)
    with progress or nullcontext(), warnings.catch_warnings():
        warnings.showwarning = terminal.warn
        yield terminal
