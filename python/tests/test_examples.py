"""The notebook and the training scripts in examples/, run as their readers would run them."""

import json
import runpy
import shlex
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from recorded import run_winnow
from sklearn.datasets import load_digits
from tiny_trainers import llama, write_scored_rows

import winnow_coresets as winnow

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


def test_the_fine_tune_judges_the_named_tokens_and_distils_the_teacher(tmp_path, monkeypatch):
    lines = write_scored_rows(tmp_path)
    for seed, name in enumerate(["student", "teacher"]):
        llama(seed).save_pretrained(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    main, losses = runpy.run_path(str(EXAMPLES / "finetune.py"))["main"], {}

    def loss_after(trial, *flags):
        monkeypatch.setenv("WINNOW_TRIAL", str(trial.folder))
        monkeypatch.setattr(sys, "argv", ["", "scores.jsonl", "student", "--steps=2", *flags])
        main()
        return json.loads((trial.folder / "metrics.json").read_text())["loss"]

    def untuned_loss(line):
        pairs = zip(line["tokens"][1:], line["logprob"][1:], strict=True)
        judged = [-logprob for token, logprob in pairs if "2" in token]
        return np.mean(judged) if judged else np.nan

    def trainer(trial):
        losses[trial.method] = {
            "expected": np.nanmean([untuned_loss(lines[at]) for at in trial.test_indices]),
            "untuned": loss_after(trial, "--judge=2", "--rate=0"),
            "own": loss_after(trial, "--judge=2", "--rate=0.01"),
            "taught": loss_after(trial, "--judge=2", "--rate=0.01", "--teacher=teacher"),
        }
        return losses[trial.method]["own"]

    with winnow.open("rows.jsonl") as data:
        given = {"tokentune": {"signals": str(tmp_path / "scores.jsonl")}}
        data.compare(["tokentune"], [8], parameters=given, seeds=1, trainer=trainer, hold_out=True)
    for method in ("tokentune", "random", "all"):
        found = losses[method]
        assert found["untuned"] == pytest.approx(found["expected"], rel=1e-5)
        assert found["own"] != found["untuned"]
        assert (found["taught"] != found["own"]) == (method == "tokentune")
