"""`auto` for orienteering: many short annealing walks, each under its own weighted score.

A step of a walk ruins the route by removing some vertices. It then refills the route by score per
added length, with noise, and shortens it to make room for more (Santini 2019). The walk moves on
to the new route unless that is too much worse, and it tolerates less and less as it goes.

Every route met is offered to the archive. Around one that gets in, a Pareto local search tries the
exchanges of Martí et al. As in `grasp.orienteering`, c holds the costs and L is the length limit.
"""

from __future__ import annotations

from enum import Enum, auto

from reference.beyond.effort import AutoParameters
from reference.core.context import Context, Front, Search
from reference.core.problems import Orienteering
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.orienteering import OrienteeringProblem, Route, shortest_ways
from reference.grasp.protocol import Guide, Values

# A step takes longer on a larger problem, so by default walks times nodes is about constant.
_WALKS_TIMES_NODES = 4000
_FEWEST_WALKS = 3
_STEPS_PER_WALK = 200

# A weight is 1 plus the square of a number below this. Squares often favour one objective by far.
_WEIGHT_ROOTS = 32
# Weights are scaled to make the objectives' magnitudes alike. The largest magnitude has this scale.
_SMALLEST_SCALE = 8

# One walk in this many starts from the empty route. The others start from a route of the archive.
_FRESH_START_ODDS = 3
# One walk in this many has no floor. The others try to keep the profits that they start with.
_NO_FLOOR_ODDS = 2
# Each unit of profit that is missing below the floor costs this many units more.
_FLOOR_PENALTY = 2
# A walk's heat is below this. It is the most that a step may lose, in percent of a mean vertex.
_HEAT_LIMIT = 200

# A ruin removes at most this many vertices, before any that must make room for a forced one.
_LARGEST_RUIN = 30
# A refill's noise is below this. Each score is raised by up to twice the noise, in percent.
_NOISE_LIMIT = 100

# On top of the length that it adds, an insertion is charged L per node on the route, divided by
# this. Otherwise a nearly worthless vertex that lies on the way would always come first.
_CHARGE_DIVISOR = 20
# These factors keep enough digits in the two whole-number divisions of `_score_per_length`.
_LENGTH_PRECISION = 2**8
_SCORE_PRECISION = 2**24

_NO_VERTEX = -1


class _Ruin(Enum):
    """The ways to ruin a route, which are equally likely."""

    SCATTERED = auto()  # remove vertices anywhere on the route
    STRETCH = auto()  # remove consecutive vertices
    STRETCH_AND_FORCE = auto()  # remove consecutive vertices, and force another vertex in


def auto_routes(problem: Orienteering, p: AutoParameters, _: Context) -> Search[Front]:
    """Prepare the search. Its effort is the number of walks."""
    return _inserting_search(OrienteeringProblem(problem), p)


def _default_walks(n: int) -> int:
    return max(_FEWEST_WALKS, _WALKS_TIMES_NODES // n)


def _inserting_search(model: OrienteeringProblem, p: AutoParameters) -> Search[Front]:
    def run(context: Context) -> Front:
        search = _Walks(model, context)
        context.phase("walks")
        for _ in range(p.steps(_default_walks(len(model.c)), context)):
            search.walk()
            if context.budget.spent():
                break
        return [(profits, x.nodes) for profits, x in search.archive.front()]

    return Search(run)


def _worth(x: Route, guide: Guide, floor: Values) -> int:
    """The weighted score of a route, less a penalty for each profit that is below its floor.

    A weighted sum alone leads only to points on the convex hull of the front. The penalty lets a
    walk aim at the points between them.
    """
    penalised = []
    for profit, lowest in zip(x.profits, floor):
        missing = max(0, lowest - profit)
        penalised.append(profit - _FLOOR_PENALTY * missing)
    return guide.value(penalised)


def _score_per_length(score: int, added: int, charge: int) -> int:
    """A whole number that is about proportional to score / (added + charge).

    An insertion that shortens the route counts as one that adds nothing.
    """
    length_in_charges = _LENGTH_PRECISION * (max(added, 0) + charge) // charge
    return _SCORE_PRECISION * score // length_in_charges


def _vertices_in_reach(model: OrienteeringProblem) -> list[bool]:
    """For each vertex, whether the shortest way from the start through it to the end fits L."""
    reversed_costs = [list(column) for column in zip(*model.c)]
    from_start, _ = shortest_ways(model.c, model.start)
    to_end, _ = shortest_ways(reversed_costs, model.end)
    return [there + onward <= model.L for there, onward in zip(from_start, to_end)]


class _Walks:
    """The walks of one run. They share an archive, for which a GRASP's elite set serves."""

    def __init__(self, model: OrienteeringProblem, context: Context) -> None:
        self.model = model
        self.context = context
        self.rng = context.rng
        self.archive = Grasp(model, GraspParameters(weights="sweep"), context)
        self.archive.offer(model.shortest)
        self._is_in_reach = _vertices_in_reach(model)

    def walk(self) -> None:
        """Make one annealing walk, with a guide, a start, a heat and a floor of its own."""
        guide = self._random_guide()
        x = self._random_start()
        heat = self.rng.below(_HEAT_LIMIT)
        has_floor = self.rng.below(_NO_FLOOR_ODDS) != 0
        floor = x.profits if has_floor else [0] * len(x.profits)
        scores = guide.values(self.model.scores)
        for steps_left in range(_STEPS_PER_WALK, 0, -1):
            y = self._refilled(self._ruined(x), scores)
            if self.context.budget.spent():
                self.archive.offer(y)
                return
            if self.archive.offer(y):
                self._exchange_around(y)
            tolerance = self._tolerance(x, guide, heat, steps_left)
            if _worth(y, guide, floor) >= _worth(x, guide, floor) - tolerance:
                x = y

    def _random_guide(self) -> Guide:
        """Draw a positive weight for each objective."""
        largest = max(1, *self.model.magnitudes)
        weights = []
        for magnitude in self.model.magnitudes:
            weight = 1 + self.rng.below(_WEIGHT_ROOTS) ** 2
            scale = _SMALLEST_SCALE * largest // max(1, magnitude)
            weights.append(weight * scale)
        return Guide(weights)

    def _random_start(self) -> Route:
        """Draw the route that a walk starts from."""
        if self.rng.below(_FRESH_START_ODDS) == 0:
            return self.model.shortest
        start: Route = self.rng.choice(list(self.archive.ES)).solution
        return start

    def _tolerance(self, x: Route, guide: Guide, heat: int, steps_left: int) -> int:
        """Draw how much worth a step from x may lose. It falls linearly in the course of a walk."""
        mean_vertex = abs(guide.value(x.profits)) // len(x.nodes)
        percent = self.rng.between(0, heat)
        return mean_vertex * percent * steps_left // (100 * _STEPS_PER_WALK)

    def _exchange_around(self, x: Route) -> None:
        """Search from x by the paper's exchanges, and from each route that joins the archive."""
        unexplored = [x]
        while unexplored and not self.context.budget.spent():
            x = unexplored.pop()
            for change, move in self.model.moves(x):
                # The archive minimises, so it holds the profits with their signs changed.
                promised = tuple([-(profit + gain) for profit, gain in zip(x.profits, change)])
                if self.archive.ES.covers(promised):
                    continue
                fill_by = self.rng.choice(self.archive.guides.pure)
                y = self.model.apply(x, move, fill_by)
                if y is not None and self.archive.offer(y):
                    unexplored.append(y)

    def _ruined(self, x: Route) -> Route:
        """The route after a random ruin, or x itself if the ruin leaves it longer than L."""
        rng = self.rng
        count = self._ruin_size(x)
        ruin = rng.choice(list(_Ruin))
        nodes = x.nodes[:]
        # Every kind of ruin makes this draw, though a scattered one has no use for it.
        stretch_begins = rng.between(1, len(nodes) - 1 - count)
        if ruin is _Ruin.SCATTERED:
            for _ in range(count):
                del nodes[rng.between(1, len(nodes) - 2)]
        else:
            del nodes[stretch_begins : stretch_begins + count]
        y = self.model.route(nodes)
        if ruin is _Ruin.STRETCH_AND_FORCE:
            y = self._with_forced_vertex(y)
        return y if y.length <= self.model.L else x

    def _ruin_size(self, x: Route) -> int:
        """Draw how many vertices to remove, up to a little more than half of the route.

        The bound of the draw is itself drawn, which makes small ruins the most common.
        """
        largest = min(_LARGEST_RUIN, len(x.nodes) // 2 + 2)
        bound = self.rng.between(1, largest)
        count = self.rng.between(1, bound)
        return min(count, len(x.nodes) - 2)  # the start and the end stay

    def _with_forced_vertex(self, x: Route) -> Route:
        """Insert a random vertex, and remove others at random while the route is too long.

        This takes a walk to distant vertices, which a refill would never choose.
        """
        model = self.model
        outside = [v for v in model.outside(x) if self._is_in_reach[v]]
        if not outside:
            return x
        forced = self.rng.choice(outside)
        x = model.add(x, forced)
        while x.length > model.L:
            removable = [v for v in x.nodes[1:-1] if v != forced]
            if not removable:
                break
            removed = self.rng.choice(removable)
            x = model.route([v for v in x.nodes if v != removed])
        return x

    def _refilled(self, x: Route, scores: list[int]) -> Route:
        """Fill the route by noisy scores and shorten it, in turn, until it gets no shorter."""
        noise = self.rng.below(_NOISE_LIMIT)
        noisy = [score * self.rng.between(100, 100 + 2 * noise) for score in scores]
        while not self.context.budget.spent():
            x = self._filled(x, noisy)
            shorter = self._shortened(x)
            if shorter.length == x.length:
                break
            x = shorter
        return x

    def _filled(self, x: Route, scores: list[int]) -> Route:
        """Insert the vertex with the best score per added length, for as long as any fits.

        Only vertices with a positive score are inserted. For each of them, `after[v]` is the vertex
        that it would follow in its best position, and `added[v]` is the length that it would add.
        """
        model = self.model
        nodes = x.nodes[:]
        slack = model.L - x.length
        charge = 1 + model.L // (_CHARGE_DIVISOR * len(nodes))
        waiting = [v for v in model.outside(x) if scores[v] > 0 and self._is_in_reach[v]]
        added = [0] * len(model.c)
        after = [0] * len(model.c)
        for v in waiting:
            added[v], place = model.best_position(nodes, v)
            after[v] = nodes[place - 1]
        while waiting and not self.context.budget.spent():
            best = _NO_VERTEX
            best_ratio = -1
            for v in waiting:
                if added[v] <= slack:
                    ratio = _score_per_length(scores[v], added[v], charge)
                    if ratio > best_ratio:
                        best = v
                        best_ratio = ratio
            if best == _NO_VERTEX:
                break
            place = nodes.index(after[best]) + 1
            nodes.insert(place, best)
            waiting.remove(best)
            slack -= added[best]
            self._update_positions(nodes, place, waiting, added, after)
        return model.route(nodes)

    def _update_positions(
        self, nodes: list[int], place: int, waiting: list[int], added: list[int], after: list[int]
    ) -> None:
        """Bring `added` and `after` up to date, now that a vertex u is new at this place.

        The edge (a, b) has given way to (a, u) and (u, b). A vertex whose best position was on the
        old edge must look at the whole route again. Any other need only try the two new edges.
        """
        c = self.model.c
        a, u, b = nodes[place - 1], nodes[place], nodes[place + 1]
        for v in waiting:
            if after[v] == a:
                added[v], best_place = self.model.best_position(nodes, v)
                after[v] = nodes[best_place - 1]
                continue
            before_u = c[a][v] + c[v][u] - c[a][u]
            if before_u < added[v]:
                added[v] = before_u
                after[v] = a
            behind_u = c[u][v] + c[v][b] - c[u][b]
            if behind_u < added[v]:
                added[v] = behind_u
                after[v] = u

    def _shortened(self, x: Route) -> Route:
        """A route through the same vertices that is no longer, by one pass of each of two moves."""
        nodes = x.nodes[:]
        self._reverse_stretches(nodes)
        self._move_vertices(nodes)
        return self.model.route(nodes)

    def _reverse_stretches(self, nodes: list[int]) -> None:
        """Make one pass of 2-opt: reverse the places i to j wherever that shortens the route."""
        c = self.model.c
        for i in range(1, len(nodes) - 2):
            if self.context.budget.spent():
                break
            # The costs may be asymmetric. This is how much longer the stretch is when reversed.
            turning = 0
            for j in range(i + 1, len(nodes) - 1):
                before, first = nodes[i - 1], nodes[i]
                last, behind = nodes[j], nodes[j + 1]
                turning += c[last][nodes[j - 1]] - c[nodes[j - 1]][last]
                old_edges = c[before][first] + c[last][behind]
                new_edges = c[before][last] + c[first][behind]
                if new_edges + turning < old_edges:
                    nodes[i : j + 1] = nodes[i : j + 1][::-1]
                    turning = -turning

    def _move_vertices(self, nodes: list[int]) -> None:
        """Move the vertex at each place in turn to its best position, if that saves length."""
        c = self.model.c
        for place in range(1, len(nodes) - 1):
            a, v, b = nodes[place - 1], nodes[place], nodes[place + 1]
            saved = c[a][v] + c[v][b] - c[a][b]
            del nodes[place]
            added, best_place = self.model.best_position(nodes, v)
            if added < saved:
                nodes.insert(best_place, v)
            else:
                nodes.insert(place, v)
