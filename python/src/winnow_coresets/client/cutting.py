"""Cuts a selection's rows from the user's own objects, and writes its corrections into them."""

from typing import Any

import numpy as np

from .._sources.arrays import Array, are_equal, is_a
from .._sources.hugging_face import splits_of
from .._sources.labels import Labels
from .._sources.objects import cut, length_of, table_of
from .._sources.source import Summary
from .._sources.tables import Table
from ..errors import InputError, UsageError
from .base import Opened
from .display import counted
from .subset import USUAL_KEYS, relabelled


class Cutter:
    """`classes` is the class of each of `rows`, with all corrections."""

    def __init__(self, opened: Opened, summary: Summary, rows: Array, classes: Array) -> None:
        self._opened, self._summary, self._rows, self._classes = opened, summary, rows, classes
        self.is_corrected: Array = classes != summary["sourceLabels"][rows]

    def labels(self) -> Array:
        return self._opened.source.labels(self._summary).at(self._rows, self._classes)

    def take(self, data: Any, label: str | None) -> Any:
        data = self._opened.source.data if data is None else data
        if data is None:
            raise UsageError("This data is files. Give take() the object to cut, or use export().")
        data = self._with_all_rows(data)
        kept, whole = cut(data, self._rows), table_of(data)
        if label is not None and not (whole and str(label) in whole.names):
            raise InputError(f"There is no column {label!r} for the corrected labels.")
        if not whole or not self.is_corrected.any():
            return kept
        name = self._label_column(whole) if label is None else str(label)
        if name is None:
            if data is not self._opened.source.data:
                note = "No column is known to hold the labels, so none is corrected. Give label=."
                self._opened.link.wording.warn([note])
            return kept
        labels = Labels(self._summary, whole.column(name), whole.classes(name))
        values = labels.at(self._rows, self._classes)
        return type(whole)(kept).with_column(name, values, labels.classes)

    def subset(self, dataset: Any, label: int | str | None) -> Any:
        from torch.utils.data import Subset

        dataset, changed = self._with_all_rows(dataset), self.is_corrected
        if changed.any():
            pairs = zip(self._rows[changed].tolist(), self._classes[changed].tolist(), strict=True)
            labels = self._opened.source.labels(self._summary)
            dataset = relabelled(dataset, labels, dict(pairs), self._summary["label"], label)
        return Subset(dataset, self._rows.tolist())

    def _label_column(self, table: Table) -> str | None:
        """Labels that were given apart may have come from one of this table's columns."""
        name = self._summary["label"]
        given = self._opened.source.given_labels.get(name)
        if given is None:
            return name if name in table.names else None
        usual = (each for each in table.names if each.lower() in USUAL_KEYS)
        return next((each for each in usual if are_equal(table.column(each), given)), None)

    def _with_all_rows(self, data: Any) -> Any:
        data = splits_of(data)[0]["train"] if is_a(data, "datasets", "DatasetDict") else data
        rows, count = self._opened.source.rows, length_of(data)
        # Files may hold their own test split, after the training rows.
        training = np.frombuffer(self._summary["training"] or b"", dtype=bool)
        if count == rows or (count == training.sum() and training[:count].all() and count > 0):
            return data
        raise InputError(f"This has {counted(count, 'row')}, but the selection is from {rows:,}.")
