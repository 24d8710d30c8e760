"""Tells what the argument `labels` holds, where it is neither a file nor one column's name."""

from typing import Any

import numpy as np

from ..errors import InputError
from .arrays import Array, array_of, cells_of, is_a
from .objects import length_of, table_of
from .tables import Table


def names_columns(labels: Any, table: Table) -> bool:
    """Whether it lists columns of the table, rather than a label for each of its rows."""
    if not isinstance(labels, (list, tuple)) and not is_a(labels, "pandas", "Index"):
        return False
    is_short = 0 < len(labels) <= len(table.names) and len(labels) != length_of(table.held)
    return (
        is_short
        and all(isinstance(name, (str, int)) for name in labels)
        and any(str(name) in table.names for name in labels)
    )


def _flags(table: Table, argument: str) -> Array | None:
    """The columns as 0 and 1, with NaN for a gap. None where they hold words."""
    try:
        flags = np.column_stack([table.column(name).astype(float) for name in table.names])
    except (TypeError, ValueError):
        return None
    odd = np.flatnonzero((~np.isnan(flags) & ~np.isin(flags, (-1, 0, 1))).any(axis=0))
    if odd.size > 0:
        raise InputError(
            f"{argument} has {len(table.names)} columns, so each must say with 0 or 1 whether a "
            f"label applies, and {table.names[odd[0]]!r} does not. For one class or number a row, "
            "give one column."
        )
    return flags


def label_values_of(labels: Any, argument: str, task: str | None) -> Any:
    """An array with a label for each row. A table stays one where its columns name the labels."""
    table = table_of(labels)
    if table and len(table.names) > 1:
        flags = _flags(table, argument)
        # One-hot columns, as from get_dummies, are classes by their positions.
        has_several = flags is not None and ((flags == 1).sum(axis=1) > 1).any()
        if task == "multi-label" or (task is None and has_several):
            return labels
    values = table.column(table.names[0]) if table and len(table.names) == 1 else array_of(labels)
    if values.shape[1:] != (1,):
        return np.array(values)
    return cells_of(values.tolist()) if task == "multi-label" else np.array(values[:, 0])


def named_columns(labels: Any, values: Any) -> dict[str, Array]:
    """The columns that a series or a frame of labels may have been cut from, by their names."""
    if table := table_of(labels):
        is_whole = len(table.names) == 1 or table_of(values)
        return {name: table.column(name) for name in table.names} if is_whole else {}
    return {str(labels.name): values} if hasattr(labels, "name") else {}
