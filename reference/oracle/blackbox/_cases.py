"""One case for a solver, as plain numbers, and the ways to make another case of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from typing import Any, Callable

from reference.core.costs import Costs
from reference.core.metrics import METRICS
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, Orienteering, Problem
from reference.core.scaling import Number, in_user_units, matrix_costs

KINDS = ("tsp", "atsp", "gtsp", "motsp", "orienteering")

Table = list[list[Number]]
"""A matrix of costs, in which infinity marks a missing edge, or a row (x, y) for each node."""


@dataclass(frozen=True)
class Case:
    """`tables` has one table for each objective. They are points if there is a `metric`.

    In orienteering, a route starts at node 0 and returns there. `best` holds the best solutions
    that we know, and `is_proved` says that they are an optimum or a whole front.
    """

    kind: str
    family: str
    tables: list[Table]
    metric: str | None = None
    clusters: list[list[int]] = field(default_factory=list)
    scores: list[int] = field(default_factory=list)
    max_length: Number = 0
    best: list[list[int]] = field(default_factory=list)
    is_proved: bool = False

    @property
    def n(self) -> int:
        return len(self.tables[0])

    @property
    def form(self) -> str:
        return "matrix" if self.metric is None else "points"

    @cached_property
    def all_costs(self) -> list[Costs]:
        if self.metric is None:
            return [matrix_costs(table) for table in self.tables]
        return [METRICS[self.metric]([tuple(row) for row in table]) for table in self.tables]

    @cached_property
    def problem(self) -> Problem:
        costs, *others = self.all_costs
        if self.kind == "gtsp":
            return GTSP(costs, clusters=self.clusters)
        if self.kind == "motsp":
            return MultiObjectiveTSP(costs, other_costs=others)
        if self.kind == "orienteering":
            return Orienteering(costs, scores=[self.scores], max_length=self.max_length)
        return TSP(costs)

    def arguments(self) -> list[Any]:
        """What a function is called with."""
        if self.kind == "motsp":
            return [self.tables]
        if self.kind == "gtsp":
            return [self.tables[0], self.clusters]
        if self.kind == "orienteering":
            return [self.tables[0], self.scores, self.max_length]
        return [self.tables[0]]

    @cached_property
    def numbers(self) -> set[Number]:
        """The coordinates, or the costs off the diagonal."""
        found: set[Number] = set()
        for table in self.tables:
            for i, row in enumerate(table):
                found.update(row if self.metric else row[:i] + row[i + 1 :])
        return found

    @cached_property
    def edge_costs(self) -> set[Number]:
        """The costs between different nodes."""
        if self.metric is None:
            return self.numbers
        found: set[Number] = set()
        for costs in self.all_costs:
            whole = {costs.cost(i, j) for i in range(self.n) for j in range(i)}
            found.update(in_user_units(cost, costs.scale) for cost in whole)
        return found

    @property
    def largest(self) -> Number:
        """The largest magnitude of any cost, coordinate or score."""
        numbers = self.numbers | self.edge_costs | set(self.scores)
        return max((abs(x) for x in numbers if x != inf), default=0)

    def on_nodes(self, nodes: Sequence[int]) -> Case:
        """The case with these nodes alone, which are numbered anew in this order."""
        new = {old: place for place, old in enumerate(nodes)}

        def part(table: Table) -> Table:
            if self.metric:
                return [table[i] for i in nodes]
            return [[table[i][j] for j in nodes] for i in nodes]

        def kept(old_nodes: list[int]) -> list[int]:
            return [new[v] for v in old_nodes if v in new]

        return replace(
            self,
            tables=[part(table) for table in self.tables],
            clusters=[sorted(kept(cluster)) for cluster in self.clusters if kept(cluster)],
            scores=[self.scores[v] for v in nodes] if self.scores else [],
            best=[kept(solution) for solution in self.best],
            is_proved=self.is_proved and len(nodes) == self.n,
        )

    def with_numbers(self, change: Callable[[Number], Number]) -> Case:
        """The case with each coordinate changed, or each cost of an edge that exists."""

        def changed(i: int, j: int, number: Number) -> Number:
            stays = number == inf or (i == j and self.metric is None)
            return number if stays else change(number)

        return self.with_tables(
            [
                [[changed(i, j, x) for j, x in enumerate(row)] for i, row in enumerate(table)]
                for table in self.tables
            ]
        )

    def with_tables(self, tables: list[Table]) -> Case:
        """The case with other costs. The limit on a route's length changes in proportion."""
        other = replace(self, tables=tables, is_proved=False)
        if self.kind != "orienteering":
            return other
        before, after = _total_cost(self), _total_cost(other)
        limit = int(self.max_length * after // before) if before > 0 else int(self.max_length)
        return replace(other, max_length=max(0, limit))


def _total_cost(case: Case) -> Number:
    (costs,) = case.all_costs
    total = sum(cost for i in range(case.n) for cost in costs.row(i) if cost != costs.missing)
    return in_user_units(total, costs.scale)
