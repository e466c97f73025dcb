"""The chapter on the pool of paths: Yen's algorithm, the penalty method and the dissimilarities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import FrontLesson, rounded
from reference._teaching.lesson import after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.core.costs import Edge, Matrix
from reference.core.problems import PathDissimilarity
from reference.grasp.dissimilarity import dissimilarities, path_pool
from reference.grasp.paths import yen
from reference.views._book import Chapter
from reference.views._scenes import Label, Map, Table

POOL = Chapter(
    "The pool of paths",
    "A graph has too many paths to consider them all, so a pool is made first. Yen's algorithm "
    "gives the shortest paths, and the penalty method gives paths that go elsewhere. Only the "
    "first few steps of each kind are shown.",
    cap=24,
)

_MOST_OF_A_KIND = 4  # steps
_MOST_ROWS = 10  # of the table of paths
_MOST_TERMS = 8  # of a mean that is written out
_MOST_STREETS = 5000  # edges that are drawn under the paths


class PoolLesson(FrontLesson):
    """`pool` is the run's own list of paths, and `penalised` has those of the penalty method."""

    problem: PathDissimilarity

    def begin(self) -> None:
        super().begin()
        self.pool: Matrix = []
        self.penalised: Matrix = []

    def path_name(self, i: int) -> str:
        return f"P{i + 1}"

    def length(self, path: Sequence[int]) -> str:
        return self.amount(sum(self.problem.lengths[leg] for leg in zip(path, path[1:])))

    def streets(self) -> Map:
        """The graph, with its origin and its destination."""
        edges = self.problem.edges if len(self.problem.edges) <= _MOST_STREETS else []
        origin, destination = self.problem.ends
        picture = Map().lines([(i, j) for i, j, _ in edges], "faint")
        return picture.label(origin, "o").label(destination, "d")

    def name_the_paths(self, picture: Map, places: Sequence[int]) -> Map:
        """Write each path's name on an edge that the others lack, if it has one."""
        for i in places:
            shared = {edge for j in places if j != i for edge in _edges(self.pool[j])}
            edges = _edges(self.pool[i])
            own = [edge for edge in edges if edge not in shared] or edges
            if own:
                picture.labels.append(Label(own[len(own) // 2], self.path_name(i), ""))
        return picture

    def pool_table(self, lit: int | None = None) -> Table:
        return self.table_of(dict(enumerate(self.pool)), lit)

    def table_of(self, paths: Mapping[int, Sequence[int]], lit: int | None) -> Table:
        """Paths, by their places in the pool. Of many, only the first and `lit` are listed."""
        shown = [i for rank, i in enumerate(paths) if rank < _MOST_ROWS or i == lit]
        rows = [[self.path_name(i), self._in_short(paths[i]), self.length(paths[i])] for i in shown]
        title = "The paths" if len(shown) == len(paths) else f"{len(shown)} of {len(paths)} paths"
        lit_rows = [] if lit is None else [shown.index(lit)]
        return Table(title, ["path", "nodes", "length"], rows, lit_rows)

    @after(path_pool, "pool: Matrix = []")
    def note_the_pool(self, at: Moment) -> None:
        self.pool = at.pool

    @before(path_pool, "if len(pool) >= problem.paths", POOL)
    def list_a_shortest_path(self, at: Moment) -> None:
        if len(self.pool) > _MOST_OF_A_KIND:
            return
        newest = len(self.pool) - 1
        name, length = self.path_name(newest), self.length(at.path)
        if newest == 0:
            idea = "The shortest path"
            caption = (
                f"The shortest path from the origin o = {self.name(at.origin)} to the destination "
                f"d = {self.name(at.destination)} is {length} long. It enters the pool as {name}."
            )
        else:
            idea = "The next shortest path"
            caption = (
                f"Of all variants that are not listed yet, the shortest is {length} long. It "
                f"enters the pool as {name}."
            )
        self.show(
            idea,
            caption,
            self.streets()
            .lines(self.pool[:-1], "other", "earlier paths")
            .path(at.path, meaning=name),
            self.pool_table(lit=newest),
            values={name: self.route(at.path)},
            lit=source_of(yen, "best = heappop(waiting)"),
        )

    @after(yen, "variant = graph.shortest_path(", POOL)
    def vary_a_path(self, at: Moment) -> None:
        if at.variant is None or self.times("A variant") >= _MOST_OF_A_KIND:
            return
        spur, name = at.root[-1], self.path_name(len(self.pool) - 1)
        way = f"follows it up to {self.name(spur)}, and then takes"
        if len(at.root) == 1:
            way = f"leaves it at once. From {self.name(spur)} it takes"
        picture = (
            self.streets().path(at.best.path, "other", name).path(at.variant, meaning="variant")
        )
        self.show(
            "A variant",
            f"A variant of {name} {way} the shortest way that does not go on to "
            f"{' or '.join(map(self.name, at.banned))}. This one is {self.length(at.variant)} "
            "long, and waits for its turn.",
            picture.lines([(spur, v) for v in at.banned], "refused", "banned"),
            self.pool_table(lit=len(self.pool) - 1),
            values={"root": self.route(at.root), "variant": self.route(at.variant)},
        )

    @after(path_pool, "if tuple(path) not in known", POOL)
    def take_a_penalised_path(self, at: Moment) -> None:
        picture = self.streets().lines(self.penalised, "other", "made dearer")
        lead = "The penalty method begins with the shortest path."
        if self.penalised:
            lead = (
                f"Each round has made the edges of its path dearer by {at.p.penalty}% of their "
                f"length. After {counted(len(self.penalised), 'round')}, this path is the cheapest."
            )
        self.penalised.append(at.path)
        pool = [*self.pool, at.path] if at.taken else self.pool
        place = pool.index(at.path)
        name = self.path_name(place)
        if at.taken:
            idea = "A path by the penalty method"
            outcome = f"It is new and {self.length(at.path)} long, and enters the pool as {name}."
        else:
            idea = "A path that the pool has already"
            outcome = f"The pool has it already, as {name}."
        if self.times(idea) < _MOST_OF_A_KIND:
            self.show(
                idea,
                f"{lead} {outcome}",
                picture.path(at.path, meaning=name),
                self.table_of(dict(enumerate(pool)), lit=place),
                values={"round": len(self.penalised), name: self.route(at.path)},
            )

    @after(dissimilarities, "dis[i][j] = from_i_to_j", POOL)
    def measure_a_pair(self, at: Moment) -> None:
        if at.j > 0 or at.i not in (1, len(self.pool) - 1):
            return
        first, second = self.pool[at.j], self.pool[at.i]
        a, b = self.path_name(at.j), self.path_name(at.i)
        dissimilarity = Fraction(at.dis[at.i][at.j], at.resolution * self.unit)
        picture = self.streets().lines([first, second], "series", f"{a} and {b}")
        ways = self._ways(first, second) + self._ways(second, first)
        picture.lines([(u, v) for u, v in ways if u != v], "closing", "to the nearest vertex")
        self.show(
            "The dissimilarity of two paths",
            f"Each vertex of {a} has a distance to the nearest vertex of {b}, and the other way "
            f"round. The two means add up to dis({a}, {b}) = {rounded(dissimilarity)}. Every pair "
            "of the pool is measured so.",
            self.name_the_paths(picture, [at.j, at.i]),
            sums=[
                f"from {a} to {b}: {self._mean(first, second)}",
                f"from {b} to {a}: {self._mean(second, first)}",
            ],
            values={a: self.route(first), b: self.route(second)},
        )

    def _ways(self, path: Sequence[int], other: Sequence[int]) -> list[Edge]:
        """Each vertex of a path, with the vertex of the other that is nearest to it."""
        cost = self.problem.costs.cost
        return [(v, min((cost(u, v), u) for u in other)[1]) for v in path]

    def _mean(self, path: Sequence[int], other: Sequence[int]) -> str:
        gaps = [self.problem.costs.cost(u, v) for v, u in self._ways(path, other)]
        terms = gaps if len(gaps) <= _MOST_TERMS else [sum(gaps)]
        mean = rounded(Fraction(sum(gaps), len(gaps) * self.unit))
        return f"({' + '.join(map(self.amount, terms))}) / {len(gaps)} ≈ {mean}"

    def _in_short(self, path: Sequence[int]) -> str:
        return self.route(path, " ") if len(path) <= _MOST_TERMS else f"{len(path)} nodes"


def _edges(path: Sequence[int]) -> list[Edge]:
    return [(min(u, v), max(u, v)) for u, v in zip(path, path[1:])]
