"""What a PyTorch loop needs to record itself, and to train on Winnow's results."""

from .indexed import Indexed, IndexedCollator
from .loss import row_losses, weighted_loss
from .schedule import ScheduleSampler
from .tokentune import tokentune_loss

__all__ = [
    "Indexed",
    "IndexedCollator",
    "ScheduleSampler",
    "row_losses",
    "tokentune_loss",
    "weighted_loss",
]
