"""A script with which Compare judges subsets of text by fine-tuning a pretrained model.

    winnow score chats.jsonl --model distilgpt2 --reference-model gpt2 -o scores.jsonl
    winnow compare chats.jsonl --methods tokentune,lark --hold-out \
      --model distilgpt2 --reference-model gpt2 \
      --trainer "python finetune.py scores.jsonl distilbert/distilgpt2 --teacher gpt2"

`scores.jsonl` gives every row's token ids, so all subsets are trained on in the form that was
scored. A loss on all the held-out tokens counts against any method that masks some. Name the
tokens that matter with --judge, or put your own benchmark in the place of `held_out_loss`.
"""

import argparse
import copy
import json
import random
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import torch
from torch import nn
from transformers import AutoModelForCausalLM

import winnow_coresets as winnow
from winnow_coresets.torch import row_losses, tokentune_loss, weighted_loss


@dataclass(frozen=True)
class Row:
    input_ids: list[int]
    target: list[int]
    """1 for the tokens that count."""
    token_labels: list[int] | None = None
    """TokenTune's, which take the place of `target` in training."""
    weight: float = 1.0


class FineTune:
    """AdamW with a linear warm-up and decay. Rows go through one by one, so none is padded."""

    def __init__(self, model: nn.Module, teacher: nn.Module | None, steps: int, rate: float):
        self.model, self.teacher = model, teacher
        self.parameters = [each for each in model.parameters() if each.requires_grad]
        self.optimizer = torch.optim.AdamW(self.parameters, lr=rate, fused=True)
        rising = max(1, steps // 10)
        self.schedule = torch.optim.lr_scheduler.LambdaLR(
            self.optimizer, lambda step: min((step + 1) / rising, 1 - step / steps)
        )

    def step(self, batch: Sequence[Row]) -> float:
        """Trains on the batch, and gives its loss."""
        self.model.train()
        total = 0.0
        for row in batch:
            loss = row.weight * self.loss_of(row) / len(batch)
            torch.autograd.backward(loss)
            total += loss.item()
        nn.utils.clip_grad_norm_(self.parameters, 1.0)
        self.optimizer.step()
        self.optimizer.zero_grad()
        self.schedule.step()
        return total

    def loss_of(self, row: Row) -> torch.Tensor:
        ids, logits = predicted(self.model, row)
        if row.token_labels is None or self.teacher is None:
            return weighted_loss(logits, ids, mask=[row.target], shift=True)
        with torch.no_grad():
            _, taught = predicted(self.teacher.eval(), row)
        return tokentune_loss(logits, ids, [row.token_labels], taught)


def predicted(model: nn.Module, row: Row) -> tuple[torch.Tensor, torch.Tensor]:
    ids = torch.tensor([row.input_ids], device=next(model.parameters()).device)
    return ids, model(ids).logits


def batches(rows: Sequence[Row], steps: int, size: int, seed: int) -> Iterator[list[Row]]:
    """Shuffled passes over the rows, for as many steps whatever their number."""
    draw, queue = random.Random(seed), list[Row]()
    for _ in range(steps):
        while len(queue) < size:
            queue += draw.sample(rows, len(rows))
        yield queue[:size]
        del queue[:size]


def held_out_loss(model: nn.Module, rows: Sequence[Row]) -> float:
    """The mean over the rows of each one's mean loss."""
    model.eval()
    losses = []
    with torch.no_grad():
        for row in rows:
            ids, logits = predicted(model, row)
            losses.append(row_losses(logits, ids, mask=[row.target], shift=True))
    return float(torch.cat(losses).nanmean())


def narrowed(row: Row, tokens: Sequence[str], pattern: str) -> Row:
    """The row, in which only the targets that match the pattern count."""
    pairs = zip(row.target, tokens, strict=True)
    return replace(row, target=[int(on and bool(re.search(pattern, text))) for on, text in pairs])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scores", help="what `winnow score --model` wrote for the same data")
    parser.add_argument("model", help="the Hugging Face id or the folder of the model that scored")
    parser.add_argument("--teacher", help="for TokenTune to distil; else the model before tuning")
    parser.add_argument("--judge", default="", help=r"judge only tokens that match, such as \d")
    parser.add_argument("--steps", type=int, default=100)
    parser.add_argument("--batch-size", type=int, default=8)
    parser.add_argument("--rate", type=float, default=5e-5)
    options = parser.parse_args()
    trial = winnow.current_trial()
    if not trial.held_out or trial.test_indices is None:
        sys.exit(
            "This script has no test set of its own. Give `winnow compare` the flag --hold-out."
        )

    with open(options.scores, encoding="utf-8") as lines:
        scored = {line["index"]: line for line in map(json.loads, lines) if line.get("token_ids")}
    if not scored:
        sys.exit(f'{options.scores} has no "token_ids". Make it with `winnow score --model`.')
    rows = {index: Row(line["token_ids"], line["target"]) for index, line in scored.items()}
    weights = trial.weights / trial.weights.mean()
    training = []
    for index, weight in zip(trial.indices.tolist(), weights.tolist(), strict=True):
        mask = trial.masks.get(index)
        if mask and mask.input_ids != scored.get(index, {}).get("token_ids"):
            sys.exit(f"Row {index} was masked on other tokens. Compare with the model that scored.")
        if index in rows:
            labels = mask.token_labels if mask else None
            training.append(replace(rows[index], token_labels=labels, weight=weight))
    held_out = [index for index in trial.test_indices.tolist() if index in rows]
    if not training or not held_out:
        sys.exit(f"{options.scores} lacks this trial's rows. Score the data that is compared.")

    def load(name: str) -> nn.Module:
        loaded: nn.Module = AutoModelForCausalLM.from_pretrained(name, dtype=torch.float32)
        return loaded.to("cuda" if torch.cuda.is_available() else "cpu")

    torch.manual_seed(trial.seed)
    model, teacher = load(options.model), None
    if trial.masks:
        teacher = load(options.teacher) if options.teacher else copy.deepcopy(model)
    tuning = FineTune(model, teacher, options.steps, options.rate)
    for batch in batches(training, options.steps, options.batch_size, trial.seed):
        tuning.step(batch)
    judged = [narrowed(rows[index], scored[index]["tokens"], options.judge) for index in held_out]
    trial.report(loss=held_out_loss(model, judged))


if __name__ == "__main__":
    main()
