"""The rows that a run keeps."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._sources.arrays import Array
from .._sources.label_codes import with_corrections
from .._sources.objects import path_of
from .._sources.source import Summary, has_labels
from ..errors import UsageError
from .arguments import AnyPath, Rows
from .base import Opened
from .cutting import Cutter
from .display import Shown, counted
from .runs import NO_METHOD

Content = Literal["indices", "ids", "files", "subset", "table", "dataset", "pictures"]


class Selection(Shown):
    """The kept rows. It can index an array, as in `x[selection]`.

    Only `reasons` and `export` need the dataset to be open still.
    """

    def __init__(
        self, opened: Opened, summary: Summary, run: dict[str, Any], result: Mapping[str, Any]
    ) -> None:
        self.indices: npt.NDArray[np.int64] = result["kept"].astype(np.int64)
        """Positions in what was opened, ascending."""
        self.weights: npt.NDArray[np.float32] | None = result.get("weights")
        """In step with `indices`, from a method that gives training weights."""
        self.tokens: int | None = result.get("tokens")
        self.boxes: int | None = result.get("boxes")
        """For object detection, how many boxes the kept pictures have."""
        self.explanation = opened.worded(result.get("explanation"))
        self.signal_source = opened.worded(result.get("signalSource"))
        """The model whose signals the method used, if it used any."""
        self.run = run
        """The request, as `Dataset.call` takes it."""
        self.warnings = opened.warn(*result["funnel"]["steps"], _unchecked(result), result)
        self._opened, self._summary, self._result = opened, summary, result
        corrected = with_corrections(summary, result["funnel"]["steps"])
        self._cutter = Cutter(opened, corrected, self.indices.copy())

    def __len__(self) -> int:
        return len(self.indices)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.indices, dtype)

    def __iter__(self) -> Any:
        return iter(self.indices.tolist())

    def __getitem__(self, at: Any) -> Any:
        return self.indices[at]

    @property
    def mask(self) -> npt.NDArray[np.bool_]:
        """For each row, whether it is kept."""
        mask = np.zeros(self._opened.source.rows, dtype=bool)
        mask[self.indices] = True
        return mask

    @property
    def dropped(self) -> npt.NDArray[np.int64]:
        """The training rows that are not kept."""
        is_dropped, training = ~self.mask, self._summary["training"]
        if training is not None:
            is_dropped &= np.frombuffer(training, dtype=bool)[: len(is_dropped)]
        return np.flatnonzero(is_dropped)

    @cached_property
    def labels(self) -> Array | None:
        """In step with `indices`, with the corrections of edits and steps. None without labels."""
        return self._cutter.labels() if has_labels(self._summary) else None

    @property
    def corrected(self) -> npt.NDArray[np.int64]:
        """The kept rows whose label is not the one that they came with."""
        return self.indices[self._cutter.is_corrected]

    @property
    def funnel(self) -> pd.DataFrame:
        """How many rows each step drops, corrects and leaves."""
        funnel, method = self._result["funnel"], self.run["method"]
        lines, left = [("Source", 0, 0, funnel["source"])], funnel["source"]
        for title, count in (("Unusable", funnel["unusable"]), ("Your edits", funnel["discarded"])):
            left -= count
            lines += [(title, count, 0, left)] if count else []
        for step in funnel["steps"]:
            title = (
                f"{self._opened.worded(step['title'])}{' (not checked)' * ('unchecked' in step)}"
            )
            lines.append((title, len(step["dropped"]), len(step["corrected"]), step["left"]))
        if method != NO_METHOD or funnel["left"] != len(self):
            title = "Pins and limits" if method == NO_METHOD else f"Select: {method}"
            lines.append((title, funnel["left"] - len(self), 0, len(self)))
        return pd.DataFrame(lines, columns=["step", "dropped", "corrected", "left"])

    def reasons(self, rows: Rows = None) -> pd.DataFrame:
        """Why each of the rows is dropped or corrected. Without `rows`, all such rows."""
        then, now = self._summary["edits"], self._opened.summary()["edits"]
        if any(then[key] != now[key] for key in ("key", "keptKey")):
            raise UsageError("The data has been edited since this selection. Select again.")
        if rows is None:
            steps = self._result["funnel"]["steps"]
            rows = np.unique(np.concatenate([self.dropped, *(each["corrected"] for each in steps)]))
        asked = self._opened.rows(rows)
        found = self._opened.link.call("reasons", {"run": self.run, "rows": asked})
        kinds = dict(enumerate(step["kind"] for step in self.run.get("steps", [])))
        texts = {
            text: self._opened.worded(text) for text in {each["text"] for each in found if each}
        }
        columns = {
            "kept": self.mask[asked],
            "step": [each and kinds.get(each.get("step")) for each in found],
            "reason": [each and texts[each["text"]] for each in found],
        }
        return self._opened.source.of_rows(asked, columns)

    def take(self, data: Any = None, *, label: str | None = None) -> Any:
        """Cuts the kept rows from what was opened, or from anything else with the same rows.

        A frame or a `datasets.Dataset` gets the corrected labels in its label column, which
        `label` names where it cannot be known.
        """
        return self._cutter.take(data, label)

    def subset(self, dataset: Any, *, label: int | str | None = None) -> Any:
        """A `torch.utils.data.Subset` of a dataset with the same rows, with corrected labels.

        `label` is the position or key of the label in an item, where that cannot be guessed.
        """
        return self._cutter.subset(dataset, label)

    def export(
        self,
        path: AnyPath,
        content: Content | None = None,
        *,
        dropped: bool = False,
        recipe: AnyPath | None = None,
    ) -> None:
        """Writes a file as `winnow select -o` does. The extension gives the format."""
        output = {"path": path_of(path), **({"content": content} if content else {})}
        output["task"] = self._summary["task"]
        self._opened.export(
            "export",
            path,
            **self._opened.link.call("parse", {"output": output})["choice"],
            run=self.run,
            result=self._result["id"],
            side="dropped" if dropped else "kept",
            recipe=recipe and path_of(recipe),
        )

    def _lines(self) -> list[str | None]:
        size = f"{len(self):,} of {counted(self._summary['splits']['train'], 'row')}"
        tokens = "" if self.tokens is None else f", {counted(self.tokens, 'token')}"
        boxes = "" if self.boxes is None else f", {self.boxes:,} box{'es' * (self.boxes != 1)}"
        method = "" if self.run["method"] == NO_METHOD else f", by {self.run['method']}"
        source = self.signal_source and f"Its signals are from {self.signal_source}."
        return [f"Selection of {size}{tokens}{boxes}{method}.", self.explanation, source]

    def _table(self) -> pd.DataFrame | None:
        return self.funnel if self._result["funnel"]["steps"] else None


def _unchecked(result: Mapping[str, Any]) -> dict[str, list[str]]:
    steps = [step for step in result["funnel"]["steps"] if "unchecked" in step]
    return {"warnings": [f"{step['title']} checked nothing. {step['unchecked']}" for step in steps]}
