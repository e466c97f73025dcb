"""The chapter on MLK: Algorithms 1 and 2 of Carvalho et al."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import Point
from reference._teaching.fronts.pareto_search import (
    CHAINS,
    FIRST_TOUR,
    SEARCH,
    ParetoSearchLesson,
)
from reference._teaching.fronts.tours import PRIME, lacking, points_of
from reference._teaching.lesson import FEW, after, before, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted, listed, written_sum
from reference.motsp.mlk import MLK, _Search, invert_path
from reference.views._scenes import Map, Plane

_DETAILS = (CHAINS, FIRST_TOUR)
_PATHS_SHOWN = 2  # of the n paths that Start makes of a tour

_PATH = f"s{PRIME}"
_G_NEW = f"G{PRIME}"
_DOMINATED = "The current cycle dominates the new one"
_COVERED = "PS refuses the cycle"

improve_path = _Search.improve_path


class MlkLesson(ParetoSearchLesson):
    """`is_shown` says whether the move that is being tried has got a step."""

    def begin(self) -> None:
        super().begin()
        self.is_shown = False

    @before(MLK.start, "Alg. 1, line 3", _DETAILS)
    def leave_out_the_later_paths(self, at: Moment) -> None:
        if at.place == _PATHS_SHOWN:
            self.end_the_first_chapter()

    @before(MLK.start, "Alg. 1, lines 6-7", _DETAILS)
    def open_the_tour(self, at: Moment) -> None:
        terms = zip(at.z_s, self.costs(at.u, at.v), self.problem.divisors)
        self.show(
            "Opening the tour",
            f"The procedure Start removes the edge {self.edge(at.u, at.v)} from s. That leaves a "
            f"path {_PATH} from {self.name(at.v)} to its last vertex a = {self.name(at.u)}. "
            "Nothing is gained yet, and the set R of restricted vertices is empty.",
            self.priced(self._path(at.path), [(at.u, at.v)], "removed"),
            self._found(at.search),
            sums=[
                f"opened tour, in objective {k}: {written_sum([length, -cost], unit)}"
                for k, (length, cost, unit) in enumerate(terms, 1)
            ],
            values={_PATH: self.route(at.path), "G": self.vector(at.G), "R": "{}"},
            lit=source_of(MLK.start, "Alg. 1, line 3"),
        )

    @before(MLK.start, "search.improve_path(path[::-1]", _DETAILS)
    def turn_the_path(self, at: Moment) -> None:
        self.show(
            "The other end",
            f"With both_ends, the same path is also improved with a = {self.name(at.v)} as its "
            "last vertex.",
            self._path(at.path[::-1]),
            self._found(at.search),
            values={_PATH: self.route(at.path[::-1])},
        )

    @after(improve_path, "if u in R", _DETAILS)
    def pass_a_restricted_vertex(self, at: Moment) -> None:
        if at.taken and self.times("A restricted vertex") < FEW:
            picture = self._path(at.path).line(at.u, at.v, "refused")
            self.show(
                "A restricted vertex",
                f"The edge {self.edge(at.u, at.v)} may not be removed. An earlier move of this "
                f"chain has added an edge at u = {self.name(at.u)}, and has put it into R.",
                picture.label(at.u, "u").label(at.v, "v"),
                self._found(at.self),
                values=self._state(at),
            )

    @after(improve_path, "Alg. 2, line 6", _DETAILS)
    def weigh_a_move(self, at: Moment) -> None:
        gaining = [str(k) for k, gain in enumerate(at.G_new, 1) if gain > 0]
        if not at.taken:
            idea = "A move without gain"
            verdict = "That is positive in no objective, so the move is refused."
            self.is_shown = self.times(idea) < FEW
        else:
            idea = "A move with a gain"
            objectives = "objective" if len(gaining) == 1 else "the objectives"
            verdict = f"That is positive in {objectives} {listed(gaining)}, so the move is tried."
            self.is_shown = self._is_worth_showing(at)
        if self.is_shown:
            lead = f"The move removes {self.edge(at.u, at.v)} and adds {self.edge(at.u, at.a)}."
            self._show_move(
                at, idea, f"{lead} The gain is then {_G_NEW} = {self.vector(at.G_new)}. {verdict}"
            )

    @after(improve_path, "Alg. 2, line 8", _DETAILS)
    def compare_with_the_current_cycle(self, at: Moment) -> None:
        if self.is_shown and not at.taken:
            current = "s" if at.self.prose else f"the cycle of {_PATH} before the move"
            plane = self._found(at.self).dominated([at.z_current])
            plane.dot(at.z_aux, "refused", self.vector(at.z_aux))
            if at.z_current != at.self.z_s:
                plane.label(at.z_current, self.vector(at.z_current))
            self._show_cycle(
                at,
                _DOMINATED,
                f"But {current}, at {self.vector(at.z_current)}, dominates it. So it is dropped.",
                plane.dot(at.z_current, "other", meaning="current cycle"),
            )

    @before(improve_path, "Alg. 2, line 9", _DETAILS)
    @before(improve_path, "Alg. 2, lines 21-23", _DETAILS)
    def offer_the_cycle(self, at: Moment) -> None:
        if not self.is_shown:
            return
        verdict = self.verdict(at.z_aux, points_of(at.self.PS), "PS")
        if at.d >= at.self.alpha:
            idea = "The end of a chain"
            sequel = "The chain ends here in any case."
        elif verdict.is_taken:
            idea = "PS takes the cycle"
            sequel = f"The chain goes on at depth {at.d + 1}, with {self.name(at.u)} in R."
        else:
            idea = _COVERED
            sequel = "So the chain does not go on from this move."
        plane = verdict.plane.dot(at.self.z_s, "current", meaning="s")
        self._show_cycle(at, idea, f"{verdict.sentence} {sequel}", plane)

    @after(improve_path, "self.improve_path(inverted", _DETAILS)
    def backtrack(self, at: Moment) -> None:
        self.show(
            "Backtracking",
            f"The chains that begin with the move at u = {self.name(at.u)} are done. The search "
            f"goes back to the path and the gain that it had at depth {at.d}, and tries the edges "
            "that are left there.",
            self._path(at.path).label(at.u, "u"),
            self._found(at.self),
            values=self._state(at),
        )

    @after(improve_path, "Alg. 2, line 19", _DETAILS)
    def weigh_the_best_move(self, at: Moment) -> None:
        rule = (
            f"At the depth alpha = {at.self.alpha}, only the move that gains most in any one "
            "objective is tried."
        )
        self.is_shown = at.taken
        if at.taken:
            u, v = at.path[at.i], at.path[at.i + 1]
            total = ", counting G," if at.self.prose else ""
            G = at.G if at.self.prose else [0] * len(at.G)
            k = self._gains(G, u, v, at.a).index(at.g)
            terms = [self.costs(u, v)[k], -self.costs(u, at.a)[k]]
            if at.self.prose:
                terms.insert(0, at.G[k])
            self._show_move(
                at,
                "The best move only",
                f"{rule} It removes {self.edge(u, v)} and adds {self.edge(u, at.a)}, which{total} "
                f"gains g = {written_sum(terms, self.problem.divisors[k])} in objective {k + 1}.",
            )
        else:
            gain = "leaves a positive total gain" if at.self.prose else "gains anything"
            caption = f"{rule} Here no move {gain}, so the chain ends."
            picture = self._path(at.path)
            self.show("A dead end", caption, picture, self._found(at.self), values=self._state(at))

    @leaving(MLK.start)
    def end_the_details(self, at: Moment) -> None:
        self.end_the_first_chapter()

    @after(MLK.__call__, "PS = self.start(", SEARCH)
    def present_the_neighbours(self, at: Moment) -> None:
        members, found = points_of(at.NS), points_of(at.PS)
        new = [z for z in found if not any(self.covers(member, z) for member in members)]
        if not found:
            outcome = "So s has no neighbour."
        elif not new:
            outcome = "For each, NS has a member that is as good, so nothing is new."
        else:
            outcome = f"For {len(new)} of them, NS has no member that is as good."
        plane = self.progress(at.NS).dots(
            [z for z in found if z not in new], "refused", "in PS, not new"
        )
        self.show(
            "The set PS",
            f"MLK has opened s at each of its {self.problem.n} edges, and returns "
            f"{counted(len(found), 'cycle')} in PS. {outcome}",
            Map().tour(at.s.solution, meaning="s"),
            self.mark(plane.dots(new, "added", "in PS, new"), at.s.objectives, "current", "s"),
            values={"s": self.route(at.s.solution), "cycles in PS": len(found)},
            lit=source_of(MLK.start, "Alg. 1, line 8"),
        )

    def _is_worth_showing(self, at: Moment) -> bool:
        """Looks ahead, so that a move is left out together with the refusal that follows it."""
        z = self.z(invert_path(at.path, at.i))
        if z != at.z_current and self.covers(at.z_current, z):
            return self.times(_DOMINATED) < FEW
        if any(self.covers(member, z) for member in points_of(at.self.PS)):
            return self.times(_COVERED) < FEW
        return True

    def _gains(self, G: Sequence[int], u: int, v: int, a: int) -> Point:
        return tuple(G_k + x - y for G_k, x, y in zip(G, self.costs(u, v), self.costs(u, a)))

    def _show_move(self, at: Moment, idea: str, caption: str) -> None:
        u, v, a = at.path[at.i], at.path[at.i + 1], at.a
        parts = [at.path[: at.i + 1], at.path[at.i + 1 :]]
        picture = Map().lines(parts, meaning=f"path {_PATH}", arrows=True)
        self.priced(picture, [(u, v)], "removed")
        self.priced(picture, [(u, a)], "added" if at.taken else "refused")
        terms = zip(at.G, self.costs(u, v), self.costs(u, a), self.problem.divisors)
        self.show(
            idea,
            caption,
            picture.label(u, "u").label(v, "v").label(a, "a"),
            self._found(at.self),
            sums=[
                f"{_G_NEW}{k} = G{k} + w{k}(u, v) {MINUS} w{k}(u, a) = "
                + written_sum([G_k, removed, -added], unit)
                for k, (G_k, removed, added, unit) in enumerate(terms, 1)
            ],
            values={**self._state(at), _G_NEW: self.vector(self._gains(at.G, u, v, a))},
        )

    def _show_cycle(self, at: Moment, idea: str, verdict: str, plane: Plane) -> None:
        inverted = invert_path(at.path, at.i)
        closing = at.v, at.first
        picture = Map().path(inverted, meaning="p_aux", arrows=True)
        gains = self._gains(at.G, at.u, at.v, at.a)
        is_unchanged = not lacking(inverted, at.path)  # the move has only opened it elsewhere
        cycle = "the same cycle as before the move," if is_unchanged else "a cycle"
        terms = zip(at.z_start, gains, self.costs(*closing), self.problem.divisors)
        self.show(
            idea,
            f"Joining the ends of the new path p_aux by {self.edge(*closing)} gives {cycle} at "
            f"{self.vector(at.z_aux)}. {verdict}",
            self.priced(picture, [closing], "closing"),
            plane,
            sums=[
                f"z{k} = opened tour {MINUS} {_G_NEW}{k} + closing edge = "
                + written_sum([opened, -gain, cost], unit)
                for k, (opened, gain, cost, unit) in enumerate(terms, 1)
            ],
            values={**self._state(at), _G_NEW: self.vector(gains), "p_aux": self.route(inverted)},
        )

    def _path(self, path: Sequence[int]) -> Map:
        return Map().path(path, meaning=f"path {_PATH}", arrows=True).label(path[-1], "a")

    def _found(self, search: _Search) -> Plane:
        """The cycles of PS so far, and the tour s."""
        return self.mark(self.plane(points_of(search.PS), "PS"), search.z_s, "current", "s")

    def _state(self, at: Moment) -> dict[str, object]:
        R = "{" + self.route(at.R, ", ") + "}"
        return {_PATH: self.route(at.path), "d": at.d, "R": R, "G": self.vector(at.G)}
