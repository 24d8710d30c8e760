"""How the user's cells hold their items: as lists, tuples, sets, arrays or text."""

import ast
import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .arrays import is_a

_DELIMITERS = "|;, "
_ITEM = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^,\s][^,]*""")


def is_listed(value: Any) -> bool:
    return isinstance(value, (list, tuple, set, frozenset)) or np.ndim(value) > 0


def _is_printed(text: str) -> bool:
    return text[:1] + text[-1:] in ("[]", "()", "{}")


def _printed_items(text: str) -> list[Any]:
    inner = text[1:-1].strip()
    items = inner.split() if re.fullmatch(r"[-\d.\s]*", inner) else _ITEM.findall(inner)
    return [ast.literal_eval(item) if item[0] in "'\"" else item.strip() for item in items]


class Cells:
    """`examples` are some of the cells, each with the number of labels that it has."""

    def __init__(self, examples: Sequence[tuple[Any, int]]) -> None:
        fullest = sorted(examples, key=lambda example: -example[1])
        self._model: Any = fullest[0][0] if fullest else []
        self.are_text = isinstance(self._model, str)
        self.delimiter: str | None = None
        if isinstance(self._model, str) and not _is_printed(self._model.strip()):
            used = (mark for mark in _DELIMITERS if mark in self._model.strip())
            self.delimiter = next(used, ",") if fullest[0][1] > 1 else ","

    def items(self, cell: Any) -> list[Any]:
        if isinstance(cell, str):
            if _is_printed(cell.strip()):
                return _printed_items(cell.strip())
            parts = cell.split(self.delimiter) if self.delimiter else [cell]
            return [part.strip() for part in parts if part.strip()]
        if is_listed(cell):
            return list(cell.tolist() if hasattr(cell, "tolist") else cell)
        return [] if cell is None else [cell]

    def cell(self, items: list[Any]) -> Any:
        model = self._model
        if isinstance(model, str):
            return self._text(model.strip(), items)
        if is_a(model, "torch", "Tensor"):
            return model.new_tensor(items)
        if isinstance(model, np.ndarray):
            return np.array(items, dtype=None if model.dtype.kind in "SU" else model.dtype)
        return type(model)(items) if isinstance(model, (tuple, set, frozenset)) else items

    def _text(self, model: str, items: list[Any]) -> str:
        if self.delimiter:
            if any(self.delimiter in str(item) for item in items):
                return json.dumps(items, ensure_ascii=False)
            padding = " " * (self.delimiter != " " and f"{self.delimiter} " in model)
            return (self.delimiter + padding).join(map(str, items))
        quote = model[1:].lstrip()[0]
        spell = {"'": repr, '"': lambda item: json.dumps(item, ensure_ascii=False)}.get(quote, str)
        separator = next((each for each in (", ", ",", " ") if each in model), ", ")
        ending = "," * (model[0] == "(" and len(items) == 1) + model[-1]
        return model[0] + separator.join(map(spell, items)) + ending
