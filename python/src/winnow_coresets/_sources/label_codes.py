"""Numbers the engine's labels where they are not classes, so that rows can be compared."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Array
from .labels import UNLABELLED

_DROPPED_BOX = -1


def parsed(task: str, spelling: str) -> Any:
    """A label as an edit spells it, as a number or a list of names."""
    return float(spelling) if task == "regression" else json.loads(spelling)


def with_corrections(summary: Mapping[str, Any], steps: Sequence[Any]) -> Mapping[str, Any]:
    """The summary with the labels that the steps of a selection have corrected."""
    labels, values = summary["labels"].copy(), summary.get("values")
    for step in steps:
        labels[step["corrected"]] = step["correctedTo"]
    if not values:
        return {**summary, "labels": labels}
    changes = {
        int(row): parsed(values["task"], spelling)
        for step in steps
        for row, spelling in zip(step["corrected"], step.get("correctedLabels") or [], strict=True)
    }
    if values["task"] == "regression":
        numbers = values["numbers"].copy()
        numbers[list(changes)] = list(changes.values())
        return {**summary, "labels": labels, "values": {**values, "numbers": numbers}}
    places = {name: at for at, name in enumerate(values["names"])}
    added = [[places.get(name, _DROPPED_BOX) for name in names] for names in changes.values()]
    of_row = values["ofRow"].copy()
    of_row[list(changes)] = len(values["sets"]) + np.arange(len(changes))
    changed = {**values, "sets": [*values["sets"], *added], "ofRow": of_row}
    return {**summary, "labels": labels, "values": changed}


class NumberCodes:
    """A code is a position in `numbers`. A row with the source's number has its own position."""

    def __init__(self, summary: Mapping[str, Any]) -> None:
        before, now = summary["sourceValues"]["numbers"], summary["values"]["numbers"]
        self.source: Array = np.where(np.isnan(before), UNLABELLED, np.arange(len(before)))
        self.current: Array = self.source.copy()
        self.numbers: Array = before
        changed = ~np.isnan(now) & (now != before)
        self.current[changed] = self.codes_of(now[changed].tolist())

    def codes_of(self, labels: Sequence[Any]) -> Array:
        numbers = np.array([np.nan if each is None else each for each in labels], dtype=float)
        codes = np.where(np.isnan(numbers), UNLABELLED, len(self.numbers) + np.arange(len(numbers)))
        self.numbers = np.concatenate([self.numbers, numbers])
        return codes


class SetCodes:
    """A code is a position in `sets`. A picture's list leaves out its dropped boxes."""

    def __init__(self, summary: Mapping[str, Any]) -> None:
        before, now = summary["sourceValues"], summary["values"]
        self.names: list[str] = list(now["names"])
        self.source_count = len(before["names"])
        """How many of `names` the source has."""
        self.sets: list[tuple[str, ...]] = []
        self._codes: dict[tuple[str, ...], int] = {}
        self._places = {name: at for at, name in enumerate(self.names)}
        self._is_set = now["task"] == "multi-label"
        self.source, self.current = self._of_rows(before), self._of_rows(now)

    def codes_of(self, labels: Sequence[Any]) -> Array:
        return np.array([self._code_of(names) for names in labels], dtype=np.int64)

    def _code_of(self, names: Sequence[str | None] | None) -> int:
        if names is None:
            return UNLABELLED
        kept = [name for name in names if name is not None]
        key = tuple(sorted(kept, key=self._places.__getitem__) if self._is_set else kept)
        if key not in self._codes:
            self._codes[key] = len(self.sets)
            self.sets.append(key)
        return self._codes[key]

    def _of_rows(self, values: Mapping[str, Any]) -> Array:
        names = [*values["names"], None]
        codes = self.codes_of([*([names[at] for at in each] for each in values["sets"]), None])
        of_row: Array = codes[values["ofRow"]]
        return of_row
