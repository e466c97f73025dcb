"""What a package does, as one line for each of many runs: python -m tests.mutation.behaviour PKG

A line holds a digest of a run's result and of its whole trace. The lines cannot say that the code
is right. They only tell a mutant that behaves differently from one that does not. With "whole"
after PKG, there are only whole runs of the papers' own methods.
"""

import hashlib
import random
import sys
from dataclasses import fields
from itertools import chain

import reference
from reference import catalog
from reference.experiments.instances import leaper
from reference.oracle.server import OPERATIONS, cases
from tests.support import random_clusters, random_matrix, random_points

PAPERS = {
    "tsp": [catalog.HELSGAUN],
    "gtsp": [catalog.KARAPETYAN],
    "motsp": [catalog.CARVALHO, catalog.LUST],
    "grasp": [catalog.MARTI],
    "pareto": [catalog.CARVALHO, catalog.LUST, catalog.MARTI],
    "beyond": [],
}

# What a whole number is drawn from, so that runs stay short. Others keep their defaults.
VALUES = {
    "acceptance": [1, 2, 3, 4, 5],
    "alpha": [1, 2, 3],
    "alpha_below": [0, 0, 5],
    "ascent_candidates": [4, 50],
    "effort": [2, 10, 30],
    "improve_every": [0, 1, 3],
    "iterations": [5, 20],
    "matrix_limit": [0, 1500],
    "max_trials": [2, 6],
    "move_type": [2, 3, 4, 5],
    "option": [1, 2, 3, 4, 5],
    "patience": [1, 10],
    "penalty_paths": [15],
    "rcl": [20, 100],
    "reduction": [0, 1, 2],
    "shortest_paths": [15],
}
SEEDS = (1, 2, 3)


def problems(seed):
    def euclidean(n, offset=0, **options):
        return reference.from_points(random_points(seed + offset, n), metric="EUC_2D", **options)

    def tied(n, offset=0, symmetric=True, **options):
        return reference.from_matrix(random_matrix(seed + offset, n, 1, 12, symmetric), **options)

    streets = [(i, j) for i in range(18) for j in range(i) if i - j < 4]
    scores = random_points(seed + 10, 24, 20)
    return [
        euclidean(90),
        tied(30),
        tied(18, symmetric=False),
        euclidean(25, fixed_edges=[(0, 7), (7, 3), (9, 12)]),
        reference.from_points(random_points(seed, 60, 5)),
        leaper(1, 2, 6, 4 + seed, 0),
        euclidean(60, clusters=random_clusters(seed, 60, 15)),
        tied(30, symmetric=False, clusters=random_clusters(seed, 30, 13)),
        reference.combine(euclidean(16), euclidean(16, 10)),
        reference.combine(tied(8), tied(8, 10), tied(8, 20)),
        reference.configure(euclidean(24, scores=scores), max_length=2000),
        reference.configure(tied(24, symmetric=False, scores=scores), max_length=20, end=5),
        reference.configure(euclidean(18, edges=streets), paths=3, start=0, end=17),
    ]


def parameters(algorithm, rng):
    drawn = {}
    for field in fields(algorithm.parameters):
        if isinstance(field.default, bool):
            drawn[field.name] = rng.choice([False, True])
        elif isinstance(field.default, str):
            drawn[field.name] = rng.choice(field.metadata["choices"])
        elif field.name in VALUES:
            drawn[field.name] = rng.choice(VALUES[field.name])
    return drawn


class Digest:
    def __init__(self):
        self.hash = hashlib.sha256()

    def emit(self, *values):
        self.hash.update(repr(values).encode())


def whole_runs(package, may_prove=True):
    rng = random.Random(1)
    rows = [row for row in catalog.ALGORITHMS if row.paper in PAPERS[package]]
    if package == "beyond":
        rows = catalog.named("auto")
    for seed in SEEDS:
        for number, problem in enumerate(problems(seed)):
            for row in rows:
                if problem.kind in row.problems:
                    digest = Digest()
                    settings = parameters(row, rng)
                    if "variation" in settings and not problem.symmetric:
                        settings["variation"] = "exact"  # the others take no asymmetric costs
                    if "prove" in settings and not (may_prove and len(problem.maximise) == 2):
                        settings["prove"] = False
                    result = reference.solve(problem, row.name, settings, seed=seed, trace=digest)
                    digest.emit(result.tour, result.lower_bound, result.stopped_by, result.front)
                    yield f"{row.name} on problem {number} with seed {seed}", digest


def steps(package):
    for name, operation in OPERATIONS.items():
        if operation.paper.startswith(tuple(PAPERS[package])):
            digest = Digest()
            for given in cases(operation, seed=1):
                digest.emit(operation.answer(**given))
            yield name, digest


if __name__ == "__main__":
    package = sys.argv[1]
    if sys.argv[2:] == ["whole"]:
        runs = whole_runs(package, may_prove=False)
    else:
        runs = chain(whole_runs(package), steps(package))
    for label, digest in runs:
        print(label, digest.hash.hexdigest()[:16], flush=True)
