"""Lets a batch say which rows it holds."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch.utils.data import Dataset, IterableDataset


class Indexed(Dataset):
    """A dataset whose items are `(index, item)`, as `enumerate` gives them.

        for indices, (x, y) in DataLoader(Indexed(train), batch_size=128, shuffle=True):

    To train on a part, take `Subset(Indexed(train), kept)`, whose indices are still `train`'s.
    Other attributes, such as `classes`, are the dataset's own.
    """

    def __init__(self, dataset: Any) -> None:
        has_positions = hasattr(dataset, "__getitem__") and hasattr(dataset, "__len__")
        if isinstance(dataset, IterableDataset) or not has_positions:
            raise TypeError(
                f"The rows of {type(dataset).__name__} have no positions. Give a dataset that has "
                "a length and can be indexed, not a stream or a data loader."
            )
        self.dataset = dataset

    def __len__(self) -> int:
        return len(self.dataset)

    def __getitem__(self, index: int) -> tuple[int, Any]:
        position = self._position(index)
        return position, self.dataset[position]

    def __getitems__(self, indices: Sequence[int]) -> list[tuple[int, Any]]:
        """A data loader calls this. Hugging Face's datasets read a whole batch far sooner."""
        is_plain = type(indices[0]) is int and min(indices) >= 0
        positions = indices if is_plain else [self._position(index) for index in indices]
        read_batch = getattr(self.dataset, "__getitems__", None)
        items = read_batch(positions) if read_batch else [self.dataset[at] for at in positions]
        return list(zip(positions, items, strict=True))

    def __getattr__(self, name: str) -> Any:
        # Unpickling looks for special methods before `dataset` is set.
        if name == "dataset" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.dataset, name)

    def _position(self, index: int) -> int:
        position = operator.index(index)
        return position if position >= 0 else range(len(self))[position]


class IndexedCollator:
    """Fits your own `collate_fn` to an `Indexed` dataset. A batch is `(indices, its result)`."""

    def __init__(self, collate: Callable[[list[Any]], Any]) -> None:
        self.collate = collate

    def __call__(self, pairs: Sequence[tuple[int, Any]]) -> tuple[torch.Tensor, Any]:
        indices = torch.tensor([index for index, _ in pairs])
        return indices, self.collate([item for _, item in pairs])
