"""The sizes and the costs that a strategy may draw."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, isqrt

from reference._api.values import truth, whole
from reference.core.errors import InputError, unknown
from reference.core.limits import MAX_MAGNITUDE
from reference.core.scaling import Number

MOST_SOLVED_NODES = 10  # larger examples have a planted optimum
MOST_SOLVED_NODES_OF_A_FRONT = 8

_USUAL_MOST_NODES = 8
_MOST_NODES = 1000
_MOST_DECIMALS = 4
_LARGEST_WITH_DECIMALS = 10**7  # costs keep twelve digits, and sums of floats not many more


@dataclass(frozen=True)
class Scope:
    """`low` and `high` bound a cost, in units of the last decimal place."""

    min_nodes: int
    max_nodes: int
    has_points: bool
    low: int
    high: int
    decimals: int
    missing_edges: bool
    symmetric: bool

    @property
    def side(self) -> int:
        """The largest coordinate. The diagonal of that square is no longer than `high`."""
        return isqrt(self.high**2 // 2)

    def shown(self, units: int | None) -> Number:
        """A cost as the user sees it. None stands for a missing edge."""
        if units is None:
            return inf
        return units / 10.0**self.decimals if self.decimals else units

    def check_takes_several_objectives(self) -> None:
        if self.has_points and self.max_nodes > MOST_SOLVED_NODES_OF_A_FRONT:
            raise InputError(
                f"the front of points is known for up to {MOST_SOLVED_NODES_OF_A_FRONT} nodes; "
                'for more, take costs="matrix"'
            )

    def check_takes_routes(self) -> None:
        if self.low < 0 or self.high < 1:
            raise InputError("orienteering needs a min_cost from 0 on, and a max_cost from 1 on")
        if self.high * self.max_nodes > MAX_MAGNITUDE:
            raise InputError("in orienteering, max_cost times max_nodes must be within 1e15")


def lattice_width(n: int) -> int:
    """An even number whose square is at least 2n: so many points leave a tour room to wind."""
    return 2 * (isqrt(n // 2) + 1)


def checked_scope(
    min_nodes: int,
    max_nodes: int | None,
    costs: str,
    min_cost: int,
    max_cost: int,
    decimals: int,
    missing_edges: bool,
    symmetric: bool,
    min_clusters: int = 1,
) -> Scope:
    """The scope that a strategy's arguments describe. Raises `InputError` if there is none."""
    fewest = whole(min_nodes, "min_nodes", 1, _MOST_NODES)
    fewest = max(fewest, whole(min_clusters, "min_clusters", 1, _MOST_NODES))
    most = max(fewest, _USUAL_MOST_NODES)
    if max_nodes is not None:
        most = whole(max_nodes, "max_nodes", fewest, _MOST_NODES)
    if costs not in ("matrix", "points"):
        raise InputError(unknown("kind of costs", str(costs), ("matrix", "points")))
    places = whole(decimals, "decimals", 0, _MOST_DECIMALS)
    largest = _LARGEST_WITH_DECIMALS if places else MAX_MAGNITUDE
    low = whole(min_cost, "min_cost", -largest, largest)
    high = whole(max_cost, "max_cost", low, largest)
    scope = Scope(
        fewest,
        most,
        costs == "points",
        low * 10**places,
        high * 10**places,
        places,
        truth(missing_edges, "missing_edges"),
        truth(symmetric, "symmetric"),
    )
    if scope.has_points:
        _check_points(scope)
    return scope


def _check_points(scope: Scope) -> None:
    if scope.decimals or scope.missing_edges or not scope.symmetric:
        raise InputError('decimals, missing edges and asymmetric costs need costs="matrix"')
    if scope.low not in (0, 1):
        raise InputError("for points, min_cost is 0, or 1 to keep them apart")
    needed = lattice_width(scope.max_nodes) - 1
    if scope.side < needed:
        least = isqrt(2 * needed**2) + 1
        raise InputError(f"{scope.max_nodes} points need a max_cost of at least {least}")
