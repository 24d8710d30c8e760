"""Real training loops that record themselves, and note the same logits apart from the recorder.

As a script: `torch_runs.py killed FOLDER`, or `torch_runs.py distributed FOLDER` under torchrun.
"""

import os
import pickle
import signal
import sys
from pathlib import Path

import numpy as np
import torch
from recorded import log_softmax
from torch import nn
from torch.utils.data import DataLoader, DistributedSampler, TensorDataset

from winnow_coresets import Recorder
from winnow_coresets.torch import Indexed

ROWS, CLASSES, BATCH = 101, 4, 16
Y = np.arange(ROWS) % CLASSES
# The first feature is the row's number, which the model is not given.
X = np.c_[np.arange(ROWS), np.random.default_rng(0).normal(size=(ROWS, 6)) + 2 * np.eye(6)[Y]]
DATA = Indexed(TensorDataset(torch.tensor(X).float(), torch.tensor(Y)))


def network(classes=CLASSES, seed=0):
    torch.manual_seed(seed)
    return nn.Sequential(nn.Linear(6, 8), nn.ReLU(), nn.Linear(8, classes))


def train(model, loader, recorder, epochs, *, half=None, after_step=lambda *_: None):
    """Gives {(epoch, row): log-probabilities}."""
    optimizer, seen = torch.optim.SGD(model.parameters(), lr=0.2), {}
    for epoch in epochs:
        if isinstance(loader.sampler, DistributedSampler):
            loader.sampler.set_epoch(epoch)
        for indices, (x, y) in loader:
            with torch.autocast("cpu", dtype=half, enabled=half is not None):
                logits = model(x[:, 1:])
                recorder.log(epoch, indices, logits=logits, labels=y)
                loss = nn.functional.cross_entropy(logits, y)
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            keys = [(epoch, int(row)) for row in x[:, 0]]
            seen.update(zip(keys, log_softmax(logits.detach().float()), strict=True))
            after_step(seen)
    return seen


def killed(folder):
    def end(seen):
        if len(seen) >= 3 * ROWS + 2 * BATCH:
            (folder / "seen.pickle").write_bytes(pickle.dumps(seen))
            os.kill(os.getpid(), signal.SIGKILL)

    loader = DataLoader(DATA, BATCH, shuffle=True)
    train(network(), loader, Recorder(folder / "run", ROWS), range(5), after_step=end)


def distributed(folder):
    """One launch serves the plain loop and the Trainer, since it takes long to start."""
    import tiny_trainers as tiny

    from winnow_coresets.transformers import RecorderCallback

    with Recorder(folder / "run", ROWS) as recorder:
        torch.distributed.init_process_group("gloo")
        loader = DataLoader(DATA, BATCH, sampler=DistributedSampler(DATA))
        loop = train(nn.parallel.DistributedDataParallel(network()), loader, recorder, range(4))

    settings = dict(gradient_accumulation_steps=2, ddp_backend="gloo", eval_strategy="epoch")
    plain = tiny.trainer_of(tiny.bert(), tiny.classified(), folder, **settings)
    trainer = tiny.spy_on(plain)
    plain.train()
    callback = RecorderCallback(folder / "trainer")
    recorded = tiny.trainer_of(tiny.bert(), tiny.classified(), folder, callback, **settings)
    recorded.train()
    weights = (each.model.state_dict() for each in (recorded, plain))
    torch.testing.assert_close(*weights, rtol=0, atol=0)

    rank = torch.distributed.get_rank()
    (folder / f"seen-{rank}.pickle").write_bytes(pickle.dumps((loop, trainer)))
    torch.distributed.barrier()
    # Tearing down Gloo's threads at exit now and then aborts the process.
    os._exit(0)


if __name__ == "__main__":
    {"killed": killed, "distributed": distributed}[sys.argv[1]](Path(sys.argv[2]))
