"""tiny_models.py FOLDER: saves a small random model of each type that Winnow converts."""

import sys
from pathlib import Path
from typing import Any

import torch
import transformers

SIZES = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 4}
WIDE = {"intermediate_size": 64, "initializer_range": 0.2}
RESNET = {"embedding_size": 8, "hidden_sizes": [16, 32], "depths": [2, 2]}

TEXT: dict[str, dict[str, Any]] = {
    "bert": {**SIZES, **WIDE, "hidden_act": "gelu_new"},
    "distilbert": {"dim": 32, "n_layers": 2, "n_heads": 4, "initializer_range": 0.2},
    "roberta": {**SIZES, **WIDE, "pad_token_id": 0, "max_position_embeddings": 514},
    "xlm-roberta": {**SIZES, **WIDE, "pad_token_id": 0, "max_position_embeddings": 514},
    "camembert": {**SIZES, **WIDE, "pad_token_id": 0, "max_position_embeddings": 514},
    "mpnet": {**SIZES, **WIDE, "max_position_embeddings": 514},
}
PICTURES: dict[str, dict[str, Any]] = {
    "vit": {**SIZES, **WIDE, "image_size": 32, "patch_size": 8},
    "resnet bottleneck": RESNET,
    "resnet basic": {**RESNET, "layer_type": "basic", "downsample_in_first_stage": True},
}


def save(folder: Path, name: str, settings: dict[str, Any], preparer: Any) -> None:
    """Biases and norms start as zeros and ones, which would hide a mistake, so all are moved."""
    torch.manual_seed(0)
    config = transformers.AutoConfig.for_model(name.split()[0], **settings)
    model = transformers.AutoModel.from_config(config)
    for tensor in model.state_dict().values():
        if tensor.ndim == 1 and tensor.is_floating_point():
            tensor += 0.2 * torch.rand_like(tensor)
    model.save_pretrained(folder / name)
    preparer.save_pretrained(folder / name)


def main(folder: Path) -> None:
    tokenizer = transformers.AutoTokenizer.from_pretrained("sentence-transformers/all-MiniLM-L6-v2")
    for name, settings in TEXT.items():
        save(folder / "text", name, {**settings, "vocab_size": len(tokenizer)}, tokenizer)
    processor = transformers.ViTImageProcessor(size={"height": 32, "width": 32})
    for name, settings in PICTURES.items():
        save(folder / "pictures", name, settings, processor)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
