"""The text format of Karapetyan's GTSP Instances Library, and the plain format of GLNS."""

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

    The header has the lines N and M, and the library adds Symmetric and Triangle. A cluster's nodes
    come after its size in the library, and after its own number in GLNS.
    """
    header: dict[str, tuple[str, int]] = {}  # each key's value and line
    rows: list[tuple[int, list[str]]] = []
    for line, words in source.words():
        if words[0].startswith("#") or words[0].upper() == "EOF":
            continue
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
    firsts = [source.integer(words[0], line) for line, words in cluster_rows]
    is_numbered = sorted(firsts) == list(range(1, m + 1))
    clusters = []
    for first, (line, (_, *nodes)) in zip(firsts, cluster_rows):
        if is_numbered and nodes[-1:] == ["-1"]:
            nodes.pop()
        if not is_numbered and first != len(nodes):
            cause = f"the cluster's size is {first}, but it lists {len(nodes)}"
            raise source.error(f"{cause}; nor are the clusters numbered from 1 to {m}", line)
        clusters.append([source.count(word, line, "the node", n) - 1 for word in nodes])
    labels = range(1, n + 1)
    check_clusters(clusters, labels, source.name, [line for line, _ in cluster_rows])
    for line, words in matrix_rows:
        if len(words) != n:
            raise source.error(f"expected {n} weights, found {len(words)}", line)
    costs = matrix_costs([weights(source, words, line) for line, words in matrix_rows])
    read_as = f"GTSP text, {m} clusters, a matrix of {n} rows"
    return GTSP(costs, source.stem, labels, clusters=clusters, read_as=read_as)
