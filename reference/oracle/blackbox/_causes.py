"""The likely cause of a fault: we take one trait at a time out of the case, until it passes."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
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
from reference.oracle.blackbox._scope import Scope, breaks_a_triangle
from reference.oracle.blackbox._shrinking import ranked
from reference.oracle.blackbox._slips import slips

_TINY = 4  # nodes
_ORDINARY_COSTS = 10_000
_TRIANGLES_UP_TO = 40  # nodes; checking more would take too long

_BY_KIND = {
    "crash": "the solver's own message may tell; we found no trait of the case that brings it on",
    "hang": "an endless loop, or a search that needs a longer --timeout",
    "unreadable": "the answer is not in a form that we read; docs/crosscheck.md lists those",
    "invalid": "a move or a construction that loses or repeats nodes, or breaks a constraint",
    "wrong cost": "the cost is that of another tour, or a move's gain is worked out wrongly",
    "dominated": "older points are not removed when a new one dominates them, or < stands for <=",
    "poor": "the search is a heuristic, stops early, or prunes too much",
}
_BY_RECURRENCE = {
    AFTER_EARLIER_CALLS: "state is kept between calls, in a global, a cache or a default argument",
    SOMETIMES: "chance, uninitialised memory or a race, for the same case also passes",
    NOT_AGAIN: "chance, a race or a busy machine, for the fault did not come again",
}
_WIDTHS = {
    53: "lost digits, since a double holds whole numbers only up to 2^53",
    32: "32-bit overflow",
    31: "32-bit overflow",
    24: "lost digits, since single precision holds whole numbers only up to 2^24",
    16: "16-bit overflow",
    15: "16-bit overflow",
}


class Cause(NamedTuple):
    """`explains` says whether another case would probably fail for the same reason."""

    text: str
    explains: Callable[[Case], bool]


def every_case(case: Case) -> bool:
    """For a cause that may strike anywhere, so that there is no point in going on."""
    return True


class _Trait(NamedTuple):
    cause: Cause
    removed: Callable[[Case], Case]


def likely_cause(
    first: Reproduction, shrunk: Reproduction, scope: Scope, passed: Collection[int], trials: Trials
) -> Cause:
    """`first` is the fault as it was met. `passed` holds the sizes at which cases have passed."""
    if shrunk.recurs != ALWAYS:
        return Cause(_BY_RECURRENCE[shrunk.recurs], every_case)
    case = shrunk.calls[-1]
    cause = Cause(_BY_KIND[shrunk.fault.kind], lambda other: other.family == case.family)
    if not passed:
        cause = cause._replace(explains=every_case)
    else:
        with suppress(TimeoutError):
            cause = _by_experiment(shrunk, scope, passed, trials) or cause

    # A tiny case fits many slips by chance, so a slip must explain the first answer as well.
    at_first = slips(first.calls[-1], first.fault)
    fitting = [slip for slip in slips(case, shrunk.fault) if slip in at_first]
    return cause._replace(text=fitting[0]) if fitting else cause


def cause_without_experiments(seen: Reproduction) -> str:
    """What the answer alone suggests."""
    return [*slips(seen.calls[-1], seen.fault), _BY_KIND[seen.fault.kind]][0]


def _by_experiment(
    shrunk: Reproduction, scope: Scope, passed: Collection[int], trials: Trials
) -> Cause | None:
    case = shrunk.calls[-1]
    is_poor = shrunk.fault.kind == "poor"

    def passes(other: Case) -> bool:
        return trials.fault_of([with_best(other, is_thorough=False)], ALWAYS) is None

    order = Order(UNIFORM, "points" if case.metric else "matrix", case.n)
    plain = drawn(order, scope, Random(1))
    if not is_poor and case.n not in passed and not passes(plain):
        return _by_size(case.n, passed, shrunk.fault.kind)
    for trait in _traits(case, is_poor):
        if trait.cause.explains(case) and passes(trait.removed(case)):
            return trait.cause
    return None


def _by_size(n: int, passed: Collection[int], kind: str) -> Cause:
    if n <= _TINY:
        text = "so few nodes need a case of their own; --min-nodes leaves them out"
        return Cause(text, lambda case: case.n == n)
    if n < max(passed):
        text = f"a mistake that depends on the size, for an ordinary case of {n} nodes fails too"
        return Cause(text, lambda case: case.n == n)
    if kind == "hang":
        text = f"a search that is too slow for {n} nodes, or endless; see --timeout and --max-nodes"
    else:
        text = f"a fixed buffer, a narrow index or a rule that does not reach to {n} nodes"
    return Cause(text, lambda case: case.n >= n)


def _traits(case: Case, is_poor: bool) -> Iterator[_Trait]:
    """The traits that solvers stumble over, each with a way to take it out of a case."""
    if case.largest > _ORDINARY_COSTS:
        yield _Trait(_by_magnitude(case), ranked)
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
    if case.metric:
        text = "two nodes at the same place; --positive leaves such cases out"
        yield _Trait(Cause(text, lambda c: 0 in c.edge_costs), _without_ties)
    else:
        text = "a cost of 0 is taken for no edge, or divided by; --positive leaves such cases out"
        yield _Trait(Cause(text, lambda c: 0 in c.edge_costs), lambda c: _raised(c, 1))
    if is_poor:  # a heuristic would pass or fail the other experiments by luck
        return
    text = (
        "equal costs, for it passes without them: look at each < and <=, and at moves that gain 0"
    )
    yield _Trait(Cause(text, _has_ties), _without_ties)
    if case.n <= _TRIANGLES_UP_TO:
        text = "it relies on the triangle inequality; --triangle leaves such cases out"
        yield _Trait(
            Cause(text, lambda c: c.n > _TRIANGLES_UP_TO or breaks_a_triangle(c)),
            lambda c: _raised(c, ceil(c.largest)),
        )


def _by_magnitude(case: Case) -> Cause:
    """After shrinking, the numbers are within a factor of two of those at which it gives way."""
    largest = case.largest
    reach = largest * case.n  # no tour is longer
    text = "a constant that stands for infinity is too small, or a product overflows"
    for bits, overflow in _WIDTHS.items():
        if largest / 2 <= 2**bits <= reach:
            text = overflow
            break
    text += ", for it passes with smaller numbers; --max-cost leaves such cases out"
    return Cause(text, lambda other: other.largest * other.n >= reach / 2)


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
    room = 1000
    tables = [[[room * x + rng.below(room) for x in row] for row in t] for t in case.tables]
    if case.metric is None:
        for table in tables:
            for i in range(case.n):
                table[i][i] = 0
                if case.kind != "atsp":
                    table[i][:i] = [table[j][i] for j in range(i)]
    return replace(case.with_tables(tables), best=[])
