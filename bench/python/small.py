"""small.py NAME ARGUMENTS: makes the `small` suite's sets, or runs its peer. Prints JSON."""

import json
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

warnings.simplefilter("ignore")

ROWS = 2000


def save(folder: str, x: Any, y: Any) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    rows = np.random.RandomState(0).permutation(len(y))[:ROWS]
    np.save(f"{folder}/x.npy", x[rows].astype("f4"))
    np.save(f"{folder}/y0.npy", y[rows].astype(int))


def sample(folder: str, source: str) -> None:
    """Some rows of the set in another folder."""
    save(folder, np.load(f"{source}/x.npy", mmap_mode="r"), np.load(f"{source}/y0.npy"))


def table(folder: str, slope: str, intercept: str) -> None:
    """20 Gaussian columns, with labels drawn from a logistic model of four of them."""
    generator = np.random.RandomState(1)
    x = generator.randn(ROWS, 20)
    logits = float(slope) * x[:, :4].sum(axis=1) + float(intercept)
    save(folder, x, generator.logistic(size=ROWS) < logits)


def intents(path: str, source: str) -> None:
    """Banking77's training queries of its first twelve intents."""
    import pandas

    queries = pandas.read_csv(f"{source}/train.csv")
    queries[queries.category.isin(queries.category.unique()[:12])].to_csv(path, index=False)


def peer(features: str, trials: str) -> list[float]:
    """For each trial, the test score in percent, with the penalty chosen by cross-validation."""
    from sklearn.linear_model import LogisticRegression
    from sklearn.metrics import roc_auc_score
    from sklearn.model_selection import GridSearchCV, KFold, StratifiedKFold

    x, given = np.load(features), json.loads(Path(trials).read_text())
    y, scores = np.array(given["labels"]), []
    for trial in given["trials"]:
        train, test = trial["train"], trial["test"]
        grid = {"C": 10.0 ** np.arange(-3, 3)}
        search = GridSearchCV(LogisticRegression(tol=1e-3), grid, cv=KFold(5))
        if given["byAuc"]:
            search.cv = StratifiedKFold(3)
            search.scoring = lambda model, x, y: np.log(
                model.predict_proba(x)[np.arange(len(y)), y] + 1e-9
            ).mean()
        model = search.fit(x[train], y[train]).best_estimator_
        scores.append(
            roc_auc_score(y[test], model.decision_function(x[test]))
            if given["byAuc"]
            else model.score(x[test], y[test])
        )
    return [100 * score for score in scores]


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
