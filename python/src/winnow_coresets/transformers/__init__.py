"""For Hugging Face's `Trainer`: recording a run, and training on TokenTune's labels."""

from .callback import RecorderCallback
from .tokentune import TokenTuneTrainer

__all__ = ["RecorderCallback", "TokenTuneTrainer"]
