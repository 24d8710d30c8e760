"""judges.py NAME ARGUMENTS: marks one of Winnow's results with other code, and prints JSON."""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

warnings.simplefilter("ignore")


def rejects(folder, noise, dropped):
    """How well the dropped rows match the corrupted ones."""
    from sklearn.metrics import f1_score

    folder = Path(folder)
    corrupted = np.load(folder / f"y{noise}.npy") != np.load(folder / "y0.npy")
    flagged = np.isin(np.arange(len(corrupted)), np.load(dropped))
    return {"f1": f1_score(corrupted, flagged, zero_division=0), "share": flagged.mean()}


def probe(embedding, labels, training_rows):
    """Test accuracy of a linear probe, where the test rows follow the training rows."""
    from sklearn.linear_model import LogisticRegression

    x, y, split = np.load(embedding), np.load(labels), int(training_rows)
    model = LogisticRegression(max_iter=200).fit(x[:split], y[:split])
    return 100 * model.score(x[split:], y[split:])


def neighbour_accuracy(layout, labels):
    """The share of rows whose 15 nearest other points vote for their own class."""
    from sklearn.neighbors import NearestNeighbors

    y = np.load(labels)
    nearest = NearestNeighbors(n_neighbors=15).fit(np.load(layout)).kneighbors()[1]
    votes = np.eye(y.max() + 1, dtype="u1")[y[nearest]].sum(axis=1)
    return (votes.argmax(axis=1) == y).mean()


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
