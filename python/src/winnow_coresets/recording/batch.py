"""Checks what one call of `Recorder.log` was given, and turns batches into a part's arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from .arrays import Held, copied, joined, viewed
from .logits import leading, log_probabilities

Batch = dict[str, Held]
Part = dict[str, npt.NDArray[Any]]

# For each argument: its axes, and what to do about others.
SHAPES = {
    "indices": (1, "Give each row's position in the training set."),
    "logits": (2, "Give rows x classes. For a language model, give each row's loss as `losses`."),
    "losses": (1, "Give one loss for each row, as with reduction='none'."),
    "labels": (1, "Give one class number for each row. Leave `labels` out if they are mixed."),
    "embeddings": (2, "Give rows x dimensions, so pool over tokens or pixels first."),
}


def shaped(given: dict[str, Any]) -> Batch:
    """The arguments that are not None, each with its own number of axes. Reads no value."""
    batch: Batch = {}
    for name, values in given.items():
        if values is None:
            continue
        array, (axes, remedy) = viewed(values), SHAPES[name]
        shape = tuple(array.shape)
        if len(shape) != axes:
            if name == "logits" and len(shape) == 1:
                array = array[:, None]
            elif len(shape) > axes and set(shape[axes:]) == {1}:
                array = array.reshape(shape[:axes])
            else:
                raise ValueError(f"`{name}` has the shape {shape}. {remedy}")
        batch[name] = array
        if shape[0] != batch["indices"].shape[0]:
            rows = batch["indices"].shape[0]
            raise ValueError(f"`{name}` has {shape[0]} rows, but `indices` has {rows}.")
    return batch


def held(batch: Batch, top_k: int) -> Batch:
    """A copy to keep until it is written, with no more than `top_k` classes for a row."""
    logits = batch.get("logits")
    if logits is None or logits.shape[1] <= top_k:
        return {name: copied(array) for name, array in batch.items()}
    kept = {name: copied(array) for name, array in batch.items() if name != "logits"}
    kept["logits"], kept["classes"] = leading(logits, batch.get("labels"), top_k)
    return kept


def parts_of(batches: Sequence[Batch], rows: int, class_count: int) -> tuple[Part, Part]:
    """The batches' predictions and their embeddings. Either is empty if there are none."""
    arrays = {name: joined([batch[name] for batch in batches]) for name in batches[0]}
    indices = _whole_numbers("indices", arrays["indices"])
    outside = indices[(indices < 0) | (indices >= rows)]
    if outside.size > 0:
        raise IndexError(
            f"`indices` holds {outside[0]}, but the recorder was given rows={rows}. "
            "`rows` is the length of the whole training set, and indices count from 0."
        )
    positions = indices.astype(np.int32 if rows < 2**31 else np.int64)
    predictions: Part = {}
    if "logits" in arrays:
        log_probs = log_probabilities(arrays["logits"])
        predictions = {"log_probs": log_probs, "class_count": np.asarray(class_count, np.int64)}
        if "classes" in arrays:
            predictions["log_probs"], predictions["rest"] = log_probs[:, :-1], log_probs[:, -1]
            predictions["classes"] = arrays["classes"].astype(np.int32)
    if "losses" in arrays:
        predictions["losses"] = arrays["losses"].astype(np.float32)
    if "labels" in arrays and predictions:
        predictions["labels"] = _labels(arrays["labels"], class_count)
    embeddings = {"embeddings": _compact(arrays["embeddings"])} if "embeddings" in arrays else {}
    return (
        predictions and {"rows": positions, **predictions},
        embeddings and {"rows": positions, **embeddings},
    )


def _whole_numbers(name: str, values: npt.NDArray[Any]) -> npt.NDArray[np.int64]:
    is_whole = values.dtype.kind in "iub" or (
        values.dtype.kind == "f" and bool((np.isfinite(values) & (values % 1 == 0)).all())
    )
    if not is_whole:
        raise TypeError(f"`{name}` must hold whole numbers, not {values.dtype}. {SHAPES[name][1]}")
    return values.astype(np.int64)


def _labels(values: npt.NDArray[Any], class_count: int) -> npt.NDArray[np.int32]:
    """Any negative label, such as PyTorch's `ignore_index`, becomes -1."""
    labels = _whole_numbers("labels", values)
    if class_count > 0 and labels.max() >= class_count:
        raise ValueError(
            f"`labels` holds {labels.max()}, but the logits have {class_count} classes."
        )
    return np.asarray(np.maximum(labels, -1), np.int32)


def _compact(embeddings: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """Half precision, unless the values are too large or too small for it."""
    single = embeddings.astype(np.float32)
    largest = np.abs(single).max(initial=0, where=np.isfinite(single))
    return single.astype(np.float16) if 1e-2 < largest < 6e4 else single
