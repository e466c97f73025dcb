"""Naive twins of the four variations and of Algorithm 2, which weigh every path in full.

They use our CO and shortest path, which test_cluster_optimization.py holds to brute force.
"""

from fractions import Fraction

from reference.gtsp.cluster_optimization import cluster_optimization, shortest_path
from tests.gtsp.cases import best_choice, moved, path_weight, w_min
from tests.support import length


def rearrange_path(G, variation, P, i):
    Q = moved(P, i)
    if variation == "exact":
        return shortest_path(G.w, [G.cluster[x] for x in Q]).nodes
    free_places = {"basic": [], "closest": [i], "shortest": [i, i + 1]}[variation]
    return best_choice(G, Q, free_places, path_weight)


def gain(G, variation, P, i):
    Q = rearrange_path(G, variation, P, i)
    if variation == "closest":
        Q[i] = min(G.cluster[P[i]], key=lambda x: G.w[x][P[-1]])
    if variation == "exact":
        P = shortest_path(G.w, [G.cluster[x] for x in P]).nodes
    return path_weight(G.w, P) - path_weight(G.w, Q)


def close_up(G, variation, P):
    if variation == "basic":
        return P
    if variation == "exact":
        return cluster_optimization(G, P).nodes
    return best_choice(G, P, [-1, 0], length)


def edge_of_highest_gain(G, variation, P, places):
    gains = {i: gain(G, variation, P, i) for i in places}
    best = places[0]
    for i in places:
        assumed = w_min(G, P[i], P[i + 1]) - w_min(G, P[i], P[-1])
        is_skipped = variation == "shortest" and assumed <= gains[best]
        if not is_skipped and gains[i] > gains[best]:
            best = i
    return best


def is_acceptable(rule, w_P, w_Po, w_T, w_xy, m):
    return {
        1: w_P < w_Po,
        2: w_P + Fraction(w_T, m) < w_T,
        3: w_P + w_xy < w_T,
        4: w_P < w_T,
        5: w_P + Fraction(w_T, 2 * m) < w_T,
    }[rule]


def lk(G, T, p, offset=0):
    """Return the final tour and the trace. The acceptance rules see all weights less the offset."""
    w, m = G.w, G.m
    trace = [("start_tour", T, length(w, T))]

    def improve_path(P, depth, R):
        places = [i for i in range(1, m - 1) if G.cluster[P[i]] not in R]
        if p.variation != "closest" or not p.last_edge:
            places = [i for i in places if P[i + 1] != P[-1]]
        if depth >= p.alpha and places:
            places = [edge_of_highest_gain(G, p.variation, P, places)]
        for i in places:
            x, y = P[i], P[i + 1]
            Q = rearrange_path(G, p.variation, P, i)
            w_xy = w_min(G, x, y) if p.variation == "exact" else w[x][y]
            weights = path_weight(w, Q), path_weight(w, P_o), length(w, T)
            if is_acceptable(p.acceptance, *(z - offset for z in weights), w_xy, m):
                trace.append(("rearrange_path", depth, x, y, Q, path_weight(w, Q)))
                found = close_up(G, p.variation, Q)
                if length(w, found) >= length(w, T):
                    found = improve_path(Q, depth + 1, [*R, G.cluster[x]])
                if length(w, found) < length(w, T):
                    return found
        return T

    idle = 0
    j = 0
    while idle < m:
        P_o = T[j:] + T[:j]
        trace.append(("open_path", P_o, path_weight(w, P_o)))
        found = improve_path(P_o, 1, [])
        if length(w, found) < length(w, T):
            T = cluster_optimization(G, found).nodes if p.co else found
            trace.append(("improve_tour", T, length(w, T)))
            idle = 0
        else:
            idle += 1
        j = (j + 1) % m
    return T, trace
