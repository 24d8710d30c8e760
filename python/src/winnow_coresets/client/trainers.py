"""The user's own training, as a function or a command, as the judge of a comparison."""

import math
import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, SupportsFloat

from ..trial import Trial
from .arguments import AnyPath
from .base import Opened

TrainingFunction = Callable[[Trial], SupportsFloat | Mapping[str, Any] | None]
Trainer = TrainingFunction | str | Sequence[AnyPath]


def command_of(opened: Opened, command: str | Sequence[AnyPath]) -> dict[str, Any]:
    """Passing a command is the user's word that it may run, which the server waits for."""
    words = command if isinstance(command, str) else [str(word) for word in command]
    checked = opened.link.call("confirmTrainer", {"command": words, "cwd": os.getcwd()})
    return {"command": checked["command"], "cwd": checked["cwd"]}


class TrialRunner:
    """Hears a comparison's updates, and calls the function for each trial on the same thread."""

    def __init__(self, opened: Opened, function: TrainingFunction) -> None:
        self.first_error: Exception | None = None
        self.has_succeeded = False
        self._opened, self._function = opened, function

    def __call__(self, update: Mapping[str, Any]) -> None:
        if update["type"] != "train":
            return
        trial = Trial.read(update["trial"])
        try:
            answer: dict[str, Any] = {"metrics": _metrics_of(self._function(trial))}
            self.has_succeeded = True
        except Exception as error:
            answer = {"error": f"{type(error).__name__}: {error}", "log": traceback.format_exc()}
            # The first is kept to be raised if no trial succeeds. Its frames may hold a model.
            traceback.clear_frames(error.__traceback__)
            self.first_error = self.first_error or error
        self._opened.link.call("answerTrial", {"ticket": update["ticket"], **answer})


def _metrics_of(returned: Any) -> dict[str, float | None] | None:
    """None where the function has used `trial.report`. What is no number in a dict is left out."""
    if returned is None:
        return None
    named = returned if isinstance(returned, Mapping) else {"score": returned}
    metrics = {
        str(name): number
        for name, each in named.items()
        if (number := _number_of(each)) is not None
    }
    if not metrics:
        raise TypeError(
            f"The trainer returned a {type(returned).__name__} with no figure. "
            'Return a number, or a dict such as {"accuracy": 0.91}.'
        )
    return {name: each if math.isfinite(each) else None for name, each in metrics.items()}


def _number_of(value: Any) -> float | None:
    try:
        plain = value.item() if hasattr(value, "item") else value
        return None if isinstance(plain, (str, bytes)) else float(plain)
    except (TypeError, ValueError, RuntimeError):
        return None
