"""Reads a recording with numpy, by its documented format, and through the engine."""

import json
import re
import subprocess

import numpy as np

from winnow_coresets._engine import engine_command


def log_softmax(logits):
    logits = np.asarray(logits, np.float64)
    shifted = logits - logits.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


def read_recording(folder, name):
    """The array called `name`, as {(epoch, row): value}. A row's last entry in an epoch counts."""

    def order(path):
        _, rank, part = map(int, re.findall(r"\d+", path.name))
        return part, rank

    values = {}
    for path in sorted(folder.glob("epoch-*.npz"), key=order):
        epoch = int(path.name.split("-")[1])
        with np.load(path) as part:
            for row, value in zip(part["rows"].tolist(), part[name], strict=True):
                values[epoch, row] = value
    return values


def description_of(folder):
    return json.loads((folder / "recording.json").read_text())


def assert_alike(recorded, expected, **tolerance):
    assert sorted(recorded) == sorted(expected)
    np.testing.assert_allclose(
        [recorded[key] for key in expected], list(expected.values()), **tolerance
    )


def run_winnow(*words, cwd):
    ended = subprocess.run([*engine_command(), *words], cwd=cwd, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout
