"""A `Trainer` for the rows that TokenTune exports."""

from collections.abc import Mapping, Sequence
from typing import Any

import torch
from torch.nn.utils.rnn import pad_sequence
from transformers import Trainer

from ..torch import tokentune_loss


def pad_rows(rows: Sequence[Mapping[str, Any]]) -> dict[str, torch.Tensor]:
    """Pads on the right, where a causal model never looks, so that any id will do."""
    for name in ("input_ids", "token_labels"):
        if any(row.get(name) is None for row in rows):
            raise ValueError(
                f"A row has no `{name}`. Export a selection that TokenTune made with a local "
                "model, or from signals with `token_ids`, and leave out rows that were not scored."
            )
    if any(len(row["input_ids"]) != len(row["token_labels"]) for row in rows):
        raise ValueError(
            "A row's `input_ids` and `token_labels` differ in length. Use the exported ids: "
            "do not tokenize the text again."
        )
    ids = [torch.as_tensor(row["input_ids"]) for row in rows]
    columns = {
        "input_ids": ids,
        "attention_mask": [torch.ones_like(each) for each in ids],
        "token_labels": [torch.as_tensor(row["token_labels"]) for row in rows],
    }
    return {name: pad_sequence(each, batch_first=True) for name, each in columns.items()}


class TokenTuneTrainer(Trainer):
    """Trains a causal language model on `input_ids` and `token_labels` with `tokentune_loss`.

    Args:
        teacher: The model to distil, which is usually the selection's reference model.
        balance, temperature: As for `tokentune_loss`. All other arguments are `Trainer`'s.
    """

    def __init__(
        self,
        *arguments: Any,
        teacher: torch.nn.Module,
        balance: float = 0.7,
        temperature: float = 1.0,
        **named: Any,
    ) -> None:
        has_collator = len(arguments) > 2 or "data_collator" in named
        super().__init__(*arguments, **named)
        if teacher is self.model:
            raise ValueError("A model learns nothing from itself. Give `teacher` a copy of it.")
        if not has_collator:
            self.data_collator = pad_rows
        # A Trainer keeps only the columns that the model takes, and those that are labels.
        self.label_names = ["token_labels"]
        # The loss is a batch's mean, which the Trainer must divide when it accumulates gradients.
        self.model_accepts_loss_kwargs = False
        is_placed = hasattr(teacher, "hf_device_map")
        self.teacher = (teacher if is_placed else teacher.to(self.args.device)).eval()
        self.balance, self.temperature = balance, temperature

    def compute_loss(
        self,
        model: Any,
        inputs: dict[str, Any],
        return_outputs: bool = False,
        num_items_in_batch: Any = None,
    ) -> Any:
        given = {name: value for name, value in inputs.items() if name != "token_labels"}
        outputs = model(**given)
        with torch.no_grad():
            taught = self.teacher(given["input_ids"], attention_mask=given.get("attention_mask"))
        loss = tokentune_loss(
            outputs.logits,
            given["input_ids"],
            inputs["token_labels"],
            taught.logits,
            balance=self.balance,
            temperature=self.temperature,
        )
        return (loss, {"logits": outputs.logits}) if return_outputs else loss
