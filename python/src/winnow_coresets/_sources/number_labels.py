"""Between a regression's numbers and the user's own values."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ..errors import InputError
from .arrays import Array, array_of, is_a
from .label_codes import NumberCodes


def _like(number: float, example: Any) -> Any:
    whole = int(number) if number.is_integer() else number
    if isinstance(example, (str, Decimal)):
        return type(example)(str(whole))
    if isinstance(example, (list, np.ndarray)):
        return [number]
    return whole if isinstance(example, (int, np.integer)) else number


class NumberLabels(NumberCodes):
    """`values` is None where the engine has read the labels from a file."""

    classes: list[str] | None = None

    def __init__(self, summary: Mapping[str, Any], values: Array | None) -> None:
        super().__init__(summary)
        self._values = values

    def values_of(self, codes: Array) -> Array:
        """NaN for no label."""
        return np.where(codes < 0, np.nan, self.numbers[codes])

    def at(self, rows: Array, codes: Array | None = None) -> Array:
        """In the user's dtype, unless that is of integers and cannot hold the new numbers."""
        codes = self.current[rows] if codes is None else codes
        if self._values is None:
            return self.values_of(codes)
        values: Array = self._values[rows]
        changed = np.flatnonzero(codes != self.source[rows])
        numbers = self.values_of(codes[changed])
        if values.dtype.kind not in "biuf":
            known = np.flatnonzero(self.source[: len(self._values)] >= 0)
            example = self._values[known[0]] if len(known) > 0 else None
            values = values.astype(object) if len(changed) > 0 else values
            for at, number in zip(changed, numbers.tolist(), strict=True):
                values[at] = _like(number, example)
            return values
        with np.errstate(invalid="ignore", over="ignore"):
            typed = numbers.astype(values.dtype)
        fits = np.isfinite(typed) if values.dtype.kind == "f" else typed == numbers
        values = values if fits.all() else values.astype(float)
        values[changed] = numbers.reshape(-1, *values.shape[1:])
        return values

    def names_of(self, given: Any, count: int) -> list[str]:
        """The label of each of `count` rows as an edit spells it, from one number or one each."""
        is_one = np.ndim(given) == 0
        numbers = array_of([given] if is_one and not is_a(given, "torch", "Tensor") else given)
        if numbers.size != count and not is_one:
            raise InputError(f"There are {count:,} rows, but {numbers.size:,} numbers.")
        return [_spelled(number) for number in numbers.ravel()] * (count if is_one else 1)

    def item_labels(self, label_at: Callable[[int], Any], count: int, rows: list[int]) -> list[Any]:
        """The rows' numbers, like those that a PyTorch dataset's items have."""
        return [self._item_label(label_at(row), row) for row in rows]

    def _item_label(self, item: Any, row: int) -> Any:
        own, before = array_of(item), self.values_of(self.source[[row]])[0]
        is_own = own.size == 1 and own.dtype.kind in "iuf"
        if not is_own or not (np.isnan(before) or np.isclose(own.item(), before, 1e-3, 0)):
            raise InputError(
                f"The dataset has {item!r} for row {row}, where the label was {before:g}, so it is "
                "not clear how to write the corrected one. Build the subset from "
                "selection.indices and selection.labels."
            )
        number = float(self.numbers[self.current[row]])
        if own.dtype.kind != "f" and not number.is_integer():
            raise InputError(
                f"Row {row} is corrected to {number}, but the dataset's labels are integers. "
                "Make them floats."
            )
        if is_a(item, "torch", "Tensor"):
            return item.new_full(item.shape, number)
        return np.full_like(item, number) if isinstance(item, np.ndarray) else type(item)(number)


def _spelled(value: Any) -> str:
    try:
        # A float32's own digits: 0.1, not 0.10000000149.
        number = float(str(value))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{value} is not a number. To take an edit back, use restore(rows).")
    return repr(number)
