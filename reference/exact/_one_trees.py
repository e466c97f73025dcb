"""Minimum 1-trees that have all forced edges of a graph, and none of the removed ones.

A 1-tree is a spanning tree of all nodes but node 0, plus two edges at node 0. Every tour is one.
As in `tsp/one_tree.py`, a penalty pi[v] lengthens each edge at the node v, and

    w(pi) = the length of a minimum 1-tree - 2 * sum(pi)

is a lower bound on every tour. Lengths are costs times a precision, so that they stay whole.
Blossoms have penalties too, which follow those of the nodes in the list pi: see `_blossoms.py`.

The forced edges join the nodes other than 0 into paths, the fragments. A node without a forced edge
is a fragment by itself. It remains to connect the fragments, which takes less time as the search
goes deeper.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reference.core.costs import Matrix
from reference.exact._blossoms import Blossom
from reference.exact._graph import FORCED, FREE, Graph

_NONE = -1  # in the place of an edge
_UNSEEN, _NEAR, _INSIDE = range(3)  # where a fragment stands while the tree grows


class OneTree(NamedTuple):
    """A minimum 1-tree. Its free edges are given by their places in `OneTrees.free`."""

    pi: list[int]  # the penalties of the nodes, and then those of the blossoms
    w: int
    links: list[int]  # the free edges between fragments, in the order in which they joined
    at_zero: list[int]  # the free edges at node 0
    excess: list[int]  # of each node, its number of edges minus 2, and then that of each blossom
    is_tour: bool


class OneTrees:
    """The 1-trees of a graph as it is decided now. Here, k is the place of an edge in `free`."""

    def __init__(self, graph: Graph, blossoms: Sequence[Blossom], precision: int) -> None:
        self.n = graph.n
        self.free = [e for e in graph.edges if graph.state[e] == FREE]
        self._forced = [e for e in graph.edges if graph.state[e] == FORCED]
        self._forced_length = precision * sum([graph.cost[e] for e in self._forced])
        self._low = [graph.low[e] for e in self.free]
        self._high = [graph.high[e] for e in self.free]
        self._plain_length = [precision * graph.cost[e] for e in self.free]

        # The excess of each node and each blossom, as far as the forced edges make it up.
        self._forced_excess = [-lacking for lacking in graph.lacking]
        self._teeth: Matrix = []
        self._others: Matrix = []
        place = {e: k for k, e in enumerate(self.free)}
        for blossom in blossoms:
            self._teeth.append([place[e] for e in blossom.teeth if graph.state[e] == FREE])
            self._others.append([place[e] for e in blossom.others if graph.state[e] == FREE])
            lacked = [e for e in blossom.teeth if graph.state[e] != FORCED]
            had = [e for e in blossom.others if graph.state[e] == FORCED]
            self._forced_excess.append(1 - len(lacked) - len(had))
        # The penalties that matter. That of a node with two forced edges cancels out.
        self.variables = [v for v in range(self.n) if graph.lacking[v] > 0]
        self.variables += range(self.n, self.n + len(blossoms))

        self._has_subtour = False
        self._fragment = self._fragments(graph)
        self._free_at_zero = []
        self._exits: Matrix = [[] for _ in range(max(self._fragment) + 1)]  # of each fragment
        self._both_ends = []  # the sum of an edge's two fragments, from which each gives the other
        for k in range(len(self.free)):
            one, other = self._fragments_of(k)
            self._both_ends.append(one + other)
            if self._low[k] == 0:
                self._free_at_zero.append(k)
            else:
                self._exits[one].append(k)
                self._exits[other].append(k)

    def _fragments(self, graph: Graph) -> list[int]:
        """For each node but 0 the number of its fragment, from 0."""
        leader = list(range(graph.n))

        def leader_of(v: int) -> int:
            while leader[v] != v:
                leader[v] = leader[leader[v]]
                v = leader[v]
            return v

        for e in self._forced:
            if graph.low[e] != 0:
                one, other = leader_of(graph.low[e]), leader_of(graph.high[e])
                if one == other:
                    self._has_subtour = True
                leader[max(one, other)] = min(one, other)

        fragment = [0] * graph.n
        count = 0
        for v in range(1, graph.n):
            if leader[v] == v:
                fragment[v] = count
                count += 1
            else:
                fragment[v] = fragment[leader[v]]  # a lower node, which has its number already
        return fragment

    def _fragments_of(self, k: int) -> tuple[int, int]:
        return self._fragment[self._low[k]], self._fragment[self._high[k]]

    def _lengths(self, pi: list[int]) -> list[int]:
        """The length of each free edge under these penalties."""
        length = self._plain_length[:]
        low, high = self._low, self._high
        for k in range(len(length)):
            length[k] += pi[low[k]] + pi[high[k]]
        for b in range(len(self._teeth)):
            penalty = pi[self.n + b]
            if penalty > 0:
                for k in self._teeth[b]:
                    length[k] += penalty
                for k in self._others[b]:
                    length[k] -= penalty
        return length

    def minimum(self, pi: list[int]) -> OneTree:
        """A minimum 1-tree, if there is any. If not, `contains` is false of the result."""
        length = self._lengths(pi)
        links = self._spanning_tree(length)
        lacking_at_zero = -self._forced_excess[0]
        at_zero = sorted(self._free_at_zero, key=length.__getitem__)[:lacking_at_zero]

        w = self._forced_length
        for v in self.variables:
            w += self._forced_excess[v] * pi[v]
        excess = self._forced_excess[:]
        uses = [0] * len(length)
        for k in links + at_zero:
            w += length[k]
            excess[self._low[k]] += 1
            excess[self._high[k]] += 1
            uses[k] = 1
        for b in range(len(self._teeth)):
            total = 0
            for k in self._teeth[b]:
                total += uses[k]
            for k in self._others[b]:
                total -= uses[k]
            excess[self.n + b] += total
        return OneTree(pi, w, links, at_zero, excess, is_tour=not any(excess[: self.n]))

    def contains(self, tree: OneTree) -> bool:
        """Whether a result of `minimum` is a 1-tree. That does not depend on the penalties."""
        return not self._has_subtour and len(tree.links) == len(self._exits) - 1

    def length_of(self, tree: OneTree) -> int:
        """Its length without penalties."""
        return self._forced_length + sum([self._plain_length[k] for k in tree.links + tree.at_zero])

    def edges_of(self, tree: OneTree) -> list[int]:
        """All its edges, by their numbers in the graph."""
        return self._forced + [self.free[k] for k in tree.links + tree.at_zero]

    def _spanning_tree(self, length: list[int]) -> list[int]:
        """Prim's algorithm, from fragment 0. Of equally short edges, the first one seen wins."""
        count = len(self._exits)
        status = [_UNSEEN] * count
        link = [_NONE] * count  # for each near fragment, its shortest edge to the tree
        distance = [0] * count  # and the length of that edge
        near: list[int] = []
        links: list[int] = []
        joined = 0
        while True:
            status[joined] = _INSIDE
            for k in self._exits[joined]:
                f = self._both_ends[k] - joined
                if status[f] == _UNSEEN:
                    status[f] = _NEAR
                    near.append(f)
                elif status[f] == _INSIDE or length[k] >= distance[f]:
                    continue
                link[f] = k
                distance[f] = length[k]
            if not near:
                return links
            joined = _pop_nearest(near, distance)
            links.append(link[joined])

    def settled_edges(self, tree: OneTree, slack: int) -> tuple[list[int], list[int]]:
        """The free edges that all 1-trees within `slack` of this one have, and those that none has.

        The shortest 1-tree with a given new edge, or without a given old one, differs from the
        minimum by one swap. So an edge is in doubt only if it is part of a swap within the slack.
        """
        # The fragments get ranks in the order in which they joined, and each has an earlier dad.
        rank = [0] * len(self._exits)
        dad = [0]
        for k in tree.links:
            one, other = self._fragments_of(k)
            has_joined = one == 0 or rank[one] > 0
            old, new = (one, other) if has_joined else (other, one)
            rank[new] = len(dad)
            dad.append(rank[old])

        def replaced_by(k: int) -> list[int]:
            """The free edges of the tree whose place this edge can take."""
            if self._low[k] == 0:
                return tree.at_zero
            one, other = self._fragments_of(k)
            a, b = rank[one], rank[other]
            path = []
            while a != b:
                a, b = max(a, b), min(a, b)
                path.append(tree.links[a - 1])
                a = dad[a]
            return path

        length = self._lengths(tree.pi)
        in_tree = set(tree.links + tree.at_zero)
        longest = max([length[k] for k in in_tree], default=0)
        in_doubt = [False] * len(length)
        for new in range(len(length)):
            if length[new] - longest <= slack and new not in in_tree:
                for old in replaced_by(new):
                    if length[new] - length[old] <= slack:
                        in_doubt[new] = in_doubt[old] = True
        settled = [k for k in range(len(length)) if not in_doubt[k]]
        needed = [self.free[k] for k in settled if k in in_tree]
        useless = [self.free[k] for k in settled if k not in in_tree]
        return needed, useless


def _pop_nearest(near: list[int], distance: list[int]) -> int:
    """Take the first of the nearest fragments out of the list. The last one fills its place."""
    best = 0
    least = distance[near[0]]
    for place in range(1, len(near)):
        if distance[near[place]] < least:
            best = place
            least = distance[near[place]]
    nearest = near[best]
    near[best] = near[-1]
    near.pop()
    return nearest
