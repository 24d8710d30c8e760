"""large.py FOLDER SOURCE ROWS CLASSES WIDTH: a large set grown from Fashion-MNIST's components.

Each row is a blend of a picture with another of its class, plus noise. Beyond ten classes, the ten
are repeated in styles, each shifted its own way. Beyond 128 columns, rows are rotated into more.
"""

import sys
from pathlib import Path

import numpy as np
from sets import with_noise

BLOCK = 50_000


def grow(folder, source, rows, classes, width):
    x, y = np.load(f"{source}/x.npy"), np.load(f"{source}/y0.npy")
    generator = np.random.default_rng(0)
    members = np.argsort(y, kind="stable").reshape(10, -1)
    spread = x.std(axis=0)
    shifts = 0.7 * spread * generator.standard_normal((classes // 10, 128), "f4") * (classes > 10)
    rotation = np.linalg.qr(generator.standard_normal((width, 128)))[0].T.astype("f4")
    labels = generator.integers(classes, size=rows)

    folder.mkdir(parents=True, exist_ok=True)
    grown = np.lib.format.open_memmap(folder / "part.npy", "w+", "f4", (rows, width))
    for start in range(0, rows, BLOCK):
        own = labels[start : start + BLOCK]
        first, second = x[
            members[own % 10, generator.integers(members.shape[1], size=(2, len(own)))]
        ]
        block = first + 0.4 * generator.random((len(own), 1), "f4") * (second - first)
        block += shifts[own // 10] + 0.2 * spread * generator.standard_normal(block.shape, "f4")
        if width > 128:
            block = block @ rotation + 0.02 * generator.standard_normal((len(own), width), "f4")
        grown[start : start + BLOCK] = block
    del grown
    for percent in (0, 10):
        np.save(folder / f"y{percent}.npy", with_noise(labels, percent))
    (folder / "part.npy").rename(folder / "x.npy")


if __name__ == "__main__":
    grow(Path(sys.argv[1]), sys.argv[2], *map(int, sys.argv[3:]))
    print("null")
