"""photos.py NAME ARGUMENTS: the peer and the judge of the `photos` suite. It prints JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from convnet import accuracy, read_pixels, train


def read_lines(path: str) -> list[str]:
    return Path(path).read_text().splitlines()


def thinned(source: str, output: str, count: str, stride: str) -> None:
    """Writes every `stride`-th of the first `count` rows. The source may be thinned already."""
    x = np.load(source)
    is_thinned = len(x) == len(range(0, int(count), int(stride)))
    np.save(output, x if is_thinned else x[: int(count) : int(stride)])


def cleanlab_flags(features: str, labels: str) -> list[int]:
    """Confident learning on a 5-fold logistic regression, with rows of about unit length.

    The folds are shuffled: the rows come sorted by true class, which would otherwise leak.
    """
    from cleanlab.filter import find_label_issues
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import StratifiedKFold, cross_val_predict

    x, y = np.load(features), np.unique(read_lines(labels), return_inverse=True)[1]
    x = (x - x.mean(axis=0)) / np.sqrt(x.var(axis=0).sum())
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    chances = cross_val_predict(LogisticRegression(), x, y, cv=folds, method="predict_proba")
    return [int(row) for row in np.flatnonzero(find_label_issues(y, chances, n_jobs=1))]


def pixel_accuracy(pictures: str, subset: str, seeds: str) -> float:
    """Test accuracy in percent after training on `subset`, whose lines are a file and a label."""
    files, given = zip(*(line.split(",") for line in read_lines(subset)), strict=True)
    tests = sorted(Path(pictures, "test").glob("*/*"))
    classes, truth = np.unique([file.parent.name for file in tests], return_inverse=True)
    labels = np.searchsorted(classes, given).astype(np.int64)
    pixels, queries = read_pixels([Path(pictures, file) for file in files]), read_pixels(tests)
    networks = (train(pixels, labels, seed) for seed in range(int(seeds)))
    return float(np.mean([accuracy(network, queries, truth) for network in networks]))


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
