"""A recording's files. Processes never wait for one another: each writes only its own."""

import json
import os
import re
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from .batch import Part
from .processes import Process

DESCRIPTION = "recording.json"
EMBEDDINGS = "embeddings"
PART_NAME = re.compile(r"epoch-(\d+)-rank-(\d+)-part-(\d+)\.npz(\.\w+\.tmp)?")
# The current epoch may be cut short, and the one before it may have dropped its last batch.
EMBEDDED_EPOCHS = 3


class PartFile(NamedTuple):
    path: Path
    epoch: int
    rank: int
    number: int
    is_draft: bool


def _parts_in(folder: Path) -> list[PartFile]:
    names = os.listdir(folder) if folder.is_dir() else []
    return [
        PartFile(folder / match[0], int(match[1]), int(match[2]), int(match[3]), bool(match[4]))
        for match in map(PART_NAME.fullmatch, names)
        if match
    ]


def _write_whole(path: Path, write: Callable[[BinaryIO], object]) -> None:
    """A killed run leaves the file whole, or under a name that readers pass over."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            write(file)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Folder:
    def __init__(self, path: Path, process: Process) -> None:
        # The training script may change its directory later.
        self.path = path.expanduser().absolute()
        self.process = process
        self._next_number = 0

    def parts(self) -> list[PartFile]:
        return _parts_in(self.path) + _parts_in(self.path / EMBEDDINGS)

    def own_parts(self) -> list[PartFile]:
        return [part for part in self.parts() if self.process.owns(part.rank)]

    def description(self) -> dict[str, Any] | None:
        path = self.path / DESCRIPTION
        try:
            return dict(json.loads(path.read_text(encoding="utf-8")))
        except FileNotFoundError:
            return None
        except (TypeError, ValueError) as error:
            raise ValueError(f"{path}: it does not describe a recording ({error}).") from None

    def begin(self, rows: int, classes: list[str] | None, epoch: int) -> None:
        """A run that resumes from a checkpoint replaces the epochs that came after it."""
        for part in self.own_parts():
            if part.epoch > epoch or part.is_draft:
                part.path.unlink(missing_ok=True)
        self._next_number = 1 + max((part.number for part in self.parts()), default=-1)
        description = {
            "format": "winnow-recording",
            "version": 1,
            "rows": rows,
            "classes": classes,
            "processes": self.process.world_size,
        }
        text = json.dumps(description, indent=2, ensure_ascii=False) + "\n"
        _write_whole(self.path / DESCRIPTION, lambda file: file.write(text.encode()))

    def write(self, epoch: int, predictions: Part, embeddings: Part) -> None:
        name = f"epoch-{epoch:04}-rank-{self.process.rank}-part-{self._next_number:04}.npz"
        self._next_number += 1
        if predictions:
            self._write_part(self.path / name, predictions)
        if embeddings:
            self._write_part(self.path / EMBEDDINGS / name, embeddings)
            self._remove_old_embeddings()

    @staticmethod
    def _write_part(path: Path, arrays: dict[str, Any]) -> None:
        _write_whole(path, lambda file: np.savez(file, **arrays))

    def _remove_old_embeddings(self) -> None:
        own = [part for part in _parts_in(self.path / EMBEDDINGS) if self.process.owns(part.rank)]
        latest = sorted({part.epoch for part in own})[-EMBEDDED_EPOCHS:]
        for part in own:
            if part.epoch not in latest:
                part.path.unlink(missing_ok=True)
