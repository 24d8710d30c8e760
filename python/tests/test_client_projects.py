"""Projects: temporary unless they are named, and found again by their rows."""

import json
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from blobs import NAMES, blobs, logits_of

import winnow_coresets as winnow
from winnow_coresets._engine import engine_command

X, TRUE, GIVEN = blobs()


@pytest.fixture(autouse=True)
def app_folder(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("app")
    monkeypatch.setenv("WINNOW_DATA_DIR", str(folder))
    return folder


def test_files_open_by_path_and_leave_no_project(tmp_path, app_folder, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(X).add_prefix("e").assign(kind=NAMES[GIVEN])
    frame.to_csv("rows.csv", index=False)
    frame[:30].to_csv("more.csv", index=False)
    with winnow.open("rows.csv", labels="kind", test="more.csv") as data:
        data.relabel(0, "newt")
        assert (len(data), data.project) == (240, None)
        with pytest.raises(winnow.WinnowError, match="rows.csv"):
            data.clean().export("rows.csv", "subset")
        assert data.clean().take(frame)["kind"].tolist() == ["newt", *NAMES[GIVEN[1:]]]
    assert list(app_folder.iterdir()) == []


def test_a_saved_project_opens_by_itself_after_a_move(tmp_path):
    (tmp_path / "a").mkdir()
    with winnow.open(X, GIVEN) as data:
        data.relabel(0, 7)
        assert (
            data.save(tmp_path / "a" / "work")
            == data.project
            == str(tmp_path / "a" / "work.winnow")
        )
        data.drop(1)
    shutil.move(tmp_path / "a", tmp_path / "b")
    with pytest.warns(winnow.WinnowWarning), winnow.open(tmp_path / "b" / "work.winnow") as data:
        assert data.edits.values.tolist() == [
            [0, "relabelled", 7, GIVEN[0]],
            [1, "dropped", GIVEN[1], GIVEN[1]],
        ]


def test_the_command_audits_a_project_by_its_run_while_that_is_there(tmp_path, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda address: True)
    np.save(run := tmp_path / "run.npy", logits_of(TRUE))
    with winnow.open(X, GIVEN, project=tmp_path / "work.winnow") as data:
        data.show(dynamics=run)
    words = [*engine_command(), "audit", tmp_path / "work.winnow", "--json"]
    audited = subprocess.run(words, capture_output=True, text=True, check=True)
    sources = {
        each["signalSource"] for each in json.loads(audited.stdout) if each["issue"] == "label"
    }
    assert ['"run.npy"' in each for each in sources] == [True]
    run.unlink()
    audited = subprocess.run(words, capture_output=True, text=True, check=True)
    assert "recorded run is no longer at" in audited.stderr


def test_a_named_project_survives_a_cell_that_runs_again_and_new_rows(tmp_path):
    project = tmp_path / "work.winnow"
    first = winnow.open(X, GIVEN, project=project)
    first.drop([5])
    copies = sorted(tmp_path.rglob("*.npy"))
    second = winnow.open(X, GIVEN, project=project)
    assert (second.edits["row"].tolist(), sorted(tmp_path.rglob("*.npy"))) == ([5], copies)
    with pytest.raises(winnow.ClosedError, match="opened again"):
        first.clean()
    with pytest.warns(winnow.WinnowWarning, match="followed their rows"):
        third = winnow.open(X[::-1], GIVEN[::-1], project=project)
    assert third.edits["row"].tolist() == [234]
    saved = project.read_bytes()
    with pytest.raises(winnow.InputError, match="none of the rows"):
        winnow.open(np.negative(X), GIVEN, project=project)
    assert project.read_bytes() == saved
