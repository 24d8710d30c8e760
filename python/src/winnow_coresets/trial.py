"""One trial of a comparison, as the user's trainer sees it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, SupportsFloat

import numpy as np
import numpy.typing as npt

Integers = npt.NDArray[np.int64]
Labels = npt.NDArray[Any]

_FORMAT = "winnow-trial"
_VERSION = 1


@dataclass(frozen=True)
class TokenMask:
    """Which tokens of one row to train on."""

    tokens: list[str] | None
    """The tokens that the mask is in step with, if the method knows them."""
    token_labels: list[int]
    """0 to ignore a token, 1 to train on it, 2 to distil."""
    token_mask: list[int]
    """1 to train on a token, for a trainer that cannot distil."""
    input_ids: list[int] | None = None
    """The model's own ids for the tokens, if the signals have them."""


def _integers(path: str | None) -> Integers | None:
    if path is None:
        return None
    return np.array(Path(path).read_text(encoding="utf-8").split(), dtype=np.int64)


def _labels(path: str | None, about: Mapping[str, Any]) -> Labels | None:
    task = about.get("task")
    if path is not None and task == "regression":
        return np.array(Path(path).read_text(encoding="utf-8").split(), dtype=np.float64)
    labels = _integers(path)
    if labels is not None and task in ("multi-label", "detection"):
        return labels.reshape(-1, len(about["classes"]))
    return labels


def _masks(path: str) -> dict[int, TokenMask]:
    with open(path, encoding="utf-8") as lines:
        return {row.pop("index"): TokenMask(**row) for row in map(json.loads, lines)}


@dataclass(frozen=True, eq=False)
class Trial:
    """The subset to train on, and the seed to train with."""

    method: str
    """The method's id, the name of a recipe or a subset, or ``"all"`` for all the rows."""
    budget: str
    seed: int
    indices: Integers = field(repr=False)
    """Positions in your training set, ascending."""
    weights: npt.NDArray[np.float32] = field(repr=False)
    """In step with ``indices``, and all 1 unless the method weights its rows."""
    labels: Labels | None = field(repr=False)
    """In step with ``indices``, with Winnow's corrections. None for data without labels.

    Classes that are whole numbers are given as they are, and others as positions in ``classes``.
    A regression has floats. Several labels are a 0/1 matrix with a column for each of ``classes``.
    """
    classes: list[str] | None = field(repr=False)
    masks: dict[int, TokenMask] = field(repr=False)
    """By index. Empty unless the method masks tokens."""
    held_out: bool
    """Whether ``test_indices`` are rows of your training set, which Winnow has set aside."""
    test_indices: Integers | None = field(repr=False)
    test_labels: Labels | None = field(repr=False)
    validation_indices: Integers | None = field(repr=False)
    validation_labels: Labels | None = field(repr=False)
    folder: Path = field(repr=False)
    """Yours to write in. It is removed once the trial has succeeded."""
    dataset: Path | None = field(default=None, repr=False)
    """For detection, the subset and the other splits as a folder in the source's layout."""
    test_dataset: Path | None = field(default=None, repr=False)
    """The same with the pictures that Winnow has set aside, if it has, as the training split."""

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Trial:
        """Reads a ``trial.json``, or the folder that holds one."""
        file = Path(path, "trial.json") if Path(path).is_dir() else Path(path)
        about: Any = json.loads(file.read_text(encoding="utf-8"))
        if not isinstance(about, dict) or about.get("format") != _FORMAT:
            raise ValueError(f"{file} is not a trial that Winnow wrote.")
        if about["version"] > _VERSION:
            raise ValueError(f"{file} is from a newer Winnow. Upgrade winnow-coresets.")
        files = about["files"]
        return cls(
            method=about["method"],
            budget=about["budget"],
            seed=about["seed"],
            indices=np.loadtxt(files["rows"], dtype=np.int64, ndmin=1),
            weights=np.loadtxt(files["weights"], dtype=np.float32, ndmin=1),
            labels=_labels(files.get("labels"), about),
            classes=about["classes"],
            masks=_masks(files["masks"]),
            held_out=about["held_out"],
            test_indices=_integers(files.get("test_rows")),
            test_labels=_labels(files.get("test_labels"), about),
            validation_indices=_integers(files.get("validation_rows")),
            validation_labels=_labels(files.get("validation_labels"), about),
            folder=file.parent,
            dataset=Path(files["dataset"]) if "dataset" in files else None,
            test_dataset=Path(files["test_dataset"]) if "test_dataset" in files else None,
        )

    def report(
        self, metrics: Mapping[str, SupportsFloat] | None = None, /, **named: SupportsFloat
    ) -> None:
        """Hands Winnow the results, as in ``trial.report(accuracy=0.91)``. The last call counts."""
        figures = {}
        for name, value in {**(metrics or {}), **named}.items():
            try:
                figures[name] = float(value)
            except (TypeError, ValueError, RuntimeError) as error:
                raise TypeError(f"The metric {name!r} is not one number: {value!r}") from error
        if not figures:
            raise TypeError("Give at least one metric, as in trial.report(accuracy=0.91).")
        # Each process of a distributed run may report, so the file is replaced whole.
        draft = self.folder / f"metrics.{os.getpid()}.tmp"
        draft.write_text(json.dumps(figures), encoding="utf-8")
        draft.replace(self.folder / "metrics.json")


def current_trial() -> Trial:
    """The trial that ``winnow compare --trainer`` started this script for."""
    path = os.environ.get("WINNOW_TRIAL")
    if not path:
        raise RuntimeError(
            "There is no trial, since WINNOW_TRIAL is not set. Start this script with: "
            'winnow compare DATA --methods auto --trainer "python train.py"'
        )
    return Trial.read(path)
