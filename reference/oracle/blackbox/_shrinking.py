"""Makes a failing case smaller: fewer earlier calls, fewer nodes, and smaller numbers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import Callable

from reference.core.scaling import Number
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._optima import with_best
from reference.oracle.blackbox._reproducing import Reproduction, Trials

_Edit = Callable[[Case], Case]

_SHORT = 32  # items; in a list of up to so many, every cut is tried
_FEW_CUTS = 4  # of each size, that are tried in a longer list
_FEW_NUMBERS = 20  # up to so many, each large one is also tried as 1
_LARGE = 10**4
_EDITED_APART_UP_TO = 3  # calls; more than these are only ever edited all together


def shrink(start: Reproduction, trials: Trials, is_fair: Callable[[Case], bool]) -> Reproduction:
    """Take the first smaller version that fails in the same way, until none does or time is up."""
    current = start
    with suppress(TimeoutError):
        while smaller := _first_that_fails(current, trials, is_fair):
            current = smaller
    return current


def _first_that_fails(
    current: Reproduction, trials: Trials, is_fair: Callable[[Case], bool]
) -> Reproduction | None:
    for calls in _smaller(current.calls):
        if trials.is_over:
            break
        if _weight(calls) < _weight(current.calls) and all(map(is_fair, calls)):
            calls = [*calls[:-1], with_best(calls[-1], is_thorough=False)]
            if not all(map(_has_a_solution, calls)) or _has_a_new_zero(
                calls[-1], current.calls[-1]
            ):
                continue
            fault = trials.fault_of(calls, current.recurs)
            if fault and current.fault.is_like(fault):
                return Reproduction(calls, fault, current.recurs)
    return None


def _has_a_solution(case: Case) -> bool:
    return inf not in case.numbers or bool(with_best(case, is_thorough=False).best)


def _has_a_new_zero(smaller: Case, case: Case) -> bool:
    """A cost of 0, as between two points that have met, might bring out another fault."""
    return 0 in smaller.edge_costs and 0 not in case.edge_costs


def _weight(calls: list[Case]) -> tuple[int, int, Number]:
    """Every step lowers this, so shrinking ends."""
    magnitudes = [abs(x) for case in calls for x in [*case.numbers, *case.scores] if x != inf]
    return len(calls), sum(case.n for case in calls), sum(magnitudes)


def _smaller(calls: list[Case]) -> Iterator[list[Case]]:
    for cut in _cuts(len(calls) - 1):
        yield calls[: cut.start] + calls[cut.stop :]
    for edit in _edits(calls[-1]):
        yield [edit(case) for case in calls]
    if 1 < len(calls) <= _EDITED_APART_UP_TO:
        for place, case in enumerate(calls):
            for edit in _edits(case):
                yield [*calls[:place], edit(case), *calls[place + 1 :]]


def _cuts(length: int) -> Iterator[range]:
    """Stretches to cut out of a list: halves, then quarters, and so on down to single items."""
    size = (length + 1) // 2
    while size > 0:
        stops = range(length, 0, -size)
        if length > _SHORT:
            stops = stops[:: max(1, len(stops) // _FEW_CUTS)]
        for stop in stops:
            yield range(max(0, stop - size), stop)
        size //= 2


def _edits(case: Case) -> Iterator[_Edit]:
    for cut in _cuts(case.n):
        yield partial(_without_nodes, cut)
        if case.kind == "orienteering":
            yield partial(_with_a_shorter_route, cut)
    yield ranked
    for divisor in (2**16, 2**4, 2):
        yield partial(divided, divisor)
    yield lowered
    if len(case.numbers) <= _FEW_NUMBERS:
        for number in sorted(x for x in case.numbers if _LARGE < x < inf):
            yield partial(_with_1_for, number)


def _without_nodes(cut: range, case: Case) -> Case:
    """A route keeps its start, and every case keeps a node."""
    kept = [v for v in range(case.n) if v not in cut or (v == 0 and case.kind == "orienteering")]
    return case.on_nodes(kept) if kept else case


def _with_a_shorter_route(cut: range, case: Case) -> Case:
    """With fewer nodes the old limit may no longer bind, so it is halved as well."""
    return replace(_without_nodes(cut, case), max_length=case.max_length // 2)


def ranked(case: Case) -> Case:
    """The numbers replaced by 1, 2, 3 and so on. Their order, their ties and their signs stay."""
    rank: dict[Number, int] = {0: 0}
    for sign in (1, -1):
        magnitudes = sorted(sign * x for x in case.numbers if 0 < sign * x < inf)
        rank.update({sign * x: sign * place for place, x in enumerate(magnitudes, 1)})
    scores = sorted({0, *case.scores})
    return replace(case.with_numbers(rank.__getitem__), scores=list(map(scores.index, case.scores)))


def divided(divisor: int, case: Case) -> Case:
    """Each number and each score is rounded away from 0, so that none becomes 0."""

    def smaller(x: Number) -> int:
        return int(x // divisor if x < 0 else -(-x // divisor))

    return replace(case.with_numbers(smaller), scores=list(map(smaller, case.scores)))


def _with_1_for(number: Number, case: Case) -> Case:
    return case.with_numbers(lambda x: 1 if x == number else x)


def lowered(case: Case) -> Case:
    """The same differences, from 1 on."""
    least = min(case.numbers, default=0)
    if least == inf or not isinstance(least, int) or least <= 1:
        return case
    return case.with_numbers(lambda x: x - least + 1)
