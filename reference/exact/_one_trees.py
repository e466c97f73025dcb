"""Minimum 1-trees that have all forced edges of a graph, and none of the removed ones.

A 1-tree is a spanning tree of all nodes but node 0, plus two edges at node 0. Every tour is one.
As in `tsp/one_tree.py`, a penalty pi[v] lengthens each edge at the node v, and

    w(pi) = the length of a minimum 1-tree - 2 * sum(pi)

is a lower bound on every tour. Lengths are costs times a precision, so that they stay whole.

The forced edges join the nodes other than 0 into paths, the fragments. A node without a forced edge
is a fragment by itself. It remains to connect the fragments, which takes less time as the search
goes deeper.
"""

from __future__ import annotations

from typing import NamedTuple

from reference.core.costs import Matrix
from reference.exact._graph import FORCED, FREE, Graph

_NONE = -1  # in the place of an edge
_UNSEEN, _NEAR, _INSIDE = range(3)  # where a fragment stands while the tree grows


class OneTree(NamedTuple):
    """A minimum 1-tree under the penalties pi."""

    pi: list[int]
    w: int
    links: list[int]  # the free edges between fragments, in the order in which they joined
    at_zero: list[int]  # the free edges at node 0
    excess: list[int]  # each node's number of edges, minus 2
    is_tour: bool


class OneTrees:
    """The 1-trees of a graph as it is decided now."""

    def __init__(self, graph: Graph, precision: int) -> None:
        self._graph = graph
        self._precision = precision
        self._forced = [e for e in graph.edges if graph.state[e] == FORCED]
        self.free = [e for e in graph.edges if graph.state[e] == FREE]
        self.open_nodes = [v for v in range(graph.n) if graph.lacking[v] > 0]
        self._forced_length = precision * sum([graph.cost[e] for e in self._forced])
        self._has_subtour = False
        self._fragment = self._fragments()
        self._free_at_zero = []
        # For each fragment its free edges.
        self._exits: Matrix = [[] for _ in range(max(self._fragment) + 1)]
        for e in self.free:
            if graph.low[e] == 0:
                self._free_at_zero.append(e)
            else:
                one, other = self._fragments_of(e)
                self._exits[one].append(e)
                self._exits[other].append(e)

    def _fragments(self) -> list[int]:
        """For each node but 0 the number of its fragment, from 0."""
        graph = self._graph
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

    def _fragments_of(self, e: int) -> tuple[int, int]:
        return self._fragment[self._graph.low[e]], self._fragment[self._graph.high[e]]

    def _length(self, e: int, pi: list[int]) -> int:
        graph = self._graph
        return self._precision * graph.cost[e] + pi[graph.low[e]] + pi[graph.high[e]]

    def minimum(self, pi: list[int]) -> OneTree:
        """A minimum 1-tree, if there is any. If not, `contains` is false of the result."""
        graph = self._graph
        links = self._spanning_tree(pi)
        by_length = sorted(self._free_at_zero, key=lambda e: self._length(e, pi))
        at_zero = by_length[: graph.lacking[0]]

        w = self._forced_length
        excess = [0] * graph.n
        for v in self.open_nodes:
            excess[v] = -graph.lacking[v]
            w -= graph.lacking[v] * pi[v]
        for e in links + at_zero:
            w += self._length(e, pi)
            excess[graph.low[e]] += 1
            excess[graph.high[e]] += 1
        return OneTree(pi, w, links, at_zero, excess, is_tour=not any(excess))

    def contains(self, tree: OneTree) -> bool:
        """Whether a result of `minimum` is a 1-tree. That does not depend on the penalties."""
        return not self._has_subtour and len(tree.links) == len(self._exits) - 1

    def edges_of(self, tree: OneTree) -> list[int]:
        return self._forced + tree.links + tree.at_zero

    def _spanning_tree(self, pi: list[int]) -> list[int]:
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
            for e in self._exits[joined]:
                one, other = self._fragments_of(e)
                f = one + other - joined  # the fragment at its far end
                if status[f] != _INSIDE:
                    length = self._length(e, pi)
                    if status[f] == _UNSEEN:
                        status[f] = _NEAR
                        near.append(f)
                    elif length >= distance[f]:
                        continue
                    link[f] = e
                    distance[f] = length
            if not near:
                return links
            joined = _pop_nearest(near, distance)
            links.append(link[joined])

    def settled_edges(self, tree: OneTree, slack: int) -> tuple[list[int], list[int]]:
        """The free edges that all 1-trees within `slack` of this one have, and that none has.

        The shortest 1-tree with a given new edge, or without a given old one, differs from the
        minimum by one swap. So an edge is in doubt only if it is part of a swap within the slack.
        """
        in_tree = dict.fromkeys(tree.links + tree.at_zero)
        # The fragments get ranks in the order in which they joined, and each has an earlier dad.
        rank = [0] * len(self._exits)
        dad = [0]
        for e in tree.links:
            one, other = self._fragments_of(e)
            has_joined = one == 0 or rank[one] > 0
            old, new = (one, other) if has_joined else (other, one)
            rank[new] = len(dad)
            dad.append(rank[old])

        def replaced_by(e: int) -> list[int]:
            """The free edges of the tree whose place the edge e can take."""
            if self._graph.low[e] == 0:
                return tree.at_zero
            one, other = self._fragments_of(e)
            a, b = rank[one], rank[other]
            path = []
            while a != b:
                a, b = max(a, b), min(a, b)
                path.append(tree.links[a - 1])
                a = dad[a]
            return path

        longest = max([self._length(e, tree.pi) for e in in_tree], default=0)
        in_doubt = [False] * len(self._graph.cost)
        for e in self.free:
            least = self._length(e, tree.pi) - slack  # for an edge that e is to replace
            if least <= longest and e not in in_tree:
                for old in replaced_by(e):
                    if self._length(old, tree.pi) >= least:
                        in_doubt[e] = in_doubt[old] = True
        settled = [e for e in self.free if not in_doubt[e]]
        return [e for e in settled if e in in_tree], [e for e in settled if e not in in_tree]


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
