"""The text format of Karapetyan's GTSP Instances Library."""

from __future__ import annotations

import re

from reference.core import limits
from reference.core.checks import check_clusters
from reference.core.problems import GTSP
from reference.core.scaling import matrix_costs
from reference.formats.text import Source
from reference.formats.tsplib_costs import weights

_HEADER_WITHIN = 20  # lines


def looks_like_gtsp_text(source: Source) -> bool:
    """Whether the file has "N: ..." and then "M: ..." near its top."""
    top = "\n".join(source.lines[:_HEADER_WITHIN])
    return bool(re.search(r"^\s*N\s*:\s*\S+\s+M\s*:", top, re.IGNORECASE | re.MULTILINE))


def read_gtsp_text(source: Source) -> GTSP:
    """Reads a header, a line for each cluster, and then the whole matrix.

    The header has the lines N, M, Symmetric and Triangle. A cluster is its size and its nodes.
    """
    header: dict[str, tuple[str, int]] = {}  # each key's value and line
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
    cluster_rows, matrix_rows = rows[:m], rows[m:]
    clusters = []
    for line, (size, *nodes) in cluster_rows:
        if source.integer(size, line) != len(nodes):
            raise source.error(f"the cluster's size is {size}, but it lists {len(nodes)}", line)
        clusters.append([source.count(word, line, "the node", n) - 1 for word in nodes])
    labels = range(1, n + 1)
    check_clusters(clusters, labels, source.name, [line for line, _ in cluster_rows])
    for line, words in matrix_rows:
        if len(words) != n:
            raise source.error(f"expected {n} weights, found {len(words)}", line)
    costs = matrix_costs([weights(source, words, line) for line, words in matrix_rows])
    return GTSP(costs, source.stem, labels, clusters=clusters)
