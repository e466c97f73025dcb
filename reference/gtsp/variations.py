"""The Basic, Closest and Shortest variations.

A path is P = b -> ... -> p -> x -> y -> ... -> r -> e, and the edge x -> y is named by x's place i.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.budget import ENDLESS, Budget
from reference.gtsp.cluster_optimization import best_pair, cluster_optimization
from reference.gtsp.instance import Instance, Path

_MOST_PAIRS = 1 << 18


@dataclass
class Rearranged:
    """The result of RearrangePath before any list is copied: its weight, x' and e'."""

    weight: int
    x: int
    e: int


class Basic:
    """Karapetyan and Gutin 2011, Sec. 3.3: no vertex is ever replaced, except by CO."""

    def __init__(self, G: Instance, co: bool, budget: Budget = ENDLESS) -> None:
        self.G, self.w, self.co, self.budget = G, G.w, co, budget
        self._pairs: dict[int, tuple[int, int, int]] = {}

    def _best_pair(self, p: int, x: int, e: int, r: int) -> tuple[int, int, int]:
        """`best_pair` in the clusters of x and e. A deep search asks the same again and again."""
        G = self.G
        key = ((p * G.m + G.number[x]) * G.m + G.number[e]) * len(self.w) + r
        if key not in self._pairs:
            if len(self._pairs) == _MOST_PAIRS:
                self._pairs.clear()
            self._pairs[key] = best_pair(self.w, p, G.cluster[x], G.cluster[e], r)
        return self._pairs[key]

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.3: Gain_B."""
        x, y, e = P.nodes[i], P.nodes[i + 1], P.nodes[-1]
        return self.w[x][y] - self.w[e][x]

    def may_beat(self, P: Path, i: int, gain: int) -> bool:
        """Whether Gain(P, x -> y) is worth calculating, given the best gain so far."""
        return self.gain_at_most(P, i) > gain

    def gain_at_most(self, P: Path, i: int) -> int:
        """A quick bound on the gain, and on what RearrangePath saves. It changes no result."""
        return self.gain(P, i)

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.3: RearrangePath_B."""
        return Rearranged(P.weight - self.gain(P, i), P.nodes[i], P.nodes[-1])

    def replace_edge(self, P: Path, i: int, move: Rearranged) -> Path:
        """b -> ... -> p -> x' -> e' -> r -> ... -> y."""
        nodes = P.nodes[:]
        nodes[i + 1 :] = nodes[:i:-1]
        nodes[i], nodes[i + 1] = move.x, move.e
        return Path(nodes, move.weight)

    def removed_weight(self, P: Path, i: int) -> int:
        return self.w[P.nodes[i]][P.nodes[i + 1]]

    def closing_at_least(self, P: Path) -> int:
        """A quick bound on the weight of CloseUp(P). It changes no result."""
        return P.weight + self.w[P.nodes[-1]][P.nodes[0]]

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.3: CloseUp_B."""
        return Path(P.nodes, P.weight + self.w[P.nodes[-1]][P.nodes[0]])

    def improve_tour(self, T: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.3: ImproveTour is CO in the "co" variations."""
        return cluster_optimization(self.G, T.nodes, self.budget) if self.co else T


class Closest(Basic):
    """Karapetyan and Gutin 2011, Sec. 3.4: x is replaced within its cluster."""

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.4: Gain_C, with the x' closest to e."""
        w, p, x, y, e = self.w, P.nodes[i - 1], P.nodes[i], P.nodes[i + 1], P.nodes[-1]
        closest = self.G.cluster[x][0]
        for other in self.G.cluster[x]:
            if w[e][other] < w[e][closest]:
                closest = other
        return w[p][x] + w[x][y] - w[p][closest] - w[e][closest]

    def gain_at_most(self, P: Path, i: int) -> int:
        w, p, x, y, e = self.w, P.nodes[i - 1], P.nodes[i], P.nodes[i + 1], P.nodes[-1]
        return w[p][x] + w[x][y] - self.G.between(p, x) - self.G.between(e, x)

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.4: RearrangePath_C minimises w(p -> x' -> e)."""
        w, p, x, y, e = self.w, P.nodes[i - 1], P.nodes[i], P.nodes[i + 1], P.nodes[-1]
        added, best, _ = best_pair(w, p, self.G.cluster[x], [e], e)
        return Rearranged(P.weight - w[p][x] - w[x][y] + added, best, e)

    def _inner_weight(self, P: Path) -> int:
        return P.weight - self.w[P.nodes[0]][P.nodes[1]] - self.w[P.nodes[-2]][P.nodes[-1]]

    def closing_at_least(self, P: Path) -> int:
        between, b, p, q, e = self.G.between, P.nodes[0], P.nodes[1], P.nodes[-2], P.nodes[-1]
        return self._inner_weight(P) + between(q, e) + between(e, b) + between(b, p)

    def close_up(self, P: Path) -> Path:
        """Karapetyan and Gutin 2011, Sec. 3.4: CloseUp_C,S minimises w(q -> e' -> b' -> p)."""
        nodes = P.nodes[:]
        added, e, b = self._best_pair(nodes[-2], nodes[-1], nodes[0], nodes[1])
        nodes[-1], nodes[0] = e, b
        return Path(nodes, self._inner_weight(P) + added)


class Shortest(Closest):
    """Karapetyan and Gutin 2011, Sec. 3.4: both x and e are replaced within their clusters."""

    def gain(self, P: Path, i: int) -> int:
        """Karapetyan and Gutin 2011, Sec. 3.4: Gain_S."""
        return P.weight - self.rearrange_path(P, i).weight

    def may_beat(self, P: Path, i: int, gain: int) -> bool:
        """Karapetyan and Gutin 2011, Sec. 3.4: assume no gain above w_min(X, Y) - w_min(X, E)."""
        x, y, e = P.nodes[i], P.nodes[i + 1], P.nodes[-1]
        assumed = self.G.between(x, y) - self.G.between(e, x)
        return assumed > gain and self.gain_at_most(P, i) > gain

    def gain_at_most(self, P: Path, i: int) -> int:
        r, e = P.nodes[-2], P.nodes[-1]
        return Closest.gain_at_most(self, P, i) + self.w[r][e] - self.G.between(e, r)

    def rearrange_path(self, P: Path, i: int) -> Rearranged:
        """Karapetyan and Gutin 2011, Sec. 3.4: RearrangePath_S minimises w(p -> x' -> e' -> r)."""
        w = self.w
        p, x, y, r, e = P.nodes[i - 1], P.nodes[i], P.nodes[i + 1], P.nodes[-2], P.nodes[-1]
        added, best_x, best_e = self._best_pair(p, x, e, r)
        return Rearranged(P.weight - w[p][x] - w[x][y] - w[r][e] + added, best_x, best_e)
