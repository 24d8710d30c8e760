"""The kinds of table that can be opened, behind one interface."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from .arrays import Array, array_of, arrow_of


class Table(ABC):
    """A frame or a dataset of the user's. Rows are positions, and columns are named by text."""

    def __init__(self, held: Any) -> None:
        self.held = held

    @property
    @abstractmethod
    def names(self) -> list[str]: ...

    @abstractmethod
    def parts(self) -> Iterator[Any]:
        """Arrow tables of one schema, which hold the rows in order."""

    @abstractmethod
    def column(self, name: str) -> Array: ...

    @abstractmethod
    def take(self, rows: Array) -> Any: ...

    @abstractmethod
    def with_column(self, name: str, values: Array, classes: list[str] | None) -> Any:
        """A copy with other values in that column, whose type stays if it can hold them."""

    @abstractmethod
    def with_copy(self, name: str, copy: str) -> Any:
        """A copy with that column once more at its end, under another name."""

    def classes(self, name: str) -> list[str] | None:
        """The names that the column's numbers stand for, if it says."""
        return None


class PandasTable(Table):
    @property
    def names(self) -> list[str]:
        return [str(name) for name in self.held.columns]

    def parts(self) -> Iterator[Any]:
        columns = (self.held.iloc[:, at] for at in range(self.held.shape[1]))
        dense = (each.sparse.to_dense() if hasattr(each, "sparse") else each for each in columns)
        yield pa.table([_plain(each) for each in dense], names=self.names)

    def column(self, name: str) -> Array:
        return array_of(self.held.iloc[:, self.names.index(name)])

    def take(self, rows: Array) -> Any:
        return self.held.take(rows)

    def with_column(self, name: str, values: Array, classes: list[str] | None) -> Any:
        import pandas as pd

        at, changed = self.names.index(name), self.held.copy(deep=False)
        dtype, column = self.held.dtypes.iloc[at], pd.Series(list(values), dtype=object)
        if isinstance(dtype, pd.CategoricalDtype):
            added = [each for each in column.dropna().unique() if each not in dtype.categories]
            dtype = pd.CategoricalDtype([*dtype.categories, *added], dtype.ordered)
        try:
            typed = column.astype(dtype)
            fits = (typed.dropna() == column.dropna()).all()
        except (TypeError, ValueError, OverflowError):
            fits = False
        if not fits:
            is_nullable = pd.api.types.is_numeric_dtype(dtype) and not isinstance(dtype, np.dtype)
            typed = column.convert_dtypes() if is_nullable else column.infer_objects()
        changed.isetitem(at, typed.set_axis(changed.index))
        return changed

    def with_copy(self, name: str, copy: str) -> Any:
        return self.held.assign(**{copy: self.held.iloc[:, self.names.index(name)].array})


def _plain(series: Any) -> Any:
    """The engine would read intervals and periods as the numbers that store them."""
    column = arrow_of(series)
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if getattr(kind, "extension_name", "").startswith("pandas."):
        return arrow_of(series.astype(object).map(str, na_action="ignore"))
    return column


class PolarsTable(Table):
    @property
    def names(self) -> list[str]:
        return list(self.held.columns)

    def parts(self) -> Iterator[Any]:
        columns = [
            arrow_of(each.to_list()) if str(each.dtype) == "Object" else each.to_arrow()
            for each in self.held.get_columns()
        ]
        yield pa.table(columns, names=self.names)

    def column(self, name: str) -> Array:
        return array_of(self.held[name])

    def take(self, rows: Array) -> Any:
        return self.held[rows]

    def with_column(self, name: str, values: Array, classes: list[str] | None) -> Any:
        import polars as pl

        dtype, column = self.held.schema[name], pl.Series(name, arrow_of(values))
        if isinstance(dtype, pl.Enum):
            dtype = pl.Enum([*dict.fromkeys([*dtype.categories, *column.drop_nulls()])])
        typed = column.cast(dtype, strict=False)
        return self.held.with_columns(typed if typed.to_list() == column.to_list() else column)

    def with_copy(self, name: str, copy: str) -> Any:
        return self.held.with_columns(self.held[name].alias(copy))


class ArrowTable(Table):
    @property
    def names(self) -> list[str]:
        return list(self.held.column_names)

    def parts(self) -> Iterator[Any]:
        # What pandas notes there would make the engine read an index that rows do not go by.
        yield self.held.replace_schema_metadata()

    def column(self, name: str) -> Array:
        return array_of(self.held[name])

    def take(self, rows: Array) -> Any:
        return self.held.take(np.asarray(rows))

    def with_column(self, name: str, values: Array, classes: list[str] | None) -> Any:
        at = self.names.index(name)
        return self.held.set_column(at, name, typed_like(self.held[name].type, values))

    def with_copy(self, name: str, copy: str) -> Any:
        return self.held.append_column(copy, self.held[name])


def typed_like(kind: Any, values: Array) -> Any:
    """An Arrow array of that type if it can hold the values, and otherwise of one that can."""
    column = arrow_of(values)
    try:
        return column.cast(kind)
    except pa.ArrowException:
        return column
