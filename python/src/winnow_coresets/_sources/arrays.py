"""Arrays and tensors as numpy arrays, and sequences of cells as Arrow arrays."""

import io
import math
import sys
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from ..errors import InputError

Array = npt.NDArray[Any]


def is_a(value: object, module: str, *names: str) -> bool:
    """An `isinstance` that imports nothing, since a library that is not loaded made no value."""
    library = sys.modules.get(module)
    return any(isinstance(value, getattr(library, name, ())) for name in names)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def cells_of(values: Any) -> Array:
    """One object for each item, even where the items are sequences."""
    return np.fromiter(values, dtype=object, count=len(values))


def array_of(values: Any) -> Array:
    """It may share the memory of `values`. Items of several shapes or types stay objects."""
    if is_a(values, "torch", "Tensor"):
        tensor = values.detach().cpu()
        tensor = tensor.dequantize() if tensor.is_quantized else tensor.to_dense()
        # numpy has neither bfloat16 nor floats of 8 bits.
        is_narrow = tensor.is_floating_point() and tensor.element_size() < 4
        return np.asarray((tensor.float() if is_narrow else tensor).resolve_neg().numpy())
    if is_sparse(values):
        return np.asarray(values.toarray())
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), _gap_for(values), values.data)
    if isinstance(values, (pa.Array, pa.ChunkedArray)) or is_a(values, "polars", "Series"):
        return _from_arrow(values.to_arrow() if hasattr(values, "to_arrow") else values)
    if is_a(values, "pandas", "Series", "Index", "Categorical") and values.isna().any():
        # A gap must not turn whole numbers into floats.
        if not isinstance(values.dtype, np.dtype):
            cells = np.array(values.astype(object))
            cells[np.asarray(values.isna())] = None
            return cells
    if hasattr(values, "__array__") or np.isscalar(values):
        return np.asarray(values)
    return _from_items(list(values))


def _gap_for(values: Array) -> Any:
    return math.nan if values.dtype.kind in "biuf" else None


def _from_arrow(column: Any) -> Array:
    if pa.types.is_primitive(column.type) and column.null_count == 0:
        return np.asarray(column)
    return _from_items(column.to_pylist())


def _from_items(items: list[Any]) -> Array:
    kinds = set(map(type, items))
    if kinds <= {int, float, bool} or all(issubclass(kind, np.number) for kind in kinds):
        return np.array(items)
    if all(kind in (list, tuple) or hasattr(kind, "__array__") for kind in kinds):
        rows = [array_of(item) for item in items]
        if len({row.shape for row in rows}) == 1 and rows[0].dtype.kind in "biuf":
            return np.stack(rows)
    return cells_of(items)


def _storable(cell: Any) -> Any:
    if is_a(cell, "PIL.Image", "Image"):
        content = io.BytesIO()
        picture = cell if cell.mode in ("L", "RGB", "RGBA") else cell.convert("RGB")
        picture.save(content, "PNG", compress_level=1)
        return content.getvalue()
    if is_a(cell, "torch", "Tensor"):
        cell = array_of(cell)
    if isinstance(cell, np.ndarray) and cell.ndim != 1:
        return cell.tolist()
    return cell.__fspath__() if hasattr(cell, "__fspath__") else cell


def arrow_of(cells: Any) -> Any:
    """Cells that have no type in common are stored as text."""
    failures = (pa.ArrowException, OverflowError, TypeError, ValueError)
    try:
        return pa.array(cells, from_pandas=True)
    except failures:
        stored = [_storable(cell) for cell in cells]
    try:
        return pa.array(stored, from_pandas=True)
    except failures:
        return pa.array([None if _is_gap(cell) else _text_of(cell) for cell in stored], pa.string())


def _is_gap(cell: object) -> bool:
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or cell is getattr(sys.modules.get("pandas"), "NA", None)


def _text_of(cell: object) -> str:
    """Half of a surrogate pair, which scraped text may hold, cannot be written as UTF-8."""
    return str(cell).encode(errors="replace").decode()


def are_equal(one: Array, other: Array) -> bool:
    """Whatever their dtypes, and with a gap equal to a gap."""
    if one.shape != other.shape:
        return False
    pairs = zip(one.ravel().tolist(), other.ravel().tolist(), strict=True)
    return all(_is_gap(b) if _is_gap(a) else not _is_gap(b) and a == b for a, b in pairs)


def is_reordered(index: Any, other: Any) -> bool:
    """Whether two pandas indexes have the same labels in another order."""
    return bool(len(index) == len(other) and not index.equals(other) and index.isin(other).all())


def rows_of(given: Any, count: int, argument: str) -> list[int]:
    """Positions among `count` rows, from a position, several, or a mask."""
    rows = np.atleast_1d(array_of(given))
    if rows.dtype == object:
        cells = rows.tolist()
        # As in a filter of pandas or Polars, a row whose condition is unknown is not picked.
        is_mask = all(isinstance(cell, (bool, np.bool_)) or _is_gap(cell) for cell in cells)
        is_mask = is_mask and len(cells) == count
        rows = _from_items([not _is_gap(c) and bool(c) for c in cells] if is_mask else cells)
    if rows.dtype == bool and rows.shape == (count,):
        return list(np.flatnonzero(rows).tolist())
    if rows.size > 0 and (rows.ndim != 1 or rows.dtype.kind not in "iu"):
        raise InputError(
            f"{argument} takes positions, or a mask with a value for each of the {count:,} rows, "
            f"not {rows.dtype} values of shape {rows.shape}."
        )
    outside = rows[(rows < 0) | (rows >= count)]
    if outside.size > 0:
        raise InputError(
            f"{argument}: there is no row {outside[0]}. Rows are positions from 0 to {count - 1}."
        )
    return list(rows.ravel().tolist())
