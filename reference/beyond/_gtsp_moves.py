"""The moves of `auto` for the GTSP: two that shake a tour, and a polish for what they touched.

One shake removes a few strings of neighbouring clusters, as Christiaens and Vanden Berghe (2020)
do for vehicle routes, and inserts each cluster again where it is cheapest. The other is a double
bridge among near clusters. The polish is 2-opt and cluster optimisation around the changes.

X and Y are the numbers of clusters, and small letters are vertices.
"""

from __future__ import annotations

from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.gtsp.cluster_optimization import best_pair, shortest_path
from reference.gtsp.instance import Instance

_MOST_REMOVED = 10  # clusters in one shake
_OVERLOOK_ONE_IN = 32  # of the promising places for an insertion, so that insertions vary
_TWO_OPT_NEAR = 8  # 2-opt tries to join a cluster to this many of its nearest
_LONGEST_GAP = 3  # touched places at most this far apart have their vertices optimised together

_REMOVED = -1  # stands in the tour for a vertex that has been taken out
_FORWARDS, _BACKWARDS = 1, -1


class ChangingTour:
    """The tour `T`, which the moves change. It needs at least four clusters.

    `near[X]` lists the clusters nearest to X. A shake returns the clusters that it has touched,
    which are those at its new edges.
    """

    def __init__(self, G: Instance, near: Matrix, rng: Random) -> None:
        self.G = G
        self.T: list[int] = []
        self._near = near
        self._rng = rng
        self._place = [0] * G.m  # of each cluster in T, as of the last call of `_find_places`

    def begin_at(self, nodes: list[int]) -> None:
        """Make T a copy of this tour."""
        self.T = nodes[:]

    def build_at_random(self) -> None:
        """Make a new T, by inserting the clusters in a random order."""
        first, *others = self._rng.permutation(self.G.m)
        self.T = [self._rng.choice(self.G.clusters[first])]
        for X in others:
            self.insert(X)

    def remove_and_reinsert(self) -> list[int]:
        """Remove strings of clusters around a random one, and insert them in a random order."""
        removed, before_gaps = self._remove_strings()
        self._rng.shuffle(removed)
        for X in removed:
            self.insert(X)
        return removed + before_gaps

    def _remove_strings(self) -> tuple[list[int], list[int]]:
        """Remove a string through a random cluster, and more through the clusters nearest to it.

        Returns the removed clusters, and the cluster that stood before each string.
        """
        T = self.T
        m = self.G.m
        number = self.G.number
        rng = self._rng
        self._find_places()
        centre = rng.below(m)
        wanted = rng.between(1, min(_MOST_REMOVED, m - 1))
        longest_string = rng.between(1, wanted)
        removed: list[int] = []
        before_gaps: list[int] = []
        for X in [centre, *self._near[centre]]:
            length = rng.between(1, min(longest_string, wanted - len(removed)))
            first = self._place[X] - rng.below(length)
            if T[self._place[X]] != _REMOVED:
                for i in range(first, first + length):
                    if T[i % m] != _REMOVED:
                        removed.append(number[T[i % m]])
                        T[i % m] = _REMOVED
            before = T[(first - 1) % m]
            if before != _REMOVED:
                before_gaps.append(number[before])
            if len(removed) == wanted:
                break
        self.T = [x for x in T if x != _REMOVED]
        return removed, before_gaps

    def insert(self, X: int) -> None:
        """Insert the vertex x of X, and at the edge a -> b, that lengthen T least.

        Now and then an edge is overlooked. Ties go to the earliest edge, beginning with the one
        that closes T, and then to the earliest vertex.
        """
        T = self.T
        w = self.G.w
        w_min = self.G.w_min
        number = self.G.number
        vertices = self.G.clusters[X]
        from_X = w_min[X]

        best_place, best_x = 0, vertices[0]
        a, b = T[-1], T[0]
        least_added = w[a][best_x] + w[best_x][b] - w[a][b]
        for place in range(len(T)):
            b = T[place]
            from_a = w[a]
            added_at_least = w_min[number[a]][X] + from_X[number[b]] - from_a[b]
            if added_at_least < least_added and self._rng.below(_OVERLOOK_ONE_IN) != 0:
                for x in vertices:
                    added = from_a[x] + w[x][b] - from_a[b]
                    if added < least_added:
                        least_added = added
                        best_place, best_x = place, x
            a = b
        T.insert(best_place, best_x)

    def double_bridge(self) -> list[int]:
        """Cut T before a random cluster and three near ones, and swap two of the four pieces."""
        T = self.T
        self._find_places()
        centre = self._rng.below(self.G.m)
        candidates = self._near[centre][:]
        partners = [self._rng.take(candidates) for _ in range(3)]
        i, j, k, l = sorted([self._place[X] for X in [centre, *partners]])
        self.T = T[:i] + T[k:l] + T[j:k] + T[i:j] + T[l:]
        touched = []
        for cut in (i, j, k, l):
            touched.append(self.G.number[T[cut]])
            touched.append(self.G.number[T[cut - 1]])
        return touched

    def polish(self, touched: list[int]) -> None:
        """Optimise the vertices around the touched clusters, and make 2-opt moves from them.

        Each move touches more clusters, which are tried in their turn, the latest first.
        """
        self._find_places()
        self._optimise_vertices(touched)
        if self.G.directed:
            return  # a reversed path would change its weight
        waiting = touched[:]
        touched_by_moves: list[int] = []
        while waiting:
            X = waiting.pop()
            at_new_edges = self._two_opt(X, _FORWARDS) or self._two_opt(X, _BACKWARDS)
            waiting += at_new_edges
            touched_by_moves += at_new_edges
        self._optimise_vertices(touched_by_moves)

    def _optimise_vertices(self, touched: list[int]) -> None:
        """Choose the best vertices for the touched clusters and for their neighbours in T."""
        places = sorted([self._place[X] for X in touched])
        first = 0  # the touched places[first], ..., places[last] make one stretch
        for last in range(len(places)):
            if last + 1 == len(places) or places[last + 1] - places[last] > _LONGEST_GAP:
                self._optimise_stretch(places[first] - 1, places[last] + 1)
                first = last + 1

    def _optimise_stretch(self, low: int, high: int) -> None:
        """Choose the best vertices for the places from low to high, between two that are kept."""
        T = self.T
        m = self.G.m
        length = min(high - low + 1, m - 1)  # at least one vertex of T must be kept
        before, after = T[(low - 1) % m], T[(low + length) % m]
        clusters = [self.G.cluster[T[(low + k) % m]] for k in range(length)]
        path = shortest_path(self.G.w, [[before], *clusters, [after]])
        for k in range(length):
            T[(low + k) % m] = path.nodes[k + 1]

    def _two_opt(self, X: int, direction: int) -> list[int]:
        """Make the first improving move that joins X to a near cluster Y, if there is one.

        Going in this direction, T passes p -> a -> b with a in X, and q -> c -> d with c in Y. The
        move gives p -> a' -> c' -> q and b -> d, with the best a' in X and c' in Y. Returns the
        clusters at the new edges.
        """
        G = self.G
        T = self.T
        w = G.w
        i = self._place[X]
        p, a, b = T[(i - direction) % G.m], T[i], T[(i + direction) % G.m]
        for Y in self._near[X][:_TWO_OPT_NEAR]:
            if G.w_min[X][Y] >= w[a][b]:
                break  # as in plain 2-opt, the new edge at X must be able to beat the old one
            j = self._place[Y]
            q, c, d = T[(j - direction) % G.m], T[j], T[(j + direction) % G.m]
            if c == b or d == a:
                continue  # X and Y are joined already
            # The move gains if p -> a' -> c' -> q weighs less than this.
            to_beat = w[p][a] + w[a][b] + w[q][c] + w[c][d] - w[b][d]
            added_at_least = G.between(p, a) + G.w_min[X][Y] + G.between(c, q)
            if added_at_least >= to_beat:
                continue
            added, a_new, c_new = best_pair(w, p, G.clusters[X], G.clusters[Y], q)
            if added < to_beat:
                T[i], T[j] = a_new, c_new
                # The two removed edges follow the places i and j, or else precede them.
                low, high = min(i, j), max(i, j)
                if direction == _FORWARDS:
                    low, high = low + 1, high + 1
                T[low:high] = T[low:high][::-1]
                self._find_places()
                return [X, Y, G.number[b], G.number[d]]
        return []

    def _find_places(self) -> None:
        """Note the place of each cluster in T."""
        number = self.G.number
        place = self._place
        for i, x in enumerate(self.T):
            place[number[x]] = i
