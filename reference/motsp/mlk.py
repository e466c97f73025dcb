"""MLK, the multi-objective Lin-Kernighan neighbourhood."""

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
    """The neighbourhood for PLS. `both_ends` and `prose` are off in the printed algorithm."""

    alpha: int = 2
    both_ends: bool = False
    prose: bool = False

    def __call__(
        self, instance: Instance, s: Member, NS: Archive, context: Context
    ) -> Iterator[tuple[Objectives, Sequence[int]]]:
        for member in self.start(instance, list(s.solution), context):
            if not NS.covers(member.objectives):
                yield member.objectives, invert_path(*member.solution)

    def start(self, instance: Instance, s: list[int], context: Context) -> Archive:
        """Carvalho et al. 2018, Alg. 1: PS. Its solutions are the arguments of `invert_path`."""
        # Alg. 1, line 1
        search = _Search(self, instance, instance.z(s), context)
        # Alg. 1, line 2
        for place in range(len(s)):
            if context.budget.spent():
                break
            # Alg. 1, line 3
            path = s[place:] + s[:place]
            z_path = [z - w[path[-1]][path[0]] for z, w in zip(search.z_s, instance.w)]
            for directed in (path, path[::-1])[: 1 + self.both_ends]:
                # Alg. 1, lines 4-7
                search.improve_path(directed, z_path, 1, [], [0] * instance.p)
        # Alg. 1, line 8
        return search.PS


def invert_path(path: list[int], i: int) -> list[int]:
    """Carvalho et al. 2018, Sec. 3: invertPath(v, a), for the edge (u, v) with u at place i."""
    return path[: i + 1] + path[:i:-1]


class _Search:
    def __init__(self, mlk: MLK, instance: Instance, z_s: Objectives, context: Context) -> None:
        self.mlk, self.w, self.z_s, self.context = mlk, instance.w, z_s, context
        self.PS = new_archive(instance.p)

    def improve_path(
        self, path: list[int], z_o: list[int], d: int, R: list[int], G: list[int]
    ) -> None:
        """Carvalho et al. 2018, Alg. 2: `z_o` holds the lengths of the path that Start made."""
        trace, objectives = self.context.trace, range(len(G))
        # Alg. 2, line 1
        if d < self.mlk.alpha:
            current = self.z_s if self.mlk.prose else self._cycle(z_o, G, path[0], path[-1])
            # Alg. 2, lines 2-3
            for i in self._gainful_places(path, G):
                u, v, a = path[i], path[i + 1], path[-1]
                # Alg. 2, lines 4-6
                # Departs: all of G' is computed first, and the move is tried once. As printed, it
                # is tried for each objective, and recurses with G' half updated.
                G_new = [G[k] + self.w[k][u][v] - self.w[k][u][a] for k in objectives]
                # Alg. 2, line 7
                z = self._cycle(z_o, G_new, path[0], v)
                # Alg. 2, lines 8-9
                if u not in R and not dominates(current, z) and self.PS.update(z, (path, i)):
                    if trace:
                        trace.emit(events.MLK_INSERT, d, u, v, z)
                    # Alg. 2, lines 10-15
                    # Departs: the printed call leaves out the arguments p and PS.
                    if not self.context.budget.spent():
                        self.improve_path(invert_path(path, i), z_o, d + 1, [*R, u], G_new)
        else:
            # Alg. 2, lines 16-18
            i, gain = self._best_edge(path, G if self.mlk.prose else [0] * len(G))
            # Alg. 2, line 19
            if gain > 0:
                # Alg. 2, line 20
                u, v, a = path[i], path[i + 1], path[-1]
                G_new = [G[k] + self.w[k][u][v] - self.w[k][u][a] for k in objectives]
                z = self._cycle(z_o, G_new, path[0], v)
                # Alg. 2, lines 21-23
                if self.PS.update(z, (path, i)) and trace:
                    trace.emit(events.MLK_LAST, u, v, z)

    def _cycle(self, z_o: list[int], G: list[int], first: int, last: int) -> Objectives:
        """Carvalho et al. 2018, Sec. 3: the objective vector of cycle(), from the gains."""
        if len(G) == 2:
            return z_o[0] - G[0] + self.w[0][first][last], z_o[1] - G[1] + self.w[1][first][last]
        return tuple([z_o[k] - G[k] + self.w[k][first][last] for k in range(len(G))])

    def _gainful_places(self, path: list[int], G: list[int]) -> list[int]:
        """The places of u, ascending, at which G' is positive in some objective. v is not a."""
        is_gainful = [0] * (len(path) - 2)
        for w, G_k in zip(self.w, G):
            from_a = w[path[-1]]
            for i in range(len(is_gainful)):
                if G_k + w[path[i]][path[i + 1]] > from_a[path[i]]:
                    is_gainful[i] = 1
        return [i for i in range(len(is_gainful)) if is_gainful[i]]

    def _best_edge(self, path: list[int], G: list[int]) -> tuple[int, int]:
        """The place with the highest G + g in any objective; the first objective, then place."""
        best, best_gain = 0, 0
        for w, G_k in zip(self.w, G):
            from_a = w[path[-1]]
            for i in range(len(path) - 2):
                gain = G_k + w[path[i]][path[i + 1]] - from_a[path[i]]
                if gain > best_gain:
                    best, best_gain = i, gain
        return best, best_gain
