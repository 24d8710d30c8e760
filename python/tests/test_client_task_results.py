"""Numbers and sets of labels come back in the form and the type that they were given in."""

import numpy as np
import pandas as pd
import pytest

import winnow_coresets as winnow

pytestmark = pytest.mark.filterwarnings("ignore::winnow_coresets.WinnowWarning")

NAMES = ["red", "round", "sweet"]
RANDOM = np.random.default_rng(0)
HOT = (RANDOM.random((300, 3)) < 0.45).astype(np.int8)
HOT[:4] = [[1, 1, 0], [0, 0, 1], [1, 1, 1], [1, 0, 0]]
X = RANDOM.normal(size=HOT.shape) + 8 * HOT
SETS = [[name for name, flag in zip(NAMES, row, strict=True) if flag] for row in HOT]


def everything(data):
    return data.select("random", 1.0)


def test_a_wrong_price_is_found_corrected_and_written_in_the_frames_own_type():
    frame = pd.DataFrame(X, columns=["a", "b", "c"])
    truth = (1000 + 100 * frame["a"] + RANDOM.normal(0, 10, 300)).round().astype("int32")
    frame["price"] = truth.mask(truth.index == 7, 9000)
    with winnow.open(frame, labels="price") as data:
        wrong = data.audit().query("issue == 'label'").iloc[0]
        assert (wrong["row"], wrong["label"]) == (7, 9000)
        assert abs(wrong["suggestion"] - truth[7]) < 150 and "expected" in wrong["detail"]
        by_step = data.clean(drop={"wrong-labels": {"action": "correct"}})
        assert 7 in by_step.corrected
        assert abs(by_step.take()["price"].loc[7] - truth[7]) < 150

        data.relabel([7, 8], [1200, 1300])
        assert data.labels.dtype == everything(data).take()["price"].dtype == "int32"
        data.relabel([8], 0.5)
        assert everything(data).take()["price"][6:9].tolist() == [truth[6], 1200, 0.5]
        assert data.edits["original_label"].tolist() == [9000, truth[8]]
        with pytest.raises(winnow.InputError, match="not a number"):
            data.relabel([8], "cheap")


def test_a_list_of_class_labels_keeps_its_feature_its_order_and_gains_a_name(tmp_path):
    import datasets

    tags = datasets.Sequence(datasets.ClassLabel(names=NAMES[::-1]))
    lists = [[NAMES[::-1].index(name) for name in own] for own in SETS]
    source = datasets.Dataset.from_dict({"x": X, "tags": lists}).cast_column("tags", tags)
    with winnow.open(source, labels="tags") as data:
        data.relabel([0, 1, 2], [["red", "round", "new"], [], [0, 2]])
        selection = everything(data)
        selection.export(tmp_path / "kept", "dataset")
    for kept in (selection.take(), datasets.load_from_disk(tmp_path / "kept")["train"]):
        assert kept.features["tags"].feature.names == [*NAMES[::-1], "new"]
        assert list(kept["tags"]) == [[2, 1, 3], [], [2, 0], *lists[3:]]


def test_multi_hot_rows_and_a_column_for_each_label_widen_for_a_new_one():
    import torch

    with winnow.open(X, labels=HOT) as data:
        data.relabel([0, 1], [[0, 0, 1], [1, 1, 0]])
        rows = torch.utils.data.TensorDataset(torch.tensor(X), torch.tensor(HOT).float())
        assert torch.equal(everything(data).subset(rows)[1][1], torch.tensor([1.0, 1.0, 0.0]))
        data.relabel([2], [0, 3])
        assert data.labels.dtype == np.int8
        assert data.labels[:4].tolist() == [[0, 0, 1, 0], [1, 1, 0, 0], [1, 0, 0, 1], [1, 0, 0, 0]]

    frame = pd.DataFrame(HOT.astype(bool), columns=NAMES).assign(x=list(X))
    with winnow.open(frame, labels=NAMES) as data:
        data.relabel([0], ["sweet", "new"])
        kept = everything(data).take()
    assert kept.loc[0, [*NAMES, "new"]].tolist() == [False, False, True, True]
    assert kept["new"].dtype == bool and kept["new"].sum() == 1
    assert kept.loc[1:, NAMES].equals(frame.loc[1:, NAMES])


def test_delimited_labels_are_suggested_queued_and_answered_as_such():
    cells = ["; ".join(own) if at < 250 else None for at, own in enumerate(SETS)]
    frame = pd.DataFrame({"x": list(X), "tags": ["red", *cells[1:]]})
    with winnow.open(frame, labels="tags") as data:
        wrong = data.audit().query("issue == 'label'")[:1]
        assert wrong[["row", "suggestion"]].values.tolist() == [[0, "red; round"]]
        data.relabel(wrong["row"], wrong["suggestion"])
        assert data.labels[0] == "red; round"
        queue = data.queue("committee", 10)
        data.relabel(queue.indices, queue.frame["guess"])
        assert data.labels[queue.indices].tolist() == queue.frame["guess"].tolist()
