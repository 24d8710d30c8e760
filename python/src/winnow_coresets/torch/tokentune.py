"""TokenTune's training loss, for the `token_labels` that Winnow exports."""

from typing import Any

import torch
from torch.nn import functional

from .loss import _check_shape, _sums_and_counts

IGNORED, TRAINED, DISTILLED = 0, 1, 2


def tokentune_loss(
    logits: torch.Tensor,
    input_ids: Any,
    token_labels: Any,
    teacher_logits: torch.Tensor,
    *,
    balance: float = 0.7,
    temperature: float = 1.0,
) -> torch.Tensor:
    """Cross-entropy on the tokens labelled 1, and distillation on those labelled 2.

    A row's loss is balance × mean cross-entropy + (1 - balance) × temperature² × mean
    KL(teacher ‖ model), which are the paper's Equations 10 to 12. A mean over no tokens is 0.
    The result is the mean over the rows.

    Args:
        logits: A causal language model's, as rows x tokens x vocabulary.
        input_ids: Rows x tokens, as the model was given them. Nothing is shifted beforehand.
        token_labels: In step with `input_ids`, and padded with 0.
        teacher_logits: The teacher's on the same `input_ids`. No gradient reaches them.
        balance: The paper's λ, for which it gives no value. The default is its authors' code's.
        temperature: Softens both distributions in the distillation.
    """
    if not 0 <= balance <= 1:
        raise ValueError(f"`balance` must be from 0 to 1, not {balance}.")
    if not temperature > 0:
        raise ValueError(f"`temperature` must be above 0, not {temperature}.")
    input_ids = torch.as_tensor(input_ids, device=logits.device)
    labels = torch.as_tensor(token_labels, device=logits.device)
    _check_shape("token_labels", labels, input_ids.shape, "padded with 0 as `input_ids` is padded")
    _check_shape("teacher_logits", teacher_logits, logits.shape, "from the same tokenizer")
    unknown = labels[(labels != IGNORED) & (labels != TRAINED) & (labels != DISTILLED)]
    if len(unknown) > 0:
        raise ValueError(f"`token_labels` must be 0, 1 or 2, not {unknown[0]}. Pad them with 0.")

    sums, counts = _sums_and_counts(logits, input_ids, labels == TRAINED, shift=True)
    cross_entropy = sums / counts.clamp(min=1)
    divergence = _mean_divergences(logits, teacher_logits, labels == DISTILLED, temperature)
    return (balance * cross_entropy + (1 - balance) * temperature**2 * divergence).mean()


def _mean_divergences(
    logits: torch.Tensor, teacher_logits: torch.Tensor, counted: torch.Tensor, temperature: float
) -> torch.Tensor:
    """For each row, the mean KL(teacher ‖ model) of the predictions of the counted tokens."""
    rows, places = counted[:, 1:].nonzero(as_tuple=True)
    precision = torch.promote_types(logits.dtype, torch.float32)
    own = logits[rows, places].to(precision) / temperature
    taught = teacher_logits.detach().to(logits.device)[rows, places].to(precision) / temperature
    terms = functional.kl_div(own.log_softmax(dim=1), taught.softmax(dim=1), reduction="none")
    sums = own.new_zeros(len(logits)).index_add(0, rows, terms.sum(dim=1))
    return sums / counted[:, 1:].sum(dim=1).clamp(min=1)
