"""Records what a model makes of each row while it trains. It needs only numpy."""

import atexit
import operator
import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from .recording.arrays import as_numpy
from .recording.batch import Batch, held, parts_of, shaped
from .recording.folder import Folder
from .recording.logits import are_probabilities
from .recording.processes import Process, this_process

# Whichever is reached first makes a file: they bound the memory held, and what a kill loses.
MOST_HELD_VALUES = 4_000_000
MOST_HELD_SECONDS = 60

# By folder and rank. An interrupted cell of a notebook leaves one open, with batches to write.
_open_recorders: "WeakValueDictionary[tuple[Path, int], Recorder]" = WeakValueDictionary()


class Recorder:
    """Writes a training run to `folder`, for `dynamics=` or `--dynamics` to read.

        with Recorder("run", rows=len(train)) as recorder:
            ...
            recorder.log(epoch, indices, logits=logits, labels=labels)

    Args:
        rows: The length of the whole training set, in every process.
        classes: The name of each of the model's outputs.
        top_k: With more classes than this, a row keeps only its likeliest ones and its label.
        resume: Continue the recording that is there.
        overwrite: Replace the recording that is there. No other file is touched.
        process: This process's rank and the number of processes. Under PyTorch or MPI they are
            found without it. Every process makes a recorder of its own, on the same folder.
    """

    def __init__(
        self,
        folder: str | os.PathLike[str],
        rows: int,
        *,
        classes: Iterable[object] | None = None,
        top_k: int = 16,
        resume: bool = False,
        overwrite: bool = False,
        process: tuple[int, int] | None = None,
    ) -> None:
        self.rows = _whole_number("rows", rows, least=1)
        self._top_k = _whole_number("top_k", top_k, least=3)
        self._classes = None if classes is None else [str(name) for name in classes]
        self._process = process and Process(*process)
        self._folder = Folder(Path(folder), self._process or this_process())
        place = (self.folder.resolve(), self._folder.process.rank)
        former = _open_recorders.get(place)
        if former:
            former.flush()
        self._claim(resume, overwrite)
        if former:
            former.close()
        self._batches: list[Batch] = []
        self._layout: dict[str, int] = {}
        self._epoch: int | None = None
        self._class_count = 0
        self._held_values = self._rows_in_epoch = 0
        self._written_at = time.monotonic()
        self._pid = os.getpid()
        self._is_closed = False
        _open_recorders[place] = self
        atexit.register(self.close)

    @property
    def folder(self) -> Path:
        return self._folder.path

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        return f"Recorder({str(self.folder)!r}, rows={self.rows})"

    def __enter__(self) -> "Recorder":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def log(
        self,
        epoch: int,
        indices: Any,
        *,
        logits: Any = None,
        losses: Any = None,
        labels: Any = None,
        embeddings: Any = None,
    ) -> None:
        """Records one batch. Each argument is a tensor on any device, an array or a list.

        Args:
            indices: Each row's position in the training set.
            logits: Rows x classes, or one for each row from a model that ends in a sigmoid.
            losses: One for each row.
            labels: The class number of each row. With them Winnow can tell which output is which
                class, and whether its rows are in the same order.
            embeddings: Rows x dimensions. Only each row's latest is read, so the last epoch's do.
        """
        if self._is_closed:
            raise ValueError(f"{self.folder}: the recorder is closed.")
        if indices is None or (logits is None and losses is None and embeddings is None):
            raise TypeError("Give `indices`, and `logits`, `losses` or `embeddings`.")
        epoch = _whole_number("epoch", epoch, least=0)
        given = dict(logits=logits, losses=losses, labels=labels, embeddings=embeddings)
        batch = shaped({"indices": indices, **given})
        size = batch["indices"].shape[0]
        if size == 0:
            return
        if logits is not None:
            self._check_logits(batch["logits"])
        kept = held(batch, self._top_k)
        if self._epoch is None:
            self._begin(epoch, kept)
        layout = {name: _width(array) for name, array in kept.items()}
        if epoch != self._epoch or layout != self._layout:
            self.flush()
        if epoch != self._epoch:
            self._rows_in_epoch = 0
        self._epoch, self._layout = epoch, layout
        self._batches.append(kept)
        self._held_values += size * sum(layout.values())
        rows_left = self.rows // self._folder.process.world_size - self._rows_in_epoch
        self._rows_in_epoch += size
        # A run that is killed between epochs keeps all of the last, if it dropped a batch or not.
        is_epoch_ending = 0 < rows_left < 2 * size
        is_due = time.monotonic() - self._written_at > MOST_HELD_SECONDS
        if is_epoch_ending or is_due or self._held_values > MOST_HELD_VALUES:
            self.flush()

    def flush(self) -> None:
        """Writes what has been logged so far."""
        batches, self._batches, self._held_values = self._batches, [], 0
        # A forked data loader has a copy of the batches.
        if batches and self._epoch is not None and os.getpid() == self._pid:
            self._folder.write(self._epoch, *parts_of(batches, self.rows, self._class_count))
        self._written_at = time.monotonic()

    def close(self) -> None:
        self._is_closed = True
        atexit.unregister(self.close)
        self.flush()

    def _claim(self, resume: bool, overwrite: bool) -> None:
        if resume and overwrite:
            raise ValueError("Give resume=True or overwrite=True, not both.")
        self.folder.mkdir(parents=True, exist_ok=True)
        if overwrite:
            for part in self._folder.own_parts():
                part.path.unlink(missing_ok=True)
            return
        earlier = self._folder.description()
        if earlier is None or not self._folder.parts():
            return
        if resume and earlier.get("rows") != self.rows:
            raise ValueError(
                f"{self.folder}: its recording has {earlier.get('rows')} rows, not {self.rows}, "
                "so it cannot be resumed."
            )
        if resume:
            self._classes = self._classes or earlier.get("classes")
            return
        # Other ranks' files may be of this same run, which those ranks began sooner.
        is_alike = earlier.get("processes") == self._folder.process.world_size
        if self._folder.own_parts() or not is_alike:
            raise FileExistsError(
                f"{self.folder}: it already holds a recording. Pass resume=True to continue it, "
                "overwrite=True to replace it, or name another folder."
            )

    def _check_logits(self, logits: Any) -> None:
        count = max(2, logits.shape[1])
        if count == self._class_count:
            return
        if self._class_count > 0:
            raise ValueError(f"`logits` has {count} classes, but had {self._class_count} before.")
        if self._classes is not None and len(self._classes) != count:
            raise ValueError(
                f"`logits` has {count} classes, but `classes` names {len(self._classes)}."
            )
        if are_probabilities(as_numpy(logits)):
            raise ValueError(
                "`logits` holds probabilities. Give the outputs before the softmax, or their log."
            )
        self._class_count = count

    def _begin(self, epoch: int, first: Batch) -> None:
        # Values are read only when they are written, so a mistake would otherwise show late.
        parts_of([first], self.rows, self._class_count)
        # The process group may have been made after the recorder.
        self._folder.process = self._process or this_process()
        self._pid = os.getpid()
        self._folder.begin(self.rows, self._classes, epoch)


def _width(array: Any) -> int:
    return 1 if array.ndim == 1 else int(array.shape[1])


def _whole_number(name: str, value: Any, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be a whole number, not {type(value).__name__}.") from None
    if number < least:
        raise ValueError(f"`{name}` must be at least {least}, not {number}.")
    return number
