"""A pretrained GPT-NeoX model in a form that one core can fine-tune many times over.

Only its top layers are trained, so what the others make of a row is computed once. Its softmax is
cut to the tokens that occur in the experiment, which are numbered afresh.
"""

import copy
import functools
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import torch
from torch import nn
from transformers import AutoModelForCausalLM, AutoTokenizer

ROOT = Path(__file__).parents[2]
sys.path[:0] = [str(ROOT / "python" / "src"), str(ROOT / "examples")]
from finetune import Row, narrowed  # noqa: E402

TRAINED_LAYERS = 2
# A prompt and a response, or a row as TokenTune exports it, with those two.
Text = dict[str, Any]


class TopLayers(nn.Module):  # type: ignore[misc]
    def __init__(self, top: nn.Module, frozen: Any) -> None:
        super().__init__()
        self.top, self.frozen = top, frozen

    def forward(self, ids: torch.Tensor) -> Any:
        return self.top(inputs_embeds=self.frozen(tuple(ids[0].tolist())), use_cache=False)


class Pretrained:
    def __init__(self, name: str, texts: Iterable[Text]) -> None:
        self.name = name
        self.tokenizer: Any = AutoTokenizer.from_pretrained(name)
        self.vocabulary = sorted({token for text in texts for token in self.encoded(text)[0]})
        self.numbers = {token: at for at, token in enumerate(self.vocabulary)}
        lower = self.whole(name).gpt_neox
        lower.layers, lower.final_layer_norm = lower.layers[:-TRAINED_LAYERS], nn.Identity()
        lower.requires_grad_(False)

        @functools.cache
        def frozen(numbers: tuple[int, ...]) -> Any:
            ids = torch.tensor([[self.vocabulary[at] for at in numbers]])
            return lower(ids, use_cache=False).last_hidden_state

        self.frozen = frozen
        self.start = self.top_of(name)

    @staticmethod
    def whole(name: str) -> Any:
        return AutoModelForCausalLM.from_pretrained(name, dtype=torch.float32)

    def top_of(self, name: str) -> TopLayers:
        """Of this model, or of one that `save` wrote."""
        top = self.whole(name)
        top.gpt_neox.layers = top.gpt_neox.layers[-TRAINED_LAYERS:]
        top.set_input_embeddings(nn.Identity())
        head = top.get_output_embeddings()
        head.weight = nn.Parameter(head.weight[self.vocabulary], requires_grad=False)
        return TopLayers(top, self.frozen)

    def fresh(self) -> TopLayers:
        return copy.deepcopy(self.start)

    def save(self, tuned: Any, folder: str) -> None:
        """As a whole model, with its whole vocabulary."""
        model, top = self.whole(self.name), tuned.top.gpt_neox
        model.gpt_neox.layers[-TRAINED_LAYERS:].load_state_dict(top.layers.state_dict())
        model.gpt_neox.final_layer_norm.load_state_dict(top.final_layer_norm.state_dict())
        model.save_pretrained(folder)
        self.tokenizer.save_pretrained(folder)

    def encoded(self, text: Text) -> tuple[list[int], list[int]]:
        """The ids and the response's mask, in the template that Winnow gives a base model."""
        prompt = f"{text['prompt']}\n\n"
        found = self.tokenizer(prompt + text["response"], return_offsets_mapping=True)
        if text.get("input_ids", found.input_ids) != found.input_ids:
            raise ValueError(f"Winnow's ids are not those of the tokenizer for {text['prompt']!r}.")
        return found.input_ids, [int(end > len(prompt)) for _, end in found.offset_mapping]

    def row(self, text: Text, judged: str = "") -> Row:
        """With `judged`, only the response's tokens that match that pattern count."""
        ids, target = self.encoded(text)
        row = Row([self.numbers[token] for token in ids], target, text.get("token_labels"))
        return narrowed(row, self.tokenizer.convert_ids_to_tokens(ids), judged) if judged else row
