"""trimming.py make|judge ARGUMENTS: two-class sets to trim, and a logistic regression to judge by.

A set is a folder with x.npy and y.npy, and the same for `validation` and `test`.
"""

import json
import sys
from pathlib import Path

import numpy as np
from sets import Array

# Features, labels, and where the training and the validation rows end.
Split = tuple[Array, Array, tuple[int, int]]

T_SHIRT, SHIRT = 0, 6
WEIGHT_DECAY = 0.01


def gaussians(generator: np.random.RandomState) -> Split:
    """The paper's sizes, with the classes so far apart that its accuracy is the best possible."""
    y = generator.permutation(850) % 2
    return generator.randn(850, 2) + 1.25 * (2 * y[:, None] - 1), y, (150, 250)


def shirts(generator: np.random.RandomState, fashion: str) -> Split:
    """Fashion-MNIST's most confused pair, at the paper's sizes for training and testing."""
    x, y = np.load(f"{fashion}/x.npy", mmap_mode="r"), np.load(f"{fashion}/y0.npy")
    rows = generator.permutation(np.flatnonzero(np.isin(y, (T_SHIRT, SHIRT))))
    return x[rows], (y[rows] == SHIRT).astype(int), (5000, 7800)


def make(root: str, name: str, seeds: str, flipped_percent: str, *source: str) -> list[str]:
    """Writes a set for each seed, and gives their folders. Only training labels are flipped."""
    folders = [Path(root, str(seed)) for seed in range(int(seeds))]
    for seed, folder in enumerate(folders):
        x, y, ends = globals()[name](np.random.RandomState(seed), *source)
        y[: ends[0] * int(flipped_percent) // 100] ^= 1
        folder.mkdir(parents=True, exist_ok=True)
        for letter, values in (("x", x.astype("f4")), ("y", y)):
            parts = np.split(values, ends)
            for split, part in zip(("", "_validation", "_test"), parts, strict=True):
                np.save(folder / f"{letter}{split}.npy", part)
    return [str(folder) for folder in folders]


def judge(*folders: str) -> dict[str, list[float]]:
    """By name, the test accuracy in each folder without the rows that its dropped.json lists."""
    from sklearn.linear_model import LogisticRegression

    accuracies: dict[str, list[float]] = {}
    for folder in map(Path, folders):
        x, y, x_test, y_test = (
            np.load(folder / f"{n}.npy") for n in ("x", "y", "x_test", "y_test")
        )
        x, x_test = ((part - x.mean(axis=0)) / x.std(axis=0) for part in (x, x_test))
        for name, dropped in json.loads((folder / "dropped.json").read_text()).items():
            kept = np.setdiff1d(np.arange(len(y)), dropped)
            model = LogisticRegression(C=1 / (WEIGHT_DECAY * len(kept))).fit(x[kept], y[kept])
            accuracies.setdefault(name, []).append(100 * model.score(x_test, y_test))
    return accuracies


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
