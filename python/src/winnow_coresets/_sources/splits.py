"""Turns the arguments of `open` into the files and options that the engine opens."""

import os
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from .._link.link import Link
from ..errors import InputError, UsageError
from .arrays import are_equal, is_a, is_reordered
from .given_labels import label_values_of, named_columns, names_columns
from .hugging_face import splits_of
from .objects import is_path, length_of, path_of, paths_of, settled, table_of
from .source import Source, Summary
from .staging import stage

_SAMPLE = "sample"
# Of a picture, as worker/dataset/pictures/pixels.ts has it.
_SMALLEST_SIDE = 8


@dataclass
class Split:
    """One split as it was given: files or an object, and perhaps labels beside it."""

    argument: str
    labels_argument: str
    paths: list[str] | None = None
    held: Any = None
    label_columns: list[str] = field(default_factory=list)
    label_file: str | None = None
    label_values: Any = None
    """An array, or a table with a column for each label."""

    def take(self, data: Any, labels: Any, task: str | None) -> "Split":
        self.paths = [_SAMPLE] if is_path(data) and data == _SAMPLE else paths_of(data)
        if self.paths is None:
            self.held = settled(data, self.argument)
        table = table_of(self.held)
        if table and len(set(table.names)) < len(table.names):
            twice = next(name for name in table.names if table.names.count(name) > 1)
            raise InputError(f"{self.argument} has two columns called {twice!r}. Rename one.")
        if labels is None or labels is False:
            return self
        if table and isinstance(labels, (str, int)):
            self.label_columns = [str(labels)]
        elif isinstance(labels, str) and self.paths and not _looks_like_file(labels):
            self.label_columns = [labels]
        elif table and names_columns(labels, table):
            self.label_columns = [str(name) for name in labels]
        elif is_path(labels):
            self.label_file = path_of(labels)
        else:
            self._take_values(settled(labels, self.labels_argument), task)
        return self

    def _take_values(self, labels: Any, task: str | None) -> None:
        is_indexed = [is_a(each, "pandas", "DataFrame", "Series") for each in (self.held, labels)]
        if all(is_indexed) and is_reordered(self.held.index, labels.index):
            raise InputError(
                f"{self.labels_argument} has the index of {self.argument} in another order, and "
                f"rows go by position. Give {self.labels_argument}.loc[{self.argument}.index]."
            )
        self.label_values = label_values_of(labels, self.labels_argument, task)
        if self.held is not None and length_of(labels) != length_of(self.held):
            raise InputError(
                f"{self.labels_argument} has {length_of(labels):,} rows, "
                f"but {self.argument} has {length_of(self.held):,}."
            )
        # As in labels=frame["species"], which must not leave that column among the features.
        table, own = table_of(self.held), named_columns(labels, self.label_values)
        if (
            table
            and own
            and all(
                name in table.names and are_equal(table.column(name), values)
                for name, values in own.items()
            )
        ):
            self.label_columns, self.label_values = list(own), None

    def roles(self, has_encoder: bool) -> dict[str, list[str]]:
        """What an object's kind says that it is, where a file of the same values would not."""
        shape = _row_shape(self.held) or ()
        if self.held is None or table_of(self.held):
            return {}
        if shape:
            # An encoder can only be meant for pictures, so then grey ones need no axis of channels.
            return (
                {"image": ["data"]}
                if _is_picture(shape + (1,) * (has_encoder and len(shape) == 2))
                else {}
            )
        first = next((each for each in islice(self.held, 100) if isinstance(each, str)), None)
        return {} if first is None or os.path.isfile(first) else {"text": ["text"]}

    def files(self, link: Link, column: str | None) -> tuple[list[str], str | None]:
        """The split's files, and the one with its labels, in a column of that name."""
        paths = self.paths or [stage(link, self.held, self.argument)]
        if self.label_values is None:
            return paths, self.label_file
        return paths, stage(link, self.label_values, self.labels_argument, column or "label")


def _looks_like_file(labels: str) -> bool:
    return os.path.isfile(path_of(labels)) or labels.endswith((".csv", ".npy", ".txt"))


def _row_shape(held: Any) -> tuple[int, ...] | None:
    return tuple(held.shape[1:]) if hasattr(held, "shape") and not table_of(held) else None


def _is_picture(shape: tuple[int, ...]) -> bool:
    """With its channels last, or first as in PyTorch."""
    if len(shape) != 3:
        return False
    sides = shape[:2] if shape[2] in (1, 3) else shape[1:] if shape[0] in (1, 3) else (0,)
    return min(sides) >= _SMALLEST_SIDE


class Splits:
    """All that was given to open. Making it checks what can be checked without the engine."""

    def __init__(self, given: dict[str, Any], labels: dict[str, Any], task: str | None) -> None:
        self.warnings: list[str] = []
        if is_a(given["train"], "datasets", "DatasetDict"):
            own, others = splits_of(given["train"])
            given = {
                split: own.get(split) if each is None else each for split, each in given.items()
            }
            given["train"] = own["train"]
            self.warnings = [f"The split {name!r} is left out of the data." for name in others]
        self.train = Split("data", "labels").take(given["train"], labels["train"], task)
        # Held-out labels are handed over as the training labels are, whatever they look like alone.
        has_columns = len(self.train.label_columns) > 1 or table_of(self.train.label_values)
        task = "multi-label" if has_columns else task or "classification"
        self.held_out: dict[str, Split] = {}
        for split in ("validation", "test"):
            if given[split] is not None:
                self.held_out[split] = self._held_out(split, given[split], labels[split], task)
            elif labels[split] is not None:
                raise UsageError(f"{split}_labels needs {split}, the rows that they are of.")

    def _held_out(self, name: str, data: Any, labels: Any, task: str | None) -> Split:
        split = Split(name, f"{name}_labels").take(data, labels, task)
        table, shapes = (
            table_of(split.held),
            [_row_shape(each.held) for each in (split, self.train)],
        )
        if None not in shapes and shapes[0] != shapes[1]:
            raise InputError(f"{name} has rows of shape {shapes[0]}, but data of {shapes[1]}.")
        # The labels of all splits must come to be one column.
        if split.label_columns and split.label_columns != self.train.label_columns:
            column, *others = split.label_columns
            if others or self.train.label_values is None or not table or column not in table.names:
                raise UsageError(f"{name} must have its labels in the same column as data.")
            split.label_values = table.column(column)
        return split

    def opening(self, link: Link) -> tuple[list[str], dict[str, Any]]:
        """Writes the objects to files, and gives the paths and the options that name the rest."""
        column = next(iter(self.train.label_columns), None)
        paths, labels = self.train.files(link, column)
        options: dict[str, Any] = {"labelsFile": labels}
        if test := self.held_out.get("test"):
            options["testFiles"], options["testLabelsFile"] = test.files(link, column)
        if validation := self.held_out.get("validation"):
            files, labels = validation.files(link, column)
            options["validationFiles"] = [*files, labels] if labels else files
        return paths, options

    def source(self, summary: Summary) -> Source:
        total, counts = summary["rowCount"], summary["splits"]
        starts: dict[str, int] = {}
        rows = total
        for name, split in reversed(self.held_out.items()):
            rows -= counts[name] if split.held is None else length_of(split.held)
            starts = {name: rows, **starts}
        if self.train.held is not None and rows != length_of(self.train.held):
            raise InputError(
                f"data has {length_of(self.train.held):,} rows, but the engine has read {rows:,}, "
                "so results would not index it. Save it as a file, and open that."
            )
        values = self.train.label_values
        given = {} if values is None else {summary["label"]: values}
        return Source(self.train.held, rows, starts, given)
