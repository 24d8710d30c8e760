"""The notebook and the training script in examples/, run as their readers would run them."""

import json
import shlex
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from recorded import run_winnow
from sklearn.datasets import load_digits

EXAMPLES = Path(__file__).parents[2] / "examples"

CHECKS = """
assert found > 0.8 * is_wrong.sum() and found > 0.8 * len(flagged), (found, len(flagged))
assert '"run"' in findings.attrs["signal_source"] and '"run"' in selection.signal_source
assert len(kept) > 200 and is_wrong[selection.indices].mean() < 0.03
accuracy = comparison.trials.groupby("method")["accuracy"].mean()
assert len(comparison.trials) == 15 and accuracy["auto"] > accuracy["random"] > 0.5, accuracy
data.close()
"""


@pytest.fixture(autouse=True)
def this_package(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1] / "src"))
    monkeypatch.setenv("OMP_NUM_THREADS", "1")


def test_the_notebook_finds_the_wrong_labels_and_beats_random(tmp_path):
    notebook = nbformat.read(EXAMPLES / "your-own-model.ipynb", as_version=4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    notebook.cells.append(nbformat.v4.new_code_cell(CHECKS))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert "http://127.0.0.1:" in json.dumps(notebook.cells[-2].outputs)


def test_the_script_judges_subsets_by_their_rows(tmp_path):
    x, y = load_digits(return_X_y=True)
    np.savez(tmp_path / "data.npz", x=x, y=y)
    np.savetxt(tmp_path / "three digits.txt", np.flatnonzero(y < 3)[:200], fmt="%d")
    trainer = shlex.join([sys.executable, str(EXAMPLES / "train.py"), "data.npz"])
    flags = ["--subset", "three digits.txt", "--seeds", "1", "--hold-out", "--trainer", trainer]
    run_winnow("compare", "data.npz", *flags, "-o", "result.json", cwd=tmp_path)

    result = json.loads((tmp_path / "result.json").read_text())
    accuracy = {each["method"]: each["accuracy"] for each in result}
    assert accuracy["three digits"] == pytest.approx(0.3, abs=0.06)
    assert accuracy["all"] > accuracy["random"] > 0.85
