"""A worker's life: it takes requests from one pipe, and sends replies through another.

Each message is pickled, and follows its length. The parent sends the work, unless the worker is a
fork and has it already, and then one item at a time. It may send `STOP` at any moment, which holds
until `GO_ON`. The worker exits on `LEAVE`, or when the pipe of requests ends, as it does when the
parent has ended for whatever reason.
"""

from __future__ import annotations

import os
import pickle
import signal
import threading
import traceback
import warnings
from enum import Enum, auto
from queue import SimpleQueue
from typing import IO, Any, Callable

Work = Callable[[Any, Callable[[], bool], Callable[[str, object], None]], Any]
"""work(item, stop, listener) gives the value of an item."""

STOP = b""
GO_ON = b"go on"
LEAVE = b"leave"
GREETING = b"lkref worker\n"  # replies begin here, for an interpreter may print as it starts
LEFT_TO_THE_PARENT = (signal.SIGINT, signal.SIGTERM)

_LENGTH_BYTES = 8

before_leaving: list[Callable[[], None]] = []
"""What a worker calls on `LEAVE`. It skips `atexit`, where a fork has its parent's functions."""


class Reply(Enum):
    """A reply is one of these kinds, with its content."""

    READY = auto()  # the worker has its work
    REPORT = auto()  # the arguments of a call of the listener
    WARNING = auto()  # a warning, with its category, file and line
    VALUE = auto()  # the value of the item
    ERROR = auto()  # an exception, and its traceback as text


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES, "big") + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes | None:
    """The next message, or None if the pipe ends before all of it has come."""
    header = pipe.read(_LENGTH_BYTES)
    length = int.from_bytes(header, "big")
    message = pipe.read(length)
    return message if len(header) + len(message) == _LENGTH_BYTES + length else None


def main(has_standard_error: bool = True) -> None:
    """A new interpreter has its pipes as its standard streams, which the work must not disturb."""
    requests = os.dup(0)
    replies = os.dup(1)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    if not has_standard_error:  # it has led into the replies, to tell why a start has failed
        os.dup2(nowhere, 2)
    serve(requests, replies, None)


def serve(requests: int, replies: int, work: Work | None) -> None:
    """Answer requests until the process ends. This never returns, not even by an exception."""
    try:
        _leave_signals_to_the_parent()
        _Server(os.fdopen(requests, "rb"), os.fdopen(replies, "wb")).run(work)
    finally:
        os._exit(1)


def _leave_signals_to_the_parent() -> None:
    """Ctrl-C reaches a whole group of processes. The parent decides what comes of it."""
    signal.set_wakeup_fd(-1)  # a fork would wake its parent's event loop
    for number in LEFT_TO_THE_PARENT:
        signal.signal(number, lambda *_: None)  # programs that we start would inherit SIG_IGN
    if hasattr(signal, "pthread_sigmask"):  # the parent has held them back until now
        signal.pthread_sigmask(signal.SIG_UNBLOCK, LEFT_TO_THE_PARENT)


class _Server:
    """One thread does the work. Another reads the requests, so that they are heard meanwhile."""

    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self._requests = requests
        self._replies = replies
        self._inbox: SimpleQueue[bytes] = SimpleQueue()
        self._must_stop = threading.Event()

    def run(self, work: Work | None) -> None:
        threading.Thread(target=self._read, name="lkref requests", daemon=True).start()
        self._replies.write(GREETING)
        warnings.simplefilter("always")  # it is the parent's filters that count
        warnings.showwarning = self._warn
        try:
            if work is None:
                work = pickle.loads(self._inbox.get())
            self._reply(Reply.READY, None)
            while True:
                item = pickle.loads(self._inbox.get())
                self._reply(Reply.VALUE, work(item, self._must_stop.is_set, self._report))
        except Exception as error:
            self._reply(Reply.ERROR, (_portable(error), traceback.format_exc()))

    def _read(self) -> None:
        try:
            while (message := receive(self._requests)) is not None:
                if message == STOP:
                    self._must_stop.set()
                elif message == GO_ON:
                    self._must_stop.clear()
                elif message == LEAVE:
                    for tidy_up in before_leaving:
                        tidy_up()
                    return
                else:
                    self._inbox.put(message)
        finally:
            os._exit(1)

    def _reply(self, kind: Reply, content: object) -> None:
        send(self._replies, pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL))

    def _report(self, key: str, value: object) -> None:
        self._reply(Reply.REPORT, (key, value))

    def _warn(self, *arguments: Any, **_: Any) -> None:
        message, category, file, line = arguments[:4]
        self._reply(Reply.WARNING, (str(message), category, file, line))


def _portable(error: Exception) -> Exception:
    """The exception or, if it would not survive the journey, one that says the same."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error
