"""fine_tunes.py PLAN.json: fine-tunes a model on each run's rows, and gives its held-out losses.

The training code is that of examples/finetune.py.
"""

import json
import sys
from pathlib import Path
from typing import Any

import torch
from top_layers import Pretrained

# isort: split
from finetune import FineTune, batches, held_out_loss

NUMBERS = r"\d"


def main(plan: dict[str, Any]) -> list[dict[str, float]]:
    runs = plan["runs"]
    texts = (text for run in runs for text in run["train"] + run["test"])
    pretrained = Pretrained(plan["model"], texts)
    teacher = pretrained.top_of(plan["teacher"]) if "teacher" in plan else None
    results = []
    for run in runs:
        model, rows = pretrained.fresh(), [pretrained.row(text) for text in run["train"]]
        if rows:
            tuning = FineTune(model, teacher, plan["steps"], plan["rate"])
            for batch in batches(rows, plan["steps"], plan["batchSize"], run["seed"]):
                tuning.step(batch)
        if "save" in run:
            pretrained.save(model, run["save"])
        judged = {
            measure: [pretrained.row(text, pattern) for text in run["test"]]
            for measure, pattern in {"numbers": NUMBERS, "all": ""}.items()
        }
        results.append({name: held_out_loss(model, rows) for name, rows in judged.items() if rows})
    return results


if __name__ == "__main__":
    torch.set_num_threads(1)
    print(json.dumps(main(json.loads(Path(sys.argv[1]).read_text()))))
