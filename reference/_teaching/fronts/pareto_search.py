"""The chapters on Pareto local search: the two schemes, and the 2-exchange neighbourhood."""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import DOMINANCE, Point
from reference._teaching.fronts.tours import POINTS, PRIME, ToursLesson, exchanged, points_of
from reference._teaching.lesson import FEW, after, before, entering
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.motsp.pls import explore, pls_angel, pls_paquete, two_exchange
from reference.pareto.archive import Archive, Member
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane

EXCHANGES = Chapter(
    "The neighbours of one tour",
    "To explore a tour s is to offer its neighbours to NS. A neighbour comes from a 2-exchange, "
    "which replaces two edges of s. The edges that change are labelled with their costs. Of the "
    "neighbours that are refused, only some are shown.",
    cap=24,
)
CHAINS = Chapter(
    "The neighbourhood MLK",
    f"MLK opens the tour s into a path s{PRIME}, and rearranges the path while its gain G is "
    "positive in some objective. The cycles that it meets are collected in an archive PS of its "
    "own. An edge is labelled with its costs (w1, w2, …). Only the first paths are shown, and the "
    "first few refusals of each kind.",
    cap=45,
)
FIRST_TOUR = Chapter(
    "The neighbours of one tour",
    f"{POINTS} {DOMINANCE} The archive NS keeps the tours that no other dominates. It begins with "
    "one tour. To explore a tour s is to offer NS its neighbours, which differ from s in a few "
    "edges. Some refusals are left out.",
    cap=45,
)
SEARCH = Chapter(
    "Pareto local search",
    "Each tour that gets into NS is explored in its turn, until none is left. Neighbours that NS "
    "would refuse at once are left out.",
)
FIRST = (EXCHANGES, CHAINS, FIRST_TOUR)
BOTH = (*FIRST, SEARCH)

# The search is not followed to its end if it explores this many nodes, counting n for a tour.
_MOST_WORK = 10_000


class ParetoSearchLesson(ToursLesson):
    """`explored` has the points whose exploration has begun."""

    def begin(self) -> None:
        super().begin()
        self.explored: set[Point] = set()
        self.generations = 0

    def progress(self, NS: Archive) -> Plane:
        """NS, with a ring for each member that is still to be explored."""
        points = points_of(NS)
        plane = Plane().dominated(points)
        plane.dots([z for z in points if z in self.explored], "member", "explored")
        return plane.dots([z for z in points if z not in self.explored], "open", "unexplored")

    def end_the_first_chapter(self) -> None:
        for chapter in FIRST:
            self.close(chapter)

    @before(pls_paquete, "added = []")
    @before(explore, "added = []")
    def note_an_exploration(self, at: Moment) -> None:
        self.explored.add(at.s.objectives)
        explorations = max(len(self.explored), len(at.NS))  # at least, by the end of the search
        if SEARCH in self.book.cut and explorations * self.problem.n > _MOST_WORK:
            self.finish("The search is long, so it was ended early, and the page lacks its result.")

    @after(pls_paquete, "if not s.alive", BOTH)
    def draw_a_tour(self, at: Moment) -> None:
        z = self.vector(at.s.objectives)
        if at.taken:
            idea = "A dominated tour is skipped"
            caption = (
                f"The draw falls on the tour at {z}, which has been driven out of NS since it was "
                "listed. Paquete's scheme does not explore such a tour."
            )
            self._show_s(idea, caption, at.s, at.NS)
            return
        waiting = [point for point in points_of(at.NS) if point not in self.explored]
        if len(waiting) == 1:
            caption = f"NS has 1 unexplored tour, s at {z}, so it is explored next."
        else:
            caption = f"NS has {len(waiting)} unexplored tours. A random draw takes s at {z}."
        self._show_s("Drawing a tour", caption, at.s, at.NS, "Alg. 3, line 5")

    @after(pls_angel, "while generation", BOTH)
    def begin_a_generation(self, at: Moment) -> None:
        if not at.taken:
            return
        self.generations += 1
        size = counted(len(at.generation), "tour")
        origin = "all that NS has at the start"
        if self.generations > 1:
            origin = "what the generation before has added, and NS still has"
        self.show(
            "A generation",
            f"Generation {self.generations} is {origin}. That is {size}. "
            "Angel's scheme explores all of a generation before any tour that is found meanwhile.",
            Map().tour(at.generation[0].solution, meaning="its first tour"),
            self.progress(at.NS).dots(points_of(at.generation), "current", "this generation"),
            values={"generation": self.generations, "tours in NS": len(at.NS)},
        )

    @entering(explore, BOTH)
    def take_the_next_tour(self, at: Moment) -> None:
        idea = "The next tour of the generation"
        caption = f"It is the turn of s at {self.vector(at.s.objectives)} to be explored."
        if not at.s.alive:
            idea = "A dominated tour is explored too"
            caption += " It has been driven out of NS meanwhile, but Angel's scheme does not mind."
        self._show_s(idea, caption, at.s, at.NS, "added += explore(")

    @after(two_exchange, "columns = [", (EXCHANGES, FIRST_TOUR))
    def refuse_exchanges(self, at: Moment) -> None:
        tour = list(at.tour)
        # The point of s goes first, so that a refusal names it if it can.
        members = sorted(points_of(at.NS), key=lambda z: z != at.s.objectives)
        for j, z in enumerate(zip(*at.columns), at.i + 2):
            if z == at.s.objectives:  # such as the exchange of two edges that touch
                continue
            is_worse = at.s.alive and self.covers(at.s.objectives, z)
            idea = "A neighbour that s dominates" if is_worse else "Another member is as good"
            if self.times(idea) >= FEW:
                continue
            verdict = self.verdict(z, members)
            if not verdict.is_taken:
                neighbour = exchanged(tour, at.i, j)
                self.show(
                    idea,
                    f"This exchange {self.change_in_words(tour, neighbour)}. {verdict.sentence}",
                    self.change(tour, neighbour, "refused"),
                    verdict.plane.dot(at.s.objectives, "current", meaning="s"),
                    sums=self.change_in_sums(tour, neighbour),
                    values=self._values(at.s, neighbour),
                    lit=source_of(two_exchange, "for row in _uncovered_rows"),
                )

    @before(pls_paquete, "member = instance.store(", BOTH)
    @before(explore, "member = instance.store(", BOTH)
    def offer_a_neighbour(self, at: Moment) -> None:
        verdict = self.verdict(at.z, points_of(at.NS))
        s, neighbour = list(at.s.solution), list(at.tour)
        self.show(
            verdict.idea,
            f"The step from s to its neighbour s{PRIME} {self.change_in_words(s, neighbour)}. "
            + verdict.sentence,
            self.change(s, neighbour),
            verdict.plane.dot(at.s.objectives, "current", meaning="s"),
            sums=self.change_in_sums(s, neighbour),
            values=self._values(at.s, neighbour),
        )

    @before(pls_paquete, "unexplored += _still_members")
    @before(explore, "return _still_members")
    def end_an_exploration(self, at: Moment) -> None:
        self.end_the_first_chapter()

    @after(pls_paquete, "Alg. 3, line 4", SEARCH)
    @after(pls_angel, "while generation", SEARCH)
    def end_the_search(self, at: Moment) -> None:
        if not at.taken:
            middle = list(at.NS)[len(at.NS) // 2]
            self.show(
                "A Pareto local optimum set",
                f"NS has {counted(len(at.NS), 'tour')}, and each has been explored. No neighbour "
                "of a member would get into NS, so the search ends.",
                Map().tour(middle.solution),
                self.mark(self.progress(at.NS), middle.objectives, "current"),
                values={"tours in NS": len(at.NS), "explorations": len(self.explored)},
            )

    def _show_s(self, idea: str, caption: str, s: Member, NS: Archive, line: str = "") -> None:
        scheme = pls_angel if self.generations else pls_paquete
        plane = self.progress(NS).dots([] if s.alive else [s.objectives], "removed", "driven out")
        self.show(
            idea,
            caption,
            Map().tour(s.solution, meaning="s"),
            self.mark(plane, s.objectives, "current", "s"),
            values={"s": self.route(s.solution), "z(s)": self.vector(s.objectives)},
            lit=source_of(scheme, line) if line else None,
        )

    def _values(self, s: Member, neighbour: list[int]) -> dict[str, object]:
        return {
            "s": self.route(s.solution),
            "z(s)": self.vector(s.objectives),
            f"s{PRIME}": self.route(neighbour),
            f"z(s{PRIME})": self.vector(self.z(neighbour)),
        }
