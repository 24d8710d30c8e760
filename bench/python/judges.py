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


def accuracy(folder, noise, *subsets):
    """Mean test accuracy of scikit-learn's MLP, trained once on each of the subsets."""
    from sklearn.neural_network import MLPClassifier

    names = ("x", f"y{noise}", "x_test", "y_test")
    x, y, x_test, y_test = (np.load(Path(folder) / f"{name}.npy") for name in names)
    centre = x.mean(axis=0)
    spread = (x - centre).std()
    scores = []
    for seed, subset in enumerate(subsets):
        rows = np.load(subset)
        batch = min(128, len(rows))
        epochs = max(20, 600 * batch // len(rows))
        model = MLPClassifier(256, batch_size=batch, max_iter=epochs, tol=0, random_state=seed)
        model.fit((x[rows] - centre) / spread, y[rows])
        scores.append(100 * model.score((x_test - centre) / spread, y_test))
    return {"mean": np.mean(scores), "stderr": np.std(scores, ddof=1) / len(scores) ** 0.5}


def neighbour_accuracy(layout, labels):
    """The share of rows whose 15 nearest other points vote for their own class."""
    from sklearn.neighbors import NearestNeighbors

    y = np.load(labels)
    nearest = NearestNeighbors(n_neighbors=15).fit(np.load(layout)).kneighbors()[1]
    votes = np.eye(y.max() + 1, dtype="u1")[y[nearest]].sum(axis=1)
    return (votes.argmax(axis=1) == y).mean()


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
