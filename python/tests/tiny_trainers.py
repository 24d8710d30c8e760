"""Tiny Hugging Face models and data, whose rows spell their own numbers in their first tokens."""

import json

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


def llama(seed):
    torch.manual_seed(seed)
    return hf.LlamaForCausalLM(hf.LlamaConfig(**SIZE, **LAYERS, initializer_range=0.5))


@torch.no_grad()
def signals_of(index, ids, model, reference):
    own, theirs = (each(torch.tensor([ids])).logits[0, :-1] for each in (model, reference))
    places = range(len(ids) - 1), ids[1:]
    return {
        "index": index,
        "token_ids": ids,
        "tokens": [f"w{token}" for token in ids],
        "target": [0] + [1] * (len(ids) - 1),
        "logprob": [None, *own.log_softmax(1)[places].tolist()],
        "ref_logprob": [None, *theirs.log_softmax(1)[places].tolist()],
        "top_logprobs": [None, *own.log_softmax(1).topk(2).values.tolist()],
        "lse": [None, *own.logsumexp(1).tolist()],
    }


def write_scored_rows(folder):
    """Writes rows.jsonl, and scores.jsonl by `llama(0)` with `llama(1)` as its reference."""
    models = llama(0), llama(1)
    lines = [signals_of(index, ids, *models) for index, ids in enumerate(token_rows())]
    with open(folder / "rows.jsonl", "w") as data, open(folder / "scores.jsonl", "w") as scores:
        for index, line in enumerate(lines):
            answer = " ".join(line["tokens"])
            print(json.dumps({"prompt": f"Say row {index} aloud", "completion": answer}), file=data)
            print(json.dumps(line), file=scores)
    return lines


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
