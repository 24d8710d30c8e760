"""What all of a dataset's methods work with."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._link.link import Link
from .._sources.objects import path_of
from .._sources.source import Source, Summary
from .arguments import AnyPath, Rows


class Opened:
    """The engine's link and the user's data. Results keep it, and so keep the engine running."""

    def __init__(self, link: Link, source: Source, of_objects: bool = False) -> None:
        self.link = link
        self.source = source
        self.of_objects = of_objects

    def call(self, name: str, request: Mapping[str, Any]) -> Any:
        """For the operations that the object view serves too."""
        return self.link.call(name, request, of_objects=self.of_objects)

    def summary(self) -> Summary:
        """It is asked for each time, since a window may have edited the data meanwhile."""
        summary: Summary = self.call("summary", {})
        return summary

    def rows(self, given: Rows, argument: str = "rows") -> list[int]:
        return self.source.positions(given, argument)

    def warn(self, *results: Mapping[str, Any]) -> list[str]:
        return self.link.wording.warn(each for result in results for each in result["warnings"])

    def worded(self, text: str | None) -> str | None:
        return text and self.link.wording.of(text)

    def export(self, operation: str, path: AnyPath, **request: Any) -> None:
        """Writes in the format of the path's extension, unless the request names one."""
        format = Path(path).suffix.removeprefix(".").lower()
        self.warn(self.call(operation, {"format": format, **request, "path": path_of(path)}))

    def exported(self, result: str, format: str, **options: Any) -> bytes:
        self.link.follow()
        with tempfile.TemporaryDirectory(dir=self.link.folder) as folder:
            file = Path(folder, f"result.{format}")
            request = {**options, "result": result, "format": format, "path": file}
            self.call("exportResult", request)
            return file.read_bytes()

    def records(self, result: str, **options: Any) -> list[dict[str, Any]]:
        """A result as the command's `--json` gives it."""
        return list(json.loads(self.exported(result, "json", **options)))

    def is_temporary(self, project: Mapping[str, Any]) -> bool:
        return Path(project["path"]).is_relative_to(self.link.folder.parent)

    def change_project(self, change: Mapping[str, Any]) -> None:
        failure = self.link.project("PATCH", body=change)["failure"]
        self.link.wording.warn([failure] if failure else [])


class Part:
    """One group of a `Dataset`'s methods."""

    _opened: Opened
