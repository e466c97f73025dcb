"""`auto` for the GTSP: simulated annealing over the removal and reinsertion of clusters.

The scheme is that of GLNS (Smith and Imeson 2017), with the string removals of Christiaens and
Vanden Berghe (2020). Each step is finished by 2-opt and by cluster optimisation near the changes.
"""

from __future__ import annotations

from heapq import nsmallest

from reference.beyond.effort import AutoParameters
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.problems import GTSP
from reference.core.rng import Random
from reference.gtsp.adaptation import from_nearest_neighbour
from reference.gtsp.cluster_optimization import best_pair, cluster_optimization, shortest_path
from reference.gtsp.instance import Instance, Path

_NEAR = 30
_TWO_OPT_NEAR = 8
_MOST_REMOVED = 10
_LONGEST_EPOCH = 600  # steps for each cluster
_BRIDGES = 10  # percent of the steps
_HEAT = 200  # the first tolerance, in percent of a typical edge


def auto_gtsp(problem: GTSP, p: AutoParameters, context: Context) -> Search[list[int]]:
    G = Instance.of(problem)
    G.precalculate_w_min(context.budget)
    near = []
    for X in range(G.m):
        context.budget.check()
        gap = [min(G.w_min[X][Y], G.w_min[Y][X]) for Y in range(G.m)]
        near.append(nsmallest(_NEAR, (Y for Y in range(G.m) if Y != X), key=gap.__getitem__))

    def search(T: Path, context: Context) -> Path:
        best, steps, epoch = T, p.steps(min(150 * G.m, 30_000), context), 0
        context.phase("annealing")
        while steps > 0 and not context.reaches_target(best.weight) and not context.budget.spent():
            length, epoch = min(steps, G.m * min(_LONGEST_EPOCH, 25 << epoch)), epoch + 1
            state = _Annealing(G, near, problem.symmetric, context.rng)
            if epoch % 4 == 0 or epoch == 1:
                found = state.anneal(best, length, context)
            else:
                found = state.anneal(state.random_insertion(), length, context)
            best, steps = min(found, best, key=lambda tour: tour.weight), steps - length
        return best

    return from_nearest_neighbour(G, search)


class _Annealing:
    """`T` is the tour being changed, and `_place[X]` the place of cluster X in it."""

    def __init__(self, G: Instance, near: Matrix, symmetric: bool, rng: Random) -> None:
        self.G, self.near, self.symmetric, self.rng = G, near, symmetric, rng
        self.T: list[int] = []
        self._place = [0] * G.m

    def random_insertion(self) -> Path:
        order = self.rng.permutation(self.G.m)
        self.T = [self.rng.choice(self.G.clusters[order[0]])]
        for X in order[1:]:
            self._insert(X)
        return self.G.tour(self.T)

    def anneal(self, current: Path, steps: int, context: Context) -> Path:
        """The tolerance for a worse tour is random, and falls from two typical edges to 0."""
        G, best = self.G, current
        typical = 1
        for step in range(steps):
            if context.budget.spent():
                return best
            if step % G.m == 0:
                edges = sorted(G.w[a][b] for a, b in zip(best.nodes, best.nodes[1:]))
                typical = max(1, (edges[3 * G.m // 4 - 1] - min(0, edges[0])))
            self.T = current.nodes[:]
            self._polish(
                self._double_bridge()
                if self.rng.below(100) < _BRIDGES
                else self._ruin_and_recreate()
            )
            changed = G.tour(self.T)
            tolerance = typical * (steps - step) // steps * self.rng.below(_HEAT) // 100
            if changed.weight <= current.weight + tolerance:
                current = changed
                if current.weight < best.weight:
                    best = current
                    if (
                        context.target is not None
                        and best.weight - context.offset <= context.target
                    ):
                        break
        return cluster_optimization(G, best.nodes, context.budget)

    def _locate(self) -> None:
        number, place = self.G.number, self._place
        for i, x in enumerate(self.T):
            place[number[x]] = i

    def _ruin_and_recreate(self) -> list[int]:
        """Remove strings that pass near one cluster. Returns the clusters whose edges changed."""
        G, rng, T = self.G, self.rng, self.T
        self._locate()
        centre, wanted = rng.below(G.m), rng.between(1, min(_MOST_REMOVED, G.m - 1))
        longest, removed, touched = rng.between(1, wanted), list[int](), []
        for X in [centre, *self.near[centre]]:
            length = rng.between(1, min(longest, wanted - len(removed)))
            first = self._place[X] - rng.below(length)
            for i in range(first, first + length) if T[self._place[X]] >= 0 else ():
                if T[i % G.m] >= 0:
                    removed.append(G.number[T[i % G.m]])
                    T[i % G.m] = -1
            if T[(first - 1) % G.m] >= 0:
                touched.append(G.number[T[(first - 1) % G.m]])
            if len(removed) == wanted:
                break
        self.T = [x for x in T if x >= 0]
        rng.shuffle(removed)
        for X in removed:
            self._insert(X)
        return removed + touched

    def _insert(self, X: int) -> None:
        """At the cheapest place, with the best vertex. A place is now and then overlooked."""
        G, T, w = self.G, self.T, self.G.w
        number, w_min, from_X, vertices = G.number, G.w_min, G.w_min[X], G.clusters[X]
        a, best_place, best_x = T[-1], 0, vertices[0]
        best = w[a][best_x] + w[best_x][T[0]] - w[a][T[0]]
        for place in range(len(T)):
            b, from_a = T[place], w[a]
            if w_min[number[a]][X] + from_X[number[b]] - from_a[b] < best and self.rng.below(32):
                for x in vertices:
                    if from_a[x] + w[x][b] - from_a[b] < best:
                        best, best_place, best_x = from_a[x] + w[x][b] - from_a[b], place, x
            a = b
        T.insert(best_place, best_x)

    def _double_bridge(self) -> list[int]:
        self._locate()
        T, centre = self.T, self.rng.below(self.G.m)
        others = self.near[centre][:]
        a, b, c, d = sorted(
            self._place[X] for X in [centre, *(self.rng.take(others) for _ in "abc")]
        )
        self.T = T[:a] + T[c:d] + T[b:c] + T[a:b] + T[d:]
        return [self.G.number[T[i - back]] for i in (a, b, c, d) for back in (0, 1)]

    def _polish(self, touched: list[int]) -> None:
        self._locate()
        self._optimise_vertices(touched)
        if self.symmetric:
            changed: list[int] = []
            while touched:
                X = touched.pop()
                moved = self._two_opt(X, 1) or self._two_opt(X, -1)
                touched += moved
                changed += moved
            self._optimise_vertices(changed)

    def _optimise_vertices(self, touched: list[int]) -> None:
        """Cluster optimisation of each stretch around a touched cluster."""
        G, T, m = self.G, self.T, self.G.m
        places = sorted([self._place[X] for X in touched])
        first = 0
        for k in range(len(places)):
            if k + 1 == len(places) or places[k + 1] > places[k] + 3:
                low = places[first] - 1
                high = min(places[k] + 2, low + m - 1)
                inner = [G.cluster[T[i % m]] for i in range(low, high)]
                path = shortest_path(G.w, [[T[(low - 1) % m]], *inner, [T[high % m]]])
                for i in range(low, high):
                    T[i % m] = path.nodes[i - low + 1]
                first = k + 1

    def _two_opt(self, X: int, step: int) -> list[int]:
        """Join X to a near cluster, with new vertices for both. Returns the clusters touched."""
        G, T, m, w = self.G, self.T, self.G.m, self.G.w
        i = self._place[X]
        p, a, b = T[(i - step) % m], T[i], T[(i + step) % m]
        for Y in self.near[X][:_TWO_OPT_NEAR]:
            if G.w_min[X][Y] >= w[a][b]:
                break
            j = self._place[Y]
            q, c, d = T[(j - step) % m], T[j], T[(j + step) % m]
            room = w[p][a] + w[a][b] + w[q][c] + w[c][d] - w[b][d]
            if c == b or d == a or G.between(p, a) + G.w_min[X][Y] + G.between(c, q) >= room:
                continue
            added, new_a, new_c = best_pair(w, p, G.clusters[X], G.clusters[Y], q)
            if added < room:
                T[i], T[j] = new_a, new_c
                low, high = min(i, j) + (step > 0), max(i, j) + (step > 0)
                T[low:high] = T[low:high][::-1]
                self._locate()
                return [X, Y, G.number[b], G.number[d]]
        return []
