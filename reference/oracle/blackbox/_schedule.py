"""Which cases are sent, and in which order. The most telling come first, as time may run out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from reference.core.rng import Random
from reference.core.scaling import in_user_units
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._families import PERVERSE, UNIFORM, Family, Wish
from reference.oracle.blackbox._optima import PLANTED_FROM, with_best
from reference.oracle.blackbox._scope import LARGEST_COST, VARIANTS, Scope

_FIRST_SIZE = 8
_EVERY_SIZE_UP_TO = 40
_SMALL_SIZES = range(2, 13)
_MIDDLE_SIZES = range(_EVERY_SIZE_UP_TO + 1, 101)
_ROUND_NUMBERS = (50, 100, 200, 250, 500, 1000)
_HIGHEST_SCORE = 20
_LARGE_COSTS = 10**4


class Order(NamedTuple):
    """A case that is yet to be drawn. If it has a `variant`, that is made of it and sent next."""

    family: Family
    form: str
    n: int
    seed: int = 0
    variant: str | None = None
    is_first: bool = False


def orders(scope: Scope, seed: int, has_variants: bool) -> list[Order]:
    """The whole plan of a run. Where there are two forms, they take turns."""
    rng = Random(seed)
    plans = [list(_plan(scope, form, rng)) for form in scope.forms]
    variants = [name for name in VARIANTS if has_variants and name not in scope.without]
    planned = []
    for order in (order for turn in zip_longest(*plans) for order in turn if order):
        has_variant = variants and order.family is not PERVERSE and rng.below(2) == 0
        variant = rng.choice(variants) if has_variant else None
        planned.append(order._replace(seed=rng.word(), variant=variant))
    return planned


def _plan(scope: Scope, form: str, rng: Random) -> Iterator[Order]:
    families = scope.families(form)
    if not families:
        return
    plain = UNIFORM if UNIFORM in families else families[0]
    sizes = range(scope.min_nodes, scope.max_nodes + 1)

    def near(family: Family, n: int) -> Iterator[Order]:
        """An order of the nearest size that the family and the solver both take, if any."""
        possible = [size for size in sizes if size in family.sizes]
        if possible:
            yield Order(family, form, min(possible, key=lambda size: abs(size - n)))

    def exactly(family: Family, n: int) -> Iterator[Order]:
        if n in sizes and n in family.sizes:
            yield Order(family, form, n)

    # First an easy case, the tiny sizes, every family, and a size just past each power of two.
    yield from (order._replace(is_first=True) for order in near(plain, _FIRST_SIZE))
    for n in (4, 3, 2, 1):
        yield from exactly(plain, n)
    for family in families:
        yield from near(family, _FIRST_SIZE)
    powers = [2**bits for bits in range(4, scope.max_nodes.bit_length() + 1)]
    for power in powers:
        yield from exactly(plain, power + 1)
    yield from exactly(plain, scope.max_nodes)

    # Then more sizes, shuffled. Cases of one small size stay together, as a solver may mix them up.
    groups = [[order for family in families for order in exactly(family, n)] for n in _SMALL_SIZES]
    planting = [family for family in families if family.plants and family is not PERVERSE]
    landmarks = [n + step for n in (*powers, *_ROUND_NUMBERS) for step in (-1, 0, 1)]
    for n in sorted({*range(5, _EVERY_SIZE_UP_TO + 1), *landmarks}):
        groups.append(list(exactly(rng.choice([plain, *planting]), n)))
    for family in families:
        for low, high in ((13, 24), (25, _EVERY_SIZE_UP_TO), (41, 130), (131, 300)):
            if low <= scope.max_nodes and low < family.sizes.stop:
                groups.append(list(near(family, rng.between(low, high))))
    rng.shuffle(groups)
    for group in groups:
        yield from group

    # Last, many more cases, for the faults that are rare.
    for middle in _MIDDLE_SIZES:
        small = rng.between(5, 10)
        for family in families:
            yield from near(family, small)
        yield from exactly(
            rng.choice([f for f in families if middle in f.sizes] or [plain]), middle
        )


def cases_of(order: Order, scope: Scope, is_thorough: bool) -> Iterator[Case]:
    """The case and its variant, as far as the solver takes them, with their best solutions."""
    rng = Random(order.seed)
    case = drawn(order, scope, rng)
    if not scope.admits(case):
        return
    case = with_best(case, is_thorough)
    yield case
    variant = _variant(order.variant, case, scope, rng) if order.variant and case.best else None
    if variant is not None and scope.admits(variant):
        yield with_best(replace(variant, family=order.variant or ""), is_thorough=False)


def drawn(order: Order, scope: Scope, rng: Random) -> Case:
    """A case of this family and size. If the family plants a tour, that is its best solution."""
    family, n = order.family, order.n
    tour = _tour_to_plant(scope.kind, n, family, rng)
    if order.is_first and scope.kind == "gtsp" and n <= _FIRST_SIZE:
        tour = list(range(n))  # with every node in the tour, it shows how a program counts them
    wish = Wish(n, tour, scope.kind != "atsp", scope.metric, scope.max_cost or LARGEST_COST)
    draw = family.points if order.form == "points" else family.matrix
    assert draw is not None
    tables = [draw(rng, wish) for _ in range(scope.objectives if scope.kind == "motsp" else 1)]
    case = Case(scope.kind, family.name, tables, scope.metric if order.form == "points" else None)

    if scope.kind == "gtsp":
        case = replace(case, clusters=_clusters_around(tour, n, rng))
    if scope.kind == "orienteering":
        case = _with_scores(case, tour, family.plants, rng)
        tour = [*tour, 0]
    is_planted = family.plants and len(set(tour)) >= PLANTED_FROM
    return replace(case, best=[tour], is_proved=True) if is_planted else case


def _tour_to_plant(kind: str, n: int, family: Family, rng: Random) -> list[int]:
    """A tour from node 0. Where solutions choose their nodes, it has only some."""
    others = [v + 1 for v in rng.permutation(n - 1)]
    if kind not in ("gtsp", "orienteering"):
        return [0, *others]
    fewest = max(family.sizes.start, n // 4)
    visits = rng.between(fewest, max(fewest, n if n < 12 else n // 2))
    return [0, *others[: visits - 1]]


def _clusters_around(tour: list[int], n: int, rng: Random) -> list[list[int]]:
    """A cluster for each node of the tour. Their nodes are mixed, and their sizes differ."""
    clusters = [[v] for v in sorted(tour)]
    for v in sorted(set(range(n)) - set(tour)):
        rng.choice(clusters).append(v)
    return [sorted(cluster) for cluster in clusters]


def _with_scores(case: Case, tour: list[int], is_planted: bool, rng: Random) -> Case:
    """Scores, and a limit that the tour just keeps. A planted tour also has the highest scores.

    Scores are like the costs: one is 0 if a cost is, and they are large if the costs are.
    """
    highest = _HIGHEST_SCORE if case.largest < _LARGE_COSTS else int(case.largest)
    scores = [highest * rng.between(1, _HIGHEST_SCORE) // _HIGHEST_SCORE for _ in range(case.n)]
    if 0 in case.edge_costs:
        scores[rng.below(case.n)] = 0
    if is_planted:
        for v in tour:
            scores[v] += highest
    if rng.below(3) > 0:  # as in most published instances
        scores[0] = 0
    (costs,) = case.all_costs
    limit = in_user_units(costs.tour_cost(tour), costs.scale)
    if costs.scale != 1:  # a sum of floats may be a little off, so no route should end at the limit
        limit = round(limit + 0.01, 2) + 0.005
    return replace(case, scores=scores, max_length=limit)


def _variant(name: str, case: Case, scope: Scope, rng: Random) -> Case | None:
    """The same problem in other numbers, so that its best solutions are still the best."""
    if name == "renumbered":
        if case.kind == "orienteering":
            return case.on_nodes([0, *(v + 1 for v in rng.permutation(case.n - 1))])
        return case.on_nodes(rng.permutation(case.n))
    is_whole = all(costs.scale == 1 for costs in case.all_costs)
    if not is_whole or case.largest > 10**6:
        return None
    if name == "scaled":
        if case.metric:  # the distances would be rounded in other ways
            return None
        factor = rng.choice((3, 1001, 10**6 + 3))
        scaled = case.with_numbers(lambda number: number * factor)
        return replace(scaled, max_length=case.max_length * factor, is_proved=case.is_proved)
    if case.kind == "orienteering" and not case.metric:  # routes have different numbers of edges
        return None
    constant = rng.choice((1000, 10**6, 2**31, 10**12))  # added to costs, or to coordinates
    shifted = case.with_numbers(lambda number: number + constant)
    return replace(shifted, max_length=case.max_length, is_proved=case.is_proved)
