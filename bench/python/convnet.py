"""A small convolutional network, trained from scratch on pictures, on a GPU if there is one."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
from PIL import Image

Integers = npt.NDArray[np.int64]
Pixels = npt.NDArray[np.float32]

BATCH = 64
EPOCHS = 20
FEWEST_STEPS = 600
SHIFT = 4


def read_pixels(files: list[Path]) -> Pixels:
    pictures = np.stack([np.asarray(Image.open(file).convert("RGB")) for file in files])
    return np.asarray(pictures.transpose(0, 3, 1, 2).astype(np.float32) / 64 - 2, np.float32)


def drawn_batches(rows: int, random: np.random.Generator) -> Iterator[tuple[int, Integers]]:
    """With replacement, so that a subset of any size gets full batches."""
    for step in range(max(FEWEST_STEPS, EPOCHS * rows // BATCH)):
        yield step * BATCH // rows, random.integers(0, rows, BATCH)


def shuffled_batches(rows: int, random: np.random.Generator) -> Iterator[tuple[int, Integers]]:
    """As a `DataLoader` with `shuffle` and `drop_last` gives them."""
    for epoch in range(EPOCHS):
        for batch in random.permutation(rows)[: rows - rows % BATCH].reshape(-1, BATCH):
            yield epoch, batch


def train(pixels: Pixels, labels: Integers, seed: int, recorder: Any = None) -> Any:
    """Four convolutions, by AdamW on a one-cycle schedule, with flips and shifts."""
    import torch
    from torch import nn

    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    device = "cuda" if torch.cuda.is_available() else "cpu"
    layers = []
    for inputs, outputs in [(3, 32), (32, 64), (64, 128), (128, 128)]:
        convolution = nn.Conv2d(inputs, outputs, 3, padding=1, bias=False)
        layers += [convolution, nn.MaxPool2d(2), nn.BatchNorm2d(outputs), nn.ReLU()]
    network = nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(128, 10))
    network = network.to(device, memory_format=torch.channels_last)
    batches = list((shuffled_batches if recorder else drawn_batches)(len(labels), random))
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, total_steps=len(batches))
    side = pixels.shape[-1]
    padded = np.pad(pixels, [(0, 0), (0, 0), (SHIFT, SHIFT), (SHIFT, SHIFT)], "reflect")

    def augmented(rows: Integers) -> Pixels:
        corners = random.integers(0, 2 * SHIFT + 1, (len(rows), 2))
        directions = random.choice([1, -1], len(rows))
        crops = [
            padded[row, :, top : top + side, left : left + side][:, :, ::direction]
            for row, (top, left), direction in zip(rows, corners, directions, strict=True)
        ]
        return np.stack(crops)

    for epoch, rows in batches:
        targets = torch.from_numpy(labels[rows]).to(device)
        logits = network(torch.from_numpy(augmented(rows)).to(device))
        if recorder:
            recorder.log(epoch, rows, logits=logits, labels=targets)
        optimiser.zero_grad()
        nn.functional.cross_entropy(logits, targets).backward()
        optimiser.step()
        schedule.step()
    return network.eval().requires_grad_(False)


def accuracy(network: Any, pixels: Pixels, truth: Integers) -> float:
    """In percent."""
    import torch

    device = next(network.parameters()).device
    parts = [network(torch.from_numpy(part).to(device)) for part in np.array_split(pixels, 40)]
    return 100 * float((torch.cat(parts).argmax(1).cpu().numpy() == truth).mean())
