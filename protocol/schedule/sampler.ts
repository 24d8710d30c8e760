/** The PyTorch code that trains on an exported schedule. The window and the manual both show it. */
export function samplerSnippet(file: string): string {
  return `import json, numpy as np, torch

class Schedule:
    """A batch sampler, with each batch's weights and learning rate."""

    def __init__(self, path):
        self.batches, self.weights, self.rates = [], [], []
        for rows, weights, rates, size in self.rounds(str(path)):
            rows = torch.as_tensor(rows)
            weights = torch.ones(len(rows)) if weights is None else torch.as_tensor(weights)
            self.batches += rows.split(size)
            self.weights += weights.float().split(size)
            self.rates += rates

    @staticmethod
    def rounds(path):
        if path.lower().endswith(".npz"):
            z = dict(np.load(path))
            for j in range(len(z["offsets"]) - 1):
                part = slice(*z["offsets"][j : j + 2])
                weights = z["weights"][part] if "weights" in z else None
                rates = z["learning_rates"][slice(*z["steps"][j : j + 2])].tolist()
                yield z["indices"][part], weights, rates, int(z["batch_size"])
        else:
            with open(path, encoding="utf-8") as lines:
                for r in map(json.loads, lines):
                    yield r["indices"], r.get("weights"), r["learning_rates"], r["batch_size"]

    def __iter__(self): return (batch.tolist() for batch in self.batches)
    def __len__(self): return len(self.batches)
    def rate(self, step): return self.rates[min(step, len(self) - 1)]

schedule = Schedule(${JSON.stringify(file)})
loader = torch.utils.data.DataLoader(dataset, batch_sampler=schedule)
decay = torch.optim.lr_scheduler.LambdaLR(optimizer, schedule.rate)
for (x, y), weights in zip(loader, schedule.weights):  # one pass is the whole run
    losses = torch.nn.functional.cross_entropy(model(x), y, reduction="none")
    optimizer.zero_grad()
    (weights.to(losses.device) * losses).mean().backward()
    optimizer.step()
    decay.step()`;
}
