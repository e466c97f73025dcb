"""Mistakes that a port could well make, planted one at a time. conform.py must catch each."""

import json
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, script

# The operation that catches it, the file, the right text, and the wrong one.
BUGS = {
    "bankers' rounding": (
        "distances",
        "core/metrics.py",
        "int(sqrt(dx * dx + dy * dy + dz * dz) + 0.5)",
        "round(sqrt(dx * dx + dy * dy + dz * dz))",
    ),
    "GEO degrees rounded": (
        "distances",
        "core/metrics.py",
        "whole = int(degrees)",
        "whole = round(degrees)",
    ),
    "modulo for a range": ("random", "core/rng.py", "(self.word() * n) >> 32", "self.word() % n"),
    "32-bit overflow": (
        "one_tree",
        "tsp/one_tree.py",
        "sum(self.length) +",
        "(sum(self.length) + 2**31) % 2**32 - 2**31 +",
    ),
    "penalties counted once": (
        "one_tree",
        "tsp/one_tree.py",
        "return L - 2 * sum(pi)",
        "return L - sum(pi)",
    ),
    "<= in Prim": ("one_tree", "tsp/one_tree.py", "if d < length[j]:", "if d <= length[j]:"),
    "min for max in beta": (
        "alpha",
        "tsp/alpha.py",
        "b[j] = max(b[dad[j]], length[j])",
        "b[j] = min(b[dad[j]], length[j])",
    ),
    "special node forgotten": (
        "alpha",
        "tsp/alpha.py",
        "if i == tree.special or j == tree.special:",
        "if i == tree.special:",
    ),
    "floor for truncation": ("ascent", "tsp/ascent.py", "-(-value // 10)", "value // 10"),
    "0.7 and 0.3 swapped": (
        "ascent",
        "tsp/ascent.py",
        "7 * v[i] + 3 * last_v[i]",
        "3 * v[i] + 7 * last_v[i]",
    ),
    "zero gain allowed": ("best_move", "tsp/basic_move.py", "if G_i <= 0:", "if G_i < 0:"),
    "3-opt joins missing": (
        "non_sequential_move",
        "tsp/non_sequential.py",
        "if k < self.largest and",
        "if False and",
    ),
    "transposed arcs": (
        "jonker_volgenant",
        "tsp/asymmetric.py",
        "cost(high - n, low)",
        "cost(low, high - n)",
    ),
    "rule 1 forgotten": ("lkh", "tsp/trial.py", "if self.is_kept(t1, t2):", "if False:"),
    "rule 8 reversed": (
        "lk",
        "tsp/original.py",
        "key=lambda choice: -choice[0]",
        "key=lambda choice: choice[0]",
    ),
    "depth off by one": ("lk_simple", "gtsp/simple.py", "if depth < alpha:", "if depth <= alpha:"),
    "CO from one vertex": (
        "cluster_optimization",
        "gtsp/cluster_optimization.py",
        "for x in clusters[start]:",
        "for x in clusters[start][:1]:",
    ),
    "reversed gain": (
        "gtsp_step",
        "gtsp/exact_variation.py",
        "w_co[_UNBROKEN] - w_co[i]",
        "w_co[i] - w_co[_UNBROKEN]",
    ),
    "integer division in rule 2": (
        "gain_is_acceptable",
        "gtsp/lk.py",
        "m * w_P + w_T < m * w_T",
        "w_P + -(-w_T // m) < w_T",
    ),
    "restricted set forgotten": (
        "gtsp_lk",
        "gtsp/lk.py",
        "[*R, X]",
        "[X] if depth < 9 else list(range(self.G.m))",
    ),
    "last edge left out": (
        "gtsp_lk",
        "gtsp/lk.py",
        "return range(1, place_of_e)",
        "return range(1, place_of_e - 1)",
    ),
    "< for <= in the archive": (
        "archive_2d",
        "pareto/archive.py",
        ".objectives[1] <= second",
        ".objectives[1] < second",
    ),
    "equal points dominated": (
        "indicators",
        "pareto/indicators.py",
        "cover.find(b, strictly=True)",
        "cover.find(b)",
    ),
    "gain not accumulated": (
        "mlk_start",
        "motsp/mlk.py",
        "if _any_positive(G_new):",
        "if _any_positive(self._gains([0] * self.p, u, v, a)):",
    ),
    "line 7 as printed": (
        "pareto_local_search",
        "motsp/pls.py",
        "if not dominates(s.objectives, z):",
        "if not dominates(z, s.objectives):",
    ),
    "collinear corners kept": (
        "dichotomic_weights",
        "motsp/dichotomic.py",
        "(x_right - x_left) < (y_right - y_left)",
        "(x_right - x_left) <= (y_right - y_left)",
    ),
    "farthest from the line": (
        "tour_relinking",
        "motsp/relinking.py",
        "= min(ranked)",
        "= max(ranked)",
    ),
    "< for <= at the limit": (
        "route_construction",
        "grasp/orienteering.py",
        "v)[0] <= slack]",
        "v)[0] < slack]",
    ),
    "RCL from the worst": (
        "route_construction",
        "grasp/method.py",
        "best - (best - worst) * percent",
        "worst + (best - worst) * percent",
    ),
    "best vertex removed": (
        "route_relinking",
        "grasp/orienteering.py",
        "worst = min(removable",
        "worst = max(removable",
    ),
    "Yen revisits its root": ("yen", "grasp/paths.py", "for v in root[:-1]:", "for v in root[:0]:"),
    "one mean distance twice": (
        "dissimilarity",
        "grasp/dissimilarity.py",
        "_total(gaps[i], pool[j]) // len(pool[j])",
        "_total(gaps[j], path) // len(path)",
    ),
}


def port(bug):
    _, file, old, new = BUGS[bug]
    assert old in (ROOT / "reference" / file).read_text(encoding="utf-8")
    return "--", sys.executable, ROOT / "tests/oracle/planted_port.py", file, old, new


@pytest.mark.parametrize("bug", BUGS)
def test_the_bug_is_caught(cli, bug):
    status, out, _ = cli("conform", "--only", BUGS[bug][0], "--shrink-seconds", 0, *port(bug))
    assert status == 1 and f"{BUGS[bug][0]} " in out
    assert "output." in out, "it must be caught by a wrong answer, not by a crash"


def test_a_failure_is_shrunk_cited_and_replayed(cli):
    status, out, _ = cli(
        "conform",
        "--only",
        "alpha",
        "--level",
        "valid",
        "--shrink-seconds",
        300,
        *port("min for max in beta"),
    )
    (saved,) = Path("conform-failures").iterdir()
    given = json.loads(saved.read_text())["input"]
    assert status == 1 and "Figs. 7 and 8" in out
    assert len(given["costs"]) <= 4 and max(map(max, given["costs"])) <= 3
    assert cli("conform", "--replay", saved, *port("min for max in beta"))[0] == 1
    assert cli("conform", "--replay", saved, "--", *script("oracle"))[0] == 0


def test_other_tie_breaking_is_valid_but_not_exact(cli):
    assert (
        cli(
            "conform",
            "--only",
            "one_tree,alpha,candidates",
            "--level",
            "valid",
            *port("<= in Prim"),
        )[0]
        == 0
    )
