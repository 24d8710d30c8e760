"""Between the engine's classes, which are names, and the user's own label values."""

import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..errors import InputError
from .arrays import Array, array_of, cells_of

UNLABELLED = -1
_WHOLE = re.compile(r"0|-?[1-9]\d{0,17}")


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


class Labels:
    """A dataset's labels at one moment.

    A class stands for the value that the user gave its first row, so nothing here depends on how
    the engine spells a value. `values` is None where the engine has read the labels from a file.
    `classes` is the names that the values are positions in, as with a `ClassLabel`.
    """

    def __init__(
        self, summary: Mapping[str, Any], values: Array | None, classes: list[str] | None
    ) -> None:
        self.names: list[str] = [each["name"] for each in summary["classes"]]
        self.current: Array = summary["labels"]
        self.source: Array = summary["sourceLabels"]
        self.classes = list(classes) if classes else None
        self.are_given = values is not None
        self._values = values
        self._are_whole = all(_WHOLE.fullmatch(name) for name in self.names)
        known: dict[int, Any] = {}
        if values is not None:
            codes, firsts = np.unique(self.source[: len(values)], return_index=True)
            known = {
                int(code): _plain(values[row]) for code, row in zip(codes, firsts, strict=True)
            }
            known.pop(UNLABELLED, None)
        self._example = next(iter(known.values()), None)
        self.of_class = cells_of(
            [known[at] if at in known else self._read(name) for at, name in enumerate(self.names)]
        )

    @property
    def _are_words(self) -> bool:
        return any(isinstance(each, str) for each in self.of_class[:1]) and not any(
            _WHOLE.fullmatch(name) for name in self.names
        )

    def _read(self, name: str) -> Any:
        """The value for a class that none of the user's rows had."""
        example = self._example
        if self.classes is not None:
            if name not in self.classes and self._are_whole and int(name) < len(self.classes):
                return int(name)
            if name not in self.classes:
                self.classes.append(name)
            return self.classes.index(name)
        if isinstance(example, np.ndarray) and name in map(str, range(len(example))):
            return (np.arange(len(example)) == int(name)).astype(example.dtype)
        if isinstance(example, bool):
            return {"true": True, "false": False}.get(name.lower(), name)
        if isinstance(example, Real) or (example is None and self._are_whole):
            if _WHOLE.fullmatch(name):
                return float(name) if isinstance(example, float) else int(name)
            if re.fullmatch(r"-?\d+\.\d+", name):
                return float(name)
        return name.encode() if isinstance(example, bytes) else name

    def codes_of(self, names: Sequence[Any]) -> Array:
        """The class of each name, and `UNLABELLED` for None."""
        codes = {name: at for at, name in enumerate(self.names)}
        return np.array([codes.get(name, UNLABELLED) for name in names], dtype=np.int64)

    def values_of(self, codes: Array) -> Array:
        """The value of each class, as an object, and None for no class."""
        values: Array = cells_of([*self.of_class, None])[codes]
        return values

    def at(self, rows: Array, codes: Array | None = None) -> Array:
        """Those rows' labels, now or as `codes` has them. An unchanged row keeps its own value."""
        codes = self.current[rows] if codes is None else codes
        if self._values is None:
            return array_of(self.values_of(codes).tolist())
        values: Array = self._values[rows]
        changed = codes != self.source[rows]
        if not changed.any():
            return values
        corrected = self.values_of(codes[changed]).tolist()
        if values.ndim == 1 or not all(isinstance(each, np.ndarray) for each in corrected):
            merged = cells_of([_plain(each) for each in values])
            merged[changed] = cells_of(corrected)
            return _like(merged, values.dtype)
        values[changed] = corrected
        return values

    def names_of(self, given: Any, count: int) -> list[str]:
        """The class for each of `count` rows, from one label or one for each. It may be new."""
        is_listed = isinstance(given, (list, tuple)) or np.ndim(given) > 0
        array = array_of(given if is_listed else [given])
        is_one = not is_listed
        if isinstance(self._example, np.ndarray):
            array = array_of(array.tolist())
            # Beside one-hot labels, a row of that width is one label, and a number is a column.
            if array.shape == self._example.shape and array.sum() == array.max() == 1:
                array, is_one = array[None], True
            array = array.argmax(1) if array.ndim == 2 else array
        labels = [_plain(each) for each in array]
        if len(labels) != count and not is_one:
            raise InputError(f"There are {count:,} rows, but {len(labels):,} labels.")
        pairs = reversed(list(zip(self.of_class, self.names, strict=True)))
        known = {value: name for value, name in pairs if np.ndim(value) == 0}
        if any(np.ndim(each) > 0 for each in labels):
            raise InputError("Give one label for each row, not a list of them.")
        names = [known[each] if each in known else self._spelled(each) for each in labels]
        return names * count if is_one else names

    def _spelled(self, value: Any) -> str:
        if value is None or str(value).strip() in ("", "<NA>") or value != value:
            raise InputError(f"{value!r} is not a label. To take an edit back, use restore(rows).")
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if self.classes is not None and isinstance(value, Integral):
            if not 0 <= int(value) < len(self.classes):
                raise InputError(
                    f"{value} is none of the {len(self.classes)} classes. Give a new one by name."
                )
            return self.classes[int(value)]
        if isinstance(value, Real) and self._are_words:
            raise InputError(
                f"The classes are names, such as {self.names[0]!r}, and {value} is not."
            )
        if isinstance(value, bool):
            return str(value).lower()
        return value.decode() if isinstance(value, bytes) else str(value)


def _like(cells: Array, dtype: np.dtype[Any]) -> Array:
    """The cells in that dtype if it holds them all, and otherwise in one that does."""
    if dtype.kind == "O":
        return cells
    if dtype.kind in "SU" and len(set(map(type, cells))) == 1:
        return np.array(cells.tolist())
    plain = array_of(cells.tolist())
    if plain.dtype.kind == "O" or dtype.kind not in "biuf":
        return plain
    typed = plain.astype(dtype)
    return typed if np.array_equal(typed, plain, equal_nan=True) else plain
