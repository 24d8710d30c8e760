"""Rows as protocol/dataset/row-set.ts writes them: a bit a row, in zlib and then base64."""

import base64
import zlib

import numpy as np
import numpy.typing as npt

from .._sources.arrays import Array


def packed(rows: Array, row_count: int) -> str:
    mask = np.zeros(row_count, dtype=bool)
    mask[rows] = True
    return base64.b64encode(zlib.compress(np.packbits(mask, bitorder="little").tobytes())).decode()


def unpacked(text: str) -> npt.NDArray[np.int64]:
    bits = np.frombuffer(zlib.decompress(base64.b64decode(text)), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(bits, bitorder="little"))
