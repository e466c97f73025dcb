"""Dominance between points in objective space."""

from __future__ import annotations

from collections.abc import Sequence


def weakly_dominates(a: Sequence[float], b: Sequence[float]) -> bool:
    """Carvalho et al. 2018, Sec. 2: a is no worse than b in any objective."""
    if len(a) == 2:
        return a[0] <= b[0] and a[1] <= b[1]
    if len(a) == 3:
        return a[0] <= b[0] and a[1] <= b[1] and a[2] <= b[2]
    k = 0
    while k < len(a) and a[k] <= b[k]:
        k += 1
    return k == len(a)


def dominates(a: Sequence[float], b: Sequence[float]) -> bool:
    """Carvalho et al. 2018, Sec. 2: a is no worse than b in any objective, and better in one."""
    return weakly_dominates(a, b) and not weakly_dominates(b, a)
