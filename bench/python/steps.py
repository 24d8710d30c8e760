"""steps.py NAME ARGUMENTS: makes texts with planted copies, runs the peer or marks a result.

The peer needs: pip install datasketch
"""

import itertools
import json
import random
import re
import resource
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

VOCABULARY = 50_000
LETTERS = "etaoinshrdlcumwfgypbvkjxqz"
COPY_SHARE = 0.1
BENCHMARK_ROWS = 1000
FEWEST_WORDS = 5
chance = random.Random(0)


def sentences() -> Iterator[str]:
    """Zipf's law for words and for what follows each, so that phrases recur as they do in prose."""
    weights = [0.87**rank for rank in range(len(LETTERS))]
    words = [
        "".join(
            chance.choices(LETTERS, weights, k=round(1.5 + rank**0.15 * chance.uniform(0.5, 2)))
        )
        for rank in range(VOCABULARY)
    ]
    generator = np.random.default_rng(0)
    shares = 1 / (np.arange(VOCABULARY) + 2.7)
    shares /= shares.sum()
    followers = generator.choice(VOCABULARY, (VOCABULARY, 32), p=shares)
    while True:
        ranks = generator.choice(VOCABULARY, (10_000, 80), p=shares)
        for place in range(1, ranks.shape[1]):
            usual = followers[ranks[:, place - 1], (generator.zipf(1.5, len(ranks)) - 1) % 32]
            ranks[:, place] = np.where(generator.random(len(ranks)) < 0.6, usual, ranks[:, place])
        lengths = generator.lognormal(3, 0.55, len(ranks)).clip(3, 80).astype(int)
        for row, length in zip(ranks.tolist(), lengths.tolist(), strict=True):
            yield " ".join([words[rank] for rank in row[:length]]).capitalize() + "."


def mistyped(text: str, count: int = 1) -> str:
    for _ in range(count):
        at, letter = chance.randrange(len(text) - 2), chance.choice(LETTERS)
        pair = text[at : at + 2]
        typed = chance.choice([pair[::-1], pair[1], letter + pair[1], letter + pair])
        text = text[:at] + typed + text[at + 2 :]
    return text


def reworded(text: str) -> str:
    words = text.split()
    words[chance.randrange(len(words))] = "something"
    return " ".join(words)


# Each change, with the fewest words of a text that it leaves a copy.
CHANGES: dict[str, tuple[Callable[[str], str], int]] = {
    "Exact": (lambda text: text, FEWEST_WORDS),
    "Case and punctuation": (lambda text: text.upper().replace(".", "!"), FEWEST_WORDS),
    "A typo": (mistyped, FEWEST_WORDS + 1),
    "A typo in 35 characters": (lambda text: mistyped(text, len(text) // 35), 16),
    "A greeting added": (lambda text: f"Hello there. {text} Thanks!", 16),
    "A word changed": (reworded, 40),
}


def write_lines(path: Path, records: Iterator[dict[str, str]]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(record) + "\n" for record in records)


def plant(folder: str, rows: str) -> None:
    """Writes train.jsonl, benchmark.jsonl, and truth.json with each row's change and family."""
    source, count = sentences(), int(rows)
    long = (text for text in source if text.count(" ") > 20)
    benchmark = list(itertools.islice(long, BENCHMARK_ROWS))
    made = [(f"{next(source)} {text}", "Contaminated", -1) for text in benchmark[::2]]
    changes = itertools.cycle(CHANGES.items())
    name, (change, fewest) = next(changes)
    owed = 0.0
    while len(made) < count:
        text, family = next(source), len(made)
        made.append((text, "", family))
        owed += COPY_SHARE / (1 - COPY_SHARE)
        if owed >= 1 and text.count(" ") + 1 >= fewest and len(made) < count:
            made.append((change(text), name, family))
            name, (change, fewest) = next(changes)
            owed -= 1
    chance.shuffle(made)
    licences = chance.choices(["mit", "cc-by", "nc"], [6, 3, 1], k=count)
    place = Path(folder)
    place.mkdir(parents=True, exist_ok=True)
    pairs = list(zip(made, licences, strict=True))
    write_lines(place / "train.jsonl", ({"text": row[0], "licence": own} for row, own in pairs))
    write_lines(place / "benchmark.jsonl", ({"question": text} for text in benchmark))
    truth = [(kind, family, passes(text, own)) for (text, kind, family), own in pairs]
    (place / "truth.json").write_text(json.dumps(truth))


def crowd(path: str, rows: str, kind: str) -> None:
    """Rows that would take quadratic time if every pair in a bucket were compared."""
    source = sentences()
    base = next(text for text in source if text.count(" ") > 30)
    makers: dict[str, Callable[[int], str]] = {
        "Identical": lambda _: base,
        "Near-identical": lambda _: mistyped(base, 2),
        "Numbered": lambda row: f"Ticket {row} was closed. {base}",
        "Templated": lambda _: f"{base} Question: {next(source)} Answer:",
    }
    write_lines(Path(path), ({"text": makers[kind](row)} for row in range(int(rows))))


def texts(folder: str, rows: str) -> None:
    """Planted texts, with a tenth more as the test split."""
    plant(folder, str(int(rows) * 11 // 10))
    lines = Path(folder, "train.jsonl").read_text().splitlines(keepends=True)
    Path(folder, "train.jsonl").write_text("".join(lines[: int(rows)]))
    Path(folder, "test.jsonl").write_text("".join(lines[int(rows) :]))


def save_with_copies(folder: str, rows: int, every: NDArray[Any], noise: float) -> None:
    """A tenth of the rows become noisy copies of others. Those beyond `rows` are the test split."""
    generator = np.random.default_rng(0)
    copies = generator.choice(len(every), int(COPY_SHARE * len(every)), replace=False)
    changed = every[generator.choice(len(every), len(copies))]
    changed = changed + noise * generator.standard_normal(changed.shape)
    every[copies] = changed.clip(0, 255) if every.dtype == np.uint8 else changed
    Path(folder).mkdir(parents=True, exist_ok=True)
    np.save(Path(folder, "train.npy"), every[:rows])
    np.save(Path(folder, "test.npy"), every[rows:])


def vectors(folder: str, rows: str) -> None:
    generator, count = np.random.default_rng(1), int(rows) * 11 // 10
    centres = 2 * generator.standard_normal((100, 128))
    clusters = generator.choice(100, count)
    every = centres[clusters] + generator.standard_normal((count, 128))
    save_with_copies(folder, int(rows), every.astype(np.float32), 0.1)
    # A row that became a copy of another keeps its own label, which is then mostly wrong.
    np.save(Path(folder, "labels.npy"), clusters[: int(rows)] % 10)


def pictures(folder: str, rows: str) -> None:
    """Smooth random patterns of 32 by 32 grey pixels."""
    generator, count = np.random.default_rng(1), int(rows) * 11 // 10
    waves = np.cos(np.outer(np.arange(8), np.linspace(0, np.pi, 32))).astype(np.float32)
    levels = waves.T @ generator.standard_normal((count, 8, 8), np.float32) @ waves
    save_with_copies(folder, int(rows), (128 + 10 * levels).clip(0, 255).astype(np.uint8), 2)


def passes(text: str, licence: str) -> bool:
    return licence != "nc" and len(text.split()) >= FEWEST_WORDS


def mark(folder: str, kept_file: str) -> dict[str, object]:
    """Of each kind of copy, the share not kept with its original; and originals lost altogether."""
    truth = json.loads(Path(folder, "truth.json").read_text())
    kept = {int(line) for line in Path(kept_file).read_text().split()}
    families: dict[int, list[int]] = {}
    for row, (_, family, passed) in enumerate(truth):
        if passed:
            families.setdefault(family, []).append(row)
    contaminated = families.pop(-1)
    found: dict[str, list[bool]] = {name: [] for name in CHANGES}
    for rows in families.values():
        if len(rows) == 2:
            found[truth[rows[0]][0] or truth[rows[1]][0]].append(not kept.issuperset(rows))
    return {
        "recall": {name: sum(hits) / len(hits) for name, hits in found.items()},
        "falseDrops": sum(kept.isdisjoint(rows) for rows in families.values()),
        "decontaminated": sum(row not in kept for row in contaminated) / len(contaminated),
    }


def shingles(text: str, unit: str) -> list[bytes]:
    words = re.findall(r"\w+", text.lower())
    if unit == "words":
        return [" ".join(words[at : at + 5]).encode() for at in range(max(1, len(words) - 4))]
    letters = "".join(words).encode()
    return [letters[at : at + 5] for at in range(max(1, len(letters) - 4))]


def datasketch(folder: str, kept_file: str, unit: str, threshold: str) -> dict[str, float]:
    """Filters, and de-duplicates by runs of five words or letters. CRC-32 spares it SHA-1."""
    from datasketch import MinHash, MinHashLSH

    started, before = time.perf_counter(), time.process_time()
    index, empty = MinHashLSH(threshold=float(threshold)), MinHash(hashfunc=zlib.crc32)
    with Path(folder, "train.jsonl").open() as lines, Path(kept_file).open("w") as kept:
        for row, record in enumerate(map(json.loads, lines)):
            if not passes(record["text"], record["licence"]):
                continue
            sketch = empty.copy()
            sketch.update_batch(shingles(record["text"], unit))
            if not index.query(sketch):
                index.insert(row, sketch, check_duplication=False)
                kept.write(f"{row}\n")
    return {
        "seconds": time.perf_counter() - started,
        "processorSeconds": time.process_time() - before,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
