"""Branch and bound on 1-trees, after Held and Karp (1971) and Volgenant and Jonker (1982).

A case is the set of the tours that have certain edges and lack certain others. At first there is
one case, which holds all tours. An ascent gives a case a lower bound, and then:

- If no tour of the case can be shorter than the best one known, the case is closed.
- Otherwise it is narrowed. An edge is removed if every 1-tree with it is too long, and is forced
  if every 1-tree without it is.
- While its bound keeps rising, it gets another ascent, with the blossoms that the last one broke.
- What remains is split in two: the tours with a certain edge, and those without it.

When all cases are closed, the best tour is optimal. The newest case is always taken first, so only
one waits for each split above it. Each closing, narrowing, blossom and split is a step of the
proof, which `oracle/_proofs.py` can check.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.costs import Costs
from reference.core.problems import TSP
from reference.exact._ascent import Ascent, Pace
from reference.exact._blossoms import Blossom, broken_blossoms
from reference.exact._cases import Bounder, Case
from reference.exact._graph import FREE, is_feasible
from reference.exact._splitting import Splitter

Assignment = Callable[[Costs, Budget], tuple[list[int], list[int], list[int]]]
"""The type of `assignment` in `tsp/assignment.py`, which this package may not import."""

_AT_ROOT = Pace(iterations=200, share=60, patience=5, inertia=90)
_IN_CASE = Pace(iterations=150, share=30, patience=4, inertia=90)

# The rise of an ascent is what it has added to the bound, in percent of the gap that remains.
_RISE_AT_ROOT = 1  # an ascent of the first case that rises less has stalled
_RISE_IN_CASE = 10  # any other case gets one more ascent after a rise of this much
_RISE_WITHOUT_BLOSSOMS = 20  # a case that still rises this much does not need its first blossoms

_STALLS_AT_ROOT = 3  # the first case is split once this many of its ascents have stalled
_SPLITS_PER_REPORT = 100


class Outcome(NamedTuple):
    """The best feasible tour, and a cost that no feasible tour is below. Each may be unknown.

    If `is_proved`, the tour is optimal and the bound is its cost, or there is no feasible tour.
    """

    tour: list[int] | None
    bound: int | None
    is_proved: bool


def branch_and_bound(
    problem: TSP, tour: Sequence[int] | None, context: Context, assignment: Assignment | None = None
) -> Outcome:
    """Prove that this closed tour is optimal, or find a shorter one and prove that.

    The tour may be poor, infeasible or None, but a good one saves much time. The search ends early
    with the context's budget or target. With `assignment`, asymmetric costs start from its bound.
    """
    if problem.n == 1:  # there is no other tour, and no 1-tree
        context.prove("proved", 0)
        return Outcome([0], 0, is_proved=True)
    first = list(tour) if tour is not None and is_feasible(problem, tour) else None
    context.phase("proof")
    try:
        bounder = Bounder(problem, first, context)
        pi = [0] * bounder.graph.n
        if bounder.graph.is_doubled and assignment is not None:
            # Under these penalties, no 1-tree is shorter than the cheapest assignment.
            _, of_exits, of_entrances = assignment(problem.costs, context.budget)
            pi = [-bounder.precision * dual for dual in of_entrances + of_exits]
    except OutOfTime:
        return Outcome(first, None, is_proved=False)
    return _Search(bounder, context).run(problem, pi)


class _Search:
    """Works through the waiting cases, and hands each step of the proof to the context."""

    def __init__(self, bounder: Bounder, context: Context) -> None:
        self._bounder = bounder
        self._graph = bounder.graph
        self._context = context
        self._splitter = Splitter(bounder, context.budget)
        self._waiting: list[Case] = []
        self._splits = 0
        self._stalls = 0
        self._blossoms = 0  # how many the proof has so far

    def run(self, problem: TSP, pi: list[int]) -> Outcome:
        bounder, context = self._bounder, self._context
        fixed = self._graph.edges_for(problem.fixed_edges)
        if fixed is None:  # a fixed edge is a missing one too
            self._add_step("close", [], pi)
        else:
            # Before any ascent, we know only that each edge costs at least as much as the cheapest.
            w = bounder.precision * problem.n * min([0, *self._graph.cost])
            self._waiting.append(Case(kept=0, forced=fixed, removed=[], blossoms=[], pi=pi, w=w))

        bound = self._bound()
        while self._waiting and not bounder.has_reached_target and not context.budget.spent():
            self._explore(self._waiting.pop())
            if self._bound() > bound:
                bound = self._bound()
                context.report("bound", bound)
        if not self._waiting:
            context.prove("proved", None if bounder.tour is None else bounder.cost)
        return Outcome(bounder.tour, self._bound(), is_proved=not self._waiting)

    def _bound(self) -> int:
        """Any tour that beats the best one is in a waiting case. Costs are whole, so round up."""
        precision = self._bounder.precision
        bounds = [(case.w + precision - 1) // precision for case in self._waiting]
        return min([self._bounder.cost, *bounds])

    def _explore(self, case: Case) -> None:
        """Close the case, or narrow it and put what remains of it on the waiting list."""
        bounder, graph = self._bounder, self._graph
        cost_before = bounder.cost
        found = bounder.ascend(case, _IN_CASE if self._splits else _AT_ROOT)

        # Close the case if it has no 1-tree, or none that is short enough.
        if found is None:
            self._add_step("close", case.blossoms, case.pi)
            return
        tree = found.best
        if tree.w >= bounder.enough:
            self._add_step("close", case.blossoms, tree.pi)
            return
        if bounder.cost < cost_before or self._context.budget.spent():  # the ascent broke off
            self._waiting.append(case._replace(pi=tree.pi, w=max(case.w, tree.w)))
            return

        # Narrow it. The graph itself takes the decisions, so the rest has none of its own.
        self._add_step("narrow", case.blossoms, tree.pi, bounder.cost)
        needed, useless = found.trees.settled_edges(tree, slack=bounder.enough - 1 - tree.w)
        if not graph.decide(needed, useless):
            self._add_step("close", case.blossoms, tree.pi)
            return
        if not self._waiting:  # no other case will ever take these decisions back
            graph.forget_removed()

        free = [e for e in found.trees.free if graph.state[e] == FREE]
        rest = Case(
            kept=len(graph.decided),
            forced=[],
            removed=[],
            blossoms=[],
            pi=tree.pi[: graph.n],
            w=max(case.w, tree.w),
        )
        if not free:  # at most one tour is left, and its bound without blossoms is its cost
            self._waiting.append(rest)
            return

        # Raise the bound of the rest further or, once that no longer pays, split it.
        rise = 100 * (rest.w - case.w) // max(1, bounder.enough - rest.w)
        if case.blossoms or rise < _RISE_WITHOUT_BLOSSOMS:
            rest = self._with_blossoms(rest, case.blossoms, found)
        if self._deserves_another_ascent(rise):
            self._waiting.append(rest)
        else:
            self._split(rest, free, found)

    def _deserves_another_ascent(self, rise: int) -> bool:
        if self._splits:
            return rise >= _RISE_IN_CASE
        if rise < _RISE_AT_ROOT:
            self._stalls += 1
        return self._stalls < _STALLS_AT_ROOT

    def _with_blossoms(self, case: Case, old: list[Blossom], found: Ascent) -> Case:
        """The case with the old blossoms that have a penalty, and those that the ascent broke."""
        graph = self._graph
        penalties = found.best.pi[graph.n :]
        blossoms = [blossom for blossom, penalty in zip(old, penalties) if penalty > 0]
        pi = case.pi + [penalty for penalty in penalties if penalty > 0]
        for handle, teeth in broken_blossoms(graph, found.uses(), found.iterations):
            if all(teeth != blossom.teeth for blossom in blossoms):
                ends = [v for e in teeth for v in (graph.low[e], graph.high[e])]
                self._context.prove("blossom", handle, ends)
                others = [e for e in graph.boundary(handle) if e not in teeth]
                blossoms.append(Blossom(self._blossoms, teeth, others))
                pi.append(0)
                self._blossoms += 1
        return case._replace(blossoms=blossoms, pi=pi)

    def _split(self, case: Case, free: list[int], found: Ascent) -> None:
        e, first, second = self._splitter.split(case, free, found)
        kind = "with" if first.forced else "without"
        self._context.prove(kind, self._graph.low[e], self._graph.high[e])
        self._waiting += [second, first]
        self._splits += 1
        if self._splits % _SPLITS_PER_REPORT == 0:
            self._context.phase(f"proof, {self._splits} splits")

    def _add_step(self, kind: str, blossoms: list[Blossom], pi: list[int], *more: int) -> None:
        """Add a closing or a narrowing to the proof. Each blossom's penalty follows its number."""
        n = self._graph.n
        numbered = [x for b, y in zip(blossoms, pi[n:]) if y > 0 for x in (b.number, y)]
        self._context.prove(kind, self._bounder.precision, pi[:n], numbered, *more)
