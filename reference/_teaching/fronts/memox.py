"""The chapters on MEMOX: the parents, the perturbation, the crossover and Lin-Kernighan."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import Point, Weights, rounded
from reference._teaching.fronts.tours import ToursLesson, lacking, points_of
from reference._teaching.lesson import after, before, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.core.tours import tour_edges
from reference.motsp.memox import (
    _RESOLUTION,
    _hypergrid_cells,
    close_mate,
    crossover,
    least_crowded,
    memox,
)
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane, Table

FIRST_OFFSPRING = Chapter(
    "One offspring",
    "Phase two crosses two tours of NS, and improves their offspring by Lin-Kernighan under a "
    "weighted sum whose costs are changed a little at random. Weighted costs are rounded here, "
    "and of a long crossover only the first joins are shown.",
    cap=30,
)
GENERATIONS = Chapter(
    "Further offspring",
    "Each iteration makes one offspring in the same way. Only its parents and its fate are shown.",
    cap=40,
)
_BOTH = (FIRST_OFFSPRING, GENERATIONS)

_MOST_JOINS = 6  # of the crossover, that get a step
_MOST_ROWS = 8  # of the table of perturbed costs


class MemoxLesson(ToursLesson):
    """`shifts` has the shift of the hypergrid in each objective, and `divisions` its fineness."""

    def begin(self) -> None:
        super().begin()
        self.shifts: list[int] = []
        self.divisions = 1

    @after(_hypergrid_cells, "shift = rng.below", FIRST_OFFSPRING)
    def note_the_grid(self, at: Moment) -> None:
        self.shifts.append(at.shift)
        self.divisions = at.divisions

    @leaving(least_crowded, FIRST_OFFSPRING)
    def choose_the_first_parent(self, at: Moment) -> None:
        run = _iteration(at)
        points = points_of(run.members)
        lonely = [z for z, cell in zip(points, at.cells) if at.density[cell] == at.least]
        plane = self.plane(points).lines(self._grid(points), "faint", "hypergrid")
        plane.dots(lonely, "other", "least density")
        first = run.members[at.returned]
        self.show(
            "The first parent",
            "A grid is laid over NS, and the density of a tour is the number of tours in its cell. "
            f"The least density is {at.least}, which holds for {counted(len(lonely), 'tour')}. "
            f"A draw among those makes {self.vector(first.objectives)} the first parent.",
            Map().tour(first.solution, meaning="first parent"),
            self.mark(plane, first.objectives, "current"),
            values={"least density": at.least, "first parent": self.route(first.solution)},
        )

    @leaving(close_mate, _BOTH)
    def choose_the_second_parent(self, at: Moment) -> None:
        members = _iteration(at).members
        first, second = members[at.first], members[at.returned]
        if first is second:
            choice = "NS has no other tour, so it is the second parent too."
        else:
            choice = (
                f"The second, {self.vector(second.objectives)}, is drawn from the "
                f"{counted(len(at.mates), 'other tour')} nearest to it."
            )
            differing = counted(len(lacking(first.solution, second.solution)), "edge")
            choice += f" Each parent has {differing} that the other lacks."
        picture = Map().tour(second.solution, "other", "second parent")
        self.show(
            "The two parents",
            f"The first parent is {self.vector(first.objectives)}. {choice}",
            picture.tour(first.solution, meaning="first parent"),
            self._parents(points_of(members), first.objectives, second.objectives),
            values={
                "first parent": self.route(first.solution),
                "second parent": self.route(second.solution),
            },
        )

    @after(memox, "weights = sums.normalised", FIRST_OFFSPRING)
    def choose_the_weights(self, at: Moment) -> None:
        first = at.members[at.first]
        points = points_of(at.members)
        best = tuple(map(min, zip(*points)))
        plane = self.mark(self.plane(points), first.objectives, "current")
        self.show(
            "The weights",
            f"The best values in NS are {self.vector(best)}. The nearer the first parent, "
            f"{self.vector(first.objectives)}, is to the best in an objective, the more that "
            f"objective weighs. The sum to minimise is {self._weights(at).formula('z')}.",
            Map().tour(first.solution, meaning="first parent"),
            plane.dot(best, "open", self.vector(best), "best values"),
            values=self._lambdas(at),
        )

    @after(memox, "costs = perturb(", FIRST_OFFSPRING)
    def perturb_the_costs(self, at: Moment) -> None:
        weights = self._weights(at)
        tour = at.members[at.first].solution
        rows = []
        for u, v in list(tour_edges(tour))[:_MOST_ROWS]:
            true, changed = _weighted(at, self.costs(u, v)), at.costs.cost(u, v)
            rows.append([self.edge(u, v), weights.value(true), weights.value(changed)])
        self.show(
            "Perturbing the data",
            f"Each weighted cost is changed at random, by up to {at.perturbation}%. On the true "
            "costs, Lin-Kernighan would mostly find the tours of phase one again.",
            Map().tour(tour, meaning="first parent"),
            Table("Edges of the first parent", ["edge", "weighted", "perturbed"], rows),
            values=self._lambdas(at),
        )

    @after(crossover, "paths = _common_paths", FIRST_OFFSPRING)
    def cut_the_first_parent(self, at: Moment) -> None:
        picture = Map().tour(at.second, "other", "second parent")
        picture.lines([path for path in at.paths if path[1:]], meaning="common path")
        cuts = [(a[-1], b[0]) for a, b in zip(at.paths, [*at.paths[1:], at.paths[0]])]
        self.show(
            "The common paths",
            "The first parent is cut at each edge that the second lacks, and where its list of "
            f"nodes ends. That leaves {counted(len(at.paths), 'path')}, which the offspring keeps. "
            "A single node counts as a path.",
            picture.lines(cuts, "removed", "cut"),
            self._of_the_iteration(_iteration(at)),
            values={"first parent": self.route(at.first), "second parent": self.route(at.second)},
        )

    @before(crossover, "path = paths.pop(nearest)", FIRST_OFFSPRING)
    def join_a_path(self, at: Moment) -> None:
        if self.times("A greedy join") >= _MOST_JOINS:
            return
        weights = self._weights(_iteration(at))
        last = at.tour[-1]
        ends = [
            path[-1] if to_tail < to_head else path[0]
            for path, to_head, to_tail in zip(at.paths, at.to_head, at.to_tail)
        ]
        ranked = sorted(range(len(ends)), key=at.to_nearer_end.__getitem__)[:_MOST_ROWS]
        rows = [[self.name(ends[k]), weights.value(at.to_nearer_end[k])] for k in ranked]
        picture = Map().lines([path for path in at.paths if path[1:]], "other", "path left")
        picture.path(at.tour, meaning="offspring so far", arrows=True).dot(last, "current")
        lead = "The offspring so far ends"
        if not self.times("A greedy join"):
            lead = "A random draw picks the path with which the offspring begins. It ends"
        self.show(
            "A greedy join",
            f"{lead} at {self.name(last)}. Under the perturbed costs, the "
            f"nearest end of a path that is left is {self.name(ends[at.nearest])}. So that path "
            "comes next.",
            picture.line(last, ends[at.nearest], "added"),
            Table("The paths that are left", ["nearer end", "cost"], rows, lit=[0]),
            values={"offspring": self.route(at.tour)},
            lit=source_of(crossover, "nearest = to_nearer_end.index"),
        )

    @after(memox, "tour = improve(", FIRST_OFFSPRING)
    def improve_the_offspring(self, at: Moment) -> None:
        weights = self._weights(at)
        old, new = [weights.value(at.costs.tour_cost(tour)) for tour in (at.offspring, at.tour)]
        z_old, z_new = self.z(at.offspring), self.z(at.tour)
        plane = self._of_the_iteration(at).dot(z_old, "refused", self.vector(z_old), "offspring")
        if lacking(at.offspring, at.tour):
            idea = "Lin-Kernighan improves the offspring"
            outcome = f"{self.change_in_words(at.offspring, at.tour)}. That length becomes {new}"
            plane.dot(z_new, "added", self.vector(z_new), "improved")
        else:
            idea = "Lin-Kernighan changes nothing"
            outcome = "finds no shorter tour"
        self.show(
            idea,
            f"Closed to a tour, the offspring has the point {self.vector(z_old)}, and the length "
            f"{old} under the perturbed costs. Lin-Kernighan {outcome}.",
            self.change(at.offspring, at.tour),
            plane,
            sums=self.change_in_sums(at.offspring, at.tour),
            values={"offspring": self.route(at.offspring), "improved": self.route(at.tour)},
        )

    @before(memox, "instance.store(NS, z, tour, context)", _BOTH)
    def offer_the_offspring(self, at: Moment) -> None:
        points = points_of(at.members)
        verdict = self.verdict(at.z, points)
        idea = verdict.idea
        caption = f"The improved offspring is judged by its true costs. {verdict.sentence}"
        rival = min(points, key=lambda z: _weighted(at, z))
        if verdict.is_taken and _weighted(at, rival) < _weighted(at, at.z):
            idea = "A tour that the true sum would miss"
            caption += f" Without the perturbation, this sum prefers {self.vector(rival)}."
            verdict.plane.label(rival, self.vector(rival))
        self.show(
            idea,
            caption,
            Map().tour(at.tour, meaning="improved offspring"),
            verdict.plane,
            values={"tour": self.route(at.tour), "z": self.vector(at.z), **self._lambdas(at)},
        )

    @after(memox, "instance.store(NS, z, tour, context)")
    def end_an_iteration(self, at: Moment) -> None:
        self.close(FIRST_OFFSPRING)

    def _weights(self, at: Moment) -> Weights:
        return Weights(at.weights, self.problem.divisors)

    def _lambdas(self, at: Moment) -> dict[str, object]:
        return {f"λ{k}": rounded(share) for k, share in enumerate(self._weights(at).shares, 1)}

    def _parents(self, points: Sequence[Point], first: Point, second: Point) -> Plane:
        plane = self.plane(points).dot(first, "current", self.vector(first), "first parent")
        return plane.dot(
            second, "other", "" if first == second else self.vector(second), "second parent"
        )

    def _of_the_iteration(self, at: Moment) -> Plane:
        points = points_of(at.members)
        plane = self.plane(points).dot(points[at.first], "current", meaning="first parent")
        return plane.dot(points[at.second], "other", meaning="second parent")

    def _grid(self, points: Sequence[Point]) -> list[list[list[float]]]:
        """The borders of the cells in the two objectives that are drawn."""
        low = [min(column) for column in zip(*points)][:2]
        high = [max(column) for column in zip(*points)][:2]
        lines = []
        for k in 0, 1:
            for border in range(1, self.divisions + 1):
                share = Fraction(
                    border * _RESOLUTION - self.shifts[k], self.divisions * _RESOLUTION
                )
                ends: list[list[float]] = [[*low], [*high]]
                for end in ends:
                    end[k] = float(low[k] + share * (high[k] - low[k] + 1))
                lines.append(ends)
        return lines


def _iteration(at: Moment) -> Moment:
    """The variables of the iteration that has called this step."""
    run = at.caller(memox)
    assert run is not None
    return run


def _weighted(at: Moment, z: Sequence[int]) -> int:
    """The iteration's weighted sum of true costs."""
    return sum(weight * value for weight, value in zip(at.weights, z))
