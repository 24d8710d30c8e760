"""A local language model as a method's parameter."""

import pandas as pd
import pytest
import torch
import transformers as hf
from tokenizers import Tokenizer, decoders, models, pre_tokenizers

import winnow_coresets as winnow

TEXTS = [f"Row {row} says {'that it is so, ' * (row % 4)}in {row * 37} words." for row in range(20)]


def test_perplexity_ranks_rows_as_the_model_in_a_folder_does(tmp_path):
    letters = sorted(pre_tokenizers.ByteLevel.alphabet())
    tokenizer = Tokenizer(models.BPE({each: at for at, each in enumerate(letters)}, []))
    tokenizer.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
    tokenizer.decoder = decoders.ByteLevel()
    torch.manual_seed(0)
    config = hf.GPT2Config(vocab_size=256, n_embd=32, n_head=2, n_layer=1, initializer_range=0.3)
    model = hf.GPT2LMHeadModel(config).eval()
    model.save_pretrained(tmp_path)
    tokenizer.save(str(tmp_path / "tokenizer.json"))
    rows = [torch.tensor([tokenizer.encode(text).ids]) for text in TEXTS]
    losses = torch.stack([model(ids, labels=ids).loss for ids in rows])

    with winnow.open(pd.DataFrame({"text": TEXTS})) as data:
        kept = data.select("perplexity", budget=5, parameters={"model": tmp_path, "window": "low"})
        assert sorted(kept.indices) == sorted(losses.argsort()[:5].tolist())
        assert tmp_path.name in kept.signal_source
        with pytest.raises(winnow.UsageError, match="reference model"):
            data.select("rho-loss", budget=5, parameters={"model": tmp_path})
