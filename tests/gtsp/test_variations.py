"""Gain, RearrangePath and CloseUp of each variation against their definitions."""

import pytest

from reference.gtsp import variations
from reference.gtsp.exact_variation import Exact, backward_paths
from reference.gtsp.instance import Path
from reference.gtsp.variations import Basic, Closest, Shortest
from tests.gtsp import naive
from tests.gtsp.cases import best_choice, moved, path_weight, random_case, spent_after
from tests.support import length

CLASSES = {"basic": Basic, "closest": Closest, "shortest": Shortest, "exact": Exact}


def cases(name):
    """Yield a variation and a random path, with the places where a move may break it."""
    for seed in range(30):
        m = 4 + seed % 6
        G, nodes = random_case(seed, m, 3 * m, symmetric=name != "exact")
        places = range(1, m - 1 if name == "closest" else m - 2)
        yield CLASSES[name](G, False), Path(nodes, path_weight(G.w, nodes)), places


@pytest.mark.parametrize("name", CLASSES)
def test_gain_and_rearrange_path(name):
    for variation, P, places in cases(name):
        G = variation.G
        before = list(P.nodes)
        for i in places:
            assert variation.gain(P, i) == naive.gain(G, name, before, i)
            Q = variation.replace_edge(P, i, variation.rearrange_path(P, i))
            assert Q.nodes == naive.rearrange_path(G, name, before, i)
            assert Q.weight == path_weight(G.w, Q.nodes)
            assert P.nodes == before


@pytest.mark.parametrize("name", CLASSES)
def test_close_up(name):
    for variation, P, _ in cases(name):
        T = variation.close_up(P)
        assert T.nodes == naive.close_up(variation.G, name, P.nodes)
        assert T.weight == length(variation.w, T.nodes)


@pytest.mark.parametrize("name", CLASSES)
def test_the_quick_bounds_hold_and_can_be_reached(name):
    gain_slack = set()
    closing_slack = set()
    for variation, P, places in cases(name):
        for i in places:
            Q = variation.replace_edge(P, i, variation.rearrange_path(P, i))
            most = max(variation.gain(P, i), P.weight - Q.weight)
            gain_slack.add(variation.gain_at_most(P, i) - most)
            closing_slack.add(variation.close_up(Q).weight - variation.closing_at_least(Q))
    assert min(gain_slack) == min(closing_slack) == 0


def test_forgetting_the_remembered_pairs_changes_no_gain(monkeypatch):
    monkeypatch.setattr(variations, "_MOST_PAIRS", 2)
    for variation, P, places in cases("shortest"):
        for i in places:
            assert variation.gain(P, i) == naive.gain(variation.G, "shortest", P.nodes, i)
            assert len(variation._pairs) <= 2


def test_algorithms_3_and_4_give_the_brute_force_w_co():
    for seed in range(15):
        G, P = random_case(seed, 7, 14, symmetric=False)
        for i in range(1, 5):
            best = best_choice(G, moved(P, i), range(7), path_weight)
            move = Exact(G, True).rearrange_path(Path(P, path_weight(G.w, P)), i)
            assert move.weight == path_weight(G.w, best)


def test_algorithm_3_starts_its_paths_in_the_smallest_cluster_so_far():
    for seed in range(20):
        G, P = random_case(seed, 9, 30, symmetric=False)
        X = [G.cluster[x] for x in P]
        for j, l_e, l_y in backward_paths(G.w, X):
            smallest = min(len(cluster) for cluster in X[j + 2 :])
            assert len(l_y) == smallest
            assert (l_e is None) == (smallest == len(X[-1]))


def test_out_of_time_exact_sees_no_gain_in_the_places_that_are_left():
    G, nodes = random_case(1, 9, 20)
    P = Path(nodes, path_weight(G.w, nodes))
    exact = Exact(G, True, spent_after(0))
    gains = [exact.gain(P, i) for i in range(1, 7)]
    assert gains == [0, 0, 0, 0, 0, naive.gain(G, "exact", nodes, 6)]
