"""Holds tensors on their device until they are written, so that a step never waits for a GPU."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

# A numpy array or a PyTorch tensor. PyTorch is not imported, so its type cannot be named.
Held = Any


def is_tensor(values: object) -> bool:
    torch = sys.modules.get("torch")
    return torch is not None and isinstance(values, torch.Tensor)


def viewed(values: Any) -> Held:
    """`values` without its gradient. It may share their memory."""
    if not is_tensor(values):
        return np.asarray(values)
    return values.detach() if values.requires_grad else values


def copied(values: Held) -> Held:
    """The caller may reuse its buffer, as CUDA graphs do."""
    return values.copy() if isinstance(values, np.ndarray) else values.clone()


def joined(batches: Sequence[Held]) -> npt.NDArray[Any]:
    """The batches one below the other, on the processor."""
    first = batches[0]
    if all(is_tensor(batch) and batch.device == first.device for batch in batches):
        return as_numpy(sys.modules["torch"].cat(list(batches)))
    return np.concatenate([as_numpy(batch) for batch in batches])


def as_numpy(values: Held) -> npt.NDArray[Any]:
    if not is_tensor(values):
        return np.asarray(values)
    # numpy has no bfloat16.
    return np.asarray((values.float() if values.is_floating_point() else values).cpu())
