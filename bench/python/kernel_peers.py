"""kernel_peers.py NAME ARGUMENTS: the peers and the judge of the `kernels` suite. Prints JSON.

A peer's time is that of its call alone: imports and loading are left out.
"""

import json
import resource
import sys
import time

import numpy as np

JUDGED_ROWS = 500


def product(rows, inner, columns, repeats, memory):
    """The best of several timings of one float32 product, into "new" or "reused" memory."""
    generator = np.random.default_rng(0)
    left = generator.random((int(rows), int(inner)), "f4")
    right = generator.random((int(columns), int(inner)), "f4")
    into = np.empty((len(left), len(right)), "f4") if memory == "reused" else None
    timings = []
    for _ in range(int(repeats)):
        started = time.perf_counter()
        np.matmul(left, right.T, out=into)
        timings.append(time.perf_counter() - started)
    return min(timings)


def faiss_hnsw(features, size, links, output):
    """Builds an index at faiss's default effort, and writes each row's `size` nearest others."""
    import faiss

    x = np.load(features)
    started = time.perf_counter()
    index = faiss.IndexHNSWFlat(x.shape[1], int(links))
    index.add(x)
    found = index.search(x, int(size) + 1)[1]
    seconds = time.perf_counter() - started
    others_first = np.argsort(found == np.arange(len(x))[:, None], axis=1, kind="stable")
    np.take_along_axis(found, others_first[:, :-1], axis=1).astype("i4").tofile(output)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {"seconds": seconds, "megabytes": megabytes}


def recall(features, graph):
    """The share of true neighbours in a file of int32 lists, on a sample of the rows."""
    x = np.load(features)
    found = np.fromfile(graph, "i4").reshape(len(x), -1)
    size, halves = found.shape[1], np.einsum("ij,ij->i", x, x) / 2
    judged = np.random.default_rng(0).choice(len(x), JUDGED_ROWS, replace=False)
    hits = 0
    for rows in judged.reshape(-1, 50):
        for row, farness in zip(rows, halves - x[rows] @ x.T, strict=False):
            farness[row] = np.inf
            hits += np.isin(np.argpartition(farness, size)[:size], found[row]).sum()
    return hits / (JUDGED_ROWS * size)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
