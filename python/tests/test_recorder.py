import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from winnow_coresets.recorder import Recorder

SOURCE = str(Path(__file__).parents[1] / "src")


def log_softmax(logits):
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


def read(folder, epoch):
    parts = [dict(np.load(path)) for path in sorted(Path(folder).glob(f"epoch-{epoch:04}-*.npz"))]
    return {
        name: np.concatenate([np.atleast_1d(part[name]) for part in parts]) for name in parts[0]
    }


def epochs_in(folder):
    return sorted({int(path.name.split("-")[1]) for path in Path(folder).glob("epoch-*.npz")})


def record(folder, epochs, **options):
    with Recorder(folder, rows=4, **options) as recorder:
        for epoch in epochs:
            recorder.log(epoch, range(4), losses=np.full(4, epoch), embeddings=np.eye(4))


def run_script(script, folder):
    environment = {**os.environ, "PYTHONPATH": SOURCE}
    return subprocess.run([sys.executable, "-c", script, folder], env=environment, check=False)


def test_keeps_each_rows_log_probabilities_from_a_buffer_that_is_reused(tmp_path):
    random = np.random.default_rng(0)
    logits, labels, order = random.normal(0, 4, (50, 3)), np.arange(50) % 3, random.permutation(50)
    buffer = np.empty((10, 3))
    with Recorder(tmp_path, rows=50, classes=["cat", "dög", 3]) as recorder:
        for rows in order.reshape(5, 10):
            buffer[:] = logits[rows]
            recorder.log(0, rows, logits=buffer, labels=labels[rows])
    found = read(tmp_path, 0)
    assert found["rows"].tolist() == order.tolist()
    assert found["labels"].tolist() == labels[order].tolist()
    np.testing.assert_allclose(found["log_probs"], log_softmax(logits)[order], rtol=1e-3, atol=1e-7)
    assert json.loads((tmp_path / "recording.json").read_text(encoding="utf-8")) == {
        "format": "winnow-recording",
        "version": 1,
        "rows": 50,
        "classes": ["cat", "dög", "3"],
        "processes": 1,
    }


def test_keeps_the_likeliest_of_many_classes_and_the_label(tmp_path):
    logits = np.random.default_rng(0).normal(0, 3, (6, 5000))
    labels = np.array([*logits[:3].argmin(axis=1), *logits[3:5].argmax(axis=1), -100])
    with Recorder(tmp_path, rows=6) as recorder:
        recorder.log(0, range(6), logits=logits, labels=labels)
    found, expected = read(tmp_path, 0), log_softmax(logits)
    assert found["labels"].tolist() == [*labels[:5], -1]
    assert found["class_count"].tolist() == [5000]
    for row, classes in enumerate(found["classes"]):
        likeliest = np.argsort(-logits[row])
        assert set(classes) == {*likeliest[:15], labels[row] if row < 3 else likeliest[15]}
        np.testing.assert_allclose(found["log_probs"][row], expected[row, classes], rtol=1e-3)
        rest = np.log(np.exp(np.delete(expected[row], classes)).sum())
        np.testing.assert_allclose(found["rest"][row], rest, rtol=1e-3)


def test_takes_one_logit_as_a_sigmoids(tmp_path):
    with Recorder(tmp_path, rows=2) as recorder:
        recorder.log(0, [0, 1], logits=[0, np.log(3)], labels=[[0.0], [1.0]])
    probabilities = np.exp(read(tmp_path, 0)["log_probs"])
    np.testing.assert_allclose(probabilities, [[0.5, 0.5], [0.25, 0.75]], rtol=2e-3)


@pytest.mark.parametrize("classes", [3, 40])
def test_marks_rows_that_overflowed_and_keeps_masked_classes(tmp_path, classes):
    logits = np.zeros((4, classes), np.float16)
    logits[0, 1], logits[1, 2], logits[2, 1:] = np.inf, np.nan, -np.inf
    with Recorder(tmp_path, rows=4) as recorder:
        recorder.log(0, range(4), logits=logits)
    found = read(tmp_path, 0)["log_probs"]
    assert np.isnan(found).all(axis=1).tolist() == [True, True, False, False]
    assert (found[2].max(), found[2].min()) == (0, -1000)


def test_refuses_to_mix_two_runs(tmp_path):
    record(tmp_path, [0, 1])
    with pytest.raises(FileExistsError, match="resume=True"):
        Recorder(tmp_path, rows=4)
    with pytest.raises(FileExistsError):
        Recorder(tmp_path, rows=4, process=(1, 2))
    with pytest.raises(ValueError, match="has 4 rows, not 5"):
        Recorder(tmp_path, rows=5, resume=True)


def test_overwriting_removes_only_the_recording(tmp_path):
    for rank in (0, 1):
        record(tmp_path, [0, 1, 2], process=(rank, 2))
    (tmp_path / "epoch-0001.npz").write_text("a checkpoint")
    record(tmp_path, [0], overwrite=True)
    assert sorted(str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*.npz")) == [
        os.path.join("embeddings", "epoch-0000-rank-0-part-0000.npz"),
        "epoch-0000-rank-0-part-0000.npz",
        "epoch-0001.npz",
    ]


def test_resuming_replaces_what_came_after_the_checkpoint(tmp_path):
    record(tmp_path, range(5))
    with Recorder(tmp_path, rows=4, resume=True) as recorder:
        recorder.log(2, [3], losses=[9])
    assert epochs_in(tmp_path) == [0, 1, 2]
    assert read(tmp_path, 2)["losses"].tolist() == [2, 2, 2, 2, 9]


def test_keeps_only_the_latest_embeddings(tmp_path):
    record(tmp_path, range(6))
    assert epochs_in(tmp_path / "embeddings") == [3, 4, 5]


@pytest.mark.parametrize("scale", [1e-7, 1, 1e6])
def test_keeps_embeddings_of_any_scale(tmp_path, scale):
    embeddings = scale * np.random.default_rng(0).uniform(1, 2, (3, 5, 1, 1))
    with Recorder(tmp_path, rows=3) as recorder:
        recorder.log(0, range(3), embeddings=embeddings)
    found = read(tmp_path / "embeddings", 0)["embeddings"]
    np.testing.assert_allclose(found, embeddings[:, :, 0, 0], rtol=1e-3)


def test_a_killed_run_keeps_an_epoch_that_dropped_its_last_batch(tmp_path):
    script = """
import os, sys, numpy
from winnow_coresets.recorder import Recorder
recorder = Recorder(sys.argv[1], rows=45)
for rows in numpy.arange(40).reshape(4, 10):
    recorder.log(0, rows, losses=rows)
os._exit(9)
"""
    assert run_script(script, tmp_path).returncode == 9
    assert read(tmp_path, 0)["rows"].tolist() == list(range(40))


def test_a_recorder_that_is_never_closed_loses_nothing_and_needs_only_numpy(tmp_path):
    script = """
import sys, numpy
before = {name.split(".")[0] for name in sys.modules}
import winnow_coresets
winnow_coresets.Recorder(sys.argv[1], rows=100).log(0, [7], losses=[0.5])
loaded = {name.split(".")[0] for name in sys.modules} - before - sys.stdlib_module_names
assert loaded == {"winnow_coresets"}, loaded
"""
    assert run_script(script, tmp_path).returncode == 0
    assert read(tmp_path, 0)["rows"].tolist() == [7]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"losses": 0.3}, "reduction='none'"),
        ({"logits": np.zeros((4, 7, 100))}, "language model"),
        ({"logits": np.zeros((3, 2))}, "has 3 rows, but `indices` has 4"),
        ({"logits": np.full((4, 2), 0.5)}, "holds probabilities"),
        ({"logits": np.zeros((4, 2)), "labels": np.eye(4)}, "one class number"),
        ({"logits": np.zeros((4, 2)), "labels": [0, 1, 2, 1]}, "holds 2, but the logits have 2"),
        ({"logits": np.zeros((4, 2)), "labels": list("abab")}, "whole numbers"),
        ({"losses": np.zeros(4), "indices": [0, 1, 2, 100]}, "holds 100, .* rows=100"),
        ({"losses": np.zeros(4), "epoch": 0.5}, "`epoch` must be a whole number"),
        ({}, "Give `indices`, and"),
    ],
)
def test_names_a_mistake_at_the_first_batch_and_allows_another_try(tmp_path, given, message):
    with (
        Recorder(tmp_path, rows=100) as recorder,
        pytest.raises((ValueError, TypeError, IndexError), match=message),
    ):
        recorder.log(**{"epoch": 0, "indices": range(4), **given})
    record(tmp_path, [0])
    assert epochs_in(tmp_path) == [0]
