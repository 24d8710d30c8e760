"""Opens paths, arrays, frames and projects."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from .._link.link import Link, close_holder
from .._sources.objects import path_of, path_or_name
from .._sources.splits import Splits
from ..errors import InputError, UsageError
from .arguments import AnyPath, Reading, listed, refuse_unknown, without_none
from .base import Opened
from .dataset import Dataset

if TYPE_CHECKING:
    from typing_extensions import Unpack

_EXTENSION = ".winnow"
_INPUT_ROLES = ("features", "vector", "text", "image")
_ROLES = (*_INPUT_ROLES, "score", "id", "group", "split", "ignore")
# An object's pictures are the user's own, and need not lie beside our temporary copy of it.
_STRAY_PICTURES = "outside its own folder"


def open(
    data: Any,
    labels: Any = None,
    *,
    test: Any = None,
    test_labels: Any = None,
    validation: Any = None,
    validation_labels: Any = None,
    project: AnyPath | None = None,
    progress: bool | None = None,
    device: Literal["auto", "cpu", "webgpu", "cuda", "wasm"] | None = None,
    threads: int | None = None,
    cache: bool = True,
    port: int | None = None,
    **reading: Unpack[Reading],
) -> Dataset:
    """Starts an engine on the data.

    Args:
        data: A path or a list of `Path`s, a `.winnow` project, an array or a tensor, a sparse
            matrix, a list of texts, pictures or dicts, a pandas or Polars frame, an Arrow table,
            or a `datasets.Dataset` or `DatasetDict`.
        labels: A class, a number or a list of labels for each row; a multi-hot matrix or frame; a
            column's name, or the names of one 0/1 column for each label; or a file. Left out, a
            table's label column is guessed, and `False` takes none.
        test: A held-out split, in any of the same forms. It is never selected from.
        validation: Another, which methods that aim at a target use.
        project: A `.winnow` file that keeps the edits. If it exists, its work follows its rows
            into this data.
        progress: Whether to draw progress bars. Left out: in a terminal or a notebook.
        port: The port on 127.0.0.1 for the window, as when it has to be forwarded.
    """
    refuse_unknown(reading, Reading)
    splits = Splits(
        {"train": data, "validation": validation, "test": test},
        {"train": labels, "validation": validation_labels, "test": test_labels},
        reading.get("task"),
    )
    if reading.get("unnest") and splits.train.held is not None:
        raise UsageError("unnest changes the rows, so it needs a file in place of an object.")
    saved = next((path for path in splits.train.paths or [] if path.endswith(_EXTENSION)), None)
    is_alone = labels is None and project is None and not reading and not splits.held_out
    if saved and not (is_alone and splits.train.paths == [saved]):
        raise UsageError("A project says how its data is read, so give nothing else with it.")

    settings = {"device": device, "threads": threads, "port": port}
    flags = [f"--{name}={value}" for name, value in settings.items() if value is not None]
    named = _project_path(project)
    if saved or named:
        close_holder(saved or named or "")
    link = Link(flags if cache else [*flags, "--no-cache"], progress)
    try:
        if saved:
            handle = _draft_project(link, {"path": saved})
        else:
            handle = _draft(link, splits, _options(splits, labels, reading), named)
        link.dataset, options = handle["id"], handle["options"]
        if "encoder" in options and not saved:
            prepared = link.call("prepare", {"options": options, "download": True})
            options = without_none({**options, "encoder": prepared.get("encoder")})
        summary = link.call("open", options)
        link.hold()
        dataset = Dataset(Opened(link, splits.source(summary)))
        if named and not os.path.exists(named):
            dataset.save(named)
        link.wording.warn(_notes(splits, summary, link.project()))
        return dataset
    except BaseException:
        link.close()
        raise


def _project_path(project: AnyPath | None) -> str | None:
    if project is None:
        return None
    path = path_of(project).removesuffix(_EXTENSION) + _EXTENSION
    if not os.path.isdir(os.path.dirname(path)):
        raise InputError(f"project: there is no folder {os.path.dirname(path)}.")
    return path


def _notes(splits: Splits, summary: Mapping[str, Any], project: Mapping[str, Any]) -> list[str]:
    notes = [*splits.warnings, *summary["warnings"], *project["notes"], project["failure"]]
    earlier = project["earlier"]
    if earlier and project["automatic"] and earlier["holds"]["edits"]:
        notes.append(
            f"This data has been edited before. To go on with those edits, open it with "
            f"project={earlier['path']!r}."
        )
    is_object = splits.train.held is not None
    return [note for note in notes if note and not (is_object and _STRAY_PICTURES in note)]


def _options(splits: Splits, labels: Any, reading: Mapping[str, Any]) -> dict[str, Any]:
    columns = {role: listed(reading.get(role)) or [] for role in _ROLES}
    if not any(columns.values()):
        columns |= splits.train.roles(has_encoder=bool(reading.get("encoder")))
    columns["label"] = splits.train.label_columns
    plain = {name: value for name, value in reading.items() if name not in _ROLES}
    return {
        "emptyLabels": plain.pop("empty_labels", None),
        **plain,
        "encoder": path_or_name(reading.get("encoder")),
        "roles": [{"column": name, "role": role} for role in columns for name in columns[role]],
        "onlyGivenInputs": any(columns[role] for role in _INPUT_ROLES),
        "labelled": labels is not False,
    }


def _draft(link: Link, splits: Splits, options: dict[str, Any], project: str | None) -> Any:
    paths, files = splits.opening(link)
    options = without_none({**options, **files})
    if project and os.path.exists(project):
        return _draft_project(
            link, {"path": project, "instead": {"paths": paths, "options": options}}
        )
    return {**link.ask("POST", "datasets", {"paths": paths, "temporary": True}), "options": options}


def _draft_project(link: Link, opening: Mapping[str, Any]) -> Any:
    draft = link.ask("POST", "projects/open", opening)
    if "handle" in draft:
        return draft["handle"]
    trouble = draft["troubles"][0]
    state = "is missing" if trouble["state"] == "missing" else "has changed"
    raise InputError(
        f"{opening['path']}: its source {trouble['path']} {state}. "
        "Open the data itself, and give this file as project=."
    )
