"""Selections, audits, edits, queues and schedules."""

import pickle
import subprocess
import warnings

import numpy as np
import pandas as pd
import pytest
import torch
from blobs import COPY, NAMES, ORIGINAL, WRONG, blobs, logits_of
from torch.utils.data import DataLoader, TensorDataset

import winnow_coresets as winnow
from winnow_coresets._engine import engine_command

X, TRUE, GIVEN = blobs()
FRAME = pd.DataFrame(
    {"e": list(X), "pen": ["<b>north</b>", "south", "south"] * 80, "label": NAMES[GIVEN]}
)


@pytest.fixture(scope="module")
def opened():
    with winnow.open(FRAME) as data:
        yield data


@pytest.fixture
def data(opened):
    yield opened
    opened.call("edit", step={"history": {"edits": [], "applied": 0}})


def test_a_selection_is_the_commands(data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FRAME.to_parquet("frame.parquet")
    flags = "-m ccs -b 15% --seed 3 --set cutoff=0.2 --drop duplicates --min pen:15 --pin-in 1,2"
    words = [*engine_command(), "select", "frame.parquet", *flags.split()]
    printed = subprocess.run(words, capture_output=True, check=True).stdout
    kept = data.select(
        "ccs",
        0.15,
        seed=3,
        parameters={"cutoff": np.float32(0.2)},
        drop="duplicates",
        min="pen:15",
        pin_in=torch.tensor([1, 2]),
    )
    assert kept.indices.tolist() == [int(row) for row in printed.split()]
    assert X[kept].tolist() == X[kept.mask].tolist()
    kept.export("kept.txt")
    kept.export("dropped.npy", dropped=True)
    assert (tmp_path / "kept.txt").read_bytes() == printed
    assert np.load("dropped.npy").tolist() == kept.dropped.tolist()


def test_steps_give_a_funnel_and_reasons(data):
    data.drop([0, 1])
    kept = data.select(
        "random", 100, drop={"duplicates": {}, "wrong-labels": {"action": "correct"}}
    )
    assert kept.funnel[["dropped", "corrected", "left"]].values.tolist() == [
        [0, 0, 240],
        [2, 0, 238],
        [1, 0, 237],
        [0, 4, 237],
        [137, 0, 100],
    ]
    assert kept.labels.tolist() == kept.take()["label"].tolist() == NAMES[TRUE[kept]].tolist()
    reasons = kept.reasons().set_index("row")
    assert set(reasons.index) == {*kept.dropped, *WRONG}
    assert reasons.loc[COPY, "step"] == "duplicates"
    assert str(ORIGINAL) in reasons.loc[COPY, "reason"]
    data.drop(2)
    for stale in (kept.reasons, lambda: kept.export("never.txt")):
        with pytest.raises(winnow.UsageError, match="Select again"):
            stale()


def test_findings_can_be_acted_on_and_undone(data):
    findings = data.audit()
    wrong = findings.query("issue == 'label'").sort_values("row")
    assert wrong[["row", "label", "suggestion"]].values.tolist() == [
        [row, NAMES[GIVEN[row]], NAMES[TRUE[row]]] for row in WRONG
    ]
    assert findings.query("issue == 'duplicate'").dropna(subset="other")[
        ["row", "other"]
    ].values.tolist() == [[COPY, ORIGINAL]]
    assert findings.attrs["evidence"] == "strong"
    data.relabel(wrong["row"], wrong["suggestion"])
    data.drop(np.arange(len(X)) == COPY)
    assert data.labels.tolist() == NAMES[TRUE].tolist()
    assert data.edits.groupby("state")["row"].agg(list).to_dict() == {
        "dropped": [COPY],
        "relabelled": WRONG,
    }
    data.undo()
    data.restore(WRONG[1:])
    assert data.edits["row"].tolist() == WRONG[:1]
    assert FRAME["label"].tolist() == NAMES[GIVEN].tolist()


def test_pins_of_a_call_go_beside_the_projects(data):
    data.pin_in([5, 6])
    data.pin_out(7)
    kept = data.select("random", 4, pin_in=[7, 8, 9], pin_out=[6])
    assert kept.indices.tolist() == [5, 7, 8, 9]
    assert [side.tolist() for side in data.pins] == [[5, 6], [7]]


def test_a_subset_has_the_corrections_in_the_datasets_own_encoding(data):
    data.relabel(WRONG, NAMES[TRUE[WRONG]])
    kept = data.select("random", 40, pin_in=WRONG)
    subset = pickle.loads(
        pickle.dumps(kept.subset(TensorDataset(torch.tensor(X), torch.tensor(GIVEN))))
    )
    x, y = next(iter(DataLoader(subset, batch_size=99)))
    assert (x.tolist(), y.tolist()) == (X[kept].tolist(), TRUE[kept].tolist())
    records = kept.subset([{"labels": int(each)} for each in GIVEN])
    assert [record["labels"] for record in records] == TRUE[kept].tolist()
    with pytest.raises(winnow.InputError, match="has 239 rows, but the selection is from 240"):
        kept.subset(range(239))


def test_a_recorded_run_serves_as_an_array_or_a_folder(data, tmp_path):
    logits = logits_of(TRUE)
    with winnow.Recorder(tmp_path / "run", rows=len(X)) as recorder:
        for epoch, each in enumerate(logits):
            recorder.log(epoch, np.arange(len(X)), logits=each, labels=GIVEN)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", winnow.WinnowWarning)
        scores = data.scores("aum", dynamics=torch.tensor(logits))
        confidence = data.dynamics(recorder)["confidence"]
        kept = data.select("ccs", 20, dynamics=recorder, drop="wrong-labels")
        findings = data.audit(dynamics=logits)
    assert "dynamics" in scores.attrs["signal_source"]
    assert ".npy" not in scores.attrs["signal_source"] + findings.attrs["signal_source"]
    assert '"run"' in kept.signal_source
    assert kept.funnel["dropped"].tolist()[1] == len(WRONG)
    probabilities = torch.tensor(logits).softmax(2)[:, np.arange(len(X)), GIVEN]
    np.testing.assert_allclose(confidence, probabilities.mean(0), atol=1e-3)
    assert sorted(findings.query("issue == 'label'")["row"]) == WRONG
    with pytest.raises(winnow.UsageError, match="can use dynamics. These methods can: .*aum"):
        data.select("kcenter", 20, dynamics=logits)
    with pytest.raises(winnow.InputError, match="^dynamics"):
        data.select("aum", 20, dynamics=logits[:, 1:])


def test_a_schedule_feeds_a_data_loader(data, tmp_path):
    schedule = data.schedule("rs2", "25%", epochs=3, batch_size=16)
    schedule.export(tmp_path / "schedule.npz")
    for seed in range(1, 5):
        data.schedule(epochs=1, seed=seed)
    batches = list(DataLoader(range(len(X)), batch_sampler=schedule.sampler()))
    rows = np.concatenate(schedule.rounds).tolist()
    assert (
        torch.cat(batches).tolist()
        == rows
        == np.load(tmp_path / "schedule.npz")["indices"].tolist()
    )
    assert repr(schedule).startswith("Schedule of 3 epochs (12 steps) on 180 of 240 rows, by rs2.")


def test_a_queue_offers_unlabelled_rows_and_takes_their_labels():
    labels = np.where(np.arange(len(X)) < 130, TRUE, -1)
    with pytest.warns(winnow.WinnowWarning) as caught, winnow.open(X, labels) as data:
        first = data.queue(budget=10)
        data.relabel(first, TRUE[first])
        second = data.queue("margin", "100%", skip=[239])
        assert data.labels[first].tolist() == TRUE[first].tolist()
    assert {warning.filename for warning in caught} == {__file__}
    assert (first.method, first.frame["guess"].tolist()) == ("margin", TRUE[first].tolist())
    assert set(second.indices) == set(range(130, 239)) - set(first.indices)


def test_text_stays_text_in_a_notebook(data):
    kept = data.select("random", 9, where="pen != '<b>north</b>'")
    assert "&lt;b&gt;north" in kept._repr_html_() and "<b>" not in kept._repr_html_()
    assert repr(kept).startswith("Selection of 9 of 240 rows, by random.")
    assert repr(data).startswith("Dataset of 240 rows, 3 classes.\nLabel: label")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda data: data.select("best", 5), winnow.UsageError, '"best"'),
        (lambda data: data.select("random", "120%"), winnow.UsageError, "not a budget"),
        (lambda data: data.select("random", 2.5), winnow.UsageError, "not a budget"),
        (lambda data: data.select("random", 999), winnow.InputError, "only 240"),
        (lambda data: data.select("ccs", 9, cutoff=0.1), TypeError, "parameters="),
        (
            lambda data: data.select("ccs", 9, parameters={"cut_of": 1}),
            winnow.UsageError,
            '"cut_of"',
        ),
        (lambda data: data.clean(drop="twins"), winnow.UsageError, "^drop= takes duplicates"),
        (lambda data: data.drop([240]), winnow.InputError, "no row 240"),
        (lambda data: data.drop([True, False]), winnow.InputError, "a mask with a value for each"),
        (lambda data: data.relabel([1, 2], ["ant"]), winnow.InputError, "2 rows, but 1 label"),
        (lambda data: data.relabel(1, 2), winnow.InputError, "The classes are names"),
        (lambda data: data.relabel(1, None), winnow.InputError, "not a label"),
        (lambda data: pickle.dumps(data.clean()), TypeError, "selection.indices"),
    ],
)
def test_mistakes_are_exceptions(data, call, error, message):
    with pytest.raises(error, match=message):
        call(data)


def test_any_operation_can_be_called_and_is_checked(data, malformed_requests):
    assert data.call("neighbours", row=np.int64(COPY))[0] == {"row": ORIGINAL, "distance": 0}
    with pytest.raises(winnow.UsageError, match="malformed"):
        data.call("neighbours", row="first")
    with pytest.raises(winnow.UsageError, match="no operation 'nearest'"):
        data.call("nearest")
    assert [fault.split()[0] for fault in malformed_requests] == ["neighbours:", "nearest"]
    malformed_requests.clear()
