"""Rows as protocol/dataset/row-set.ts writes them: a bit a row, in zlib and then base64."""

import base64
import zlib

import numpy as np
import numpy.typing as npt

from .._sources.arrays import Array
from .base import Opened


def packed(rows: Array, row_count: int) -> str:
    mask = np.zeros(row_count, dtype=bool)
    mask[rows] = True
    return base64.b64encode(zlib.compress(np.packbits(mask, bitorder="little").tobytes())).decode()


def unpacked(text: str) -> npt.NDArray[np.int64]:
    bits = np.frombuffer(zlib.decompress(base64.b64decode(text)), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(bits, bitorder="little"))


def lassoed(opened: Opened) -> npt.NDArray[np.int64]:
    """The rows that a window has reported, if it shows this dataset and this view of it."""
    link = opened.link
    link.follow()
    report = link.ask("GET", "client/lasso")
    if report is None or report["dataset"] != link.id_of(opened.of_objects):
        return np.array([], dtype=np.int64)
    return unpacked(report["rows"])
