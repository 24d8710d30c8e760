"""That the callback records the right rows of a stock Trainer, and leaves its training alone."""

import pytest
import torch
import transformers as hf
from recorded import assert_alike, description_of, read_recording
from tiny_trainers import NAMES, ROWS, bert, classified, spy_on, token_rows, tokenizer, trainer_of

from winnow_coresets.transformers import RecorderCallback

HALF = dict(rtol=2e-3, atol=1e-3)


class Interrupt(hf.TrainerCallback):
    def __init__(self, step):
        self.step = step

    def on_step_end(self, args, state, control, **_):
        if state.global_step == self.step:
            raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("as_data", "settings"),
    [
        (None, {}),
        (list, {"label_smoothing_factor": 0.1}),
        (None, {"gradient_accumulation_steps": 3, "eval_strategy": "steps", "eval_steps": 2}),
        (None, {"dataloader_num_workers": 2, "dataloader_persistent_workers": True}),
        (None, {"bf16": True, "dataloader_drop_last": True, "eval_on_start": True}),
        (lambda data: data.remove_columns("unused"), {"remove_unused_columns": False}),
        (None, {"train_sampling_strategy": "group_by_length", "max_steps": 13}),
    ],
)
def test_records_what_a_run_without_it_computes(tmp_path, as_data, settings):
    data = as_data(classified()) if as_data else classified()
    plain = trainer_of(bert(), data, tmp_path, **settings)
    seen = spy_on(plain)
    plain.train()
    recorded = trainer_of(bert(), data, tmp_path, RecorderCallback(tmp_path / "run"), **settings)
    recorded.train()

    assert {epoch for epoch, _ in seen} == {0, 1}
    assert_alike(read_recording(tmp_path / "run", "log_probs"), seen, **HALF)
    assert read_recording(tmp_path / "run", "labels") == {key: key[1] % 3 for key in seen}
    assert description_of(tmp_path / "run").items() >= {"rows": ROWS, "classes": NAMES}.items()
    torch.testing.assert_close(
        recorded.model.state_dict(), plain.model.state_dict(), rtol=0, atol=0
    )
    assert not recorded.model._forward_hooks and not recorded.model._forward_pre_hooks


@pytest.mark.parametrize("checkpoint", [5, 7])
def test_continues_from_a_checkpoint_between_epochs_or_within_one(tmp_path, checkpoint):
    settings = dict(num_train_epochs=3, gradient_accumulation_steps=2)
    saving = dict(save_strategy="steps", save_steps=checkpoint, **settings)
    first = trainer_of(
        bert(), classified(), tmp_path, RecorderCallback(tmp_path / "run"), Interrupt(13), **saving
    )
    before = spy_on(first)
    with pytest.raises(KeyboardInterrupt):
        first.train()

    # With more dropout, what is trained again differs from what was abandoned.
    second = trainer_of(
        bert(attention_probs_dropout_prob=0.5, id2label=dict(enumerate(NAMES))),
        classified(),
        tmp_path,
        RecorderCallback(tmp_path / "run"),
        **saving,
    )
    after = spy_on(second)
    second.train(str(tmp_path / f"checkpoint-{checkpoint}"))

    assert len(after) == 2 * ROWS - (checkpoint - 5) * 8
    assert len(before | after) == 3 * ROWS
    assert_alike(read_recording(tmp_path / "run", "log_probs"), before | after, **HALF)


def test_starts_again_on_a_model_whose_run_was_interrupted(tmp_path):
    model, folder = bert(), tmp_path / "run"
    abandoned = RecorderCallback(folder)
    with pytest.raises(KeyboardInterrupt):
        trainer_of(model, classified(), tmp_path, abandoned, Interrupt(13)).train()
    with pytest.raises(FileExistsError, match="Resume from a checkpoint"):
        trainer_of(model, classified(), tmp_path, RecorderCallback(folder)).train()

    again = trainer_of(model, classified(), tmp_path, RecorderCallback(folder, overwrite=True))
    seen = spy_on(again)
    again.train()
    # As happens when Python exits.
    abandoned.on_train_end(None, None, None)
    assert_alike(read_recording(folder, "log_probs"), seen, **HALF)


def test_refuses_a_stream(tmp_path):
    stream = classified().to_iterable_dataset()
    trainer = trainer_of(bert(), stream, tmp_path, RecorderCallback(tmp_path / "run"), max_steps=2)
    with pytest.raises(TypeError, match="streaming dataset"):
        trainer.train()
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize(
    ("data", "collator", "cause"),
    [
        ([{"input_ids": row} for row in token_rows()], hf.DataCollatorWithFlattening(), "4 rows"),
        (
            [{"input_ids": [5] * 5, "position_ids": [0, 1, 2, 0, 1]}] * 8,
            hf.default_data_collator,
            "starts again",
        ),
    ],
)
def test_refuses_packed_rows(tmp_path, data, collator, cause):
    model, callback = bert(hf.BertLMHeadModel, is_decoder=True), RecorderCallback(tmp_path / "run")
    with pytest.raises(ValueError, match=f"packed training: .*{cause}"):
        trainer_of(model, data, tmp_path, callback, collator=collator).train()


def test_says_so_when_a_loss_of_the_users_hides_the_batch(tmp_path):
    class Picky(hf.Trainer):
        def compute_loss(self, model, inputs, **_):
            return model(inputs["input_ids"], labels=inputs["labels"]).loss

    callback, collator = RecorderCallback(tmp_path), hf.DataCollatorWithPadding(tokenizer())
    with pytest.raises(RuntimeError, match=r"must call `model\(\*\*inputs\)`"):
        trainer_of(bert(), classified(), tmp_path, callback, collator=collator, kind=Picky).train()
