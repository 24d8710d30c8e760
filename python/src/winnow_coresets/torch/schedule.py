"""Trains on an exported schedule."""

import json
import os
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch.utils.data import Sampler


class _Round(NamedTuple):
    indices: Any
    weights: Any
    learning_rates: list[float]
    batch_size: int


class ScheduleSampler(Sampler):
    """A batch sampler whose one pass is the whole run.

        schedule = ScheduleSampler("schedule.jsonl")
        loader = DataLoader(dataset, batch_sampler=schedule)
        decay = LambdaLR(optimizer, schedule.rate)
        for (x, y), weights in zip(loader, schedule.weights):

    Args:
        path: A schedule that Winnow wrote, as JSON Lines or `.npz`.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.batches: list[torch.Tensor] = []
        """Each step's rows."""
        self.weights: list[torch.Tensor] = []
        """Each step's weights, which are 1 where the method gives none."""
        self.rates: list[float] = []
        """Each step's learning rate, as a share of the first."""
        file = Path(path).expanduser()
        try:
            for each in _rounds_of_arrays(file) if zipfile.is_zipfile(file) else _rounds(file):
                self._add(each)
            if not self.batches:
                raise ValueError("it has no rounds")
        except (KeyError, TypeError, ValueError, zipfile.BadZipFile) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise ValueError(f"{file}: it is not a schedule that Winnow wrote ({cause}).") from None

    def __iter__(self) -> Iterator[list[int]]:
        return (batch.tolist() for batch in self.batches)

    def __len__(self) -> int:
        return len(self.batches)

    def rate(self, step: int) -> float:
        """The factor for `LambdaLR`, which also asks for the step after the last."""
        return self.rates[min(step, len(self.rates) - 1)]

    def _add(self, each: _Round) -> None:
        rows = torch.as_tensor(each.indices, dtype=torch.int64)
        weights = torch.ones(len(rows)) if each.weights is None else torch.as_tensor(each.weights)
        batches = rows.split(each.batch_size) if len(rows) > 0 else ()
        if len(weights) != len(rows) or len(each.learning_rates) != len(batches):
            raise ValueError(f"the lengths of the round at step {len(self)} do not agree")
        self.batches += batches
        self.weights += weights.float().split([len(batch) for batch in batches])
        self.rates += each.learning_rates


def _rounds(file: Path) -> Iterator[_Round]:
    with file.open(encoding="utf-8") as lines:
        for number, line in enumerate(lines, start=1):
            if not line.strip():
                continue
            try:
                row = dict(json.loads(line))
            except (TypeError, ValueError):
                raise ValueError(f"line {number} is not a JSON object") from None
            yield _Round(
                row["indices"], row.get("weights"), row["learning_rates"], row["batch_size"]
            )


def _rounds_of_arrays(file: Path) -> Iterator[_Round]:
    with np.load(file) as archive:
        arrays = dict(archive)
    offsets, steps = arrays["offsets"], arrays["steps"]
    for at in range(len(offsets) - 1):
        rows = slice(offsets[at], offsets[at + 1])
        yield _Round(
            arrays["indices"][rows],
            arrays["weights"][rows] if "weights" in arrays else None,
            arrays["learning_rates"][steps[at] : steps[at + 1]].tolist(),
            int(arrays["batch_size"]),
        )
