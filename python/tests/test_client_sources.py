"""What can be opened, and that results come back in its own terms."""

import datasets
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
import torch
from blobs import NAMES, WRONG, blobs
from PIL import Image

import winnow_coresets as winnow

X, TRUE, GIVEN = blobs()
CORRECT = {"wrong-labels": {"action": "correct"}}
PICTURES = np.random.default_rng(0).integers(0, 256, (30, 16, 16, 3), dtype=np.uint8)


def features_of(data, folder):
    data.call("exportMatrix", of="features", format="npy", path=folder / "features.npy")
    return np.load(folder / "features.npy")


@pytest.mark.parametrize(
    ("given", "values", "labels"),
    [
        (np.asfortranarray(X).astype(">f8")[::-1], X[::-1], GIVEN.astype(np.uint8)),
        (
            torch.tensor(X, requires_grad=True).bfloat16(),
            torch.tensor(X).bfloat16().float(),
            torch.tensor(GIVEN),
        ),
        (scipy.sparse.coo_matrix(X * (X > 1)), X * (X > 1), np.eye(3)[GIVEN]),
    ],
    ids=["reversed big-endian columns", "bfloat16 with gradients", "sparse with one-hot labels"],
)
def test_arrays_arrive_exactly(given, values, labels, tmp_path):
    with winnow.open(given, labels) as data:
        np.testing.assert_array_equal(features_of(data, tmp_path), values)
        data.relabel(0, labels[1])
        kept = data.select("random", 30, pin_in=[0])
    expected = np.asarray(labels)[[1, *kept.indices[1:]]]
    assert (kept.labels.tolist(), kept.labels.dtype) == (expected.tolist(), expected.dtype)
    assert (type(kept.take()), kept.take().shape) == (type(given), (30, 8))


def test_picture_arrays_are_pictures_and_leaks_index_their_own_split():
    test = np.concatenate([255 - PICTURES[:3], PICTURES[7:8]])
    with winnow.open(PICTURES, GIVEN[:30], test=test, test_labels=GIVEN[4:8]) as data:
        assert "picture features" in data.summary["features"]
        with pytest.warns(winnow.WinnowWarning):
            leaks = data.audit().query("issue == 'leak'")
        assert len(data) == len(data.labels) == len(data.select("random", 5).mask) == 30
    assert leaks[["row", "other", "detail"]].values.tolist() == [
        [7, 3, "exact copy in the test split"]
    ]


def test_edits_to_a_held_out_split_are_read_back_apart():
    with winnow.open(X[:200], 10 * GIVEN[:200], test=X[200:], test_labels=10 * GIVEN[200:]) as data:
        assert data.held_out_edits.empty
        relabel = [{"rows": [207], "label": "70", "origin": "curator"}]
        data.call("edit", step={"edit": {"drop": [3, 205], "relabel": relabel}})
        assert data.edits["row"].tolist() == [3]
        assert data.held_out_edits.values.tolist() == [
            ["test", 5, "dropped", 10 * GIVEN[205], 10 * GIVEN[205]],
            ["test", 7, "relabelled", 70, 10 * GIVEN[207]],
        ]


def test_texts_take_filters_benchmarks_and_a_budget_in_tokens():
    random = np.random.default_rng(0)
    texts = [" ".join(f"w{each}" for each in random.integers(0, 999, 30)) for _ in range(60)]
    texts[5] = "too short \ud83d"
    with winnow.open(texts) as data:
        cleaned = data.clean(where="words >= 20", against=[texts[9]])
        assert cleaned.dropped.tolist() == [5, 9]
        assert cleaned.reasons()["step"].tolist() == ["filter", "contamination"]
        assert ".arrow" not in repr(cleaned) + " ".join(cleaned.reasons()["reason"])
        kept = data.select("random", "300tokens")
    assert 200 < kept.tokens <= 300
    assert (kept.take(), kept.labels) == ([texts[row] for row in kept], None)


@pytest.mark.filterwarnings("ignore:The inplace keyword")
def test_a_pandas_frame_keeps_its_index_and_categories():
    index = pd.Index([f"r{row}" for row in range(len(X))][::-1])
    kinds = pd.Categorical(NAMES[GIVEN], categories=NAMES)
    frame = pd.DataFrame({"e": list(X), 7: [1, "a", None] * 80, "kind": kinds}, index=index)
    before = frame.copy()
    with winnow.open(
        frame,
        labels=frame["kind"],
        test=frame[:9].drop(columns="kind"),
        test_labels=NAMES[TRUE[:9]],
    ) as data:
        assert (data.summary["label"], data.summary["labels"].min()) == ("kind", 0)
        frame.sort_index(inplace=True)
        data.relabel(0, "newt")
        with pytest.warns(winnow.WinnowWarning):
            cleaned = data.clean(drop=CORRECT, where="kind != 'nothing'")
            assert data.scores("el2n").index.equals(index)
        edits = data.edits.values.tolist()
        data.pin_in(index[[7, 9]])
        data.pin_out(pd.Series(index == "r2", index).sort_index())
        assert [side.tolist() for side in data.pins] == [[7, 9], [237]]
    assert edits == [[0, "r239", "relabelled", "newt", NAMES[GIVEN[0]]]]
    taken = cleaned.take()
    assert taken["kind"].tolist() == ["newt", *NAMES[TRUE[1:]]]
    assert taken["kind"].cat.categories.tolist() == [*NAMES, "newt"]
    pd.testing.assert_frame_equal(taken.drop(columns="kind"), before.drop(columns="kind"))
    assert frame["kind"].equals(before["kind"].sort_index())


def test_a_polars_frame_keeps_its_types_and_gaps(tmp_path):
    labels = pl.Series([None, *GIVEN[1:].tolist()], dtype=pl.Int8)
    frame = pl.DataFrame(
        {"e": X.tolist(), "y": labels, "kind": pl.Series(NAMES[GIVEN], dtype=pl.Enum(NAMES))}
    )
    with pytest.warns(winnow.WinnowWarning, match="1 row has no label"):
        data = winnow.open(frame.lazy(), labels="y")
    with data:
        np.testing.assert_array_equal(features_of(data, tmp_path), X)
        data.relabel(WRONG, TRUE[WRONG])
        cleaned = data.clean()
        data.pin_in(frame["y"] == 0)
        assert data.pins.pinned_in.tolist() == [at for at in range(1, len(X)) if GIVEN[at] == 0]
    assert cleaned.take().schema == frame.schema
    assert cleaned.take()["y"].to_list() == cleaned.labels.tolist() == [None, *TRUE[1:]]
    assert cleaned.take(frame, label="kind")["kind"].to_list()[1:] == NAMES[TRUE[1:]].tolist()


def test_a_dataset_dict_is_read_through_its_indices_with_its_class_label(tmp_path):
    whole = datasets.Dataset.from_dict({"e": X, "label": GIVEN, "true": TRUE, "at": range(len(X))})
    whole = whole.cast_column("label", datasets.ClassLabel(names=[*NAMES, "unused"]))
    train = whole.select(range(200)).shuffle(seed=1).filter(lambda row: row["at"] % 7 != 1)
    order, true = list(train["at"]), np.array(train["true"])
    splits = datasets.DatasetDict(
        train=train.with_format("torch"), test=whole.select(range(200, 240))
    )
    trials = []
    with winnow.open(splits, ignore=["true", "at"]) as data:
        np.testing.assert_array_equal(features_of(data, tmp_path), X[[*order, *range(200, 240)]])
        # The columns follow the ClassLabel's numbers, which are not its names' order.
        wrong = data.audit(probabilities=np.eye(4)[true] * 0.96 + 0.01).query("issue == 'label'")
        assert sorted(order[row] for row in wrong["row"]) == WRONG
        assert wrong["suggestion"].tolist() == true[wrong["row"]].tolist()
        data.relabel(wrong["row"], wrong["suggestion"])
        data.compare(
            "random", 20, seeds=1, trainer=lambda trial: trials.append(trial) or len(trials)
        )
        data.relabel([0, 1], [3, "newt"])
        taken = data.clean().take()
    assert trials[0].labels.tolist() == true[trials[0].indices].tolist()
    assert trials[0].test_labels.tolist() == TRUE[200:].tolist()
    assert (taken.column_names, taken.features["label"].names) == (
        train.column_names,
        [*NAMES, "unused", "newt"],
    )
    assert taken[:]["label"].tolist() == [3, 4, *true[2:]]
    assert taken[:]["at"].tolist() == order


@pytest.mark.parametrize("in_files", [30, 10], ids=["files", "files and bytes"])
def test_an_image_column_is_read_in_the_datasets_order(in_files, tmp_path):
    cells = [Image.fromarray(each) for each in PICTURES]
    cells[4] = Image.new("RGB", (16, 16))
    for row in range(in_files):
        cells[row].save(tmp_path / f"{row}.png")
        cells[row] = str(tmp_path / f"{row}.png")
    encoded = [datasets.Image().encode_example(cell) for cell in cells]
    features = datasets.Features(image=datasets.Image())
    dataset = datasets.Dataset.from_dict({"image": encoded}, features).select(range(29, -1, -1))
    with winnow.open(dataset) as data:
        assert (data.summary["excluded"], data.summary["hasPictures"]) == ([], True)
        assert 25 in data.clean(drop="bad-pictures").dropped


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": X, "labels": GIVEN[1:]}, "labels has 239 rows, but data has 240."),
        ({"data": X, "test": X[:, :3]}, r"test has rows of shape \(3,\), but data of \(8,\)."),
        ({"data": {"x": X}}, "data cannot be a dict"),
        ({"data": torch.utils.data.TensorDataset(torch.ones(3))}, r"selection.subset\(dataset\)"),
        ({"data": pd.DataFrame(X), "labels": pd.Series(GIVEN)[::-1]}, "in another order"),
        ({"data": pd.DataFrame(X[:, :2], columns=["a", "a"])}, "two columns called 'a'"),
        (
            {"data": X, "labels": X[:, 0], "task": "classification"},
            r'^labels, column "label": it holds \d+ different fractions',
        ),
        ({"data": "nowhere.csv"}, "^nowhere.csv: there is no such file"),
    ],
)
def test_bad_input_names_the_argument(arguments, message):
    with pytest.raises(winnow.InputError, match=message):
        winnow.open(**arguments)
