"""Watches the plain forms while they run, as a debugger does, so that they need not report more.

`sys.settrace` tells us of each line that a watched function runs. The interpreters differ in how
they count the lines within one statement, so only the passing from one statement to the next is
used. Nothing is watched, and nothing is slower, unless a page is being made.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, Callable, NamedTuple

from reference._teaching.anchors import Function, Procedure, Statement, procedure_of
from reference.views._book import Source

_STATEMENTS_IN_A_CALL = 10


class Moment:
    """A watched function, at a halt. Its local variables are attributes: `at.G_i`, `at.self`.

    After an `if`, a `while` or a `for`, `taken` says whether its body is run next. When the
    function returns or yields, `returned` is the value. A lesson must change nothing that it sees.
    """

    def __init__(
        self,
        frame: FrameType,
        procedure: Procedure,
        line: int,
        taken: bool = False,
        returned: Any = None,
    ) -> None:
        self._frame = frame
        self._procedure = procedure
        self._line = line
        self._locals = frame.f_locals
        self.taken = taken
        self.returned = returned

    def __getattr__(self, name: str) -> Any:
        try:
            return self._locals[name]
        except KeyError:
            raise AttributeError(f"{self._procedure.name} has no variable {name} here") from None

    def caller(self, function: Function) -> Moment | None:
        """The nearest call of this function that has led here, if there is one."""
        procedure = procedure_of(function)
        frame = self._frame.f_back
        while frame is not None and _key(frame) != procedure.key:
            frame = frame.f_back
        if frame is None:
            return None
        return Moment(frame, procedure, procedure.statement_at[frame.f_lineno].first)

    def lit_line(self) -> Source:
        return self._procedure.source(self._line)


class Watch(NamedTuple):
    """`hear` is called "before" or "after" a statement, or on "entering" or "leaving"."""

    when: str
    procedure: Procedure
    statement: Statement | None
    hear: Callable[[Moment], None]


def _key(frame: FrameType) -> tuple[str, int]:
    return frame.f_code.co_filename, frame.f_code.co_firstlineno


class Watcher:
    """Calls the watches, and counts the calls and statements of the functions that they are in."""

    def __init__(self, watches: list[Watch]) -> None:
        self.calls = 0
        self.statements = 0
        self._names = {watch.procedure.name for watch in watches}
        self._watches: dict[tuple[str, int], list[Watch]] = {}
        for watch in watches:
            self._watches.setdefault(watch.procedure.key, []).append(watch)

    @property
    def work(self) -> int:
        """How long the run has been, in calls. It is the same on every machine."""
        return self.calls + self.statements // _STATEMENTS_IN_A_CALL

    def drop(self, watch: Watch) -> None:
        """Stop calling a watch. A function that has none left runs unwatched."""
        key = watch.procedure.key
        self._watches[key] = [other for other in self._watches[key] if other is not watch]

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Watch this thread, and then hand it back to any debugger or coverage tool."""
        earlier = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(earlier)

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        if frame.f_code.co_name not in self._names:
            return None
        watches = self._watches.get(_key(frame))
        if watches is None:
            return None
        self.calls += 1
        if not watches:
            return None
        call = _Call(self, frame, watches[0].procedure)
        return call.on_event

    def tell(self, when: str, statement: Statement | None, call: _Call, **facts: Any) -> None:
        for watch in self._watches[call.procedure.key]:
            if watch.when == when and watch.statement == statement:
                line = call.statement.first if call.statement else call.procedure.line
                watch.hear(Moment(call.frame, call.procedure, line, **facts))


class _Call:
    """One call of a watched function, or one stretch of a generator between two yields."""

    def __init__(self, watcher: Watcher, frame: FrameType, procedure: Procedure) -> None:
        self.watcher = watcher
        self.frame = frame
        self.procedure = procedure
        # A generator goes on within the statement that yielded, and a new call is in none yet.
        self.statement = procedure.statement_at.get(frame.f_lineno)
        self.is_under_way = False  # whether the end of that statement is still to be told
        self.has_raised = False
        if self.statement is None:
            watcher.tell("entering", None, self)

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            following = self.procedure.statement_at.get(frame.f_lineno)
            if following is not None and following != self.statement:
                self._finish(following.first)
                self.statement = following
                self.is_under_way = True
                self.has_raised = False
                self.watcher.statements += 1
                self.watcher.tell("before", following, self)
        elif event == "exception" and not issubclass(argument[0], StopIteration):
            self.is_under_way = False
            self.has_raised = True
        elif event == "return" and not self.has_raised:
            self._finish(0, argument)
            self.watcher.tell("leaving", None, self, returned=argument)
        return self.on_event

    def _finish(self, next_line: int, returned: object = None) -> None:
        statement = self.statement
        if statement is None or not self.is_under_way:
            return
        if statement.beyond_jump is None:
            taken = next_line in statement.body
        else:  # a compiler may leave out the line of a bare jump
            taken = next_line != statement.beyond_jump
        self.watcher.tell("after", statement, self, taken=taken, returned=returned)
