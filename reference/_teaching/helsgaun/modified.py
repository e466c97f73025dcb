"""The lesson of `lkh`. The chapters on the trials are here, and the others in its base classes."""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.helsgaun.basic_moves import CHAINS, LONG_MOVE, SEARCH, BasicMoveSteps
from reference._teaching.helsgaun.bound import ASCENT, TREE, BoundSteps, tree_picture
from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.helsgaun.nearness import CANDIDATES, NearnessSteps
from reference._teaching.helsgaun.splitting import NON_SEQUENTIAL, NonSequentialSteps
from reference._teaching.lesson import FEW, Example, after, before, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.core.tours import tour_edges
from reference.tsp.candidates import Candidates
from reference.tsp.construction import initial_tour
from reference.tsp.lkh import _as_tour, _Run, lkh_from
from reference.tsp.trial import Trial
from reference.views._book import Chapter
from reference.views._scenes import Map

START = Chapter(
    "The initial tour",
    "A trial starts from a random walk along candidate edges. Only the first few choices of each "
    "kind are shown.",
    cap=10,
)
LATER = Chapter(
    "Later trials",
    "The best tour so far steers each new initial tour, and prunes the search. Of most trials, "
    "only a few steps or none are shown.",
    cap=30,
)
END = Chapter("The result", "A run's result is the best tour of its trials.", cap=1)

_MOST_ALIKE = 3  # steps of one kind


class LkhLesson(BoundSteps, NearnessSteps, BasicMoveSteps, NonSequentialSteps):
    chapters = (
        TREE, ASCENT, CANDIDATES, START, SEARCH, LONG_MOVE, CHAINS, NON_SEQUENTIAL, LATER, END,
    )  # fmt: skip

    @staticmethod
    def example() -> Example:
        points = [
            (6, 3), (8, 76), (13, 28), (38, 45), (46, 0), (47, 95), (50, 62), (51, 32),
            (60, 80), (70, 57), (76, 92), (77, 12), (88, 29), (105, 70), (112, 88), (115, 16),
        ]  # fmt: skip
        parameters = {"precision": 1, "initial_period": 4, "max_candidates": 3, "max_trials": 5}
        return Example(lettered(points), parameters, seed=250)

    def begin(self) -> None:
        super().begin()
        self.trial = 0
        self.best: list[int] = []

    @before(_Run.trials, "self._trial(number")
    def begin_a_trial(self, at: Moment) -> None:
        self.trial = at.number
        self.best = at.best_tour

    @after(initial_tour, "step 1", START)
    def first_node(self, at: Moment) -> None:
        first = at.walk.nodes[0]
        caption = f"The walk begins at a random node, {self.name(first)}."
        self.show("The first node", caption, Map().dot(first, "current", "i"))

    @before(initial_tour, "step 3", (START, LATER))
    def next_node(self, at: Moment) -> None:
        if self.trial > 2 or (self.trial == 2 and not at.preferred):
            return
        i = self.name(at.i)
        if at.preferred:
            idea, line = "Following the best tour", "rng.choice(preferred)"
            reason = f"The best tour has a candidate edge of {i} with α = 0. Such edges come first"
        elif at.open_candidates:
            idea, line = "A random candidate", "rng.choice(open_candidates)"
            reason = f"One of the candidates of {i} that are still free is drawn"
        else:
            idea, line = "No candidate is left", "walk.random_open("
            reason = f"All candidates of {i} are in the walk already. So any free node is drawn"
        if self.times(idea) < _MOST_ALIKE:
            picture = self._over_the_best().path(at.walk.nodes, meaning="walk")
            picture.lines([(at.i, j) for j in at.open_candidates], "faint", "free candidates")
            picture.line(at.i, at.j, "added").label(at.i, "i").label(at.j, "j")
            caption = f"{reason}, and the walk goes on to {self.name(at.j)}."
            values = {"trial": self.trial, "i": i, "j": self.name(at.j)}
            self.show(idea, caption, picture, values=values, lit=source_of(initial_tour, line))

    @after(_Run._trial, "self._initial_tour(", (START, LATER))
    def start(self, at: Moment) -> None:
        cost = self.tour_cost(at.self.D.costs, at.nodes)
        caption = f"Trial {at.number} starts from this tour, which costs {cost}."
        picture = self._over_the_best().tour(at.nodes)
        values = {"trial": at.number}
        self.show("The initial tour", caption, picture, values=values, at_most=_MOST_ALIKE)
        self.close(START)

    @after(Trial._sequential_moves, "rule 1", (SEARCH, LATER))
    def bar_x1(self, at: Moment) -> None:
        if not at.taken or (self.chapter is LATER and self.trial != 2):
            return
        if self.trial == 1:
            idea = "x1 is in the 1-tree"
            reason = "The 1-tree has it too, so it is probably right, and no move begins there."
        else:
            idea = "x1 is in the best tour"
            reason = "The best tour has it too, so it is probably right, and no move begins there."
        if self.times(idea) < FEW:
            exchange = Exchange.on(at.tour, [at.t1, at.t2])
            self.refuse(idea, exchange, reason, values={"trial": self.trial})

    @after(Trial._is_known_optimum, "technique 2", LATER)
    def recognise(self, at: Moment) -> None:
        if at.self.hash in at.self.known.hashes and self.times("A known local optimum") < FEW:
            caption = (
                f"Trial {self.trial} has reached a tour whose hash is known. An earlier search has "
                "failed to improve that tour, so this trial ends at once."
            )
            picture = self._over_the_best().tour(at.self.tour.tour.nodes())
            self.show("A known local optimum", caption, picture, values={"trial": self.trial})

    @after(_Run.trials, "cost < best_cost", LATER)
    def end_a_trial(self, at: Moment) -> None:
        for chapter in START, SEARCH, CHAINS:
            self.close(chapter)
        caption = f"Trial {at.number} ends at the cost {self.cost_of(at, at.tour)}. "
        if at.number == 1:
            idea = "The first best tour"
            caption += "Its tour is the best so far."
        elif at.taken:
            idea = "A new best tour"
            caption += f"That beats {self.cost_of(at, at.best_tour)}, so its tour is the best now."
        else:
            idea = "No better tour"
            caption += (
                f"That does not beat {self.cost_of(at, at.best_tour)}, so the best tour stays."
            )
        picture = self._over_the_best().tour(at.tour)
        self.show(idea, caption, picture, values={"trial": at.number}, at_most=_MOST_ALIKE)

    @leaving(Candidates.promote, LATER)
    def promote(self, at: Moment) -> None:
        shared = [(i, j) for i, j in tour_edges(self.best) if at.best.has(i, j)]
        caption = (
            f"The two best tours share {counted(len(shared), 'edge')}. Each of those becomes a "
            "first candidate at both of its ends, so that the search tries it before the others."
        )
        picture = Map().lines(shared, "added", "in both tours")
        lit = source_of(Candidates.promote, "if previous.has(")
        self.show("Candidates are reordered", caption, picture, lit=lit, at_most=1)

    @leaving(_Run.trials, END)
    def end(self, at: Moment) -> None:
        caption = (
            f"After {counted(at.number, 'trial')}, the best tour costs "
            f"{self.cost_of(at, at.best_tour)}."
        )
        if at.self.bound is not None:
            gap = at.best_cost - at.self.bound
            if gap:
                caption += (
                    f" The lower bound shows that no tour is more than {self.cost(gap)} shorter."
                )
            else:
                caption += " That is the lower bound, so the tour is optimal."
        self.show("The best tour", caption, Map().tour(at.best_tour))

    @after(lkh_from, "if tree.is_tour()", END)
    def end_without_a_search(self, at: Moment) -> None:
        if at.taken:
            cost = self.tour_cost(at.costs, _as_tour(at.tree))
            caption = (
                f"The minimum 1-tree is a tour, which costs {cost}. No tour is shorter, so there "
                "is no search."
            )
            self.show("The 1-tree is a tour", caption, tree_picture(at.tree))

    def cost_of(self, at: Moment, tour: list[int]) -> str:
        return self.tour_cost(at.self.D.costs, tour)

    def _over_the_best(self) -> Map:
        return Map().tour(self.best, "other", "best tour so far") if self.best else Map()
