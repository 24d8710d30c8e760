"""The user's own training, as a function or a command, as the judge of a comparison."""

import dataclasses
import math
import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, SupportsFloat

import numpy as np

from .._sources.labels import Labels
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

    def __init__(self, opened: Opened, labels: Labels, function: TrainingFunction) -> None:
        self.errors: list[Exception] = []
        self._opened, self._labels, self._function = opened, labels, function

    def __call__(self, update: Mapping[str, Any]) -> None:
        if update["type"] != "train":
            return
        trial = self._in_own_terms(Trial.read(update["trial"]))
        try:
            answer: dict[str, Any] = {"metrics": _metrics_of(self._function(trial))}
        except Exception as error:
            answer = {"error": f"{type(error).__name__}: {error}", "log": traceback.format_exc()}
            # The first is kept to be raised if no trial succeeds. Its frames may hold a model.
            traceback.clear_frames(error.__traceback__)
            self.errors = self.errors or [error]
        self._opened.link.call("answerTrial", {"ticket": update["ticket"], **answer})

    def _in_own_terms(self, trial: Trial) -> Trial:
        """A `ClassLabel` has numbers of its own for its classes."""
        own, theirs = self._labels.classes, trial.classes
        if not own or not theirs:
            return trial
        are_whole = all(name.lstrip("-").isdigit() for name in theirs)
        of_name = dict(zip(self._labels.names, self._labels.of_class, strict=True))
        numbers = {int(name) if are_whole else at: of_name[name] for at, name in enumerate(theirs)}
        renumbered: dict[str, Any] = {
            field: np.array([numbers.get(each, each) for each in given.tolist()], dtype=np.int64)
            for field in ("labels", "test_labels", "validation_labels")
            if (given := getattr(trial, field)) is not None
        }
        return dataclasses.replace(trial, classes=own, **renumbered)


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
