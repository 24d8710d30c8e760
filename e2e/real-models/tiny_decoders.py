"""tiny_decoders.py FOLDER: saves a small random language model of each type that Winnow runs."""

import sys
from pathlib import Path
from typing import Any

import torch
import transformers

SIZES = {
    "hidden_size": 128,
    "num_hidden_layers": 2,
    "num_attention_heads": 4,
    "intermediate_size": 64,
    "initializer_range": 0.1,
}
GROUPED = {**SIZES, "num_key_value_heads": 2}
LLAMA_3 = {
    "rope_type": "llama3",
    "rope_theta": 500_000.0,
    "factor": 8.0,
    "low_freq_factor": 1.0,
    "high_freq_factor": 4.0,
    "original_max_position_embeddings": 64,
}

MODELS: dict[str, dict[str, Any]] = {
    "llama": {**GROUPED, "rope_parameters": LLAMA_3, "attention_bias": True},
    "qwen2": {**GROUPED, "tie_word_embeddings": True},
    "qwen3": {**GROUPED, "head_dim": 16},
    "gpt_neox": {**SIZES, "rotary_pct": 0.5},
    "gpt_neox sequential": {**SIZES, "rotary_pct": 1.0, "use_parallel_residual": False},
}


def main(folder: Path) -> None:
    """The tokenizer normalises to NFC, as Qwen's does. The weights are in shards of bfloat16."""
    tokenizer = transformers.AutoTokenizer.from_pretrained("EleutherAI/pythia-70m")
    chat = transformers.AutoTokenizer.from_pretrained("HuggingFaceTB/SmolLM2-135M-Instruct")
    tokenizer.add_special_tokens({"extra_special_tokens": ["<|im_start|>", "<|im_end|>"]})
    tokenizer.chat_template = chat.chat_template
    for name, settings in MODELS.items():
        torch.manual_seed(0)
        kind = name.split()[0]
        config = transformers.AutoConfig.for_model(kind, vocab_size=len(tokenizer), **settings)
        model = transformers.AutoModelForCausalLM.from_config(config)
        # Biases and norms start as zeros and ones, which would hide a mistake.
        for tensor in model.state_dict().values():
            if tensor.ndim == 1:
                tensor += 0.2 * torch.rand_like(tensor)
        model.to(torch.bfloat16).save_pretrained(folder / name, max_shard_size="10MB")
        tokenizer.save_pretrained(folder / name)
        # Transformers gives a Qwen its own way of splitting words, which the file must then hold.
        transformers.AutoTokenizer.from_pretrained(folder / name).save_pretrained(folder / name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
