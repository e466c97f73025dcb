"""The text format of Karapetyan's GTSP Instances Library."""

from __future__ import annotations

import re

from reference.core import limits
from reference.core.checks import check_clusters
from reference.core.problems import GTSP
from reference.core.scaling import matrix_costs
from reference.formats.text import Source
from reference.formats.tsplib_costs import weights


def looks_like_gtsp_text(source: Source) -> bool:
    return bool(re.search(r"^\s*N\s*:\s*\S+\s+M\s*:", "\n".join(source.lines[:20]), re.I | re.M))


def read_gtsp_text(source: Source) -> GTSP:
    """The lines N, M, Symmetric and Triangle; each cluster's size and nodes; the whole matrix."""
    header: dict[str, tuple[str, int]] = {}
    rows: list[tuple[int, list[str]]] = []
    for line, words in source.words():
        key, colon, value = " ".join(words).partition(":")
        if colon and not rows:
            header[key.strip().upper()] = value.strip(), line
        elif header:
            rows.append((line, words))
    if "N" not in header or "M" not in header:
        raise source.error("expected the lines 'N: nodes' and 'M: clusters'", 1)
    n = source.count(*header["N"], "N", limits.MAX_MATRIX_NODES)
    m = source.count(*header["M"], "M", n)
    if len(rows) != m + n:
        cause = f"expected {m} clusters and {n} matrix rows, found {len(rows)} lines"
        raise source.error(cause, source.last_line)
    clusters = []
    for line, words in rows[:m]:
        if source.integer(words[0], line) != len(words) - 1:
            raise source.error(
                f"the cluster's size is {words[0]}, but it lists {len(words) - 1}", line
            )
        clusters.append([source.count(word, line, "the node", n) - 1 for word in words[1:]])
    labels = range(1, n + 1)
    check_clusters(clusters, labels, source.name, [line for line, _ in rows[:m]])
    for line, words in rows[m:]:
        if len(words) != n:
            raise source.error(f"expected {n} weights, found {len(words)}", line)
    costs = matrix_costs([weights(source, words, line) for line, words in rows[m:]])
    return GTSP(costs, source.stem, labels, clusters=clusters)
