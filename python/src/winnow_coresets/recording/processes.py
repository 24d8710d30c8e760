"""Which of a training run's processes this is."""

import os
import sys
from typing import NamedTuple


class Process(NamedTuple):
    rank: int
    world_size: int

    def owns(self, rank: int) -> bool:
        """The first process also looks after the files of ranks that this run does not have."""
        return rank == self.rank or (self.rank == 0 and rank >= self.world_size)


def this_process() -> Process:
    """By PyTorch's process group or, before there is one, by the launcher's environment."""
    distributed = sys.modules.get("torch.distributed")
    if distributed and distributed.is_available() and distributed.is_initialized():
        return Process(distributed.get_rank(), distributed.get_world_size())
    for names in [("RANK", "WORLD_SIZE"), ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")]:
        rank, world_size = (os.environ.get(name, "") for name in names)
        if rank.isdigit() and world_size.isdigit():
            return Process(int(rank), int(world_size))
    return Process(0, 1)
