"""recording.py [CASE...]: what recording adds to a training step, as JSON.

Short epochs with and without it take turns on one thread, and each pair gives a ratio of processor
times. Other programs then lengthen neither, or both alike. Files are written in the time counted.
"""

import contextlib
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import torch
from torch import nn
from torch.utils.data import DataLoader, TensorDataset

sys.path.insert(0, str(Path(__file__).parents[2] / "python" / "src"))
from winnow_coresets import Recorder
from winnow_coresets.torch import Indexed

PAIRS = 21
# Given whether to record and the epoch's number, it gives the seconds of one step.
Epoch = Callable[[bool, int], float]


def own_loop(folder: str, model: Any, x: Any, classes: int) -> Epoch:
    data = TensorDataset(x, torch.randint(classes, (len(x),)))
    optimizer = torch.optim.SGD(model.parameters(), lr=0.001, momentum=0.9)
    recorder = Recorder(folder, rows=len(x))

    def epoch(records: bool, number: int) -> float:
        loader = DataLoader(Indexed(data) if records else data, batch_size=128, shuffle=True)
        started = time.process_time()
        for batch in loader:
            indices, (inputs, labels) = batch if records else (None, batch)
            logits = model(inputs)
            optimizer.zero_grad()
            nn.functional.cross_entropy(logits, labels).backward()
            optimizer.step()
            if records:
                recorder.log(number, indices, logits=logits, labels=labels)
        recorder.flush()
        return (time.process_time() - started) / len(loader)

    return epoch


def convolutional(folder: str) -> Epoch:
    layers = []
    for before, after in [(3, 16), (16, 32), (32, 64)]:
        layers += [nn.Conv2d(before, after, 3, padding=1), nn.ReLU(), nn.MaxPool2d(2)]
    model = nn.Sequential(*layers, nn.Flatten(), nn.Linear(1024, 10))
    return own_loop(folder, model, torch.randn(1024, 3, 32, 32), 10)


def mlp(folder: str) -> Epoch:
    model = nn.Sequential(nn.Linear(784, 256), nn.ReLU(), nn.Linear(256, 10))
    return own_loop(folder, model, torch.randn(12_800, 784), 10)


def many_classes(folder: str) -> Epoch:
    model = nn.Sequential(nn.Linear(784, 512), nn.ReLU(), nn.Linear(512, 20_000))
    return own_loop(folder, model, torch.randn(512, 784), 20_000)


def trainer(folder: str, is_causal: bool) -> Epoch:
    import transformers as hf

    from winnow_coresets.transformers import RecorderCallback

    if is_causal:
        model = hf.GPT2LMHeadModel(hf.GPT2Config(n_embd=256, n_layer=4, n_head=4))
    else:
        sizes = dict(hidden_size=128, intermediate_size=512, num_attention_heads=2)
        model = hf.BertForSequenceClassification(hf.BertConfig(num_hidden_layers=2, **sizes))
    batch, steps = (4, 2) if is_causal else (16, 8)
    tokens = torch.randint(1, 30_000, (batch * steps, 64))
    data = [{"input_ids": row, "labels": row if is_causal else row[0] % 2} for row in tokens]
    quiet = dict(save_strategy="no", report_to=[], disable_tqdm=True, use_cpu=True)
    args = hf.TrainingArguments(
        folder, num_train_epochs=1, per_device_train_batch_size=batch, **quiet
    )

    def epoch(records: bool, _: int) -> float:
        times: list[float] = []
        # It comes last, so the recorder has written the epoch when it stops.
        clock = hf.TrainerCallback()
        clock.on_epoch_begin = clock.on_epoch_end = lambda *_, **__: times.append(
            time.process_time()
        )
        callbacks = [RecorderCallback(folder, overwrite=True), clock] if records else [clock]
        hf.Trainer(model, args, train_dataset=data, callbacks=callbacks).train()
        return (times[1] - times[0]) / steps

    return epoch


CASES: dict[str, Callable[[str], Epoch]] = {
    "convolutional": convolutional,
    "mlp": mlp,
    "manyClasses": many_classes,
    "classifier": lambda folder: trainer(folder, is_causal=False),
    "languageModel": lambda folder: trainer(folder, is_causal=True),
}


def measure(case: str) -> dict[str, Any]:
    torch.manual_seed(0)
    with tempfile.TemporaryDirectory() as folder:
        epoch = CASES[case](folder)
        pairs = [
            {records: epoch(records, number) for records in (number % 2 == 0, number % 2 == 1)}
            for number in range(PAIRS + 1)
        ][1:]
    return {
        "stepSeconds": statistics.median(pair[False] for pair in pairs),
        "added": statistics.quantiles([pair[True] / pair[False] - 1 for pair in pairs], n=4),
    }


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    with contextlib.redirect_stdout(sys.stderr):
        results = {case: measure(case) for case in sys.argv[1:] or CASES}
    print(json.dumps(results))
