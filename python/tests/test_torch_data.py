"""The schedule's sampler on Winnow's real exports, and datasets that give their indices."""

import json
import pickle
import re
from pathlib import Path

import datasets
import numpy as np
import pytest
import torch
from recorded import log_softmax, run_winnow
from torch.utils.data import DataLoader, Subset, TensorDataset

from winnow_coresets.torch import Indexed, IndexedCollator, ScheduleSampler

MANUAL = Path(__file__).parents[2] / "docs" / "schedules.md"
Y = np.arange(200) % 3
X = np.random.default_rng(0).normal(size=(200, 4)) + np.eye(4)[Y]


@pytest.mark.parametrize("method", ["rs2", "srs"])
def test_the_manuals_loop_trains_as_the_format_says(tmp_path, monkeypatch, method):
    monkeypatch.chdir(tmp_path)
    np.savez("data.npz", x=X, y=Y)
    plan = ["--method", method, "--budget", "50", "--epochs", "4", "--batch-size", "16"]
    for name in ["schedule.jsonl", "schedule.npz"]:
        run_winnow("schedule", "data.npz", *plan, "-o", name, cwd=tmp_path)

    rounds = [json.loads(line) for line in Path("schedule.jsonl").read_text().splitlines()]
    assert any("weights" in each for each in rounds) == (method == "srs")
    expected = np.zeros((3, 4))
    for each in rounds:
        all_weights = each.get("weights", np.ones(len(each["indices"])))
        for step, rate in enumerate(each["learning_rates"]):
            part = slice(16 * step, 16 * (step + 1))
            rows, weights = each["indices"][part], np.array(all_weights[part])
            errors = np.exp(log_softmax(X[rows] @ expected.T)) - np.eye(3)[Y[rows]]
            expected -= 0.5 * rate * (weights[:, None] * errors).T @ X[rows] / len(rows)

    [loop] = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S)
    for name in ["schedule.jsonl", "schedule.npz"]:
        model = torch.nn.Linear(4, 3, bias=False).double()
        torch.nn.init.zeros_(model.weight)
        own = {"model": model, "optimizer": torch.optim.SGD(model.parameters(), lr=0.5)}
        own["dataset"] = TensorDataset(torch.tensor(X), torch.tensor(Y))
        exec(loop.replace("schedule.jsonl", name), own)
        np.testing.assert_allclose(model.weight.detach(), expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it has no rounds"),
        ("3\n7\n", "line 1 is not a JSON object"),
        ('{"indices": [1]}', "it lacks 'learning_rates'"),
        ('{"indices": [1, 2, 3], "batch_size": 2, "learning_rates": [1]}', "do not agree"),
    ],
)
def test_names_a_file_that_is_no_schedule(tmp_path, text, cause):
    (tmp_path / "kept.txt").write_text(text)
    with pytest.raises(ValueError, match=f"kept.txt: it is not a schedule .*{cause}"):
        ScheduleSampler(tmp_path / "kept.txt")


def test_a_subset_of_an_indexed_dataset_keeps_the_source_rows():
    data = Indexed(TensorDataset(10 * torch.arange(20)))
    batches = list(DataLoader(Subset(data, np.array([3, 17, 8, -1])), batch_size=3, shuffle=True))
    assert sorted(torch.cat([indices for indices, _ in batches]).tolist()) == [3, 8, 17, 19]
    assert all(torch.equal(10 * indices, values) for indices, (values,) in batches)
    assert [index for index, _ in pickle.loads(pickle.dumps(data))] == list(range(20))


def test_takes_a_hugging_face_dataset_and_a_collator_of_the_users():
    data = Indexed(datasets.Dataset.from_dict({"text": list("abcde")}))
    join = IndexedCollator(lambda rows: "".join(row["text"] for row in rows))
    batches = DataLoader(data, batch_sampler=[[4, 0], [2]], collate_fn=join)
    assert [(indices.tolist(), text) for indices, text in batches] == [([4, 0], "ea"), ([2], "c")]
    assert data.column_names == ["text"]


def test_refuses_rows_without_positions():
    for data in [datasets.Dataset.from_dict({"a": [1]}).to_iterable_dataset(), DataLoader([1])]:
        with pytest.raises(TypeError, match="have no positions"):
            Indexed(data)
