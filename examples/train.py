"""A training script for Compare to judge subsets with.

    winnow compare data.npz --methods auto --hold-out --trainer "python train.py data.npz"

`data.npz` has the arrays `x` and `y`. Winnow runs this once for each method, budget and seed.
"""

import sys

import numpy as np
import torch
from torch import nn

import winnow_coresets as winnow
from winnow_coresets.torch import weighted_loss

# Every subset gets the same number of steps, so that only its rows differ.
STEPS, BATCH_SIZE = 300, 64

trial = winnow.current_trial()
if not trial.held_out:
    sys.exit("This script has no test set of its own. Give `winnow compare` the flag --hold-out.")
torch.manual_seed(trial.seed)

with np.load(sys.argv[1]) as data:
    x, y = torch.tensor(data["x"]).float().flatten(1), torch.tensor(data["y"])
# The trial's labels have the corrections that were made in Winnow.
inputs, labels = x[trial.indices], torch.tensor(trial.labels)
weights = torch.tensor(trial.weights)
mean, spread = inputs.mean(), inputs.std()

model = nn.Sequential(nn.Linear(x.shape[1], 128), nn.ReLU(), nn.Linear(128, int(y.max()) + 1))
optimizer = torch.optim.AdamW(model.parameters(), lr=3e-3)
for batch in torch.randint(len(inputs), (STEPS, BATCH_SIZE)):
    logits = model((inputs[batch] - mean) / spread)
    optimizer.zero_grad()
    weighted_loss(logits, labels[batch], weights[batch]).backward()
    optimizer.step()

with torch.no_grad():
    predicted = model((x[trial.test_indices] - mean) / spread).argmax(dim=1)
trial.report(accuracy=np.mean(predicted.numpy() == trial.test_labels))
