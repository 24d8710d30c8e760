"""Tiny Hugging Face models and data, whose rows spell their own numbers in their first tokens."""

import datasets
import numpy as np
import torch
import transformers as hf
from recorded import log_softmax
from tokenizers import Tokenizer, models

ROWS, VOCABULARY, PAD = 37, 50, 0
NAMES = ["cat", "dog", "fox"]
SIZE = dict(vocab_size=VOCABULARY, pad_token_id=PAD, bos_token_id=1, eos_token_id=1)
LAYERS = dict(hidden_size=16, intermediate_size=32, num_hidden_layers=1, num_attention_heads=2)


def tokenizer():
    words = {"[PAD]": PAD, "[MASK]": 1, **{f"w{at}": at for at in range(2, VOCABULARY)}}
    return hf.PreTrainedTokenizerFast(
        tokenizer_object=Tokenizer(models.WordLevel(words, unk_token="[MASK]")),
        pad_token="[PAD]",
        mask_token="[MASK]",
    )


def token_rows():
    random = np.random.default_rng(0)
    tails = (random.integers(2, VOCABULARY, random.integers(3, 9)).tolist() for _ in range(ROWS))
    return [[2 + row, *tail] for row, tail in enumerate(tails)]


def classified():
    columns = {"input_ids": token_rows(), "label": [row % 3 for row in range(ROWS)]}
    return datasets.Dataset.from_dict({**columns, "unused": ["text"] * ROWS})


def bert(kind=hf.BertForSequenceClassification, **settings):
    torch.manual_seed(0)
    settings = settings or {"id2label": dict(enumerate(NAMES))}
    return kind(hf.BertConfig(**SIZE, **LAYERS, initializer_range=0.5, **settings))


def trainer_of(model, data, folder, *callbacks, collator=None, kind=hf.Trainer, **settings):
    usual = dict(num_train_epochs=2, per_device_train_batch_size=4, learning_rate=0.01)
    quiet = dict(save_strategy="no", report_to=[], disable_tqdm=True, use_cpu=True)
    return kind(
        model,
        hf.TrainingArguments(str(folder), **{**usual, **quiet, **settings}),
        data_collator=collator or hf.DataCollatorWithPadding(tokenizer()),
        train_dataset=data,
        eval_dataset=data,
        callbacks=list(callbacks),
    )


def spy_on(trainer):
    """Fills {(epoch, row): log-probabilities}, telling rows by their tokens alone."""
    seen = {}

    def note(model, _, inputs, output):
        if model.training:
            rows = (inputs["input_ids"][:, 0] - 2).tolist()
            for row, logits in zip(rows, output.logits.detach().float().numpy(), strict=True):
                seen[int(trainer.state.epoch), row] = log_softmax(logits)

    trainer.model.register_forward_hook(note, with_kwargs=True)
    return seen
