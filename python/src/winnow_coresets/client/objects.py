"""A detection dataset with a row for each box."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._sources.source import Source, column_of
from .base import Opened
from .display import Shown, counted
from .reviewing import STATES, Reviewing
from .row_sets import lassoed


@dataclass
class _Boxes(Source):
    """Every frame of boxes says which picture each belongs to."""

    first_boxes: npt.NDArray[np.int64] = field(default_factory=lambda: np.zeros(1, np.int64))

    def of_rows(self, rows: Any, columns: Mapping[str, Any]) -> pd.DataFrame:
        boxes = np.asarray(rows, dtype=np.int64)
        pictures = np.searchsorted(self.first_boxes, boxes, side="right") - 1
        place = {"picture": pictures, "box": boxes - self.first_boxes[pictures]}
        return super().of_rows(rows, {**place, **columns})


class Objects(Reviewing, Shown):
    """What `Dataset.objects` gives: the boxes of all pictures, numbered picture by picture.

    `audit`, `relabel`, `drop`, `keep` and `restore` work on boxes here. The edits are the dataset's
    own: `undo` works from either, and the dataset's selections and exports carry them.
    """

    def __init__(self, pictures: Opened) -> None:
        summary = Opened(pictures.link, pictures.source, of_objects=True).summary()
        first_boxes = np.asarray(summary["edits"]["boxes"]["starts"], dtype=np.int64)
        source = _Boxes(None, summary["rowCount"], {}, first_boxes=first_boxes)
        self._opened = Opened(pictures.link, source, of_objects=True)

    def __len__(self) -> int:
        return self._opened.source.rows

    @property
    def frame(self) -> pd.DataFrame:
        """A line for each box: its `picture`, its position `box` there, its `label` and `state`."""
        summary, rows = self._opened.summary(), np.arange(len(self))
        states = np.frombuffer(summary["edits"]["states"], dtype=np.uint8)
        labels = self._opened.source.labels(summary).at(rows)
        return self._opened.source.of_rows(
            rows, {"label": column_of(labels), "state": STATES[states]}
        )

    @property
    def lasso(self) -> npt.NDArray[np.int64]:
        """The boxes that the window lists as lassoed, while it shows the objects."""
        return lassoed(self._opened)

    def _lines(self) -> list[str | None]:
        summary = self._opened.summary()
        pictures = counted(summary["objectsOf"]["pictures"], "picture")
        classes = sum(not each.get("merged") for each in summary["classes"])
        boxes = counted(len(self), "box", "boxes")
        return [f"{boxes} in {pictures}, {counted(classes, 'class', 'classes')}."]
