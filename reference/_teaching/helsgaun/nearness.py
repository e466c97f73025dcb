"""The chapter of `lkh` on alpha-nearness. It works out a few alphas as examples."""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.helsgaun.bound import tree_picture
from reference._teaching.helsgaun.moves import MoveLesson
from reference._teaching.lesson import leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted, listed
from reference.core.costs import Edge
from reference.core.tours import edge
from reference.tsp.alpha import alpha
from reference.tsp.candidates import Ranked, alpha_nearest, nodes_of
from reference.tsp.constraints import usable
from reference.tsp.one_tree import OneTree, Transformed
from reference.tsp.preprocessing import preprocess
from reference.views._book import Chapter
from reference.views._scenes import Map, Table

CANDIDATES = Chapter(
    "Candidates",
    "The α of an edge says how much longer the minimum 1-tree gets if it must have that edge. The "
    "search will add only edges with a low α. One example of each rule is shown.",
    cap=8,
)

_MOST_COMPARED = 30  # nodes, in the search for one whose candidates are not its nearest
_MOST_ROWS = 10


class NearnessSteps(MoveLesson):
    @leaving(preprocess, CANDIDATES)
    def candidates(self, at: Moment) -> None:
        if at.by_alpha and at.tree is not None:
            i = _telling_node(at.tree, at.D, at.candidates)
            self._tree_edge(at.tree, at.D, i)
            self._other_edge(at.tree, at.D, i)
            self._other_edge(at.tree, at.D, at.tree.special)
            self._ranking(at.tree, at.D, i, nodes_of(at.candidates)[i])
        edges = {edge(i, j) for i, row in enumerate(nodes_of(at.candidates)) for j in row}
        self.show(
            "All candidates",
            f"Each node has up to {counted(at.p.max_candidates, 'candidate')}, which makes "
            f"{counted(len(edges), 'edge')}. A move adds no others, except to close up.",
            Map().lines(sorted(edges), meaning="candidate edges"),
        )

    def _tree_edge(self, tree: OneTree, D: Transformed, i: int) -> None:
        for j in [j for j in _by_cost(D, i) if tree.has(i, j)][:1]:
            self.show(
                "An edge of the 1-tree",
                f"The minimum 1-tree has the edge {self.edge(i, j)} already, so its α is 0.",
                tree_picture(tree).line(i, j, "added", "α: 0", "this edge"),
                values={"i": self.name(i), "j": self.name(j), "α": 0},
                lit=source_of(alpha, "rule a"),
            )

    def _other_edge(self, tree: OneTree, D: Transformed, i: int) -> None:
        """The cheapest edge at i that the 1-tree lacks, and the edge that would make way for it."""
        for j in [j for j in _by_cost(D, i) if not tree.has(i, j) and j != tree.special][:1]:
            picture = tree_picture(tree)
            caption = f"The edge {self.edge(i, j)} is forced into the 1-tree. "
            if i == tree.special:
                idea, rule = "An edge at the special node", "rule b"
                a, b = i, tree.second
                caption += (
                    f"The special node keeps two edges, so the longer, {self.edge(a, b)}, goes."
                )
            else:
                idea, rule = "An edge that closes a cycle", "rule c"
                a, b = _longest_between(tree, D, i, j)
                caption += f"It closes a cycle, whose longest other edge, {self.edge(a, b)}, goes."
                picture.path(_path(tree, i, j), "other", "the rest of the cycle")
            d, beta = D.d(i, j), D.d(a, b)
            picture.line(a, b, "removed", f"β: {self.amount(beta)}")
            self.show(
                idea,
                caption,
                picture.line(i, j, "added", f"d: {self.amount(d)}"),
                sums=[f"α = d {MINUS} β = {self.difference(d, beta)}"],
                values={"i": self.name(i), "j": self.name(j), "α": self.amount(d - beta)},
                lit=source_of(alpha, rule),
            )

    def _ranking(self, tree: OneTree, D: Transformed, i: int, chosen: list[int]) -> None:
        if not chosen:
            return
        nearest = _by_cost(D, i)[: len(chosen) + 1]
        chosen = chosen[:_MOST_ROWS]
        others = [j for j in nearest if j not in chosen][:_MOST_ROWS]
        rows = []
        for j in chosen + others:
            beta = D.d(*_longest_between(tree, D, i, j))
            value = alpha(tree, i, j, D.d(i, j), beta)
            rows.append([self.name(j), self.cost(D.costs.cost(i, j)), self.amount(value)])
        caption = (
            f"The candidates of {self.name(i)} are its nodes of lowest α: "
            f"{listed([self.name(j) for j in chosen])}."
        )
        if others and D.costs.cost(i, others[0]) < max(D.costs.cost(i, j) for j in chosen):
            caption += f" {self.name(others[0])} is nearer than one of them, and yet is left out."
        picture = Map().lines(tree.edges(), "faint", "1-tree")
        picture.lines([(i, j) for j in chosen], "added", "candidate")
        picture.lines([(i, j) for j in others], "refused", "no candidate")
        table = Table("", ["to", "cost", "α"], rows, range(len(chosen)))
        lit = source_of(alpha_nearest, "ranked.append")
        self.show("The α-nearest", caption, picture, table, values={"i": self.name(i)}, lit=lit)


def _by_cost(D: Transformed, i: int) -> list[int]:
    """The nodes to which a move could join i, the nearest first."""
    others = [j for j in range(D.n) if j != i and usable(D.costs, i, j)]
    return sorted(others, key=lambda j: D.costs.cost(i, j))


def _telling_node(tree: OneTree, D: Transformed, candidates: Ranked) -> int:
    """A node whose candidates are not just its nearest, if there is one among the first."""
    nodes = [i for i in range(min(D.n, _MOST_COMPARED)) if i != tree.special]
    for i in nodes:
        chosen = {j for j, _ in candidates[i]}
        if chosen != set(_by_cost(D, i)[: len(chosen)]):
            return i
    return nodes[0]


def _path(tree: OneTree, i: int, j: int) -> list[int]:
    """The path from i to j in the spanning tree."""
    up_from_i = [i]
    while up_from_i[-1] != tree.order[0]:
        up_from_i.append(tree.dad[up_from_i[-1]])
    above_i = set(up_from_i)
    up_from_j = [j]
    while up_from_j[-1] not in above_i:
        up_from_j.append(tree.dad[up_from_j[-1]])
    return up_from_i[: up_from_i.index(up_from_j[-1])] + up_from_j[::-1]


def _longest_between(tree: OneTree, D: Transformed, i: int, j: int) -> Edge:
    path = _path(tree, i, j)
    return max(zip(path, path[1:]), key=lambda pair: D.d(*pair))
