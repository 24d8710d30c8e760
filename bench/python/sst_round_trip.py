"""sst_round_trip.py PLAN.json: fine-tunes a model along SST's round trip, and in rival ways.

Every window comes from `winnow select`, given the flags that its last result named.
"""

import json
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import torch
from top_layers import Pretrained

# isort: split
from finetune import FineTune, Row, batches, held_out_loss


class Run:
    """One fine-tune, which goes on a stretch at a time."""

    def __init__(self, plan: dict[str, Any], model: torch.nn.Module, rows: list[Row], seed: int):
        self.plan, self.model, self.rows, self.seed = plan, model, rows, seed
        self.tuning = FineTune(model, None, plan["steps"], plan["rate"])
        self.trace: list[float] = []
        self.centres: list[float] = []

    @property
    def steps_left(self) -> int:
        return int(self.plan["steps"]) - len(self.trace)

    def train(self, indices: list[int], steps: int) -> None:
        rows = [self.rows[index] for index in indices]
        seed = 1000 * self.seed + len(self.trace)
        for batch in batches(rows, min(steps, self.steps_left), self.plan["batchSize"], seed):
            self.trace.append(self.tuning.step(batch))

    def window(self, losses: dict[int, float], flags: list[str]) -> tuple[list[int], list[str]]:
        """The next rows, and the flags for the time after."""
        folder = Path(self.plan["pool"]).parent
        lines = [json.dumps({"index": index, "loss": loss}) for index, loss in losses.items()]
        (folder / "losses.jsonl").write_text("\n".join(lines))
        steps = [f"{step},{loss}" for step, loss in enumerate(self.trace, start=1)]
        (folder / "trace.csv").write_text("\n".join(["step,loss", *steps]))
        words = [*self.plan["select"], "--signals", "losses.jsonl", *flags]
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=True)
        [told] = re.findall(r"loss trace with: (.*)", done.stderr)
        self.centres.append(float(re.findall(r"centre=([\d.]+)", told)[0]))
        onward = [*shlex.split(told), "--set", "trace=trace.csv"]
        return [int(index) for index in done.stdout.split()], onward

    def follow(self, stretch: int) -> None:
        """Warms up on all the rows, and then takes a window for each stretch of so many steps."""
        stale = list(range(len(self.rows)))
        self.train(stale, self.plan["warmUp"])
        losses, flags = dict[int, float](), ["--set", f"warmUp={self.plan['warmUp']}"]
        while self.steps_left > 0:
            # As in the paper, only the rows that were trained on get a new loss.
            losses |= {index: held_out_loss(self.model, [self.rows[index]]) for index in stale}
            stale, flags = self.window(losses, flags)
            self.train(stale, stretch)


def main(plan: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    pool = [json.loads(line) for line in Path(plan["pool"]).read_text().splitlines()]
    tests = plan["tests"]
    pretrained = Pretrained(plan["model"], [*pool, *(text for each in tests for text in each)])
    rows, indices = [pretrained.row(text) for text in pool], list(range(len(pool)))
    results: dict[str, list[dict[str, Any]]] = {}
    for seed, test in enumerate(tests):
        for arm in ("sst", "frozen", "random", "all"):
            run = Run(plan, pretrained.fresh(), rows, seed)
            if arm in ("sst", "frozen"):
                run.follow(plan["warmUp" if arm == "sst" else "steps"])
            else:
                drawn = random.Random(seed).sample(indices, plan["budget"])
                run.train(drawn if arm == "random" else indices, plan["steps"])
            loss = held_out_loss(run.model, [pretrained.row(text) for text in test])
            results.setdefault(arm, []).append({"loss": loss, "centres": run.centres})
    return results


if __name__ == "__main__":
    torch.set_num_threads(1)
    print(json.dumps(main(json.loads(Path(sys.argv[1]).read_text()))))
