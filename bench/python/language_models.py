"""language_models.py JOBS: scores tokens with Transformers, in float32.

JOBS is a JSON file with a list of `Job`s. It prints a `Result` for each.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any, TypedDict

import torch
from transformers import AutoModelForCausalLM, AutoTokenizer


class Row(TypedDict, total=False):
    """Messages, if the model has a chat template and the row has any; else the text."""

    messages: list[dict[str, str]]
    text: str
    target: list[int]
    """The tokens to score, where not all are. The others then get no logits."""


class Job(TypedDict, total=False):
    model: str
    rows: list[Row]
    batch: int


class Result(TypedDict):
    ids: list[list[int]]
    summaries: list[list[list[float]]]
    """For each scored token: its log-probability, the sum of p², and the log-sum-exp."""
    seconds: float


def ids_of(tokenizer: Any, row: Row) -> list[int]:
    if tokenizer.chat_template and "messages" in row:
        return list(tokenizer.apply_chat_template(row["messages"], return_dict=False))
    return list(tokenizer(row["text"]).input_ids)


def padded(rows: list[list[int]]) -> torch.Tensor:
    return torch.nn.utils.rnn.pad_sequence([torch.tensor(row) for row in rows], batch_first=True)


def score(model: Any, ids: list[list[int]], targets: list[list[int]]) -> list[list[list[float]]]:
    tokens, scored = padded(ids), padded(targets)[:, 1:].bool()
    states = model.base_model(tokens, use_cache=False).last_hidden_state
    logits = model.get_output_embeddings()(states[:, :-1][scored])
    probabilities = logits.softmax(-1)
    lse = logits.amax(-1) - probabilities.amax(-1).log()
    own = logits.gather(1, tokens[:, 1:][scored][:, None])[:, 0] - lse
    summary = torch.stack([own, torch.linalg.vector_norm(probabilities, dim=-1) ** 2, lse], 1)
    return [part.tolist() for part in summary.split(scored.sum(1).tolist())]


def run(job: Job) -> Result:
    tokenizer = AutoTokenizer.from_pretrained(job["model"])
    model = AutoModelForCausalLM.from_pretrained(job["model"], dtype=torch.float32).eval()
    score(model, [[1, 2]], [[0, 1]])
    start, size = time.perf_counter(), job.get("batch", 1)
    ids = [ids_of(tokenizer, row) for row in job["rows"]]
    targets = [row.get("target", [1] * len(own)) for row, own in zip(job["rows"], ids, strict=True)]
    order = sorted(range(len(ids)), key=lambda at: len(ids[at]))
    summaries: dict[int, list[list[float]]] = {}
    for batch in (order[at : at + size] for at in range(0, len(order), size)):
        scored = score(model, [ids[at] for at in batch], [targets[at] for at in batch])
        summaries.update(zip(batch, scored, strict=True))
    seconds = time.perf_counter() - start
    return {"ids": ids, "summaries": [summaries[at] for at in range(len(ids))], "seconds": seconds}


if __name__ == "__main__":
    with torch.inference_mode():
        print(json.dumps([run(job) for job in json.loads(Path(sys.argv[1]).read_text("utf-8"))]))
