"""`lkh` as a parameter file asks for it: with the stages of its preprocessing kept in files."""

from __future__ import annotations

import os
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace

from reference._api import stage_files
from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.problems import TSP
from reference.formats._node_records import stated_size
from reference.formats.text import load
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.candidates import Ranked, nodes_of
from reference.tsp.constraints import usable
from reference.tsp.construction import initial_tour
from reference.tsp.lkh import lkh_from
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import Preprocessed, preprocess
from reference.tsp.reduction import reduced


@dataclass(frozen=True)
class StagedLkh:
    """Files that exist are read, and the others are written."""

    penalty_file: str | None
    has_zero_penalties: bool
    candidate_files: Sequence[str]
    trims_files: bool  # whether `max_candidates` was given, and so limits the files' candidates
    both_ways: bool  # whether an edge that is a candidate at one end becomes one at the other
    makes_trials: bool

    def prepare(self, problem: TSP, p: LkhParameters, context: Context) -> Search[list[int]]:
        """Takes the place of the catalog's `prepare`."""
        if problem.symmetric and self._has_file_for(2 * problem.n):
            # LKH doubles the nodes of every ATSP, even of one whose costs happen to be symmetric.
            directed = copy(problem.costs)
            directed.symmetric = False
            problem = replace(problem, costs=directed)
        return reduced(self._lkh, problem, p, context)

    def _has_file_for(self, n: int) -> bool:
        paths = _existing([self.penalty_file, *self.candidate_files])
        return any(stated_size(load(path)) == n for path in paths)

    def _lkh(self, costs: Costs, p: LkhParameters, context: Context) -> Search[list[int]]:
        pi = self._given_penalties(costs, p, context)
        candidates = self._given_candidates(costs, p, context)

        prepared = preprocess(costs, p, context, pi, candidates, both_ways=self.both_ways)

        if prepared.tree and not context.budget.cut:  # what was cut short is not worth keeping
            if self.penalty_file and pi is None:
                stage_files.write_penalties(self.penalty_file, costs, prepared.pi)
            if self.candidate_files and not _existing(self.candidate_files):
                (path,) = self.candidate_files
                stage_files.write_candidates(path, costs, prepared.candidates, prepared.tree.dad)
        search = lkh_from(costs, p, prepared)
        if self.makes_trials:
            return search
        return replace(search, run=lambda context: _untried_tour(costs, prepared, context))

    def _given_penalties(
        self, costs: Costs, p: LkhParameters, context: Context
    ) -> list[int] | None:
        if self.has_zero_penalties:
            return [0] * costs.n
        if not self.penalty_file or not os.path.exists(self.penalty_file):
            return None
        return stage_files.penalties_in(load(self.penalty_file), costs, p.precision, context.budget)

    def _given_candidates(self, costs: Costs, p: LkhParameters, context: Context) -> Ranked | None:
        """The union of the files. With `max_candidates` at 0, the initial tour is one of them."""
        paths = _existing(self.candidate_files)
        sets = [
            stage_files.candidates_in(load(path), costs, context.budget, is_part=len(paths) > 1)
            for path in paths
        ]
        if p.max_candidates == 0 and context.initial:
            sets.append(_edges_of(context.initial, costs))
        if not sets:
            return None
        ranked = sets[0] if len(sets) == 1 else _union(sets, costs)
        if self.trims_files and p.max_candidates > 0:
            return _trimmed(ranked, costs, p.max_candidates)
        return ranked


def _existing(paths: Sequence[str | None]) -> list[str]:
    return [path for path in paths if path and os.path.exists(path)]


def _untried_tour(costs: Costs, prepared: Preprocessed, context: Context) -> list[int]:
    """What a run without trials gives: the tour that its first trial would have started from."""
    if context.initial:
        return list(context.initial)
    return initial_tour(costs, nodes_of(prepared.candidates), lambda i, j: False, context.rng)


def _edges_of(tour: Sequence[int], costs: Costs) -> Ranked:
    """The edges of a tour of the cities, as candidates with alpha 0."""
    if isinstance(costs, JonkerVolgenant):
        tour = costs.doubled(tour)
    ranked: Ranked = [[] for _ in tour]
    for i, j in zip(tour, [*tour[1:], tour[0]]):
        if usable(costs, i, j):
            ranked[i].append((j, 0))
            ranked[j].append((i, 0))
    return ranked


def _best_first(row: list[tuple[int, int]], costs: Costs, i: int) -> list[tuple[int, int]]:
    """Candidates of node i, by alpha and then by cost."""
    return sorted(row, key=lambda candidate: (candidate[1], costs.cost(i, candidate[0])))


def _union(sets: list[Ranked], costs: Costs) -> Ranked:
    """An edge that several sets have keeps its lowest alpha."""
    union = []
    for i in range(costs.n):
        alphas: dict[int, int] = {}
        for j, alpha in _best_first([entry for ranked in sets for entry in ranked[i]], costs, i):
            alphas.setdefault(j, alpha)
        union.append(list(alphas.items()))
    return union


def _trimmed(ranked: Ranked, costs: Costs, count: int) -> Ranked:
    """The `count` best candidates of each node, in the order that they had."""
    trimmed = []
    for i, row in enumerate(ranked):
        best = set(_best_first(row, costs, i)[:count])
        trimmed.append([candidate for candidate in row if candidate in best])
    return trimmed
