"""How the user's cells write a set of labels: by its names, by their numbers, or as multi-hot."""

import re
import unicodedata
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from ..errors import InputError
from .set_cells import Cells

Example = tuple[Any, tuple[str, ...]]
"""A cell, and the labels that the engine has read in it."""


def _is_on(item: Any) -> bool:
    return bool(re.fullmatch(r"1(\.0*)?|true|t|yes|y|x|✓|✔", str(item).strip().lower()))


def _text_of(item: Any) -> str:
    text = item.decode() if isinstance(item, bytes) else str(item)
    text = text.lower() if isinstance(item, bool) else text
    return re.sub(r"^(-?\d+)\.0*$", r"\1", unicodedata.normalize("NFC", text.strip()))


class SetForm:
    """The first `width` of `names` are the source's. `classes` are a `ClassLabel`'s names."""

    def __init__(
        self,
        examples: Sequence[Example],
        names: list[str],
        width: int,
        classes: list[str] | None = None,
    ) -> None:
        self.cells = Cells([(cell, len(own)) for cell, own in examples])
        self.classes = list(classes) if classes else None
        self._names, self._width = names, width
        lists = [(self.cells.items(cell), set(own)) for cell, own in examples]
        filled = [(items, own) for items, own in lists if items]
        self.is_multi_hot = bool(filled) and all(
            len(items) == width and self._hot(items) == own for items, own in filled
        )
        flat = [item for items, _ in lists for item in items]
        on = next(filter(_is_on, flat), 1)
        self._flags = (next((item for item in flat if not _is_on(item)), type(on)(0)), on)
        are_whole = all(name.isdecimal() for name in names[:width]) and width > 0
        self._example = flat[0] if flat and not self.is_multi_hot else 0 if are_whole else ""
        self.fits = self.is_multi_hot or all(
            {self._name_of(item) for item in items} - {"-1"} == own for items, own in lists
        )
        """Whether the examples say what the engine has read, in a way that is known here."""

    def item_of(self, name: str) -> Any:
        """What a list holds for the label."""
        if self.classes is not None:
            if name not in self.classes:
                self.classes.append(name)
            return self.classes.index(name)
        if not isinstance(self._example, Real):
            return name.encode() if isinstance(self._example, bytes) else name
        if name.isdecimal():
            return int(name) if isinstance(self._example, Integral) else float(name)
        # Among numbers, a new name gets the next one, as it does in an exported file.
        words = [each for each in self._names if not each.isdecimal()]
        return max(int(each) for each in self._names if each.isdecimal()) + 1 + words.index(name)

    def cell(self, labels: Sequence[str], columns: Sequence[str], old: Any = None) -> Any:
        """`columns` are the labels that a multi-hot row has a place for."""
        if self.is_multi_hot:
            return self.cells.cell([self._flags[name in labels] for name in columns])
        if old is None:
            return self.cells.cell([self.item_of(name) for name in labels])
        staying = [item for item in self.cells.items(old) if self._name_of(item) in labels]
        known = set(map(self._name_of, staying))
        added = [self.item_of(name) for name in labels if name not in known]
        return self.cells.cell([*staying, *added])

    def names_in(self, given: Any) -> list[str]:
        """The labels in one set that the user gives, in this form or as a list of names."""
        items = self.cells.items(given)
        if any(item is None or item != item or _text_of(item) == "" for item in items):
            raise InputError(f"{given!r} is not a set of labels.")
        are_flags = all(_text_of(item) in ("0", "1", "-1", "true", "false") for item in items)
        is_wide = len(items) in (self._width, len(self._names))
        if items and are_flags and is_wide and (self.is_multi_hot or len(items) > 2):
            return sorted(self._hot(items))
        numbers = [item for item in items if isinstance(item, Real)]
        positions = self._names if self.is_multi_hot else self.classes
        for number in numbers:
            is_known = _text_of(number) in (map(str, range(len(positions or []))))
            if not is_known and not isinstance(self._example, Real):
                raise InputError(f"The labels are names, and {number} is none of them.")
            if not is_known and self.classes:
                raise InputError(f"{number} is none of the labels. Give a new one by name.")
        numbered = {self.item_of(name): name for name in self._names[self._width :]}
        return [numbered.get(item) or self._name_of(item, positions) for item in items]

    def _hot(self, items: list[Any]) -> set[str]:
        return {name for name, item in zip(self._names, items, strict=False) if _is_on(item)}

    def _name_of(self, item: Any, positions: list[str] | None = None) -> str:
        positions = positions or self.classes or []
        is_position = isinstance(item, Integral) and 0 <= int(item) < len(positions)
        return _text_of(positions[int(item)] if is_position else item)
