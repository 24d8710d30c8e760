"""The callback that joins the Trainer to a `Recorder`."""

import os
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from transformers import TrainerCallback

from ..recorder import Recorder
from ..torch.loss import IGNORED
from .batches import INDICES, LABELS, tag_batches
from .embeddings import pooled, watch
from .outputs import class_names, signals_of


@dataclass
class _Forward:
    """A training batch on its way through the model."""

    indices: torch.Tensor
    labels: torch.Tensor | None
    attention_mask: torch.Tensor | None
    embeddings: torch.Tensor | None = None


class RecorderCallback(TrainerCallback):
    """Records a run to `folder`, for `dynamics=` or `--dynamics` to read.

        Trainer(model, args, train_dataset=train, callbacks=[RecorderCallback("run")])

    A classifier's logits are recorded, and any other model's loss for each row. Rows are numbered
    as in `train_dataset`. Training that resumes from a checkpoint continues its recording.

    Args:
        embeddings: True also records what the model's last layer is given, averaged over tokens.
            The name of a module records that module's output instead.
        classes: The name of each output, in place of the model's `id2label`.
        top_k: With more classes than this, a row keeps only its likeliest ones and its label.
        shift: Whether the model predicts the next token. Hugging Face's own models need not say.
        overwrite: Let training that starts afresh replace the recording that is there.
    """

    def __init__(
        self,
        folder: str | os.PathLike[str],
        *,
        embeddings: bool | str = False,
        classes: Iterable[object] | None = None,
        top_k: int = 16,
        shift: bool | None = None,
        overwrite: bool = False,
    ) -> None:
        self.folder = Path(folder).expanduser().absolute()
        self._embeddings, self._top_k, self._shift = embeddings, top_k, shift
        self._classes = None if classes is None else list(classes)
        self._overwrite = overwrite
        self._recorder: Recorder | None = None
        self._hooks: list[Any] = []
        self._epoch = 0
        self._has_logged = self._reads_decoder = False
        # DataParallel runs a part of each batch on a thread of its own.
        self._forwards: dict[int, _Forward] = {}
        self._lock = threading.Lock()

    def __fspath__(self) -> str:
        return str(self.folder)

    def on_train_begin(self, args: Any, state: Any, control: Any, **given: Any) -> None:
        # The Trainer starts again by itself when it looks for a batch size that fits.
        is_retry = self._recorder is not None and bool(args.auto_find_batch_size)
        self._stop()
        model, resumes = given["model"], state.global_step > 0
        rows = tag_batches(given["train_dataloader"], args)
        self._hook(model)
        try:
            self._recorder = Recorder(
                self.folder,
                rows,
                classes=self._classes or class_names(model),
                top_k=self._top_k,
                resume=resumes,
                overwrite=not resumes and (self._overwrite or is_retry),
            )
        except FileExistsError:
            raise FileExistsError(
                f"{self.folder}: it already holds a recording. Resume from a checkpoint to "
                "continue it, pass overwrite=True to replace it, or name another folder."
            ) from None
        self._epoch, self._has_logged = int(state.epoch or 0), False

    def on_step_end(self, args: Any, state: Any, control: Any, **_: Any) -> None:
        if not self._has_logged:
            raise RuntimeError(
                "Winnow saw no batch reach the model, so it has recorded nothing. "
                "A `compute_loss` of your own must call `model(**inputs)`."
            )
        # Whatever a checkpoint has trained on is then on the disk before it.
        if control.should_save and self._recorder:
            self._recorder.flush()

    def on_epoch_end(self, args: Any, state: Any, control: Any, **_: Any) -> None:
        if self._recorder:
            self._recorder.flush()
        self._epoch += 1

    def on_train_end(self, args: Any, state: Any, control: Any, **_: Any) -> None:
        self._stop()

    def _hook(self, model: Any) -> None:
        uncompiled = torch.compiler.disable
        if self._embeddings:
            name = self._embeddings if isinstance(self._embeddings, str) else None
            is_seq2seq = getattr(getattr(model, "config", None), "is_encoder_decoder", False)
            self._reads_decoder = is_seq2seq and (name is None or "decoder" in name)
            self._hooks.append(watch(model, name, uncompiled(self._keep_embeddings)))
        self._hooks += [
            # First, since a run that was interrupted has left its own hooks on the model.
            model.register_forward_pre_hook(
                uncompiled(self._before_forward), with_kwargs=True, prepend=True
            ),
            model.register_forward_hook(uncompiled(self._after_forward)),
        ]

    def _stop(self) -> None:
        hooks, self._hooks = self._hooks, []
        for hook in hooks:
            hook.remove()
        recorder, self._recorder = self._recorder, None
        if recorder:
            recorder.close()

    def _before_forward(self, _: Any, args: Any, inputs: dict[str, Any]) -> Any:
        """Takes the tags off. Batches for evaluation have none, so they are not recorded."""
        self._forwards.pop(threading.get_ident(), None)
        if INDICES not in inputs:
            return None
        self._forwards[threading.get_ident()] = _Forward(
            inputs[INDICES], inputs.get(LABELS), inputs.get("attention_mask")
        )
        return args, {name: each for name, each in inputs.items() if name not in (INDICES, LABELS)}

    def _keep_embeddings(self, states: torch.Tensor) -> None:
        forward = self._forwards.get(threading.get_ident())
        if forward is None:
            return
        masks = [] if forward.attention_mask is None else [forward.attention_mask]
        if forward.labels is not None and forward.labels.ndim == 2:
            # A decoder's states are in step with the labels, and not with the encoder's mask.
            masks.insert(0 if self._reads_decoder else len(masks), forward.labels != IGNORED)
        forward.embeddings = pooled(states, masks)

    def _after_forward(self, model: Any, _: Any, output: Any) -> None:
        forward = self._forwards.pop(threading.get_ident(), None)
        if forward is None or self._recorder is None:
            return
        if self._embeddings and forward.embeddings is None:
            raise ValueError(
                "The layer that gives the embeddings did not run. "
                "Give `embeddings` the name of a module that does."
            )
        signals = signals_of(output, forward.labels, model, self._shift)
        with self._lock:
            self._recorder.log(
                self._epoch, forward.indices, embeddings=forward.embeddings, **signals
            )
        self._has_logged = True
