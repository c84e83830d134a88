"""Time warping in NumPy, as a baseline for bench/contours: warping.py LINES.npy OURS.npy REACH"""
import json
import sys
import time

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

lines, ours, reach = np.load(sys.argv[1]).astype(np.float32), np.load(sys.argv[2]), int(sys.argv[3])
calls, points = lines.shape
PAIRS_AT_ONCE = 8192  # Few enough to stay in the cache.


def vectorised(first, second):
    """Many pairs at once, each a column, in single precision and within the band alone."""
    above = np.full((points + 1, first.shape[1]), np.inf, np.float32)
    for i in range(points):
        start, end = max(i - reach, 0), min(i + reach + 1, points)
        gaps = np.abs(first[i] - second[start:end])
        best = np.minimum(above[start + 1 : end + 1], above[start:end] + gaps)
        if i == 0:
            best[0] = 0
        np.add(best, gaps, out=above[start + 1 : end + 1])
        for j in range(start + 1, end):
            np.minimum(above[j + 1], above[j] + gaps[j - start], out=above[j + 1])
    return above[points] / (2 * points)


def shortest_path(first, second):
    """The same by another route: SciPy's Dijkstra on the graph of allowed steps."""
    gaps = np.abs(first[:, None].astype(float) - second)
    i, j = np.nonzero(np.abs(np.subtract.outer(np.arange(points), np.arange(points))) <= reach)
    edges = []
    for down, across, weight in ((1, 0, 1), (0, 1, 1), (1, 1, 2)):
        kept = (i >= down) & (j >= across)
        to = i[kept] * points + j[kept]
        edges.append((weight * gaps.flat[to] + 1e-12, to - down * points - across, to))
    costs, sources, targets = map(np.concatenate, zip(*edges))
    graph = coo_matrix((costs, (sources, targets)), shape=(points**2, points**2))
    return (gaps[0, 0] + dijkstra(graph, indices=0)[-1]) / (2 * points)


rows, columns = np.tril_indices(calls, -1)
by_point = np.ascontiguousarray(lines.T)
began = time.process_time()
blocks = [slice(at, at + PAIRS_AT_ONCE) for at in range(0, len(rows), PAIRS_AT_ONCE)]
theirs = np.concatenate([vectorised(by_point.take(rows[b], 1), by_point.take(columns[b], 1)) for b in blocks])
seconds = time.process_time() - began
some = np.random.default_rng(0).choice(len(rows), 100)
paths = [shortest_path(lines[rows[pair]], lines[columns[pair]]) for pair in some]
errors = {"numpy": ours[rows, columns] - theirs, "dijkstra": ours[rows[some], columns[some]] - paths}
print(json.dumps({"seconds": seconds, **{name: float(np.abs(error).max()) for name, error in errors.items()}}))
