"""The Basic, Closest and Shortest variations of Algorithm 2.

A variation says which vertices a move may exchange for others of their clusters. The path is

    P = b -> ... -> p -> x -> y -> ... -> r -> e,

and a move at the edge x -> y, which we name by the place i of x, turns it into

    b -> ... -> p -> x' -> e' -> r -> ... -> y.

Basic keeps x' = x and e' = e. Closest chooses x' within the cluster of x, and Shortest chooses both
x' and e'. We write x_new and e_new for these. w_min(X, Y) is the weight of the shortest edge from
the cluster X to the cluster Y.

In each class the paper's functions come first. The quick bounds after them, `gain_at_most` and
`closing_at_least`, are ours. They only save work, and change no result. Shortest's `may_beat` does
change results, but that speed-up is the paper's.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.budget import ENDLESS, Budget
from reference.gtsp.cluster_optimization import best_pair, cluster_optimization
from reference.gtsp.instance import Instance, Path

_MOST_PAIRS = 2**18  # the answers of `best_pair` that are remembered, before all are forgotten


@dataclass
class Rearranged:
    """A move that RearrangePath has chosen: the weight of the new path, and its x' and e'.

    Most moves are not acceptable, so the new path is built only later, by `replace_edge`.
    """

    weight: int
    x: int
    e: int


class Basic:
    """Karapetyan and Gutin 2011, Sec. 3.3: the Basic variation, whose moves keep all vertices.

    With `co`, every improved tour gets cluster optimisation.
    """

    _needs_symmetry = True  # a reversed part of the path is taken to keep its weight
    _needs_w_min = False
    _can_break_last_edge = False  # whether there is a move at the edge x -> y with y = e

    def __init__(self, G: Instance, co: bool, budget: Budget = ENDLESS) -> None:
        self.G = G
        self.w = G.w
        self.co = co
        self.budget = budget

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.3: Gain_B is w(x -> y) - w(e -> x)."""
        x, y = P.nodes[i], P.nodes[i + 1]
        e = P.nodes[-1]
        return self.w[x][y] - self.w[e][x]

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.3: RearrangePath_B joins x to e, and keeps both."""
        x = P.nodes[i]
        e = P.nodes[-1]
        return Rearranged(P.weight - self.gain(P, i), x, e)

    def replace_edge(self, P: Path, i: int, move: Rearranged) -> Path:
        """Build the path b -> ... -> p -> x' -> e' -> r -> ... -> y. P stays as it is."""
        nodes = P.nodes[:]
        nodes[i + 1 :] = nodes[:i:-1]  # y -> ... -> e is turned round
        nodes[i], nodes[i + 1] = move.x, move.e  # x' and e' take the places of x and e
        return Path(nodes, move.weight)

    def removed_weight(self, P: Path, i: int) -> int:
        """Return w(x -> y), which rule 3 of GainIsAcceptable asks for."""
        x, y = P.nodes[i], P.nodes[i + 1]
        return self.w[x][y]

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.3: CloseUp_B adds the edge e -> b."""
        b, e = P.nodes[0], P.nodes[-1]
        return Path(P.nodes, P.weight + self.w[e][b])

    def improve_tour(self, T: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.3: ImproveTour is CO with `co`, and else trivial."""
        if self.co:
            return cluster_optimization(self.G, T.nodes, self.budget)
        return T

    def may_beat(self, P: Path, i: int, gain: int) -> bool:
        """Say whether the Gain of x -> y is worth calculating, given the best gain so far."""
        return self.gain_at_most(P, i) > gain

    def gain_at_most(self, P: Path, i: int) -> int:
        """Return a quick upper bound on the Gain, and on the weight that RearrangePath saves."""
        return self.gain(P, i)

    def closing_at_least(self, P: Path) -> int:
        """Return a quick lower bound on the weight of CloseUp(P)."""
        b, e = P.nodes[0], P.nodes[-1]
        return P.weight + self.w[e][b]


class Closest(Basic):
    """Karapetyan and Gutin 2011, Sec. 3.4: the Closest variation, whose moves choose x anew."""

    _needs_w_min = True
    _can_break_last_edge = True  # that move keeps the order of the clusters, but chooses x anew

    def __init__(self, G: Instance, co: bool, budget: Budget = ENDLESS) -> None:
        super().__init__(G, co, budget)
        self._pairs: dict[int, tuple[int, int, int]] = {}  # the answers of `_best_pair` so far

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.4: Gain_C is w(p -> x -> y) - w(p -> x' -> e).

        Here x' is the vertex of x's cluster that is closest to e, and the earliest such on ties.
        """
        w = self.w
        p, x, y = P.nodes[i - 1], P.nodes[i], P.nodes[i + 1]
        e = P.nodes[-1]
        x_new = self.G.cluster[x][0]
        for v in self.G.cluster[x]:
            if w[e][v] < w[e][x_new]:
                x_new = v
        removed = w[p][x] + w[x][y]
        added = w[p][x_new] + w[e][x_new]
        return removed - added

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.4: RearrangePath_C minimises w(p -> x' -> e).

        So its x' may be a better one than the x' that Gain_C counted on.
        """
        w = self.w
        p, x, y = P.nodes[i - 1], P.nodes[i], P.nodes[i + 1]
        e = P.nodes[-1]
        x_new = self.G.cluster[x][0]
        for v in self.G.cluster[x]:
            if w[p][v] + w[v][e] < w[p][x_new] + w[x_new][e]:
                x_new = v
        removed = w[p][x] + w[x][y]
        added = w[p][x_new] + w[x_new][e]
        return Rearranged(P.weight - removed + added, x_new, e)

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.4: CloseUp_C,S minimises w(q -> e' -> b' -> p).

        In this one formula the paper writes the path as b -> p -> ... -> q -> e.
        """
        b, p = P.nodes[0], P.nodes[1]
        q, e = P.nodes[-2], P.nodes[-1]
        removed = self.w[b][p] + self.w[q][e]
        added, e_new, b_new = self._best_pair(q, e, b, p)
        nodes = P.nodes[:]
        nodes[0], nodes[-1] = b_new, e_new
        return Path(nodes, P.weight - removed + added)

    def gain_at_most(self, P: Path, i: int) -> int:
        """Bound the gain, by giving each new edge the weight w_min of its two clusters."""
        p, x, y = P.nodes[i - 1], P.nodes[i], P.nodes[i + 1]
        e = P.nodes[-1]
        removed = self.w[p][x] + self.w[x][y]
        least_added = self.G.between(p, x) + self.G.between(e, x)
        return removed - least_added

    def closing_at_least(self, P: Path) -> int:
        """Bound CloseUp(P), by giving each new edge the weight w_min of its two clusters."""
        b, p = P.nodes[0], P.nodes[1]
        q, e = P.nodes[-2], P.nodes[-1]
        removed = self.w[b][p] + self.w[q][e]
        least_added = self.G.between(q, e) + self.G.between(e, b) + self.G.between(b, p)
        return P.weight - removed + least_added

    def _best_pair(self, p: int, x: int, e: int, r: int) -> tuple[int, int, int]:
        """Return the least w(p -> x' -> e' -> r), with x' and e' from the clusters of x and e.

        That weight is followed by x' and e'. A deep search asks the same question again and again,
        so the answers are remembered.
        """
        G = self.G
        # The key is one number with the digits p, X, E and r, which is found faster than a tuple.
        key = p
        key = key * G.m + G.number[x]
        key = key * G.m + G.number[e]
        key = key * len(self.w) + r
        if key not in self._pairs:
            if len(self._pairs) == _MOST_PAIRS:
                self._pairs.clear()
            self._pairs[key] = best_pair(self.w, p, G.cluster[x], G.cluster[e], r)
        return self._pairs[key]


class Shortest(Closest):
    """Karapetyan and Gutin 2011, Sec. 3.4: the Shortest variation, whose moves choose x and e."""

    _can_break_last_edge = False

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.4: Gain_S is the weight that RearrangePath_S saves."""
        return P.weight - self.rearrange_path(P, i).weight

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.4: RearrangePath_S minimises w(p -> x' -> e' -> r)."""
        w = self.w
        p, x, y = P.nodes[i - 1], P.nodes[i], P.nodes[i + 1]
        r, e = P.nodes[-2], P.nodes[-1]
        removed = w[p][x] + w[x][y] + w[r][e]
        added, x_new, e_new = self._best_pair(p, x, e, r)
        return Rearranged(P.weight - removed + added, x_new, e_new)

    def may_beat(self, P: Path, i: int, gain: int) -> bool:
        """Karapetyan and Gutin 2011, Sec. 3.4: assume no Gain above w_min(X, Y) - w_min(X, E).

        X, Y and E are the clusters of x, y and e. This is the paper's own speed-up. It is a guess
        and no true bound, so it may pass over the best edge.
        """
        x, y = P.nodes[i], P.nodes[i + 1]
        e = P.nodes[-1]
        assumed_gain = self.G.between(x, y) - self.G.between(e, x)
        return assumed_gain > gain and self.gain_at_most(P, i) > gain

    def gain_at_most(self, P: Path, i: int) -> int:
        """Bound the gain as Closest does, and add the most that e' -> r can save on r -> e."""
        r, e = P.nodes[-2], P.nodes[-1]
        most_saved_at_e = self.w[r][e] - self.G.between(e, r)
        return Closest.gain_at_most(self, P, i) + most_saved_at_e
