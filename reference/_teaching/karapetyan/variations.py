"""The lesson of `gtsp-lk`: Algorithm 2, in whichever variation the parameters ask for."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.examples import clustered
from reference._teaching.karapetyan.changes import Change, round_trip
from reference._teaching.karapetyan.layers import OPTIMISATION, Network, OptimisationSteps
from reference._teaching.lesson import FEW, Example, after, before, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, number
from reference.gtsp.cluster_optimization import lengths_through
from reference.gtsp.instance import Path
from reference.gtsp.lk import LK
from reference.gtsp.variations import Closest, Shortest
from reference.views._book import Chapter
from reference.views._scenes import Layers, Map, Table

FIRST = Chapter(
    "The first improvement",
    "The search removes an edge of the tour T, which leaves a path P from b to e. A move breaks P "
    "at an edge x → y and joins x to e, which gives the path P'. Moves go on until a path closes "
    "up to a shorter tour. R holds the clusters that have been x, and m is the number of clusters. "
    "Only the first few refusals of each kind are shown.",
)
LATER = Chapter(
    "Further improvements", "Only the shorter tours are shown, and not the search for them.", cap=20
)
END = Chapter("The result", "The search ends when all m edges in a row have led nowhere.", cap=1)

_MOST_ROWS = 8

# What each rule of Sec. 3.6 expects of the edge that will close a path.
_CLOSING_EDGE = {
    1: "as much as the edge that opened the tour",
    2: "as much as an average edge of T",
    3: "as much as the edge that the move removes",
    4: "nothing",
    5: "half an average edge of T",
}


class GtspLkLesson(OptimisationSteps):
    chapters = (FIRST, OPTIMISATION, LATER, END)
    closed_at_cap = (FIRST,)

    @staticmethod
    def example() -> Example:
        clusters = [
            [(42, 83), (60, 79)],
            [(51, 37), (60, 25), (66, 40)],
            [(65, 124), (72, 110), (81, 123)],
            [(89, 75), (101, 61)],
            [(123, 100), (125, 118)],
            [(125, 19), (133, 35)],
            [(143, 60), (151, 74), (159, 61)],
        ]
        return Example(clustered(clusters), {"alpha": 3}, seed=4)

    @entering(LK.run, FIRST)
    def start(self, at: Moment) -> None:
        T, p = at.self.T, at.self.p
        caption = (
            "A tour visits one vertex of each cluster. The search starts from such a tour T, of "
            f"weight {self.amount(T.weight)}."
        )
        values = {"m": at.self.G.m, "variation": p.variation, "alpha": p.alpha}
        self.show("The starting tour", caption, Map().tour(T.nodes), values=values)

    @after(LK.run, "self.P_o = Path(", FIRST)
    def open_the_tour(self, at: Moment) -> None:
        T, P = at.self.T, at.self.P_o
        weight = T.weight - P.weight
        self.show(
            "Opening the tour",
            f"Removing the edge from e = {self.name(at.e)} to b = {self.name(at.b)} leaves the "
            "path P.",
            _path_picture(P.nodes).line(at.e, at.b, "removed", self.amount(weight)),
            sums=[f"w(P) = w(T) {MINUS} w(e → b) = {self.sum(T.weight, -weight)}"],
            values={"P": self.route(P.nodes), "i": at.i},
        )

    @after(LK._every_edge, "if self._gain_is_acceptable(", FIRST)
    def bound_a_move(self, at: Moment) -> None:
        if not at.taken:
            reason = (
                f"No move there can leave a path lighter than {self.amount(at.least_weight)}. "
                f"{_guess(at)} Even then the tour would be no shorter than T."
            )
            self._pass_over(at, "A hopeless edge", reason, [self._rule(at, at.least_weight)])

    @after(LK._every_edge, "not in R", FIRST)
    def restrict(self, at: Moment) -> None:
        if not at.taken:
            reason = "An earlier move has joined x's cluster to the end, and has put it into R."
            self._pass_over(at, "A restricted cluster", reason)

    @leaving(LK._edge_of_highest_gain, FIRST)
    def choose_the_best_edge(self, at: Moment) -> None:
        search, nodes = at.self, at.P.nodes
        caption = f"From the depth alpha = {search.p.alpha} on, the search tries only one edge. "
        picture = _path_picture(nodes)
        if not at.best:
            self.show("No edge is left", f"{caption}Here all are restricted.", picture)
            return
        [best] = at.best
        places = sorted(search._places_of_x(at.P), key=lambda i: abs(i - best))[:_MOST_ROWS]
        places.sort()
        rows = []
        for i in places:
            is_restricted = search.G.number[nodes[i]] in at.R
            gain = "in R" if is_restricted else self.amount(search.variation.gain(at.P, i))
            rows.append([self.route(nodes[i : i + 2]), gain])
        x, y = nodes[best : best + 2]
        caption += f"It takes {self.edge(x, y)}, whose move promises to shorten the path most."
        if any(search.variation.gain(at.P, i) > at.best_gain for i in self._free(at, places)):
            caption += " The paper's guess at the gains has passed over a better one."
        self.show(
            "The best edge only",
            caption,
            picture.line(x, y, "removed").label(x, "x").label(y, "y"),
            Table("", ["x → y", "Gain"], rows, [places.index(best)]),
            values=self._values(at),
            lit=source_of(LK.improve_path, "Alg. 2, line 12"),
        )

    @after(LK.improve_path, "Alg. 2, line 15", FIRST)
    def rearrange(self, at: Moment) -> None:
        change = self._change_of_path(at)
        picture = self.change_picture(change, "path P")
        for v, symbol in (change.old[0], "b"), (change.old[-1], "e"), (at.x, "x"), (at.y, "y"):
            picture.label(v, symbol)
        caption = (
            f"The move breaks P between x = {self.name(at.x)} and y = {self.name(at.y)}, and joins "
            f"the cluster of x to that of e.{self.exchanged_vertices(change)}"
        )
        networks = self._choice_of_vertices(at, change)
        if networks:
            caption += " The small network shows that choice, from the vertex p before x."
        self.show(
            "A move",
            caption,
            picture,
            *networks,
            sums=[self.change_sum(change, "P", "P'")],
            values=self._values(at),
        )

    @after(LK.improve_path, "Alg. 2, line 16", FIRST)
    def judge(self, at: Moment) -> None:
        caption = f"{_guess(at)} "
        if at.taken:
            idea = "The gain is acceptable"
            caption += "With that guess the tour would be shorter than T, so the move is made."
        else:
            idea = "The gain is not acceptable"
            caption += (
                "With that guess the tour would be no shorter than T, so the move is refused."
            )
        picture = _path_picture(self._change_of_path(at).new, "path P'")
        sums = [self._rule(at, at.move.weight)]
        self.show(idea, caption, picture, sums=sums, values=self._values(at))

    @after(LK.improve_path, "Alg. 2, line 19", FIRST)
    def close_up(self, at: Moment) -> None:
        closed = at.variation.close_up(at.P_new)  # the search skips this if a bound rules it out
        change = Change(at.self.G, at.P_new.nodes, round_trip(closed.nodes))
        caption = (
            f"CloseUp makes a tour T' of weight {self.amount(closed.weight)}."
            f"{self.exchanged_vertices(change)} "
        )
        if at.taken:
            idea = "Closing up fails"
            caption += (
                "That is no shorter than T, so the search goes deeper, with x's cluster in R."
            )
        else:
            idea = "Closing up succeeds"
            caption += "That is shorter than T, so this search is over."
        picture = self.change_picture(change, "path P'", "closing")
        sums = [self.change_sum(change, "P'", "T'")]
        self.show(idea, caption, picture, sums=sums, values=self._values(at))

    @after(LK.improve_path, "Alg. 2, line 21", FIRST)
    def backtrack(self, at: Moment) -> None:
        if not at.taken and at.depth < at.self.p.alpha:
            self.show(
                "Backtracking",
                f"The move at x = {self.name(at.x)} has led to no shorter tour. The search goes "
                f"back to the path that it had at depth {at.depth}, and tries its next edge, if "
                "any.",
                _path_picture(at.P.nodes).label(at.x, "x"),
                values=self._values(at),
            )

    @after(LK.run, "Alg. 2, lines 9-10", FIRST)
    def idle(self, at: Moment) -> None:
        caption = (
            f"Removing {self.edge(at.e, at.b)} has led to no shorter tour. The number of such "
            f"edges in a row is now i = {at.i}, and the search ends if it reaches m = {at.m}."
        )
        self.show("An idle iteration", caption, Map().tour(at.self.T.nodes), values={"i": at.i})

    @before(LK.run, "Alg. 2, line 7", (FIRST, LATER))
    def accept(self, at: Moment) -> None:
        self._show_tour(at, "A shorter tour", "The search has found T'.", at.self.T, at.T_new)
        self.close(FIRST)

    @after(LK.run, "Alg. 2, line 7", LATER)
    def improve_the_tour(self, at: Moment) -> None:
        if at.self.T.weight < at.T_new.weight:
            caption = "ImproveTour applies CO to the new tour."
            self._show_tour(at, "Better vertices", caption, at.T_new, at.self.T)

    @leaving(LK.run, END)
    def end(self, at: Moment) -> None:
        T = at.self.T
        caption = (
            f"Each of the {at.m} edges has been removed in turn, and none has led to a shorter "
            f"tour. The result is T, of weight {self.amount(T.weight)}."
        )
        values = {"T": self.route(T.nodes), "i": at.i, "m": at.m}
        lit = source_of(LK.run, "while i < m")
        self.show("A local optimum", caption, Map().tour(T.nodes), values=values, lit=lit)

    def _show_tour(self, at: Moment, idea: str, caption: str, old: Path, new: Path) -> None:
        change = Change(at.self.G, round_trip(old.nodes), round_trip(new.nodes))
        caption += self.exchanged_vertices(change)
        caption += f" The weight falls from {self.amount(old.weight)} to {self.amount(new.weight)}."
        sums = [self.change_sum(change, "T", "T'")]
        self.show(idea, caption, self.change_picture(change, "tour"), sums=sums)

    def _pass_over(self, at: Moment, idea: str, reason: str, sums: Sequence[str] = ()) -> None:
        if self.times(idea) < FEW:
            x, y = at.P.nodes[at.i : at.i + 2]
            picture = _path_picture(at.P.nodes).line(x, y, "refused").label(x, "x").label(y, "y")
            caption = f"The edge {self.edge(x, y)} is not broken. {reason}"
            self.show(idea, caption, picture, sums=sums, values=self._values(at))

    def _free(self, at: Moment, places: list[int]) -> list[int]:
        return [i for i in places if at.self.G.number[at.P.nodes[i]] not in at.R]

    def _change_of_path(self, at: Moment) -> Change:
        P_new = at.variation.replace_edge(at.P, at.i, at.move)
        return Change(at.self.G, at.P.nodes, P_new.nodes)

    def _choice_of_vertices(self, at: Moment, change: Change) -> list[Layers]:
        """The small network in which Closest and Shortest choose, from the vertex p before x."""
        G = change.G
        if isinstance(at.variation, Shortest):
            headings = ["p", "x'", "e'", "r"]
        elif isinstance(at.variation, Closest):
            headings = ["p", "x'", "e"]
        else:
            return []
        path = change.new[at.i - 1 :][: len(headings)]
        layers = [[path[0]], *[G.cluster[v] for v in path[1:-1]], [path[-1]]]
        l = lengths_through(G.w, layers)
        picture = Network(self, layers).picture("The choice of vertices", headings, l, path)
        picture.is_aside = True
        return [picture]

    def _rule(self, at: Moment, w_P: int) -> str:
        """The inequality of GainIsAcceptable, for a move at the place at.i that gives w_P."""
        search = at.self
        w_T, m = search.T.weight, search.G.m
        closing_edge = {
            1: ("w(e → b)", self.amount(w_T - search.P_o.weight)),
            2: ("w(T) / m", f"{self.amount(w_T)} / {number(m)}"),
            3: ("w(x → y)", self.amount(search.variation.removed_weight(at.P, at.i))),
            4: ("0", "0"),
            5: ("w(T) / 2m", f"{self.amount(w_T)} / {number(2 * m)}"),
        }
        symbols, numbers = closing_edge[search.p.acceptance]
        sign = "<" if search._gain_is_acceptable(at.P, at.i, w_P) else "≥"
        inequality = f"{self.amount(w_P)} + {numbers} {sign} {self.amount(w_T)}"
        return f"w(P') + {symbols} {sign} w(T): {inequality}"

    def _values(self, at: Moment) -> dict[str, object]:
        R = "{" + ", ".join(str(cluster + 1) for cluster in at.R) + "}"
        return {
            "P": self.route(at.P.nodes),
            "w(P)": self.amount(at.P.weight),
            "w(T)": self.amount(at.self.T.weight),
            "depth": len(at.R) + 1,
            "R": R,
        }


def _guess(at: Moment) -> str:
    rule = at.self.p.acceptance
    return f"The paper's rule {rule} guesses that closing up will cost {_CLOSING_EDGE[rule]}."


def _path_picture(P: Sequence[int], meaning: str = "path P") -> Map:
    return Map().path(P, meaning=meaning, arrows=True).label(P[0], "b").label(P[-1], "e")
