"""Tells what kind of object the user has given, and cuts rows from it."""

import os
from typing import Any

import numpy as np
import pyarrow as pa

from ..errors import InputError
from .arrays import Array, array_of, is_a, is_sparse
from .hugging_face import HuggingFaceTable
from .tables import ArrowTable, PandasTable, PolarsTable, Table


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_of(given: Any) -> str:
    """Absolute, since the working folder may change while the engine's does not."""
    path = os.path.expanduser(os.fsdecode(given))
    return os.path.abspath(path) + (os.sep if path.endswith(("/", os.sep)) else "")


def paths_of(given: object) -> list[str] | None:
    """None for anything but a path or a list of `Path`s. A list of strings is texts."""
    if is_path(given):
        return [path_of(given)]
    if isinstance(given, (list, tuple)) and given:
        if all(isinstance(each, os.PathLike) for each in given):
            return [path_of(each) for each in given]
    return None


def path_or_name(given: Any) -> str | None:
    """For an encoder or a tokenizer, which may be on the disk or on the Hub."""
    if given is None:
        return None
    return path_of(given) if os.path.exists(path_of(given)) else os.fspath(given)


def table_of(value: object) -> Table | None:
    if is_a(value, "pandas", "DataFrame"):
        return PandasTable(value)
    if is_a(value, "polars", "DataFrame"):
        return PolarsTable(value)
    if is_a(value, "datasets", "Dataset"):
        return HuggingFaceTable(value)
    return ArrowTable(value) if isinstance(value, pa.Table) else None


def settled(value: Any, argument: str) -> Any:
    """The object as it is now, so that sorting the user's own in place cannot move its rows."""
    if is_a(value, "polars", "LazyFrame"):
        return value.collect()
    if is_a(value, "pandas", "DataFrame", "Series"):
        return value.copy(deep=False)
    if isinstance(value, list):
        return list(value)
    is_rows = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    is_loader = is_a(value, "torch.utils.data", "Dataset", "DataLoader") and not table_of(value)
    if is_sparse(value) or (is_rows and not is_loader and not isinstance(value, (dict, bytes))):
        if getattr(value, "ndim", 1) > 0:
            return value
    advice = (
        "Open its embeddings, pictures or texts, and cut it with selection.subset(dataset)."
        if is_loader
        else "Give a path, an array, a tensor, a list, a frame or a datasets.Dataset."
    )
    if is_a(value, "torchvision.datasets", "ImageFolder"):
        advice = "Open its `root`, and cut it with selection.subset(dataset)."
    kind = type(value).__name__
    article = "an" if kind[0] in "AEIOaeio" else "a"
    raise InputError(f"{argument} cannot be {article} {kind}. {advice}")


def length_of(value: Any) -> int:
    return int(value.shape[0]) if is_sparse(value) else len(value)


def cut(value: Any, rows: Array) -> Any:
    """Those rows of any object that can be opened, as an object of the same kind."""
    if table := table_of(value):
        return table.take(rows)
    if is_sparse(value):
        return value.tocsr()[rows].asformat(value.format)
    if is_a(value, "pandas", "Series", "Index") or isinstance(value, (pa.Array, pa.ChunkedArray)):
        return value.take(rows)
    if is_a(value, "torch", "Tensor"):
        import torch

        return value.index_select(0, torch.tensor(rows, device=value.device))
    if isinstance(value, np.ndarray) or is_a(value, "polars", "Series"):
        return value[rows]
    if hasattr(value, "__array__"):
        return array_of(value)[rows]
    items = [value[row] for row in rows.tolist()]
    return tuple(items) if isinstance(value, tuple) else items
