"""The paper's method and its two problems, written in the most naive way.

A solution is a plain list, and everything about it is summed anew whenever it is needed. A move is
a pair of the change that it promises and a function that makes it under given weights. Where the
paper leaves a choice, the twins make the one that docs/marti.md and docs/operations.md state.
"""

from functools import partial
from itertools import combinations, count, permutations, product

from reference.core.rng import Random
from tests.support import length, minimal


def dot(weights, values):
    return sum(w * value for w, value in zip(weights, values))


def minus(after, before):
    return [a - b for a, b in zip(after, before)]


class NaiveRoutes:
    """The BOP of Sec. 6, for instances in which the direct way to the end fits."""

    def __init__(self, problem):
        self.c = problem.legs()
        self.L = problem.limit
        self.scores = problem.scores
        self.start = list(problem.ends)
        self.signs = [1] * len(problem.scores)
        self.magnitudes = [sum(abs(score) for score in column) for column in problem.scores]

    def f(self, x):
        return [sum(column[v] for v in set(x)) for column in self.scores]

    def length(self, x):
        return length(self.c, x, closed=False)

    def fits(self, x):
        return self.length(x) <= self.L

    def outside(self, x):
        return [v for v in range(len(self.c)) if v not in x]

    def add(self, x, v):
        return min(([*x[:i], v, *x[i:]] for i in range(1, len(x))), key=self.length)

    def candidates(self, x):
        return {v: self.f([v]) for v in self.outside(x) if self.fits(self.add(x, v))}

    def filled(self, x, weights):
        g = {v: dot(weights, profits) for v, profits in self.candidates(x).items()}
        if not g or max(g.values()) < 0:
            return x
        return self.filled(self.add(x, max(g, key=g.get)), weights)

    def neighbours(self, x):
        for v in self.outside(x):
            for leaving in [None, *x[1:-1]]:
                y = self.add([u for u in x if u != leaving], v)
                if self.fits(y):
                    yield y

    def moves(self, x):
        return [(minus(self.f(y), self.f(x)), partial(self.filled, y)) for y in self.neighbours(x)]

    def moves_towards(self, x, y):
        return [(self.f([v]), partial(self.trimmed, self.add(x, v), y)) for v in y if v not in x]

    def trimmed(self, x, y, weights):
        worst_first = sorted((u for u in x if u not in y), key=lambda u: dot(weights, self.f([u])))
        for number in range(len(worst_first) + 1):
            shorter = [u for u in x if u not in worst_first[:number]]
            if self.fits(shorter):
                return shorter
        return None


def dissimilarity(problem, P, Q):
    """Sec. 5: the mean distance from P's vertices to Q, and from Q's to P."""

    def mean_distance(vertices, path):
        total = sum(min(problem.costs.cost(u, v) for u in path) for v in vertices)
        return problem.resolution * total // len(vertices)

    return mean_distance(P, Q) + mean_distance(Q, P)


def simple_paths(n, edges, start, end):
    """All simple paths, by length, then by their number of edges, then node by node."""
    lengths = {frozenset((i, j)): cost for i, j, cost in edges}
    others = [v for v in range(n) if v not in (start, end)]
    ranked = []
    for size in range(n - 1):
        for inner in permutations(others, size):
            path = [start, *inner, end]
            steps = list(map(frozenset, zip(path, path[1:])))
            if all(step in lengths for step in steps):
                ranked.append((sum(lengths[step] for step in steps), size, path))
    return [path for _, _, path in sorted(ranked)]


class NaivePathSets:
    """The PDP of Sec. 6. A solution is a sorted list of places in the pool."""

    signs = (-1, 1)

    def __init__(self, problem, pool):
        self.p = problem.paths
        self.cost = [problem.costs.path_cost(path) for path in pool]
        self.dis = [[dissimilarity(problem, P, Q) for Q in pool] for P in pool]
        self.start = list(range(len(pool)))
        half_of_the_pairs = max(1, self.p * (self.p - 1) // 4)
        self.magnitudes = [
            self.p * (max(self.cost) - min(self.cost)),
            half_of_the_pairs * max(map(max, self.dis)),
        ]

    def f(self, x):
        return [sum(self.cost[i] for i in x), sum(self.dis[i][j] for i, j in combinations(x, 2))]

    def candidates(self, x):
        if len(x) == self.p:
            return {}
        to_others = {i: sum(self.dis[i][j] for j in x if j != i) for i in x}
        return {i: [-self.cost[i], -((self.p - 1) * to_others[i] // (len(x) - 1))] for i in x}

    def add(self, x, removed):
        return [i for i in x if i != removed]

    def exchanges(self, x, leaving, entering):
        neighbours = [sorted({*x, j} - {i}) for i in leaving for j in entering]
        return [(minus(self.f(y), self.f(x)), lambda _, y=y: y) for y in neighbours]

    def moves(self, x):
        return self.exchanges(x, x, [j for j in self.start if j not in x])

    def moves_towards(self, x, y):
        return self.exchanges(x, sorted(set(x) - set(y)), sorted(set(y) - set(x)))


class NaiveGrasp:
    """Figure 1 and Secs. 2 to 4. It keeps all solutions visited, and sifts them when asked."""

    def __init__(self, problem, seed, rcl, weight_steps, weights="sweep", offer_neighbours=False):
        self.problem = problem
        self.rng = Random(seed)
        self.rcl = rcl
        self.s = weight_steps
        self.option = weights
        self.offer_neighbours = offer_neighbours
        self.visited = []
        self.events = []
        self.searches_cut_short = 0
        k = len(problem.signs)
        self.alone = [[problem.signs[j] if i == j else 0 for i in range(k)] for j in range(k)]
        scales = [64 * max(1, *problem.magnitudes) // max(1, m) for m in problem.magnitudes]
        self.scales = [sign * scale for sign, scale in zip(problem.signs, scales)]
        self.sums = [
            self.scaled(w) for w in product(range(self.s + 1), repeat=k) if sum(w) == self.s
        ]

    def scaled(self, w):
        return [w_j * scale for w_j, scale in zip(w, self.scales)]

    def drawn(self):
        cuts = sorted(self.rng.below(self.s + 1) for _ in self.scales[1:])
        return self.scaled(minus([*cuts, self.s], [0, *cuts]))

    def elite(self):
        """The first solution visited at each nondominated point."""
        first = {}
        for x in self.visited:
            first.setdefault(tuple(-dot(w, self.problem.f(x)) for w in self.alone), x)
        return [first[point] for point in minimal(first)]

    def front(self):
        return [(tuple(self.problem.f(x)), x) for x in self.elite()]

    def scheme(self, name, number):
        """The weights of construction or path `number`, as a function of the step."""
        if name == "random-sequential":
            return lambda step: self.rng.choice(self.alone)
        if name == "ordered-sequential":
            return lambda step: self.alone[step % len(self.alone)]
        if name == "pure-random":
            weights = self.rng.choice(self.alone)
        elif name == "pure-ordered":
            weights = self.alone[number % len(self.alone)]
        elif self.option == "each-step":
            return lambda step: self.drawn()
        elif self.option == "fixed":
            weights = self.scales
        else:
            weights = self.sums[number % len(self.sums)]
        return lambda step: weights

    def grasp(self, name, iterations, local_search):
        for number in range(iterations):
            weights_at = self.scheme(name, number)
            x = self.construct(weights_at)
            self.visited.append(x)
            if local_search:
                self.local_search(x, name, weights_at)

    def construct(self, weights_at):
        percent = self.rng.below(self.rcl + 1)
        x = self.problem.start
        for step in count():
            C = self.problem.candidates(x)
            if not C:
                break
            weights = weights_at(step)
            g = {c: dot(weights, C[c]) for c in C}
            best, worst = max(g.values()), min(g.values())
            c = self.rng.choice([c for c in C if 100 * (best - g[c]) <= percent * (best - worst)])
            self.events.append(("select", c, weights))
            x = self.problem.add(x, c)
        self.events.append(("constructed", self.problem.f(x)))
        return x

    def local_search(self, x, name, weights_at):
        if name not in ("random-sequential", "ordered-sequential"):
            trail = []
            while y := self.improved(x, weights := weights_at(len(trail)), protected=[]):
                trail.append(x)
                x = y
                if max([*trail, y], key=lambda z: dot(weights, self.problem.f(z))) is not y:
                    self.searches_cut_short += 1
                    break
        while True:
            before = x
            for weights in self.alone:
                x = self.improved(x, weights, protected=self.alone) or x
            if x == before:
                return x

    def improved(self, x, weights, protected):
        def is_better(change):
            return dot(weights, change) > 0 and all(dot(w, change) >= 0 for w in protected)

        if self.offer_neighbours:
            self.visit_neighbours(x, weights)
        moves = [move for move in self.problem.moves(x) if is_better(move[0])]
        if not moves:
            return None
        _, make = max(moves, key=lambda move: dot(weights, move[0]))
        y = make(weights)
        if not is_better(minus(self.problem.f(y), self.problem.f(x))):
            return None
        self.visited.append(y)
        self.events.append(("local_move", self.problem.f(y)))
        return y

    def visit_neighbours(self, x, weights):
        self.visited = self.elite()
        known = [minus(self.problem.f(z), self.problem.f(x)) for z in self.visited]
        for change, make in self.problem.moves(x):
            if not any(all(dot(w, z) >= dot(w, change) for w in self.alone) for z in known):
                y = make(weights)
                self.visited.append(y)
                known.append(minus(self.problem.f(y), self.problem.f(x)))

    def path_relinking(self, strategy, improve_every, evolutionary, improve_pairs, skip_old_pairs):
        """Returns the number of rounds that had a pair to relink."""
        name = {"pure": "pure-random", "sequential": "ordered-sequential"}.get(strategy, strategy)
        done = []
        rounds = 0
        while new := [pair for pair in combinations(self.elite(), 2) if pair not in done]:
            for a, b in new if skip_old_pairs else combinations(self.elite(), 2):
                pair_number = len(done) // 2 + 1
                for x, y in (a, b), (b, a):
                    weights_at = self.scheme(name, len(done))
                    if name == "weighted":
                        weights_at = partial(lambda weights, step: weights, weights_at(0))
                    done.append((x, y))
                    path = self.PR(x, y, weights_at)
                    self.visited += path
                    number = pair_number if improve_pairs else len(done)
                    if path and improve_every and number % improve_every == 0:
                        self.local_search(path[(len(path) - 1) // 2], name, weights_at)
            rounds += 1
            if not evolutionary:
                break
        return rounds

    def PR(self, x, y, weights_at):
        path = []
        while True:
            weights = weights_at(len(path))
            best_first = sorted(self.problem.moves_towards(x, y), key=lambda m: -dot(weights, m[0]))
            feasible = [step for _, make in best_first if (step := make(weights))]
            if not feasible:
                return path
            x = feasible[0]
            path.append(x)
            self.events.append(("intermediate", self.problem.f(x)))
