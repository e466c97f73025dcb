"""Small seeded instances, and probes, for the tests of the GTSP."""

import copy
import random
from itertools import count, product

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.problems import GTSP
from reference.gtsp.instance import Instance
from tests.support import length, random_matrix

# Narrow ranges give ties, and the wide ones give long searches.
WEIGHT_RANGES = [(1, 4), (0, 1000), (-5, 5), (10, 20), (0, 30)]


def random_problem(seed, m, n, symmetric=True):
    """A GTSP with m clusters of uneven sizes, whose vertices are in no order."""
    rng = random.Random(seed)
    low, high = WEIGHT_RANGES[seed % len(WEIGHT_RANGES)]
    vertices = rng.sample(range(n), n)
    clusters = [[x] for x in vertices[:m]]
    for x in vertices[m:]:
        rng.choice(clusters).append(x)
    return GTSP(MatrixCosts(random_matrix(seed, n, low, high, symmetric)), clusters=clusters)


def random_case(seed, m, n, symmetric=True):
    """An instance with its w_min, and a random tour of it."""
    problem = random_problem(seed, m, n, symmetric)
    G = Instance.of(problem)
    G.precalculate_w_min(Budget())
    return G, random_tour(seed, problem.clusters)


def random_tour(seed, clusters):
    rng = random.Random(seed)
    return [rng.choice(cluster) for cluster in rng.sample(clusters, len(clusters))]


def path_weight(w, P):
    return length(w, P, closed=False)


def w_min(G, x, y):
    return min(G.w[a][b] for a in G.cluster[x] for b in G.cluster[y])


def moved(P, i):
    """b ... x y ... e becomes b ... x e ... y, for x = P[i]."""
    return P[: i + 1] + list(reversed(P[i + 1 :]))


def best_choice(G, nodes, places, weigh):
    """Try all vertices at these places. On ties, the first place has its earliest vertex, etc."""
    options = []
    for vertices in product(*(G.cluster[nodes[i]] for i in places)):
        option = list(nodes)
        for i, x in zip(places, vertices):
            option[i] = x
        options.append(option)
    return min(options, key=lambda option: weigh(G.w, option))


class Recorder:
    """A tracer that keeps each event as a tuple of its name and its values."""

    def __init__(self):
        self.events = []

    def emit(self, event, *values):
        self.events.append((event.name, *map(copy.copy, values)))


def traced_run(prepare, problem, parameters, **settings):
    """Return the tour of one run, and its trace."""
    context = Context(trace=Recorder(), **settings)
    tour = prepare(problem, parameters, context).run(context)
    return tour, context.trace.events


def spent_after(looks):
    """A budget that is spent once it has been asked this many times."""
    counter = count()
    return Budget(interrupted=lambda: next(counter) >= looks)


def run_until(event_name, prepare, problem, parameters, **settings):
    """Like `traced_run`, but the run is interrupted as soon as this event has happened."""
    trace = Recorder()
    budget = Budget(interrupted=lambda: any(event[0] == event_name for event in trace.events))
    context = Context(trace=trace, budget=budget, **settings)
    tour = prepare(problem, parameters, context).run(context)
    return tour, trace.events
