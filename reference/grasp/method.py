"""Multi-objective GRASP with path relinking, for any problem that follows `GraspProblem`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from reference.core import events
from reference.core.context import Context, Front
from reference.core.parameters import parameter
from reference.grasp.guidance import CONSTRUCTIONS, Guides
from reference.grasp.protocol import GraspProblem, Guide, Values
from reference.pareto.archive import Member
from reference.pareto.nd_tree import new_archive


@dataclass(frozen=True)
class GraspParameters:
    strategy: str = parameter(
        "weighted", "what guides the search", choices=("pure", "sequential", "weighted")
    )
    construction: str = parameter(
        "auto",
        "one of the five, in place of the strategy's own",
        choices=("auto", *CONSTRUCTIONS),
    )
    iterations: int = parameter(2000, "constructions", 1)
    rcl: int = parameter(
        50, "the widest restricted candidate list, in percent of g's range", 0, 100
    )
    weight_steps: int = parameter(10, "the s that each weight vector adds up to", 1, 1000)
    local_search: bool = parameter(True, "improve each constructed solution")


@dataclass(frozen=True)
class GraspPrParameters(GraspParameters):
    improve_every: int = parameter(10, "improve the middle of every n-th path; 0 is never")
    evolutionary: bool = parameter(False, "relink the new elite set until it stays the same")


def strategy_of(construction: str) -> str:
    return next(name for name in ("pure", "sequential", "weighted") if name in construction)


class Grasp:
    """`ES` is the set of nondominated solutions. It holds objectives with signs to minimise."""

    def __init__(self, problem: GraspProblem, p: GraspParameters, context: Context) -> None:
        self.problem, self.p, self.context = problem, p, context
        self.guides = Guides(problem, p.weight_steps)
        self.ES = new_archive(len(problem.maximise))

    def front(self) -> Front:
        return [(tuple(self.problem.objectives(m.solution)), m.solution) for m in self.ES]

    def offer(self, x: Any) -> Member | None:
        """Martí et al. 2011, Sec. 3: every solution visited is checked against the archive."""
        values = self.problem.objectives(x)
        member = self.ES.update(tuple([-guide.value(values) for guide in self.guides.pure]), x)
        if member:
            self.context.report("points", len(self.ES))
        return member

    def grasp(self, construction: str) -> None:
        """Martí et al. 2011, Fig. 1: with one objective, the archive holds just x*."""
        self.context.phase("GRASP")
        schedule = self.guides.for_constructions(construction, self.context.rng)
        # Fig. 1, lines 1-2
        for _, guides in zip(range(self.p.iterations), schedule):
            x = self.construct(guides)
            # Fig. 1, lines 16-18
            self.offer(x)
            # Fig. 1, line 15
            if self.p.local_search:
                self.local_search(x, strategy_of(construction), guides)
            # Fig. 1, lines 19-20
            if self.context.budget.spent():
                break

    def construct(self, guides: Iterator[Guide]) -> Any:
        """Martí et al. 2011, Fig. 1: a greedy randomized construction, guided as in Sec. 2.

        A value of g is good if it is within a share of g's range from the best. That share is
        drawn once for each construction, from 0 to `rcl` percent.
        """
        problem, rng, trace = self.problem, self.context.rng, self.context.trace
        percent = rng.below(self.p.rcl + 1)
        # Fig. 1, line 3
        x = problem.empty()
        # Fig. 1, line 4
        C, columns = problem.candidates(x)
        # Fig. 1, line 5
        while C and not self.context.budget.spent():
            # Fig. 1, line 6
            guide = next(guides)
            g = guide.values(columns)
            # Fig. 1, line 7
            RCL = restricted_candidate_list(g, percent)
            # Fig. 1, line 8
            c = C[rng.choice(RCL)]
            if trace:
                trace.emit(events.SELECT, c, guide.weights)
            # Fig. 1, line 9
            x = problem.add(x, c)
            # Fig. 1, lines 10-11
            C, columns = problem.candidates(x)
        # Fig. 1, lines 12-14
        x = problem.repair(x)
        if trace:
            trace.emit(events.CONSTRUCTED, problem.objectives(x))
        return x

    def local_search(self, x: Any, strategy: str, guides: Iterator[Guide]) -> Any:
        """Martí et al. 2011, Sec. 3: the pure, sequential-combined or weighted-combined search."""
        if strategy != "sequential":
            guide = next(guides)
            while (y := self._best_neighbour(x, guide, may_deteriorate=True)) is not None:
                x = y
        return self.improve_each_objective(x)

    def improve_each_objective(self, x: Any) -> Any:
        """Martí et al. 2011, Sec. 3: the sequential search, which is also the post-processing."""
        pure, j, idle = self.guides.pure, 0, 0
        while idle < len(pure):
            y = self._best_neighbour(x, pure[j], may_deteriorate=False)
            x, idle = (x, idle + 1) if y is None else (y, 0)
            j = (j + 1) % len(pure)
        return x

    def _best_neighbour(self, x: Any, guide: Guide, may_deteriorate: bool) -> Any:
        """Martí et al. 2011, Sec. 3: make the best improving move, if there is one."""
        if self.context.budget.spent():
            return None
        best, best_value = None, 0
        for change, move in self.problem.moves(x):
            value = guide.value(change)
            if value > best_value and (may_deteriorate or self._harms_none(change)):
                best, best_value = move, value
        y = self.problem.apply(x, best, guide) if best_value else None
        if y is None or not self._is_better(y, x, guide, may_deteriorate):
            return None
        self.offer(y)
        if self.context.trace:
            self.context.trace.emit(events.LOCAL_MOVE, self.problem.objectives(y))
        return y

    def _harms_none(self, change: Values) -> bool:
        return all(guide.value(change) >= 0 for guide in self.guides.pure)

    def _is_better(self, y: Any, x: Any, guide: Guide, may_deteriorate: bool) -> bool:
        """`apply` may do more than the move promised. This check keeps the search finite."""
        change = [a - b for a, b in zip(self.problem.objectives(y), self.problem.objectives(x))]
        return guide.value(change) > 0 and (may_deteriorate or self._harms_none(change))

    def path_relinking(self, strategy: str, improve_every: int, evolutionary: bool) -> None:
        """Martí et al. 2011, Sec. 4: PR(x, y) and PR(y, x) for all pairs of the elite set.

        Solutions join the archive as they are found. The pairs are fixed beforehand, so the result
        is that of merging the intermediate pool IP at the end.
        """
        self.context.phase("path relinking")
        schedule = self.guides.for_paths(strategy, self.context.rng)
        relinked: set[Member] = set()
        applications = 0
        while not relinked or (evolutionary and not relinked.issuperset(self.ES)):
            elite = list(self.ES)
            for a, b in combinations(elite, 2):
                for x, y in () if a in relinked and b in relinked else ((a, b), (b, a)):
                    if self.context.budget.spent():
                        return
                    guides, applications = next(schedule), applications + 1
                    IP = self.PR(x.solution, y.solution, guides)
                    for intermediate in IP:
                        self.offer(intermediate)
                    if IP and improve_every and applications % improve_every == 0:
                        self.local_search(IP[(len(IP) - 1) // 2], strategy, guides)
            relinked.update(elite)

    def PR(self, x: Any, y: Any, guides: Iterator[Guide]) -> list[Any]:
        """Martí et al. 2011, Sec. 4: the solutions on the way from x to y, each by the
        best move.
        """
        path = []
        while moves := list(self.problem.moves_towards(x, y)):
            guide, step = next(guides), None
            values = [guide.value(change) for change, _ in moves]
            while moves and step is None:
                best = values.index(max(values))
                del values[best]
                step = self.problem.apply(x, moves.pop(best)[1], guide)
            if step is None:
                break
            x = step
            path.append(x)
            if self.context.trace:
                self.context.trace.emit(events.INTERMEDIATE, self.problem.objectives(x))
        return path


def restricted_candidate_list(g: list[int], percent: int) -> list[int]:
    """Martí et al. 2011, Sec. 1: the places of the values within `percent` of the best."""
    best = worst = g[0]
    for value in g:
        if value > best:
            best = value
        elif value < worst:
            worst = value
    threshold = best - (best - worst) * percent // 100
    return [i for i in range(len(g)) if g[i] >= threshold]


def grasp(
    problem: GraspProblem,
    p: GraspParameters,
    context: Context,
    own: tuple[str, str] = ("pure-ordered", "ordered-sequential"),
) -> Front:
    """Martí et al. 2011, Sec. 6: a GRASP variant, and with `GraspPrParameters` its PR variant.

    `own` names the pure and the sequential strategy's construction. With relinking, the
    constructions get at most half of a time limit.
    """
    own_construction = {"pure": own[0], "sequential": own[1]}.get(p.strategy, p.strategy)
    relinks = isinstance(p, GraspPrParameters)
    search = Grasp(problem, p, context.with_share(0.5) if relinks else context)
    search.grasp(own_construction if p.construction == "auto" else p.construction)
    if isinstance(p, GraspPrParameters):
        search.context = context
        search.path_relinking(p.strategy, p.improve_every, p.evolutionary)
    return search.front()
