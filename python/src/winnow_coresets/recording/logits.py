"""Turns logits into the log-probabilities that a recording keeps."""

import sys
from typing import Any

import numpy as np
import numpy.typing as npt

from .arrays import Held, as_numpy, is_tensor

# Stands for a class that the model rules out, and fits in half precision.
LEAST_LOG_PROBABILITY = -1000.0


def leading(logits: Held, labels: Held | None, count: int) -> tuple[Held, Held]:
    """The `count` largest logits with one more for all the others together, and their classes.

    A row's label takes the last place if it has none of its own.
    """
    if is_tensor(logits):
        return _leading_tensor(logits, labels, count)
    logits = logits.astype(np.float32)
    classes = np.argpartition(-logits, count - 1, axis=1)[:, :count]
    if labels is not None:
        own = as_numpy(labels).astype(np.int64)
        is_missing = (own >= 0) & (own < logits.shape[1]) & (classes != own[:, None]).all(axis=1)
        classes[is_missing, -1] = own[is_missing]
    kept = np.take_along_axis(logits, classes, axis=1)
    np.put_along_axis(logits, classes, -np.inf, axis=1)
    return np.concatenate([kept, _log_sum_exp(logits)], axis=1), classes


def _leading_tensor(logits: Held, labels: Held | None, count: int) -> tuple[Held, Held]:
    torch = sys.modules["torch"]
    logits = logits.to(torch.float32, copy=True)
    classes = logits.topk(count, dim=1).indices
    if labels is not None:
        own = torch.as_tensor(labels, device=logits.device).long()
        is_missing = (own >= 0) & (own < logits.shape[1]) & (classes != own[:, None]).all(dim=1)
        classes[:, -1] = torch.where(is_missing, own, classes[:, -1])
    kept = logits.gather(1, classes)
    rest = logits.scatter_(1, classes, -torch.inf).logsumexp(dim=1, keepdim=True)
    return torch.cat([kept, rest], dim=1), classes


def _log_sum_exp(logits: npt.NDArray[Any]) -> npt.NDArray[Any]:
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        largest = np.nan_to_num(logits.max(axis=1, keepdims=True), posinf=0, neginf=0)
        return np.asarray(largest + np.log(np.exp(logits - largest).sum(axis=1, keepdims=True)))


def log_probabilities(logits: npt.NDArray[Any]) -> npt.NDArray[np.float16]:
    """The log-softmax. A lone logit is taken as a sigmoid's. A row that overflowed is all NaN."""
    logits = logits.astype(np.float64)
    if logits.shape[1] == 1:
        logits = np.concatenate([np.zeros_like(logits), logits], axis=1)
    total = _log_sum_exp(logits)
    total[~np.isfinite(total)] = np.nan
    return np.asarray(np.maximum(logits - total, LEAST_LOG_PROBABILITY), np.float16)


def are_probabilities(logits: npt.NDArray[Any]) -> bool:
    """Several rows of logits never sum to one by chance."""
    rows, classes = logits.shape
    if rows < 4 or classes < 2 or (logits < 0).any():
        return False
    return bool(np.allclose(logits.sum(axis=1, dtype=np.float64), 1, atol=0.01))
