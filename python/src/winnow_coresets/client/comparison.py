"""How each method's subsets did on held-out rows."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .arguments import AnyPath
from .base import Opened
from .display import Shown, counted

# Fields of the engine's own, as against the names of a trainer's metrics.
_CAMEL_CASE = re.compile(r"(?<=[a-z])[A-Z]")
_LEADING = ("method", "budget", "rows")


class Comparison(Shown):
    """The proxy's measures are in percent, and a trainer's metrics are as it gave them."""

    def __init__(self, opened: Opened, result: Mapping[str, Any]) -> None:
        setting = result["setting"]
        self.metric: str = setting["measures"][0]
        """The measure that ranks the methods."""
        self.trials = pd.DataFrame([_line_of(trial) for trial in result["trials"]])
        """A line for each method, budget and seed."""
        records = opened.records(result["id"])
        standings = pd.DataFrame(records).dropna(axis="columns", how="all")
        own = {name for trial in result["trials"] for name in trial["values"]}
        self.standings = standings.rename(
            columns=lambda name: name if name in own else _snake(name)
        )
        """A line for each method and budget, with means over the seeds and the engine's verdicts."""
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


def _snake(name: str) -> str:
    return _CAMEL_CASE.sub(lambda capital: f"_{capital[0].lower()}", name)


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
