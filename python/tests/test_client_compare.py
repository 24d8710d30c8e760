"""Comparisons, judged by the proxy, by a function and by a command."""

import json
import sys
import threading

import numpy as np
import pytest
import torch
from blobs import WRONG, blobs, logits_of

import winnow_coresets as winnow

X, TRUE, GIVEN = blobs()


@pytest.fixture(scope="module")
def data():
    with winnow.open(X, GIVEN) as opened:
        yield opened


def test_the_standings_are_the_means_of_the_trials(data, tmp_path):
    comparison = data.compare("kcenter", [0.1, 60], seeds=2, learner="linear")
    means = comparison.trials.groupby(["method", "budget"])["accuracy"].mean()
    standings = comparison.standings.set_index(["method", "budget"])
    assert len(comparison.trials) == 2 * len(standings) == 10
    np.testing.assert_allclose(standings["accuracy"], means[standings.index], atol=1e-3)
    assert standings.loc["kcenter", "against_random"].notna().all()
    comparison.export(tmp_path / "report.json")
    exported = json.loads((tmp_path / "report.json").read_text())
    assert [each["accuracy"] for each in exported] == standings["accuracy"].tolist()
    assert "Winnow's proxy model on 48 held-out rows" in repr(comparison)


def test_steps_are_judged_with_and_without_each(data):
    comparison = data.compare(drop="duplicates", seeds=1, learner="linear", split_by="label")
    assert comparison.standings["step"].dropna().tolist() == ["1. Duplicates"]
    assert comparison.slices.query("method == 'all'")["held_out_rows"].sum() == 48


def test_a_function_judges_on_the_callers_thread(data, tmp_path):
    seen = {}

    def train(trial):
        assert threading.current_thread() is threading.main_thread()
        seen[trial.method] = trial.indices.tolist()
        if trial.method == "kcenter":
            raise MemoryError("no room")
        return {"meanRow": torch.tensor(trial.indices.mean()), "note": "text", "loss": np.nan}

    np.save(tmp_path / "theirs.npy", np.arange(100, 120))
    subsets = {"mine": np.arange(len(X)) < 20, "theirs": tmp_path / "theirs.npy"}
    with pytest.warns(winnow.WinnowWarning, match="no room"):
        comparison = data.compare("kcenter", subsets=subsets, seeds=1, trainer=train)
    trials = comparison.trials.set_index("method")
    assert (seen["mine"], seen["theirs"]) == (list(range(20)), list(range(100, 120)))
    assert trials.loc[["mine", "theirs"], "meanRow"].tolist() == [9.5, 109.5]
    assert trials["error"].str.endswith("MemoryError: no room").sum() == 1
    assert "raise MemoryError" in trials.loc["kcenter", "log"]
    assert comparison.metric == "meanRow"


def test_a_comparison_names_what_was_given_and_not_its_temporary_files(data):
    with pytest.warns(winnow.WinnowWarning, match='The subset "mine" competes with 2 of its 3'):
        standings = data.compare(
            "aum",
            subsets={"mine": [1, 1, 2]},
            dynamics=logits_of(TRUE),
            seeds=1,
            trainer=lambda trial: trial.indices.sum(),
        ).standings
    assert standings["signal_source"].dropna().str.contains('run "dynamics" ').tolist() == [True]


def test_a_function_is_cached_only_under_a_key(data):
    calls = []

    def calls_made(**options):
        calls.clear()
        data.compare(
            "random", 20, seeds=1, trainer=lambda trial: calls.append(1) or len(calls), **options
        )
        return len(calls)

    assert [calls_made(), calls_made(), calls_made(cache_key="a"), calls_made(cache_key="a")] == [
        2,
        2,
        2,
        0,
    ]


def test_a_function_that_always_fails_raises_its_own_error(data):
    with pytest.raises(ZeroDivisionError):
        data.compare("random", 20, seeds=1, trainer=lambda trial: 1 / 0)


def test_an_interrupted_function_leaves_the_dataset_usable(data):
    def train(trial):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        data.compare("random", 20, trainer=train)
    comparison = data.compare("random", 20, seeds=1, trainer=lambda trial: len(trial.indices))
    assert comparison.trials["score"].tolist() == [20, 240]


def test_a_command_runs_in_the_callers_folder(data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my train.py").write_text(
        "import json, sys\n"
        f"wrong = len(set(map(int, open(sys.argv[1]))) & set({WRONG}))\n"
        "json.dump({'wrong': wrong}, open(sys.argv[2], 'w'))"
    )
    command = [sys.executable, "my train.py", "{rows}", "{metrics}"]
    comparison = data.compare(subsets=[[0, 1, *WRONG[:3]]], seeds=1, trainer=command)
    assert comparison.trials.set_index("method").loc[["subset 1", "all"], "wrong"].tolist() == [
        3,
        4,
    ]
