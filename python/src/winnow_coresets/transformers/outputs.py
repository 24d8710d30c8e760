"""Turns what a model returns for a batch into what is recorded for each row."""

import re
from collections.abc import Mapping
from typing import Any

import torch
from torch.nn import functional

from ..torch import row_losses

OWN_LOOP = "Record such a model with `Recorder`, from its own loss."


def signals_of(
    output: Any, labels: torch.Tensor | None, model: Any, shift: bool | None
) -> dict[str, torch.Tensor | None]:
    """Arguments for `Recorder.log`: a classifier's logits and labels, or else each row's loss."""
    # TRL's SFTTrainer never builds the logits, and gives each label's log-probability instead.
    if isinstance(output, Mapping) and {"log_probs", "label_mask"} <= output.keys():
        counts = output["label_mask"].bool()
        sums = output["log_probs"].detach().float().masked_fill(~counts, 0).sum(dim=1)
        return {"losses": -sums / counts.sum(dim=1)}
    logits = _logits_in(output).detach()
    if labels is not None:
        labels = labels.to(logits.device)
    if logits.ndim == 3 and labels is not None and labels.ndim == 2:
        # Prompt tuning puts tokens of its own first.
        logits = logits[:, max(0, logits.shape[1] - labels.shape[1]) :]
        is_causal = _is_causal(model) if shift is None else shift
        return {"losses": row_losses(logits, labels, shift=is_causal)}
    if logits.ndim > 2:
        given = "no `labels`" if labels is None else f"labels of the shape {tuple(labels.shape)}"
        raise ValueError(
            f"Winnow cannot record logits of the shape {tuple(logits.shape)} with {given}. "
            + OWN_LOOP
        )

    problem = getattr(getattr(model, "config", None), "problem_type", None)
    if labels is None:
        return {"logits": logits}
    is_number = logits[0].numel() == 1 and hasattr(model, "config")
    if problem == "multi_label_classification":
        return {"losses": _mean(functional.binary_cross_entropy_with_logits, logits, labels)}
    if problem == "regression" or is_number:
        return {"losses": _mean(functional.mse_loss, logits, labels)}
    is_soft = labels.numel() > len(labels)
    return {"logits": logits, "labels": None if is_soft else labels}


def class_names(model: Any) -> list[str] | None:
    """The names in the model's configuration, unless they are only its placeholders."""
    names = getattr(getattr(model, "config", None), "id2label", None) or {}
    if len(names) < 2 or all(re.fullmatch(r"LABEL_\d+", str(name)) for name in names.values()):
        return None
    return [str(names[number]) for number in sorted(names, key=int)]


def _logits_in(output: Any) -> torch.Tensor:
    if isinstance(output, tuple | list):
        logits = next((each for each in output if getattr(each, "ndim", 0) > 0), None)
    else:
        logits = output.get("logits") if isinstance(output, Mapping) else output
    if not isinstance(logits, torch.Tensor):
        found = ", ".join(output) if isinstance(output, Mapping) else type(output).__name__
        raise ValueError(
            f"The model returned no `logits` to record, only: {found}. A fused loss, such as "
            f"Liger's, must be switched off. {OWN_LOOP}"
        )
    return logits


def _is_causal(model: Any) -> bool:
    """Seq2seq, masked and token-classifying models have their labels in step with their logits."""
    if not hasattr(model, "can_generate"):
        raise ValueError(
            f"Winnow cannot tell whether {type(model).__name__} predicts the next token. "
            "Give RecorderCallback shift=True if it does, or shift=False."
        )
    return bool(model.can_generate()) and not getattr(model.config, "is_encoder_decoder", False)


def _mean(loss: Any, logits: torch.Tensor, labels: torch.Tensor) -> torch.Tensor:
    outputs = logits.float().reshape(len(logits), -1)
    return loss(outputs, labels.float().reshape(outputs.shape), reduction="none").mean(dim=1)
