"""label_checks.py NAME ARGUMENTS: cleanlab's checks of numbers and sets, and a judge of checks.

Verdicts are an array of rows x 2: a score, highest for the worst, and 1 for a flagged row.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.typing as npt
from threadpoolctl import threadpool_limits

Array = npt.NDArray[Any]
Check = Callable[[Array, Array], tuple[Array, Array]]


def regression(model: Any) -> Check:
    from cleanlab.regression.learn import CleanLearning

    def check(x: Array, y: Array) -> tuple[Array, Array]:
        found = CleanLearning(model, seed=0).find_label_issues(x, y)
        # Its quality underflows for the worst rows, so 1 - quality would tie them.
        return -np.log(found["label_quality"].to_numpy() + 1e-300), found["is_label_issue"]

    return check


def boosting() -> Check:
    from sklearn.ensemble import HistGradientBoostingRegressor

    return regression(HistGradientBoostingRegressor(random_state=0))


def logistic() -> Check:
    from cleanlab.multilabel_classification.filter import find_label_issues
    from cleanlab.multilabel_classification.rank import get_label_quality_scores
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import cross_val_predict
    from sklearn.multiclass import OneVsRestClassifier

    def check(x: Array, y: Array) -> tuple[Array, Array]:
        model = OneVsRestClassifier(LogisticRegression())
        chances = cross_val_predict(model, x, y, cv=5, method="predict_proba")
        labels = [own.nonzero()[0].tolist() for own in y]
        flags = find_label_issues(labels, chances, n_jobs=1)
        return -get_label_quality_scores(labels, chances), flags

    return check


CHECKS: dict[str, Callable[[], Check]] = {
    "linear": lambda: regression(None),
    "boosting": boosting,
    "logistic": logistic,
}


def cleanlab(model: str, folder: str, kind: str, output: str) -> dict[str, float]:
    """Its time is that of the check alone, with its cross-validation."""
    check = CHECKS[model]()
    x, y = np.load(f"{folder}/x.npy"), np.load(f"{folder}/y-{kind}.npy")
    started, used = time.perf_counter(), time.process_time()
    # Its products are small, and a second BLAS thread makes some checks ten times slower.
    with threadpool_limits(1, "blas"):
        verdicts = check(x, y)
    cost = {"seconds": time.perf_counter() - started, "processor": time.process_time() - used}
    np.save(output, np.column_stack(verdicts).astype("f4"))
    return cost


def judge(folder: str, *pairs: str) -> list[dict[str, float]]:
    """Each pair is a corruption and a file of verdicts on it."""
    from sklearn.metrics import average_precision_score, roc_auc_score

    clean, marks = np.load(f"{folder}/y-clean.npy"), []
    for kind, path in zip(pairs[::2], pairs[1::2], strict=True):
        wrong = (np.load(f"{folder}/y-{kind}.npy") != clean).reshape(len(clean), -1).any(axis=1)
        scores, flags = np.load(path).astype(float).T
        mark, hits = {"flagged": flags.mean()}, flags[wrong].sum()
        if wrong.any():
            mark["auroc"] = roc_auc_score(wrong, scores)
            mark["averagePrecision"] = average_precision_score(wrong, scores)
            mark["precision"], mark["recall"] = hits / max(1, flags.sum()), hits / wrong.sum()
            mark["f1"] = 2 * hits / (flags.sum() + wrong.sum())
        marks.append(mark)
    return marks


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    commands: dict[str, Callable[..., Any]] = {"cleanlab": cleanlab, "judge": judge}
    print(json.dumps(commands[sys.argv[1]](*sys.argv[2:])))
