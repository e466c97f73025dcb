"""Where the figures get their facts: the sessions on the pages, and the events of a run."""

from __future__ import annotations

import doctest
from contextlib import redirect_stdout
from copy import deepcopy
from io import StringIO
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from reference.core.events import Event

_DOCS = Path(__file__).resolve().parent.parent


def session(page: str) -> SimpleNamespace:
    """Run the `>>>` lines of a page, and return the variables that they leave."""
    text = (_DOCS / page).read_text(encoding="utf-8")
    variables: dict[str, Any] = {}
    with redirect_stdout(StringIO()):
        for example in doctest.DocTestParser().get_examples(text):
            exec(example.source, variables)
    return SimpleNamespace(**variables)


class Recorder:
    """A tracer that keeps all events."""

    def __init__(self) -> None:
        self._steps: list[tuple[Event, SimpleNamespace]] = []

    def emit(self, event: Event, *values: object) -> None:
        fields = dict(zip(event.fields.split(), deepcopy(values)))
        self._steps.append((event, SimpleNamespace(**fields)))

    def of(self, event: Event) -> list[SimpleNamespace]:
        """The values of each event of this kind, by the names of its fields."""
        return [values for kind, values in self._steps if kind is event]
