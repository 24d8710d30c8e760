"""`datasets.Dataset` and `DatasetDict`."""

import dataclasses
import os
from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import InputError
from .arrays import Array, array_of, is_a
from .tables import Table, typed_like

_BATCH_ROWS = 2000
_NAMES_OF_SPLIT = {
    "train": ("train", "training"),
    "validation": ("validation", "valid", "val", "dev", "eval"),
    "test": ("test",),
}


class HuggingFaceTable(Table):
    """Rows are read through the dataset, which honours `select`, `shuffle` and `filter`."""

    @property
    def names(self) -> list[str]:
        return list(self.held.column_names)

    def parts(self) -> Iterator[Any]:
        features = self.held.features
        copied = [
            name
            for name, feature in features.items()
            if is_a(feature, "datasets", "Image") and not _are_files(self.held.data.column(name))
        ]
        # The schema says which columns hold class names.
        metadata = features.arrow_schema.metadata
        for batch in self.held.with_format("arrow").iter(_BATCH_ROWS):
            batch = batch.combine_chunks()
            for name in copied:
                pictures = features[name].embed_storage(batch[name].chunk(0))
                batch = batch.set_column(batch.column_names.index(name), name, pictures)
            yield batch.replace_schema_metadata(metadata)

    def column(self, name: str) -> Array:
        return array_of(self.held.with_format("arrow").select_columns([name])[:][name])

    def classes(self, name: str) -> list[str] | None:
        feature = self.held.features[name]
        feature = feature[0] if isinstance(feature, list) else getattr(feature, "feature", feature)
        return list(feature.names) if is_a(feature, "datasets", "ClassLabel") else None

    def take(self, rows: Array) -> Any:
        return self.held.select(rows)

    def with_column(self, name: str, values: Array, classes: list[str] | None) -> Any:
        before = self.held.features[name]
        kind = self.held.features.arrow_schema.field(name).type
        column = typed_like(kind, values)
        feature = _with_classes(before, classes) if classes else before
        changed = self.held.with_format(None).remove_columns(name)
        changed = changed.add_column(name, column, feature=feature if column.type == kind else None)
        changed = changed.select_columns(self.names)
        shown = self.held.format
        changed.set_format(
            shown["type"], shown["columns"], shown["output_all_columns"], **shown["format_kwargs"]
        )
        return changed

    def with_copy(self, name: str, copy: str) -> Any:
        column = self.held.with_format("arrow").select_columns([name])[:][name]
        return self.held.add_column(copy, column, feature=self.held.features[name])


def _with_classes(feature: Any, names: list[str]) -> Any:
    """A `ClassLabel`, or a list of them, with other names."""
    import datasets

    label = datasets.ClassLabel(names=names)
    if isinstance(feature, list):
        return [label]
    return dataclasses.replace(feature, feature=label) if hasattr(feature, "feature") else label


def _are_files(pictures: Any) -> bool:
    """Whether every picture is a file on this disk, which the engine can read where it lies."""
    return all(
        chunk.field("bytes").null_count == len(chunk)
        and all(path is None or _is_file(path) for path in chunk.field("path").to_pylist())
        for chunk in pictures.chunks
    )


def _is_file(path: str) -> bool:
    return os.path.isabs(path) and os.path.splitext(path)[1] != ""


def splits_of(datasets: Mapping[Any, Any]) -> tuple[dict[str, Any], list[str]]:
    """The datasets by Winnow's names for the splits, and the names of those that have none."""
    left = {str(name): dataset for name, dataset in datasets.items()}
    if len(left) == 1:
        return {"train": left.popitem()[1]}, []
    splits = {}
    for split, names in _NAMES_OF_SPLIT.items():
        found = next((name for name in names if name in left), None)
        if found:
            splits[split] = left.pop(found)
    if "train" not in splits:
        raise InputError(
            f'data has no split called "train", only: {", ".join(map(str, datasets))}. '
            "Open one of them, and give any other as test= or validation=."
        )
    return splits, list(left)
