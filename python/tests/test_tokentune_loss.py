"""TokenTune's loss against worked values, and its Trainer on a real export."""

import copy
from math import log

import datasets
import numpy as np
import pytest
import torch
import transformers as hf
from recorded import run_winnow
from tiny_trainers import llama, write_scored_rows

from winnow_coresets.torch import tokentune_loss
from winnow_coresets.transformers import TokenTuneTrainer

# Each position predicts the next token, so the last one counts for nothing.
OWN = torch.tensor([[[0.5, 0.5], [0.2, 0.8], [0.9, 0.1], [0.6, 0.4], [0.3, 0.7]]]).log()
TAUGHT = torch.tensor([[[0.9, 0.1], [0.5, 0.5], [0.5, 0.5], [0.1, 0.9], [0.8, 0.2]]]).log()
IDS, LABELS = [[1, 0, 1, 0, 1]], [[2, 1, 2, 1, 0]]
CROSS_ENTROPY = -(log(0.5) + log(0.9)) / 2
DIVERGENCE = 0.5 * log(0.5 / 0.2) + 0.5 * log(0.5 / 0.8)


def test_is_the_papers_blend_of_cross_entropy_and_distillation():
    expected = 0.7 * CROSS_ENTROPY + 0.3 * DIVERGENCE
    assert tokentune_loss(OWN, IDS, LABELS, TAUGHT) == pytest.approx(expected)
    # At a temperature of 2, odds of 1 to 4 become 1 to 2.
    softened = 0.5 * log(0.5 * 3) + 0.5 * log(0.5 * 3 / 2)
    found = tokentune_loss(OWN, IDS, LABELS, TAUGHT, balance=0, temperature=2)
    assert found == pytest.approx(4 * softened, rel=1e-5)


def test_each_row_counts_alike_and_a_term_without_tokens_is_zero():
    labels = [*LABELS, [0, 1, 0, 0, 0], [0] * 5]
    found = tokentune_loss(OWN.expand(3, -1, -1), IDS * 3, labels, TAUGHT.expand(3, -1, -1))
    assert found == pytest.approx((0.7 * (CROSS_ENTROPY - log(0.5)) + 0.3 * DIVERGENCE) / 3)


def test_ignored_tokens_and_the_teacher_get_no_gradient():
    own, taught = OWN.clone().requires_grad_(), TAUGHT.clone().requires_grad_()
    tokentune_loss(own, IDS, LABELS, taught).backward()
    assert taught.grad is None and not own.grad[0, 3:].any()
    assert own.grad[0, 1].tolist() == pytest.approx([0.3 * (0.2 - 0.5), 0.3 * (0.8 - 0.5)])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"token_labels": [[0, 1, 2, 1, -100]]}, "not -100. Pad them with 0"),
        ({"token_labels": [[0, 1]]}, "`token_labels` has the shape"),
        ({"teacher_logits": torch.zeros(1, 5, 3)}, "the same tokenizer"),
        ({"balance": 1.5}, "from 0 to 1"),
        ({"temperature": 0}, "above 0"),
    ],
)
def test_refuses_what_would_train_wrongly(given, message):
    with pytest.raises(ValueError, match=message):
        tokentune_loss(OWN, IDS, **{"token_labels": LABELS, "teacher_logits": TAUGHT, **given})


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tokentune")
    write_scored_rows(folder)
    method = ["--method", "tokentune", "--budget", "8", "--signals", "scores.jsonl"]
    run_winnow("select", "rows.jsonl", *method, "-o", "kept.jsonl", cwd=folder)
    return datasets.Dataset.from_json(str(folder / "kept.jsonl"), cache_dir=str(folder))


def trainer_of(model, data, folder, **settings):
    plain = dict(optim="sgd", learning_rate=0.1, max_grad_norm=0, max_steps=1, use_cpu=True)
    quiet = dict(save_strategy="no", report_to=[], disable_tqdm=True)
    arguments = hf.TrainingArguments(str(folder), **plain, **quiet, **settings)
    return TokenTuneTrainer(model, arguments, train_dataset=data, teacher=llama(1))


@pytest.mark.parametrize("parts", [1, 2])
def test_the_trainer_takes_the_step_that_unpadded_rows_call_for(exported, tmp_path, parts):
    assert {label for row in exported for label in row["token_labels"]} == {0, 1, 2}
    model, teacher = llama(0), llama(1)
    expected, losses = copy.deepcopy(model), []
    for row in exported:
        ids = torch.tensor([row["input_ids"]])
        own, taught = expected(ids).logits, teacher(ids).logits
        losses.append(tokentune_loss(own, ids, [row["token_labels"]], taught))
    mean = torch.stack(losses).mean()
    mean.backward()

    sizes = dict(per_device_train_batch_size=8 // parts, gradient_accumulation_steps=parts)
    trainer = trainer_of(model, exported, tmp_path, **sizes)
    assert trainer.evaluate(exported)["eval_loss"] == pytest.approx(mean.item(), rel=1e-5)
    trainer.train()
    for after, before in zip(model.parameters(), expected.parameters(), strict=True):
        np.testing.assert_allclose(after.detach(), (before - 0.1 * before.grad).detach(), atol=1e-5)


def test_the_trainer_names_what_an_export_lacks(exported, tmp_path):
    with pytest.raises(ValueError, match="no `input_ids`.*local model"):
        trainer_of(llama(0), exported.remove_columns("input_ids"), tmp_path).train()
