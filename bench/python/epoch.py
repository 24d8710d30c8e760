"""epoch.py FEATURES LABELS HIDDEN BATCH THREADS: seconds for one epoch of PyTorch's MLP, as JSON.

The median of five epochs, after one that warms up. Debian's package is python3-torch.
"""

import json
import os
import statistics
import sys
import time


def epoch_seconds(features, labels, hidden, batch, threads):
    # Only the products get threads: two pools that fight for the cores are several times slower.
    os.environ.update(OPENBLAS_NUM_THREADS=str(threads), OMP_NUM_THREADS="1")
    import numpy as np
    import torch

    torch.set_flush_denormal(True)
    x, y = torch.from_numpy(np.load(features)), torch.from_numpy(np.load(labels)).long()
    x /= x.var(0).mean().sqrt()
    layers = torch.nn.Linear(x.shape[1], hidden), torch.nn.Linear(hidden, int(y.max()) + 1)
    network = torch.nn.Sequential(layers[0], torch.nn.ReLU(), layers[1])
    adam = torch.optim.Adam(network.parameters(), 2e-3)

    def epoch():
        started = time.perf_counter()
        for rows in torch.randperm(len(x)).split(batch):
            adam.zero_grad()
            torch.nn.functional.cross_entropy(network(x[rows]), y[rows]).backward()
            adam.step()
        return time.perf_counter() - started

    epoch()
    return statistics.median(epoch() for _ in range(5))


if __name__ == "__main__":
    print(json.dumps(epoch_seconds(sys.argv[1], sys.argv[2], *map(int, sys.argv[3:]))))
