"""Finding bad rows, and editing them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._sources.arrays import Array
from .._sources.source import AnyLabels, column_of, has_labels
from .arguments import AnyPath, Rows
from .base import Opened, Part
from .runs import benchmark_files, signal_file

# As protocol/dataset/edits.ts numbers them.
STATES = np.array(["untouched", "kept", "relabelled", "dropped"])


class Pins(NamedTuple):
    """The rows that every selection keeps, and those that it drops."""

    pinned_in: npt.NDArray[np.int64]
    pinned_out: npt.NDArray[np.int64]


class Reviewing(Part):
    def audit(
        self,
        *,
        threshold: float | None = None,
        dynamics: Any = None,
        probabilities: Any = None,
        against: Any = None,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Likely wrong labels, duplicates, outliers, leaks and bad pictures: a line a finding.

        `attrs` has the label check's `evidence` and `noise_rate`. Where `evidence` is `"none"`,
        the labels could not be checked.
        """
        opened, summary = self._opened, self._opened.summary()
        request = {
            "threshold": threshold,
            "dynamics": signal_file(opened, summary, "dynamics", dynamics),
            "probabilities": signal_file(opened, summary, "probabilities", probabilities),
            "against": benchmark_files(opened, against),
            "seed": seed,
        }
        audit = opened.call("audit", request)
        frame = _findings(opened, opened.source.labels(summary), opened.records(audit["id"]))
        unchecked = [
            each["unchecked"] for each in audit.get("benchmarks", []) if "unchecked" in each
        ]
        frame.attrs = {
            "id": audit["id"],
            "evidence": audit["labels"]["evidence"],
            "noise_rate": audit["labels"]["noiseRate"],
            "signal_source": opened.worded(audit.get("signalSource")),
            "warnings": opened.warn(audit["labels"], audit, {"warnings": unchecked}),
        }
        return frame

    @property
    def labels(self) -> Array | None:
        """Each row's label with all edits so far, in your own values. None without labels."""
        summary, source = self._opened.summary(), self._opened.source
        return source.labels(summary).at(np.arange(source.rows)) if has_labels(summary) else None

    @property
    def edits(self) -> pd.DataFrame:
        """The rows that have been relabelled, dropped or marked as kept, here or in the window."""
        source = self._opened.source
        labels, states = _edit_states(self._opened)
        rows = np.flatnonzero(states[: source.rows])
        columns = {
            "state": STATES[states[rows]],
            "label": column_of(labels.at(rows)),
            "original_label": column_of(labels.at(rows, labels.source[rows])),
        }
        return source.of_rows(rows, columns)

    @property
    def held_out_edits(self) -> pd.DataFrame:
        """The edits to splits that came apart from the data. `row` is a position in `split`."""
        source = self._opened.source
        labels, states = _edit_states(self._opened)
        rows = source.rows + np.flatnonzero(states[source.rows :])
        frame = pd.DataFrame(map(source.located, rows.tolist()), columns=["split", "row"])
        return frame.astype({"row": np.int64}).assign(
            state=STATES[states[rows]],
            label=column_of(labels.values_of(labels.current[rows])),
            original_label=column_of(labels.values_of(labels.source[rows])),
        )

    @property
    def pins(self) -> Pins:
        """The project's pins, made here or in the window."""
        pins = self._opened.summary()["edits"]["pins"]
        return Pins(*(np.array(pins[side], dtype=np.int64) for side in ("in", "out")))

    def relabel(self, rows: Rows, labels: Any) -> None:
        """Gives the rows one label, or one each. The data that was opened never changes.

        Where a row can have several labels, a list of them is one set for all the rows, and a list
        of lists is a set for each.
        """
        positions = self._opened.rows(rows)
        known = self._opened.source.labels(self._opened.summary())
        groups: dict[str, list[int]] = {}
        for row, name in dict(
            zip(positions, known.names_of(labels, len(positions)), strict=True)
        ).items():
            groups.setdefault(name, []).append(row)
        relabel = [
            {"rows": own, "label": name, "origin": "curator"} for name, own in groups.items()
        ]
        self._edit("relabel", relabel)

    def drop(self, rows: Rows) -> None:
        """Leaves the rows out of all later work. No row's position changes."""
        self._edit("drop", self._opened.rows(rows))

    def keep(self, rows: Rows) -> None:
        """Marks the rows as looked at and right, so that audits and steps spare them."""
        self._edit("keep", self._opened.rows(rows))

    def restore(self, rows: Rows) -> None:
        """Gives the rows back the label that they came with, and takes back a drop."""
        self._edit("restore", self._opened.rows(rows))

    def pin_in(self, rows: Rows) -> None:
        """Makes every selection keep the rows. They count in its budget."""
        self._edit("pinIn", self._opened.rows(rows))

    def pin_out(self, rows: Rows) -> None:
        """Makes every selection drop the rows."""
        self._edit("pinOut", self._opened.rows(rows))

    def unpin(self, rows: Rows) -> None:
        self._edit("unpin", self._opened.rows(rows))

    def undo(self) -> None:
        """Takes back the last edit, whether it was made here or in the window."""
        self._opened.call("edit", {"step": "undo"})

    def redo(self) -> None:
        self._opened.call("edit", {"step": "redo"})

    def export_labels(self, path: AnyPath) -> None:
        """Writes every row's label and state, as `winnow labels` does: .csv, .jsonl or .parquet."""
        self._opened.export("exportLabels", path)

    def _edit(self, part: str, content: list[Any]) -> None:
        if content:
            self._opened.call("edit", {"step": {"edit": {part: content}}})


def _edit_states(opened: Opened) -> tuple[AnyLabels, Array]:
    """The labels, and each of the engine's rows' place in `STATES`."""
    summary = opened.summary()
    labels = opened.source.labels(summary)
    states = np.frombuffer(summary["edits"]["states"], dtype=np.uint8)
    # The rows of a renamed class have another label, though nobody has touched them.
    return labels, np.where((labels.current != labels.source) & (states == 0), 2, states)


def _findings(opened: Opened, labels: AnyLabels, records: list[dict[str, Any]]) -> pd.DataFrame:
    rows = np.array([record["index"] for record in records], dtype=np.int64)
    suggested = labels.codes_of(
        [record["suggestion"] if record["issue"] == "label" else None for record in records]
    )

    def field(name: str, dtype: str) -> Any:
        return pd.array([record.get(name) for record in records], dtype=dtype)

    columns = {
        "issue": field("issue", "object"),
        "score": field("score", "float64"),
        "label": column_of(labels.at(rows)),
        "suggestion": column_of(labels.values_of(suggested)),
        "probability": field("probability", "float64"),
        "other": pd.array([_other(opened, record) for record in records], dtype="Int64"),
        "detail": column_of([_detail(opened, record) for record in records]),
    }
    return opened.source.of_rows(rows, columns)


def _other(opened: Opened, record: Mapping[str, Any]) -> int | None:
    """The copy to keep, or the held-out row or benchmark item that has leaked."""
    other = record.get("item", record["suggestion"])
    if record["issue"] == "label" or not isinstance(other, int):
        return None
    return other if "item" in record else opened.source.located(other)[1]


def _detail(opened: Opened, record: Mapping[str, Any]) -> str | None:
    if record["issue"] == "bad-picture":
        return str(record["suggestion"])
    if "exact" not in record:
        return opened.worded(record.get("reason"))
    words = [
        "exact copy" if record["exact"] else "near copy",
        f" in the {record['split']} split" if "split" in record else "",
        ", with another label" if record.get("conflict") else "",
    ]
    return "".join(words)
