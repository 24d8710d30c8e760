"""Cuts a selection's rows from the user's own objects, and writes its corrections into them."""

from typing import Any

import numpy as np

from .._sources.arrays import Array, are_equal, is_a
from .._sources.hugging_face import splits_of
from .._sources.objects import cut, length_of, table_of
from .._sources.set_labels import SetLabels
from .._sources.source import Summary, label_columns, labels_in, labels_of
from .._sources.tables import Table
from ..errors import InputError, UsageError
from .base import Opened
from .display import counted
from .subset import USUAL_KEYS, relabelled


class Cutter:
    """`summary` has the labels with all corrections."""

    def __init__(self, opened: Opened, summary: Summary, rows: Array) -> None:
        self._opened, self._summary, self._rows = opened, summary, rows
        labels = labels_of(summary)
        self.is_corrected: Array = labels.current[rows] != labels.source[rows]
        # A new label widens multi-hot rows, whichever of them are kept.
        self._has_new = isinstance(labels, SetLabels) and len(labels.columns) > labels.source_count

    def labels(self) -> Array:
        return self._opened.source.labels(self._summary).at(self._rows)

    def take(self, data: Any, label: str | None) -> Any:
        data = self._opened.source.data if data is None else data
        if data is None:
            raise UsageError("This data is files. Give take() the object to cut, or use export().")
        data = self._with_all_rows(data)
        kept, whole = cut(data, self._rows), table_of(data)
        if label is not None and not (whole and str(label) in whole.names):
            raise InputError(f"There is no column {label!r} for the corrected labels.")
        if not whole or not (self.is_corrected.any() or self._has_new):
            return kept
        names = self._label_columns(whole) if label is None else [str(label)]
        if not names:
            if data is not self._opened.source.data:
                note = "No column is known to hold the labels, so none is corrected. Give label=."
                self._opened.link.wording.warn([note])
            return kept
        labels, kind = labels_in(self._summary, whole, names), type(whole)
        values = labels.at(self._rows)
        if len(names) == 1 or not isinstance(labels, SetLabels):
            return kind(kept).with_column(names[0], values, labels.classes)
        for added in labels.columns[len(names) :]:
            names.append(f"winnow_{added}" if added in whole.names else added)
            kept = kind(kept).with_copy(names[0], names[-1])
        for name, column in zip(names, values.T, strict=True):
            kept = kind(kept).with_column(name, column, None)
        return kept

    def subset(self, dataset: Any, label: int | str | None) -> Any:
        from torch.utils.data import Subset

        dataset, changed = self._with_all_rows(dataset), self.is_corrected
        if changed.any():
            labels, rows = self._opened.source.labels(self._summary), self._rows[changed].tolist()
            dataset = relabelled(dataset, labels, rows, self._summary["label"], label)
        return Subset(dataset, self._rows.tolist())

    def _label_columns(self, table: Table) -> list[str]:
        """Labels that were given apart may have come from one of this table's columns."""
        names = label_columns(self._summary)
        given = self._opened.source.given_labels.get(self._summary["label"])
        if given is None or table_of(given):
            return names if set(names) <= set(table.names) else []
        usual = (each for each in table.names if each.lower() in USUAL_KEYS)
        return [each for each in usual if are_equal(table.column(each), given)][:1]

    def _with_all_rows(self, data: Any) -> Any:
        data = splits_of(data)[0]["train"] if is_a(data, "datasets", "DatasetDict") else data
        rows, count = self._opened.source.rows, length_of(data)
        # Files may hold their own test split, after the training rows.
        training = np.frombuffer(self._summary["training"] or b"", dtype=bool)
        if count == rows or (count == training.sum() and training[:count].all() and count > 0):
            return data
        raise InputError(f"This has {counted(count, 'row')}, but the selection is from {rows:,}.")
