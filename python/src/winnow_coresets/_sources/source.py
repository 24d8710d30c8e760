"""What the user has opened, by which results are put in the user's own terms."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from .arrays import Array, is_a, is_reordered, rows_of
from .labels import Labels
from .number_labels import NumberLabels
from .objects import table_of
from .set_labels import SetLabels
from .tables import Table

Summary = Mapping[str, Any]
AnyLabels = Labels | NumberLabels | SetLabels


def has_labels(summary: Summary) -> bool:
    return bool(summary["classes"] or summary.get("values"))


def label_columns(summary: Summary) -> list[str]:
    """Several, where each label has a column of its own."""
    return list(summary["roles"].get("label") or [])


def labels_of(
    summary: Summary, values: Array | None = None, classes: list[str] | None = None
) -> AnyLabels:
    if not summary.get("values"):
        return Labels(summary, values, classes)
    if summary["task"] == "regression":
        return NumberLabels(summary, values)
    return SetLabels(summary, values, classes)


def labels_in(summary: Summary, table: Table, names: list[str]) -> AnyLabels:
    """With the values that these columns of the table have."""
    if len(names) > 1:
        return labels_of(summary, np.column_stack([table.column(name) for name in names]))
    return labels_of(summary, table.column(names[0]), table.classes(names[0]))


@dataclass
class Source:
    """The engine numbers the rows of `data` first, and then those of splits that came apart."""

    data: Any
    """None where it is files."""
    rows: int
    starts: dict[str, int]
    """The engine's number for the first row of each split that was given apart from `data`."""
    given_labels: dict[str, Array] = field(default_factory=dict)
    """Labels that were given apart from `data`, by the engine's name for their column."""

    def labels(self, summary: Summary) -> AnyLabels:
        given, names = self.given_labels.get(summary["label"]), label_columns(summary)
        table = table_of(self.data if given is None else given)
        if table and names and set(names) <= set(table.names):
            return labels_in(summary, table, names)
        return labels_of(summary, given)

    def positions(self, given: Any, argument: str) -> list[int]:
        """A pandas index, or a mask with one, names rows by the index of `data`, as in pandas."""
        if is_a(self.data, "pandas", "DataFrame", "Series"):
            is_mask = isinstance(given, pd.Series) and pd.api.types.is_bool_dtype(given)
            if is_mask and is_reordered(self.data.index, given.index):
                given = given.index[given.fillna(False)]
            if isinstance(given, pd.Index) and self.index is not None:
                if not (self.index.is_unique and given.isin(self.index).all()):
                    raise InputError(
                        f"{argument} is an index whose labels do not each name one row of the "
                        "data. Give positions or a mask."
                    )
                given = self.index.get_indexer(given)
        return rows_of(given, self.rows, argument)

    def located(self, row: int) -> tuple[str, int]:
        """The split that has the engine's row, and its position there."""
        later = [(split, start) for split, start in self.starts.items() if start <= row]
        split, start = later[-1] if later else ("train", 0)
        return split, row - start

    def by_row(self, columns: Mapping[str, Array]) -> pd.DataFrame:
        """A line for each row of `data`, under its own index if it has one."""
        own = {name: values[: self.rows] for name, values in columns.items()}
        return pd.DataFrame(
            own, index=pd.RangeIndex(self.rows) if self.index is None else self.index
        )

    def of_rows(self, rows: Any, columns: Mapping[str, Any]) -> pd.DataFrame:
        """A line for each of the rows. `index_label` is there if `data` has an index of its own."""
        positions = np.asarray(rows, dtype=np.int64)
        frame = pd.DataFrame({"row": positions, **columns})
        if self.index is not None:
            frame.insert(1, "index_label", self.index.to_flat_index().take(positions))
        return frame

    @property
    def index(self) -> Any:
        if not is_a(self.data, "pandas", "DataFrame", "Series"):
            return None
        return None if self.data.index.equals(pd.RangeIndex(self.rows)) else self.data.index


def column_of(values: Any) -> pd.Series:
    """Keeps whole numbers whole beside gaps, and one-hot rows in one cell."""
    is_plain = isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "biuf"
    return pd.Series(values) if is_plain else pd.Series(list(values), dtype=object)
