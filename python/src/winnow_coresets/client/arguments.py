"""The types of the arguments that several methods share."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from ..errors import UsageError

AnyPath = str | os.PathLike[str]
Budget = str | int | float
"""`"10%"`, `"50000tokens"`, a number of rows, or a share from 0 to 1."""
Parameters = Mapping[str, Any]
Rows = Any
"""Positions or a mask, as a list, an array, a tensor or a series; or one position."""
Words = str | Sequence[str]


class Steps(TypedDict, total=False):
    """The steps that run before a method, and the signals that they and the method use."""

    where: Words
    """Conditions as in SQL, such as `"licence != 'nc' and words >= 20"`."""
    drop: Words | Mapping[str, Parameters]
    """Cleaning steps in order, such as `"duplicates,leaks"`, or a dict of their parameters."""
    against: Any
    """A benchmark that the rows must not contain, in any form that can be opened."""
    steps: Sequence[Mapping[str, Any]]
    """Further steps, each as `{"kind": ..., "parameters": ...}`."""
    dynamics: Any
    """A recorded run: a `Recorder`, its folder, or an array by epoch and row."""
    probabilities: Any
    """Your model's out-of-sample probabilities, a column for each class."""
    tokenizer: AnyPath


class Rules(Steps, total=False):
    """The same, and limits on the kept rows."""

    min: Words
    """Such as `"region:50"` or `"region=north:10%"`."""
    max: Words
    balance: Words


class Reading(TypedDict, total=False):
    """What columns are for, and how files are read. Whatever is left out is guessed."""

    features: Words
    vector: Words
    text: Words
    image: Words
    score: Words
    id: Words
    group: Words
    split: Words
    ignore: Words
    task: Literal["classification", "multi-label", "regression", "detection"]
    """What the labels are, or what unlabelled rows are to be given."""
    empty_labels: Literal["unlabelled", "none"]
    """With several labels: whether an empty cell is still to be labelled, or says none applies."""
    encoder: AnyPath
    """A pretrained encoder: `"auto"`, a Hugging Face id, or a folder. It may be downloaded."""
    scaling: Literal["auto", "columns", "shared"]
    encoding: str
    decimal: Literal[".", ","]
    header: bool
    sheet: str
    unnest: Literal["verified", "all"]


def refuse_unknown(given: Mapping[str, object], known: type, hint: str = "") -> None:
    for name in given:
        if name not in known.__annotations__:
            raise TypeError(f"There is no argument {name!r}. {hint}".strip())


def without_none(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def listed(words: Any) -> list[str] | None:
    if words is None:
        return None
    return [str(each) for each in ([words] if isinstance(words, (str, int)) else words)]


def budget_text(budget: Any) -> str | None:
    """As the engine reads it. As in scikit-learn, a float is a share and an int is a count."""
    budget = budget.item() if hasattr(budget, "item") else budget
    if not isinstance(budget, float):
        return None if budget is None else str(budget)
    if budget > 1 and budget.is_integer():
        return str(int(budget))
    if not 0 < budget <= 1:
        raise UsageError(
            f"{budget} is not a budget. Give a number of rows, such as 600, "
            'or a share up to 1, such as 0.1 or "10%".'
        )
    # Seven digits leave out what binary fractions add, even to a float32.
    return f"{float(f'{100 * budget:.7g}'):.12f}".rstrip("0").rstrip(".") + "%"
