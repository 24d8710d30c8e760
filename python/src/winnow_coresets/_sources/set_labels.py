"""Between the engine's sets of labels, or the classes of boxes, and the user's values."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..errors import InputError, UsageError
from .arrays import Array, array_of, cells_of
from .label_codes import SetCodes
from .set_cells import is_listed
from .set_form import Example, SetForm

_FEWEST_EXAMPLES = 20


class SetLabels(SetCodes):
    """`values` is None where the engine has read the labels from a file, and 2-D for multi-hot."""

    def __init__(
        self, summary: Mapping[str, Any], values: Array | None, classes: list[str] | None
    ) -> None:
        super().__init__(summary)
        self._values, self._task = values, summary["task"]
        used = {name for code in np.unique(self.current) if code >= 0 for name in self.sets[code]}
        self.columns = [
            name for at, name in enumerate(self.names) if at < self.source_count or name in used
        ]
        """The source's labels, and then the new ones that some row has."""
        self.form = self.form_of(
            lambda row: None if values is None else values[row],
            0 if values is None else len(values),
            classes,
        )
        # New names follow a ClassLabel's own in one order, whichever rows are asked for.
        self.of_class = [self.form.item_of(name) for name in self.columns]

    @property
    def classes(self) -> list[str] | None:
        return self.form.classes

    def form_of(
        self, cell_at: Callable[[int], Any], count: int, classes: list[str] | None = None
    ) -> SetForm:
        """The form of the first `count` rows' cells, which hold the source's labels."""
        codes, firsts = np.unique(self.source[:count], return_index=True)
        pairs = [
            (int(row), self.sets[code])
            for code, row in zip(codes, firsts, strict=True)
            if code >= 0
        ]
        pairs.sort(key=lambda pair: -len(pair[1]))
        # The fullest sets show the style, and every label has to be seen once.
        examples: list[Example] = []
        seen: set[str] = set()
        for row, names in pairs:
            if len(examples) < _FEWEST_EXAMPLES or not seen.issuperset(names):
                examples.append((cell_at(row), names))
                seen.update(names)
        return SetForm(examples, self.columns, self.source_count, classes)

    def values_of(self, codes: Array) -> Array:
        """Each set as an object, and None for no label."""
        return cells_of([self._cell(code) for code in codes.tolist()])

    def at(self, rows: Array, codes: Array | None = None) -> Array:
        """Those rows' labels, now or as `codes` has them. An unchanged row keeps its own value."""
        codes = self.current[rows] if codes is None else codes
        if self._values is None:
            return self.values_of(codes)
        values: Array = self._values[rows]
        is_wider = self.form.is_multi_hot and len(self.columns) > self.source_count
        changed = np.flatnonzero((codes != self.source[rows]) | (is_wider & (codes >= 0)))
        if values.ndim == 2 and self.form.is_multi_hot:
            # A row without labels is all NaN or all -1, and stays so.
            values = np.pad(values, ((0, 0), (0, len(self.columns) - self.source_count)), "edge")
            for at in changed:
                values[at] = self._cell(codes[at])
            return values
        if len(changed) == 0:
            return values
        cells = cells_of(values)
        for at in changed:
            is_labelled = self.source[rows[at]] >= 0
            cells[at] = self._cell(codes[at], values[at] if is_labelled else None)
        is_even = values.ndim == 2 and len(set(map(len, cells))) == 1
        return np.stack(cells.tolist()) if is_even else cells

    def names_of(self, given: Any, count: int) -> list[str]:
        """Each of `count` rows' label as an edit spells it, from one set or a list of sets."""
        if self._task == "detection":
            raise UsageError("A picture has no label of its own. Edit its boxes in objects().")
        if given is None or (isinstance(given, float) and np.isnan(given)):
            raise InputError(f"{given!r} is not a label. Give [] if none applies, or use restore.")
        items = (
            list(array_of(given) if hasattr(given, "__array__") else given)
            if is_listed(given)
            else []
        )
        are_sets = any(is_listed(item) or len(self.form.cells.items(item)) > 1 for item in items)
        is_column = hasattr(given, "__array__") and self.form.cells.are_text and len(items) == count
        if not (are_sets or is_column):
            return [json.dumps(self.form.names_in(given))] * count
        if len(items) != count:
            raise InputError(f"There are {count:,} rows, but {len(items):,} sets of labels.")
        return [json.dumps(self.form.names_in(item)) for item in items]

    def item_labels(self, label_at: Callable[[int], Any], count: int, rows: list[int]) -> list[Any]:
        """The rows' labels, like those that a PyTorch dataset's items have."""
        form = self.form_of(label_at, count, self.classes)
        is_wider = form.is_multi_hot and len(self.columns) > self.source_count
        if self._task == "detection" or not form.fits or is_wider:
            cause = "a label is new" if is_wider else "their form is not known"
            raise InputError(
                f"The corrected labels cannot be written as the dataset's are, since {cause}. "
                "Build the subset from selection.indices and selection.labels."
            )
        return [
            form.cell(self.sets[self.current[row]], self.columns, label_at(row)) for row in rows
        ]

    def _cell(self, code: int, old: Any = None) -> Any:
        return None if code < 0 else self.form.cell(self.sets[code], self.columns, old)
