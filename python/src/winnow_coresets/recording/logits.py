"""Turns logits into the log-probabilities that a recording keeps."""

import math
import sys
from typing import Any

import numpy as np
import numpy.typing as npt

from .arrays import Held, as_numpy, is_tensor

# Stands for a class that the model rules out, and fits in half precision.
LEAST_LOG_PROBABILITY = -1000.0
# The number of classes whose largest logit stands for them all in a first, rough search.
GROUP = 32
# A processor sums this many exponentials at a time, which then stay in its cache.
BLOCK_VALUES = 2**17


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
    classes = _largest_classes(logits, count)
    # No other class is above the last of these, so the others' exponentials cannot overflow.
    ceiling = logits.gather(1, classes[:, -1:]).float().nan_to_num_(0, 0, 0)
    if labels is not None:
        own = torch.as_tensor(labels, device=logits.device).long()
        is_missing = (own >= 0) & (own < logits.shape[1]) & (classes != own[:, None]).all(dim=1)
        classes[:, -1] = torch.where(is_missing, own, classes[:, -1])
    rows = len(logits) if logits.device.type != "cpu" else max(1, BLOCK_VALUES // logits.shape[1])
    # Powers of two are the quicker to compute.
    scale = math.log2(math.e)
    blocks = (each.split(rows) for each in (logits, -scale * ceiling, classes))
    sums = [
        offset.add(block, alpha=scale).exp2_().scatter_(1, kept, 0).sum(dim=1, keepdim=True)
        for block, offset, kept in zip(*blocks, strict=True)
    ]
    rest = torch.cat(sums).log_() + ceiling
    return torch.cat([logits.gather(1, classes), rest], dim=1), classes


def _largest_classes(logits: Held, count: int) -> Held:
    """`topk`, several times sooner: the largest lie in the groups that have the largest maxima."""
    torch = sys.modules["torch"]
    rows, width = logits.shape
    groups = width // GROUP
    if groups < 4 * count:
        return logits.topk(count, dim=1).indices
    maxima = logits[:, : groups * GROUP].unflatten(1, (GROUP, groups)).amax(dim=1)
    best = maxima.topk(count, dim=1, sorted=False).indices
    members = best[:, :, None] + torch.arange(0, groups * GROUP, groups, device=logits.device)
    ungrouped = torch.arange(groups * GROUP, width, device=logits.device).expand(rows, -1)
    candidates = torch.cat([members.flatten(1), ungrouped], dim=1)
    return candidates.gather(1, logits.gather(1, candidates).topk(count, dim=1).indices)


def _log_sum_exp(logits: npt.NDArray[Any]) -> npt.NDArray[Any]:
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        largest = np.nan_to_num(logits.max(axis=1, keepdims=True), posinf=0, neginf=0)
        return np.asarray(largest + np.log(np.exp(logits - largest).sum(axis=1, keepdims=True)))


def log_probabilities(logits: npt.NDArray[Any]) -> npt.NDArray[np.float16]:
    """The log-softmax. A lone logit is taken as a sigmoid's. A row that overflowed is all NaN."""
    # numpy is far quicker along the long side.
    logits = logits.astype(np.float32, order="F")
    if logits.shape[1] == 1:
        logits = np.concatenate([np.zeros_like(logits), logits], axis=1)
    # With the largest at 0, single precision loses nothing to large logits.
    with np.errstate(invalid="ignore"):
        logits -= logits.max(axis=1, keepdims=True)
    logits -= np.log(np.exp(logits).sum(axis=1, keepdims=True))
    return np.asarray(np.maximum(logits, LEAST_LOG_PROBABILITY), np.float16, order="C")


def are_probabilities(logits: npt.NDArray[Any]) -> bool:
    """Several rows of logits never sum to one by chance."""
    rows, classes = logits.shape
    if rows < 4 or classes < 2 or (logits < 0).any():
        return False
    return bool(np.allclose(logits.sum(axis=1, dtype=np.float64), 1, atol=0.01))
