"""The Lin-Kernighan heuristic for the GTSP, written once for all four variations.

The idea is that of `simple`. An edge e -> b is removed from the tour T, which leaves the path
P_o = b -> ... -> e. A move breaks the path P at an edge x -> y and joins x to e. Moves follow each
other until the path closes up to a tour T' that is shorter than T, or no longer looks promising.
In the GTSP a move may also choose other vertices within their clusters. How it does so is left to
a variation, which supplies Gain, RearrangePath, CloseUp and ImproveTour.

There are m clusters, and w gives the weight of an edge, a path or a tour. R restricts the x of
earlier moves from being used again. Below the depth alpha the search backtracks over all moves,
and from there on it follows only the best one. We write T_new for T', and name an edge x -> y by
the place i of x in P.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core._recursion import tail_recursive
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
    """The parameters of Algorithm 2. The defaults give the heuristic that the paper calls S2co5."""

    variation: str = parameter("shortest", "how vertices are chosen", choices=list(VARIATIONS))
    alpha: int = parameter(2, "the depth at which backtracking ends", 1, 20)
    acceptance: int = parameter(5, "the rule of Sec. 3.6 for GainIsAcceptable", 1, 5)
    co: bool = parameter(True, "optimise clusters after each improvement; exact always does")
    last_edge: bool = parameter(True, "let closest break the edge whose y is e", first=False)


def gtsp_lk(problem: GTSP, p: GtspLkParameters, context: Context) -> Search[list[int]]:
    """Prepare Algorithm 2. A run starts from the caller's tour, or else from nearest neighbour."""
    Variation = VARIATIONS[p.variation]
    if Variation._needs_symmetry and not problem.symmetric:
        cause = f"the {p.variation} variation needs symmetric weights; Exact takes any"
        raise InputError(f"{cause}: use --set variation=exact")
    G = Instance.of(problem)
    if Variation._needs_w_min:
        G.precalculate_w_min(context.budget)

    def search(T: Path, context: Context) -> Path:
        variation = Variation(G, p.co, context.budget)
        return LK(variation, p, T, context).run()

    return from_nearest_neighbour(G, search)


class LK:
    """One run of Algorithm 2. `T` is the current tour, and `P_o` the path last opened from it."""

    def __init__(self, variation: Basic, p: GtspLkParameters, T: Path, context: Context) -> None:
        self.variation = variation
        self.p = p
        self.context = context
        self.G = variation.G
        self.T = T
        self.P_o = T

    def run(self) -> Path:
        """Karapetyan and Gutin 2011, Alg. 2: improve T until m edges in a row have led nowhere."""
        context = self.context
        m = self.G.m
        place_of_b = -1
        # Alg. 2, line 1: i counts the idle iterations
        i = 0
        # Alg. 2, line 2: go on until every edge of T has been tried in vain
        while i < m and not context.budget.spent():
            # Alg. 2, line 3: select the next edge e -> b, going round and round the tour
            place_of_b = (place_of_b + 1) % m
            e, b = self.T.nodes[place_of_b - 1], self.T.nodes[place_of_b]
            # Alg. 2, line 4: remove the edge, which leaves the path P_o = b -> ... -> e
            b_to_e = self.T.nodes[place_of_b:] + self.T.nodes[:place_of_b]
            self.P_o = Path(b_to_e, self.T.weight - self.G.w[e][b])
            if context.trace:
                context.trace.emit(events.OPEN_PATH, self.P_o.nodes, self.P_o.weight)
            # Alg. 2, line 5: search from P_o, with nothing restricted
            T_new = self.improve_path(self.P_o, 1, [])
            # Alg. 2, line 6: has the search found a shorter tour?
            if T_new.weight < self.T.weight:
                # Alg. 2, line 7: it becomes T, after the variation's ImproveTour
                self.T = self.variation.improve_tour(T_new)
                if context.trace:
                    context.trace.emit(events.IMPROVE_TOUR, self.T.nodes, self.T.weight)
                if context.reaches_target(self.T.weight):
                    break
                # Alg. 2, line 8: every edge deserves another try
                i = 0
            else:
                # Alg. 2, lines 9-10: this iteration was idle
                i += 1
        return self.T

    @tail_recursive(level=lambda self, P, depth, R: depth - self.p.alpha)
    def improve_path(self, P: Path, depth: int, R: list[int]) -> Path:
        """Karapetyan and Gutin 2011, Alg. 2: ImprovePath returns a tour shorter than T, or else T.

        R lists the numbers of the restricted clusters. The recursion may go as deep as there are
        clusters. The decorator only keeps it within Python's recursion limit.
        """
        variation = self.variation
        trace = self.context.trace
        T = self.T
        # Alg. 2, line 11: from the depth alpha on, there is no backtracking
        if depth >= self.p.alpha:
            # Alg. 2, line 12: take only the edge x -> y with the highest Gain
            edges = self._edge_of_highest_gain(P, R)
        else:
            # Alg. 2, lines 13-14: repeat the rest for every edge x -> y
            edges = self._every_edge(P, R)
        for i in edges:
            if self.context.budget.spent():
                break
            x, y = P.nodes[i], P.nodes[i + 1]
            # Alg. 2, line 15: RearrangePath chooses the vertices of the move, and weighs it
            move = variation.rearrange_path(P, i)
            # Alg. 2, line 16: is a path of that weight worth any further effort?
            if self._gain_is_acceptable(P, i, move.weight):
                # Alg. 2, line 17: replace the edge x -> y with x -> e
                P_new = variation.replace_edge(P, i, move)
                if trace:
                    trace.emit(events.REARRANGE, depth, x, y, P_new.nodes, P_new.weight)
                # Alg. 2, line 18: close the path up to a tour
                T_new = self._close_up(P_new)
                # Alg. 2, line 19: if that tour is no shorter than T, the search must go deeper
                if T_new.weight >= T.weight:
                    # Departs: R holds clusters. A variation may replace x with another vertex of
                    # its cluster, which a set of vertices would not restrict.
                    X = self.G.number[x]
                    # Alg. 2, line 20: search on from the new path, with x restricted
                    T_new = self.improve_path(P_new, depth + 1, [*R, X])
                # Alg. 2, line 21: has either of the two given a shorter tour?
                if T_new.weight < T.weight:
                    return T_new  # Alg. 2, line 22: the first shorter tour ends the search
                # Alg. 2, lines 23-24: otherwise P_new is dropped, and the next move starts from P
                # Departs: P is never changed, so it is also restored after an unacceptable gain.
        return T  # Alg. 2, line 25: no move has led to a shorter tour

    def _edge_of_highest_gain(self, P: Path, R: list[int]) -> list[int]:
        """Karapetyan and Gutin 2011, Alg. 2: find the first edge x -> y with the highest Gain.

        Only edges whose x is not restricted count. The place of x is returned in a list, so that
        ImprovePath can treat it like the result of `_every_edge`. The list is empty if there is no
        such edge.
        """
        variation = self.variation
        number = self.G.number
        restricted = set(R)
        best: list[int] = []
        best_gain = 0
        for i in self._places_of_x(P):
            # The first edge is always weighed, and a later one only if it may be better.
            if best and not variation.may_beat(P, i, best_gain):
                continue
            if number[P.nodes[i]] not in restricted:
                gain = variation.gain(P, i)
                if not best or gain > best_gain:
                    best, best_gain = [i], gain
        return best

    def _every_edge(self, P: Path, R: list[int]) -> list[int]:
        """Karapetyan and Gutin 2011, Alg. 2: list the edges x -> y whose x is not restricted.

        Each is given as the place of x. To save time, an edge is left out if line 16 would reject
        even the least weight that its move could give the path. That changes no result.
        """
        edges = []
        for i in self._places_of_x(P):
            least_weight = P.weight - self.variation.gain_at_most(P, i)
            if self._gain_is_acceptable(P, i, least_weight):
                if self.G.number[P.nodes[i]] not in R:
                    edges.append(i)
        return edges

    def _places_of_x(self, P: Path) -> range:
        """Karapetyan and Gutin 2011, Alg. 2: a move may break any edge x -> y of P with x != b."""
        place_of_e = len(P.nodes) - 1
        if self.p.last_edge and self.variation._can_break_last_edge:
            return range(1, place_of_e)
        # Departs: only Closest breaks the last edge, whose y is e. Basic would get the same path
        # back. Shortest's formulas need a vertex r between x and e, and so does Exact's Alg. 3.
        return range(1, place_of_e - 1)

    def _close_up(self, P: Path) -> Path:
        """Return CloseUp(P), or just T if a quick bound shows that CloseUp(P) is no shorter.

        ImprovePath has no use for such a tour, so this saves time and changes no result.
        """
        if self.variation.closing_at_least(P) >= self.T.weight:
            return self.T
        return self.variation.close_up(P)

    def _gain_is_acceptable(self, P: Path, i: int, new_weight: int) -> bool:
        """Apply GainIsAcceptable to a move that breaks P at the place i and gives this weight."""
        # The offset is 0 unless an open path is being solved as a tour. It is then a constant in
        # every tour's weight, which would distort the average edge of rules 2 and 5.
        offset = self.context.offset
        w_P = new_weight - offset
        w_Po = self.P_o.weight - offset
        w_T = self.T.weight - offset
        w_xy = self.variation.removed_weight(P, i)
        return gain_is_acceptable(self.p.acceptance, w_P, w_Po, w_T, w_xy, self.G.m)


def gain_is_acceptable(rule: int, w_P: int, w_Po: int, w_T: int, w_xy: int, m: int) -> bool:
    """Karapetyan and Gutin 2011, Sec. 3.6: GainIsAcceptable says whether to go on from the path P.

    Each rule guesses the weight of the edge that will close P up, and asks whether the tour would
    then be shorter than T. The arguments are w(P) after the move, w(P_o), w(T), w(x -> y) and the
    number of clusters. Rules 2 and 5 are multiplied out, so that they need only integers.
    """
    if rule == 1:
        # Sec. 3.6, rule 1: P must be shorter than the path that the search began with
        return w_P < w_Po
    if rule == 2:
        # Sec. 3.6, rule 2: an average edge closes P, so w(P) + w(T) / m < w(T)
        return m * w_P + w_T < m * w_T
    if rule == 3:
        # Sec. 3.6, rule 3: the closing edge weighs as much as the edge x -> y just removed
        return w_P + w_xy < w_T
    if rule == 4:
        # Sec. 3.6, rule 4: the closing edge weighs nothing
        return w_P < w_T
    # Sec. 3.6, rule 5: half an average edge closes P, so w(P) + w(T) / 2m < w(T)
    return 2 * m * w_P + w_T < 2 * m * w_T
