"""Measuring methods against one another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime, timezone
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .._sources.objects import is_path, path_of
from .._sources.staging import file_for
from ..errors import InputError, UsageError
from .arguments import Budget, Parameters, Rules, Words, budget_text, listed, without_none
from .base import Opened, Part
from .comparison import Comparison
from .row_sets import packed
from .runs import NO_METHOD, RunBuilder
from .trainers import Trainer, TrialRunner, command_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_USUAL_BUDGETS = "1%,5%,10%,25%"


class Comparing(Part):
    def compare(
        self,
        methods: Words = (),
        budgets: Budget | Sequence[Budget] | None = None,
        *,
        seeds: int = 3,
        seed: int = 0,
        parameters: Mapping[str, Parameters] | None = None,
        subsets: Any = None,
        trainer: Trainer | None = None,
        metric: str | None = None,
        lower_is_better: bool | None = None,
        hold_out: bool | None = None,
        parallel: int | None = None,
        cache_key: str | None = None,
        fresh: bool | None = None,
        learner: Literal["mlp", "linear"] | None = None,
        corrupt: float | None = None,
        split_by: str | None = None,
        **rules: Unpack[Rules],
    ) -> Comparison:
        """Trains on each method's subsets, beside random ones and all the rows.

        Args:
            budgets: Left out: 1%, 5%, 10% and 25%, or the sizes of `subsets`.
            parameters: By method.
            subsets: Rows chosen elsewhere, as a dict of positions, masks or files by name.
            trainer: The judge in place of Winnow's proxy: a function that takes a `Trial` and
                returns a number or a dict, or a command.
            metric: The trainer's metric that ranks the methods.
            hold_out: Sets a fifth of the rows aside, for a trainer without a test set.
            parallel: How many runs of a command go at once.
            cache_key: Caches a function's results under this name. Change it with the function.
            fresh: Trains again where the cache has a result.
            corrupt: The percent of the training labels to make wrong first.
        """
        opened = self._opened
        named = [each.strip() for words in listed(methods) or [] for each in words.split(",")]
        builder = RunBuilder(opened, rules, budgets=_budget_texts(budgets, named, subsets))
        request = {
            **_entrants(builder, list(dict.fromkeys(named)), parameters or {}),
            "budgets": builder.parsed["budgets"],
            "subsets": _subsets(opened, subsets),
            **{"seeds": seeds, "seed": seed, "learner": learner},
            **{"corrupt": corrupt, "splitBy": split_by},
        }
        builder.refuse_unused()
        if not (request["methods"] or request.get("recipes") or request["subsets"]):
            raise UsageError(
                'Give what to compare: methods, such as ["auto", "kcenter"]; steps, such as '
                'drop="duplicates"; or subsets.'
            )

        options = {"metric": metric, "lowerIsBetter": lower_is_better, "holdOut": hold_out}
        options = without_none({**options, "parallel": parallel, "fresh": fresh})
        runner = None
        if callable(trainer):
            if parallel not in (None, 1):
                raise UsageError("A function runs one trial at a time. parallel needs a command.")
            runner = TrialRunner(opened, trainer)
            request["trainer"] = {"caller": cache_key or "", **options}
        elif trainer is not None:
            request["trainer"] = {**command_of(opened, trainer), **options}
        elif options or cache_key:
            raise UsageError("metric, hold_out and the other options of a trainer need trainer=.")

        asked = {"kind": "compare", "request": without_none(request)}
        try:
            result = opened.link.call("experiment", asked, runner)
        except InputError:
            if runner and runner.first_error and not runner.has_succeeded:
                raise runner.first_error from None
            raise
        _keep_in_project(opened, builder.summary, result)
        return Comparison(opened, result)


def _budget_texts(budgets: Any, methods: list[str], subsets: Any) -> list[str | None]:
    if budgets is None:
        return [_USUAL_BUDGETS] if subsets is None and set(methods) - {NO_METHOD} else []
    is_one = not isinstance(budgets, (list, tuple, range)) and np.ndim(budgets) == 0
    return [budget_text(each) or "own" for each in ([budgets] if is_one else budgets)]


def _entrants(
    builder: RunBuilder, methods: list[str], parameters: Mapping[str, Parameters]
) -> dict[str, Any]:
    """With steps or limits, each method is a recipe, which also runs without each of its steps."""
    for name in parameters.keys() - set(methods):
        raise UsageError(
            f"parameters has {name!r}, which is none of the methods. "
            'Give them by method, as in {"ccs": {"cutoff": 0.2}}.'
        )
    rules = builder.rules()
    own = {each: builder.parameters(each, parameters.get(each)) for each in methods}
    if not rules.keys() - {"tokenizer"}:
        return {**rules, "methods": methods, "parameters": own}
    recipes = [
        {**rules, "method": method, "parameters": own.get(method, {})}
        for method in methods or [NO_METHOD]
    ]
    return {"methods": [], "recipes": recipes, "tokenizer": rules.get("tokenizer")}


def _subsets(opened: Opened, subsets: Any) -> list[dict[str, Any]] | None:
    if subsets is None:
        return None
    if not isinstance(subsets, Mapping):
        is_several = isinstance(subsets, (list, tuple)) and all(
            is_path(each) or np.ndim(each) > 0 for each in subsets
        )
        several = subsets if is_several else [subsets]
        return [
            _subset(opened, None if is_path(each) else f"subset {at + 1}", each)
            for at, each in enumerate(several)
        ]
    return [_subset(opened, str(name), rows) for name, rows in subsets.items()]


def _subset(opened: Opened, name: str | None, rows: Any) -> dict[str, Any]:
    if not is_path(rows):
        positions = np.array(opened.rows(rows, f"The subset {name!r}"), dtype=np.int64)
        rows = file_for(opened.link, positions, "subsets")
    return without_none({"name": name, "path": path_of(rows)})


def _keep_in_project(opened: Opened, summary: Mapping[str, Any], result: Mapping[str, Any]) -> None:
    """So that the window's Compare screen has it, and a saved project too."""
    trials = [
        {**trial, "kept": packed(trial["kept"], summary["rowCount"])} if "kept" in trial else trial
        for trial in result["trials"]
    ]
    saved = {
        **{field: result[field] for field in ("id", "setting", "warnings") if field in result},
        "trials": _finite(trials),
        "savedAt": datetime.now(timezone.utc).isoformat(),
        "edits": summary["edits"]["key"],
    }
    unseen = {"shown": None, "measure": None, "budget": None}
    shown = dict.fromkeys(("simulate", "race", "compress"), unseen)
    shown |= opened.link.project()["view"].get("experiments", {})
    view = {"experiments": {**shown, "compare": {**unseen, "shown": result["id"]}}}
    opened.change_project({"comparisons": [saved], "view": view})


def _finite(value: Any) -> Any:
    """JSON has null in place of NaN."""
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
