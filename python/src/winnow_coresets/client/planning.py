"""What to label next, and what to train on at each step."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._sources.arrays import Array
from .._sources.label_codes import parsed
from .._sources.labels import UNLABELLED
from .._sources.source import Summary, column_of
from ..errors import UsageError
from .arguments import AnyPath, Budget, Parameters, Rows, budget_text
from .base import Opened, Part
from .display import Shown, counted
from .runs import RunBuilder

if TYPE_CHECKING:
    from ..torch import ScheduleSampler

_SHOWN_ROWS = 10


def _guesses(opened: Opened, summary: Summary, result: Mapping[str, Any]) -> dict[str, Any]:
    """A guess of a number or of a whole set has no probability."""
    labels, nothing = opened.source.labels(summary), [None] * len(result["rows"])
    if summary.get("values"):
        spelled = result.get("suggestions") or nothing
        codes = labels.codes_of([each and parsed(summary["task"], each) for each in spelled])
        return {"guess": column_of(labels.values_of(codes))}
    none = {"label": UNLABELLED, "probability": np.nan}
    best = [each[0] if each else none for each in result["guesses"] or nothing]
    classes = np.array([guess["label"] for guess in best], dtype=np.int64)
    return {
        "guess": column_of(labels.values_of(classes)),
        "probability": [guess["probability"] for guess in best],
    }


class Queue(Shown):
    """The rows to label next. Give their labels with `Dataset.relabel`."""

    def __init__(self, opened: Opened, builder: RunBuilder, result: Mapping[str, Any]) -> None:
        self.indices: npt.NDArray[np.int64] = result["rows"].astype(np.int64)
        """Positions in what was opened, most useful first."""
        self.method: str = result["method"]
        self.explanation = opened.worded(result.get("explanation"))
        self.signal_source = opened.worded(result.get("signalSource"))
        self.warnings = opened.warn(result)
        columns = {
            **_guesses(opened, builder.summary, result),
            **{score["name"]: score["values"][self.indices] for score in result["scores"]},
        }
        self.frame = opened.source.of_rows(self.indices, columns)
        """A line for each row, with the proxy's likeliest label and the method's scores."""
        self._opened = opened

    def __len__(self) -> int:
        return len(self.indices)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.indices, dtype)

    def export(self, path: AnyPath) -> None:
        """Writes a list (.txt), a sheet to fill in (.csv), or Label Studio tasks (.json)."""
        formats = {".txt": "txt", ".csv": "csv", ".json": "label-studio"}
        if Path(path).suffix.lower() not in formats:
            raise UsageError(f"{path}: a queue is written as {', '.join(formats)}.")
        format = formats[Path(path).suffix.lower()]
        self._opened.export("exportQueue", path, rows=self.indices, format=format)

    def _lines(self) -> list[str | None]:
        return [f"Queue of {counted(len(self), 'row')}, by {self.method}.", self.explanation]

    def _table(self) -> pd.DataFrame:
        return self.frame.head(_SHOWN_ROWS)


class Schedule(Shown):
    """The rows for each round of training. A round is an epoch or a step, as `unit` says."""

    def __init__(self, opened: Opened, result: Mapping[str, Any]) -> None:
        self.method: str = result["method"]
        self.unit: str = result["unit"]
        self.batch_size: int = result["batchSize"]
        self.rounds = [each["rows"].astype(np.int64) for each in result["rounds"]]
        """Each round's positions, in the order of training."""
        self.weights: list[Array | None] = [each.get("weights") for each in result["rounds"]]
        """In step with `rounds`."""
        self.learning_rates: npt.NDArray[np.float32] = result["learningRates"]
        """For each step, as a share of the first."""
        self.visits: npt.NDArray[np.float32] = result["visits"][: opened.source.rows]
        """How often each row is trained on. NaN for a row that cannot be."""
        self.explanation = opened.worded(result.get("explanation"))
        self.signal_source = opened.worded(result.get("signalSource"))
        self.warnings = opened.warn(result)
        self._opened, self._id = opened, result["id"]
        # The engine keeps only its latest few schedules, and may be closed before training starts.
        self._file = opened.exported(self._id, "npz")

    def __len__(self) -> int:
        return len(self.rounds)

    def sampler(self) -> ScheduleSampler:
        """A PyTorch batch sampler whose one pass is the whole run."""
        from ..torch import ScheduleSampler

        with TemporaryDirectory() as folder:
            Path(folder, "schedule.npz").write_bytes(self._file)
            return ScheduleSampler(Path(folder, "schedule.npz"))

    def export(self, path: AnyPath) -> None:
        """Writes .jsonl or .npz, as `winnow schedule` does."""
        self._opened.export("exportResult", path, result=self._id)

    def _lines(self) -> list[str | None]:
        steps = counted(len(self.learning_rates), "step")
        length = steps if self.unit == "step" else f"{counted(len(self), self.unit)} ({steps})"
        reach = f"{(self.visits > 0).sum():,} of {counted((self.visits >= 0).sum(), 'row')}"
        return [f"Schedule of {length} on {reach}, by {self.method}.", self.explanation]


class Planning(Part):
    def queue(
        self,
        method: str | None = None,
        budget: Budget = 100,
        *,
        parameters: Parameters | None = None,
        skip: Rows = None,
        dynamics: Any = None,
        seed: int = 0,
    ) -> Queue:
        """The unlabelled rows whose labels would help most. A share is of the unlabelled rows.

        Without a method, it is `usl` while labels are scarce, and then `margin`. Rows in `skip`,
        and those skipped in the window, are not offered.
        """
        opened = self._opened
        if method is None and (parameters or dynamics is not None):
            raise UsageError("Name the method that the parameters or the recorded run are for.")
        builder = RunBuilder(opened, {"dynamics": dynamics}, budget=budget_text(budget))
        offered = builder.summary["labelling"]["queues"]
        skipped = [] if skip is None else opened.rows(skip, "skip")
        request = {
            "method": method,
            "budget": _in_rows(builder),
            "parameters": builder.parameters(method, parameters, offered),
            "skipped": [*builder.summary["edits"]["skipped"], *skipped],
            "seed": seed,
        }
        builder.refuse_unused(offered)
        return Queue(opened, builder, opened.link.call("queue", request))

    def schedule(
        self,
        method: str = "rs2",
        budget: Budget = "10%",
        *,
        epochs: int | None = None,
        batch_size: int | None = None,
        parameters: Parameters | None = None,
        seed: int = 0,
    ) -> Schedule:
        """Chooses `budget` rows anew for each epoch or step of training."""
        opened = self._opened
        builder = RunBuilder(opened, {}, budget=budget_text(budget))
        offered = opened.link.call("scheduleMethods", {})
        request = {
            "method": method,
            "budget": _in_rows(builder),
            "epochs": epochs,
            "batchSize": batch_size,
            "parameters": builder.parameters(method, parameters, offered),
            "seed": seed,
        }
        return Schedule(opened, opened.link.call("schedule", request))


def _in_rows(builder: RunBuilder) -> Any:
    budget = builder.parsed.get("budget")
    if not budget or "tokens" in budget or "boxes" in budget:
        raise UsageError(
            'Give the budget as a number of rows, such as 600, or a share, such as "10%".'
        )
    return budget
