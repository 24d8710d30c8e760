import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import winnow_coresets as winnow
from winnow_coresets._engine import engine_command

SCRIPT = """
import numpy as np
import winnow_coresets as winnow

trial = winnow.current_trial()
assert trial.held_out and trial.validation_indices is None and trial.masks == {}
assert not set(trial.indices) & set(trial.test_indices)
assert [trial.classes[label] for label in trial.labels] == ["ba"[at % 2] for at in trial.indices]
assert (trial.test_labels == 1 - trial.test_indices % 2).all()
trial.report({"test/error": np.float32(0.25)}, total=trial.weights.sum(), seed=trial.seed)
"""


def test_a_script_reads_its_trial_and_reports(tmp_path):
    lines = [f"{row * 0.37 % 1},{row * 0.71 % 1},{'ba'[row % 2]}" for row in range(30)]
    (tmp_path / "data.csv").write_text("\n".join(["x,y,label", *lines]))
    (tmp_path / "train.py").write_text(SCRIPT)
    flags = "compare data.csv --methods random --budgets 1 --seeds 1 --seed 5 --hold-out --json"
    done = subprocess.run(
        [*engine_command(), *flags.split(), "--trainer", f'"{sys.executable}" train.py'],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(Path(winnow.__file__).parents[1])},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    records = json.loads(done.stdout)
    assert [(each["total"], each["seed"], each["test/error"]) for each in records] == [
        (1, 5, 0.25),
        (24, 5, 0.25),
    ]
    assert (records[0]["metric"], records[0]["better"]) == ("test/error", "lower")


def test_outside_a_comparison_there_is_no_trial(monkeypatch):
    monkeypatch.delenv("WINNOW_TRIAL", raising=False)
    with pytest.raises(RuntimeError, match="winnow compare"):
        winnow.current_trial()
