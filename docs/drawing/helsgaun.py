"""The figures of helsgaun.md."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from types import SimpleNamespace

from reference import from_points
from reference.core.budget import Budget
from reference.core.costs import Edge
from reference.core.tours import edge
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates, alpha_nearest, nodes_of
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import OneTree, Transformed, minimum_one_tree
from reference.tsp.working_tour import WorkingTour

from .canvas import Figures
from .geometry import Point
from .maps import MOVE_KEY, Cost, Map, after_chain, chain_edges, cycle_edges, number
from .sessions import session


def figures() -> Figures:
    page = session("helsgaun.md")
    yield from _moves(page)
    yield from _one_trees(page)
    yield from _double_bridge(page.eight)


def gain_sum(t: Sequence[int], cost: Cost) -> str:
    """The gain of a sequential move, written out edge by edge."""
    removed, added = chain_edges(t)
    terms = [f"{cost(*x)} - {cost(*y)}" for x, y in zip(removed, added)]
    gain = _length(removed, cost) - _length(added, cost)
    return number(f"{' + '.join(terms)} = {gain}")


def _length(edges: Iterable[Edge], cost: Cost) -> int:
    return sum(cost(a, b) for a, b in edges)


def tree_edges(tree: OneTree) -> set[Edge]:
    return {edge(a, b) for a, b in tree.edges()}


def wrong_degrees(tree: OneTree) -> dict[int, str]:
    """A note for each city that does not have two edges."""
    return {
        v: "1 edge" if degree == 1 else f"{degree} edges"
        for v, degree in enumerate(tree.degrees())
        if degree != 2
    }


def _moves(page: SimpleNamespace) -> Figures:
    cost = page.costs.cost
    tour = range(page.costs.n)
    edges = cycle_edges(tour)
    figure = Map(page.points, "A tour", f"Its costs add up to {_length(edges, cost)}.")
    figure.edges(edges, text=cost)
    yield "helsgaun-tour", figure

    two_opt = BasicMove(WorkingTour(tour, page.D), page.candidates, k=2)
    two_opt.find(3, 2, cost(3, 2))
    caption = f"It gains {gain_sum(two_opt.best, cost)}."
    figure = Map(page.points, "A 2-opt move", caption, MOVE_KEY)
    figure.change(edges, after_chain(edges, two_opt.best), cost)
    yield "helsgaun-2opt", figure

    t = page.move.best
    figure = Map(page.points, "Closing up too early", "This leaves two cycles.", MOVE_KEY)
    figure.chain(tour, t[:4], cost)
    yield "helsgaun-cycles", figure

    figure = Map(page.points, "A 3-opt move", f"It gains {gain_sum(t, cost)}.", MOVE_KEY)
    figure.chain(tour, t, cost)
    yield "helsgaun-move", figure


def _one_trees(page: SimpleNamespace) -> Figures:
    caption = f"No tour is shorter than {page.tree.w(page.D.pi)}."
    figure = Map(page.points, "The shortest 1-tree", caption)
    figure.edges(tree_edges(page.tree), text=page.costs.cost)
    figure.notes(wrong_degrees(page.tree))
    yield "helsgaun-one-tree", figure

    caption = f"Now it is a tour, of length {page.penalised.w(page.pi)}."
    figure = Map(page.points, "The same with penalties", caption, MOVE_KEY)
    D = Transformed(page.costs, page.pi, precision=1)
    figure.change(tree_edges(page.tree), tree_edges(page.penalised), D.d)
    figure.notes({v: number(f"{pi:+}") for v, pi in enumerate(page.pi) if pi})
    yield "helsgaun-penalties", figure


def _double_bridge(points: list[Point]) -> Figures:
    costs = from_points(points, metric="EUC_2D").costs
    D = Transformed(costs, [0] * costs.n, precision=1)
    ranked = alpha_nearest(minimum_one_tree(D, Budget()), D, 5, Budget())
    tour = WorkingTour(range(costs.n), D)
    move = NonSequentialMove(tour, Candidates(nodes_of(ranked), D), may_break=lambda a, b: True)
    move.find(0, Budget())
    split, join = move.t[: move.split], move.t[move.split :]

    before = cycle_edges(range(costs.n))
    cycles = after_chain(before, split)
    caption = f"It gains {gain_sum(split, costs.cost)}."
    figure = Map(points, "One chain splits the tour", caption, MOVE_KEY)
    figure.change(before, cycles, costs.cost)
    yield "helsgaun-split", figure

    caption = f"It gains {gain_sum(join, costs.cost)}."
    figure = Map(points, "Another joins the two cycles", caption, MOVE_KEY)
    figure.change(cycles, after_chain(cycles, join), costs.cost)
    yield "helsgaun-join", figure
