"""Writes objects to the server's temporary folder, as `.npy`, sparse `.npz` or Arrow."""

import hashlib
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from .._link.link import Link
from ..errors import InputError
from .arrays import Array, array_of, arrow_of, is_sparse
from .objects import is_path, length_of, path_of, settled, table_of

_BATCH_ROWS = 65_536


def _write_arrow(path: Path, parts: Iterable[Any]) -> None:
    writer = None
    with pa.OSFile(str(path), "wb") as file:
        for part in parts:
            writer = writer or pa.ipc.new_stream(file, part.schema)
            writer.write_table(part, _BATCH_ROWS)
        if writer:
            writer.close()


def _table_of_cells(cells: Array, name: str) -> Any:
    """Records become columns, and anything else one column of that name."""
    if cells.dtype.names:
        return pa.table({field: arrow_of(cells[field]) for field in cells.dtype.names})
    if cells.ndim > 1:
        columns = cells.reshape(len(cells), -1).T
        return pa.table({f"column {at}": arrow_of(each) for at, each in enumerate(columns)})
    if all(isinstance(cell, dict) for cell in cells):
        keys = dict.fromkeys(key for cell in cells for key in cell)
        return pa.table({str(key): arrow_of([cell.get(key) for cell in cells]) for key in keys})
    column = arrow_of(cells.tolist() if cells.dtype.kind in "TU" else cells)
    is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
    return pa.table({name or ("text" if is_text else "data"): column})


def _write(stem: Path, value: Any, column: str) -> Path:
    if is_sparse(value):
        import scipy.sparse

        scipy.sparse.save_npz(stem.with_suffix(".npz"), value.tocsr(), compressed=False)
        return stem.with_suffix(".npz")
    if table := table_of(value):
        _write_arrow(stem.with_suffix(".arrow"), table.parts())
        return stem.with_suffix(".arrow")
    array = array_of(value)
    if array.dtype.name.startswith(("bfloat", "float8")):
        array = array.astype(np.float32)
    if array.dtype.kind == "c":
        raise InputError(f"{stem.name} holds complex numbers. Give their sizes, or their parts.")
    if array.dtype.kind == "f" and array.dtype.itemsize > 8:
        array = array.astype(np.float64)
    if array.dtype.kind in "biuf" and not (column and array.ndim == 1):
        np.save(stem.with_suffix(".npy"), array, allow_pickle=False)
        return stem.with_suffix(".npy")
    if array.dtype.kind in "biuf":
        array = array.astype(array.dtype.newbyteorder("="), copy=False)
    _write_arrow(stem.with_suffix(".arrow"), [_table_of_cells(array, column)])
    return stem.with_suffix(".arrow")


def stage(
    link: Link, value: Any, argument: str, column: str = "", folder: Path | None = None
) -> str:
    """The path of a file with the object's rows. `column` names a lone column of cells."""
    if length_of(value) == 0:
        raise InputError(f"{argument} holds no rows.")
    try:
        file = _write((folder or link.folder) / argument, value, column)
    except OSError as error:
        raise InputError(
            f"{argument} could not be handed to the engine through {link.folder}: "
            f"{error.strerror or error}. Set TMPDIR to a folder with more room."
        ) from error
    link.wording.name(file, argument)
    return str(file)


def file_for(link: Link, given: Any, argument: str) -> str:
    """A path as it is. An object is stored under its hash, so the engine's caches know it again."""
    if is_path(given):
        return path_of(given)
    link.follow()
    with tempfile.TemporaryDirectory(dir=link.folder) as draft:
        file = Path(stage(link, settled(given, argument), argument, folder=Path(draft)))
        digest = hashlib.sha256()
        with file.open("rb") as content:
            while chunk := content.read(1 << 20):
                digest.update(chunk)
        kept = link.folder / digest.hexdigest()[:16] / file.name
        kept.parent.mkdir(exist_ok=True)
        if not kept.exists():
            file.rename(kept)
    link.wording.name(kept, argument)
    return str(kept)
