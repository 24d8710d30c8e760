"""Cross-entropy with the weights and token masks that Winnow exports."""

from typing import Any, Literal

import torch
from torch.nn import functional

IGNORED = -100
# Where no gradient is wanted, the softmax of at most this many logits is in memory at once.
# A processor is quickest within its cache, and a GPU with few calls.
BLOCK_VALUES, GPU_BLOCK_VALUES = 2**19, 2**24


def row_losses(
    logits: torch.Tensor, labels: Any, *, mask: Any = None, shift: bool = False
) -> torch.Tensor:
    """Each row's cross-entropy: for a sequence, the mean over its tokens that count.

    A row in which nothing counts gets NaN, which a recording reads as unknown. The arguments are
    those of `weighted_loss`.
    """
    sums, counts = _sums_and_counts(logits, labels, mask, shift)
    return (sums / counts.clamp(min=1)).masked_fill(counts == 0, torch.nan)


def weighted_loss(
    logits: torch.Tensor,
    labels: Any,
    weights: Any = None,
    *,
    mask: Any = None,
    shift: bool = False,
    average: Literal["rows", "tokens"] = "rows",
) -> torch.Tensor:
    """The mean of weight × cross-entropy, which is what Winnow's weights are made for.

    It is not divided by the batch's weights, since that would undo them.

    Args:
        logits: Rows x classes, or rows x tokens x vocabulary.
        labels: A class number for each row or token. One of -100 does not count.
        weights: One for each row.
        mask: In the shape of `labels`, and 0 for those that do not count, as `token_mask` is.
        shift: Each token's logits predict the next token, as a causal language model's do.
        average: "rows" takes each row's mean over its tokens first. "tokens" takes one mean over
            the batch's tokens, as Hugging Face's models do, so that a long row counts for more.
    """
    if average not in ("rows", "tokens"):
        raise ValueError(f'`average` must be "rows" or "tokens", not {average!r}.')
    sums, counts = _sums_and_counts(logits, labels, mask, shift)
    if weights is not None:
        weights = torch.as_tensor(weights, dtype=sums.dtype, device=sums.device)
        _check_shape("weights", weights, sums.shape, "one for each row of the batch")
        sums = sums * weights
    if average == "tokens":
        return sums.sum() / counts.sum().clamp(min=1)
    return (sums / counts.clamp(min=1)).sum() / counts.count_nonzero().clamp(min=1)


def _sums_and_counts(
    logits: torch.Tensor, labels: Any, mask: Any, shift: bool
) -> tuple[torch.Tensor, torch.Tensor]:
    """For each row, the summed loss of the labels that count, and their number."""
    if logits.ndim != 3 and (shift or logits.ndim != 2):
        wanted = "rows x tokens x vocabulary" + ("" if shift else ", or rows x classes")
        raise ValueError(f"`logits` has the shape {tuple(logits.shape)}. Give {wanted}.")
    labels = torch.as_tensor(labels, device=logits.device)
    _check_shape("labels", labels, logits.shape[:-1], "a class number for each set of logits")
    if labels.is_floating_point():
        raise TypeError(f"`labels` must hold class numbers, not {labels.dtype}.")
    labels = labels.long()
    if mask is not None:
        mask = torch.as_tensor(mask, device=logits.device)
        _check_shape("mask", mask, labels.shape, "padded as `labels` is")
        labels = labels.masked_fill(mask == 0, IGNORED)
    if shift:
        # Moving the logits instead would copy them.
        labels = functional.pad(labels[:, 1:], (0, 1), value=IGNORED)
    if logits.ndim == 2:
        logits, labels = logits[:, None], labels[:, None]
    return _token_losses(logits, labels).sum(dim=1), (labels != IGNORED).sum(dim=1)


def _token_losses(logits: torch.Tensor, labels: torch.Tensor) -> torch.Tensor:
    rows, tokens, classes = logits.shape
    needs_gradient = logits.requires_grad and torch.is_grad_enabled()
    most = BLOCK_VALUES if logits.device.type == "cpu" else GPU_BLOCK_VALUES
    block = max(1, rows * tokens if needs_gradient else most // classes)
    # Logits that were cut from longer ones can be flattened without a copy only row by row.
    is_whole = needs_gradient or logits.is_contiguous()
    runs = [logits.reshape(-1, classes)] if is_whole else list(logits)
    blocks = [part for run in runs for part in (run.split(block) if len(run) > block else [run])]
    targets = labels.reshape(-1).split([len(part) for part in blocks])
    precision = torch.promote_types(logits.dtype, torch.float32)
    losses = [
        functional.cross_entropy(part.to(precision), target, reduction="none")
        for part, target in zip(blocks, targets, strict=True)
    ]
    return torch.cat(losses).view(rows, tokens)


def _check_shape(name: str, values: torch.Tensor, shape: torch.Size, meaning: str) -> None:
    if values.shape != shape:
        raise ValueError(
            f"`{name}` has the shape {tuple(values.shape)}, but must be {tuple(shape)}: {meaning}."
        )
