"""A lesson turns one run of a plain form into the steps of a page, one decision to a step.

The papers' code knows nothing of lessons. A lesson names the statements at which it wants to look,
and is called there with the function's local variables. This is a whole lesson:

    SEARCH = Chapter("The search", "What happens in it, and what its steps leave out.", cap=60)

    class MyLesson(Lesson):
        chapters = (SEARCH,)

        @staticmethod
        def example() -> Example:
            return Example(lettered([(0, 0), (30, 5), ...]), {"alpha": 2}, seed=3)

        @after(improve_path, "Alg. 1, line 4", SEARCH)
        def weigh_the_move(self, at: Moment) -> None:
            picture = Map().path(at.P).line(at.x, at.y, "removed").label(at.x, "x")
            if at.taken:
                caption = f"Breaking the path at {self.name(at.x)} gains {self.amount(at.g)}."
                self.show("A move", caption, picture, values={"g": self.amount(at.g)})

Add it to the table in `contents.py`, and list its ideas in a test. `karapetyan/simple.py` is one.

Anchors. `@before(function, text)` and `@after(function, text)` name the one statement that has the
text, in itself or in a comment above it: a mark such as "Alg. 1, line 4", or a piece of code. After
an `if` or a loop's header, `at.taken` tells which way it went. `@entering(function)` and
`@leaving(function)` watch a call; the latter also hears each `yield`, and has `at.returned`. A
method may have several anchors, and `at.caller(function)` gives the variables of a caller. An
anchor that is lost raises `LostAnchor` when the lesson is made, so a test fails.

Chapters. A method whose anchor names a chapter shows its steps there. Once that chapter has had to
refuse a step, the method is no longer called, so that the run reaches the next phase quickly. A
method that keeps track of something names no chapter, so that it is always called; if it shows a
step, it passes `chapter=`. An anchor may name a tuple of chapters, and then serves the first that
the lesson has not closed with `close`. Phases may alternate: each chapter gathers its own steps,
and the page says where the run has been in between. The run ends when the last chapter is over its
cap, or when the lesson calls `finish`. Use `at_most=` or `self.times(idea)` to show only the first
few steps of a common kind, and say so in the chapter's `about`.

Steps. `show` takes the idea, which is a short heading that recurs; a caption in whole sentences;
and one to three panels of `views/_scenes.py`, which stand side by side: `Map`, `Plane`, `Layers` or
`Table`. Write each node with `self.name`, for then the maps label it, and each number with
`self.amount` or `self.vector`. `sums` are lines of arithmetic, and `values` are the paper's
variables. The anchor's line is lit, unless `lit=source_of(function, text)` names another.

Lessons that share a procedure share its methods through a base class.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Callable, NamedTuple, TypeVar, Union

from reference._api.solving import solve
from reference._teaching import anchors, wording
from reference._teaching.anchors import Function
from reference._teaching.watching import Moment, Watch, Watcher
from reference.core.errors import printable
from reference.core.problems import Problem
from reference.core.results import Result
from reference.views._book import Book, Chapter, Source, Step
from reference.views._scenes import Panel

_Method = TypeVar("_Method", bound=Callable[[Any, Moment], None])
Chapters = Union[Chapter, tuple[Chapter, ...]]

FEW = 2  # steps of each common kind, such as a refusal

_PATIENCE = 300_000  # the watcher's `work` without a new step, after which a run is ended
_LONGEST_ROUTE = 16  # nodes that are written out


@dataclass(frozen=True)
class Example:
    """A teaching instance, with the settings under which each idea soon occurs."""

    problem: Problem
    parameters: Mapping[str, object] = field(default_factory=dict)
    seed: int = 1
    initial: Sequence[int] | None = None


class _Anchor(NamedTuple):
    when: str
    function: Function
    text: str
    chapter: Chapters


def _anchored(anchor: _Anchor) -> Callable[[_Method], _Method]:
    def decorate(method: _Method) -> _Method:
        vars(method).setdefault("anchors", []).append(anchor)
        return method

    return decorate


def before(function: Function, text: str, chapter: Chapters = ()) -> Callable[[_Method], _Method]:
    """Call the method just before the statement that has this text."""
    return _anchored(_Anchor("before", function, text, chapter))


def after(function: Function, text: str, chapter: Chapters = ()) -> Callable[[_Method], _Method]:
    """Call the method just after the statement that has this text, or after its test."""
    return _anchored(_Anchor("after", function, text, chapter))


def entering(function: Function, chapter: Chapters = ()) -> Callable[[_Method], _Method]:
    """Call the method when the function has just been called."""
    return _anchored(_Anchor("entering", function, "", chapter))


def leaving(function: Function, chapter: Chapters = ()) -> Callable[[_Method], _Method]:
    """Call the method when the function returns or yields."""
    return _anchored(_Anchor("leaving", function, "", chapter))


class Lesson:
    """Watches one run on `problem`, and writes its steps into `book`."""

    chapters: tuple[Chapter, ...] = ()
    closed_at_cap: tuple[Chapter, ...] = ()  # these chapters `close` once they refuse a step

    def __init__(
        self, problem: Problem, most_steps: int = 3000, most_in_chapter: int | None = None
    ) -> None:
        self.problem = problem
        self.book = Book(self.chapters, most_steps, most_in_chapter)
        self.unit = problem.costs.scale  # the search's integer that `amount` writes as 1
        self.chapter = self.chapters[0]  # that of the anchor which is being heard
        self._times: Counter[tuple[Chapter, str]] = Counter()
        self._named: list[int] = []
        self._is_finished = False
        self._work_at_last_step = 0
        self._closed: set[Chapter] = set()
        self._at: Moment | None = None
        self._watches = self._all_watches()
        self._watcher = Watcher([watch for watch, _ in self._watches])
        if getattr(problem, "fixed_edges", ()):
            self.book.notices.append("The search changes some costs, so that the fixed edges stay.")
        self.begin()

    @staticmethod
    def example() -> Example:
        """The teaching instance."""
        raise NotImplementedError

    def begin(self) -> None:
        """Set up whatever the lesson keeps track of."""

    def watch(
        self,
        algorithm: str,
        parameters: Mapping[str, object],
        seed: int = 1,
        initial: Sequence[int] | None = None,
    ) -> Result:
        """Run the algorithm for as long as the book has room for its steps."""
        with self._watcher.watching():
            return solve(
                self.problem, algorithm, parameters, seed=seed, initial=initial, stop=self._is_over
            )

    def show(
        self,
        idea: str,
        caption: str,
        *panels: Panel,
        sums: Sequence[str] = (),
        values: Mapping[str, object] | None = None,
        chapter: Chapter | None = None,
        lit: Source | None = None,
        gap: str = "",
        at_most: int | None = None,
    ) -> None:
        """Add a step, unless the chapter has had `at_most` steps of this idea.

        `gap` says what has been left out just before it.
        """
        chapter = chapter or self.chapter
        assert self._at is not None
        texts = {symbol: str(value) for symbol, value in (values or {}).items()}
        named = sorted(set(self._named))
        self._named = []
        if self._is_finished or (at_most is not None and self.times(idea, chapter) >= at_most):
            return
        step = Step(idea, caption, panels, lit or self._at.lit_line(), sums, texts, named, gap)
        self.book.add(chapter, step)
        self._times[chapter, idea] += 1
        if chapter in self.book.cut:
            if chapter in self.closed_at_cap:
                self._closed.add(chapter)
            self._drop_idle_watches()
        else:
            self._work_at_last_step = self._watcher.work
        if self.book.is_full or self.chapters[-1] in self.book.cut:
            self.finish()

    def times(self, idea: str, chapter: Chapter | None = None) -> int:
        """How many steps of this idea the chapter has had. By default that is the anchor's."""
        return self._times[chapter or self.chapter, idea]

    def close(self, chapter: Chapter) -> None:
        """End a chapter. An anchor that names several goes on to the next of them."""
        self._closed.add(chapter)
        self._drop_idle_watches()

    def finish(self, notice: str = "") -> None:
        """End the run, with a notice at the top of the page. What it does from now on is unseen."""
        if notice and not self._is_finished:
            self.book.notices.append(notice)
        self._is_finished = True
        for watch, _ in self._watches:
            self._watcher.drop(watch)

    def name(self, v: int) -> str:
        """What the user calls a node. The maps of the next step will label it."""
        self._named.append(v)
        return self._label(v)

    def edge(self, a: int, b: int) -> str:
        return f"({self.name(a)}, {self.name(b)})"

    def route(self, nodes: Sequence[int], between: str = " → ") -> str:
        """A path or a tour in words, without its middle if it is long. Its nodes get no labels."""
        if len(nodes) <= _LONGEST_ROUTE:
            return between.join(map(self._label, nodes))
        return between.join([*map(self._label, nodes[:3]), "…", *map(self._label, nodes[-3:])])

    def amount(self, value: int) -> str:
        """A cost or a gain in the user's units."""
        return wording.number(value, self.unit)

    def sum(self, *terms: int) -> str:
        """Amounts and their total, such as "31 - 12 + 7 = 26"."""
        return wording.written_sum(terms, self.unit)

    def vector(self, z: Sequence[int]) -> str:
        """A point of objective space in the user's units."""
        return "(" + ", ".join(map(wording.number, z, self.problem.divisors)) + ")"

    def _label(self, v: int) -> str:
        """An asymmetric problem is solved with a second node for each city, which gets a prime."""
        copy, city = divmod(v, self.problem.n)
        return printable(str(self.problem.node_labels[city])) + "'" * copy

    def _is_over(self) -> bool:
        if self._watcher.work - self._work_at_last_step > _PATIENCE:
            self.finish("The run was ended early, because it went on for long without a new step.")
        return self._is_finished

    def _drop_idle_watches(self) -> None:
        for watch, chapters in self._watches:
            if chapters and all(c in self._closed or c in self.book.cut for c in chapters):
                self._watcher.drop(watch)

    def _all_watches(self) -> list[tuple[Watch, list[Chapter]]]:
        """A watch for each anchor. Those at one place are heard in the order of the source."""
        methods: dict[str, Any] = {}
        for owner in reversed(type(self).__mro__):
            methods.update(vars(owner))
        watches = []
        for method in methods.values():
            for when, function, text, wanted in getattr(method, "anchors", ()):
                named = wanted if isinstance(wanted, tuple) else (wanted,)
                chapters = [chapter for chapter in named if chapter in self.chapters]
                if named and not chapters:  # the method is for other lessons with this base class
                    continue
                hear = partial(self._hear, method, chapters)
                if text:
                    watch = Watch(when, *anchors.find(function, text), hear)
                else:
                    watch = Watch(when, anchors.procedure_of(function), None, hear)
                watches.append((watch, chapters))
        return watches

    def _hear(
        self, method: Callable[[Lesson, Moment], None], chapters: list[Chapter], at: Moment
    ) -> None:
        if chapters:
            still_open = [chapter for chapter in chapters if chapter not in self._closed]
            if not still_open or still_open[0] in self.book.cut:
                return
            self.chapter = still_open[0]
        self._at = at
        self._named = []
        method(self, at)
