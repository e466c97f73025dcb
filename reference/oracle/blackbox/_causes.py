"""The likely cause of a fault: we take one trait at a time out of the case, until it passes."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from math import ceil, inf
from typing import Callable, NamedTuple

from reference.core.rng import Random
from reference.core.scaling import Number
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._families import UNIFORM
from reference.oracle.blackbox._optima import with_best
from reference.oracle.blackbox._reproducing import (
    AFTER_EARLIER_CALLS,
    ALWAYS,
    NOT_AGAIN,
    SOMETIMES,
    Reproduction,
    Trials,
)
from reference.oracle.blackbox._schedule import Order, drawn
from reference.oracle.blackbox._scope import TRIANGLES_UP_TO, Scope, breaks_a_triangle
from reference.oracle.blackbox._shrinking import divided, lowered, ranked
from reference.oracle.blackbox._slips import slips
from reference.oracle.blackbox._tally import Tally

_TINY = 4  # nodes
_ORDINARY_COSTS = 10_000
_COSTS_THAT_MAY_MISLEAD = 10**6
_FINE = 100  # numbers are magnified so much, to make room for a small change

_BY_KIND = {
    "crash": "the solver's own message may tell; we found no trait of the case that brings it on",
    "hang": "an endless loop, or a search that needs a longer --timeout",
    "unreadable": "the answer is not in a form that we read; docs/crosscheck.md lists those",
    "invalid": "a move or a construction that loses or repeats nodes, or breaks a constraint",
    "wrong cost": "the cost is that of another tour, or a move's gain is worked out wrongly",
    "dominated": "older points are not removed when a new one dominates them, or < stands for <=",
    "poor": "the search is a heuristic, stops early, or prunes too much",
}
_STATE = "state is kept between calls: a global, a cache, a default argument or a seeded generator"
_CHANCE = {
    SOMETIMES: "Chance or uninitialised memory has a part, for the same case also passes",
    NOT_AGAIN: "Chance or a busy machine has a part, for it did not come again in the time",
}
_ONE_FORM = "If the program reads only matrices or only points, say which with --costs"
_WIDTHS = {
    53: "lost digits, since a double holds whole numbers only up to 2^53",
    32: "32-bit overflow",
    31: "32-bit overflow",
    24: "lost digits, since single precision holds whole numbers only up to 2^24",
    16: "16-bit overflow",
    15: "16-bit overflow",
}


class Cause(NamedTuple):
    """`explains` says whether another case would probably fail for the same reason.

    If the cause `is_general`, it may strike anywhere, so that there is no point in going on.
    """

    text: str
    explains: Callable[[Case], bool] = lambda case: False
    is_general: bool = False


class _Trait(NamedTuple):
    cause: Cause
    removed: Callable[[Case], Case]


def likely_cause(
    first: Reproduction, shrunk: Reproduction, scope: Scope, tally: Tally, trials: Trials
) -> Cause:
    """`first` is the fault as it was met, and `tally` knows which cases have passed."""
    case, kind = shrunk.calls[-1], shrunk.fault.kind
    if shrunk.recurs == AFTER_EARLIER_CALLS:
        return Cause(_STATE, is_general=True)
    # A tiny case fits many slips by chance, so a slip must explain the first answer as well.
    at_first = slips(first.calls[-1], first.fault)
    fitting = [slip for slip in slips(case, shrunk.fault) if slip in at_first]
    text = fitting[0] if fitting else _BY_KIND[kind]
    if shrunk.recurs != ALWAYS:
        return Cause(f"{text}. {_CHANCE[shrunk.recurs]}", is_general=True)

    if case.form not in tally.forms:  # no case of this form has passed
        if len(scope.forms) > 1 and not fitting:
            text += f". {_ONE_FORM}"
        if kind == "hang":  # smaller cases may yet be answered
            return Cause(text, lambda other: other.n >= case.n)
        return Cause(text, is_general=True)
    cause = Cause(text, lambda other: other.family == case.family)
    with suppress(TimeoutError):
        cause = _by_experiment(shrunk, scope, tally.seconds_by_size, trials) or cause
    return cause._replace(text=text) if fitting else cause


def cause_without_experiments(seen: Reproduction) -> str:
    """What the answer alone suggests."""
    fitting = slips(seen.calls[-1], seen.fault)
    return fitting[0] if fitting else _BY_KIND[seen.fault.kind]


def _by_experiment(
    shrunk: Reproduction, scope: Scope, passed: Collection[int], trials: Trials
) -> Cause | None:
    """`passed` holds the sizes at which cases have passed."""
    case, kind = shrunk.calls[-1], shrunk.fault.kind
    if kind == "hang" and case.n > max(passed):
        most = max(passed)
        text = f"a search that is slow or endless past {most} nodes; see --timeout and --max-nodes"
        return Cause(text, lambda other: other.n > most)

    def passes(other: Case) -> bool:
        return trials.once(with_best(other, is_thorough=False)) is None

    plain = drawn(Order(UNIFORM, case.form, case.n), scope, Random(1))
    if kind != "poor" and case.n not in passed and not passes(plain):
        return _by_size(case.n, passed)
    for trait in _traits(case, kind):
        if trait.cause.explains(case) and passes(trait.removed(case)):
            return trait.cause
    return None


def _by_size(n: int, passed: Collection[int]) -> Cause:
    fewest = min(passed)
    if n <= _TINY and n < fewest:
        text = f"so few nodes need a case of their own; --min-nodes {fewest} leaves them out"
        return Cause(text, lambda case: case.n < fewest)
    if n < max(passed):
        text = f"a mistake that depends on the size, for an ordinary case of {n} nodes fails too"
        return Cause(text, lambda case: case.n == n)
    text = f"a fixed buffer, a narrow index or a rule that does not reach to {n} nodes"
    return Cause(text, lambda case: case.n >= n)


def _traits(case: Case, kind: str) -> Iterator[_Trait]:
    """The traits that solvers stumble over, each with a way to take it out of a case.

    A heuristic may solve a changed problem by luck, so a poor answer gets fewer experiments.
    """
    if kind != "poor" and case.largest > _ORDINARY_COSTS:
        yield _Trait(_by_magnitude(case, kind), ranked)
    if kind == "poor" and case.largest > _COSTS_THAT_MAY_MISLEAD:
        yield _Trait(_by_magnitude(case, kind), lowered)
        yield _Trait(_by_magnitude(case, kind), partial(divided, 2**4))
    yield _Trait(
        Cause("missing edges, which have the cost infinity", lambda c: inf in c.numbers),
        _with_all_edges,
    )
    yield _Trait(
        Cause("numbers that are not whole", lambda c: any(x % 1 > 0 for x in c.numbers)),
        ranked,
    )
    yield _Trait(
        Cause("negative numbers", lambda c: min(c.numbers, default=0) < 0),
        lambda c: _raised(c, 1 - min(c.numbers)),
    )
    yield _Trait(
        Cause("a score of 0", lambda c: 0 in c.scores[1:]),
        lambda c: replace(c, scores=[_FINE * score + 1 for score in c.scores], is_proved=False),
    )
    if case.metric:
        text = "two nodes at the same place; --positive leaves such cases out"
        yield _Trait(Cause(text, lambda c: 0 in c.edge_costs), _without_ties)
    else:
        text = "a cost of 0 is taken for no edge, or divided by; --positive leaves such cases out"
        yield _Trait(Cause(text, lambda c: 0 in c.edge_costs), _without_zeros)
    if case.n <= TRIANGLES_UP_TO and (kind != "poor" or case.kind == "orienteering"):
        text = "it relies on the triangle inequality; --triangle leaves such cases out"
        yield _Trait(
            Cause(text, lambda c: c.n > TRIANGLES_UP_TO or breaks_a_triangle(c)), _with_shortcuts
        )
    if kind != "poor":
        text = "equal costs, for it passes without them: look at each < and <=, and at gains of 0"
        yield _Trait(Cause(text, _has_ties), _without_ties)


def _by_magnitude(case: Case, kind: str) -> Cause:
    """After shrinking, the numbers are within a factor of two of those at which it gives way."""
    largest = case.largest
    reach = largest * case.n  # no tour is longer
    widths = [guess for bits, guess in _WIDTHS.items() if largest / 2 <= 2**bits <= reach]
    guess = widths[0] if widths else "a constant that stands for infinity, or a product's overflow"
    if kind == "hang":
        guess = f"a search that they slow down, or {guess}"
    text = f"large numbers, for it passes with smaller ones: perhaps {guess}. See --max-cost"
    return Cause(text, lambda other: other.largest * other.n >= reach / 2)


def _without_zeros(case: Case) -> Case:
    """A 0 becomes tiny, so that the triangles stay as they are."""
    magnified = case.with_numbers(lambda x: _FINE * x or 1)
    return replace(magnified, max_length=_FINE * case.max_length + case.n)


def _with_shortcuts(case: Case) -> Case:
    """Each edge costs as much as the shortest way between its ends, by Floyd's method."""
    tables = [[list(row) for row in table] for table in case.tables]
    for w in tables:
        for k, i, j in product(range(case.n), repeat=3):
            if i != j:
                w[i][j] = min(w[i][j], w[i][k] + w[k][j])
    return replace(case, tables=tables, is_proved=False)


def _raised(case: Case, constant: Number) -> Case:
    return case.with_numbers(lambda x: x + constant)


def _with_all_edges(case: Case) -> Case:
    dear = ceil(case.largest) + 1
    return case.with_tables([[[min(x, dear) for x in row] for row in t] for t in case.tables])


def _has_ties(case: Case) -> bool:
    pairs = case.n * (case.n - 1) // (1 if case.kind == "atsp" else 2)
    return len(case.edge_costs) < pairs


def _without_ties(case: Case) -> Case:
    """Every number is magnified, and then nudged at random."""
    rng = Random(1)
    tables = [[[_FINE * x + rng.below(_FINE) for x in row] for row in t] for t in case.tables]
    if case.metric is None:
        for table in tables:
            for i in range(case.n):
                table[i][i] = 0
                if case.kind != "atsp":
                    table[i][:i] = [table[j][i] for j in range(i)]
    return replace(case.with_tables(tables), best=[])
