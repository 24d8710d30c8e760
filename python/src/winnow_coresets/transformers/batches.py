"""Makes the Trainer's batches carry their rows' positions as far as the model.

The positions travel inside each batch, so no sampler, worker or skipped batch can put them out
of step with it.
"""

from collections.abc import Callable, MutableMapping, Sequence
from typing import Any

import torch
from torch.utils.data import DataLoader, IterableDataset

from ..torch import Indexed, IndexedCollator

INDICES = "winnow_indices"
# With label smoothing or a loss of the user's, the Trainer keeps `labels` from the model.
LABELS = "winnow_labels"

PACKED = (
    "Winnow cannot record packed training: {}, so a loss is not that of one row. "
    "Record a run without packing."
)


def tag_batches(loader: Any, args: Any) -> int:
    """Changes the Trainer's own training loader, and gives the number of rows that it draws on."""
    # Accelerate's loader reads from a plain one, and copies that when it resumes.
    loader = getattr(loader, "base_dataloader", loader)
    if not isinstance(loader, DataLoader):
        raise TypeError(f"Winnow cannot record batches that come from a {type(loader).__name__}.")
    dataset = loader.dataset
    if isinstance(dataset, IterableDataset) or not hasattr(dataset, "__getitem__"):
        raise TypeError(
            "Winnow cannot record a streaming dataset, whose rows have no positions. "
            "Load it without streaming=True, or give the Trainer a dataset that can be indexed."
        )
    if getattr(args, "packing", False):
        raise ValueError(PACKED.format("packing=True joins several rows into one"))
    if loader.batch_sampler is None:
        raise TypeError("Winnow cannot record a data loader that has batch_size=None.")
    if not isinstance(loader.collate_fn, _TaggingCollator):
        # A loader refuses a new dataset, which its sampler might not fit. This one is as long.
        vars(loader)["dataset"] = Indexed(dataset)
        loader.collate_fn = _TaggingCollator(loader.collate_fn)
    return len(dataset)


class _TaggingCollator:
    def __init__(self, collate: Callable[[list[Any]], Any]) -> None:
        self._collate = IndexedCollator(collate)

    def __call__(self, pairs: Sequence[tuple[int, Any]]) -> Any:
        indices, batch = self._collate(pairs)
        if not isinstance(batch, MutableMapping):
            raise TypeError(f"The collator must give a dict, not a {type(batch).__name__}.")
        _refuse_packed(batch, len(indices))
        batch[INDICES] = indices
        labels = batch.get("labels", batch.get("label"))
        if isinstance(labels, torch.Tensor):
            batch[LABELS] = labels
        return batch


def _refuse_packed(batch: MutableMapping[str, Any], rows: int) -> None:
    tokens, positions = batch.get("input_ids"), batch.get("position_ids")
    if isinstance(tokens, torch.Tensor) and len(tokens) < rows:
        raise ValueError(PACKED.format(f"the collator joined {rows} rows into {len(tokens)}"))
    if isinstance(positions, torch.Tensor) and positions.ndim == 2:
        starts = (positions[:, :-1] == 0) & (positions[:, 1:] == 1)
        if (starts.sum(dim=1) > 1).any():
            raise ValueError(PACKED.format("`position_ids` starts again within a row"))
