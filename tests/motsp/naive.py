"""Naive twins of the multi-objective algorithms, from the papers and the choices in our docs.

Tours are rebuilt and summed whole, and an archive is a dictionary from points to tours. A twin
shares only the generator and the single-objective solver with the code that it checks.
"""

from fractions import Fraction
from itertools import combinations
from math import floor

import reference
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.tsp.ascent import ascent, first_period
from reference.tsp.construction import nearest_neighbour_tour
from reference.tsp.lkh import lkh_from
from reference.tsp.one_tree import Transformed, minimum_one_tree
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import ascent_graph, preprocess
from tests.support import edges_of, length, random_matrix, random_points


class Recorder(list):
    """A tracer that keeps each event as its name and its values."""

    def __bool__(self):
        return True  # the code asks `if context.trace`, and an empty list would say no

    def emit(self, event, *values):
        self.append((event.name, *values))


def recording(seed=1, **options):
    return Context(Random(seed), trace=Recorder(), **options)


def objectives(seed, n, p=2, high=100, low=0):
    return [random_matrix(seed + 1000 * k, n, low, high) for k in range(p)]


def euclidean(seed, n, p=2):
    problems = [
        reference.from_points(random_points(seed + 1000 * k, n), metric="EUC_2D") for k in range(p)
    ]
    return [[problem.costs.row(i) for i in range(n)] for problem in problems]


def problem_of(W):
    return reference.combine(*map(reference.from_matrix, W))


def z(W, tour):
    return tuple(length(w, tour) for w in W)


def listed(front):
    return [(point, list(tour)) for point, tour in front]


def covers(a, b):
    return all(x <= y for x, y in zip(a, b))


def dominates(a, b):
    return a != b and covers(a, b)


def insert(archive, point, tour):
    """The paper's PS.insert. Returns whether the archive changed."""
    if any(covers(other, point) for other in archive):
        return False
    for other in [other for other in archive if covers(point, other)]:
        del archive[other]
    archive[point] = tour
    return True


def two_exchanges(T):
    return [
        T[: i + 1] + T[i + 1 : j + 1][::-1] + T[j + 1 :]
        for i, j in combinations(range(len(T)), 2)
        if j > i + 1
    ]


def distance(T, guide):
    return len(edges_of(T) - edges_of(guide))


def hull_gaps(points):
    """The edges of the lower convex hull: all other points lie above, or on the edge itself."""

    def is_edge(left, right):
        def height(point):
            return (left[1] - right[1]) * point[0] + (right[0] - left[0]) * point[1]

        return all(
            height(point) > height(left) or (height(point) == height(left) and left < point < right)
            for point in points
            if point not in (left, right)
        )

    return [gap for gap in combinations(sorted(points), 2) if is_edge(*gap)]


def box_area(gap):
    left, right = gap
    return (right[0] - left[0]) * (left[1] - right[1])


def lkh(matrix, pi, trials, move_type, context):
    costs = MatrixCosts(matrix)
    parameters = LkhParameters(
        max_trials=trials, move_type=move_type, precision=1, strict_pruning=False
    )
    return lkh_from(costs, parameters, preprocess(costs, parameters, context, pi)).run(context)


def crossover(first, second, matrix, rng):
    pieces = [[first[0]]]
    for v in first[1:]:
        if frozenset((pieces[-1][-1], v)) not in edges_of(second):
            pieces.append([])
        pieces[-1].append(v)
    child = pieces.pop(rng.below(len(pieces)))
    while pieces:
        ways = [way for piece in pieces for way in (piece, piece[::-1])]
        child += min(ways, key=lambda way: matrix[child[-1]][way[0]])
        pieces = [piece for piece in pieces if piece[0] not in child]
    return child


def scaled(points):
    ranges = [(min(column), max(column)) for column in zip(*points)]
    return [
        [(value - low) * 2**20 // (high + 1 - low) for value, (low, high) in zip(point, ranges)]
        for point in points
    ]


def least_crowded(places, rng):
    p = len(places[0])
    divisions = min(d for d in range(1, len(places) + 1) if 4 * d ** (p - 1) >= len(places))
    shifts = [Fraction(rng.below(2**20), 2**20) for _ in range(p)]
    cells = [
        [floor(Fraction(value, 2**20) * divisions + shift) for value, shift in zip(place, shifts)]
        for place in places
    ]
    density = [cells.count(cell) for cell in cells]
    return rng.choice([i for i in range(len(places)) if density[i] == min(density)])


def close_mate(places, first, rng):
    others = [i for i in range(len(places)) if i != first]
    others.sort(key=lambda i: sum(abs(a - b) for a, b in zip(places[i], places[first])))
    return rng.choice(others[:10] or [first])


def parent_weights(points, parent):
    """One over the distance from the best value plus 1/512 of the range, in units of 2^-71."""
    return [
        floor(2**71 / (value - min(column) + Fraction(max(column) - min(column) + 1, 512)))
        for value, column in zip(parent, zip(*points))
    ]


class Twin:
    """One run on the matrices W, with its generator, its archive NS and its trace."""

    def __init__(self, W, seed=1):
        self.W = W
        self.n = len(W[0])
        self.p = len(W)
        self.rng = Random(seed)
        self.NS = {}
        self.trace = []
        self.solved = []  # the weights, the tour and the penalties of each weighted sum
        self.sizes = [max(abs(cost) for row in w for cost in row) for w in W]
        self.factors = [max(self.sizes) // size if size else 1 for size in self.sizes]
        self.total = sorted([2**10, 2**42 // (max(self.sizes) + 1), 2**20])[1]

    def z(self, tour):
        return z(self.W, tour)

    def offer(self, tour):
        return insert(self.NS, self.z(tour), tour)

    def members(self):
        return [self.NS[point] for point in sorted(self.NS)]

    def is_member(self, tour):
        return self.z(tour) in self.NS

    def check(self, context, front):
        """A real run must have the same trace, the same tours, and have drawn as many numbers."""
        assert context.trace == self.trace
        assert listed(front) == sorted(self.NS.items())
        assert context.rng.word() == self.rng.word()

    # Algorithms 1 and 2

    def mlk(self, s, alpha=2, both_ends=False, prose=False):
        PS = {}

        def gains(P, i):
            return [w[P[i]][P[i + 1]] - w[P[i]][P[-1]] for w in self.W]

        def inverted(P, i):
            return P[: i + 1] + P[i + 1 :][::-1]

        def improve_path(P, d, R, G):
            places = range(len(P) - 2)
            if d < alpha:
                for i in places:
                    G_new = [G_k + g_k for G_k, g_k in zip(G, gains(P, i))]
                    if P[i] not in R and max(G_new) > 0:
                        Q = inverted(P, i)
                        if not dominates(self.z(s if prose else P), self.z(Q)):
                            if insert(PS, self.z(Q), Q):
                                self.trace.append(("mlk_insert", d, P[i], P[i + 1], self.z(Q)))
                                improve_path(Q, d + 1, R | {P[i]}, G_new)
            else:
                before = G if prose else [0] * self.p
                choices = [(before[k] + gains(P, i)[k], i) for k in range(self.p) for i in places]
                g, i = max(choices, key=lambda choice: choice[0])
                Q = inverted(P, i)
                if g > 0 and insert(PS, self.z(Q), Q):
                    self.trace.append(("mlk_last", P[i], P[i + 1], self.z(Q)))

        for place in range(len(s)):
            P = s[place:] + s[:place]
            improve_path(P, 1, set(), [0] * self.p)
            if both_ends:
                improve_path(P[::-1], 1, set(), [0] * self.p)
        return [PS[point] for point in sorted(PS)]

    # Algorithm 3, and Angel's scheme

    def explore(self, s, neighbours):
        self.trace.append(("explore", self.z(s)))
        added = []
        for tour in neighbours(s):
            if not dominates(self.z(s), self.z(tour)) and self.offer(tour):
                self.trace.append(("update", self.z(tour)))
                added.append(tour)
        return list(filter(self.is_member, added))

    def paquete(self, neighbours):
        unexplored = self.members()
        while unexplored:
            s = self.rng.take(unexplored)
            if self.is_member(s):
                unexplored += self.explore(s, neighbours)

    def angel(self, neighbours):
        generation = self.members()
        while generation:
            added = [tour for s in generation for tour in self.explore(s, neighbours)]
            generation = list(filter(self.is_member, added))

    # Weighted sums, and phase one

    def normalised(self, proportions):
        shares = [weight * 2**60 // factor for weight, factor in zip(proportions, self.factors)]
        return [
            factor * (floor(Fraction(share, sum(shares)) * self.total) or 1)
            for share, factor in zip(shares, self.factors)
        ]

    def aggregate(self, weights):
        nodes = range(self.n)
        return [
            [sum(weight * w[i][j] for weight, w in zip(weights, self.W)) for j in nodes]
            for i in nodes
        ]

    def nearest(self, weights):
        """The tour and the penalties of the solved sum with the most similar weights."""
        if not self.solved:
            return None, [0] * self.n
        _, tour, pi = min(
            self.solved, key=lambda solved: sum(abs(a - b) for a, b in zip(solved[0], weights))
        )
        return tour, pi

    def solve(self, weights, matrix, trials, start, trace=None):
        context = Context(self.rng, trace=trace, initial=start)
        _, pi = self.nearest(weights)
        D = Transformed(MatrixCosts(matrix), pi, 1)
        graph = ascent_graph(minimum_one_tree(D, context.budget), D, 15, context)
        step = self.total * max(self.sizes) // 10**6 or 1
        period = first_period(self.n) // 4 if self.solved else first_period(self.n)
        pi = ascent(graph, pi, step, period, context, patience=10)
        tour = lkh(matrix, pi, trials, 5, context)
        self.solved.append((weights, tour, pi))
        return tour

    def phase_one(self, trials, most=10**9):
        for pair in combinations(range(self.p), 2):
            found = {}
            tried = []
            for number in range(most):
                if number < 2:
                    proportions = {pair[number]: 1}
                    start = None
                else:
                    gaps = [gap for gap in hull_gaps(found) if gap not in tried]
                    if not gaps:
                        break
                    left, right = max(gaps, key=box_area)
                    tried.append((left, right))
                    proportions = {pair[0]: left[1] - right[1], pair[1]: right[0] - left[0]}
                    start = found[left]
                weights = self.normalised([proportions.get(k, 0) for k in range(self.p)])
                matrix = self.aggregate(weights)
                if start is None:
                    first = self.rng.below(self.n)
                    start = nearest_neighbour_tour(MatrixCosts(matrix), first, Context().budget)
                tour = self.solve(weights, matrix, trials, start)
                insert(found, tuple(self.z(tour)[k] for k in pair), tour)
                self.offer(tour)
                self.trace.append(("supported", weights, self.z(tour)))

    # MEMOX

    def perturbed(self, weights, percent):
        matrix = self.aggregate(weights)
        for i in range(self.n):
            for j in range(i):
                factor = 1 + Fraction(self.rng.between(-100 * percent, 100 * percent), 100 * 100)
                matrix[i][j] = matrix[j][i] = floor(matrix[i][j] * factor)
        return matrix

    def memox(self, iterations, percent):
        for _ in range(iterations):
            points = sorted(self.NS)
            first = least_crowded(scaled(points), self.rng)
            second = close_mate(scaled(points), first, self.rng)
            weights = self.normalised(parent_weights(points, points[first]))
            matrix = self.perturbed(weights, percent)
            child = crossover(self.NS[points[first]], self.NS[points[second]], matrix, self.rng)
            _, pi = self.nearest(weights)
            tour = lkh(matrix, pi, 1, 3, Context(self.rng, initial=child))
            self.offer(tour)
            self.trace.append(("offspring", points[first], points[second], self.z(tour)))

    # Path relinking

    def path(self, T, guide):
        origin = self.z(T)
        line = [b - a for a, b in zip(origin, self.z(guide))]

        def off_the_line(U):
            """The squared area of the parallelogram that the point spans with the line."""
            v = [b - a for a, b in zip(origin, self.z(U))]
            pairs = combinations(range(self.p), 2)
            return sum((v[k] * line[l] - v[l] * line[k]) ** 2 for k, l in pairs)

        while closer := [U for U in two_exchanges(T) if distance(U, guide) < distance(T, guide)]:
            T = min(closer, key=off_the_line)
            yield self.z(T), T, distance(T, guide)

    def relink(self):
        members = self.members()
        for starting, guiding in zip(members, members[1:]):
            for point, tour, left in self.path(starting, guiding):
                self.offer(tour)
                self.trace.append(("relink_step", point, left))
