"""Gives a PyTorch dataset's items the labels that steps and edits have corrected."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

from .._sources.arrays import Array, is_a
from .._sources.labels import Labels
from .._sources.source import AnyLabels
from ..errors import InputError

USUAL_KEYS = ("label", "labels", "target", "class", "y")


class Relabelled:
    """A dataset in which some rows' items have another label. It can be pickled for a worker."""

    def __init__(self, dataset: Any, place: int | str, labels: dict[int, Any]) -> None:
        self.dataset = dataset
        self.place = place
        self.labels = labels

    def __len__(self) -> int:
        return len(self.dataset)

    def __getitem__(self, row: int) -> Any:
        item = self.dataset[row]
        if row not in self.labels:
            return item
        changed: Any = dict(item) if isinstance(item, Mapping) else list(item)
        changed[self.place] = self.labels[row]
        if hasattr(item, "_make"):
            return item._make(changed)
        return tuple(changed) if isinstance(item, tuple) else changed


def _place_in(item: Any, column: str | None) -> int | str:
    if isinstance(item, (tuple, list)) and len(item) == 2:
        return 1
    for key in (column, *USUAL_KEYS):
        if key and isinstance(item, Mapping) and key in item:
            return key
    raise InputError(
        "Some labels have been corrected, but it is not clear where the dataset's items hold "
        "theirs. Give the position or the key as label=."
    )


def relabelled(
    dataset: Any, labels: AnyLabels, rows: list[int], column: str | None, place: Any
) -> Relabelled:
    """The new labels of `rows` are of the kind that the items have."""
    first = dataset[rows[0]]
    place = _place_in(first, column) if place is None else place
    if not isinstance(labels, Labels):
        values = labels.item_labels(lambda row: dataset[row][place], len(dataset), rows)
        return Relabelled(dataset, place, dict(zip(rows, values, strict=True)))
    example, corrected = first[place], {row: int(labels.current[row]) for row in rows}
    of_class = {
        code: _label_of(code, dataset, labels, place, example) for code in set(corrected.values())
    }
    return Relabelled(dataset, place, {row: of_class[code] for row, code in corrected.items()})


def _label_of(code: int, dataset: Any, labels: Labels, place: Any, example: Any) -> Any:
    value = labels.of_class[code]
    is_tensor = is_a(example, "torch", "Tensor")
    is_number = np.ndim(example) == 0 and (is_tensor or isinstance(example, (Integral, float)))
    if isinstance(value, Integral) and is_number and labels.are_given:
        return example.new_tensor(value) if is_tensor else type(example)(value)
    # The dataset has an encoding of its own, as ImageFolder has for the names of its folders.
    members: Array = np.flatnonzero(labels.source[: len(dataset)] == code)
    if len(members) > 0:
        return dataset[int(members[0])][place]
    if isinstance(value, type(example)):
        return value
    raise InputError(
        f"The class {labels.names[code]!r} is new, so the dataset has no label for it. "
        "Build the subset from selection.indices and selection.labels."
    )
