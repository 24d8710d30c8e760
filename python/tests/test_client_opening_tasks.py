"""Numbers and sets of labels can be opened in the forms that Python keeps them in."""

import datasets
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import winnow_coresets as winnow

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(60, 3))
PRICES = np.exp(X[:, 0] + RANDOM.normal(size=60))
HOT = RANDOM.random((60, 3)) < 0.4
NAMES = ["sea", "sky", "tree"]
NUMBERS = [np.flatnonzero(row).tolist() for row in HOT]
FLAGS = pd.DataFrame(HOT.astype(int), columns=NAMES)
FRAME = pd.concat([pd.DataFrame(X, columns=["a", "b", "c"]), FLAGS], axis=1)
SEQUENCES = datasets.Dataset.from_dict({"embedding": X, "labels": NUMBERS}).cast_column(
    "labels", datasets.Sequence(datasets.ClassLabel(names=NAMES))
)


@pytest.mark.parametrize(
    ("data", "labels", "names"),
    [
        (X, scipy.sparse.csr_matrix(HOT), ["0", "1", "2"]),
        (X, [{NAMES[at] for at in row} for row in NUMBERS], NAMES),
        (X, FLAGS, NAMES),
        (FRAME, NAMES, NAMES),
        (FRAME, FLAGS, NAMES),
        (SEQUENCES, None, NAMES),
    ],
)
def test_sets_of_labels(data, labels, names):
    with winnow.open(data, labels, threads=1) as opened:
        values = opened.summary["values"]
        assert (opened.task, opened.summary["dimensions"]) == ("multi-label", 3)
        assert values["names"] == names
        assert [list(values["sets"][at]) for at in values["ofRow"]] == NUMBERS


@pytest.mark.parametrize(
    ("labels", "task"), [(PRICES, None), (np.arange(60) % 3 - 1, "regression")]
)
def test_numbers(labels, task):
    with winnow.open(X, labels, task=task, threads=1) as opened:
        assert opened.task == "regression"
        assert np.array_equal(opened.summary["values"]["numbers"], labels)


def test_one_hot_columns_stay_classes():
    with winnow.open(X, pd.get_dummies(np.arange(60) % 3), threads=1) as opened:
        assert opened.task == "classification"


def test_several_columns_of_numbers_are_refused():
    with pytest.raises(winnow.InputError, match=r"labels has 2 columns.*'a' does not"):
        winnow.open(X, FRAME[["sea", "a"]])
