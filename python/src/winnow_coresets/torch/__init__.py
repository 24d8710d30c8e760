"""What a PyTorch loop needs to record itself, and to train on Winnow's results."""

from .indexed import Indexed, IndexedCollator
from .loss import row_losses, weighted_loss
from .schedule import ScheduleSampler

__all__ = ["Indexed", "IndexedCollator", "ScheduleSampler", "row_losses", "weighted_loss"]
