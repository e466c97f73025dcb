"""The first two chapters of `lkh`: the minimum 1-tree, and the ascent that raises its bound."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.helsgaun.moves import MoveLesson
from reference._teaching.lesson import after, before, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted, number
from reference.core.tours import edge
from reference.tsp.ascent import subgradient_optimization
from reference.tsp.one_tree import OneTree, minimum_one_tree
from reference.tsp.preprocessing import _optimise_penalties, preprocess
from reference.views._book import Chapter
from reference.views._scenes import Map, Table

TREE = Chapter(
    "The 1-tree",
    "A 1-tree is a tree through all nodes but one, the special node, which is joined to it by two "
    "edges. No tour is shorter than a minimum 1-tree. We grow a tree through all nodes, and then "
    "give a second edge to a leaf, which is a node with one edge. Only the first few nodes and "
    "leaves are shown.",
    cap=12,
)
ASCENT = Chapter(
    "The ascent",
    "A penalty π lengthens all edges at a node. That keeps the best tour, but makes the 1-tree "
    "more like a tour. Only the first few iterations and changes of the step t are shown.",
    cap=24,
)

_MOST_ALIKE = 3  # steps of one kind
_MOST_ITERATIONS = 6
_MOST_NOTED = 20  # nodes, for each to have its value written beside it


def tree_picture(tree: OneTree) -> Map:
    return Map().lines(tree.edges(), meaning="1-tree")


class BoundSteps(MoveLesson):
    def begin(self) -> None:
        super().begin()
        self.iterations: list[list[str]] = []  # the rows of the ascent's table
        self.tree_before: OneTree | None = None
        self.iterations_told = 0

    @entering(preprocess)
    def learn_the_precision(self, at: Moment) -> None:
        self.unit = self.problem.costs.scale * at.parameters.precision

    @after(minimum_one_tree, "tree.order.append", TREE)
    def grow(self, at: Moment) -> None:
        if at.outside and self.times("The tree grows") >= _MOST_ALIKE:
            return
        tree = at.tree
        v = tree.order[-1]
        length = self.amount(tree.length[v])
        picture = (
            Map().lines(tree.edges()[:-1], meaning="tree").line(v, tree.dad[v], "added", length)
        )
        caption = (
            f"Of the nodes outside the tree, {self.name(v)} is nearest to it, and joins by the "
            f"edge {self.edge(tree.dad[v], v)}."
        )
        if len(tree.order) == 2:
            caption = f"The tree starts as the node {self.name(tree.order[0])} alone. {caption}"
        if at.outside:
            self.show("The tree grows", caption, picture)
        else:
            total = self.amount(sum(tree.length))
            caption += f" It is the last, and completes a minimum spanning tree of length {total}."
            hidden = len(tree.order) - 2 - _MOST_ALIKE
            gap = f"The page skips {counted(hidden, 'node')}." if hidden > 0 else ""
            self.show("A spanning tree", caption, picture, values={"length": total}, gap=gap)

    @after(minimum_one_tree, "_offer_leaf(", TREE)
    def offer_a_leaf(self, at: Moment) -> None:
        tree, leaf, d = at.tree, at.leaf, at.D.d
        picture = self._with_second_edge(tree).dot(leaf, "current", meaning="this leaf")
        if tree.special == leaf:
            second = tree.second
            verdict = (
                "The longest gives the highest bound, so for now this leaf is the special node."
            )
        else:
            joined = [j for j in range(at.D.n) if tree.dad[j] == leaf or tree.dad[leaf] == j]
            others = [j for j in range(at.D.n) if j != leaf and j not in joined]
            second = min(others, key=lambda j: d(leaf, j))
            verdict = f"That of the special node {self.name(tree.special)} is at least as long."
            picture.line(leaf, second, "refused", self.amount(d(leaf, second)))
        caption = (
            f"The shortest second edge of the leaf {self.name(leaf)} is {self.edge(leaf, second)}. "
            f"{verdict}"
        )
        self.show("The special node", caption, picture, at_most=_MOST_ALIKE)

    @leaving(minimum_one_tree, TREE)
    def first_bound(self, at: Moment) -> None:
        tree = at.tree
        self.show(
            "A minimum 1-tree",
            f"With the second edge {self.edge(tree.special, tree.second)} of the special node, the "
            "tree is a minimum 1-tree T. Its length L(T) is a lower bound on every tour.",
            self._with_second_edge(tree),
            sums=[f"L(T) = tree + second edge = {self.sum(sum(tree.length), tree.second_length)}"],
        )
        self.close(TREE)

    @before(subgradient_optimization, "step rule 6", ASCENT)
    def subgradient(self, at: Moment) -> None:
        if self.times("The subgradient"):
            return
        picture = tree_picture(at.tree)
        self._note(picture, [number(value) if value else "" for value in at.v])
        leaves = counted(at.v.count(-1), "node")
        self.show(
            "The subgradient",
            "In a tour each node has two edges. The subgradient v says how many more it has here. "
            f"With v = {MINUS}1, at {leaves}, the penalty will fall. Where v is positive, it will "
            "rise.",
            picture.halos(at.v, 2 * max(at.v), "v"),
            values=self._ascent_values(at),
        )

    @before(subgradient_optimization, "pi = _moved(", ASCENT)
    def remember_the_tree(self, at: Moment) -> None:
        self.tree_before = at.tree

    @after(subgradient_optimization, "has_risen = w > W", ASCENT)
    def iterate(self, at: Moment) -> None:
        row = [str(len(self.iterations) + 1), self.amount(at.t), self.amount(at.w)]
        self.iterations.append(row)
        if len(self.iterations) > _MOST_ITERATIONS:
            return
        self.iterations_told += 1
        assert self.tree_before is not None
        old = {edge(*pair) for pair in self.tree_before.edges()}
        new = {edge(*pair) for pair in at.tree.edges()}
        picture = Map().lines(sorted(old & new), meaning="1-tree")
        picture.lines(sorted(old - new), "removed").lines(sorted(new - old), "added")
        verdict = "is above" if at.has_risen else "is not above"
        self.show(
            "New penalties",
            "Each π moves by t (0.7 v + 0.3 v'), rounded, where v' is the v before. The minimum "
            f"1-tree gets {counted(len(new - old), 'new edge')}. Its bound w(π) {verdict} W, the "
            "best so far.",
            self._with_penalties(picture, at.pi),
            self._table(),
            sums=[self._bound_sum(at.tree, at.pi)],
            values=self._ascent_values(at),
        )

    @after(subgradient_optimization, "t *= 2", ASCENT)
    def double_the_step(self, at: Moment) -> None:
        caption = f"At first, t doubles for as long as W rises. It is now {self.amount(at.t)}."
        self._show_rule(at, "Doubling the step", caption)

    @after(subgradient_optimization, "failures_left -= 1", ASCENT)
    def stop_doubling(self, at: Moment) -> None:
        if at.failures_left == 0:
            caption = f"The step stays at {self.amount(at.t)} for the rest of this period."
            cause = "The step has reached its limit" if at.has_risen else "W has not risen"
            caption = f"{cause}, so the doubling ends. {caption}"
            self._show_rule(at, "The doubling ends", caption)

    @after(subgradient_optimization, "period = min(", ASCENT)
    def lengthen_the_period(self, at: Moment) -> None:
        caption = (
            "The last iteration of the period has raised W, so this step is still of use. The "
            f"period now has {counted(at.period, 'iteration')}."
        )
        self._show_rule(at, "A longer period", caption)

    @after(subgradient_optimization, "t //= 2", ASCENT)
    def end_the_period(self, at: Moment) -> None:
        caption = (
            f"The period is over. The step is halved to t = {self.amount(at.t)}, and the period to "
            f"{counted(at.period, 'iteration')}. The ascent ends when either is 0."
        )
        self._show_rule(at, "The end of a period", caption)

    @leaving(_optimise_penalties, ASCENT)
    def last_bound(self, at: Moment) -> None:
        D, tree, earlier_bound = at.returned
        others = sum(degree != 2 for degree in tree.degrees())
        kept = "best π" if earlier_bound is None else "last π, as the best are all 0"
        self.show(
            "The lower bound",
            f"After {counted(len(self.iterations), 'iteration')} the ascent keeps its {kept}. "
            f"The 1-tree has {counted(others, 'node')} with other than two edges. "
            "From now on, the length d of an edge is its cost plus the π of its two ends.",
            self._with_penalties(tree_picture(tree), D.pi),
            sums=[self._bound_sum(tree, D.pi)],
            gap=self._skipped_iterations(),
        )
        self.close(ASCENT)

    def _show_rule(self, at: Moment, idea: str, caption: str) -> None:
        """A change of the step or the period: each one at first, and then one of each kind."""
        if len(self.iterations) <= _MOST_ITERATIONS or not self.times(idea):
            picture = self._with_penalties(tree_picture(at.tree), at.pi)
            values, gap = self._ascent_values(at), self._skipped_iterations()
            self.show(idea, caption, picture, self._table(), values=values, gap=gap)

    def _skipped_iterations(self) -> str:
        hidden = len(self.iterations) - self.iterations_told
        self.iterations_told += hidden
        return f"The page skips {counted(hidden, 'iteration')}." if hidden else ""

    def _with_second_edge(self, tree: OneTree) -> Map:
        picture = Map().lines(tree.edges()[:-1], meaning="tree").label(tree.special, "special")
        length = self.amount(tree.second_length)
        return picture.line(tree.special, tree.second, "closing", length, "second edge")

    def _with_penalties(self, picture: Map, pi: Sequence[int]) -> Map:
        self._note(picture, [self.amount(value) if value else "" for value in pi])
        return picture.halos(pi, 2 * max(map(abs, pi)), "π")

    def _note(self, picture: Map, texts: Sequence[str]) -> None:
        if len(texts) <= _MOST_NOTED:
            for v, text in enumerate(texts):
                if text:
                    picture.note(v, text)

    def _bound_sum(self, tree: OneTree, pi: Sequence[int]) -> str:
        L = sum(tree.length) + tree.second_length
        return f"w(π) = L(T) {MINUS} 2 Σπ = {self.difference(L, 2 * sum(pi))}"

    def _table(self) -> Table:
        rows = self.iterations[-_MOST_ITERATIONS:]
        return Table("Iterations", ["no.", "t", "w(π)"], rows, [len(rows) - 1])

    def _ascent_values(self, at: Moment) -> dict[str, object]:
        return {"W": self.amount(at.W), "t": self.amount(at.t), "period": at.period}
