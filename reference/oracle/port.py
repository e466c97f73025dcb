"""A port under test: a child process that answers requests, or fails to."""

from __future__ import annotations

import json
import time
from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from reference.core.errors import quoted
from reference.oracle._process import Process


class PortFailure(Exception):
    """The port crashed, hung, printed rubbish or gave an error. `is_slow` is set if it hung."""

    def __init__(self, cause: str, is_slow: bool = False) -> None:
        super().__init__(cause)
        self.is_slow = is_slow


class Request(NamedTuple):
    """A request that a port was sent, and the time that it had for it beyond the timeout."""

    op: str
    input_json: str  # as text, which takes far less room than the lists of a large matrix
    extra_seconds: float


class Port:
    """Starts the command when it is first asked, and again after each failure or `close`.

    Once it has been greeted, each new process is greeted too. `history` holds the other requests
    of the latest process.
    """

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.history: list[Request] = []
        self._command = list(command)
        self._timeout = timeout
        self._process: Process | None = None
        self._is_greeted = False
        # Of the latest request:
        self._id = 0
        self._request = Request("", "", 0)
        self._sent_at = 0.0

    def ask(self, op: str, given: Any) -> Any:
        """Send one request, and return the output of the answer. Raises `PortFailure`."""
        self.send(op, given)
        return self.receive()

    def send(self, op: str, given: Any) -> None:
        """The first half of `ask`, which does not wait for the answer."""
        if self._process is None:
            self._start()
            if self._is_greeted and op != "hello":
                self.ask("hello", {})
        assert self._process
        if op == "hello":
            self._is_greeted = True
        self._id += 1
        self._request = Request(op, json.dumps(given), 0)
        line = f'{{"id": {self._id}, "op": {json.dumps(op)}, "input": {self._request.input_json}}}'
        self._process.send(line.encode() + b"\n")
        self._sent_at = time.monotonic()

    def receive(self, extra_seconds: float = 0, at_most: float = inf) -> Any:
        """The second half of `ask`. The port has the timeout and `extra_seconds`, from `send` on.

        A caller that cannot wait so long gives up after `at_most` seconds.
        """
        assert self._process
        if self._request.op != "hello":
            self.history.append(self._request._replace(extra_seconds=extra_seconds))
        allowed = min(self._timeout + extra_seconds, at_most)
        line = self._process.line(self._sent_at + allowed - time.monotonic())
        if line is not None:
            return self._output(line)
        cause = f"no answer within {round(allowed, 1) or allowed:g} s"
        if allowed < at_most:
            cause += f": {self._process.why_silent()}"
        self.close()
        raise PortFailure(cause, is_slow=True)

    def _start(self) -> None:
        self.history = []
        self._id = 0
        try:
            self._process = Process(self._command)
        except OSError as error:
            cause = f"cannot start {quoted(self._command[0])}: {error.strerror}"
            raise PortFailure(cause) from None

    def _output(self, line: bytes) -> Any:
        assert self._process
        try:
            answer = json.loads(line)
        except (ValueError, RecursionError):
            answer = None
        if isinstance(answer, dict) and answer.get("id") == self._id:
            if answer.get("error") is not None:
                raise PortFailure(f"the port gave the error {quoted(answer['error'])}")
            if "output" in answer:
                return answer["output"]
        if line:
            found = quoted(line.decode(errors="replace").strip())
            cause = f"expected an answer with id {self._id} and an output, found {found}"
            cause += self._advice_on(answer)
        else:
            cause = self._process.last_words()
        self.close()
        raise PortFailure(cause)

    def _advice_on(self, answer: Any) -> str:
        """What the port is likely to have done, if this line is not its answer to the request."""
        if not isinstance(answer, dict):
            return ". Standard output is for answers alone, each on one line"
        if answer.get("id") == self._id - 1:
            return ". That id is of the request before; answer each once, and with its own id"
        return ""

    def close(self) -> None:
        """Ends the port and all that it started."""
        if self._process:
            self._process.end()
            self._process = None
