"""Multi-objective GRASP with path relinking, for any problem that follows `GraspProblem`.

GRASP builds many solutions and improves each by local search. A construction grows a partial
solution x. C holds the elements that can still be added, and the greedy function g(c) says how
good an element c is. The restricted candidate list RCL holds the good ones, and the next element
is drawn from it, so that constructions differ. With several objectives f_1 to f_k there is no one
best solution: the elite set ES keeps every solution that no other dominates.

Path relinking then looks between the elite solutions. PR(x, y) turns x into y step by step, and
the solutions on that path P may join ES too. `guidance` says which objective each step follows.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, cycle, islice
from typing import Any

from reference.core import events
from reference.core.context import Context, Front
from reference.grasp.guidance import _CONSTRUCTIONS, _STRATEGIES, Guides
from reference.grasp.parameters import GraspParameters as GraspParameters
from reference.grasp.parameters import GraspPrParameters as GraspPrParameters
from reference.grasp.protocol import GraspProblem, Guide, Values
from reference.pareto.archive import Member
from reference.pareto.nd_tree import new_archive

# When relinking follows, GRASP gets at most this share of a time limit.
_GRASP_SHARE = 0.5

# A problem's moves may be any values, None included, so no move at all has a value of its own.
_NO_MOVE = object()


def strategy_of(construction: str) -> str:
    """The strategy that a construction belongs to: "pure", "sequential" or "weighted"."""
    return _CONSTRUCTIONS[construction].strategy


class Grasp:
    """One run of the method, with its elite set `ES`.

    An archive minimises, so `ES` holds each maximised objective with its sign changed.
    """

    def __init__(self, problem: GraspProblem, p: GraspParameters, context: Context) -> None:
        self.problem = problem
        self.p = p
        self.context = context
        self.guides = Guides(problem, p.weight_steps, p.weights)
        self.ES = new_archive(len(problem.maximise))  # Fig. 1, line 1: no solution is known yet

    def grasp(self, construction: str) -> None:
        """Martí et al. 2011, Fig. 1: construct a solution and improve it, again and again.

        The figure has one objective, and compares only the local optimum with the best solution.
        With several, Sec. 3 has every solution visited compared, so the others are offered too.
        """
        self.context.phase("GRASP")
        schedule = self.guides.for_constructions(construction, self.context.rng)
        # Fig. 1, line 2: go on until the given number of iterations is done
        for guides in islice(schedule, self.p.iterations):
            x = self.construct(guides)  # lines 3 to 14 are marked there
            if self.p.local_search:
                self.offer(x)  # the first of the solutions that the search visits
                # Fig. 1, line 15: improve x by the local search that suits its construction
                x = self.local_search(x, strategy_of(construction), guides)
            # Fig. 1, lines 16-18: keep x unless a known solution is as good, and drop what it beats
            self.offer(x)
            # Fig. 1, line 19: begin the next iteration, unless the time is up
            if self.context.budget.spent():
                break

    def construct(self, guides: Iterator[Guide]) -> Any:
        """Martí et al. 2011, Fig. 1: a greedy randomized construction, guided as in Sec. 2.

        A value of g is good if it is within a share of g's range from the best. That share is
        drawn once for each construction, from 0 to `rcl` percent.
        """
        problem = self.problem
        rng = self.context.rng
        trace = self.context.trace
        percent = rng.between(0, self.p.rcl)
        # Fig. 1, line 3: begin with no elements
        x = problem.empty()
        # Fig. 1, line 4: find the candidates C, and their values g_j(c) for each objective j
        C, columns = problem.candidates(x)
        # Fig. 1, line 5: go on while some element can be added
        while C and not self.context.budget.spent():
            # Fig. 1, line 6: value each candidate by the greedy function of this step
            guide = next(guides)
            g = guide.values(columns)
            # Fig. 1, line 7: keep the candidates with a good value, by their places in C
            RCL = restricted_candidate_list(g, percent)
            # Fig. 1, line 8: draw one of them
            c = C[rng.choice(RCL)]
            if trace:
                trace.emit(events.SELECT, c, guide.weights)
            # Fig. 1, line 9: add it to x
            x = problem.add(x, c)
            # Fig. 1, lines 10-11: find the candidates that are left, and go round again
            C, columns = problem.candidates(x)
        # Fig. 1, lines 12-14: make x feasible, if it is not
        x = problem.repair(x)
        if trace:
            trace.emit(events.CONSTRUCTED, problem.objectives(x))
        return x

    def offer(self, x: Any) -> Member | None:
        """Martí et al. 2011, Sec. 3: check whether a visited solution belongs in the elite set.

        Returns its new member, or None if a member is as good in every objective. With one
        objective, the elite set holds only the best solution x*.
        """
        member = self.ES.update(self._minimised(self.problem.objectives(x)), x)
        if member:
            self.context.report("points", len(self.ES))
        return member

    def _minimised(self, f: Values) -> tuple[int, ...]:
        """These values of the objectives as `ES` holds them, signed so that less is better."""
        return tuple([-guide.value(f) for guide in self.guides.pure])

    def front(self) -> Front:
        """The elite solutions, each after its objectives with their natural signs."""
        solutions = [member.solution for member in self.ES]
        # Fig. 1, line 20: return the best that was found
        return [(tuple(self.problem.objectives(x)), x) for x in solutions]

    def local_search(self, x: Any, strategy: str, guides: Iterator[Guide]) -> Any:
        """Martí et al. 2011, Sec. 3: the pure, sequential-combined or weighted-combined search.

        The pure and the weighted search improve the function that guided the construction, even if
        some objective gets worse. The sequential search consists of their post-processing alone.
        """
        if _STRATEGIES[strategy].may_deteriorate:
            x = self._improve_guiding_function(x, guides)
        return self.improve_each_objective(x)

    def _improve_guiding_function(self, x: Any, guides: Iterator[Guide]) -> Any:
        """Martí et al. 2011, Sec. 3: make best moves until the guiding f cannot be improved.

        All moves have the same guide, unless the weights change at each step.
        """
        earlier: list[Values] = []  # the objectives of the solutions that the search has left
        while True:
            guide = next(guides)
            y = self._best_neighbour(x, guide, may_deteriorate=True)
            if y is None:
                return x
            # Departs: changing weights can undo each other's moves again and again. So the search
            # also ends at a solution that is no better, by its own weights, than an earlier one.
            f_y = guide.value(self.problem.objectives(y))
            if any(guide.value(f) >= f_y for f in earlier):
                return y
            earlier.append(self.problem.objectives(x))
            x = y

    def improve_each_objective(self, x: Any) -> Any:
        """Martí et al. 2011, Sec. 3: the sequential search, which is also the post-processing.

        The objectives take turns. Each makes its best move among those that harm no other, and the
        search ends when all k in a row have found none.
        """
        k = len(self.guides.pure)
        turns = cycle(self.guides.pure)
        failures = 0
        while failures < k:
            y = self._best_neighbour(x, next(turns), may_deteriorate=False)
            if y is None:
                failures += 1
            else:
                x = y
                failures = 0
        return x

    def _best_neighbour(self, x: Any, guide: Guide, may_deteriorate: bool) -> Any:
        """Martí et al. 2011, Sec. 3: visit the best solution in N(x), if it is better than x.

        Returns that solution, or None.
        """
        if self.context.budget.spent():
            return None
        if self.p.offer_neighbours:
            self._offer_neighbours(x, guide)
        move = self._best_move(x, guide, may_deteriorate)
        if move is _NO_MOVE:
            return None
        y = self.problem.apply(x, move, guide)
        if y is None or not self._is_better(y, x, guide, may_deteriorate):
            return None
        self.offer(y)
        if self.context.trace:
            self.context.trace.emit(events.LOCAL_MOVE, self.problem.objectives(y))
        return y

    def _best_move(self, x: Any, guide: Guide, may_deteriorate: bool) -> Any:
        """Martí et al. 2011, Sec. 3: the first of the moves that gain most, if any move gains."""
        best_move = _NO_MOVE
        best_gain = 0
        for change, move in self.problem.moves(x):
            gain = guide.value(change)
            if gain > best_gain and (may_deteriorate or self._harms_none(change)):
                best_move = move
                best_gain = gain
        return best_move

    def _offer_neighbours(self, x: Any, guide: Guide) -> None:
        """Martí et al. 2011, Sec. 3: "every solution visited", read as all of N(x).

        A neighbour is built only if the objectives that its move promises would join the elite set.
        """
        f = self.problem.objectives(x)
        for change, move in self.problem.moves(x):
            promised = [f[j] + change[j] for j in range(len(f))]
            if not self.ES.covers(self._minimised(promised)):
                y = self.problem.apply(x, move, guide)
                if y is not None:
                    self.offer(y)

    def _harms_none(self, change: Values) -> bool:
        """Whether this change to the objectives makes none of them worse."""
        return all(guide.value(change) >= 0 for guide in self.guides.pure)

    def _is_better(self, y: Any, x: Any, guide: Guide, may_deteriorate: bool) -> bool:
        """Whether the step from x to y really is an improvement.

        A problem's `apply` may do more than the move promised. This check keeps the search finite.
        """
        before = self.problem.objectives(x)
        after = self.problem.objectives(y)
        change = [new - old for new, old in zip(after, before)]
        return guide.value(change) > 0 and (may_deteriorate or self._harms_none(change))

    def path_relinking(
        self,
        strategy: str,
        improve_every: int,
        evolutionary: bool,
        improve_pairs: bool = True,
        skip_old_pairs: bool = True,
    ) -> None:
        """Martí et al. 2011, Sec. 4: PR(x, y) and PR(y, x) for all pairs of the elite set.

        That is one round. Evolutionary relinking goes on with further rounds, as long as each
        brings new members. The arguments are the `GraspPrParameters` of the same names.
        """
        self.context.phase("path relinking")
        schedule = self.guides.for_paths(strategy, self.context.rng)
        relinked: set[Member] = set()  # the members that have been in a round
        paths = 0
        while True:
            elite = list(self.ES)
            for x, y in _pairs_to_relink(elite, relinked, skip_old_pairs):
                if self.context.budget.spent():
                    return
                guides = next(schedule)
                P = self.PR(x, y, guides)
                paths += 1
                # Departs: there is no intermediate pool IP to merge with ES at the end. Offering at
                # once gives the same points, since the round's pairs come from the copy `elite`.
                for intermediate in P:
                    self.offer(intermediate)
                if P and _is_turn_to_improve(paths, improve_every, improve_pairs):
                    middle = P[(len(P) - 1) // 2]
                    self.local_search(middle, strategy, guides)
            relinked.update(elite)
            has_new_members = not relinked.issuperset(self.ES)
            if not (evolutionary and has_new_members):
                return

    def PR(self, x: Any, y: Any, guides: Iterator[Guide]) -> list[Any]:
        """Martí et al. 2011, Sec. 4: the path from the initiating x towards the guiding y.

        Returns p_1, p_2 and so on, without p_0 = x. Each is made from the one before by the best
        move that brings in an element of y. The path ends when no such move is left, so its last
        solution usually has all the elements of y.
        """
        P = []
        p_k = x
        while moves := list(self.problem.moves_towards(p_k, y)):
            p_k = self._best_step(p_k, moves, next(guides))
            if p_k is None:
                break
            P.append(p_k)
            if self.context.trace:
                self.context.trace.emit(events.INTERMEDIATE, self.problem.objectives(p_k))
        return P

    def _best_step(self, x: Any, moves: list[tuple[Values, Any]], guide: Guide) -> Any:
        """Martí et al. 2011, Sec. 4: make the best of the moves, even if it makes x worse.

        A move that proves infeasible is taken off the list, and the next best is tried. Returns
        None if all are infeasible. Of equally good moves, the first is tried first.
        """
        gains = [guide.value(change) for change, _ in moves]
        while moves:
            best = gains.index(max(gains))
            del gains[best]
            _, move = moves.pop(best)
            step = self.problem.apply(x, move, guide)
            if step is not None:
                return step
        return None


def _pairs_to_relink(
    elite: list[Member], relinked: set[Member], skip_old_pairs: bool
) -> Iterator[tuple[Any, Any]]:
    """Martí et al. 2011, Sec. 4: each pair of elite solutions, in one direction and then back."""
    for a, b in combinations(elite, 2):
        # Departs: by default a round skips the pairs that an earlier one has had. Relinking them
        # again takes long and finds little.
        if skip_old_pairs and a in relinked and b in relinked:
            continue
        yield a.solution, b.solution
        yield b.solution, a.solution


def _is_turn_to_improve(path: int, improve_every: int, improve_pairs: bool) -> bool:
    """Martí et al. 2011, Sec. 4: whether the path with this number, from 1, gets a local search.

    Paths 1 and 2 belong to pair 1, and so on. If single paths are counted, an even `improve_every`
    picks only the second of a pair, PR(y, x).
    """
    pair = (path + 1) // 2
    number = pair if improve_pairs else path
    return improve_every > 0 and number % improve_every == 0


def restricted_candidate_list(g: list[int], percent: int) -> list[int]:
    """Martí et al. 2011, Sec. 1: the places in g of the values that are good.

    A good value falls short of the highest by at most `percent` of the range of all values. So 0
    makes a greedy construction, and 100 a random one.
    """
    best = worst = g[0]
    for value in g:  # under PyPy, one loop is quicker than max(g) and min(g)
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
    form: type[Grasp] = Grasp,
) -> Front:
    """Martí et al. 2011, Sec. 6: a GRASP variant, and with `GraspPrParameters` its PR variant.

    The pure and the sequential strategy have two constructions each, and the paper chooses between
    them for each problem. `own` names this problem's pure and its sequential construction.
    `form` is `Grasp` itself, or a tuned twin of it.
    """
    construction = p.construction
    if construction == "auto":
        pure, sequential = own
        by_strategy = {"pure": pure, "sequential": sequential, "weighted": "weighted"}
        construction = by_strategy[p.strategy]
    if isinstance(p, GraspPrParameters):
        search = form(problem, p, context.with_share(_GRASP_SHARE))
        search.grasp(construction)
        search.context = context  # the relinking has all the time that is left
        search.path_relinking(
            p.strategy, p.improve_every, p.evolutionary, p.improve_pairs, p.skip_old_pairs
        )
    else:
        search = form(problem, p, context)
        search.grasp(construction)
    return search.front()
