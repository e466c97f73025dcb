"""MLK, the multi-objective Lin-Kernighan neighbourhood.

Removing an edge from the cycle s leaves a path s', whose last vertex is a. A move removes an edge
(u, v) of that path and adds (u, a), which inverts the part from v to a. Joining the two ends gives
a cycle again. Lin and Kernighan chain such moves while their total gain is positive. MLK keeps one
total for each of the p objectives, goes on while any of them is positive, and returns many cycles.

    G       for each objective, the gain of the moves so far; G' includes the move being tried
    d       the depth of the recursion, from 1
    alpha   the depth at which only the one best move is tried, and the recursion ends
    R       the restricted vertices: those that were u in an earlier move of the chain
    PS      the cycles found so far, of which none dominates another

The code writes `path` for s', and k for an objective, because i is the place of u in the path.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context
from reference.motsp.instance import Instance
from reference.pareto.archive import Archive, Member, Objectives
from reference.pareto.dominance import dominates
from reference.pareto.nd_tree import new_archive


@dataclass(frozen=True)
class MLK:
    """The neighbourhood for Pareto local search. The defaults give the printed algorithm.

    With `both_ends`, each path is also improved from its other end. With `prose`, lines 8, 18 and
    19 of Algorithm 2 do what the paper's text says of them, which is not what is printed.
    """

    alpha: int = 2
    both_ends: bool = False
    prose: bool = False

    def __call__(
        self, instance: Instance, s: Member, NS: Archive, context: Context
    ) -> Iterator[tuple[Objectives, Sequence[int]]]:
        """The neighbours of s: the cycles that Start finds, each as its objectives and its tour.

        They come in ascending order of their objectives. Those that NS covers are left out, since
        NS would refuse them.
        """
        PS = self.start(instance, list(s.solution), context)
        for member in PS:
            if not NS.covers(member.objectives):
                path, i = member.solution
                yield member.objectives, invert_path(path, i)

    def start(self, instance: Instance, s: list[int], context: Context) -> Archive:
        """Carvalho et al. 2018, Alg. 1: Start, which returns the set PS for the cycle s.

        Most cycles of PS are dominated before anyone needs their tours. So PS holds a cycle as a
        pair (path, i), from which `invert_path(path, i)` builds the tour.
        """
        z_s = instance.z(s)
        PS = new_archive(instance.p)  # Alg. 1, line 1: no cycle has been found yet
        search = _Search(self, instance, z_s, PS, context)
        # Alg. 1, line 2: take each edge (u, v) of s, beginning with the one that closes it
        for place in range(len(s)):
            if context.budget.spent():
                break
            u, v = s[place - 1], s[place]
            # Alg. 1, line 3: without that edge, s is a path from v to u
            path = s[place:] + s[:place]
            z_start = [z - w[u][v] for z, w in zip(z_s, instance.w)]
            G = [0] * instance.p  # Alg. 1, line 4: nothing is gained yet
            R: list[int] = []  # Alg. 1, line 5: no vertex is restricted yet
            # Alg. 1, lines 6-7: collect the cycles that this path leads to
            search.improve_path(path, z_start, 1, R, G)
            if self.both_ends:
                search.improve_path(path[::-1], z_start, 1, R, G)
        return PS  # Alg. 1, line 8: these are the neighbours of s


def invert_path(path: list[int], i: int) -> list[int]:
    """Carvalho et al. 2018, Sec. 3: invertPath(v, a), for the edge (u, v) with u at place i."""
    up_to_u = path[: i + 1]
    from_a_back_to_v = path[:i:-1]
    return up_to_u + from_a_back_to_v


class _Search:
    """ImprovePath, with the arguments that stay the same in all its calls for one cycle s."""

    def __init__(
        self, mlk: MLK, instance: Instance, z_s: Objectives, PS: Archive, context: Context
    ) -> None:
        self.alpha = mlk.alpha
        self.prose = mlk.prose
        self.w = instance.w
        self.p = instance.p
        self.z_s = z_s
        self.PS = PS
        self.context = context

    def improve_path(
        self, path: list[int], z_start: list[int], d: int, R: list[int], G: Sequence[int]
    ) -> None:
        """Carvalho et al. 2018, Alg. 2: ImprovePath, which adds to PS the cycles that it finds.

        `z_start` holds the lengths of the path that Start made, so this path's are z_start - G.
        The last edge of the path is never (u, v): there v is a, and the move changes nothing.
        """
        trace = self.context.trace
        first = path[0]
        if d < self.alpha:  # Alg. 2, line 1: until the depth reaches its limit, try every move
            # Line 8 compares with s'.cycle(), where the text has s.
            if self.prose:
                z_current = self.z_s
            else:
                z_current = self._cycle(z_start, G, first, path[-1])
            # Alg. 2, line 2: take each edge (u, v) of the path whose u is not restricted
            for i in range(len(path) - 2):
                u, v = path[i], path[i + 1]
                if u in R:
                    continue
                a = path[-1]  # Alg. 2, line 3: a is the last vertex
                # Alg. 2, lines 4-5: in each objective, add the gain of (u, a) for (u, v)
                # Departs: all of G' is computed first, and the move is tried once. As printed, it
                # is tried for each objective, and recurses with G' half updated.
                G_new = self._gains(G, u, v, a)
                if _any_positive(G_new):  # Alg. 2, line 6: some objective must have gained
                    # Alg. 2, line 7: p_aux is the path inverted after place i, and ends at v
                    p_aux = (path, i)  # it is not built yet
                    z_aux = self._cycle(z_start, G_new, first, v)
                    # Alg. 2, line 8: the current cycle must not dominate the new one
                    if not dominates(z_current, z_aux):
                        # Alg. 2, line 9: offer the new cycle to PS
                        if self.PS.update(z_aux, p_aux):
                            if trace:
                                trace.emit(events.MLK_INSERT, d, u, v, z_aux)
                            # Alg. 2, lines 10-15: go on from p_aux, with u restricted
                            # Departs: the printed call leaves out the arguments p and PS.
                            if not self.context.budget.spent():
                                inverted = invert_path(path, i)
                                self.improve_path(inverted, z_start, d + 1, [*R, u], G_new)
        else:  # Alg. 2, line 16: at the limit, try only the best move
            a = path[-1]  # Alg. 2, line 17: a is the last vertex
            # Alg. 2, line 18: find the edge (u, v) with the highest gain g in any objective
            i, g = self._best_edge(path, a, G)
            if g > 0:  # Alg. 2, line 19: that gain must be positive
                # Alg. 2, line 20: p_aux is the path inverted after place i, and ends at v
                u, v = path[i], path[i + 1]
                p_aux = (path, i)
                z_aux = self._cycle(z_start, self._gains(G, u, v, a), first, v)
                # Alg. 2, lines 21-23: offer the new cycle to PS
                if self.PS.update(z_aux, p_aux):
                    if trace:
                        trace.emit(events.MLK_LAST, u, v, z_aux)

    def _gains(self, G: Sequence[int], u: int, v: int, a: int) -> Sequence[int]:
        """G', the total gains once (u, a) has replaced (u, v)."""
        w = self.w
        if self.p == 2:  # the usual case is much faster without a loop
            return G[0] + w[0][u][v] - w[0][a][u], G[1] + w[1][u][v] - w[1][a][u]
        return [G[k] + w[k][u][v] - w[k][a][u] for k in range(self.p)]

    def _cycle(self, z_start: list[int], G: Sequence[int], first: int, last: int) -> Objectives:
        """Carvalho et al. 2018, Sec. 3: the objectives of cycle(), which joins a path's ends.

        The path has the lengths z_start - G, and the edge (first, last) is added to them.
        """
        w = self.w
        if self.p == 2:  # the usual case is much faster without a loop
            return z_start[0] - G[0] + w[0][first][last], z_start[1] - G[1] + w[1][first][last]
        return tuple([z_start[k] - G[k] + w[k][first][last] for k in range(self.p)])

    def _best_edge(self, path: list[int], a: int, G: Sequence[int]) -> tuple[int, int]:
        """Line 18: find the edge (u, v) whose move gains the most in any one objective.

        Returns the place of u and the gain, which is 0 if no move has a positive one.

        Ties go to the first objective, and then to the first place. As printed, R plays no part,
        and a gain is that of the one move. With `prose`, it includes G.
        """
        best_place = 0
        best_gain = 0
        for w, G_k in zip(self.w, G):
            gained_before = G_k if self.prose else 0
            w_a = w[a]
            for i in range(len(path) - 2):
                u, v = path[i], path[i + 1]
                gain = gained_before + w[u][v] - w_a[u]
                if gain > best_gain:
                    best_place, best_gain = i, gain
        return best_place, best_gain


def _any_positive(G: Sequence[int]) -> bool:
    """Whether G_k > 0 for some objective k."""
    if len(G) == 2:  # the usual case is much faster without a loop
        return G[0] > 0 or G[1] > 0
    for G_k in G:
        if G_k > 0:
            return True
    return False
