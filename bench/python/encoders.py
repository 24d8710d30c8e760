"""encoders.py JOBS: embeds with Transformers and Sentence Transformers, as their users do.

JOBS is a JSON file with a list of `Job`s. It prints the seconds that each took, without loading.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NotRequired, TypedDict

import numpy as np
import numpy.typing as npt
import torch
from PIL import Image

BATCH = 32

Vectors = npt.NDArray[np.float32]
Embed = Callable[[list[str]], Vectors]


class Job(TypedDict):
    model: str
    output: str
    texts: NotRequired[list[str]]
    pictures: NotRequired[list[str]]
    side: NotRequired[int]
    """Resize to this square, in place of the model's own resizing and crop."""


def text_embedder(name: str) -> Embed:
    from sentence_transformers import SentenceTransformer

    model = SentenceTransformer(name, device="cpu")
    return lambda texts: np.asarray(model.encode(texts, batch_size=BATCH))


def picture_embedder(name: str, side: int | None) -> Embed:
    from transformers import AutoImageProcessor, AutoModel

    square = {"size": {"height": side, "width": side}, "do_center_crop": False} if side else {}
    processor = AutoImageProcessor.from_pretrained(name, **square)
    model = AutoModel.from_pretrained(name).eval()

    def embed_batch(paths: list[str]) -> torch.Tensor:
        pictures = [Image.open(path).convert("RGB") for path in paths]
        with torch.inference_mode():
            output = model(**processor(images=pictures, return_tensors="pt"))
        # A ResNet has no class token, and ViT's pooler is untrained.
        is_resnet = model.config.model_type == "resnet"
        return output.pooler_output.flatten(1) if is_resnet else output.last_hidden_state[:, 0]

    def embed(paths: list[str]) -> Vectors:
        batches = [embed_batch(paths[at : at + BATCH]) for at in range(0, len(paths), BATCH)]
        return np.asarray(torch.cat(batches))

    return embed


def run(job: Job) -> float:
    if "texts" in job:
        embed, rows = text_embedder(job["model"]), job["texts"]
    else:
        embed, rows = picture_embedder(job["model"], job.get("side")), job["pictures"]
    embed(rows[:4])
    start = time.perf_counter()
    vectors = embed(rows)
    seconds = time.perf_counter() - start
    unit = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    Path(job["output"]).write_bytes(unit.astype("<f4").tobytes())
    return seconds


if __name__ == "__main__":
    print(json.dumps([run(job) for job in json.loads(Path(sys.argv[1]).read_text("utf-8"))]))
