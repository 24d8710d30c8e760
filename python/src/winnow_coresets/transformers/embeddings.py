"""Takes each row's embedding from inside a model."""

from collections.abc import Callable
from typing import Any

import torch


def watch(model: Any, name: str | None, receive: Callable[[torch.Tensor], None]) -> Any:
    """Hooks the output of the named module, or else the input of the model's last layer."""
    if name is None:
        return _last_layer(model).register_forward_pre_hook(lambda _, inputs: receive(inputs[0]))
    try:
        module = model.get_submodule(name)
    except AttributeError:
        own = ", ".join(child for child, _ in model.named_children())
        raise ValueError(f"`embeddings` is {name!r}, but the model's modules are: {own}.") from None
    return module.register_forward_hook(
        lambda _, __, output: receive(output if isinstance(output, torch.Tensor) else output[0])
    )


def pooled(states: torch.Tensor, masks: list[torch.Tensor]) -> torch.Tensor:
    """The mean over pixels, or over the tokens that the first mask of the right shape keeps."""
    states = states.detach()
    if states.ndim <= 2:
        return states
    if states.ndim > 3:
        return states.flatten(2).mean(dim=2, dtype=torch.float32)
    mask = next((each for each in masks if each.shape == states.shape[:2]), None)
    if mask is None:
        return states.mean(dim=1, dtype=torch.float32)
    is_kept = mask.to(states.device).bool()[:, :, None]
    sums = states.masked_fill(~is_kept, 0).sum(dim=1, dtype=torch.float32)
    return sums / is_kept.sum(dim=1).clamp(min=1)


def _last_layer(model: Any) -> Any:
    if hasattr(model, "can_generate") and model.can_generate():
        head = model.get_output_embeddings()
        if head is not None:
            return head
    layers = [
        module
        for name, module in model.named_modules()
        if isinstance(module, torch.nn.Linear) and "lora_" not in name
    ]
    if not layers:
        raise ValueError("The model has no linear layer. Give `embeddings` the name of a module.")
    return layers[-1]
