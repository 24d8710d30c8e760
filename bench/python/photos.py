"""photos.py NAME ARGUMENTS: the peer and the judge of the `photos` suite. It prints JSON."""

import json
import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt
from PIL import Image

Integers = npt.NDArray[np.int64]

BATCH = 64
EPOCHS = 20
FEWEST_STEPS = 600
SHIFT = 4


def read_lines(path: str) -> list[str]:
    return Path(path).read_text().splitlines()


def thinned(source: str, output: str, count: str, stride: str) -> None:
    """Writes every `stride`-th of the first `count` rows. The source may be thinned already."""
    x = np.load(source)
    is_thinned = len(x) == len(range(0, int(count), int(stride)))
    np.save(output, x if is_thinned else x[: int(count) : int(stride)])


def cleanlab_flags(features: str, labels: str) -> list[int]:
    """Confident learning on a 5-fold logistic regression, with rows of about unit length.

    The folds are shuffled: the rows come sorted by true class, which would otherwise leak.
    """
    from cleanlab.filter import find_label_issues
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import StratifiedKFold, cross_val_predict

    x, y = np.load(features), np.unique(read_lines(labels), return_inverse=True)[1]
    x = (x - x.mean(axis=0)) / np.sqrt(x.var(axis=0).sum())
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    chances = cross_val_predict(LogisticRegression(), x, y, cv=folds, method="predict_proba")
    return [int(row) for row in np.flatnonzero(find_label_issues(y, chances, n_jobs=1))]


def read_pixels(files: list[Path]) -> npt.NDArray[np.float32]:
    pictures = np.stack([np.asarray(Image.open(file).convert("RGB")) for file in files])
    return np.asarray(pictures.transpose(0, 3, 1, 2) / 64 - 2, np.float32)


def train_and_predict(
    pixels: npt.NDArray[np.float32], labels: Integers, queries: npt.NDArray[np.float32], seed: int
) -> Integers:
    """Four convolutions, by AdamW on a one-cycle schedule, with flips and shifts."""
    import torch
    from torch import nn

    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    layers = []
    for inputs, outputs in [(3, 32), (32, 64), (64, 128), (128, 128)]:
        convolution = nn.Conv2d(inputs, outputs, 3, padding=1, bias=False)
        layers += [convolution, nn.MaxPool2d(2), nn.BatchNorm2d(outputs), nn.ReLU()]
    network = nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(128, 10))
    network = network.to(memory_format=torch.channels_last)
    steps = max(FEWEST_STEPS, EPOCHS * len(labels) // BATCH)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, total_steps=steps)
    side = pixels.shape[-1]
    padded = np.pad(pixels, [(0, 0), (0, 0), (SHIFT, SHIFT), (SHIFT, SHIFT)], "reflect")

    def augmented(row: int) -> npt.NDArray[np.float32]:
        top, left = random.integers(0, 2 * SHIFT + 1, 2)
        crop = padded[row, :, top : top + side, left : left + side]
        return crop[:, :, ::-1] if random.random() < 0.5 else crop

    for _ in range(steps):
        rows = random.integers(0, len(labels), BATCH)
        batch = torch.from_numpy(np.stack([augmented(row) for row in rows]))
        optimiser.zero_grad()
        nn.functional.cross_entropy(network(batch), torch.from_numpy(labels[rows])).backward()
        optimiser.step()
        schedule.step()
    network.eval().requires_grad_(False)
    parts = [network(torch.from_numpy(part)).argmax(1) for part in np.array_split(queries, 40)]
    return np.asarray(torch.cat(parts), np.int64)


def pixel_accuracy(pictures: str, subset: str, seeds: str) -> float:
    """Test accuracy in percent after training on `subset`, whose lines are a file and a label."""
    files, given = zip(*(line.split(",") for line in read_lines(subset)), strict=True)
    tests = sorted(Path(pictures, "test").glob("*/*"))
    classes, truth = np.unique([file.parent.name for file in tests], return_inverse=True)
    labels = np.searchsorted(classes, given).astype(np.int64)
    pixels, queries = read_pixels([Path(pictures, file) for file in files]), read_pixels(tests)
    hits = [train_and_predict(pixels, labels, queries, seed) == truth for seed in range(int(seeds))]
    return 100 * float(np.mean(hits))


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
