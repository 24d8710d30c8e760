"""What the callback records for each kind of model, against that model's own loss for the row."""

import numpy as np
import pytest
import torch
import transformers as hf
from recorded import assert_alike, log_softmax, read_recording
from tiny_trainers import LAYERS, ROWS, SIZE, bert, classified, token_rows, tokenizer, trainer_of

from winnow_coresets.transformers import RecorderCallback
from winnow_coresets.transformers.outputs import signals_of


def gpt2(kind=hf.GPT2LMHeadModel):
    return kind(hf.GPT2Config(**SIZE, n_embd=16, n_layer=1, n_head=2, initializer_range=0.5))


def llama():
    return hf.LlamaForCausalLM(hf.LlamaConfig(**SIZE, **LAYERS, initializer_range=0.5))


def t5():
    sizes = dict(d_model=16, d_kv=8, d_ff=32, num_layers=1, num_heads=2, dropout_rate=0)
    return hf.T5ForConditionalGeneration(hf.T5Config(**SIZE, **sizes, decoder_start_token_id=1))


def labelled(labels_of):
    return [{"input_ids": tokens, "labels": labels_of(tokens)} for tokens in token_rows()]


def record_frozen(model, rows, tmp_path, collator=None, options=None, **settings):
    """With no dropout and no learning, each row's result can be worked out again afterwards."""
    for module in model.modules():
        if isinstance(module, torch.nn.Dropout):
            module.p = 0
    callback = RecorderCallback(tmp_path / "run", **(options or {}))
    settings = dict(learning_rate=0, num_train_epochs=1, **settings)
    trainer_of(model, rows, tmp_path, callback, collator=collator, **settings).train()
    model.eval().requires_grad_(False)
    return tmp_path / "run"


def alone(model, row, **options):
    return model(**{name: torch.tensor([values]) for name, values in row.items()}, **options)


def answer(tokens):
    return [-100, -100, *tokens[2:]]


@pytest.mark.parametrize(
    ("make", "labels_of", "settings"),
    [
        (gpt2, list, {}),
        (llama, answer, {"label_smoothing_factor": 0.1, "gradient_accumulation_steps": 2}),
        (t5, lambda tokens: tokens[:0:-1], {}),
        (t5, lambda tokens: tokens[:0:-1], {"label_smoothing_factor": 0.1}),
        (lambda: bert(hf.BertForMaskedLM), answer, {}),
        (lambda: bert(hf.BertForTokenClassification), lambda row: [at % 3 for at in row], {}),
    ],
)
def test_records_each_rows_mean_token_loss(tmp_path, make, labels_of, settings):
    model, rows = make(), labelled(labels_of)
    collator = hf.DataCollatorForSeq2Seq(tokenizer(), model)
    run = record_frozen(model, rows, tmp_path, collator, **settings)
    expected = {(0, at): alone(model, row).loss.item() for at, row in enumerate(rows)}
    assert_alike(read_recording(run, "losses"), expected, rtol=1e-4)
    for part in run.glob("*.npz"):
        assert set(np.load(part)) == {"rows", "losses"}


def test_takes_a_language_models_labels_from_its_collator(tmp_path):
    model, rows = gpt2(), labelled(list)
    collator = hf.DataCollatorForLanguageModeling(tokenizer(), mlm=False)
    run = record_frozen(model, classified().remove_columns("label"), tmp_path, collator)
    expected = {(0, at): alone(model, row).loss.item() for at, row in enumerate(rows)}
    assert_alike(read_recording(run, "losses"), expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("outputs", "labels_of"),
    [(1, lambda tokens: tokens[1] / 10), (3, lambda tokens: [at % 2 * 1.0 for at in tokens[:3]])],
)
def test_records_the_loss_of_a_regression_or_of_several_labels(tmp_path, outputs, labels_of):
    model, rows = bert(num_labels=outputs), labelled(labels_of)
    run = record_frozen(model, rows, tmp_path)
    expected = {(0, at): alone(model, row).loss.item() for at, row in enumerate(rows)}
    assert_alike(read_recording(run, "losses"), expected, rtol=1e-3, atol=1e-4)


def mean_of(states):
    return states[0].mean(dim=0)


@pytest.mark.parametrize(
    ("make", "embeddings", "embed"),
    [
        (bert, True, lambda model, row: alone(model.bert, row).pooler_output[0]),
        (bert, "bert.encoder", lambda model, row: mean_of(alone(model.bert, row)[0])),
        (llama, True, lambda model, row: mean_of(alone(model.model, row)[0])),
        (t5, "encoder", lambda model, row: mean_of(alone(model.encoder, row)[0])),
    ],
)
def test_records_embeddings_without_the_padding(tmp_path, make, embeddings, embed):
    model, is_text = make(), make is not bert
    rows = labelled(answer if is_text else lambda tokens: tokens[0] % 3)
    collator = hf.DataCollatorForSeq2Seq(tokenizer(), model) if is_text else None
    run = record_frozen(model, rows, tmp_path, collator, {"embeddings": embeddings})
    expected = {
        (0, at): embed(model, {"input_ids": row}).numpy() for at, row in enumerate(token_rows())
    }
    assert_alike(read_recording(run / "embeddings", "embeddings"), expected, rtol=2e-3, atol=1e-3)


def test_records_a_plain_module_that_takes_no_other_arguments(tmp_path):
    class Plain(torch.nn.Linear):
        def forward(self, x, labels):
            logits = super().forward(x)
            return torch.nn.functional.cross_entropy(logits, labels), logits

    model, x = Plain(4, 3), torch.randn(ROWS, 4, generator=torch.Generator().manual_seed(0))
    rows = [{"x": x[at], "label": at % 3} for at in range(ROWS)]
    run = record_frozen(model, rows, tmp_path, hf.default_data_collator)
    expected = log_softmax(x @ model.weight.T + model.bias)
    expected = {(0, at): row for at, row in enumerate(expected)}
    assert_alike(read_recording(run, "log_probs"), expected, rtol=2e-3)


def test_takes_the_log_probabilities_that_trl_gives_in_place_of_logits():
    log_probs = torch.tensor([[0, -1, -3], [-5, 0, 0], [0, 0, 0.0]])
    output = {"loss": torch.tensor(3.0), "log_probs": log_probs, "label_mask": log_probs < 0}
    np.testing.assert_equal(signals_of(output, None, None, None)["losses"].numpy(), [2, 5, np.nan])


def test_names_the_outputs_of_a_model_that_has_no_logits(tmp_path):
    rows = [{"input_ids": row, "start_positions": 1, "end_positions": 2} for row in token_rows()]
    with pytest.raises(ValueError, match="no `logits` to record, only: loss, start_logits"):
        record_frozen(bert(hf.BertForQuestionAnswering, num_labels=2), rows, tmp_path)
