"""Limits on size and magnitude. Input past them is refused before anything is allocated."""

MAX_NODES = 2_000_000
MAX_MATRIX_NODES = 20_000
MAX_DENSE_NODES = 5000  # orienteering, path dissimilarity and several objectives need all pairs
MAX_PROVED_NODES = 1000  # branch and bound and its checker list every edge
MAX_MAGNITUDE = 10**15  # of a cost, a coordinate or a score
MAX_FILE_BYTES = 2**30  # 1 GiB
MAX_GZIP_RATIO = 400  # applies from 16 MiB of text on
MAX_OBJECTIVES = 32
