"""Runs the examples of docs/python.md, one after another."""

import re
from pathlib import Path

import pandas as pd
import pytest

from winnow_coresets.client import showing

PAGE = Path(__file__).parents[2] / "docs" / "python.md"


@pytest.mark.filterwarnings("ignore::winnow_coresets.WinnowWarning")
def test_the_examples_do_what_the_page_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(showing, "can_start_browser", lambda: False)
    names = {}
    for example in re.findall(r"^```python\n(.*?)^```", PAGE.read_text(), re.M | re.S):
        exec(example, names)
    assert (len(names["kept"]), len(names["train"]), len(names["queue"])) == (60, 100, 20)
    assert len(pd.read_parquet("kept.parquet")) == 100
    assert (names["corrected"] != names["y"]).nonzero()[0].tolist() == [0, 1, 2, 3, 4]
    assert set(names["comparison"].standings["method"]) >= {"random", "kcenter", "mine", "all"}
    assert names["comparison"].trials["error"].isna().all()
    assert re.search(r"http://127\.0\.0\.1:\d+/#ticket=", capsys.readouterr().out)
