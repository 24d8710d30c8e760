"""fashion.py FOLDER: Fashion-MNIST as 128 principal components, with clean and corrupted labels."""

import gzip
import os
import sys
from pathlib import Path

import numpy as np
from sklearn.decomposition import PCA

SOURCE = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))


def load(part):
    pixels = gzip.decompress((SOURCE / f"{part}-images-idx3-ubyte.gz").read_bytes())[16:]
    labels = gzip.decompress((SOURCE / f"{part}-labels-idx1-ubyte.gz").read_bytes())[8:]
    return np.frombuffer(pixels, "u1").reshape(-1, 28, 28), np.frombuffer(labels, "u1").astype(int)


def with_noise(labels, percent):
    """Moves exactly that share of the labels, each to another class at random."""
    generator = np.random.RandomState(percent)
    moved = generator.permutation(len(labels))[: len(labels) * percent // 100]
    classes = len(set(labels))
    noisy = labels.copy()
    noisy[moved] = (noisy[moved] + generator.randint(1, classes, len(moved))) % classes
    return noisy


def save(folder, train, labels, test, test_labels):
    folder.mkdir(parents=True, exist_ok=True)
    for percent in (0, 10, 40):
        np.save(folder / f"y{percent}.npy", with_noise(labels, percent))
    np.save(folder / "y_test.npy", test_labels)
    np.save(folder / "x_test.npy", test.astype("f4"))
    np.save(folder / "x.npy", train.astype("f4"))


if __name__ == "__main__":
    (train, labels), (test, test_labels) = load("train"), load("t10k")
    train, test = (pictures.reshape(-1, 784) / 255 for pictures in (train, test))
    pca = PCA(128, svd_solver="full").fit(train)
    save(Path(sys.argv[1]), pca.transform(train), labels, pca.transform(test), test_labels)
    print("{}")
