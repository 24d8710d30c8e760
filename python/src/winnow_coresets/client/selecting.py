"""Choosing and scoring rows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._sources.source import Summary
from .arguments import Budget, Parameters, Rows, Rules, Steps, budget_text
from .base import Opened, Part
from .runs import NO_METHOD, RunBuilder, signal_file
from .selection import Selection

if TYPE_CHECKING:
    from typing_extensions import Unpack

# In the order of the operation's scores, and named as `winnow score --dynamics` names them.
_RUN_SCORES = ("el2n", "forgetting", "aum", "confidence", "variability", "loss", "correctness")


class Selecting(Part):
    def select(
        self,
        method: str = "auto",
        budget: Budget | None = None,
        *,
        parameters: Parameters | None = None,
        pin_in: Rows = None,
        pin_out: Rows = None,
        seed: int = 0,
        **rules: Unpack[Rules],
    ) -> Selection:
        """Runs any steps, and then keeps `budget` of the rows that they leave.

        Without a budget the method chooses the size, if it can. `pin_in` and `pin_out` hold for
        this call, beside the project's own pins.
        """
        pins = {"in": pin_in, "out": pin_out}
        summary, run = _run(self._opened, method, budget, parameters, seed, rules, pins)
        return Selection(self._opened, summary, run, self._opened.link.call("select", run))

    def clean(self, *, seed: int = 0, **steps: Unpack[Steps]) -> Selection:
        """Runs the steps alone, and keeps every row that they leave."""
        return self.select(NO_METHOD, seed=seed, **steps)

    def scores(
        self,
        method: str,
        *,
        parameters: Parameters | None = None,
        seed: int = 0,
        **steps: Unpack[Steps],
    ) -> pd.DataFrame:
        """The scores that a method finds, a line for each row. They are NaN where it has none."""
        _, run = _run(self._opened, method, None, parameters, seed, steps, {})
        fit = self._opened.link.call("fit", run)
        if not fit["scores"]:
            fit["warnings"].append(f"The method {method} gives no scores.")
        return _scored(self._opened, fit, fit.get("signalSource"))

    def dynamics(self, run: Any = None, *, seed: int = 0) -> pd.DataFrame:
        """Confidence, variability and each difficulty score of a recorded run, for each row.

        `run` is a `Recorder`, its folder, or an array by epoch and row. Without it, Winnow trains
        its proxy model.
        """
        path = signal_file(self._opened, self._opened.summary(), "dynamics", run) or ""
        found = self._opened.link.call("dynamics", {"path": path, "seed": seed})
        named = zip(_RUN_SCORES, found["scores"], strict=True)
        scores = [{**score, "name": name} for name, score in named]
        return _scored(self._opened, {**found, "scores": scores}, found["source"])

    def methods(self) -> pd.DataFrame:
        """The methods that `select` takes, with their parameters' defaults."""
        lines = [
            {
                "method": method["id"],
                "summary": method["summary"],
                "unavailable": self._opened.worded(method["unavailable"]),
                "parameters": {
                    name: each["default"] for name, each in method["parameters"].items()
                },
            }
            for method in self._opened.summary()["methods"]
        ]
        return pd.DataFrame(lines).set_index("method")


def _run(
    opened: Opened,
    method: str,
    budget: Budget | None,
    parameters: Parameters | None,
    seed: int,
    rules: Mapping[str, Any],
    pinned: Mapping[str, Rows],
) -> tuple[Summary, dict[str, Any]]:
    builder = RunBuilder(opened, rules, budget=budget_text(budget))
    run = {
        **builder.rules(),
        "method": method,
        "parameters": builder.parameters(method, parameters),
    }
    builder.refuse_unused()
    if "budget" in builder.parsed:
        run["budget"] = builder.parsed["budget"]
    own = {
        side: opened.rows(rows, f"pin_{side}") for side, rows in pinned.items() if rows is not None
    }
    named = {row for rows in own.values() for row in rows}
    pins = {
        side: sorted({*own.get(side, []), *(set(rows) - named)})
        for side, rows in builder.summary["edits"]["pins"].items()
    }
    return builder.summary, {**run, "seed": seed, **({"pins": pins} if any(pins.values()) else {})}


def _scored(opened: Opened, result: Mapping[str, Any], source: str | None) -> pd.DataFrame:
    frame = opened.source.by_row({score["name"]: score["values"] for score in result["scores"]})
    frame.attrs = {
        "help": {score["name"]: score["help"] for score in result["scores"]},
        "signal_source": opened.worded(source),
        "warnings": opened.warn(result),
    }
    return frame
