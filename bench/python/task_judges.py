"""task_judges.py FOLDER KIND SUBSETS: trains scikit-learn on each list of rows in a JSON file.

It learns from the labels y-KIND.npy, and is scored on the clean test split.
"""

import json
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import average_precision_score, f1_score, r2_score
from sklearn.multiclass import OneVsRestClassifier

Array = npt.NDArray[Any]


def of_numbers(x: Array, y: Array, x_test: Array, y_test: Array) -> dict[str, float]:
    """The default leaf of 20 rows would leave a subset of a few dozen with no split at all."""
    leaf = int(np.clip(len(y) // 20, 2, 20))
    model = HistGradientBoostingRegressor(min_samples_leaf=leaf, early_stopping=False)
    return {"r2": float(r2_score(y_test, model.fit(x, y).predict(x_test)))}


def of_sets(x: Array, y: Array, x_test: Array, y_test: Array) -> dict[str, float]:
    """Rows are centred and scaled to a typical length of 1, so one penalty suits every set."""
    centre = x_test.mean(axis=0)
    length = np.sqrt(((x_test - centre) ** 2).sum(axis=1).mean())
    model = OneVsRestClassifier(LogisticRegression(C=10))
    chances = model.fit((x - centre) / length, y).predict_proba((x_test - centre) / length)
    return {
        "map": 100 * float(average_precision_score(y_test, chances)),
        "microF1": 100 * float(f1_score(y_test, chances > 0.5, average="micro")),
        "macroF1": 100 * float(f1_score(y_test, chances > 0.5, average="macro")),
    }


def main(folder: Path, kind: str, subsets: Path) -> None:
    x, y, x_test, y_test = (
        np.load(folder / f"{name}.npy") for name in ("x", f"y-{kind}", "x_test", "y-test")
    )
    judge = of_numbers if y.ndim == 1 else of_sets
    lists = json.loads(subsets.read_text())
    print(json.dumps([judge(x[rows], y[rows], x_test, y_test) for rows in lists]))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]), sys.argv[2], Path(sys.argv[3]))
