"""The Lin-Kernighan heuristic for the GTSP, written once for all four variations."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context, Search
from reference.core.errors import InputError
from reference.core.parameters import parameter
from reference.core.problems import GTSP
from reference.gtsp.adaptation import from_nearest_neighbour
from reference.gtsp.exact_variation import Exact
from reference.gtsp.instance import Instance, Path
from reference.gtsp.variations import Basic, Closest, Shortest

VARIATIONS = {"basic": Basic, "closest": Closest, "shortest": Shortest, "exact": Exact}


@dataclass(frozen=True)
class GtspLkParameters:
    variation: str = parameter("shortest", "how vertices are chosen", choices=list(VARIATIONS))
    alpha: int = parameter(2, "the depth at which backtracking ends", 1, 20)
    acceptance: int = parameter(5, "the rule of Sec. 3.6 for GainIsAcceptable", 1, 5)
    co: bool = parameter(True, "optimise clusters after each improvement; exact always does")


def gtsp_lk(problem: GTSP, p: GtspLkParameters, context: Context) -> Search[list[int]]:
    if not problem.symmetric and p.variation != "exact":
        cause = f"the {p.variation} variation needs symmetric weights; Exact takes any"
        raise InputError(f"{cause}: use --set variation=exact")
    G = Instance.of(problem)
    if p.variation != "basic":
        G.precalculate_w_min(context.budget)

    def search(T: Path, context: Context) -> Path:
        return LK(VARIATIONS[p.variation](G, p.co, context.budget), p, T, context).run()

    return from_nearest_neighbour(G, search)


def gain_is_acceptable(rule: int, w_P: int, w_Po: int, w_T: int, w_xy: int, m: int) -> bool:
    """Karapetyan and Gutin 2011, Sec. 3.6: is the rearranged path P worth any further effort?"""
    # Sec. 3.6, rule 1
    if rule == 1:
        return w_P < w_Po
    # Sec. 3.6, rule 2
    if rule == 2:
        return m * w_P + w_T < m * w_T
    # Sec. 3.6, rule 3
    if rule == 3:
        return w_P + w_xy < w_T
    # Sec. 3.6, rule 4
    if rule == 4:
        return w_P < w_T
    # Sec. 3.6, rule 5
    return 2 * m * w_P + w_T < 2 * m * w_T


class LK:
    def __init__(self, variation: Basic, p: GtspLkParameters, T: Path, context: Context) -> None:
        self.variation, self.p, self.context = variation, p, context
        self.G, self.T, self.P_o = variation.G, T, T

    def run(self) -> Path:
        """Karapetyan and Gutin 2011, Alg. 2: b's place in T goes 0, 1, 2, ... round and round."""
        trace, m, j = self.context.trace, self.G.m, 0
        # Alg. 2, line 1
        i = 0
        # Alg. 2, line 2
        while i < m and not self.context.budget.spent():
            # Alg. 2, line 3
            nodes, j = self.T.nodes[j:] + self.T.nodes[:j], (j + 1) % m
            # Alg. 2, line 4
            self.P_o = Path(nodes, self.T.weight - self.G.w[nodes[-1]][nodes[0]])
            if trace:
                trace.emit(events.OPEN_PATH, nodes, self.P_o.weight)
            # Alg. 2, line 5
            T_new = self.improve_path(self.P_o, 1, [])
            # Alg. 2, line 6
            if T_new.weight < self.T.weight:
                # Alg. 2, line 7
                self.T = self.variation.improve_tour(T_new)
                if trace:
                    trace.emit(events.IMPROVE_TOUR, self.T.nodes, self.T.weight)
                # Alg. 2, line 8
                i = m if self.context.reaches_target(self.T.weight) else 0
            else:
                # Alg. 2, lines 9-10
                i += 1
        return self.T

    def improve_path(self, P: Path, depth: int, R: list[int]) -> Path:
        """Karapetyan and Gutin 2011, Alg. 2: a tour shorter than T, or else T."""
        # Departs: R holds clusters. The variations replace x, which would escape a set of vertices.
        variation, T = self.variation, self.T
        while not self.context.budget.spent():
            # Alg. 2, lines 11-14
            for i in self._edges(P, depth, R):
                # Alg. 2, line 15
                move = variation.rearrange_path(P, i)
                # Alg. 2, line 16
                if not self._is_acceptable(P, i, move.weight):
                    continue
                # Alg. 2, line 17
                Q, R_next = variation.replace_edge(P, i, move), [*R, self.G.number[P.nodes[i]]]
                if self.context.trace:
                    x, y = P.nodes[i : i + 2]
                    self.context.trace.emit(events.REARRANGE, depth, x, y, Q.nodes, Q.weight)
                # Alg. 2, line 18
                T_new = variation.close_up(Q) if variation.closing_at_least(Q) < T.weight else T
                # Alg. 2, lines 19-20
                if T_new.weight >= T.weight:
                    if depth >= self.p.alpha:  # nothing is left to try here: loop, do not recurse
                        P, depth, R = Q, depth + 1, R_next
                        break
                    T_new = self.improve_path(Q, depth + 1, R_next)
                # Alg. 2, lines 21-22
                if T_new.weight < T.weight or self.context.budget.spent():
                    return T_new
                # Alg. 2, lines 23-24
                # Departs: P is never changed, so it is also restored after an unacceptable gain.
            else:
                break
        # Alg. 2, line 25
        return T

    def _edges(self, P: Path, depth: int, R: list[int]) -> Iterable[int]:
        """Karapetyan and Gutin 2011, Alg. 2: all places of x, or the first with the best gain."""
        # Departs: y = e is left out, since replacing x -> e by x -> e is no move.
        variation, number, places = self.variation, self.G.number, range(1, len(P.nodes) - 2)
        if depth < self.p.alpha:
            return [
                i
                for i in places
                if self._is_acceptable(P, i, P.weight - variation.gain_at_most(P, i))
                and number[P.nodes[i]] not in R
            ]
        best, best_gain = 0, 0
        for i in places:
            if (not best or variation.may_beat(P, i, best_gain)) and number[P.nodes[i]] not in R:
                gain = variation.gain(P, i)
                if not best or gain > best_gain:
                    best, best_gain = i, gain
        return [best] if best else []

    def _is_acceptable(self, P: Path, i: int, weight: int) -> bool:
        rule, w_xy = self.p.acceptance, self.variation.removed_weight(P, i)
        offset = self.context.offset  # an open path's penalty is no part of an average edge
        w_P, w_Po, w_T = weight - offset, self.P_o.weight - offset, self.T.weight - offset
        return gain_is_acceptable(rule, w_P, w_Po, w_T, w_xy, self.G.m)
