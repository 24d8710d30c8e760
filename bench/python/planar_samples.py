"""planar_samples.py POINTS SAMPLE SEED: judges a sample of some points, and two rivals.

SAMPLE is JSON with the indices and their weights. Distances are between standardised points.
"""

import json
import sys
from pathlib import Path

import numpy as np
from sets import Array
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances_argmin_min, rand_score

CLUSTER_COUNTS = range(2, 18)

x = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
x = (x - x.mean(axis=0)) / x.std(axis=0)
sample, seed = json.loads(Path(sys.argv[2]).read_text()), int(sys.argv[3])
size = len(sample["rows"])


def fitted(count: int, rows: Array | slice = slice(None), weights: Array | None = None) -> KMeans:
    return KMeans(count, n_init=10, random_state=seed).fit(x[rows], sample_weight=weights)


def judged(rows: Array, weights: Array | None = None) -> dict[str, float]:
    """Each point takes the cluster of its nearest sampled row."""
    owners, distances = pairwise_distances_argmin_min(x, x[rows])
    parts = (fitted(count, rows, weights).labels_[owners] for count in CLUSTER_COUNTS)
    rand = np.mean([rand_score(own, part) for own, part in zip(whole, parts, strict=True)])
    return {"mean": distances.mean(), "largest": distances.max(), "rand": rand}


whole = [fitted(count).labels_ for count in CLUSTER_COUNTS]
cells = KMeans(size, n_init=1, random_state=seed).fit(x)
central = pairwise_distances_argmin_min(cells.cluster_centers_, x)[0]
results = {
    "ProTraS": judged(sample["rows"], sample["weights"]),
    "Random": judged(np.random.RandomState(seed).permutation(len(x))[:size]),
    "K-means": judged(central, np.bincount(cells.labels_, minlength=size)),
}
print(json.dumps(results))
