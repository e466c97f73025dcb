"""Inputs on which a field of version 2 changes the answer.

Some fields matter in only one random input of a thousand, so a port could ignore them and pass.
These inputs were found by drawing until the answer differed from that without the field. A test
holds that each field has some.
"""

from __future__ import annotations

from collections.abc import Iterator

from reference.core.rng import Random
from reference.oracle.schema import Operation, Values

# For each operation and field, the seed and the size that its inputs are drawn with.
_DRAWS = {
    "ascent": {
        "patience": [(19, 14), (35, 14)],
    },
    "lkh": {
        "alpha_below": [(4, 30), (7, 16)],
        "patience": [(52, 30), (58, 30)],
        "last_penalties": [(37, 16), (59, 16)],
        "strict_pruning": [(11, 16), (78, 30)],
    },
    "lk": {
        "close_up": [(2, 30), (4, 30)],
    },
    "gtsp_step": {
        "last_edge": [(8, 30), (15, 24)],
    },
    "gtsp_lk": {
        "last_edge": [(11, 32), (67, 32)],
    },
    "route_construction": {
        "weights": [(17, 10), (21, 10)],
    },
    "grasp_routes": {
        "weights": [(4, 20), (11, 10)],
        "offer_neighbours": [(7, 10), (21, 10)],
    },
    "grasp_pr_routes": {
        "weights": [(3, 12), (4, 24)],
        "offer_neighbours": [(19, 12), (27, 12)],
        "improve_pairs": [(20, 24), (38, 24)],
        "skip_old_pairs": [(1448, 24), (2258, 24)],
    },
    "grasp_path_sets": {
        "weights": [(8, 16), (11, 8)],
        "offer_neighbours": [(3, 8), (6, 16)],
    },
    "grasp_pr_path_sets": {
        "weights": [(9, 8), (28, 16)],
        "offer_neighbours": [(8, 16), (10, 16)],
        "improve_pairs": [(44, 16), (63, 8)],
        "skip_old_pairs": [(1229, 8), (1690, 16)],
    },
}


def telling_cases(operation: Operation) -> Iterator[Values]:
    for draws in _DRAWS.get(operation.name, {}).values():
        for seed, size in draws:
            yield operation.draw(Random(seed), size, version=2)
