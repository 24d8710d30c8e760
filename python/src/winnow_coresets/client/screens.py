"""Sets what a window starts with, through the view that the project saves."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import UsageError
from .base import Opened
from .runs import NO_METHOD, signal_file
from .selection import Selection

# The window keeps one choice of these files for all its methods and steps.
_SHARED = ("signals", "dynamics")


def set_screens(opened: Opened, selection: Selection | None, dynamics: Any) -> None:
    if selection is None and dynamics is None:
        return
    summary, view = opened.summary(), opened.link.project()["view"]
    sources = view.get("sources", {"recordings": []})
    change: dict[str, Any] = {}
    if selection is not None:
        if not isinstance(selection, Selection) or selection._opened is not opened:
            raise UsageError("show() takes a selection of this dataset, from select() or clean().")
        change["select"] = _select_screen(selection.run, view.get("select", {}))
        used = [
            part.get("parameters", {}) for part in (*selection.run.get("steps", []), selection.run)
        ]
        files = {name: each[name] for each in used for name in _SHARED if each.get(name)}
        sources = {"recordings": sources["recordings"], **files}
        _warn_of_pins(opened, summary["edits"]["pins"], selection.run.get("pins", {}))
    if path := signal_file(opened, summary, "dynamics", dynamics):
        # It is read here, so that a wrong one is refused in Python and not kept in the project.
        has_plot = np.isfinite(opened.link.call("dynamics", {"path": path})["confidence"]).any()
        change["cartography"] = {"isShown": bool(has_plot), "colourBy": "correctness"}
        sources["dynamics"] = path
    if chosen := sources.get("dynamics"):
        others = [each for each in sources["recordings"] if each["path"] != chosen]
        sources["recordings"] = [*others, {"path": chosen}]
    opened.change_project({"view": {**change, "sources": sources}})


def _select_screen(run: Mapping[str, Any], before: Mapping[str, Any]) -> dict[str, Any]:
    method = run["method"]
    return {
        **{field: run[field] for field in ("steps", "limits", "tokenizer", "seed") if field in run},
        "method": None if method == NO_METHOD else method,
        "selects": method != NO_METHOD,
        "budget": run.get("budget", {"percent": 10}),
        "ownSize": "budget" not in run,
        "parameters": {**before.get("parameters", {}), method: run["parameters"]},
    }


def _warn_of_pins(opened: Opened, kept: Mapping[str, Any], used: Mapping[str, Any]) -> None:
    if any(sorted(rows) != used.get(side, []) for side, rows in kept.items()):
        note = "The window goes by the project's pins, and not by this selection's."
        opened.link.wording.warn([f"{note} Use the methods pin_in() and pin_out() to add them."])
