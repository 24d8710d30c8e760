"""The recorder in real PyTorch loops. The engine reads each run back."""

import csv
import os
import pickle
import signal
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tiny_trainers
import torch
import torch_runs
from recorded import assert_alike, description_of, log_softmax, read_recording, run_winnow
from torch.utils.data import DataLoader
from torch_runs import BATCH, DATA, ROWS, X, Y, network, train

from winnow_coresets import Recorder

HALF = dict(rtol=2e-3, atol=1e-3)


def run_python(*words):
    source = str(Path(__file__).parents[1] / "src")
    loopback = "lo0" if sys.platform == "darwin" else "lo"
    env = dict(os.environ, PYTHONPATH=source, GLOO_SOCKET_IFNAME=loopback, OMP_NUM_THREADS="1")
    return subprocess.run([sys.executable, *words], env=env, capture_output=True, text=True)


def assert_engine_agrees(run, seen, labels=Y):
    """A row's AUM is its mean margin over the epochs in which it was recorded."""
    margins = [[] for _ in labels]
    classes = description_of(run)["classes"]
    for (_, row), log_probs in seen.items():
        margins[row].append(log_probs[labels[row]] - np.delete(log_probs, labels[row]).max())
    names = labels if classes is None else np.array(classes)[labels]
    np.savez(run.parent / "data.npz", x=X[: len(labels), 1:], y=names)
    method = ["--method", "aum", "--budget", "10", "--dynamics", run.name]
    run_winnow("select", "data.npz", *method, "--export", "table", "-o", "t.csv", cwd=run.parent)
    with open(run.parent / "t.csv") as table:
        scores = [float(row["score"]) for row in csv.DictReader(table)]
    np.testing.assert_allclose(scores, [np.mean(each) for each in margins], atol=0.01)


@pytest.mark.parametrize("half", [None, torch.bfloat16, torch.float16])
def test_a_shuffled_run_that_drops_its_last_batch(tmp_path, half):
    model, loader = network(), DataLoader(DATA, BATCH, shuffle=True, drop_last=True)
    with Recorder(tmp_path / "run", ROWS) as recorder:
        seen = train(model, loader, recorder, range(4), half=half)
    assert len(seen) == 4 * 96
    assert_alike(read_recording(recorder.folder, "log_probs"), seen, **HALF)
    assert_engine_agrees(recorder.folder, seen)


def test_twenty_thousand_classes_take_little_room(tmp_path):
    model, loader = network(20_000), DataLoader(DATA, BATCH, shuffle=True)
    with Recorder(tmp_path / "run", ROWS) as recorder:
        seen = train(model, loader, recorder, range(3), half=torch.bfloat16)
    assert sum(part.stat().st_size for part in recorder.folder.iterdir()) < 200 * len(seen)
    assert_engine_agrees(recorder.folder, seen)


@pytest.mark.parametrize("classes", [17, 2047, 2048, 20_011])
@pytest.mark.parametrize("scale", [1, 60])
def test_keeps_the_likeliest_classes_the_label_and_the_sum_of_the_rest(tmp_path, classes, scale):
    logits = scale * torch.randn(12, classes, generator=torch.Generator().manual_seed(0))
    logits[0, -1] += 9 * scale
    logits[1, 5:] = -torch.inf
    logits[2] += 1000
    labels = torch.arange(12) % 5
    with Recorder(tmp_path, 12) as recorder:
        recorder.log(0, torch.arange(12), logits=logits, labels=labels)
    kept, values, rest = (
        read_recording(tmp_path, name) for name in ["classes", "log_probs", "rest"]
    )
    for row, expected in enumerate(log_softmax(logits)):
        own = kept[0, row]
        likeliest = [at for at in np.argsort(-expected)[:15] if expected[at] > -np.inf]
        assert len(set(own)) == 16 and {int(labels[row]), *likeliest} <= set(own)
        np.testing.assert_allclose(values[0, row], expected[own].clip(-1000), **HALF)
        others = np.logaddexp.reduce(np.delete(expected, own))
        np.testing.assert_allclose(rest[0, row], max(others, -1000), **HALF)


@pytest.mark.parametrize("classes", [4, 5000])
def test_marks_only_the_rows_that_overflowed_in_half_precision(tmp_path, classes):
    logits = torch.randn(4, classes, generator=torch.Generator().manual_seed(0)).half()
    logits[1, 2], logits[3, 3] = torch.inf, torch.nan
    with Recorder(tmp_path, 4) as recorder:
        recorder.log(0, torch.arange(4), logits=logits)
    values = np.array(list(read_recording(tmp_path, "log_probs").values()))
    assert np.isnan(values).mean(axis=1).tolist() == [0, 1, 0, 1]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGKILL")
def test_a_killed_run_is_read_and_then_resumed(tmp_path):
    ended = run_python(torch_runs.__file__, "killed", tmp_path)
    assert ended.returncode == -signal.SIGKILL, ended.stderr
    before = pickle.loads((tmp_path / "seen.pickle").read_bytes())
    before = {key: values for key, values in before.items() if key[0] < 3}
    assert_engine_agrees(tmp_path / "run", before)

    # Its checkpoint was older than its end, so epoch 2 is trained again.
    with Recorder(tmp_path / "run", ROWS, resume=True) as recorder:
        after = train(network(seed=1), DataLoader(DATA, BATCH, shuffle=True), recorder, range(2, 5))
    assert_alike(read_recording(recorder.folder, "log_probs"), before | after, **HALF)
    assert_engine_agrees(recorder.folder, before | after)


def test_two_processes_in_a_loop_and_in_a_trainer(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    torchrun = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1"]
    ended = run_python(
        *torchrun, f"--master-port={port}", torch_runs.__file__, "distributed", tmp_path
    )
    assert ended.returncode == 0, ended.stderr

    ranks = [pickle.loads((tmp_path / f"seen-{rank}.pickle").read_bytes()) for rank in (0, 1)]
    runs = [("run", 4, Y), ("trainer", 2, np.arange(tiny_trainers.ROWS) % 3)]
    for (name, epochs, labels), first, second in zip(runs, *ranks, strict=True):
        recorded = read_recording(tmp_path / name, "log_probs")
        assert description_of(tmp_path / name)["processes"] == 2
        assert len(recorded) == epochs * len(labels) and len(first) < 0.6 * len(recorded)
        # An odd number of rows is padded, so both processes train on some, and either may count.
        for key, values in recorded.items():
            assert any(
                np.allclose(values, seen[key], **HALF) for seen in (first, second) if key in seen
            )
        assert_engine_agrees(tmp_path / name, recorded, labels)
