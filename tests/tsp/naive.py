"""Helsgaun's algorithms in the most naive way, written from the paper and our stated ties.

A tour is a list in normal form. Every move builds its cycles anew from a set of edges, and every
gain is summed from the move's nodes. The functions append the events of a trace to `log`.
"""

import copy
from fractions import Fraction
from itertools import count
from math import inf

from reference.core.rng import Random


class Trace(list):
    """A tracer that keeps each event as (name, value, ...)."""

    def __bool__(self):
        return True

    def emit(self, event, *values):
        if event.name != "run":
            self.append((event.name, *copy.deepcopy(values)))

    def named(self, name):
        return [values for found, *values in self if found == name]


# Tours and moves.


def edges(tour):
    return {frozenset((tour[i - 1], tour[i])) for i in range(len(tour))}


def length(d, tour):
    return sum(d[tour[i - 1]][tour[i]] for i in range(len(tour)))


def removed(t):
    return [frozenset(t[i : i + 2]) for i in range(0, len(t), 2)]


def added(t):
    """Without the closing edge."""
    return removed(t[1:-1])


def open_gain(d, t):
    return sum(d[a][b] for a, b in zip(t[::2], t[1::2])) - sum(
        d[a][b] for a, b in zip(t[1::2], t[2::2])
    )


def gain(d, t):
    return open_gain(d, t) - d[t[-1]][t[0]]


def neighbours(tour, v):
    place = tour.index(v)
    return sorted((tour[place - 1], tour[(place + 1) % len(tour)]))


def cycles(tour, *chains):
    """The cycles that these chains leave when each is closed up, all in normal form."""
    links = {v: [tour[i - 1], tour[(i + 1) % len(tour)]] for i, v in enumerate(tour)}
    for t in chains:
        for a, b in zip(t[::2], t[1::2]):
            links[a].remove(b)
            links[b].remove(a)
    for t in chains:
        for a, b in zip(t[1::2], [*t[2::2], t[0]]):
            links[a].append(b)
            links[b].append(a)
    found = []
    while links:
        cycle = [min(links)]
        while ahead := [v for v in links.pop(cycle[-1]) if v in links]:
            cycle.append(min(ahead))
        found.append(cycle)
    return found


def is_tour(tour, *chains):
    return len(cycles(tour, *chains)) == 1


def after(tour, *chains):
    (only,) = cycles(tour, *chains)
    return only


def steps(d, tour, near, t, G, barred=()):
    """Each chain that is t with one more y and x. G is what was gained before t began."""
    for a in near[t[-1]]:
        if G + open_gain(d, t) - d[t[-1]][a] > 0 and a not in neighbours(tour, t[-1]):
            for b in neighbours(tour, a):
                if {a, b} not in removed(t) and {a, b} not in barred:
                    yield [*t, a, b]


def basic_move(d, tour, near, t1, t2, G, k, never_last=(), not_even_to_improve=()):
    """Whether the move improves, and its nodes. G is what earlier moves of the chain gained."""
    chains = [[t1, t2]]
    for _ in range(k - 1):
        chains = [longer for t in chains for longer in steps(d, tour, near, t, G)]
        for t in chains:
            is_allowed = removed(t)[-1] not in not_even_to_improve
            if G + gain(d, t) > 0 and is_allowed and is_tour(tour, t):
                return True, t
    for t in sorted(chains, key=lambda t: -open_gain(d, t)):
        if G + open_gain(d, t) > 0 and removed(t)[-1] not in never_last and is_tour(tour, t):
            return False, t
    return False, []


def non_sequential_moves(d, tour, near, start=0, barred=(), largest=5, not_first=()):
    """Every improving split t with its join u, in the order of the search."""

    def splits(t):
        for longer in steps(d, tour, near, t, 0, barred):
            yield longer
            if len(longer) == 4 and largest == 5:
                yield from steps(d, tour, near, longer, 0, barred)

    def joins(t):
        smaller = min(cycles(tour, t), key=lambda cycle: (len(cycle), 0 in cycle))
        first = next(i for i, v in enumerate(tour) if v in smaller and tour[i - 1] not in smaller)
        gone = [*barred, *removed(t)]
        for u1 in (tour * 2)[first : first + len(smaller)]:
            for u2 in (v for v in neighbours(tour, u1) if {u1, v} not in gone):
                for u in steps(d, tour, near, [u1, u2], gain(d, t), gone):
                    if u[2] not in smaller:
                        yield u
                        if len(t) == 4 and largest == 5:
                            yield from steps(d, tour, near, u, gain(d, t), gone)

    for t1 in [*range(start, len(tour)), *range(start)]:
        for t2 in (v for v in neighbours(tour, t1) if {t1, v} not in [*barred, *not_first]):
            for t in splits([t1, t2]):
                closes_anew = t[-1] not in (t1, *neighbours(tour, t1))
                if closes_anew and gain(d, t) > 0 and len(cycles(tour, t)) == 2:
                    for u in joins(t):
                        if gain(d, t) + gain(d, u) > 0 and is_tour(tour, t, u):
                            yield t, u


# 1-trees, alpha and the ascent.


def transformed(c, pi, precision):
    n = len(c)
    return [[precision * c[i][j] + pi[i] + pi[j] for j in range(n)] for i in range(n)]


class OneTree:
    """The minimum 1-tree under d, in the graph in which i has the neighbours `graph[i]`."""

    def __init__(self, d, graph=None):
        n = len(d)
        graph = graph or [set(range(n)) - {i} for i in range(n)]
        self.d, self.dad, inside = d, [-1] * n, [0]
        while len(inside) < n:
            offers = [(d[i][j], j, age) for age, i in enumerate(inside) for j in graph[i]]
            _, j, age = min(offer for offer in offers if offer[1] not in inside)
            self.dad[j] = inside[age]
            inside.append(j)
        self.edges = {frozenset((v, self.dad[v])) for v in range(1, n)}

        def second(leaf):
            return min((d[leaf][j], j) for j in graph[leaf] if {leaf, j} not in self.edges)

        leaves = [v for v in range(n) if self.degree(v) == 1]
        self.special = max(leaves, key=lambda leaf: second(leaf)[0])
        self.second = second(self.special)[1]
        self.edges.add(frozenset((self.special, self.second)))

    def degree(self, v):
        return sum(1 for edge in self.edges if v in edge)

    def w(self, pi):
        return sum(self.d[i][j] for i, j in self.edges) - 2 * sum(pi)

    def way_up(self, v):
        return {v} | self.way_up(self.dad[v]) if v != 0 else set()

    def alpha(self, i, j):
        if self.special in (i, j):
            return max(0, self.d[i][j] - self.d[self.special][self.second])
        return self.d[i][j] - max(self.d[v][self.dad[v]] for v in self.way_up(i) ^ self.way_up(j))

    def alpha_nearest(self, c, k):
        return [
            sorted(set(range(len(c))) - {i}, key=lambda j: (self.alpha(i, j), c[i][j], i ^ j))[:k]
            for i in range(len(c))
        ]


def ascent(c, graph, pi, precision, first_period, patience, log):
    """The best and the last penalties, by Sec. 4.1 with the departures of docs/errata.md."""
    n, t, period = len(c), precision, first_period
    tree = OneTree(transformed(c, pi, precision), graph)
    W, best = tree.w(pi), pi
    v = last_v = [tree.degree(i) - 2 for i in range(n)]
    failures = 0
    while t and period and any(v):
        for iteration in count(1):
            pi = [pi[i] + int(t * Fraction(7 * v[i] + 3 * last_v[i], 10)) for i in range(n)]
            tree = OneTree(transformed(c, pi, precision), graph)
            last_v, v = v, [tree.degree(i) - 2 for i in range(n)]
            log.append(("one_tree", tree.w(pi), t, pi, tree.dad, tree.special, tree.second))
            if not any(v):
                return pi, pi
            if tree.w(pi) > W:
                W, best = tree.w(pi), pi
                if failures < patience and t < 2**44:
                    t, failures = 2 * t, 0
                if iteration == period:
                    period = min(2 * period, 4 * first_period)
            else:
                failures += 1
            if iteration == period:
                break
        t, period, failures = t // 2, period // 2, patience
    return best, pi


def penalties(c, p, log):
    """Sec. 5.4: ascents in a growing sparse graph, until the complete graph agrees to within 1%.

    Returns the penalties that give the bound, and those of the search.
    """
    n = len(c)
    best = pi = [0] * n
    graph = [set() for _ in c]

    def w(pi, graph=None):
        return OneTree(transformed(c, pi, p.precision), graph).w(pi)

    for _ in range(10):
        tree = OneTree(transformed(c, pi, p.precision))
        near = tree.alpha_nearest(c, p.ascent_candidates)
        pairs = [(i, j) for i in range(n) for j in near[i]]
        for i, j in [*tree.edges, *pairs]:
            graph[i].add(j)
            graph[j].add(i)
        period = p.initial_period or max(n // 2, 100)
        pi, last = ascent(c, graph, best, p.precision, period, p.patience, log)
        gained = w(pi) - w(best)
        if gained >= 0:
            best = pi
        if w(pi, graph) - w(pi) <= max(gained, 0) / 100:
            break
    return best, last if p.last_penalties and best == [0] * n else best


# The modified algorithm.


def nearest(c, k):
    nodes = range(len(c))
    return [sorted((j for j in nodes if j != i), key=c[i].__getitem__)[:k] for i in nodes]


def walk(n, rng, choices_after):
    tour, waiting = [], list(range(n))
    while waiting:
        j = rng.choice((tour and choices_after(tour)) or waiting)
        tour.append(j)
        waiting[waiting.index(j)] = waiting[-1]
        waiting.pop()
    return tour


def chain_of_moves(d, tour, near, t1, t2, p, protected, log):
    """The improved tour and the nodes of its moves, or the same tour and no nodes."""
    now, touched, included = tour, [], set()
    while True:
        G = length(d, tour) - length(d, now)
        strictly = included if p.strict_pruning else ()
        improves, t = basic_move(
            d, now, near, t1, t2, G, p.move_type, {*included, *protected}, strictly
        )
        if not t:
            log += [("undo", t1)] if touched else []
            return tour, []
        now, t2, touched = after(now, t), t[-1], touched + t
        included.update(added(t))
        log.append(("basic_move", t, G + gain(d, t)))
        if improves:
            log.append(("keep", G + gain(d, t)))
            return now, touched


def trial(d, tour, near, p, kept, protected, known, floor, log):
    queue, start = list(tour), 0
    while True:
        touched = []
        if queue:
            t1 = queue.pop(0)
            for t2 in neighbours(tour, t1):
                if not touched and {t1, t2} not in kept:
                    tour, touched = chain_of_moves(d, tour, near, t1, t2, p, protected, log)
        else:
            known.append(tour)
            not_first = kept if p.strict_pruning else ()
            moves = non_sequential_moves(d, tour, near, start, not_first=not_first)
            move = p.non_sequential and next(moves, None)
            if not move:
                return tour
            t, u = move
            log.append(("non_sequential_move", t, u, gain(d, t) + gain(d, u)))
            tour, touched, start = after(tour, t, u), t + u, t[0]
        if touched and (tour in known or length(d, tour) == floor):
            return tour
        queue = list(dict.fromkeys(queue + touched))


def lkh(c, p, seed, log, initial=None):
    """Returns the best tour and the lower bound."""
    n, rng = len(c), Random(seed)
    best_pi = pi = [0] * n
    if p.subgradient and p.candidates == "alpha":
        best_pi, pi = penalties(c, p, log)
    d = transformed(c, pi, p.precision)
    tree = OneTree(d)
    bound = -(-OneTree(transformed(c, best_pi, p.precision)).w(best_pi) // p.precision)
    if p.candidates == "alpha":
        near = tree.alpha_nearest(c, p.max_candidates)
        below = p.alpha_below * p.precision or inf
        near = [[j for j in near[i] if tree.alpha(i, j) < below] for i in range(n)]
        sure = [[j for j in near[i] if tree.alpha(i, j) == 0] for i in range(n)]
    else:
        near = nearest(c, p.max_candidates)
        sure = [[j for j in near[i] if {i, j} in tree.edges] for i in range(n)]
    log.append(("candidates", copy.deepcopy(near)))
    if all(tree.degree(v) == 2 for v in range(n)):
        return tree.edges, bound

    best, best_cost, known = set(), None, []
    uses_last = p.last_penalties and p.subgradient and p.candidates == "alpha" and not any(best_pi)
    floor = bound * p.precision + 2 * sum(pi) if uses_last else None

    def choices_after(tour):
        i = tour[-1]
        free = [j for j in near[i] if j not in tour]
        return [j for j in free if j in sure[i] and {i, j} in best] or free

    for number in range(1, (p.max_trials or n) + 1):
        start = initial if initial and number == 1 else walk(n, rng, choices_after)
        log.append(("trial", number, start))
        protected = best if p.extra_pruning else ()
        tour = trial(d, after(start), near, p, best or tree.edges, protected, known, floor, log)
        log.append(("local_optimum", length(c, tour), tour))
        if best_cost is None or length(c, tour) < best_cost:
            for i in range(n):
                shared = [j for j in neighbours(tour, i) if {i, j} in best]
                near[i] = shared + [j for j in near[i] if j not in shared]
            best, best_cost = edges(tour), length(c, tour)
        if best_cost == bound:
            break
    return best, bound


# The original algorithm, and lambda-opt.


def lk_exchange(c, tour, near, t, common, close_up):
    """The improving exchange that begins with the chain t, by the rules of Sec. 3.2."""
    i = len(t) // 2
    closes = i == 1 or is_tour(tour, t)
    closed_up = [t[: 2 * size] for size in range(2, i + 1) if is_tour(tour, t[: 2 * size])]
    best = max((u for u in closed_up if gain(c, u) > 0), key=lambda u: gain(c, u), default=None)
    if best and close_up == "first":
        return best
    G_star = gain(c, best) if best else 0
    # The links that a step sees are those of the last tour that the chain could be closed up to.
    made = max(size for size in range(1, i + 1) if size == 1 or is_tour(tour, t[: 2 * size]))
    now = after(tour, t[: 2 * made])
    pending = [t[0], *t[2 * made - 1 :]]
    used = removed(t) + added(t)

    choices = []
    for a in near[t[-1]]:
        if open_gain(c, t) - c[t[-1]][a] > G_star and {t[-1], a} not in [*used, *edges(now)]:
            for b in neighbours(now, a):
                if b != t[0] and {a, b} not in used and (i < 3 or {a, b} not in common):
                    most_cycles = 2 if i == 1 or (i == 2 and not closes) else 1
                    if len(cycles(now, [*pending, a, b])) <= most_cycles:
                        choices.append([*t, a, b])
    if i >= 2:
        choices.sort(key=lambda longer: -open_gain(c, longer))
    tried = choices if i <= 2 else choices[:1]
    return next(
        filter(None, (lk_exchange(c, tour, near, t, common, close_up) for t in tried)), best
    )


def lk(c, p, seed, log):
    """Returns the best tour."""
    n, rng, near = len(c), Random(seed), nearest(c, p.neighbours)
    checked_out, solutions, results = [], [], []
    for _ in range(p.max_trials):
        tour = after(walk(n, rng, lambda tour: []))
        log.append(("lk_start", tour))
        first = solutions[: p.reduction]
        common = set.intersection(*first) if 0 < p.reduction <= len(solutions) else set()
        t1 = failures = 0
        while failures < n and tour not in checked_out:
            found = (
                lk_exchange(c, tour, near, [t1, t2], common, p.close_up)
                for t2 in neighbours(tour, t1)
            )
            if t := next(filter(None, found), None):
                log.append(("lk_exchange", t, gain(c, t)))
                tour, failures = after(tour, t), 0
            else:
                t1, failures = (t1 + 1) % n, failures + 1
        if failures == n:
            checked_out.append(tour)
            moves = non_sequential_moves(c, tour, near, 0, common, largest=4)
            if move := p.non_sequential and next(moves, None):
                log.append(("lk_double_bridge", *move, sum(gain(c, t) for t in move)))
                tour = after(tour, *move)
            solutions.append(edges(tour))
        results.append(tour)
    return min(results, key=lambda tour: length(c, tour))


def nearest_neighbour_tour(c, first):
    tour = [first]
    while len(tour) < len(c):
        tour.append(min((j for j in range(len(c)) if j not in tour), key=c[tour[-1]].__getitem__))
    return tour


def lambda_opt(c, lam, tour, near, log):
    def exchanges(t):
        for longer in steps(c, tour, near, t, 0):
            if gain(c, longer) > 0 and is_tour(tour, longer):
                yield longer
            if len(longer) < 2 * lam:
                yield from exchanges(longer)

    tour = after(tour)
    log.append(("lk_start", tour))
    turn = failures = 0
    while failures < 2 * len(c):
        t1, side = divmod(turn % (2 * len(c)), 2)
        if t := next(exchanges([t1, neighbours(tour, t1)[side]]), None):
            log.append(("lk_exchange", t, gain(c, t)))
            tour, failures = after(tour, t), 0
        else:
            turn, failures = turn + 1, failures + 1
    return tour
