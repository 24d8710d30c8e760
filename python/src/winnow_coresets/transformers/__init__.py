"""Records a run of Hugging Face's `Trainer`."""

from .callback import RecorderCallback

__all__ = ["RecorderCallback"]
