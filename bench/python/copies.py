"""copies.py NAME ARGUMENTS: plants copies and flaws, or runs a peer on them, and prints JSON.

The peers need: pip install imagededup cleanvision semhash sentence-transformers
A peer's time is the processor time of its call alone.
"""

import contextlib
import csv
import gzip
import io
import json
import os
import random
import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageEnhance, ImageFilter, ImageOps

Picture = Image.Image
Change = Callable[[Picture], Picture]
FASHION = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))
# SemHash's own default, potion-base-8M, could not be had where the figures were measured.
TEXT_ENCODER = "sentence-transformers/all-MiniLM-L6-v2"
chance = random.Random(0)


def part(picture: Picture, width: float, height: float) -> Picture:
    """That share of each side, from anywhere in the picture."""
    across, down = round(width * picture.width), round(height * picture.height)
    left, top = chance.randint(0, picture.width - across), chance.randint(0, picture.height - down)
    return picture.crop((left, top, left + across, top + down))


def scaled(picture: Picture, across: float, down: float) -> Picture:
    size = (max(1, round(across * picture.width)), max(1, round(down * picture.height)))
    return picture.resize(size, Image.Resampling.LANCZOS)


def compressed(picture: Picture) -> Picture:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=60)
    return Image.open(file)


def shifted(picture: Picture) -> Picture:
    across, down = (
        round(side * chance.choice([-1, 1]) * chance.uniform(0.03, 0.1)) for side in picture.size
    )
    return picture.transform(picture.size, Image.Transform.AFFINE, (1, 0, across, 0, 1, down))


def recoloured(picture: Picture) -> Picture:
    hue, saturation, value = picture.convert("HSV").split()
    turn, gamma = chance.randint(20, 235), chance.choice([0.7, 1.4])
    bands = (
        hue.point(lambda level: (level + turn) % 256),
        saturation,
        value.point(lambda level: round(255 * (level / 255) ** gamma)),
    )
    return Image.merge("HSV", bands).convert("RGB")


COPIES: dict[str, Change] = {
    "Compressed": compressed,
    "Rescaled": lambda picture: scaled(picture, 0.75, 0.75),
    "Shifted": shifted,
    "Cropped": lambda picture: part(picture, side := chance.uniform(0.75, 0.9), side),
    "Mirrored": ImageOps.mirror,
    "Recoloured": recoloured,
}
FLAWS: dict[str, Change] = {
    "Blurry": lambda picture: picture.filter(
        ImageFilter.GaussianBlur(max(1.5, max(picture.size) / 100))
    ),
    "Dark": lambda picture: ImageEnhance.Brightness(picture).enhance(chance.uniform(0.08, 0.2)),
    "Blown out": lambda picture: picture.point(lambda level: min(255, 2 * level + 170)),
    "Blank": lambda picture: picture.resize((1, 1)).resize(picture.size),
    "Oddly sized": lambda picture: scaled(picture, *chance.choice([(0.2, 0.2), (2, 0.4)])),
}


def originals(source: str, most: int) -> list[Picture]:
    if source == "fashion":
        pixels = gzip.decompress((FASHION / "train-images-idx3-ubyte.gz").read_bytes())[16:]
        pictures = [
            Image.frombytes("L", (28, 28), pixels[784 * at : 784 * (at + 1)]) for at in range(most)
        ]
    else:
        files = sorted(Path(source).rglob("*.jpg"))
        pictures = [Image.open(file).copy() for file in chance.sample(files, min(most, len(files)))]
    return [picture.convert("RGB") for picture in pictures]


def plant_pictures(source: str, most: str, what: str, folder: str) -> list[tuple[str, int]]:
    """Writes 00000.png and on. Gives each file's change, if any, and the number of its original."""
    pictures = originals(source, int(most))
    changes, each = (
        (COPIES, len(pictures) // 12) if what == "copies" else (FLAWS, len(pictures) // 50 + 1)
    )
    truth = [("", at) for at in range(len(pictures))]
    for at, name in enumerate(name for name in changes for _ in range(each)):
        if what == "copies":
            pictures.append(changes[name](pictures[at]))
            truth.append((name, at))
        else:
            pictures[at], truth[at] = changes[name](pictures[at]), (name, at)
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir(parents=True)
    for at, picture in enumerate(pictures):
        picture.save(Path(folder, f"{at:05}.png"), compress_level=1)
    return truth


def mistyped(text: str) -> str:
    at = chance.randrange(len(text) - 1)
    return text[:at] + text[at + 1] + text[at] + text[at + 2 :]


def shortened(text: str) -> str:
    words = text.split()
    del words[chance.randrange(len(words))]
    return " ".join(words)


TEXT_COPIES: dict[str, Callable[[str], str]] = {
    "Case and punctuation": lambda text: text.upper().rstrip("?.") + "!",
    "A typo": mistyped,
    "A word left out": shortened,
    "A greeting added": lambda text: f"Hello there. {text} Thanks!",
}


def plant_texts(source: str, column: str, most: str, path: str) -> list[tuple[str, int]]:
    with open(source, encoding="utf-8", newline="") as file:
        records = map(json.loads, file) if source.endswith(".jsonl") else csv.DictReader(file)
        every = [record[column] for record in records]
    texts = chance.sample(every, min(int(most), len(every)))
    truth = [("", at) for at in range(len(texts))]
    for at, name in enumerate([name for name in TEXT_COPIES for _ in range(len(texts) // 20)]):
        texts.append(TEXT_COPIES[name](texts[at]))
        truth.append((name, at))
    Path(path).write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    return truth


def timed(call: Callable[[], list[list[int]]]) -> dict[str, object]:
    started = time.process_time()
    return {"groups": call(), "seconds": time.process_time() - started}


def number(path: str) -> int:
    return int(Path(path).stem)


def imagededup(folder: str) -> dict[str, object]:
    """Its perceptual hash at its default distance, in one process."""
    from imagededup.methods import PHash

    def call() -> list[list[int]]:
        hasher = PHash(verbose=False)
        hashes = {file.name: hasher.encode_image(file) for file in Path(folder).iterdir()}
        near = hasher.find_duplicates(encoding_map=hashes, num_dist_workers=0)
        return [[number(name), number(other)] for name in near for other in near[name]]

    return timed(call)


def cleanvision(folder: str, what: str) -> dict[str, object]:
    """Its sets of copies, or one list of the pictures with any other issue but being grey."""
    from cleanvision import Imagelab

    copies = ["near_duplicates", "exact_duplicates"]
    flaws = ["blurry", "dark", "light", "low_information", "odd_size", "odd_aspect_ratio"]

    def call() -> list[list[int]]:
        lab = Imagelab(data_path=folder, verbose=False)
        lab.find_issues(
            {name: {} for name in (copies if what == "copies" else flaws)}, n_jobs=1, verbose=False
        )
        if what == "copies":
            return [
                [number(path) for path in paths]
                for name in copies
                for paths in lab.info[name]["sets"]
            ]
        flagged = lab.issues[[f"is_{name}_issue" for name in flaws]].any(axis=1)
        return [[number(path) for path in lab.issues.index[flagged]]]

    return timed(call)


def semhash(path: str) -> dict[str, object]:
    """At its default threshold."""
    from semhash import SemHash
    from sentence_transformers import SentenceTransformer

    model = SentenceTransformer(TEXT_ENCODER, device="cpu")
    lines = Path(path).read_text().splitlines()
    records = [{**json.loads(line), "row": str(row)} for row, line in enumerate(lines)]

    def call() -> list[list[int]]:
        found = SemHash.from_records(records, columns=["text"], model=model).self_deduplicate()
        return [
            [int(copy.record["row"]), *(int(other["row"]) for other, _ in copy.duplicates)]
            for copy in found.filtered
        ]

    return timed(call)


if __name__ == "__main__":
    with contextlib.redirect_stdout(sys.stderr):
        result = globals()[sys.argv[1]](*sys.argv[2:])
    print(json.dumps(result))
