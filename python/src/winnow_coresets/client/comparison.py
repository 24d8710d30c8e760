"""How each method's subsets did on held-out rows."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .arguments import AnyPath
from .base import Opened
from .display import Shown, counted

_CAPITAL = re.compile(r"(?<=[a-z])[A-Z]")
_LEADING = ("method", "budget", "rows")


class Comparison(Shown):
    """The proxy's measures are in percent, and a trainer's metrics are as it gave them."""

    def __init__(self, opened: Opened, result: Mapping[str, Any]) -> None:
        setting = result["setting"]
        # A trainer's metrics keep their names.
        named = {each["name"] for each in setting.get("trainer", {}).get("metrics", [])}

        def column(name: str) -> str:
            return name if name in named else _CAPITAL.sub(lambda at: f"_{at[0].lower()}", name)

        self.metric = column(setting["measures"][0])
        """The measure that ranks the methods."""
        self.trials = pd.DataFrame(map(_line_of, result["trials"])).rename(columns=column)
        """A line for each method, budget and seed."""
        records = opened.records(result["id"], verdicts=True)
        for record in records:
            record["signalSource"] = opened.worded(record.get("signalSource"))
        slices = [
            {**{name: record[name] for name in _LEADING}, **each}
            for record in records
            for each in record.pop("slices", [])
        ]
        self.slices = pd.DataFrame(slices).rename(columns=column)
        """With `split_by`: the standings for each value of that column."""
        standings = pd.DataFrame(records).dropna(axis="columns", how="all")
        self.standings = standings.rename(columns=column)
        """A line for each method and budget, with means over the seeds and verdicts."""
        self.warnings = opened.link.wording.warn([*result.get("warnings", []), *_failures(result)])
        self._opened, self._id, self._setting = opened, result["id"], setting

    def export(self, path: AnyPath) -> None:
        """Writes .csv, .json or a self-contained .html report, as `winnow compare -o` does."""
        self._opened.export("exportResult", path, result=self._id)

    def _lines(self) -> list[str | None]:
        trainer, seeds = self._setting.get("trainer"), self._setting["request"]["seeds"]
        held_out = counted(self._setting["heldOutRows"], "held-out row")
        judge = "your trainer" if trainer else f"Winnow's proxy model on {held_out}, in percent"
        return [f"Comparison over {counted(seeds, 'seed')}, judged by {judge}."]

    def _table(self) -> pd.DataFrame:
        wanted = (*_LEADING, self.metric, "stderr", "against_random", "step_answer")
        return self.standings[[name for name in wanted if name in self.standings]]


def _line_of(trial: Mapping[str, Any]) -> dict[str, Any]:
    line = {name: trial[name] for name in (*_LEADING, "seed")}
    line |= {name: value for name, value in trial["values"].items() if name not in line}
    line.setdefault("seconds", trial["seconds"])
    if training := trial.get("training"):
        failure = training.get("failure", {})
        line["training_seconds"] = training["seconds"]
        line["reused"] = "reused" in training
        line |= {"error": failure.get("message"), "log": failure.get("tail")}
    return line


def _failures(result: Mapping[str, Any]) -> list[str]:
    failed = [trial for trial in result["trials"] if "failure" in trial.get("training", {})]
    if not failed:
        return []
    first = failed[0]
    return [
        f"{counted(len(failed), 'trial')} failed; see the columns error and log of `trials`. "
        f"The first was {first['method']} at {first['budget']} with seed {first['seed']}: "
        f"{first['training']['failure']['message']}"
    ]
