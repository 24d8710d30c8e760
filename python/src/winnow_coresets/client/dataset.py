"""An open dataset."""

from typing import Any

import pandas as pd

from .._sources.labels import Labels
from .._sources.objects import path_of
from .._sources.set_labels import SetLabels
from .._sources.source import Summary
from ..errors import WinnowError
from .arguments import AnyPath
from .base import Opened
from .comparing import Comparing
from .display import Shown, counted
from .objects import Objects
from .planning import Planning
from .reviewing import Reviewing
from .selecting import Selecting
from .showing import Showing


class Dataset(Selecting, Reviewing, Comparing, Planning, Showing, Shown):
    """What `winnow.open` gives. It has an engine of its own, which ends when it is closed.

    That happens at `close()`, at the end of a `with` block, when neither it nor a result of it is
    in use any more, and when Python ends.
    """

    def __init__(self, opened: Opened) -> None:
        self._opened = opened

    def __len__(self) -> int:
        return self._opened.source.rows

    def __enter__(self) -> "Dataset":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @property
    def closed(self) -> bool:
        return self._opened.link.closed

    @property
    def summary(self) -> Summary:
        """All that the engine has understood of the data, as its `summary` operation gives it."""
        return self._opened.summary()

    @property
    def task(self) -> str:
        """One of classification, multi-label, regression, detection and none."""
        return str(self.summary["task"])

    @property
    def classes(self) -> list[Any]:
        """Your label values, in the order that columns of probabilities are taken to have.

        They are the names in sets of labels, or the classes of boxes. A regression has none.
        """
        summary = self.summary
        labels = self._opened.source.labels(summary)
        if not isinstance(labels, Labels):
            return labels.of_class if isinstance(labels, SetLabels) else []
        pairs = zip(labels.of_class, summary["classes"], strict=True)
        values = [value for value, each in pairs if not each.get("merged")]
        return sorted(values) if labels.classes else values

    @property
    def unusable(self) -> pd.DataFrame:
        """The rows that no method can use, such as those with a NaN, each with its reason."""
        source = self._opened.source
        found = [each for each in self.summary["excluded"] if each["row"] < source.rows]
        reasons = [self._opened.worded(each["reason"]) for each in found]
        return source.of_rows([each["row"] for each in found], {"reason": reasons})

    def objects(self) -> Objects:
        """For object detection: a view with a row for each box, to check and edit boxes in."""
        return Objects(self._opened)

    @property
    def project(self) -> str | None:
        """The path of the project's file. None while it is temporary."""
        project = self._opened.link.project()
        return None if self._opened.is_temporary(project) else str(project["path"])

    def save(self, path: AnyPath, *, overwrite: bool = False) -> str:
        """Makes this a `.winnow` project, in which all later work is saved too, and gives its path.

        Data that came from memory is copied into a folder beside it.
        """
        request = {"path": path_of(path), "replace": overwrite}
        return str(self._opened.link.project("POST", "/save-as", request)["path"])

    def call(self, name: str, /, **request: Any) -> Any:
        """Runs any of the engine's operations, and gives its result as it comes.

        Fields have the engine's names, and rows and classes the engine's numbers.
        """
        return self._opened.link.call(name, request)

    def close(self) -> None:
        """Ends the engine and its windows, and removes its temporary files."""
        try:
            kept = self._opened.link.project() if self._is_shown else {}
        except WinnowError:
            kept = {}
        finally:
            self._forget_window()
            self._opened.link.close()
        if kept.get("automatic") and not self._opened.is_temporary(kept):
            self._opened.link.wording.warn([f"The work done in the window is in {kept['path']}."])

    def _lines(self) -> list[str | None]:
        try:
            summary = self.summary
        except WinnowError as error:
            return [str(error)]
        counts, edits = summary["splits"], summary["edits"]
        classes = sum(not each.get("merged") for each in summary["classes"])
        parts = [
            f"Dataset of {counted(counts['train'], 'row')}",
            {
                "regression": "a number each",
                "multi-label": f"any of {counted(classes, 'label')} each",
                "detection": f"boxes of {counted(classes, 'class', 'classes')}",
            }.get(
                summary["task"], counted(classes, "class", "classes") if classes else "no labels"
            ),
            *(
                counted(counts[name], f"{name} row")
                for name in ("validation", "test")
                if counts[name]
            ),
        ]
        changes = [f"{edits[kind]:,} {kind}" for kind in ("corrected", "dropped") if edits[kind]]
        return [
            f"{', '.join(parts)}.",
            self._opened.worded(summary["label"] and f"Label: {summary['label']}"),
            self._opened.worded(f"Features: {summary['features']}"),
            f"Edits: {', '.join(changes)}" if changes else None,
        ]
