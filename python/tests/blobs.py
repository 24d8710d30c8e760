"""Small labelled data with known faults, for the client's tests."""

import numpy as np

NAMES = np.array(["zebra", "ant", "moth"])
WRONG = [3, 40, 77, 118]
COPY, ORIGINAL = 90, 20


def blobs(count=240, seed=0):
    """Vectors in three clusters, their true classes, and labels that are wrong at `WRONG`."""
    random = np.random.default_rng(seed)
    true = random.integers(0, 3, count)
    x = (random.normal(size=(count, 8)) + 8 * np.eye(8)[true]).astype(np.float32)
    given = true.copy()
    if count > max(WRONG):
        x[COPY], true[COPY], given[COPY] = x[ORIGINAL], true[ORIGINAL], true[ORIGINAL]
        given[WRONG] = (true[WRONG] + 1) % 3
    return x, true, given


def logits_of(true, epochs=6):
    """A run that grows sure of the true classes, as epochs x rows x classes."""
    noise = np.random.default_rng(1).normal(size=(epochs, len(true), 3))
    return noise / 2 + np.linspace(2, 6, epochs)[:, None, None] * np.eye(3)[true]
